//! The real game under rough treatment: killed while it saves, closed in every way, and minimised.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::commands::succeed;
use crate::desktop::{Desktop, wait_for};
use crate::{number_in, read_json};

fn count(level: &Value) -> usize {
    level["blocks"].as_array().unwrap().len()
}

/// `KILLS=200 cargo test a_kill_during -- --nocapture` makes it long.
#[test]
fn a_kill_during_a_save_leaves_a_whole_level() {
    let desktop = Desktop::new();
    let run = |words: &str| succeed(crate::game(desktop.home.path()).args(words.split(' ')));
    run("convert workshop big.json");
    let mut level = read_json(&desktop.path("big.json")).unwrap();
    level["blocks"].as_array_mut().unwrap().extend((0..60_000).map(|index| {
        let position = [index % 50, index / 2500, 100 + index / 50 % 50].map(|cell| cell as f32 + 0.5);
        json!({"shape": "cube", "material": "jade", "position": position})
    }));
    fs::write(desktop.path("big.json"), level.to_string()).unwrap();
    let whole = run("info big.json --json");
    let drafts = || {
        let files = desktop.home.path().read_dir().unwrap().flatten();
        files.filter(|file| file.file_name().to_string_lossy().starts_with(".big.json.")).collect::<Vec<_>>()
    };
    let (mut random, wanted) = (fastrand::Rng::with_seed(3), number_in("KILLS", 3));
    let (mut kills, mut interrupted) = (0, 0);
    // On a busy machine a save can end between being seen and the kill.
    while kills < wanted || (interrupted == 0 && kills < wanted + 20) {
        kills += 1;
        let (game, written) = (desktop.play(&["big.json"]), random.u64(..4 << 20));
        let is_due = |file: &fs::DirEntry| file.metadata().is_ok_and(|file| file.len() >= written);
        wait_for("a save to be under way", || {
            desktop.xdotool("key ctrl+s");
            let start = Instant::now();
            let mut looks =
                std::iter::repeat_with(drafts).take_while(|_| start.elapsed() < Duration::from_secs(3));
            looks.find(|drafts| drafts.iter().any(is_due))
        });
        drop(game);
        assert_eq!(run("info big.json --json"), whole);
        interrupted += drafts().iter().map(|draft| fs::remove_file(draft.path()).unwrap()).count();
    }
    println!("{interrupted} of {kills} kills left a save half done");
    assert!(interrupted > 0, "no kill came in the middle of a save");
}

#[test]
fn a_build_that_was_never_saved_by_hand_is_there_after_a_kill() {
    let desktop = Desktop::new();
    let game = desktop.play(&["empty"]);
    desktop.xdotool("click 1 sleep 0.5 click 3");
    let last_build =
        || Some(read_json(&desktop.path("settings.json"))?["last_build"]["file"].as_str()?.to_owned());
    let path = wait_for("the autosave", last_build);
    drop(game);
    assert_eq!(count(&read_json(path.as_ref()).unwrap()), 1);
}

#[test]
fn a_signal_the_close_button_and_a_lost_display_each_save() {
    type Leave = fn(&mut Desktop, u32);
    fn signal(name: &str, process: u32) {
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -{name} {process}")])
                .status()
                .unwrap()
                .success()
        );
    }
    let ways: [(Leave, bool); 4] = [
        (|_, game| signal("TERM", game), true),
        (|_, game| signal("HUP", game), true),
        (|desktop, _| desktop.close_window(), true),
        (|desktop, _| desktop.lose_display(), false),
    ];
    for (leave, is_clean) in ways {
        let mut desktop = Desktop::new();
        let mut game = desktop.play(&["hut.json"]);
        // Moving starts no autosave, so only the way out can have written the camera.
        let start = desktop.save("hut.json");
        desktop.catch_up();
        desktop.xdotool("keydown s sleep 0.5 keyup s");
        desktop.catch_up();
        leave(&mut desktop, game.0.id());
        let status = wait_for("the game to end", || game.0.try_wait().unwrap());
        assert!(status.success() || !is_clean, "{}", desktop.stderr());
        assert_ne!(
            read_json(&desktop.path("hut.json")).unwrap()["camera"],
            start["camera"],
            "{}",
            desktop.stderr()
        );
    }
}

#[test]
fn a_minimised_game_goes_to_sleep() {
    let desktop = Desktop::new();
    let game = desktop.play(&["empty"]);
    desktop.xdotool(&format!("click 1 sleep 0.5 windowminimize {}", desktop.window()));
    // A game that draws frames never goes this long without using the processor.
    let ticks = || {
        let stat = fs::read_to_string(format!("/proc/{}/stat", game.0.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>()
    };
    wait_for("the game to idle", || {
        let before = ticks();
        std::thread::sleep(Duration::from_millis(250));
        (ticks() == before).then_some(())
    });
}
