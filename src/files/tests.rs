//! Models, photos, and damaged files of every kind.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use bevy::math::Vec3;
use image::{ImageFormat, Rgba, RgbaImage};
use tempfile::TempDir;

use super::model::download_tests::{COMPRESSED, zipped};
use super::{Builtin, Level, level, photo, vox};
use crate::build::{Block, Edit, Rgb};

/// A box of 2 × 1 × 1 with no normals: a textured front, and the rest red.
const CRATE: &str = "mtllib gone.mtl old\\ crate.mtl
v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nv 0 0 1\nv 2 0 1\nv 2 1 1\nv 0 1 1 # the last
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
usemtl label\nf -4/1 -3/2 -2/3 -1/4
usemtl red paint\nf 4 3 2 1\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";
const CRATE_MATERIALS: &str =
    "newmtl label\n\tKd 0 0 0\n\tmap_Kd -s 1 1 1 C:\\art\\Old Label.PNG\nnewmtl red paint\nKd 1 0 0\n";

/// Returns a PNG that is green at the top and blue at the bottom.
pub fn label() -> Vec<u8> {
    let picture =
        RgbaImage::from_fn(8, 8, |_, y| Rgba(if y < 4 { [0, 255, 0, 255] } else { [0, 0, 255, 255] }));
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub fn crate_files() -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in
        [("crate.obj", CRATE.into()), ("old crate.mtl", CRATE_MATERIALS.into()), ("old label.png", label())]
    {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let path = folder.path().join("crate.obj");
    (folder, path)
}

pub fn crate_model() -> Block {
    let (block, warnings) = super::model::tests::loaded(&crate_files().1);
    assert_eq!(warnings, "");
    block
}

fn with_crates() -> Level {
    let (mut level, model) = (Level::empty("Crates"), crate_model());
    level
        .build
        .apply(Edit::adding([model.mirrored(Vec3::new(-1.0, 1.0, 1.0)).moved(Vec3::X * 3.0), model]))
        .unwrap();
    level
}

fn text_of(level: &Level) -> Vec<u8> {
    let mut text = Vec::new();
    level::write(&mut text, &level.header, &level.build.snapshot()).unwrap();
    text
}

fn photo_of(level: Option<&Level>) -> Vec<u8> {
    let (mut bytes, packed) =
        (Vec::new(), level.and_then(|level| photo::pack(&level.header, &level.build.snapshot())));
    photo::write(&mut bytes, &RgbaImage::new(4, 3), packed.as_ref()).unwrap();
    bytes
}

#[test]
fn an_obj_keeps_its_size_colours_and_texture() {
    let block = crate_model();
    assert_eq!(
        (block.bounds().min, block.bounds().max),
        (Vec3::new(-1.0, 0.0, -0.5), Vec3::new(1.0, 1.0, 0.5))
    );
    let [front, rest] = &block.as_model().unwrap().parts[..] else { panic!("a part for each texture") };
    assert_eq!(
        (&front.texture.as_ref().unwrap().0, front.triangles.len(), rest.triangles.len()),
        (&label(), 2, 10)
    );
    assert!(front.vertices.iter().all(|vertex| vertex.color == Rgb::WHITE && vertex.normal == Vec3::Z));
    assert!(rest.vertices.iter().all(|vertex| vertex.color == Rgb::hex(0xff0000)));
}

#[test]
fn a_missing_texture_or_mtl_is_a_warning_and_a_fault_has_its_line() {
    let (folder, path) = crate_files();
    for (gone, warning) in [("old label.png", "Old Label.PNG\" is left out"), ("old crate.mtl", "is missing")]
    {
        fs::remove_file(folder.path().join(gone)).unwrap();
        let level = Level::load(&path).unwrap();
        assert!(
            level.build.bounds().is_some() && level.warnings[0].cause.to_string().contains(warning),
            "{:?}",
            level.warnings
        );
    }
    fs::write(&path, CRATE.replace("v 2 1 0", "v 2 one 0")).unwrap();
    assert_eq!(Level::load(&path).unwrap_err().cause.to_string(), "line 4: expected numbers");
}

#[test]
fn a_level_holds_its_models_and_writes_a_shared_mesh_once() {
    let (level, text) = (with_crates(), text_of(&with_crates()));
    assert_eq!(level::parse(&text).unwrap().build.snapshot(), level.build.snapshot());
    assert_eq!(str::from_utf8(&text).unwrap().matches("\"texture\"").count(), 1);
}

#[test]
fn a_photo_is_still_a_picture_and_gives_back_its_level() {
    let level = Builtin::Village.level();
    let bytes = photo_of(Some(&level));
    assert_eq!(image::load_from_memory(&bytes).unwrap().width(), 4);
    let again = photo::parse(&bytes).unwrap();
    assert_eq!((again.header, again.build.snapshot()), (level.header, level.build.snapshot()));
    assert!(photo::parse(&photo_of(None)).unwrap_err().to_string().contains("no build in it"));
}

fn written(level: &Level, name: &str) -> Vec<u8> {
    let (_folder, path, _) = super::export::tests::exported_level(level, name, 1.0);
    fs::read(path).unwrap()
}

fn mutated(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let extremes: [&[u8]; 8] =
        [b"\xff\xff\xff\x7f", b"\xff\xff\xff\xff", b"\0\0\0\0", b"-", b"1e38", b"nan", b"99999999999", b"\n"];
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..5)).min(bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(start),
            1 => {
                _ = bytes
                    .splice(start..start, original[random.usize(..original.len())..].iter().copied().take(40))
            }
            2..5 => bytes[start..end].fill_with(|| original[random.usize(..original.len())]),
            _ => _ = bytes.splice(start..end, extremes[random.usize(..extremes.len())].iter().copied()),
        }
    }
    bytes
}

/// A damaged file that is accepted must also be one that the game can save and open again.
#[test]
fn no_damage_makes_a_reader_panic_or_run_away() {
    let (folder, model) = crate_files();
    let samples = [
        ("level.json", level::tests::FROZEN_V1.into()),
        ("models.json", text_of(&with_crates())),
        ("scene.vox", vox::tests::scene()),
        ("photo.png", photo_of(Some(&with_crates()))),
        ("other.obj", CRATE.into()),
        ("scene.gltf", super::gltf::tests::scene().to_string().into()),
        ("crates.glb", written(&with_crates(), "out.glb")),
        ("crates.stl", written(&with_crates(), "out.stl")),
        ("draco.glb", COMPRESSED[0].1.into()),
        ("meshopt.glb", COMPRESSED[1].1.into()),
        ("webp.glb", COMPRESSED[2].1.into()),
        ("crate.zip", zipped(&[("a.obj", CRATE.as_bytes()), ("old crate.mtl", CRATE_MATERIALS.as_bytes())])),
        ("text.stl", super::model::tests::TEXT_STL.into()),
        ("old label.png", label()),
        ("old crate.mtl", CRATE_MATERIALS.into()),
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for (name, original) in samples {
        let (path, mut noticed) = (folder.path().join(name), 0);
        for _ in 0..400 {
            fs::write(&path, mutated(&original, &mut random)).unwrap();
            match Level::load(if name.starts_with("old") { &model } else { &path }) {
                Ok(level) => {
                    assert!(level.build.len() < 100, "{name}");
                    assert_eq!(
                        level::parse(&text_of(&level)).unwrap().build.len(),
                        level.build.len(),
                        "{name}"
                    );
                    noticed += level.warnings.len();
                }
                Err(error) => {
                    assert!((8..600).contains(&error.cause.to_string().len()), "{error}");
                    noticed += 1;
                }
            }
        }
        assert!(noticed > 60, "{name}: {noticed}");
    }
}

#[test]
fn sweeping_takes_only_old_drafts() {
    let folder = TempDir::new().unwrap();
    let files =
        [("a1B2c3", 3600, false), ("x9Y8z7", 1, true), ("backup", 3600, true), ("BACKUP", 3600, true)];
    let path = |tag| folder.path().join(format!(".hut.json.{tag}"));
    for (tag, age, _) in files {
        let written = std::time::SystemTime::now() - std::time::Duration::from_secs(age);
        fs::File::create(path(tag)).unwrap().set_modified(written).unwrap();
    }
    crate::platform::storage::sweep_drafts(&folder.path().join("hut.json"));
    for (tag, _, stays) in files {
        assert_eq!(path(tag).exists(), stays, "{tag}");
    }
}
