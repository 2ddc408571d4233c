//! Looking around on a touch screen: one finger turns the view, and two slide it or pinch it forward and back.

use std::collections::BTreeMap;

use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::prelude::*;
use bevy::window::WindowEvent;

use super::{flight, looking};
use crate::build::Build;
use crate::player::controls::InterfaceClaims;
use crate::scene::Eye;

/// The metres that the eye moves while the fingers cross the whole height of the window.
const METRES_PER_HEIGHT: f32 = 40.0;

/// Whether the player's last input was a touch. They then have no use for the tools' prompts.
#[derive(Resource, Default, PartialEq)]
pub struct Touching(pub bool);

pub fn look_around(
    mut events: MessageReader<WindowEvent>,
    window: Option<Single<&Window>>,
    claims: Res<InterfaceClaims>,
    build: Res<Build>,
    mut touching: ResMut<Touching>,
    mut eye: ResMut<Eye>,
    mut fingers: Local<BTreeMap<u64, Vec2>>,
) {
    let height = window.map_or(720.0, |window| window.height().max(1.0));
    for event in events.read() {
        let &WindowEvent::TouchInput(TouchInput { id, phase, position, .. }) = event else {
            let is_press = matches!(event, WindowEvent::KeyboardInput(_) | WindowEvent::MouseButtonInput(_));
            touching.0 &= !is_press;
            continue;
        };
        touching.0 = true;
        let at = position / height;
        match phase {
            TouchPhase::Started if claims.areas.iter().any(|area| area.contains(position)) => {}
            TouchPhase::Started => _ = fingers.insert(id, at),
            TouchPhase::Ended | TouchPhase::Canceled => _ = fingers.remove(&id),
            TouchPhase::Moved => {
                let Some(before) = fingers.get_mut(&id).map(|finger| std::mem::replace(finger, at)) else {
                    continue;
                };
                let other = fingers.iter().find(|(other, _)| **other != id).map(|(_, other)| *other);
                drag(before, at, other, &build, &mut eye);
            }
        }
    }
}

/// Follows one finger's move, in heights of the window. `other` is where a second finger rests.
fn drag(from: Vec2, to: Vec2, other: Option<Vec2>, build: &Build, eye: &mut Eye) {
    let Some(other) = other else {
        // The world keeps under the finger, so the view turns the other way.
        return looking::turn(eye, (from - to) * eye.fov);
    };
    let (slide, spread) = ((to - from) / 2.0, to.distance(other) - from.distance(other));
    let right = Quat::from_rotation_y(eye.yaw.to_radians()) * Vec3::X;
    let step = *eye.ray().direction * spread - right * slide.x + Vec3::Y * slide.y;
    flight::glide(eye, step * METRES_PER_HEIGHT, build.land());
}
