//! Bunting and washing, on a cord that sags between two points.

use bevy::math::{Isometry3d, Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::{LINEN, matt};
use crate::build::structure::Prop;

const COLORS: [u32; 6] = [0xe05848, 0xf4c850, 0x5c9cd4, 0xfaf2e2, 0x74b06c, 0xec94b0];
/// An end that is tied to no building gets a pole, unless the ground is farther below than this many metres.
const LONGEST_POLE: f32 = 4.0;

/// Lays the cord, and calls `hang` at intervals in a space that has x along it.
fn cord(builder: &mut Builder, prop: &Prop, spacing: f32, hang: impl Fn(&mut Builder, i32)) {
    // The whole prop is scaled afterwards, and its ends must stay where they are.
    let span = prop.span / prop.size;
    let length = span.length().max(0.1);
    let at = |share: f32| span * share - Vec3::Y * 0.3 * length * share * (1.0 - share);
    for (_, from, to) in divide(0.0, 1.0, (0.8 / length).max(0.06)) {
        builder.beam(matt(0xd8c8a8), [at(from), at(to)], [0.016, 0.016], Vec3::Y);
    }
    for (end, in_world) in [(Vec3::ZERO, Vec3::ZERO), (span, prop.span)] {
        let drop = builder.drop_at(in_world);
        if drop < LONGEST_POLE && !builder.site.is_indoors(builder.to_world(in_world), 0.9) {
            builder.rod(builder.trim, [end + Vec3::Y * 0.12, end - Vec3::Y * (drop + 0.1) / prop.size], 0.08);
        }
    }
    for (index, from, to) in divide(0.06, 0.94, (spacing / length).max(0.02)) {
        let along = at(to) - at(from);
        let turn = Quat::from_rotation_y((-along.z).atan2(along.x))
            * Quat::from_rotation_z(along.y.atan2(along.with_y(0.0).length()))
            * Quat::from_rotation_x(0.25 * builder.variation([index, 208]));
        builder.at(Isometry3d::new(at(from.midpoint(to)), turn), |builder| hang(builder, index));
    }
}

pub fn bunting(builder: &mut Builder, prop: &Prop) {
    cord(builder, prop, 0.36, |builder, index| {
        let color = matt(COLORS[(builder.structure.seed as usize + index as usize) % COLORS.len()]);
        let color = if index % 3 == 0 { builder.roof } else { color };
        for half in [-0.13, 0.13] {
            builder.triangle(color, Vec3::ZERO, [Vec3::Y * -0.3, Vec3::X * half], 0.01);
        }
    });
}

pub fn washing(builder: &mut Builder, prop: &Prop) {
    cord(builder, prop, 0.95, |builder, index| {
        let cloth = builder.one_of(index, &COLORS);
        let mut hanging = |paint, x, [width, length]: [f32; 2]| {
            builder.slab(paint, [x, -length, 0.0], [width, length, 0.016])
        };
        match index % 3 {
            0 => {
                hanging(cloth, 0.0, [0.36, 0.56]);
                [-0.25, 0.25].into_iter().for_each(|x| hanging(cloth, x, [0.14, 0.2]));
            }
            1 => hanging(matt(LINEN), 0.0, [0.68, 0.85]),
            _ => {
                hanging(cloth, 0.0, [0.06, 0.22]);
                [-0.11, 0.11].into_iter().for_each(|x| hanging(cloth, x, [0.16, 0.72]));
            }
        }
    });
}
