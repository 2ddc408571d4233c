//! The window: its picture, its pointer and its photos.

mod icon;
mod pacing;
mod photos;
mod pointer;
mod system;
mod window;

use bevy::prelude::*;

#[cfg(test)]
pub use pointer::plugin as pointer_plugin;
pub use system::WindowSystem;
pub use window::ChosenQuality;

pub fn plugin(app: &mut App) {
    app.add_plugins((window::plugin, icon::plugin, pacing::plugin, photos::plugin, pointer::plugin));
}
