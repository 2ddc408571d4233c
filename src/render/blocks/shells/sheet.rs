//! Packs the pictures of a shell's cards into one sheet. All sheets are equally wide, so that they can be stacked.

use bevy::prelude::*;
use image::{Rgba, RgbaImage};

use crate::render::textures::halved;

pub const WIDTH: u32 = 128;
/// The most rows of a sheet, and of a stack of them. Every adapter supports a texture this tall.
pub const MOST_ROWS: u32 = 8192;
/// The number of mipmap levels. Pictures are aligned to the texels of the last, so that they do not run together.
pub const LEVELS: usize = 3;
const ALIGNMENT: u32 = 1 << (LEVELS - 1);

pub struct Sheet {
    pub levels: [RgbaImage; LEVELS],
}

impl Sheet {
    /// Returns the sheet, and the first texel of each picture in it. A picture that does not fit has none.
    pub fn pack(pictures: &[RgbaImage]) -> (Self, Vec<Option<UVec2>>) {
        let room = |picture: &RgbaImage| {
            UVec2::from(picture.dimensions()).map(|side| (side + 1).next_multiple_of(ALIGNMENT))
        };
        let mut order = Vec::from_iter(0..pictures.len());
        order.sort_by_key(|&index| std::cmp::Reverse(pictures[index].height()));

        // Each shelf is known by its first free texel. With the tallest pictures first, any later one is low enough.
        let (mut shelves, mut rows, mut places) = (Vec::<UVec2>::new(), 0, vec![None; pictures.len()]);
        for index in order {
            let size = room(&pictures[index]);
            if shelves.iter().all(|free| free.x + size.x > WIDTH) && rows + size.y <= MOST_ROWS {
                shelves.push(UVec2::new(0, rows));
                rows += size.y;
            }
            if let Some(free) = shelves.iter_mut().find(|free| free.x + size.x <= WIDTH) {
                places[index] = Some(*free);
                free.x += size.x;
            }
        }

        let mut sheet = RgbaImage::from_pixel(WIDTH, rows.max(ALIGNMENT), Rgba([128, 128, 128, 0]));
        for (picture, place) in
            pictures.iter().zip(&places).filter_map(|(picture, place)| Some((picture, (*place)?)))
        {
            // The picture's edges are repeated through the room around it.
            let (size, last) = (room(picture), UVec2::from(picture.dimensions()) - 1);
            for (x, y) in (0..size.y).flat_map(|y| (0..size.x).map(move |x| (x, y))) {
                sheet[(place.x + x, place.y + y)] = picture[(x.min(last.x), y.min(last.y))];
            }
        }
        let half = halved(&sheet);
        let quarter = halved(&half);
        (Self { levels: [sheet, half, quarter] }, places)
    }

    pub fn rows(&self) -> u32 {
        self.levels[0].height()
    }
}
