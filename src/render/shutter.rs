//! A photo that has been asked for, and how far it has been drawn.

use super::tiles::{self, LONGEST_SIDE, MAX_PIXELS, Tile, TileLimit};
use super::{RenderError, Shot, render_target};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use image::RgbaImage;

/// The longest side of the picture that a tiled photo's bloom is made from.
pub const OVERVIEW: u32 = 1024;

#[derive(Resource, Default)]
pub struct Shutter {
    pub(super) photo: Option<Photo>,
    /// The number of the current photo, which keeps late tiles of a cancelled photo out of the next.
    pub(super) serial: u32,
    pub(super) limit: TileLimit,
}

impl Shutter {
    pub fn check_size(size: UVec2) -> Result<(), RenderError> {
        let fits = size.max_element() <= LONGEST_SIDE && size.as_u64vec2().element_product() <= MAX_PIXELS;
        if fits { Ok(()) } else { Err(RenderError::TooLarge(size)) }
    }

    /// Asks for a photo, which arrives as [`PhotoTaken`]. With `samples` it is a fine one.
    pub fn release(&mut self, size: UVec2, samples: Option<u32>) -> Result<(), RenderError> {
        Self::check_size(size)?;
        let ((tile_size, tiles), picture) = (tiles::cut(size, self.limit), RgbaImage::new(size.x, size.y));
        let photo = Photo {
            picture,
            tile_size,
            tiles,
            samples: samples.unwrap_or(0),
            frames: 0,
            received: 0,
            target: None,
        };
        *self = Self { photo: Some(photo), serial: self.serial + 1, ..*self };
        Ok(())
    }

    /// Returns the size of the photo that has been asked for, or zero.
    pub(super) fn size(&self) -> UVec2 {
        self.photo.as_ref().map_or(UVec2::ZERO, Photo::size)
    }

    pub fn cancel(&mut self) {
        self.photo = None;
    }

    pub fn is_ready(&self) -> bool {
        self.photo.is_none()
    }

    /// Returns whether a photo is using the camera, so that the live picture has to wait.
    pub fn has_the_camera(&self) -> bool {
        self.photo.as_ref().is_some_and(|photo| photo.target.is_some())
    }

    /// Whether a photo is partly drawn, so that what it shows must keep still.
    pub fn is_under_way(&self) -> bool {
        self.photo.as_ref().is_some_and(|photo| photo.target.is_some() && photo.frames < photo.total_frames())
    }

    /// Returns the progress from 0 to 1, for a photo that takes more than a frame.
    pub fn progress(&self) -> Option<f32> {
        let photo = self.photo.as_ref()?;
        let total = photo.total_frames();
        (total > photo.frames + 1 || photo.tiles.len() > 1).then(|| photo.frames as f32 / total as f32)
    }
}

pub struct Photo {
    pub(super) picture: RgbaImage,
    pub(super) tile_size: UVec2,
    pub(super) tiles: Vec<Tile>,
    /// The number of samples for each tile, or 0 for a plain photo.
    pub(super) samples: u32,
    /// The number of frames drawn so far. `received` counts the tiles that have been read back.
    pub(super) frames: u32,
    pub(super) received: usize,
    /// The image that tiles are drawn into, or `None` while the photo waits for meshes, light and shaders.
    pub(super) target: Option<Handle<Image>>,
}

impl Photo {
    pub(super) fn total_frames(&self) -> u32 {
        self.tiles.len() as u32 * self.samples.max(1)
    }

    pub(super) fn size(&self) -> UVec2 {
        self.picture.dimensions().into()
    }

    /// Returns this frame's shot and the tile that it finishes, if any, or `None` when all tiles are drawn.
    pub(super) fn next(&mut self, images: &mut Assets<Image>) -> Option<(Shot, Option<Tile>)> {
        let mut target = |size| images.add(render_target(size, TextureFormat::Rgba8UnormSrgb));
        let (is_first, size) = (self.target.is_none(), self.size());
        let tile_target = self.target.get_or_insert_with(|| target(self.tile_size)).clone();
        let sample = (self.samples > 0).then(|| self.frames % self.samples);
        if is_first && self.tiles.len() > 1 {
            let longest = OVERVIEW.min(self.tile_size.max_element());
            let small =
                (size.as_vec2() * longest as f32 / size.max_element() as f32).as_uvec2().max(UVec2::ONE);
            return Some((Shot { sample, is_photo: true, ..Shot::whole(target(small), small) }, None));
        }
        let tile = *self.tiles.get((self.frames / self.samples.max(1)) as usize)?;
        self.frames += 1;
        let shot = Shot {
            picture: size,
            origin: tile.origin,
            sample,
            is_photo: true,
            ..Shot::whole(tile_target, self.tile_size)
        };
        Some((shot, self.frames.is_multiple_of(self.samples.max(1)).then_some(tile)))
    }
}
