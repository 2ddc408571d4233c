//! The colours of the sky and its light for any height of the sun.

use bevy::prelude::*;
use bevy::render::render_resource::ShaderType;

use crate::build::Rgb;
use crate::render::light::Sky;
use crate::scene::{SceneSettings, Sun};

/// The linear colours of the sky and its light. "Toward" and "away" are relative to the sun's compass direction.
#[derive(ShaderType, Clone, Copy, Debug, Default, PartialEq)]
pub struct Daylight {
    zenith: Vec3,
    upper_toward: Vec3,
    upper_away: Vec3,
    horizon_toward: Vec3,
    horizon_away: Vec3,
    glow: Vec3,
    cloud_lit: Vec3,
    cloud_shade: Vec3,
    light: Vec3,
    ambient_up: Vec3,
    ambient_side: Vec3,
    ambient_down: Vec3,
}

/// Below this elevation the light comes from the moon. Both are dark there, so nothing jumps.
const MOONRISE: f32 = -5.0;

/// Each row has the sun's elevation, the strength of its light, and sRGB colours in the order of `Daylight`'s fields.
#[rustfmt::skip]
const HOURS: [(f32, f32, [u32; 12]); 6] = [
    (-16.0,    0.22, [0x070b1e, 0x101a3a, 0x0d1530, 0x222e55, 0x19234a, 0x000000, 0x2c3860, 0x0c1126, 0x9db8ff, 0x34446e, 0x323c60, 0x161c30]),
    (MOONRISE, 0.0,  [0x141c4a, 0x5c4080, 0x2a3068, 0xe0684c, 0x4c4478, 0x802c1c, 0xa85070, 0x2c2850, 0xff6a3c, 0x565c96, 0x625884, 0x34304a]),
    (1.0,      1.9,  [0x263478, 0xc05c80, 0x5e589c, 0xff8438, 0xc47c98, 0xff6c28, 0xff7c68, 0x543c70, 0xff8648, 0x8484c0, 0xa88ca8, 0x5c4c58]),
    (10.0,     3.1,  [0x34509c, 0xec8878, 0x8484c4, 0xffb050, 0xf0a8a4, 0xffa848, 0xffa484, 0x745888, 0xffbc84, 0x9ca8d8, 0xccb4c0, 0x80705c]),
    (26.0,     1.85, [0x386cc0, 0xa4bce0, 0x84aae0, 0xffe4bc, 0xd4d8e8, 0xffe0a8, 0xfff0e0, 0x98a0c0, 0xffe8cc, 0xa0b4dc, 0xb8bccc, 0x888468]),
    (55.0,     1.2,  [0x2464cc, 0x70a8ec, 0x64a0ec, 0xc4e0f8, 0xb8d8f4, 0xfff4dc, 0xffffff, 0xacbcd8, 0xfff4e4, 0x88a0cc, 0xacb8d0, 0x909070]),
];

impl Daylight {
    pub fn of(scene: &SceneSettings) -> Self {
        let elevation = scene.sun.elevation;
        let next = HOURS.partition_point(|hour| hour.0 < elevation).clamp(1, HOURS.len() - 1);
        let (before, after) = (HOURS[next - 1], HOURS[next]);
        let blend = f32::inverse_lerp(before.0, after.0, elevation).clamp(0.0, 1.0);
        let color =
            |index: usize| Rgb::hex(before.2[index]).linear().lerp(Rgb::hex(after.2[index]).linear(), blend);
        let outdoors = Self {
            zenith: color(0),
            upper_toward: color(1),
            upper_away: color(2),
            horizon_toward: color(3),
            horizon_away: color(4),
            glow: color(5),
            cloud_lit: color(6),
            cloud_shade: color(7),
            light: color(8) * before.1.lerp(after.1, blend),
            ambient_up: color(9),
            ambient_side: color(10),
            ambient_down: color(11),
        };
        if scene.is_island() {
            return outdoors;
        }
        Self {
            light: Vec3::splat(0.9),
            ambient_up: Vec3::splat(0.3),
            ambient_side: Vec3::splat(0.25),
            ambient_down: Vec3::splat(0.18),
            ..outdoors
        }
    }

    /// Returns the sunlight and ambient light that the probes are lit by.
    pub fn sky(&self, to_sun: Vec3) -> Sky {
        Sky { to_sun, sun: self.light, above: self.ambient_up, around: self.ambient_side }
    }
}

/// Returns how dark the night is, from 0 until the sun has set to 1 in full night.
pub fn night(scene: &SceneSettings) -> f32 {
    let depth = f32::inverse_lerp(MOONRISE, -13.0, scene.sun.elevation).clamp(0.0, 1.0);
    if scene.is_island() { depth } else { 0.0 }
}

/// The unit vector toward the one directional light: the sun, or at night the moon.
pub fn to_light(scene: &SceneSettings) -> Vec3 {
    let Sun { azimuth, elevation } = scene.sun;
    match scene.is_island() {
        false => scene.sun,
        true if elevation < MOONRISE => Sun { azimuth: azimuth + 18.0, elevation: 9.0 - 0.25 * elevation },
        // The afterglow lights the land from just above the horizon.
        true => Sun { azimuth, elevation: elevation.max(1.5) },
    }
    .direction()
}
