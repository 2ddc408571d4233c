//! What a copy of a build needs besides its land, blocks and structures, so that both can take the same patches.

use serde::{Deserialize, Serialize};

use super::{Build, Edit, GroupId, Id, Joint, MAX_BLOCKS, MAX_JOINTS, Refusal, SavedId, Thing, Writer};
use crate::common::limits::Bounded;

#[derive(Serialize, Deserialize)]
pub struct Ledger {
    /// For each writer, the number of ids and the highest group that have been used.
    used: [(u32, GroupId); Writer::COUNT],
    /// These include empty groups and deleted things, which an undo may need.
    parents: Bounded<(GroupId, GroupId), { 2 * MAX_BLOCKS }>,
    numbers: Bounded<(Id, SavedId), { 2 * MAX_BLOCKS }>,
    joints: Bounded<(Id, Joint), MAX_JOINTS>,
}

impl Ledger {
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        let nested = self.parents.iter().flat_map(|&(group, parent)| [group, parent]);
        self.used.iter().map(|(_, highest)| *highest).chain(nested)
    }

    pub fn joints(&self) -> impl Iterator<Item = (Id, Thing)> {
        self.joints.iter().map(|&(id, joint)| (id, joint.into()))
    }
}

impl Build {
    pub fn ledger(&self) -> Ledger {
        Ledger {
            used: std::array::from_fn(|index| {
                (self.writers.used[index], GroupId(self.groups.highest[index]))
            }),
            parents: self.groups.parents.iter().map(|(&group, &parent)| (group, parent)).collect(),
            numbers: self.saved_ids.with([].into_iter()).into_iter().collect(),
            joints: self.joints().map(|(id, joint)| (id, *joint)).collect(),
        }
    }

    /// Begins a copy in a build that has nothing in it yet. The things are then added under their own ids, joints last.
    pub fn open_ledger(&mut self, ledger: &Ledger) -> Result<(), Refusal> {
        let writers = [Writer::default()].into_iter().chain(Writer::guests());
        if writers.zip(ledger.used).any(|(writer, (used, _))| used > writer.serials()) {
            return Err(Refusal::OutOfIds);
        }
        self.writers.used = ledger.used.map(|(used, _)| used);
        self.groups.highest = ledger.used.map(|(_, highest)| highest.0);
        let nesting = Edit::nesting(ledger.parents.iter().map(|&(group, parent)| (group, Some(parent))));
        self.apply(nesting.then(Edit::numbering(ledger.numbers.iter().copied()))).map(drop)
    }
}
