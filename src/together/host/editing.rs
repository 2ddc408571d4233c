//! Puts every player's patches in one order.

use std::error::Error;
use std::sync::Arc;

use sunset_blocks_net::Reason;

use super::Hosting;
use crate::build::{Edit, Journal, Patch, Refusal, Transaction, Writer};
use crate::game::modes::Activity;
use crate::game::notice::Notice;
use crate::session::Milestone;
use crate::together::ChatText;
use crate::together::editing::{check, new_models, parcel};
use crate::together::messages::ToGuest;

impl Hosting<'_, '_> {
    /// Sends the host's edits so far. They come before whatever is applied or copied next.
    pub(super) fn send_own_edits(&mut self) {
        if let Some((patch, inverse)) = self.shared.unseen().seal_journal() {
            let bytes = self.distribute(Writer::default(), &patch.into(), &inverse);
            self.host.edits.note(bytes, self.shared.time.elapsed());
        }
    }

    /// Sends a patch to all but its author, and returns its size.
    fn distribute(&mut self, author: Writer, patch: &Arc<Patch>, inverse: &Transaction) -> usize {
        let (models, parcel) = (new_models(patch, inverse, &self.shared.build), parcel(patch, ToGuest::Edit));
        for (_, caller) in self.host.players().filter(|(writer, _)| *writer != author) {
            caller.line.send_models(&models, ToGuest::Model);
            caller.line.post(parcel.clone());
        }
        parcel.len()
    }

    pub(super) fn take_patch(&mut self, guest: Writer, patch: Arc<Patch>) -> Result<(), Reason> {
        if patch.writer != guest {
            return Err(Reason::Damaged);
        }
        self.send_own_edits();
        let answer = match self.apply(guest, &patch) {
            Ok(inverse) => {
                self.shared.show(&patch, &inverse);
                self.distribute(guest, &patch, &inverse);
                ToGuest::Accepted
            }
            Err(cause) => ToGuest::Refused(ChatText::new(&cause.to_string())),
        };
        self.host.guests.entry(guest).and_modify(|record| record.answered += 1);
        self.host.tell(guest, &answer);
        Ok(())
    }

    fn apply(&mut self, guest: Writer, patch: &Patch) -> Result<Transaction, Box<dyn Error>> {
        if !self.host.may_build(guest) {
            return Err(Refusal::Viewer.into());
        } else if *self.activity == Activity::Simulating {
            return Err(Refusal::Gravity.into());
        }
        self.shared.build.guard.permits(guest, patch.targets())?;
        check(patch)?;
        let version = self.version_before(guest);
        let inverse = self.shared.build.apply_patch(patch)?;
        self.credit(guest, &inverse, version);
        Ok(inverse)
    }

    /// Applies the result of a run for the guest who has kept it.
    pub(super) fn keep_for(&mut self, guest: Writer, edit: Edit) {
        self.send_own_edits();
        let version = self.version_before(guest);
        if let Err(refusal) = self.shared.build.apply(edit) {
            return self.host.notify(guest, &Notice::problem(format!("That is not possible: {refusal}")));
        }
        let Some((patch, inverse)) = self.shared.unseen().seal_journal() else { return };
        let (models, patch) = (new_models(&patch, &inverse, &self.shared.build), Arc::new(patch));
        self.shared.note_change();
        self.credit(guest, &inverse, version);
        self.distribute(guest, &patch, &inverse);
        for (_, caller) in self.host.players().filter(|(writer, _)| *writer == guest) {
            caller.line.send_models(&models, ToGuest::Model);
            caller.line.post(parcel(&patch, ToGuest::Kept));
        }
    }

    /// Returns the build as it is, if the guest has not edited it yet.
    fn version_before(&self, guest: Writer) -> Option<Milestone> {
        let record = self.host.guests.get(&guest).filter(|record| record.work.is_none())?;
        let (header, build) = (self.header.header_to_save(&self.session), self.shared.build.snapshot());
        Some(Milestone::new(record.member.name(), header, build))
    }

    fn credit(&mut self, guest: Writer, inverse: &Transaction, version: Option<Milestone>) {
        version.into_iter().for_each(|version| self.session.keep_version(version));
        self.host
            .guests
            .entry(guest)
            .and_modify(|record| record.work.get_or_insert_with(Journal::default).note(inverse));
    }
}
