//! What the tools and the commands have in common: the aim, the selection, the ghost, and applying edits.

pub mod additions;
pub mod aim;
pub mod editing;
pub mod gesture;
pub mod ghost;
pub mod hints;
pub mod limits;
pub mod obstruction;
pub mod options;
pub mod prompts;
pub mod rearrange;
pub mod resting_place;
pub mod selection;
pub mod siting;
pub mod stamp;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        aim::plugin,
        options::plugin,
        selection::plugin,
        ghost::plugin,
        editing::plugin,
        gesture::plugin,
        hints::plugin,
        rearrange::plugin,
        prompts::plugin,
    ));
}
