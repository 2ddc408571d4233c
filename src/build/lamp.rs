//! Lights that stand in the build.

use bevy::math::{Quat, Vec3};
use serde::{Deserialize, Serialize};

use super::{Block, LampStyle, Material, Rgb};

/// The half-angles of a spotlight in degrees: full strength inside `inner`, none outside `outer`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cones {
    pub inner: f32,
    pub outer: f32,
}

impl Cones {
    pub const WIDEST: f32 = 85.0;

    /// Returns `(scale, offset)` such that the strength at an angle is `cos(angle) × scale + offset`.
    ///
    /// The scale is negative when the outer cone is the smaller, which turns the light inside out.
    pub fn ramp(self) -> (f32, f32) {
        let (inner, outer) = (self.inner.to_radians().cos(), self.outer.to_radians().cos());
        let scale = if self.inner == self.outer { 1e5 } else { (inner - outer).recip() };
        let scale = scale.clamp(-1e5, 1e5);
        (scale, -outer * scale)
    }
}

/// The light of a lamp block. A spotlight shines along its block's −Y.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lamp {
    pub color: Rgb,
    /// How bright a white surface 1 m away is; the sun is about 3.
    pub strength: f32,
    /// The distance in metres at which the light has faded to nothing.
    pub range: f32,
    /// The cones of a spotlight, or `None` for a point light.
    pub cones: Option<Cones>,
    #[serde(default)]
    pub style: LampStyle,
}

impl Lamp {
    /// The material that decides a lamp's weight and sound.
    pub const CASING: Material = Material::WhitePlastic;

    /// The two lamps that an island starts with.
    pub fn island_pair() -> [Block; 2] {
        let spotlight = Self {
            color: Rgb::hex(0xb4d8ff),
            strength: 45.0,
            range: 14.0,
            cones: Some(Cones { inner: 18.0, outer: 30.0 }),
            style: LampStyle::Plain,
        };
        let point = Self { color: Rgb::hex(0x8cffa4), strength: 3.5, range: 7.0, cones: None, ..spotlight };
        [
            Block {
                rotation: Quat::from_rotation_z(0.35),
                ..Block::lamp(spotlight, Vec3::new(-13.5, 4.5, -28.5))
            },
            Block::lamp(point, Vec3::new(15.5, 1.5, -29.5)),
        ]
    }
}
