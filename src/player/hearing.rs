//! Which of the impacts, crashes and splashes of a physics step are heard. Counting steps keeps the frame rate out of it.

use bevy::prelude::*;

use crate::build::{Build, Family};
use crate::game::notice::Cue;
use crate::physics::{Breakage, Impact, Phase, PhysicsStep, Splash};
use crate::scene::Eye;

/// The steps that pass between two sounds of a kind. More in a second would blur into one noise.
const BETWEEN_IMPACTS: u32 = 3;
const BETWEEN_CRASHES: u32 = 10;
const BETWEEN_SPLASHES: u32 = 9;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PhysicsStep,
        (hear_impacts, hear_crashes, hear_splashes)
            .chain()
            .after(Phase::Follow)
            .after(super::footsteps::tread),
    );
}

/// Lets few sounds through, but never holds back one that is much stronger than the last.
#[derive(Default)]
struct Gate {
    steps_left: u32,
    last_strength: f32,
}

impl Gate {
    /// Returns the strongest of a physics step's events, if it is to be heard. It must be called once in every step.
    fn pass<T>(&mut self, events: impl Iterator<Item = (T, f32)>, steps_between: u32) -> Option<(T, f32)> {
        self.steps_left = self.steps_left.saturating_sub(1);
        let (event, strength) = events.max_by(|a, b| a.1.total_cmp(&b.1))?;
        if self.steps_left > 0 && strength < 1.5 * self.last_strength {
            return None;
        }
        *self = Self { steps_left: steps_between, last_strength: strength };
        Some((event, strength))
    }
}

fn hear_impacts(
    mut impacts: MessageReader<Impact>,
    eye: Res<Eye>,
    mut gate: Local<Gate>,
    mut cues: MessageWriter<Cue>,
) {
    let loudness = |impact: &Impact| {
        (impact.force / 8.0).min(1.0).sqrt() / (1.0 + impact.position.distance(eye.position) / 40.0)
    };
    let heard = gate.pass(impacts.read().map(|impact| (impact, loudness(impact))), BETWEEN_IMPACTS);
    cues.write_batch(heard.map(|(impact, loudness)| Cue::Impact(impact.family, loudness, impact.position)));
}

fn hear_crashes(
    mut breakages: MessageReader<Breakage>,
    eye: Res<Eye>,
    mut gates: Local<[Gate; 2]>,
    mut cues: MessageWriter<Cue>,
) {
    let loudness =
        |own: &Breakage| (0.5 + 0.3 * own.size).min(1.0) / (1.0 + own.position.distance(eye.position) / 80.0);
    // Glass has a gate of its own, or the wall around a window would always drown it.
    let (glass, others): (Vec<_>, Vec<_>) =
        breakages.read().map(|own| (own, loudness(own))).partition(|(own, _)| own.family == Family::Glass);
    for (gate, all) in gates.iter_mut().zip([glass, others]) {
        let heard = gate.pass(all.into_iter(), BETWEEN_CRASHES);
        cues.write_batch(heard.map(|(own, loudness)| Cue::Crash(own.family, loudness, own.position)));
    }
}

fn hear_splashes(
    mut splashes: MessageReader<Splash>,
    build: Res<Build>,
    mut gate: Local<Gate>,
    mut cues: MessageWriter<Cue>,
) {
    let heard = gate.pass(splashes.read().map(|splash| (splash.at, splash.size)), BETWEEN_SPLASHES);
    cues.write_batch(
        heard.map(|(at, size)| Cue::Splash(size, Vec3::new(at.x, build.land().water_level(at), at.y))),
    );
}
