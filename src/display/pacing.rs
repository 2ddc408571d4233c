//! How often frames are drawn: a cap while playing, and hardly at all in the background.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::frame::Step;
use crate::render::{Canvas, Compiling, Lighting, Refining, Remeshing, Shutter};
use crate::scene::{Graphics, SceneSettings, Sun};
use crate::session::Requests;
use crate::settings::Settings;

const IDLE_FRAME: Duration = Duration::from_millis(400);
/// Frames that are still drawn after the last change, so that the picture left standing is whole.
const SETTLING_FRAMES: u32 = 4;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, idle.in_set(Step::Present)).add_systems(Last, cap);
}

fn idle(
    window: Single<&Window, With<PrimaryWindow>>,
    (remeshing, compiling, shutter, requests): (Res<Remeshing>, Res<Compiling>, Res<Shutter>, Res<Requests>),
    (scene, graphics, lighting, refining): (Res<SceneSettings>, Res<Graphics>, Res<Lighting>, Res<Refining>),
    mut canvas: ResMut<Canvas>,
    mut calm_frames: Local<u32>,
    mut drawn: Local<Option<(UVec2, SceneSettings, Graphics)>>,
) {
    let is_whole = remeshing.is_done()
        && (lighting.is_done() || scene.day.runs)
        && !compiling.get()
        && refining.progress().is_none();
    let working = !is_whole || !shutter.is_ready() || !requests.is_idle();
    // The interface borrows these in every frame, so only their values say whether they changed.
    let mut shown = scene.clone();
    shown.sun = if scene.day.runs { Sun::usual(scene.scenery) } else { scene.sun };
    let wanted = Some((window.physical_size(), shown, *graphics));
    let changed = std::mem::replace(&mut *drawn, wanted) != *drawn;
    *calm_frames = if window.focused || working || changed { 0 } else { calm_frames.saturating_add(1) };
    canvas.standing = *calm_frames > SETTLING_FRAMES;
}

fn cap(settings: Res<Settings>, canvas: Res<Canvas>, mut due: Local<Option<Instant>>) {
    // Bevy's reactive mode would not do: with the interface up, something wakes it after every frame.
    if canvas.standing {
        return std::thread::sleep(IDLE_FRAME);
    }
    let Some(rate) = settings.frame_cap else { return };
    let now = Instant::now();
    let start = due.filter(|&due| due > now).unwrap_or(now);
    std::thread::sleep(start - now);
    *due = Some(start + Duration::from_secs(1) / rate.get().max(10));
}
