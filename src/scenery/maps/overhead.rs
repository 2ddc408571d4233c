//! The island seen from above: its depths, and where turf and sand lie.

use bevy::prelude::*;
use image::RgbaImage;

use crate::island::{self, sea, turf_at};
use crate::noise::{Noise, ramp};

pub fn paint() -> RgbaImage {
    const SIDE: u32 = 512;
    RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let at = ((UVec2::new(x, y).as_vec2() + 0.5) / SIDE as f32 - 0.5) * island::SIZE;
        let height = island::height(at);
        let over_sea = height - sea::LEVEL;
        if over_sea < -10.0 {
            return super::bytes(Vec4::new(0.0, 0.0, 1.0, 1.0));
        }
        let sand = ramp(2.3, 1.2, over_sea + 2.0 * Noise::new(81).rough(at / 21.0, 2));
        let rises = (0..6).map(|step| {
            let reach = if step % 2 == 0 { 2.5 } else { 6.0 };
            (island::height(at + Vec2::from_angle(step as f32 * 1.047) * reach) - height) / reach
        });
        let openness = 1.0 - (rises.sum::<f32>() * 0.3).clamp(0.0, 0.45);
        super::bytes(Vec4::new((over_sea + 10.0) / 12.0, turf_at(at), sand, openness))
    })
}
