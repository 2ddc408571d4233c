//! Why a block may not go where it is wanted.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use thiserror::Error;

use crate::build::Block;
use crate::physics::{Walker, is_in_walker};

#[derive(Debug, Error)]
pub enum Obstruction {
    #[error("There is already such a block there")]
    Taken,
    #[error("You are standing there")]
    Walker,
}

/// The room that a walking player takes up.
#[derive(SystemParam)]
pub struct WalkerSpace<'w, 's>(Query<'w, 's, &'static Transform, With<Walker>>);

impl WalkerSpace<'_, '_> {
    pub fn meets(&self, block: &Block) -> bool {
        self.0.iter().any(|walker| is_in_walker(block, walker.translation))
    }

    pub fn check<'a>(&self, blocks: impl IntoIterator<Item = &'a Block>) -> Result<(), Obstruction> {
        if blocks.into_iter().any(|block| self.meets(block)) { Err(Obstruction::Walker) } else { Ok(()) }
    }
}
