//! Automatic quality: changes the graphics settings to hold the frame rate, and sharpens a view that is still.

use bevy::prelude::*;
use bevy::window::{Monitor, OnMonitor, PrimaryWindow};

use super::FrameRate;
use super::governor::Governor;
use super::photos::PendingPhotos;
use super::refining::{is_same_view, refine};
use crate::game::frame::Step;
use crate::game::modes::Modes;
use crate::player::settings::Settings;
use crate::render::{Adapter, Compiling, Profile, Remeshing, Restyling, Shutter};
use crate::scene::{Eye, Graphics, Quality, Samples};
use crate::tools::Revision;

/// The steps, from the cheapest. A quality sets the distances and the effects. No step changes both the size of the
/// picture and its shaders, since only a picture of the same size can stay on the screen while those are compiled.
const LADDER: [(Quality, f32, Samples); 7] = [
    (Quality::Low, 0.6, Samples::One),
    (Quality::Low, 0.7, Samples::One),
    (Quality::Low, 0.8, Samples::One),
    (Quality::Medium, 0.8, Samples::One),
    (Quality::Medium, 0.8, Samples::Four),
    (Quality::Medium, 1.0, Samples::Four),
    (Quality::High, 1.0, Samples::Four),
];
/// A step up that needs other shaders waits until the view has been still for this many seconds, so that it is no jolt.
const RESTYLE_AFTER: f32 = 0.4;
/// The seconds for which the view must be still before it is drawn with every pixel.
const SHARPEN_AFTER: f32 = 1.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Sharpening>().add_systems(
        Update,
        (govern.after(Step::Store).before(Step::Remesh), sharpen.in_set(Step::Present).before(refine)),
    );
}

/// Whether the view is drawn at the window's full size, whatever the render scale is.
#[derive(Resource, Default)]
pub struct Sharpening {
    still_for: f32,
    view: Option<(Eye, Revision)>,
    /// Whether the quality is automatic and its render scale is under 1.
    is_wanted: bool,
}

impl Sharpening {
    pub fn is_on(&self) -> bool {
        self.is_wanted && self.still_for > SHARPEN_AFTER
    }
}

fn sharpen(
    time: Res<Time<Real>>,
    eye: Res<Eye>,
    revision: Res<Revision>,
    graphics: Res<Graphics>,
    mut sharpening: ResMut<Sharpening>,
) {
    // An edit restarts the wait, but does not blur a picture that is sharp already.
    let is_still = sharpening
        .view
        .is_some_and(|(view, built)| is_same_view(&view, &eye) && (built == *revision || sharpening.is_on()));
    match is_still {
        true => sharpening.still_for += time.delta_secs(),
        false => (sharpening.still_for, sharpening.view) = (0.0, Some((*eye, *revision))),
    }
    sharpening.is_wanted = graphics.is_auto && graphics.render_scale < 1.0;
}

/// Returns the steps that a profile uses. In software, trying a higher quality would stop the game for many seconds.
fn ladder(profile: Profile, adapter: &Adapter) -> Vec<Graphics> {
    let steps = LADDER.into_iter().filter(|step| profile == Profile::Gpu || step.0 == Quality::Low);
    steps
        .map(|(quality, render_scale, msaa)| {
            adapter.supported(Graphics { quality, msaa, render_scale, is_auto: true })
        })
        .collect()
}

/// Returns the frames a second to aim at, which are no more than the screen or the player's cap allows.
fn aim(profile: Profile, settings: &Settings, monitor: Option<&Monitor>) -> f32 {
    let refresh =
        monitor.and_then(|monitor| monitor.refresh_rate_millihertz).map(|rate| rate as f32 / 1000.0);
    let limits = refresh.into_iter().chain(settings.frame_cap.map(|cap| cap.get() as f32));
    limits.filter(|&limit| limit >= 1.0).fold(if profile == Profile::Gpu { 60.0 } else { 20.0 }, f32::min)
}

fn govern(
    time: Res<Time<Real>>,
    (adapter, profile): (Res<Adapter>, Res<Profile>),
    (rate, sharpening): (Res<FrameRate>, Res<Sharpening>),
    (compiling, restyling, remeshing): (Res<Compiling>, Res<Restyling>, Res<Remeshing>),
    (modes, photos, shutter): (Modes, Res<PendingPhotos>, Res<Shutter>),
    window: Single<(&Window, Option<&OnMonitor>), With<PrimaryWindow>>,
    monitors: Query<&Monitor>,
    mut settings: ResMut<Settings>,
    mut graphics: ResMut<Graphics>,
    mut governor: Local<Option<(Governor, usize)>>,
) {
    if !graphics.is_auto {
        *governor = None;
        return;
    }
    let ladder = ladder(*profile, &adapter);
    // `taken` is the step that is in use, which may be behind the governor's.
    let (governor, taken) = governor.get_or_insert_with(|| {
        let is_within = |step: &Graphics| {
            (step.quality, step.render_scale, step.msaa)
                <= (graphics.quality, graphics.render_scale, graphics.msaa)
        };
        let first = ladder.iter().rposition(is_within).unwrap_or(0);
        (Governor::new(first, ladder.len()), first)
    });
    let (window, monitor) = *window;
    let is_busy =
        compiling.get() || !restyling.is_done() || remeshing.progress().is_some() || !shutter.is_ready();
    let is_usual = *taken == governor.step() && !sharpening.is_on() && !modes.is_photo();
    if rate.is_playing() && window.focused && !is_busy && is_usual {
        let monitor = monitor.and_then(|monitor| monitors.get(monitor.0).ok());
        governor.add_frame(time.delta_secs(), aim(*profile, &settings, monitor).recip());
    }
    let only_resizes = ladder[*taken].render_scale != ladder[governor.step()].render_scale;
    if governor.step() < *taken || only_resizes || sharpening.still_for > RESTYLE_AFTER {
        *taken = governor.step();
    }
    let step = ladder[*taken];
    let photo = Graphics { render_scale: step.render_scale, ..adapter.for_photos(step) };
    if !shutter.is_under_way() {
        graphics.set_if_neq(if modes.is_photo() || photos.is_taking_one() { photo } else { step });
    }
    // The next start begins on this step.
    if settings.graphics.is_some_and(|saved| saved.is_auto && saved != step) {
        settings.graphics = Some(step);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_step_changes_the_size_or_the_shaders_and_never_both() {
        for [(quality, scale, msaa), (next_quality, next_scale, next_msaa)] in LADDER.array_windows() {
            assert!((scale < next_scale) != ((quality, msaa) < (next_quality, next_msaa)));
        }
    }

    #[test]
    fn the_aim_is_no_higher_than_the_players_cap() {
        let mut capped = Settings::default();
        capped.frame_cap = 30.try_into().ok();
        let aims = |settings: &Settings| {
            [Profile::Gpu, Profile::Software].map(|profile| aim(profile, settings, None))
        };
        assert_eq!([aims(&Settings::default()), aims(&capped)], [[60.0, 20.0], [30.0, 20.0]]);
    }
}
