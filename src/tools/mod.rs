//! The builder's tools. They read the build and propose edits; `editing` applies them.

mod adjust;
mod aim;
mod blueprint;
mod clipboard;
mod drag;
mod editing;
mod erase;
mod gravity;
mod grouping;
mod kit;
mod landing;
mod mirror;
mod paint;
mod palette;
mod place;
mod room;
mod select;
mod span;
mod stamp;
pub mod view;

use bevy::prelude::*;

pub use aim::Aim;
pub use blueprint::{AimedGuide, Blueprint};
pub use clipboard::Carried;
pub use drag::Held;
pub use editing::{Gesture, Proposal, Revision};
pub use gravity::Run;
pub use kit::{Angle, Kit, Tool};
pub use place::Ghost;
pub use select::Selection;
pub use span::Spanning;
pub use stamp::Stamp;

use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::physics::{Body, Falling};
use crate::player::PhotoMode;

pub fn plugin(app: &mut App) {
    let choosing = (palette::choose, kit::choose, mirror::choose, clipboard::carry);
    let changing = (select::select, grouping::group, paint::paint, erase::erase);
    app.init_resource::<Aim>()
        .init_resource::<Held>()
        .init_resource::<Ghost>()
        .init_resource::<Kit>()
        .init_resource::<Selection>()
        .init_resource::<Carried>()
        .init_resource::<Spanning>()
        .add_plugins((blueprint::plugin, editing::plugin, gravity::plugin))
        .add_systems(Update, adjust::take_motion.in_set(Step::Choose))
        .add_systems(Update, (aim::aim, select::forget_removed, select::let_go).in_set(Step::Aim))
        .add_systems(
            Update,
            (
                (gravity::stop, cancel_gesture).chain(),
                (choosing.chain(), drag::grab, changing.chain(), adjust::adjust).chain().run_if(building),
                (drag::drag, place::show_ghost, place::place).chain(),
            )
                .chain()
                .in_set(Step::Use),
        );
}

/// In the middle of a gesture, undo takes back that gesture and no earlier edit.
fn cancel_gesture(
    (mut actions, mut build): (ResMut<Actions>, ResMut<Build>),
    (mut held, mut carried): (ResMut<Held>, ResMut<Carried>),
    (mut spanning, mut selection): (ResMut<Spanning>, ResMut<Selection>),
) {
    let is_busy = held.is_some() || carried.is_some() || spanning.0.is_some() || selection.boxing.is_some();
    if is_busy && actions.take(Action::Undo) {
        held.0.take().into_iter().for_each(|grip| build.set_lifted(grip.ids, false));
        (carried.0, spanning.0, selection.boxing) = (None, None, None);
    }
}

fn building(photo_mode: Res<PhotoMode>, falling: Res<Falling>) -> bool {
    !photo_mode.on && !falling.0
}

/// Lets go of everything that belongs to the build that is being closed.
pub fn put_down(commands: &mut Commands) {
    commands.insert_resource(Held::default());
    commands.insert_resource(Selection::default());
    commands.insert_resource(Spanning::default());
    commands.insert_resource(Falling::default());
    commands.insert_resource(Run::default());
    commands.queue(|world: &mut World| {
        world.resource_mut::<Messages<Proposal>>().clear();
        let bodies: Vec<_> = world.query_filtered::<Entity, With<Body>>().iter(world).collect();
        bodies.into_iter().for_each(|body| _ = world.despawn(body));
    });
}
