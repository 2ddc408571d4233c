//! Building together, over real connections on loopback. The players' games take turns on one thread, with no window.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use bevy::input::ButtonState;
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy::window::WindowEvent;
use sunset_blocks_net::{Command, Event, Reach};
use tempfile::TempDir;

use super::editing::{game, logic_time};
use super::{Row, Rows, Target, median, milliseconds, scenes};
use crate::app::hosting::windowless_app;
use crate::build::{Block, Edit, Material, Shape};
use crate::files::{Builtin, Level, level};
use crate::game::modes::Focus;
use crate::game::notice::Cue;
use crate::platform::{Folders, Network, Transport};
use crate::render::Canvas;
use crate::scene::{Clock, Eye, Quality, Scenery, Viewpoint};
use crate::session::Opened;
use crate::together::{FixedReach, Guest, Host, Intent, MAX_PLAYERS, Unattended};
use crate::tools::{DrawKind, Proposal, Revision, Tool, ToolOptions};

const FRAME: Duration = Duration::from_micros(16_667);
const PATIENCE: Duration = Duration::from_secs(120);
/// What is counted for each message besides its bytes: the headers of IP, UDP and QUIC, and an acknowledgement.
const HEADERS: usize = 130;

type Outcome<T> = Result<T, Box<dyn Error>>;

pub fn run() -> Rows {
    let pile = |count| scenes::level(scenes::solid(count), Scenery::Island);
    let (mut rows, [few, many]) = (Vec::new(), [editing(pile(1000))?, editing(pile(1_000_000))?]);
    let note = "a guest's edit to another guest, all at 60 frames a second";
    rows.push(
        Row::new("an edit arrives, median", median(few.0.clone()), "ms", None, Target::AtMost(50.0))
            .noting(note),
    );
    rows.push(Row::new(
        "an edit arrives, slowest",
        few.0.into_iter().fold(0.0, f64::max),
        "ms",
        None,
        Target::AtMost(50.0),
    ));
    let against = Some(("1,000", few.1));
    rows.push(Row::new(
        "a shared edit's three frames, 1,000,000",
        many.1,
        "ms",
        against,
        Target::AtMostTimes(2.0),
    ));
    for (name, level, most) in
        [("village", Builtin::Village.level(), 1000.0), ("1,000,000", pile(1_000_000), 10_000.0)]
    {
        let [join, open] = joining(level)?;
        let row =
            Row::new(format!("join, {name}"), join, "ms", Some(("its file", open)), Target::AtMost(most));
        rows.push(row.noting("neither generates the island or meshes"));
    }
    for (name, tool, kind) in [
        ("a house", Tool::Draw, DrawKind::House),
        ("a wall", Tool::Draw, DrawKind::Wall),
        ("land", Tool::Land, DrawKind::House),
    ] {
        rows.push(Row::new(
            format!("sent while drawing {name}"),
            traffic(tool, kind)?,
            "kB/s",
            None,
            Target::AtMost(30.0),
        ));
    }
    let [alone, flying, drawing] = host_frames()?;
    for (name, time) in [("fly", flying), ("all draw houses", drawing)] {
        let name = format!("added to the host's frame by 8 guests who {name}");
        rows.push(Row::new(name, time - alone, "ms", Some(("the frame alone", alone)), Target::AtMost(2.0)));
    }
    Ok(rows)
}

/// A game that draws a frame whenever one is due.
struct Player {
    app: App,
    due: Instant,
    last_frame: Duration,
    _home: TempDir,
}

impl Player {
    fn new(level: Level) -> Outcome<Self> {
        let home = tempfile::tempdir()?;
        let mut app = windowless_app(Opened::unsaved(level), Folders::under(home.path()));
        app.insert_resource(NextState::Pending(Focus::Playing)).update();
        Ok(Self { app, due: Instant::now(), last_frame: Duration::ZERO, _home: home })
    }

    fn revision(&self) -> Revision {
        *self.app.world().resource()
    }

    fn is_present(&self) -> bool {
        self.app.world().get_resource::<Guest>().is_some_and(Guest::is_present)
    }

    fn aim(&mut self, origin: Vec3, offset: Vec2) {
        self.app.insert_resource(Eye::from(Viewpoint::new(
            origin + Vec3::new(0.0, 9.0, 9.0),
            origin + offset.extend(0.0).xzy(),
        )));
    }

    fn start_using(&mut self, tool: Tool, kind: DrawKind) {
        self.app.world_mut().resource_mut::<ToolOptions>().draw.kind = kind;
        self.app.insert_resource(NextState::Pending(tool)).update();
        let press = MouseButtonInput {
            button: MouseButton::Right,
            state: ButtonState::Pressed,
            window: Entity::PLACEHOLDER,
        };
        self.app.world_mut().write_message(WindowEvent::from(press));
        self.app.update();
    }
}

/// Draws the next frame that is due, and returns whose it was.
fn next_frame(players: &mut [Player]) -> usize {
    let index = (0..players.len()).min_by_key(|&index| players[index].due).unwrap_or(0);
    let player = &mut players[index];
    std::thread::sleep(player.due.saturating_duration_since(Instant::now()));
    let start = Instant::now();
    player.app.update();
    (player.last_frame, player.due) = (start.elapsed(), start + FRAME);
    index
}

fn wait(what: &str, mut is_done: impl FnMut() -> bool) -> Outcome<()> {
    let start = Instant::now();
    while !is_done() {
        if start.elapsed() > PATIENCE {
            return Err(format!("the benchmark gave up waiting for {what}").into());
        }
    }
    Ok(())
}

/// Starts hosting, and returns the intent that joins.
fn invite(host: &mut App) -> Outcome<Intent> {
    let reach = Reach { listen: Some(([127, 0, 0, 1], 0).into()), ..default() };
    host.insert_resource(FixedReach(Some(reach))).world_mut().write_message(Intent::Invite);
    let invite = |host: &App| host.world().get_resource::<Host>()?.invite.clone();
    wait("an invite", || {
        host.update();
        invite(host).is_some()
    })?;
    Ok(Intent::Join(invite(host).ok_or("there is no invite")?))
}

/// Returns the host and the guests, and how many milliseconds they took to join. `prepare` is given each guest first.
fn party(level: Level, guests: usize, prepare: impl Fn(&mut App)) -> Outcome<(Vec<Player>, f64)> {
    let mut players = vec![Player::new(level)?];
    let join = invite(&mut players[0].app)?;
    for _ in 0..guests {
        let guest = &mut players.push_mut(Player::new(Level::empty(""))?).app;
        prepare(guest);
        guest.world_mut().write_message(join.clone());
    }
    let start = Instant::now();
    wait("the guests", || {
        next_frame(&mut players);
        players[1..].iter().all(Player::is_present)
    })?;
    Ok((players, start.elapsed().as_secs_f64() * 1000.0))
}

fn joining(level: Level) -> Outcome<[f64; 2]> {
    let mut file = Vec::new();
    level::write(&mut file, &level.header, &level.build.snapshot())?;
    let joins = (0..3).map(|_| Ok(party(level.clone(), 1, |_| {})?.1)).collect::<Outcome<_>>()?;
    Ok([median(joins), milliseconds(3, || level::parse(&file).map(drop))?])
}

/// Returns how long each of a guest's edits took to reach another, and the median time of the frames that applied one.
fn editing(level: Level) -> Outcome<(Vec<f64>, f64)> {
    let (mut players, _) = party(level, 2, |_| {})?;
    let (mut delays, mut costs, mut random) = (Vec::new(), Vec::new(), fastrand::Rng::with_seed(6));
    for round in 0..60 {
        // How long an edit waits depends on how the players' frames fall, so each round has new phases.
        players.iter_mut().for_each(|player| player.due += FRAME.mul_f32(random.f32()));
        (0..20).for_each(|_| _ = next_frame(&mut players));
        let block = Block::new(Shape::Cube, Material::Gold, Vec3::new(round as f32 + 0.5, 150.5, 0.5));
        players[1].app.world_mut().write_message(Proposal::new(Edit::adding([block]), Cue::Tick));
        let (mut seen, mut made, mut cost) =
            (Vec::from_iter(players.iter().map(Player::revision)), None, Duration::ZERO);
        wait("an edit", || {
            let index = next_frame(&mut players);
            let has_changed = std::mem::replace(&mut seen[index], players[index].revision()) != seen[index];
            if has_changed {
                cost += players[index].last_frame;
                made.get_or_insert(Instant::now() - cost);
            }
            has_changed && index == 2
        })?;
        delays.extend(made.map(|made| made.elapsed().as_secs_f64() * 1000.0));
        costs.push(cost.as_secs_f64() * 1000.0);
    }
    Ok((delays, median(costs)))
}

struct Counting(Box<dyn Transport>, Arc<AtomicUsize>);

impl Transport for Counting {
    fn send(&mut self, command: Command) {
        if let Command::Send(_, bytes) = &command {
            self.1.fetch_add(bytes.len() + HEADERS, Ordering::Relaxed);
        }
        self.0.send(command);
    }

    fn receive(&mut self) -> Option<Event> {
        self.0.receive()
    }
}

/// Returns the kilobytes that a guest sends in its busiest second, while it draws a spiral for six.
fn traffic(tool: Tool, kind: DrawKind) -> Outcome<f64> {
    let sent = Arc::new(AtomicUsize::new(0));
    let (mut players, _) = party(Level::empty(""), 1, |guest| {
        let sent = sent.clone();
        guest.insert_resource(Network(Box::new(move |plan| {
            Box::new(Counting(Network::default().start(plan), sent.clone()))
        })));
    })?;
    players[1].aim(Vec3::ZERO, Vec2::ZERO);
    players[1].start_using(tool, kind);
    let (start, before, mut seconds) = (Instant::now(), players[0].revision(), [0; 6]);
    while let Some(second) = seconds.get_mut(start.elapsed().as_secs() as usize) {
        let time = start.elapsed().as_secs_f32();
        players[1].aim(Vec3::ZERO, Vec2::from_angle(2.0 * time) * (2.0 + time));
        next_frame(&mut players);
        *second += sent.swap(0, Ordering::Relaxed);
    }
    if players[0].revision() == before {
        return Err("the benchmark's guest drew nothing".into());
    }
    Ok(seconds.into_iter().max().unwrap_or(0) as f64 / 1000.0)
}

/// Returns the mean time of the host's main thread in `village`: alone, with guests who fly, and with guests who draw.
fn host_frames() -> Outcome<[f64; 3]> {
    let home = tempfile::tempdir()?;
    let mut host = game(home.path())?;
    host.show(Builtin::Village.level(), Quality::Low.into());
    host.settle()?;
    // A slow adapter would take the cores from the guests, so nothing is drawn.
    host.app.insert_resource(Unattended).world_mut().resource_mut::<Canvas>().is_paused = true;
    host.app.world_mut().resource_mut::<Clock>().frozen = false;
    let join = invite(&mut host.app)?;
    let spot =
        |index: usize| Vec3::new(8.0 * (index % 4) as f32 - 14.0, 0.0, 22.0 + 8.0 * (index / 4) as f32);
    // All the guests are in view, from 15 to 30 m away.
    host.app.insert_resource(Eye::from(Viewpoint::new(Vec3::new(-2.0, 10.0, 54.0), Vec3::Y * 2.0)));
    let mut measure = |guests: &mut [Player], frames: usize| {
        let (start, mut total) = (Instant::now(), 0.0);
        for _ in 0..frames {
            let due = Instant::now() + FRAME;
            for (index, guest) in guests.iter_mut().enumerate() {
                guest.aim(
                    spot(index),
                    Vec2::splat(3.5) + Vec2::from_angle(2.0 * start.elapsed().as_secs_f32()),
                );
                guest.app.update();
            }
            total += logic_time(&mut host)?;
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
        }
        Outcome::Ok(total / frames as f64)
    };
    measure(&mut [], 200)?;
    let alone = measure(&mut [], 300)?;
    let mut guests = (0..MAX_PLAYERS).map(|_| Player::new(Level::empty(""))).collect::<Outcome<Vec<_>>>()?;
    guests.iter_mut().for_each(|guest| _ = guest.app.world_mut().write_message(join.clone()));
    wait("the guests", || measure(&mut guests, 30).is_ok() && guests.iter().all(Player::is_present))?;
    let flying = measure(&mut guests, 300)?;
    for (index, guest) in guests.iter_mut().enumerate() {
        guest.aim(spot(index), Vec2::ZERO);
        guest.start_using(Tool::Draw, DrawKind::House);
    }
    Ok([alone, flying, measure(&mut guests, 200)?])
}
