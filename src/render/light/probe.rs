//! The light at one probe, packed for the GPU.

use super::Row;
use super::sweep::Flux;
use super::walls::Clearance;
use bevy::math::UVec3;
use bevy::math::Vec3;
use bevy::math::Vec4;

/// The light at a probe, in three words.
///
/// 1. The bounced colour, as fourth roots in 11, 11 and 10 bits.
/// 2. The share of the sky in the same way in 11 bits, and its lean in 3 × 7.
/// 3. The bounced light's lean in 3 × 8.
///
/// A surface gets the light times 1 + lean · normal.
#[derive(Clone, Copy, PartialEq)]
pub struct ProbeLight([u32; 3]);

impl ProbeLight {
    pub(super) const OPEN: Self = Self([0, 2047 | 64 << 11 | 64 << 18 | 64 << 25, 0x80_8080]);

    /// Packs a probe's light, given the light that a surface on each side of it would receive.
    pub fn of(sides: &[Flux; 6]) -> Self {
        let mean = (sides[0] + sides[1] + sides[2] + sides[3] + sides[4] + sides[5]) / 6.0;
        // A surface on the probe's negative side faces in the positive direction.
        let (x, y, z) = (sides[1] - sides[0], sides[3] - sides[2], sides[5] - sides[4]);
        let total = |light: Flux| light.x + light.y + light.z;
        let bounce = Vec3::new(total(x), total(y), total(z)) / (2.0 * total(mean) + 1e-9);
        Self::new(mean, Vec3::new(x.w, y.w, z.w) / (2.0 * mean.w + 1e-9), bounce)
    }

    pub(super) fn new(mean: Flux, sky_lean: Vec3, bounce_lean: Vec3) -> Self {
        let roots = (mean / Vec3::splat(BRIGHTEST).extend(1.0)).min(Vec4::ONE).sqrt().sqrt();
        let light = (roots * Vec4::new(2047.0, 2047.0, 1023.0, 2047.0) + 0.5).as_uvec4();
        let code = |lean: Vec3, zero: f32| {
            (lean * (zero / 2.0) + zero + 0.5).min(Vec3::splat(2.0 * zero - 1.0)).as_uvec3()
        };
        let (sky, bounce) = (code(sky_lean, 64.0), code(bounce_lean, 128.0));
        Self([
            light.x | light.y << 11 | light.z << 22,
            light.w | sky.x << 11 | sky.y << 18 | sky.z << 25,
            bounce.x | bounce.y << 8 | bounce.z << 16,
        ])
    }

    pub fn mean(self) -> Flux {
        let [color, sky, _] = self.0;
        let codes = UVec3::new(color & 2047, color >> 11 & 2047, color >> 22).extend(sky & 2047);
        let roots = codes.as_vec4() / Vec4::new(2047.0, 2047.0, 1023.0, 2047.0);
        roots * roots * roots * roots * Vec3::splat(BRIGHTEST).extend(1.0)
    }

    /// Blends the light with the open sky's: a `share` of 1 keeps it, and 0 gives the open sky.
    pub(super) fn faded(self, share: f32) -> Self {
        if share >= 1.0 {
            return self;
        }
        let [_, sky, bounce] = self.0;
        let sky = UVec3::new(sky >> 11 & 127, sky >> 18 & 127, sky >> 25).as_vec3() / 32.0 - 2.0;
        let bounce = UVec3::new(bounce & 255, bounce >> 8 & 255, bounce >> 16).as_vec3() / 64.0 - 2.0;
        Self::new(Flux::W.lerp(self.mean(), share), sky * share, bounce)
    }

    /// Adds the clearance: `slanted` and `is_solid` in the third word's top byte, and 6 × 5 bits of nearness in the
    /// fourth.
    pub(super) fn texel(self, clearance: &Clearance) -> Row {
        let ([color, sky, bounce], near) = (self.0, clearance.nearness.map(u32::from));
        let nearness = near[0] | near[1] << 5 | near[2] << 10 | near[3] << 15 | near[4] << 20 | near[5] << 25;
        [
            color,
            sky,
            bounce | u32::from(clearance.slanted) << 24 | u32::from(clearance.is_solid) << 27,
            nearness,
        ]
    }
}

pub const BRIGHTEST: f32 = 16.0;
