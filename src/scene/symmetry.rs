//! Mirror symmetry for building.

use bevy::math::Vec3;
use serde::{Deserialize, Serialize};

use crate::build::land::Land;
use crate::build::structure::Structure;
use crate::build::{Block, Thing};
use crate::common::limits::{OutOfRange, within};
use crate::common::names::named_enum;

named_enum! {
    /// The axes that building is mirrored along. `X` swaps left and right, across a plane of constant x.
    #[derive(Default)]
    pub enum Mirrors as "mirror axes" {
        #[default]
        Off,
        X,
        Z,
        Both,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Symmetry {
    pub axes: Mirrors,
    /// `x` and `z` are the positions of the two mirror planes.
    pub x: f32,
    pub z: f32,
}

impl Symmetry {
    /// Returns one vector for each mirror image, with −1 on the axes that it is mirrored along.
    pub fn flips(self) -> &'static [Vec3] {
        const FLIPS: [Vec3; 3] =
            [Vec3::new(-1.0, 1.0, 1.0), Vec3::new(1.0, 1.0, -1.0), Vec3::new(-1.0, 1.0, -1.0)];
        match self.axes {
            Mirrors::Off => &[],
            Mirrors::X => &FLIPS[..1],
            Mirrors::Z => &FLIPS[1..2],
            Mirrors::Both => &FLIPS,
        }
    }

    pub fn origin(self) -> Vec3 {
        Vec3::new(self.x, 0.0, self.z)
    }

    pub fn point_image(self, point: Vec3, flip: Vec3) -> Vec3 {
        self.origin() + (point - self.origin()) * flip
    }

    pub fn image(self, thing: &Thing, flip: Vec3) -> Thing {
        match thing {
            Thing::Block(block) => {
                Block { position: self.point_image(block.position, flip), ..block.mirrored(flip) }.into()
            }
            Thing::Structure(structure) => self.structure_image(structure, flip).into(),
            Thing::Joint(_) => thing.mirrored(flip).moved(self.point_image(Vec3::ZERO, flip)),
        }
    }

    pub fn structure_image(self, structure: &Structure, flip: Vec3) -> Structure {
        structure.mirrored(flip).moved(self.point_image(Vec3::ZERO, flip))
    }

    /// Returns the mirror image, placed as high above the land as the original is, since the island is not symmetric.
    pub fn fitted_image(self, structure: &Structure, flip: Vec3, land: &Land) -> Structure {
        land.keep_height(structure, self.structure_image(structure, flip))
    }

    /// Returns the mirror image of a new structure. It is fitted to the ground if the original stands on the land, and
    /// otherwise stays at the original's height.
    pub fn new_image(self, structure: &Structure, flip: Vec3, land: &Land) -> Structure {
        land.keep_height_if_grounded(structure, self.structure_image(structure, flip))
    }

    pub(super) fn check(self) -> Result<(), OutOfRange> {
        within("symmetry.x", self.x, -Block::FARTHEST..=Block::FARTHEST)?;
        within("symmetry.z", self.z, -Block::FARTHEST..=Block::FARTHEST)
    }
}
