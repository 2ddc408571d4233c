//! How often frames are drawn: a cap while playing, and hardly at all in the background.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy::winit::{UpdateMode, WinitSettings};

use crate::frame::Step;
use crate::render::{Canvas, Compiling, Remeshing, Shutter};
use crate::session::Requests;
use crate::settings::Settings;
use crate::stage::{Graphics, Stage};

const IDLE_FRAME: Duration = Duration::from_secs(1);
/// Frames that are still drawn after the last change, so that the picture left standing is whole.
const SETTLING_FRAMES: u32 = 4;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, idle.in_set(Step::Present)).add_systems(Last, cap);
}

fn idle(
    window: Single<Ref<Window>, With<PrimaryWindow>>,
    (remeshing, compiling, shutter, requests): (Res<Remeshing>, Res<Compiling>, Res<Shutter>, Res<Requests>),
    (stage, graphics): (Res<Stage>, Res<Graphics>),
    (mut canvas, mut winit): (ResMut<Canvas>, ResMut<WinitSettings>),
    mut calm_frames: Local<u32>,
) {
    let working = !remeshing.is_done() || compiling.get() || !shutter.is_ready() || !requests.is_idle();
    let changed = window.is_changed() || stage.is_changed() || graphics.is_changed();
    *calm_frames = if window.focused || working || changed { 0 } else { calm_frames.saturating_add(1) };
    canvas.standing = *calm_frames > SETTLING_FRAMES;
    winit.unfocused_mode =
        if canvas.standing { UpdateMode::reactive_low_power(IDLE_FRAME) } else { UpdateMode::Continuous };
}

fn cap(settings: Res<Settings>, mut due: Local<Option<Instant>>) {
    let Some(rate) = settings.frame_cap else { return };
    let now = Instant::now();
    let start = due.filter(|&due| due > now).unwrap_or(now);
    std::thread::sleep(start - now);
    *due = Some(start + Duration::from_secs(1) / rate.get().max(10));
}
