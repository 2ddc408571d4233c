//! Draws the blocks that move while the player builds.

use std::sync::Arc;

use bevy::prelude::*;

use super::BlockPainter;
use crate::build::{Build, Moment, Mover};
use crate::game::frame::Step;
use crate::render::Tint;
use crate::scene::Clock;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

fn show(
    build: Res<Build>,
    clock: Res<Clock>,
    mut shown: Local<Vec<(Arc<Mover>, Entity)>>,
    mut painter: BlockPainter,
) {
    let mut before = std::mem::take(&mut *shown);
    // The time is read from the clock, since a fine photo sets the clock back after the build has read it.
    let moment = Moment { seconds: clock.seconds(), ..build.moment };
    for mover in build.movers() {
        let known = before.iter().position(|(known, _)| Arc::ptr_eq(known, mover));
        let entity = known.map_or_else(
            || painter.spawn_all(&mover.blocks, Tint::None),
            |index| before.swap_remove(index).1,
        );
        painter.commands.entity(entity).insert(Transform::from_isometry(mover.motion(moment)));
        shown.push((mover.clone(), entity));
    }
    before.into_iter().for_each(|(_, entity)| painter.commands.entity(entity).despawn());
}
