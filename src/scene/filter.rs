//! Full-screen effects.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::build::Rgb;
use crate::common::names::named_enum;

named_enum! {
    /// A full-screen filter. Those that are on are applied in this order.
    pub enum Filter as "filter" { Contours, Outline, Fog, Edges, Grayscale }
}

named_enum! {
    pub enum OutlineStyle as "outline style" {
        /// Draws silhouettes, creases and the borders between blocks.
        Ink,
        /// Draws a thick line around the silhouettes of blocks only.
        Halo,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Outline {
    pub style: OutlineStyle,
    /// The line width in pixels of a picture 720 pixels high. It scales, so that a larger photo looks the same.
    pub width: f32,
    pub color: Rgb,
}

impl Outline {
    pub const WIDTHS: RangeInclusive<f32> = 1.0..=8.0;
}

impl Default for Outline {
    fn default() -> Self {
        Self { style: OutlineStyle::Ink, width: 2.0, color: Rgb::hex(0x241a2a) }
    }
}
