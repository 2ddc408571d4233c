//! Lays plants and boulders as models, with the same meshes as the island's wild ones.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bevy::math::{Quat, Vec2, Vec3};

use super::builder::Builder;
use super::clipping::Clipping;
use crate::build::land::flora::{self, Distance, PlantMesh, PlantPart};
use crate::build::land::species::Species;
use crate::build::structure::{Building, Plant, PlantKind, Role};
use crate::build::{Block, Bounds, Model, ModelVertex, Part, PlantLook, Rgb};
use crate::common::noise::around;
use strum::VariantArray;

const PETALS: [u32; 5] = [0xfff6e8, 0xffd24a, 0xf08cb8, 0xa88cf0, 0xf0604c];

impl PlantKind {
    pub fn of(species: Species) -> Self {
        Self::VARIANTS.iter().copied().find(|kind| kind.species() == Some(species)).unwrap_or_default()
    }

    /// Returns the matching wild species. Flowers have none, since the meadow draws its flowers without a model.
    pub fn species(self) -> Option<Species> {
        match self {
            Self::Oak => Some(Species::Oak),
            Self::Maple => Some(Species::Maple),
            Self::Poplar => Some(Species::Poplar),
            Self::Pine => Some(Species::Pine),
            Self::Bush => Some(Species::Bush),
            Self::Mushroom => Some(Species::Mushroom),
            Self::Boulder => Some(Species::Boulder),
            Self::Flowers => None,
        }
    }

    /// Returns the distance in metres between two plants of this kind when they are scattered.
    pub fn spacing(self) -> f32 {
        match self {
            Self::Oak | Self::Maple | Self::Pine => 4.5,
            Self::Poplar => 2.8,
            Self::Bush | Self::Boulder => 1.6,
            Self::Flowers | Self::Mushroom => 0.9,
        }
    }

    /// Returns whether a walker passes through this kind of plant.
    pub fn is_soft(self) -> bool {
        matches!(self, Self::Bush | Self::Flowers | Self::Mushroom)
    }

    fn colors(self) -> &'static [u32] {
        self.species().map_or(&PETALS, Species::leaf_colors)
    }

    /// Returns the size of a placed plant relative to a wild one. It keeps plants in scale with houses.
    pub fn scale(self) -> f32 {
        match self {
            Self::Mushroom => 0.45,
            Self::Flowers => 1.0,
            _ => 0.75,
        }
    }
}

pub fn lay(builder: &mut Builder, plant: &Plant) {
    // A tree gives way while a building covers it, and comes back when that moves off.
    let root = plant.place.position;
    let covers = |building: Building| {
        let local = building.place().to_local(root);
        building.outside(local) < 0.2 && (-4.0..building.height() - 0.5).contains(&local.y)
    };
    if !plant.species.is_soft() && builder.site.buildings().any(covers) {
        return;
    }
    let [color, turn, tall] = [130, 131, 132].map(|part| builder.variation([part]));
    let mut block = plant_block(plant.species, ((color + 1.0) * 30.0) as usize);
    if let Some(paint) = builder.structure.palette.get(Role::Walls) {
        block = block.painted(paint);
    }
    let size = Vec3::new(1.0, 1.0 + 0.12 * tall, 1.0) * plant.size * plant.species.scale();
    let rotation = Quat::from_rotation_y(turn * 3.2);
    let block =
        Block { position: rotation * (block.position * size), scale: block.scale * size, rotation, ..block };
    builder.clipped(Clipping::None, |builder| builder.block(block, Role::Walls));
}

/// Returns a block of the plant, rooted at the origin. `variety` selects its colour.
pub fn plant_block(kind: PlantKind, variety: usize) -> Block {
    let model = plant_model(kind, variety);
    let extent = model.plant.map_or(Bounds::around(Vec3::ZERO, Vec3::splat(0.5)), |look| look.extent);
    Block { scale: extent.size(), ..Block::model(model, extent.centre()) }
}

/// Returns the cached model that all plants of one kind and colour share.
pub fn plant_model(kind: PlantKind, variety: usize) -> Arc<Model> {
    static GROWN: Mutex<BTreeMap<(PlantKind, usize), Arc<Model>>> = Mutex::new(BTreeMap::new());
    let variety = variety % kind.colors().len();
    GROWN
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .entry((kind, variety))
        .or_insert_with(|| grow(kind, variety).into())
        .clone()
}

fn grow(kind: PlantKind, variety: usize) -> Model {
    let color = Rgb::hex(kind.colors()[variety]);
    let part = kind.species().map_or_else(
        || flowers(color, Distance::Near),
        |species| colored(&flora::grow(species, Distance::Far), color),
    );
    let extent = Bounds::of_points(part.vertices.iter().map(|vertex| vertex.position))
        .unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ONE));
    Model {
        plant: Some(PlantLook { kind, variety, color, extent }),
        ..Model::new(kind.to_string(), vec![in_unit_box(part, extent)])
    }
}

fn in_unit_box(mut part: Part, extent: Bounds) -> Part {
    for vertex in &mut part.vertices {
        vertex.position =
            ((vertex.position - extent.centre()) / extent.size()).clamp(Vec3::splat(-0.5), Vec3::splat(0.5));
        vertex.normal = (vertex.normal * extent.size()).normalize_or(Vec3::Y);
    }
    part
}

/// Returns a simpler mesh for distant flowers, or `None` for any other plant.
pub fn far_flowers(look: PlantLook) -> Option<Part> {
    (look.kind == PlantKind::Flowers).then(|| in_unit_box(flowers(look.color, Distance::Far), look.extent))
}

/// Converts a plant mesh to plain vertex colours in place of textures, for exports and icons.
fn colored(mesh: &PlantMesh, leaves: Rgb) -> Part {
    let vertex = |&(position, normal, _): &(Vec3, Vec3, Vec2)| ModelVertex {
        position,
        normal,
        uv: Vec2::ZERO,
        color: leaves,
    };
    let mut part = Part { vertices: mesh.vertices.iter().map(vertex).collect(), ..Part::default() };
    for (kind, triangles) in &mesh.triangles {
        for index in triangles.as_flattened().iter().map(|&index| index as usize) {
            part.vertices[index].color = match kind {
                PlantPart::Leaves => leaves,
                PlantPart::Bark => Rgb::hex(0x75593f),
                PlantPart::Stone => Rgb::hex(0xa09488),
                PlantPart::Mushroom if mesh.vertices[index].2.x > 0.5 => Rgb::hex(0xf0e2c8),
                PlantPart::Mushroom => Rgb::hex(0xd23a22),
            };
        }
        part.triangles.extend(triangles);
    }
    part
}

/// Returns a clump of stems and flower heads. A head has five petals, or is one triangle when seen from afar.
fn flowers(petals: Rgb, distance: Distance) -> Part {
    let (mut part, mut random) = (Part::default(), fastrand::Rng::with_seed(petals.0[1].into()));
    let mut triangle = |corners: [Vec3; 3], color| {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or(Vec3::Y);
        part.triangles.push([0, 1, 2].map(|corner| part.vertices.len() as u32 + corner));
        part.vertices.extend(corners.map(|position| ModelVertex { position, normal, uv: Vec2::ZERO, color }));
    };
    for index in 0..44 {
        let out = around(index as f32 * 0.382);
        let root = out * 0.42 * (index as f32 / 44.0).sqrt();
        let (across, green) = (around(random.f32()), Rgb::hex([0x5f9440, 0x78a844][index % 2]));
        let head = root * 1.3 + Vec3::Y * (0.22 + 0.3 * random.f32());
        triangle([root - across * 0.035, root + across * 0.035, head], green);
        if index % 2 == 0 {
            let lean = Quat::from_rotation_arc(Vec3::Y, (Vec3::Y + out * 0.6).normalize());
            let rim = |turn: f32, radius: f32, up: f32| head + lean * (around(turn) * radius + Vec3::Y * up);
            if distance != Distance::Near {
                triangle([0.0, 0.33, 0.67].map(|turn| rim(turn + index as f32 * 0.1, 0.105, 0.02)), petals);
                continue;
            }
            for turn in (0..5).map(|petal| petal as f32 / 5.0) {
                triangle([head, rim(turn - 0.085, 0.085, 0.025), rim(turn + 0.085, 0.085, 0.025)], petals);
                triangle(
                    [rim(0.0, 0.0, 0.03), rim(turn, 0.025, 0.012), rim(turn + 0.2, 0.025, 0.012)],
                    Rgb::hex(0xf6b82c),
                );
            }
        }
    }
    part
}
