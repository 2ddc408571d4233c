//! Draws what is left of a blueprint.

use bevy::prelude::*;

use crate::frame::Step;
use crate::player::PhotoMode;
use crate::render::{BlockPainter, Tint};
use crate::tools::Blueprint;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

fn show(
    blueprint: Res<Blueprint>,
    photo_mode: Res<PhotoMode>,
    mut shown: Local<Vec<Entity>>,
    mut painter: BlockPainter,
) {
    if blueprint.is_changed() || photo_mode.on {
        shown.drain(..).for_each(|entity| painter.commands.entity(entity).despawn());
    }
    if shown.is_empty() && !blueprint.next.is_empty() && !photo_mode.on {
        *shown = vec![
            painter.spawn_all(&blueprint.later, Tint::Planned),
            painter.spawn_all(&blueprint.next, Tint::Next),
        ];
    }
}
