//! Tracks which blocks stand on or near the land, in square plots that are rebuilt only where something has changed.

use std::sync::Arc;

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::plot::{Obstacle, PLOT, Plot, REACH, WORN_REACH};
use crate::build::land::{self, Land};
use crate::build::laying::Landmark;
use crate::build::{Block, Bounds, Build, Chunk, ChunkKey};
use crate::physics::Body;
use crate::scene::Clock;

/// The seconds between updates of the falling blocks' positions.
const BODIES_EVERY: f32 = 0.4;

#[derive(Resource, Default)]
pub struct Ground {
    /// The land as it was at the last survey.
    pub land: Land,
    chunks: HashMap<ChunkKey, Surveyed>,
    bodies: Vec<Obstacle>,
    bodies_seen: f32,
    doors: Vec<(Vec3, Vec3)>,
    /// A plot keeps the same `Arc` until its contents change, so a pointer comparison detects changes.
    plots: HashMap<IVec2, Arc<Plot>>,
    bare: Arc<Plot>,
}

struct Surveyed {
    chunk: Arc<Chunk>,
    obstacles: Vec<Obstacle>,
    /// The top of its highest loose block.
    summit: Option<Vec3>,
}

impl Surveyed {
    fn new(chunk: &Arc<Chunk>, land: &Land) -> Self {
        let blocks = chunk.scratch();
        let loose = blocks.still().filter(|(id, block)| !id.is_laid() && block.is_solid());
        let tops = loose.map(|(_, block)| block.position.with_y(block.outer_bounds().max.y));
        let summit =
            tops.max_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)).then(a.z.total_cmp(&b.z)));
        // The ground under a lifted block stays bare, since it is likely to come back.
        Self {
            chunk: chunk.clone(),
            obstacles: blocks.blocks().filter_map(|(_, block)| Obstacle::of(block, land)).collect(),
            summit,
        }
    }
}

impl Ground {
    pub fn area(key: IVec2) -> Rect {
        Rect { min: key.as_vec2() * PLOT, max: (key + 1).as_vec2() * PLOT }
    }

    /// Returns the keys of the island's plots that touch an area.
    pub fn keys(area: Rect) -> impl Iterator<Item = IVec2> {
        let half = (land::SIZE / 2.0 / PLOT).round() as i32;
        let [low, high] = [area.min, area.max].map(|corner| (corner / PLOT).floor().as_ivec2());
        let (low, high) = (low.max(IVec2::splat(-half)), high.min(IVec2::splat(half - 1)));
        (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
    }

    pub fn plot(&self, key: IVec2) -> &Arc<Plot> {
        self.plots.get(&key).unwrap_or(&self.bare)
    }

    /// Returns the plots that have ever had something on them, or whose land has changed.
    pub fn plots(&self) -> impl Iterator<Item = (IVec2, &Arc<Plot>)> {
        self.plots.iter().map(|(key, plot)| (*key, plot))
    }

    /// Returns whether no obstacle is within [`REACH`] of a point on the land.
    pub fn is_open(&self, at: Vec2) -> bool {
        self.plot((at / PLOT).floor().as_ivec2()).around(self.land.point(at)).clearance >= REACH
    }

    /// Returns whether no solid block is over the point, or within half a metre of being so.
    pub(super) fn is_outside(&self, at: Vec2) -> bool {
        let covers = |bounds: Bounds| bounds.area().inflate(0.5).contains(at);
        let over = self.chunks.values().filter(|known| covers(known.chunk.bounds));
        !over
            .flat_map(|known| known.chunk.blocks())
            .any(|(_, block)| block.is_solid() && covers(block.outer_bounds()))
    }

    pub(super) fn summits(&self) -> impl Iterator<Item = Vec3> {
        self.chunks.values().filter_map(|surveyed| surveyed.summit)
    }

    pub(super) fn follow_build(&mut self, build: &Build) {
        let shaped = build.land().changes_since(&std::mem::replace(&mut self.land, build.land().clone()));
        let mut stale = HashSet::new();
        let is_current = |key: &ChunkKey, known: &Surveyed| {
            build.chunk(*key).is_some_and(|now| Arc::ptr_eq(now, &known.chunk))
                && shaped.iter().all(|area| area.intersect(known.chunk.bounds.area()).is_empty())
        };
        let mut old: HashMap<_, _> = self.chunks.extract_if(|key, known| !is_current(key, known)).collect();
        for (key, chunk) in build.chunks() {
            self.chunks.entry(key).or_insert_with(|| {
                let new = Surveyed::new(chunk, build.land());
                mark_changes(
                    &old.remove(&key).map_or_else(Vec::new, |old| old.obstacles),
                    &new.obstacles,
                    &mut stale,
                );
                new
            });
        }
        old.values().for_each(|gone| mark_changes(&gone.obstacles, &[], &mut stale));

        let landmarks = build.resting_structures().flat_map(|(.., landmarks)| landmarks);
        let doors: Vec<_> = landmarks
            .filter_map(|mark| if let &Landmark::Door(sill, out) = mark { Some((sill, out)) } else { None })
            .collect();
        for (sill, _) in differing(&self.doors, &doors) {
            stale.extend(Self::keys(Rect::from_center_half_size(sill.xz(), Vec2::splat(WORN_REACH))));
        }
        self.doors = doors;
        self.renew(stale);
        // A plot on reshaped land gets a new `Arc`, even if the same things stand on it.
        for key in shaped.into_iter().flat_map(|area| Self::keys(area.inflate(1.0))) {
            self.plots.insert(key, Arc::new(Plot::clone(self.plot(key))));
        }
    }

    fn follow_bodies(&mut self, blocks: impl Iterator<Item = Block>) {
        let (bodies, mut stale) =
            (Vec::from_iter(blocks.filter_map(|block| Obstacle::of(&block, &self.land))), HashSet::new());
        mark_changes(&self.bodies, &bodies, &mut stale);
        self.bodies = bodies;
        self.renew(stale);
    }

    fn renew(&mut self, stale: HashSet<IVec2>) {
        let Some(whole) = stale.iter().map(|&key| Self::area(key).inflate(REACH)).reduce(|a, b| a.union(b))
        else {
            return;
        };
        let mut plots: HashMap<_, _> = stale.into_iter().map(|key| (key, Plot::default())).collect();
        let mut near: Vec<_> = self
            .chunks
            .iter()
            .filter(|(_, known)| !known.chunk.bounds.area().intersect(whole).is_empty())
            .collect();
        near.sort_unstable_by_key(|(key, _)| key.0.to_array());
        for obstacle in near.into_iter().flat_map(|(_, known)| &known.obstacles).chain(&self.bodies) {
            for key in Self::keys(obstacle.bounds.area().inflate(REACH).intersect(whole)) {
                plots.entry(key).and_modify(|plot| plot.obstacles.push(*obstacle));
            }
        }
        for (key, mut plot) in plots {
            let reach = Self::area(key).inflate(WORN_REACH);
            plot.doors.extend(self.doors.iter().filter(|(sill, _)| reach.contains(sill.xz())));
            if plot != **self.plot(key) {
                self.plots.insert(key, plot.into());
            }
        }
    }
}

/// Returns the items of both lists, without their common prefix and suffix.
fn differing<'a, T: PartialEq>(old: &'a [T], new: &'a [T]) -> impl Iterator<Item = &'a T> {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    old[..old.len() - end].iter().chain(&new[..new.len() - end])
}

fn mark_changes(old: &[Obstacle], new: &[Obstacle], stale: &mut HashSet<IVec2>) {
    stale
        .extend(differing(old, new).flat_map(|obstacle| Ground::keys(obstacle.bounds.area().inflate(REACH))));
}

pub fn survey(
    mut ground: ResMut<Ground>,
    build: Res<Build>,
    clock: Res<Clock>,
    bodies: Query<(&Body, &Transform)>,
) {
    if build.is_changed() {
        ground.follow_build(&build);
    }
    let is_due = (clock.seconds() - ground.bodies_seen).abs() > BODIES_EVERY || build.is_changed();
    if is_due && !(bodies.is_empty() && ground.bodies.is_empty()) {
        ground.bodies_seen = clock.seconds();
        ground.follow_bodies(bodies.iter().flat_map(|(body, now)| {
            let motion = body.motion(now, 1.0);
            body.blocks.iter().map(move |block| block.carried(motion))
        }));
    }
}
