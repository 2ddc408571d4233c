//! Draws the blocks that are under gravity.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;

use crate::build::{Block, Id};
use crate::game::frame::Step;
use crate::physics::{Body, Stepping};
use crate::render::{BlockPainter, Remeshing, Tint};
use crate::tools::commands::gravity::Run;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

/// A body of up to this many solids is drawn block by block.
const FEW_BLOCKS: usize = 3;

/// Marks the picture of a body. Its transform is the body's motion since the start.
#[derive(Component)]
pub struct Picture {
    /// The body's centre as built, and one of its blocks unless it is a boulder.
    pub centre: Vec3,
    pub block: Option<Id>,
}

/// Draws each body as a separate entity, since the picture is interpolated between Rapier's steps.
fn show(
    // A film has gravity, but no players to hold anything.
    run: Option<Res<Run>>,
    stepping: Res<Stepping>,
    remeshing: Res<Remeshing>,
    bodies: Query<(Entity, &Body, &Transform)>,
    mut pictures: Query<&mut Transform, Without<Body>>,
    mut shown: Local<EntityHashMap<(Entity, Tint)>>,
    mut painter: BlockPainter,
) {
    // After gravity stops, the pictures stay until the chunks show their blocks again. A piece that broke goes at once.
    if remeshing.is_done() || !bodies.is_empty() {
        for (_, (picture, _)) in shown.extract_if(|body, _| !bodies.contains(*body)) {
            painter.commands.entity(picture).despawn();
        }
    }
    for (entity, body, now) in &bodies {
        let place = Transform::from_isometry(body.motion(now, stepping.share()));
        let is_held = run.iter().flat_map(|run| &run.held).any(|held| held.body == entity);
        let tint = if is_held { Tint::Held } else { Tint::None };
        if let Some(&(picture, _)) = shown.get(&entity).filter(|(_, shown)| *shown == tint) {
            pictures.get_mut(picture).into_iter().for_each(|mut transform| _ = transform.set_if_neq(place));
            continue;
        }
        let picture = match &body.blocks[..] {
            // Single blocks share their meshes, and so are drawn together.
            few if few.len() <= FEW_BLOCKS && few.iter().all(Block::is_solid) => {
                let children = Vec::from_iter(few.iter().map(|block| painter.spawn_one(block, tint).0));
                painter.commands.spawn(Visibility::default()).add_children(&children).id()
            }
            blocks => painter.spawn_all(blocks, tint),
        };
        let marker = Picture { centre: body.start.translation.into(), block: body.ids.first().copied() };
        painter.commands.entity(picture).insert((place, marker));
        if let Some((old, _)) = shown.insert(entity, (picture, tint)) {
            painter.commands.entity(old).despawn();
        }
    }
}
