//! The game in a window.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{PresentMode, WindowResizeConstraints, WindowResolution};

use crate::platform::{Folders, WindowSystem};
use crate::player::controls::DoubledWheel;
use crate::player::settings::Settings;
use crate::render::Adapter;
use crate::scene::QualityChoice;
use crate::session::Open;
use crate::ui::window::ChosenQuality;

/// A longer frame is a stall, and the player should not fly on through it.
const LONGEST_FRAME: Duration = Duration::from_millis(500);

pub struct Launch {
    pub open: Open,
    pub size: Option<UVec2>,
    pub quality: Option<QualityChoice>,
    pub folders: Folders,
}

/// Runs the game until the player quits. `extend` can add to the app first.
pub fn play(launch: Launch, extend: impl FnOnce(&mut App)) -> Result<(), Box<dyn std::error::Error>> {
    let folders = launch.folders;
    let (settings, settings_notice) = Settings::load(&folders);
    let start = launch.open.prepare(&settings)?;
    let system = WindowSystem::connect()?;
    Adapter::check_present()?;

    let size = launch.size.unwrap_or(UVec2::new(1280, 720)).clamp(UVec2::splat(160), UVec2::splat(8192));
    let window = Window {
        title: "Sunset Blocks".into(),
        name: Some("sunset-blocks".into()),
        resolution: WindowResolution::from(size),
        resize_constraints: WindowResizeConstraints { min_width: 160.0, min_height: 160.0, ..default() },
        visible: false,
        present_mode: PresentMode::AutoVsync,
        ..default()
    };
    let mut app = App::new();
    // The close button asks to quit, as the menu does, and so can be refused.
    let windows = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
    app.add_plugins(super::engine().set(windows).set(super::renderer(true)))
        .insert_resource(system)
        .insert_resource(DoubledWheel(system.doubles_the_wheel()))
        .insert_resource(folders)
        .insert_resource(settings)
        .insert_resource(ChosenQuality(launch.quality))
        .insert_resource(Time::<Virtual>::from_max_delta(LONGEST_FRAME))
        .add_plugins((
            super::world_plugin,
            super::rules_plugin,
            super::picture_plugin,
            super::windowed_plugin,
        ));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    app.add_plugins(crate::platform::memory::plugin);
    super::exits::watch_process(&mut app);
    extend(&mut app);
    start.begin(app.world_mut());
    app.world_mut().write_message_batch(settings_notice);
    Ok(super::exits::run(app)?)
}
