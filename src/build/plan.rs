//! The blocks and structures that a blueprint asks the player to build.

use std::sync::Arc;

use super::Block;
use super::structure::Structure;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    pub blocks: Arc<[Block]>,
    pub structures: Arc<[Structure]>,
}

impl Plan {
    pub fn len(&self) -> usize {
        self.blocks.len() + self.structures.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
