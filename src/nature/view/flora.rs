//! The plants and boulders: Wavefront OBJ models, grown by `build::land::flora` and baked into `assets/`.

use bevy::prelude::*;
use strum::VariantArray;

use crate::build::Rgb;
use crate::build::land::flora::{self, Distance, PlantMesh, PlantPart};
use crate::build::land::species::Species;
use crate::files::obj;
use crate::render::{Map, MeshBuilder, paint};

/// The bit of a vertex's layer that marks a plant whose leaves turn with the seasons.
const DECIDUOUS: u8 = 128;

macro_rules! models {
    ($name:literal) => {
        [
            include_str!(concat!("../../../assets/models/", $name, "-near.obj")),
            include_str!(concat!("../../../assets/models/", $name, "-far.obj")),
            include_str!(concat!("../../../assets/models/", $name, "-remote.obj")),
        ]
    };
}

impl Species {
    fn baked(self, distance: Distance) -> &'static str {
        let models = match self {
            Self::Oak => models!("oak"),
            Self::Maple => models!("maple"),
            Self::Poplar => models!("poplar"),
            Self::Pine => models!("pine"),
            Self::Bush => models!("bush"),
            Self::Mushroom => models!("mushroom"),
            Self::Boulder => models!("boulder"),
        };
        models[distance as usize]
    }

    /// Returns the plant's meshes, finest first. The bare ones and the last have few triangles, and are not baked.
    pub(super) fn meshes(self, is_bare: bool) -> Result<Vec<Mesh>> {
        if is_bare {
            let distances = Distance::VARIANTS.iter().chain([&Distance::Remote]);
            return Ok(distances.map(|&distance| self.grown(flora::grow_bare(self, distance))).collect());
        }
        let baked = Distance::VARIANTS.iter().map(|&distance| self.mesh(distance));
        baked.chain([Ok(self.grown(flora::grow_speck(self)))]).collect()
    }

    fn paint(self, part: PlantPart) -> u32 {
        let map = match part {
            PlantPart::Bark => Map::Bark,
            PlantPart::Leaves => Map::Leaves,
            PlantPart::Mushroom => Map::Mushroom,
            PlantPart::Stone => Map::Rock,
        };
        paint(Rgb::WHITE, map as u8 | (u8::from(self.is_deciduous()) * DECIDUOUS))
    }

    fn mesh(self, distance: Distance) -> Result<Mesh> {
        let mut mesh = MeshBuilder::default();
        for faces in obj::parse(self.baked(distance), &mut default())?.faces {
            let paint = self.paint(faces.material.parse()?);
            mesh.triangles(mesh.next_index(), &faces.part.triangles);
            for vertex in &faces.part.vertices {
                mesh.vertex(vertex.position, vertex.normal, vertex.uv.with_y(1.0 - vertex.uv.y), paint);
            }
        }
        Ok(mesh.build())
    }

    fn grown(self, plant: PlantMesh) -> Mesh {
        let (mut mesh, mut paints) = (MeshBuilder::default(), vec![0; plant.vertices.len()]);
        for (&part, triangles) in &plant.triangles {
            mesh.triangles(0, triangles);
            triangles.as_flattened().iter().for_each(|&index| paints[index as usize] = self.paint(part));
        }
        for ((position, normal, uv), paint) in plant.vertices.into_iter().zip(paints) {
            mesh.vertex(position, normal, uv, paint);
        }
        mesh.build()
    }
}

fn materials() -> String {
    let colors = ["0.4 0.28 0.2", "0.3 0.5 0.15", "0.8 0.2 0.12", "0.6 0.55 0.5"];
    PlantPart::VARIANTS
        .iter()
        .zip(colors)
        .map(|(part, color)| format!("newmtl {part}\nKd {color}\n"))
        .collect()
}

/// Returns the name and text of every file in `assets/models`.
pub fn grow_all() -> Vec<(String, String)> {
    let mut files = vec![("flora.mtl".to_owned(), materials())];
    for &species in Species::VARIANTS {
        for &distance in Distance::VARIANTS {
            files.push((format!("{species}-{distance}.obj"), flora::grow(species, distance).to_obj()));
        }
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_baked_model_loads_with_texture_coordinates_and_normals() {
        for &species in Species::VARIANTS {
            for &distance in Distance::VARIANTS {
                let text = species.baked(distance);
                assert!(text.contains("\nvt ") && text.contains("\nvn "), "{species} {distance}");
                assert!(species.mesh(distance).unwrap().count_vertices() >= 12, "{species} {distance}");
            }
        }
    }
}
