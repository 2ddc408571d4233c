//! In photo mode the picture refines while nothing moves, and starts afresh when something does.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::game::frame::Step;
use crate::game::modes::{Focus, Modes};
use crate::game::notice::Notice;
use crate::player::PhotoOptions;
use crate::player::controls::Actions;
use crate::render::{Refining, Shutter};
use crate::scene::{Clock, Eye, Graphics, SceneSettings, Sun};
use crate::together::Friends;
use crate::tools::Revision;

/// How many seconds the view must be still before refining starts.
const DELAY: f32 = 0.7;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, refine.in_set(Step::Present).before(super::canvas::fit_canvas));
}

/// The state that has stayed the same, and for how long.
pub(super) struct Stillness {
    eye: Eye,
    rest: (SceneSettings, Graphics, Revision, u64, UVec2, bool),
    seconds: f32,
    clock: f32,
}

/// Compares views with a tolerance, since flight never quite stops and a walker trembles a little.
pub(super) fn is_same_view(a: &Eye, b: &Eye) -> bool {
    let angles = |eye: &Eye| Vec4::new(eye.yaw, eye.pitch, eye.roll, eye.shown_fov());
    a.position.distance(b.position) < 0.003 && angles(a).abs_diff_eq(angles(b), 0.02)
}

pub(super) fn refine(
    modes: Modes,
    focus: Res<State<Focus>>,
    options: Res<PhotoOptions>,
    time: Res<Time>,
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    (revision, friends): (Res<Revision>, Res<Friends>),
    mut refining: ResMut<Refining>,
    mut shutter: ResMut<Shutter>,
    mut clock: ResMut<Clock>,
    window: Single<&Window, With<PrimaryWindow>>,
    actions: Res<Actions>,
    mut notices: MessageWriter<Notice>,
    mut known: Local<Option<Stillness>>,
) {
    let mut lens = scene.clone();
    // Automatic focus follows the aim, so its tiny changes are not counted as a change of scene.
    lens.lens.focus *= f32::from(options.focus_locked);
    // Outside photo mode the sun may run on, which is no reason to cancel a photo.
    lens.sun = if modes.is_photo() { scene.sun } else { Sun::usual(scene.scenery) };
    let rest = (lens, *graphics, *revision, friends.movements, window.physical_size(), modes.is_photo());
    let has_changed = known.take_if(|still| still.rest != rest || !is_same_view(&still.eye, &eye)).is_some();
    if (has_changed && shutter.is_under_way()) || (actions.cancels() && shutter.progress().is_some()) {
        shutter.cancel();
        notices.write(Notice::new("Photo cancelled. Keep still until the bar is full"));
    }
    let still = known.get_or_insert(Stillness { eye: *eye, rest, seconds: 0.0, clock: clock.seconds() });
    still.seconds += time.delta_secs() * f32::from(!has_changed);

    let may_refine = modes.is_photo() && **focus != Focus::Paused && (clock.frozen || !modes.is_simulating());
    let wanted = if may_refine && still.seconds > DELAY { options.samples } else { 0 };
    if refining.wanted != wanted {
        *refining = Refining { wanted, done: 0 };
    }
    // The waves must be in the same place in every sample and tile.
    match wanted > 0 || shutter.is_under_way() {
        true => clock.set(still.clock),
        false => still.clock = clock.seconds(),
    }
}
