//! The real game under rough treatment: killed while it saves, and in a storm of input.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::commands::succeed;
use crate::desktop::{Desktop, wait_for};
use crate::read_json;

fn count(level: &Value) -> usize {
    level["blocks"].as_array().unwrap().len()
}

fn number_in(variable: &str, usually: u64) -> u64 {
    std::env::var(variable).map_or(usually, |number| number.parse().unwrap())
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

/// The menu's Quit button is above this line.
const MENU_TOP: u32 = 90;
const KEYS: &str = "w a s d space c shift x t q v Up Down 0 1 2 3 4 5 m p Escape e l u o Tab b r y n equal minus \
    period comma BackSpace z h k g Return j Home f i ctrl+z ctrl+y ctrl+s ctrl+a ctrl+c ctrl+v ctrl+d ctrl+g ctrl+p \
    Tab Tab F1 6 7 8 9 shift+b shift+g shift+u ctrl+r ctrl+b ctrl+Left ctrl+Up Prior Next alt";

/// `STORM_SECONDS=1800 cargo test storm -- --nocapture` makes it long, and prints the memory in use.
#[test]
fn a_storm_of_input_leaves_no_error_and_no_stuck_key() {
    let seconds = number_in("STORM_SECONDS", 0);
    let desktop = Desktop::new();
    let mut game = desktop.play(&["storm.json"]);
    let (mut window, keys) = (desktop.window(), Vec::from_iter(KEYS.split_whitespace()));
    let (mut random, start) = (fastrand::Rng::with_seed(8), Instant::now());
    for step in (0..).take_while(|&step| step < 300 || start.elapsed().as_secs() < seconds) {
        let (key, button) = (keys[random.usize(..keys.len())], random.u8(1..=3));
        let (x, y) = (random.u32(..480), random.u32(MENU_TOP..320));
        let point = format!("mousemove --window {window} {x} {y}");
        desktop.try_xdotool(&match random.u8(..40) {
            0..12 => format!("key {key}"),
            12..14 => format!(
                "keydown Tab sleep 0.5 mousemove_relative -- {} {} sleep 0.2 keyup Tab",
                x / 2,
                random.i32(-90..90)
            ),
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
        // Tab and Enter can reach Quit.
        if let Some(status) = game.0.try_wait().unwrap() {
            assert!(status.success(), "the game stopped at step {step}: {}", desktop.stderr());
            assert_no_error(&desktop);
            println!("it quit at step {step}");
            game = desktop.play(&["storm.json"]);
            window = desktop.window();
        }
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
    // The storm also works the window manager, which may still take the keyboard away.
    let press =
        |keys: &str| desktop.try_xdotool(&format!("windowactivate {window} sleep 0.2 key {keys} sleep 1.3"));
    let mut last = None;
    wait_for("the player to stand still", || {
        let name =
            read_json(&desktop.path("settings.json"))?["last_build"]["file"].as_str().map(str::to_owned);
        press("ctrl+s");
        let modified = fs::metadata(name.as_ref()?).ok()?.modified().ok()?;
        let eye = read_json(name?.as_ref())?["camera"]["eye"].clone();
        let place = [0, 2].map(|axis| (eye[axis].as_f64().unwrap_or_default() * 100.0).round());
        last.replace((modified, place)).filter(|before| before.0 != modified && before.1 == place)
    });
    // If the storm has begun a film, the first press only warns.
    let status = wait_for("the game to quit", || {
        press("ctrl+q");
        game.0.try_wait().unwrap()
    });
    assert!(status.success());
    assert_no_error(&desktop);
    let settings = read_json(&desktop.path("settings.json")).unwrap();
    let last = settings["last_build"]["file"].as_str().unwrap();
    print!("{}", succeed(crate::game(desktop.home.path()).args(["info", last])));
}

fn assert_no_error(desktop: &Desktop) {
    let log = desktop.stderr();
    assert!(!log.contains("panicked") && !log.contains("ERROR") && !log.contains("\nerror:"), "{log}");
}
