//! Grabbing blocks and dragging them. The build changes only when they are dropped.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use super::gesture::{Gestures, is_interrupted};
use super::mirror::{images_of, with_images};
use super::room::{Footprint, NoRoom};
use super::{Aim, Input, Prompts, Proposal, Selection, Tool};
use crate::build::{Block, Bounds, Build, Edit, Id};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::island;
use crate::modes::Gesture;
use crate::notice::{Cue, Notice};
use crate::physics::Hit;
use crate::scene::{Eye, SceneSettings, Symmetry};
use crate::settings::Settings;

const DISTANCES: (f32, f32) = (1.0, 80.0);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, grab.in_set(Step::Begin).run_if(|tool: Res<State<Tool>>| tool.info().drags))
        .add_systems(Update, (follow, finish).chain().in_set(Step::Use).run_if(in_state(Gesture::Moving)))
        .add_systems(OnEnter(Gesture::Moving), |held: Res<Held>, mut build: ResMut<Build>| {
            build.set_lifted(held.ids.iter().copied(), true)
        })
        .add_systems(OnExit(Gesture::Moving), |world: &mut World| {
            let ids = world.remove_resource::<Held>().map(|held| held.ids).unwrap_or_default();
            world.resource_mut::<Build>().set_lifted(ids, false);
        });
}

pub fn prompts() -> Prompts {
    Prompts::of(Input::Release, "drop")
        .and(Input::Wheel, "push or pull")
        .and(Action::Turn, "turn")
        .and(Action::Erase, "delete")
}

#[derive(Resource)]
pub struct Held {
    pub ids: Vec<Id>,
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
pub fn pushed(distance: f32, notches: i32) -> f32 {
    if notches == 0 { distance } else { (distance + notches as f32).clamp(DISTANCES.0, DISTANCES.1) }
}

impl Held {
    pub(super) fn of(ids: Vec<Id>, trigger: Action, build: &Build) -> Option<Self> {
        let blocks: Arc<[_]> = ids.iter().map(|&id| build.get(id).cloned()).collect::<Option<_>>()?;
        let bounds = Bounds::enclosing(blocks.iter().map(Block::bounds))?;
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
    fn drop_edit(&self, symmetry: Symmetry, build: &Build, footprint: &Footprint) -> Result<Edit, NoRoom> {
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

#[derive(SystemParam)]
pub struct Grabber<'w, 's> {
    pub build: Res<'w, Build>,
    gestures: Gestures<'w, 's>,
    cues: MessageWriter<'w, Cue>,
}

impl Grabber<'_, '_> {
    /// They follow the aim from the point that was hit, until the button is let go.
    pub fn grab(&mut self, ids: Vec<Id>, hit: Hit) {
        if let Some(held) = Held::of(ids, Action::Grab, &self.build) {
            self.gestures.begin(Gesture::Moving, Held { handle: Some((hit.point, hit.distance)), ..held });
            self.cues.write(Cue::Grabbed);
        }
    }
}

fn grab((actions, aim, selection): (Res<Actions>, Res<Aim>, Res<Selection>), mut grabber: Grabber) {
    if let Some((hit, id)) = aim.0.zip(aim.block()).filter(|_| actions.got(Receiver::Tool, Action::Grab)) {
        let ids = if selection.contains(&id) {
            selection.iter().copied().collect()
        } else {
            grabber.build.linked_with(id)
        };
        grabber.grab(ids, hit);
    }
}

fn follow(
    (actions, eye, settings, scene): (Res<Actions>, Res<Eye>, Res<Settings>, Res<SceneSettings>),
    mut held: ResMut<Held>,
) {
    let Some((point, distance)) = &mut held.handle else { return };
    let grid = settings.brush.grid;
    *distance = pushed(*distance, actions.notches(Receiver::Gesture));
    let offset = eye.ray().get_point(*distance) - *point;
    // Rounding errors must not turn a click into a move.
    held.offset = if offset.length() < 1e-3 { Vec3::ZERO } else { grid.snap_move(offset) };
    if scene.is_island() {
        held.offset.y = held.offset.y.max(grid.snap_move(Vec3::Y * held.lowest_offset(held.offset)).y);
    }
}

fn finish(
    (actions, held, build, scene): (Res<Actions>, Res<Held>, Res<Build>, Res<SceneSettings>),
    (mut gestures, footprint): (Gestures, Footprint),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    if actions.got(Receiver::Gesture, Action::Erase) {
        let edit = Edit::removing(with_images(held.ids.clone(), scene.symmetry, &build));
        proposals.write(Proposal::new(edit, Cue::Deleted(Cue::few(&held.moved()))));
    } else if is_interrupted(&actions) || !actions.active(held.trigger) {
        match held.drop_edit(scene.symmetry, &build, &footprint) {
            Ok(edit) => {
                _ = proposals.write(Proposal::new(edit, Cue::Dropped(held.blocks[0].material().family())))
            }
            Err(no_room) => _ = notices.write(Notice::new(no_room)),
        }
    } else {
        return;
    }
    gestures.end();
}
