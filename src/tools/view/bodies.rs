//! Draws the blocks that are under gravity.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;

use crate::frame::Step;
use crate::physics::{Body, Stepping};
use crate::render::{BlockPainter, Remeshing, Tint};
use crate::tools::gravity::HeldBody;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

/// The picture of a body is an entity of its own, since it moves between Rapier's steps too.
fn show(
    (held, stepping, remeshing): (Option<Res<HeldBody>>, Res<Stepping>, Res<Remeshing>),
    bodies: Query<(Entity, &Body, &Transform)>,
    mut pictures: Query<&mut Transform, Without<Body>>,
    mut shown: Local<EntityHashMap<(Entity, Tint)>>,
    mut painter: BlockPainter,
) {
    // Those of a run that has stopped stay until the chunks show their blocks again.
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
