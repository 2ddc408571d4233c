//! Building together: edits, undo, holding, the sky, and what players see of each other.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;
use proptest::prelude::*;
use proptest::sample::Index;

use super::party::Party;
use super::player::Player;
use super::sequences::any_move;
use crate::build::tests::{cube, seeded};
use crate::build::writer_tests::any_edit;
use crate::build::{Edit, Id};
use crate::files::level;
use crate::game::modes::Gesture;
use crate::scene::{Look, SceneSettings, Season};
use crate::together::tests::saved;
use crate::together::{ChatText, Friends, Intent};
use crate::tools::{DrawKind, Tool};

impl Player {
    pub fn first_block(&self) -> Id {
        self.build()
            .blocks()
            .filter(|(id, block)| !id.is_laid() && block.is_solid())
            .map(|(id, _)| id)
            .min()
            .unwrap()
    }

    fn move_first_block(&mut self, x: f32) {
        self.propose(Edit::setting([(self.first_block(), cube(x, 0.5, 0.5))]));
    }
}

fn around_a_cube(guests: usize) -> Party {
    Party::around(Player::with([cube(0.5, 0.5, 0.5)]), guests)
}

#[test]
fn an_edit_shows_at_once_for_its_author_and_then_for_everyone() {
    let mut party = Party::new(2);
    party.wires().delays = [10, 10];
    party[1].place_at([0.5, 0.0, 0.5]);
    assert_eq!(party.iter().map(|player| player.blocks().len()).collect::<Vec<_>>(), [0, 1, 0]);
    party.settle();
    assert!(party.iter().all(|player| player.positions() == [[0.5, 0.5, 0.5]]));
}

#[test]
fn of_two_edits_to_one_block_the_later_is_taken_back_with_a_notice_and_leaves_no_undo_step() {
    let mut party = around_a_cube(2);
    party[2].propose(Edit::adding([cube(9.5, 0.5, 0.5)]));
    party.settle();
    party.wires().delays = [6, 6];
    party[1].move_first_block(2.5);
    party.frames(3);
    party[2].move_first_block(4.5);
    party.settle();
    assert_eq!(party[2].positions()[0], [2.5, 0.5, 0.5]);
    assert!(
        party[2].was_told("Your edit was taken back: it has been changed since")
            && !party[1].was_told("taken back")
    );
    party[2].chord("z");
    party.settle();
    assert_eq!(party[0].positions(), [[2.5, 0.5, 0.5]]);
}

#[test]
fn undo_is_ones_own_and_stops_at_anothers_later_work() {
    let mut party = Party::new(1);
    for (who, x) in [(1, 0.5), (0, 2.5), (1, 4.5), (0, 6.5)] {
        party[who].propose(Edit::adding([cube(x, 0.5, 0.5)]));
        party.settle();
    }
    party[1].chord("z");
    party.settle();
    let xs = |party: &Party| Vec::from_iter(party[0].positions().iter().map(|position| position[0]));
    assert_eq!(xs(&party), [2.5, 6.5, 0.5]);
    let theirs = party[0].build().blocks().find(|(_, block)| block.position.x == 0.5).unwrap().0;
    party[0].propose(Edit::setting([(theirs, cube(1.5, 0.5, 0.5))]));
    party.settle();
    party[1].chord("z");
    party.settle();
    assert!(xs(&party) == [2.5, 6.5, 1.5] && party[1].was_told("That step stays as it is"));
}

#[test]
fn a_house_grows_for_friends_as_it_is_dragged_is_held_meanwhile_and_is_one_undo_step() {
    let mut party = Party::new(2);
    party[1].stand([0.0, 9.0, 14.0], [0.0; 3]);
    party[1].choose(DrawKind::House);
    party[1].aim_at([-3.0, 0.0, -2.0]);
    party[1].button(Right, true);
    let mut widths = Vec::new();
    for x in [1.0, 3.0, 5.0] {
        party[1].aim_at([x, 0.0, 3.0]);
        // Another's edits in between must not split the gesture's undo step.
        party[0].propose(Edit::adding([cube(20.5 + x, 0.5, 0.5)]));
        party.settle();
        widths.push(party[2].house(0).size.x);
    }
    assert!(widths.is_sorted_by(|a, b| a < b) && party[2].build().len() > 200, "{widths:?}");
    let house = party[2].build().structures().next().unwrap().0;
    for who in [0, 2] {
        party[who].propose(Edit::removing([house]));
        assert!(party[who].was_told("a friend is holding it") && party[who].structures().len() == 1);
    }
    party[1].button(Right, false);
    party[1].chord("z");
    party.settle();
    assert!(party[2].structures().is_empty() && party[2].blocks().len() == 3);
}

#[test]
fn when_two_grab_one_block_the_first_keeps_it_until_they_let_go_or_drop_out() {
    let mut party = around_a_cube(2);
    party.wires().delays = [5, 5];
    for who in [1, 2] {
        party[who].aim_at([0.5, 0.9, 0.5]);
        party[who].button(Left, true);
        party.frames(2);
    }
    assert_eq!(party[2].state::<Gesture>(), Gesture::Moving, "it does not know yet");
    party.frames(20);
    assert_eq!([1, 2].map(|who| party[who].state::<Gesture>()), [Gesture::Moving, Gesture::None]);
    party[0].tap(KeyG);
    assert!(!party[0].is_simulating() && party[0].was_told("in the middle of something"));

    party.wires().is_down = true;
    party.wires().cut(1, true);
    party.frames(20);
    party[2].move_first_block(4.5);
    party.frames(20);
    assert_eq!(party[0].positions(), [[4.5, 0.5, 0.5]]);
}

#[test]
fn land_and_an_imported_model_reach_everyone_and_can_be_undone() {
    let mut party = Party::new(2);
    let before = saved(party[0].build());
    party[1].take_tool(Tool::Land);
    party[1].button(Right, true);
    party.frames(30);
    party[1].button(Right, false);
    party[1].propose(Edit::adding([crate::files::tests::crate_model()]));
    party.settle();
    assert!(party[2].build().land().height(Vec2::splat(0.5)) > 0.2);
    assert!(
        party[2]
            .build()
            .blocks()
            .any(|(_, block)| block.as_model().is_some_and(|model| model.triangles() > 0))
    );
    (0..2).for_each(|_| party[1].chord("z"));
    party.settle();
    assert_eq!(saved(party[2].build()), before);
    (0..2).for_each(|_| party[1].chord("y"));
    party.settle();
    assert_ne!(saved(party[2].build()), before);
}

#[test]
fn what_a_drawing_player_sends_does_not_depend_on_the_frame_rate() {
    let sent_at = |rate: f32| {
        let mut party = Party::new(1);
        party.iter_mut().for_each(|player| player.set_frame_rate(rate));
        party[1].take_tool(Tool::Land);
        party[1].button(Right, true);
        let before = party.wires().sent[1];
        party.frames(rate as u32);
        party.wires().sent[1] - before
    };
    let (slow, fast) = (sent_at(60.0), sent_at(240.0));
    assert!(slow > 1000 && fast < 2 * slow, "{slow} and {fast} bytes");
}

#[test]
fn the_sun_and_the_season_are_shared_but_the_look_and_the_filters_are_not() {
    let mut party = Party::new(2);
    let mut scene = party[1].app.world_mut().resource_mut::<SceneSettings>();
    (scene.season, scene.sun.elevation, scene.look) = (Season::Winter, 40.0, Look::Toon);
    party[1].tap(Digit1);
    party.frames(300);
    assert!(
        party
            .iter()
            .all(|player| player.scene().season == Season::Winter && player.scene().sun.elevation == 40.0)
    );
    let is_own = |player: &Player| (player.scene().look == Look::Toon, player.scene().filters.len());
    assert_eq!(Vec::from_iter(party.iter().map(is_own)), [(false, 0), (true, 1), (false, 0)]);

    party[2].tap_all(&[(ShiftLeft, ""), (KeyU, "")]);
    party.frames(600);
    let elevations = Vec::from_iter(party.iter().map(|player| player.scene().sun.elevation));
    assert!(elevations.iter().all(|own| *own < 39.0 && (own - elevations[0]).abs() < 1.1), "{elevations:?}");
}

#[test]
fn friends_see_each_others_figure_ghost_spot_and_text_and_can_go_to_each_other() {
    let mut party = Party::new(1);
    party[1].stand([20.0, 4.0, 6.0], [20.5, 0.0, 0.5]);
    party.frames(10);
    // One who comes later is told of those who stand still.
    party.add(Player::new());
    party.join(2);
    party.settle();
    party[1].tap(Semicolon);
    party[1].intend(Intent::Say(ChatText::new("<b>Look</b>\nhere")));
    party.frames(60);
    let (writer, friends) = (party[1].writer(), party[2].get::<Friends>());
    let (member, friend) = friends.present().find(|(member, _)| member.writer == writer).unwrap();
    let figure = friend.figure.as_ref().unwrap();
    assert!(member.name() == "Player 1" && figure.eye.distance(Vec3::new(20.0, 4.0, 6.0)) < 0.05);
    assert_eq!(friend.ghosts.0[0][0].moved(figure.presence.offsets[0]).centre(), Vec3::new(20.5, 0.5, 0.5));
    assert!(friend.pin.unwrap().0.distance(Vec3::new(20.5, 0.0, 0.5)) < 0.1);
    assert_eq!((&**friends.chat[0].text, friends.chat[0].speaker.writer), ("<b>Look</b>here", writer));
    assert!(
        friends.roster().iter().all(|one| friends
            .roster()
            .iter()
            .filter(|other| other.hue == one.hue)
            .count()
            == 1)
    );

    party[0].tap(Quote);
    let (eye, friend) = (party[0].eye(), party[1].eye().position);
    assert!(
        eye.position.distance(friend) < 5.0
            && eye.ray().direction.dot((friend - eye.position).normalize()) > 0.95
    );
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(5) })]

    #[test]
    fn eight_players_who_edit_undo_leave_and_rejoin_over_a_bad_network_end_with_the_same_build(
        steps in prop::collection::vec((0..8_usize, 0..40_u8, 0..10_u8, any::<[Index; 2]>()), 250),
        longest_delay in 1..15_u32,
    ) {
        let mut party = around_a_cube(7);
        party.wires().delays = [0, longest_delay];
        // Random edits seldom collide when the delay is short, so the run begins with two that do.
        party[1].move_first_block(2.5);
        party[2].move_first_block(4.5);
        party.frames(3 * longest_delay + 5);
        for (who, action, kind, choices) in steps {
            match action {
                0..6 => party[who].chord("z"),
                6..8 => party[who].chord("y"),
                8..10 => party.wires().cut(who, kind % 2 == 0),
                10 if who > 0 => party[who].intend(Intent::Leave),
                11..14 if who > 0 && party[who].guest().is_none() => party.join(who),
                14 => party.wires().is_down = kind < 3,
                _ => {
                    let edit = any_edit(party[who].build(), kind, choices);
                    party[who].propose(edit);
                }
            }
            party.frames(u32::from(kind % 3));
        }
        party.wires().is_down = false;
        // The host may still be waiting for a guest who has since come back under another key.
        party.iter_mut().for_each(|player| player.set_frame_rate(2.0));
        party.frames(130);
        party.iter_mut().for_each(|player| player.set_frame_rate(60.0));
        party.settle();
        for who in 1..8 {
            if party[who].guest().is_none() {
                party.join(who);
                party.settle();
            }
        }
        let text = saved(party[0].build());
        prop_assert!(party[0].build().len() > 10, "{} blocks are too few to prove much", party[0].build().len());
        prop_assert!(party.iter().any(|player| player.was_told("taken back")));
        for player in &party[1..] {
            prop_assert_eq!(player.guest().map(|guest| guest.mismatches), Some(0), "{:?}", player.notices);
        }
        prop_assert!(party.iter().all(|player| saved(player.build()) == text));
        prop_assert_eq!(saved(&level::parse(&text).unwrap().build), text);
    }

    #[test]
    fn three_players_who_use_every_tool_at_random_end_with_the_same_build(
        moves in prop::collection::vec((0..3_usize, any_move()), 240),
    ) {
        let mut party = Party::new(2);
        party.wires().delays = [0, 4];
        for (who, next) in moves {
            party[who].make(next);
            party.frames(2);
        }
        for who in [0, 1, 2, 0] {
            party[who].come_to_rest();
            party.frames(20);
        }
        party.settle();
        for player in party.iter() {
            prop_assert!(!player.build().any_lifted() && !player.is_simulating());
            prop_assert!(!player.build().guard.is_held_by_others(player.writer()));
            prop_assert!(player.writer() == default() || player.guest().is_some_and(|guest| guest.mismatches == 0), "{:?}", player.notices);
        }
    }
}
