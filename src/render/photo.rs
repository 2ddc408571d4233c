//! Taking a picture of any size with the scene camera.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::RgbaImage;

use super::{Adapter, Compiling, Remeshing, RenderError, render_target};
use crate::frame::Step;

/// The buffer that reads a photo back is at most 256 MiB.
pub(super) const MAX_PIXELS: u64 = 64_000_000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shutter>()
        .add_message::<PhotoTaken>()
        .add_systems(Update, advance.in_set(Step::Present));
}

#[derive(Message)]
pub struct PhotoTaken(pub RgbaImage);

#[derive(Resource, Default)]
pub enum Shutter {
    #[default]
    Idle,
    /// Waiting until there is nothing left to mesh or compile.
    Waiting(UVec2),
    /// The camera draws on the target in this frame, and the window keeps its last picture.
    Drawing(Handle<Image>, UVec2),
    ReadingBack {
        _target: Handle<Image>,
    },
}

impl Shutter {
    /// Asks for a photo, which arrives as [`PhotoTaken`] a few frames later.
    pub fn release(&mut self, size: UVec2, adapter: &Adapter) -> Result<(), RenderError> {
        let (UVec2 { x, y }, longest) = (size, adapter.largest_picture);
        if size.max_element() > longest || u64::from(x) * u64::from(y) > MAX_PIXELS {
            return Err(RenderError::TooLarge { size, longest });
        }
        *self = Self::Waiting(size);
        Ok(())
    }

    pub fn is_ready(&self) -> bool {
        matches!(self, Self::Idle)
    }

    pub(super) fn target(&self) -> Option<(&Handle<Image>, UVec2)> {
        if let Self::Drawing(target, size) = self { Some((target, *size)) } else { None }
    }
}

fn advance(
    mut commands: Commands,
    mut shutter: ResMut<Shutter>,
    mut images: ResMut<Assets<Image>>,
    (compiling, remeshing): (Res<Compiling>, Res<Remeshing>),
) {
    match &*shutter {
        &Shutter::Waiting(size) if !compiling.get() && remeshing.is_done() => {
            let target = images.add(render_target(size, TextureFormat::Rgba8UnormSrgb));
            commands.spawn(Screenshot::image(target.clone())).observe(receive);
            *shutter = Shutter::Drawing(target, size);
        }
        Shutter::Drawing(target, _) => *shutter = Shutter::ReadingBack { _target: target.clone() },
        _ => {}
    }
}

fn receive(
    captured: On<ScreenshotCaptured>,
    mut shutter: ResMut<Shutter>,
    mut taken: MessageWriter<PhotoTaken>,
) -> Result {
    *shutter = Shutter::Idle;
    taken.write(PhotoTaken(captured.image.clone().try_into_dynamic()?.into_rgba8()));
    Ok(())
}
