//! The game in a window of its own.

use bevy::prelude::*;
use bevy::window::{WindowResizeConstraints, WindowResolution};

use super::{exits, filming, windowed};
use crate::platform::{Folders, WindowSystem};
use crate::player::settings::Settings;
use crate::render::Adapter;
use crate::scene::QualityChoice;
use crate::session::Open;

pub struct Launch {
    pub open: Open,
    pub size: Option<UVec2>,
    pub quality: Option<QualityChoice>,
    pub folders: Folders,
}

/// Runs the game until the player quits. `extend` can add to the app first.
pub fn play(launch: Launch, extend: impl FnOnce(&mut App)) -> Result<(), Box<dyn std::error::Error>> {
    let (settings, settings_notice) = Settings::load(&launch.folders);
    let start = launch.open.prepare(&settings)?;
    let system = WindowSystem::connect()?;
    Adapter::check_present()?;

    let size = launch.size.unwrap_or(UVec2::new(1280, 720)).clamp(UVec2::splat(160), UVec2::splat(8192));
    let window = Window {
        name: Some("sunset-blocks".into()),
        resolution: WindowResolution::from(size),
        resize_constraints: WindowResizeConstraints { min_width: 160.0, min_height: 160.0, ..default() },
        visible: false,
        ..default()
    };
    let mut app = windowed::app(window, system, launch.folders, settings, launch.quality);
    app.add_plugins(filming::plugin);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    app.add_plugins(crate::platform::memory::plugin);
    exits::watch_process(&mut app);
    extend(&mut app);
    start.begin(app.world_mut());
    app.world_mut().write_message_batch(settings_notice);
    Ok(exits::run(app)?)
}
