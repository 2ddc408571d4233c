//! Draws the ghost.

use std::sync::Arc;

use bevy::prelude::*;

use crate::build::Block;
use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::render::{BlockPainter, Tint};
use crate::tools::{Aim, Ghost};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        show.in_set(Step::Show).run_if(resource_changed::<Ghost>.or_eager(state_changed::<Focus>)),
    );
}

fn show(
    ghost: Res<Ghost>,
    aim: Res<Aim>,
    focus: Res<State<Focus>>,
    mut shown: Local<Vec<(Arc<[Block]>, Entity)>>,
    mut painter: BlockPainter,
) {
    let mut old = std::mem::take(&mut *shown);
    // A ghost in mid-air is hidden unless playing, or it would hang in front of a level that has just been opened.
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
