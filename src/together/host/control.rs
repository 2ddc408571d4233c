//! Starting and stopping, and what the host can do about a guest.

use bevy::prelude::*;
use sunset_blocks_net::{Command, Plan, Reach, Reason, Relay, Side};

use super::{FixedReach, Host, Hosting, InviteMade, Purpose, gravity};
use crate::build::{Build, Refusal, Writer};
use crate::game::modes::Activity;
use crate::game::notice::{Cue, Notice};
use crate::platform::Network;
use crate::player::settings::{self, Settings};
use crate::session::Session;
use crate::together::messages::VERSION;
use crate::together::{Exchange, Guest, Intent, Role, editing};
use crate::tools::Proposal;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (control.run_if(resource_exists::<Host>), start).chain().in_set(Exchange::Decide),
    );
}

fn reach_of(hosting: &settings::Hosting) -> Result<Reach, String> {
    let (forwarded, relay) = (hosting.forwarded.trim(), hosting.relay.trim());
    if hosting.is_over_the_internet {
        let relay = if relay.is_empty() { Relay::Public } else { Relay::Own(relay.into()) };
        return Ok(Reach { relay: Some(relay), ..default() });
    }
    let public = (!forwarded.is_empty()).then(|| forwarded.parse()).transpose();
    let fault =
        |_| format!("\"{forwarded:.60}\" is not an address with a port; write it like 203.0.113.5:4000");
    Ok(Reach { forwarded: public.map_err(fault)?, ..default() })
}

fn start(
    mut commands: Commands,
    mut intents: MessageReader<Intent>,
    (host, guest): (Option<Res<Host>>, Option<Res<Guest>>),
    (network, fixed, settings, session): (Res<Network>, Res<FixedReach>, Res<Settings>, Res<Session>),
    mut build: ResMut<Build>,
    mut invites: MessageWriter<InviteMade>,
) {
    if intents.read().filter(|intent| matches!(intent, Intent::Invite)).count() == 0
        || host.is_some()
        || guest.is_some()
    {
        return;
    }
    let reach = match fixed.0.clone().map_or_else(|| reach_of(&settings.hosting), Ok) {
        Ok(reach) => reach,
        Err(fault) => {
            invites.write(InviteMade(Err(fault)));
            return;
        }
    };
    // The build may be one that the player has kept from a visit.
    if build.writer() != Writer::default() {
        build.set_writer(Writer::default());
    }
    build.set_shared(true);
    commands.insert_resource(Host {
        transport: network.start(Plan { version: VERSION, side: Side::Host(reach) }),
        invite: None,
        callers: Vec::new(),
        guests: default(),
        stays: 0,
        opening: session.opening,
        path: session.path.clone(),
        owes_roster: false,
        edits: editing::PACE,
        frames: gravity::PACE,
        crew: default(),
    });
}

fn control(mut intents: MessageReader<Intent>, mut hosting: Hosting, mut proposals: MessageWriter<Proposal>) {
    for intent in intents.read() {
        match *intent {
            Intent::Join(ref invite) if hosting.host.has_callers() || hosting.host.has_made(invite) => {}
            Intent::Leave | Intent::Join(_) => hosting.stop(),
            Intent::RenewInvite if hosting.host.invite.is_some() => hosting.renew_invite(),
            Intent::SetRole(guest, role) => {
                hosting.host.guests.entry(guest).and_modify(|record| record.member.role = role);
                if role == Role::Viewer {
                    hosting.empty_hands(guest);
                }
            }
            Intent::Remove(guest) => hosting.remove(guest),
            Intent::UndoWork(guest) => _ = proposals.write_batch(hosting.undoing(guest)),
            _ => {}
        }
    }
}

impl Hosting<'_, '_> {
    fn stop(&mut self) {
        self.send_own_edits();
        self.host.flush();
        self.commands.remove_resource::<Host>();
        self.notices.write(Notice::new("The build is yours alone again"));
    }

    /// A removed guest could come back under a new key, so their invite ends too.
    fn remove(&mut self, guest: Writer) {
        let peer =
            self.host.players().find(|(writer, _)| *writer == guest).map(|(_, caller)| caller.line.peer);
        peer.into_iter().for_each(|peer| self.dismiss(peer, Reason::Removed));
        self.renew_invite();
    }

    /// Those who are connected can still come back with the old invite, so only those whom the host can see stay.
    fn renew_invite(&mut self) {
        let unseen = self.host.callers.iter().filter(|caller| !matches!(caller.purpose, Purpose::Playing(_)));
        for peer in Vec::from_iter(unseen.map(|caller| caller.line.peer)) {
            self.dismiss(peer, Reason::WrongSecret);
        }
        self.host.transport.send(Command::Renew);
    }

    /// Returns the edit that takes back a guest's work. It is the host's own, so the host can undo it.
    fn undoing(&mut self, guest: Writer) -> Option<Proposal> {
        if *self.activity == Activity::Simulating {
            self.notices.write(Notice::problem(format!("That is not possible: {}", Refusal::Gravity)));
            return None;
        }
        self.empty_hands(guest);
        let record = self.host.guests.get(&guest)?;
        let edit = record.work.as_ref().map(|work| work.reverting(&self.shared.build)).unwrap_or_default();
        let text = match edit.is_empty() {
            true => format!("Nothing is still as {} left it", record.member.name()),
            false => format!("All that {} did is undone. Undo brings it back", record.member.name()),
        };
        Some(Proposal::new(edit, Cue::Tick).saying(text))
    }
}
