//! Works out from the joints which things move as one, what is mounted on what, and what forms a machine.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use bevy::math::Vec3;

use super::structure::PropKind;
use super::{Block, Bounds, Build, GroupId, Id, Joint, JointKind};

/// The top of a rowing boat's middle thwart, in the boat's own space.
const THWART: Vec3 = Vec3::new(0.0, 0.42, 0.0);

/// A group or a single thing that moves as one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Group(GroupId),
    Single(Id),
}

/// A cache of rigid pieces. Splitting a group has to visit every joint, so it is done once for all its members.
#[derive(Default)]
pub(super) struct KnownPieces(BTreeMap<Id, Rc<[Id]>>);

impl KnownPieces {
    pub fn rigid_with(&mut self, id: Id, build: &Build) -> Rc<[Id]> {
        if !self.0.contains_key(&id) {
            for piece in build.rigid_pieces(build.linked_with(id)).into_iter().map(Rc::<[Id]>::from) {
                self.0.extend(piece.iter().map(|&member| (member, piece.clone())));
            }
        }
        self.0.get(&id).cloned().unwrap_or_default()
    }
}

impl Joint {
    /// Returns the things that hold `position` and `end`, matched by distance. `None` means the world.
    pub fn holders(&self, bounds: impl Fn(Id) -> Option<Bounds>) -> [Option<Id>; 2] {
        let [base, part] = [self.base, Some(self.part)];
        let gap = |holder: Option<Id>, point| {
            holder.and_then(&bounds).map_or(0.0, |bounds| bounds.distance_to(point))
        };
        let (as_listed, swapped) =
            (gap(base, self.position) + gap(part, self.end), gap(part, self.position) + gap(base, self.end));
        if as_listed < swapped || (as_listed == swapped && base.is_some()) {
            [base, part]
        } else {
            [part, base]
        }
    }
}

impl Block {
    /// Returns the distance from a point to the block's rotated box.
    pub fn distance_to(&self, point: Vec3) -> f32 {
        ((self.rotation.inverse() * (point - self.position)).abs() - self.scale.abs() / 2.0)
            .max(Vec3::ZERO)
            .length()
    }
}

impl Build {
    /// Returns all joints, oldest first.
    pub fn joints(&self) -> impl ExactSizeIterator<Item = (Id, &Joint)> + Clone {
        self.joints.iter().map(|(id, joint)| (*id, joint))
    }

    pub fn joint(&self, id: Id) -> Option<&Joint> {
        self.joints.get(&id)
    }

    /// Returns the seat with this id. A rowing boat has a seat without having a joint, under the boat's own id.
    pub fn seat(&self, id: Id) -> Option<Joint> {
        let Some(boat) = self.structure(id).and_then(|own| own.prop()) else {
            return self.joint(id).copied().filter(|joint| joint.kind == JointKind::Seat);
        };
        let (thwart, bow) =
            (boat.place.to_world(THWART * boat.size), boat.place.isometry().rotation * Vec3::Z);
        (boat.kind == PropKind::RowingBoat).then(|| Joint::new(JointKind::Seat, None, id, thwart, bow))
    }

    /// Returns all joints, followed by the seats of the rowing boats.
    pub fn joints_and_thwarts(&self) -> impl Iterator<Item = (Id, Joint)> {
        let thwarts = self.structures().filter_map(|(id, _)| Some((id, self.seat(id)?)));
        self.joints().map(|(id, joint)| (id, *joint)).chain(thwarts)
    }

    pub fn holders(&self, joint: &Joint) -> [Option<Id>; 2] {
        joint.holders(|id| self.thing(id).map(|thing| thing.bounds()))
    }

    pub(super) fn nearest_of(&self, ids: impl Iterator<Item = Id>, point: Vec3, reach: f32) -> Option<Id> {
        let distances = ids.filter_map(|id| Some((self.get(id)?.distance_to(point), id)));
        distances
            .filter(|(distance, _)| *distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, id)| id)
    }

    /// Returns the block of a structure that is nearest to the point. For a loose block, it returns that block.
    pub fn held_block(&self, thing: Id, point: Vec3) -> Option<Id> {
        self.nearest_of(self.parts(thing), point, f32::MAX)
    }

    /// The block or structure that is nearest to a point, within `reach`.
    pub fn thing_near(&self, point: Vec3, reach: f32) -> Option<Id> {
        let chunks = self.chunks_touching(Bounds::around(point, Vec3::splat(reach)));
        let firm =
            chunks.iter().flat_map(|(_, chunk)| chunk.resting()).filter(|(_, block)| block.is_obstacle());
        self.nearest_of(firm.map(|(id, _)| id), point, reach).map(|id| self.owner(id))
    }

    /// Returns the thing itself and then the groups that contain it, from the innermost to the outermost.
    fn pieces_around(&self, id: Id) -> Vec<Piece> {
        let groups = self.ancestry(self.thing(id).and_then(|thing| thing.group()));
        [Piece::Single(id)].into_iter().chain(groups.map(Piece::Group)).collect()
    }

    /// Splits the members of a group into pieces that move as one. Only joints within the group divide it.
    pub fn rigid_pieces(&self, linked: Vec<Id>) -> Vec<Vec<Id>> {
        if linked.len() == 1 || self.joints.is_empty() {
            return vec![linked];
        }
        let (members, mut cuts) = (BTreeSet::from_iter(linked), BTreeSet::new());
        let inner = self
            .joints
            .values()
            .filter(|joint| joint.kind != JointKind::Seat && joint.ends().all(|end| members.contains(end)));
        for (base, part) in
            inner.filter_map(|joint| Some((self.pieces_around(joint.base?), self.pieces_around(joint.part))))
        {
            cuts.extend(part.into_iter().rev().find(|piece| !base.contains(piece)));
        }
        let mut pieces = BTreeMap::<_, Vec<_>>::new();
        for id in members {
            let cut = (!cuts.is_empty())
                .then(|| self.pieces_around(id).into_iter().find(|piece| cuts.contains(piece)));
            pieces.entry(cut.flatten()).or_default().push(id);
        }
        pieces.into_values().collect()
    }

    pub fn rigid_with(&self, id: Id) -> Vec<Id> {
        self.rigid_pieces(self.linked_with(id))
            .into_iter()
            .find(|piece| piece.contains(&id))
            .unwrap_or_default()
    }

    /// Extends `found` with every rigid piece that `next` reaches by following joints.
    fn spread(
        &self,
        mut found: Vec<Id>,
        pieces: &mut KnownPieces,
        next: impl Fn(&Joint, &BTreeSet<Id>) -> Option<Id>,
    ) -> Vec<Id> {
        if self.joints.is_empty() {
            return found;
        }
        let mut known = BTreeSet::from_iter(found.iter().copied());
        loop {
            let count = found.len();
            for joint in self.joints.values() {
                if let Some(new) = next(joint, &known).filter(|new| !known.contains(new)) {
                    found.extend(pieces.rigid_with(new, self).iter().filter(|&&id| known.insert(id)));
                }
            }
            if found.len() == count {
                return found;
            }
        }
    }

    /// Returns the things and everything that is mounted on them or kept in them, such as a cart's wheels or a house's props.
    pub fn with_mounted(&self, ids: Vec<Id>) -> Vec<Id> {
        self.mounted_on(self.with_contents(ids), &mut KnownPieces::default())
    }

    pub(super) fn mounted_on(&self, ids: Vec<Id>, pieces: &mut KnownPieces) -> Vec<Id> {
        self.spread(ids, pieces, |joint, known| {
            let joint = self.as_it_moves(joint);
            joint.base.filter(|base| known.contains(base) && !joint.kind.is_line()).map(|_| joint.part)
        })
    }

    /// Returns everything that is joined to a thing, directly or not. The search stops at structures and pinned things.
    pub fn machine_of(&self, id: Id) -> Vec<Id> {
        let pinned = self.pinned();
        self.spread(self.rigid_with(id), &mut KnownPieces::default(), |joint, known| {
            let other = joint
                .ends()
                .find(|end| !known.contains(end))
                .filter(|_| joint.ends().any(|end| known.contains(end)));
            other.copied().filter(|&other| self.structure(other).is_none() && !pinned.contains(&other))
        })
    }

    pub fn pinned(&self) -> BTreeSet<Id> {
        let pins = self.joints.values().filter(|joint| joint.kind == JointKind::Pin);
        pins.flat_map(|pin| self.rigid_with(pin.part)).collect()
    }

    /// Returns the things, followed by the joints whose ends are all among them.
    pub fn with_joints(&self, mut ids: Vec<Id>) -> Vec<Id> {
        if !self.joints.is_empty() {
            let known = BTreeSet::from_iter(ids.iter().copied());
            let inner = self
                .joints()
                .filter(|(id, joint)| !known.contains(id) && joint.ends().all(|end| known.contains(end)));
            ids.extend(inner.map(|(id, _)| id));
        }
        ids
    }
}
