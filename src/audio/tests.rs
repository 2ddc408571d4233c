//! Nobody listens in a test, so these measure the samples.

use std::time::Duration;

use bevy::prelude::*;
#[cfg(target_os = "linux")]
use bevy_kira_audio::prelude::{AudioChannel, AudioControl, AudioSettings, AudioSource};

use super::effects::Effect;
use super::synth::{AudioBuffer, samples};
#[cfg(target_os = "linux")]
use super::{Effects, Music};
use super::{ambience, cues, decibels, device, loops, music};
use crate::build::Family;
use crate::files::{Builtin, Level};
use crate::game::notice::Cue;
use crate::player::settings::Volumes;
use crate::scene::{Eye, Viewpoint};

fn loudness(samples: &[Vec2]) -> f32 {
    (samples.iter().map(|sample| sample.length_squared() / 2.0).sum::<f32>() / samples.len() as f32).sqrt()
}

fn assert_loops_without_a_seam(buffer: &AudioBuffer) {
    let second = samples(1.0);
    let around_seam: Vec<_> = buffer.0[buffer.0.len() - 200..].iter().chain(&buffer.0[..200]).collect();
    let steps: Vec<_> = around_seam.windows(2).map(|pair| pair[0].distance(*pair[1])).collect();
    let largest_nearby = steps
        .iter()
        .enumerate()
        .filter(|(index, _)| *index != 199)
        .map(|(_, step)| *step)
        .fold(0.0, f32::max);
    assert!(steps[199] <= largest_nearby, "a click of {} at the seam", steps[199]);
    assert!(buffer.0.chunks_exact(second).all(|part| loudness(part) > 0.005), "a silent second");
    assert!((0.015..0.2).contains(&loudness(&buffer.0)), "loudness {}", loudness(&buffer.0));
}

#[test]
fn music_lasts_over_a_minute_and_loops() {
    let music = music::compose();
    assert!(music.0.len() > samples(60.0));
    assert_loops_without_a_seam(&music);
}

#[test]
fn wind_and_surf_loop() {
    assert_loops_without_a_seam(&ambience::wind());
    assert_loops_without_a_seam(&ambience::surf());
    assert_loops_without_a_seam(&ambience::muffled_wind());
}

/// Measures the high frequencies: the loudness of the differences between samples, divided by the overall loudness.
fn brightness(buffer: &AudioBuffer) -> f32 {
    loudness(&Vec::from_iter(buffer.0.windows(2).map(|pair| pair[1] - pair[0]))) / loudness(&buffer.0)
}

#[test]
fn birds_sing_by_day_and_crickets_by_night_and_walls_muffle_the_wind() {
    let Level { mut header, build, .. } = Builtin::Village.level();
    let mut mix = |position, elevation| {
        header.scene.sun.elevation = elevation;
        loops::Mix::at(position, &header.scene, &build)
    };
    let (street, room) = (Vec3::new(1.8, 1.7, 7.5), Vec3::new(10.4, 1.6, -4.0));
    let [day, night, indoors] = [(street, 30.0), (street, -20.0), (room, 30.0)].map(|(at, sun)| mix(at, sun));
    assert!(day.birds > 0.9 && day.crickets == 0.0 && night.birds == 0.0 && night.crickets > 0.9);
    assert!(day.muffled_wind == 0.0 && indoors.muffled_wind > 0.6 && indoors.wind < 0.4 * day.wind);
    assert!(brightness(&ambience::muffled_wind()) < 0.7 * brightness(&ambience::wind()));
    for calls in [ambience::birds(), ambience::crickets()] {
        assert!(loudness(&calls.0) > 0.008 && brightness(&calls) > 0.3);
    }
}

#[test]
fn a_stream_is_heard_only_near_it() {
    let Level { header, mut build, .. } = Level::empty("Stream");
    build
        .apply(crate::build::Edit::adding([crate::build::laying::tests::stream(
            &[[-9.0, 0.0], [9.0, 0.0]],
            2.0,
        )]))
        .unwrap();
    let [near, far] =
        [3.0, 50.0].map(|z| loops::Mix::at(Vec3::new(0.0, 1.7, z), &header.scene, &build).brook);
    assert!(near > 0.4 && far == 0.0 && loudness(&ambience::brook().0) > 0.02);
}

#[test]
fn a_placed_block_is_twice_as_loud_as_the_music_and_the_shore_together() {
    let Volumes { music, ambience, effects } = Volumes::default();
    let heard = |samples: &[Vec2], volume: f32| loudness(samples) * decibels(volume).as_amplitude();
    let island = [ambience::wind(), ambience::surf(), ambience::birds()].map(|part| heard(&part.0, ambience));
    let background = island.into_iter().fold(heard(&music::compose().0, music), f32::hypot);
    for &family in <Family as strum::VariantArray>::VARIANTS {
        let knock = heard(&Effect::Knock(family).record().0[..samples(0.05)], effects);
        assert!(knock > 2.0 * background, "{family:?} has {knock} against {background}");
    }
}

#[test]
fn the_patter_rises_with_the_height() {
    let pitches = [0.0, 3.0, 12.0].map(|height| cues::pitch(&Cue::Laid(Family::Masonry, height)));
    assert!(pitches[1] > 1.2 * pitches[0] && pitches[2] > 1.2 * pitches[1]);
}

#[test]
fn effects_are_audible_distinct_and_end_in_silence() {
    let buffers: Vec<_> = Effect::all().map(Effect::record).collect();
    for (index, (effect, buffer)) in Effect::all().zip(&buffers).enumerate() {
        assert!(loudness(&buffer.0[..samples(0.1).min(buffer.0.len())]) > 0.01, "{effect:?} is too quiet");
        assert!(
            buffer.0[0].length() < 0.01 && buffer.0[buffer.0.len() - 1].length() < 1e-4,
            "{effect:?} clicks"
        );
        assert!(buffers[..index].iter().all(|other| other.0 != buffer.0), "{effect:?} sounds like another");
    }
}

#[test]
fn surf_grows_near_the_shore() {
    let at_shore = loops::nearness_to_shore(Vec3::new(0.0, 0.0, -40.0), &default());
    assert!(at_shore > 0.95);
    assert!(loops::nearness_to_shore(Vec3::new(0.0, 2.0, 10.0), &default()) < 0.6);
    assert!(loops::nearness_to_shore(Vec3::new(0.0, 90.0, -40.0), &default()) < 0.4);
}

#[test]
fn an_impact_is_heard_from_its_side() {
    let facing_east = Eye::from(Viewpoint::new(Vec3::ZERO, Vec3::X));
    let [left, ahead, right] =
        [Vec3::NEG_Z, Vec3::X, Vec3::Z].map(|to| cues::panning(&facing_east, to * 9.0));
    assert!(left < -0.8 && ahead.abs() < 1e-3 && right > 0.8);
}

#[test]
fn a_device_is_lost_only_after_it_has_played() {
    let (mut device, second) = (device::Device::default(), Duration::from_secs(1));
    assert!(!(0..20).any(|_| device.observe(0.0, second)));
    assert_eq!((0..20).filter(|_| device.observe(0.5, second)).count(), 1);
}

/// Runs a test again in a process of its own, whose only sound card is the one that `alsa` describes.
#[cfg(target_os = "linux")]
fn with_sound_card(test: &str, alsa: &str, play: impl FnOnce(App)) {
    const MARK: &str = "SUNSET_BLOCKS_TEST_CARD";
    if std::env::var_os(MARK).is_some() {
        let mut app = App::new();
        app.insert_resource(AudioSettings { sound_capacity: 9 })
            .init_resource::<crate::player::settings::Settings>()
            .add_plugins((crate::app::minimal_engine(), AssetPlugin::default()))
            .add_plugins((crate::app::world_plugin, crate::game::notice::plugin, super::plugin));
        return play(app);
    }
    let card = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&card, alsa).unwrap();
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again.arg(test).env(MARK, "1").env("ALSA_CONFIG_PATH", card.path()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains(" 1 passed"), "{report}");
}

#[cfg(target_os = "linux")]
fn knock(app: &mut App) {
    app.world_mut().write_message_batch((0..10).map(|_| Cue::Impact(Family::Metal, 1.0, Vec3::X)));
    app.update();
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_sound_card_nothing_is_recorded_or_queued() {
    with_sound_card("with_no_sound_card_nothing", "", |mut app| {
        (0..200).for_each(|_| knock(&mut app));
        // A queued sound would keep its source alive. The only source left is the silent probe.
        assert_eq!(app.world().resource::<Assets<AudioSource>>().len(), 1);
    });
}

#[test]
#[cfg(target_os = "linux")]
fn music_starts_once_a_full_mixer_has_room() {
    with_sound_card("music_starts_once", "pcm.!default { type null }", |mut app| {
        let play_until = |app: &mut App, is_done: fn(&World) -> bool| {
            let mut frames = (0..60_000).inspect(|_| std::thread::sleep(Duration::from_millis(2)));
            let frame = |_| {
                knock(app);
                is_done(app.world())
            };
            assert!(frames.any(frame), "it never happened");
        };
        let has_music = |world: &World| world.resource::<AudioChannel<Music>>().is_playing_sound();
        app.update();
        let hum = app.world_mut().add_asset(AudioBuffer::silent(1.0).into_source());
        (0..12).for_each(|_| _ = app.world().resource::<AudioChannel<Effects>>().play(hum.clone()).looped());
        // The eight sources are the hum, a knock and the six loops.
        play_until(&mut app, |world| world.resource::<Assets<AudioSource>>().len() >= 8);
        for _ in 0..3 {
            std::thread::sleep(Duration::from_millis(210));
            app.update();
        }
        assert!(!has_music(app.world()));
        app.world().resource::<AudioChannel<Effects>>().stop();
        let has_started = (0..3000).any(|_| {
            std::thread::sleep(Duration::from_millis(20));
            app.update();
            has_music(app.world())
        });
        assert!(has_started);
    });
}
