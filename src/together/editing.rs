//! What the host and a guest both do with patches: sending their own, and checking and showing those of others.

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use serde::Serialize;

use super::line::Parcel;
use super::throttle::Throttle;
use crate::build::structure::Role;
use crate::build::{Block, Build, Model, Patch, Thing, Transaction};
use crate::files::level::{self, RecordError};
use crate::game::notice::Cue;
use crate::scene::Eye;
use crate::tools::{FriendsEditing, Revision};

/// A single edit goes out at once. Those of a gesture are joined until the next is due.
pub const PACE: Throttle = Throttle::new(25, 18_000.0);
/// A patch with more changes than this is packed in the background.
const LONG: usize = 5000;
/// A friend's gesture is taken to be over after this long with no edit.
const GESTURE_PAUSE: Duration = Duration::from_millis(250);
/// A friend's edit is heard within this many metres.
const EARSHOT: f32 = 40.0;

pub fn parcel<M: Serialize + 'static>(patch: &Arc<Patch>, message: fn(Arc<Patch>) -> M) -> Parcel {
    let patch = patch.clone();
    if patch.len() > LONG { Parcel::long(move || message(patch)) } else { Parcel::short(&message(patch)) }
}

/// Returns the models that a patch brings into a build, given its inverse. It has just been applied to `build`.
pub fn new_models(patch: &Patch, inverse: &Transaction, build: &Build) -> Vec<Arc<Model>> {
    let hash = |thing: &Thing| thing.as_model().map(|model| model.hash());
    let mut known = HashSet::<_>::from_iter(inverse.things().filter_map(|(_, thing)| hash(thing)));
    patch
        .things()
        .filter_map(hash)
        .filter(|hash| known.insert(*hash))
        .filter_map(|hash| build.model(hash))
        .collect()
}

pub fn check(patch: &Patch) -> Result<(), RecordError> {
    level::check_groups(patch.groups())?;
    patch.things().try_for_each(level::check_thing)
}

/// The build, and what must know when another player changes it.
#[derive(SystemParam)]
pub struct SharedBuild<'w> {
    pub build: ResMut<'w, Build>,
    pub time: Res<'w, Time<Real>>,
    revision: ResMut<'w, Revision>,
    friends_editing: ResMut<'w, FriendsEditing>,
    eye: Res<'w, Eye>,
    cues: MessageWriter<'w, Cue>,
}

impl SharedBuild<'_> {
    /// Returns the build for a change that does not show, such as to its guard or its journal.
    pub fn unseen(&mut self) -> &mut Build {
        self.build.bypass_change_detection()
    }

    pub fn note_change(&mut self) {
        self.build.set_changed();
        self.revision.advance();
        self.friends_editing.0 = self.time.elapsed() + GESTURE_PAUSE;
    }

    pub fn cue(&mut self, cue: Cue) {
        self.cues.write(cue);
    }

    /// Notes a friend's patch, and gives it the sound and the effect that the player's own edit would have.
    pub fn show(&mut self, patch: &Patch, inverse: &Transaction) {
        self.note_change();
        let is_near =
            |block: &&Block| block.is_solid() && block.position.distance(self.eye.position) < EARSHOT;
        let placed = Cue::few(patch.additions().filter_map(Thing::as_block).filter(is_near));
        let gone = inverse.things().filter(|(id, _)| self.build.thing(*id).is_none());
        let deleted = Cue::few(gone.filter_map(|(_, thing)| thing.as_block()).filter(is_near));
        let mut structures = patch.things().filter_map(Thing::as_structure);
        let cue =
            match structures.find(|structure| structure.bounds().distance_to(self.eye.position) < EARSHOT) {
                Some(drawn) => Cue::Laid(drawn.paint(Role::Walls).material.family(), drawn.bounds().size().y),
                None if !placed.is_empty() => Cue::Placed(placed),
                None if !deleted.is_empty() => Cue::Deleted(deleted),
                None => return,
            };
        self.cue(cue);
    }
}
