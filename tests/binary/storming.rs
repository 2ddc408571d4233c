//! The real game in a storm of random input, alone and in a shared build.
//!
//! `STORM_SECONDS=1800` makes a storm long, and `--nocapture` shows the memory in use.

use std::fs;
use std::time::Instant;

use tempfile::TempDir;

use crate::commands::succeed;
use crate::desktop::{Desktop, Running, wait_for};
use crate::hosting::Host;
use crate::{number_in, read_json};

/// The menu's Quit button is above this line.
const MENU_TOP: u32 = 90;
const KEYS: &str = "w a s d space c shift x t q v Up Down 0 1 2 3 4 5 m p Escape e l u o Tab b r y n equal minus \
    period comma BackSpace z h k g Return j Home f i ctrl+z ctrl+y ctrl+s ctrl+a ctrl+c ctrl+v ctrl+d ctrl+g ctrl+p \
    Tab Tab F1 6 7 8 9 shift+b shift+g shift+u ctrl+r ctrl+b ctrl+Left ctrl+Up Prior Next alt \
    semicolon apostrophe shift+v";

/// Returns the xdotool commands of one random input.
fn random_input(random: &mut fastrand::Rng, window: &str) -> String {
    let keys = Vec::from_iter(KEYS.split_whitespace());
    let (key, button) = (keys[random.usize(..keys.len())], random.u8(1..=3));
    let (x, y) = (random.u32(..480), random.u32(MENU_TOP..320));
    let point = format!("mousemove --window {window} {x} {y}");
    match random.u8(..41) {
        0..12 => format!("key {key}"),
        12..14 => format!(
            "keydown Tab sleep 0.5 mousemove_relative -- {} {} sleep 0.2 keyup Tab",
            x / 2,
            random.i32(-90..90)
        ),
        14..18 => format!("keydown {key} sleep 0.15 mousemove_relative 9 2 keyup {key}"),
        18..27 => format!("{point} click {}", random.u8(1..=5)),
        27..32 => {
            format!("{point} mousedown {button} sleep 0.1 mousemove_relative 30 8 key {key} mouseup {button}")
        }
        32..37 => format!("mousemove_relative -- {} {}", random.i32(-150..150), random.i32(-60..60)),
        37 => format!("windowsize {window} {} {}", random.u32(480..800), random.u32(320..600)),
        38 => "key slash sleep 0.3 key h i Return".into(),
        // The key comes up while another window has the keyboard.
        _ => format!("keydown w windowminimize {window} sleep 0.4 keyup w windowactivate {window} sleep 0.4"),
    }
}

/// Opens a level and storms it. The game is started again whenever it has quit, or `has_strayed` from that level.
fn storm(desktop: &Desktop, level: &str, has_strayed: impl Fn() -> bool) -> Running {
    let (seconds, mut game) = (number_in("STORM_SECONDS", 0), desktop.play(&[level]));
    let (mut window, mut random, start) = (desktop.window(), fastrand::Rng::with_seed(8), Instant::now());
    for step in (0..).take_while(|&step| step < 300 || start.elapsed().as_secs() < seconds) {
        desktop.try_xdotool(&random_input(&mut random, &window));
        // Tab and Enter can reach Quit.
        let status = game.0.try_wait().unwrap();
        assert!(
            status.is_none_or(|status| status.success()),
            "it stopped at step {step}: {}",
            desktop.stderr()
        );
        if status.is_some() || (step % 50 == 49 && has_strayed()) {
            assert_no_error(&desktop.stderr());
            println!(
                "{:4} s: it {} at step {step}",
                start.elapsed().as_secs(),
                status.map_or("strayed", |_| "quit")
            );
            drop(game);
            game = desktop.play(&[level]);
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

    game
}

#[test]
fn a_storm_of_input_leaves_no_error_and_no_stuck_key() {
    let desktop = Desktop::new();
    let mut game = storm(&desktop, "storm.json", || false);
    let window = desktop.window();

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
    assert_no_error(&desktop.stderr());
    let settings = read_json(&desktop.path("settings.json")).unwrap();
    let last = settings["last_build"]["file"].as_str().unwrap();
    print!("{}", succeed(crate::game(desktop.home.path()).args(["info", last])));
}

#[test]
fn a_guests_storm_leaves_no_error_on_either_side_and_a_whole_level() {
    let (home, desktop) = (TempDir::new().unwrap(), Desktop::new());
    let mut host = Host::start(home.path(), "storm.json");
    // The menu can leave the visit, or open another build.
    let has_left = || host.notes().matches("is here").count() == host.notes().matches("has left").count();
    drop(storm(&desktop, &host.invite, has_left));
    assert_no_error(&desktop.stderr());

    host.quit();
    assert_no_error(&host.notes());
    assert!(home.path().join("versions").exists(), "no edit reached the host: {}", host.notes());
    print!("{}", succeed(crate::game(home.path()).args(["info", "storm.json"])));
}

fn assert_no_error(log: &str) {
    assert!(!log.contains("panicked") && !log.contains("ERROR") && !log.contains("\nerror:"), "{log}");
}
