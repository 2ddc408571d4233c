//! Turns a build into world-space triangles, grouped by material.

use std::collections::{BTreeMap, BTreeSet};

use bevy::math::{IVec3, Vec2, Vec3};
use bevy::platform::collections::{HashMap, HashSet};

use super::boxes::{self, SquareBox};
use crate::build::{
    Block, Coat, Detail, Face, Material, Model, ModelVertex, NEIGHBOURS, Part, Rgb, Snapshot, Solid,
};
use crate::files::Cause;
use crate::platform::progress;

const MAX_TRIANGLES: usize = 30_000_000;
/// A model with more flat colours than this keeps them on its vertices.
const MAX_MODEL_COLORS: usize = 256;

/// The triangles that share one material of the exported file.
pub struct Piece {
    /// The material's name in the file. It contains no spaces.
    pub name: String,
    /// The colour of the whole piece, or `None` if the colours are on the vertices.
    pub color: Option<Rgb>,
    /// The blocks' material, or `None` for an imported model. A piece with a material has its uvs in metres.
    pub material: Option<Material>,
    pub part: Part,
}

impl Piece {
    pub fn roughness(&self) -> f32 {
        let material = self
            .material
            .or((self.part.coat.material() != Material::WhitePlastic).then_some(self.part.coat.material()));
        material.map_or(0.6, |material| material.finish().roughness)
    }

    pub fn opacity(&self) -> f32 {
        if self.part.coat == Coat::Glass { 0.3 } else { 1.0 }
    }
}

pub fn triangles(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.part.triangles.len()).sum()
}

/// Returns the solid blocks that make up the visible bodies of the lamps among `blocks`.
pub fn fixtures(blocks: &[&Block]) -> Vec<Block> {
    blocks.iter().flat_map(|block| block.fixture()).collect()
}

pub fn detail_for(blocks: &[&Block]) -> Detail {
    let curved = blocks.iter().filter(|block| block.shape().is_curved()).count();
    if curved <= 5000 { Detail::Full } else { Detail::Medium }
}

/// Returns the block's box if its covered sides can be left out. Glass hides nothing, so it keeps all its sides.
fn fusable(block: &Block) -> Option<SquareBox> {
    SquareBox::of(block).filter(|_| !block.material().finish().is_clear)
}

/// Counts the triangles that `sets` would give, each meshed on its own, and fails if there are too many.
pub fn check_size<'a>(
    sets: impl Iterator<Item = &'a [&'a Block]> + Clone,
    detail: Detail,
) -> Result<usize, Cause> {
    let whole = |block: &&Block| match block.as_model() {
        Some(model) => model.triangles(),
        None => usize::from(block.is_solid()) * Solid::of(block.shape(), detail).triangles.len(),
    };
    let is_fused = |block: &&&Block| fusable(block).is_some();
    let mut total =
        sets.clone().flatten().filter(|block| !is_fused(block)).map(whole).fold(0, usize::saturating_add);
    for blocks in sets {
        if total <= MAX_TRIANGLES {
            let filled: HashSet<_> = blocks.iter().filter_map(|block| fusable(block)).collect();
            total += filled
                .iter()
                .map(|square| 2 * square.open_sides(|other| filled.contains(other)).count())
                .sum::<usize>();
        }
    }
    if total > MAX_TRIANGLES { Err(Cause::TooManyTriangles(MAX_TRIANGLES)) } else { Ok(total) }
}

pub fn of_all(build: &Snapshot, scale: f32) -> Result<Vec<Piece>, Cause> {
    let mut blocks = build.blocks();
    let fixtures = fixtures(&blocks);
    blocks.extend(&fixtures);
    let detail = detail_for(&blocks);
    check_size([&blocks[..]].into_iter(), detail)?;
    progress::begin("Making triangles", blocks.len());
    Maker { detail, scale, done: 0 }.pieces(&blocks, Colors::AsMaterials)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Colors {
    AsMaterials,
    /// Every stone of a structure has its own colour, which would otherwise give thousands of materials.
    OnVertices,
}

pub struct Maker {
    pub detail: Detail,
    pub scale: f32,
    /// How many blocks have been processed, for the progress bar.
    pub done: usize,
}

impl Maker {
    pub fn pieces(&mut self, blocks: &[&Block], colors: Colors) -> Result<Vec<Piece>, Cause> {
        let filled: HashSet<_> = blocks.iter().filter_map(|block| fusable(block)).collect();
        let (mut solids, mut models) = (BTreeMap::<_, Solids>::new(), Vec::new());
        let mut written = HashSet::with_capacity(filled.len());
        for block in blocks.iter().filter(|block| block.as_lamp().is_none()) {
            progress::step(self.done)?;
            self.done += 1;
            if let Some(model) = block.as_model() {
                progress::check()?;
                add_model(&mut models, block, model);
                continue;
            }
            let has_own = colors == Colors::AsMaterials || block.material().finish().glow > 0.0;
            let same = solids.entry((block.material(), has_own.then(|| block.color()))).or_default();
            match fusable(block) {
                Some(square) if written.insert(square) => {
                    same.add_open_sides(square, &filled, block.shown_color())
                }
                Some(_) => {}
                None => same.part.append(placed(&solid_part(block, self.detail), block)),
            }
        }
        let piece = |((material, color), Solids { part, .. }): ((Material, Option<Option<Rgb>>), _)| Piece {
            name: color
                .flatten()
                .map_or(material.to_string(), |color| format!("{material}{color}").replace('#', "-")),
            color: color.map(|color| color.unwrap_or(material.finish().color)),
            material: Some(material),
            part: Part { coat: Coat::of(material), ..part },
        };
        let mut pieces: Vec<_> = solids
            .into_iter()
            .map(piece)
            .chain(models)
            .filter(|piece| !piece.part.triangles.is_empty())
            .collect();
        pieces
            .iter_mut()
            .flat_map(|piece| &mut piece.part.vertices)
            .for_each(|vertex| vertex.position *= self.scale);
        Ok(pieces)
    }
}

/// Collects the triangles of the solid blocks in one piece.
#[derive(Default)]
struct Solids {
    part: Part,
    /// The index of each shared vertex, by its position, the direction of its side, and its colour.
    corners: HashMap<(IVec3, u8, Rgb), u32>,
}

impl Solids {
    fn add_open_sides(&mut self, square: SquareBox, filled: &HashSet<SquareBox>, color: Rgb) {
        for (side, corners) in square.open_sides(|other| filled.contains(other)) {
            let [a, b, c, d] = corners.map(|corner| {
                *self.corners.entry((corner, side as u8, color)).or_insert_with(|| {
                    let (position, normal) = (boxes::metres(corner).as_vec3(), NEIGHBOURS[side].as_vec3());
                    self.part.vertices.push(ModelVertex {
                        position,
                        normal,
                        uv: across_face(position, normal),
                        color,
                    });
                    self.part.vertices.len() as u32 - 1
                })
            });
            self.part.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }
}

/// Returns the uv of a point on a face: u runs horizontally and v up the face, as in the game's patterns.
fn across_face(point: Vec3, normal: Vec3) -> Vec2 {
    let level = Vec3::Y.cross(normal).normalize_or(Vec3::X);
    Vec2::new(point.dot(level), point.dot(normal.cross(level)))
}

fn solid_part(block: &Block, detail: Detail) -> Part {
    let (solid, size, color) = (Solid::of(block.shape(), detail), block.scale.abs(), block.shown_color());
    let vertices = solid.vertices.iter().map(|vertex| {
        let point = vertex.position * size;
        let uv = match vertex.face {
            Face::Edgeless => Vec2::new(point.x + 0.7 * point.z, point.y),
            Face::Rimmed if vertex.normal.y.abs() < 0.99 => {
                Vec2::new(vertex.uv.y * std::f32::consts::FRAC_PI_2 * (size.x + size.z), point.y)
            }
            _ => across_face(point, (vertex.normal / size).normalize_or(Vec3::Y)),
        };
        ModelVertex { position: vertex.position, normal: vertex.normal, uv, color }
    });
    Part { vertices: vertices.collect(), triangles: solid.triangles.clone(), ..Part::default() }
}

/// Transforms a part to the block's place. The winding is reversed for a mirrored block, so it still faces outward.
fn placed(part: &Part, block: &Block) -> Part {
    let (transform, mirrored) = (block.transform(), block.is_mirrored());
    let vertex = |vertex: &ModelVertex| ModelVertex {
        position: transform * vertex.position,
        normal: (block.rotation * (vertex.normal / block.scale)).normalize_or(Vec3::Y),
        ..*vertex
    };
    let wound = |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] };
    Part {
        coat: part.coat,
        texture: part.texture.clone(),
        sampling: part.sampling,
        vertices: part.vertices.iter().map(vertex).collect(),
        triangles: part.triangles.iter().map(wound).collect(),
    }
}

/// Adds a model's parts as pieces. Flat colours become materials, since many programs ignore vertex colours.
fn add_model(pieces: &mut Vec<Piece>, block: &Block, model: &Model) {
    for mut part in model.parts.iter().map(|part| placed(part, block)) {
        part.vertices.iter_mut().for_each(|vertex| vertex.color = model.tinted(vertex.color, block.color()));
        let colors_of = |&corners: &[u32; 3]| part.corners(corners).map(|corner| corner.color);
        let flat = part.triangles.iter().map(colors_of).map(|[a, b, c]| (a == b && b == c).then_some(a));
        let is_flat =
            flat.collect::<Option<BTreeSet<_>>>().is_some_and(|colors| colors.len() <= MAX_MODEL_COLORS);
        let parts = if is_flat {
            by_color(&part).into_iter().map(|(color, part)| (Some(color), part)).collect()
        } else {
            vec![(None, part)]
        };
        for (color, part) in parts {
            pieces.push(Piece { name: format!("model-{}", pieces.len() + 1), color, material: None, part });
        }
    }
}

fn by_color(whole: &Part) -> BTreeMap<Rgb, Part> {
    let (mut parts, mut renumbered) = (BTreeMap::new(), vec![None; whole.vertices.len()]);
    for triangle in &whole.triangles {
        let empty = || whole.emptied();
        let part = parts.entry(whole.vertices[triangle[0] as usize].color).or_insert_with(empty);
        let corners = triangle.map(|index| {
            *renumbered[index as usize].get_or_insert_with(|| {
                part.vertices.push(whole.vertices[index as usize]);
                part.vertices.len() as u32 - 1
            })
        });
        part.triangles.push(corners);
    }
    parts
}
