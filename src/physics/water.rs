//! Floating and sinking.

use bevy::math::{Vec3, Vec3Swizzles};
use rapier3d::prelude::RigidBody;

use crate::build::Block;
use crate::island::sea;

/// The share of its speed through water that a body as dense as water loses in a second.
const DRAG: f32 = 1.8;

/// A small part of a body, which the water pushes on by itself. Several of them also right it.
pub struct Float {
    /// From the body's origin.
    offset: Vec3,
    volume: f32,
    height: f32,
}

impl Float {
    pub fn all_of(block: &Block, volume: f32, origin: Vec3, is_alone: bool) -> Vec<Self> {
        let height = volume.cbrt();
        if !is_alone {
            return vec![Self { offset: block.position - origin, volume, height }];
        }
        let corner = |index: u8| Vec3::from([1, 2, 4].map(|bit| if index & bit == 0 { -0.25 } else { 0.25 }));
        let float = |index| Self {
            offset: block.transform() * corner(index) - origin,
            volume: volume / 8.0,
            height: height / 2.0,
        };
        (0..8).map(float).collect()
    }
}

pub fn push(body: &mut RigidBody, floats: &[Float], gravity: Vec3, clock: f32, seconds: f32) {
    let mut lift = 0.0;
    for float in floats {
        let point = body.position().transform_point(float.offset);
        let under = ((sea::height(point.xz(), clock) - point.y) / float.height + 0.5).clamp(0.0, 1.0);
        if under > 0.0 {
            let force = (-gravity - body.velocity_at_point(point) * DRAG) * float.volume * under;
            body.apply_impulse_at_point(force * seconds, point, false);
            lift += float.volume * under;
        }
    }
    // What floats must not fall asleep, or the waves would leave it hanging.
    if lift > 0.8 * body.mass() {
        body.wake_up(true);
    }
}
