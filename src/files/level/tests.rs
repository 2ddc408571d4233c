use proptest::prelude::*;
use strum::VariantArray;

use super::*;
use crate::build::laying::tests::any_structure;
use crate::build::tests::{any_block, seeded};
use crate::build::{GroupId, Material, Rgb, Shape};
use crate::files::Builtin;
use crate::scene::{Filter, Look};

/// Never edit this file: it is what version 1 looks like on players' disks.
pub const FROZEN_V1: &str = include_str!("../../../tests/frozen/level-v1.json");

const FROZEN_V2: &str = include_str!("../../../tests/frozen/level-v2.json");

const FROZEN_STRUCTURES: &str = include_str!("../../../tests/frozen/level-v2-structures.json");

const FROZEN_LAMPS: &str = include_str!("../../../tests/frozen/level-v2-lamps.json");

/// What a save makes of the frozen version 1.
fn migrated() -> String {
    resaved(
        &FROZEN_V1
            .replace("\"version\": 1", "\"version\": 2")
            .replace("  \"camera\"", "  \"weathering\": false,\n  \"camera\""),
    )
}

/// What a save makes of a frozen version 2.
pub fn resaved(frozen: &str) -> String {
    let next = if frozen.contains("  \"camera\"") { "  \"camera\"" } else { "  \"lamps\"" };
    frozen.replace("\"version\": 2", "\"version\": 3").replacen(
        next,
        &format!("  \"people\": false,\n{next}"),
        1,
    )
}

pub fn text_of(level: &Level) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, &level.header, &level.build.snapshot()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn fault_in(blocks: &str) -> String {
    parse(format!("{{\"version\": 1,\n\"blocks\": [\n{blocks}\n]}}").as_bytes()).unwrap_err().to_string()
}

#[test]
fn the_frozen_version_1_opens_whole() {
    let level = parse(FROZEN_V1.as_bytes()).unwrap();
    let scene = &level.header.scene;
    assert_eq!((scene.look, scene.shading.toon_bands, scene.sun.azimuth), (Look::Toon, 5, -30.0));
    assert!(scene.filters.contains(&Filter::Outline) && scene.flashlight.on);
    assert_eq!((level.build.solids().count(), level.build.lamps().count()), (3, 2));
    let (id, cone) = level.build.blocks().find(|(_, block)| block.shape() == Shape::Cone).unwrap();
    assert_eq!(
        (cone.material(), cone.color(), cone.scale.y),
        (Material::Gold, Some(Rgb::hex(0xffcc66)), 2.0)
    );
    assert_eq!((level.build.linked_with(id).len(), level.header.blueprint.len()), (3, 1));
    let (_, model) = level.build.blocks().find(|(_, block)| block.as_model().is_some()).unwrap();
    assert_eq!((model.bounds().size(), model.is_mirrored()), ([2.0, 3.0, 1.0].into(), true));
    assert_eq!(text_of(&level), migrated());
}

#[test]
fn the_frozen_version_2_opens_whole_and_its_ids_outlast_deleting_and_undo() {
    let mut level = parse(FROZEN_V2.as_bytes()).unwrap();
    assert_eq!(text_of(&level), resaved(FROZEN_V2));
    let all = Edit::removing(Vec::from_iter(level.build.blocks().map(|(id, _)| id)));
    let inverse = level.build.apply(all).unwrap();
    assert!(!text_of(&level).contains("\"id\""), "no id, and no empty group, is left in the file");
    level.build.commit(inverse).unwrap();
    assert_eq!(text_of(&level), resaved(FROZEN_V2));
}

#[test]
fn the_frozen_structures_open_whole() {
    let level = parse(FROZEN_STRUCTURES.as_bytes()).unwrap();
    assert!(level.build.structures().len() == 7 && level.build.len() > 1500);
    let saved = text_of(&level);
    assert_eq!(saved.matches("\"plain\": true").count(), FROZEN_STRUCTURES.matches("\"house\"").count());
    assert_eq!(saved.replace(" \"plain\": true,", ""), resaved(FROZEN_STRUCTURES));
}

#[test]
fn the_frozen_lamps_keep_their_styles_through_a_save() {
    use crate::build::LampStyle::*;
    let saved = parse(text_of(&parse(FROZEN_LAMPS.as_bytes()).unwrap()).as_bytes()).unwrap();
    let styles = saved.build.lamps().map(|(_, lamp)| lamp.as_lamp().unwrap().style);
    assert_eq!(Vec::from_iter(styles), [StreetLamp, Lantern, Torch, Plain]);
}

#[test]
fn the_frozen_model_keeps_its_coats_through_a_save() {
    use crate::build::Coat::*;
    let level = parse(include_bytes!("../../../tests/frozen/level-v2-coats.json")).unwrap();
    let saved = parse(text_of(&level).as_bytes()).unwrap();
    let model = saved.build.blocks().find_map(|(_, block)| block.as_model()).unwrap();
    assert_eq!(Vec::from_iter(model.parts.iter().map(|part| part.coat)), [CutOut, Glass, Glow, Metal]);
}

#[test]
fn the_frozen_texture_keeps_its_sharp_squares_and_its_edges() {
    use crate::build::{Sampling, Wrap};
    let text = include_str!("../../../tests/frozen/level-v3-sampling.json");
    let level = parse(text.as_bytes()).unwrap();
    let model = level.build.blocks().find_map(|(_, block)| block.as_model()).unwrap();
    assert_eq!(model.parts[0].sampling, Sampling { is_pixelated: true, wrap: [Wrap::Clamp; 2] });
    assert_eq!(text_of(&level), text);
}

#[test]
fn a_whole_number_may_be_written_with_a_point() {
    let level = |id: &str, seed: &str| {
        let house = format!(
            r#"{{"kind": "house", "id": {id}, "position": [0, 0, 0], "size": [6, 3, 4], "seed": {seed}}}"#
        );
        let text =
            format!(r#"{{"version": 2.0, "name": "a \" 7.0", "structures": [{house}], "blocks": []}}"#);
        parse(text.as_bytes()).map(|level| text_of(&level)).map_err(|fault| fault.to_string())
    };
    assert!(level("7.0", "1.2e2") == level("7", "120") && level("7.0", "1").unwrap().contains("a \\\" 7.0"));
    assert!(level("7.0", "1.5").unwrap_err().contains("\"1.5\", expected a whole number"));
}

#[test]
fn a_comment_or_a_number_that_is_not_finite_is_named_as_the_cause() {
    let block = |x: &str| format!(r#"{{"shape": "cube", "material": "ruby", "position": [{x}, 0, 0]}}"#);
    let cases = [
        (format!("// the first\n{}", block("0")), "cannot have comments"),
        (format!("{} /* the first */", block("0")), "cannot have comments"),
        (block("NaN"), "JSON has no NaN"),
        (block("nan"), "JSON has no nan"),
        (block("-Infinity"), "JSON has no Infinity"),
    ];
    for (blocks, cause) in cases {
        let fault = fault_in(&blocks);
        assert!(fault.starts_with("line 3") && fault.contains(cause), "{fault}");
    }
}

#[test]
fn a_name_is_suggested_only_when_it_is_close() {
    let fault =
        |shape: &str, more: &str| fault_in(&format!(r#"{{"shape": "{shape}", "material": "ruby"{more}}}"#));
    assert!(fault("tetra", "").contains("did you mean \"tetrahedron\""));
    for fault in [fault("pyramid", ""), fault("cube", r#", "weight": 3"#)] {
        assert!(!fault.contains("did you mean") && fault.contains("one of"), "{fault}");
    }
}

#[test]
fn the_frozen_running_day_opens_whole() {
    let text = include_str!("../../../tests/frozen/level-v2-day.json");
    let level = parse(text.as_bytes()).unwrap();
    let scene = &level.header.scene;
    assert!(scene.day.runs && scene.day.is_morning && scene.day.minutes == 3.0 && !scene.weathering);
    assert_eq!(text_of(&level), resaved(text));
}

#[test]
fn a_fault_in_a_structure_is_named_with_its_line() {
    let many = vec!["[0, 0, 0]"; 300].join(", ");
    let cases = [
        (r#""house", "position": [0, 0, 0]"#.to_owned(), r#"a house needs the field "size""#),
        (
            r#""house", "position": [0, 0, 0], "size": [6, 3, 4], "radius": 2"#.into(),
            r#"a house has no field "radius""#,
        ),
        (r#""house", "position": [0, 0, 0], "size": [6e9, 3, 4]"#.into(), "in this house, the width is"),
        (
            r#""house", "position": [0, 0, 0], "size": [6, 3, 4], "roof": "gabel""#.into(),
            r#"did you mean "gable""#,
        ),
        (r#""towr", "position": [0, 0, 0]"#.into(), r#"did you mean "tower""#),
        (r#""wall", "points": []"#.into(), "from 1 to 256 points"),
        (format!(r#""path", "points": [{many}]"#), "from 1 to 256 points"),
        (r#""path", "points": [[0, 0, 0], [5000, 0, 0]]"#.into(), "the length is 5000"),
        (r#""stairs", "points": [[0, 0, 0]]"#.into(), "two points"),
    ];
    for (broken, cause) in cases {
        let sound = r#"{"kind": "path", "points": [[0, 0, 0]]}"#;
        let text = format!(
            "{{\"version\": 2, \"blocks\": [], \"structures\": [\n{sound},\n{{\"kind\": {broken}}},\n{sound}]}}"
        );
        let fault = parse(text.as_bytes()).unwrap_err().to_string();
        assert!(fault.starts_with("line 3, structures[1]") && fault.contains(cause), "{fault}");
    }
}

#[test]
fn the_showcase_is_drawn() {
    for builtin in [Builtin::Lighthouse, Builtin::Village, Builtin::Temple, Builtin::Castle] {
        let build = builtin.level().build;
        assert!(build.snapshot().len() * 10 < build.len(), "{builtin}");
    }
}

#[test]
fn every_built_in_level_opens_and_the_gallery_has_every_shape_in_every_material() {
    for builtin in Builtin::VARIANTS {
        assert!(!builtin.level().header.name.is_empty());
    }
    let gallery = Builtin::Gallery.level().build;
    let pairs: std::collections::BTreeSet<_> =
        gallery.solids().map(|block| (block.shape(), block.material())).collect();
    assert_eq!(pairs.len(), Shape::VARIANTS.len() * Material::VARIANTS.len());
    assert_eq!(Builtin::Empty.level().build.bounds(), None);
}

#[test]
fn a_level_reads_the_same_however_an_editor_saved_it() {
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        (mark.to_owned() + FROZEN_V1).encode_utf16().flat_map(order).collect()
    };
    let variants: [Vec<u8>; 7] = [
        ("\u{feff}".to_owned() + FROZEN_V1).into(),
        FROZEN_V1.replace('\n', "\r\n").into(),
        FROZEN_V1
            .replace("red-plastic", "Red Plastic")
            .replace("ruby", "Ruby")
            .replace("cube", "CUBE")
            .into(),
        FROZEN_V1.replace("red-plastic", "red_plastic").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for bytes in variants {
        assert_eq!(text_of(&parse(&bytes).unwrap()), migrated());
    }
}

#[test]
fn a_fault_in_a_block_is_named_with_its_line() {
    let block =
        |rest: &str| format!(r#"{{"shape": "cube", "material": "ruby", "position": [0, 0, 0]{rest}}}"#);
    let cases = [
        (block("").replace("ruby", "rubby"), r#".material: unknown material "rubby"; did you mean "ruby"?"#),
        (block("").replace("cube", "spehre"), r#".shape: unknown shape "spehre"; did you mean "sphere"?"#),
        (block(r#", "colour": "red""#), r#".colour: unknown field "colour"; did you mean "color"?"#),
        (block(r#", "color": "red""#), r#".color: "red" is not a colour"#),
        (block(r#", "scale": [1, 0, 1]"#), ": scale must be between"),
        (block(r#", "rotation": [0, 0, 0, 0]"#), ": rotation must be"),
        (block("").replace("[0,", "[1e30,"), ": position must be within"),
        (r#"{"shape": "cube", "material": "ruby"}"#.into(), r#": missing field "position""#),
    ];
    for (broken, cause) in cases {
        let fault = fault_in(&format!("{},\n{broken},\n{}", block(""), block("")));
        assert!(fault.starts_with(&format!("line 4, blocks[1]{cause}")), "{fault}");
    }
}

#[test]
fn other_faults_are_named() {
    let cases = [
        (FROZEN_V1[..FROZEN_V1.len() - 30].to_owned(), "ends too early"),
        (String::new(), "empty"),
        (FROZEN_V2.replace(r#""id": 70"#, r#""id": 2"#), "id 2 is used twice"),
        (r#"{"portals": [], "version": 7, "blocks": []}"#.into(), "version 7"),
        (FROZEN_V1.replace(r#""parent": 3"#, r#""parent": 1"#), "groups[0]: group 1 is inside itself"),
        (FROZEN_V1.replace(r#""elevation": 4.0"#, r#""elevation": 400"#), "line 5, sun.elevation is 400"),
    ];
    for (text, cause) in cases {
        let fault = parse(text.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(cause), "{fault}");
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn saving_and_loading_changes_nothing(blocks in prop::collection::vec(any_block(), 0..40), structures in prop::collection::vec(any_structure(), 0..3), name: String, time in 0.0..1e4_f32) {
        let mut level = Level::empty(&name);
        level.header.time = time;
        level.build.apply(Edit::adding(blocks).then(Edit::adding(structures)).then(Edit::nesting([(GroupId(1), Some(GroupId(2)))]))).unwrap();
        let loaded = parse(text_of(&level).as_bytes()).unwrap();
        prop_assert_eq!(loaded.build.len(), level.build.len());
        prop_assert_eq!(&loaded.header, &level.header);
        prop_assert_eq!(loaded.build.snapshot(), level.build.snapshot());
    }
}
