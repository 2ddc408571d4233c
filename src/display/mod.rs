//! The window: its picture, its pointer and its photos.

mod frame_cap;
mod icon;
mod opening;
mod pacing;
mod photos;
mod pointer;
mod refining;
mod system;
mod window;

use bevy::prelude::*;

pub use icon::icon;
pub use opening::Opening;
#[cfg(test)]
pub use pointer::plugin as pointer_plugin;
pub use system::WindowSystem;
pub use window::ChosenQuality;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        window::plugin,
        crate::render::window_plugin,
        icon::plugin,
        opening::plugin,
        pacing::plugin,
        frame_cap::plugin,
        photos::plugin,
        pointer::plugin,
        refining::plugin,
    ));
}
