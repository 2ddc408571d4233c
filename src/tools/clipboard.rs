//! Copying, and carrying a copy as a ghost until it is placed.

use bevy::prelude::*;

use super::{Aim, Selection, Stamp};
use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::notice::{Notice, counted};

/// Something pasted or imported, which takes the place of the tool's own ghost.
#[derive(Resource, Default, Deref)]
pub struct Carried(pub Option<Stamp>);

pub fn carry(
    (actions, aim): (Res<Actions>, Res<Aim>),
    (selection, build): (Res<Selection>, Res<Build>),
    mut carried: ResMut<Carried>,
    mut clipboard: Local<Option<Stamp>>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.fired() {
        match action {
            Action::Grab | Action::Erase if carried.is_some() => carried.0 = None,
            Action::Paste if clipboard.is_none() => _ = notices.write(Notice::new("Nothing has been copied")),
            Action::Paste => carried.0 = clipboard.clone(),
            Action::Copy | Action::Duplicate => match Stamp::copy(selection.or_aimed(&aim, &build), &build) {
                None => _ = notices.write(Notice::new("Select or aim at something to copy")),
                Some(copy) if action == Action::Duplicate => carried.0 = Some(copy),
                Some(copy) => {
                    notices.write(Notice::new(format!("Copied {}", counted(copy.blocks.len(), "block"))));
                    *clipboard = Some(copy);
                }
            },
            _ => {}
        }
    }
}
