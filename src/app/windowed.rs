//! The game in a window.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{PresentMode, WindowResizeConstraints, WindowResolution};

use crate::display::ChosenQuality;
use crate::files::Folders;
use crate::render::Adapter;
use crate::session::Open;
use crate::settings::Settings;
use crate::stage::Quality;

/// A longer frame is a stall, and the player should not fly on through it.
const LONGEST_FRAME: Duration = Duration::from_millis(500);

pub struct Launch {
    pub open: Open,
    pub size: Option<UVec2>,
    pub quality: Option<Quality>,
    pub folders: Folders,
}

/// Returns when the player quits. `extend` can add to the app first.
pub fn play(launch: Launch, extend: impl FnOnce(&mut App)) -> Result<(), Box<dyn std::error::Error>> {
    let folders = launch.folders;
    let (settings, settings_notice) = Settings::load(&folders);
    let start = launch.open.prepare(&settings)?;
    check_display()?;
    Adapter::check_present()?;

    let size = launch.size.unwrap_or(UVec2::new(1280, 720)).clamp(UVec2::splat(160), UVec2::splat(8192));
    let window = Window {
        title: "Sunset Blocks".into(),
        name: Some("sunset-blocks".into()),
        resolution: WindowResolution::from(size),
        resize_constraints: WindowResizeConstraints { min_width: 160.0, min_height: 160.0, ..default() },
        present_mode: PresentMode::AutoVsync,
        ..default()
    };
    let mut app = App::new();
    app.add_plugins(super::engine().set(WindowPlugin { primary_window: Some(window), ..default() }))
        .insert_resource(folders)
        .insert_resource(settings)
        .insert_resource(ChosenQuality(launch.quality))
        .insert_resource(Time::<Virtual>::from_max_delta(LONGEST_FRAME))
        .add_plugins((super::world_plugin, super::rules_plugin, super::picture_plugin, super::senses_plugin));
    extend(&mut app);
    start.begin(app.world_mut());
    app.world_mut().write_message_batch(settings_notice);
    match app.run() {
        // Ctrl+C in the terminal is one more way to quit.
        AppExit::Error(code) if code.get() != 130 => {
            Err("the graphics adapter stopped working, so the game saved and closed".into())
        }
        _ => Ok(()),
    }
}

/// Bevy panics if it cannot reach a display, and an event loop can be made only once to find out.
#[cfg(all(unix, not(target_os = "macos")))]
pub fn check_display() -> Result<(), &'static str> {
    use std::os::unix::net::UnixStream;
    use std::path::Path;

    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let reachable = if let Some(socket) = variable("WAYLAND_DISPLAY") {
        UnixStream::connect(Path::new(&variable("XDG_RUNTIME_DIR").unwrap_or_default()).join(socket)).is_ok()
    } else {
        variable("WAYLAND_SOCKET").is_some() || x11rb::connect(None).is_ok()
    };
    reachable.then_some(()).ok_or(
        "there is no display to open a window on. Start the game from a desktop, \
         or take a photo without one: sunset-blocks render gallery -o photo.png",
    )
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
pub fn check_display() -> Result<(), &'static str> {
    Ok(())
}
