//! Draws what is left of a blueprint.

use bevy::prelude::*;

use crate::game::frame::Step;
use crate::game::modes::Modes;
use crate::render::{BlockPainter, Tint};
use crate::tools::Blueprint;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

fn show(blueprint: Res<Blueprint>, modes: Modes, mut shown: Local<Vec<Entity>>, mut painter: BlockPainter) {
    if blueprint.is_changed() || modes.is_photo() {
        shown.drain(..).for_each(|entity| painter.commands.entity(entity).despawn());
    }
    if shown.is_empty() && !blueprint.plan.is_empty() && !modes.is_photo() {
        *shown = vec![
            painter.spawn_all(&blueprint.later, Tint::Planned),
            painter.spawn_all(&blueprint.next, Tint::Next),
        ];
        shown.extend(blueprint.undrawn.iter().map(|stamp| painter.spawn_all(&stamp.shown, Tint::Planned)));
    }
}
