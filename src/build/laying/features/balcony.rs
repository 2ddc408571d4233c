//! A door upstairs, and the railed platform on brackets that it opens onto.

use bevy::math::{Isometry3d, Vec3};

use super::super::builder::{Builder, divide};
use super::{Fitting, door, iron, window_box};
use crate::build::structure::Joinery;

const OUT: f32 = 1.0;
const RAIL: f32 = 0.95;

pub fn lay(builder: &mut Builder, balcony: Fitting) {
    door::lay(builder, balcony);
    let (half, trim) = (balcony.size.x / 2.0 + if balcony.is_homely { 0.5 } else { 0.3 }, builder.trim);
    // On a round tower the platform must reach back to where the wall curves away.
    let back = if balcony.is_homely { -0.07 } else { -0.3 };
    builder.cuboid(trim.tinted(2.5), [-half, -0.05, back], [half, 0.07, OUT]);
    for x in [0.14 - half, half - 0.14] {
        builder.cuboid(trim, [x - 0.06, -0.18, back], [x + 0.06, -0.05, OUT + 0.06]);
        builder.beam(trim, [Vec3::new(x, -0.72, back), Vec3::new(x, -0.14, OUT * 0.7)], [0.1, 0.1], Vec3::X);
    }
    let is_iron = matches!(balcony.joinery, Joinery::Sash | Joinery::Arched);
    let (paint, thickness) = if is_iron { (iron(), 0.028) } else { (trim.tinted(1.0), 0.07) };
    let corners =
        [[0.06 - half, back], [0.06 - half, OUT - 0.06], [half - 0.06, OUT - 0.06], [half - 0.06, back]];
    for pair in corners.map(|[x, z]| Vec3::new(x, 0.07, z)).windows(2) {
        builder.beam(
            paint,
            [pair[0], pair[1]].map(|end| end + Vec3::Y * RAIL),
            [thickness + 0.03, thickness],
            Vec3::Y,
        );
        for (_, share, _) in divide(0.0, 1.0, 0.24 / pair[0].distance(pair[1])) {
            let foot = pair[0].lerp(pair[1], share);
            builder.beam(paint, [foot, foot + Vec3::Y * RAIL], [thickness; 2], Vec3::X);
        }
    }
    if balcony.is_homely {
        let key = builder.fitting_key();
        builder.at(Isometry3d::from_xyz(0.0, RAIL + 0.05, OUT - 0.05), |builder| {
            window_box::lay(builder, 0.6, key)
        });
    }
}
