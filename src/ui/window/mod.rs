//! The window: its picture, its pointer and its photos.

mod auto_quality;
mod canvas;
mod frame_cap;
mod frame_rate;
mod governor;
mod icon;
mod pacing;
#[cfg(target_family = "wasm")]
mod page;
mod photos;
#[cfg(not(target_family = "wasm"))]
mod pointer;
mod refining;
mod title_screen;

use bevy::prelude::*;

pub use canvas::ChosenQuality;
pub use frame_rate::FrameRate;
pub use icon::icon;
#[cfg(test)]
pub use pointer::plugin as pointer_plugin;
pub use title_screen::TitleScreen;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        (canvas::plugin, auto_quality::plugin, frame_rate::plugin),
        crate::render::window_plugin,
        icon::plugin,
        title_screen::plugin,
        pacing::plugin,
        frame_cap::plugin,
        photos::plugin,
        refining::plugin,
    ));
    cfg_select! {
        target_family = "wasm" => { app.add_plugins(page::plugin); }
        _ => { app.add_plugins(pointer::plugin); }
    }
}
