//! What keeps a writer of a shared build from editing: another's hold on a thing, or a ban on all edits.

use bevy::platform::collections::HashMap;

use super::{Id, Refusal, Target, Writer};

#[derive(Clone, Debug, Default)]
pub struct Guard {
    /// Why every edit is refused, if it is.
    pub ban: Option<Refusal>,
    holders: HashMap<Id, Writer>,
}

impl Guard {
    /// Replaces what a writer holds. Things that another writer holds stay theirs.
    pub fn hold(&mut self, writer: Writer, ids: impl IntoIterator<Item = Id>) {
        self.holders.retain(|_, holder| *holder != writer);
        ids.into_iter().for_each(|id| _ = self.holders.entry(id).or_insert(writer));
    }

    pub fn held_by(&self, writer: Writer) -> impl Iterator<Item = Id> {
        self.holders.iter().filter(move |(_, holder)| **holder == writer).map(|(id, _)| *id)
    }

    pub fn is_held_by_others(&self, writer: Writer) -> bool {
        self.holders.values().any(|holder| *holder != writer)
    }

    pub fn permits(&self, writer: Writer, mut targets: impl Iterator<Item = Target>) -> Result<(), Refusal> {
        let is_held = |target| match target {
            Target::Thing(id) => self.holders.get(&id).is_some_and(|holder| *holder != writer),
            _ => false,
        };
        match &self.ban {
            Some(ban) => Err(ban.clone()),
            None if !self.holders.is_empty() && targets.any(is_held) => Err(Refusal::Held),
            None => Ok(()),
        }
    }
}
