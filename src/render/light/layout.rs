//! Which bricks there are, and the table by which a shader finds them.

use bevy::math::{IVec2, IVec3, Vec2, Vec3, Vec3Swizzles};
use bevy::platform::collections::HashMap;

use super::{SIDE, SPACING};
use crate::build::Bounds;
use crate::build::land::Land;

/// Only this many bricks nearest to the eye are kept. Elsewhere everything has the open sky's light.
pub const MAX_BRICKS: usize = 512;
/// The size of the table, in bricks around the eye.
pub const PAGES: IVec3 = IVec3::new(64, 32, 64);
const METRES: f32 = SIDE as f32 * SPACING;
/// The origin of the brick grid. It puts the building ground just above a brick's floor, and no probe on a cube's side.
const ORIGIN: Vec3 = Vec3::new(0.0, -1.0, 0.0);
/// A roof shades the land from up to this many metres above it.
const HIGHEST_ROOF: f32 = 64.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BrickKey(pub IVec3);

impl BrickKey {
    pub fn containing(point: Vec3) -> Self {
        Self(((point - ORIGIN) / METRES).floor().as_ivec3())
    }

    pub fn corner(self) -> Vec3 {
        self.0.as_vec3() * METRES + ORIGIN
    }

    pub fn bounds(self) -> Bounds {
        Bounds { min: self.corner(), max: self.corner() + METRES }
    }

    pub fn probe(self, cell: IVec3) -> Vec3 {
        self.corner() + (cell.as_vec3() + 0.5) * SPACING
    }

    /// Returns the first brick of the page table when the eye is in this brick.
    pub fn first_page(self) -> Self {
        Self(self.0 - PAGES / 2)
    }
}

/// Returns the bricks around and under the blocks, and a ring beyond them in which their shade fades out.
pub fn plan(extents: impl Iterator<Item = Bounds>, eye: BrickKey, land: Option<&Land>) -> Vec<BrickKey> {
    let (first, last) = (eye.first_page().0, eye.first_page().0 + PAGES - 1);
    let mut columns = HashMap::<IVec2, (f32, f32)>::new();
    for extent in extents {
        let [low, high] = [extent.min - 0.5, extent.max + 0.5].map(|corner| BrickKey::containing(corner).0);
        let (low, high) = ((low - 1).max(first), (high + 1).min(last));
        for column in (low.x..=high.x).flat_map(|x| (low.z..=high.z).map(move |z| IVec2::new(x, z))) {
            let span = columns.entry(column).or_insert((f32::MAX, f32::MIN));
            *span = (span.0.min(extent.min.y), span.1.max(extent.max.y));
        }
    }
    let mut keys = Vec::new();
    for (column, (low, high)) in columns {
        let key = |y| BrickKey(IVec3::new(column.x, y, column.y));
        let mut low = low - 0.9;
        if let Some(land) = land {
            let corners =
                [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|at| key(0).corner().xz() + at * METRES);
            let land = corners.map(|at| land.height(at)).into_iter().fold(f32::MAX, f32::min) - 0.5;
            low = if low - land < HIGHEST_ROOF { land } else { low };
        }
        let [low, high] = [low, high + 0.9].map(|y| BrickKey::containing(Vec3::Y * y).0.y);
        keys.extend((low.max(first.y)..=high.min(last.y)).map(key));
    }
    keys.sort_unstable_by_key(|key| (key.0.distance_squared(eye.0), key.0.to_array()));
    keys.truncate(MAX_BRICKS);
    keys
}

/// Returns the page table. Each entry is its brick's slot plus one, or 0 where there is no brick.
pub fn pages(slots: impl Iterator<Item = (BrickKey, usize)>, eye: BrickKey) -> Vec<u16> {
    let mut pages = vec![0; PAGES.element_product() as usize];
    for (key, slot) in slots {
        let at = key.0 - eye.first_page().0;
        pages[(at.x + PAGES.x * (at.y + PAGES.y * at.z)) as usize] = slot as u16 + 1;
    }
    pages
}
