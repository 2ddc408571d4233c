//! Shells, which stand in for structures that are far away.
//!
//! A shell is a few dozen flat cards, each painted with the blocks that lie in it and cut out around them. It is made
//! from the blocks that were laid, so any kind of structure has one, with its windows and timbers, and so has a ruin.

mod cards;
mod districts;
mod facets;
mod painting;
mod sheet;
mod view;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use image::{Rgba, RgbaImage};

use super::Class;
use super::instance::{block_paint, unmirrored_scale};
use crate::build::land::Land;
use crate::build::{Block, Bounds, Detail, Material, Rgb, Solid};
use crate::render::paint;
pub use districts::{Districts, merge};
use sheet::Sheet;
use view::Target;

/// The side of a card's texel, in metres.
pub const TEXEL: f32 = 0.2;
/// A longer block than this many metres keeps its own mesh.
const LONGEST: f32 = 16.0;
/// A shell is matte and opaque. A shiny or clear material keeps its own meshes if a chunk has more square metres of it.
const MOST_SHINY: f32 = 6.0;

pub struct Shell {
    vertices: Vec<ShellVertex>,
    triangles: Vec<[u32; 3]>,
    sheet: Sheet,
}

struct ShellVertex {
    position: Vec3,
    normal: Vec3,
    /// Its place in the sheet, in texels.
    texel: Vec2,
    paint: u32,
}

fn glows(block: &Block) -> bool {
    block.material().finish().glow > 0.0
}

/// Removes and returns the blocks that a shell can stand in for.
pub fn take_suited<'a>(blocks: &mut Vec<&'a Block>) -> Vec<&'a Block> {
    let mut shiny = HashMap::<Material, f32>::new();
    let is_shiny = |block: &Block| {
        Class::of(block) != Class::Patterned
            && block.material().finish().roughness < 0.8
            && !block.is_window()
            && !glows(block)
    };
    for block in blocks.iter().filter(|block| block.is_solid() && is_shiny(block)) {
        let size = block.scale.abs();
        *shiny.entry(block.material()).or_default() += size.element_product() / size.min_element();
    }
    let suits = |block: &mut &Block| {
        block.is_solid()
            && block.cell().is_none()
            && block.scale.abs().max_element() <= LONGEST
            && (!is_shiny(block) || shiny[&block.material()] <= MOST_SHINY)
    };
    blocks.extract_if(.., suits).collect()
}

impl Shell {
    /// Returns the shell of some blocks, unless none of them shows.
    pub fn of(blocks: &[&Block], land: &Land) -> Option<Self> {
        let seen = blocks.iter().filter(|block| Class::of(block) != Class::Clear || block.is_window());
        let targets = Vec::from_iter(seen.map(|block| Target::new(block)));
        let (glowing, matte): (Vec<_>, Vec<_>) =
            facets::find(&targets, land).into_iter().partition(|facet| glows(targets[facet.target].block));
        let cards = cards::fit(matte);
        let colors = Vec::from_iter(targets.iter().map(|target| painting::far_color(target.block)));
        let mut pictures = Vec::from_iter(cards.iter().map(|card| painting::paint(card, &targets, &colors)));
        pictures.push(RgbaImage::from_pixel(7, 7, Rgba([255, 255, 255, 128])));
        let (sheet, places) = Sheet::pack(&pictures);

        let mut shell = Self { vertices: Vec::new(), triangles: Vec::new(), sheet };
        for ((card, picture), place) in cards.iter().zip(&pictures).zip(&places) {
            let Some(place) = place else { continue };
            // The corners are at the middles of texels, so that no other card's picture is blended in.
            let span = UVec2::from(picture.dimensions()).as_vec2() - 1.0;
            let vertex = |corner: Vec2| {
                let ((position, normal), texel) =
                    (card.corner(corner), place.as_vec2() + 0.5 + corner * span);
                ShellVertex { position, normal, texel, paint: paint(Rgb::WHITE, Material::Stone as u8) }
            };
            shell.add([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(vertex), &[[0, 1, 2], [0, 2, 3]]);
        }
        // A lantern is smaller than a texel and still shows at night, so it keeps its shape.
        if let Some(&Some(white)) = places.last() {
            for facets in glowing.chunk_by(|a, b| a.target == b.target) {
                shell.add_block(targets[facets[0].target].block, white.as_vec2() + 4.0);
            }
        }
        (!shell.triangles.is_empty()).then_some(shell)
    }

    fn add(&mut self, vertices: impl IntoIterator<Item = ShellVertex>, triangles: &[[u32; 3]]) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(vertices);
        self.triangles.extend(triangles.iter().map(|triangle| triangle.map(|index| first + index)));
    }

    fn add_block(&mut self, block: &Block, texel: Vec2) {
        let (solid, scale) = (Solid::of(block.shape(), Detail::Speck), unmirrored_scale(block));
        let vertices = solid.vertices.iter().map(|vertex| ShellVertex {
            position: block.position + block.rotation * (vertex.position * scale),
            normal: block.rotation * (vertex.normal / scale).normalize_or(Vec3::Y),
            texel,
            paint: block_paint(block),
        });
        self.add(vertices, &solid.triangles);
    }

    fn bounds(&self) -> Option<Bounds> {
        Bounds::of_points(self.vertices.iter().map(|vertex| vertex.position))
    }
}
