//! What a key or a grab does, whichever tool is in hand.

pub mod adjust;
pub mod blueprint;
pub mod catalogue;
pub mod clipboard;
pub mod drag;
pub mod driving;
pub mod erase;
pub mod features;
pub mod furniture;
pub mod gravity;
pub mod grouping;
pub mod handles;
pub mod mirror;
pub mod models;
pub mod nudge;
pub mod pat;
pub mod picker;
pub mod pinning;
pub mod repeat;
pub mod sitting;
pub mod structures;
pub mod wild;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        drag::plugin,
        clipboard::plugin,
        adjust::plugin,
        erase::plugin,
        grouping::plugin,
        mirror::plugin,
        models::plugin,
        picker::plugin,
        pat::plugin,
    ))
    .add_plugins((
        pinning::plugin,
        driving::plugin,
        handles::plugin,
        nudge::plugin,
        repeat::plugin,
        (structures::plugin, features::plugin, furniture::plugin, sitting::plugin, wild::plugin),
        blueprint::plugin,
        gravity::plugin,
    ));
}
