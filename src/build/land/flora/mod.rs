//! Generates the meshes of the plants and boulders.

mod mesh;
mod small;
mod speck;
mod tree;

pub use mesh::PlantMesh;

use super::species::Species;
use crate::common::names::named_enum;

named_enum! {
    /// The materials that the models use.
    pub enum PlantPart as "part" { Bark, Leaves, Mushroom, Stone }
}

named_enum! {
    pub enum Distance as "distance" { Near, Far, Remote }
}

pub fn grow(species: Species, distance: Distance) -> PlantMesh {
    match species {
        Species::Mushroom => small::mushroom(distance),
        Species::Boulder => small::boulder(distance),
        _ => tree::grow(species, distance, false),
    }
}

/// Returns a mesh of a few dozen triangles, for a plant that is beyond the farthest [`Distance`].
pub fn grow_speck(species: Species) -> PlantMesh {
    let remote = grow(species, Distance::Remote);
    speck::of(&remote).unwrap_or(remote)
}

/// Returns a deciduous tree or bush as it is in winter.
pub fn grow_bare(species: Species, distance: Distance) -> PlantMesh {
    tree::grow(species, distance, true)
}
