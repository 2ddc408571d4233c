//! Wind and surf: noise through a filter that breathes.

use std::f32::consts::TAU;

use super::synth::{AudioBuffer, LowPass, samples, white};

pub fn wind() -> AudioBuffer {
    breathing(23.0, |phase| {
        let gust = 0.5 + 0.3 * (phase * 2.0 * TAU).sin() + 0.2 * (phase * 5.0 * TAU + 1.0).sin();
        (260.0 + 520.0 * gust, 0.45 + 0.55 * gust)
    })
    .with_peak(0.22)
}

/// Three waves that rise quickly and draw back slowly.
pub fn surf() -> AudioBuffer {
    breathing(21.0, |phase| {
        let age = (phase * 3.0 + 0.08 * (phase * TAU).sin()).rem_euclid(1.0);
        let wash = (age.sqrt() * TAU / 2.0).sin().powi(4);
        (600.0 + 2600.0 * wash, 0.3 + 0.7 * wash)
    })
    .with_peak(0.45)
}

/// `shape` gives the cutoff and the level at each share of the loop.
fn breathing(seconds: f32, shape: impl Fn(f32) -> (f32, f32)) -> AudioBuffer {
    let mut buffer = AudioBuffer::silent(seconds);
    let (mut upper, mut lower) = (LowPass::default(), LowPass::default());
    // On the second lap the filters start as they will end, which closes the loop.
    for _ in 0..2 {
        let mut random = fastrand::Rng::with_seed(4);
        for (index, sample) in buffer.0.iter_mut().enumerate() {
            let (cutoff, level) = shape(index as f32 / samples(seconds) as f32);
            let noise = white(&mut random);
            *sample = (upper.next(noise, cutoff) - lower.next(noise, 90.0)) * level;
        }
    }
    buffer
}
