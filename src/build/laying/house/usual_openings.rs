//! The door and the windows that a house chooses for itself.

use super::interior::hearth_side;
use super::plan::Plan;
use crate::build::structure::{Feature, FeatureKind, Joinery};

/// Returns the middle of each bay of a side, from the middle of the side outward.
fn bays(plan: &Plan, side: usize, storey: u32) -> Vec<f32> {
    let (is_plain, has_hearth) = (plan.house.is_plain, hearth_side(plan) == Some(side));
    let spacing = match (side, plan.joinery) {
        (0, Joinery::Leaded) => 2.1,
        (0, _) => 1.88,
        _ if is_plain => 2.3,
        _ => 2.6,
    };
    let mut middles = Vec::new();
    for stretch in plan.stretches(side, storey) {
        let (length, middle) = (stretch.to - stretch.from, stretch.from.midpoint(stretch.to));
        let count = ((length - 0.3) / spacing).floor().max(if has_hearth && !is_plain { 2.0 } else { 1.0 });
        let bay = |index: i32| middle + ((index as f32 + 0.5) / count - 0.5) * (length - 0.4);
        middles.extend((0..count as i32).map(bay).filter(|_| is_plain || length > 1.75));
    }
    if has_hearth && !is_plain {
        // Windows step aside for the hearth, so that its wall is not left blank.
        middles.retain(|along| along.abs() > 0.3);
        middles.iter_mut().for_each(|along| *along = along.abs().max(1.3).copysign(*along));
    }
    middles.retain(|along| !has_hearth || along.abs() > 1.25);
    middles.sort_by(|a, b| (a + 0.01).abs().total_cmp(&(b + 0.01).abs()));
    middles
}

/// Returns the places for the door, best first.
pub fn doors(plan: &Plan) -> Vec<Feature> {
    let door = |side, along| Feature::on_wall(FeatureKind::Door, plan.house.around(side, along), 0.0);
    [0, 1, 3, 2]
        .into_iter()
        .flat_map(|side| bays(plan, side, 0).into_iter().map(move |along| door(side, along)))
        .collect()
}

pub fn windows(plan: &Plan) -> Vec<Feature> {
    let (storey, size) = (plan.body.storey(), plan.joinery.window_size());
    let sill = (storey - size.y - 0.5).clamp(0.3, 2.05 - size.y.min(1.3));
    let mut windows = Vec::new();
    for side in [0, 1, 3, 2].into_iter().filter(|&side| plan.house.side(side).1 > 1.9) {
        for level in 0..plan.body.storeys {
            let window = |along| {
                Feature::on_wall(
                    FeatureKind::Window,
                    plan.house.around(side, along),
                    level as f32 * storey + sill,
                )
            };
            windows.extend(bays(plan, side, level).into_iter().map(window));
        }
    }
    windows
}
