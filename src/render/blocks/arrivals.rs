//! Records when newly laid blocks come to rest. `placement.wgsl` animates their drop until then.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::instance::Instance;
use crate::build::Block;

pub const DROP_SECONDS: f32 = 0.22;
/// The height from which a new block drops, in metres.
pub const DROP_HEIGHT: f32 = 0.45;

/// The time at which each new block lands, by [`Block::spot`], on the clock of `Time::elapsed_secs_wrapped`.
#[derive(Resource, Default)]
pub struct Arrivals(HashMap<IVec3, f32>);

impl Arrivals {
    pub fn announce(&mut self, block: &Block, start: f32) {
        self.0.insert(block.spot(), start + DROP_SECONDS);
    }

    pub(super) fn stamp(&mut self, instances: &mut [Instance], now: f32) {
        self.0.retain(|_, arrival| (now..now + 1.0).contains(arrival));
        for instance in instances.iter_mut().filter(|_| !self.0.is_empty()) {
            instance.arrival = self.0.get(&Block::spot_at(instance.position)).copied().unwrap_or(0.0);
        }
    }
}
