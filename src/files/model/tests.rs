//! OBJ and STL files as different programs write them.

use std::fs;
use std::path::Path;

use bevy::math::{Vec2, Vec3};
use tempfile::TempDir;

use super::conventions::PLAIN;
use super::{Reading, Unit};
use crate::build::{Block, Coat, Material, ModelVertex, Part, Rgb};
use crate::files::tests::{crate_model, label};
use crate::files::{texture, voxels};

const SQUARE: &str = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const FACE: &str = "f 1/1 2/2 3/3 4/4\n";
const RED: Rgb = Rgb::hex(0xff0000);
pub const TEXT_STL: &str = "solid vertex facet\n facet normal 0 0 0\n  outer loop\n   vertex 0 0 0\n   vertex 2.0E+00 0 0\n   VERTEX 0 1 3\n  endloop\n endfacet\nendsolid";

fn load(path: &Path, reading: Reading) -> Result<super::Loaded, crate::files::FileError> {
    super::read(super::ModelFile::open(path)?, path, reading)
}

/// Loads a model, and returns it with the text of its notes.
pub fn loaded(path: &Path) -> (Block, String) {
    let model = load(path, Reading::default()).unwrap();
    (model.block, model.notes.iter().map(|note| note.cause.to_string() + "\n").collect())
}

/// Writes `files` to a temporary folder and reads the first as the model. Paths may lead one folder up.
pub fn read(files: &[(&str, &[u8])], reading: Reading) -> Result<(Block, String), String> {
    let outer = TempDir::new().unwrap();
    let path = |name| outer.path().join("model").join(name);
    for (name, bytes) in files {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), bytes).unwrap();
    }
    let model = load(&path(&files[0].0), reading).map_err(|error| error.cause.to_string())?;
    Ok((model.block, model.notes.iter().map(|note| note.cause.to_string() + "\n").collect()))
}

pub fn obj(text: &str, beside: &[(&str, &[u8])]) -> (Block, String) {
    read(&[&[("a.obj", text.as_bytes())], beside].concat(), Reading::default()).unwrap()
}

fn painted(mtl: &str, beside: &[(&str, &[u8])]) -> (Part, String) {
    let mtl = format!("newmtl paint\n{mtl}");
    let (block, notes) = obj(
        &format!("mtllib a.mtl\nusemtl paint\n{SQUARE}{FACE}"),
        &[&[("a.mtl", mtl.as_bytes())], beside].concat(),
    );
    (parts(&block)[0].clone(), notes)
}

pub fn parts(block: &Block) -> &[Part] {
    &block.as_model().unwrap().parts
}

/// Each triangle's area along its normal.
pub fn areas(block: &Block) -> Vec<Vec3> {
    let area = |corners: [ModelVertex; 3]| {
        let [a, b, c] = corners.map(|corner| corner.position * block.scale);
        (b - a).cross(c - a) / 2.0
    };
    parts(block)
        .iter()
        .flat_map(|part| part.triangles.iter().map(|&triangle| area(part.corners(triangle))))
        .collect()
}

/// Returns a picture that is opaque on the left and transparent on the right.
pub fn leaf() -> Vec<u8> {
    texture::encode(
        &image::RgbaImage::from_fn(8, 8, |x, _| image::Rgba([0, 200, 0, if x < 4 { 255 } else { 0 }])).into(),
    )
    .unwrap()
    .0
}

#[test]
fn a_concave_face_keeps_its_doorway_in_any_plane_from_any_corner_and_either_way_round() {
    let outline = [[0, 0], [1, 0], [1, 3], [3, 3], [3, 0], [4, 0], [4, 4], [0, 4]];
    for (axis, start, step) in
        (0..3).flat_map(|axis| (0..8).flat_map(move |start| [1, 7].map(|step| (axis, start, step))))
    {
        let vertex = |&[a, b]: &[i32; 2]| {
            [format!("v 0 {a} {b}\n"), format!("v {b} 0 {a}\n"), format!("v {a} {b} 0\n")][axis].clone()
        };
        let face: String = (0..8).map(|corner| format!(" {}", (start + corner * step) % 8 + 1)).collect();
        let areas = areas(&obj(&format!("{}f{face}", String::from_iter(outline.iter().map(vertex))), &[]).0);
        let forward = areas.iter().map(|area| area[axis] * if step == 1 { 1.0 } else { -1.0 });
        assert!(
            forward.clone().all(|area| area >= 0.0) && (forward.sum::<f32>() - 10.0).abs() < 1e-4,
            "{face}"
        );
    }
}

#[test]
fn odd_spellings_give_the_same_square() {
    let spellings = [
        (format!("{SQUARE}f 1 2 \\\n 3 \\ \r\n4"), ""),
        (format!("# C:\\art\\\n{SQUARE}f\t1 2 3 4 # a face").replace("v 2 0 0", "v 2 \\\n0 0 1"), ""),
        (format!("f 1 2 3 4\n{SQUARE}"), ""),
        (format!("{SQUARE}vn -nan(ind) -nan(ind) -nan(ind)\nf 1//1 2//1 3//1 4//1"), "normals"),
        (format!("{SQUARE}vn 1.#QNAN 1.#IND00 inf\nvn 0 0 0\nf 1//1 2//2 3//1 4//9"), "normals"),
        (format!("{SQUARE}{FACE}").replace('2', "2,0").replace("2,0/2,0", "2/2"), "decimal commas"),
        (format!("{SQUARE}{FACE}l 1 2"), "lines and curves"),
    ];
    for (text, note) in spellings {
        let (block, notes) = obj(&text, &[]);
        assert!(areas(&block).iter().sum::<Vec3>().abs_diff_eq(Vec3::Z * 4.0, 1e-4), "{text}");
        assert!(parts(&block)[0].vertices.iter().all(|vertex| vertex.normal == Vec3::Z));
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{text}: {notes}");
    }
}

#[test]
fn what_only_some_vertices_or_faces_have_is_kept() {
    let (block, _) = obj(
        "v 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0 # red\nv 2 0 0\nv 3 0 0\nv 2 1 0\nf 1 2 3\nf 4 5 6",
        &[],
    );
    assert_eq!(
        Vec::from_iter(parts(&block)[0].vertices.iter().map(|vertex| vertex.color)),
        [[RED; 3], [PLAIN; 3]].concat()
    );
    let text = format!("mtllib a.mtl\nusemtl a\n{SQUARE}{FACE}f 1 2 3");
    let (block, notes) = obj(&text, &[("a.mtl", b"newmtl a\nKd 1 0 0\nmap_Kd a.png"), ("a.png", &label())]);
    let [square, plain] = parts(&block) else { panic!("two parts") };
    assert!(
        square.texture.is_some()
            && square.vertices[2].uv == Vec2::X
            && plain.vertices[0].color == RED
            && notes.contains("coordinates")
    );
}

#[test]
fn mtl_values_are_read_or_named() {
    let cases = [
        ("Kd 1,0 0,0 0,0", RED, Coat::Matte, "decimal commas"),
        ("KD 255 0 0", RED, Coat::Matte, ""),
        ("Kd spectral red.rfl", PLAIN, Coat::Matte, "\"Kd spectral red.rfl\""),
        ("Kd 1 0", PLAIN, Coat::Matte, "\"Kd 1 0\""),
        ("Kd 1 0 0\nd 0.4", RED, Coat::Glass, ""),
        ("Kd 1 0 0\nTr 0.6", RED, Coat::Glass, ""),
        ("Kd 1 0 0\nTr 0.6\nd 1", RED, Coat::Matte, ""),
        ("Kd 1 0 0\nTr 1", RED, Coat::Matte, "invisible"),
        ("Kd 0 0 0\nKe 5 0 0", RED, Coat::Glow, ""),
        ("Kd 1 0 0\nKe 0.15 0.15 0.15", RED, Coat::Matte, "faint glows"),
        ("Kd 1 0 0\nmap_Ka a.png", RED, Coat::Matte, ""),
        ("Ka 0.2 0.2 0.2\nmap_Kd gone.png", PLAIN, Coat::Matte, "gone.png"),
        ("map_Kd a.png\nKe 0.15 0.15 0.15", Rgb::WHITE, Coat::Matte, "faint glows"),
        ("Ka 1 0 0", RED, Coat::Matte, "ambient"),
        ("Ka 0 1 0\nKd 1 0 0\nillum 4\nTf 1 1 1", RED, Coat::Matte, ""),
        ("Kd 1 0 0\nillum 4\nTf 0.3 0.3 0.3", RED, Coat::Glass, ""),
        ("Kd 1 0 0\nmap_d leaf.png", RED, Coat::Matte, "masks"),
        ("map_Ka leaf.png", Rgb::WHITE, Coat::CutOut, "ambient"),
        ("map_Kd leaf.png # of an oak", Rgb::WHITE, Coat::CutOut, ""),
        ("map_Kd leaf.png", Rgb::WHITE, Coat::CutOut, ""),
        ("map_Kd a.png\nmap_d leaf.png\nmap_Bump a.png", Rgb::WHITE, Coat::CutOut, "bumps"),
    ];
    for (mtl, color, coat, note) in cases {
        let (part, notes) = painted(mtl, &[("a.png", &label()), ("leaf.png", &leaf())]);
        assert_eq!((part.vertices[0].color, part.coat), (color, coat), "{mtl}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{mtl}: {notes}");
    }
    for options in ["-s 4 1 1 -o 0.5 0 0", "-o 0,5 -clamp off -s 4", "-bm 1 -s 4 1 -mm 0 1 -o 0.5 0"] {
        let (part, _) = painted(&format!("map_Kd {options} 1 a.png"), &[("1 a.png", &label())]);
        assert_eq!(
            [part.vertices[0].uv, part.vertices[2].uv],
            [Vec2::new(0.5, 1.0), Vec2::new(4.5, 0.0)],
            "{options}"
        );
    }
}

#[test]
fn a_material_is_found_past_a_comment_and_when_no_face_names_it() {
    let cases = [
        ("usemtl red # the roof", "newmtl red", ""),
        ("usemtl red", "newmtl red # the roof", ""),
        ("usemtl Material #2", "newmtl Material #1\nKd 0 1 0\nnewmtl Material #2", ""),
        ("", "newmtl red", "its only one"),
    ];
    for (used, named, note) in cases {
        let mtl = format!("{named}\nKd 1 0 0");
        let (block, notes) =
            obj(&format!("mtllib a.mtl\n{used}\n{SQUARE}{FACE}"), &[("a.mtl", mtl.as_bytes())]);
        assert_eq!(parts(&block)[0].vertices[0].color, RED, "{used}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{used}: {notes}");
    }
    let other = [("a.mtl", &b"newmtl Material #1\nKd 1 0 0"[..])];
    assert!(
        obj(&format!("mtllib a.mtl\nusemtl Material #2\n{SQUARE}{FACE}"), &other)
            .1
            .contains("no MTL file has")
    );
}

#[test]
fn files_are_found_as_another_computer_named_them_and_one_from_outside_is_named() {
    let cases = [
        ("\"red paint.mtl\"", "red paint.mtl", "\"a b.png\"", "a b.png", ""),
        ("gone.mtl \"A B.MTL\"", "a b.mtl", "textures\\green.PNG", "Textures/Green.png", ""),
        ("materials\\a.mtl", "materials/a.mtl", "maps/a.png", "materials/maps/a.png", ""),
        ("materials/a.mtl", "materials/a.mtl", "..\\MAPS\\a.png", "maps/a.png", ""),
        ("a.mtl", "a.mtl", "D:\\Work\\maps\\a.png", "maps/a.png", ""),
        ("a.mtl", "a.mtl", "../private.png", "../private.png", "\"private.png\" is from outside"),
    ];
    for (library, library_at, picture, picture_at, note) in cases {
        let mtl = format!("newmtl a\nmap_Kd {picture}");
        let (block, notes) = obj(
            &format!("mtllib {library}\nusemtl a\n{SQUARE}{FACE}"),
            &[(library_at, mtl.as_bytes()), (picture_at, &label())],
        );
        assert!(
            parts(&block)[0].texture.is_some() && notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{picture}: {notes}"
        );
    }
}

#[test]
fn a_model_keeps_its_true_size_from_a_centimetre_to_forty_metres_or_takes_a_unit() {
    let size = |length: f64, start: f64, unit, z_up| {
        let text = format!(
            "v {start} 0 {start}\nv {} 0 {start}\nv {start} 0 {}\nf 1 2 3",
            start + length,
            start + length / 2.0
        );
        read(&[("a.obj", text.as_bytes())], Reading { unit, z_up })
            .map(|(block, notes)| (block.bounds().size(), notes.contains("--unit")))
    };
    let cases = [
        (0.2, 0.0, None, 0.2, false),
        (0.01, 0.0, None, 0.01, false),
        (1.2, 5_400_000.1, None, 1.2, false),
        (0.005, 0.0, None, 4.0, true),
        (120.0, 0.0, None, 4.0, true),
        (120.0, 0.0, Some(Unit::M), 120.0, false),
        (120.0, 0.0, Some(Unit::Cm), 1.2, false),
        (120.0, 0.0, Some(Unit::Mm), 0.12, false),
        (10.0, 0.0, Some(Unit::Inch), 0.254, false),
        (10.0, 0.0, Some(Unit::Fit), 4.0, false),
    ];
    for (length, start, unit, metres, is_noted) in cases {
        let found = size(length, start, unit, false).unwrap();
        assert!(
            (found.0 / metres).abs_diff_eq(Vec3::new(1.0, 0.0, 0.5), 1e-4) && found.1 == is_noted,
            "{length} {unit:?}: {found:?}"
        );
    }
    assert_eq!(size(2.0, 0.0, None, true).unwrap().0, Vec3::new(2.0, 1.0, 0.0));
    assert!(size(5000.0, 0.0, Some(Unit::M), false).unwrap_err().contains("5000 m long"));
}

#[test]
fn stl_is_read_as_text_and_as_binary_whatever_its_header_says() {
    let numbers = [0.0_f32, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 1.0, 3.0].map(f32::to_le_bytes);
    let binary = |header: &str, count: u32, color: u16| {
        [
            format!("{header:80}").as_bytes(),
            &count.to_le_bytes(),
            numbers.as_flattened(),
            &color.to_le_bytes(),
        ]
        .concat()
    };
    let stl = |bytes: &[u8]| read(&[("a.STL", bytes)], Reading::default());
    let files = [
        (TEXT_STL.into(), PLAIN),
        (TEXT_STL.replace('\n', "\r").into(), PLAIN),
        (binary("solid facet", 1, 0), PLAIN),
        (binary("", 0, 0xfc00), RED),
        (binary("COLOR=abcd", 1, 31), RED),
    ];
    for (bytes, color) in files {
        let (block, notes) = stl(&bytes).unwrap();
        assert_eq!(
            (block.scale, parts(&block)[0].vertices[0].color, &*notes),
            (Vec3::new(2.0, 3.0, 1.0), color, "")
        );
        assert!(areas(&block)[0].abs_diff_eq(Vec3::new(0.0, 1.0, 3.0), 1e-5));
    }
    assert!(stl(&binary("solid", u32::MAX, 0)).unwrap_err().contains("cut short"));
    assert!(stl(TEXT_STL.replace("2.0E", "two").as_bytes()).unwrap_err().contains("line 5"));
}

#[test]
fn a_model_becomes_solid_blocks_in_its_colours() {
    let cubes = voxels::blocks_of(&crate_model(), 0.25, 1000).unwrap();
    assert!(
        cubes.len() == 8 * 4 * 4
            && cubes
                .iter()
                .all(|cube| cube.scale == Vec3::splat(0.25) && cube.material() == Material::WhitePlastic)
    );
    let color =
        |x, y, z| cubes.iter().find(|cube| cube.position == Vec3::new(x, y, z)).unwrap().shown_color();
    assert_eq!(
        [color(0.125, 0.625, 0.375), color(0.125, 0.375, 0.375), color(0.125, 0.375, -0.375)],
        [0x00ff00, 0x0000ff, 0xff0000].map(Rgb::hex)
    );
    assert_eq!(
        voxels::blocks_of(&crate_model(), 1.0, 1000).unwrap().iter().filter_map(Block::cell).count(),
        2
    );
    assert!(voxels::blocks_of(&crate_model(), 0.001, 1000).is_err());
}
