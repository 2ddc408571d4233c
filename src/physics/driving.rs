//! Drives wheels, propellers and oars. Forward is where the seat faces, so it does not matter how they are mounted.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;
use bevy_rapier3d::prelude::{ImpulseJoint, JointAxis, Velocity};

use super::floats::DRAG;
use super::motors::{GRIP, is_running};
use super::rigging::{Fixed, basis};
use super::{Body, Phase, PhysicsStep, STEP, SimulatedJoint, Splash};
use crate::build::Build;
use crate::build::land::Land;
use crate::build::{Control, Id, Joint, JointKind};

/// The top speed on land, in metres per second.
const TOP_SPEED: f32 = 7.0;
const TOP_SPEED_ON_WATER: f32 = 5.0;
const ROWING_SPEED: f32 = 2.6;
/// The length of a stroke of the oars, in seconds.
const STROKE: f32 = 1.5;
/// The acceleration, in metres per second squared.
const ACCELERATION: f32 = 4.5;
const BRAKING: f32 = 7.0;
/// The greatest sideways acceleration in a turn, in metres per second squared. More would tip a tall cart over.
const CORNERING: f32 = 4.5;
/// The smallest turning radius, in metres.
const TIGHTEST_TURN: f32 = 3.0;
/// How fast the steering moves, per second, where 1 is from the centre to full lock.
const STEERING: f32 = 3.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Drivers>().add_systems(PhysicsStep, drive.in_set(Phase::Prepare).run_if(is_running));
}

/// The input of whoever drives each machine.
#[derive(Resource, Default)]
pub struct Drivers(pub Vec<Driver>);

pub struct Driver {
    pub seat: Id,
    /// The steering (x, to the right) and the throttle (y, ahead), from −1 to 1. The throttle exceeds 1 to hurry.
    pub wish: Vec2,
}

/// All the bodies that are joined to a seat. This component is on the entity of the seat's [`SimulatedJoint`].
#[derive(Component)]
pub struct Machine {
    bodies: Vec<Entity>,
    mass: f32,
    /// The speed that the wheels are set to, in metres per second. `steering` runs from −1 to 1.
    speed: f32,
    steering: f32,
    /// The phase of a rower's stroke, in radians. The blades are in the water for its first half.
    pub stroke: f32,
}

impl Machine {
    pub(super) fn new(bodies: Vec<Entity>, mass: f32) -> Self {
        Self { bodies, mass, speed: 0.0, steering: 0.0, stroke: 1.5 * PI }
    }

    pub(super) fn bodies(&self) -> &[Entity] {
        &self.bodies
    }

    fn follow(&mut self, wish: Vec2) {
        let wanted = wish.y * TOP_SPEED * if wish.y < 0.0 { 0.6 } else { 1.0 };
        let pace = if (wanted - self.speed) * self.speed < 0.0 { BRAKING } else { ACCELERATION };
        self.speed += (wanted - self.speed).clamp(-pace * STEP, pace * STEP);
        self.steering += (wish.x - self.steering).clamp(-STEERING * STEP, STEERING * STEP);
    }
}

/// Returns the level forward direction, as built. Wheels can only roll across their axles, so it follows them even if
/// the seat faces sideways.
fn forward(seat: &Joint, wheels: &[&Joint]) -> Vec3 {
    let facing = seat.direction().with_y(0.0).normalize_or(Vec3::NEG_Z);
    let ways = wheels.iter().filter_map(|wheel| wheel.direction().cross(Vec3::Y).try_normalize());
    ways.max_by(|a, b| a.dot(facing).abs().total_cmp(&b.dot(facing).abs()))
        .map_or(facing, |way| way * way.dot(facing).signum())
}

type Moving<'a> = (&'a Body, &'a Transform, &'a mut Velocity);

fn drive(
    drivers: Res<Drivers>,
    build: Res<Build>,
    mut seats: Query<(&SimulatedJoint, &mut Machine)>,
    mut hitches: Query<(&SimulatedJoint, &mut ImpulseJoint)>,
    mut bodies: Query<Moving, Without<Fixed>>,
    mut splashes: MessageWriter<Splash>,
) {
    let driver = |seat: &SimulatedJoint| drivers.0.iter().find(|driver| driver.seat == seat.id);
    let is_taken = |seat: &SimulatedJoint| driver(seat).is_some();
    let mut seats: Vec<_> = seats.iter_mut().collect();
    // An empty seat holds the brakes on, unless its machine has another that is taken.
    seats.sort_by_key(|(seat, _)| is_taken(seat));
    for (seat, machine) in &mut seats {
        machine.follow(driver(seat).map_or(Vec2::ZERO, |driver| driver.wish));
        let is_own = |hitch: &SimulatedJoint| {
            hitch.joint.kind == JointKind::Hinge
                && hitch.bodies[1].is_some_and(|part| machine.bodies.contains(&part))
        };
        let (mut wheels, mut propellers) = (Vec::new(), Vec::new());
        for (hitch, rapier) in hitches.iter_mut().filter(|(hitch, _)| is_own(hitch)) {
            match hitch.joint.motor.control {
                Control::Wheel => wheels.push((hitch, rapier)),
                Control::Propeller => propellers.push((hitch, rapier)),
                _ => {}
            }
        }
        let ahead = forward(&seat.joint, &Vec::from_iter(wheels.iter().map(|(hitch, _)| &hitch.joint)));
        let middle =
            wheels.iter().map(|(hitch, _)| hitch.joint.position).sum::<Vec3>() / wheels.len().max(1) as f32;
        for (hitch, rapier) in &mut wheels {
            let [base, part] = hitch.bodies.map(|body| Some(bodies.get(body?).ok()?.0));
            if let Some((base, part)) = base.zip(part) {
                turn_wheel(machine, &hitch.joint, [base, part], (ahead, middle), rapier);
            }
        }
        for (hitch, rapier) in &mut propellers {
            rapier.data.as_mut().set_motor_velocity(JointAxis::AngX, machine.speed * 2.5, GRIP);
            if let Some(hull) =
                hitch.bodies[0].and_then(|hull| bodies.get_mut(hull).ok()).filter(|_| is_taken(seat))
            {
                push_hull(machine, TOP_SPEED_ON_WATER, [hitch.joint.position, ahead], hull, build.land());
            }
        }
        if let Some(hull) =
            seat.bodies[1].filter(|_| seat.is_thwart()).and_then(|hull| bodies.get_mut(hull).ok())
        {
            splashes.write_batch(row(machine, [seat.joint.position, ahead], hull, build.land()));
        }
    }
}

/// Steers a wheel along its own arc around the centre of the turn, and spins it at the speed that this arc needs.
fn turn_wheel(
    machine: &Machine,
    joint: &Joint,
    [base, wheel]: [&Body; 2],
    (ahead, middle): (Vec3, Vec3),
    rapier: &mut ImpulseJoint,
) {
    let bend = machine.steering * (CORNERING / machine.speed.powi(2).max(1.0)).min(1.0 / TIGHTEST_TURN);
    let offset = joint.position - middle;
    let way = Vec2::new((1.0 - bend * offset.dot(ahead.cross(Vec3::Y))).max(0.2), bend * offset.dot(ahead));
    let lowest = wheel.blocks.iter().map(|block| block.bounds().min.y).fold(f32::MAX, f32::min);
    let rolling = Vec3::Y.cross(ahead).dot(joint.direction()) / (joint.position.y - lowest).max(0.1);
    let data = rapier.data.as_mut();
    data.set_local_basis1(
        base.start.rotation.inverse() * Quat::from_rotation_y(-way.to_angle()) * basis(joint),
    );
    data.set_motor_velocity(JointAxis::AngX, machine.speed * way.length() * rolling, GRIP);
}

type Hull<'a> = (&'a Body, &'a Transform, Mut<'a, Velocity>);

/// Pushes a boat in surges, and returns the splashes of the oars as they dip.
fn row(machine: &mut Machine, [thwart, bow]: [Vec3; 2], hull: Hull, land: &Land) -> Vec<Splash> {
    let effort = (machine.speed.abs() / TOP_SPEED).max(machine.steering.abs());
    let (before, motion) = (machine.stroke, hull.0.motion(hull.1, 1.0));
    // A stroke that has begun is finished, so that the oars come to rest out of the water.
    let pace = if (0.0..1.5 * PI).contains(&before) { effort.max(0.6) } else { effort };
    machine.stroke = (before + TAU * STEP / STROKE * pace.sqrt()).rem_euclid(TAU);
    let surge = ROWING_SPEED * (1.0 + 0.7 * machine.stroke.sin());
    let is_afloat = push_hull(machine, surge, [thwart, bow], hull, land);
    let blade = |side: f32| Splash { at: (motion * (thwart + bow.cross(Vec3::Y) * side)).xz(), size: 0.25 };
    [-1.6, 1.6].into_iter().filter(|_| is_afloat && machine.stroke < before).map(blade).collect()
}

/// Pushes a hull ahead, turns it, and keeps it from sliding sideways. Returns `false`, and does nothing, unless the point
/// `thrust` is in or just over the water.
fn push_hull(
    machine: &Machine,
    top_speed: f32,
    [thrust, ahead]: [Vec3; 2],
    (hull, now, mut velocity): Hull,
    land: &Land,
) -> bool {
    let motion = hull.motion(now, 1.0);
    let at = motion * thrust;
    if land.water(at.xz()).is_none_or(|level| at.y > level + 0.9) {
        return false;
    }
    let ahead = (motion.rotation * ahead).with_y(0.0).normalize_or_zero();
    let (wanted, share) = (machine.speed * top_speed / TOP_SPEED, machine.mass / hull.mass());
    let slip = velocity.linear.with_y(0.0).reject_from_normalized(ahead);
    let push = wanted * DRAG + 2.0 * (wanted - velocity.linear.dot(ahead));
    velocity.linear += (ahead * push * share.min(3.0) - slip * 2.0) * STEP;
    let turning = -machine.steering * if wanted < -0.5 { -1.1 } else { 1.1 };
    velocity.angular.y += (turning - velocity.angular.y) * 5.0 * STEP;
    true
}

/// Sets a seat's machine upright with the same heading, and drops it from a small height.
pub fn put_upright(
    In(id): In<Id>,
    seats: Query<(&SimulatedJoint, &Machine)>,
    mut bodies: Query<(&Body, &mut Transform, &mut GlobalTransform, &mut Velocity)>,
) {
    let Some((seat, machine)) = seats.iter().find(|(seat, _)| seat.id == id) else { return };
    let Some((body, now, ..)) = seat.bodies[1].and_then(|body| bodies.get(body).ok()) else { return };
    let (motion, facing) = (body.motion(now, 1.0), seat.joint.direction());
    let heading =
        (motion.rotation * facing).xz().try_normalize().map_or(0.0, |heading| heading.angle_to(facing.xz()));
    let (turn, pivot) = (Quat::from_rotation_y(heading) * motion.rotation.inverse(), now.translation);
    let lift = Vec3::Y * if (motion.rotation * Vec3::Y).y > 0.8 { 0.4 } else { 1.2 };
    let mut members = bodies.iter_many_mut(&machine.bodies);
    while let Some((_, mut transform, mut global, mut velocity)) = members.fetch_next() {
        transform.rotate_around(pivot, turn);
        (transform.translation, transform.rotation) =
            (transform.translation + lift, transform.rotation.normalize());
        (*global, *velocity) = ((*transform).into(), Velocity::zero());
    }
}
