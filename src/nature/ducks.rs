//! The ducks that paddle round each pond that has room for them.

use bevy::math::{Vec3, Vec3Swizzles};

use crate::build::Build;
use crate::common::noise::{around, chance};

/// A pond has ducks if its middle is at least this many metres from the bank.
const LEAST_ROOM: f32 = 1.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plumage {
    Drake,
    Hen,
    Duckling,
}

pub struct Duck {
    pub position: Vec3,
    /// The direction of travel, which is not normalised.
    pub heading: Vec3,
    pub plumage: Plumage,
}

/// Returns every duck at a time. A family swims in a line, along a loop that never quite repeats.
pub fn all(build: &Build, seconds: f32) -> Vec<Duck> {
    use Plumage::*;
    const FAMILY: [(Plumage, f32); 5] =
        [(Drake, 0.0), (Hen, 1.1), (Duckling, 1.7), (Duckling, 2.05), (Duckling, 2.4)];
    let ponds =
        build.waterways().filter_map(|waterway| waterway.middle).filter(|(_, room)| *room >= LEAST_ROOM);
    let family = |(middle, room): (Vec3, f32)| {
        let own = chance(160, middle.xz().as_ivec2().to_array());
        let place = move |metres: f32| {
            let turn = own + metres / (3.6 * room);
            middle + around(turn) * room * (0.52 + 0.14 * (turn * 10.7).sin())
        };
        FAMILY.map(|(plumage, behind)| {
            let metres = 0.22 * seconds - behind;
            let position = place(metres).with_y(build.land().water_surface(middle.xz(), seconds));
            Duck { position, heading: place(metres + 0.1) - place(metres), plumage }
        })
    };
    ponds.flat_map(family).collect()
}
