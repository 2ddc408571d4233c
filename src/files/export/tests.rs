//! Each format is read back by a crate that shares no code with its writer.

use std::f32::consts::PI;
use std::path::PathBuf;

use bevy::math::{Quat, Vec3};
use strum::VariantArray;
use tempfile::TempDir;

use crate::build::{Block, Coat, Edit, Material, Model, Paint, Part, Rgb, Shape};
use crate::files::model::tests::{loaded, obj, parts};
use crate::files::tests::crate_model;
use crate::files::{Builtin, Cause, Level};

pub const VOLUMES: [f32; Shape::VARIANTS.len()] =
    [1.0, 0.117_85, 1.0 / 6.0, PI / 12.0, PI / 6.0, PI / 4.0, 0.5];

/// Exports a level to a temporary folder. Returns the folder, the file's path and the export's notes.
pub fn exported_level(level: &Level, name: &str, scale: f32) -> (TempDir, PathBuf, String) {
    let (folder, how) =
        (TempDir::new().unwrap(), super::Exporting { scale, companions: super::Companions::Replace });
    let path = folder.path().join(name);
    let notes = super::export(&path, &level.header, &level.build.snapshot(), how).unwrap();
    (folder, path, notes.iter().map(ToString::to_string).collect())
}

pub fn level_of(blocks: impl IntoIterator<Item = Block>) -> Level {
    let mut level = Level::empty("Test");
    level.build.apply(Edit::adding(blocks)).unwrap();
    level
}

fn exported(blocks: Vec<Block>, name: &str) -> (TempDir, PathBuf) {
    let (folder, path, _) = exported_level(&level_of(blocks), name, 1.0);
    (folder, path)
}

/// Each shape in a colour of its own, turned, mirrored, and scaled to three times its volume.
pub fn every_shape() -> Vec<Block> {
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

/// Returns the signed volume, which is negative if the triangles face inward.
pub fn volume(points: &[[f32; 3]], indices: &[u32]) -> f32 {
    let corners =
        indices.as_chunks::<3>().0.iter().map(|face| face.map(|index| Vec3::from(points[index as usize])));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

pub fn assert_near(found: f32, expected: f32) {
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

#[test]
fn a_model_goes_out_with_its_texture() {
    let (_folder, path) = exported(vec![crate_model()], "out.glb");
    assert_eq!(gltf::Gltf::open(path).unwrap().images().count(), 1);
    let (_folder, path) = exported(vec![crate_model()], "out.obj");
    let (again, warnings) = loaded(&path);
    let textures = |block: &Block| {
        Vec::from_iter(block.as_model().unwrap().parts.iter().map(|part| part.texture.clone()))
    };
    assert_eq!(
        (textures(&again), again.scale, warnings.len()),
        (textures(&crate_model()), crate_model().scale, 0)
    );
}

#[test]
fn a_tinted_texture_comes_back_from_obj_in_its_tint() {
    let square = "mtllib a.mtl\nusemtl a\nv 0 0 0 1 0 0\nv 2 0 0 1 0 0\nv 0 2 0 1 0 0\nvt 0 0\nf 1/1 2/1 3/1";
    let picture = crate::files::tests::label();
    let (model, _) = obj(square, &[("a.mtl", b"newmtl a\nmap_Kd a.png"), ("a.png", &picture)]);
    let (_folder, path) = exported(vec![model], "tinted.obj");
    let (back, _) = loaded(&path);
    assert!(parts(&back)[0].texture.is_some() && parts(&back)[0].vertices[0].color == Rgb::hex(0xff0000));
}

fn row_of(materials: &[Material]) -> Vec<Block> {
    let cube = |(x, &material): (u8, _)| {
        Block::new(
            Shape::Cube,
            Paint::new(material, Rgb([200, 40 * x, 90])),
            Vec3::new(f32::from(x) + 0.5, 0.5, 0.5),
        )
    };
    (0..).zip(materials).map(cube).collect()
}

#[test]
fn glb_and_obj_come_back_with_their_size_colours_glass_glow_and_metal() {
    let blocks = row_of(&[Material::Ruby, Material::Glass, Material::Glow, Material::Gold]);
    for name in ["out.glb", "out.obj"] {
        let (_folder, path, _) = exported_level(&level_of(blocks.clone()), name, 2.5);
        let model = loaded(&path).0;
        assert_eq!(model.scale, Vec3::new(10.0, 2.5, 2.5));
        let mut parts = Vec::from_iter(
            model.as_model().unwrap().parts.iter().map(|part| (part.coat, part.vertices[0].color)),
        );
        parts.sort();
        let expected = [Coat::Matte, Coat::Glass, Coat::Glow, Coat::Metal]
            .into_iter()
            .zip(blocks.iter().map(Block::shown_color));
        assert_eq!(parts, Vec::from_iter(expected), "{name}");
    }
}

#[test]
fn a_glowing_picture_glows_in_its_own_colours_and_comes_back() {
    let block = crate_model();
    let glowing =
        block.as_model().unwrap().parts.iter().map(|part| Part { coat: Coat::Glow, ..part.clone() });
    let model = Model::new("Sign".into(), glowing.collect());
    let (_folder, path) = exported(vec![Block::model(model.into(), block.position)], "sign.glb");
    let file = gltf::Gltf::open(&path).unwrap();
    let pictures = file.materials().filter_map(|material| {
        let own = material.pbr_metallic_roughness().base_color_texture()?.texture().index();
        Some(material.emissive_texture().is_some_and(|glow| glow.texture().index() == own))
    });
    assert_eq!(Vec::from_iter(pictures), [true]);
    let (again, notes) = loaded(&path);
    let pictured = again.as_model().unwrap().parts.iter().find(|part| part.texture.is_some()).unwrap();
    assert!(pictured.coat == Coat::Glow && !notes.contains("glow"), "{notes}");
}

#[test]
fn reading_and_writing_a_level_can_be_cancelled() {
    let (_folder, path, _) = exported_level(&Builtin::Arch.level(), "kept.json", 1.0);
    let (before, progress) = (std::fs::read(&path).unwrap(), crate::platform::progress::Progress::default());
    let other = level_of(every_shape());
    progress.cancel();
    let written = progress.watch(|| crate::files::level::save(&path, &other.header, &other.build.snapshot()));
    for outcome in [written, progress.watch(|| Level::load(&path)).map(drop)] {
        assert!(matches!(*outcome.unwrap_err().cause, Cause::Cancelled(_)));
    }
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[test]
fn glb_has_a_named_node_for_each_structure_group_and_lamp_and_the_patterns() {
    let text = r##"{"version": 2, "structures": [{"kind": "house", "position": [0, 0, 0], "size": [4, 3, 4]}],
        "lamps": [{"position": [9, 2, 0], "color": "#ff0000", "strength": 4, "range": 7, "cones": {"inner": 20, "outer": 20}}],
        "blocks": [{"shape": "cube", "material": "brick", "position": [9, 0.5, 0], "group": 3}]}"##;
    let (_folder, path, _) =
        exported_level(&crate::files::level::parse(text.as_bytes()).unwrap(), "out.glb", 1.0);
    let file = gltf::Gltf::open(path).unwrap();
    let node = |name| file.nodes().find(|node| node.name() == Some(name)).unwrap();
    let is_plant = |part: &gltf::Primitive| part.material().name().unwrap().starts_with("model");
    assert!(node("House 1").mesh().unwrap().primitives().filter(|part| !is_plant(part)).count() < 12);
    let brick = node("Group 1").mesh().unwrap().primitives().next().unwrap();
    assert!(
        brick.material().pbr_metallic_roughness().base_color_texture().is_some()
            && brick.get(&gltf::Semantic::TexCoords(0)).is_some()
    );
    let (light, (place, turn, _)) =
        (node("Lamp 1").light().unwrap(), node("Lamp 1").transform().decomposed());
    assert_eq!((light.color(), light.range(), place), ([1.0, 0.0, 0.0], Some(7.0), [9.0, 2.0, 0.0]));
    assert!((Quat::from_array(turn) * Vec3::NEG_Z).abs_diff_eq(Vec3::NEG_Y, 1e-5));
    assert!(
        matches!(light.kind(), gltf::khr_lights_punctual::Kind::Spot { inner_cone_angle, outer_cone_angle } if inner_cone_angle < outer_cone_angle)
    );
}

#[test]
fn vox_comes_back_cube_for_cube_and_is_split_past_256() {
    let mut blocks = row_of(&[Material::WhitePlastic, Material::Glass, Material::Glow, Material::Silver]);
    blocks.push(blocks[0].moved(Vec3::new(300.0, 2.0, -5.0)));
    let (_folder, path, notes) = exported_level(&level_of(blocks.clone()), "out.vox", 1.0);
    let outside = dot_vox::load(path.to_str().unwrap()).unwrap();
    assert!(
        notes.is_empty()
            && outside.models.len() == 2
            && outside.models.iter().all(|model| model.size.x <= 256)
    );
    let again = Level::load(&path).unwrap().build.snapshot();
    let cubes: Vec<_> = again.blocks().into_iter().filter(|block| block.is_solid()).collect();
    assert_eq!(
        Vec::from_iter(cubes.iter().map(|cube| cube.moved(blocks[0].position - cubes[0].position))),
        blocks
    );
}

#[test]
fn vox_fills_other_shapes_and_reduces_colours_with_notes() {
    let ball = Block { scale: Vec3::splat(4.0), ..Block::new(Shape::Sphere, Material::Ruby, Vec3::Y * 2.0) };
    let (_folder, path, notes) = exported_level(&level_of([ball]), "out.vox", 8.0);
    assert_near(Level::load(&path).unwrap().build.solids().count() as f32, PI / 6.0 * 32_f32.powi(3));
    assert!(notes.contains("filled with voxels"));

    let color = |x: u16| Rgb([(x / 2) as u8, (x % 2 * 250) as u8, 0]);
    let row = (0..500)
        .map(|x| Block::new(Shape::Cube, Paint::new(Material::Ruby, color(x)), Vec3::X * f32::from(x) + 0.5));
    let (_folder, path, notes) = exported_level(&level_of(row), "out.vox", 1.0);
    let again = Level::load(&path).unwrap().build;
    assert!(
        notes.contains("500 colours")
            && again.solids().all(|cube| cube
                .shown_color()
                .unit()
                .distance(color((cube.position.x + 249.5) as u16).unit())
                < 0.02)
    );
}

#[test]
fn an_export_past_the_limits_or_cancelled_leaves_no_file() {
    let (folder, how) =
        (TempDir::new().unwrap(), super::Exporting { scale: 500.0, companions: super::Companions::Replace });
    let attempt = |level: &Level, name| {
        *super::export(&folder.path().join(name), &level.header, &level.build.snapshot(), how)
            .unwrap_err()
            .cause
    };
    let balls =
        level_of((0..100_000).map(|x| Block::new(Shape::Sphere, Material::Ruby, Vec3::X * x as f32 / 20.0)));
    for name in ["a.glb", "a.obj", "a.stl", "a.3mf"] {
        assert_eq!(attempt(&balls, name), Cause::TooManyTriangles(30_000_000));
        let progress = crate::platform::progress::Progress::default();
        progress.cancel();
        assert!(
            matches!(progress.watch(|| attempt(&Builtin::Arch.level(), name)), Cause::Cancelled(_)),
            "{name}"
        );
    }
    assert!(matches!(attempt(&balls, "a.vox"), Cause::TooManyVoxels(_)));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_vox_that_is_written_can_be_opened_however_wide_or_tall() {
    use crate::build::tests::cube;
    for far in [Vec3::X, Vec3::Y, Vec3::Z].map(|axis| axis * 9999.0) {
        let level = level_of([0.5 + far, 0.5 - far].map(|at| cube(at.x, at.y, at.z)));
        let (_folder, path, _) = exported_level(&level, "far.vox", 1.0);
        let again = Level::load(&path).unwrap().build;
        assert_eq!(again.bounds().unwrap().size(), 2.0 * far + 1.0);

        let how = super::Exporting { scale: 2.0, companions: super::Companions::Replace };
        let refusal = super::export(&path, &level.header, &level.build.snapshot(), how).unwrap_err();
        assert_eq!(*refusal.cause, Cause::TooWideForVoxels(39_998));
    }
}

#[test]
fn cancelling_at_any_moment_of_the_writing_keeps_the_old_file() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("old.glb");
    std::fs::write(&path, "old").unwrap();
    for (before, after) in [(0, 10), (1 << 20, 1 << 20), (1 << 20, 0)] {
        let progress = crate::platform::progress::Progress::default();
        let write = |out: &mut dyn std::io::Write| {
            out.write_all(&vec![1; before])?;
            progress.cancel();
            out.write_all(&vec![1; after])
        };
        let error = progress.watch(|| crate::files::write_unless_cancelled(&path, write)).unwrap_err();
        assert!(matches!(*error.cause, Cause::Cancelled(_)) && std::fs::read(&path).unwrap() == b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
