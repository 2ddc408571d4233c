//! Turning the view or the sun with the mouse, and the field of view.

use bevy::prelude::*;

use super::flight::Velocity;
use crate::game::modes::{Gesture, Modes};
use crate::player::controls::{Action, Actions};
use crate::player::settings::Settings;
use crate::scene::{Eye, SceneSettings, Sun};

const DEGREES_PER_PIXEL: f32 = 0.11;
/// The mouse movement that takes the free pointer from the centre to the top. It about matches the view's speed.
const PIXELS_TO_THE_TOP: f32 = 360.0;
const STEEPEST_PITCH: f32 = 89.0;
const ZOOM_DEGREES_PER_SECOND: f32 = 30.0;
/// Degrees that vertigo adds at full speed, and how quickly it follows.
const VERTIGO: (f32, f32) = (40.0, 1.6);

/// Moves the free pointer instead of the view, while its key is held and until a gesture begun with it ends.
pub fn point(
    mut actions: ResMut<Actions>,
    settings: Res<Settings>,
    modes: Modes,
    window: Option<Single<&Window>>,
    mut eye: ResMut<Eye>,
) {
    let is_busy = matches!(**modes.gesture, Gesture::Moving | Gesture::UsingTool | Gesture::Shaping);
    let is_free =
        (actions.active(Action::FreePointer) || (is_busy && eye.pointer.is_some())) && !modes.is_photo();
    let pointer = is_free.then(|| {
        let corner =
            Vec2::new(window.map_or(16.0 / 9.0, |window| window.width() / window.height().max(1.0)), 1.0);
        let step = std::mem::take(&mut actions.motion) * Vec2::new(1.0, -1.0) * settings.sensitivity
            / PIXELS_TO_THE_TOP;
        (eye.pointer.unwrap_or_default() + step).clamp(-corner, corner)
    });
    if eye.pointer != pointer {
        eye.pointer = pointer;
    }
}

pub fn look(
    actions: Res<Actions>,
    settings: Res<Settings>,
    mut eye: ResMut<Eye>,
    mut scene: ResMut<SceneSettings>,
) {
    let turn = actions.motion * DEGREES_PER_PIXEL * settings.sensitivity;
    if turn == Vec2::ZERO {
        return;
    }
    if actions.active(Action::MoveSun) {
        let (lowest, highest) = Sun::REACHABLE.into_inner();
        scene.sun.azimuth = wrap_degrees(scene.sun.azimuth + turn.x);
        scene.sun.elevation = (scene.sun.elevation - turn.y).clamp(lowest, highest);
        return;
    }
    // A narrow view turns more slowly, so that aiming stays as fine on screen.
    let turn = turn * (eye.fov / 60.0).min(1.0);
    self::turn(&mut eye, if settings.invert_y { turn.with_y(-turn.y) } else { turn });
}

/// Turns the view by this many degrees to the right and down.
pub fn turn(eye: &mut Eye, degrees: Vec2) {
    eye.yaw = wrap_degrees(eye.yaw - degrees.x);
    eye.pitch = (eye.pitch - degrees.y).clamp(-STEEPEST_PITCH, STEEPEST_PITCH);
}

/// The same angle between −180° and 180°.
fn wrap_degrees(degrees: f32) -> f32 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

pub fn zoom(
    time: Res<Time>,
    actions: Res<Actions>,
    settings: Res<Settings>,
    velocity: Res<Velocity>,
    mut eye: ResMut<Eye>,
) {
    let change = actions.axis(Action::Widen, Action::Narrow) * ZOOM_DEGREES_PER_SECOND * time.delta_secs();
    if change != 0.0 {
        eye.zoom(change);
    }
    let advance = (velocity.dot(*eye.ray().direction) / settings.flight_speed).clamp(0.0, 1.0);
    let wanted = if settings.vertigo { advance * VERTIGO.0 } else { 0.0 };
    if eye.widening != wanted {
        eye.widening.smooth_nudge(&wanted, VERTIGO.1, time.delta_secs());
        if (eye.widening - wanted).abs() < 0.01 {
            eye.widening = wanted;
        }
    }
}
