//! Building: aiming, placing, dragging and deleting. Tools only propose edits.

mod aim;
mod drag;
mod editing;
mod erase;
mod landing;
mod palette;
mod place;
mod stamp;
pub mod view;

use bevy::prelude::*;

pub use aim::Aim;
pub use drag::Held;
pub use editing::{Proposal, Revision};
pub use place::Ghost;

use crate::frame::Step;
use crate::player::PhotoMode;

pub fn plugin(app: &mut App) {
    app.init_resource::<Aim>()
        .init_resource::<Held>()
        .init_resource::<Ghost>()
        .add_plugins(editing::plugin)
        .add_systems(Update, aim::aim.in_set(Step::Aim))
        .add_systems(
            Update,
            (
                palette::choose.run_if(building),
                erase::erase.run_if(building),
                drag::drag,
                place::show_ghost,
                place::place,
            )
                .chain()
                .in_set(Step::Use),
        );
}

fn building(photo_mode: Res<PhotoMode>) -> bool {
    !photo_mode.on
}
