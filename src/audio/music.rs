//! "Low Sun": sixteen slow bars in D major, for soft bells over a pad.

use super::synth::{AudioBuffer, Tone, hertz};

const BEAT: f32 = 1.25;
const BAR: f32 = 4.0 * BEAT;

/// Each chord is five MIDI notes, with the bass first.
const D: [u8; 5] = [38, 57, 62, 66, 69];
const B_MINOR: [u8; 5] = [35, 54, 62, 66, 69];
const G: [u8; 5] = [43, 55, 59, 62, 66];
const A: [u8; 5] = [45, 57, 59, 64, 69];
const E_MINOR: [u8; 5] = [40, 55, 59, 62, 66];
const F_SHARP_MINOR: [u8; 5] = [42, 57, 61, 64, 69];

/// A bar's chord, and its melody as pairs of a beat and a MIDI note.
type Bar = ([u8; 5], &'static [(f32, u8)]);

const SCORE: [Bar; 16] = [
    (D, &[]),
    (G, &[(2.0, 74), (3.0, 76)]),
    (D, &[(0.0, 78), (1.5, 81), (3.0, 76)]),
    (B_MINOR, &[(0.0, 74), (2.5, 71), (3.0, 74)]),
    (G, &[(0.0, 78), (1.0, 76), (2.0, 74), (3.5, 71)]),
    (A, &[(0.0, 76)]),
    (E_MINOR, &[(1.0, 79), (2.0, 78), (3.0, 74)]),
    (A, &[(0.0, 71), (2.0, 69)]),
    (B_MINOR, &[(0.0, 78), (1.5, 81), (2.0, 83)]),
    (F_SHARP_MINOR, &[(0.0, 85), (1.5, 81), (3.0, 76)]),
    (G, &[(0.0, 83), (2.0, 81), (2.5, 78), (3.0, 74)]),
    (D, &[(0.0, 78)]),
    (E_MINOR, &[(0.5, 71), (1.0, 74), (2.0, 79), (3.0, 78)]),
    (G, &[(0.0, 74), (3.0, 71)]),
    (A, &[(0.0, 76), (2.0, 73)]),
    (D, &[(0.0, 74)]),
];

pub fn compose() -> AudioBuffer {
    let mut buffer = AudioBuffer::silent(SCORE.len() as f32 * BAR);
    for (index, (chord, tune)) in SCORE.into_iter().enumerate() {
        let start = index as f32 * BAR;
        buffer.add_tone(
            start,
            Tone { hertz: hertz(chord[0] + 12), level: 0.3, attack: 0.25, decay: 2.2, pan: 0.0 },
        );
        for note in &chord[1..] {
            // Two slightly detuned voices beat slowly against each other.
            for pan in [-0.7, 0.7] {
                buffer.add_tone(
                    start,
                    Tone {
                        hertz: hertz(*note) * (1.0 + 0.002 * pan),
                        level: 0.06,
                        attack: 2.4,
                        decay: 1.7,
                        pan,
                    },
                );
            }
        }
        for (beat, voice) in [(0.0, 1), (0.5, 2), (1.0, 3), (2.5, 4), (3.5, 2)] {
            bell(&mut buffer, start + beat * BEAT, chord[voice], 0.13, voice as f32 * 0.3 - 0.75);
        }
        for &(beat, note) in tune {
            bell(&mut buffer, start + beat * BEAT, note, 0.3, 0.1);
        }
    }
    buffer.add_echoes();
    buffer.with_peak(0.3)
}

fn bell(buffer: &mut AudioBuffer, start: f32, note: u8, level: f32, pan: f32) {
    for (overtone, share, decay) in [(1.0, 1.0, 1.1), (2.0, 0.22, 0.55), (3.0, 0.07, 0.3), (5.04, 0.025, 0.1)]
    {
        buffer.add_tone(
            start,
            Tone { hertz: hertz(note) * overtone, level: level * share, attack: 0.012, decay, pan },
        );
    }
}
