//! Lays the boulders along the banks of a pond or a stream.

use bevy::math::{EulerRot, Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, divide};
use super::clipping::Clipping;
use super::plant::plant_block;
use super::{Stroke, distance_from};
use crate::build::Block;
use crate::build::structure::{PlantKind, Role};
use crate::common::noise::Noise;

/// The distance between two places where a boulder may lie, in metres.
const SPACING: f32 = 1.1;

/// Lays boulders at these distances to the side of the stroke. They gather in groups, and where the water falls.
pub fn lay(builder: &mut Builder, stroke: &Stroke, banks: &[f32]) {
    let (land, boulder) = (builder.site.land, plant_block(PlantKind::Boulder, 0));
    let neighbours =
        Vec::from_iter(builder.site.neighbours.iter().map(|other| distance_from(other.structure)));
    let spots = stroke.legs.iter().flat_map(|leg| {
        divide(leg.start, leg.end, SPACING).map(|(index, along, _)| (leg.key + index, along))
    });
    for (key, along) in spots {
        for (side, &bank) in (0..).zip(banks) {
            let [luck, size, out, turn, lean] =
                [0, 1, 2, 3, 4].map(|part| builder.variation([key, side, 140 + part]));
            let at = (stroke.frame(along) * (Vec3::Z * (1.25 * bank + 0.3 * out))).xz();
            let (root, is_fall) = (land.point(at), land.normal(at).y < 0.65);
            let is_wanted = is_fall || luck + 2.2 * Noise::new(86).smooth(at / 4.3) > 0.75;
            let size = if is_fall { 0.95 + 0.35 * size } else { 0.36 + 0.2 * size * size.abs() };
            // Where a stream joins other water, its banks are under that water.
            let is_bank = land.water(at).is_none_or(|level| level - root.y < 0.3 || is_fall);
            // There is always a first one, so that a ghost or a blueprint has something to show.
            let is_first = along == 0.0 && side == 0;
            if (is_first || (is_wanted && is_bank))
                && neighbours.iter().all(|distance| distance(root) > size + 0.4)
            {
                let rotation = Quat::from_euler(EulerRot::YXZ, 3.2 * turn, 3.0 * lean, 0.0);
                let position = root + rotation * (boulder.position * size);
                let block = Block { position, rotation, scale: boulder.scale * size, ..boulder.clone() };
                builder.clipped(Clipping::None, |builder| builder.block(block, Role::Walls));
            }
        }
    }
}
