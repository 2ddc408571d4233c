//! Putting a window or a door in a wall, and taking one out.

use bevy::prelude::*;

use crate::build::laying::{opening_preview, toggle_opening};
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::ghost::Placer;
use crate::tools::{Rearrangement, Stamp};

pub fn cut(actions: Res<Actions>, mut placer: Placer, mut changes: MessageWriter<Rearrangement>) {
    let (build, land) = (&placer.build, placer.build.land());
    let aimed = placer
        .aim
        .0
        .and_then(|hit| Some((build.owner(hit.block?), build.structure(hit.block?)?.clone(), hit.point)));
    if let Some((_, structure, point)) = &aimed {
        placer.show((Stamp::new(opening_preview(structure, land, *point)), Vec3::ZERO));
    }
    if !actions.got(Receiver::Tool, Action::Place) {
        return;
    }
    match aimed.and_then(|(id, structure, point)| {
        Some((id, toggle_opening(&structure, &placer.build.site(id)?, point)?))
    }) {
        Some((id, changed)) => {
            _ = changes.write(Rearrangement { ids: vec![id], changed: vec![changed.into()], step: None })
        }
        None => _ = placer.notices.write(Notice::new("Aim at a drawn house, tower or stone wall")),
    }
}
