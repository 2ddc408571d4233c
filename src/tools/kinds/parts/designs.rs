//! The blocks and the joint of each ready part.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::math::{Isometry3d, Quat, Vec3};

use crate::build::{
    Block, Control, GroupId, Id, Joint, JointKind, Material, Motor, Paint, Rgb, Shape, Thing,
};
use crate::common::names::named_enum;
use crate::tools::Stamp;

named_enum! {
    pub enum ReadyPart as "part" { Wheel, Seat, Door, Propeller, Sails }
}

fn wood(color: u32) -> Paint {
    Paint::new(Material::Wood, Rgb::hex(color))
}

fn solid(shape: Shape, paint: impl Into<Paint>, centre: [f32; 3], size: [f32; 3]) -> Block {
    Block { scale: size.into(), group: Some(GroupId(0)), ..Block::new(shape, paint, centre.into()) }
}

/// A cylinder along Z.
fn disc(paint: impl Into<Paint>, z: f32, width: f32, thickness: f32) -> Block {
    Block {
        rotation: Quat::from_rotation_x(FRAC_PI_2),
        ..solid(Shape::Cylinder, paint, [0.0, 0.0, z], [width, thickness, width])
    }
}

/// Returns `count` copies of the blocks, spread around Z over `share` of a full turn.
fn ring(blocks: &[Block], count: u8, share: f32) -> Vec<Block> {
    let turn = |step: u8| {
        Isometry3d::from_rotation(Quat::from_rotation_z(TAU * share * f32::from(step) / f32::from(count)))
    };
    (0..count).flat_map(|step| blocks.iter().map(move |block| block.carried(turn(step)))).collect()
}

impl ReadyPart {
    pub fn instruction(self) -> &'static str {
        match self {
            Self::Wheel => "wheel, on the side of a block",
            Self::Seat => "seat, on top of a block",
            Self::Door => "door, on the floor",
            Self::Propeller => "propeller, on the back of a boat",
            Self::Sails => "sails, on a wall",
        }
    }

    pub(super) fn requirement(self) -> &'static str {
        match self {
            Self::Wheel | Self::Propeller | Self::Sails => "Aim at the side of a block or a wall",
            Self::Seat => "Aim at the top of a block",
            Self::Door => "Aim at the ground or a floor",
        }
    }

    /// Whether what it is put on becomes a vehicle.
    pub(super) fn is_for_driving(self) -> bool {
        matches!(self, Self::Wheel | Self::Seat | Self::Propeller)
    }

    /// Returns the part as a stamp. Its joint is at the origin and holds the first block.
    pub fn stamp(self) -> Stamp {
        let hinge =
            |axis, motor| Joint { motor, ..Joint::new(JointKind::Hinge, None, Id::nth(0), Vec3::ZERO, axis) };
        let worked_by = |control| Motor { control, ..Motor::default() };
        let (blocks, joint) = match self {
            Self::Wheel => (wheel(), hinge(Vec3::Z, worked_by(Control::Wheel))),
            Self::Seat => (seat(), Joint::new(JointKind::Seat, None, Id::nth(0), Vec3::Y * 0.2, Vec3::NEG_Z)),
            Self::Door => {
                (door(), hinge(Vec3::Y, Motor { limits: Some([0.0, 95.0]), ..worked_by(Control::Door) }))
            }
            Self::Propeller => (propeller(), hinge(Vec3::Z, worked_by(Control::Propeller))),
            Self::Sails => {
                (sails(), hinge(Vec3::Z, Motor { speed: Some(24.0), always: true, ..Motor::default() }))
            }
        };
        Stamp::new(blocks.into_iter().map(Thing::from).chain([joint.into()]))
    }
}

fn wheel() -> Vec<Block> {
    let discs = [
        disc(Material::BlackRubber, 0.19, 1.1, 0.22),
        disc(wood(0x7a5234), 0.19, 0.9, 0.25),
        disc(wood(0xd8553c), 0.19, 0.26, 0.38),
    ];
    let spoke = solid(Shape::Cube, wood(0xe8c890), [0.0, 0.0, 0.19], [0.84, 0.08, 0.29]);
    [discs.into(), ring(&[spoke], 3, 0.5)].concat()
}

fn seat() -> Vec<Block> {
    let cushion = Paint::new(Material::RedPlastic, Rgb::hex(0xc8483c));
    let leaning = |block: Block| Block { rotation: Quat::from_rotation_x(0.16), ..block };
    let mut blocks = vec![
        solid(Shape::Cube, wood(0x8a5e3c), [0.0, 0.09, 0.0], [0.76, 0.18, 0.7]),
        solid(Shape::Cube, cushion, [0.0, 0.23, -0.03], [0.62, 0.11, 0.6]),
        leaning(solid(Shape::Cube, wood(0x8a5e3c), [0.0, 0.5, 0.37], [0.76, 0.7, 0.08])),
        leaning(solid(Shape::Cube, cushion, [0.0, 0.55, 0.3], [0.6, 0.48, 0.08])),
    ];
    blocks.extend(
        [-0.36, 0.36].map(|x| solid(Shape::Cube, wood(0xa87c50), [x, 0.29, 0.04], [0.07, 0.26, 0.58])),
    );
    blocks
}

fn door() -> Vec<Block> {
    let iron = Paint::new(Material::BlackPlastic, Rgb::hex(0x3a3434));
    let mut blocks = vec![solid(Shape::Cube, wood(0x4c7c8c), [0.5, 1.01, 0.0], [0.92, 1.92, 0.07])];
    blocks.extend([0.45, 1.55].map(|y| solid(Shape::Cube, iron, [0.37, y, 0.0], [0.68, 0.07, 0.09])));
    blocks.extend([-0.07, 0.07].map(|z| solid(Shape::Sphere, Material::Brass, [0.84, 1.0, z], [0.08; 3])));
    blocks
}

fn propeller() -> Vec<Block> {
    let brass = Paint::new(Material::YellowPlastic, Rgb::hex(0xe0b050));
    let blade = Block {
        rotation: Quat::from_rotation_y(0.6),
        ..solid(Shape::Sphere, brass, [0.0, 0.24, 0.26], [0.26, 0.44, 0.04])
    };
    [vec![disc(brass, 0.18, 0.14, 0.36)], ring(&[blade], 3, 1.0)].concat()
}

fn sails() -> Vec<Block> {
    let cloth = Paint::new(Material::Plaster, Rgb::hex(0xfff4e0));
    let mut arm = vec![
        solid(Shape::Cube, wood(0x7a5234), [0.0, 1.95, 0.95], [0.14, 3.7, 0.12]),
        solid(Shape::Cube, cloth, [0.5, 2.35, 0.92], [0.86, 2.7, 0.02]),
        solid(Shape::Cube, wood(0xa87c50), [0.94, 2.35, 0.95], [0.05, 2.8, 0.06]),
    ];
    arm.extend((0..5).map(|slat| {
        solid(Shape::Cube, wood(0xa87c50), [0.42, 1.0 + 0.675 * slat as f32, 0.96], [1.1, 0.05, 0.05])
    }));
    [vec![disc(wood(0x7a5234), 0.55, 0.3, 1.1), disc(wood(0xd8553c), 1.0, 0.56, 0.26)], ring(&arm, 4, 1.0)]
        .concat()
}
