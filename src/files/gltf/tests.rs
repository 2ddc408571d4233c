use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bevy::math::{Vec2, Vec3};
use serde_json::{Value, json};

use crate::build::{Block, Coat, Rgb, Wrap};
use crate::files::export::tests::{exported_level, level_of};
use crate::files::model::Reading;
use crate::files::model::download_tests::{COMPRESSED, colors_as_cubes};
use crate::files::model::tests::{areas, leaf, loaded, parts, read};
use crate::files::texture;

fn embedded(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes))
}

/// Three corners, each with its uv, and then three colours of four bytes.
fn numbers() -> Vec<u8> {
    let corners =
        [0.0_f32, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0].map(f32::to_le_bytes);
    [corners.as_flattened(), [[255, 0, 255, 255]; 3].as_flattened()].concat()
}

/// A triangle that faces +Z, twice: the second is mirrored and 50 m along, and both are doubled by their parent.
pub fn scene() -> Value {
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"scale": [2, 2, 2], "children": [1, 2]}, {"mesh": 0}, {"mesh": 0, "translation": [50, 0, 0], "scale": [-1, 1, 1]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1, "COLOR_0": 2}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 0.2159, 1]}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 3, "type": "VEC2"},
            {"bufferView": 1, "componentType": 5121, "normalized": true, "count": 3, "type": "VEC4"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 60, "byteStride": 20}, {"buffer": 0, "byteOffset": 60, "byteLength": 12}],
        "buffers": [{"byteLength": 72, "uri": embedded(&numbers())}],
        "textures": [{"source": 0}],
        "images": [{"uri": embedded(&leaf())}],
    })
}

fn changed(change: impl FnOnce(&mut Value)) -> Result<(Block, String), String> {
    let mut file = scene();
    change(&mut file);
    read(
        &[("a.gltf", file.to_string().as_bytes()), ("my data.bin", &numbers()), ("../leaf.png", &leaf())],
        Reading::default(),
    )
}

#[test]
fn nodes_are_nested_instanced_and_mirrored_in_metres_with_their_colours() {
    let (block, notes) = changed(|file| file["buffers"][0]["uri"] = json!("my%20data.bin")).unwrap();
    assert_eq!(block.bounds().size(), Vec3::new(100.0, 2.0, 0.0));
    assert_eq!(notes, "it is 100 m long, which may not be meant; --unit gives it another unit, or fits it\n");
    assert!(
        areas(&block).len() == 2 && areas(&block).iter().all(|area| area.abs_diff_eq(Vec3::Z * 2.0, 1e-3))
    );
    assert!(
        parts(&block)[0]
            .vertices
            .iter()
            .all(|vertex| vertex.color == Rgb::hex(0xff0080) && vertex.normal == Vec3::Z)
    );
}

#[test]
fn materials_become_coats_and_textures_are_moved_as_asked() {
    let moved =
        json!({"index": 0, "extensions": {"KHR_texture_transform": {"scale": [3, 1], "offset": [0.5, 0]}}});
    let cases = [
        (json!({"pbrMetallicRoughness": {"baseColorTexture": moved}, "alphaMode": "MASK"}), Coat::CutOut),
        (json!({"pbrMetallicRoughness": {"baseColorTexture": moved}, "alphaMode": "BLEND"}), Coat::CutOut),
        (
            json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": {"diffuseTexture": moved}}}),
            Coat::Matte,
        ),
        (json!({"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}}), Coat::Glass),
        (json!({"emissiveFactor": [1, 0, 0]}), Coat::Glow),
        (json!({"emissiveFactor": [0.03, 0.03, 0.03]}), Coat::Matte),
        (
            json!({"emissiveFactor": [1, 1, 1], "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 0}}}),
            Coat::Matte,
        ),
        (json!({"pbrMetallicRoughness": {"roughnessFactor": 0.2}}), Coat::Metal),
    ];
    for (material, coat) in cases {
        let (block, _) = changed(|file| file["materials"][0] = material.clone()).unwrap();
        let (part, is_textured) = (&parts(&block)[0], material.to_string().contains("index"));
        assert_eq!(
            (part.coat, part.texture.is_some(), part.vertices[1].uv == Vec2::new(3.5, 0.0)),
            (coat, is_textured, is_textured),
            "{material}"
        );
    }
}

#[test]
fn an_empty_scene_an_animation_with_no_node_and_a_hidden_node_are_passed_over() {
    let (block, notes) = changed(|file| {
        file["scenes"] = json!([{"nodes": [0]}, {}]);
        file["animations"] =
            json!([{"channels": [{"sampler": 0, "target": {"path": "pointer"}}], "samplers": []}]);
        file["nodes"][2]["scale"] = json!([0, 0, 0]);
    })
    .unwrap();
    assert_eq!(block.bounds().size(), Vec3::new(2.0, 2.0, 0.0));
    assert!(notes.contains("other scenes") && notes.contains("animations"), "{notes}");
}

#[test]
fn a_picture_from_outside_the_folder_or_on_a_network_is_named() {
    for (uri, is_textured, note) in [
        ("../leaf.png", true, "\"leaf.png\" is from outside"),
        ("https://example.invalid/a.png", false, "nothing is fetched"),
    ] {
        let (block, notes) = changed(|file| {
            file["images"][0]["uri"] = json!(uri);
            file["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
        })
        .unwrap();
        assert!(parts(&block)[0].texture.is_some() == is_textured && notes.contains(note), "{notes}");
    }
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let cases = [
        ("/asset/version", json!("1.0"), "glTF 1.0"),
        ("/buffers/0/uri", json!("http://example.invalid/a.bin"), "nothing is fetched"),
        ("/buffers/0/uri", json!("gone.bin"), "gone.bin"),
        ("/nodes/0/children", json!([0]), "inside itself"),
        ("/nodes/1/mesh", json!(7), "mesh 7, which is not there"),
        ("/accessors/0/count", json!(6), "accessor 0 is damaged"),
        ("/accessors/0/count", json!(3_000_000_000_u64), "at most 1000000 triangles"),
    ];
    for (place, value, message) in cases {
        let error = changed(|file| *file.pointer_mut(place).unwrap() = value).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert!(
        changed(|file| file["extensionsRequired"] = json!(["EXT_structural_metadata"]))
            .unwrap_err()
            .contains("EXT_structural_metadata")
    );
}

/// A strip of 4 × 1 m, across which u runs from 0 to 2. Its picture is one red texel and one blue.
pub fn strip(sampler: Value) -> Block {
    let corners =
        [[0.0_f32, 0.0], [4.0, 0.0], [0.0, 1.0], [4.0, 1.0]].map(|[x, y]| [x, y, 0.0, x / 2.0, 0.5]);
    let picture = image::RgbImage::from_fn(2, 1, |x, _| image::Rgb([[255, 0, 0], [0, 0, 255]][x as usize]));
    let (block, notes) = changed(|file| {
        file["scenes"][0]["nodes"] = json!([1]);
        file["meshes"][0]["primitives"][0] =
            json!({"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": 0});
        file["materials"][0] = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}});
        (0..2).for_each(|accessor| file["accessors"][accessor]["count"] = json!(4));
        file["bufferViews"][0]["byteLength"] = json!(80);
        file["buffers"][0]["uri"] = json!(embedded(bytemuck::cast_slice(&corners)));
        file["images"][0]["uri"] = json!(embedded(&texture::encode(&picture.into()).unwrap().0));
        file["textures"][0]["sampler"] = json!(0);
        file["samplers"] = json!([sampler]);
    })
    .unwrap();
    assert_eq!(notes, "");
    block
}

#[test]
fn a_texture_repeats_is_clamped_or_is_mirrored_also_after_an_export() {
    let (red, blue) = (Rgb::hex(0xff0000), Rgb::hex(0x0000ff));
    let cases =
        [(10497, [red, blue, red, blue]), (33071, [red, blue, blue, blue]), (33648, [red, blue, blue, red])];
    for (mode, colors) in cases {
        let block = strip(json!({"wrapS": mode, "magFilter": 9728}));
        let (_folder, path, _) = exported_level(&level_of([block.clone()]), "again.glb", 1.0);
        for block in [block, loaded(&path).0] {
            assert_eq!(colors_as_cubes(&block, 1.0), colors);
            assert!(
                parts(&block)[0].sampling.is_pixelated && parts(&block)[0].sampling.wrap[1] == Wrap::Repeat
            );
        }
    }
    let clamped = strip(json!({"wrapS": 33071, "wrapT": 33071}));
    let (_folder, path, _) = exported_level(&level_of([clamped]), "again.obj", 1.0);
    assert_eq!(colors_as_cubes(&loaded(&path).0, 1.0), cases[1].1);
}

#[test]
fn a_morph_is_applied_by_the_weight_of_its_node_or_else_of_its_mesh() {
    for (of_mesh, of_node, side) in [(0.0, None, 1.0), (1.0, None, 2.0), (1.0, Some([2.0]), 3.0)] {
        let (block, notes) = changed(|file| {
            file["scenes"][0]["nodes"] = json!([1]);
            file["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": 0}]);
            (file["meshes"][0]["weights"], file["nodes"][1]["weights"]) = (json!([of_mesh]), json!(of_node));
        })
        .unwrap();
        assert_eq!((block.bounds().size(), &*notes), (Vec3::new(side, side, 0.0), ""));
    }
}

#[test]
fn a_texture_in_a_format_that_the_game_lacks_is_left_out_and_the_model_opens() {
    let (block, notes) = changed(|file| {
        file["extensionsRequired"] = json!(["KHR_texture_basisu"]);
        file["textures"][0] = json!({"extensions": {"KHR_texture_basisu": {"source": 0}}});
        file["images"][0] = json!({"name": "skin", "uri": embedded(b"\xabKTX 20\xbb\r\n\x1a\n")});
        file["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
    })
    .unwrap();
    assert!(
        parts(&block)[0].texture.is_none() && notes.contains("\"skin\" is left out: it is not a PNG"),
        "{notes}"
    );
}

#[test]
fn compressed_meshes_are_counted_before_they_are_unpacked() {
    let error = changed(|file| {
        let huge = json!({"buffer": 0, "byteLength": 60, "byteStride": 256, "count": 1_u64 << 40, "mode": "ATTRIBUTES"});
        file["bufferViews"][0]["extensions"] = json!({"EXT_meshopt_compression": huge});
    });
    assert!(error.unwrap_err().contains("would unpack to more than"));

    // The accessors claim one triangle, and the Draco mesh that each of these nodes shows has two.
    let glb = gltf::Glb::from_slice(COMPRESSED[0].1).unwrap();
    let mut file: Value = serde_json::from_slice(&glb.json).unwrap();
    file["buffers"][0]["uri"] = json!(embedded(&glb.bin.unwrap()));
    file["accessors"][0]["count"] = json!(3);
    file["accessors"]
        .as_array_mut()
        .unwrap()
        .push(json!({"componentType": 5126, "count": 600_000, "type": "VEC3"}));
    file["nodes"][0]["extensions"] = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 3}}});
    let error = read(&[("a.gltf", file.to_string().as_bytes())], Reading::default()).unwrap_err();
    assert!(error.contains("at most 1000000 triangles"), "{error}");
}
