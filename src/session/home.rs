//! The key that brings a lost player back.

use bevy::prelude::*;

use super::Session;
use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::scene::{Eye, SceneSettings, Viewpoint};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, go_home.in_set(Step::Choose));
}

/// A level may have been saved far from its blocks, so a second press shows those.
fn go_home(
    actions: Res<Actions>,
    session: Res<Session>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut eye: ResMut<Eye>,
) {
    if actions.just(Action::GoHome) {
        let start = session.start.filter(|start| start.eye.distance(eye.position) > 0.5);
        *eye = start.unwrap_or_else(|| Viewpoint::framing(build.bounds(), scene.scenery, None, 1.0)).into();
    }
}
