//! Paints a card with the colours of the blocks that it stands in for. `shells.wgsl` says what a texel holds.

use std::sync::LazyLock;

use bevy::prelude::*;
use image::{Rgba, RgbaImage};
use strum::VariantArray;

use super::TEXEL;
use super::cards::{Card, RECESS, SAME_WAY, TOLERANCE};
use super::view::{Hit, Target, View};
use crate::build::patterns::{self, Texel};
use crate::build::{Block, Bounds, Material, Pattern, Rgb};
use crate::common::noise::ramp;

/// The most texels along a side of a card. A longer card has larger ones.
pub const LONGEST_SIDE: u32 = 124;
/// The linear colour of a window by day, which is mostly the dim room behind it.
const WINDOW: Vec3 = Vec3::new(0.08, 0.08, 0.09);
/// The linear colour of the joints between bricks, as in `patterned.wgsl`.
const MORTAR: Vec3 = Vec3::new(0.62, 0.56, 0.47);

/// Returns a block's linear colour as it is seen from afar, where its pattern has blurred into one shade.
pub fn far_color(block: &Block) -> Vec3 {
    static MEANS: LazyLock<Vec<Vec4>> = LazyLock::new(|| {
        Material::VARIANTS
            .iter()
            .map(|own| own.finish().pattern.map_or(Vec3::ONE.extend(0.0), mean))
            .collect()
    });
    let mean = MEANS[block.material() as usize];
    if block.is_window() { WINDOW } else { (block.shown_color().linear() * mean.xyz()).lerp(MORTAR, mean.w) }
}

/// Returns the mean factor that a pattern puts on a colour, and in w the share of it that is mortar.
fn mean(pattern: Pattern) -> Vec4 {
    const SAMPLES: u16 = 400;
    let sample = |index: u16| {
        let Texel { color, height, .. } =
            patterns::recipe(pattern)((Vec2::new(0.754_877_7, 0.569_840_3) * f32::from(index)).fract());
        let mortar = if pattern == Pattern::Bricks { ramp(0.75, 0.1, height) } else { 0.0 };
        (Rgb::from_unit(color).linear() * 1.3).extend(mortar)
    };
    (0..SAMPLES).map(sample).sum::<Vec4>() / f32::from(SAMPLES)
}

/// `colors` has the [`far_color`] of each target.
pub fn paint(card: &Card, targets: &[Target], colors: &[Vec3]) -> RgbaImage {
    let size = (card.rect.size() / TEXEL).ceil().as_uvec2().clamp(UVec2::ONE, UVec2::splat(LONGEST_SIDE));
    let bounds =
        Bounds { min: card.rect.min.extend(card.z - RECESS), max: card.rect.max.extend(card.z + TOLERANCE) };
    let hits = View { axes: card.axes, bounds, rays: size * 2 }.look(targets);
    let belongs = |hit: &&Hit| {
        hit.z > card.z - TOLERANCE || targets[hit.target].normal(hit).dot(card.axes.z()) > SAME_WAY
    };

    // Each texel has the sum of its four rays' colours and their number, and the number that met a window.
    let mut sums = vec![(Vec4::ZERO, 0.0); size.element_product() as usize];
    for (y, row) in hits.chunks(2 * size.x as usize).enumerate() {
        for (x, hit) in row.iter().enumerate() {
            if let Some(hit) = hit.as_ref().filter(belongs) {
                let (color, windows) = &mut sums[y / 2 * size.x as usize + x / 2];
                *color += colors[hit.target].extend(1.0);
                *windows += f32::from(targets[hit.target].block.is_window());
            }
        }
    }
    // An empty texel has the mean colour, since filtering blends it into the card's edge.
    let whole: Vec4 = sums.iter().map(|(color, _)| color).sum();
    RgbaImage::from_fn(size.x, size.y, |x, y| {
        let (color, windows) = sums[(y * size.x + x) as usize];
        let shown = if color.w > 0.0 { color } else { whole };
        let root = (shown.xyz() / shown.w.max(1.0)).map(f32::sqrt);
        Rgba((root * 255.0 + 0.5).extend((color.w + windows) * 32.0).to_array().map(|channel| channel as u8))
    })
}
