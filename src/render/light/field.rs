//! All the bricks, and the list of those whose light is not settled.

use bevy::math::{IVec3, Rect, Vec3Swizzles};
use bevy::platform::collections::{HashMap, HashSet};

use super::blocks::Blocks;
use super::brick::Brick;
use super::layout::{BrickKey, MAX_BRICKS};
use super::sweep::Scratch;
use super::walls::Walls;
use super::{LampMap, Row, Sky, texel};
use crate::build::land::Land;
use crate::build::{Bounds, NEIGHBOURS};

/// A lamp's light is bounced within this many metres of it.
const BOUNCED_WITHIN: f32 = 20.0;

#[derive(Default)]
pub struct Field {
    bricks: HashMap<BrickKey, Brick>,
    /// Each brick's place in the texture.
    slots: HashMap<BrickKey, usize>,
    /// The work lists: bricks whose walls must be found, whose lamps have changed, and whose light must be solved.
    unsurveyed: HashSet<BrickKey>,
    unlit: HashSet<BrickKey>,
    awake: HashSet<BrickKey>,
    /// The bricks whose texels have changed since they were last taken.
    unsent: HashSet<BrickKey>,
    /// The bricks left to visit in this round. The next one is at the end.
    queue: Vec<BrickKey>,
    rounds: usize,
    scratch: Scratch,
}

fn cube(low: IVec3, high: IVec3) -> impl Iterator<Item = IVec3> {
    (low.x..=high.x).flat_map(move |x| {
        (low.y..=high.y).flat_map(move |y| (low.z..=high.z).map(move |z| IVec3::new(x, y, z)))
    })
}

impl Field {
    /// Makes `keys` the set of bricks, keeping those that exist already. Returns whether any were added or removed.
    pub fn lay_out(&mut self, keys: &[BrickKey]) -> bool {
        let wanted: HashSet<_> = keys.iter().copied().collect();
        let mut changed: Vec<_> =
            self.slots.extract_if(|key, _| !wanted.contains(key)).map(|(key, _)| key).collect();
        self.bricks.retain(|key, _| wanted.contains(key));
        let taken: HashSet<_> = self.slots.values().copied().collect();
        let new: Vec<_> = keys.iter().copied().filter(|key| !self.slots.contains_key(key)).collect();
        for (key, slot) in new.into_iter().zip((0..MAX_BRICKS).filter(|slot| !taken.contains(slot))) {
            self.slots.insert(key, slot);
            self.bricks.insert(key, Brick::default());
            self.unsurveyed.insert(key);
            changed.push(key);
        }
        for key in &changed {
            self.awake.extend(NEIGHBOURS.map(|step| BrickKey(key.0 + step)).into_iter().chain([*key]));
            self.unsent.extend(cube(key.0 - 1, key.0 + 1).map(BrickKey));
        }
        self.queue.clear();
        !changed.is_empty()
    }

    pub fn slots(&self) -> impl Iterator<Item = (BrickKey, usize)> {
        self.slots.iter().map(|(key, slot)| (*key, *slot))
    }

    pub fn blocks_changed(&mut self, regions: &[Bounds]) {
        let near = |key: &&BrickKey| regions.iter().any(|region| region.touches(key.bounds().grown(2.0)));
        self.unsurveyed.extend(self.bricks.keys().filter(near));
    }

    pub fn land_changed(&mut self, areas: &[Rect]) {
        let footprint = |bounds: Bounds| Rect { min: bounds.min.xz(), max: bounds.max.xz() };
        let near = |key: &&BrickKey| {
            areas.iter().any(|area| !area.intersect(footprint(key.bounds().grown(1.0))).is_empty())
        };
        self.unsurveyed.extend(self.bricks.keys().filter(near));
    }

    pub fn lamp_changed(&mut self, lamp: &LampMap) {
        self.unlit.extend(self.bricks.keys().filter(|key| bounces_in(lamp, **key)));
    }

    pub fn sky_changed(&mut self) {
        self.awake.extend(
            self.bricks.iter().filter(|(_, brick)| !brick.walls.patches.is_empty()).map(|(key, _)| key),
        );
    }

    /// Updates one brick, and returns `false` if none needed it.
    pub fn step(
        &mut self,
        blocks: &Blocks,
        lamps: &[Option<LampMap>],
        sky: &Sky,
        land: Option<&Land>,
    ) -> bool {
        let Some(key) = self.next() else { return false };
        let Some(mut brick) = self.bricks.remove(&key) else { return true };
        let (mut is_awake, mut is_unlit) = (self.awake.remove(&key), self.unlit.remove(&key));
        if self.unsurveyed.remove(&key) && brick.set_walls(Walls::find(key, blocks, land)) {
            (is_awake, is_unlit) = (true, true);
        }
        if is_unlit {
            is_awake |= brick
                .set_lamps(key, &Vec::from_iter(lamps.iter().flatten().filter(|lamp| bounces_in(lamp, key))));
        }
        if is_awake {
            let around = NEIGHBOURS.map(|step| BrickKey(key.0 + step));
            let outflows = around.map(|key| self.bricks.get(&key).map(|brick| &brick.outflow));
            let wakes = brick.solve(outflows, sky, &mut self.scratch);
            let woken = around.into_iter().zip(wakes.sides).chain([(key, wakes.itself)]);
            self.awake.extend(woken.filter(|(_, wakes)| *wakes).map(|(key, _)| key));
            self.unsent.extend(cube(key.0 - 1, key.0).map(BrickKey));
        }
        self.bricks.insert(key, brick);
        true
    }

    /// Returns the next brick with work to do. Each round starts from another corner and visits the bricks in order, so
    /// that light crosses many bricks in one round.
    fn next(&mut self) -> Option<BrickKey> {
        let lists = [&self.unsurveyed, &self.unlit, &self.awake];
        let has_work = |key: &BrickKey| lists.iter().any(|list| list.contains(key));
        if let Some(last) = self.queue.iter().rposition(has_work) {
            return self.queue.drain(last..).next();
        }
        let corner = [2, 5, 3, 4, 6, 1, 7, 0][self.rounds % 8];
        let signs = IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2) * 2 - 1;
        self.queue = self.bricks.keys().copied().collect();
        self.queue.sort_unstable_by_key(|key| (key.0 * signs).to_array());
        let Some(last) = self.queue.iter().rposition(has_work) else {
            self.queue.clear();
            self.rounds = 0;
            [&mut self.unsurveyed, &mut self.unlit, &mut self.awake]
                .into_iter()
                .for_each(|list| list.clear());
            return None;
        };
        self.rounds += 1;
        self.queue.drain(last..).next()
    }

    /// Returns the slots and texels of the bricks that have changed since the last call.
    pub fn take_texels(&mut self) -> Vec<(usize, Vec<Row>)> {
        let texels = |key: BrickKey| {
            Some((*self.slots.get(&key)?, texel::texels(|step| self.bricks.get(&BrickKey(key.0 + step)))))
        };
        self.unsent.drain().filter_map(texels).collect()
    }

    /// Returns the mean light at the probe nearest to a point.
    #[cfg(test)]
    pub fn light_at(&self, point: bevy::math::Vec3) -> super::sweep::Flux {
        let key = BrickKey::containing(point);
        self.bricks[&key].probes[super::walls::index(((point - key.corner()) / super::SPACING).as_ivec3())]
            .mean()
    }
}

fn bounces_in(lamp: &LampMap, key: BrickKey) -> bool {
    key.bounds().distance_to(lamp.light.position) < BOUNCED_WITHIN && lamp.light.reaches(key.bounds())
}
