//! Draws ropes and springs.

use std::f32::consts::TAU;

use bevy::math::Affine3A;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::figure::{Figure, LiveMesh};
use crate::build::{Build, Detail, JointKind};
use crate::game::frame::Step;
use crate::physics::{Body, SimulatedJoint, Stepping};
use crate::render::{Kind, MeshBuilder};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, draw.in_set(Step::Show));
}

fn draw(
    build: Res<Build>,
    hitches: Query<&SimulatedJoint>,
    bodies: Query<(&Body, &Transform)>,
    stepping: Option<Res<Stepping>>,
    mut live: LiveMesh,
) {
    let (mut mesh, share) = (MeshBuilder::default(), stepping.map_or(1.0, |stepping| stepping.share()));
    let mut figure = Figure { mesh: &mut mesh, place: Affine3A::IDENTITY, detail: Detail::Speck };
    let hitches: HashMap<_, _> = hitches.iter().map(|hitch| (hitch.id, hitch)).collect();
    for (id, joint) in build.joints().filter(|(_, joint)| joint.kind.is_line()) {
        let [from, to] = [0, 1].map(|side| match hitches.get(&id) {
            Some(hitch) => hitch.bodies[side]
                .and_then(|body| bodies.get(body).ok())
                .map_or(hitch.points[side], |(body, now)| body.motion(now, share) * hitch.points[side]),
            None => {
                let (holder, point) = (build.holders(joint)[side], [joint.position, joint.end][side]);
                let mover =
                    build.movers().find(|mover| holder.is_some_and(|holder| mover.ids.contains(&holder)));
                mover.map_or(point, |mover| mover.motion(build.moment) * point)
            }
        });
        let length = joint.length();
        match joint.kind {
            JointKind::Rope => figure.tube(0xc8a870, 0.03, &hanging(from, to, length)),
            _ => figure.tube(0xb8bcc4, 0.02, &coiled(from, to, length)),
        }
        [from, to].into_iter().for_each(|knot| figure.ball(0x4a4240, knot.into(), [0.13; 3]));
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ());
}

/// Returns the points of a hanging rope, as a parabola of about the given length.
fn hanging(from: Vec3, to: Vec3, length: f32) -> Vec<Vec3> {
    let sag = 0.45 * (length * length - from.distance_squared(to)).max(0.0).sqrt();
    (0..=12)
        .map(|step| step as f32 / 12.0)
        .map(|share| from.lerp(to, share) - Vec3::Y * 4.0 * sag * share * (1.0 - share))
        .collect()
}

fn coiled(from: Vec3, to: Vec3, length: f32) -> Vec<Vec3> {
    let (across, up) = (to - from).normalize_or(Vec3::Y).any_orthonormal_pair();
    let steps = (length * 6.0).clamp(4.0, 30.0) as u32 * 8;
    let point = |step: u32| {
        let (sin, cos) = (step as f32 * TAU / 8.0).sin_cos();
        from.lerp(to, step as f32 / steps as f32)
            + (across * cos + up * sin) * 0.04 * step.min(steps - step).min(3) as f32
    };
    (0..=steps).map(point).collect()
}
