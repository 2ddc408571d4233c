//! Grabbing blocks and dragging them. The build changes only when they are dropped.

use std::sync::Arc;

use bevy::prelude::*;

use super::{Aim, Proposal};
use crate::build::{Block, BlockId, Bounds, Build, Edit};
use crate::controls::{Action, Actions};
use crate::island;
use crate::notice::{Cue, Notice};
use crate::settings::Settings;
use crate::stage::{Eye, Stage};

const METRES_PER_NOTCH: f32 = 1.0;
const DISTANCES: (f32, f32) = (1.0, 80.0);

#[derive(Resource, Default, Deref)]
pub struct Held(pub Option<Grip>);

pub struct Grip {
    pub ids: Vec<BlockId>,
    /// As they were picked up.
    pub blocks: Arc<[Block]>,
    /// How far they have been dragged.
    pub offset: Vec3,
    bounds: Bounds,
    /// The point that was grabbed, and how far ahead of the eye it is carried.
    point: Vec3,
    distance: f32,
}

impl Grip {
    pub fn moved(&self) -> Vec<Block> {
        self.blocks.iter().map(|block| block.moved(self.offset)).collect()
    }

    /// The lowest offset that keeps the blocks out of the land, or no deeper in than they began.
    fn lowest_offset(&self, offset: Vec3) -> f32 {
        let clearance =
            |offset: Vec3| self.bounds.min.y - island::height((self.bounds.centre() + offset).xz());
        clearance(Vec3::ZERO).min(0.0) - clearance(offset)
    }
}

pub fn drag(
    (actions, aim, eye): (Res<Actions>, Res<Aim>, Res<Eye>),
    (settings, stage): (Res<Settings>, Res<Stage>),
    (mut held, mut build): (ResMut<Held>, ResMut<Build>),
    (mut proposals, mut cues, mut notices): (
        MessageWriter<Proposal>,
        MessageWriter<Cue>,
        MessageWriter<Notice>,
    ),
) {
    if held.is_none() && actions.just(Action::Grab) {
        held.0 = grab(&aim, &mut build);
        cues.write_batch(held.as_ref().as_ref().map(|_| Cue::Grabbed));
    }
    let Some(grip) = &mut held.bypass_change_detection().0 else { return };

    let grid = settings.brush.grid;
    for action in actions.fired().filter(|action| matches!(action, Action::Next | Action::Previous)) {
        let push = if action == Action::Previous { METRES_PER_NOTCH } else { -METRES_PER_NOTCH };
        grip.distance = (grip.distance + push).clamp(DISTANCES.0, DISTANCES.1);
    }
    grip.offset = grid.snap_move(eye.ray().get_point(grip.distance) - grip.point);
    if stage.is_island() {
        grip.offset.y = grip.offset.y.max(grid.snap_move(Vec3::Y * grip.lowest_offset(grip.offset)).y);
    }

    // Undo in the middle of a drag first drops the blocks, so it takes back the drag.
    let interrupted =
        [Action::Undo, Action::Redo, Action::PhotoMode].into_iter().any(|action| actions.just(action));
    let Some(grip) = held.0.take_if(|_| interrupted || !actions.active(Action::Grab)) else { return };
    let moved = grip.moved();
    let blocked = grip.offset != Vec3::ZERO && build.any_taken(&moved);
    build.set_lifted(grip.ids.iter().copied(), false);
    if blocked {
        notices.write(Notice::new("There is already such a block there"));
    } else {
        let cue = Cue::Dropped(moved[0].material.family());
        proposals.write(Proposal { edit: Edit::setting(grip.ids.into_iter().zip(moved)), cue });
    }
}

fn grab(aim: &Aim, build: &mut ResMut<Build>) -> Option<Grip> {
    let hit = aim.0?;
    let ids = build.linked_with(hit.block?);
    let blocks: Arc<[_]> = ids.iter().filter_map(|&id| build.get(id).cloned()).collect();
    let bounds = Bounds::enclosing(blocks.iter().map(Block::bounds))?;
    build.set_lifted(ids.iter().copied(), true);
    Some(Grip { ids, blocks, offset: Vec3::ZERO, bounds, point: hit.point, distance: hit.distance })
}
