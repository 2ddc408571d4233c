//! What a part is put on: loose blocks become one body, and rise onto their wheels.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::ReadyPart;
use crate::build::{Block, Bounds, Build, Control, Edit, Id, Joint, JointKind};
use crate::physics;
use crate::tools::shared::additions::{Additions, MOUNTING};

/// The most blocks in a chassis. A larger set of touching blocks counts as a building, and is left as it is.
const LARGEST: usize = 600;
/// How far cargo may stick out beyond a machine, in metres.
const OVERHANG: f32 = 2.0;

/// Returns the loose blocks connected to `start` by touch, stopping at joints' parts, or `None` if there are too many.
fn touching(start: &[Id], build: &Build, counts: impl Fn(Id, &Block) -> bool) -> Option<Vec<Id>> {
    let mut known: BTreeSet<_> = build
        .joints()
        .filter(|(_, joint)| !joint.kind.is_line())
        .map(|(_, joint)| joint.part)
        .chain(start.iter().copied())
        .collect();
    let (mut found, mut next) = (start.to_vec(), 0);
    while let Some(block) = found.get(next).and_then(|&id| build.get(id)) {
        next += 1;
        for (_, chunk) in build.chunks_touching(block.outer_bounds().grown(0.05)) {
            let free = chunk.resting().filter(|&(id, other)| !id.is_laid() && counts(id, other));
            found.extend(
                free.filter(|(id, other)| physics::touch(block, other) && known.insert(*id))
                    .map(|(id, _)| id),
            );
        }
        if found.len() > start.len() + LARGEST {
            return None;
        }
    }
    Some(found.split_off(start.len()))
}

/// Returns the things that would move as one body with `id`, once a part is put on it.
pub fn of(id: Id, build: &Build) -> Vec<Id> {
    let mut body = build.rigid_with(id);
    if let Some(block) = build.get(id).filter(|block| block.group.is_none()) {
        // A floor of blocks that it stands on is not part of it.
        let is_beside =
            |_, other: &Block| other.group.is_none() && other.bounds().max.y > block.bounds().min.y + 0.01;
        body.extend(touching(&body, build, is_beside).unwrap_or_default());
        body.extend(vehicle_beside(&body, build).unwrap_or_default());
    }
    body
}

/// A group that already has a wheel, a seat or a propeller, and that these blocks have been built onto.
fn vehicle_beside(blocks: &[Id], build: &Build) -> Option<Vec<Id>> {
    let is_for_driving = |joint: &&Joint| {
        joint.kind == JointKind::Seat || matches!(joint.motor.control, Control::Wheel | Control::Propeller)
    };
    let bases = build.joints().map(|(_, joint)| joint).filter(is_for_driving).filter_map(|joint| joint.base);
    let is_touched = |id: &Id| {
        let touches = |other| build.blocks_of(blocks.iter().copied()).any(|own| physics::touch(own, other));
        build.get(*id).is_some_and(touches)
    };
    let grouped = bases.filter(|&base| build.get(base).is_some_and(|block| block.group.is_some()));
    grouped.map(|base| build.rigid_with(base)).find(|vehicle| vehicle.iter().any(is_touched))
}

/// The blocks and groups that have been built onto a machine.
pub fn cargo(machine: &[Id], build: &Build) -> Vec<Id> {
    let Some(Bounds { min, max }) =
        Bounds::enclosing(build.blocks_of(machine.iter().copied()).map(Block::bounds))
    else {
        return Vec::new();
    };
    let holding = build.joints().filter(|(_, joint)| !joint.kind.is_line());
    let joined: BTreeSet<_> = holding.flat_map(|(_, joint)| build.linked_with(joint.part)).collect();
    let above = Bounds { min, max: max.with_y(f32::MAX) };
    let is_carried = |block: &Block| {
        let (bounds, ground) = (block.bounds(), build.land().height(block.position.xz()));
        above.grown(OVERHANG).contains(block.position) && bounds.min.y > min.y.max(ground) + 0.05
    };
    // Blocks that stand on the ground or lead far away may be a wall or a jetty, which must stay behind.
    let found = touching(machine, build, |id, _| !joined.contains(&id))
        .filter(|ids| build.blocks_of(ids.iter().copied()).all(is_carried))
        .or_else(|| {
            touching(machine, build, |_, block| block.group.is_none() && above.contains(block.position))
        });
    let whole = found.into_iter().flatten().flat_map(|id| build.linked_with(id)).collect::<BTreeSet<_>>();
    whole.into_iter().flat_map(|id| build.parts(id)).collect()
}

/// Joins each new part to what is behind it.
pub fn mount(mut new: Additions, part: ReadyPart, build: &Build) -> Edit {
    let land = build.land();
    let bases: Vec<_> = new.joints.iter().map(|joint| build.thing_near(joint.position, MOUNTING)).collect();
    let mut bodies = Vec::<Vec<Id>>::new();
    for &base in bases.iter().flatten().filter(|_| part.is_for_driving()) {
        if build.structure(base).is_none() && !bodies.iter().any(|body| body.contains(&base)) {
            bodies.push(of(base, build));
        }
    }
    let sunk = new
        .blocks
        .iter()
        .map(|block| land.height(block.position.xz()) - block.bounds().min.y)
        .fold(0.0, f32::max);
    let is_tied = build
        .joints()
        .any(|(_, joint)| joint.base.is_none() && bodies.iter().any(|body| body.contains(&joint.part)));
    let rises = part == ReadyPart::Wheel
        && land.is_island()
        && !bodies.is_empty()
        && !is_tied
        && (0.01..2.5).contains(&sunk);
    let lift = Vec3::Y * if rises { (sunk * 64.0).ceil() / 64.0 } else { 0.0 };

    let mut changed = Vec::new();
    for (body, fresh) in bodies.iter().zip(new.unused_groups(build)) {
        let shared =
            body.iter().find_map(|&id| build.thing(id)?.group()).or((body.len() > 1).then_some(fresh));
        for (id, thing) in body.iter().filter_map(|&id| Some((id, build.thing(id)?))) {
            let group = thing.group().or(shared);
            changed.push((id, thing.moved(lift).with_group(group)));
        }
    }
    new.blocks.iter_mut().for_each(|block| *block = block.moved(lift));
    for (joint, base) in new.joints.iter_mut().zip(bases) {
        joint.part = joint.part.moved(lift);
        // The base is looked for in the build as it is, before it rises.
        *joint = Joint { base: base.and_then(|base| build.thing(base)), ..joint.moved(lift) };
    }
    new.into_edit(build).then(Edit::setting(changed))
}
