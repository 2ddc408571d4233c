//! A virtual desktop of its own, with the game in a window on it.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::read_json;
use serde_json::Value;
use tempfile::TempDir;

/// Only a hang reaches this.
const PATIENCE: Duration = Duration::from_secs(180);

/// Kills its process when a test ends, however it ends.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    pub home: TempDir,
    display: String,
    _window_manager: Running,
    server: Running,
    _alone: MutexGuard<'static, ()>,
}

pub fn wait_for<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = check() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        sleep(Duration::from_millis(50));
    }
}

impl Desktop {
    pub fn new() -> Self {
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let alone = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "1024x768x24", "-nolisten", "tcp", "-noreset"]);
        let mut server =
            Running(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().expect("Xvfb started").unwrap();
        let display = format!(":{number}");
        let openbox = Command::new("openbox").env("DISPLAY", &display).stderr(Stdio::null()).spawn();
        let window_manager = Running(openbox.expect("openbox is installed"));
        let desktop = Self {
            home: TempDir::new().unwrap(),
            display,
            _window_manager: window_manager,
            server,
            _alone: alone,
        };
        wait_for("the window manager", || desktop.try_xdotool("get_desktop"));
        desktop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Starts the game, and returns once its window has the keyboard and it is drawing frames.
    pub fn play(&self, arguments: &[&str]) -> Running {
        _ = fs::remove_file(self.path("settings.json"));
        let mut game = crate::game(self.home.path());
        // Random input may reach "Invite friends", which must not listen beyond this machine.
        game.args(["--listen", "127.0.0.1:0"]);
        game.args(arguments).args(["--size", "480x320", "--quality", "low"]).env("DISPLAY", &self.display);
        let mut game = Running(game.stderr(File::create(self.path("stderr.txt")).unwrap()).spawn().unwrap());
        wait_for("the game's first frames", || {
            assert!(game.0.try_wait().unwrap().is_none(), "the game stopped: {}", self.stderr());
            read_json(&self.path("settings.json"))
        });
        self.xdotool(&format!("windowactivate --sync {0} mousemove --window {0} 400 60", self.window()));
        game
    }

    pub fn lose_display(&mut self) {
        self.server.0.kill().unwrap();
    }

    /// The window manager can do this only once the game has let go of the pointer.
    pub fn close_window(&self) {
        self.xdotool("key Escape");
        wait_for("the window to close", || {
            self.xdotool("sleep 0.5 key alt+F4");
            self.try_xdotool("search --class sunset-blocks").is_none().then_some(())
        });
    }

    pub fn window(&self) -> String {
        wait_for("the window", || self.try_xdotool("search --class sunset-blocks"))
    }

    pub fn stderr(&self) -> String {
        fs::read_to_string(self.path("stderr.txt")).unwrap_or_default()
    }

    pub fn try_xdotool(&self, words: &str) -> Option<String> {
        let output =
            Command::new("xdotool").args(words.split_whitespace()).env("DISPLAY", &self.display).output();
        let output = output.expect("xdotool is installed");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    pub fn xdotool(&self, words: &str) {
        assert!(self.try_xdotool(words).is_some(), "xdotool {words}");
    }

    /// Returns once the game has read all input so far, however slow its frames are.
    pub fn catch_up(&self) {
        // Input is read in order, and the material is in the settings but not in the level.
        let material = || Some(read_json(&self.path("settings.json"))?["brush"]["material"].clone());
        for there_and_back in ["key bracketright", "key bracketleft"] {
            let before = wait_for("the settings", material);
            self.xdotool(there_and_back);
            wait_for("the game to catch up", || material().filter(|now| *now != before));
        }
    }

    /// Presses Ctrl+S, which also lets go of S, and returns the level once it has been written again.
    pub fn save(&self, name: &str) -> Value {
        let written = || fs::metadata(self.path(name)).and_then(|file| file.modified()).ok();
        let before = written();
        wait_for("a save", || {
            self.xdotool("key ctrl+s sleep 0.5");
            written().filter(|&now| Some(now) != before).and_then(|_| read_json(&self.path(name)))
        })
    }

    /// Saves until the level passes `check`.
    pub fn save_until(&self, name: &str, what: &str, check: impl Fn(&Value) -> bool) -> Value {
        wait_for(what, || Some(self.save(name)).filter(&check))
    }
}
