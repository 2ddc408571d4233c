//! Cuts a picture that is too large for the adapter, or for its memory, into tiles.

use bevy::math::{URect, UVec2};

use crate::scene::Samples;
use bevy::prelude::*;

/// The bytes that one tile's textures may take. A 2 GB card must also hold the build, the shadows and the live picture.
const MEMORY_BUDGET: u64 = 768 << 20;
/// Each MSAA sample has a colour of 8 bytes, two depths and a normal.
const BYTES_PER_SAMPLE: u64 = 20;
/// Each pixel also has two resolved colours, the running mean of a fine photo, and the finished picture.
const BYTES_PER_PIXEL: u64 = 40;

/// How large a picture can be drawn in one piece.
#[derive(Clone, Copy, Debug)]
pub struct TileLimit {
    longest_side: u32,
    pixels: u64,
    /// The size of the live picture, which is known to fit.
    live: UVec2,
}

impl Default for TileLimit {
    /// Returns a limit that every adapter meets. A thumbnail may be asked for in the first frame, before the true limit
    /// is known.
    fn default() -> Self {
        Self::new(2048, Samples::Eight, UVec2::ZERO)
    }
}

impl TileLimit {
    pub fn new(longest_side: u32, msaa: Samples, live: UVec2) -> Self {
        let pixels = MEMORY_BUDGET / (BYTES_PER_PIXEL + BYTES_PER_SAMPLE * msaa as u64);
        Self { longest_side, pixels, live }
    }

    fn tile_size(self, picture: UVec2) -> UVec2 {
        let fits = picture.max_element() <= self.longest_side
            && picture.as_u64vec2().element_product() <= self.pixels;
        let side = self.longest_side.min(self.pixels.isqrt() as u32).max(1);
        if fits || picture == self.live { picture } else { picture.min(UVec2::splat(side)) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tile {
    /// The tile's first pixel in the picture.
    pub origin: UVec2,
    /// The pixels of the picture that the tile supplies. The rest of it is a margin for the filters to read.
    pub kept: URect,
}

/// Returns how far a filter or a blur may reach, in pixels.
pub fn margin(picture: UVec2, tile: UVec2) -> u32 {
    let cut_side = if tile.x < picture.x { tile.x } else { tile.y };
    (picture.y / 20).max(picture.x / 300 + 1).max(16).min(cut_side / 3)
}

/// Cuts a picture into tiles, and returns their common size and the tiles.
pub fn cut(picture: UVec2, limit: TileLimit) -> (UVec2, Vec<Tile>) {
    let size = limit.tile_size(picture);
    let margin = margin(picture, size);
    let step = UVec2::select(size.cmpeq(picture), picture, size.saturating_sub(UVec2::splat(2 * margin)));
    let starts = |axis: usize| (0..picture[axis]).step_by(step[axis] as usize);
    let tile = |min: UVec2| Tile {
        origin: min.saturating_sub(UVec2::splat(margin)).min(picture - size),
        kept: URect { min, max: (min + step).min(picture) },
    };
    (size, starts(1).flat_map(|y| starts(0).map(move |x| tile(UVec2::new(x, y)))).collect())
}

/// The most pixels in a photo, which take about a gigabyte of memory.
pub const MAX_PIXELS: u64 = 256_000_000;

pub const LONGEST_SIDE: u32 = 65_535;

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;

    #[test]
    fn tiles_stay_within_the_memory_budget_and_give_every_pixel_once() {
        let pictures =
            [[1920, 1080], [3840, 2160], [5120, 2880], [16_000, 16_000], [65_535, 9]].map(UVec2::from);
        for (picture, &msaa) in
            pictures.into_iter().flat_map(|size| Samples::VARIANTS.iter().map(move |msaa| (size, msaa)))
        {
            let (size, tiles) = cut(picture, TileLimit::new(16_384, msaa, UVec2::new(1280, 720)));
            // A tile of 4,096 pixels a side takes about 1.8 GB with 4× MSAA, and the other counts are in proportion.
            let bytes = size.as_u64vec2().element_product() * (27 + 20 * msaa as u64);
            assert!(bytes < 800 << 20 && size.max_element() <= 16_384, "{picture} with {msaa:?}: {size}");
            let kept: u64 = tiles.iter().map(|tile| tile.kept.size().as_u64vec2().element_product()).sum();
            assert_eq!(kept, picture.as_u64vec2().element_product());
            assert!(tiles.iter().all(|tile| tile.kept.min.cmpge(tile.origin).all()
                && tile.kept.max.cmple(tile.origin + size).all()));
        }
    }

    #[test]
    fn a_thumbnail_is_one_tile_before_the_adapter_is_known() {
        assert_eq!(cut(UVec2::new(256, 144), TileLimit::default()).1.len(), 1);
    }

    #[test]
    fn a_photo_as_large_as_the_window_is_one_tile() {
        let window = UVec2::new(5120, 2880);
        assert_eq!(cut(window, TileLimit::new(16_384, Samples::Eight, window)).1.len(), 1);
    }
}
