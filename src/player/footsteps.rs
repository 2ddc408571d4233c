//! The sounds of a walker's footsteps and splashes.

use bevy::prelude::*;

use super::walking::Gait;
use crate::build::{Build, Family};
use crate::game::notice::{Cue, Underfoot};
use crate::physics::{self, Phase, PhysicsStep, Splash, Walker};

/// The distance between two footsteps, in metres.
const STRIDE: f32 = 1.7;

pub fn plugin(app: &mut App) {
    app.add_systems(PhysicsStep, tread.after(Phase::Follow));
}

pub(super) fn tread(
    walker: Single<(&Gait, &Transform, &Walker)>,
    build: Res<Build>,
    mut cues: MessageWriter<Cue>,
    mut splashes: MessageWriter<Splash>,
    mut walked: Local<f32>,
) {
    let (gait, eye) = (walker.0, walker.1.translation);
    let waist = Vec3::NEG_Y * 0.8;
    splashes.write_batch(Splash::between(gait.before + waist, eye + waist, 0.5, build.land()));
    // Height lost in the air counts as distance, so that a jump or a fall ends in a footstep.
    *walked += if gait.grounded {
        (gait.before + walker.2.carried).xz().distance(eye.xz())
    } else {
        (gait.before.y - eye.y).abs() * 2.0
    };
    if gait.grounded && *walked > STRIDE {
        *walked = 0.0;
        cues.write_batch(footing(&build, eye).map(Cue::Footstep));
    }
}

fn footing(build: &Build, eye: Vec3) -> Option<Underfoot> {
    let land = build.land();
    let is_firm = |id| build.get(id).is_some_and(|block| block.is_obstacle());
    let hit = physics::cast_among(build, Ray3d::new(eye, Dir3::NEG_Y), 2.6, is_firm)?;
    Some(match hit.block.and_then(|id| build.get(id)) {
        _ if hit.point.y < land.water_level(hit.point.xz()) => Underfoot::Shallows,
        Some(block) => Underfoot::Block(block.material().family()),
        None if land.turf(hit.point.xz()) > 0.5 => Underfoot::Grass,
        None if land.loose_ground(hit.point.xz()) > 0.5 && hit.normal.y > 0.8 => Underfoot::Sand,
        None => Underfoot::Block(Family::Masonry),
    })
}
