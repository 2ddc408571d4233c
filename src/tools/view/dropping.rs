//! Stones drop into place as a structure is drawn, and raise a little dust.

use bevy::prelude::*;

use crate::build::Build;
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::game::pace::Pace;
use crate::nature::view::Dust;
use crate::player::settings::Settings;
use crate::render::Arrivals;

/// Blocks larger than this many metres do not drop, since they carry the structure's shape.
const LARGEST: f32 = 1.3;
/// The puffs of dust for each beat of a [`Pace`]. More would use up the particles that the newest puffs need.
const PUFFS: usize = 4;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, drop_stones.in_set(Step::Store));
}

fn drop_stones(
    mut cues: MessageReader<Cue>,
    build: Res<Build>,
    settings: Res<Settings>,
    time: Res<Time>,
    mut arrivals: ResMut<Arrivals>,
    mut dust: MessageWriter<Dust>,
    mut pace: Local<Pace>,
) {
    if cues.read().filter(|cue| matches!(cue, Cue::Laid(..))).count() == 0 || settings.reduce_motion {
        return;
    }
    let stones: Vec<_> = build
        .freshly_laid()
        .filter(|block| block.is_solid() && block.scale.abs().max_element() < LARGEST)
        .collect();
    let lowest = stones.iter().map(|stone| stone.position.y).fold(f32::MAX, f32::min);
    for stone in &stones {
        // The stones arrive from the bottom up, each with a small random delay.
        let delay = ((stone.position.y - lowest) * 0.03).min(0.15) + 0.08 * fastrand::f32();
        arrivals.announce(stone, time.elapsed_secs_wrapped() + delay);
    }
    if !stones.is_empty() && pace.is_due(time.elapsed()) {
        let low = stones.iter().filter(|stone| stone.position.y < lowest + 0.4);
        dust.write_batch(fastrand::choose_multiple(low, PUFFS).into_iter().map(|stone| Dust(stone.position)));
    }
}
