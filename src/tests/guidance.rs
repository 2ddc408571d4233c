//! Hints and blueprints.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::math::Vec3;
use strum::VariantArray;

use super::player::Player;
use crate::build::Shape;
use crate::files::{Builtin, Source};
use crate::session::Request;
use crate::settings::Hint;
use crate::tools::{AimedGuide, Blueprint};

#[test]
fn each_hint_leaves_once_it_is_done_and_none_comes_back() {
    let mut player = Player::new();
    for &hint in Hint::VARIANTS {
        assert_eq!(player.settings().next_hint(), Some(hint));
        match hint {
            Hint::Look => player.move_mouse(150.0, 0.0),
            Hint::Fly => player.hold(&[KeyS], 0.1),
            Hint::Place => player.place_at([0.5, 0.0, 0.5]),
            Hint::Drag => player.click(Left),
            Hint::Material => player.tap(KeyE),
            Hint::Filter => player.tap(Digit4),
            Hint::Photo => player.tap(KeyI),
        }
    }
    assert_eq!(player.restart().settings().next_hint(), None);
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
