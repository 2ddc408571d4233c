//! The real game under rough treatment: killed while it saves, and in a storm of input.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::desktop::{Desktop, read_json, wait_for};

fn count(level: &Value) -> usize {
    level["blocks"].as_array().unwrap().len()
}

#[test]
fn a_kill_during_a_save_leaves_a_whole_level() {
    const BLOCKS: usize = 120_000;
    let desktop = Desktop::new();
    let block = |index: usize| {
        let position = [index % 50, index / 50 % 50, index / 2500].map(|cell| cell as f32 + 0.5);
        json!({"shape": "cube", "material": "jade", "position": position})
    };
    let level = json!({"version": 1, "scenery": "studio", "blocks": Vec::from_iter((0..BLOCKS).map(block))});
    fs::write(desktop.path("big.json"), level.to_string()).unwrap();
    let drafts = || {
        let files = desktop.home.path().read_dir().unwrap().flatten();
        files.filter(|file| file.file_name().to_string_lossy().starts_with(".big.json.")).collect::<Vec<_>>()
    };
    let mut interrupted = 0;
    for written in [0, 2 << 20, 6 << 20] {
        let game = desktop.play(&["big.json"]);
        wait_for("a save to be under way", || {
            desktop.xdotool("key ctrl+s");
            let (start, is_due) = (Instant::now(), |file: &fs::DirEntry| {
                file.metadata().is_ok_and(|file| file.len() >= written)
            });
            let mut looks =
                std::iter::repeat_with(drafts).take_while(|_| start.elapsed() < Duration::from_secs(3));
            looks.find(|drafts| drafts.iter().any(is_due))
        });
        drop(game);
        assert_eq!(count(&read_json(&desktop.path("big.json")).expect("the level is whole")), BLOCKS);
        interrupted += drafts().iter().map(|draft| fs::remove_file(draft.path()).unwrap()).count();
    }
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
        (|desktop, _| desktop.xdotool("key Escape sleep 1 key alt+F4"), true),
        (|desktop, _| desktop.lose_display(), false),
    ];
    for (leave, is_clean) in ways {
        let mut desktop = Desktop::new();
        let mut game = desktop.play(&["hut.json"]);
        // Moving starts no autosave, so only the way out can have written the camera.
        let start = desktop.save_until("hut.json", "the first save", |_| true);
        desktop.xdotool("sleep 1 keydown s sleep 1 keyup s sleep 1");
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

/// The menu's Quit button is above this line, and a click on it would end the storm early.
const MENU_TOP: u32 = 90;
const KEYS: &str = "w a s d space c shift x t q v Up Down 0 1 2 3 4 5 m p Escape e l u o Tab b r y n equal minus \
    period comma BackSpace z h k g Return j Home f i ctrl+z ctrl+y ctrl+s ctrl+a ctrl+c ctrl+v ctrl+d ctrl+g ctrl+p";

/// `STORM_SECONDS=600 cargo test storm -- --nocapture` makes it long, and prints the memory in use.
#[test]
fn a_storm_of_input_leaves_no_error_and_no_stuck_key() {
    let seconds = std::env::var("STORM_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let desktop = Desktop::new();
    let mut game = desktop.play(&["storm.json"]);
    let (window, keys) = (desktop.window(), Vec::from_iter(KEYS.split_whitespace()));
    let (mut random, start) = (fastrand::Rng::with_seed(8), Instant::now());
    for step in (0..).take_while(|&step| step < 300 || start.elapsed().as_secs() < seconds) {
        let (key, button) = (keys[random.usize(..keys.len())], random.u8(1..=3));
        let (x, y) = (random.u32(..480), random.u32(MENU_TOP..320));
        let point = format!("mousemove --window {window} {x} {y}");
        desktop.try_xdotool(&match random.u8(..40) {
            0..14 => format!("key {key}"),
            14..18 => format!("keydown {key} sleep 0.15 mousemove_relative 9 2 keyup {key}"),
            18..27 => format!("{point} click {}", random.u8(1..=5)),
            27..32 => format!(
                "{point} mousedown {button} sleep 0.1 mousemove_relative 30 8 key {key} mouseup {button}"
            ),
            32..37 => format!("mousemove_relative -- {} {}", random.i32(-150..150), random.i32(-60..60)),
            37 => format!("windowsize {window} {} {}", random.u32(480..800), random.u32(320..600)),
            // The key comes up while another window has the keyboard.
            _ => format!(
                "keydown w windowminimize {window} sleep 0.4 keyup w windowactivate {window} sleep 0.4"
            ),
        });
        assert!(
            game.0.try_wait().unwrap().is_none(),
            "the game stopped at step {step}: {}",
            desktop.stderr()
        );
        if step % 300 == 0 {
            let status = fs::read_to_string(format!("/proc/{}/status", game.0.id())).unwrap();
            println!(
                "{:4} s {}",
                start.elapsed().as_secs(),
                status.lines().find(|line| line.starts_with("VmRSS")).unwrap()
            );
        }
    }

    // Whatever was open is closed, and flying is on or off; either way the player comes to rest.
    desktop.xdotool(&format!(
        "windowactivate --sync {window} mousemove --window {window} 470 100 key Escape sleep 1 click 1"
    ));
    let mut last = None;
    wait_for("the player to stand still", || {
        let name =
            read_json(&desktop.path("settings.json"))?["last_build"]["file"].as_str().map(str::to_owned);
        desktop.xdotool("key ctrl+s sleep 1.5");
        let modified = fs::metadata(name.as_ref()?).ok()?.modified().ok()?;
        let eye = read_json(name?.as_ref())?["camera"]["eye"].clone();
        let place = [0, 2].map(|axis| (eye[axis].as_f64().unwrap_or_default() * 100.0).round());
        last.replace((modified, place)).filter(|before| before.0 != modified && before.1 == place)
    });
    desktop.xdotool("key ctrl+q");
    assert!(wait_for("the game to quit", || game.0.try_wait().unwrap()).success());
    let log = desktop.stderr();
    assert!(!log.contains("panicked") && !log.contains("ERROR") && !log.contains("\nerror:"), "{log}");
}
