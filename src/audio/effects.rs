//! The short sounds.

use super::synth::{AudioBuffer, Tone, hertz};
use crate::build::Family;
use crate::common::noise::chance;
use crate::game::notice::Underfoot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Knock(Family),
    Crash(Family),
    Footstep(Underfoot),
    Whoosh,
    Rewind,
    Splash,
    Bleat,
    Grab,
    Puff,
    Tick,
    Shutter,
    Fanfare,
}

impl Effect {
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        let families = <Family as strum::VariantArray>::VARIANTS.iter().copied();
        let footings = families.clone().map(Underfoot::Block).chain([
            Underfoot::Grass,
            Underfoot::Sand,
            Underfoot::Shallows,
        ]);
        families
            .flat_map(|family| [Self::Knock(family), Self::Crash(family)])
            .chain(footings.map(Self::Footstep))
            .chain([
                Self::Whoosh,
                Self::Rewind,
                Self::Splash,
                Self::Bleat,
                Self::Grab,
                Self::Puff,
                Self::Tick,
                Self::Shutter,
                Self::Fanfare,
            ])
    }

    pub fn record(self) -> AudioBuffer {
        let mut buffer = AudioBuffer::silent(1.6);
        let mut ring = |start: f32, hertz: f32, level: f32, decay: f32| {
            buffer.add_tone(start, Tone { hertz, level, attack: 0.003, decay, pan: 0.0 });
        };
        match self {
            Self::Knock(family) => {
                let (note, decay, overtones) = body(family);
                ring(0.0, 130.0, 0.7, 0.03);
                ring(0.0, hertz(note), 1.0, decay);
                ring(0.0, hertz(note) * overtones[0], 0.4, decay * 0.6);
                ring(0.0, hertz(note) * overtones[1], 0.18, decay * 0.35);
                buffer.add_hiss(0.0, (400.0, hertz(note) * 8.0), 0.7, 0.001, 0.008);
            }
            Self::Crash(family) => {
                // Each is the level of the thud, the band and the decay of the roar, and how long the bits patter.
                let (thud, band, decay, pattering) = match family {
                    Family::Glass => (0.0, (3000.0, 9000.0), 0.07, 0.55),
                    Family::Timber => (0.6, (700.0, 4200.0), 0.05, 0.3),
                    _ => (1.0, (60.0, 900.0), 0.18, 0.8),
                };
                let (note, ringing, overtones) = body(family);
                ring(0.0, 62.0, thud + 0.01, 0.11);
                for bit in 0..18 {
                    let (share, pitch) =
                        (chance(1, [bit]).powi(2), hertz(note) * (0.6 + 1.3 * chance(2, [bit])));
                    ring(pattering * share, pitch, 0.4 * (1.0 - 0.8 * share), ringing.min(0.07) * 0.6);
                    ring(pattering * share, pitch * overtones[0], 0.15 * (1.0 - 0.8 * share), 0.015);
                }
                buffer.add_hiss(0.0, band, 1.6, 0.003, decay);
                buffer.add_hiss(0.07, band, 0.8, 0.003, decay);
            }
            Self::Whoosh => buffer.add_hiss(0.0, (180.0, 900.0), 1.0, 0.08, 0.09),
            Self::Rewind => {
                for (step, note) in [57, 62, 66, 69, 74, 78, 81].into_iter().enumerate() {
                    ring(0.1 * step as f32, hertz(note), 0.4 + 0.1 * step as f32, 0.05);
                }
            }
            Self::Footstep(Underfoot::Block(family)) => {
                let (note, decay, overtones) = body(family);
                // The heel strikes, and then the toe. A floor is larger than a block, so it sounds an octave lower.
                for (start, level) in [(0.0, 1.0), (0.07, 0.45)] {
                    ring(start, 95.0, level, 0.03);
                    ring(start, hertz(note - 12), 0.5 * level, decay * 0.5);
                    ring(start, hertz(note - 12) * overtones[0], 0.2 * level, decay * 0.3);
                }
                buffer.add_hiss(0.0, (500.0, hertz(note) * 6.0), 0.9, 0.002, 0.014);
            }
            Self::Footstep(soft) => {
                ring(0.0, 80.0, 0.25, 0.03);
                let (band, decay) = match soft {
                    Underfoot::Sand => ((900.0, 3000.0), 0.03),
                    Underfoot::Shallows => ((350.0, 2200.0), 0.08),
                    _ => ((1800.0, 6000.0), 0.04),
                };
                buffer.add_hiss(0.0, band, 1.0, 0.015, decay);
                buffer.add_hiss(0.08, band, 0.6, 0.02, decay);
            }
            Self::Splash => {
                ring(0.0, 110.0, 0.35, 0.06);
                buffer.add_hiss(0.0, (200.0, 2600.0), 1.0, 0.012, 0.1);
                buffer.add_hiss(0.16, (1200.0, 6000.0), 0.45, 0.1, 0.2);
                for bubble in 0..7_u8 {
                    let pitch = 420.0 + 130.0 * f32::from(bubble * 3 % 7);
                    buffer.add_call(0.06 + 0.08 * f32::from(bubble), 0.06, 0.0, &[0.06], |share| {
                        pitch * (1.0 + 0.7 * share)
                    });
                }
            }
            Self::Bleat => {
                let vowel = [0.5, 0.9, 1.0, 0.4, 0.35, 0.5, 0.3, 0.12];
                buffer.add_call(0.0, 0.75, 0.0, &vowel, |share| {
                    290.0 * (1.0 - 0.1 * share + 0.05 * share.sqrt() * (share * 42.0).sin())
                });
            }
            Self::Grab => {
                ring(0.0, hertz(69), 0.7, 0.04);
                ring(0.05, hertz(76), 1.0, 0.06);
            }
            Self::Puff => {
                ring(0.0, hertz(57), 0.25, 0.03);
                ring(0.04, hertz(50), 0.2, 0.05);
                buffer.add_hiss(0.0, (300.0, 1800.0), 1.0, 0.02, 0.07);
            }
            Self::Fanfare => {
                for (step, note) in [62, 69, 74, 78, 81, 86].into_iter().enumerate() {
                    ring(0.09 * step as f32, hertz(note), 1.0, 0.12);
                    ring(0.09 * step as f32, hertz(note + 12), 0.25, 0.07);
                }
            }
            Self::Tick => ring(0.0, hertz(86), 1.0, 0.012),
            Self::Shutter => {
                buffer.add_hiss(0.0, (1500.0, 7000.0), 1.0, 0.001, 0.008);
                buffer.add_hiss(0.085, (700.0, 4500.0), 1.0, 0.001, 0.016);
            }
        }
        buffer.trimmed().with_peak(if self == Self::Tick { 0.16 } else { 0.7 })
    }
}

/// Returns how a material rings: a MIDI note in the music's key, the decay in seconds, and two overtone ratios.
fn body(family: Family) -> (u8, f32, [f32; 2]) {
    match family {
        Family::Plastic => (62, 0.035, [2.3, 4.1]),
        Family::Rubber => (45, 0.06, [1.5, 2.2]),
        Family::Stone => (81, 0.07, [2.7, 3.9]),
        Family::Metal => (74, 0.28, [2.76, 5.4]),
        Family::Masonry => (57, 0.028, [2.1, 3.3]),
        Family::Timber => (64, 0.05, [2.57, 4.6]),
        Family::Glass => (93, 0.16, [2.32, 4.25]),
    }
}
