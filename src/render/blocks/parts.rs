//! The two parts of a chunk, and the forms in which they are meshed. Meshing can run on any thread.

use std::sync::Arc;

use bevy::prelude::*;

use super::Class;
use super::mesher::{self, Drawing, InChunk};
use super::shells::{self, Shell};
use crate::build::land::Land;
use crate::build::{Bounds, Build, CHUNK_SIZE, Chunk, ChunkKey, NEIGHBOURS};
use crate::render::lod::furniture_reach;
use crate::render::viewer::Viewer;

/// Furniture is meshed this many metres before it is shown.
const FURNITURE_AHEAD: f32 = 8.0;
/// A part keeps its detail until it is this many times too far, so that it does not change at every step.
const SLACK: f32 = 1.15;

/// The furniture of a chunk, or else all its other blocks. Each is meshed in detail from its own distance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part {
    pub chunk: ChunkKey,
    pub is_indoors: bool,
}

impl Part {
    pub fn both(chunk: ChunkKey) -> [Self; 2] {
        [false, true].map(|is_indoors| Self { chunk, is_indoors })
    }

    /// Returns the form that suits the part, whose chunk has these bounds. `shown` is the form that it has now.
    pub fn suited_form(self, bounds: Bounds, shown: Option<Form>, viewer: &Viewer) -> Form {
        let pixels_to_a_texel = viewer.quality().pick([1.5, 1.3, 1.0]);
        let reach = match self.is_indoors {
            true => furniture_reach(viewer.quality()) + FURNITURE_AHEAD,
            false => viewer.distance_of_pixel(shells::TEXEL / pixels_to_a_texel, bounds),
        };
        let slack =
            if shown.is_some_and(|form| form != Form::Far) && !viewer.is_exact() { SLACK } else { 1.0 };
        if bounds.distance_to(viewer.eye.position) < reach * slack { Form::Baked } else { Form::Far }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Every block is an instance, which is quick to make and slow to draw.
    Rough,
    /// Stones, boards and tiles are baked into meshes of their visible faces.
    Baked,
    /// Structures are a shell, and of the furniture only the lamps are left.
    Far,
}

/// A part to be meshed, with all that meshing reads from the build.
pub struct Order {
    pub part: Part,
    form: Form,
    chunk: Option<Arc<Chunk>>,
    neighbours: Vec<Arc<Chunk>>,
}

pub struct Meshed {
    pub form: Form,
    pub drawing: Drawing,
    pub shell: Option<Shell>,
    /// The box around the blocks that the far form changes, if there are any.
    pub simplified: Option<Bounds>,
}

impl Order {
    pub fn new(part: Part, form: Form, build: &Build) -> Self {
        let neighbours =
            NEIGHBOURS.iter().filter_map(|&step| build.chunk(ChunkKey(part.chunk.0 + step)).cloned());
        Self { part, form, chunk: build.chunk(part.chunk).cloned(), neighbours: neighbours.collect() }
    }

    /// Returns `None` if the part has no blocks.
    pub fn mesh(&self, land: &Land, is_for_software: bool) -> Option<Meshed> {
        let (chunk, is_indoors) = (self.chunk.as_ref()?.scratch(), self.part.is_indoors);
        let (mut laid, mut blocks) = (Vec::new(), Vec::new());
        for (id, block) in chunk.still_indoors(is_indoors) {
            if id.is_laid() { &mut laid } else { &mut blocks }.push(block);
        }
        if laid.is_empty() && blocks.is_empty() {
            return None;
        }
        let fine = match is_indoors {
            true => laid.extract_if(.., |block| block.as_lamp().is_none()).collect(),
            false => shells::take_suited(&mut laid),
        };
        let simplified = Bounds::enclosing(fine.iter().map(|block| block.outer_bounds()));
        let is_far = self.form == Form::Far && simplified.is_some();
        let shell = (is_far && !is_indoors).then(|| Shell::of(&fine, land)).flatten();
        blocks.extend(laid.into_iter().chain(fine.into_iter().filter(|_| !is_far)));

        let meshing = InChunk { baked_on: (self.form != Form::Rough).then_some(land), is_for_software };
        let cubes = blocks.iter().any(|block| block.cell().is_some()).then(|| self.cubes());
        let drawing = mesher::draw(blocks.into_iter(), |cell| cubes.as_ref()?(cell), Some(meshing));
        let form = match drawing.is_rough {
            true => Form::Rough,
            false if is_far => Form::Far,
            false => Form::Baked,
        };
        Some(Meshed { form, drawing, shell, simplified })
    }

    /// Returns a function that gives the class of the grid cube in a cell of the chunk, or in one beside it.
    fn cubes(&self) -> impl Fn(IVec3) -> Option<Class> + use<> {
        const SIDE: i32 = CHUNK_SIZE + 2;
        let origin = self.part.chunk.first_cell() - 1;
        let index = move |cell: IVec3| {
            let at = cell - origin;
            (at.min_element() >= 0 && at.max_element() < SIDE)
                .then(|| ((at.x * SIDE + at.y) * SIDE + at.z) as usize)
        };
        let mut filled = vec![None; SIDE.pow(3) as usize];
        for (cell, material) in
            self.chunk.iter().chain(&self.neighbours).flat_map(|chunk| chunk.still_cells())
        {
            index(cell).into_iter().for_each(|index| filled[index] = Some(Class::of_material(material)));
        }
        move |cell| filled[index(cell)?]
    }
}
