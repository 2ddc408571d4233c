//! Reads a grey picture as the heights of the whole island.

use std::io::Cursor;
use std::ops::RangeInclusive;
use std::path::Path;

use bevy::math::{FloatExt, IVec2, Rect, Vec2};
use image::{ImageFormat, ImageReader};

use super::error::formats::HeightMapError;
use super::{FileError, Note, read_limited};
use crate::build::Edit;
use crate::build::land::{self, Node, nodes_in};

const MAX_BYTES: u64 = 64 << 20;
const MAX_SIDE: u32 = 2048;

pub struct HeightMap {
    /// The brightness of each pixel from 0 to 1, in rows from the top.
    shades: Vec<f32>,
    size: IVec2,
}

impl HeightMap {
    /// The heights that white can stand for, in metres.
    pub const TOPS: RangeInclusive<f32> = 0.0..=Node::HIGHEST;

    /// Reads a height map. It comes with a note if it is larger than the island.
    pub fn read(path: &Path) -> Result<(Self, Option<FileError>), FileError> {
        let map =
            Self::parse(&read_limited(path, MAX_BYTES)?).map_err(|cause| FileError::new(path, cause))?;
        let is_cropped = map.size.max_element() > 2 * land::HALF;
        Ok((map, is_cropped.then(|| FileError::new(path, Note::CroppedMap(2 * land::HALF - 1)))))
    }

    fn parse(bytes: &[u8]) -> Result<Self, HeightMapError> {
        if image::guess_format(bytes).ok() != Some(ImageFormat::Png) {
            return Err(HeightMapError::NotPng);
        }
        let reader = || ImageReader::with_format(Cursor::new(bytes), ImageFormat::Png);
        let (width, height) = reader().into_dimensions().map_err(|_| HeightMapError::Damaged)?;
        if width.max(height) > MAX_SIDE {
            return Err(HeightMapError::TooLarge { width, height, limit: MAX_SIDE });
        }
        let pixels = reader().decode().map_err(|_| HeightMapError::Damaged)?.into_rgb16();
        let shade = |&image::Rgb([red, green, blue]): &image::Rgb<u16>| {
            let is_grey = red.abs_diff(green).max(blue.abs_diff(green)) < 1024;
            is_grey.then(|| f32::from(green) / f32::from(u16::MAX)).ok_or(HeightMapError::NotGrey)
        };
        let shades = pixels.pixels().map(shade).collect::<Result<_, _>>()?;
        Ok(Self { shades, size: IVec2::new(width as i32, height as i32) })
    }

    /// Returns the edit that replaces all of the land, with white at the height `top`.
    pub fn shaping(&self, top: f32) -> Edit {
        let whole = Rect::from_center_size(Vec2::ZERO, Vec2::splat(land::SIZE));
        let height = |at| Node::LOWEST.lerp(top, self.shade(at)).clamp(Node::LOWEST, Node::HIGHEST);
        Edit::shaping(nodes_in(whole).map(|at| (at, Node::natural(height(at)))))
    }

    /// Returns the brightness at a node. With an even number of pixels, a node lies midway between two.
    fn shade(&self, node: IVec2) -> f32 {
        let pixel = |at: IVec2| {
            let is_inside = at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all();
            if is_inside { self.shades[(at.y * self.size.x + at.x) as usize] } else { 0.0 }
        };
        let (low, high) = (node + (self.size - 1) / 2, node + self.size / 2);
        [low, high, low.with_x(high.x), high.with_x(low.x)].map(pixel).into_iter().sum::<f32>() / 4.0
    }
}
