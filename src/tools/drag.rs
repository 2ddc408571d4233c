//! Grabbing blocks and dragging them. The build changes only when they are dropped.

use std::sync::Arc;

use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use super::mirror::images_of;
use super::room::{Footprint, NoRoom};
use super::{Aim, Carried, Kit, Proposal, Selection, Tool};
use crate::build::{Block, BlockId, Bounds, Build, Edit};
use crate::controls::{Action, Actions};
use crate::island;
use crate::notice::{Cue, Notice};
use crate::settings::Settings;
use crate::stage::{Eye, Stage, Symmetry};

const DISTANCES: (f32, f32) = (1.0, 80.0);
/// These need the blocks back in the build first.
const INTERRUPTIONS: [Action; 3] = [Action::Redo, Action::PhotoMode, Action::Gravity];

#[derive(Resource, Default, Deref)]
pub struct Held(pub Option<Grip>);

pub struct Grip {
    pub ids: Vec<BlockId>,
    /// Where they were picked up, with any turning and scaling since.
    pub blocks: Arc<[Block]>,
    /// How far they have been dragged.
    pub offset: Vec3,
    bounds: Bounds,
    /// They are dropped when this is let go.
    trigger: Action,
    /// The point that was grabbed, and how far ahead of the eye it is carried.
    handle: Option<(Vec3, f32)>,
}

/// A metre farther for each notch of the wheel away from the player.
pub fn pushed(distance: f32, actions: &Actions) -> f32 {
    match actions.notches() {
        0 => distance,
        notches => (distance + notches as f32).clamp(DISTANCES.0, DISTANCES.1),
    }
}

impl Grip {
    pub(super) fn lift(ids: Vec<BlockId>, trigger: Action, build: &mut Build) -> Option<Self> {
        let blocks: Arc<[_]> = ids.iter().map(|&id| build.get(id).cloned()).collect::<Option<_>>()?;
        let bounds = Bounds::enclosing(blocks.iter().map(Block::bounds))?;
        build.set_lifted(ids.iter().copied(), true);
        Some(Self { ids, blocks, offset: Vec3::ZERO, bounds, trigger, handle: None })
    }

    pub(super) fn reshape(&mut self, blocks: Vec<Block>) {
        self.bounds = Bounds::enclosing(blocks.iter().map(Block::bounds)).unwrap_or(self.bounds);
        self.blocks = blocks.into();
    }

    pub fn moved(&self) -> Vec<Block> {
        self.blocks.iter().map(|block| block.moved(self.offset)).collect()
    }

    /// The lowest offset that keeps the blocks out of the land, or no deeper in than they began.
    fn lowest_offset(&self, offset: Vec3) -> f32 {
        let clearance =
            |offset: Vec3| self.bounds.min.y - island::height((self.bounds.centre() + offset).xz());
        clearance(Vec3::ZERO).min(0.0) - clearance(offset)
    }

    /// Their mirror images follow, and one that would land on a dropped block or on another image goes.
    fn drop_edit(self, symmetry: Symmetry, build: &Build, footprint: &Footprint) -> Result<Edit, NoRoom> {
        let moved = self.moved();
        let images = images_of(&self.ids, symmetry, build).into_iter().filter_map(|(index, flip, id)| {
            let Block { position, rotation, scale, .. } = symmetry.image(&moved[index], flip);
            Some((id, Block { position, rotation, scale, ..build.get(id)?.clone() }))
        });
        let dropped = self.ids.iter().copied().zip(moved.iter().cloned());
        let mut changes: Vec<_> = dropped.chain(images).collect();
        let doubled = build.doubled_by(&changes);
        let held: HashSet<_> = self.ids.iter().collect();
        if doubled.iter().any(|(id, on_moved)| !on_moved || held.contains(id)) {
            return Err(NoRoom::Taken);
        }
        let merged: HashSet<_> = doubled.into_iter().map(|(id, _)| id).collect();
        changes.retain(|(id, block)| !merged.contains(id) && build.get(*id) != Some(block));
        footprint.check(changes.iter().map(|(_, block)| block))?;
        Ok(Edit::setting(changes).then(Edit::removing(merged)))
    }
}

pub fn grab(
    (actions, aim, kit): (Res<Actions>, Res<Aim>, Res<Kit>),
    (selection, carried): (Res<Selection>, Res<Carried>),
    (mut held, mut build): (ResMut<Held>, ResMut<Build>),
    mut cues: MessageWriter<Cue>,
) {
    // The click that puts a pasted thing away grabs nothing.
    let free = held.is_none() && !carried.is_changed() && actions.just(Action::Grab);
    let Some((hit, id)) = aim.0.zip(aim.block()).filter(|_| free) else { return };
    let ids = match selection.contains(&id) {
        true => selection.iter().copied().collect(),
        false if kit.tool == Tool::Select => return,
        false => build.linked_with(id),
    };
    held.0 = Grip::lift(ids, Action::Grab, &mut build)
        .map(|grip| Grip { handle: Some((hit.point, hit.distance)), ..grip });
    cues.write(Cue::Grabbed);
}

pub fn drag(
    (actions, eye, settings, stage): (Res<Actions>, Res<Eye>, Res<Settings>, Res<Stage>),
    (mut held, mut build, footprint): (ResMut<Held>, ResMut<Build>, Footprint),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    let Some(grip) = &mut held.bypass_change_detection().0 else { return };
    if let Some((point, distance)) = &mut grip.handle {
        let grid = settings.brush.grid;
        *distance = pushed(*distance, &actions);
        let offset = eye.ray().get_point(*distance) - *point;
        // Rounding errors must not turn a click into a move.
        grip.offset = if offset.length() < 1e-3 { Vec3::ZERO } else { grid.snap_move(offset) };
        if stage.is_island() {
            grip.offset.y = grip.offset.y.max(grid.snap_move(Vec3::Y * grip.lowest_offset(grip.offset)).y);
        }
    }

    let interrupted = INTERRUPTIONS.into_iter().any(|action| actions.just(action));
    let Some(grip) = held.0.take_if(|grip| interrupted || !actions.active(grip.trigger)) else { return };
    build.set_lifted(grip.ids.iter().copied(), false);
    let cue = Cue::Dropped(grip.blocks[0].material.family());
    match grip.drop_edit(stage.symmetry, &build, &footprint) {
        Ok(edit) => _ = proposals.write(Proposal::new(edit, cue)),
        Err(no_room) => _ = notices.write(Notice::new(no_room)),
    }
}
