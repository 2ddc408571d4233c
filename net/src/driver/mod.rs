//! The task that owns the endpoint and its connections, on the desktop and in a browser alike.

mod door;
pub mod endpoint;
mod link;

use std::collections::HashMap;

use door::{Caller, Door};
use iroh::Endpoint;
use iroh::endpoint::{Connection, Incoming};
use link::Link;
use n0_future::task::spawn;
use n0_future::time::{Duration, timeout};
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};

use crate::limits::{self, MAX_CONNECTIONS, MAX_UNSENT, MAX_WAITING};
use crate::{Command, Event, Failure, Key, Peer, Plan, Reason, Side};

/// How long a driver that is stopped waits for its last messages to arrive, and then for its farewells.
const PARTING: Duration = Duration::from_millis(700);

/// What the task of one connection tells the driver.
enum Report {
    Knocked(Option<Caller>),
    Dialled(Result<Link, Reason>),
    Ended(Peer, Reason),
}

struct Open {
    connection: Connection,
    outbox: mpsc::Sender<Vec<u8>>,
}

struct Switchboard {
    plan: Plan,
    endpoint: Endpoint,
    door: Door,
    open: HashMap<Peer, Open>,
    waiting: usize,
    last_peer: Peer,
    reports: UnboundedSender<Report>,
    events: UnboundedSender<Event>,
}

/// Runs a driver until the sender of its commands is dropped.
pub async fn run(plan: Plan, mut commands: UnboundedReceiver<Command>, events: UnboundedSender<Event>) {
    let endpoint = match endpoint::bind(&plan.side).await {
        Ok(endpoint) => endpoint,
        Err(failure) => return drop(events.send(Event::Failed(failure))),
    };
    let (reports, mut reported) = mpsc::unbounded_channel();
    let mut board = Switchboard {
        door: Door::new(plan.version),
        plan,
        endpoint: endpoint.clone(),
        open: HashMap::new(),
        waiting: 0,
        last_peer: Peer(0),
        reports,
        events,
    };
    // No command is sent before the first event, so one can only mean that the driver has been stopped.
    let is_started = tokio::select! {
        outcome = board.start() => outcome.map_err(|failure| board.tell(Event::Failed(failure))).is_ok(),
        _ = commands.recv() => false,
    };
    if !is_started {
        return drop(timeout(PARTING, endpoint.close()).await);
    }
    loop {
        tokio::select! {
            command = commands.recv() => match command {
                Some(command) => board.obey(command),
                None => break,
            },
            Some(incoming) = endpoint.accept() => board.answer(incoming),
            Some(report) = reported.recv() => board.take(report),
        }
    }
    // Dropping the outboxes lets each connection send what is left, and end.
    let connections = Vec::from_iter(board.open.drain().map(|(_, open)| open.connection));
    _ = timeout(PARTING, n0_future::join_all(connections.iter().map(Connection::closed))).await;
    _ = timeout(PARTING, endpoint.close()).await;
}

impl Switchboard {
    async fn start(&mut self) -> Result<(), Failure> {
        match &self.plan.side {
            Side::Host(reach) => {
                endpoint::become_reachable(&self.endpoint, reach).await?;
                self.obey(Command::Renew);
            }
            Side::Guest(_) => self.obey(Command::Redial),
        }
        Ok(())
    }

    fn tell(&self, event: Event) {
        _ = self.events.send(event);
    }

    fn obey(&mut self, command: Command) {
        match (command, &self.plan.side) {
            (Command::Renew, Side::Host(reach)) => {
                let present = self.open.values().map(|open| key_of(&open.connection));
                let invite = self.door.renew(endpoint::address(&self.endpoint, reach), present);
                self.tell(Event::Inviting(invite));
            }
            (Command::Redial, Side::Guest(invite)) => {
                let dialling = door::dial(self.endpoint.clone(), invite.clone(), self.plan.version);
                let reports = self.reports.clone();
                spawn(async move { _ = reports.send(Report::Dialled(dialling.await)) });
            }
            (Command::Send(peer, message), _) => {
                let refusal = self.open.get(&peer).and_then(|open| open.outbox.try_send(message).err());
                if matches!(refusal, Some(mpsc::error::TrySendError::Full(_))) {
                    self.take(Report::Ended(peer, Reason::TooSlow));
                }
            }
            (Command::Dismiss(peer, reason), _) => _ = self.close(peer, reason),
            (Command::Renew | Command::Redial, _) => {}
        }
    }

    /// Returns whether the connection was still open.
    fn close(&mut self, peer: Peer, reason: Reason) -> bool {
        let Some(Open { connection, .. }) = self.open.remove(&peer) else { return false };
        if reason == Reason::Removed {
            self.door.bar(key_of(&connection));
        }
        link::close(&connection, reason);
        true
    }

    fn answer(&mut self, incoming: Incoming) {
        if self.waiting >= MAX_WAITING || matches!(self.plan.side, Side::Guest(_)) {
            return incoming.refuse();
        }
        self.waiting += 1;
        let reports = self.reports.clone();
        spawn(async move { _ = reports.send(Report::Knocked(door::hear(incoming).await)) });
    }

    fn take(&mut self, report: Report) {
        match report {
            Report::Knocked(caller) => {
                self.waiting -= 1;
                let has_room = self.open.len() < MAX_CONNECTIONS;
                if let Some(link) = caller.and_then(|caller| self.door.admit(caller, has_room)) {
                    self.open(link, limits::GUEST);
                }
            }
            Report::Dialled(Ok(link)) => self.open(link, limits::HOST),
            Report::Dialled(Err(reason)) => {
                let peer = self.next_peer();
                self.tell(Event::Closed(peer, reason));
            }
            Report::Ended(peer, reason) => {
                if self.close(peer, reason) {
                    self.tell(Event::Closed(peer, reason));
                }
            }
        }
    }

    fn next_peer(&mut self) -> Peer {
        self.last_peer.0 += 1;
        self.last_peer
    }

    fn open(&mut self, link: Link, quota: limits::Quota) {
        let (peer, (outbox, unsent)) = (self.next_peer(), mpsc::channel(MAX_UNSENT));
        self.tell(Event::Connected(peer, key_of(&link.connection)));
        self.open.insert(peer, Open { connection: link.connection.clone(), outbox });
        let (reports, events) = (self.reports.clone(), self.events.clone());
        spawn(
            async move { _ = reports.send(Report::Ended(peer, link.carry(peer, quota, unsent, events).await)) },
        );
    }
}

fn key_of(connection: &Connection) -> Key {
    Key(*connection.remote_id().as_bytes())
}
