//! Draws the ghost.

use std::sync::Arc;

use bevy::prelude::*;

use crate::build::Block;
use crate::modes::Focus;

use crate::frame::Step;
use crate::render::{BlockPainter, Tint};
use crate::tools::{Aim, Ghost};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        show.in_set(Step::Show).run_if(resource_changed::<Ghost>.or_eager(state_changed::<Focus>)),
    );
}

fn show(
    (ghost, aim, focus): (Res<Ghost>, Res<Aim>, Res<State<Focus>>),
    mut shown: Local<Vec<(Arc<[Block]>, Entity)>>,
    mut painter: BlockPainter,
) {
    let mut old = std::mem::take(&mut *shown);
    // In mid-air it would hang in front of a level that has only just been opened.
    let is_in_the_way = aim.0.is_none() && *focus != Focus::Playing;
    for (stamp, offset) in ghost.0.iter().filter(|_| !is_in_the_way) {
        let same =
            old.iter().position(|(blocks, _)| Arc::ptr_eq(blocks, &stamp.shown) || *blocks == stamp.shown);
        let entity = same
            .map_or_else(|| painter.spawn_all(&stamp.shown, Tint::Ghost), |index| old.swap_remove(index).1);
        painter.commands.entity(entity).insert(Transform::from_translation(*offset));
        shown.push((stamp.shown.clone(), entity));
    }
    for (_, entity) in old {
        painter.commands.entity(entity).despawn();
    }
}
