//! Real hosts and guests, on loopback only.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use sunset_blocks_net::{Command, Driver, Event, Invite, Peer, Plan, Reason, Side, limits};
use tempfile::TempDir;

use crate::commands::{fail, succeed};
use crate::desktop::{Desktop, Running, wait_for};
use crate::{game, read_json};

pub struct Host {
    process: Running,
    output: Lines<BufReader<ChildStdout>>,
    pub invite: String,
    home: PathBuf,
}

impl Host {
    pub fn start(home: &Path, level: &str) -> Self {
        let mut command = game(home);
        command
            .args(["host", level, "--listen", "127.0.0.1:0", "--orders"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process =
            Running(command.stderr(File::create(home.join("notes.txt")).unwrap()).spawn().unwrap());
        let mut output = BufReader::new(process.0.stdout.take().unwrap()).lines();
        Self { invite: output.next().unwrap().unwrap(), process, output, home: home.into() }
    }

    fn order(&mut self, line: &str) {
        writeln!(self.process.0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    pub fn quit(&mut self) {
        self.order("quit");
        assert!(wait_for("the host to end", || self.process.0.try_wait().unwrap()).success());
    }

    pub fn notes(&self) -> String {
        fs::read_to_string(self.home.join("notes.txt")).unwrap()
    }

    fn facts(&self) -> Value {
        serde_json::from_str(&succeed(game(&self.home).args(["info", &self.invite, "--json"]))).unwrap()
    }
}

/// Returns the version of the messages, and one of each that a first guest could send. The first joins, and the second
/// adds a cube.
fn samples() -> (u32, Vec<Vec<u8>>) {
    let mut lines = include_str!("../frozen/messages.txt").lines();
    let bytes = |line: &str| {
        (0..line.len()).step_by(2).map(|at| u8::from_str_radix(&line[at..at + 2], 16).unwrap()).collect()
    };
    (lines.next().unwrap().parse().unwrap(), lines.map(bytes).collect())
}

/// A guest with no game, who sends whatever the test likes.
struct Caller(Driver, Peer);

impl Caller {
    fn dial(host: &Host, version: u32) -> Result<Self, Reason> {
        let invite = Invite::find(&host.invite).unwrap().unwrap();
        let mut driver = Driver::start(Plan { version, side: Side::Guest(invite) });
        match wait_for("an answer", || driver.receive()) {
            Event::Connected(peer, _) => Ok(Self(driver, peer)),
            Event::Closed(_, reason) => Err(reason),
            other => panic!("{other:?}"),
        }
    }

    fn join(host: &Host) -> Self {
        let (version, messages) = samples();
        let caller = Self::dial(host, version).unwrap();
        caller.send(messages[0].clone());
        caller
    }

    fn send(&self, message: Vec<u8>) {
        self.0.send(Command::Send(self.1, message));
    }

    fn ending(&mut self) -> Reason {
        let reason = |event| if let Event::Closed(_, reason) = event { Some(reason) } else { None };
        wait_for("the host to hang up", || std::iter::from_fn(|| self.0.receive()).find_map(reason))
    }
}

#[test]
fn an_invite_is_a_level_only_with_its_secret_and_is_never_repeated() {
    let home = TempDir::new().unwrap();
    let mut host = Host::start(home.path(), "workshop");
    let run = |words: &[&str]| succeed(game(home.path()).args(words));
    assert_eq!(run(&["info", &host.invite]), run(&["info", "workshop"]));
    run(&["convert", &host.invite, "copy.json"]);

    let (start, secret) = host.invite.split_once('.').unwrap();
    let (forged, secret) = (format!("{start}.{}", "A".repeat(secret.len())), secret.to_owned());
    fail(game(home.path()).args(["info", &forged]), 1, "this invite is wrong");
    fail(game(home.path()).args(["info", &forged[..forged.len() - 3]]), 1, "cut short or damaged");
    let version = samples().0;
    assert_eq!(
        [version - 1, version + 1].map(|other| Caller::dial(&host, other).err()),
        [Reason::GuestIsOlder, Reason::HostIsOlder].map(Some)
    );

    let mut written = fs::read(home.path().join("copy.json")).unwrap();
    for words in
        [&["render", &host.invite, "-o", "x.png", "--transparent"][..], &["info", "arch", &host.invite]]
    {
        let output = game(home.path()).args(words).output().unwrap();
        assert!(!output.status.success());
        written.extend(output.stderr);
    }
    host.order("invite");
    let renewed = host.output.next().unwrap().unwrap();
    let old = std::mem::replace(&mut host.invite, renewed);
    fail(game(home.path()).args(["info", &old]), 1, "has been replaced");
    assert!(host.facts()["blocks"].as_u64() > Some(0));
    assert!(!(String::from_utf8_lossy(&written).into_owned() + &host.notes()).contains(&secret));

    host.quit();
    assert!(!home.path().join("settings.json").exists(), "a host has no settings of its own to write");
}

#[test]
fn mutated_oversized_and_flooding_messages_end_only_their_own_connection() {
    let home = TempDir::new().unwrap();
    let host = Host::start(home.path(), "hamlet.json");
    let (messages, mut random) = (samples().1, fastrand::Rng::with_seed(4));
    let honest = Caller::join(&host);
    honest.send(messages[1].clone());
    for _ in 0..10 {
        let mut rude = Caller::join(&host);
        for _ in 0..20 {
            let mut message = messages[random.usize(6..messages.len())].clone();
            let index = random.usize(4..message.len());
            message[index] = random.u8(..);
            rude.send(message);
        }
        rude.send(vec![9]);
        assert_eq!(rude.ending(), Reason::Damaged);
    }
    let claims_too_much = [&u32::MAX.to_le_bytes()[..], &[0; 20]].concat();
    for (message, count, reason) in [
        (claims_too_much, 1, Reason::TooLarge),
        (vec![0; limits::GUEST.largest + 1], 1, Reason::TooLarge),
        (messages[7].clone(), 15_000, Reason::Flooding),
    ] {
        let mut rude = Caller::join(&host);
        std::iter::repeat_n(message, count).for_each(|message| rude.send(message));
        assert_eq!(rude.ending(), reason);
    }
    wait_for("the honest guest's cube to be saved", || {
        read_json(&home.path().join("hamlet.json"))?["blocks"].get(0).cloned()
    });
    assert!(host.facts()["blocks"] == 1 && !host.notes().contains("panicked"), "{}", host.notes());
}

#[test]
fn a_host_that_is_killed_in_a_save_leaves_a_whole_level_and_the_version_before_the_guest() {
    let home = TempDir::new().unwrap();
    let blocks = Vec::from_iter((0..60_000).map(|index| {
        let position = [index % 50, index / 2500, 100 + index / 50 % 50].map(|cell| cell as f32 + 0.5);
        json!({"shape": "cube", "material": "jade", "position": position})
    }));
    let is_saving = || {
        home.path()
            .read_dir()
            .unwrap()
            .flatten()
            .any(|file| file.file_name().to_string_lossy().starts_with(".big.json."))
    };
    let count = |path: &Path| read_json(path).unwrap()["blocks"].as_array().unwrap().len();
    // On a busy machine a save can end between being seen and the kill.
    let was_interrupted = (0..20).any(|_| {
        fs::write(
            home.path().join("big.json"),
            json!({"version": 3, "scenery": "studio", "blocks": blocks}).to_string(),
        )
        .unwrap();
        let host = Host::start(home.path(), "big.json");
        let (guest, start) = (Caller::join(&host), Instant::now());
        guest.send(samples().1.remove(1));
        while !is_saving() && start.elapsed() < Duration::from_secs(30) {
            std::thread::sleep(Duration::from_millis(1));
        }
        drop(host);
        assert!((60_000..=60_001).contains(&count(&home.path().join("big.json"))));
        is_saving()
    });
    assert!(was_interrupted, "no kill came in the middle of a save");
    let kept = home
        .path()
        .join("versions")
        .read_dir()
        .unwrap()
        .flat_map(|folder| folder.unwrap().path().read_dir().unwrap());
    let before =
        kept.flatten().find(|file| file.file_name().to_string_lossy().ends_with("-before-Sample.json"));
    assert_eq!(count(&before.unwrap().path()), 60_000);
}

#[test]
fn a_guest_who_is_killed_in_a_drag_leaves_the_host_with_what_was_drawn() {
    let (home, desktop) = (TempDir::new().unwrap(), Desktop::new());
    let mut host = Host::start(home.path(), "hamlet.json");
    let guest = desktop.play(&[&host.invite]);
    wait_for("the guest to come", || host.notes().contains("is here").then_some(()));
    // The guest's own copy shows that the build has arrived.
    wait_for("the guest to keep a copy", || {
        desktop.xdotool("key ctrl+s sleep 0.5");
        let builds = desktop.path("builds").read_dir().ok()?;
        builds.flatten().find(|file| read_json(&file.path()).is_some_and(|level| level["name"] == "hamlet"))
    });
    desktop.xdotool("click 1 sleep 0.5 mousemove_relative 0 90 key Tab");
    desktop.catch_up();
    desktop.xdotool("mousedown 3 sleep 0.5 mousemove_relative 120 50");
    wait_for("the house to reach the host", || (host.facts()["structures"] == 1).then_some(()));
    drop(guest);
    wait_for("the host to notice", || host.notes().contains("has left").then_some(()));
    let structures =
        || Some(read_json(&home.path().join("hamlet.json"))?["structures"].as_array().map_or(0, Vec::len));
    wait_for("the house to be saved", || structures().filter(|count| *count == 1));
    host.order("undo 1");
    wait_for("the house to be undone", || structures().filter(|count| *count == 0));
    let secret = host.invite.split_once('.').unwrap().1;
    let own_files = ["log.txt", "settings.json", "stderr.txt"]
        .map(|name| fs::read_to_string(desktop.path(name)).unwrap());
    assert!(own_files.iter().all(|text| !text.contains(secret)));
}
