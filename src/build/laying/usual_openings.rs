//! The doors and windows that a building chooses for itself.

use super::interior;
use crate::build::structure::{House, Opening, OpeningKind, Tower};
use std::f32::consts::TAU;

/// Returns the candidate places for the door, best first, and the automatic windows.
pub fn of_house(house: &House) -> (Vec<f32>, Vec<Opening>) {
    let (mut doors, mut windows) = (Vec::new(), Vec::new());
    let (storeys, storey) = house.storeys();
    let hearth_side = interior::hearth_side(house);
    for side in [0, 1, 3, 2] {
        let length = house.side(side).1;
        let bays = ((length - 0.3) / if side == 0 { 1.88 } else { 2.3 }).floor().max(1.0) as i32;
        let mut middles: Vec<_> =
            (0..bays).map(|bay| ((bay as f32 + 0.5) / bays as f32 - 0.5) * (length - 0.4)).collect();
        middles.retain(|along| hearth_side != Some(side) || along.abs() > 1.25);
        middles.sort_by(|a, b| (a + 0.01).abs().total_cmp(&(b + 0.01).abs()));
        doors.extend(middles.iter().map(|&along| house.around(side, along)));
        for floor in (0..storeys).filter(|_| length > 1.9) {
            let height = floor as f32 * storey + (storey - 1.6).clamp(0.3, 0.95);
            windows.extend(middles.iter().map(|&along| Opening {
                kind: OpeningKind::Window,
                around: house.around(side, along),
                height,
            }));
        }
    }
    (doors, windows)
}

/// Returns the candidate places for the door, best first, and the automatic windows, which are staggered by level.
pub fn of_tower(tower: &Tower) -> (Vec<f32>, Vec<Opening>) {
    let doors = [0.0, 0.125, 0.875, 0.25, 0.75, 0.375, 0.625, 0.5].into();
    let around = ((TAU * tower.radius / 5.5).round() as i32).max(2);
    let mut windows = Vec::new();
    for level in 0..((tower.height - 2.0) / 2.9) as i32 {
        let height = tower.height - 2.1 - 2.9 * level as f32;
        let place = |index| (index as f32 + 0.5 * (level & 1) as f32) / around as f32;
        windows.extend((0..around).map(|index| Opening {
            kind: OpeningKind::Window,
            around: place(index),
            height,
        }));
    }
    (doors, windows)
}
