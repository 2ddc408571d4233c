//! Photo mode: the interface steps aside, and the mouse works the camera.

use bevy::prelude::*;

use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::notice::Notice;
use crate::physics;
use crate::stage::{Clock, Eye, Lens, Stage};

const DEGREES_PER_NOTCH: f32 = 3.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<PhotoMode>().add_systems(
        Update,
        (switch.in_set(Step::Choose), operate.in_set(Step::Aim).run_if(|mode: Res<PhotoMode>| mode.on)),
    );
}

#[derive(Resource)]
pub struct PhotoMode {
    pub on: bool,
    pub thirds: bool,
    /// Otherwise the focus follows the aimed point.
    pub focus_locked: bool,
    /// A photo is this many times the window's size.
    pub enlargement: u32,
    /// The blur and roll of the last visit, which would be in the way while building.
    put_away: (f32, f32),
}

impl Default for PhotoMode {
    fn default() -> Self {
        Self { on: false, thirds: true, focus_locked: false, enlargement: 1, put_away: (0.0, 0.0) }
    }
}

fn switch(
    actions: Res<Actions>,
    mut mode: ResMut<PhotoMode>,
    mut stage: ResMut<Stage>,
    mut eye: ResMut<Eye>,
    mut clock: ResMut<Clock>,
) {
    for _ in actions.fired().filter(|&action| action == Action::PhotoMode) {
        mode.on = !mode.on;
        if !mode.on {
            mode.put_away = (std::mem::take(&mut stage.lens.blur), std::mem::take(&mut eye.roll));
            clock.frozen = false;
        } else if mode.put_away != (0.0, 0.0) {
            (stage.lens.blur, eye.roll) = mode.put_away;
        }
    }
}

fn operate(
    (mut actions, mut mode): (ResMut<Actions>, ResMut<PhotoMode>),
    (mut stage, mut eye, build): (ResMut<Stage>, ResMut<Eye>, Res<Build>),
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.fired().collect::<Vec<_>>() {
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
    if !mode.focus_locked && stage.lens.blur > 0.0 {
        let (nearest, farthest) = Lens::FOCUSES.into_inner();
        let hit = physics::cast(&build, stage.scenery, eye.ray(), farthest);
        stage.lens.focus = hit.map_or(farthest, |hit| hit.distance.max(nearest));
    }
}
