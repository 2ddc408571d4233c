//! What is selected, and the commands that select. A group is always selected whole.

use std::collections::BTreeSet;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::build::{Block, Build, Id};
use crate::game::frame::Step;
use crate::game::modes::Mode;
use crate::game::notice::{Cue, Notice};
use crate::physics;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::{Aim, Revision, Tool};

/// The most pairs of blocks that selecting by touch compares, so that the window stays responsive.
const MOST_COMPARED: usize = 60_000_000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>().add_systems(
        Update,
        (
            forget_removed.in_set(Step::Aim).run_if(resource_changed::<Revision>),
            let_go.in_set(Step::Aim).run_if(state_changed::<Tool>),
            command.in_set(Step::Begin),
            tick.in_set(Step::Edit),
        ),
    );
}

#[derive(Resource, Default, Deref)]
pub struct Selection(BTreeSet<Id>);

impl Selection {
    /// What a command acts on: the selection if there is one, and else what is aimed at.
    pub fn or_aimed(&self, aim: &Aim, build: &Build) -> Vec<Id> {
        if !self.is_empty() {
            return self.iter().copied().collect();
        }
        aim.block_or_water(build).map(|id| build.linked_with(id)).unwrap_or_default()
    }

    /// Describes the selection, such as "2 selected blocks".
    pub fn contents(&self, build: &Build) -> String {
        let structures = build.structures().filter(|(id, _)| self.contains(id)).count();
        super::stamp::contents(structures, self.len() - structures, "selected ")
    }

    pub fn add(&mut self, ids: impl IntoIterator<Item = Id>, build: &Build) {
        for id in ids {
            if !self.contains(&build.owner(id)) {
                self.0.extend(build.linked_with(id));
            }
        }
    }

    pub fn take_out(&mut self, id: Id, build: &Build) {
        build.linked_with(id).iter().for_each(|id| _ = self.0.remove(id));
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// After an edit or an undo, some of the selection may be gone or newly grouped.
fn forget_removed(build: Res<Build>, mut selection: ResMut<Selection>) {
    if !selection.is_empty() {
        let ids = std::mem::take(&mut selection.0);
        selection.add(ids, &build);
    }
}

/// Only the tools that use a selection keep it, so none is left behind to catch a later command.
fn let_go(tool: Res<State<Tool>>, mut selection: ResMut<Selection>) {
    if !tool.info().keeps_selection {
        selection.clear();
    }
}

fn command(
    actions: Res<Actions>,
    aim: Res<Aim>,
    build: Res<Build>,
    mut tool: Mode<Tool>,
    mut selection: ResMut<Selection>,
    mut notices: MessageWriter<Notice>,
) {
    if actions.got(Receiver::Commands, Action::SelectTouching) {
        let (touching, is_whole) =
            touching(selection.iter().flat_map(|&id| build.parts(id)).chain(aim.block()).collect(), &build);
        if !is_whole {
            notices
                .write(Notice::problem("Too many blocks touch to find them all. A box can select the rest"));
        }
        selection.add(touching, &build);
        tool.set(Tool::Select);
    } else if actions.got(Receiver::Commands, Action::Deselect) {
        selection.clear();
    }
}

fn tick(selection: Res<Selection>, mut before: Local<usize>, mut cues: MessageWriter<Cue>) {
    if std::mem::replace(&mut *before, selection.len()) != selection.len() {
        cues.write(Cue::Tick);
    }
}

/// Extends `found` with every block connected to it by touch. The flag is false if the search stopped at its limit.
fn touching(mut found: Vec<Id>, build: &Build) -> (Vec<Id>, bool) {
    let size = |block: &Block| block.outer_bounds().size().max_element();
    let mut sizes: Vec<_> = build.blocks().map(|(_, block)| size(block)).chain([1.0]).collect();
    let middle = sizes.len() / 2;
    let largest_small = 1.5 * *sizes.select_nth_unstable_by(middle, f32::total_cmp).1;
    let cell = |point: Vec3| (point / (largest_small + 0.05)).floor().as_ivec3();
    let is_large = |block: &Block| size(block) > largest_small;
    // Small blocks are filed by cell, and large ones all together.
    let mut unreached: HashMap<Option<IVec3>, Vec<(Id, &Block)>> = HashMap::new();
    for (id, block) in build.blocks() {
        unreached.entry((!is_large(block)).then(|| cell(block.position))).or_default().push((id, block));
    }
    let (mut next, mut compared) = (0, 0);
    while let Some(block) = found.get(next).and_then(|&id| build.get(id)).filter(|_| compared < MOST_COMPARED)
    {
        next += 1;
        let mut reach = |others: &mut Vec<(Id, &Block)>| {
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
