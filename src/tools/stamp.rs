//! Blocks that are not yet in the build, around an origin of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::math::Vec3;

use super::landing::room_of;
use crate::build::{Block, Bounds, Build, Edit, GroupId, Id};

#[derive(Clone, Debug)]
pub struct Stamp {
    pub blocks: Arc<[Block]>,
    /// The group that each of its nested groups is in.
    pub parents: BTreeMap<GroupId, GroupId>,
    /// The space that it takes up.
    pub room: Bounds,
}

impl PartialEq for Stamp {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.blocks, &other.blocks)
            || (self.blocks == other.blocks && self.parents == other.parents)
    }
}

impl Stamp {
    pub fn new(blocks: impl IntoIterator<Item = Block>) -> Self {
        Self::grouped(blocks, BTreeMap::new())
    }

    pub fn grouped(blocks: impl IntoIterator<Item = Block>, parents: BTreeMap<GroupId, GroupId>) -> Self {
        let blocks: Arc<[_]> = blocks.into_iter().collect();
        let room =
            Bounds::enclosing(blocks.iter().map(room_of)).unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO));
        Self { blocks, parents, room }
    }

    /// Copies of blocks in the build, with their groups. Nothing if there are none.
    pub fn copy(ids: impl IntoIterator<Item = Id>, build: &Build) -> Option<Self> {
        let blocks: Vec<_> = ids.into_iter().filter_map(|id| build.get(id).cloned()).collect();
        let groups = blocks.iter().flat_map(|block| build.ancestry(block.group));
        let parents = groups.filter_map(|group| Some((group, build.ancestry(Some(group)).nth(1)?))).collect();
        (!blocks.is_empty()).then(|| Self::grouped(blocks, parents))
    }

    pub fn mirrored(&self, flip: Vec3) -> Self {
        Self::grouped(self.blocks.iter().map(|block| block.mirrored(flip)), self.parents.clone())
    }
}

/// The new blocks of stamps at their offsets, and the edit that nests their fresh groups.
pub fn new_blocks(stamps: &[(Stamp, Vec3)], build: &Build) -> (Vec<Block>, Edit) {
    let mut unused = build.unused_groups();
    let (mut blocks, mut nesting) = (Vec::new(), Vec::new());
    for (stamp, offset) in stamps {
        let mut renamed = BTreeMap::new();
        let mut rename = |group: GroupId| *renamed.entry(group).or_insert_with(|| unused.next());
        blocks.extend(stamp.blocks.iter().map(|block| Block {
            group: block.group.and_then(&mut rename),
            ..block.moved(*offset).tidied()
        }));
        nesting.extend(
            stamp.parents.iter().filter_map(|(&group, &parent)| Some((rename(group)?, rename(parent)))),
        );
    }
    let blocks = build.untaken(&blocks);
    let nesting = if blocks.is_empty() { Edit::default() } else { Edit::nesting(nesting) };
    (blocks, nesting)
}
