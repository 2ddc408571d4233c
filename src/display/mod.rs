//! The window: its picture, its pointer and its photos.

mod icon;
mod pacing;
mod photos;
mod window;

use bevy::prelude::*;

pub use window::ChosenQuality;

pub fn plugin(app: &mut App) {
    app.add_plugins((window::plugin, icon::plugin, pacing::plugin, photos::plugin));
}
