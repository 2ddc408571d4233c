//! A lean-to: a low roof against a wall, over a stack of firewood or a boarded shed.

use bevy::math::{Isometry3d, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::super::house::{Claim, Plan, roof};
use crate::build::Material;
use crate::build::structure::{Feature, HouseRoof, Mass, Role};

const SIZE: Vec2 = Vec2::new(3.0, 2.4);
const OUT: f32 = 1.7;
const EAVE: f32 = 1.7;

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let claim = plan.claim_wall(Feature { height: 0.0, ..feature }, SIZE)?;
    let foot = plan.house.place.to_world(claim.frame * (Vec3::Z * OUT));
    let is_level =
        (-0.4..1.2).contains(&(foot.y - plan.site.ground(foot))) && !plan.site.land.is_cut_by(plan.structure);
    is_level.then_some(Claim { feature, depth: OUT, ..claim })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let (half, trim) = (claim.area.half_size().x, builder.trim);
    let mass = Mass {
        frame: claim.frame * Isometry3d::from_xyz(0.0, 0.0, OUT / 2.0),
        half: Vec2::new(half, OUT / 2.0),
        height: EAVE,
        roof: HouseRoof::SingleSlope,
        pitch: 42.0,
        curve: 0.0,
        open_ends: [false; 2],
        ..plan.body
    };
    builder.outside_of(&[plan.body], |builder| roof::lay(builder, &mass, 300));
    builder.at(claim.frame, |builder| {
        let foot = -builder.drop_at(Vec3::Z * OUT).max(0.0) - 0.15;
        builder.cuboid(trim, [-half - 0.1, EAVE - 0.12, OUT - 0.16], [half + 0.1, EAVE + 0.04, OUT]);
        for x in [0.08 - half, half - 0.08] {
            builder.cuboid(trim, [x - 0.075, foot, OUT - 0.155], [x + 0.075, EAVE - 0.1, OUT - 0.005]);
            builder.beam(
                trim,
                [
                    Vec3::new(x, EAVE - 0.6, OUT - 0.08),
                    Vec3::new(x * (1.0 - 0.5 / half), EAVE - 0.08, OUT - 0.08),
                ],
                [0.08, 0.08],
                Vec3::Z,
            );
            builder.cuboid(trim, [x - 0.06, EAVE - 0.11, -0.05], [x + 0.06, EAVE + 0.02, OUT - 0.1]);
        }
        if plan.chance([13]) < 0.5 {
            return firewood(builder, half, foot);
        }
        let boards = trim.tinted(2.5);
        builder.cuboid(boards, [0.1 - half, foot, OUT - 0.11], [half - 0.1, EAVE - 0.05, OUT - 0.06]);
        builder.cuboid(builder.accent(), [-0.45, 0.05, OUT - 0.07], [0.45, EAVE - 0.2, OUT - 0.02]);
        builder.beam(
            trim,
            [Vec3::new(-0.4, 0.15, OUT - 0.01), Vec3::new(0.4, EAVE - 0.3, OUT - 0.01)],
            [0.09, 0.03],
            Vec3::Z,
        );
        for x in [0.08 - half, half - 0.08] {
            builder.cuboid(boards, [x - 0.025, foot, -0.08], [x + 0.025, EAVE, OUT - 0.1]);
            builder.triangle(
                boards,
                Vec3::new(x, EAVE, -0.08),
                [Vec3::Y * mass.rise() * 0.92, Vec3::Z * OUT],
                0.05,
            );
        }
    });
}

fn firewood(builder: &mut Builder, half: f32, foot: f32) {
    let wood = RolePaint::of(Role::Trim, Material::Wood, 0xb88c5c);
    builder.cuboid(builder.trim, [0.2 - half, foot, 0.05], [half - 0.2, 0.06, 0.95]);
    for row in 0..3 {
        let inset = 0.3 + 0.17 * row as f32;
        for (index, from, to) in divide(inset - half, half - inset - 0.34 * row as f32, 0.36) {
            let [tint, slip] = [0, 1].map(|part| builder.variation([row, index, 29, part]));
            let end = Vec3::new(from.midpoint(to), 0.22 + 0.28 * row as f32, 0.12 + 0.06 * slip);
            builder.rod(wood.tinted(tint * 2.0), [end, end + Vec3::Z * 0.85], 0.32);
        }
    }
}
