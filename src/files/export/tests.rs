//! Each format is read back by a crate that shares no code with its writer.

use std::collections::BTreeMap;
use std::f32::consts::PI;
use std::fs::File;
use std::path::PathBuf;

use bevy::math::{Quat, Vec3};
use strum::VariantArray;
use tempfile::TempDir;

use crate::build::{Block, Edit, Material, Paint, Rgb, Shape};
use crate::files::Level;
use crate::files::tests::crate_model;

const VOLUMES: [f32; Shape::VARIANTS.len()] = [1.0, 0.117_85, 1.0 / 6.0, PI / 12.0, PI / 6.0, PI / 4.0, 0.5];

fn exported(blocks: Vec<Block>, name: &str) -> (TempDir, PathBuf) {
    let (folder, mut level) = (TempDir::new().unwrap(), Level::empty("Test"));
    level.build.apply(Edit::adding(blocks)).unwrap();
    let path = folder.path().join(name);
    super::export(&path, &level.header, &level.build.snapshot(), super::Companions::Replace).unwrap();
    (folder, path)
}

/// Each shape in a colour of its own, turned, mirrored, and scaled to three times its volume.
fn every_shape() -> Vec<Block> {
    let block = |(index, &shape): (usize, _)| Block {
        rotation: Quat::from_rotation_x(0.7),
        scale: Vec3::new(2.0, -3.0, 0.5),
        ..Block::new(
            shape,
            Paint::of(Material::Gold, Some(Rgb([40 * index as u8, 128, 255]))),
            Vec3::X * 4.0 * index as f32,
        )
    };
    Shape::VARIANTS.iter().enumerate().map(block).collect()
}

/// Negative if the triangles face inward.
fn volume(points: &[[f32; 3]], indices: &[u32]) -> f32 {
    let corners =
        indices.as_chunks::<3>().0.iter().map(|face| face.map(|index| Vec3::from(points[index as usize])));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

fn assert_near(found: f32, expected: f32) {
    assert!((found / expected - 1.0).abs() < 0.012, "{found} is not {expected}");
}

#[test]
fn glb_has_each_shape_with_its_volume_colour_and_finish() {
    let (_folder, path) = exported(every_shape(), "out.glb");
    let file = gltf::Gltf::open(path).unwrap();
    let primitives: Vec<_> = file.meshes().next().unwrap().primitives().collect();
    assert_eq!(primitives.len(), VOLUMES.len());
    for ((primitive, block), expected) in primitives.iter().zip(every_shape()).zip(VOLUMES) {
        let reader = primitive.reader(|_| file.blob.as_deref());
        let points: Vec<_> = reader.read_positions().unwrap().collect();
        assert_near(
            volume(&points, &Vec::from_iter(reader.read_indices().unwrap().into_u32())),
            3.0 * expected,
        );
        let surface = primitive.material().pbr_metallic_roughness();
        let color = Vec3::from_slice(&surface.base_color_factor());
        assert!(color.abs_diff_eq(Vec3::new(block.shown_color().linear().x, 0.2159, 1.0), 1e-3));
        assert_eq!(surface.metallic_factor(), 1.0);
    }
}

#[test]
fn obj_has_each_shape_with_its_volume_and_colour() {
    let (_folder, path) = exported(every_shape(), "my build.obj");
    let (models, materials) = tobj::load_obj(path, &tobj::GPU_LOAD_OPTIONS).unwrap();
    let materials = materials.unwrap();
    assert_eq!(models.len(), VOLUMES.len());
    for ((model, block), expected) in models.iter().zip(every_shape()).zip(VOLUMES) {
        assert_near(volume(model.mesh.positions.as_chunks().0, &model.mesh.indices), 3.0 * expected);
        let color = materials[model.mesh.material_id.unwrap()].diffuse.unwrap();
        assert_eq!(Rgb::from_unit(color.into()), block.shown_color());
    }
}

/// Its points and indices, once it is known that every edge has a triangle on each side.
fn closed_stl(blocks: Vec<Block>) -> (Vec<[f32; 3]>, Vec<u32>) {
    let (_folder, path) = exported(blocks, "out.stl");
    let mesh = stl_io::read_stl(&mut File::open(path).unwrap()).unwrap();
    let mut edges = BTreeMap::new();
    for [a, b, c] in mesh.faces.iter().map(|face| face.vertices) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *edges.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
        }
    }
    assert!(edges.values().all(|&balance| balance == 0));
    let indices = mesh.faces.iter().flat_map(|face| face.vertices).map(|index| index as u32).collect();
    (mesh.vertices.iter().map(|vertex| vertex.0).collect(), indices)
}

#[test]
fn stl_is_closed_faces_outward_and_fuses_a_tower_along_z() {
    let (points, indices) = closed_stl(every_shape());
    assert_near(volume(&points, &indices), 3.0 * VOLUMES.iter().sum::<f32>());

    for size in [1.0, 0.25, 0.1] {
        // The last is a double of the first.
        let cube = |(floor, material): (f32, _)| Block {
            scale: Vec3::splat(size),
            ..Block::new(Shape::Cube, material, Vec3::new(0.5, floor + 0.5, -0.5) * size)
        };
        let tower =
            [(0.0, Material::Ruby), (1.0, Material::Jade), (2.0, Material::Gold), (0.0, Material::Gold)];
        let (points, indices) = closed_stl(tower.map(cube).into());
        assert_eq!(indices.len() / 3, 28);
        assert_near(volume(&points, &indices), 3.0 * size.powi(3));
        let high = points.iter().copied().map(Vec3::from).reduce(Vec3::max).unwrap();
        assert!(high.abs_diff_eq(Vec3::new(1.0, 1.0, 3.0) * size, 1e-5));
    }
}

#[test]
fn a_model_goes_out_with_its_texture() {
    let (_folder, path) = exported(vec![crate_model()], "out.glb");
    assert_eq!(gltf::Gltf::open(path).unwrap().images().count(), 1);
    let (_folder, path) = exported(vec![crate_model()], "out.obj");
    let (again, warnings) = crate::files::obj::load(&path).unwrap();
    let textures = |block: &Block| {
        Vec::from_iter(block.as_model().unwrap().parts.iter().map(|part| part.texture.clone()))
    };
    assert_eq!(
        (textures(&again), again.scale, warnings.len()),
        (textures(&crate_model()), crate_model().scale, 0)
    );
}
