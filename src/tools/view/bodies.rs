//! Draws the blocks that are under gravity.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;

use crate::game::frame::Step;
use crate::physics::{Body, Stepping};
use crate::render::{BlockPainter, Remeshing, Tint};
use crate::tools::commands::gravity::HeldBody;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

/// Draws each body as a separate entity, since the picture is interpolated between Rapier's steps.
fn show(
    held: Option<Res<HeldBody>>,
    stepping: Res<Stepping>,
    remeshing: Res<Remeshing>,
    bodies: Query<(Entity, &Body, &Transform)>,
    mut pictures: Query<&mut Transform, Without<Body>>,
    mut shown: Local<EntityHashMap<(Entity, Tint)>>,
    mut painter: BlockPainter,
) {
    // After gravity stops, the pictures stay until the chunks show their blocks again.
    if remeshing.is_done() {
        for (_, (picture, _)) in shown.extract_if(|body, _| !bodies.contains(*body)) {
            painter.commands.entity(picture).despawn();
        }
    }
    for (entity, body, now) in &bodies {
        let place = Transform::from_isometry(body.motion(now, stepping.share()));
        let tint =
            if held.as_ref().is_some_and(|held| held.body == entity) { Tint::Held } else { Tint::None };
        if let Some(&(picture, _)) = shown.get(&entity).filter(|(_, shown)| *shown == tint) {
            pictures.get_mut(picture).into_iter().for_each(|mut transform| _ = transform.set_if_neq(place));
            continue;
        }
        let picture = match &body.blocks[..] {
            // Single blocks share their meshes, and so are drawn together.
            [block] if block.is_solid() => {
                let (child, _) = painter.spawn_one(block, tint);
                painter.commands.spawn(Visibility::default()).add_child(child).id()
            }
            blocks => painter.spawn_all(blocks, tint),
        };
        painter.commands.entity(picture).insert(place);
        if let Some((old, _)) = shown.insert(entity, (picture, tint)) {
            painter.commands.entity(old).despawn();
        }
    }
}
