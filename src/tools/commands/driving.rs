//! Sitting down in a machine, driving it, and getting out.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::gravity::{self, Act, Deed, Rider, Run, Starting};
use crate::build::{Build, Id, JointKind};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Gesture, Mode, Modes, Seat};
use crate::game::notice::Cue;
use crate::physics::{self, Bodies, Body, Machine, SimulatedJoint, Stepping};
use crate::player::Walking;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::{Eye, SceneSettings};
use crate::tools::shared::gesture::forget;
use crate::tools::{Aim, Input, Prompts};

/// How far away a seat can be taken, in metres. The next two are the eye's height above the seat, and the
/// camera's distances behind it.
const REACH: f32 = 14.0;
const SITTING_HEIGHT: f32 = 0.85;
const DISTANCES: [f32; 4] = [0.0, 4.5, 7.0, 12.0];
/// With the camera nearer than this many metres, the driver's figure would only fill the view.
const NEAREST_FIGURE: f32 = 0.8;
/// Two who share a seat each move this many metres aside.
const SHARING: f32 = 0.27;
/// How quickly the view turns with the machine.
const TURNING: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<AimedSeat>()
        .add_systems(
            Update,
            (
                aim_at_seat.after(crate::tools::shared::aim::aim),
                follow.before(crate::tools::shared::aim::aim).run_if(resource_exists::<Ride>),
            )
                .in_set(Step::Aim),
        )
        .add_systems(
            Update,
            (ask_for_seat.run_if(in_state(Seat::Empty)), operate.run_if(resource_exists::<Ride>))
                .in_set(Step::Begin),
        )
        .add_systems(
            Update,
            sit_down.in_set(Step::Simulate).after(Starting).run_if(resource_exists::<Boarding>),
        )
        .add_systems(
            OnExit(Activity::Simulating),
            (|mut seat: Mode<Seat>| seat.set(Seat::Empty), forget::<Boarding>),
        )
        .add_systems(OnExit(Seat::Taken), (get_out.run_if(resource_exists::<Ride>), forget::<Ride>).chain());
}

/// Exists from when the player asks for a seat until they get one, which for a guest takes a moment.
#[derive(Resource)]
struct Boarding;

#[derive(Resource, Default)]
struct AimedSeat(Option<Id>);

#[derive(Resource)]
pub struct Ride {
    pub seat: Id,
    /// The driver's figure, unless the view is from its own eyes.
    pub figure: Option<Sitter>,
    /// The camera's distance, as an index into `DISTANCES`.
    view: usize,
    /// The machine's yaw in degrees, as far as the view has followed it.
    yaw: f32,
    /// Where the player was before sitting down, and returns to on parking. `beside` is where they get out otherwise.
    before: Eye,
    beside: Vec3,
    was_walking: bool,
}

#[derive(Clone, Copy)]
pub struct Sitter {
    /// The top of the seat, with −Z ahead.
    pub place: Isometry3d,
    /// The phase of the stroke, for a rower.
    pub stroke: Option<f32>,
}

/// Returns the prompts for driving, or `None` unless a seat is taken or aimed at.
pub fn prompts(world: &World) -> Option<Prompts> {
    use Action::*;
    let is_boat = |seat: Id| world.resource::<Build>().joint(seat).is_none();
    if let Some(ride) = world.get_resource::<Ride>() {
        let run = world.resource::<Run>();
        let steering = match run.seat_of(world.resource::<Build>().writer()) {
            Some(rider) if !run.is_driver(rider) => Prompts::default().with_status("Riding along".into()),
            _ => [Forward, Left, Back]
                .into_iter()
                .fold(Prompts::default(), |prompts, key| prompts.and(key, ""))
                .and(Right, if is_boat(ride.seat) { "row" } else { "drive" }),
        };
        Some(
            gravity::with_motor_keys(steering, world)
                .and(Up, "upright")
                .and(Input::Wheel, "view")
                .and(NextMaterial, "get out")
                .and(Gravity, "park"),
        )
    } else {
        world.resource::<AimedSeat>().0.map(|seat| {
            let is_driven = world.resource::<Run>().riders.iter().any(|rider| rider.seat == seat);
            let does = if is_driven {
                "ride along"
            } else if is_boat(seat) {
                "get in and row"
            } else {
                "sit down and drive"
            };
            Prompts::of(NextMaterial, does)
        })
    }
}

fn aim_at_seat(
    aim: Res<Aim>,
    eye: Res<Eye>,
    build: Res<Build>,
    modes: Modes,
    bodies: Bodies,
    hitches: Query<&SimulatedJoint>,
    mut aimed: ResMut<AimedSeat>,
    mut actions: ResMut<Actions>,
) {
    let mut seats = build.joints().filter(|(_, joint)| joint.kind == JointKind::Seat);
    aimed.0 = if modes.is_photo() || *modes.gesture != Gesture::None || *modes.seat == Seat::Taken {
        None
    } else if modes.is_simulating() {
        let body = bodies.along(eye.aim(), REACH).map(|(body, _)| body);
        hitches
            .iter()
            .find(|hitch| hitch.joint.kind == JointKind::Seat && body.is_some() && hitch.bodies[1] == body)
            .map(|seat| seat.id)
    } else {
        let block = aim.0.filter(|hit| hit.distance < REACH).and_then(|hit| hit.block);
        let group = |id| build.get(id).and_then(|block| block.group);
        seats
            .find(|(_, seat)| {
                block.is_some_and(|block| {
                    block == seat.part || group(block).is_some_and(|own| group(seat.part) == Some(own))
                })
            })
            .map(|(id, _)| id)
            .or_else(|| block.map(|block| build.owner(block)).filter(|&boat| build.seat(boat).is_some()))
    };
    if aimed.0.is_some() {
        actions.offer_to_seat();
    }
}

/// Looks up how a seat has moved with its body.
#[derive(SystemParam)]
pub struct Seats<'w, 's> {
    pub run: Res<'w, Run>,
    build: Res<'w, Build>,
    hitches: Query<'w, 's, (&'static SimulatedJoint, &'static Machine)>,
    bodies: Query<'w, 's, (&'static Body, &'static Transform)>,
    stepping: Res<'w, Stepping>,
}

impl Seats<'_, '_> {
    fn motion(&self, seat: Id) -> Option<Isometry3d> {
        let (body, now) =
            self.bodies.get(self.hitches.iter().find(|(hitch, _)| hitch.id == seat)?.0.bodies[1]?).ok()?;
        Some(body.motion(now, self.stepping.share()))
    }

    pub fn sitter(&self, rider: Rider) -> Option<Sitter> {
        let (seat, motion) = self.build.seat(rider.seat).zip(self.motion(rider.seat))?;
        let neighbours = Vec::from_iter(self.run.riders.iter().filter(|other| other.seat == rider.seat));
        let aside = match neighbours[..] {
            [first, _] => {
                if *first == rider {
                    -SHARING
                } else {
                    SHARING
                }
            }
            _ => 0.0,
        };
        let top =
            Transform::from_translation(seat.position).looking_to(seat.direction(), Vec3::Y).to_isometry();
        let stroke = self.stroke(rider.seat).filter(|_| self.run.is_driver(rider));
        Some(Sitter { place: motion * top * Isometry3d::from_xyz(aside, 0.0, 0.0), stroke })
    }

    fn stroke(&self, seat: Id) -> Option<f32> {
        let rowed = self.hitches.iter().find(|(hitch, _)| hitch.id == seat && hitch.is_thwart());
        rowed.map(|(_, machine)| machine.stroke)
    }
}

fn yaw_of(facing: Vec3) -> f32 {
    (-facing.x).atan2(-facing.z).to_degrees()
}

fn ask_for_seat(
    mut commands: Commands,
    actions: Res<Actions>,
    aimed: Res<AimedSeat>,
    build: Res<Build>,
    mut deeds: MessageWriter<Deed>,
) {
    if let Some(seat) = aimed.0.filter(|_| actions.to(Receiver::Seat).next().is_some()) {
        deeds.write(Deed { by: build.writer(), act: Act::Sit(seat) });
        commands.insert_resource(Boarding);
    }
}

fn sit_down(
    mut commands: Commands,
    seats: Seats,
    mut eye: ResMut<Eye>,
    mut walking: ResMut<Walking>,
    mut taken: Mode<Seat>,
    mut cues: MessageWriter<Cue>,
) {
    let given = seats.run.seat_of(seats.build.writer()).filter(|_| taken.get() == Seat::Empty);
    let Some((id, seat)) = given.and_then(|rider| Some((rider.seat, seats.build.seat(rider.seat)?))) else {
        return;
    };
    let yaw = yaw_of(seats.motion(id).unwrap_or_default().rotation * seat.direction());
    commands.remove_resource::<Boarding>();
    commands.insert_resource(Ride {
        seat: id,
        figure: None,
        view: if id == seat.part { 1 } else { 2 },
        yaw,
        before: *eye,
        beside: eye.position,
        was_walking: std::mem::take(&mut walking.on),
    });
    (eye.yaw, eye.pitch) = (yaw, -16.0);
    taken.set(Seat::Taken);
    cues.write(Cue::Grabbed);
}

fn operate(
    actions: Res<Actions>,
    build: Res<Build>,
    run: Res<Run>,
    mut ride: ResMut<Ride>,
    mut seat: Mode<Seat>,
    mut deeds: MessageWriter<Deed>,
) {
    ride.view =
        ride.view.saturating_add_signed(-actions.notches(Receiver::Seat) as isize).min(DISTANCES.len() - 1);
    // A host can take the seat away.
    if run.seat_of(build.writer()).is_none() {
        seat.set(Seat::Empty);
    }
    for action in actions.to(Receiver::Seat) {
        match action {
            Action::Up => _ = deeds.write(Deed { by: build.writer(), act: Act::PutUpright }),
            Action::NextMaterial | Action::Pick => seat.set(Seat::Empty),
            _ => {}
        }
    }
}

fn follow(
    seats: Seats,
    time: Res<Time>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut ride: ResMut<Ride>,
    mut eye: ResMut<Eye>,
) {
    let Some(rider) = seats.run.seat_of(build.writer()) else { return };
    let Some(sitter) = seats.sitter(rider) else { return };
    ride.seat = rider.seat;
    let facing = sitter.place.rotation * Vec3::NEG_Z;
    let turned = (yaw_of(facing) - ride.yaw + 180.0).rem_euclid(360.0) - 180.0;
    let turn = turned * (1.0 - (-TURNING * time.delta_secs()).exp()) * facing.xz().length();
    (ride.yaw, eye.yaw) = (ride.yaw + turn, (eye.yaw + turn + 180.0).rem_euclid(360.0) - 180.0);

    let (distance, head) =
        (DISTANCES[ride.view], Vec3::from(sitter.place.translation) + Vec3::Y * SITTING_HEIGHT);
    let back = Ray3d::new(head + Vec3::Y * 0.1 * distance, -eye.ray().direction);
    let free =
        physics::cast(&build, back, distance + 0.3).map_or(distance, |hit| (hit.distance - 0.3).max(0.0));
    eye.position = back.get_point(free);
    ride.figure = (free > NEAREST_FIGURE).then_some(sitter);
    // The driver gets out on the left, but not into a wall.
    let left = Ray3d::new(head + Vec3::Y * 0.4, Dir3::new(Vec3::Y.cross(facing)).unwrap_or(Dir3::X));
    ride.beside =
        left.get_point(physics::cast(&build, left, 2.7).map_or(2.2, |hit| (hit.distance - 0.5).max(0.0)));
    if scene.is_island() {
        ride.beside.y = ride.beside.y.max(build.land().height(ride.beside.xz()) + 1.7);
    }
}

fn get_out(
    ride: Res<Ride>,
    activity: Res<State<Activity>>,
    mut eye: ResMut<Eye>,
    mut walking: ResMut<Walking>,
    build: Res<Build>,
    mut deeds: MessageWriter<Deed>,
) {
    deeds.write(Deed { by: build.writer(), act: Act::StandUp });
    *eye =
        if *activity == Activity::Simulating { Eye { position: ride.beside, ..*eye } } else { ride.before };
    walking.on = ride.was_walking;
}
