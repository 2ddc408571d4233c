//! Draws the held blocks, glowing green and gliding between grid steps.

use std::sync::Arc;

use bevy::prelude::*;

use crate::build::Block;
use crate::game::frame::Step;
use crate::player::settings::Settings;
use crate::render::{BlockPainter, Remeshing, Tint};
use crate::tools::Held;

const GLIDE_RATE: f32 = 24.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

struct Shown {
    entity: Entity,
    blocks: Arc<[Block]>,
    offset: Vec3,
}

fn show(
    held: Option<Res<Held>>,
    remeshing: Res<Remeshing>,
    time: Res<Time>,
    settings: Res<Settings>,
    mut shown: Local<Option<Shown>>,
    mut painter: BlockPainter,
) {
    // Dropped blocks stay until their chunk shows them, so they never blink.
    let is_stale = |shown: &mut Shown| {
        held.as_ref().map_or(remeshing.is_done(), |grip| !Arc::ptr_eq(&grip.blocks, &shown.blocks))
    };
    if let Some(stale) = shown.take_if(is_stale) {
        painter.commands.entity(stale.entity).despawn();
    }
    let Some(grip) = &held else { return };
    let shown = shown.get_or_insert_with(|| Shown {
        entity: painter.spawn_all(&grip.blocks, Tint::Held),
        blocks: grip.blocks.clone(),
        offset: grip.offset,
    });
    let rate = if settings.reduce_motion { f32::MAX } else { GLIDE_RATE };
    shown.offset.smooth_nudge(&grip.offset, rate, time.delta_secs());
    painter.commands.entity(shown.entity).insert(Transform::from_translation(shown.offset));
}
