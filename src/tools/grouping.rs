//! Grouping the selection, and taking its outermost groups apart.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::{Aim, Held, Proposal, Selection};
use crate::build::{Block, BlockId, Build, Edit, MAX_NESTING};
use crate::controls::{Action, Actions};
use crate::notice::{Cue, Notice, counted};

pub fn group(
    (actions, aim, held): (Res<Actions>, Res<Aim>, Res<Held>),
    (selection, build): (Res<Selection>, Res<Build>),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    let outcome = match actions.fired().find(|action| matches!(action, Action::Group | Action::Ungroup)) {
        Some(Action::Group) if held.is_none() => grouping(&Vec::from_iter(selection.iter().copied()), &build),
        Some(_) if held.is_none() => ungrouping(&selection.or_aimed(&aim, &build), &build),
        _ => return,
    };
    notices.write(Notice::new(match outcome {
        Ok((edit, text)) => {
            proposals.write(Proposal::new(edit, Cue::Tick));
            text
        }
        Err(text) => text,
    }));
}

fn blocks<'a>(ids: &'a [BlockId], build: &'a Build) -> impl Iterator<Item = (BlockId, &'a Block)> {
    ids.iter().filter_map(|&id| Some((id, build.get(id)?)))
}

fn grouping(ids: &[BlockId], build: &Build) -> Result<(Edit, String), String> {
    let group = build.unused_groups().next();
    let roots: BTreeSet<_> =
        blocks(ids, build).filter_map(|(_, block)| build.ancestry(block.group).last()).collect();
    let loose: Vec<_> = blocks(ids, build)
        .filter(|(_, block)| block.group.is_none())
        .map(|(id, block)| (id, Block { group, ..block.clone() }))
        .collect();
    if roots.len() + loose.len() < 2 {
        return Err("Select two or more things to group".into());
    }
    if blocks(ids, build).any(|(_, block)| build.ancestry(block.group).count() >= MAX_NESTING) {
        return Err(format!("Groups can be nested at most {MAX_NESTING} deep"));
    }
    let edit = Edit::setting(loose).then(Edit::nesting(roots.into_iter().map(|root| (root, group))));
    Ok((edit, format!("Grouped {}", counted(ids.len(), "block"))))
}

fn ungrouping(ids: &[BlockId], build: &Build) -> Result<(Edit, String), String> {
    let (mut freed, mut inner) = (Vec::new(), BTreeSet::new());
    for (id, block) in blocks(ids, build) {
        match build.ancestry(block.group).collect::<Vec<_>>()[..] {
            [] => {}
            [_] => freed.push((id, Block { group: None, ..block.clone() })),
            [.., child, _] => _ = inner.insert((child, None)),
        }
    }
    let edit = Edit::setting(freed).then(Edit::nesting(inner));
    if edit.is_empty() {
        Err("Select or aim at a group to take apart".into())
    } else {
        Ok((edit, "Ungrouped".into()))
    }
}
