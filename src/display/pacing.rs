//! Draws hardly any frames while the game is paused or in the background.

use std::time::{Duration, Instant};

use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};

use super::Opening;
use super::frame_cap::Hidden;
use crate::build::Build;
use crate::controls::Actions;
use crate::frame::Step;
use crate::modes::{Focus, Modes};
use crate::render::{Backdrop, Canvas, Compiling, Lighting, Refining, Remeshing, Restyling, Shutter};
use crate::scene::{Eye, Graphics, SceneSettings, Sun};
use crate::scenery::StillGrowing;
use crate::session::Requests;

/// The first input after a rest waits this long at most.
const IDLE_FRAME: Duration = Duration::from_millis(300);
/// Frames that are still drawn after the last change, so that the picture left standing is whole.
const SETTLING_FRAMES: u32 = 4;
/// The interface is drawn for this long after the last input, for its tooltips and notices.
const INTERFACE_LINGERS: Duration = Duration::from_millis(1500);
/// After that it is drawn this often, in case the window was covered.
const REFRESH: Duration = Duration::from_secs(4);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, stand.after(super::opening::advance).in_set(Step::Present))
        .add_systems(Last, rest);
}

/// The world's picture stands still while nobody plays and nothing changes it.
fn stand(
    (window, opening, modes): (Single<&Window, With<PrimaryWindow>>, Res<Opening>, Modes),
    (remeshing, compiling, shutter, requests): (Res<Remeshing>, Res<Compiling>, Res<Shutter>, Res<Requests>),
    (scene, graphics, lighting, refining): (Res<SceneSettings>, Res<Graphics>, Res<Lighting>, Res<Refining>),
    (focus, eye, build, actions, buttons): (
        Res<State<Focus>>,
        Res<Eye>,
        Res<Build>,
        Res<Actions>,
        Res<ButtonInput<MouseButton>>,
    ),
    (mut canvas, restyling, mut growing): (ResMut<Canvas>, Res<Restyling>, ResMut<StillGrowing>),
    hidden: Res<Hidden>,
    (mut calm_frames, mut drawn): (Local<u32>, Local<Option<(UVec2, SceneSettings, Graphics, Eye)>>),
) {
    let is_whole = !std::mem::take(&mut growing.0)
        && remeshing.is_done()
        && (lighting.is_done() || scene.day.runs)
        && !compiling.get()
        && restyling.is_done()
        && refining.progress().is_none();
    let working = !is_whole || !shutter.is_ready() || !requests.is_idle() || !opening.is_over();
    // The interface borrows these in every frame, so only their values say whether they changed.
    let mut shown = scene.clone();
    shown.sun = if scene.day.runs { Sun::usual(scene.scenery) } else { scene.sun };
    let wanted = Some((window.physical_size(), shown, *graphics, *eye));
    let changed = std::mem::replace(&mut *drawn, wanted) != *drawn || build.is_changed();
    let is_used = actions.fired().next().is_some()
        || buttons.get_pressed().chain(buttons.get_just_released()).next().is_some();
    // A day that runs is watched from the menu, and so is a photo's picture.
    let is_watched = window.focused
        && !hidden.0
        && (*focus != Focus::Paused || scene.day.runs || is_used || modes.is_photo());
    *calm_frames = if is_watched || working || changed { 0 } else { calm_frames.saturating_add(1) };
    canvas.standing = *calm_frames > SETTLING_FRAMES || opening.holds_the_world_back();
}

fn rest(
    (canvas, opening): (Res<Canvas>, Res<Opening>),
    (mut events, mut pad): (MessageReader<WindowEvent>, MessageReader<GamepadButtonStateChangedEvent>),
    mut interface: Single<&mut Camera, With<Backdrop>>,
    (mut last_input, mut last_drawn): (Local<Option<Instant>>, Local<Option<Instant>>),
) {
    let is_idle = canvas.standing && opening.is_over();
    if events.read().count() + pad.read().count() > 0 || !is_idle {
        *last_input = Some(Instant::now());
    }
    let is_asleep = last_input.is_none_or(|input| input.elapsed() > INTERFACE_LINGERS);
    interface.is_active = !is_asleep || last_drawn.is_none_or(|drawn| drawn.elapsed() > REFRESH);
    if interface.is_active {
        *last_drawn = Some(Instant::now());
    }
    // Bevy's reactive mode would not do: on X11 each redraw wakes it for the next.
    if is_asleep {
        std::thread::sleep(IDLE_FRAME);
    }
}
