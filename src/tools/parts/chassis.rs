//! What a part is put on: loose blocks become one body, and rise onto their wheels.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::ReadyPart;
use crate::build::laying::Land;
use crate::build::{Block, Bounds, Build, Edit, Id, Joint};
use crate::physics;
use crate::tools::additions::Additions;

/// More blocks that touch are a building, and stay as they are.
const LARGEST: usize = 600;
/// Metres from a part's joint to what it is put on.
const MOUNTING: f32 = 0.35;

/// The loose blocks that are in no group and on no joint, and that `start` leads to by touch. Nothing if there are too many.
fn touching(start: &[Id], build: &Build, counts: impl Fn(&Block) -> bool) -> Option<Vec<Id>> {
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
            let free =
                chunk.resting().filter(|(id, other)| !id.is_laid() && other.group.is_none() && counts(other));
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

/// What would move as one with a thing, once a part is put on it.
pub fn of(id: Id, build: &Build) -> Vec<Id> {
    let mut body = build.rigid_with(id);
    if build.get(id).is_some_and(|block| block.group.is_none()) {
        // A floor of blocks that it stands on is not part of it.
        let lowest = build.get(id).map_or(f32::MIN, |block| block.bounds().min.y);
        body.extend(touching(&body, build, |other| other.bounds().max.y > lowest + 0.01).unwrap_or_default());
    }
    body
}

/// The loose blocks that have been built onto a machine.
pub fn cargo(machine: &[Id], build: &Build) -> Vec<Id> {
    let Some(Bounds { min, max }) =
        Bounds::enclosing(build.blocks_of(machine.iter().copied()).map(Block::bounds))
    else {
        return Vec::new();
    };
    let above = Bounds { min, max: max.with_y(f32::MAX) };
    touching(machine, build, |block| above.contains(block.position)).unwrap_or_default()
}

/// Joins each new part to what is behind it.
pub fn mount(mut new: Additions, part: ReadyPart, land: Land, build: &Build) -> Edit {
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
        && land == Land::Island
        && !bodies.is_empty()
        && !is_tied
        && (0.01..2.5).contains(&sunk);
    let lift = Vec3::Y * if rises { (sunk * 64.0).ceil() / 64.0 } else { 0.0 };

    let mut changed = Vec::new();
    for (body, fresh) in bodies.iter().zip(new.unused_groups(build)) {
        for (id, thing) in body.iter().filter_map(|&id| Some((id, build.thing(id)?))) {
            let group = thing.group().or((body.len() > 1).then_some(fresh));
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
