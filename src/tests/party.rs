//! Several games in one process, joined by a network whose delays and faults the test controls.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex};

use base64::Engine;
use bevy::prelude::*;
use sunset_blocks_net::{Command, Event, Invite, Key, Peer, Plan, Reason, Side};

use super::player::Player;
use crate::build::{Build, Edit, Writer};
use crate::game::notice::Cue;
use crate::platform::{Network, Transport};
use crate::together::tests::saved;
use crate::together::{Guest, Intent};
use crate::tools::Proposal;

/// The ends are numbered as they start, so the host's is 0.
#[derive(Default)]
pub struct Wires {
    /// The time, and the least and the most delay of a message, in frames.
    now: u32,
    pub delays: [u32; 2],
    pub is_down: bool,
    random: Option<fastrand::Rng>,
    inboxes: Vec<VecDeque<(u32, Event)>>,
    /// The guest's end of each connection.
    links: HashMap<Peer, usize>,
    calls: u32,
    /// The player at each end, and the bytes that each end has sent.
    owners: Vec<usize>,
    pub sent: Vec<usize>,
}

fn invite() -> Invite {
    let host = base64::prelude::BASE64_URL_SAFE_NO_PAD.encode([0; 34]);
    Invite::find(&format!("sunset-blocks:{host}.{}", "A".repeat(24))).unwrap().unwrap()
}

impl Wires {
    fn post(&mut self, end: usize, event: Event) {
        let delay =
            self.random.get_or_insert(fastrand::Rng::with_seed(5)).u32(self.delays[0]..=self.delays[1]);
        self.inboxes[end].push_back((self.now + delay, event));
    }

    fn dial(&mut self, end: usize) {
        self.calls += 1;
        let peer = Peer(self.calls);
        if self.is_down {
            return self.post(end, Event::Closed(peer, Reason::Unreachable));
        }
        self.links.insert(peer, end);
        self.post(0, Event::Connected(peer, Key([end as u8; 32])));
        self.post(end, Event::Connected(peer, Key([0; 32])));
    }

    fn close(&mut self, by: usize, peer: Peer, reason: Reason) {
        if let Some(guest) = self.links.remove(&peer) {
            self.post(if by == 0 { guest } else { 0 }, Event::Closed(peer, reason));
        }
    }

    fn peers_of(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<Peer> {
        let mut peers =
            Vec::from_iter(self.links.iter().filter(|(_, end)| is_wanted(**end)).map(|(peer, _)| *peer));
        peers.sort_by_key(|peer| peer.0);
        peers
    }

    /// Drops a player's connection, with all that is on its way. The host may be slow to notice.
    pub fn cut(&mut self, player: usize, host_notices: bool) {
        for peer in self.peers_of(|end| self.owners[end] == player) {
            let guest = self.links.remove(&peer).unwrap();
            for end in [0, guest] {
                self.inboxes[end]
                    .retain(|(_, event)| !matches!(event, Event::Received(own, _) if *own == peer));
                if end != 0 || host_notices {
                    self.post(end, Event::Closed(peer, Reason::Lost));
                }
            }
        }
    }
}

struct End(Arc<Mutex<Wires>>, usize);

impl End {
    fn start(wires: &Arc<Mutex<Wires>>, player: usize, side: &Side) -> Self {
        let mut locked = wires.lock().unwrap();
        let end = locked.inboxes.len();
        locked.inboxes.push(VecDeque::new());
        locked.owners.push(player);
        locked.sent.push(0);
        match side {
            Side::Host(_) => locked.post(end, Event::Inviting(invite())),
            Side::Guest(_) => locked.dial(end),
        }
        Self(wires.clone(), end)
    }
}

impl Transport for End {
    fn send(&mut self, command: Command) {
        let (mut wires, end) = (self.0.lock().unwrap(), self.1);
        match command {
            Command::Redial => wires.dial(end),
            Command::Renew => wires.post(end, Event::Inviting(invite())),
            Command::Dismiss(peer, reason) => wires.close(end, peer, reason),
            Command::Send(peer, bytes) => {
                wires.sent[end] += bytes.len();
                if let Some(&guest) = wires.links.get(&peer) {
                    wires.post(if end == 0 { guest } else { 0 }, Event::Received(peer, bytes));
                }
            }
        }
    }

    fn receive(&mut self) -> Option<Event> {
        let wires = &mut *self.0.lock().unwrap();
        wires.inboxes[self.1].pop_front_if(|(due, _)| *due <= wires.now).map(|(_, event)| event)
    }
}

impl Drop for End {
    fn drop(&mut self) {
        let Ok(mut wires) = self.0.lock() else { return };
        for peer in wires.peers_of(|end| self.1 == 0 || end == self.1) {
            wires.close(self.1, peer, Reason::Left);
        }
    }
}

/// The first player is the host.
#[derive(Deref, DerefMut)]
pub struct Party {
    #[deref]
    pub players: Vec<Player>,
    wires: Arc<Mutex<Wires>>,
}

impl Player {
    pub fn intend(&mut self, intent: Intent) {
        self.app.world_mut().write_message(intent);
        self.frames(1);
    }

    /// Makes an edit as a tool does.
    pub fn propose(&mut self, edit: Edit) {
        self.app.world_mut().write_message(Proposal::new(edit, Cue::Tick));
        self.frames(1);
    }

    pub fn build(&self) -> &Build {
        self.get()
    }

    pub fn writer(&self) -> Writer {
        self.build().writer()
    }

    pub fn guest(&self) -> Option<&Guest> {
        self.app.world().get_resource()
    }
}

impl Party {
    pub fn new(guests: usize) -> Self {
        Self::around(Player::new(), guests)
    }

    /// The guests all stand where a new [`Player`] does.
    pub fn around(host: Player, guests: usize) -> Self {
        let mut party = Self { players: Vec::new(), wires: default() };
        party.add(host).intend(Intent::Invite);
        for index in 1..=guests {
            party.add(Player::new());
            party.join(index);
            party.settle();
            party[index].stand([0.5, 4.0, 6.0], [0.5, 0.0, 0.5]);
        }
        party
    }

    pub fn add(&mut self, mut player: Player) -> &mut Player {
        let (wires, index) = (self.wires.clone(), self.len());
        player.app.insert_resource(Network(Box::new(move |plan: Plan| {
            Box::new(End::start(&wires, index, &plan.side))
        })));
        player.settings().player_name = format!("Player {index}");
        self.players.push_mut(player)
    }

    pub fn join(&mut self, index: usize) {
        self[index].intend(Intent::Join(invite()));
    }

    /// Returns a connection to the host with no game behind it.
    pub fn connect(&self) -> (Box<dyn Transport>, Peer) {
        let end = End::start(&self.wires, usize::MAX, &Side::Guest(invite()));
        (Box::new(end), Peer(self.wires().calls))
    }

    pub fn wires(&self) -> std::sync::MutexGuard<'_, Wires> {
        self.wires.lock().unwrap()
    }

    pub fn frames(&mut self, count: u32) {
        for _ in 0..count {
            self.wires().now += 1;
            self.iter_mut().for_each(|player| player.frames(1));
        }
    }

    pub fn play_until(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..20_000 {
            if is_done(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.frames(1);
        }
        panic!(
            "gave up waiting until {what}: {:?}",
            Vec::from_iter(self.iter().map(|player| &player.notices))
        );
    }

    /// Plays on until every edit has been answered and has arrived, and checks that all who share have the same build.
    pub fn settle(&mut self) {
        self.play_until("all have the same build", |party| {
            let sharing =
                || party.iter().enumerate().filter(|(index, player)| *index == 0 || player.guest().is_some());
            let is_sent = |player: &Player| player.build().journal().is_none_or(|journal| journal.is_empty());
            sharing().all(|(_, player)| {
                is_sent(player)
                    && player
                        .guest()
                        .is_none_or(|guest| guest.is_present() && !guest.has_unanswered_edits(player.build()))
            }) && sharing().all(|(_, player)| saved(player.build()) == saved(party[0].build()))
        });
        let longest = self.wires().delays[1];
        self.frames(2 * longest + 20);
    }
}
