//! The view that a level opens with: leaving it, and the key that brings a lost player back.

use bevy::prelude::*;

use super::Session;
use crate::build::Build;
use crate::game::frame::Step;
use crate::game::modes::PhotoMode;
use crate::player::PhotoOptions;
use crate::player::controls::{Action, Actions};
use crate::scene::{Eye, SceneSettings, Viewpoint};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (go_home, leave_photo.run_if(in_state(PhotoMode::Off))).chain().in_set(Step::Choose),
    );
}

/// Returns to the level's opening view. That may be far from the blocks, so a second press frames them.
fn go_home(
    actions: Res<Actions>,
    session: Res<Session>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut eye: ResMut<Eye>,
) {
    if actions.just(Action::GoHome) {
        let start = session.start.filter(|start| start.eye.distance(eye.position) > 0.5);
        *eye = start
            .unwrap_or_else(|| Viewpoint::framing(build.bounds(), scene.scenery, None, 1.0))
            .clear_of(build.land())
            .into();
    }
}

/// A photo opens as it was taken, but its roll and blur would be in the way once the player moves.
fn leave_photo(
    session: Res<Session>,
    mut options: ResMut<PhotoOptions>,
    mut scene: ResMut<SceneSettings>,
    mut eye: ResMut<Eye>,
) {
    let has_moved = session.start.is_some_and(|start| Eye::from(start) != *eye);
    if has_moved && session.path.is_none() && (eye.roll != 0.0 || scene.lens.blur > 0.0) {
        options.put_away(&mut scene.lens, &mut eye);
    }
}
