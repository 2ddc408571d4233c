//! The game with a player in front of it, in a window or in a page.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::PresentMode;

use crate::platform::{Folders, WindowSystem};
use crate::player::controls::DoubledWheel;
use crate::player::settings::Settings;
use crate::scene::QualityChoice;
use crate::ui::window::{self, ChosenQuality};
use crate::{audio, together, tools, ui};

/// A longer frame is a stall, and the player should not fly on through it.
const LONGEST_FRAME: Duration = Duration::from_millis(500);

pub fn app(
    window: Window,
    system: WindowSystem,
    folders: Folders,
    settings: Settings,
    quality: Option<QualityChoice>,
) -> App {
    let window = Window { title: "Sunset Blocks".into(), present_mode: PresentMode::AutoVsync, ..window };
    // The close button asks to quit, as the menu does, and so can be refused.
    let windows = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
    let mut app = App::new();
    app.add_plugins(super::engine().set(windows).set(super::renderer(true)))
        .insert_resource(system)
        .insert_resource(DoubledWheel(system.doubles_the_wheel()))
        .insert_resource(folders)
        .insert_resource(settings)
        .insert_resource(ChosenQuality(quality))
        .insert_resource(Time::<Virtual>::from_max_delta(LONGEST_FRAME))
        .add_plugins((super::world_plugin, super::rules_plugin, super::picture_plugin))
        .add_plugins((
            window::plugin,
            tools::view::plugin,
            together::view::plugin,
            ui::plugin,
            audio::plugin,
        ));
    app
}
