//! The reasons why a build can refuse an edit.

use thiserror::Error;

use super::structure::{MAX_LAID, MAX_STRUCTURES, MAX_WATERWAYS, StructureError};
use super::{BlockError, JointError, MAX_JOINTS, MAX_NESTING, ModelHash, SavedId};
use crate::build::land::LandError;

pub const MAX_BLOCKS: usize = 4_000_000;
pub const MAX_LAMPS: usize = 128;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum Refusal {
    #[error("a build can have at most {MAX_BLOCKS} blocks")]
    TooManyBlocks,
    #[error("a build can have at most {MAX_LAMPS} lamps")]
    TooManyLamps,
    #[error("a build can have at most {MAX_STRUCTURES} structures")]
    TooManyStructures,
    #[error("a build can have at most {MAX_WATERWAYS} ponds and streams")]
    TooManyWaterways,
    #[error("the structures of a build can make at most about {MAX_LAID} blocks")]
    TooMuchToLay,
    #[error(transparent)]
    Structure(#[from] StructureError),
    #[error("a block's {0}")]
    OutOfLimits(#[from] BlockError),
    #[error("a build can have at most {MAX_JOINTS} joints")]
    TooManyJoints,
    #[error("for that joint, {0}")]
    Joint(#[from] JointError),
    #[error("the edit names something that this build has never had")]
    UnknownId,
    #[error("id {} is used twice", .0.0)]
    NumberTaken(SavedId),
    #[error("it has been deleted")]
    Gone,
    #[error("it has been changed since")]
    Changed,
    #[error("a joint would be left holding nothing")]
    LooseJoint,
    #[error("a group would be inside itself, or more than {MAX_NESTING} deep")]
    Nesting,
    #[error("so much has been added since the build was opened that it must be saved and opened again")]
    OutOfIds,
    #[error("a friend is holding it")]
    Held,
    #[error("you can only watch, until the host lets you build")]
    Viewer,
    #[error("gravity is on")]
    Gravity,
    #[error("it needs a model that this build does not have")]
    MissingModel(ModelHash),
    #[error(transparent)]
    Land(#[from] LandError),
}
