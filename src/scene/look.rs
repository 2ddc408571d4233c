//! Lighting models and their sliders.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::common::limits::{OutOfRange, within};
use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum Look as "look" {
        #[default]
        Realistic,
        Phong,
        Gouraud,
        Flat,
        Toon,
        Gooch,
        Mirror,
        Glass,
    }
}

/// The sliders of every look, so that each keeps its own while another is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shading {
    /// The three lighting terms, and the specular exponent, that the `phong`, `gouraud` and `flat` looks use.
    pub ambient: bool,
    pub diffuse: bool,
    pub specular: bool,
    pub shininess: f32,
    pub toon_bands: u8,
    /// `toon` darkens where |N·V| is below this.
    pub toon_rim: f32,
    /// `gooch` goes from (0, 0, blue) + alpha·kd to (yellow, yellow, 0) + beta·kd.
    pub gooch_blue: f32,
    pub gooch_yellow: f32,
    pub gooch_alpha: f32,
    pub gooch_beta: f32,
    /// The blend of the `mirror` look, where 1 shows only the reflection and 0 only the lit colour.
    pub mirror_mix: f32,
    /// The ratio of refractive indices.
    pub glass_ratio: f32,
}

impl Default for Shading {
    fn default() -> Self {
        Self {
            ambient: true,
            diffuse: true,
            specular: true,
            shininess: 32.0,
            toon_bands: 4,
            toon_rim: 0.2,
            gooch_blue: 0.4,
            gooch_yellow: 0.4,
            gooch_alpha: 0.2,
            gooch_beta: 0.6,
            mirror_mix: 0.9,
            glass_ratio: 0.7,
        }
    }
}

impl Shading {
    pub const SHININESS: RangeInclusive<f32> = 1.0..=256.0;
    pub const BANDS: RangeInclusive<u8> = 2..=8;
    pub const RATIOS: RangeInclusive<f32> = 0.3..=1.0;

    pub(super) fn check(&self) -> Result<(), OutOfRange> {
        let (fewest, most) = Self::BANDS.into_inner();
        within("shading.shininess", self.shininess, Self::SHININESS)?;
        within("shading.toon_bands", self.toon_bands.into(), fewest.into()..=most.into())?;
        within("shading.glass_ratio", self.glass_ratio, Self::RATIOS)?;
        let fractions = [
            ("shading.toon_rim", self.toon_rim),
            ("shading.gooch_blue", self.gooch_blue),
            ("shading.gooch_yellow", self.gooch_yellow),
            ("shading.gooch_alpha", self.gooch_alpha),
            ("shading.gooch_beta", self.gooch_beta),
            ("shading.mirror_mix", self.mirror_mix),
        ];
        fractions.into_iter().try_for_each(|(name, value)| within(name, value, 0.0..=1.0))
    }
}
