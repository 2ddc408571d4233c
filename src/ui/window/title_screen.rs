//! The title screen: a placeholder picture that fills the window until the world is ready.

use std::time::Duration;

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::files::Builtin;
use crate::game::frame::Step;
use crate::render::{Backdrop, Canvas, Compiling, Remeshing};

/// The frame in which the window becomes visible. The interface's shaders need the frames before it.
const APPEARS: u32 = 2;
const WORLD_BEGINS: u32 = 4;
/// After this many frames, and this long too, a very large level is shown while it is still being meshed.
const LONGEST: (u32, Duration) = (WORLD_BEGINS + 6, Duration::from_secs(3));

pub fn plugin(app: &mut App) {
    app.init_resource::<TitleScreen>()
        .add_systems(Update, advance.after(super::canvas::fit_canvas).in_set(Step::Present));
}

#[derive(Resource)]
pub struct TitleScreen {
    frames: u32,
    /// The placeholder picture, or `None` once the world has replaced it.
    picture: Option<Handle<Image>>,
}

impl FromWorld for TitleScreen {
    fn from_world(world: &mut World) -> Self {
        let picture = image::load_from_memory(Builtin::Empty.thumbnail())
            .unwrap_or_else(|_| image::DynamicImage::new_rgb8(1, 1));
        let picture = Image::from_dynamic(picture.fast_blur(2.5), true, RenderAssetUsages::RENDER_WORLD);
        Self { frames: 0, picture: Some(world.add_asset(picture)) }
    }
}

impl TitleScreen {
    pub fn is_over(&self) -> bool {
        self.picture.is_none()
    }

    /// Whether drawing the world must wait for the title to show, since compiling its shaders
    /// stalls a frame for seconds.
    pub(super) fn holds_the_world_back(&self) -> bool {
        self.frames <= WORLD_BEGINS
    }
}

pub(super) fn advance(
    mut title: ResMut<TitleScreen>,
    canvas: Res<Canvas>,
    compiling: Res<Compiling>,
    remeshing: Res<Remeshing>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut backdrop: Single<&mut Backdrop>,
    time: Res<Time<Real>>,
) {
    if !title.is_over() {
        title.frames += 1;
        if title.frames == APPEARS {
            window.visible = true;
        }
        let is_whole = title.frames > WORLD_BEGINS + 1 && !compiling.get() && remeshing.is_done();
        if is_whole || (title.frames > LONGEST.0 && time.elapsed() > LONGEST.1) {
            title.picture = None;
        }
    }
    backdrop.set_if_neq(Backdrop(title.picture.as_ref().unwrap_or(&canvas.image).clone()));
}
