//! The forms of the island's plants and boulders, which their models and their colliders share.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use bevy::prelude::*;
use fastrand::Rng;

use crate::common::names::named_enum;
use crate::common::noise::any_direction;

named_enum! {
    pub enum Species as "species" { Oak, Maple, Poplar, Pine, Bush, Mushroom, Boulder }
}

impl Species {
    /// Returns the height at size 1, and the radius of the ground that the plant must be rooted in.
    pub fn extent(self) -> (f32, f32) {
        match self {
            Self::Oak | Self::Maple | Self::Poplar | Self::Pine => (10.5, 0.2),
            Self::Bush => (1.8, 0.5),
            Self::Mushroom => (1.0, 0.1),
            Self::Boulder => (1.0, 0.3),
        }
    }

    pub fn is_deciduous(self) -> bool {
        matches!(self, Self::Oak | Self::Maple | Self::Poplar | Self::Bush)
    }

    pub fn leaf_colors(self) -> &'static [u32] {
        match self {
            Self::Maple => &[0xe8983c, 0xdc6c40, 0xecb848, 0xf0a0b0],
            Self::Pine => &[0x548c50, 0x689848],
            Self::Poplar => &[0x5c9050, 0x98ac44],
            _ => &[0x78a844, 0x90b048, 0x649c4c],
        }
    }
}

/// The form of a tree or bush.
pub struct TreeForm {
    /// The middle of the crown, which the trunk leans toward.
    pub crown: Vec3,
    /// How far the clumps of leaves lie from the middle of the crown, along each axis.
    pub spread: Vec3,
    pub clumps: u32,
    pub clump_size: Vec3,
    pub girth: f32,
}

impl TreeForm {
    pub fn of(species: Species) -> Self {
        let form = |crown: [f32; 3], [wide, tall]: [f32; 2], clumps, [across, up]: [f32; 2], girth| Self {
            crown: crown.into(),
            spread: Vec3::new(wide, tall, wide),
            clumps,
            clump_size: Vec3::new(across, up, across),
            girth,
        };
        match species {
            Species::Oak => form([0.3, 5.0, 0.0], [2.6, 1.9], 11, [1.55, 1.25], 0.36),
            Species::Maple => form([-0.4, 4.5, 0.2], [1.7, 2.0], 9, [1.35, 1.2], 0.24),
            Species::Poplar => form([0.0, 4.6, 0.0], [0.55, 4.0], 9, [0.95, 1.45], 0.2),
            Species::Pine => form([1.3, 7.0, 0.3], [3.0, 1.0], 10, [1.6, 0.72], 0.28),
            _ => form([0.0, 0.4, 0.0], [0.75, 0.45], 4, [0.72, 0.6], 0.05),
        }
    }

    /// Returns a point on the trunk's centre line. `share` runs from 0 under the ground to 1 in the crown.
    pub fn trunk(&self, share: f32) -> Vec3 {
        let sway = Vec3::new((share * 5.0).sin(), 0.0, (share * 3.7).sin()) * self.girth * 0.6;
        (self.crown * share * share).with_y(-1.0.lerp(-self.crown.y, share)) + sway
    }

    pub fn trunk_radius(&self, share: f32) -> f32 {
        self.girth * (1.0 - 0.65 * share + 1.5 * (-share * 7.0).exp())
    }
}

/// Returns a boulder's radius in a direction, and the normal there. A boulder is a ball with slices cut off.
pub fn boulder_surface(direction: Vec3) -> (f32, Vec3) {
    static BREAKS: LazyLock<Vec<(Vec3, f32)>> = LazyLock::new(|| {
        let mut random = fastrand::Rng::with_seed(5);
        (0..18).map(|_| (any_direction(&mut random), 0.55 + 0.25 * random.f32())).collect()
    });
    let cuts = BREAKS.iter().map(|&(normal, depth)| (depth / normal.dot(direction).max(1e-3), normal));
    cuts.fold((1.1, direction), |best, cut| if cut.0 < best.0 { cut } else { best })
}

/// A wild plant or boulder before it is placed at the height of the ground.
#[derive(Clone, Copy)]
pub(super) struct Seedling {
    pub species: Species,
    pub at: Vec2,
    pub size: f32,
    pub rotation: Quat,
    /// The colour of the leaves in sRGB, as `0xrrggbb`.
    pub leaf_color: u32,
}

impl Seedling {
    /// Creates a seedling with a random heading, tilt and leaf colour.
    pub fn new(species: Species, at: Vec2, size: f32, random: &mut Rng) -> Self {
        let lean = match species {
            Species::Boulder => 3.0,
            Species::Mushroom => 0.25,
            _ => 0.06,
        };
        let rotation = Quat::from_euler(EulerRot::YXZ, random.f32() * TAU, random.f32() * lean, 0.0);
        let colors = species.leaf_colors();
        Self { species, at, size, rotation, leaf_color: colors[random.usize(..colors.len())] }
    }
}
