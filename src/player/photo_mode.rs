//! Photo mode: the interface steps aside, and the mouse works the camera.

use bevy::prelude::*;

use crate::build::Build;
use crate::files::FilmFormat;
use crate::game::frame::Step;
use crate::game::modes::{Mode, PhotoMode};
use crate::game::notice::Notice;
use crate::physics;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::{Clock, Eye, Film, Lens, SceneSettings};

const DEGREES_PER_NOTCH: f32 = 3.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<PhotoOptions>()
        .add_systems(OnEnter(PhotoMode::On), bring_out_lens)
        .add_systems(OnExit(PhotoMode::On), put_lens_away)
        .add_systems(
            Update,
            (switch.in_set(Step::Choose), operate.in_set(Step::Aim).run_if(in_state(PhotoMode::On))),
        );
}

#[derive(Resource)]
pub struct PhotoOptions {
    pub thirds: bool,
    /// Whether the focus distance is fixed. Otherwise it follows the aimed point.
    pub focus_locked: bool,
    /// A photo is this many times the window's size.
    pub enlargement: u32,
    /// The number of samples in a fine picture. With 0 the picture is the same as while playing.
    pub samples: u32,
    pub film: Film,
    pub film_format: FilmFormat,
    /// The blur and roll from the last use of photo mode, which would be in the way while building.
    put_away: (f32, f32),
}

impl PhotoOptions {
    /// Resets the blur and roll, and remembers them for when photo mode is next entered.
    pub fn put_away(&mut self, lens: &mut Lens, eye: &mut Eye) {
        self.put_away = (std::mem::take(&mut lens.blur), std::mem::take(&mut eye.roll));
    }
}

impl Default for PhotoOptions {
    fn default() -> Self {
        Self {
            thirds: true,
            focus_locked: false,
            enlargement: 1,
            samples: 64,
            film: default(),
            film_format: FilmFormat::Gif,
            put_away: (0.0, 0.0),
        }
    }
}

fn switch(actions: Res<Actions>, mut mode: Mode<PhotoMode>) {
    if actions.just(Action::PhotoMode) {
        mode.set(if mode.get() == PhotoMode::On { PhotoMode::Off } else { PhotoMode::On });
    }
}

fn bring_out_lens(options: Res<PhotoOptions>, mut scene: ResMut<SceneSettings>, mut eye: ResMut<Eye>) {
    if options.put_away != (0.0, 0.0) {
        (scene.lens.blur, eye.roll) = options.put_away;
    }
}

fn put_lens_away(
    mut options: ResMut<PhotoOptions>,
    mut scene: ResMut<SceneSettings>,
    mut eye: ResMut<Eye>,
    mut clock: ResMut<Clock>,
) {
    options.put_away(&mut scene.lens, &mut eye);
    clock.frozen = false;
}

fn operate(
    mut actions: ResMut<Actions>,
    mut mode: ResMut<PhotoOptions>,
    mut scene: ResMut<SceneSettings>,
    mut eye: ResMut<Eye>,
    build: Res<Build>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Camera).collect::<Vec<_>>() {
        match action {
            Action::Place => actions.request(Action::Screenshot),
            Action::Next => eye.zoom(DEGREES_PER_NOTCH),
            Action::Previous => eye.zoom(-DEGREES_PER_NOTCH),
            Action::Grab => {
                mode.focus_locked = !mode.focus_locked;
                notices.write(Notice::switched("Focus lock", mode.focus_locked));
            }
            _ => {}
        }
    }
    if !mode.focus_locked && scene.lens.blur > 0.0 {
        let (nearest, farthest) = Lens::FOCUSES.into_inner();
        let hit = physics::cast(&build, eye.ray(), farthest);
        scene.lens.focus = hit.map_or(farthest, |hit| hit.distance.max(nearest));
    }
}
