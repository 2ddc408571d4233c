use super::parse;
use crate::build::Rgb;

fn ints(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn chunk(name: &str, content: &[u8]) -> Vec<u8> {
    [name.as_bytes(), &ints(&[content.len() as i32, 0]), content].concat()
}

fn dictionary(pairs: &[(&str, &str)]) -> Vec<u8> {
    let string = |text: &str| [&ints(&[text.len() as i32]), text.as_bytes()].concat();
    let strings = pairs.iter().flat_map(|(key, value)| [string(key), string(value)].concat());
    ints(&[pairs.len() as i32]).into_iter().chain(strings).collect()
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
    parse(bytes).unwrap().iter().map(|block| (block.cell().unwrap().into(), block.color().unwrap())).collect()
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
        let fault = parse(&bytes).unwrap_err();
        assert!(fault.to_string().contains(cause), "{fault}");
    }
}
