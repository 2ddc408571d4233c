//! An edit as it is sent to other players.
//!
//! A patch lists every change, including those that followed from the edit, so a receiver works nothing out for itself.
//! It names neither a laid block nor a generated height, since those may differ between machines in their last digits.

use bevy::math::IVec2;
use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use super::digest::Digest;
use super::land::{Cover, HALF, Land, Node};
use super::transaction::Change;
use super::{Build, GroupId, Id, MAX_BLOCKS, Refusal, Target, Thing, Transaction, Writer};
use crate::common::limits::Bounded;

/// The most things in a patch: enough to replace all that a build can hold.
const MAX_THINGS: usize = 2 * MAX_BLOCKS + 30_000;
const MAX_NODES: usize = (4 * HALF * HALF) as usize;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    /// The writer whose ids the new things have.
    pub writer: Writer,
    /// Each entry of these two lists has the value that is expected, and then the new one.
    things: Bounded<(Id, Option<Digest>, Option<Thing>), MAX_THINGS>,
    parents: Bounded<(GroupId, Option<GroupId>, Option<GroupId>), MAX_THINGS>,
    /// Each node's place and height are differences from those of the node before it, which compress well.
    nodes: Bounded<([i16; 2], PlainNode), MAX_NODES>,
    /// One hash of all the nodes that are expected.
    expected_nodes: u64,
}

/// A node with its heights in steps. It has no height where the generated one is kept.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct PlainNode {
    height: Option<i16>,
    water: Option<i16>,
    cover: Cover,
    is_cleared: bool,
}

impl PlainNode {
    fn of(at: IVec2, Node { height, water, cover, is_cleared }: Node, unshaped: &Land) -> Self {
        let steps = |height: f32| (height / Node::STEP) as i16;
        let height = (height != unshaped.node_height(at)).then(|| steps(height));
        Self { height, water: water.map(steps), cover, is_cleared }
    }

    fn node(self, at: IVec2, unshaped: &Land) -> Node {
        let metres = |steps: i16| f32::from(steps) * Node::STEP;
        let height = self.height.map_or_else(|| unshaped.node_height(at), metres);
        Node { height, water: self.water.map(metres), cover: self.cover, is_cleared: self.is_cleared }
    }
}

fn hash_of(nodes: impl Iterator<Item = (IVec2, Node)>, unshaped: &Land) -> u64 {
    let nodes = Vec::from_iter(nodes.map(|(at, node)| PlainNode::of(at, node, unshaped)));
    if nodes.is_empty() {
        0
    } else {
        XxHash64::oneshot(0, &postcard::to_allocvec(&nodes).unwrap_or_default())
    }
}

impl Patch {
    /// Returns the patch that an inverse undoes. The inverse must name each target once, and fit the build as it is.
    pub(super) fn redoing(inverse: &Transaction, build: &Build) -> Self {
        let (mut things, mut parents, mut nodes, mut old_nodes) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (unshaped, mut last_place, mut last_height) = (build.land.unshaped(), IVec2::ZERO, 0);
        for change in &inverse.changes {
            match *change {
                Change::Thing { id, new: ref old, .. } => {
                    things.push((id, old.as_ref().map(Digest::of), build.thing(id)))
                }
                Change::Nest { group, expected: now, new: old } => parents.push((group, old, now)),
                Change::Land { at, expected: now, new: old } => {
                    let mut node = PlainNode::of(at, now, &unshaped);
                    node.height =
                        node.height.map(|own| own.wrapping_sub(std::mem::replace(&mut last_height, own)));
                    nodes.push(((at - std::mem::replace(&mut last_place, at)).as_i16vec2().into(), node));
                    old_nodes.push((at, old));
                }
                Change::Number { .. } => {}
            }
        }
        Self {
            writer: inverse.writer,
            things: Bounded(things),
            parents: Bounded(parents),
            nodes: Bounded(nodes),
            expected_nodes: hash_of(old_nodes.into_iter(), &unshaped),
        }
    }

    pub fn len(&self) -> usize {
        self.things.len() + self.parents.len() + self.nodes.len()
    }

    /// Returns the things that it adds or sets.
    pub fn things(&self) -> impl Iterator<Item = &Thing> {
        self.things.iter().filter_map(|(.., new)| new.as_ref())
    }

    /// Returns the things that it adds.
    pub fn additions(&self) -> impl Iterator<Item = &Thing> {
        self.things.iter().filter(|(_, expected, _)| expected.is_none()).filter_map(|(.., new)| new.as_ref())
    }

    /// Returns the groups that it nests, and their new parents.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.parents.iter().flat_map(|&(group, _, parent)| [Some(group), parent]).flatten()
    }

    pub fn targets(&self) -> impl Iterator<Item = Target> {
        let things = self.things.iter().map(|(id, ..)| Target::Thing(*id));
        let groups = self.parents.iter().map(|(group, ..)| Target::Group(*group));
        things.chain(groups).chain(self.plain_nodes().map(|(at, _)| Target::Node(at.y, at.x)))
    }

    fn plain_nodes(&self) -> impl Iterator<Item = (IVec2, PlainNode)> {
        self.nodes.iter().scan(([0_i16; 2], 0_i16), |(place, height), &(step, node)| {
            *place = [0, 1].map(|axis| place[axis].wrapping_add(step[axis]));
            *height = height.wrapping_add(node.height.unwrap_or(0));
            Some((
                IVec2::from(place.map(i32::from)),
                PlainNode { height: node.height.map(|_| *height), ..node },
            ))
        })
    }

    fn transaction(&self, land: &Land) -> Result<Transaction, Refusal> {
        let unshaped = land.unshaped();
        if hash_of(self.plain_nodes().map(|(at, _)| (at, land.base_node(at))), &unshaped)
            != self.expected_nodes
        {
            return Err(Refusal::Changed);
        }
        let things =
            self.things.iter().cloned().map(|(id, expected, new)| Change::Thing { id, expected, new });
        let parents =
            self.parents.iter().map(|&(group, expected, new)| Change::Nest { group, expected, new });
        let nodes = self.plain_nodes().map(|(at, node)| Change::Land {
            at,
            expected: land.base_node(at),
            new: node.node(at, &unshaped),
        });
        Ok(Transaction {
            writer: self.writer,
            changes: things.chain(parents).chain(nodes).collect(),
            is_inverse: true,
        })
    }
}

impl Build {
    /// Applies a whole patch or none of it, and returns its inverse. Structures are left for [`Self::lay_while`].
    pub fn apply_patch(&mut self, patch: &Patch) -> Result<Transaction, Refusal> {
        self.take_back(patch.transaction(&self.land)?)
    }

    /// Commits the inverse of a patch, which is not an edit of this player's either.
    pub fn take_back(&mut self, inverse: Transaction) -> Result<Transaction, Refusal> {
        self.deferring(|build| build.commit_unrecorded(inverse))
    }
}
