//! Nobody listens in a test, so these measure the samples.

use bevy::math::{Vec2, Vec3};

use super::effects::Effect;
use super::synth::{Tape, samples};
use super::{ambience, mixer, music};

fn loudness(samples: &[Vec2]) -> f32 {
    (samples.iter().map(|sample| sample.length_squared() / 2.0).sum::<f32>() / samples.len() as f32).sqrt()
}

fn assert_loops_without_a_seam(tape: &Tape) {
    let second = samples(1.0);
    let around_seam: Vec<_> = tape.0[tape.0.len() - 200..].iter().chain(&tape.0[..200]).collect();
    let steps: Vec<_> = around_seam.windows(2).map(|pair| pair[0].distance(*pair[1])).collect();
    let largest_nearby = steps
        .iter()
        .enumerate()
        .filter(|(index, _)| *index != 199)
        .map(|(_, step)| *step)
        .fold(0.0, f32::max);
    assert!(steps[199] <= largest_nearby, "a click of {} at the seam", steps[199]);
    assert!(tape.0.chunks_exact(second).all(|part| loudness(part) > 0.005), "a silent second");
    assert!((0.015..0.2).contains(&loudness(&tape.0)), "loudness {}", loudness(&tape.0));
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
}

#[test]
fn effects_are_audible_distinct_and_end_in_silence() {
    let tapes: Vec<_> = Effect::all().map(Effect::record).collect();
    for (index, (effect, tape)) in Effect::all().zip(&tapes).enumerate() {
        assert!(loudness(&tape.0[..samples(0.1)]) > 0.01, "{effect:?} is too quiet");
        assert!(tape.0[0].length() < 0.01 && tape.0[tape.0.len() - 1].length() < 1e-4, "{effect:?} clicks");
        assert!(tapes[..index].iter().all(|other| other.0 != tape.0), "{effect:?} sounds like another");
    }
}

#[test]
fn surf_grows_near_the_shore() {
    let at_shore = mixer::nearness_to_shore(Vec3::new(0.0, 0.0, -40.0));
    assert!(at_shore > 0.95);
    assert!(mixer::nearness_to_shore(Vec3::new(0.0, 2.0, 10.0)) < 0.6);
    assert!(mixer::nearness_to_shore(Vec3::new(0.0, 90.0, -40.0)) < 0.4);
}
