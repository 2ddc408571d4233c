//! Hints and blueprints.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::math::Vec3;

use super::player::Player;
use crate::build::laying::tests::house;
use crate::build::{Material, Rgb, Shape};
use crate::files::{Builtin, Source};
use crate::player::settings::Hint;
use crate::scene::Eye;
use crate::session::Request;
use crate::tools::shared::hints::{Framing, Hints};
use crate::tools::{AimedGuide, Blueprint, DrawKind, Handles, Tool};

impl Player {
    fn hints(&self) -> Hints {
        Hints::now(self.get(), self.state::<Tool>(), self.get())
    }
}

#[test]
fn each_hint_leaves_once_it_is_done_and_none_comes_back() {
    let mut player = Player::new();
    for hint in Hint::FIRST_MINUTE.into_iter().chain(Hint::LATER) {
        assert_eq!(player.hints().lesson, Some(hint));
        match hint {
            Hint::Look => player.move_mouse(150.0, 0.0),
            Hint::Fly => player.hold(&[KeyS], 0.1),
            Hint::Place => player.place_at([-8.5, 0.0, 0.5]),
            Hint::Draw => {
                player.tap(Tab);
                player.stand([0.0, 9.0, 14.0], [-3.0, 0.0, -2.0]);
                player.button(Right, true);
                player.aim_at([3.0, 0.0, 2.0]);
                player.button(Right, false);
            }
            Hint::Roof => {
                let top = player
                    .get::<Handles>()
                    .list
                    .iter()
                    .map(|handle| handle.at)
                    .max_by(|a, b| a.y.total_cmp(&b.y))
                    .unwrap();
                player.aim_at(top.into());
                player.button(Left, true);
                player.aim_at((top + Vec3::Y).into());
                player.button(Left, false);
            }
            Hint::Hill => {
                player.take_tool(Tool::Land);
                player.aim_at([0.0; 3]);
                player.button(Right, true);
                player.wait(1.5);
                assert_eq!(player.hints().lesson, Some(hint), "it stays while the button is held");
                player.button(Right, false);
            }
            Hint::Pond => {
                player.choose(DrawKind::Pond);
                player.stand([14.0, 12.0, 24.0], [14.0, 0.0, 14.0]);
                player.stroke(&[[11.0, 0.0, 14.0], [14.0, 0.0, 14.0], [17.0, 0.0, 14.0]]);
            }
            Hint::Photo => {
                player.aim_at([0.0, 4.0, 0.0]);
                player.tap(KeyI);
            }
            Hint::Link => player.chord("k"),
            Hint::Enter => {
                let eye = player.house(0).place.position + Vec3::Y * 1.7;
                player.stand(eye.into(), (eye - Vec3::Z).into());
            }
            Hint::Flashlight => player.tap(KeyQ),
            Hint::Filter => {
                player.tap(Digit2);
                assert_eq!(player.hints().lesson, Some(hint), "it stays to say how to clear the filter");
                player.tap(Digit0);
            }
            Hint::Sun => player.hold(&[KeyU], 0.2),
            _ => player.tap(KeyG),
        }
        player.frames(2);
    }
    assert_eq!(player.restart().hints().lesson, None);
}

#[test]
fn the_hint_to_draw_a_house_waits_for_a_house_of_the_players_own() {
    let mut player = Player::with([house(20.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
    player.settings().hints_done.extend([Hint::Look, Hint::Fly, Hint::Place]);
    player.tap(Tab);
    player.stand([0.0, 9.0, 14.0], [0.0; 3]);
    for (notch, x, hint) in [(-1.0, -8.0, Hint::Draw), (1.0, 2.0, Hint::Roof)] {
        player.wheel(notch);
        player.stroke(&[[x, 0.0, 0.0], [x + 3.0, 0.0, 3.0]]);
        player.frames(1);
        assert_eq!(player.hints().lesson, Some(hint));
    }
}

#[test]
fn a_drag_that_is_cancelled_keeps_its_hint() {
    for hint in [Hint::Draw, Hint::Hill, Hint::Pond] {
        let mut player = Player::with([house(20.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
        match hint {
            Hint::Draw => player.choose(DrawKind::House),
            Hint::Pond => player.choose(DrawKind::Pond),
            _ => player.take_tool(Tool::Land),
        }
        for is_cancelled in [true, false] {
            player.stand([0.0, 9.0, 14.0], [-3.0, 0.0, -2.0]);
            player.button(Right, true);
            player.aim_at([3.0, 0.0, 2.0]);
            player.wait(1.0);
            if is_cancelled {
                player.chord("z");
            }
            player.button(Right, false);
            player.frames(2);
            assert_eq!(player.settings().hints_done.contains(&hint), !is_cancelled, "{hint:?}");
        }
    }
}

#[test]
fn a_hint_can_be_skipped() {
    let mut player = Player::new();
    player.tap(F1);
    assert_eq!(player.hints().lesson, Some(Hint::Fly));
}

#[test]
fn a_tool_is_taught_until_it_has_been_used_and_the_lesson_keeps_its_place() {
    let mut player = Player::new();
    player.take_tool(Tool::Fill);
    assert_eq!(player.hints(), Hints { lesson: Some(Hint::Look), tool: Some(Hint::Fill) });
    player.click(Right);
    assert_eq!(player.hints(), Hints { lesson: Some(Hint::Look), tool: None });
    player.take_tool(Tool::Paint);
    player.tap(F1);
    assert_eq!(player.hints(), Hints { lesson: Some(Hint::Look), tool: None });
}

#[test]
fn the_first_photo_is_taken_outdoors_and_facing_the_newest_house() {
    let mut player =
        Player::with([house(20.0, 0.0, 0.0, [6.0, 3.0, 4.0]), house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
    let places = [
        ([0.0, 1.7, 1.0], [0.0, 1.7, 0.0], Framing::Indoors),
        ([10.0, 1.7, 9.0], [20.0, 1.7, 0.0], Framing::FacingAway),
        ([0.0, 1.7, 4.0], [0.0, 1.7, 0.0], Framing::TooClose),
        ([10.0, 1.7, 9.0], [0.0, 1.7, 0.0], Framing::Good),
    ];
    for (eye, target, framing) in places {
        player.stand(eye, target);
        player.tap(KeyI);
        assert_eq!(Framing::of(player.get(), player.get()), framing);
        assert_eq!(player.settings().hints_done.contains(&Hint::Photo), framing == Framing::Good);
    }
}

#[test]
fn an_empty_island_offers_ideas_until_something_is_built() {
    let mut player = Player::new();
    player.settings().hints_done.extend(Hint::FIRST_MINUTE);
    assert_eq!(player.hints().lesson, Some(Hint::Ideas));
    player.place_at([0.5, 0.0, 0.5]);
    assert_eq!(player.hints().lesson, Some(Hint::Flashlight), "there is no house to walk into");
}

#[test]
fn holding_the_tool_key_opens_a_picker_that_takes_the_mouse_and_remembers() {
    let mut player = Player::new();
    let (eye, open) = (*player.get::<Eye>(), |player: &mut Player| {
        player.key(Tab, "", true);
        player.wait(0.4);
    });
    open(&mut player);
    assert_eq!(player.state::<Tool>(), Tool::Build);
    player.move_mouse(46.0, 3.0 * 46.0);
    player.click(Right);
    player.move_mouse(3.0 * 46.0, 2.0 * 46.0);
    player.key(Tab, "", false);
    player.frames(2);
    let brush = player.settings().brush;
    assert_eq!((brush.material, brush.color), (Material::Brick, Some(Rgb::hex(0xe4762e))));
    assert!(
        player.blocks().is_empty() && *player.get::<Eye>() == eye && player.state::<Tool>() == Tool::Build
    );

    player.tap(KeyE);
    open(&mut player);
    player.move_mouse(46.0, -46.0);
    player.key(Tab, "", false);
    player.frames(2);
    assert_eq!(player.settings().brush.material, Material::Brick);
    assert_eq!(player.restart().settings().recent, ["Brick", "Orange"]);
}

#[test]
fn holding_the_tool_key_without_moving_changes_nothing_and_one_chord_goes_back_to_build() {
    let mut player = Player::new();
    player.tap(Tab);
    player.hold(&[Tab], 0.6);
    assert_eq!(player.state::<Tool>(), Tool::Draw);
    player.tap_all(&[(ShiftLeft, ""), (Tab, "")]);
    assert_eq!(player.state::<Tool>(), Tool::Build);
}

#[test]
fn the_picker_has_a_page_for_the_house_that_is_aimed_at() {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
    player.stand([0.0, 9.0, 9.0], [0.0, 4.0, 0.0]);
    player.key(Tab, "", true);
    player.wait(0.4);
    player.wheel(1.0);
    player.move_mouse(46.0, 0.0);
    player.key(Tab, "", false);
    player.frames(3);
    assert_eq!(player.house(0).roof, crate::build::structure::HouseRoof::Hip);
}

#[test]
fn pausing_closes_the_picker_and_chooses_nothing() {
    let mut player = Player::new();
    player.key(Tab, "", true);
    player.wait(1.0);
    player.tap(Escape);
    player.frames(2);
    assert_eq!(player.state::<Tool>(), Tool::Build);
}

fn following(level: Builtin) -> Player {
    let mut player = Player::new();
    player.request(Request::Blueprint(Source::Builtin(level)));
    player
}

/// Aims at a block of the glowing layer from some side where it shows.
fn aim_at_guide(player: &mut Player) -> Shape {
    let target = player.get::<Blueprint>().next[0].position;
    for side in [Vec3::Y + Vec3::Z * 0.1, Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X] {
        player.stand((target + side * 5.0).into(), target.into());
        if let AimedGuide::Block(guide) = player.get() {
            return guide.shape();
        }
    }
    panic!("the guide at {target} cannot be aimed at");
}

#[test]
fn each_blueprint_can_be_built_with_the_wheel_and_one_button() {
    let mut sizes = Vec::new();
    for level in Builtin::BLUEPRINTS {
        let (mut player, plan) = (following(level), level.level().build);
        for built in 0..plan.len() {
            assert_eq!(player.get::<Blueprint>().built(), built, "{level}");
            let shape = aim_at_guide(&mut player);
            while player.settings().brush.shape != shape {
                player.wheel(-1.0);
            }
            player.click(Right);
        }
        assert!(player.was_told("Finished") && player.get::<Blueprint>().plan.is_empty(), "{level}");
        let is_built = |wanted: &crate::build::Block| {
            player
                .blocks()
                .iter()
                .any(|block| block.coincides_with(wanted) && block.material() == wanted.material())
        };
        assert!(plan.solids().all(is_built), "{level}");
        sizes.push(plan.len());
    }
    assert!(sizes.is_sorted());
}

#[test]
fn a_blueprint_takes_only_the_right_shape_follows_undo_and_is_saved() {
    let mut player = following(Builtin::Arch);
    assert!(player.get::<Blueprint>().next.iter().all(|block| block.position.y == 0.5));
    aim_at_guide(&mut player);
    player.wheel(-1.0);
    player.click(Right);
    assert!(player.blocks().is_empty());
    player.wheel(1.0);
    for _ in 0..3 {
        aim_at_guide(&mut player);
        player.click(Right);
    }
    player.chord("z");
    let player = player.restart();
    let blueprint = player.get::<Blueprint>();
    assert_eq!((blueprint.built(), blueprint.plan.len(), blueprint.next[0].position.y), (2, 14, 1.5));
}
