//! Decides what falls when gravity starts, and in which bodies. Starts a run, and ends it.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_rapier3d::prelude::RigidBody;

use super::wrecking::{LIVE_BUDGET, OFFLINE_BUDGET};
use super::{Body, Wreckage, Wrecker, rigging, touch};
use crate::build::structure::{Mount, Structure, StructureKind};
use crate::build::{Block, Build, Id, JointKind};

/// The most loose blocks or groups that each get a body, and the most blocks in those. With more, loose blocks stand and
/// break as a structure does.
pub const MAX_BODIES: usize = 5000;
const MAX_MOVING_BLOCKS: usize = 50_000;

/// What gravity acts on from the start. Any other structure stands until it is struck.
pub struct Fall {
    /// The blocks of each rigid body.
    pub bodies: Vec<Vec<Id>>,
    /// The structures that come down, and the level direction in which they lean, if they share one.
    pub(super) tumbling: Vec<Id>,
    pub(super) lean: Option<Vec3>,
    /// The loose blocks that were too many to be bodies.
    pub(super) brittle: Vec<Id>,
    /// Whether gravity is on for the whole build, and not for a few things.
    pub(super) is_everything: bool,
    pub(super) budget: usize,
}

impl Fall {
    /// These things fall, and the structures among them tumble.
    pub fn of(things: Vec<Id>, build: &Build) -> Self {
        let (bodies, tumbling, brittle) = match split(&things, build) {
            Some((bodies, tumbling)) => (bodies, tumbling, Vec::new()),
            None => {
                let joined = build
                    .joints()
                    .flat_map(|(_, joint)| joint.ends())
                    .flat_map(|&end| build.linked_with(end));
                let joined = BTreeSet::from_iter(joined);
                let (structures, loose): (Vec<_>, Vec<_>) =
                    things.into_iter().partition(|&id| build.structure(id).is_some());
                let machines = Vec::from_iter(loose.iter().copied().filter(|id| joined.contains(id)));
                let bodies = split(&machines, build).map(|(bodies, _)| bodies);
                (bodies.unwrap_or_default(), structures, loose)
            }
        };
        Self { bodies, tumbling, lean: None, brittle, is_everything: false, budget: LIVE_BUDGET }
    }

    /// All that is loose falls. So do the structures for which `comes_down` is true.
    fn of_build(comes_down: impl Fn(Id, &Structure) -> bool, build: &Build) -> Self {
        let joined: BTreeSet<_> = build.joints().flat_map(|(_, joint)| joint.ends()).collect();
        // A lamp by itself stays where it is, and keeps lighting the scene.
        let blocks = build.blocks().filter(|(id, block)| {
            !id.is_laid() && (block.as_lamp().is_none() || block.group.is_some() || joined.contains(id))
        });
        let structures = build.structures().filter(|&(id, own)| {
            let is_rooted =
                matches!(own.kind(), StructureKind::Path | StructureKind::Plant) || own.is_waterway();
            let is_on_a_joint =
                own.prop().is_some_and(|prop| prop.kind.mount() == Mount::Afloat || joined.contains(&id));
            !is_rooted && (comes_down(id, own) || is_on_a_joint || is_built_on(id, own, build))
        });
        let things = blocks.map(|(id, _)| id).chain(structures.map(|(id, _)| id)).collect();
        Self { is_everything: true, ..Self::of(things, build) }
    }

    pub fn of_loose_things(build: &Build) -> Self {
        Self::of_build(|_, _| false, build)
    }

    /// All that is loose falls, and one building comes down in a direction.
    pub fn of_building(building: Id, direction: Vec3, build: &Build) -> Self {
        Self { lean: direction.with_y(0.0).try_normalize(), ..Self::of_build(|id, _| id == building, build) }
    }
}

/// Returns whether a structure is grouped with loose blocks, like a house on a cart, and so moves with them.
fn is_built_on(id: Id, structure: &Structure, build: &Build) -> bool {
    structure.group.is_some()
        && build.linked_with(id).into_iter().any(|other| build.structure(other).is_none())
}

/// Splits things into rigid bodies and structures that tumble, unless there would be too many bodies. A group is one body
/// unless joints divide it, a prop is one, and a seat is merged with its base.
fn split(things: &[Id], build: &Build) -> Option<(Vec<Vec<Id>>, Vec<Id>)> {
    let (mut done, pinned) = (BTreeSet::new(), build.pinned());
    let is_fixed = |id: &Id| pinned.contains(id) || build.structure(*id).is_some_and(|own| own.is_waterway());
    let (mut bodies, mut tumbling, mut blocks) = (Vec::<Vec<Id>>::new(), Vec::new(), 0);
    let mut things = things.to_vec();
    things.sort_unstable();
    for first in things {
        if done.contains(&first) {
            continue;
        }
        let linked = build.linked_with(first);
        done.extend(linked.iter().copied());
        for piece in build.rigid_pieces(linked).into_iter().filter(|piece| !piece.iter().any(is_fixed)) {
            match piece[..] {
                [only] if build.structure(only).is_some_and(|own| own.prop().is_none()) => {
                    tumbling.push(only)
                }
                _ => {
                    let parts = Vec::from_iter(piece.iter().flat_map(|&id| build.parts(id)));
                    blocks += parts.len();
                    bodies.push(parts);
                }
            }
        }
        if bodies.len() > MAX_BODIES || blocks > MAX_MOVING_BLOCKS {
            return None;
        }
    }
    for (_, seat) in build.joints().filter(|(_, joint)| joint.kind == JointKind::Seat) {
        let find = |id: Id| bodies.iter().position(|body| body.contains(&id));
        if let Some((base, part)) =
            seat.base.and_then(find).zip(find(seat.part)).filter(|(base, part)| base != part)
        {
            let part = std::mem::take(&mut bodies[part]);
            bodies[base].extend(part);
        }
    }
    bodies.retain(|body| !body.is_empty() && !is_footing(body, build));
    Some((bodies, tumbling))
}

/// Returns whether a body is buried in the land and supports another block. Such a body must stay fixed, because the
/// land is only a surface and could not hold it up.
fn is_footing(body: &[Id], build: &Build) -> bool {
    let blocks = || build.blocks_of(body.iter().copied());
    let bears = |block: &Block| {
        let near = build.chunks_touching(block.outer_bounds().grown(0.05));
        let mut others = near.iter().flat_map(|(_, chunk)| chunk.resting());
        others.any(|(id, other)| {
            other.position.y > block.position.y && touch(block, other) && !body.contains(&id)
        })
    };
    build.land().is_island()
        && blocks().all(|block| block.position.y < build.land().height(block.position.xz()))
        && !build.joints().any(|(_, joint)| body.contains(&joint.part))
        && blocks().any(bears)
}

/// Starts a run. The blocks of the bodies are lifted out of the build, which is otherwise left as it is.
pub fn begin(In(mut fall): In<Fall>, mut wrecker: Wrecker) {
    let lifted = rigging::spawn(std::mem::take(&mut fall.bodies), &wrecker.build, &mut wrecker.commands);
    wrecker.build.set_lifted(lifted.iter().copied(), true);
    wrecker.begin(&fall, &lifted);
}

/// Lets the things fall and tumble, or the whole build if `things` is empty. This is for a world with no player.
pub fn let_go(things: Vec<Id>, world: &mut World) {
    let build = world.resource::<Build>();
    let fall = if things.is_empty() {
        Fall::of_build(|_, _| true, build)
    } else {
        Fall::of(build.with_mounted(things), build)
    };
    world.commands().run_system_cached_with(begin, Fall { budget: OFFLINE_BUDGET, ..fall });
    world.flush();
}

/// Ends a run, and puts every block back as it was built.
pub fn put_back(
    mut commands: Commands,
    bodies: Query<(Entity, Option<&Body>), With<RigidBody>>,
    mut wreckage: ResMut<Wreckage>,
    mut build: ResMut<Build>,
) {
    let lifted = bodies.iter().filter_map(|(_, body)| body).flat_map(|body| &body.ids).copied();
    build.set_lifted(lifted.chain(std::mem::take(&mut *wreckage).shattered), false);
    bodies.iter().for_each(|(entity, _)| commands.entity(entity).despawn());
}
