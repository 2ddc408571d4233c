//! Cuts the land and the water around a build out as one closed solid, so that it can be exported and printed.

use bevy::math::{IVec2, Rect, Vec2, Vec3, Vec3Swizzles};

use crate::build::land::{Land, nodes_in};
use crate::build::laying::plant_block;
use crate::build::structure::PlantKind;
use crate::build::{Block, Bounds, Build, Edit, Model, ModelVertex, Part, Refusal, Rgb};

/// The land reaches this many metres beyond the build.
const MARGIN: f32 = 8.0;
/// The thickness of the slab under the lowest ground, in metres.
const PLINTH: f32 = 2.0;
const SOIL: Rgb = Rgb::hex(0x6b5440);

/// Returns a copy of the build with its land added as a model, and with the wild plants that stand on that land.
pub fn with_diorama(build: &Build) -> Result<Build, Refusal> {
    let (mut copy, land) = (build.at_rest(), build.land());
    let built =
        build.bounds().map(Bounds::area).into_iter().chain(build.waterways().map(|waterway| waterway.area));
    let area = built.reduce(|a, b| a.union(b)).unwrap_or(Rect::new(-16.0, -16.0, 16.0, 16.0)).inflate(MARGIN);
    let plants = land.plants().filter(|plant| area.inflate(-3.0).contains(plant.transform.translation.xz()));
    let plants = plants.filter_map(|plant| {
        let variety = plant.species.leaf_colors().iter().position(|color| *color == plant.leaf_color)?;
        let (block, place) = (plant_block(PlantKind::of(plant.species), variety), plant.transform);
        Some(Block {
            position: place * block.position,
            rotation: place.rotation,
            scale: block.scale * place.scale,
            ..block
        })
    });
    copy.apply(Edit::adding(slab(land, area).into_iter().chain(plants)))?;
    Ok(copy)
}

/// Returns the solid of an area, or `None` if that is off the island. Water is solid too, with a level blue top.
fn slab(land: &Land, area: Rect) -> Option<Block> {
    let nodes = Vec::from_iter(nodes_in(area));
    let size = (*nodes.last()? - *nodes.first()? + 1).as_uvec2();
    if size.min_element() < 2 {
        return None;
    }
    let mut part = Part { vertices: nodes.iter().map(|&node| top(land, node)).collect(), ..Part::default() };
    for first in (0..size.x * (size.y - 1)).filter(|index| index % size.x < size.x - 1) {
        part.triangles
            .extend([[first, first + size.x, first + 1], [first + 1, first + size.x, first + size.x + 1]]);
    }
    let mut bounds = Bounds::of_points(part.vertices.iter().map(|vertex| vertex.position))?;
    bounds.min.y -= PLINTH;

    // The rim runs clockwise as seen from above. Each of its edges gets a side, and a triangle of the underside.
    let (last, row) = (size - 1, size.x);
    let rim = (0..last.x)
        .chain((0..last.y).map(|z| z * row + last.x))
        .chain((1..=last.x).rev().map(|x| last.y * row + x))
        .chain((1..=last.y).rev().map(|z| z * row));
    let rim = Vec::from_iter(rim.map(|index| part.vertices[index as usize].position));
    for (index, &from) in rim.iter().enumerate() {
        let to = rim[(index + 1) % rim.len()];
        let [low_from, low_to, middle] = [from, to, bounds.centre()].map(|point| point.with_y(bounds.min.y));
        for corners in [[from, to, low_to], [from, low_to, low_from], [low_from, low_to, middle]] {
            let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or(Vec3::Y);
            part.triangles.push([0, 1, 2].map(|corner| part.vertices.len() as u32 + corner));
            part.vertices.extend(corners.map(|position| ModelVertex {
                position,
                normal,
                uv: Vec2::ZERO,
                color: SOIL,
            }));
        }
    }
    for vertex in &mut part.vertices {
        vertex.position = (vertex.position - bounds.centre()) / bounds.size();
        vertex.normal = (vertex.normal * bounds.size()).normalize_or(Vec3::Y);
    }
    let model = Model::new("Land".into(), vec![part]);
    Some(Block { scale: bounds.size(), ..Block::model(model.into(), bounds.centre()) })
}

fn top(land: &Land, node: IVec2) -> ModelVertex {
    let (at, ground) = (node.as_vec2(), land.node_height(node));
    let (height, normal) = land.water(at).map_or((ground, land.node_normal(node)), |level| (level, Vec3::Y));
    // The surface is a little low, so that it never lies exactly in the plane of a floor.
    let position = Vec3::new(at.x, height - 0.004, at.y);
    ModelVertex { position, normal, uv: Vec2::ZERO, color: land.plain_color(at) }
}
