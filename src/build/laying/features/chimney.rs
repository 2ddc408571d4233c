//! A chimney: a stack through the roof, or a breast that climbs the outside of a wall. Each family has its own top.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::super::builder::{Builder, Landmark, RolePaint, divide};
use super::super::house::{Claim, Plan};
use super::super::masonry::{course, fieldstone};
use crate::build::structure::{Building, Feature, Joinery, Role};
use crate::build::{Material, Shape};

const BREAST: Vec2 = Vec2::new(1.3, 2.0);

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    if feature.is_on_roof {
        return Some(plan.claim_roof(feature, 0.8));
    }
    let claim = plan
        .claim_wall(Feature { height: 0.0, ..feature }, BREAST)
        .filter(|_| Building::House(plan.house).has_walls())?;
    let x = claim.area.center().x;
    let area = Rect::new(x - 0.5, 0.0, x + 0.5, plan.body.height + plan.body.rise());
    Some(Claim { feature, area, depth: 0.7, ..claim })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let joinery = claim.feature.family.unwrap_or(plan.joinery);
    let key = 50 + 8 * claim.side as i32 + i32::from(claim.feature.around * 4.0 % 1.0 < 0.5) * 100;
    let tall = if plan.house.is_plain { 0.0 } else { 0.7 * plan.chance([key]) };
    if claim.feature.is_on_roof {
        // It starts in the attic, so that no gap shows under it on a slope.
        let attic = claim.frame.translation.y - plan.body.height;
        let (foot, tall) = if plan.house.is_plain {
            (-attic - 0.1, plan.body.rise() - attic)
        } else {
            (-attic.min(1.3), tall)
        };
        return builder
            .at(claim.frame, |builder| stack(builder, joinery, key, [foot, 0.7 + plan.cover + tall]));
    }
    let behind = plan.body.roof_over(claim.frame * (Vec3::Z * -1.2));
    let out = 0.26 + plan.body.setback[1 - plan.house.mass_side(claim.side) % 2] * 0.8;
    builder.at(claim.frame * Isometry3d::from_xyz(0.0, 0.0, out), |builder| {
        let foot = -builder.drop_at(Vec3::ZERO).clamp(0.0, 8.0) - 0.2;
        for (row, low, high) in divide(foot, BREAST.y + 0.8, 0.4) {
            let half = BREAST.x / 2.0 - 0.14 * ((high - BREAST.y) / 0.4).max(0.0);
            for (index, left, right) in course(builder, key + row, [-half, half], 0.0, 0.7) {
                let (centre, size) = (
                    Vec3::new(left.midpoint(right), low.midpoint(high), 0.17 - out / 2.0),
                    Vec3::new(right - left, high - low, out + 0.46),
                );
                builder.stone(fieldstone().tinted(0.8), [key + row, index], centre, size, Quat::IDENTITY);
            }
        }
        stack(builder, joinery, key, [BREAST.y + 0.8, plan.body.height + behind + plan.cover + 0.8 + tall]);
    });
}

fn stack(builder: &mut Builder, joinery: Joinery, key: i32, [foot, top]: [f32; 2]) {
    let (stone, brick) = (fieldstone().tinted(0.8), RolePaint::of(Role::Walls, Material::Brick, 0xa86850));
    let cap = |builder: &mut Builder, paint, height: f32, size: Vec2| {
        builder.stone(
            paint,
            [key, 40],
            Vec3::Y * (height + 0.06),
            Vec3::new(size.x, 0.14, size.y),
            Quat::IDENTITY,
        )
    };
    let pots: &[f32] = match joinery {
        Joinery::Cottage => {
            builder.pier(stone, key, Vec3::Y * foot, top - foot, 0.7, 0.36);
            cap(builder, stone.tinted(0.8), top, Vec2::splat(0.9));
            &[0.0]
        }
        Joinery::Arched => {
            builder.pier(stone, key, Vec3::Y * foot, top - 0.5 - foot, 0.74, 0.36);
            builder.rod(stone.tinted(1.0), [Vec3::Y * (top - 0.5), Vec3::Y * (top + 0.15)], 0.56);
            for [x, z] in [[0.17, 0.0], [-0.17, 0.0], [0.0, 0.17], [0.0, -0.17]] {
                builder.upright(Shape::Cube, stone, [x, top + 0.26, z], [0.1, 0.24, 0.1]);
            }
            builder.upright(Shape::Cone, builder.roof, [0.0, top + 0.62, 0.0], [0.86, 0.5, 0.86]);
            return smoke(builder, Vec3::Y * (top + 0.36));
        }
        Joinery::Leaded => {
            builder.cuboid(brick, [-0.5, foot, -0.33], [0.5, top - 0.55, 0.33]);
            cap(builder, brick.tinted(-1.0), top - 0.55, Vec2::new(1.12, 0.78));
            for x in [-0.26, 0.26] {
                for (low, high, side) in
                    [(top - 0.5, top + 0.3, 0.33), (top + 0.12, top + 0.25, 0.43 + x * 0.02)]
                {
                    builder.solid(
                        Shape::Cube,
                        brick,
                        Vec3::new(x, low.midpoint(high), 0.0),
                        Vec3::new(side, high - low, side),
                        Quat::from_rotation_y(0.785),
                    );
                }
            }
            &[-0.26, 0.26]
        }
        Joinery::Sash => {
            builder.cuboid(brick, [-0.55, foot, -0.3], [0.55, top, 0.3]);
            cap(builder, brick.tinted(-1.0), top - 0.3, Vec2::new(1.2, 0.7));
            cap(builder, stone.tinted(1.5), top, Vec2::new(1.26, 0.76));
            &[-0.34, 0.34, 0.0]
        }
    };
    let width = if pots.len() == 1 { 0.3 } else { 0.22 };
    for &x in pots {
        let foot = Vec3::new(x, top, 0.0);
        builder.rod(
            RolePaint::of(Role::Roof, Material::Plaster, 0xb9694a),
            [foot, foot + Vec3::Y * (0.52 + 0.2 * x.abs())],
            width,
        );
    }
    smoke(builder, Vec3::new(pots[0], top + 0.53 + 0.2 * pots[0].abs(), 0.0));
}

/// Lays the soot in the mouth of a flue, and marks it as the place where smoke rises.
fn smoke(builder: &mut Builder, mouth: Vec3) {
    builder.marked(Landmark::Chimney(builder.to_world(mouth)), |builder| {
        builder.rod(
            RolePaint::of(Role::Roof, Material::Plaster, 0x2e2624),
            [mouth - Vec3::Y * 0.3, mouth],
            0.17,
        );
    });
}
