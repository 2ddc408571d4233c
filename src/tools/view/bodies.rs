//! Draws the blocks that are under gravity.

use bevy::prelude::*;

use crate::frame::Step;
use crate::physics::Falling;
use crate::render::{BlockPainter, Remeshing, Tint};
use crate::tools::Run;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show.in_set(Step::Show));
}

#[derive(Default)]
struct Shown {
    /// For each body, in order.
    bodies: Vec<(Entity, Tint)>,
    /// The bodies of a run that has stopped. They stay until the chunks show their blocks again.
    leaving: Vec<(Entity, Tint)>,
}

fn show(
    (falling, run, remeshing): (Res<Falling>, Res<Run>, Res<Remeshing>),
    mut shown: Local<Shown>,
    mut transforms: Query<&mut Transform>,
    mut painter: BlockPainter,
) {
    let Shown { bodies, leaving } = &mut *shown;
    if falling.0.is_none() {
        leaving.append(bodies);
    }
    if remeshing.is_done() {
        leaving.drain(..).for_each(|(entity, _)| painter.commands.entity(entity).despawn());
    }
    let Some(simulation) = &falling.0 else { return };
    for (index, body) in simulation.bodies.iter().enumerate() {
        let place = Transform::from_isometry(simulation.motion(body, run.share_of_step()));
        let tint = if run.grip.is_some_and(|(held, ..)| held == index) { Tint::Held } else { Tint::None };
        if let Some(&(entity, _)) = bodies.get(index).filter(|(_, shown)| *shown == tint) {
            transforms.get_mut(entity).into_iter().for_each(|mut transform| _ = transform.set_if_neq(place));
            continue;
        }
        let entity = match &body.blocks[..] {
            // Single blocks share their meshes, and so are drawn together.
            [block] if block.is_solid() => {
                let (child, _) = painter.spawn_one(block, tint);
                painter.commands.spawn(Visibility::default()).add_child(child).id()
            }
            blocks => painter.spawn_all(blocks, tint),
        };
        painter.commands.entity(entity).insert(place);
        match bodies.get_mut(index) {
            Some(slot) => painter.commands.entity(std::mem::replace(slot, (entity, tint)).0).despawn(),
            None => bodies.push((entity, tint)),
        }
    }
}
