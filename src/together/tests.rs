//! Tests of messages, patches and copies, with no connection.

use bevy::prelude::*;
use proptest::prelude::*;
use sunset_blocks_net::Reason;

use super::copy::BuildCopy;
use super::messages::{Signal, ToHost, VERSION};
use super::presence::{Ghosts, Presence, Stance};
use super::sky::Sky;
use super::{ChatText, Name, editing, wire};
use crate::build::land::tests::hill;
use crate::build::laying::tests::{built, house};
use crate::build::tests::{cube, seeded};
use crate::build::*;
use crate::common::limits::Bounded;
use crate::files::{Builtin, Level, level};
use crate::tools::commands::gravity::{Act, Subject};

pub fn saved(build: &Build) -> Vec<u8> {
    let mut text = Vec::new();
    level::write(&mut text, &default(), &build.snapshot()).unwrap();
    text
}

fn as_first_guest(build: &Build) -> Build {
    let mut copy = build.clone();
    copy.set_writer(Writer::guests().next().unwrap());
    copy.set_shared(true);
    copy
}

fn patch_of(edit: Edit, build: &mut Build) -> Patch {
    build.apply(edit).unwrap();
    wire::unpack(&wire::pack(&build.seal_journal().unwrap().0), usize::MAX).unwrap()
}

/// Returns one of each message that the first guest of an empty island could send, starting with its greeting.
pub fn sample_messages() -> Vec<Vec<u8>> {
    let mut build = as_first_guest(&Level::empty("").build);
    let [block, post] = [(); 2].map(|()| build.reserve_id());
    let node = land::Node { height: 1.5, water: None, cover: land::Cover::Sand, is_cleared: false };
    let edits = [
        Edit::adding_as([(block, cube(0.5, 40.5, 0.5))]),
        Edit::adding_as([(post, cube(2.5, 0.5, 0.5))]).then(Edit::adding([Joint::new(
            JointKind::Hinge,
            Some(block),
            post,
            Vec3::ONE,
            Vec3::Y,
        )])),
        Edit::adding([house(9.0, 0.0, 0.0, [3.0; 3])]),
        Edit::shaping([(IVec2::new(-9, 4), node)]).then(Edit::nesting([(GroupId(7), Some(GroupId(8)))])),
        Edit::adding([Lamp::island_pair()[1].clone()]),
    ];
    let ray = Ray3d::new(Vec3::Y * 9.0, Dir3::NEG_Y);
    let presence = Presence {
        eye: Vec3::ONE,
        yaw: 90,
        pitch: -10,
        stance: Stance::Flying,
        offsets: Bounded(vec![Vec3::X]),
    };
    let signals = [
        Signal::Chat(ChatText::new("Hello")),
        Signal::Presence(presence),
        Signal::Ghosts(Ghosts(Bounded(vec![Bounded(vec![cube(0.0, 0.0, 0.0).into()])])).into()),
        Signal::Hold(Bounded(vec![block])),
        Signal::Sky(Sky::of(&default())),
        Signal::Point(Vec3::Z),
    ];
    let acts = [
        Act::Start(Subject::Aimed(Some(post), ray)),
        Act::Strike(ray),
        Act::Grab(ray),
        Act::Sit(block),
        Act::Keep,
    ];
    let messages = [ToHost::Join(Name::new("Sample"))]
        .into_iter()
        .chain(edits.map(|edit| ToHost::Edit(patch_of(edit, &mut build).into())))
        .chain(signals.map(ToHost::Signal))
        .chain([ToHost::Controls(default())])
        .chain(acts.map(ToHost::Act));
    // They are not deflated, so that the bytes do not depend on the compressor.
    messages.map(|message| [vec![0; 4], postcard::to_allocvec(&message).unwrap()].concat()).collect()
}

#[test]
fn the_messages_of_this_version_have_not_changed() {
    let line = |bytes: Vec<u8>| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))) + "\n";
    let now = format!("{VERSION}\n{}", String::from_iter(sample_messages().into_iter().map(line)));
    assert!(
        now == include_str!("../../tests/frozen/messages.txt"),
        "raise VERSION, and freeze these:\n{now}"
    );
}

#[test]
fn a_copy_has_the_same_ids_and_saves_as_the_same_file() {
    let mut shaped = Level::empty("");
    let edit = Edit::adding([crate::files::tests::crate_model()]).then(Edit::shaping(hill(
        shaped.build.land(),
        Vec2::ZERO,
        6.0,
        2.0,
    )));
    shaped.build.apply(edit).unwrap();
    for Level { header, build, .. } in [shaped, Builtin::Workshop.level(), Builtin::Village.level()] {
        let bytes = wire::pack(&BuildCopy::of(&header, &build.snapshot(), build.ledger()));
        let copy = wire::unpack::<BuildCopy>(&bytes, usize::MAX).unwrap().open().unwrap();
        assert!(
            copy.header == header && saved(&copy.build) == saved(&build) && copy.build.len() == build.len()
        );
        assert!(
            build.blocks().map(|(id, _)| build.owner(id)).all(|id| copy.build.thing(id) == build.thing(id))
        );
    }
}

#[test]
fn a_patch_carries_what_followed_from_its_edit_so_the_receiver_works_nothing_out() {
    let mut host = built([house(0.0, 0.0, 0.0, [4.0; 3])]);
    host.set_land(default());
    let mut guest = as_first_guest(&host);
    let patch = patch_of(Edit::shaping(hill(guest.land(), Vec2::ZERO, 9.0, 2.0)), &mut guest);
    assert!(
        patch.things().next().unwrap().as_structure().unwrap().anchor().y > 1.0,
        "the house rode the land"
    );
    host.apply_patch(&patch).unwrap();
    assert_eq!(saved(&host), saved(&guest));
    assert_eq!(host.apply_patch(&patch), Err(Refusal::Changed));
}

#[test]
fn what_a_file_could_not_hold_is_refused() {
    let lamp = Lamp::island_pair()[0].clone();
    let blinding = lamp.with_lamp(Lamp { strength: f32::NAN, ..*lamp.as_lamp().unwrap() });
    let mut build = as_first_guest(&Build::default());
    let id = build.reserve_id();
    patch_of(Edit::adding_as([(id, cube(0.5, 0.5, 0.5))]), &mut build);
    let driven_pin = Joint {
        motor: Motor { speed: Some(1.0), ..default() },
        ..Joint::new(JointKind::Pin, None, id, Vec3::ZERO, Vec3::Y)
    };
    for edit in [
        Edit::adding([blinding]),
        Edit::adding([driven_pin]),
        Edit::adding([Block { group: Some(GroupId(u32::MAX)), ..cube(2.5, 0.5, 0.5) }]),
        Edit::nesting([(GroupId(1), Some(GroupId(u32::MAX)))]),
    ] {
        assert!(editing::check(&patch_of(edit.clone(), &mut build.clone())).is_err(), "{edit:?}");
    }
}

#[test]
fn a_plant_is_the_same_model_even_where_it_grows_a_little_differently() {
    let own = laying::plant_model(structure::PlantKind::Oak, 0);
    let mut parts = own.parts.clone();
    parts[0].vertices[0].position.x += 1e-6;
    let mut theirs = Model::new(own.name.clone(), parts);
    theirs.plant = own.plant;
    assert!(
        own.hash() == theirs.hash() && own.hash() != laying::plant_model(structure::PlantKind::Oak, 1).hash()
    );
}

#[test]
fn a_short_message_cannot_unpack_to_a_huge_one_or_a_huge_list() {
    let bomb = wire::pack(&vec![0_u8; 1 << 20]);
    assert!(bomb.len() < 20_000 && wire::is_long(&bomb));
    assert_eq!(wire::unpack::<Vec<u8>>(&bomb, 1 << 19), Err(Reason::TooLarge));
    let understated = [&500_u32.to_le_bytes(), &bomb[4..]].concat();
    assert_eq!(wire::unpack::<Vec<u8>>(&understated, 1 << 19), Err(Reason::Damaged));
    assert_eq!(wire::unpack::<Bounded<u8, 1000>>(&bomb, usize::MAX), Err(Reason::Damaged));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn text_is_one_short_line_and_is_refused_unless_it_already_was(text in "[a-c \n\t\u{1b}\u{202e}é<>]{0,30}") {
        let name = Name::new(&text);
        let is_plain = !name.contains(['\n', '\t', '\u{1b}', '\u{202e}']);
        prop_assert!(name.chars().count() <= Name::LONGEST && is_plain);
        prop_assert_eq!(wire::unpack(&wire::pack(&name), 1000), Ok(name.clone()));
        prop_assert_eq!(wire::unpack::<Name>(&wire::pack(&text), 1000).is_ok(), *name == text);
    }
}
