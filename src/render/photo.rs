//! Decides what the scene camera draws: the live picture, its refining, or a photo of any size.

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::{GenericImageView, RgbaImage, imageops};

use super::shutter::Shutter;
use super::tiles::{Tile, TileLimit};
use super::{Adapter, Canvas, Compiling, Lighting, Remeshing, Shot};
use crate::game::frame::{NewsOfFriends, PhysicsSteps, Step};
use crate::scene::Graphics;

pub const MAX_SAMPLES: u32 = 4096;
/// The frames to wait before samples count. A new shader is requested in one frame, and is known to be ready only after
/// the next.
const CALM_FRAMES: u32 = 3;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shutter>()
        .init_resource::<Refining>()
        .init_resource::<Shot>()
        .add_message::<PhotoTaken>()
        .configure_sets(Update, NewsOfFriends.run_if(|shutter: Res<Shutter>| shutter.is_ready()))
        .configure_sets(Update, PhysicsSteps.run_if(|shutter: Res<Shutter>| !shutter.is_under_way()))
        .add_systems(Update, (limit_tiles, advance).chain().after(Step::Present).before(Step::Show));
}

#[derive(Message)]
pub struct PhotoTaken(pub RgbaImage);

/// The state of refining the live picture into a fine photo, which gets one more sample with each frame.
#[derive(Resource, Default, PartialEq)]
pub struct Refining {
    /// The number of samples to take, or 0 for the usual picture.
    pub wanted: u32,
    pub done: u32,
}

impl Refining {
    /// Returns the progress from 0 to 1, or `None` once it is done.
    pub fn progress(&self) -> Option<f32> {
        (self.done < self.wanted).then(|| self.done as f32 / self.wanted as f32)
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
    mut shutter: ResMut<Shutter>,
    mut refining: ResMut<Refining>,
    mut shot: ResMut<Shot>,
    canvas: Res<Canvas>,
    mut images: ResMut<Assets<Image>>,
    compiling: Res<Compiling>,
    remeshing: Res<Remeshing>,
    lighting: Res<Lighting>,
    mut calm_frames: Local<u32>,
) {
    let is_whole = !compiling.get() && remeshing.is_detailed() && lighting.is_done();
    *calm_frames = if is_whole && shot.sample.is_some() { *calm_frames + 1 } else { 0 };
    let mut live = Shot { is_drawn: !canvas.is_paused, ..Shot::whole(canvas.image.clone(), canvas.size()) };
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
