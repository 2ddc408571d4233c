//! Leaving a host's build, and losing the connection to it. Whatever the guest did not choose leaves them a copy.

use std::fmt::Display;
use std::time::Duration;

use bevy::prelude::*;
use sunset_blocks_net::{Command, Reason};

use super::{Guest, Stage, Visit};
use crate::build::Refusal;
use crate::game::notice::Notice;
use crate::together::Intent;
use crate::tools::commands::gravity::RemoteGravity;

const RETRY_AFTER: Duration = Duration::from_secs(1);
const GIVE_UP_AFTER: Duration = Duration::from_secs(600);
/// A build that differs from the host's this often will not be mended by another copy.
const MOST_MISMATCHES: u32 = 3;

pub(super) fn leave(mut intents: MessageReader<Intent>, mut exits: MessageReader<AppExit>, mut visit: Visit) {
    let host = visit.guest.invite.host();
    let ends_visit = |intent: &&Intent| match intent {
        Intent::Join(invite) => invite.host() != host,
        other => matches!(other, Intent::Leave),
    };
    if intents.read().filter(ends_visit).count() + exits.read().count() > 0 {
        if visit.guest.is_present() {
            visit.send_edits();
            visit.guest.flush();
        }
        let advice = match visit.guest.stay {
            Some(_) if visit.session.is_at_risk && visit.session.keep_borrowed() => {
                ". The host may not have your last edits, so a copy is in My builds"
            }
            Some(_) if visit.session.path.is_none() => ". Save keeps a copy of this build",
            _ => "",
        };
        visit.stop(Notice::new(format!("You have left{advice}")));
    }
}

impl Visit<'_, '_> {
    /// Returns the reason to give when a patch does not fit.
    pub(super) fn mismatch(&mut self, refusal: &Refusal) -> Reason {
        crate::platform::log::line(&format!("a patch from the host does not fit: {refusal}"));
        self.guest.mismatches += 1;
        if self.guest.mismatches > MOST_MISMATCHES { Reason::Damaged } else { Reason::Stale }
    }

    pub(super) fn lose_connection(&mut self, reason: Reason) {
        let (guest, now) = (&mut *self.guest, self.shared.time.elapsed());
        if let Some(line) = guest.line.take() {
            guest.transport.send(Command::Dismiss(line.peer, reason));
        }
        let (was_present, lost_at) = (guest.is_present(), *guest.lost_at.get_or_insert(now));
        if guest.stay.is_none() || !reason.is_passing() || now - lost_at > GIVE_UP_AFTER {
            return self.end(&reason);
        }
        guest.stage = Stage::Waiting(if was_present { now } else { now + RETRY_AFTER });
        if was_present {
            self.part();
        }
        // A host who only asks for the build to be fetched again is still there.
        if reason != Reason::Stale && self.session.is_borrowed() {
            let kept = self.keep_copy();
            self.notices
                .write(Notice::problem(format!("Out of touch: {reason}. The game keeps trying.{kept}")));
        }
    }

    /// Ends the visit for a cause that the player did not choose.
    pub(super) fn end(&mut self, cause: &dyn Display) {
        let text = match self.guest.stay {
            None => format!("Could not join: {cause}"),
            Some(_) => format!("The visit is over: {cause}.{}", self.keep_copy()),
        };
        self.stop(Notice::problem(text));
    }

    fn keep_copy(&mut self) -> &'static str {
        if self.session.keep_borrowed() { " A copy is in My builds" } else { "" }
    }

    pub(super) fn stop(&mut self, farewell: Notice) {
        self.part();
        self.guest.stage = Stage::Over;
        self.commands.remove_resource::<Guest>();
        self.notices.write(farewell);
    }

    /// Leaves the player alone in the build, free to go on.
    fn part(&mut self) {
        if self.guest.crew.is_some() {
            self.end_run(false);
        }
        let own = self.friends.member(self.shared.build.writer()).cloned();
        self.friends.set_roster(own.into_iter().collect(), self.shared.unseen());
        self.commands.remove_resource::<RemoteGravity>();
    }
}
