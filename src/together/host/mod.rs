//! The player whose build is shared. The host decides who is in, puts all edits in order, and runs gravity.

mod admission;
mod control;
mod editing;
mod gravity;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use sunset_blocks_net::limits::Allowance;
use sunset_blocks_net::{Event, Invite, Key, Reach, Reason};

use super::editing::SharedBuild;
use super::line::{Line, Parcel};
use super::messages::{Crew, Signal, ToGuest, ToHost};
use super::throttle::Throttle;
use super::{ChatText, Exchange, Friends, Heard, Member, Role, Tell};
use crate::build::{Journal, Writer};
use crate::game::modes::Activity;
use crate::game::notice::Notice;
use crate::platform::Transport;
use crate::player::settings::Settings;
use crate::session::{CurrentHeader, Session};
use crate::tools::commands::gravity::{Deed, Run};

pub const MAX_PLAYERS: usize = 8;
/// A guest whose game has sent nothing for this long is dropped, as when its tab is hidden. It comes back by itself.
const SILENCE: Duration = Duration::from_secs(60);
/// The longest that a caller may stay without saying what it wants, and that one may take to fetch a copy.
const UNDECIDED: Duration = Duration::from_secs(60);
const FETCHING: Duration = Duration::from_secs(600);
/// The most messages of one guest that a frame reads, so that the others get their turn.
const MESSAGES_IN_A_FRAME: usize = 300;
/// How many lines of text, spots and names a guest may send.
const CHATTER: Allowance = Allowance::new(2.0, 20.0);
/// How many blocks a guest's ghosts and holds may make the others lay and mark.
const EFFORT: Allowance = Allowance::new(80_000.0, 400_000.0);

pub fn plugin(app: &mut App) {
    app.init_resource::<FixedReach>()
        .add_message::<InviteMade>()
        .add_plugins((control::plugin, gravity::plugin))
        .add_systems(
            Update,
            (read.in_set(Exchange::Read), write.in_set(Exchange::Write))
                .distributive_run_if(resource_exists::<Host>),
        );
}

/// How the command line says that guests reach the host. It replaces the settings.
#[derive(Resource, Default)]
pub struct FixedReach(pub Option<Reach>);

/// Exists in a game that only hosts, and has no player of its own.
#[derive(Resource)]
pub struct Unattended;

/// The host has a new invite, or has failed to make its first for this reason.
#[derive(Message)]
pub struct InviteMade(pub Result<Invite, String>);

#[derive(Resource)]
pub struct Host {
    transport: Box<dyn Transport>,
    pub invite: Option<Invite>,
    callers: Vec<Caller>,
    guests: BTreeMap<Writer, GuestRecord>,
    /// The number of stays that have begun.
    stays: u32,
    /// The opening of the session that is shared, and its file.
    opening: u32,
    path: Option<PathBuf>,
    /// Whether the roster must be sent even if it looks the same, since someone has connected again.
    owes_roster: bool,
    edits: Throttle,
    frames: Throttle,
    crew: Crew,
}

/// One connection.
struct Caller {
    line: Line<ToHost>,
    key: Key,
    purpose: Purpose,
    last_heard: Duration,
    since: Duration,
    chatter: Allowance,
    effort: Allowance,
    /// Whether gravity was on when it joined, so that it must be told when that run ends.
    awaits_run_end: bool,
    /// Whether it has had the first frame of the current run of gravity.
    sees_run: bool,
}

impl Caller {
    fn is_overdue(&self, now: Duration) -> bool {
        let longest = match self.purpose {
            Purpose::Unknown => UNDECIDED,
            Purpose::Fetching => FETCHING,
            Purpose::Playing(_) => Duration::MAX,
        };
        now - self.last_heard > SILENCE || now - self.since > longest
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Unknown,
    Fetching,
    Playing(Writer),
}

/// What the host remembers of a guest, also after they have gone.
struct GuestRecord {
    member: Member,
    key: Key,
    stay: u32,
    answered: u64,
    /// All that they have done, or `None` before their first edit.
    work: Option<Journal>,
    last_seen: Duration,
}

impl Host {
    /// Whether a guest has edited the build.
    pub fn has_work_of(&self, guest: Writer) -> bool {
        self.guests.get(&guest).and_then(|record| record.work.as_ref()).is_some_and(|work| !work.is_empty())
    }

    pub(super) fn has_made(&self, invite: &Invite) -> bool {
        self.invite.as_ref().is_some_and(|own| own.host() == invite.host())
    }

    pub fn has_callers(&self) -> bool {
        !self.callers.is_empty()
    }

    fn may_build(&self, guest: Writer) -> bool {
        self.guests.get(&guest).is_some_and(|record| record.member.role == Role::Builder)
    }

    /// Returns the connections of those who play, each with its writer.
    fn players(&mut self) -> impl Iterator<Item = (Writer, &mut Caller)> {
        self.callers.iter_mut().filter_map(|caller| match caller.purpose {
            Purpose::Playing(writer) => Some((writer, caller)),
            Purpose::Unknown | Purpose::Fetching => None,
        })
    }

    fn tell(&mut self, guest: Writer, message: &ToGuest) {
        self.players()
            .filter(|(writer, _)| *writer == guest)
            .for_each(|(_, caller)| caller.line.send(message));
    }

    fn notify(&mut self, guest: Writer, notice: &Notice) {
        self.tell(
            guest,
            &ToGuest::Notice { text: ChatText::new(&notice.text), is_problem: notice.is_problem },
        );
    }

    fn tell_all_but(&mut self, author: Writer, message: &ToGuest) {
        let parcel = Parcel::short(message);
        self.players()
            .filter(|(writer, _)| *writer != author)
            .for_each(|(_, caller)| caller.line.post(parcel.clone()));
    }

    fn flush(&mut self) {
        self.callers.iter_mut().for_each(|caller| caller.line.flush(&mut *self.transport));
    }
}

#[derive(SystemParam)]
struct Hosting<'w, 's> {
    commands: Commands<'w, 's>,
    host: ResMut<'w, Host>,
    shared: SharedBuild<'w>,
    friends: ResMut<'w, Friends>,
    session: ResMut<'w, Session>,
    header: CurrentHeader<'w>,
    settings: Res<'w, Settings>,
    unattended: Option<Res<'w, Unattended>>,
    activity: Res<'w, State<Activity>>,
    run: ResMut<'w, Run>,
    deeds: MessageWriter<'w, Deed>,
    heard: MessageWriter<'w, Heard>,
    notices: MessageWriter<'w, Notice>,
    invites: MessageWriter<'w, InviteMade>,
}

fn read(mut hosting: Hosting) {
    if !hosting.follow_level() {
        return;
    }
    while let Some(event) = hosting.host.transport.receive() {
        hosting.take_event(event);
    }
    let now = hosting.shared.time.elapsed();
    for peer in Vec::from_iter(hosting.host.callers.iter().map(|caller| caller.line.peer)) {
        for _ in 0..MESSAGES_IN_A_FRAME {
            let Some(index) = hosting.host.callers.iter().position(|caller| caller.line.peer == peer) else {
                break;
            };
            let caller = &mut hosting.host.callers[index];
            let silence = caller.is_overdue(now).then_some(Err(Reason::TooSlow));
            let Some(message) = caller.line.receive().or(silence) else { break };
            if let Err(reason) = message.and_then(|message| hosting.take_message(index, message)) {
                hosting.dismiss(peer, reason);
            }
        }
    }
    hosting.publish_roster();
    hosting.host.flush();
}

fn write(mut hosting: Hosting, mut tells: MessageReader<Tell>) {
    // The level may have changed while a photo held the reading.
    if !hosting.follow_level() {
        return;
    }
    for Tell(signal) in tells.read() {
        hosting.pass_on(Writer::default(), signal.clone());
    }
    if hosting.host.edits.is_due(hosting.shared.time.elapsed()) {
        hosting.send_own_edits();
    }
    hosting.host.flush();
}

impl Hosting<'_, '_> {
    fn take_event(&mut self, event: Event) {
        let (host, now) = (&mut *self.host, self.shared.time.elapsed());
        match event {
            Event::Inviting(invite) => {
                _ = self.invites.write(InviteMade(Ok(host.invite.insert(invite).clone())))
            }
            Event::Failed(failure) => {
                self.invites.write(InviteMade(Err(failure.to_string())));
                self.commands.remove_resource::<Host>();
            }
            Event::Connected(peer, key) => host.callers.push(Caller {
                line: Line::new(peer),
                key,
                purpose: Purpose::Unknown,
                last_heard: now,
                chatter: CHATTER,
                awaits_run_end: false,
                sees_run: false,
                since: now,
                effort: EFFORT,
            }),
            Event::Receiving(peer, _) | Event::Received(peer, _) | Event::Closed(peer, _) => {
                let Some(caller) = host.callers.iter_mut().find(|caller| caller.line.peer == peer) else {
                    return;
                };
                caller.last_heard = now;
                match event {
                    Event::Received(_, bytes) => caller.line.deliver(bytes),
                    Event::Closed(_, reason) => caller.line.end(reason),
                    _ => {}
                }
            }
        }
    }

    /// An error ends the caller's connection.
    fn take_message(&mut self, index: usize, message: ToHost) -> Result<(), Reason> {
        let (now, caller) = (self.shared.time.elapsed(), &mut self.host.callers[index]);
        let is_chatter =
            matches!(message, ToHost::Rename(_) | ToHost::Signal(Signal::Chat(_) | Signal::Point(_)));
        match (message, caller.purpose) {
            (ToHost::Pulse, _) => {}
            (ToHost::Join(name), Purpose::Unknown) => self.admit(index, name)?,
            (ToHost::Fetch, Purpose::Unknown) => self.send_copy(index, Purpose::Fetching, default()),
            (ToHost::Join(_) | ToHost::Fetch, _) | (_, Purpose::Unknown | Purpose::Fetching) => {
                return Err(Reason::Damaged);
            }
            (_, Purpose::Playing(guest)) if is_chatter && !caller.chatter.spend(1, now) => self
                .host
                .notify(guest, &Notice::problem("That was too much at once, so the others did not get it")),
            (ToHost::Rename(name), Purpose::Playing(guest)) => {
                self.host.guests.entry(guest).and_modify(|record| record.member.name = name);
            }
            (ToHost::Model(model), _) => caller.line.accept_model(model, self.shared.unseen())?,
            (ToHost::Edit(patch), Purpose::Playing(guest)) => self.take_patch(guest, patch)?,
            (ToHost::Act(act), Purpose::Playing(guest)) => self.take_act(guest, act),
            (ToHost::Controls(controls), Purpose::Playing(guest)) => {
                self.run.controls.extend(self.host.may_build(guest).then_some((guest, controls)))
            }
            (ToHost::Signal(signal), Purpose::Playing(guest)) => {
                let signal = match signal {
                    Signal::Ghosts(ghosts) if !caller.effort.spend(ghosts.effort(), now) => {
                        Signal::Ghosts(default())
                    }
                    Signal::Hold(ids) if !caller.effort.spend(ids.len(), now) => Signal::Hold(default()),
                    signal => signal,
                };
                self.pass_on(guest, signal)
            }
        }
        Ok(())
    }

    /// Gives a player's signal to all the others, as far as the player is allowed it.
    fn pass_on(&mut self, author: Writer, signal: Signal) {
        let is_guest = author != Writer::default();
        let signal = match signal {
            Signal::Hold(_) | Signal::Sky(_) | Signal::Ghosts(_)
                if is_guest && !self.host.may_build(author) =>
            {
                return;
            }
            Signal::Hold(ids) => {
                let guard = &mut self.shared.unseen().guard;
                guard.hold(author, ids.0);
                let granted = Signal::Hold(guard.held_by(author).collect());
                return self.host.tell_all_but(author, &ToGuest::Signal(author, granted));
            }
            signal => signal,
        };
        self.host.tell_all_but(author, &ToGuest::Signal(author, signal.clone()));
        self.heard.write_batch(is_guest.then_some(Heard(author, signal)));
    }
}
