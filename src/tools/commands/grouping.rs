//! Grouping the selection, and taking its outermost groups apart.

use std::collections::BTreeSet;

use bevy::prelude::*;

use crate::build::{Build, Edit, Id, MAX_NESTING, Thing};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::{Aim, Proposal, Selection};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, group.in_set(Step::Begin));
}

#[derive(Debug, thiserror::Error)]
enum CannotGroup {
    #[error("Select two or more things to group")]
    TooFew,
    #[error("Groups can be nested at most {MAX_NESTING} deep")]
    TooDeep,
    #[error("Select or aim at a group to take apart")]
    NoGroup,
}

fn group(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Commands) {
        let outcome = match action {
            Action::Group => grouping(&Vec::from_iter(selection.iter().copied()), &build),
            Action::Ungroup => ungrouping(&selection.or_aimed(&aim, &build), &build),
            _ => continue,
        };
        notices.write(match outcome {
            Ok((edit, text)) => {
                proposals.write(Proposal::new(edit, Cue::Tick));
                Notice::new(text)
            }
            Err(cause) => Notice::new(cause),
        });
    }
}

fn things(ids: &[Id], build: &Build) -> impl Iterator<Item = (Id, Thing)> {
    ids.iter().filter_map(|&id| Some((id, build.thing(id)?)))
}

fn grouping(ids: &[Id], build: &Build) -> Result<(Edit, String), CannotGroup> {
    let group = build.unused_groups().next();
    let roots: BTreeSet<_> =
        things(ids, build).filter_map(|(_, thing)| build.ancestry(thing.group()).last()).collect();
    let loose: Vec<_> = things(ids, build)
        .filter(|(_, thing)| thing.group().is_none())
        .map(|(id, thing)| (id, thing.with_group(group)))
        .collect();
    if roots.len() + loose.len() < 2 {
        return Err(CannotGroup::TooFew);
    }
    if things(ids, build).any(|(_, thing)| build.ancestry(thing.group()).count() >= MAX_NESTING) {
        return Err(CannotGroup::TooDeep);
    }
    let edit = Edit::setting(loose).then(Edit::nesting(roots.into_iter().map(|root| (root, group))));
    let structures = ids.iter().filter(|&&id| build.structure(id).is_some()).count();
    Ok((
        edit,
        format!("Grouped {}", crate::tools::shared::stamp::contents(structures, ids.len() - structures, "")),
    ))
}

fn ungrouping(ids: &[Id], build: &Build) -> Result<(Edit, String), CannotGroup> {
    let (mut freed, mut inner) = (Vec::new(), BTreeSet::new());
    for (id, thing) in things(ids, build) {
        match build.ancestry(thing.group()).collect::<Vec<_>>()[..] {
            [] => {}
            [_] => freed.push((id, thing.with_group(None))),
            [.., child, _] => _ = inner.insert((child, None)),
        }
    }
    let edit = Edit::setting(freed).then(Edit::nesting(inner));
    if edit.is_empty() { Err(CannotGroup::NoGroup) } else { Ok((edit, "Ungrouped".into())) }
}
