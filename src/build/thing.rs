//! What the tools treat as one thing: a loose block, a whole structure, or a joint.

use std::sync::Arc;

use bevy::math::{Isometry3d, Vec3};
use serde::{Deserialize, Serialize};

use super::structure::Structure;
use super::{Block, Bounds, GroupId, Joint, Model, Refusal};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Thing {
    Block(Block),
    Structure(Arc<Structure>),
    Joint(Box<Joint>),
}

impl From<Block> for Thing {
    fn from(block: Block) -> Self {
        Self::Block(block)
    }
}

impl From<Structure> for Thing {
    fn from(structure: Structure) -> Self {
        Self::Structure(structure.into())
    }
}

impl From<Joint> for Thing {
    fn from(joint: Joint) -> Self {
        Self::Joint(joint.into())
    }
}

/// Calls a method that every kind of thing has.
macro_rules! each_kind {
    ($thing:expr, $own:ident => $call:expr) => {
        match $thing {
            Thing::Block($own) => $call,
            Thing::Structure($own) => $call,
            Thing::Joint($own) => $call,
        }
    };
}

impl Thing {
    pub fn as_block(&self) -> Option<&Block> {
        if let Self::Block(block) = self { Some(block) } else { None }
    }

    pub fn as_model(&self) -> Option<&Arc<Model>> {
        self.as_block()?.as_model()
    }

    pub fn as_structure(&self) -> Option<&Structure> {
        if let Self::Structure(structure) = self { Some(structure) } else { None }
    }

    pub fn as_joint(&self) -> Option<&Joint> {
        if let Self::Joint(joint) = self { Some(joint) } else { None }
    }

    pub fn group(&self) -> Option<GroupId> {
        match self {
            Self::Block(block) => block.group,
            Self::Structure(structure) => structure.group,
            Self::Joint(_) => None,
        }
    }

    pub fn with_group(self, group: Option<GroupId>) -> Self {
        match self {
            Self::Block(block) => Block { group, ..block }.into(),
            Self::Structure(structure) => Structure { group, ..Arc::unwrap_or_clone(structure) }.into(),
            Self::Joint(_) => self,
        }
    }

    pub fn bounds(&self) -> Bounds {
        each_kind!(self, own => own.bounds())
    }

    /// Returns the lowest and highest coordinates of the thing along a unit direction.
    pub fn span(&self, direction: Vec3) -> [f32; 2] {
        match self {
            Self::Block(block) => {
                [-1.0, 1.0].map(|sign| block.position.dot(direction) + sign * block.reach(direction * sign))
            }
            Self::Structure(structure) => span_of(&structure.defining_points(), direction),
            Self::Joint(joint) => span_of(&[joint.position, joint.end], direction),
        }
    }

    pub fn coincides_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Block(own), Self::Block(other)) => own.coincides_with(other),
            (Self::Structure(own), Self::Structure(other)) => own.coincides_with(other),
            (Self::Joint(own), Self::Joint(other)) => own.coincides_with(other),
            _ => false,
        }
    }

    /// The point that it turns about.
    pub fn centre(&self) -> Vec3 {
        self.as_block().map_or_else(|| self.bounds().centre(), |block| block.position)
    }

    pub fn moved(&self, offset: Vec3) -> Self {
        each_kind!(self, own => own.moved(offset).into())
    }

    pub fn carried(&self, motion: Isometry3d) -> Self {
        each_kind!(self, own => own.carried(motion).into())
    }

    pub fn stretched(&self, factors: Vec3, centre: Vec3) -> Self {
        each_kind!(self, own => own.stretched(factors, centre).into())
    }

    pub fn mirrored(&self, flip: Vec3) -> Self {
        each_kind!(self, own => own.mirrored(flip).into())
    }

    pub fn tidied(self) -> Self {
        if let Self::Block(block) = self { block.tidied().into() } else { self }
    }

    /// Returns a copy with the position and form of `other`. It keeps its own paint and group.
    pub fn placed_like(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Block(own), &Self::Block(Block { position, rotation, scale, .. })) => {
                Block { position, rotation, scale, ..own.clone() }.into()
            }
            (Self::Structure(own), Self::Structure(other)) => {
                Structure { form: other.form.clone(), ..**own }.into()
            }
            (Self::Joint(own), Self::Joint(other)) => {
                Joint { axis: other.axis, ..own.spanning(other.position, other.end) }.into()
            }
            _ => self.clone(),
        }
    }

    pub fn check(&self) -> Result<(), Refusal> {
        each_kind!(self, own => Ok(own.check()?))
    }
}

fn span_of(points: &[Vec3], direction: Vec3) -> [f32; 2] {
    let heights = points.iter().map(|point| point.dot(direction));
    heights.fold([f32::MAX, f32::MIN], |[least, most], height| [least.min(height), most.max(height)])
}
