//! The builder's tools. They read the build and propose edits; `editing` applies them.

mod additions;
mod adjust;
mod aim;
mod blueprint;
mod clipboard;
mod drag;
mod draw;
mod driving;
mod editing;
mod erase;
mod fill;
mod gesture;
mod ghost;
mod gravity;
mod grouping;
mod handles;
pub mod hints;
mod join;
mod lamp;
mod landing;
mod limits;
mod mirror;
mod models;
mod nudge;
mod options;
mod paint;
mod parts;
mod pat;
pub mod picker;
mod pinning;
mod place;
mod prompts;
mod rearrange;
mod repeat;
mod room;
mod select;
mod selection;
mod stamp;
mod structure_commands;
mod tool;
pub mod view;

use bevy::prelude::*;

#[cfg(test)]
pub use additions::Additions;
pub use aim::Aim;
pub use blueprint::{AimedGuide, Blueprint};
pub use clipboard::Pasted;
pub use drag::Held;
pub use draw::{DrawKind, DrawOptions};
pub use editing::{Proposal, Revision, UndoStep};
#[cfg(test)]
pub use fill::Fill;
pub use ghost::Ghost;
pub use handles::{Grip, Handle, HandleMode, Handles, Motion, OwnBox};
pub use join::{JoinOptions, JointHandles, MotorPreset};
pub use models::Incoming;
pub use options::{Angle, ToolOptions};
pub use parts::ReadyPart;
pub use prompts::{Input, Prompt, Prompts};
pub use rearrange::Rearrangement;
pub use selection::Selection;
pub use stamp::Stamp;
pub use tool::{Ink, Mark, Tool};

use crate::modes::{Activity, Gesture};

pub fn plugin(app: &mut App) {
    app.add_plugins((aim::plugin, options::plugin, selection::plugin, ghost::plugin, editing::plugin))
        .add_plugins((gesture::plugin, drag::plugin, clipboard::plugin, adjust::plugin))
        .add_plugins((
            erase::plugin,
            grouping::plugin,
            (mirror::plugin, models::plugin, picker::plugin, hints::plugin),
            pat::plugin,
            pinning::plugin,
            driving::plugin,
        ))
        .add_plugins((
            rearrange::plugin,
            handles::plugin,
            nudge::plugin,
            repeat::plugin,
            structure_commands::plugin,
        ))
        .add_plugins((tool::plugin, blueprint::plugin, gravity::plugin, prompts::plugin));
}

/// Lets go of everything that belongs to the build that is about to be closed.
pub fn put_down(world: &mut World) {
    world.insert_resource(NextState::PendingIfNeq(Activity::Building));
    world.insert_resource(NextState::PendingIfNeq(crate::modes::Seat::Empty));
    if **world.resource::<State<Gesture>>() != Gesture::Pasting {
        world.insert_resource(NextState::PendingIfNeq(Gesture::None));
    }
    world.run_schedule(StateTransition);
    world.insert_resource(Selection::default());
    world.insert_resource(Handles::default());
    world.insert_resource(JointHandles::default());
    world.resource_mut::<Messages<Rearrangement>>().clear();
    world.resource_mut::<Messages<Proposal>>().clear();
}
