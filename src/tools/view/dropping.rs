//! Stones drop into place as a structure is drawn, and raise a little dust.

use bevy::prelude::*;

use crate::build::Build;
use crate::frame::Step;
use crate::notice::Cue;
use crate::pace::Pace;
use crate::render::Arrivals;
use crate::scenery::Dust;
use crate::settings::Settings;

/// Metres. What is larger holds the shape of the structure, and is there at once.
const LARGEST: f32 = 1.3;
/// For each beat of a [`Pace`]. With more, the air would have no room for the newest.
const PUFFS: usize = 4;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, drop_stones.in_set(Step::Store));
}

fn drop_stones(
    mut cues: MessageReader<Cue>,
    (build, settings, time): (Res<Build>, Res<Settings>, Res<Time>),
    (mut arrivals, mut dust): (ResMut<Arrivals>, MessageWriter<Dust>),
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
        // From the bottom up, and not all at once.
        let delay = ((stone.position.y - lowest) * 0.03).min(0.15) + 0.08 * fastrand::f32();
        arrivals.announce(stone, time.elapsed_secs_wrapped() + delay);
    }
    if !stones.is_empty() && pace.is_due(time.elapsed()) {
        let low = stones.iter().filter(|stone| stone.position.y < lowest + 0.4);
        dust.write_batch(fastrand::choose_multiple(low, PUFFS).into_iter().map(|stone| Dust(stone.position)));
    }
}
