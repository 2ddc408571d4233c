//! The builder's tools. They read the build and propose edits, and `shared::editing` applies them.

pub mod commands;
mod kinds;
pub mod shared;
mod tool;
pub mod view;

use bevy::prelude::*;

pub use commands::blueprint::{AimedGuide, Blueprint};
pub use commands::clipboard::Pasted;
pub use commands::drag::Held;
pub use commands::features::AimedFeature;
pub use commands::furniture::AimedProp;
pub use commands::handles::{Grip, Handle, HandleMode, Handles, Motion, OwnBox};
pub use commands::models::Incoming;
pub use kinds::draw::{DrawKind, DrawOptions, HouseStyle, TowerStyle, with_another_character};
#[cfg(test)]
pub use kinds::fill::Fill;
pub use kinds::join::{JoinOptions, JointHandles, MotorPreset};
pub use kinds::land::{BrushRings, LandOptions};
pub use kinds::parts::ReadyPart;
pub use kinds::props::PropOptions;
#[cfg(test)]
pub use shared::additions::Additions;
pub use shared::aim::Aim;
pub use shared::editing::{FriendsEditing, Proposal, Revision, UndoStep};
pub use shared::ghost::Ghost;
pub use shared::options::{Angle, ToolOptions};
pub use shared::prompts::{Input, Prompt, Prompts};
pub use shared::rearrange::Rearrangement;
pub use shared::selection::Selection;
pub use shared::stamp::Stamp;
pub use tool::{Ink, Mark, Tool};

use crate::game::modes::{Activity, Gesture};

pub fn plugin(app: &mut App) {
    app.add_plugins((shared::plugin, commands::plugin, tool::plugin));
}

/// Ends the modes and clears the tool state that belong to the build that is about to be closed.
pub fn put_down(world: &mut World) {
    world.insert_resource(NextState::PendingIfNeq(Activity::Building));
    world.insert_resource(NextState::PendingIfNeq(crate::game::modes::Seat::Empty));
    if **world.resource::<State<Gesture>>() != Gesture::Pasting {
        world.insert_resource(NextState::PendingIfNeq(Gesture::None));
    }
    world.run_schedule(StateTransition);
    world.insert_resource(Selection::default());
    world.insert_resource(Handles::default());
    world.insert_resource(AimedFeature::default());
    world.insert_resource(AimedProp::default());
    world.insert_resource(JointHandles::default());
    world.resource_mut::<Messages<Rearrangement>>().clear();
    world.resource_mut::<Messages<Proposal>>().clear();
}
