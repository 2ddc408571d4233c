//! Finds what is around each structure, for laying it.

use bevy::platform::collections::HashMap;

use super::LaidStructure;
use crate::build::laying::{Neighbour, Site};
use crate::build::{Bounds, Build, Id};

/// The most neighbours from one square of ground that affect a structure. The limit keeps laying quick when many
/// structures overlap. A line counts for more the more of its legs are near.
const MOST_NEIGHBOURS: usize = 40;
const CROWDED_SQUARE: f32 = 16.0;
const MOST_SUPPORTS: usize = 2000;

impl Build {
    /// Returns a structure's surroundings: the land, its neighbours and the blocks that it may stand on.
    pub fn site(&self, id: Id) -> Option<Site<'_>> {
        Some(self.site_of(id, self.structures.all.get(&id)?))
    }

    pub(super) fn site_of(&self, id: Id, entry: &LaidStructure) -> Site<'_> {
        let near = self.structures.all.iter().filter(|(other, near)| **other != id && entry.depends_on(near));
        let mut crowds = HashMap::<_, usize>::new();
        let near = near.filter(|(_, near)| {
            let crowd = crowds
                .entry((near.extent.centre() / CROWDED_SQUARE).floor().as_ivec3().with_y(0))
                .or_default();
            let has_room = *crowd < MOST_NEIGHBOURS;
            *crowd += if has_room {
                1 + near.reach.iter().filter(|leg| leg.touches(entry.extent)).count() / 8
            } else {
                0
            };
            has_room
        });
        let neighbours =
            near.map(|(other, near)| Neighbour { structure: &near.structure, is_older: *other < id });

        let (own, chunks) = (entry.structure.bounds(), self.chunks_touching(entry.extent));
        let loose = chunks
            .iter()
            .flat_map(|(_, chunk)| chunk.blocks())
            .filter(|(id, block)| !id.is_laid() && block.as_lamp().is_none());
        let boxes = loose.map(|(_, block)| block.outer_bounds());
        let mut supports: Vec<_> =
            boxes.filter(|block| block.max.y < own.max.y + 0.5 && entry.may_stand_on(*block)).collect();
        if supports.len() > MOST_SUPPORTS {
            // Rank by position only, so that the choice does not depend on the order of past edits.
            let rank = |block: &Bounds| {
                [
                    (block.max.y - own.min.y).abs(),
                    block.max.y,
                    block.max.x,
                    block.max.z,
                    block.min.x,
                    block.min.z,
                ]
            };
            supports.select_nth_unstable_by(MOST_SUPPORTS, |a, b| {
                rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal)
            });
            supports.truncate(MOST_SUPPORTS);
        }
        Site {
            land: self.land(),
            neighbours: neighbours.take(MOST_NEIGHBOURS + 8 + entry.structure.length() as usize).collect(),
            supports,
        }
    }
}
