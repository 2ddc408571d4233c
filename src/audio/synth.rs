//! A small synthesiser: tones and noise, written into a buffer that wraps around.

use std::f32::consts::TAU;
use std::time::Duration;

use bevy::math::Vec2;
use bevy_kira_audio::prelude::{AudioSource, Frame, StaticSoundData};

pub const RATE: u32 = 32_000;

/// A buffer of stereo samples. Sound that runs past the end wraps to the start, so a loop has no seam.
pub struct AudioBuffer(pub Vec<Vec2>);

/// A sine tone that swells and dies away.
#[derive(Clone, Copy)]
pub struct Tone {
    pub hertz: f32,
    pub level: f32,
    /// The seconds that the tone takes to swell. `decay` is the seconds it then takes to fall to about a third.
    pub attack: f32,
    pub decay: f32,
    /// The stereo position, from −1 (left) to 1 (right).
    pub pan: f32,
}

pub fn samples(seconds: f32) -> usize {
    (seconds * RATE as f32) as usize
}

pub fn hertz(midi_note: u8) -> f32 {
    440.0 * ((f32::from(midi_note) - 69.0) / 12.0).exp2()
}

impl AudioBuffer {
    pub fn silent(seconds: f32) -> Self {
        Self(vec![Vec2::ZERO; samples(seconds)])
    }

    fn add(&mut self, start: f32, sound: impl Iterator<Item = Vec2>) {
        crate::platform::progress::give_way();
        let length = self.0.len();
        for (index, sample) in (samples(start)..).zip(sound) {
            self.0[index % length] += sample;
        }
    }

    pub fn add_tone(&mut self, start: f32, tone: Tone) {
        let turn = Vec2::from_angle(TAU * tone.hertz / RATE as f32);
        let gains = Vec2::new(1.0 - tone.pan, 1.0 + tone.pan) * tone.level / 2.0;
        let mut phase = Vec2::X;
        let wave = envelope(tone.attack, tone.decay).map(|level| {
            phase = turn.rotate(phase);
            gains * phase.y * level
        });
        self.add(start, wave);
    }

    /// Adds a gliding tone, such as a bird's call. `hertz` maps its progress, from 0 to 1, to a pitch, and `overtones`
    /// holds the level of each harmonic, starting with the fundamental.
    pub fn add_call(
        &mut self,
        start: f32,
        seconds: f32,
        pan: f32,
        overtones: &[f32],
        hertz: impl Fn(f32) -> f32,
    ) {
        let (length, mut phase) = (samples(seconds), 0.0);
        let call = (0..length).map(|index| {
            let share = index as f32 / length as f32;
            phase = (phase + TAU * hertz(share) / RATE as f32) % TAU;
            let wave: f32 = overtones
                .iter()
                .zip(1_u8..)
                .map(|(level, order)| level * (phase * f32::from(order)).sin())
                .sum();
            Vec2::new(1.0 - pan, 1.0 + pan) * wave * (share.sqrt() * TAU / 2.0).sin().powi(2)
        });
        self.add(start, call);
    }

    /// Adds a burst of noise between two frequencies.
    pub fn add_hiss(&mut self, start: f32, (low, high): (f32, f32), level: f32, attack: f32, decay: f32) {
        let mut random = fastrand::Rng::with_seed(samples(start) as u64);
        let (mut upper, mut lower) = (LowPass::default(), LowPass::default());
        let hiss = envelope(attack, decay).map(|swell| {
            let noise = white(&mut random);
            (upper.next(noise, high) - lower.next(noise, low)) * swell * level
        });
        self.add(start, hiss);
    }

    /// Adds soft echoes from alternate sides. They sound like a room, and wrap around so that no tail is cut off.
    pub fn add_echoes(&mut self) {
        let dry = self.0.clone();
        for (index, delay) in [0.083, 0.149, 0.277, 0.431, 0.75, 1.13, 1.5].into_iter().enumerate() {
            let gains = if index % 2 == 0 { Vec2::new(1.0, 0.3) } else { Vec2::new(0.3, 1.0) };
            let gains = gains * 0.3 * (-1.1_f32 * delay).exp();
            self.add(delay, dry.iter().map(|&sample| sample * gains));
        }
    }

    pub fn length(&self) -> Duration {
        Duration::from_secs(self.0.len() as u64) / RATE
    }

    /// Removes the silence at the end, which would keep one of the mixer's voices busy.
    pub fn trimmed(mut self) -> Self {
        let last = self.0.iter().rposition(|sample| *sample != Vec2::ZERO).unwrap_or(0);
        self.0.truncate(last + 2);
        self
    }

    pub fn peak(&self) -> f32 {
        self.0.iter().map(|sample| sample.abs().max_element()).fold(0.0, f32::max)
    }

    pub fn with_peak(mut self, peak: f32) -> Self {
        let gain = peak / self.peak();
        self.0.iter_mut().for_each(|sample| *sample *= gain);
        self
    }

    pub fn into_source(self) -> AudioSource {
        let frames = self.0.into_iter().map(|sample| Frame::new(sample.x, sample.y)).collect();
        AudioSource {
            sound: StaticSoundData { sample_rate: RATE, frames, settings: Default::default(), slice: None },
        }
    }
}

/// Returns the level of each sample of a sound. It starts and ends at zero, so that nothing clicks.
fn envelope(attack: f32, decay: f32) -> impl Iterator<Item = f32> {
    let length = samples(attack + 5.0 * decay);
    let fall = (-1.0 / (decay * RATE as f32)).exp();
    let mut level = 1.0;
    (0..length).map(move |index| {
        let swell = (index as f32 / (attack * RATE as f32)).min(1.0);
        level *= if swell < 1.0 { 1.0 } else { fall };
        swell * swell * (3.0 - 2.0 * swell) * level * (4.0 * (length - index) as f32 / length as f32).min(1.0)
    })
}

pub fn white(random: &mut fastrand::Rng) -> Vec2 {
    Vec2::new(random.f32(), random.f32()) * 2.0 - 1.0
}

/// A two-pole low-pass filter.
#[derive(Default)]
pub struct LowPass([Vec2; 2]);

impl LowPass {
    pub fn next(&mut self, input: Vec2, cutoff_hertz: f32) -> Vec2 {
        let step = TAU * cutoff_hertz / RATE as f32;
        let share = step / (1.0 + step);
        self.0[0] += (input - self.0[0]) * share;
        self.0[1] += (self.0[0] - self.0[1]) * share;
        self.0[1]
    }
}
