//! Which blocks touch which, and what holds them up. It is surveyed on demand, and only near the damage.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::sync::Arc;

use bevy::math::FloatOrd;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::parry::query::intersection_test;
use bevy_rapier3d::parry::shape::Cuboid;

use super::strength::volume;
use crate::build::structure::StructureKind;
use crate::build::{Block, Bounds, BoxTree, Build, ChunkKey, Id};
use crate::physics::shapes::pose;

/// Blocks that are within this many metres of each other, or of the land, hold together.
const MORTAR: f32 = 0.06;
/// A path is paving, which stays, up to this many metres above the land. Higher up it is a bridge or a pier.
const PAVING: f32 = 0.6;
/// A search for the ground gives up after this many blocks, and they stay where they are.
const LONGEST_SEARCH: usize = 60_000;
/// No block counts as bearing a load on more than this many square metres, or a floor would outweigh the walls.
const WIDEST_BEARING: f32 = 0.5;
/// The fraction of its bearing that a tower and a house can lose, and how fast each then starts to tip, in radians a second.
const TOWER_TIPS: [f32; 2] = [0.3, 0.65];
const HOUSE_TIPS: [f32; 2] = [0.5, 0.3];

/// What a block means to the things around it.
#[derive(Clone, Copy, PartialEq)]
pub enum Duty {
    /// It never breaks, and holds up whatever touches it.
    Firm,
    /// It can break, and passes the load of its neighbours on.
    Bearing,
    /// It is part of a prop or of furniture, which falls whole and holds no wall up.
    Furnishing,
    /// It neither breaks nor holds anything, like a tree.
    None,
}

/// The part of a structure that is about to tip into a gap.
pub struct Overhang {
    pub ids: Vec<Id>,
    /// The point that it turns about, and its angular velocity.
    pub pivot: Vec3,
    pub turn: Vec3,
}

#[derive(Default)]
pub struct Fabric {
    pinned: BTreeSet<Id>,
    /// The loose blocks that stand and break as a structure does.
    brittle: HashSet<Id>,
    /// The loose blocks that turn or slide by themselves.
    moving: HashSet<Id>,
    trees: HashMap<ChunkKey, (BoxTree, Vec<Id>)>,
    neighbours: HashMap<Id, Arc<[Id]>>,
    /// The structures whose furniture is in `furnishings`, which has all the blocks of a piece under each one's id.
    surveyed: HashSet<Id>,
    furnishings: HashMap<Id, Arc<[Id]>>,
}

impl Fabric {
    pub fn new(brittle: &[Id], build: &Build) -> Self {
        let moving = build.movers().flat_map(|mover| mover.ids.iter().copied()).collect();
        Self { pinned: build.pinned(), brittle: brittle.iter().copied().collect(), moving, ..default() }
    }

    /// Returns all the blocks of the prop or the piece of furniture that a block is part of.
    pub fn furnishing(&mut self, id: Id, build: &Build) -> Option<Arc<[Id]>> {
        let owner = build.laid_as(id)?.0;
        if self.surveyed.insert(owner) {
            for whole in build.furnishings(owner).into_iter().map(Arc::<[Id]>::from) {
                self.furnishings.extend(whole.iter().map(|&id| (id, whole.clone())));
            }
        }
        self.furnishings.get(&id).cloned()
    }

    pub fn duty(&mut self, id: Id, build: &Build) -> Duty {
        let Some(block) = build.get(id) else { return Duty::None };
        let height = block.position.y - build.land().height(block.position.xz());
        match build.structure(id).map(|structure| structure.kind()) {
            Some(StructureKind::Plant | StructureKind::Pond | StructureKind::Stream) => Duty::None,
            None if self.moving.contains(&id) || !block.is_obstacle() => Duty::None,
            None if !self.brittle.contains(&id) => Duty::Firm,
            _ if self.pinned.contains(&build.owner(id)) => Duty::Firm,
            _ if self.furnishing(id, build).is_some() => Duty::Furnishing,
            Some(StructureKind::Path) if height < PAVING => Duty::Firm,
            // The land is only a surface, and could not hold a block that is under it.
            _ if height < 0.1 => Duty::Firm,
            _ => Duty::Bearing,
        }
    }

    /// Returns the blocks whose boxes touch a region, as they were built.
    pub fn near(&mut self, region: Bounds, build: &Build) -> Vec<Id> {
        let mut found = Vec::new();
        for (key, chunk) in build.chunks_touching(region) {
            let (tree, ids) = self.trees.entry(key).or_insert_with(|| {
                let (ids, boxes): (Vec<_>, Vec<_>) =
                    chunk.blocks().map(|(id, own)| (id, own.outer_bounds())).unzip();
                (BoxTree::new(boxes.into_iter()), ids)
            });
            found.extend(tree.touching(region).map(|index| ids[index as usize]));
        }
        found.sort_unstable();
        found
    }

    /// Returns the blocks that a block touched as it was built.
    pub fn neighbours(&mut self, id: Id, build: &Build) -> Arc<[Id]> {
        if let Some(known) = self.neighbours.get(&id) {
            return known.clone();
        }
        let Some(block) = build.get(id) else { return Arc::default() };
        let mut near = self.near(block.outer_bounds().grown(MORTAR), build);
        near.retain(|&other| other != id && build.get(other).is_some_and(|other| boxes_touch(block, other)));
        self.neighbours.entry(id).or_insert(near.into()).clone()
    }

    /// Returns the standing blocks of one duty that are joined to a seed, and have no way to the ground.
    pub fn unsupported(&mut self, seeds: &[Id], duty: Duty, build: &Build) -> Vec<Id> {
        let (mut held, mut falling) = (HashSet::new(), BTreeSet::new());
        for &seed in seeds {
            if held.contains(&seed)
                || falling.contains(&seed)
                || build.is_lifted(seed)
                || self.duty(seed, build) != duty
            {
                continue;
            }
            let mut seen = HashSet::from([seed]);
            match self.finds_support(seed, duty, &held, &mut seen, build) {
                true => held.extend(seen),
                false => falling.extend(seen),
            }
        }
        falling.into_iter().collect()
    }

    /// Searches from the lowest block first, so that the ground is usually found within a few steps.
    fn finds_support(
        &mut self,
        seed: Id,
        duty: Duty,
        held: &HashSet<Id>,
        seen: &mut HashSet<Id>,
        build: &Build,
    ) -> bool {
        let lowest_first =
            |id: Id| (Reverse(FloatOrd(build.get(id).map_or(0.0, |block| block.position.y))), id);
        let mut waiting = BinaryHeap::from([lowest_first(seed)]);
        while let Some((_, id)) = waiting.pop() {
            if seen.len() > LONGEST_SEARCH || build.get(id).is_some_and(|block| is_grounded(block, build)) {
                return true;
            }
            let (touching, whole) =
                (self.neighbours(id, build), self.furnishing(id, build).unwrap_or_default());
            for &next in touching.iter().chain(&*whole) {
                if held.contains(&next) {
                    return true;
                } else if seen.contains(&next) || build.is_lifted(next) {
                    continue;
                }
                match self.duty(next, build) {
                    own if own == duty => {
                        seen.insert(next);
                        waiting.push(lowest_first(next));
                    }
                    Duty::Firm | Duty::Bearing => return true,
                    Duty::Furnishing | Duty::None => {}
                }
            }
        }
        false
    }

    /// Returns all of a building that is above a height, if too much of what bore it there is gone.
    pub fn overhang(&mut self, owner: Id, height: f32, build: &Build) -> Option<Overhang> {
        let kind = build.structure(owner).filter(|own| own.building().is_some())?.kind();
        let [most_lost, speed] = if kind == StructureKind::Tower { TOWER_TIPS } else { HOUSE_TIPS };
        let mut piers = Vec::new();
        // Each sum is of the area in square metres (w), and of the positions weighted by it.
        let [mut kept, mut lost] = [Vec4::ZERO; 2];
        let blocks = || build.parts(owner).filter_map(|id| Some((id, build.get(id)?)));
        for (id, block) in blocks() {
            let bounds = block.outer_bounds();
            if (bounds.min.y..bounds.max.y).contains(&height) && self.duty(id, build) == Duty::Bearing {
                let area = (volume(block) / bounds.size().y).min(WIDEST_BEARING);
                *if build.is_lifted(id) { &mut lost } else { &mut kept } += block.position.extend(1.0) * area;
                piers.extend((!build.is_lifted(id)).then_some(block.position.with_y(height)));
            }
        }
        if kept.w == 0.0 || lost.w <= most_lost * (kept.w + lost.w) {
            return None;
        }
        let above = blocks().filter(|(id, block)| block.position.y > height && !build.is_lifted(*id));
        let ids = above.map(|(id, _)| id).filter(|&id| self.duty(id, build) == Duty::Bearing).collect();
        let [middle, gap] = [kept, lost].map(|sum| (sum.xyz() / sum.w).with_y(height));
        let lean = (gap - middle).normalize_or(Vec3::X);
        // A tower goes over the edge of what is left. A house is too wide for that, and sags into the gap.
        let edge = piers.into_iter().map(|pier| (pier - middle).dot(lean)).fold(0.0, f32::max);
        let pivot = if kind == StructureKind::Tower { middle + lean * edge } else { middle };
        Some(Overhang { ids, pivot, turn: Vec3::Y.cross(lean) * speed })
    }
}

pub fn is_grounded(block: &Block, build: &Build) -> bool {
    block.outer_bounds().min.y < build.land().height(block.position.xz()) + MORTAR
}

fn boxes_touch(a: &Block, b: &Block) -> bool {
    let cuboid = |block: &Block| Cuboid::new((block.scale.abs() + MORTAR) / 2.0);
    (a.rotation == Quat::IDENTITY && b.rotation == Quat::IDENTITY)
        || intersection_test(&pose(a), &cuboid(a), &pose(b), &cuboid(b)).unwrap_or(true)
}
