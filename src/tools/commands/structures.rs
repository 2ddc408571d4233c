//! Commands for the selected structures, or else the aimed one: another style or character, and breaking apart.

use bevy::prelude::*;

use super::mirror::with_images;
use super::models::are_models;
use crate::build::structure::{Form, Structure};
use crate::build::{Family, Thing};
use crate::common::names::cycle;
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice, counted};
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::rearrange::Rearranger;
use crate::tools::with_another_character;
use crate::tools::{Aim, Handles, Proposal, Selection};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, command.in_set(Step::Begin));
}

fn command(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    handles: Res<Handles>,
    mut rearranger: Rearranger,
) {
    for action in actions
        .to(Receiver::Commands)
        .filter(|action| matches!(action, Action::Restyle | Action::Vary | Action::BreakApart))
    {
        let build = &rearranger.build;
        if action == Action::BreakApart && are_models(&selection.or_aimed(&aim, build), build) {
            continue;
        }
        let mut ids = if selection.is_empty() {
            Vec::from_iter(
                aim.block().filter(|id| id.is_laid()).map(|id| build.owner(id)).or(handles.structure()),
            )
        } else {
            selection.or_aimed(&aim, build)
        };
        ids.retain(|&id| build.structure(id).is_some());
        let Some(originals) = rearranger.originals(ids) else {
            rearranger.notices.write(Notice::new("Select or aim at something that was drawn"));
            continue;
        };
        if action != Action::BreakApart {
            let change = if action == Action::Vary { with_another_character } else { restyled };
            let changed = originals
                .things
                .iter()
                .filter_map(Thing::as_structure)
                .map(|own| change(own).into())
                .collect();
            rearranger.propose(&originals, changed, Cue::Dropped(Family::Masonry), None);
            continue;
        }
        if originals.things.iter().filter_map(Thing::as_structure).all(Structure::is_waterway) {
            rearranger.notices.write(Notice::new("Water cannot be broken into blocks"));
            continue;
        }
        let ids = with_images(originals.ids, rearranger.scene.symmetry, build);
        let (count, edit) = (build.blocks_of(ids.iter().copied()).count(), build.breaking_apart(ids));
        let text = format!("Broken apart into {}", counted(count, "block"));
        rearranger.proposals.write(Proposal::new(edit, Cue::Dropped(Family::Masonry)).saying(text));
    }
}

/// Returns the structure with its next roof, style or species. One that has none of those gets a new seed.
fn restyled(structure: &Structure) -> Structure {
    let mut changed = structure.clone();
    match &mut changed.form {
        Form::House(house) => house.roof = cycle(house.roof, 1),
        Form::Tower(tower) => tower.roof = cycle(tower.roof, 1),
        Form::Wall(wall) => wall.set_style(cycle(wall.style, 1)),
        Form::Path(path) => path.style = cycle(path.style, 1),
        Form::Plant(plant) => plant.species = cycle(plant.species, 1),
        Form::Stairs(_) | Form::Pond(_) | Form::Stream(_) | Form::Prop(_) => {
            changed.seed = changed.seed.wrapping_add(1)
        }
    }
    changed
}
