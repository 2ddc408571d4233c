//! A player in a host's build.

mod arriving;
mod gravity;
mod leaving;

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use sunset_blocks_net::{Event, Invite, Reason};

use super::copy::CopyError;
use super::editing::{self, SharedBuild};
use super::line::{Errand, Line};
use super::messages::{Admission, Crew, ToGuest, ToHost};
use super::replica::Replica;
use super::throttle::Throttle;
use super::{ChatText, Exchange, Friends, Heard, Name, Role, Tell};
use crate::build::{Build, History, Patch, Refusal, Transaction};
use crate::files::Level;
use crate::game::modes::{self, Activity, Gesture, Mode};
use crate::game::notice::Notice;
use crate::physics::Replay;
use crate::platform::Transport;
use crate::player::settings::Settings;
use crate::session::{Requests, Session};
use crate::tools::commands::gravity::{Controls, Deed, Run};

/// The host says something every two seconds. One who has been silent for this long may be gone.
const SUSPICIOUS_SILENCE: Duration = Duration::from_secs(3);
pub(super) const PULSE: Throttle = Throttle::every(1000);

pub fn plugin(app: &mut App) {
    // The end of a run must take effect before the patch that keeps its result, so reading stops there and goes on.
    let reading =
        (read, modes::switch, read, gravity::find_held).chain().distributive_run_if(resource_exists::<Guest>);
    app.add_systems(
        Update,
        (leaving::leave.run_if(resource_exists::<Guest>), arriving::join).chain().in_set(Exchange::Decide),
    )
    .add_systems(
        Update,
        (reading.in_set(Exchange::Read), write.in_set(Exchange::Write).run_if(resource_exists::<Guest>)),
    )
    .add_systems(OnExit(Activity::Simulating), |mut commands: Commands| commands.remove_resource::<Replay>());
}

#[derive(Resource)]
pub struct Guest {
    transport: Box<dyn Transport>,
    pub invite: Invite,
    line: Option<Line<ToGuest>>,
    stage: Stage,
    /// The stay that the open build belongs to, or `None` while the player's own is still open.
    stay: Option<u32>,
    /// The opening of the session that was last seen.
    opening: u32,
    replica: Replica,
    /// When the connection was lost, until the player is back.
    lost_at: Option<Duration>,
    /// How often the build has turned out to differ from the host's.
    pub mismatches: u32,
    /// The host's run of gravity, if one is on.
    crew: Option<Crew>,
    /// Whether patches must wait, since the host would refuse them while gravity is on.
    holds_patches: bool,
    last_heard: Duration,
    /// What the host was last told.
    name: Name,
    controls: Controls,
    edits: Throttle,
    offline_edits: Throttle,
    steering: Throttle,
    pulse: Throttle,
}

enum Stage {
    Connecting,
    /// This fraction of the build has arrived.
    Fetching(f32),
    Opening(Admission, Errand<Result<Level, CopyError>>),
    /// The build waits for the player's own to be saved and closed.
    Showing(Admission),
    Present,
    /// The next attempt to connect is at this real time.
    Waiting(Duration),
    Over,
}

impl Guest {
    /// Returns what the guest waits for and how far that has come, or `None` once they are in the build.
    pub fn progress(&self) -> Option<(&'static str, f32)> {
        match &self.stage {
            Stage::Connecting | Stage::Waiting(_) if self.stay.is_some() => {
                Some(("Looking for the host", 0.0))
            }
            Stage::Connecting | Stage::Waiting(_) => Some(("Calling the host", 0.05)),
            Stage::Fetching(share) => Some(("Fetching the build", 0.1 + 0.4 * share)),
            Stage::Opening(_, errand) => Some(("Opening the build", 0.5 + 0.5 * errand.progress())),
            Stage::Showing(_) => Some(("Opening the build", 1.0)),
            Stage::Present | Stage::Over => None,
        }
    }

    pub fn is_present(&self) -> bool {
        matches!(self.stage, Stage::Present)
    }

    pub fn has_unanswered_edits(&self, build: &Build) -> bool {
        !self.replica.is_settled() || build.journal().is_some_and(|journal| !journal.is_empty())
    }

    fn send(&mut self, message: &ToHost) {
        self.line.iter_mut().for_each(|line| line.send(message));
    }

    fn flush(&mut self) {
        self.line.iter_mut().for_each(|line| line.flush(&mut *self.transport));
    }
}

#[derive(SystemParam)]
struct Visit<'w, 's> {
    commands: Commands<'w, 's>,
    guest: ResMut<'w, Guest>,
    shared: SharedBuild<'w>,
    friends: ResMut<'w, Friends>,
    history: ResMut<'w, History>,
    session: ResMut<'w, Session>,
    requests: ResMut<'w, Requests>,
    settings: Res<'w, Settings>,
    activity: Mode<'w, Activity>,
    gesture: Mode<'w, Gesture>,
    run: ResMut<'w, Run>,
    heard: MessageWriter<'w, Heard>,
    notices: MessageWriter<'w, Notice>,
}

fn read(mut visit: Visit) {
    while let Some(event) = visit.guest.transport.receive() {
        visit.take_event(event);
    }
    // A build that has just been opened is in place only after this system.
    let mut goes_on = !visit.advance();
    while goes_on && matches!(visit.guest.stage, Stage::Fetching(_) | Stage::Present) {
        let Some(message) = visit.guest.line.as_mut().and_then(Line::receive) else { break };
        goes_on = !matches!(message, Ok(ToGuest::RunBegan(_) | ToGuest::RunEnded { .. }));
        if let Err(reason) = message.and_then(|message| visit.take_message(message)) {
            visit.lose_connection(reason);
        }
    }
}

fn write(mut visit: Visit, mut tells: MessageReader<Tell>, mut deeds: MessageReader<Deed>) {
    let (now, own) = (visit.shared.time.elapsed(), visit.shared.build.writer());
    let acts = Vec::from_iter(deeds.read().map(|deed| ToHost::Act(deed.act.clone())));
    let signals = Vec::from_iter(tells.read().map(|Tell(signal)| ToHost::Signal(signal.clone())));
    if visit.guest.is_present() {
        if visit.guest.edits.is_due(now) || !acts.is_empty() {
            visit.send_edits();
        }
        let guest = &mut *visit.guest;
        signals.iter().chain(&acts).for_each(|message| guest.send(message));
        let controls =
            visit.run.controls.get(&own).copied().filter(|_| guest.crew.is_some()).unwrap_or_default();
        if controls != guest.controls && controls.is_sound() && guest.steering.pass(now) {
            guest.controls = controls;
            guest.send(&ToHost::Controls(controls));
        }
        // A name goes out with the pulse, and not at each letter that is typed.
        if guest.pulse.is_due(now)
            && let name = Name::new(&visit.settings.player_name)
            && name != guest.name
        {
            guest.name = name.clone();
            guest.send(&ToHost::Rename(name));
        }
    } else if visit.guest.stay.is_some() && visit.guest.offline_edits.pass(now) {
        // Edits that are made apart can lose apart, once the host sees them.
        visit.guest.replica.seal(visit.shared.unseen());
    }
    visit.session.is_at_risk = visit.guest.has_unanswered_edits(&visit.shared.build)
        || now - visit.guest.last_heard > SUSPICIOUS_SILENCE;
    if visit.guest.pulse.pass(now) {
        visit.guest.send(&ToHost::Pulse);
    }
    visit.guest.flush();
}

impl Visit<'_, '_> {
    fn take_event(&mut self, event: Event) {
        let guest = &mut *self.guest;
        guest.last_heard = self.shared.time.elapsed();
        match (event, &mut guest.line) {
            (Event::Failed(failure), _) => self.end(&failure),
            (Event::Connected(peer, _), _) => {
                (guest.name, guest.stage) = (Name::new(&self.settings.player_name), Stage::Fetching(0.0));
                guest.line.insert(Line::new(peer)).send(&ToHost::Join(guest.name.clone()));
            }
            (Event::Receiving(_, share), _) if matches!(guest.stage, Stage::Fetching(_)) => {
                guest.stage = Stage::Fetching(share)
            }
            (Event::Received(peer, bytes), Some(line)) if peer == line.peer => line.deliver(bytes),
            (Event::Closed(peer, reason), Some(line)) if peer == line.peer => line.end(reason),
            (Event::Closed(_, reason), None) if matches!(guest.stage, Stage::Connecting) => {
                self.lose_connection(reason)
            }
            _ => {}
        }
    }

    /// An error ends the connection.
    fn take_message(&mut self, message: ToGuest) -> Result<(), Reason> {
        match (message, self.guest.is_present()) {
            (ToGuest::Welcome(admission, copy), false) => self.open(admission, *copy),
            (ToGuest::Welcome(..), true) | (_, false) => return Err(Reason::Damaged),
            (ToGuest::Roster(roster), _) => {
                self.notices.write_batch(self.friends.set_roster(roster.0, self.shared.unseen()));
                self.update_ban();
            }
            (ToGuest::Model(model), _) => self
                .guest
                .line
                .as_mut()
                .map_or(Ok(()), |line| line.accept_model(model, self.shared.unseen()))?,
            (ToGuest::Edit(patch), _) => _ = self.apply(&patch)?,
            (ToGuest::Kept(patch), _) => {
                let inverse = self.apply(&patch)?;
                self.history.record(inverse);
            }
            (ToGuest::Accepted, _) => self.take_answer(None)?,
            (ToGuest::Refused(cause), _) => self.take_answer(Some(cause))?,
            (ToGuest::RunBegan(starter), _) => self.begin_run(starter)?,
            (ToGuest::Frame(frame), _) => self.take_frame(*frame),
            (ToGuest::Crew(crew), _) => self.take_crew(crew),
            (ToGuest::RunEnded { is_kept }, _) => self.end_run(is_kept),
            (ToGuest::Notice { text, is_problem }, _) => {
                self.notices.write(Notice { text: text.to_string(), is_problem });
            }
            (ToGuest::Signal(writer, signal), _) => _ = self.heard.write(Heard(writer, signal)),
        }
        Ok(())
    }

    fn update_ban(&mut self) {
        let is_viewer =
            self.friends.member(self.shared.build.writer()).is_some_and(|own| own.role == Role::Viewer);
        let ban = is_viewer.then_some(Refusal::Viewer).or(self.guest.crew.as_ref().map(|_| Refusal::Gravity));
        self.shared.unseen().guard.ban = ban;
    }

    fn apply(&mut self, patch: &Patch) -> Result<Transaction, Reason> {
        editing::check(patch).ok().filter(|()| self.guest.crew.is_none()).ok_or(Reason::Damaged)?;
        let outcome = self.guest.replica.receive(patch, &mut self.shared.build);
        let inverse = outcome.map_err(|refusal| self.mismatch(&refusal))?;
        self.shared.show(patch, &inverse);
        Ok(inverse)
    }

    fn take_answer(&mut self, refusal: Option<ChatText>) -> Result<(), Reason> {
        let outcome = self.guest.replica.answer(refusal.is_none(), self.shared.unseen());
        let (patch, has_changed) = outcome.map_err(|refusal| self.mismatch(&refusal))?;
        if has_changed {
            self.shared.note_change();
        }
        if let Some(cause) = refusal {
            self.history.forget(&patch, &self.shared.build);
            self.notices.write(Notice::problem(format!("Your edit was taken back: {cause}")));
        }
        Ok(())
    }

    fn send_edits(&mut self) {
        let (guest, mut bytes) = (&mut *self.guest, 0);
        guest.replica.seal(self.shared.unseen());
        let Some(line) = guest.line.as_mut().filter(|_| !guest.holds_patches) else { return };
        for own in guest.replica.take_unsent() {
            let parcel = editing::parcel(&own.patch, ToHost::Edit);
            bytes += parcel.len();
            line.send_models(&own.models, ToHost::Model);
            line.post(parcel);
        }
        if bytes > 0 {
            guest.edits.note(bytes, self.shared.time.elapsed());
        }
    }
}
