//! The island's background sounds: wind, surf and a brook, made by filtering noise, and the calls of birds and crickets.

use std::f32::consts::TAU;

use super::synth::{AudioBuffer, LowPass, samples, white};

pub fn wind() -> AudioBuffer {
    gusts(1.0)
}

/// Returns the wind as it is heard through walls.
pub fn muffled_wind() -> AudioBuffer {
    gusts(0.4)
}

fn gusts(brightness: f32) -> AudioBuffer {
    breathing(23.0, |phase| {
        let gust = 0.5 + 0.3 * (phase * 2.0 * TAU).sin() + 0.2 * (phase * 5.0 * TAU + 1.0).sin();
        ((260.0 + 520.0 * gust) * brightness, 0.45 + 0.55 * gust)
    })
    .with_peak(0.22)
}

/// Returns a loop of three waves that rise quickly and draw back slowly.
pub fn surf() -> AudioBuffer {
    breathing(21.0, |phase| {
        let age = (phase * 3.0 + 0.08 * (phase * TAU).sin()).rem_euclid(1.0);
        let wash = (age.sqrt() * TAU / 2.0).sin().powi(4);
        (600.0 + 2600.0 * wash, 0.3 + 0.7 * wash)
    })
    .with_peak(0.36)
}

/// Returns a loop of running water: a soft rush, and many small bubbles that each rise in pitch.
pub fn brook() -> AudioBuffer {
    const SECONDS: f32 = 13.0;
    let mut buffer =
        breathing(SECONDS, |phase| (2200.0 + 500.0 * (phase * 7.0 * TAU).sin(), 1.0)).with_peak(0.6);
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..900 {
        let [start, pitch, pan, level] = [(); 4].map(|()| random.f32());
        let hertz = 420.0 * 4.5_f32.powf(pitch);
        buffer.add_call(
            start * SECONDS,
            0.018 + 22.0 / hertz,
            1.4 * pan - 0.7,
            &[0.35 * level * level],
            |share| hertz * (1.0 + 0.45 * share),
        );
    }
    buffer.with_peak(0.3)
}

/// Returns a loop of three small birds that each repeat a phrase of their own, and a distant gull.
pub fn birds() -> AudioBuffer {
    const SECONDS: f32 = 29.0;
    let (mut buffer, mut random) = (AudioBuffer::silent(SECONDS), fastrand::Rng::with_seed(6));
    for (pitch, pan, level, phrases) in [(3300.0, -0.6, 1.0, 5), (2400.0, 0.5, 0.7, 4), (4300.0, 0.1, 0.4, 7)]
    {
        let notes: Vec<_> = (0..random.usize(4..8)).map(|_| [(); 3].map(|()| random.f32())).collect();
        for phrase in 0..phrases {
            let mut start = (phrase as f32 + 0.6 * random.f32()) * SECONDS / phrases as f32;
            for &[high, bend, long] in &notes[..notes.len() - random.usize(..2)] {
                let (seconds, pitch) = (0.06 + 0.16 * long * long, pitch * (0.8 + 0.45 * high));
                buffer.add_call(start, seconds, pan, &[level], |share| {
                    pitch * (1.0 + (bend - 0.5) * 0.7 * share + 0.02 * (share * 25.0).sin())
                });
                start += seconds + 0.05;
            }
        }
    }
    for (cry, start) in [9.0, 9.55, 9.95, 22.0, 22.5].into_iter().enumerate() {
        let pitch = 1050.0 - 40.0 * cry as f32;
        buffer.add_call(start, 0.38, -0.3, &[0.16, 0.22, 0.1, 0.04], |share| {
            pitch * (1.0 + 0.3 * (share * 3.6).sin() - 0.2 * share)
        });
    }
    buffer.add_echoes();
    buffer.with_peak(0.2)
}

pub fn crickets() -> AudioBuffer {
    const SECONDS: f32 = 12.0;
    let mut buffer = AudioBuffer::silent(SECONDS);
    for (pitch, pan, level, chirps) in
        [(4300.0, -0.7, 1.0, 25), (4750.0, 0.6, 0.6, 31), (3900.0, 0.1, 0.35, 19)]
    {
        for (chirp, pulse) in (0..chirps).flat_map(|chirp| (0..4).map(move |pulse| (chirp, pulse))) {
            let start = (chirp as f32 + 0.3 + 0.1 * (chirp as f32 * 1.7).sin()) * SECONDS / chirps as f32
                + pulse as f32 * 0.032;
            buffer.add_call(start, 0.026, pan, &[level], |share| pitch * (1.0 - 0.04 * share));
        }
    }
    buffer.with_peak(0.13)
}

/// Returns a loop of filtered noise. `shape` maps the position in the loop, from 0 to 1, to a cutoff and a level.
fn breathing(seconds: f32, shape: impl Fn(f32) -> (f32, f32)) -> AudioBuffer {
    let mut buffer = AudioBuffer::silent(seconds);
    let (mut upper, mut lower) = (LowPass::default(), LowPass::default());
    // The second pass starts with the filters in their final state, so the loop has no seam.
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
