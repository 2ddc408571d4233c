//! Limits the frame rate to the player's cap, and to a low one while the window cannot be seen.

use std::num::NonZeroU32;
use std::time::Duration;

use bevy::prelude::*;
use bevy::window::WindowOccluded;

use crate::platform::time::Instant;
use crate::player::settings::Settings;

/// The frame rate of a hidden window. macOS gives it no vsync, so it would draw as fast as the GPU can.
const WHILE_HIDDEN: u32 = 30;
const SLOWEST: u32 = 10;

pub fn plugin(app: &mut App) {
    app.init_resource::<Hidden>().add_systems(PreUpdate, watch).add_systems(Last, wait);
}

/// Whether the window is minimised, or wholly behind others.
#[derive(Resource, Default)]
pub struct Hidden(pub bool);

fn watch(mut events: MessageReader<WindowOccluded>, mut hidden: ResMut<Hidden>) {
    if let Some(event) = events.read().last() {
        hidden.0 = event.occluded;
    }
}

fn shortest_frame(settings: &Settings, hidden: &Hidden) -> Option<Duration> {
    let rate =
        settings.frame_cap.map(NonZeroU32::get).into_iter().chain(hidden.0.then_some(WHILE_HIDDEN)).min()?;
    Some(Duration::from_secs(1) / rate.max(SLOWEST))
}

fn wait(settings: Res<Settings>, hidden: Res<Hidden>, mut due: Local<Option<Instant>>) {
    let Some(frame) = shortest_frame(&settings, &hidden) else { return };
    let now = Instant::now();
    let start = due.filter(|&due| due > now).unwrap_or(now);
    crate::platform::time::sleep(start - now);
    *due = Some(start + frame);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hidden_window_is_held_to_thirty_frames_a_second() {
        let mut app = App::new();
        app.init_resource::<Settings>().add_message::<WindowOccluded>().add_plugins(plugin);
        let frames = [true, false].map(|occluded| {
            app.world_mut().write_message(WindowOccluded { window: Entity::PLACEHOLDER, occluded });
            app.update();
            shortest_frame(app.world().resource(), app.world().resource())
        });
        assert_eq!(frames, [Some(Duration::from_secs(1) / 30), None]);
    }
}
