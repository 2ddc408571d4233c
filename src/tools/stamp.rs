//! Blocks that are not yet in the build, around an origin of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::math::Vec3;

use crate::build::{Block, Build, Edit, GroupId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stamp {
    pub blocks: Arc<[Block]>,
    /// The group that each of its nested groups is in.
    pub parents: BTreeMap<GroupId, GroupId>,
}

impl Stamp {
    pub fn new(blocks: impl IntoIterator<Item = Block>) -> Self {
        Self { blocks: blocks.into_iter().collect(), parents: BTreeMap::new() }
    }
}

/// Adds each stamp at its offset, in groups of its own. Blocks that are already there are left out.
pub fn imprint(stamps: &[(Stamp, Vec3)], build: &Build) -> (Vec<Block>, Edit) {
    let mut unused = build.unused_groups();
    let (mut blocks, mut nesting) = (Vec::new(), Vec::new());
    for (stamp, offset) in stamps {
        let mut renamed = BTreeMap::new();
        let mut rename = |group: GroupId| *renamed.entry(group).or_insert_with(|| unused.next());
        blocks.extend(
            stamp
                .blocks
                .iter()
                .map(|block| Block { group: block.group.and_then(&mut rename), ..block.moved(*offset) }),
        );
        nesting.extend(
            stamp.parents.iter().filter_map(|(&group, &parent)| Some((rename(group)?, rename(parent)))),
        );
    }
    let blocks = build.untaken(blocks);
    let nesting = if blocks.is_empty() { Edit::default() } else { Edit::nesting(nesting) };
    (blocks, nesting)
}
