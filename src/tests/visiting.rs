//! What a visitor to the page meets, as far as it needs no browser: links, touch, and a tab that is hidden.

use bevy::input::mouse::MouseButton::Right;
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::prelude::*;
use tempfile::TempDir;

use super::player::Player;
use crate::files::{Level, Source, library};
use crate::game::modes::Focus;
use crate::platform::Folders;
use crate::player::Touching;
use crate::player::controls::Actions;
use crate::session::{ExitSave, LinkMade, Open, Request, Session};

#[derive(Resource, Default)]
struct Clipboard(Option<String>);

fn copy_link(player: &mut Player) -> String {
    let copy = |mut links: MessageReader<LinkMade>, mut clipboard: ResMut<Clipboard>| {
        links.read().for_each(|link| clipboard.0 = link.0.clone().ok());
    };
    player.app.insert_resource(Clipboard::default()).add_systems(Last, copy);
    player.chord("k");
    player.play_until("the link is made", |player| player.get::<Clipboard>().0.is_some());
    player.get::<Clipboard>().0.clone().unwrap()
}

fn saved_block_counts(player: &Player) -> Vec<usize> {
    let builds = library::list(&player.get::<Folders>().builds());
    let count = |build: &library::LevelFile| Level::load(&build.path).unwrap().build.solids().count();
    let mut counts = Vec::from_iter(builds.iter().map(count));
    counts.sort_unstable();
    counts
}

#[test]
fn a_link_gives_a_friend_the_build_and_the_view_as_a_copy_of_their_own() {
    let mut player = Player::new();
    player.click(Right);
    player.settings().page_address = "https://example.org/play/#old".into();
    let link = copy_link(&mut player);
    assert!(link.starts_with("https://example.org/play/#build="), "{link}");

    let friend = Player::start(TempDir::new().unwrap(), Open::Named(Source::named(link.as_ref())));
    assert_eq!(friend.blocks(), player.blocks());
    assert!(friend.eye().position.distance(player.eye().position) < 1e-3);
    assert!((friend.eye().pitch - player.eye().pitch).abs() < 0.01);
    assert_eq!(friend.restart().blocks(), player.blocks());
}

#[test]
fn opening_a_link_to_an_earlier_state_of_a_build_replaces_nothing() {
    let mut player = Player::new();
    player.click(Right);
    let link = copy_link(&mut player);
    player.place_at([2.5, 0.0, 0.5]);
    player.request(Request::Open(Source::linked(&link)));
    player.quit();
    assert_eq!(saved_block_counts(&player), [1, 2]);
}

#[test]
fn a_link_that_is_cut_short_says_so_and_the_last_build_opens() {
    let mut player = Player::new();
    player.click(Right);
    let link = copy_link(&mut player);
    player.quit();
    drop(player.app);
    let player = Player::start(player.home, Open::Linked(Source::linked(&link[..link.len() - 20])));
    assert!(player.notices.iter().any(|notice| notice.contains("cut short")), "{:?}", player.notices);
    assert_eq!(player.blocks().len(), 1);
}

#[test]
fn a_hidden_tab_saves_at_once_and_later_goes_on_in_the_same_file() {
    let mut player = Player::new();
    for (count, x) in [(1, 0.5), (2, 2.5)] {
        player.place_at([x, 0.0, 0.5]);
        assert!(player.get::<ExitSave>().run_early());
        assert_eq!(saved_block_counts(&player), [count]);
    }
    player.place_at([4.5, 0.0, 0.5]);
    player.chord("s");
    player.await_notice("Saved to");
    assert_eq!((saved_block_counts(&player), &*player.get::<Session>().name), (vec![3], "Empty island"));
}

#[test]
fn hiding_the_tab_just_after_a_save_does_not_stop_later_saves() {
    let mut player = Player::new();
    player.click(Right);
    player.chord("s");
    while !player.get::<ExitSave>().run_early() {
        std::thread::yield_now();
    }
    player.place_at([2.5, 0.0, 0.5]);
    player.play_until("the second block is saved", |player| saved_block_counts(player) == [2]);
}

#[test]
fn losing_the_pointer_pauses_and_never_resumes() {
    let mut player = Player::new();
    for _ in 0..2 {
        player.app.world_mut().resource_mut::<Actions>().has_lost_pointer = true;
        player.frames(1);
        assert_eq!(player.state::<Focus>(), Focus::Paused);
    }
}

/// Puts fingers down, moves each to its second place, and lifts them.
fn swipe(player: &mut Player, fingers: &[[[f32; 2]; 2]]) {
    for (phase, end) in [(TouchPhase::Started, 0), (TouchPhase::Moved, 1), (TouchPhase::Ended, 1)] {
        for (id, finger) in (0..).zip(fingers) {
            let position = finger[end].into();
            player.send(TouchInput { phase, position, window: Entity::PLACEHOLDER, force: None, id });
        }
    }
    player.frames(1);
}

#[test]
fn one_finger_turns_the_view_and_a_pinch_moves_it_but_not_into_the_ground() {
    let mut player = Player::new();
    let before = player.eye();
    swipe(&mut player, &[[[300.0, 300.0], [420.0, 300.0]]]);
    let turned = player.eye();
    assert!((turned.yaw - before.yaw - before.fov / 6.0).abs() < 0.01 && turned.position == before.position);

    swipe(&mut player, &[[[300.0, 300.0], [282.0, 300.0]], [[400.0, 300.0], [418.0, 300.0]]]);
    assert!(player.eye().position.distance(turned.ray().get_point(2.0)) < 0.01);
    swipe(&mut player, &[[[300.0, 300.0], [0.0, 300.0]], [[400.0, 300.0], [700.0, 300.0]]]);
    assert!(player.eye().position.y > 0.0 && player.blocks().is_empty() && player.get::<Touching>().0);

    player.tap(KeyCode::KeyW);
    assert!(!player.get::<Touching>().0);
}
