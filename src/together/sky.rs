//! The sun, the season and the clock, which all players share. The look, the filters and the camera are each one's own.

use std::time::Duration;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::throttle::Throttle;
use super::{Exchange, Heard, Host, Signal, Tell};
use crate::game::frame::Step;
use crate::game::modes::Modes;
use crate::player::DayRuns;
use crate::scene::{Clock, Day, SceneSettings, Season, Sun};
use crate::session::Session;

/// For this long after the player has changed the sky, older news of it is ignored.
const ECHO: Duration = Duration::from_secs(1);
/// How far a running sun (in degrees) and the clock (in seconds) may drift before they are set.
const SUN_DRIFT: f32 = 1.0;
const CLOCK_DRIFT: f32 = 1.0;

pub fn plugin(app: &mut App) {
    let follow_day = |scene: Res<SceneSettings>, mut watch: ResMut<Watch>| watch.seen = Some(Sky::of(&scene));
    let watching = (notice_change.before(DayRuns), follow_day.after(DayRuns)).run_if(super::is_shared);
    app.init_resource::<Watch>()
        .add_systems(Update, hear.in_set(Exchange::Hear))
        .add_systems(Update, (watching, forget.run_if(not(super::is_shared))).in_set(Step::Move))
        .add_systems(Update, tell.in_set(Exchange::Speak));
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sky {
    season: Season,
    sun: Sun,
    day: Day,
    weathering: bool,
    people: bool,
}

impl Sky {
    pub fn of(&SceneSettings { season, sun, day, weathering, people, .. }: &SceneSettings) -> Self {
        Self { season, sun, day, weathering, people }
    }

    fn over(self, scene: &SceneSettings) -> SceneSettings {
        let Self { season, sun, day, weathering, people } = self;
        SceneSettings { season, sun, day, weathering, people, ..scene.clone() }
    }

    pub fn is_sound(&self) -> bool {
        self.over(&default()).check().is_ok()
    }

    fn is_close_to(self, other: Self) -> bool {
        let drift = self.sun.direction().angle_between(other.sun.direction()).to_degrees();
        self == other || (self.day.runs && drift < SUN_DRIFT && Self { sun: other.sun, ..self } == other)
    }
}

/// Tells the player's own changes from those that the running day or another player has made.
#[derive(Resource)]
struct Watch {
    seen: Option<Sky>,
    opening: u32,
    is_untold: bool,
    echo_ends: Duration,
    changes: Throttle,
    repeats: Throttle,
}

impl Default for Watch {
    fn default() -> Self {
        let (changes, repeats) = (Throttle::every(50), Throttle::every(2000));
        Self { seen: None, opening: 0, is_untold: false, echo_ends: Duration::ZERO, changes, repeats }
    }
}

impl Watch {
    fn compare(&mut self, scene: &SceneSettings, session: &Session, now: Duration) {
        let is_same_level = std::mem::replace(&mut self.opening, session.opening) == session.opening;
        if self.seen.replace(Sky::of(scene)).is_some_and(|seen| is_same_level && seen != Sky::of(scene)) {
            (self.is_untold, self.echo_ends) = (true, now + ECHO);
        }
    }
}

fn forget(mut watch: ResMut<Watch>) {
    *watch = default();
}

fn notice_change(
    scene: Res<SceneSettings>,
    session: Res<Session>,
    time: Res<Time<Real>>,
    mut watch: ResMut<Watch>,
) {
    watch.compare(&scene, &session, time.elapsed());
}

fn tell(
    scene: Res<SceneSettings>,
    clock: Res<Clock>,
    time: Res<Time<Real>>,
    host: Option<Res<Host>>,
    mut watch: ResMut<Watch>,
    mut tells: MessageWriter<Tell>,
) {
    if watch.is_untold && watch.changes.pass(time.elapsed()) {
        watch.is_untold = false;
        tells.write(Tell(Signal::Sky(Sky::of(&scene))));
    }
    if host.is_some() && watch.repeats.pass(time.elapsed()) {
        tells.write(Tell(Signal::Time(Sky::of(&scene), clock.seconds())));
    }
}

fn hear(
    mut heard: MessageReader<Heard>,
    (time, session, modes): (Res<Time<Real>>, Res<Session>, Modes),
    mut scene: ResMut<SceneSettings>,
    mut clock: ResMut<Clock>,
    mut watch: ResMut<Watch>,
) {
    for Heard(_, signal) in heard.read() {
        watch.compare(&scene, &session, time.elapsed());
        let sky = match *signal {
            Signal::Sky(sky) if !watch.is_untold => sky,
            // Time stands still in photo mode, and catches up afterwards.
            Signal::Time(sky, seconds) if !modes.is_photo() && time.elapsed() >= watch.echo_ends => {
                if (clock.seconds() - seconds).abs() > CLOCK_DRIFT {
                    clock.set(seconds);
                }
                if sky.is_close_to(Sky::of(&scene)) { continue } else { sky }
            }
            _ => continue,
        };
        (*scene, watch.seen) = (sky.over(&scene), Some(sky));
    }
}
