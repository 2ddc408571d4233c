//! Where a person can stand, as a grid with any number of floors over each cell. It is surveyed tile by tile, on demand.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use smallvec::SmallVec;

use crate::build::land::species::Species;
use crate::build::land::{Land, TileKey, WildPlant};
use crate::build::structure::{PlantKind, Prop};
use crate::build::{Block, Bounds, Chunk, ChunkKey, Material, Shape};
use crate::physics::{cast_at_block, heights_over};

/// The side of a cell in metres. It is less than a person's width, so that no wall fits between two free cells.
pub const CELL: f32 = 0.25;
/// The side of a tile, in cells.
const TILE: i32 = 32;
const RADIUS: f32 = 0.21;
const HEIGHT: f32 = 1.5;
pub const HIGHEST_STEP: f32 = 0.5;
/// A foot bridges a gap of twice this many metres, as between planks.
const FOOT: f32 = 0.04;
/// Anything lower than this many metres, such as a rug, is walked over.
const ANKLE: f32 = 0.12;
/// The least upward part of the normal of a slope that can be walked on.
const STEEPEST: f32 = 0.72;

/// All that can be walked on or into, in a form that can go to another thread.
#[derive(Default)]
pub struct Surroundings {
    pub land: Land,
    pub chunks: HashMap<ChunkKey, Arc<Chunk>>,
    /// The blocks of sails, doors and other movers, as built.
    pub moving: Vec<Block>,
    pub props: Vec<Prop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub cell: IVec2,
    /// Which of the cell's floors it is.
    level: u8,
}

#[derive(Clone, Copy)]
pub struct Floor {
    pub node: Node,
    pub height: f32,
    /// Whether it is the top of a block, and not bare land.
    pub is_paved: bool,
}

impl Floor {
    pub fn point(self) -> Vec3 {
        middle(self.node.cell).extend(self.height).xzy()
    }
}

pub fn cell_at(at: Vec2) -> IVec2 {
    (at / CELL).floor().as_ivec2()
}

fn middle(cell: IVec2) -> Vec2 {
    (cell.as_vec2() + 0.5) * CELL
}

pub fn cells_in(area: Rect) -> impl Iterator<Item = IVec2> {
    let (low, high) = (cell_at(area.min + CELL / 2.0), cell_at(area.max - CELL / 2.0));
    (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
}

fn area_of(tile: IVec2) -> Rect {
    Rect { min: (tile * TILE).as_vec2() * CELL, max: ((tile + 1) * TILE).as_vec2() * CELL }
}

fn index_in_tile(cell: IVec2) -> usize {
    cell.rem_euclid(IVec2::splat(TILE)).dot(IVec2::new(1, TILE)) as usize
}

pub fn overlap(a: Rect, b: Rect) -> bool {
    !a.intersect(b).is_empty()
}

#[derive(Default)]
pub struct Floors {
    around: Surroundings,
    tiles: HashMap<IVec2, Vec<SmallVec<[Floor; 1]>>>,
    /// The trees, bushes and boulders of each tile of the land, as upright cylinders.
    thickets: HashMap<TileKey, Vec<Block>>,
}

/// What is over one cell.
#[derive(Clone, Default)]
struct Column {
    /// The heights of the tops that could be stood on.
    tops: Vec<f32>,
    /// The ranges of height in which a floor would have something in the way.
    barred: Vec<[f32; 2]>,
}

impl Floors {
    /// Takes new surroundings, and returns the areas in which they differ from the old.
    pub fn follow(&mut self, around: Surroundings) -> Vec<Rect> {
        let before = std::mem::replace(&mut self.around, around);
        let mut changes = self.around.land.changes_since(&before.land);
        if !changes.is_empty() {
            self.thickets.clear();
        }
        changes.iter_mut().for_each(|area| *area = area.inflate(WildPlant::REACH));
        for (these, those) in [(&before.chunks, &self.around.chunks), (&self.around.chunks, &before.chunks)] {
            let changed = these
                .iter()
                .filter(|(key, own)| !those.get(*key).is_some_and(|other| Arc::ptr_eq(own, other)));
            changes.extend(changed.map(|(_, chunk)| chunk.bounds.area().inflate(RADIUS)));
        }
        self.tiles.retain(|tile, _| !changes.iter().any(|area| overlap(*area, area_of(*tile))));
        changes
    }

    pub fn over(&mut self, cell: IVec2) -> &[Floor] {
        let tile = cell.div_euclid(IVec2::splat(TILE));
        if !self.tiles.contains_key(&tile) {
            let surveyed = self.survey(area_of(tile));
            self.tiles.insert(tile, surveyed);
        }
        &self.tiles[&tile][index_in_tile(cell)]
    }

    pub fn floor(&mut self, node: Node) -> Floor {
        self.over(node.cell)[usize::from(node.level)]
    }

    /// Returns the floor over a cell that can be stepped onto from `height`.
    pub fn step(&mut self, cell: IVec2, height: f32) -> Option<Floor> {
        self.over(cell).iter().copied().find(|floor| (floor.height - height).abs() < HIGHEST_STEP)
    }

    /// Returns whether no block lies between two points.
    pub fn is_clear(&self, from: Vec3, to: Vec3) -> bool {
        let Ok(way) = Dir3::new(to - from) else { return true };
        let region = Bounds::spanning(from, to);
        let chunks = self.around.chunks.values().filter(|chunk| chunk.bounds.touches(region));
        !chunks.flat_map(|chunk| chunk.still_touching(region)).any(|block| {
            block.is_solid() && cast_at_block(Ray3d::new(from, way), &block, from.distance(to)).is_some()
        })
    }

    fn survey(&mut self, area: Rect) -> Vec<SmallVec<[Floor; 1]>> {
        let Surroundings { land, chunks, moving, props } = &self.around;
        let mut columns = vec![Column::default(); (TILE * TILE) as usize];
        for chunk in chunks.values().filter(|chunk| overlap(chunk.bounds.area().inflate(RADIUS), area)) {
            let chunk = chunk.scratch();
            for is_furniture in [false, true] {
                chunk
                    .still_indoors(is_furniture)
                    .for_each(|(_, block)| mark(&mut columns, area, block, !is_furniture));
            }
        }
        for key in TileKey::touching(&[area], 3.0) {
            let thicket = self.thickets.entry(key).or_insert_with(|| thicket(land, key));
            thicket.iter().for_each(|block| mark(&mut columns, area, block, false));
        }
        moving.iter().for_each(|block| mark(&mut columns, area, block, false));

        let is_near =
            |prop: &&Prop| area.inflate(prop.extent().size().length()).contains(prop.place.position.xz());
        let props = Vec::from_iter(props.iter().filter(is_near));
        let floors = |(cell, Column { mut tops, barred }): (IVec2, Column)| {
            let (at, ground) = (middle(cell), land.height(middle(cell)));
            let lowest = land.water(at).unwrap_or(ground).max(ground);
            let is_free = |height: &f32| !barred.iter().any(|&[low, high]| (low..high).contains(height));
            // Nobody climbs over a bench or a crate.
            let is_on_prop =
                |height: f32| props.iter().any(|prop| prop.bears(at.extend(height - ANKLE).xzy()));
            tops.retain(|height| *height > lowest && is_free(height) && !is_on_prop(*height));
            tops.sort_by(|a, b| b.total_cmp(a));
            tops.dedup_by(|lower, higher| *higher - *lower < HIGHEST_STEP);
            let is_bare = lowest == ground
                && is_free(&ground)
                && tops.last().is_none_or(|top| top - ground > HIGHEST_STEP)
                && land.normal(at).y > STEEPEST;
            let found = tops.into_iter().map(|top| (top, true)).chain(is_bare.then_some((ground, false)));
            let floor = |(level, (height, is_paved))| Floor { node: Node { cell, level }, height, is_paved };
            (0..u8::MAX).zip(found).map(floor).collect()
        };
        cells_in(area).zip(columns).map(floors).collect()
    }
}

/// Notes a block in the columns that it comes near.
fn mark(columns: &mut [Column], area: Rect, block: &Block, can_be_climbed: bool) {
    let near = block.outer_bounds().area().inflate(1.5 * RADIUS).intersect(area);
    if near.is_empty() || block.as_lamp().is_some_and(|lamp| lamp.style.is_plain()) {
        return;
    }
    let upright = |width: Vec3| Block {
        rotation: block.rotation,
        ..cylinder(block.position, width.with_y(block.scale.y))
    };
    let stand_in = match block.as_model().and_then(|model| model.plant).map(|plant| plant.kind) {
        None => None,
        Some(PlantKind::Flowers | PlantKind::Mushroom) => return,
        Some(PlantKind::Bush | PlantKind::Boulder) => Some(upright(block.scale)),
        Some(_) => Some(upright(block.scale * 0.25)),
    };
    let can_be_climbed = can_be_climbed && block.is_solid();
    let block = stand_in.as_ref().unwrap_or(block);
    // Roofs are too steep, but the tread of a step may be the side of a block that lies in any direction.
    let is_level = (block.rotation.inverse() * Vec3::Y).abs().max_element() > 0.9;
    let step = if can_be_climbed && is_level { HIGHEST_STEP } else { ANKLE };
    for cell in cells_in(near) {
        let Some([low, high]) = heights_over(block, middle(cell), RADIUS) else { continue };
        let column = &mut columns[index_in_tile(cell)];
        column.barred.push([low - HEIGHT, high - step]);
        if let Some([low, top]) =
            heights_over(block, middle(cell), FOOT).filter(|_| can_be_climbed && is_level)
        {
            column.barred.push([low - HEIGHT, top - ANKLE]);
            column.tops.push(top);
        }
    }
}

fn cylinder(position: Vec3, scale: Vec3) -> Block {
    Block { scale, ..Block::new(Shape::Cylinder, Material::Wood, position) }
}

fn thicket(land: &Land, key: TileKey) -> Vec<Block> {
    let upright = |WildPlant { species, transform, .. }| {
        let width = match species {
            Species::Mushroom => return None,
            Species::Bush | Species::Boulder | Species::Pine => 2.0,
            Species::Oak | Species::Maple | Species::Poplar => 0.9,
        };
        Some(cylinder(transform.translation, Vec3::new(width, 3.0, width) * transform.scale))
    };
    land.plants_in(key).into_iter().filter_map(upright).collect()
}
