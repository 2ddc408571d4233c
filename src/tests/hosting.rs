//! Nothing is lost and no one is let in: copies, versions, lost connections, and what a host can do about a guest.

use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;
use sunset_blocks_net::{Command, Event, Reason};

use super::party::Party;
use super::player::Player;
use crate::build::Edit;
use crate::build::land::tests::hill;
use crate::build::laying::tests::house;
use crate::build::tests::cube;
use crate::files::library::{self, LevelFile};
use crate::files::{Builtin, Level, Source, Versions, level};
use crate::platform::{Folders, Transport};
use crate::scene::{SceneSettings, Season};
use crate::session::{Request, Session};
use crate::together::tests::{sample_messages, saved};
use crate::together::{Host, Intent, MAX_PLAYERS, Role};

impl Player {
    fn own_builds(&self) -> Vec<LevelFile> {
        library::list(&self.get::<Folders>().builds())
    }

    fn put_cube(&mut self, x: f32) {
        self.propose(Edit::adding([cube(x, 0.5, 0.5)]));
    }

    fn kept_versions(&self) -> Vec<LevelFile> {
        self.get::<Session>().path.iter().flat_map(|path| Versions::of(path, self.get()).list()).collect()
    }
}

fn solids_in(file: &LevelFile) -> usize {
    Level::load(&file.path).unwrap().build.solids().count()
}

#[test]
fn joining_saves_the_guests_own_build_and_then_leaves_their_files_alone_until_they_keep_a_copy() {
    let mut party = Party::around(Player::with([0.5, 1.5].map(|x| cube(x, 0.5, 0.5))), 0);
    party.add(Player::new()).put_cube(7.5);
    party.join(1);
    party.settle();
    let own = party[1].own_builds();
    party[1].put_cube(3.5);
    party.frames(400);
    assert!(party[1].own_builds() == own && own.len() == 1 && solids_in(&own[0]) == 1);

    party[1].chord("s");
    party[0].put_cube(4.5);
    party.play_until("the copy has followed", |party| {
        party[1].own_builds().iter().any(|file| solids_in(file) == 4)
    });
    assert_eq!((party[1].own_builds().len(), solids_in(&own[0])), (2, 1));
}

#[test]
fn a_guest_has_a_copy_if_the_host_stops_or_vanishes_but_not_after_choosing_to_leave() {
    let mut party = Party::new(3);
    party[0].put_cube(0.5);
    party.settle();
    party[1].intend(Intent::Leave);
    party.wires().is_down = true;
    party.wires().cut(2, true);
    party[0].put_cube(1.5);
    party[0].intend(Intent::Leave);
    party.frames(5);
    assert!(
        party[2].was_told("Out of touch")
            && party[3].was_told("the host has closed the build. A copy is in My builds")
    );
    let after_restart = party
        .players
        .drain(1..)
        .map(|guest| Vec::from_iter(guest.restart().own_builds().iter().map(solids_in)));
    assert_eq!(Vec::from_iter(after_restart), [vec![], vec![1], vec![2]]);
}

#[test]
fn after_a_dropped_link_a_guest_comes_back_by_itself_with_its_edits_and_its_undo() {
    let mut party = Party::new(1);
    party.wires().delays = [4, 4];
    // The host gets the first edit, but its answer is lost. The second is lost on the way, and the third is made apart.
    party[1].put_cube(0.5);
    party.frames(5);
    party[1].put_cube(1.5);
    party.wires().is_down = true;
    party.wires().cut(1, false);
    party.frames(10);
    party[1].put_cube(2.5);
    party[0].put_cube(9.5);
    party.frames(200);
    assert_eq!([0, 1].map(|who| party[who].blocks().len()), [2, 3]);
    party.wires().is_down = false;
    party.settle();
    assert!(party[0].blocks().len() == 4 && !party[1].was_told("taken back"));
    (0..3).for_each(|_| party[1].chord("z"));
    party.settle();
    assert_eq!(party[0].positions(), [[9.5, 0.5, 0.5]]);
}

#[test]
fn work_that_was_done_apart_waits_for_gravity_to_end_and_outlasts_a_restored_version() {
    let mut party = Party::around(Player::with([cube(0.5, 3.5, 0.5)]), 1);
    let build_apart = |party: &mut Party, x: f32| {
        party.wires().is_down = true;
        party.wires().cut(1, true);
        party.frames(5);
        party[1].put_cube(x);
    };
    build_apart(&mut party, 4.5);
    party[0].tap(KeyG);
    party.wires().is_down = false;
    party.play_until("the guest is in the run", |party| party[1].is_simulating());
    party.frames(20);
    party[0].tap(KeyG);
    party.settle();
    assert!(party[0].blocks().len() == 2 && !party[1].was_told("taken back"));

    build_apart(&mut party, 6.5);
    party[0].chord("s");
    party[0].await_notice("Saved to");
    let level = party[0].get::<Session>().path.clone().unwrap();
    party[0].request(Request::Open(Source::File(level)));
    party.wires().is_down = false;
    party.settle();
    assert_eq!(party[1].blocks().len(), 2);
    let is_return =
        |file: &LevelFile| Versions::occasion_of(file).as_deref() == Some("return") && solids_in(file) == 3;
    party.play_until("the guest's copy has the version", |party| {
        party[1].kept_versions().iter().any(is_return)
    });
}

#[test]
fn a_guest_who_quits_before_the_host_has_answered_has_a_copy() {
    let mut party = Party::new(1);
    party.wires().delays = [100, 100];
    party[1].put_cube(0.5);
    let guest = party.players.remove(1).restart();
    assert_eq!(Vec::from_iter(guest.own_builds().iter().map(solids_in)), [1]);
}

#[test]
fn the_host_keeps_a_version_from_before_each_guests_first_edit_and_can_restore_it_for_everyone() {
    let mut party = Party::new(2);
    for (who, x) in [(0, 0.5), (1, 1.5), (1, 2.5), (2, 3.5)] {
        party[who].put_cube(x);
        party.settle();
    }
    let before = |party: &Party| {
        Vec::from_iter(
            party[0]
                .kept_versions()
                .into_iter()
                .filter_map(|file| Some((Versions::occasion_of(&file)?, file))),
        )
    };
    party.play_until("both versions are written", |party| before(party).len() == 2);
    // Later versions do not push them out.
    for x in 0..9 {
        party[0].put_cube(10.5 + x as f32);
        party[0].chord("s");
        party[0].await_notice("Saved to");
    }
    let versions = before(&party);
    assert_eq!(
        Vec::from_iter(versions.iter().map(|(guest, file)| (&**guest, solids_in(file)))),
        [("Player2", 3), ("Player1", 1)]
    );

    let level = party[0].get::<Session>().path.clone().unwrap();
    party[0].request(Request::Restore { level, version: versions[1].1.path.clone() });
    party.settle();
    party[2].put_cube(5.5);
    party.settle();
    assert!(party[1].blocks().len() == 2 && party[1].own_builds().is_empty());
}

#[test]
fn another_build_that_the_host_opens_is_not_shown_to_the_guests() {
    let mut party = Party::new(1);
    party[0].request(Request::Open(Source::Builtin(Builtin::Arch)));
    party.frames(20);
    assert!(
        party[1].guest().is_none()
            && party[1].blocks().is_empty()
            && !party[0].app.world().contains_resource::<Host>()
    );
}

#[test]
fn a_viewer_changes_nothing_until_they_may_build_again() {
    let mut party = Party::new(1);
    party[1].put_cube(0.5);
    party.settle();
    party.wires().delays = [5, 5];
    let guest = party[1].writer();
    party[0].intend(Intent::SetRole(guest, Role::Viewer));
    party[1].put_cube(1.5);
    party.settle();
    assert!(party[1].was_told("taken back: you can only watch"));
    party[1].put_cube(2.5);
    party[1].chord("z");
    party[1].tap(KeyG);
    party[1].app.world_mut().resource_mut::<SceneSettings>().season = Season::Winter;
    party.frames(300);
    assert!(party.iter().all(|player| player.blocks().len() == 1
        && !player.is_simulating()
        && player.scene().season == Season::Summer));

    party[0].intend(Intent::SetRole(guest, Role::Builder));
    party.frames(20);
    party[1].chord("z");
    party.settle();
    assert!(party[0].blocks().is_empty(), "the step has waited");
}

#[test]
fn the_host_removes_a_guest_and_undoes_all_that_they_did_but_not_what_others_did_since() {
    let mut host = Player::with([house(0.0, 0.0, -8.0, [3.0; 3]), house(6.0, 0.0, -8.0, [3.0; 3])]);
    host.put_cube(0.5);
    let mut party = Party::around(host, 2);
    let (before, houses) =
        (party[0].build().clone(), Vec::from_iter(party[0].build().structures().map(|(id, _)| id)));
    let (vandal, block) = (party[1].writer(), party[1].first_block());
    let raising = Edit::shaping(hill(party[1].build().land(), Vec2::new(3.0, -8.0), 9.0, 2.0));
    let gift = party[1].build().reserve_id();
    for edit in [
        Edit::removing([houses[0], block]),
        raising,
        Edit::adding([cube(4.5, 0.5, 0.5)]),
        Edit::adding_as([(gift, cube(6.5, 0.5, 0.5))]),
    ] {
        party[1].propose(edit);
        party.settle();
    }
    party[2].propose(Edit::setting([(gift, cube(7.5, 0.5, 0.5))]));
    party.settle();
    let damaged = saved(party[0].build());
    party[0].intend(Intent::Remove(vandal));
    party[0].intend(Intent::UndoWork(vandal));
    party.frames(5);
    party.settle();
    assert!(party[1].guest().is_none() && party[1].was_told("the host has removed you"));
    let mut after = party[2].build().clone();
    after.apply(Edit::removing([gift])).unwrap();
    assert!(saved(&after) == saved(&before) && party[2].build().get(gift).is_some());
    party[0].chord("z");
    party.settle();
    assert_eq!(saved(party[2].build()), damaged);
}

#[test]
fn a_ninth_player_is_told_that_the_build_is_full() {
    let mut party = Party::new(MAX_PLAYERS);
    assert!(
        party[MAX_PLAYERS].was_told("Could not join: the build is full")
            && party[MAX_PLAYERS - 1].guest().is_some()
    );
    party[1].intend(Intent::Leave);
    party.join(MAX_PLAYERS);
    party.settle();
    assert!(party[MAX_PLAYERS].guest().is_some());
}

fn ending(connection: &mut dyn Transport) -> Option<Reason> {
    std::iter::from_fn(|| connection.receive())
        .find_map(|event| if let Event::Closed(_, reason) = event { Some(reason) } else { None })
}

#[test]
fn a_guest_whose_game_has_stopped_is_dropped_and_the_others_play_on() {
    let mut party = Party::new(1);
    let (mut stopped, peer) = party.connect();
    stopped.send(Command::Send(peer, sample_messages().remove(0)));
    party.iter_mut().for_each(|player| player.set_frame_rate(5.0));
    party.frames(250);
    assert_eq!(ending(&mut *stopped), None);
    party.frames(60);
    assert!(ending(&mut *stopped) == Some(Reason::TooSlow) && !party[1].was_told("Out of touch"));
}

#[test]
fn a_connection_that_is_in_no_roster_ends_with_its_invite() {
    let mut party = Party::new(1);
    let (mut lurking, _) = party.connect();
    party.frames(2);
    party[0].intend(Intent::RenewInvite);
    party.frames(2);
    assert!(ending(&mut *lurking) == Some(Reason::WrongSecret) && party[1].guest().is_some());
}

#[test]
fn mutated_messages_never_stop_the_host_or_a_guest_or_leave_a_build_that_cannot_be_opened() {
    let (samples, mut random) = (sample_messages(), fastrand::Rng::with_seed(9));
    let (mut dropped, mut edited) = (0, 0);
    for _ in 0..4 {
        let mut party = Party::new(0);
        party.add(Player::new());
        // It is the first guest that the samples fit, so the honest one comes second.
        let (mut connection, mut peer) = party.connect();
        connection.send(Command::Send(peer, samples[0].clone()));
        party.frames(1);
        party.join(1);
        party.settle();
        for _ in 0..400 {
            let mut message = samples[random.usize(1..samples.len())].clone();
            for _ in 0..random.usize(..3) {
                let index = random.usize(4..message.len());
                message[index] =
                    [random.u8(..), message[index] ^ 1 << random.u8(..8), 0xff, 0x7f][random.usize(..4)];
            }
            connection.send(Command::Send(peer, message));
            party.frames(1);
            if ending(&mut *connection).is_some() {
                dropped += 1;
                connection.send(Command::Redial);
                let Some(Event::Connected(again, _)) = connection.receive() else {
                    panic!("it connects again")
                };
                peer = again;
                connection.send(Command::Send(peer, samples[0].clone()));
            }
        }
        drop(connection);
        party.settle();
        edited += party[0].build().len();
        assert!(party[1].guest().is_some_and(|guest| guest.mismatches == 0), "{:?}", party[1].notices);
        level::parse(&saved(party[0].build())).unwrap();
    }
    assert!(dropped > 100 && edited > 20, "{dropped} {edited}");
}
