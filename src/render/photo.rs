//! Decides what the scene camera draws: the live picture, its refining, or a photo of any size.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::{GenericImageView, RgbaImage, imageops};

use super::tiles::{self, Tile, TileLimit};
use super::{Adapter, Canvas, Compiling, Lighting, Remeshing, RenderError, Shot, render_target};
use crate::frame::Step;
use crate::scene::Graphics;

/// A gigabyte of memory.
pub(super) const MAX_PIXELS: u64 = 256_000_000;
pub(super) const LONGEST_SIDE: u32 = 65_535;
pub const MAX_SAMPLES: u32 = 4096;
/// The longest side of the picture that a tiled photo's bloom is made from.
const OVERVIEW: u32 = 1024;
/// A new shader is asked for in one frame, and known to be ready after the next.
const CALM_FRAMES: u32 = 3;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shutter>()
        .init_resource::<Refining>()
        .init_resource::<Shot>()
        .add_message::<PhotoTaken>()
        .add_systems(Update, (limit_tiles, advance).chain().after(Step::Present).before(Step::Show));
}

#[derive(Message)]
pub struct PhotoTaken(pub RgbaImage);

/// The live picture as a fine photo, which gets one more sample with each frame.
#[derive(Resource, Default, PartialEq)]
pub struct Refining {
    /// 0 for the usual picture.
    pub wanted: u32,
    pub done: u32,
}

impl Refining {
    /// From 0 to 1, until it is done.
    pub fn progress(&self) -> Option<f32> {
        (self.done < self.wanted).then(|| self.done as f32 / self.wanted as f32)
    }
}

#[derive(Resource, Default)]
pub struct Shutter {
    photo: Option<Photo>,
    /// Tiles that come back for a photo that was cancelled must not go into the next.
    serial: u32,
    limit: TileLimit,
}

struct Photo {
    picture: RgbaImage,
    tile_size: UVec2,
    tiles: Vec<Tile>,
    /// Of each tile; 0 for a plain photo.
    samples: u32,
    /// Frames that have been drawn, and tiles that have come back.
    frames: u32,
    received: usize,
    /// None while it waits for meshes, light and shaders.
    target: Option<Handle<Image>>,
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

    pub fn cancel(&mut self) {
        self.photo = None;
    }

    pub fn is_ready(&self) -> bool {
        self.photo.is_none()
    }

    /// Whether the live picture has to wait.
    pub fn has_the_camera(&self) -> bool {
        self.photo.as_ref().is_some_and(|photo| photo.target.is_some())
    }

    /// Whether a photo is partly drawn, so that what it shows must keep still.
    pub fn is_under_way(&self) -> bool {
        self.photo.as_ref().is_some_and(|photo| photo.target.is_some() && photo.frames < photo.total_frames())
    }

    /// From 0 to 1, for a photo that takes more than a frame.
    pub fn progress(&self) -> Option<f32> {
        let photo = self.photo.as_ref()?;
        let total = photo.total_frames();
        (total > photo.frames + 1 || photo.tiles.len() > 1).then(|| photo.frames as f32 / total as f32)
    }
}

impl Photo {
    fn total_frames(&self) -> u32 {
        self.tiles.len() as u32 * self.samples.max(1)
    }

    fn size(&self) -> UVec2 {
        self.picture.dimensions().into()
    }

    /// The shot of this frame, and the tile that it finishes. None when all are drawn.
    fn next(&mut self, images: &mut Assets<Image>) -> Option<(Shot, Option<Tile>)> {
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

fn limit_tiles(
    mut shutter: ResMut<Shutter>,
    adapter: Res<Adapter>,
    graphics: Res<Graphics>,
    canvas: Res<Canvas>,
) {
    shutter.limit = TileLimit::new(adapter.largest_picture, adapter.at_most(graphics.msaa), canvas.size());
}

fn advance(
    mut commands: Commands,
    (mut shutter, mut refining, mut shot): (ResMut<Shutter>, ResMut<Refining>, ResMut<Shot>),
    (canvas, mut images): (Res<Canvas>, ResMut<Assets<Image>>),
    (compiling, remeshing, lighting): (Res<Compiling>, Res<Remeshing>, Res<Lighting>),
    mut calm_frames: Local<u32>,
) {
    let is_whole = !compiling.get() && remeshing.is_done() && lighting.is_done();
    *calm_frames = if is_whole && shot.sample.is_some() { *calm_frames + 1 } else { 0 };
    let mut live = Shot { is_drawn: !canvas.standing, ..Shot::whole(canvas.image.clone(), canvas.size()) };
    let Shutter { photo, serial, .. } = &mut *shutter;
    let Some(photo) = photo else {
        if refining.wanted > 0 {
            refining.done *= u32::from(is_whole);
            (live.sample, live.is_photo) = (Some(refining.done), true);
            live.is_drawn &= refining.done < refining.wanted;
            refining.done += u32::from(live.is_drawn && *calm_frames >= CALM_FRAMES);
        }
        *shot = live;
        return;
    };
    if photo.target.is_none() {
        // The samples that the live picture already has need not be taken again.
        let is_live = photo.samples > 0 && photo.tile_size == canvas.size() && photo.tiles.len() == 1;
        // A new canvas is drawn first, or the window would be blank while the photo is taken.
        if !is_whole || shot.target != canvas.image || (photo.samples > 0 && *calm_frames < CALM_FRAMES) {
            refining.done = 0;
            *shot = Shot { sample: (photo.samples > 0).then_some(0), ..live };
            return;
        }
        refining.done *= u32::from(is_live);
        photo.frames = refining.done.min(photo.samples.saturating_sub(1));
    }
    let Some((next, finished)) = photo.next(&mut images) else {
        shot.is_drawn = false;
        return;
    };
    if let Some(tile) = finished {
        commands
            .spawn((Screenshot::image(next.target.clone()), PartOf { serial: *serial, tile }))
            .observe(receive);
    }
    *shot = next;
}

#[derive(Component)]
struct PartOf {
    serial: u32,
    tile: Tile,
}

fn receive(
    captured: On<ScreenshotCaptured>,
    parts: Query<&PartOf>,
    mut shutter: ResMut<Shutter>,
    mut taken: MessageWriter<PhotoTaken>,
) -> Result {
    let &PartOf { serial, tile: Tile { origin, kept } } = parts.get(captured.entity)?;
    let is_current = serial == shutter.serial;
    let Some(photo) = shutter.photo.as_mut().filter(|_| is_current) else { return Ok(()) };
    let (pixels, corner) = (captured.image.clone().try_into_dynamic()?.into_rgba8(), kept.min - origin);
    let part = pixels.view(corner.x, corner.y, kept.width(), kept.height());
    imageops::replace(&mut photo.picture, &*part, kept.min.x.into(), kept.min.y.into());
    photo.received += 1;
    taken.write_batch(
        shutter
            .photo
            .take_if(|photo| photo.received == photo.tiles.len())
            .map(|photo| PhotoTaken(photo.picture)),
    );
    Ok(())
}
