//! Models as sites hand them out: compressed for the web, and in zips.

use std::io::{Cursor, Write};

use bevy::math::Vec3;
use zip::write::SimpleFileOptions;

use super::Reading;
use super::tests::{TEXT_STL, leaf, parts, read};
use crate::build::{Block, Rgb};
use crate::files::{Level, texture, vox, voxels};

/// Each is a square of 4 m: red and blue, above green and yellow.
pub const COMPRESSED: [(&str, &[u8]); 3] = [
    ("draco.glb", include_bytes!("../../../tests/models/draco.glb")),
    ("meshopt.glb", include_bytes!("../../../tests/models/meshopt.glb")),
    ("webp.glb", include_bytes!("../../../tests/models/webp.glb")),
];
const TRIANGLE: &str = "mtllib a.mtl\nusemtl leaf\nv 0 0 0\nv 2 0 0\nv 0 2 0\nvt 0 0\nf 1/1 2/1 3/1\n";

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn unzipped(files: &[(&str, &[u8])]) -> Result<(Block, String), String> {
    read(&[("a.zip", &zipped(files)), ("beside.png", &leaf())], Reading::default())
}

/// The colours of the cubes that a model becomes, in reading order, each channel as on or off.
pub fn colors_as_cubes(block: &Block, size: f32) -> Vec<Rgb> {
    let mut cubes = voxels::blocks_of(block, size, 100).unwrap();
    cubes.sort_by(|a, b| b.position.y.total_cmp(&a.position.y).then(a.position.x.total_cmp(&b.position.x)));
    cubes
        .iter()
        .map(|cube| Rgb(cube.shown_color().0.map(|channel| if channel > 127 { 255 } else { 0 })))
        .collect()
}

#[test]
fn draco_meshopt_and_webp_give_the_same_square_alone_and_in_a_zip() {
    for file in COMPRESSED {
        for (block, notes) in
            [read(&[file], Reading::default()).unwrap(), unzipped(&[("licence.txt", b"ours"), file]).unwrap()]
        {
            assert!(
                block.bounds().size().abs_diff_eq(Vec3::new(4.0, 4.0, 0.0), 1e-3) && notes.is_empty(),
                "{}: {notes}",
                file.0
            );
            assert_eq!(
                colors_as_cubes(&block, 2.0),
                [0xff0000, 0x0000ff, 0x00ff00, 0xffff00].map(Rgb::hex),
                "{}",
                file.0
            );
            assert_eq!(texture::format(parts(&block)[0].texture.as_ref().unwrap()), image::ImageFormat::Png);
        }
    }
}

#[test]
fn a_zip_gives_its_model_the_files_inside_it_and_none_from_outside() {
    let picture = leaf();
    let with_map = |name: &str, stored_as: &str| {
        let mtl = format!("newmtl leaf\nmap_Kd {name}\n");
        let files = [
            ("__MACOSX/source/._a.glb", &b"not a model"[..]),
            ("source/a.obj", TRIANGLE.as_bytes()),
            ("source\\A.MTL", mtl.as_bytes()),
            (stored_as, &picture),
        ];
        let (block, notes) = unzipped(&files).unwrap();
        (parts(&block)[0].texture.is_some(), notes)
    };
    assert_eq!(with_map("C:\\Work\\leaf.png", "textures/Leaf.PNG"), (true, String::new()));
    let on_disk = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/icon.png");
    for name in ["beside.png", "../beside.png", "../../beside.png", on_disk] {
        let (is_textured, notes) = with_map(name, "other.png");
        assert!(!is_textured && notes.contains("no such file"), "{name}: {notes}");
    }
}

#[test]
fn a_zip_may_hold_several_models_another_zip_or_voxels() {
    let (block, notes) = unzipped(&[("a.stl", TEXT_STL.as_bytes()), COMPRESSED[0], COMPRESSED[1]]).unwrap();
    assert!(block.scale.y > 3.9 && notes.contains("2 models, and \"meshopt.glb\" was taken"), "{notes}");
    assert!(unzipped(&[("source/model.zip", &zipped(&[COMPRESSED[0]]))]).is_ok());
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("voxels.ZIP");
    std::fs::write(&path, zipped(&[("a.vox", &vox::tests::scene())])).unwrap();
    assert_eq!(Level::load(&path).unwrap().build.solids().count(), 6);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1, "nothing is unpacked to disk");
}

#[test]
fn a_zip_that_cannot_be_used_says_why() {
    let nested = zipped(&[("b.zip", &zipped(&[COMPRESSED[0]]))]);
    let names = Vec::from_iter((0..20_001).map(|number| format!("{number}.txt")));
    let cases = [
        (zipped(&[("notes.txt", b"hello")]), "no glTF, OBJ, STL or MagicaVoxel model"),
        (zipped(&[("source/Car.FBX", b"")]), "\"source/Car.FBX\" is of a kind"),
        (zipped(&[("a.obj", b"v 0 0 x")]), "in \"a.obj\": line 1"),
        (zipped(&[("a.zip", &nested)]), "no glTF"),
        (zipped(&[COMPRESSED[0]])[..200].to_vec(), "damaged or cut short"),
        (
            zipped(&Vec::from_iter(names.iter().map(|name| (name.as_str(), &b""[..])))),
            "more than 20000 files",
        ),
        (claiming(1 << 30), "larger than the limit of 256 MB"),
        (claiming(100), "damaged or cut short"),
    ];
    for (bytes, cause) in cases {
        let error = read(&[("a.zip", &bytes)], Reading::default()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// An archive whose list gives a wrong size for its model of a megabyte.
fn claiming(size: u32) -> Vec<u8> {
    let mut bytes = zipped(&[("a.obj", &vec![b' '; 1 << 20])]);
    let record = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[record + 24..][..4].copy_from_slice(&size.to_le_bytes());
    bytes
}

#[test]
fn a_file_of_an_unknown_kind_is_not_taken_for_a_broken_level() {
    let folder = tempfile::TempDir::new().unwrap();
    for (name, bytes) in
        [("car.fbx", &b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c"[..]), ("car.dae", b"<?xml version=\"1.0\"?>")]
    {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        assert!(
            Level::load(&path).unwrap_err().to_string().contains("cannot read this kind of file"),
            "{name}"
        );
    }
}
