//! Tests with several writers, each with a copy of the build, whose edits reach the host late and in any order.

use std::collections::VecDeque;

use bevy::math::{Vec2, Vec3};
use proptest::prelude::*;
use proptest::sample::Index;

use super::laying::tests::house;
use super::tests::{cube, seeded, sent};
use super::*;
use crate::build::land::tests::hill;
use crate::files::level;

fn copy_for(writer: u8, build: &Build) -> Build {
    let mut copy = build.clone();
    copy.set_writer(writer.try_into().unwrap());
    copy
}

fn with_cube() -> (Build, Id) {
    let mut build = Build::default();
    let id = build.reserve_id();
    build.apply(Edit::adding_as([(id, cube(0.5, 0.5, 0.5))])).unwrap();
    (build, id)
}

fn pin(id: Id, build: &Build) -> Joint {
    Joint::new(JointKind::Pin, None, id, build.thing(id).unwrap().centre(), Vec3::Y)
}

#[test]
fn two_writers_add_things_and_groups_at_the_same_moment() {
    let (mut host, _) = with_cube();
    let guest = copy_for(1, &host);
    let add = |build: &Build, x| {
        build
            .prepare(Edit::adding([Block { group: build.unused_groups().next(), ..cube(x, 0.5, 0.5) }]))
            .unwrap()
    };
    for transaction in [add(&host, 2.5), add(&guest, 4.5)] {
        host.commit(transaction).unwrap();
    }
    assert!(host.len() == 3 && host.blocks().all(|(id, _)| host.linked_with(id) == [id]));
    let stolen = guest.prepare(Edit::adding_as([(host.reserve_id(), cube(6.5, 0.5, 0.5))])).unwrap();
    assert_eq!(host.commit(stolen), Err(Refusal::UnknownId));
}

#[test]
fn a_late_change_neither_revives_a_thing_nor_overwrites_another_change() {
    let (mut host, id) = with_cube();
    let late = copy_for(1, &host).prepare(Edit::setting([(id, cube(5.5, 0.5, 0.5))])).unwrap();
    host.apply(Edit::setting([(id, cube(2.5, 0.5, 0.5))])).unwrap();
    assert_eq!(host.commit(late.clone()), Err(Refusal::Changed));
    host.apply(Edit::removing([id])).unwrap();
    assert_eq!(host.commit(late), Err(Refusal::Gone));
    assert_eq!((host.apply(Edit::setting([(id, cube(5.5, 0.5, 0.5))])), host.len()), (Err(Refusal::Gone), 0));
}

#[test]
fn one_edit_can_add_a_thing_and_then_change_or_remove_it() {
    let mut build = Build::default();
    let [kept, dropped] = [(); 2].map(|()| build.reserve_id());
    let adding = Edit::adding_as([(kept, cube(0.5, 0.5, 0.5)), (dropped, cube(2.5, 0.5, 0.5))]);
    let edit = adding.then(Edit::setting([(kept, cube(4.5, 0.5, 0.5))])).then(Edit::removing([dropped]));
    let inverse = build.apply(edit).unwrap();
    assert_eq!((build.len(), build.get(kept)), (1, Some(&cube(4.5, 0.5, 0.5))));
    build.commit(inverse).unwrap();
    assert_eq!(build.len(), 0);
}

#[test]
fn two_opposed_nestings_make_no_cycle_and_two_deep_ones_no_tower() {
    let mut host = Build::default();
    let late = copy_for(1, &host).prepare(Edit::nesting([(GroupId(2), Some(GroupId(1)))])).unwrap();
    host.apply(Edit::nesting([(GroupId(1), Some(GroupId(2)))])).unwrap();
    assert_eq!(host.commit(late), Err(Refusal::Nesting));
    let chain = |groups: std::ops::Range<u32>| {
        Edit::nesting(groups.map(|group| (GroupId(group), Some(GroupId(group + 1)))))
    };
    host.apply(chain(2..MAX_NESTING as u32)).unwrap();
    assert_eq!(host.apply(chain(MAX_NESTING as u32..MAX_NESTING as u32 + 1)), Err(Refusal::Nesting));
}

#[test]
fn undo_never_destroys_what_another_has_done_since() {
    let later_work: [(fn(Id, &Build) -> Edit, _); 2] = [
        (|id, _| Edit::setting([(id, cube(2.5, 0.5, 0.5))]), Refusal::Changed),
        (|id, build| Edit::adding([pin(id, build)]), Refusal::LooseJoint),
    ];
    for (work, refusal) in later_work {
        let (mut host, mut history) = (Build::default(), History::default());
        let id = host.reserve_id();
        history.record(host.apply(Edit::adding([cube(9.5, 0.5, 0.5)])).unwrap());
        history.record(host.apply(Edit::adding_as([(id, cube(0.5, 0.5, 0.5))])).unwrap());
        host.commit(copy_for(1, &host).prepare(work(id, &host)).unwrap()).unwrap();
        let theirs = host.snapshot();
        assert_eq!((history.undo(&mut host), host.snapshot()), (Err(refusal), theirs));
        assert_eq!((history.undo(&mut host), host.len()), (Ok(true), 1), "the step before it is still there");
    }
}

#[test]
fn a_gesture_is_one_step_unless_another_writer_came_between_its_edits() {
    for is_disturbed in [false, true] {
        let ((mut host, id), mut history) = (with_cube(), History::default());
        let move_to = |x: f32| Edit::setting([(id, cube(x, 0.5, 0.5))]);
        history.record(host.apply(move_to(1.5)).unwrap());
        if is_disturbed {
            host.commit(copy_for(1, &host).prepare(move_to(7.5)).unwrap()).unwrap();
        }
        history.extend(host.apply(move_to(2.5)).unwrap());
        assert_eq!(history.undo(&mut host).is_err(), is_disturbed);
        assert_eq!(host.get(id).unwrap().position.x, if is_disturbed { 2.5 } else { 0.5 });
    }
}

struct Guest {
    build: Build,
    /// How many of the host's transactions it has been sent.
    seen: usize,
    unsent: VecDeque<Transaction>,
    history: History,
}

/// Any edit that a tool could ask for in that build. Everything is close together, so that writers often collide.
pub fn any_edit(build: &Build, kind: u8, [first, second]: [Index; 2]) -> Edit {
    let mut ids = Vec::from_iter(build.blocks().map(|(id, _)| build.owner(id)));
    ids.sort();
    ids.dedup();
    let at = Vec3::new(first.index(5) as f32, 0.0, second.index(5) as f32);
    let group = |index: Index| GroupId(index.index(4) as u32 + 1);
    let thing = |id: Id| build.thing(id).unwrap();
    match (kind, (!ids.is_empty()).then(|| *first.get(&ids))) {
        (0, Some(id)) => Edit::removing([id]),
        (1, Some(id)) => Edit::setting([(id, thing(id).moved(at.with_y(1.0)))]),
        (2, Some(id)) => Edit::setting([(id, thing(id).with_group(build.unused_groups().next()))]),
        (3, Some(id)) => Edit::adding([pin(id, build)]),
        (4, Some(id)) => build.breaking_apart([id]),
        (5, _) => Edit::nesting([(group(first), Some(group(second)))]),
        (6, _) => Edit::shaping(hill(build.land(), Vec2::new(at.x, at.z) * 3.0, 3.0, 0.5)),
        (7, _) if build.len() < 100 => Edit::adding([house(at.x, 0.0, at.z, [2.5; 3])]),
        _ => Edit::adding([Block { group: Some(group(second)), ..cube(at.x, 0.5, at.z) }]),
    }
}

fn saved(build: &Build) -> Vec<u8> {
    let mut text = Vec::new();
    level::write(&mut text, &level::Header::default(), &build.snapshot()).unwrap();
    text
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn three_writers_with_late_edits_and_undo_end_with_the_same_sound_build(
        steps in prop::collection::vec((0..3_usize, 0..9_u8, 0..10_u8, any::<[Index; 2]>()), 10..70),
    ) {
        let (mut host, mut log) = (Build::default(), Vec::<Transaction>::new());
        let mut guests = [1, 2, 3].map(|writer| Guest {
            build: copy_for(writer, &host),
            seen: 0,
            unsent: VecDeque::new(),
            history: History::default(),
        });
        let catch_up = |guest: &mut Guest, log: &[Transaction]| {
            for transaction in &log[std::mem::replace(&mut guest.seen, log.len())..] {
                guest.build.commit(sent(transaction)).expect("what the host took, every copy takes");
            }
        };
        for (who, action, kind, choices) in steps {
            let (guest, before) = (&mut guests[who], host.snapshot());
            let outcome = match action {
                0..3 => {
                    guest.unsent.push_back(guest.build.prepare(any_edit(&guest.build, kind, choices)).unwrap());
                    continue;
                }
                3..6 => guest.unsent.pop_front().map(|transaction| {
                    host.commit(sent(&transaction)).map(|inverse| guest.history.record(inverse)).map(|()| transaction)
                }),
                6 => guest.history.next_undo().cloned().map(|step| guest.history.undo(&mut host).map(|_| step)),
                7 => guest.history.next_redo().cloned().map(|step| guest.history.redo(&mut host).map(|_| step)),
                _ => {
                    catch_up(guest, &log);
                    continue;
                }
            };
            match outcome {
                Some(Ok(transaction)) => log.push(transaction),
                _ => prop_assert_eq!(host.snapshot(), before, "a refusal changes nothing"),
            }
            prop_assert!(host.joints().all(|(_, joint)| joint.ends().all(|&end| host.thing(end).is_some())));
        }
        prop_assert_eq!(saved(&level::parse(&saved(&host)).unwrap().build), saved(&host));
        for guest in &mut guests {
            catch_up(guest, &log);
            prop_assert_eq!((guest.build.snapshot(), guest.build.len()), (host.snapshot(), host.len()));
        }
    }
}
