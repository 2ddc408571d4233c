//! The limits that both a reader and its error messages name.

use crate::build::Block;

/// Each version only adds to the last, so an older file is read as it is. Version 1 opens with weathering off.
pub const VERSION: u64 = 3;

pub const MAX_BLUEPRINT: usize = 200_000;

/// The highest group id that a file may have. It leaves room above for the groups that the player makes.
pub const HIGHEST_GROUP: u32 = 2_000_000_000;

/// The most that all the compressed meshes of one file may unpack to.
pub const MAX_UNPACKED_BYTES: usize = 256 << 20;

pub const MAX_FILES: usize = 20_000;

/// The largest size of the level's text, before it is compressed.
pub const MAX_PHOTO_LEVEL_BYTES: u64 = 64 << 20;

/// The most characters in a link that the game makes. Windows passes little more than this to a program.
pub const MAX_LINK_LENGTH: usize = 32_000;

/// The largest size of the level's text in a link, before it is compressed.
pub const MAX_LINK_LEVEL_BYTES: usize = 8 << 20;

/// The most voxels along any axis, which is the width of the whole world.
pub const MAX_SIDE: i64 = 2 * Block::FARTHEST as i64;

pub const MAX_DEPTH: usize = 256;

pub const MAX_INSTANCES: usize = 1_000_000;
