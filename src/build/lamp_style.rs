//! What a lamp looks like.

use bevy::math::{Quat, Vec3};

use super::{Block, Lamp, Material, Paint, Rgb, Shape};
use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum LampStyle as "lamp style" {
        /// A glowing octahedron.
        #[default]
        Plain,
        Lantern,
        Torch,
        StreetLamp,
    }
}

impl LampStyle {
    /// Returns the shape that is used for aiming at the lamp and for its collisions.
    pub fn shape(self) -> Shape {
        if self == Self::Plain { Shape::Octahedron } else { Shape::Cube }
    }

    pub fn size(self) -> Vec3 {
        match self {
            Self::Plain => Vec3::splat(0.5),
            Self::Lantern => Vec3::new(0.3, 0.5, 0.3),
            Self::Torch => Vec3::new(0.2, 1.0, 0.2),
            Self::StreetLamp => Vec3::new(0.4, 3.0, 0.4),
        }
    }

    /// Returns the offset from the lamp's centre to its light source.
    pub fn flame(self) -> Vec3 {
        Vec3::Y
            * match self {
                Self::Plain | Self::Lantern => 0.0,
                Self::Torch => 0.36,
                Self::StreetLamp => 1.05,
            }
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::Plain
    }
}

impl Block {
    /// Returns the solids that a lamp is drawn with. A plain lamp has none, because the block itself is drawn.
    pub fn fixture(&self) -> Vec<Self> {
        let Some(&Lamp { style, color, .. }) = self.as_lamp() else { return Vec::new() };
        let (iron, glow) =
            (Paint::new(Material::BlackPlastic, Rgb::hex(0x34302e)), Paint::new(Material::Glow, color));
        let part = |shape, paint: Paint, y: f32, width: f32, height: f32| Self {
            scale: Vec3::new(width, height, width),
            ..Self::new(shape, paint, Vec3::Y * y)
        };
        let cage = |y: f32, size: f32| {
            let corner = |turn: u8| {
                Quat::from_rotation_y(f32::from(turn) * std::f32::consts::FRAC_PI_2)
                    * Vec3::new(0.35, 0.0, 0.35)
            };
            let bars = (0..4)
                .map(move |turn| part(Shape::Cube, iron, y, 0.09 * size, size).moved(corner(turn) * size));
            bars.chain([
                part(Shape::Cube, glow, y, 0.66 * size, size),
                part(Shape::Cube, iron, y - 0.55 * size, 0.86 * size, 0.12 * size),
                part(Shape::Cube, iron, y + 0.53 * size, 0.96 * size, 0.07 * size),
                part(Shape::Cone, iron, y + 0.74 * size, 0.96 * size, 0.36 * size),
                part(Shape::Sphere, iron, y + 0.98 * size, 0.2 * size, 0.2 * size),
            ])
        };
        let parts: Vec<_> = match style {
            LampStyle::Plain => Vec::new(),
            LampStyle::Lantern => cage(-0.07, 0.3).collect(),
            LampStyle::Torch => vec![
                part(Shape::Cylinder, Paint::new(Material::Wood, Rgb::hex(0x6e4c32)), -0.17, 0.06, 0.66),
                part(Shape::Cylinder, iron, 0.17, 0.13, 0.1),
                part(Shape::Sphere, glow, 0.27, 0.16, 0.17),
                part(Shape::Cone, glow, 0.4, 0.145, 0.2),
            ],
            LampStyle::StreetLamp => cage(1.05, 0.41)
                .chain([
                    part(Shape::Cylinder, iron, -1.44, 0.32, 0.12),
                    part(Shape::Cylinder, iron, -1.1, 0.17, 0.6),
                    part(Shape::Sphere, iron, -0.78, 0.2, 0.14),
                    part(Shape::Cylinder, iron, 0.0, 0.085, 1.6),
                    part(Shape::Sphere, iron, 0.7, 0.17, 0.13),
                ])
                .collect(),
        };
        let placed = |part: Self| Self {
            position: self.position + self.rotation * part.position,
            rotation: self.rotation,
            ..part
        };
        parts.into_iter().map(placed).collect()
    }
}
