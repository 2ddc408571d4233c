//! Checks that a transaction matches the current state, and that the build stays valid and within its limits.

use std::iter::successors;

use bevy::platform::collections::HashMap;

use super::digest::Digest;
use super::structure::{MAX_LAID, MAX_STRUCTURES, MAX_WATERWAYS};
use super::transaction::Change;
use super::{Build, Id, MAX_BLOCKS, MAX_JOINTS, MAX_LAMPS, MAX_NESTING, Refusal, Thing, Transaction};

/// How much of each limit is used.
struct Usage([i64; 6]);

impl Usage {
    const LIMITS: [(usize, Refusal); 6] = [
        (MAX_BLOCKS, Refusal::TooManyBlocks),
        (MAX_LAMPS, Refusal::TooManyLamps),
        (MAX_STRUCTURES, Refusal::TooManyStructures),
        (MAX_LAID, Refusal::TooMuchToLay),
        (MAX_JOINTS, Refusal::TooManyJoints),
        (MAX_WATERWAYS, Refusal::TooManyWaterways),
    ];

    fn of(build: &Build) -> Self {
        let lamps = build.lamps().count();
        let counts = [
            build.loose - lamps,
            lamps,
            build.structures().len(),
            build.structures.estimate,
            build.joints.len(),
            build.structures.waterways,
        ];
        Self(counts.map(|count| count as i64))
    }

    fn add(&mut self, thing: &Thing, sign: i64) {
        let [blocks, lamps, structures, laid, joints, waterways] = &mut self.0;
        match thing {
            Thing::Block(block) if block.as_lamp().is_some() => *lamps += sign,
            Thing::Block(_) => *blocks += sign,
            Thing::Structure(structure) => {
                *waterways += sign * i64::from(structure.is_waterway());
                (*structures, *laid) = (*structures + sign, *laid + sign * structure.estimate() as i64)
            }
            Thing::Joint(_) => *joints += sign,
        }
    }

    fn check(self) -> Result<(), Refusal> {
        let over = self.0.into_iter().zip(Self::LIMITS).find(|(count, (most, _))| *count > *most as i64);
        over.map_or(Ok(()), |(_, (_, refusal))| Err(refusal))
    }
}

fn expect<T: PartialEq>(expected: T, found: T) -> Result<(), Refusal> {
    if expected == found { Ok(()) } else { Err(Refusal::Changed) }
}

impl Build {
    pub(super) fn check(&self, transaction: &Transaction) -> Result<(), Refusal> {
        self.check_things(transaction)?;
        self.check_groups(&transaction.changes)?;
        self.check_numbers(&transaction.changes)?;
        self.check_land(&transaction.changes)?;
        // Only an inverse needs this check. Any other transaction removes the joints whose ends it deletes.
        if transaction.is_inverse { self.check_joints(&transaction.changes) } else { Ok(()) }
    }

    fn check_things(&self, transaction: &Transaction) -> Result<(), Refusal> {
        // Sorted ids cannot repeat. Checking for that avoids a map with millions of entries when a level is loaded.
        let ids = things(&transaction.changes).map(|(id, ..)| id);
        let may_repeat = !ids.clone().is_sorted_by(|a, b| a < b) && !ids.is_sorted_by(|a, b| a > b);
        let (mut usage, mut latest) = (Usage::of(self), HashMap::new());
        for (id, expected, new) in things(&transaction.changes) {
            let found = match may_repeat.then(|| latest.insert(id, new)).flatten() {
                Some(earlier) => earlier.cloned(),
                None if self.has_had(id) => self.thing(id),
                None => self.check_new_id(id, transaction).map(|()| None)?,
            };
            if found.is_none() && expected.is_some() {
                return Err(Refusal::Gone);
            }
            expect(expected, found.as_ref().map(Digest::of))?;
            new.map_or(Ok(()), Thing::check)?;
            new.inspect(|new| usage.add(new, 1));
            found.inspect(|old| usage.add(old, -1));
        }
        usage.check()
    }

    /// A writer adds things only under its own ids, and skips no more of them than a build can hold.
    fn check_new_id(&self, id: Id, transaction: &Transaction) -> Result<(), Refusal> {
        let reach = self.writers.used_by(transaction.writer) as usize + transaction.len() + MAX_BLOCKS;
        if id.is_laid() || id.writer() != transaction.writer || id.serial() as usize > reach {
            Err(Refusal::UnknownId)
        } else if id.serial() >= id.writer().serials() {
            Err(Refusal::OutOfIds)
        } else {
            Ok(())
        }
    }

    fn check_groups(&self, changes: &[Change]) -> Result<(), Refusal> {
        let mut parents = None;
        for change in changes {
            if let &Change::Nest { group, expected, new } = change {
                let parents = parents.get_or_insert_with(|| self.groups.parents.clone());
                let found = parents.remove(&group);
                parents.extend(new.map(|parent| (group, parent)));
                expect(expected, found)?;
            }
        }
        let Some(parents) = parents else { return Ok(()) };
        let is_too_deep =
            |group| successors(Some(group), |group| parents.get(*group)).nth(MAX_NESTING).is_some();
        if parents.keys().any(is_too_deep) { Err(Refusal::Nesting) } else { Ok(()) }
    }

    fn check_numbers(&self, changes: &[Change]) -> Result<(), Refusal> {
        let (mut numbers, mut owners) = (HashMap::new(), HashMap::new());
        for change in changes {
            let &Change::Number { id, expected, new } = change else { continue };
            if !self.has_had(id) {
                return Err(Refusal::UnknownId);
            }
            expect(expected, numbers.insert(id, new).unwrap_or_else(|| self.saved_ids.number(id)))?;
            owners.extend(expected.map(|number| (number, None)));
            if let Some(number) = new
                && owners.insert(number, Some(id)).unwrap_or_else(|| self.saved_ids.owner(number)).is_some()
            {
                return Err(Refusal::NumberTaken(number));
            }
        }
        Ok(())
    }

    fn check_land(&self, changes: &[Change]) -> Result<(), Refusal> {
        let mut latest = HashMap::new();
        for change in changes {
            if let &Change::Land { at, expected, new } = change {
                self.land.check(at, new)?;
                expect(expected, latest.insert(at, new).unwrap_or_else(|| self.land.base_node(at)))?;
            }
        }
        Ok(())
    }

    /// Refuses an undo that would remove a thing that has since been given a joint, or restore a joint whose end is
    /// gone.
    fn check_joints(&self, changes: &[Change]) -> Result<(), Refusal> {
        let mut joints = self.joints.clone();
        for (id, _, new) in things(changes) {
            match new.and_then(Thing::as_joint) {
                Some(joint) => joints.insert(id, *joint),
                None => joints.remove(&id),
            };
        }
        let ends = joints.values().flat_map(|joint| joint.ends());
        let mut is_there: HashMap<_, _> = ends.map(|&end| (end, self.can_be_joined(end))).collect();
        for (id, _, new) in things(changes).filter(|_| !joints.is_empty()) {
            let can_be_joined = new.is_some_and(|new| new.as_joint().is_none());
            is_there.entry(id).and_modify(|is_there| *is_there = can_be_joined);
        }
        if is_there.values().all(|&is_there| is_there) { Ok(()) } else { Err(Refusal::LooseJoint) }
    }
}

fn things(changes: &[Change]) -> impl Iterator<Item = (Id, Option<Digest>, Option<&Thing>)> + Clone {
    changes.iter().filter_map(|change| match change {
        Change::Thing { id, expected, new } => Some((*id, *expected, new.as_ref())),
        _ => None,
    })
}
