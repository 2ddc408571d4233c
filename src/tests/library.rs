//! "My builds": names, copies, deleting, and earlier versions.

use bevy::input::mouse::MouseButton::Right;

use super::player::Player;
use crate::files::library::{self, LevelFile};
use crate::files::{Builtin, Source, Versions};
use crate::platform::Folders;
use crate::session::{BuildList, Request, Session};

fn builds(player: &Player) -> Vec<LevelFile> {
    library::list(&player.get::<Folders>().builds())
}

fn save_as(player: &mut Player, name: &str) -> std::path::PathBuf {
    player.request(Request::SaveAs(name.into()));
    player.await_notice("Saved to");
    player.get::<Session>().path.clone().unwrap()
}

#[test]
fn any_name_works_and_none_replaces_another_build() {
    let long = "ü".repeat(80);
    let names = [
        "Côte d’été 🌅",
        "../../up",
        "a/b\\c:d",
        "CON",
        "con",
        "nul.txt",
        "🏰",
        "🏠",
        ".",
        "\"name\": 1",
        &long,
    ];
    let mut player = Player::new();
    for name in names {
        let path = save_as(&mut player, name);
        let stem = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            stem.len() > 4 && stem.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-'),
            "{stem}"
        );
    }
    player.play_until("the menu lists them", |player| player.get::<BuildList>().builds.len() == names.len());
    assert!(names.iter().all(|name| builds(&player).iter().any(|build| build.name == *name)));
}

#[test]
fn builds_are_duplicated_renamed_deleted_and_brought_back() {
    let mut player = Player::new();
    player.click(Right);
    let hut = save_as(&mut player, "Hut");
    player.click(Right);
    player.request(Request::Duplicate(hut.clone()));
    let copy = builds(&player).into_iter().find(|build| build.name == "Hut copy").unwrap().path;
    player.request(Request::Rename(copy.clone(), "Barn".into()));
    player.request(Request::Delete(hut));
    assert!(player.blocks().is_empty());
    assert_eq!(Vec::from_iter(builds(&player).into_iter().map(|build| build.name)), ["Barn"]);

    player.request(Request::Undelete(library::list(&player.get::<Folders>().trash()).remove(0).path));
    for build in builds(&player) {
        player.request(Request::Open(Source::File(build.path)));
        assert_eq!((player.blocks().len(), &player.get::<Session>().name), (2, &build.name));
    }
    assert_eq!(builds(&player).len(), 2);
}

#[test]
fn deleting_for_good_removes_a_deleted_build_and_its_versions_and_no_other() {
    let mut player = Player::new();
    let [gone, kept] = ["Barn", "Mill"].map(|name| save_as(&mut player, name));
    player.request(Request::Delete(gone));
    let folders = player.get::<Folders>().clone();
    let deleted = library::list(&folders.trash()).remove(0).path;
    let versions = || [&deleted, &kept].map(|path| Versions::of(path, &folders).list().len());
    assert_eq!(versions(), [1, 1]);
    player.request(Request::DeleteForGood(deleted.clone()));
    assert!(versions() == [0, 1] && !deleted.exists() && kept.exists());
}

#[test]
fn a_few_earlier_versions_are_kept_and_restoring_one_loses_nothing() {
    let mut player = Player::new();
    let path = save_as(&mut player, "Row");
    for x in 0..11 {
        player.place_at([x as f32 + 0.5, 0.0, 0.5]);
        player.chord("s");
        player.await_notice("Saved to");
    }
    let kept = Versions::of(&path, player.get());
    assert_eq!(kept.list().len(), 8);
    for (version, blocks) in [(7, 4), (0, 11)] {
        player.request(Request::Restore { level: path.clone(), version: kept.list().remove(version).path });
        assert_eq!(player.blocks().len(), blocks);
    }

    // Merely looking around adds no version, and so pushes no old one out.
    let versions = kept.list();
    player.aim_at([9.0, 9.0, 9.0]);
    let _home = player.restart();
    assert_eq!(kept.list(), versions);
}

#[test]
fn a_built_in_level_is_copied_only_once_it_is_edited() {
    let mut player = Player::new();
    player.request(Request::Open(Source::Builtin(Builtin::Lighthouse)));
    player.tap(bevy::input::keyboard::KeyCode::KeyL);
    player.request(Request::Open(Source::Builtin(Builtin::Arch)));
    player.tap(bevy::input::keyboard::KeyCode::KeyL);
    let mut player = player.restart();
    assert!(builds(&player).is_empty());
    player.click(bevy::input::mouse::MouseButton::Left);
    player.place_at([3.0, 0.0, -20.0]);
    player.request(Request::New(Default::default()));
    let [copy] = &builds(&player)[..] else { panic!("one copy") };
    player.request(Request::Open(Source::File(copy.path.clone())));
    assert_eq!(player.blocks().len(), Builtin::Arch.level().build.solids().count() + 1);
}

#[test]
fn versions_keep_their_order_whatever_the_clock_says() {
    use std::fs;
    use std::time::{Duration, UNIX_EPOCH};
    let equal_and_backward: [fn(u64) -> u64; 2] = [|_| 1000, |save| 5000 - 100 * save];
    for clock in equal_and_backward {
        let home = tempfile::tempdir().unwrap();
        let path = home.path().join("hut.json");
        let kept = Versions::of(&path, &Folders::under(home.path()));
        let contents =
            || Vec::from_iter(kept.list().iter().map(|version| fs::read(&version.path).unwrap()[0]));
        let save = |content: u8| {
            fs::write(&path, [content]).unwrap();
            let time = UNIX_EPOCH + Duration::from_secs(clock(content.into()));
            fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
            kept.keep_version().unwrap();
        };
        // This version has a file name as the first release wrote it.
        let earlier = kept.thumbnail().with_file_name("version-2.json");
        fs::create_dir_all(earlier.parent().unwrap()).unwrap();
        fs::write(earlier, [0]).unwrap();
        [1, 2, 2].into_iter().for_each(save);
        assert_eq!(contents(), [2, 1, 0]);
        (3..=12).chain([6]).for_each(save);
        assert_eq!(contents(), [6, 12, 11, 10, 9, 8, 7, 5]);
    }
}
