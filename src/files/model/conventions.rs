//! The rules that the readers of all models' formats share.

use crate::build::Rgb;
use crate::files::error::formats::ModelError;
use bevy::math::DVec3;
use bevy::math::Vec3;

/// The colour of a face for which the file gives none.
pub const PLAIN: Rgb = Rgb::hex(0xd8d4cc);

/// Makes points relative to the first one if that is far from zero, since `f32` is too coarse for map coordinates.
#[derive(Default)]
pub struct Origin(Option<DVec3>);

impl Origin {
    pub fn place(&mut self, point: DVec3) -> Result<Vec3, ModelError> {
        let origin =
            *self.0.get_or_insert(if point.abs().max_element() > 100.0 { point } else { DVec3::ZERO });
        let near = (point - origin).as_vec3();
        near.abs().cmplt(Vec3::splat(1e12)).all().then_some(near).ok_or(ModelError::NotFinite)
    }
}

/// Whether a surface's glow is bright enough to be shown instead of its colour. Both are linear.
pub fn outshines(glow: Vec3, color: Vec3) -> bool {
    glow.max_element() > (0.2 * color.max_element()).max(0.01)
}

pub const MAX_BYTES: u64 = 256 << 20;
