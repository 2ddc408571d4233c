//! What placing stamps adds to the build.

use std::collections::BTreeMap;

use bevy::math::Vec3;

use crate::build::structure::Structure;
use crate::build::{Block, Build, Edit, GroupId, Id, Joint, Thing};
use crate::tools::Stamp;

/// The greatest distance from a part's joint to the thing that it is mounted on, in metres.
pub const MOUNTING: f32 = 0.35;

/// What stamps at their offsets would add that is not there already.
pub struct Additions {
    pub blocks: Vec<Block>,
    structures: Vec<Structure>,
    /// The joints, whose ends hold the things themselves, since new things have no ids yet.
    pub joints: Vec<Joint<Thing>>,
    /// The parent of each new group.
    nesting: Vec<(GroupId, Option<GroupId>)>,
}

impl Additions {
    pub fn of(stamps: &[(Stamp, Vec3)], build: &Build) -> Self {
        let mut unused = build.unused_groups();
        let (mut blocks, mut structures, mut nesting) = (Vec::new(), Vec::<Structure>::new(), Vec::new());
        let mut joints = Vec::<Joint<Thing>>::new();
        for (stamp, offset) in stamps {
            let placed =
                |joint: &Joint| joint.moved(*offset).renamed(|&end| Some(stamp.held(end)?.moved(*offset)));
            let mounted = stamp.mountings.iter().filter_map(placed).filter_map(|joint| {
                let base = build.thing_near(joint.position, MOUNTING).and_then(|base| build.thing(base));
                // A door or sails also work on bare ground.
                (base.is_some() || (joint.moves_outside_gravity() && joint.part.as_block().is_some()))
                    .then_some(Joint { base, ..joint })
            });
            // One stamp may have two joints at a point, but a mirror must not double one.
            let is_new = |joint: &Joint<Thing>| {
                !joints.iter().any(|known| known.coincides_with(joint))
                    && !build.joints().any(|(_, known)| known.coincides_with(joint))
            };
            let new: Vec<_> = stamp.joints.iter().filter_map(placed).chain(mounted).filter(is_new).collect();
            joints.extend(new);
            let mut renamed = BTreeMap::new();
            let mut rename = |group: GroupId| *renamed.entry(group).or_insert_with(|| unused.next());
            blocks.extend(stamp.blocks.iter().map(|block| Block {
                group: block.group.and_then(&mut rename),
                ..block.moved(*offset).tidied()
            }));
            for structure in stamp.structures_at(*offset, build.land()) {
                let new = Structure { group: structure.group.and_then(&mut rename), ..structure };
                if build.structures_like(&new).next().is_none()
                    && !structures.iter().any(|known| known.coincides_with(&new))
                {
                    structures.push(new);
                }
            }
            nesting.extend(
                stamp.parents.iter().filter_map(|(&group, &parent)| Some((rename(group)?, rename(parent)))),
            );
        }
        Self { blocks: build.untaken(&blocks), structures, joints, nesting }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.structures.is_empty()
    }

    /// Returns the id that a thing gets from `new_ids`, or else the id of an identical thing in the build.
    fn id_of(&self, thing: &Thing, new_ids: &[Id], build: &Build) -> Option<Id> {
        let (new, built) = match thing {
            Thing::Block(block) => (
                self.blocks.iter().position(|new| {
                    new.position.abs_diff_eq(block.position, 1e-3) && new.coincides_with(block)
                }),
                build.places_near(std::slice::from_ref(block)).find(block).map(|id| build.owner(id)),
            ),
            Thing::Structure(structure) => (
                self.structures
                    .iter()
                    .position(|new| new.coincides_with(structure))
                    .map(|index| self.blocks.len() + index),
                build.structures_like(structure).next(),
            ),
            Thing::Joint(_) => return None,
        };
        new.map(|index| new_ids[index]).or(built)
    }

    pub fn into_edit(self, build: &Build) -> Edit {
        let new_ids =
            Vec::from_iter((0..self.blocks.len() + self.structures.len()).map(|_| build.reserve_id()));
        let joints =
            self.joints.iter().filter_map(|joint| joint.renamed(|thing| self.id_of(thing, &new_ids, build)));
        let joints = Edit::adding(joints.filter(|joint| joint.base != Some(joint.part)));
        let things =
            self.blocks.into_iter().map(Thing::from).chain(self.structures.into_iter().map(Thing::from));
        Edit::nesting(self.nesting).then(Edit::adding_as(new_ids.into_iter().zip(things))).then(joints)
    }

    /// Returns the group ids that neither the build nor the new blocks use.
    pub fn unused_groups(&self, build: &Build) -> impl Iterator<Item = GroupId> {
        build.unused_groups().filter(|&group| !self.blocks.iter().any(|block| block.group == Some(group)))
    }
}
