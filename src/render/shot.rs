//! What the scene camera draws in this frame: the live picture, or one sample of one tile of a photo.

use std::f32::consts::TAU;

use bevy::prelude::*;

#[derive(Resource, Clone, Default)]
pub struct Shot {
    pub target: Handle<Image>,
    /// The size of the whole picture. `origin` and `size` give the part of it that is drawn.
    pub picture: UVec2,
    pub origin: UVec2,
    pub size: UVec2,
    /// Which sample of a fine picture it is. The first starts the mean afresh.
    pub sample: Option<u32>,
    /// Whether this is a photo, which leaves out the building aids.
    pub is_photo: bool,
    /// Whether anything is drawn in this frame. If not, the last picture stays.
    pub is_drawn: bool,
}

impl Shot {
    pub(super) fn whole(target: Handle<Image>, size: UVec2) -> Self {
        Self { target, picture: size, size, is_drawn: true, ..default() }
    }

    pub(super) fn is_tile(&self) -> bool {
        self.size != self.picture
    }

    /// Returns this sample's point of the Halton sequence, from 0 to 1, or `None` for the first sample or a plain
    /// picture.
    fn chances<const N: usize>(&self, bases: [u32; N]) -> Option<[f32; N]> {
        let mirrored_digits = |base: u32, mut left: u32| {
            let (mut sum, mut place) = (0.0, 1.0);
            while left > 0 {
                place /= base as f32;
                (sum, left) = (sum + (left % base) as f32 * place, left / base);
            }
            sum
        };
        self.sample.filter(|&sample| sample > 0).map(|sample| bases.map(|base| mirrored_digits(base, sample)))
    }

    /// Returns this sample's offset in the picture, of up to half a pixel each way.
    pub(super) fn pixel_jitter(&self) -> Vec2 {
        self.chances([2, 3]).map_or(Vec2::ZERO, |chances| (Vec2::from(chances) + 0.5).fract() - 0.5)
    }

    /// Returns this sample's point on the lens. The points fill the unit disc along a golden-angle spiral.
    pub(super) fn lens_jitter(&self) -> Vec2 {
        let turn = self.sample.unwrap_or(0) as f32 * 0.381_966;
        self.chances([2]).map_or(Vec2::ZERO, |[area]| Vec2::from_angle(turn * TAU) * area.sqrt())
    }

    /// Returns this sample's point on the unit sphere, which moves the lights to soften their shadows.
    pub(super) fn light_jitter(&self) -> Vec3 {
        self.chances([3, 5]).map_or(Vec3::ZERO, |[height, turn]| {
            let height = 2.0 * (height + 0.5).fract() - 1.0;
            (Vec2::from_angle(turn * TAU) * (1.0 - height * height).sqrt()).extend(height).xzy()
        })
    }
}
