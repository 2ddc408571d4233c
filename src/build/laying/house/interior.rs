//! The inside of a house: floors, the stairs between them, and the hearth.
//!
//! All of it is built with x along the ridge. The stairs are against the −z wall, and the hearth at the +x end.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use super::super::builder::{Builder, RolePaint, divide};
use super::super::clipping::Clipping;
use super::super::features::iron;
use super::super::masonry::{fieldstone, without};
use super::super::stairs;
use super::plan::Plan;
use crate::build::structure::{House, HouseRoof, Mass, Role, Walling};
use crate::build::{Material, Shape};

/// The height of the floor in metres. It is low enough for a walker to slide onto, since a door's lintel leaves no room
/// to step up.
pub const FLOOR: f32 = 0.08;
const FLIGHT_WIDTH: f32 = 1.0;
pub const LANDING: f32 = 0.95;
/// The greatest spacing of the beams under a floor and of those under the roof, in metres.
const JOISTS: f32 = 1.3;
const TIE_BEAMS: f32 = 1.9;

/// Returns half the size of the ground floor as it was drawn, without any part that runs on into another house.
pub fn inner_half(plan: &Plan) -> Vec2 {
    plan.house.ridge().1 - plan.body.setback - House::WALL
}

/// The floor that a flight of stairs takes up, if there is something to climb to and room for it.
pub fn stairwell(plan: &Plan) -> Option<Rect> {
    let house = plan.house;
    let (half, (storeys, storey)) = (inner_half(plan), house.storeys());
    let run = (2.0 * half.x - 2.0 * LANDING).min(storey * 1.2);
    let is_needed = house.walling != Walling::Columns && (storeys > 1 || house.roof == HouseRoof::Flat);
    let start = Vec2::new(LANDING - half.x, -half.y - if plan.body.setback.y > 0.0 { 0.0 } else { 0.3 });
    (is_needed && run > storey * 0.62 && half.y > 0.95)
        .then(|| Rect { min: start, max: Vec2::new(start.x + run, FLIGHT_WIDTH - half.y) })
}

/// Returns where the beams over a storey are along the ridge, and the height of their undersides.
pub fn beams(plan: &Plan, level: u32) -> (Vec<f32>, f32) {
    let (half, (storeys, storey)) = (inner_half(plan), plan.house.storeys());
    let (spacing, underside) = match level + 1 == storeys && plan.house.roof != HouseRoof::Flat {
        true => (TIE_BEAMS, plan.house.size.y - 0.13),
        false => (JOISTS, (level + 1) as f32 * storey + FLOOR - 0.28),
    };
    (divide(-half.x, half.x, spacing).skip(1).map(|(_, x, _)| x).collect(), underside)
}

pub fn hearth_side(plan: &Plan) -> Option<usize> {
    let house = plan.house;
    let has_room = house.roof != HouseRoof::Flat
        && inner_half(plan).y > 1.4
        && house.size.y > 2.2
        && !plan.body.open_ends[1];
    has_room.then(|| if house.ridge().0 == Quat::IDENTITY { 1 } else { 2 })
}

/// Lays a floor over `area`, which is in x and z, and leaves a hole for the stair `well`.
pub fn floor(builder: &mut Builder, paint: RolePaint, area: Rect, top: f32, well: Option<Rect>) {
    for part in without(area, well) {
        for (row, back, front) in divide(part.min.y, part.max.y, 1.2) {
            for (column, left, right) in divide(part.min.x, part.max.x, 2.6) {
                builder.cuboid(
                    paint.tinted(0.35 * builder.variation([row, column, 70])),
                    [left, top - 0.14, back],
                    [right, top, front],
                );
            }
        }
    }
}

/// Lays a floor for each storey of a wing, a hair below the house's own, which it overlaps.
pub fn floors(builder: &mut Builder, wing: &Mass) {
    let area = Rect::from_center_half_size(Vec2::ZERO, wing.half - 0.18);
    (0..wing.storeys)
        .for_each(|level| floor(builder, boards(), area, level as f32 * wing.storey() + FLOOR - 0.005, None));
}

fn boards() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Wood, 0xb98d5e)
}

pub fn lay(builder: &mut Builder, plan: &Plan) {
    let (house, body) = (plan.house, &plan.body);
    let (turn, half, (storeys, storey)) = (house.ridge().0, inner_half(plan), house.storeys());
    let middle = (turn.inverse() * body.frame.translation).xz();
    let [ground, area] = [0, 1].map(|level| Rect::from_center_half_size(middle, body.half_at(level) - 0.18));
    let boards = boards();
    builder.at(Isometry3d::from_rotation(turn), |builder| {
        builder.clipped(Clipping::Inner, |builder| {
            floor(builder, boards, ground, FLOOR, None);
            let Some(well) = stairwell(plan) else {
                if storeys > 1 && half.y > 0.9 {
                    stairs::spiral(builder, boards, (storeys - 1) as f32 * storey, 0.0, |_| half.y);
                }
                return;
            };
            for level in 1..storeys + u32::from(house.roof == HouseRoof::Flat) {
                let (below, top) = ((level - 1) as f32 * storey + FLOOR, level as f32 * storey + FLOOR);
                flight(builder, boards, Rect { min: well.min.with_y(-half.y), ..well }, [below, top]);
                if level < storeys {
                    floor(builder, boards, area, top, Some(well));
                }
                for (_, x, _) in divide(-half.x, half.x, JOISTS).skip(1) {
                    let from = if (well.min.x - 0.1..well.max.x + 0.1).contains(&x) {
                        well.max.y + 0.1
                    } else {
                        -half.y - 0.1
                    };
                    builder.cuboid(
                        builder.trim,
                        [x - 0.06, top - 0.28, from],
                        [x + 0.06, top - 0.15, half.y + 0.1],
                    );
                }
                // A trimmer beside the stairs carries the joists that cannot reach the wall.
                builder.cuboid(
                    builder.trim,
                    [-half.x - 0.1, top - 0.29, well.max.y + 0.05],
                    [half.x + 0.1, top - 0.145, well.max.y + 0.19],
                );
            }
        });
        if house.roof != HouseRoof::Flat && house.size.y > 2.5 {
            for (_, x, _) in divide(-half.x, half.x, TIE_BEAMS).skip(1) {
                builder.cuboid(
                    builder.trim,
                    [x - 0.08, house.size.y - 0.13, 0.2 - body.half.y],
                    [x + 0.08, house.size.y + 0.05, body.half.y - 0.2],
                );
            }
        }
    });
}

/// Lays a flight of stairs that climbs toward +x.
fn flight(builder: &mut Builder, paint: RolePaint, area: Rect, [low, high]: [f32; 2]) {
    let steps = ((high - low) / 0.23).ceil().min((area.width() / 0.24).floor());
    for (index, left, right) in divide(area.min.x, area.max.x, area.width() / steps) {
        let top = low + (high - low) * (index + 1) as f32 / steps - 0.006;
        builder.cuboid(
            paint.tinted(0.5 * builder.variation([index, 71])),
            [left - 0.03, top - 0.08, area.min.y],
            [right + 0.02, top, area.max.y],
        );
    }
    let (foot, head) =
        (Vec3::new(area.min.x, low, area.max.y), Vec3::new(area.max.x, high - 0.1, area.max.y));
    builder.beam(builder.trim, [foot, head], [0.24, 0.06], Vec3::Z);
    builder.beam(builder.trim, [foot, head].map(|end| end + Vec3::Y), [0.07, 0.075], Vec3::Z);
    for share in [0.02, 0.5, 0.98] {
        let post = foot.lerp(head, share);
        builder.beam(builder.trim, [post, post + Vec3::Y * 1.05], [0.07, 0.085], Vec3::Z);
    }
}

pub fn hearth(builder: &mut Builder, ceiling: f32) {
    let stone = fieldstone().tinted(1.2);
    for (key, z) in [(80, -0.53), (81, 0.53)] {
        builder.pier(stone, key, Vec3::new(0.08, 0.0, z), 1.05, 0.36, 0.36);
    }
    builder.cuboid(stone.tinted(-1.5), [-0.45, 0.0, -0.72], [0.3, 0.05, 0.72]);
    builder.cuboid(iron(), [0.22, 0.0, -0.4], [0.28, 1.1, 0.4]);
    builder.cuboid(builder.trim, [-0.2, 1.05, -0.8], [0.29, 1.22, 0.8]);
    builder.pier(stone, 82, Vec3::new(0.02, 1.22, 0.0), ceiling - 1.2, 0.66, 0.4);
    for (z, size) in [(-0.13, 0.26), (0.03, 0.42), (0.16, 0.22)] {
        builder.upright(
            Shape::Cone,
            RolePaint::of(Role::Trim, Material::Glow, 0xffac58),
            [0.02, 0.14 + size / 2.0, z],
            [0.2, size, 0.2],
        );
    }
    builder.rod(
        builder.trim.tinted(-2.0),
        [Vec3::new(-0.04, 0.11, -0.28), Vec3::new(0.02, 0.11, 0.28)],
        0.13,
    );
}
