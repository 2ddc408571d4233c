//! Triangle meshes that come from files.

use std::sync::Arc;

use bevy::math::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::structure::PlantKind;
use super::{Bounds, Family, Material, Rgb};
use crate::common::icosphere::icosphere;
use crate::common::names::named_enum;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The texture coordinates, measured from the top left of the texture.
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
    /// The wrap modes for u and for v.
    pub wrap: [Wrap; 2],
}

named_enum! {
    /// How a part of a model is shaded.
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

    /// Returns the material for blocks that replace a part with this coat.
    pub fn material(self) -> Material {
        match self {
            Self::Matte | Self::CutOut => Material::WhitePlastic,
            Self::Glass => Material::Glass,
            Self::Glow => Material::Glow,
            Self::Metal => Material::Silver,
        }
    }
}

/// The triangles of a model that share a coat and an optional texture.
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

    /// Adds a flat-shaded triangle. Its face normal replaces the normals of the corners.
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

/// A mesh that fits a 1 m box like the solids, so that a block's scale is its size.
#[derive(Debug, PartialEq)]
pub struct Model {
    pub name: String,
    pub parts: Vec<Part>,
    /// The farthest vertices in many directions. Their convex hull approximates the model's.
    pub extremes: Vec<Vec3>,
    pub plant: Option<PlantLook>,
    /// The hash of its name and its parts.
    pub(super) content: ModelHash,
}

/// A hash that identifies a model by its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ModelHash(pub(super) [u8; 32]);

impl ModelHash {
    fn of(name: &str, parts: &[Part]) -> Self {
        let mut hasher = blake3::Hasher::new();
        // Each field starts with its length, so that no two models give the same bytes.
        let mut add = |bytes: &[u8]| _ = hasher.update(&(bytes.len() as u64).to_le_bytes()).update(bytes);
        add(name.as_bytes());
        for Part { coat, texture, sampling, vertices, triangles } in parts {
            add(&[*coat as u8, sampling.is_pixelated.into(), sampling.wrap[0] as u8, sampling.wrap[1] as u8]);
            add(texture.as_ref().map_or(&[], |texture| &texture.0));
            add(bytemuck::cast_slice(triangles));
            let numbers = |vertex: &ModelVertex| {
                [vertex.position, vertex.normal, vertex.uv.extend(0.0), vertex.color.unit()]
                    .map(<[f32; 3]>::from)
            };
            vertices
                .chunks(1024)
                .for_each(|run| add(bytemuck::cast_slice(&Vec::from_iter(run.iter().map(numbers)))));
        }
        Self(hasher.finalize().into())
    }
}

/// Serialises a model as its hash. Deserialising gives an empty placeholder, which a build replaces with the model.
pub(super) mod by_hash {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub fn serialize<S: Serializer>(model: &Arc<Model>, out: S) -> Result<S::Ok, S::Error> {
        model.hash().serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Arc<Model>, D::Error> {
        let content = ModelHash::deserialize(input)?;
        Ok(Arc::new(Model {
            name: String::new(),
            parts: Vec::new(),
            extremes: Vec::new(),
            plant: None,
            content,
        }))
    }
}

/// Marks a model as one of the island's plants, so that it is drawn like the wild ones.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlantLook {
    pub kind: PlantKind,
    /// The index of `color` among the colours of this kind of plant.
    pub variety: usize,
    pub color: Rgb,
    /// The bounds of the plant before it was fitted into the 1 m box.
    pub extent: Bounds,
}

impl Model {
    pub const MAX_TRIANGLES: usize = 1_000_000;
    pub const MAX_TEXTURES: usize = 64;

    pub fn new(name: String, parts: Vec<Part>) -> Self {
        let points = || parts.iter().flat_map(|part| &part.vertices).map(|vertex| vertex.position);
        let farthest = |toward: Vec3| points().max_by(|a, b| a.dot(toward).total_cmp(&b.dot(toward)));
        let directions = icosphere(1).0.into_iter().chain(Vec3::AXES).chain(Vec3::AXES.map(|axis| -axis));
        let content = ModelHash::of(&name, &parts);
        Self { name, extremes: directions.filter_map(farthest).collect(), parts, plant: None, content }
    }

    /// Returns the model's hash. A plant's comes from its kind, since its vertices may differ a little between machines.
    pub fn hash(&self) -> ModelHash {
        let name = self.plant.map(|plant| format!("{} {}", plant.kind, plant.variety));
        name.map_or(self.content, |name| {
            ModelHash(blake3::derive_key("sunset-blocks plant", name.as_bytes()))
        })
    }

    pub(super) fn is_only_named(&self) -> bool {
        self.parts.is_empty()
    }

    /// Returns about how much memory it takes.
    pub fn bytes(&self) -> usize {
        let of_part = |part: &Part| {
            let texture = part.texture.as_ref().map_or(0, |texture| texture.0.len());
            size_of_val(&*part.vertices) + size_of_val(&*part.triangles) + texture
        };
        self.name.len() + self.parts.iter().map(of_part).sum::<usize>()
    }

    pub fn triangles(&self) -> usize {
        self.parts.iter().map(|part| part.triangles.len()).sum()
    }

    /// Returns how the model's colour `own` looks under `paint`. On a plant, only the leaves change colour.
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
