//! Cuts a picture that is too large for the adapter into tiles.

use bevy::math::{URect, UVec2};

/// A larger picture is cut up even if the adapter allows it, to spare its memory.
const MOST_PIXELS: u64 = 18_000_000;
const LARGEST_TILE: u32 = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Tile {
    /// Its first pixel in the picture.
    pub origin: UVec2,
    /// The pixels of the picture that it gives. The rest is there for the filters to read.
    pub kept: URect,
}

/// How far a filter or a blur may reach, in pixels.
pub fn margin(picture: UVec2, tile: UVec2) -> u32 {
    let cut_side = if tile.x < picture.x { tile.x } else { tile.y };
    (picture.y / 20).max(picture.x / 300 + 1).max(16).min(cut_side / 3)
}

/// The size of every tile, and the tiles.
pub fn cut(picture: UVec2, longest: u32) -> (UVec2, Vec<Tile>) {
    let fits = picture.max_element() <= longest && picture.as_u64vec2().element_product() <= MOST_PIXELS;
    let size = if fits { picture } else { picture.min(UVec2::splat(longest.min(LARGEST_TILE))) };
    let margin = margin(picture, size);
    let step = UVec2::select(size.cmpeq(picture), picture, size.saturating_sub(UVec2::splat(2 * margin)));
    let starts = |axis: usize| (0..picture[axis]).step_by(step[axis] as usize);
    let tile = |min: UVec2| Tile {
        origin: min.saturating_sub(UVec2::splat(margin)).min(picture - size),
        kept: URect { min, max: (min + step).min(picture) },
    };
    (size, starts(1).flat_map(|y| starts(0).map(move |x| tile(UVec2::new(x, y)))).collect())
}
