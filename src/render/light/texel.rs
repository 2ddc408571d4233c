//! Packs each probe into the four 32-bit words that `field.wgsl` reads.

use bevy::math::{IVec3, Vec2, Vec3Swizzles};

use super::brick::Brick;
use super::probe::ProbeLight;
use super::walls::{self, Clearance};
use super::{Row, SIDE};

/// A brick's texels have one more probe along each axis, from its neighbours, to blend toward.
pub const TEXEL_SIDE: usize = SIDE + 1;

/// Returns a brick's texels. `nearby` finds the brick at an offset from it.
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
