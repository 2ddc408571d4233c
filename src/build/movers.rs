//! Blocks that move while gravity is off, such as sails, a lighthouse's beam or a door. The build stores them unmoved.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::math::{Isometry3d, Vec3};

use super::laying::Landmark;
use super::machines::KnownPieces;
use super::{Block, Build, Control, Id, Joint, JointKind, Motor};

/// The speed of a lighthouse's beam, in degrees per second.
const BEACON_SPEED: f32 = 24.0;

/// The inputs that decide where the movers are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moment {
    pub seconds: f32,
    /// The position of the player's eye, if the player is on foot.
    pub walker: Option<Vec3>,
}

#[derive(Debug, PartialEq)]
pub struct Mover {
    /// The mover's own joint, followed by the joints that carry it.
    joints: Vec<Joint>,
    pub ids: Vec<Id>,
    pub blocks: Vec<Block>,
}

impl Mover {
    /// Returns the motion from the place where the blocks were built to where they are at `moment`.
    pub fn motion(&self, moment: Moment) -> Isometry3d {
        self.joints.iter().fold(Isometry3d::IDENTITY, |inner, joint| {
            let is_door = joint.motor.control == Control::Door;
            joint.motion(if is_door {
                joint.opening(moment.walker)
            } else {
                joint.motor.travel_at(moment.seconds)
            }) * inner
        })
    }

    pub fn is_door(&self) -> bool {
        self.joints[0].motor.control == Control::Door
    }
}

impl Build {
    /// Returns the movers, without blocks that are held or under gravity. A mover keeps its `Arc` until it is edited.
    pub fn movers(&self) -> impl Iterator<Item = &Arc<Mover>> {
        self.movers.iter()
    }

    /// Returns each joint that moves while gravity is off, with the blocks that it moves.
    fn moving_joints(&self) -> Vec<(Joint, Vec<Id>)> {
        let joints = self.joints().map(|(_, joint)| joint).filter(|joint| joint.moves_outside_gravity());
        let mut pieces = KnownPieces::default();
        let driven = joints.filter_map(|joint| {
            let joint = self.as_it_moves(joint);
            let things = self.mounted_on(pieces.rigid_with(joint.part, self).to_vec(), &mut pieces);
            let is_free = joint.base.is_none_or(|base| !things.contains(&base));
            is_free.then(|| (joint, things.into_iter().flat_map(|id| self.parts(id)).collect()))
        });
        let beacons = self.landmarks().filter_map(|(owner, landmark)| {
            let Landmark::Beacon(pivot) = landmark else { return None };
            let lamp =
                self.parts(owner).find(|&id| self.get(id).is_some_and(|block| block.as_lamp().is_some()))?;
            let motor = Motor { speed: Some(BEACON_SPEED), always: true, ..Motor::default() };
            Some((Joint { motor, ..Joint::new(JointKind::Hinge, None, owner, pivot, Vec3::Y) }, vec![lamp]))
        });
        driven.chain(beacons).collect()
    }

    /// Returns the joint with its ends swapped if its part is an ungrouped structure and its base is a loose block. A
    /// joint holds only one block of a structure, so the loose block must be the end that moves.
    pub(super) fn as_it_moves(&self, joint: &Joint) -> Joint {
        let is_building = self.structure(joint.part).is_some_and(|structure| structure.group.is_none());
        match joint
            .base
            .filter(|&base| is_building && joint.moves_outside_gravity() && self.get(base).is_some())
        {
            Some(base) => Joint { base: Some(joint.part), part: base, axis: -joint.axis, ..*joint },
            None => *joint,
        }
    }

    pub(super) fn find_movers(&mut self) {
        let (mut joints, mut chains) = (self.moving_joints(), BTreeMap::<Id, Vec<usize>>::new());
        joints.sort_by_key(|(_, ids)| ids.len());
        for (index, (_, ids)) in joints.iter().enumerate() {
            ids.iter()
                .filter(|&&id| !self.is_lifted(id))
                .for_each(|id| chains.entry(*id).or_default().push(index));
        }
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        chains.iter().for_each(|(id, chain)| alike.entry(chain).or_default().push(*id));
        let before = std::mem::take(&mut self.movers);
        for (chain, ids) in alike {
            let blocks = ids.iter().filter_map(|&id| self.get(id)).cloned().collect();
            let mover = Mover { joints: chain.iter().map(|&index| joints[index].0).collect(), ids, blocks };
            self.movers
                .push(before.iter().find(|known| ***known == mover).cloned().unwrap_or_else(|| mover.into()));
        }
        let affected: BTreeSet<_> = before.iter().flat_map(|mover| &mover.ids).chain(chains.keys()).collect();
        affected.into_iter().for_each(|id| self.set_moving(*id, chains.contains_key(id)));
    }
}
