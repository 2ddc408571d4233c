//! Triangle meshes that come from files.

use std::sync::Arc;

use bevy::math::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::structure::PlantKind;
use super::{Bounds, Family, Material, Rgb};
use crate::icosphere::icosphere;
use crate::names::named_enum;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// From the top left of the texture.
    pub uv: Vec2,
    pub color: Rgb,
}

/// The bytes of a PNG or JPEG file.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Texture(pub Vec<u8>);

named_enum! {
    /// What a texture shows beyond its edges.
    #[derive(Default)]
    pub enum Wrap as "wrap" {
        #[default]
        Repeat,
        Clamp,
        Mirror,
    }
}

impl Wrap {
    /// Brings a texture coordinate into the range from 0 to 1.
    pub fn apply(self, coordinate: f32) -> f32 {
        match self {
            Self::Repeat => coordinate.rem_euclid(1.0),
            Self::Clamp => coordinate.clamp(0.0, 1.0),
            Self::Mirror => 1.0 - (coordinate.rem_euclid(2.0) - 1.0).abs(),
        }
    }
}

/// How a part reads its texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sampling {
    /// Texels are shown as sharp squares, as pixel art needs, and are not blended.
    pub is_pixelated: bool,
    /// The first is for u, and the second for v.
    pub wrap: [Wrap; 2],
}

named_enum! {
    /// How a part of a model takes the light.
    #[derive(Default)]
    pub enum Coat as "coat" {
        #[default]
        Matte,
        /// It has holes where its texture is less than half opaque, as leaves do.
        CutOut,
        Glass,
        Glow,
        Metal,
    }
}

impl Coat {
    pub fn of(material: Material) -> Self {
        match material.finish() {
            finish if finish.is_clear => Self::Glass,
            finish if finish.glow > 0.0 => Self::Glow,
            _ if material.family() == Family::Metal => Self::Metal,
            _ => Self::Matte,
        }
    }

    /// What blocks that stand in for it are made of.
    pub fn material(self) -> Material {
        match self {
            Self::Matte | Self::CutOut => Material::WhitePlastic,
            Self::Glass => Material::Glass,
            Self::Glow => Material::Glow,
            Self::Metal => Material::Silver,
        }
    }
}

/// The triangles that share a coat and a texture, or have none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub coat: Coat,
    pub texture: Option<Arc<Texture>>,
    pub sampling: Sampling,
    pub vertices: Vec<ModelVertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl Part {
    /// A part with the same surface and no triangles.
    pub fn emptied(&self) -> Self {
        Self { coat: self.coat, texture: self.texture.clone(), sampling: self.sampling, ..Self::default() }
    }

    pub fn has_surface_of(&self, other: &Self) -> bool {
        self.coat == other.coat && self.sampling == other.sampling && self.texture == other.texture
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [ModelVertex; 3] {
        triangle.map(|index| self.vertices[index as usize])
    }

    /// With the triangle's own normal.
    pub fn add_facet(&mut self, corners: [ModelVertex; 3]) {
        let [a, b, c] = corners.map(|corner| corner.position.as_dvec3());
        let normal = (b - a).cross(c - a).as_vec3().normalize_or(Vec3::Y);
        self.triangles.push([0, 1, 2].map(|corner| self.vertices.len() as u32 + corner));
        self.vertices.extend(corners.map(|corner| ModelVertex { normal, ..corner }));
    }

    pub fn append(&mut self, other: Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|index| first + index)));
    }
}

/// A mesh that stands in a 1 m box like the solids, so a block's scale is its size.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub name: String,
    pub parts: Vec<Part>,
    /// Its farthest points in many directions, whose hull is close to its own.
    pub extremes: Vec<Vec3>,
    pub plant: Option<PlantLook>,
}

/// Says that a model is one of the island's plants, so that it is drawn as they are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlantLook {
    pub kind: PlantKind,
    /// Which of its kind's colours it has, and that colour.
    pub variety: usize,
    pub color: Rgb,
    /// Of the plant as it grew, before it was fitted into the box.
    pub extent: Bounds,
}

impl Model {
    pub const MAX_TRIANGLES: usize = 1_000_000;
    pub const MAX_TEXTURES: usize = 64;

    pub fn new(name: String, parts: Vec<Part>) -> Self {
        let points = || parts.iter().flat_map(|part| &part.vertices).map(|vertex| vertex.position);
        let farthest = |toward: Vec3| points().max_by(|a, b| a.dot(toward).total_cmp(&b.dot(toward)));
        let directions = icosphere(1).0.into_iter().chain(Vec3::AXES).chain(Vec3::AXES.map(|axis| -axis));
        Self { name, extremes: directions.filter_map(farthest).collect(), parts, plant: None }
    }

    pub fn triangles(&self) -> usize {
        self.parts.iter().map(|part| part.triangles.len()).sum()
    }

    /// One of its colours, in a block that has been painted. Only a plant's leaves change.
    pub fn tinted(&self, own: Rgb, paint: Option<Rgb>) -> Rgb {
        match (paint, self.plant) {
            (Some(paint), None) => own.times(paint),
            (Some(paint), Some(plant)) if own == plant.color => paint,
            _ => own,
        }
    }

    /// The greatest value of `point · direction` over the model.
    pub fn support(&self, direction: Vec3) -> f32 {
        self.extremes.iter().map(|point| point.dot(direction)).fold(f32::MIN, f32::max)
    }
}
