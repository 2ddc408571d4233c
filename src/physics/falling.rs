//! Decides which blocks fall together, and makes the edit that keeps them where they have landed.

use std::collections::BTreeSet;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_rapier3d::prelude::RigidBody;

use super::{Body, MAX_BODIES, MAX_MOVING_BLOCKS, rigging, touch};
use crate::build::land::CREST;
use crate::build::structure::{Mount, Structure, StructureKind};
use crate::build::{Block, Build, Edit, Id, JointKind};

#[derive(Debug, thiserror::Error)]
pub enum CannotFall {
    #[error(
        "Gravity can move at most {MAX_BODIES} loose blocks or groups, and {MAX_MOVING_BLOCKS} blocks in all"
    )]
    TooMany,
    #[error("There is nothing to fall yet, or all of it is pinned")]
    Nothing,
}

/// Returns the things and whatever is mounted on them, or the whole build if `things` is empty.
pub fn chosen_or_everything(things: Vec<Id>, build: &Build) -> Vec<Id> {
    if things.is_empty() { everything(build) } else { build.with_mounted(things) }
}

/// Returns everything that can fall. It leaves out paths, plants, water, and lamps that are in no group and on no joint.
fn everything(build: &Build) -> Vec<Id> {
    let joined: BTreeSet<_> = build.joints().flat_map(|(_, joint)| joint.ends()).collect();
    let blocks = build.blocks().filter(|(id, block)| {
        !id.is_laid() && (block.as_lamp().is_none() || block.group.is_some() || joined.contains(id))
    });
    let is_rooted = |structure: &Structure| {
        matches!(structure.kind(), StructureKind::Path | StructureKind::Plant) || structure.is_waterway()
    };
    let structures = build.structures().filter(|(_, structure)| !is_rooted(structure));
    blocks.map(|(id, _)| id).take(MAX_MOVING_BLOCKS + 1).chain(structures.map(|(id, _)| id)).collect()
}

/// Splits things into rigid bodies. A group is one body unless joints divide it, and a seat is merged with its base. A
/// structure by itself becomes one body for each block, but a prop stays whole.
pub fn bodies(things: Vec<Id>, build: &Build) -> Result<Vec<Vec<Id>>, CannotFall> {
    let (mut left, pinned) = (BTreeSet::from_iter(things), build.pinned());
    let is_fixed = |id: &Id| pinned.contains(id) || build.structure(*id).is_some_and(|own| own.is_waterway());
    let (mut bodies, mut blocks) = (Vec::new(), 0);
    while let Some(first) = left.pop_first() {
        let linked = build.linked_with(first);
        linked.iter().for_each(|id| _ = left.remove(id));
        for piece in build.rigid_pieces(linked).into_iter().filter(|piece| !piece.iter().any(is_fixed)) {
            let parts: Vec<_> = piece.iter().flat_map(|&id| build.parts(id)).collect();
            blocks += parts.len();
            match piece[..] {
                [only] if build.structure(only).is_some() => bodies.extend(build.falling_parts(only)),
                _ => bodies.push(parts),
            }
        }
        if bodies.len() > MAX_BODIES || blocks > MAX_MOVING_BLOCKS {
            return Err(CannotFall::TooMany);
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
    if bodies.is_empty() { Err(CannotFall::Nothing) } else { Ok(bodies) }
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

/// Returns a prop in its new place, if it is still upright. `old` and `new` are one of its blocks.
fn upright_prop(structure: &Structure, old: &Block, new: &Block) -> Option<Structure> {
    let (prop, turn) = (structure.prop()?, new.rotation * old.rotation.inverse());
    let (foot, is_afloat) = (prop.place.position, prop.kind.mount() == Mount::Afloat);
    let mut to = new.position + turn * (foot - old.position);
    // A boat is not kept at the height and the tilt that a passing wave gave it.
    if is_afloat && (to.y - foot.y).abs() < CREST {
        to.y = foot.y;
    }
    let level = Quat::from_rotation_y((turn * Vec3::Z).x.atan2((turn * Vec3::Z).z));
    let moved = structure.carried(Isometry3d::new(to - level * foot, level));
    ((turn * Vec3::Y).y > if is_afloat { 0.9 } else { 0.995 } && moved.check().is_ok()).then_some(moved)
}

/// Returns the edit that keeps the moved blocks in their new places. A structure is broken apart if any of its blocks
/// has moved, unless it is a prop that still stands.
pub(super) fn keeping(moved: Vec<(Id, Block)>, build: &Build) -> Edit {
    let (laid, loose): (Vec<_>, Vec<_>) = moved.into_iter().partition(|(id, _)| id.is_laid());
    let mut broken: BTreeSet<_> = laid.iter().map(|(id, _)| build.owner(*id)).collect();
    let laid: HashMap<_, _> = laid.into_iter().collect();
    let standing = Vec::from_iter(broken.iter().filter_map(|&owner| {
        let first = build.parts(owner).next()?;
        Some((owner, upright_prop(build.structure(owner)?, build.get(first)?, laid.get(&first)?)?))
    }));
    standing.iter().for_each(|(owner, _)| _ = broken.remove(owner));
    let (mut unused, mut rubble) = (build.unused_groups(), Vec::new());
    for &owner in &broken {
        for part in build.falling_parts(owner) {
            // A chair that has fallen over stays one thing.
            let group = build.structure(owner).and_then(|own| own.group);
            let group = group.or_else(|| (part.len() > 1).then(|| unused.next()).flatten());
            let blocks = part.iter().filter_map(|&id| laid.get(&id).or(build.get(id)));
            rubble.extend(blocks.map(|block| Block { group, ..block.clone() }));
        }
    }
    Edit::setting(loose).then(Edit::setting(standing)).then(Edit::adding(rubble)).then(Edit::removing(broken))
}

/// Lifts the blocks out of the build, and makes them bodies with their joints.
pub fn release(bodies: Vec<Vec<Id>>, build: &mut Build, commands: &mut Commands) {
    let lifted = rigging::spawn(bodies, build, commands);
    build.set_lifted(lifted, true);
}

/// Lets the things fall, or the whole build if `things` is empty. This is for a world with no player.
pub fn let_go(things: Vec<Id>, world: &mut World) -> Result<(), CannotFall> {
    world.resource_scope(|world, mut build: Mut<Build>| {
        bodies(chosen_or_everything(things, &build), &build)
            .map(|bodies| release(bodies, &mut build, &mut world.commands()))
    })?;
    world.flush();
    Ok(())
}

pub fn put_back(
    mut commands: Commands,
    bodies: Query<(Entity, Option<&Body>), With<RigidBody>>,
    mut build: ResMut<Build>,
) {
    build.set_lifted(bodies.iter().filter_map(|(_, body)| body).flat_map(|body| &body.ids).copied(), false);
    bodies.iter().for_each(|(entity, _)| commands.entity(entity).despawn());
}
