//! Guests coming and going.

use bevy::prelude::*;
use strum::VariantArray;
use sunset_blocks_net::{Command, Key, Peer, Reason};

use super::{GuestRecord, Host, Hosting, MAX_PLAYERS, Purpose};
use crate::build::Writer;
use crate::game::modes::Activity;
use crate::game::notice::Notice;
use crate::together::copy::BuildCopy;
use crate::together::line::Parcel;
use crate::together::messages::{Admission, Signal, ToGuest};
use crate::together::{Hue, Member, Name, Role};
use crate::tools::commands::gravity::{Act, Deed};

impl Host {
    /// Returns the writer that a key had before, or else an unused one, or else that of the guest who is longest gone.
    fn writer_for(&self, key: Key) -> Option<Writer> {
        let former = self.guests.iter().find(|(_, record)| record.key == key);
        let gone = self.guests.iter().filter(|(_, record)| !record.member.is_here);
        let replaceable = gone.min_by_key(|(_, record)| (record.work.is_some(), record.last_seen));
        (former.map(|(writer, _)| *writer))
            .or_else(|| Writer::guests().find(|writer| !self.guests.contains_key(writer)))
            .or(replaceable.map(|(writer, _)| *writer))
    }
}

impl Hosting<'_, '_> {
    fn roster(&self) -> Vec<Member> {
        let name = Name::new(&self.settings.player_name);
        let own = Member {
            writer: default(),
            name,
            hue: Hue::Amber,
            role: Role::Builder,
            is_here: self.unattended.is_none(),
        };
        [own].into_iter().chain(self.host.guests.values().map(|record| record.member.clone())).collect()
    }

    pub(super) fn publish_roster(&mut self) {
        let roster = self.roster();
        if std::mem::take(&mut self.host.owes_roster) || roster != self.friends.roster() {
            self.host.tell_all_but(Writer::default(), &ToGuest::Roster(roster.iter().cloned().collect()));
            self.notices.write_batch(self.friends.set_roster(roster, self.shared.unseen()));
        }
    }

    pub(super) fn admit(&mut self, index: usize, name: Name) -> Result<(), Reason> {
        let (key, peer) = (self.host.callers[index].key, self.host.callers[index].line.peer);
        // A guest may be back before the host has noticed that their old connection is lost.
        let stale =
            self.host.players().find(|(_, caller)| caller.key == key).map(|(_, caller)| caller.line.peer);
        stale.into_iter().for_each(|stale| self.dismiss(stale, Reason::Stale));

        let taken =
            Vec::from_iter(self.roster().iter().filter(|member| member.is_here).map(|member| member.hue));
        let host = &mut *self.host;
        let writer = host.writer_for(key).filter(|_| taken.len() < MAX_PLAYERS).ok_or(Reason::Full)?;
        let former = host.guests.remove(&writer).filter(|record| record.key == key);
        let mut hues =
            former.as_ref().map(|record| record.member.hue).into_iter().chain(Hue::VARIANTS.iter().copied());
        let hue = hues.find(|hue| !taken.contains(hue)).unwrap_or(Hue::Snow);
        let role = former.as_ref().map_or(Role::Builder, |record| record.member.role);
        let member = Member { writer, name, hue, role, is_here: true };
        host.stays += 1;
        let record = match former {
            Some(former) => GuestRecord { member, ..former },
            None => {
                GuestRecord { member, key, stay: host.stays, answered: 0, work: None, last_seen: default() }
            }
        };
        let is_running = *self.activity == Activity::Simulating;
        let admission = Admission { writer, stay: record.stay, answered: record.answered, is_running };
        host.guests.insert(writer, record);
        let index = host.callers.iter().position(|caller| caller.line.peer == peer).ok_or(Reason::Lost)?;
        self.send_copy(index, Purpose::Playing(writer), admission);
        self.host.owes_roster = true;
        self.publish_roster();
        Ok(())
    }

    /// Sends the build as it is now. All that a player is sent afterwards waits behind it.
    pub(super) fn send_copy(&mut self, index: usize, purpose: Purpose, admission: Admission) {
        self.send_own_edits();
        let (header, build) = (self.header.header_to_save(&self.session), &self.shared.build);
        let (snapshot, ledger, caller) = (build.snapshot(), build.ledger(), &mut self.host.callers[index]);
        (caller.purpose, caller.awaits_run_end) = (purpose, admission.is_running);
        caller.line.post(Parcel::long(move || {
            ToGuest::Welcome(admission, BuildCopy::of(&header, &snapshot, ledger).into())
        }));
    }

    pub(super) fn dismiss(&mut self, peer: Peer, reason: Reason) {
        self.host.transport.send(Command::Dismiss(peer, reason));
        let gone = self.host.callers.extract_if(.., |caller| caller.line.peer == peer).next();
        let Some(Purpose::Playing(guest)) = gone.map(|caller| caller.purpose) else { return };
        self.empty_hands(guest);
        let Some(record) = self.host.guests.get_mut(&guest) else { return };
        (record.member.is_here, record.last_seen) = (false, self.shared.time.elapsed());
        if matches!(reason, Reason::TooLarge | Reason::Flooding | Reason::TooSlow | Reason::Damaged) {
            self.notices.write(Notice::problem(format!("{} was dropped: {reason}", record.member.name())));
        }
    }

    /// Takes from a guest all that they hold, with or without gravity.
    pub(super) fn empty_hands(&mut self, guest: Writer) {
        self.shared.unseen().guard.hold(guest, []);
        self.host.tell_all_but(guest, &ToGuest::Signal(guest, Signal::Hold(default())));
        self.run.controls.remove(&guest);
        self.deeds.write_batch([Act::LetGo, Act::StandUp].map(|act| Deed { by: guest, act }));
    }

    /// Returns whether the shared build is still open. If it was opened again, as by restoring a version, everyone
    /// fetches it again. Any other build is not theirs to see.
    pub(super) fn follow_level(&mut self) -> bool {
        let is_same_file = self.session.path.is_some() && self.session.path == self.host.path;
        self.host.path.clone_from(&self.session.path);
        if std::mem::replace(&mut self.host.opening, self.session.opening) == self.session.opening {
            return true;
        }
        if !is_same_file {
            // Nothing more may be sent in this frame either.
            self.host.callers.clear();
            self.commands.remove_resource::<Host>();
            self.notices.write(Notice::new("Your friends have left with the build that you closed"));
            return false;
        }
        self.shared.unseen().set_shared(true);
        for peer in Vec::from_iter(self.host.callers.iter().map(|caller| caller.line.peer)) {
            self.dismiss(peer, Reason::Stale);
        }
        let host = &mut *self.host;
        host.stays += 1;
        host.guests
            .values_mut()
            .for_each(|record| (record.stay, record.answered, record.work) = (host.stays, 0, None));
        true
    }
}
