//! Grouping the selection, and taking its outermost groups apart.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::{Aim, Proposal, Selection};
use crate::build::{Block, Build, Edit, Id, MAX_NESTING};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::notice::{Cue, Notice, counted};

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
    (actions, aim, selection, build): (Res<Actions>, Res<Aim>, Res<Selection>, Res<Build>),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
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

fn blocks<'a>(ids: &'a [Id], build: &'a Build) -> impl Iterator<Item = (Id, &'a Block)> {
    ids.iter().filter_map(|&id| Some((id, build.get(id)?)))
}

fn grouping(ids: &[Id], build: &Build) -> Result<(Edit, String), CannotGroup> {
    let group = build.unused_groups().next();
    let roots: BTreeSet<_> =
        blocks(ids, build).filter_map(|(_, block)| build.ancestry(block.group).last()).collect();
    let loose: Vec<_> = blocks(ids, build)
        .filter(|(_, block)| block.group.is_none())
        .map(|(id, block)| (id, Block { group, ..block.clone() }))
        .collect();
    if roots.len() + loose.len() < 2 {
        return Err(CannotGroup::TooFew);
    }
    if blocks(ids, build).any(|(_, block)| build.ancestry(block.group).count() >= MAX_NESTING) {
        return Err(CannotGroup::TooDeep);
    }
    let edit = Edit::setting(loose).then(Edit::nesting(roots.into_iter().map(|root| (root, group))));
    Ok((edit, format!("Grouped {}", counted(ids.len(), "block"))))
}

fn ungrouping(ids: &[Id], build: &Build) -> Result<(Edit, String), CannotGroup> {
    let (mut freed, mut inner) = (Vec::new(), BTreeSet::new());
    for (id, block) in blocks(ids, build) {
        match build.ancestry(block.group).collect::<Vec<_>>()[..] {
            [] => {}
            [_] => freed.push((id, Block { group: None, ..block.clone() })),
            [.., child, _] => _ = inner.insert((child, None)),
        }
    }
    let edit = Edit::setting(freed).then(Edit::nesting(inner));
    if edit.is_empty() { Err(CannotGroup::NoGroup) } else { Ok((edit, "Ungrouped".into())) }
}
