//! The simplest mesh of a tree, for when it is a few pixels high: one lump with the outline of its crown.

use bevy::prelude::*;

use super::tree::exposure;
use super::{PlantMesh, PlantPart};
use crate::build::Bounds;
use crate::common::noise::around;

const SIDES: u32 = 6;
/// The heights of the lump's rings, as shares of the crown's.
const RINGS: [f32; 3] = [0.2, 0.5, 0.8];

/// Returns the speck of a plant, or `None` if it has no leaves.
pub fn of(plant: &PlantMesh) -> Option<PlantMesh> {
    let indices = plant.triangles.get(&PlantPart::Leaves)?.as_flattened();
    let leaves = Vec::from_iter(indices.iter().map(|&index| plant.vertices[index as usize].0));
    let crown = Bounds::of_points(leaves.iter().copied())?;
    let (middle, height) = (crown.centre(), crown.size().y);
    let on_axis = |share: f32| middle.with_y(crown.min.y + share * height);
    let on_ring = |share: f32, outward: Vec3| {
        let near = leaves.iter().filter(|leaf| (leaf.y - on_axis(share).y).abs() < 0.12 * height);
        on_axis(share) + outward * 0.95 * near.map(|leaf| (leaf - middle).dot(outward)).fold(0.1, f32::max)
    };
    let rings = RINGS
        .iter()
        .flat_map(|&share| (0..SIDES).map(move |side| on_ring(share, around(side as f32 / SIDES as f32))));
    let vertices = rings.chain([on_axis(0.0), on_axis(1.0)]).map(|position| {
        let normal = ((position - middle) / crown.size()).normalize_or(Vec3::Y);
        let normal = (normal + 0.3 * Vec3::Y).normalize();
        (position, normal, Vec2::new(0.25, exposure(normal)))
    });

    let (bottom, last) = (RINGS.len() as u32 * SIDES, (RINGS.len() as u32 - 1) * SIDES);
    let mut triangles = Vec::new();
    for (a, b) in (0..SIDES).map(|side| (side, (side + 1) % SIDES)) {
        triangles.extend([[bottom, b, a], [last + a, last + b, bottom + 1]]);
        for (a, b) in (0..last).step_by(SIDES as usize).map(|ring| (ring + a, ring + b)) {
            triangles.extend([[a, b, b + SIDES], [a, b + SIDES, a + SIDES]]);
        }
    }
    let mut speck = PlantMesh::default();
    speck.add(PlantPart::Leaves, vertices, &triangles);
    if crown.min.y > 0.0 {
        speck.add_limb(&[(Vec3::NEG_Y, 0.35), (on_axis(0.2), 0.25)], 3);
    }
    Some(speck)
}

#[cfg(test)]
mod tests {
    use super::super::{Distance, grow};
    use super::*;
    use crate::build::land::species::Species;

    #[test]
    fn a_speck_is_as_large_as_its_tree_and_has_a_few_dozen_triangles() {
        let size = |plant: &PlantMesh| {
            Bounds::of_points(plant.vertices.iter().map(|own| own.0.with_y(own.0.y.max(0.0)))).unwrap().size()
        };
        for species in [Species::Oak, Species::Maple, Species::Poplar, Species::Pine, Species::Bush] {
            let tree = grow(species, Distance::Remote);
            let speck = of(&tree).unwrap();
            assert!((size(&speck) / size(&tree)).abs_diff_eq(Vec3::ONE, 0.3), "{species}");
            assert!(speck.triangles.values().flatten().count() < 48, "{species}");
        }
    }
}
