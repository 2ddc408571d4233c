//! Draws hardly any frames while the game is paused or in the background.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use bevy::winit::{UpdateMode, WinitSettings};

use super::TitleScreen;
use super::frame_cap::Hidden;
use crate::build::Build;
use crate::game::frame::Step;
use crate::game::modes::{Focus, Modes};
use crate::nature::view::StillGrowing;
use crate::platform::IS_BROWSER;
use crate::platform::time::Instant;
use crate::player::controls::Actions;
use crate::render::{Backdrop, Canvas, Compiling, Lighting, Refining, Remeshing, Restyling, Shutter};
use crate::scene::{Eye, Graphics, SceneSettings, Sun};
use crate::session::Requests;
use crate::together::{Friends, Guest, Host};

/// The length of a frame while idle, which is also the longest that the next input waits.
const IDLE_FRAME: Duration = Duration::from_millis(300);
/// The same while the build is shared, when other players wait for each frame.
const SHARED_IDLE_FRAME: Duration = Duration::from_millis(10);
/// How many frames are still drawn after the last change, so that the frozen picture is complete.
const SETTLING_FRAMES: u32 = 4;
/// The interface is drawn for this long after the last input, for its tooltips and notices.
const INTERFACE_LINGERS: Duration = Duration::from_millis(1500);
/// After that it is drawn this often, in case the window was covered.
const REFRESH: Duration = Duration::from_secs(4);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, pause_when_idle.after(super::title_screen::advance).in_set(Step::Present))
        .add_systems(Last, sleep_when_idle);
}

/// The work that may still change the picture.
#[derive(SystemParam)]
struct Work<'w> {
    growing: ResMut<'w, StillGrowing>,
    remeshing: Res<'w, Remeshing>,
    lighting: Res<'w, Lighting>,
    compiling: Res<'w, Compiling>,
    restyling: Res<'w, Restyling>,
    refining: Res<'w, Refining>,
    shutter: Res<'w, Shutter>,
    requests: Res<'w, Requests>,
}

impl Work<'_> {
    /// The light never settles while the day runs, so it is not waited for then.
    fn is_done(&mut self, day_runs: bool) -> bool {
        !std::mem::take(&mut self.growing.0)
            && self.remeshing.is_detailed()
            && (self.lighting.is_done() || day_runs)
            && !self.compiling.get()
            && self.restyling.is_done()
            && self.refining.progress().is_none()
            && self.shutter.is_ready()
            && self.requests.is_idle()
    }
}

/// Stops redrawing the world while nobody is playing and nothing changes it.
fn pause_when_idle(
    window: Single<&Window, With<PrimaryWindow>>,
    title: Res<TitleScreen>,
    modes: Modes,
    focus: Res<State<Focus>>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    eye: Res<Eye>,
    build: Res<Build>,
    actions: Res<Actions>,
    buttons: Res<ButtonInput<MouseButton>>,
    (hidden, friends): (Res<Hidden>, Res<Friends>),
    mut work: Work,
    mut canvas: ResMut<Canvas>,
    mut calm_frames: Local<u32>,
    mut drawn: Local<Option<([UVec2; 2], SceneSettings, Graphics, Eye, u64)>>,
) {
    let working = !work.is_done(scene.day.runs) || !title.is_over();
    // The interface borrows these mutably in every frame, so they are compared by value and not by change detection.
    let mut shown = scene.clone();
    shown.sun = if scene.day.runs { Sun::usual(scene.scenery) } else { scene.sun };
    // The picture gets a new size when a still view is sharpened, and is empty until it is drawn again.
    let wanted = Some(([window.physical_size(), canvas.size()], shown, *graphics, *eye, friends.movements));
    let changed = std::mem::replace(&mut *drawn, wanted) != *drawn
        || build.is_changed()
        || (modes.is_simulating() && !friends.roster().is_empty());
    let is_used = actions.fired().next().is_some()
        || buttons.get_pressed().chain(buttons.get_just_released()).next().is_some();
    // The picture stays live behind the menu while the day is running, and in photo mode.
    let is_watched = window.focused
        && !hidden.0
        && (*focus != Focus::Paused || scene.day.runs || is_used || modes.is_photo());
    *calm_frames = if is_watched || working || changed { 0 } else { calm_frames.saturating_add(1) };
    canvas.is_paused = *calm_frames > SETTLING_FRAMES || title.holds_the_world_back();
}

fn sleep_when_idle(
    canvas: Res<Canvas>,
    title: Res<TitleScreen>,
    (host, guest, friends): (Option<Res<Host>>, Option<Res<Guest>>, Res<Friends>),
    time: Res<Time<Real>>,
    mut events: MessageReader<WindowEvent>,
    mut pad: MessageReader<GamepadButtonStateChangedEvent>,
    mut interface: Single<&mut Camera, With<Backdrop>>,
    mut winit: ResMut<WinitSettings>,
    mut last_input: Local<Option<Instant>>,
    mut last_drawn: Local<Option<Instant>>,
) {
    let is_joining = guest.as_ref().is_some_and(|guest| !guest.is_present());
    let is_addressed = friends.is_addressed(time.elapsed());
    let is_idle = canvas.is_paused && title.is_over() && !is_joining && !is_addressed;
    let frame = if guest.is_some() || host.is_some_and(|host| host.has_callers()) {
        SHARED_IDLE_FRAME
    } else {
        IDLE_FRAME
    };
    if events.read().count() + pad.read().count() > 0 || !is_idle {
        *last_input = Some(Instant::now());
    }
    let is_asleep = last_input.is_none_or(|input| input.elapsed() > INTERFACE_LINGERS);
    if IS_BROWSER {
        // A page cannot sleep, so it asks for its next frame later. No event wakes it, since a redraw is one too.
        let asleep = UpdateMode::Reactive {
            wait: frame,
            react_to_device_events: false,
            react_to_user_events: false,
            react_to_window_events: false,
        };
        let mode = if is_asleep { asleep } else { UpdateMode::Continuous };
        (winit.focused_mode, winit.unfocused_mode) = (mode, mode);
        return;
    }
    interface.is_active = !is_asleep || last_drawn.is_none_or(|drawn| drawn.elapsed() > REFRESH);
    if interface.is_active {
        *last_drawn = Some(Instant::now());
    }
    // Bevy's reactive mode would not do: on X11 each redraw wakes it for the next.
    if is_asleep {
        crate::platform::time::sleep(frame);
    }
}
