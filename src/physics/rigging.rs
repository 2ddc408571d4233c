//! Makes the bodies of a run, and Rapier's joints between them.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::{Body, Machine, SimulatedJoint, moving, overlaps, placed};
use crate::build::{Bounds, Build, Control, Id, Joint, JointKind, Material, PhysicalProperties};

pub const GRAVITY: f32 = 9.81;
/// The least mass of a body, as a fraction of one that it is joined to. With less, the joint would stretch and shake.
const LIGHTEST: f32 = 0.04;
/// The fraction of its length by which a spring stretches under its load.
const SAG: f32 = 0.2;
/// How far a wheel can rise and fall, and how far it gives under its share of the weight, in metres.
const SUSPENSION: (f32, f32) = (0.16, 0.07);
/// A machine's motors are made strong enough to carry the bodies within this many metres of it.
const CARGO_REACH: f32 = 3.0;
/// The extra mass in tonnes that motors can carry on top of their cargo.
const PASSENGER: f32 = 1.0;
/// The widest range of a hinge's limits, in degrees. Rapier cannot tell the ends of a wider range apart.
const WIDEST_STOPS: f32 = 350.0;

/// Marks a body that no force moves. It is a replayed one, or a resting block that a joint holds, which is a body so that
/// its contacts with the part can be turned off.
#[derive(Component)]
pub struct Fixed;

struct Piece {
    body: Body,
    is_fixed: bool,
    /// The true mass, and the mass after balancing it with the bodies that it is joined to.
    masses: (f32, f32),
    is_wheel: bool,
    /// Whether it is on a hinge of another body. It may then be a home-made wheel, which must not bounce.
    is_hinged: bool,
    /// Identifies the machine, as the lowest index among the pieces that this one is joined to in any way.
    machine: usize,
}

/// A joint, with the pieces of its base and its part, and the point at which it is attached to each.
struct Link {
    id: Id,
    joint: Joint,
    pieces: [Option<usize>; 2],
    points: [Vec3; 2],
}

/// Spawns the bodies and their joints. Returns the ids of all the blocks that have become bodies.
pub fn spawn(bodies: Vec<Vec<Id>>, build: &Build, commands: &mut Commands) -> Vec<Id> {
    let mut pieces = Vec::new();
    bodies.into_iter().for_each(|ids| _ = add_piece(&mut pieces, build, ids, false));
    let links = link(&mut pieces, build);
    balance(&mut pieces, &links);
    let lifted = pieces.iter().flat_map(|piece| piece.body.ids.clone()).collect();
    let loads: Vec<_> = links.iter().map(|link| Load::of(link, &pieces, &links)).collect();
    let starts: Vec<_> = pieces.iter().map(|piece| piece.body.start).collect();
    let machines: Vec<_> = pieces.iter().map(|piece| piece.machine).collect();

    let mut is_joined = vec![false; pieces.len()];
    links.iter().flat_map(|link| link.pieces).flatten().for_each(|piece| is_joined[piece] = true);
    let entities: Vec<_> = pieces
        .into_iter()
        .zip(is_joined)
        .map(|(piece, is_joined)| piece.spawn(is_joined, commands))
        .collect();
    let mut world = None;
    for (link, load) in links.iter().zip(loads) {
        let bodies = link.pieces.map(|piece| piece.map(|piece| entities[piece]));
        let (Some(part), Some(piece)) = (bodies[1], link.pieces[1]) else { continue };
        let mut hitch =
            commands.spawn((SimulatedJoint::new(link.id, link.joint, bodies, link.points), ChildOf(part)));
        if link.joint.kind == JointKind::Seat {
            let members = (0..entities.len())
                .filter(|&other| machines[other] == machines[piece])
                .map(|other| entities[other]);
            hitch.insert(Machine::new(members.collect(), load.mass));
        }
        if bodies[0] != bodies[1] && (bodies[0].is_some() || link.joint.kind != JointKind::Seat) {
            let hitch = hitch.id();
            let base = bodies[0].unwrap_or_else(|| {
                *world.get_or_insert_with(|| {
                    commands.spawn((RigidBody::Fixed, placed(Transform::IDENTITY))).id()
                })
            });
            let starts = link.pieces.map(|piece| piece.map_or(Isometry3d::IDENTITY, |piece| starts[piece]));
            commands
                .entity(hitch)
                .insert(ImpulseJoint::new(base, TypedJoint::GenericJoint(describe(link, starts, load))));
        }
    }
    lifted
}

fn add_piece(pieces: &mut Vec<Piece>, build: &Build, ids: Vec<Id>, is_fixed: bool) -> Option<usize> {
    let machine = pieces.len();
    pieces.push(Piece {
        body: Body::new(build, ids)?,
        is_fixed,
        masses: (0.0, 0.0),
        is_wheel: false,
        is_hinged: false,
        machine,
    });
    Some(machine)
}

/// Returns the joints that hold a falling piece. A resting block at the other end is added as a fixed piece.
fn link(pieces: &mut Vec<Piece>, build: &Build) -> Vec<Link> {
    let joints = Vec::from_iter(build.joints_and_thwarts().filter(|(_, joint)| joint.kind != JointKind::Pin));
    if joints.is_empty() {
        return Vec::new();
    }
    let mut owners: HashMap<_, _> = pieces
        .iter()
        .enumerate()
        .flat_map(|(index, piece)| piece.body.ids.iter().map(move |id| (*id, index)))
        .collect();
    let mut links = Vec::new();
    for (id, joint) in joints {
        let points = if build.holders(&joint)[1] == Some(joint.part) {
            [joint.position, joint.end]
        } else {
            [joint.end, joint.position]
        };
        let blocks = [(joint.base, points[0]), (Some(joint.part), points[1])]
            .map(|(thing, point)| build.held_block(thing?, point));
        if !blocks
            .iter()
            .flatten()
            .any(|block| owners.get(block).is_some_and(|&piece| !pieces[piece].is_fixed))
        {
            continue;
        }
        let mut piece_of = |block: Id| {
            let piece =
                owners.get(&block).copied().or_else(|| add_piece(pieces, build, vec![block], true))?;
            owners.insert(block, piece);
            Some(piece)
        };
        links.push(Link { id, joint, pieces: blocks.map(|block| piece_of(block?)), points });
    }
    links
}

fn balance(pieces: &mut [Piece], links: &[Link]) {
    for link in links {
        for index in link.pieces.into_iter().flatten() {
            let piece = &mut pieces[index];
            if !piece.is_fixed && piece.masses.0 == 0.0 {
                let mass = piece.body.mass().max(1e-9);
                piece.masses = (mass, mass);
            }
            piece.is_wheel |= link.joint.motor.control == Control::Wheel && link.pieces[1] == Some(index);
            piece.is_hinged |= link.joint.kind == JointKind::Hinge && !link.pieces.contains(&None);
        }
    }
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for link in links {
            let [Some(base), Some(part)] = link.pieces else { continue };
            let Ok([base, part]) = pieces.get_disjoint_mut([base, part]) else { continue };
            if base.is_fixed || part.is_fixed {
                continue;
            }
            // A propeller bears nothing, and its weight would only sink the stern.
            let share =
                if link.joint.motor.control == Control::Propeller { LIGHTEST / 4.0 } else { LIGHTEST };
            let (machine, mut least) =
                (base.machine.min(part.machine), base.masses.1.max(part.masses.1) * share);
            // Every link of a chain bears the whole load, so each is made as heavy as the one next to the load.
            if link.joint.kind == JointKind::Ball {
                let raised = [&base, &part]
                    .map(|piece| if piece.masses.1 > piece.masses.0 { piece.masses.1 } else { 0.0 });
                least = least.max(raised[0].max(raised[1]));
            }
            for piece in [base, part] {
                is_changing |= piece.machine != machine || piece.masses.1 < least;
                (piece.machine, piece.masses.1) = (machine, piece.masses.1.max(least));
            }
        }
    }
}

impl Piece {
    fn spawn(self, is_joined: bool, commands: &mut Commands) -> Entity {
        let weight = if self.masses.0 > 0.0 { self.masses.1 / self.masses.0 } else { 1.0 };
        // A wheel gets no overlap allowance, so that it is pushed up if it starts in the ground.
        let hooks = if self.is_wheel { ActiveHooks::empty() } else { overlaps::WATCHED };
        let tipping = moving::tipping(&self.body.blocks).filter(|_| !is_joined);
        let entity = self.body.spawn(commands, hooks, |material: Material| {
            let own = material.physical();
            let own = PhysicalProperties { bounce: if self.is_hinged { 0.0 } else { own.bounce }, ..own };
            let tyre = PhysicalProperties { friction: 1.4, bounce: 0.0, ..own };
            PhysicalProperties { density: own.density * weight, ..if self.is_wheel { tyre } else { own } }
        });
        let steady = (
            Sleeping::disabled(),
            AdditionalSolverIterations(8),
            Damping { linear_damping: 0.0, angular_damping: 0.04 },
        );
        commands
            .entity(entity)
            .insert_if((RigidBody::Fixed, Fixed), || self.is_fixed)
            .insert(Velocity::angular(tipping.unwrap_or_default()))
            .insert_if(steady, || is_joined && !self.is_fixed)
            .id()
    }
}

/// The load that a joint may have to carry, which is its whole machine.
#[derive(Clone, Copy)]
struct Load {
    mass: f32,
    /// The mass of a passenger and of the other bodies nearby, which may come to rest on the machine.
    cargo: f32,
    /// The approximate distance in metres from the joint to the farthest part of the machine.
    reach: f32,
    /// The number of joints of the same kind that share the load.
    sharing: f32,
}

impl Load {
    fn of(link: &Link, pieces: &[Piece], links: &[Link]) -> Self {
        let machine_of = |link: &Link| {
            link.pieces
                .into_iter()
                .flatten()
                .find(|&piece| !pieces[piece].is_fixed)
                .map(|piece| pieces[piece].machine)
        };
        let machine = machine_of(link);
        let members = || pieces.iter().filter(|piece| Some(piece.machine) == machine && !piece.is_fixed);
        let bounds = Bounds::enclosing(members().map(|piece| {
            Bounds::around(piece.body.start.translation.into(), Vec3::splat(piece.body.radius))
        }));
        let is_cargo = |piece: &&Piece| {
            let is_near = |bounds: Bounds| {
                bounds.distance_to(piece.body.start.translation.into()) < piece.body.radius + CARGO_REACH
            };
            link.joint.motor.speed.is_some()
                && Some(piece.machine) != machine
                && !piece.is_fixed
                && bounds.is_some_and(is_near)
        };
        let is_like = |other: &&Link| {
            (other.joint.kind, other.joint.motor.control, machine_of(other))
                == (link.joint.kind, link.joint.motor.control, machine)
        };
        Self {
            mass: members().map(|piece| piece.masses.1).sum(),
            cargo: pieces.iter().filter(is_cargo).map(|piece| piece.body.mass()).sum::<f32>() + PASSENGER,
            reach: bounds.map_or(1.0, |bounds| {
                bounds.centre().distance(link.joint.position) + bounds.size().max_element() / 2.0
            }),
            sharing: links.iter().filter(is_like).count() as f32,
        }
    }
}

/// Returns a rotation whose x is the joint's axis, and whose y is as near to upright as that allows.
pub fn basis(joint: &Joint) -> Quat {
    let along = joint.direction();
    let up = Vec3::Y
        .reject_from_normalized(along)
        .try_normalize()
        .filter(|_| along.y.abs() < 0.999)
        .unwrap_or(along.any_orthonormal_vector());
    Quat::from_mat3(&Mat3::from_cols(along, up, along.cross(up))).normalize()
}

fn describe(Link { joint, points, .. }: &Link, [base, part]: [Isometry3d; 2], load: Load) -> GenericJoint {
    let (length, weight) = (joint.length().max(0.01), load.mass * GRAVITY);
    let is_wheel = joint.kind == JointKind::Hinge && joint.motor.control == Control::Wheel;
    let mut data = match joint.kind {
        JointKind::Hinge if is_wheel => {
            let (stiffness, (travel, give)) = (weight / load.sharing / SUSPENSION.1, SUSPENSION);
            let damping = 1.2 * (stiffness * load.mass / load.sharing).sqrt();
            let sprung = GenericJointBuilder::new(JointAxesMask::LOCKED_REVOLUTE_AXES - JointAxesMask::LIN_Y)
                .limits(JointAxis::LinY, [-travel, travel]);
            sprung
                .motor_position(JointAxis::LinY, -give, stiffness, damping)
                .motor_model(JointAxis::LinY, MotorModel::ForceBased)
                .build()
        }
        JointKind::Hinge => GenericJoint::new(JointAxesMask::LOCKED_REVOLUTE_AXES),
        JointKind::Slider => GenericJoint::new(JointAxesMask::LOCKED_PRISMATIC_AXES),
        JointKind::Ball => GenericJoint::new(JointAxesMask::LOCKED_SPHERICAL_AXES),
        JointKind::Pin | JointKind::Seat => GenericJoint::new(JointAxesMask::LOCKED_FIXED_AXES),
        JointKind::Rope => RopeJoint::new(length).data,
        JointKind::Spring => {
            let stiffness = weight / (SAG * length);
            SpringJoint::new(length, stiffness, 0.3 * (stiffness * load.mass).sqrt()).data
        }
    };
    data.set_local_basis1(base.rotation.inverse() * basis(joint))
        .set_local_anchor1(base.inverse() * points[0]);
    data.set_local_basis2(part.rotation.inverse() * basis(joint))
        .set_local_anchor2(part.inverse() * points[1]);
    data.set_contacts_enabled(joint.kind.is_line());

    let speed = joint.motor.speed.unwrap_or(0.0).abs();
    // The motor must be strong enough to hold the whole machine and its cargo at full reach, and also to bring the
    // machine up to speed in a twentieth of a second.
    let lifting = 4.0 * (load.mass + load.cargo) * GRAVITY;
    let (axis, unit, strength) = match joint.kind {
        JointKind::Slider => (JointAxis::LinX, 1.0, lifting + 20.0 * load.mass * speed),
        _ if is_wheel => (JointAxis::AngX, 1.0_f32.to_radians(), 1.2 * weight / load.sharing),
        _ => (
            JointAxis::AngX,
            1.0_f32.to_radians(),
            (lifting + 20.0 * load.mass * load.reach * speed.to_radians()) * load.reach,
        ),
    };
    data.set_motor_max_force(axis, strength);
    if let Some(limits) = joint
        .motor
        .limits
        .filter(|[least, most]| joint.kind == JointKind::Slider || most - least < WIDEST_STOPS)
    {
        data.set_limits(axis, limits.map(|limit| limit * unit));
    }
    data
}
