//! Mirror symmetry for building.

use bevy::math::Vec3;
use serde::{Deserialize, Serialize};

use crate::build::laying::Land;
use crate::build::structure::Structure;
use crate::build::{Block, Thing};
use crate::limits::{OutOfRange, within};
use crate::names::named_enum;

named_enum! {
    /// `X` mirrors left and right, across a plane of constant x.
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
    /// Where the planes stand.
    pub x: f32,
    pub z: f32,
}

impl Symmetry {
    /// One for each image, with −1 on the axes that it is mirrored along.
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

    /// As high above the land as its original is, since the island is not symmetric.
    pub fn fitted_image(self, structure: &Structure, flip: Vec3, land: Land) -> Structure {
        land.refitted(structure, self.structure_image(structure, flip))
    }

    /// The image that a new structure gets: fitted if it stands on the land, and otherwise level with it.
    pub fn new_image(self, structure: &Structure, flip: Vec3, land: Land) -> Structure {
        land.followed(structure, self.structure_image(structure, flip))
    }

    pub(super) fn check(self) -> Result<(), OutOfRange> {
        within("symmetry.x", self.x, -Block::FARTHEST..=Block::FARTHEST)?;
        within("symmetry.z", self.z, -Block::FARTHEST..=Block::FARTHEST)
    }
}
