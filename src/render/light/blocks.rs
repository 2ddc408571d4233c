//! The light solver's snapshot of the build, which finds where the build has changed since the last update.

use std::borrow::Cow;
use std::sync::Arc;

use bevy::math::Vec3;
use bevy::platform::collections::HashMap;

use super::Light;
use super::caster::{Caster, stops_light};
use crate::build::{Block, Bounds, Chunk, ChunkKey};

struct Known {
    chunk: Arc<Chunk>,
    /// The bounds of the chunk's blocks that stop light.
    bounds: Option<Bounds>,
    lights: Vec<Light>,
}

#[derive(Default)]
pub struct Blocks(HashMap<ChunkKey, Known>);

fn opaque(chunk: &Chunk) -> impl Iterator<Item = &Block> {
    chunk.still().map(|(_, block)| block).filter(|block| stops_light(block))
}

/// Returns the bounds of the opaque blocks that are in only one of the two chunks.
fn difference(old: &Chunk, new: &Chunk) -> Option<Bounds> {
    let place = |block: &Block| block.position.to_array().map(f32::to_bits);
    let mut left: HashMap<_, Vec<_>> = HashMap::new();
    opaque(old).for_each(|block| left.entry(place(block)).or_default().push(block));
    let added: Vec<_> = opaque(new)
        .filter(|&block| {
            let same_place = left.get_mut(&place(block));
            same_place.and_then(|olds| olds.extract_if(.., |old| *old == block).next()).is_none()
        })
        .collect();
    Bounds::enclosing(left.into_values().flatten().chain(added).map(Block::outer_bounds))
}

impl Blocks {
    /// Takes the build's current chunks, and returns the regions in which opaque blocks have changed.
    pub fn update(&mut self, chunks: &[(ChunkKey, Arc<Chunk>)]) -> Vec<Bounds> {
        let (mut before, mut changed) = (std::mem::take(&mut self.0), Vec::new());
        for (key, chunk) in chunks {
            let known = match before.remove(key) {
                Some(old) if Arc::ptr_eq(&old.chunk, chunk) => old,
                old => {
                    let now = chunk.scratch();
                    let bounds = Bounds::enclosing(opaque(&now).map(Block::outer_bounds));
                    changed.extend(old.map_or(bounds, |old| difference(&old.chunk.scratch(), &now)));
                    let lights = now.still().filter_map(|(_, block)| Light::of(block)).collect();
                    Known { chunk: chunk.clone(), bounds, lights }
                }
            };
            self.0.insert(*key, known);
        }
        changed.extend(before.values().filter_map(|gone| gone.bounds));
        changed
    }

    pub fn extents(&self) -> impl Iterator<Item = Bounds> {
        self.0.values().filter_map(|known| known.bounds)
    }

    pub fn lights(&self) -> impl Iterator<Item = &Light> {
        self.0.values().flat_map(|known| &known.lights)
    }

    /// Returns the blocks in `region` that stop light, chunk by chunk from its middle outward.
    pub fn within(&self, region: Bounds) -> impl Iterator<Item = Cow<'_, Block>> {
        let touching = self.0.iter().filter_map(|(key, known)| {
            let distance = known.bounds.filter(|bounds| bounds.touches(region))?.distance_to(region.centre());
            Some(((distance.to_bits(), key.0.to_array()), &*known.chunk))
        });
        let mut chunks: Vec<_> = touching.collect();
        chunks.sort_unstable_by_key(|(order, _)| *order);
        chunks
            .into_iter()
            .flat_map(move |(_, chunk)| chunk.still_touching(region))
            .filter(|block| stops_light(block))
    }

    /// Returns at most `most` casters within `reach` of `point`, roughly nearest first.
    pub fn casters_near(&self, point: Vec3, reach: f32, most: usize) -> Vec<Caster> {
        let (region, mut casters) = (Bounds::around(point, Vec3::splat(reach)), Vec::new());
        for block in self.within(region) {
            Caster::gather(&block, region, &mut casters);
            if casters.len() >= most {
                break;
            }
        }
        casters.truncate(most);
        casters
    }
}
