//! A probe as `field.wgsl` reads it: four words.

use bevy::math::{IVec3, UVec3, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::brick::Brick;
use super::sweep::Flux;
use super::walls::{self, Clearance};
use super::{Row, SIDE};

/// A brick's texels have one more probe along each axis, from its neighbours, to blend toward.
pub const TEXEL_SIDE: usize = SIDE + 1;
const BRIGHTEST: f32 = 16.0;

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
    const OPEN: Self = Self([0, 2047 | 64 << 11 | 64 << 18 | 64 << 25, 0x80_8080]);

    /// From what a surface on each side of the probe would get.
    pub fn of(sides: &[Flux; 6]) -> Self {
        let mean = (sides[0] + sides[1] + sides[2] + sides[3] + sides[4] + sides[5]) / 6.0;
        // A surface on the low side faces up the axis.
        let (x, y, z) = (sides[1] - sides[0], sides[3] - sides[2], sides[5] - sides[4]);
        let total = |light: Flux| light.x + light.y + light.z;
        let bounce = Vec3::new(total(x), total(y), total(z)) / (2.0 * total(mean) + 1e-9);
        Self::new(mean, Vec3::new(x.w, y.w, z.w) / (2.0 * mean.w + 1e-9), bounce)
    }

    fn new(mean: Flux, sky_lean: Vec3, bounce_lean: Vec3) -> Self {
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

    /// With only `share` of its difference from the open sky.
    fn faded(self, share: f32) -> Self {
        if share >= 1.0 {
            return self;
        }
        let [_, sky, bounce] = self.0;
        let sky = UVec3::new(sky >> 11 & 127, sky >> 18 & 127, sky >> 25).as_vec3() / 32.0 - 2.0;
        let bounce = UVec3::new(bounce & 255, bounce >> 8 & 255, bounce >> 16).as_vec3() / 64.0 - 2.0;
        Self::new(Flux::W.lerp(self.mean(), share), sky * share, bounce)
    }

    /// The third word's top byte has the slants and whether it is solid; the fourth word, 6 × 5 bits of nearness.
    fn texel(self, clearance: &Clearance) -> Row {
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

/// `nearby` finds the brick at an offset from this one.
pub fn texels<'a>(nearby: impl Fn(IVec3) -> Option<&'a Brick>) -> Vec<Row> {
    let parts: [_; 8] = std::array::from_fn(|part| {
        nearby(IVec3::new(part as i32 & 1, part as i32 >> 1 & 1, part as i32 >> 2))
    });
    // Toward a corner that has no brick beyond it the light fades to the open sky's, so that no edge shows.
    let is_inner =
        |x: i32, z: i32| (0..4).all(|step| nearby(IVec3::new(x - step % 2, 0, z - step / 2)).is_some());
    let inner = [0, 1].map(|z| Vec2::new(is_inner(0, z).into(), is_inner(1, z).into()));
    let mut texels = Vec::with_capacity(TEXEL_SIDE.pow(3));
    let side = SIDE as i32;
    for (x, y, z) in (0..=side).flat_map(|z| (0..=side).flat_map(move |y| (0..=side).map(move |x| (x, y, z))))
    {
        let at = IVec3::new(x, y, z);
        let (part, probe) = (x / side + y / side * 2 + z / side * 4, walls::index(at % side));
        let across = at.xz().as_vec2() / SIDE as f32;
        let ends = inner[0] + (inner[1] - inner[0]) * across.y;
        texels.push(match parts[part as usize].and_then(|brick| Some((brick.probes.get(probe)?, brick))) {
            Some((light, brick)) => {
                light.faded(ends.x + (ends.y - ends.x) * across.x).texel(&brick.walls.clearances[probe])
            }
            None => ProbeLight::OPEN.texel(&Clearance::default()),
        });
    }
    texels
}
