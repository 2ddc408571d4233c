//! The first frames. The window appears with a picture in it, which stays until the world is whole.

use std::time::Duration;

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::files::Builtin;
use crate::frame::Step;
use crate::render::{Backdrop, Canvas, Compiling, Remeshing};

/// One frame asks for the interface's shaders, the next has them, and a window shows nothing from before it appeared.
const APPEARS: u32 = 2;
const WORLD_BEGINS: u32 = 4;
/// After this many frames, and this long too, a very large level is shown while it is still being meshed.
const LONGEST: (u32, Duration) = (WORLD_BEGINS + 6, Duration::from_secs(3));

pub fn plugin(app: &mut App) {
    app.init_resource::<Opening>()
        .add_systems(Update, advance.after(super::window::fit_canvas).in_set(Step::Present));
}

#[derive(Resource)]
pub struct Opening {
    frames: u32,
    /// Until the world takes its place.
    picture: Option<Handle<Image>>,
}

impl FromWorld for Opening {
    fn from_world(world: &mut World) -> Self {
        let picture = image::load_from_memory(Builtin::Empty.thumbnail())
            .unwrap_or_else(|_| image::DynamicImage::new_rgb8(1, 1));
        let picture = Image::from_dynamic(picture.fast_blur(2.5), true, RenderAssetUsages::RENDER_WORLD);
        Self { frames: 0, picture: Some(world.add_asset(picture)) }
    }
}

impl Opening {
    pub fn is_over(&self) -> bool {
        self.picture.is_none()
    }

    /// Compiling the world's shaders holds up a frame for seconds.
    pub(super) fn holds_the_world_back(&self) -> bool {
        self.frames <= WORLD_BEGINS
    }
}

pub(super) fn advance(
    (mut opening, canvas, compiling, remeshing): (
        ResMut<Opening>,
        Res<Canvas>,
        Res<Compiling>,
        Res<Remeshing>,
    ),
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut backdrop: Single<&mut Backdrop>,
    time: Res<Time<Real>>,
) {
    if !opening.is_over() {
        opening.frames += 1;
        if opening.frames == APPEARS {
            window.visible = true;
        }
        let is_whole = opening.frames > WORLD_BEGINS + 1 && !compiling.get() && remeshing.is_done();
        if is_whole || (opening.frames > LONGEST.0 && time.elapsed() > LONGEST.1) {
            opening.picture = None;
        }
    }
    backdrop.set_if_neq(Backdrop(opening.picture.as_ref().unwrap_or(&canvas.image).clone()));
}
