//! Brings the light up to date with the build, a small step at a time.

use std::sync::Arc;

use bevy::math::Vec3;

use super::blocks::Blocks;
use super::field::Field;
use super::layout::{self, BrickKey};
use super::tree::{MAX_CASTERS, Tree};
use super::{LAMP_MAPS, LampMap, Light, Row, Sky};
use crate::build::land::Land;
use crate::build::{Bounds, Chunk, ChunkKey};
use crate::platform::SlicedWork;

/// Blocks within this many metres of the eye are in the ray-tracing tree, and so show in reflections.
const TRACED_WITHIN: f32 = 200.0;

/// Everything that the light depends on.
#[derive(Clone, Default)]
pub struct Input {
    pub chunks: Vec<(ChunkKey, Arc<Chunk>)>,
    pub sky: Sky,
    pub eye: Vec3,
    /// The island's land, or `None` in the studio, whose floor stops no light.
    pub land: Option<Land>,
    /// Whether shaders trace rays against the blocks.
    pub is_traced: bool,
}

/// The results that have not been uploaded to the GPU yet.
#[derive(Default)]
pub struct Changes {
    /// The corner of the first page, and the page table.
    pub pages: Option<(Vec3, Vec<u16>)>,
    pub bricks: Vec<(usize, Vec<Row>)>,
    /// The changed lamp maps, each with its texture layer. `None` means that the layer's lamp is gone.
    pub lamp_maps: Vec<(usize, Option<LampMap>)>,
    pub tree: Option<Vec<Row>>,
}

#[derive(Default)]
pub struct Solver {
    input: Input,
    blocks: Blocks,
    pub(super) field: Field,
    /// The lamp maps. Index 0 is texture layer 1, since layer 0 is for lamps without a map.
    lamps: Vec<Option<LampMap>>,
    /// The lamps whose maps must be traced, with the nearest to the eye last.
    untraced: Vec<Light>,
    has_tree: bool,
    changes: Changes,
}

impl SlicedWork for Solver {
    type Input = Input;
    type Output = Changes;

    fn take(&mut self, input: Input) {
        let old = std::mem::replace(&mut self.input, input);
        let (sky, land) = (self.input.sky, self.input.land.clone());
        let is_other_land = land.as_ref().map(Land::recipe) != old.land.as_ref().map(Land::recipe);
        let (eye, changed) = (BrickKey::containing(self.input.eye), self.blocks.update(&self.input.chunks));
        let has_moved = eye != BrickKey::containing(old.eye) || old.sky == Sky::default();
        if is_other_land {
            self.field = Field::default();
        }
        if self.field.lay_out(&layout::plan(self.blocks.extents(), eye, land.as_ref()))
            || has_moved
            || is_other_land
        {
            self.changes.pages = Some((eye.first_page().corner(), layout::pages(self.field.slots(), eye)));
        }
        self.field.blocks_changed(&changed);
        if let Some((land, earlier)) = land.zip(old.land) {
            self.field.land_changed(&land.changes_since(&earlier));
        }
        if sky != old.sky {
            self.field.sky_changed();
        }
        self.has_tree &= changed.is_empty() && !has_moved;
        self.follow_lamps(&changed);
    }

    fn step(&mut self) -> bool {
        if let Some(light) = self.untraced.pop() {
            self.trace(light);
        } else if self.input.is_traced && !self.has_tree {
            let middle = BrickKey::containing(self.input.eye).bounds().centre();
            self.changes.tree =
                Some(Tree::new(self.blocks.casters_near(middle, TRACED_WITHIN, MAX_CASTERS)).rows());
            self.has_tree = true;
        } else {
            return self.field.step(&self.blocks, &self.lamps, &self.input.sky, self.input.land.as_ref());
        }
        true
    }

    fn take_output(&mut self) -> Changes {
        Changes { bricks: self.field.take_texels(), ..std::mem::take(&mut self.changes) }
    }
}

impl Solver {
    fn follow_lamps(&mut self, changed: &[Bounds]) {
        let mut lights: Vec<_> = self.blocks.lights().copied().collect();
        let order = |light: &Light| {
            (light.position.distance(self.input.eye).to_bits(), light.position.to_array().map(f32::to_bits))
        };
        lights.sort_by_key(order);
        lights.truncate(LAMP_MAPS - 1);
        self.lamps.resize(LAMP_MAPS - 1, None);
        for (index, slot) in self.lamps.iter_mut().enumerate() {
            if let Some(gone) = slot.take_if(|map| !lights.iter().any(|light| light.has_reach_of(&map.light)))
            {
                self.field.lamp_changed(&gone);
                self.changes.lamp_maps.push((index + 1, None));
            }
        }
        let is_current = |light: &Light| {
            self.lamps.iter().flatten().any(|map| map.light == *light)
                && !self.untraced.contains(light)
                && !changed.iter().any(|region| light.reaches(*region))
        };
        self.untraced = lights.into_iter().rev().filter(|light| !is_current(light)).collect();
    }

    fn trace(&mut self, light: Light) {
        let own =
            self.lamps.iter().position(|map| map.as_ref().is_some_and(|map| map.light.has_reach_of(&light)));
        if let Some(index) = own.or_else(|| self.lamps.iter().position(Option::is_none)) {
            let map = LampMap::trace(light, &self.blocks);
            self.field.lamp_changed(&map);
            self.changes.lamp_maps.push((index + 1, Some(map.clone())));
            self.lamps[index] = Some(map);
        }
    }
}
