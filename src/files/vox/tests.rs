use super::parse;
use crate::build::{Material, Rgb};
use crate::files::export::vox::{self, dictionary, ints};

fn chunk(name: &str, content: &[u8]) -> Vec<u8> {
    vox::chunk(name.as_bytes().try_into().unwrap(), &[content.into()])
}

fn transform(id: i32, child: i32, layer: i32, frame: &[(&str, &str)]) -> Vec<u8> {
    chunk("nTRN", &[ints(&[id, 0, child, -1, layer, 1]), dictionary(frame)].concat())
}

fn group(id: i32, children: &[i32]) -> Vec<u8> {
    chunk("nGRP", &[ints(&[id, 0, children.len() as i32]), ints(children)].concat())
}

/// Three voxels in colours 1, 2 and 3: at the origin, two along X, and one along both Y and Z.
fn file(more: &[Vec<u8>]) -> Vec<u8> {
    let voxels = [ints(&[3]), vec![0, 0, 0, 1, 2, 0, 0, 2, 0, 1, 1, 3]].concat();
    let body = [chunk("SIZE", &ints(&[3, 2, 2])), chunk("XYZI", &voxels), more.concat()].concat();
    [b"VOX ", &ints(&[150])[..], b"MAIN", &ints(&[0, body.len() as i32]), &body].concat()
}

/// The grid twice in one place, once turned a quarter and moved, and once on a hidden layer.
pub fn scene() -> Vec<u8> {
    let palette: Vec<_> = (0..=255).flat_map(|entry| [entry, 0, 0, 255]).collect();
    file(&[
        transform(0, 1, -1, &[]),
        group(1, &[2, 2, 3, 4]),
        transform(2, 9, 0, &[]),
        transform(3, 9, 0, &[("_r", "17"), ("_t", "10 0 0")]),
        transform(4, 9, 1, &[("_t", "0 0 50")]),
        chunk("nSHP", &ints(&[9, 0, 1, 0, 0])),
        chunk("LAYR", &[ints(&[1]), dictionary(&[("_hidden", "1")]), ints(&[-1])].concat()),
        chunk("NEWS", b"from a later version"),
        chunk("RGBA", &palette),
    ])
}

fn cubes(bytes: &[u8]) -> Vec<([i32; 3], Rgb)> {
    parse(bytes, &mut Default::default())
        .unwrap()
        .iter()
        .map(|block| (block.cell().unwrap().into(), block.color().unwrap()))
        .collect()
}

#[test]
fn an_old_file_is_turned_upright_unmirrored_and_has_the_default_palette() {
    let expected = [([-1, 0, 0], 0xffffff), ([1, 0, 0], 0xffffcc), ([-1, 1, -1], 0xffff99)];
    assert_eq!(cubes(&file(&[])), expected.map(|(cell, color)| (cell, Rgb::hex(color))));
}

#[test]
fn a_scene_is_instanced_turned_hidden_and_overlapped() {
    let expected =
        [([5, 0, -1], 1), ([-6, 0, 1], 0), ([-4, 0, 1], 1), ([5, 0, 1], 0), ([-6, 1, 0], 2), ([4, 1, 1], 2)];
    assert_eq!(cubes(&scene()), expected.map(|(cell, red)| (cell, Rgb([red, 0, 0]))));
}

#[test]
fn damage_and_runaway_scenes_are_named() {
    let doubling: Vec<_> = (0..60).map(|id| group(id, &[id + 1, id + 1])).chain([group(60, &[])]).collect();
    let cases = [
        (scene()[..200].to_vec(), "ends too early"),
        (b"solid cube".to_vec(), "not a MagicaVoxel file"),
        (file(&[transform(0, 0, 0, &[])]), "inside itself"),
        (file(&[transform(0, 5, 0, &[])]), "node 5, which is not there"),
        (file(&[transform(0, 1, 0, &[("_r", "0")])]), "nTRN chunk at byte 72"),
        (file(&doubling), "more than 1000000 objects"),
    ];
    for (bytes, cause) in cases {
        let fault = parse(&bytes, &mut Default::default()).unwrap_err();
        assert!(fault.to_string().contains(cause), "{fault}");
    }
}

#[test]
fn the_first_of_two_overlapping_objects_shows_since_version_200_and_the_last_before() {
    let grid =
        [chunk("SIZE", &ints(&[3, 2, 2])), chunk("XYZI", &[ints(&[1]), vec![0, 0, 0, 4]].concat())].concat();
    let shapes = [8, 9].map(|node| chunk("nSHP", &ints(&[node, 0, 1, node - 8, 0]))).concat();
    let mut bytes = file(&[grid, group(0, &[8, 9]), shapes]);
    assert_eq!(cubes(&bytes)[0].1, Rgb::hex(0xffff66));
    bytes[4] = 200;
    assert_eq!(cubes(&bytes)[0].1, Rgb::WHITE);
}

#[test]
fn glass_metal_and_glow_become_ours() {
    let matl = |id, traits: &[_]| chunk("MATL", &[ints(&[id]), dictionary(traits)].concat());
    let materials = |chunks: &[Vec<u8>]| {
        Vec::from_iter(
            parse(&file(chunks), &mut Default::default()).unwrap().iter().map(|cube| cube.material()),
        )
    };
    let new = [
        matl(1, &[("_type", "_glass")]),
        matl(2, &[("_type", "_emit"), ("_emit", "0.5")]),
        matl(3, &[("_type", "_blend"), ("_metal", "0.9")]),
    ];
    assert_eq!(materials(&new), [Material::Glass, Material::Glow, Material::Silver]);
    let old = [
        chunk("MATT", &ints(&[1, 3, 0, 0])),
        matl(2, &[("_type", "_diffuse"), ("_metal", "1")]),
        matl(3, &[("_type", "_metal"), ("_weight", "0")]),
    ];
    assert_eq!(materials(&old), [Material::Glow, Material::WhitePlastic, Material::WhitePlastic]);
}

#[test]
fn an_animation_gives_its_first_frame_and_a_note() {
    let second_grid = [chunk("SIZE", &ints(&[1, 1, 1])), chunk("XYZI", &[1, 0, 0, 0, 0, 0, 0, 1])];
    let two_frames = [transform(0, 9, -1, &[]), chunk("nSHP", &ints(&[9, 0, 2, 0, 0, 1, 0]))];
    for (bytes, notes) in
        [(scene(), 0), (file(&second_grid), 1), (file(&[second_grid.concat(), two_frames.concat()]), 1)]
    {
        let mut found = Default::default();
        let count = parse(&bytes, &mut found).unwrap().len();
        let found = found.about("a.vox".as_ref());
        assert_eq!(found.len(), notes);
        assert!(found.iter().all(|note| count == 3 && note.to_string().contains("frames after the first")));
    }
}
