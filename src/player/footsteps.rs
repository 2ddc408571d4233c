//! What a walker is heard to tread on, or to fall into.

use bevy::prelude::*;

use super::walking::Gait;
use crate::build::{Build, Family};
use crate::island::{sea, turf_at};
use crate::notice::{Cue, Footing};
use crate::physics::{self, Phase, PhysicsStep, Splash, Walker};
use crate::scene::SceneSettings;

/// Metres.
const STRIDE: f32 = 1.7;

pub fn plugin(app: &mut App) {
    app.add_systems(PhysicsStep, tread.after(Phase::Follow));
}

pub(super) fn tread(
    walker: Single<(&Gait, &Transform, &Walker)>,
    (build, scene): (Res<Build>, Res<SceneSettings>),
    (mut cues, mut splashes): (MessageWriter<Cue>, MessageWriter<Splash>),
    mut walked: Local<f32>,
) {
    let (gait, eye) = (walker.0, walker.1.translation);
    let waist = Vec3::NEG_Y * 0.8;
    splashes
        .write_batch(Splash::between(gait.before + waist, eye + waist, 0.5).filter(|_| scene.is_island()));
    // A jump or a fall ends in a step.
    *walked += if gait.grounded {
        (gait.before + walker.2.carried).xz().distance(eye.xz())
    } else {
        (gait.before.y - eye.y).abs() * 2.0
    };
    if gait.grounded && *walked > STRIDE {
        *walked = 0.0;
        cues.write_batch(footing(&build, &scene, eye).map(Cue::Footstep));
    }
}

fn footing(build: &Build, scene: &SceneSettings, eye: Vec3) -> Option<Footing> {
    let is_firm = |id| build.get(id).is_some_and(|block| block.is_obstacle());
    let hit = physics::cast_among(build, scene.scenery, Ray3d::new(eye, Dir3::NEG_Y), 2.6, is_firm)?;
    Some(match hit.block.and_then(|id| build.get(id)) {
        _ if scene.is_island() && hit.point.y < sea::LEVEL => Footing::Shallows,
        Some(block) => Footing::Block(block.material().family()),
        None if turf_at(hit.point.xz()) > 0.5 => Footing::Grass,
        None if hit.point.y < sea::LEVEL + 1.8 && hit.normal.y > 0.8 => Footing::Sand,
        None => Footing::Block(Family::Masonry),
    })
}
