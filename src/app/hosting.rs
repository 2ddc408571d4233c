//! The game with no window and no player, which keeps a build open for guests.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::WindowEvent;
use sunset_blocks_net::Reach;

use crate::platform::Folders;
use crate::platform::time::{self, Instant};
use crate::player::settings::Settings;
use crate::scene::Life;
use crate::session::Opened;
use crate::together::{FixedReach, Host, Intent, Unattended};

/// The shortest frame while guests are connected, and while none is.
const FRAMES: [Duration; 2] = [Duration::from_millis(8), Duration::from_millis(50)];

/// Returns the game's rules around an open level, with no renderer. Its settings are never saved.
pub fn windowless_app(level: Opened, folders: Folders) -> App {
    let mut app = App::new();
    app.add_plugins(super::minimal_engine())
        .add_message::<WindowEvent>()
        .insert_resource(folders)
        .insert_resource(Settings::temporary())
        .add_plugins((super::world_plugin, super::rules_plugin))
        .insert_resource(Life { is_off: true });
    app.world_mut().write_message(level);
    app
}

pub fn hosting_app(level: Opened, folders: Folders, reach: Reach) -> App {
    let mut app = windowless_app(level, folders);
    app.insert_resource(Unattended).insert_resource(FixedReach(Some(reach))).add_systems(Last, rest);
    app.world_mut().write_message(Intent::Invite);
    app
}

fn rest(host: Option<Res<Host>>, mut last: Local<Option<Instant>>) {
    let frame = FRAMES[usize::from(!host.is_some_and(|host| host.has_callers()))];
    time::sleep(frame.saturating_sub(last.map_or(frame, |last| last.elapsed())));
    *last = Some(Instant::now());
}
