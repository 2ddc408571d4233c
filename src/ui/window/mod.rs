//! The window: its picture, its pointer and its photos.

mod canvas;
mod frame_cap;
mod icon;
mod pacing;
mod photos;
mod pointer;
mod refining;
mod title_screen;

use bevy::prelude::*;

pub use canvas::ChosenQuality;
pub use icon::icon;
#[cfg(test)]
pub use pointer::plugin as pointer_plugin;
pub use title_screen::TitleScreen;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        canvas::plugin,
        crate::render::window_plugin,
        icon::plugin,
        title_screen::plugin,
        pacing::plugin,
        frame_cap::plugin,
        photos::plugin,
        pointer::plugin,
        refining::plugin,
    ));
}
