//! Taking a picture of any size with the scene camera.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::RgbaImage;

use super::{Adapter, Compiling, Remeshing, render_target};
use crate::frame::Step;

/// The buffer that reads a photo back is at most 256 MiB.
const MAX_PIXELS: u64 = 64_000_000;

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
    Closed,
    /// Waiting until there is nothing left to mesh or compile.
    Cocked(UVec2),
    /// The camera draws on the film in this frame, and the window keeps its last picture.
    Open(Handle<Image>, UVec2),
    Developing {
        _film: Handle<Image>,
    },
}

impl Shutter {
    /// Asks for a photo, which arrives as [`PhotoTaken`] a few frames later.
    pub fn release(&mut self, size: UVec2, adapter: &Adapter) -> Result<(), String> {
        let (UVec2 { x, y }, longest) = (size, adapter.largest_picture);
        if size.max_element() > longest || u64::from(x) * u64::from(y) > MAX_PIXELS {
            let most = MAX_PIXELS / 1_000_000;
            return Err(format!(
                "a photo of {x} × {y} is too large: this graphics adapter allows {longest} pixels a side, and {most} million in all"
            ));
        }
        *self = Self::Cocked(size);
        Ok(())
    }

    pub fn is_ready(&self) -> bool {
        matches!(self, Self::Closed)
    }

    pub(super) fn film(&self) -> Option<(&Handle<Image>, UVec2)> {
        if let Self::Open(film, size) = self { Some((film, *size)) } else { None }
    }
}

fn advance(
    mut commands: Commands,
    mut shutter: ResMut<Shutter>,
    mut images: ResMut<Assets<Image>>,
    (compiling, remeshing): (Res<Compiling>, Res<Remeshing>),
) {
    match &*shutter {
        &Shutter::Cocked(size) if !compiling.get() && remeshing.is_done() => {
            let film = images.add(render_target(size, TextureFormat::Rgba8UnormSrgb));
            commands.spawn(Screenshot::image(film.clone())).observe(develop);
            *shutter = Shutter::Open(film, size);
        }
        Shutter::Open(film, _) => *shutter = Shutter::Developing { _film: film.clone() },
        _ => {}
    }
}

fn develop(
    captured: On<ScreenshotCaptured>,
    mut shutter: ResMut<Shutter>,
    mut taken: MessageWriter<PhotoTaken>,
) -> Result {
    *shutter = Shutter::Closed;
    taken.write(PhotoTaken(captured.image.clone().try_into_dynamic()?.into_rgba8()));
    Ok(())
}
