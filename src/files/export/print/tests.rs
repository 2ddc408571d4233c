//! Prints are read back by crates that share no code with their writers.

use std::collections::HashMap;
use std::f32::consts::PI;
use std::fs::File;
use std::io::Read;

use bevy::math::{Quat, Vec3};
use strum::VariantArray;

use crate::build::laying::tests::{house, pond, shut};
use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::files::export::tests::{VOLUMES, assert_near, every_shape, exported_level, level_of, volume};
use crate::files::model::tests::{loaded, obj};
use crate::files::tests::crate_model;
use crate::files::{Builtin, Level};

struct Print {
    points: Vec<[f32; 3]>,
    indices: Vec<u32>,
    notes: String,
}

impl Print {
    /// Checks that every edge has exactly one triangle on each side, once equal corners are welded.
    fn of(level: &Level) -> Self {
        let (_folder, path, notes) = exported_level(level, "out.stl", 1.0);
        let mesh = stl_io::read_stl(&mut File::open(path).unwrap()).unwrap();
        let mut sides = HashMap::new();
        for [a, b, c] in mesh.faces.iter().map(|face| face.vertices) {
            [(a, b), (b, c), (c, a)].into_iter().for_each(|side| *sides.entry(side).or_insert(0) += 1);
        }
        assert!(
            sides
                .iter()
                .all(|(&(from, to), &count)| from != to && count == 1 && sides.contains_key(&(to, from))),
            "{}",
            level.header.name
        );
        let indices = mesh.faces.iter().flat_map(|face| face.vertices).map(|index| index as u32).collect();
        Self { points: mesh.vertices.iter().map(|vertex| vertex.0).collect(), indices, notes }
    }

    fn volume(&self) -> f32 {
        volume(&self.points, &self.indices)
    }
}

fn cube(x: f32, y: f32, z: f32) -> Block {
    Block::new(Shape::Cube, Material::Ruby, Vec3::new(x, y, z) + 0.5)
}

#[test]
fn stl_faces_outward_and_fuses_a_tower_along_z() {
    assert_near(Print::of(&level_of(every_shape())).volume(), 3.0 * VOLUMES.iter().sum::<f32>());
    for size in [1.0, 0.25, 0.1] {
        // The last cube is a duplicate of the first.
        let cube = |(floor, material): (f32, _)| Block {
            scale: Vec3::splat(size),
            ..Block::new(Shape::Cube, material, Vec3::new(0.5, floor + 0.5, -0.5) * size)
        };
        let tower =
            [(0.0, Material::Ruby), (1.0, Material::Jade), (2.0, Material::Gold), (0.0, Material::Gold)];
        let print = Print::of(&level_of(tower.map(cube)));
        assert_eq!(print.indices.len() / 3, 28);
        assert_near(print.volume(), 3.0 * size.powi(3));
        let high = print.points.iter().copied().map(Vec3::from).reduce(Vec3::max).unwrap();
        assert!(high.abs_diff_eq(Vec3::new(1.0, 1.0, 3.0) * size, 1e-5));
    }
}

#[test]
fn overlapping_solids_have_the_volume_of_their_union() {
    let ball = Block::new(Shape::Sphere, Material::Ruby, Vec3::new(0.5, 1.0, 0.5));
    let turned = Block { rotation: Quat::from_rotation_y(PI / 4.0), ..cube(0.0, 0.0, 0.0) };
    let cases = [
        (vec![cube(0.0, 0.0, 0.0), cube(0.5, 0.0, 0.0)], 1.5),
        (vec![cube(0.0, 0.0, 0.0), cube(0.5, 0.5, 0.5)], 1.875),
        (vec![cube(0.0, 0.0, 0.0), cube(1.0, 0.0, 0.0), ball], 2.0 + PI / 12.0),
        (vec![cube(0.0, 0.0, 0.0), turned], 4.0 - 2.0 * 2_f32.sqrt()),
        (vec![cube(0.0, 0.0, -0.5), crate_model()], 2.0),
    ];
    for (blocks, expected) in cases {
        let print = Print::of(&level_of(blocks));
        assert_near(print.volume(), expected);
        assert_eq!(print.notes, "");
    }
}

#[test]
fn cubes_that_share_only_edges_or_corners_are_manifold() {
    let mut random = fastrand::Rng::with_seed(17);
    assert_near(Print::of(&level_of([cube(0.0, 0.0, 0.0), cube(1.0, 1.0, 0.0)])).volume(), 2.0);
    for _ in 0..40 {
        let cells = (0..64_u8).filter(|_| random.bool());
        let cubes: Vec<_> =
            cells.map(|cell| cube((cell % 4).into(), (cell / 4 % 4).into(), (cell / 16).into())).collect();
        let print = Print::of(&level_of(cubes.clone()));
        assert_near(print.volume(), cubes.len() as f32);
        assert_eq!(print.notes, "");
    }
}

#[test]
fn any_heap_is_united_and_has_the_volume_that_sampling_finds() {
    let mut random = fastrand::Rng::with_seed(18);
    for _ in 0..12 {
        // Round numbers make many faces, edges and corners coincide.
        let block = |_| Block {
            rotation: Quat::from_axis_angle(
                Vec3::AXES[random.usize(..3)],
                f32::from(random.u8(..4)) * PI / 4.0,
            ),
            scale: Vec3::from([(); 3].map(|()| [0.5, 1.0, 1.0, -2.0][random.usize(..4)])),
            ..Block::new(
                *random.choice(Shape::VARIANTS).unwrap(),
                Material::Ruby,
                Vec3::from([(); 3].map(|()| f32::from(random.i8(-1..=1)) / 2.0)),
            )
        };
        let blocks: Vec<_> = (0..9).map(block).collect();
        let is_in = |point: &Vec3| {
            blocks.iter().any(|block| {
                block.shape().contains(block.rotation.inverse() * (*point - block.position) / block.scale)
            })
        };
        let hits = (0..60_000)
            .map(|_| Vec3::new(random.f32(), random.f32(), random.f32()) * 4.0 - 2.0)
            .filter(is_in)
            .count();
        let print = Print::of(&level_of(blocks.clone()));
        assert!(
            (print.volume() / (hits as f32 / 60_000.0 * 64.0) - 1.0).abs() < 0.06 && print.notes.is_empty(),
            "{}",
            print.notes
        );
    }
}

#[test]
fn every_showcase_level_is_united() {
    for level in Builtin::VARIANTS {
        let notes = Print::of(&level.level()).notes;
        assert!(!notes.contains("united"), "{level}: {notes}");
    }
}

#[test]
fn a_diorama_is_one_closed_solid_with_the_pond_in_it() {
    let mut level = Level::empty("Diorama");
    let pond = pond(&[[6.0, -4.0], [14.0, -4.0], [14.0, 4.0], [6.0, 4.0]]);
    level
        .build
        .apply(crate::build::Edit::adding([shut(house(-4.0, 0.0, 0.0, [4.0, 3.0, 4.0])), pond]))
        .unwrap();
    let alone = Print::of(&level).volume();
    level.build = crate::files::with_diorama(&level.build).unwrap();
    let print = Print::of(&level);
    // The slab is about 40 m by 32 m, and 2.3 m thick.
    assert!(
        (2500.0..3300.0).contains(&(print.volume() - alone)) && print.notes.is_empty(),
        "{} {}",
        print.volume(),
        print.notes
    );
    assert!(
        print
            .points
            .iter()
            .any(|&[x, y, z]| Vec3::new(x, y, z).abs_diff_eq(Vec3::new(10.0, 0.0, -0.3), 0.01))
    );
}

#[test]
fn open_models_are_closed_and_a_heap_too_thick_to_unite_is_left_as_shells() {
    let (sheet, _) = obj("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nf 1 2 3 4\nf 4 3 2 1", &[]);
    let (cup, _) = obj("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 4 3", &[]);
    for (model, expected) in [(sheet, 4.0 * 0.02), (cup, 1.0 / 6.0)] {
        let print = Print::of(&level_of([model]));
        assert_near(print.volume(), expected);
        assert!(print.notes.contains("was closed"));
    }
    let heap = (0..1500).map(|turn| Block {
        rotation: Quat::from_scaled_axis(Vec3::new(0.1, 0.7, 0.3) * turn as f32),
        ..cube(0.0, 0.0, 0.0)
    });
    assert!(Print::of(&level_of(heap)).notes.contains("closed shells"));
}

#[test]
fn a_3mf_is_in_millimetres_with_colours_and_stl_comes_back_as_large() {
    let level = level_of([
        cube(0.0, 0.0, 0.0),
        cube(0.0, 1.0, 0.0).painted(Paint::new(Material::Wood, Rgb::hex(0x12ab34))),
    ]);
    let (_folder, path, _) = exported_level(&level, "out.3mf", 5.0);
    let model = threemf::read(File::open(&path).unwrap()).unwrap().remove(0);
    let mesh = model.resources.object[0].mesh.as_ref().unwrap();
    assert!(matches!(model.unit, threemf::model::Unit::Millimeter) && mesh.triangles.triangle.len() == 20);
    assert_eq!(mesh.vertices.vertex.iter().map(|vertex| vertex.z).fold(0.0, f64::max), 10.0);
    let (mut archive, mut text) = (zip::ZipArchive::new(File::open(&path).unwrap()).unwrap(), String::new());
    archive.by_name("3D/3dmodel.model").unwrap().read_to_string(&mut text).unwrap();
    assert!(text.contains("<m:colorgroup id=\"1\">\n<m:color color=\"#12AB34FF\"/>"));
    assert!(text.find("#12AB34") < text.find("#BD1238") && text.matches("p1=\"0\"").count() == 10);

    let (_folder, path, _) = exported_level(&level, "out.stl", 5.0);
    assert_eq!(loaded(&path).0.scale, Vec3::new(5.0, 10.0, 5.0));
}

#[test]
fn any_name_gives_a_3mf_that_is_well_formed() {
    let mut level = level_of([cube(0.0, 0.0, 0.0)]);
    level.header.name = "a\u{ffff}\u{fffe}\0\u{1b}<&\"é🏠".into();
    let (_folder, path, _) = exported_level(&level, "out.3mf", 1.0);
    let model = threemf::read(File::open(&path).unwrap()).unwrap().remove(0);
    assert_eq!(model.resources.object[0].name.as_deref(), Some("a    <&\"é🏠"));
}

#[test]
fn a_heap_in_one_place_is_given_up_before_the_work_and_written_as_shells() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut any = || Vec3::new(random.f32(), random.f32(), random.f32());
    let turned = |_| Block { rotation: Quat::from_scaled_axis(3.0 * any()), ..cube(0.0, 0.0, 0.0) };
    let heap: Vec<_> = (0..3000).map(turned).collect();
    let (_folder, path, notes) = exported_level(&level_of(heap), "heap.stl", 1.0);
    assert!(notes.contains("too many solids overlap"), "{notes}");
    assert_eq!(stl_io::read_stl(&mut File::open(path).unwrap()).unwrap().faces.len(), 3000 * 12);
}
