//! Selecting blocks by click, by box, or by what touches. A group is always selected whole.

use std::collections::BTreeSet;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{Aim, Carried, Held, Kit, Revision, Tool};
use crate::build::{Block, BlockId, Bounds, Build};
use crate::controls::{Action, Actions};
use crate::notice::{Cue, Notice};
use crate::physics::{self, Hit};
use crate::stage::Eye;

/// Pairs of blocks that selecting by touch compares before it stops, so that the window stays alive.
const MOST_COMPARED: usize = 60_000_000;
/// A box dragged over the land takes in what stands on it, up to this height.
const BOX_HEIGHT: f32 = 200.0;

#[derive(Resource, Default, Deref)]
pub struct Selection {
    #[deref]
    ids: BTreeSet<BlockId>,
    /// While a box is dragged out: where it started, and the box so far.
    pub boxing: Option<(Hit, Bounds)>,
}

impl Selection {
    /// What a command acts on: the selection if there is one, and else what is aimed at.
    pub(super) fn or_aimed(&self, aim: &Aim, build: &Build) -> Vec<BlockId> {
        if !self.is_empty() {
            return self.iter().copied().collect();
        }
        aim.block().map(|id| build.linked_with(id)).unwrap_or_default()
    }

    fn add(&mut self, ids: impl IntoIterator<Item = BlockId>, build: &Build) {
        for id in ids {
            if !self.ids.contains(&id) {
                self.ids.extend(build.linked_with(id));
            }
        }
    }
}

/// After an edit or an undo, some of the selection may be gone or newly grouped.
pub fn forget_removed(revision: Res<Revision>, build: Res<Build>, mut selection: ResMut<Selection>) {
    if revision.is_changed() && !selection.is_empty() {
        let ids = std::mem::take(&mut selection.ids);
        selection.add(ids, &build);
    }
}

/// Only the tools that use a selection keep it, so none is left behind to catch a later command.
pub fn let_go(kit: Res<Kit>, mut selection: ResMut<Selection>) {
    if !matches!(kit.tool, Tool::Select | Tool::Paint) && !selection.is_empty() {
        selection.ids.clear();
    }
}

pub fn select(
    (actions, aim, eye, build): (Res<Actions>, Res<Aim>, Res<Eye>, Res<Build>),
    (held, carried): (Res<Held>, Res<Carried>),
    (mut kit, mut selection): (ResMut<Kit>, ResMut<Selection>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
) {
    if held.is_some() || carried.is_some() || carried.is_changed() {
        return;
    }
    let before = selection.len();
    if actions.just(Action::SelectTouching) {
        let (touching, is_whole) = touching(selection.iter().copied().chain(aim.block()).collect(), &build);
        if !is_whole {
            notices
                .write(Notice::problem("Too many blocks touch to find them all. A box can select the rest"));
        }
        selection.add(touching, &build);
        kit.tool = Tool::Select;
    }
    let selects = kit.tool == Tool::Select;
    if actions.just(Action::Deselect) || (selects && actions.just(Action::Grab) && aim.block().is_none()) {
        selection.ids.clear();
    } else if selects && actions.just(Action::Grab) {
        selection.add(aim.block(), &build);
    } else if selects && actions.just(Action::Place) {
        selection.boxing = aim.0.map(|hit| (hit, Bounds::spanning(hit.point, hit.point)));
    }

    if let Some((start, _)) = selection.boxing {
        let end = aim.0.map_or(eye.ray().get_point(start.distance), |hit| hit.point);
        let mut region = Bounds::spanning(start.point, end);
        if start.block.is_none() && aim.0.is_some_and(|hit| hit.block.is_none()) {
            region.max.y += BOX_HEIGHT;
        }
        selection.bypass_change_detection().boxing =
            (selects && actions.active(Action::Place)).then_some((start, region));
        if selection.boxing.is_none() {
            finish_box(
                &mut selection,
                start.block.filter(|_| start.point.distance(end) < 0.2),
                region,
                &build,
            );
        }
    }
    if selection.len() != before {
        cues.write(Cue::Tick);
    }
}

/// A click with no drag takes a selected block out again.
fn finish_box(selection: &mut Selection, clicked: Option<BlockId>, region: Bounds, build: &Build) {
    if let Some(id) = clicked.filter(|id| selection.contains(id)) {
        return build.linked_with(id).iter().for_each(|id| _ = selection.ids.remove(id));
    }
    let region = region.grown(0.01);
    let chunks = build.chunks_touching(region);
    let inside = chunks
        .iter()
        .flat_map(|(_, chunk)| chunk.resting())
        .filter(|(_, block)| block.bounds().touches(region));
    selection.add(inside.map(|(id, _)| id), build);
}

/// `found`, and everything that a chain of touching blocks leads to, and whether that is all of it.
fn touching(mut found: Vec<BlockId>, build: &Build) -> (Vec<BlockId>, bool) {
    let size = |block: &Block| block.outer_bounds().size().max_element();
    let mut sizes: Vec<_> = build.blocks().map(|(_, block)| size(block)).chain([1.0]).collect();
    let middle = sizes.len() / 2;
    let largest_small = 1.5 * *sizes.select_nth_unstable_by(middle, f32::total_cmp).1;
    let cell = |point: Vec3| (point / (largest_small + 0.05)).floor().as_ivec3();
    let is_large = |block: &Block| size(block) > largest_small;
    // Small blocks are filed by cell, and large ones all together.
    let mut unreached: HashMap<Option<IVec3>, Vec<(BlockId, &Block)>> = HashMap::new();
    for (id, block) in build.blocks() {
        unreached.entry((!is_large(block)).then(|| cell(block.position))).or_default().push((id, block));
    }
    let (mut next, mut compared) = (0, 0);
    while let Some(block) = found.get(next).and_then(|&id| build.get(id)).filter(|_| compared < MOST_COMPARED)
    {
        next += 1;
        let mut reach = |others: &mut Vec<(BlockId, &Block)>| {
            compared += others.len() + 1;
            found.extend(others.extract_if(.., |(_, other)| physics::touch(block, other)).map(|(id, _)| id));
        };
        if is_large(block) {
            unreached.values_mut().for_each(&mut reach);
            continue;
        }
        let around = (0..27)
            .map(|index| Some(cell(block.position) + IVec3::new(index % 3, index / 3 % 3, index / 9) - 1));
        around.chain([None]).for_each(|key| _ = unreached.get_mut(&key).map(&mut reach));
    }
    (found, compared < MOST_COMPARED)
}
