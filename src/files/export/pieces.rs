//! A build as triangles in the world, sorted by what they are made of.

use std::collections::{BTreeMap, BTreeSet};

use bevy::math::{IVec3, Vec2, Vec3};
use bevy::platform::collections::{HashMap, HashSet};

use crate::build::{
    Block, Detail, Family, Material, Model, ModelVertex, NEIGHBOURS, Part, Rgb, Shape, Snapshot, Solid,
};
use crate::files::Cause;
use crate::progress;

const MAX_TRIANGLES: usize = 30_000_000;
/// Boxes whose corners are whole numbers of these steps to the metre can be fused exactly.
const STEPS: f32 = 2000.0;
/// A model with more flat colours than this keeps them on its vertices.
const MAX_MODEL_COLORS: usize = 256;

/// One material of the exported file.
pub struct Piece {
    /// Unique, and with no spaces.
    pub name: String,
    /// Absent if the colours are on the vertices.
    pub color: Option<Rgb>,
    pub roughness: f32,
    pub is_metal: bool,
    pub opacity: f32,
    pub glows: bool,
    pub is_model: bool,
    pub part: Part,
}

pub fn triangles(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.part.triangles.len()).sum()
}

pub fn of(build: &Snapshot) -> Result<Vec<Piece>, Cause> {
    let mut blocks = build.blocks();
    let fixtures: Vec<_> = blocks.iter().flat_map(|block| block.fixture()).collect();
    blocks.extend(&fixtures);
    progress::begin("Making triangles", blocks.len());
    let curved = blocks.iter().filter(|block| block.shape().is_curved()).count();
    let detail = if curved <= 5000 { Detail::Full } else { Detail::Medium };
    let filled: HashSet<_> = blocks.iter().filter_map(|block| SquareBox::of(block)).collect();
    let (mut solids, mut models) = (BTreeMap::<_, Solids>::new(), Vec::new());
    let (mut written, mut total) = (HashSet::with_capacity(filled.len()), 0);
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.as_lamp().is_none()) {
        progress::reach(index);
        if let Some(model) = block.as_model() {
            total += model.parts.iter().map(|part| part.triangles.len()).sum::<usize>();
            add_model(&mut models, block, model);
        } else {
            let same = solids.entry((block.material(), block.color())).or_default();
            let before = same.part.triangles.len();
            match SquareBox::of(block) {
                Some(square) if written.insert(square) => same.add_open_sides(square, &filled),
                Some(_) => {}
                None => same.part.append(placed(&solid_part(block.shape(), detail), block)),
            }
            total += same.part.triangles.len() - before;
        }
        if total > MAX_TRIANGLES {
            return Err(Cause::TooManyTriangles(MAX_TRIANGLES));
        }
    }
    let piece = |((material, color), Solids { part, .. }): ((Material, Option<Rgb>), _)| Piece {
        name: color.map_or(material.to_string(), |color| format!("{material}{color}").replace('#', "-")),
        color: color.or(Some(material.finish().color)),
        roughness: material.finish().roughness,
        is_metal: material.family() == Family::Metal,
        opacity: if material.finish().is_clear { 0.3 } else { 1.0 },
        glows: material.finish().glow > 0.0,
        is_model: false,
        part,
    };
    Ok(solids.into_iter().map(piece).chain(models).filter(|piece| !piece.part.triangles.is_empty()).collect())
}

/// A cube that is square to the world, in [`STEPS`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SquareBox {
    low: IVec3,
    size: IVec3,
}

impl SquareBox {
    fn of(block: &Block) -> Option<Self> {
        let exact = |point: Vec3| {
            let steps = point.as_dvec3() * f64::from(STEPS);
            steps.abs_diff_eq(steps.round(), 0.05).then(|| steps.round().as_ivec3())
        };
        // Glass hides nothing, so it is fused with nothing.
        if !block.is(Shape::Cube) || !block.is_square() || block.material().finish().is_clear {
            return None;
        }
        let bounds = block.outer_bounds();
        let low = exact(bounds.min)?;
        Some(Self { low, size: exact(bounds.max)? - low })
    }
}

/// The solids of one material and colour.
#[derive(Default)]
struct Solids {
    part: Part,
    /// The vertex at a point, for each of the six directions that a side can face.
    corners: HashMap<(IVec3, usize), u32>,
}

impl Solids {
    fn add_open_sides(&mut self, square: SquareBox, filled: &HashSet<SquareBox>) {
        let sides = Solid::of(Shape::Cube, Detail::Full).vertices.chunks(4).enumerate();
        let beside = |side: usize| SquareBox { low: square.low + NEIGHBOURS[side] * square.size, ..square };
        for (side, corners) in sides.filter(|(side, _)| !filled.contains(&beside(*side))) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|index| {
                let point = square.low + (corners[index].position + 0.5).as_ivec3() * square.size;
                *self.corners.entry((point, side)).or_insert_with(|| {
                    let position = (point.as_dvec3() / f64::from(STEPS)).as_vec3();
                    self.part.vertices.push(plain(position, corners[index].normal));
                    self.part.vertices.len() as u32 - 1
                })
            });
            self.part.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }
}

fn plain(position: Vec3, normal: Vec3) -> ModelVertex {
    ModelVertex { position, normal, uv: Vec2::ZERO, color: Rgb::WHITE }
}

fn solid_part(shape: Shape, detail: Detail) -> Part {
    let solid = Solid::of(shape, detail);
    let vertices = solid.vertices.iter().map(|vertex| plain(vertex.position, vertex.normal)).collect();
    Part { texture: None, vertices, triangles: solid.triangles.clone() }
}

/// Moved to where the block is, and still facing outward if the block is mirrored.
fn placed(part: &Part, block: &Block) -> Part {
    let (transform, mirrored) = (block.transform(), block.is_mirrored());
    let vertex = |vertex: &ModelVertex| ModelVertex {
        position: transform * vertex.position,
        normal: (block.rotation * (vertex.normal / block.scale)).normalize_or(Vec3::Y),
        ..*vertex
    };
    let wound = |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] };
    Part {
        texture: part.texture.clone(),
        vertices: part.vertices.iter().map(vertex).collect(),
        triangles: part.triangles.iter().map(wound).collect(),
    }
}

/// Flat colours become materials again, since many programs ignore colours on vertices.
fn add_model(pieces: &mut Vec<Piece>, block: &Block, model: &Model) {
    for mut part in model.parts.iter().map(|part| placed(part, block)) {
        if let Some(paint) = block.color() {
            let painted = |own: Rgb| match model.plant {
                Some(plant) => {
                    if own == plant.color {
                        paint
                    } else {
                        own
                    }
                }
                None => own.times(paint),
            };
            part.vertices.iter_mut().for_each(|vertex| vertex.color = painted(vertex.color));
        }
        let colors_of = |corners: &[u32; 3]| corners.map(|index| part.vertices[index as usize].color);
        let flat = part.triangles.iter().map(colors_of).map(|[a, b, c]| (a == b && b == c).then_some(a));
        let colors = flat.collect::<Option<BTreeSet<_>>>().filter(|colors| colors.len() <= MAX_MODEL_COLORS);
        let mut add = |color, part| {
            let name = format!("model-{}", pieces.len() + 1);
            pieces.push(Piece {
                name,
                color,
                roughness: 0.6,
                is_metal: false,
                opacity: 1.0,
                glows: false,
                is_model: true,
                part,
            });
        };
        match colors {
            Some(colors) => colors.into_iter().for_each(|color| add(Some(color), in_color(&part, color))),
            None => add(None, part),
        }
    }
}

fn in_color(part: &Part, color: Rgb) -> Part {
    let (mut vertices, mut renumbered) = (Vec::new(), HashMap::new());
    let mut renumber = |index: u32| {
        *renumbered.entry(index).or_insert_with(|| {
            vertices.push(part.vertices[index as usize]);
            vertices.len() as u32 - 1
        })
    };
    let chosen = part.triangles.iter().filter(|corners| part.vertices[corners[0] as usize].color == color);
    let triangles = chosen.map(|corners| corners.map(&mut renumber)).collect();
    Part { texture: part.texture.clone(), vertices, triangles }
}
