//! Runs the motors of hinges and sliders.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{ImpulseJoint, JointAxis, RapierConfiguration};

use super::rigging::Fixed;
use super::{Body, Phase, PhysicsStep, STEP, Walker};
use crate::build::{Control, Id, Joint, JointKind};

/// How firmly a motor keeps to the speed that it is given, up to its strength.
pub(super) const GRIP: f32 = 1e5;
/// The fraction of its position error that a motor corrects in one step.
const CATCHING_UP: f32 = 0.3;
/// The most that a hinge (in degrees) and a slider (in metres) may lag behind the motor's goal. The limit keeps a
/// blocked motor from rushing when it comes free.
const MOST_LAG: [f32; 2] = [12.0, 0.2];
/// The seconds in which a motor that runs by itself on a loose machine comes up to speed. Wheels would skid at a sudden start.
const SPINNING_UP: f32 = 1.5;
/// The top speed of a door, in degrees per second.
const DOOR_SPEED: f32 = 300.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<MotorKeys>().add_systems(
        PhysicsStep,
        (run.in_set(Phase::Prepare).run_if(is_running), measure.in_set(Phase::Follow)),
    );
}

pub(super) fn is_running(configuration: Single<&RapierConfiguration>) -> bool {
    configuration.physics_pipeline_active
}

/// The state of each pair of motor keys: 1 for forward, −1 for backward, or 0 for neither.
#[derive(Resource, Default)]
pub struct MotorKeys(pub [f32; 2]);

/// The state of a joint while it is simulated under gravity.
#[derive(Component)]
pub struct SimulatedJoint {
    pub id: Id,
    /// The joint as it was built.
    pub joint: Joint,
    /// The bodies of the base and of the part. `points` holds where the joint is attached to each, as built.
    pub bodies: [Option<Entity>; 2],
    pub points: [Vec3; 2],
    /// The joint's current position, in degrees or metres. `goal` is where its motor wants it to be.
    pub travel: f32,
    goal: f32,
    is_reversed: bool,
    /// How long its motor has been running.
    seconds: f32,
}

impl SimulatedJoint {
    pub(super) fn new(id: Id, joint: Joint, bodies: [Option<Entity>; 2], points: [Vec3; 2]) -> Self {
        Self { id, joint, bodies, points, travel: 0.0, goal: 0.0, is_reversed: false, seconds: 0.0 }
    }

    /// Returns whether it is the seat of a rowing boat, which is no joint of the build.
    pub fn is_thwart(&self) -> bool {
        self.id == self.joint.part
    }

    /// Returns the joint as it is after its bodies have moved, with its limits measured from the new position. Returns
    /// `None` if neither body has moved.
    pub(super) fn kept(&self, motions: [Option<Isometry3d>; 2]) -> Option<Joint> {
        let [base, part] = motions.map(Option::unwrap_or_default);
        let mut joint = self.joint.carried(part);
        if joint.kind.is_line() {
            joint.own_length = Some(self.joint.length());
            (joint.position, joint.end) = (base * self.points[0], part * self.points[1]);
        }
        joint.motor.limits = joint
            .motor
            .limits
            .map(|limits| limits.map(|limit| ((limit - self.travel) * 1000.0).round() / 1000.0));
        (!self.is_thwart() && motions.iter().any(Option::is_some)).then_some(joint)
    }

    /// Returns the target speed in degrees or metres per second, or `None` if the joint has no motor of its own.
    fn wanted_speed(&self, keys: &MotorKeys, walker: Option<Vec3>) -> Option<f32> {
        let motor = self.joint.motor;
        match motor.control {
            Control::Itself => motor.speed.map(|speed| if self.is_reversed { -speed } else { speed }),
            Control::FirstKeys => motor.speed.map(|speed| speed * keys.0[0]),
            Control::SecondKeys => motor.speed.map(|speed| speed * keys.0[1]),
            Control::Door => {
                Some(((self.joint.opening(walker) - self.goal) / STEP).clamp(-DOOR_SPEED, DOOR_SPEED))
            }
            Control::Wheel | Control::Propeller => None,
        }
    }
}

fn run(
    mut hitches: Query<(&mut SimulatedJoint, &mut ImpulseJoint)>,
    keys: Res<MotorKeys>,
    walker: Query<&Transform, With<Walker>>,
    loose: Query<(), (With<Body>, Without<Fixed>)>,
) {
    let walker = walker.iter().next().map(|walker| walker.translation);
    for (mut hitch, mut rapier) in &mut hitches {
        let Some(speed) = hitch.wanted_speed(&keys, walker).filter(|_| hitch.joint.kind.has_motor()) else {
            continue;
        };
        let (motor, is_slider) = (hitch.joint.motor, hitch.joint.kind == JointKind::Slider);
        hitch.seconds += STEP;
        let may_drive = motor.control == Control::Itself
            && motor.limits.is_none()
            && hitch.bodies.iter().all(|body| body.is_some_and(|body| loose.contains(body)));
        let speed = if may_drive { speed * (hitch.seconds / SPINNING_UP).min(1.0) } else { speed };
        let lag = MOST_LAG[usize::from(is_slider)];
        let from = hitch.goal.clamp(hitch.travel - lag, hitch.travel + lag);
        let [least, most] = motor.limits.unwrap_or([f32::MIN, f32::MAX]);
        let (free, to) = (from + speed * STEP, (from + speed * STEP).clamp(least, most));
        let turns_back = motor.reverses && motor.control == Control::Itself && (free - to) * speed > 0.0;
        hitch.is_reversed ^= turns_back;
        hitch.goal = if turns_back { (2.0 * to - free).clamp(least, most) } else { to };
        let speed = (hitch.goal - from + (from - hitch.travel) * CATCHING_UP) / STEP;
        let (axis, speed) =
            if is_slider { (JointAxis::LinX, speed) } else { (JointAxis::AngX, speed.to_radians()) };
        rapier.data.as_mut().set_motor_velocity(axis, speed, GRIP);
    }
}

fn measure(mut hitches: Query<&mut SimulatedJoint>, bodies: Query<(&Body, &Transform)>) {
    for mut hitch in hitches.iter_mut().filter(|hitch| hitch.joint.kind.has_motor()) {
        let [base, part] = hitch.bodies.map(|body| {
            body.and_then(|body| bodies.get(body).ok())
                .map_or(Isometry3d::IDENTITY, |(body, now)| body.motion(now, 1.0))
        });
        let (own, Joint { kind, position, .. }, axis) =
            (base.inverse_mul(part), hitch.joint, hitch.joint.direction());
        if kind == JointKind::Slider {
            hitch.travel = (own * position - position).dot(axis);
        } else {
            let angle = (2.0 * own.rotation.xyz().dot(axis).atan2(own.rotation.w)).to_degrees();
            hitch.travel += (angle - hitch.travel + 180.0).rem_euclid(360.0) - 180.0;
        }
    }
}
