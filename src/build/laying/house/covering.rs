//! What covers a slope of roof: rows of tiles, slates or shingles, or a thick coat of thatch.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::super::masonry::course;
use super::super::trapezoid::Trapezoid;
use crate::build::{Material, Paint, Shape};

/// The thickness of the boards under the covering.
pub const BOARDS: f32 = 0.07;

/// The dimensions of a roof's rows of tiles or thatch.
pub struct Covering {
    pub row: f32,
    pub thickness: f32,
    /// The angle in radians by which a row's lower edge is lifted.
    pub tilt: f32,
    /// The length of a piece along its row, and how much its tint varies.
    pub piece: f32,
    pub mottle: f32,
    pub is_thatch: bool,
}

impl Covering {
    /// Returns the covering for a paint, on a roof whose slopes are `run` metres wide as seen from above.
    pub fn of(paint: Paint, run: f32) -> Self {
        let tiles =
            Self { row: 0.5, thickness: 0.075, tilt: 0.13, piece: 1.25, mottle: 0.9, is_thatch: false };
        match paint.material {
            Material::Thatch => {
                let thickness = (0.12 + 0.15 * run).min(0.42);
                Self { row: 0.9, thickness, tilt: 0.0, piece: 1.2, mottle: 0.0, is_thatch: true }
            }
            Material::Slate => Self { thickness: 0.05, tilt: 0.1, piece: 1.33, ..tiles },
            Material::Shingle => Self { thickness: 0.06, tilt: 0.15, mottle: 1.1, ..tiles },
            _ => tiles,
        }
    }

    /// Returns the distance from the underside of the boards to the top of the covering.
    pub fn depth(&self) -> f32 {
        BOARDS + self.thickness + if self.is_thatch { 0.0 } else { 0.035 }
    }

    /// Covers a slope that lies in the xy plane, with y up the slope and +Z toward the sky.
    pub fn lay(&self, builder: &mut Builder, key: i32, slope: Trapezoid) {
        if self.is_thatch {
            // Straw has no joints, so its pieces overlap and are all of one colour.
            for (_, low, high) in divide(slope.low, slope.high, self.row) {
                let row = slope.between(low, (high + 0.06).min(slope.high));
                builder.panels(builder.roof, row, [self.piece, 9.0], [BOARDS, self.depth()]);
            }
            return;
        }
        let (middle, along) = (builder.to_world(Vec3::ZERO), builder.to_world(Vec3::X));
        let height = self.depth() - self.thickness / 2.0;
        for (row, low, high) in divide(slope.low - 0.04, slope.high, self.row) {
            let (key, strip) = (key * 400 + row + 5000, slope.between(low, high));
            let paint = builder.roof.tinted(builder.variation([key, 42]) * 0.6 * self.mottle);
            strip
                .ends()
                .for_each(|end| builder.patch(paint, end, [self.depth() - self.thickness, self.depth()]));
            if strip.core()[1] - strip.core()[0] < 0.03 {
                continue;
            }
            for (index, left, right) in
                course(builder, key, strip.core(), -middle.dot(along - middle), self.piece)
            {
                let [tint, slip, lift, roll] =
                    [43, 44, 45, 46].map(|part| builder.variation([key, index, part]));
                let centre = Vec3::new(
                    left.midpoint(right),
                    low.midpoint(high) + 0.01 + 0.03 * slip,
                    height + 0.012 * lift,
                );
                let size = Vec3::new(right - left + 0.01, high - low + 0.09, self.thickness);
                let turn = Quat::from_rotation_x(-self.tilt) * Quat::from_rotation_y(0.018 * roll);
                builder.solid(Shape::Cube, builder.roof.tinted(tint * self.mottle), centre, size, turn);
            }
        }
    }
}
