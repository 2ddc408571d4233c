//! The graphics quality settings.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use crate::common::names::named_enum;

named_enum! {
    pub enum Quality as "quality" { Low, Medium, High }
}

named_enum! {
    /// The qualities that a player can ask for.
    pub enum QualityChoice as "quality" { Auto, Low, Medium, High }
}

named_enum! {
    pub enum Relief as "relief" { None, Normal, Parallax }
}

impl Quality {
    /// Picks the value for this quality from `[low, medium, high]`.
    pub fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }

    pub fn relief(self) -> Relief {
        self.pick([Relief::None, Relief::Normal, Relief::Parallax])
    }
}

/// The number of MSAA samples for each pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, VariantArray, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
pub enum Samples {
    One = 1,
    Two = 2,
    Four = 4,
    Eight = 8,
}

impl From<Samples> for u32 {
    fn from(samples: Samples) -> Self {
        samples as u32
    }
}

#[derive(Debug, thiserror::Error)]
#[error("MSAA must be 1, 2, 4 or 8")]
pub struct NoSuchSamples;

impl TryFrom<u32> for Samples {
    type Error = NoSuchSamples;

    fn try_from(count: u32) -> Result<Self, Self::Error> {
        let found = Self::VARIANTS.iter().find(|&&samples| samples as u32 == count);
        found.copied().ok_or(NoSuchSamples)
    }
}

#[derive(Resource, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Graphics {
    pub quality: Quality,
    pub msaa: Samples,
    /// The size of the world's picture as a share of the window's. Photos ignore it.
    pub render_scale: f32,
    /// Whether the game changes the other fields by itself, to hold its frame rate.
    #[serde(default, rename = "auto", skip_serializing_if = "std::ops::Not::not")]
    pub is_auto: bool,
}

impl Graphics {
    pub fn choice(self) -> QualityChoice {
        let fixed = self.quality.pick([QualityChoice::Low, QualityChoice::Medium, QualityChoice::High]);
        if self.is_auto { QualityChoice::Auto } else { fixed }
    }
}

impl QualityChoice {
    /// Returns the graphics for this choice. Automatic quality starts from `usual`.
    pub fn graphics(self, usual: Quality) -> Graphics {
        match self {
            Self::Auto => Graphics { is_auto: true, ..usual.into() },
            Self::Low => Quality::Low.into(),
            Self::Medium => Quality::Medium.into(),
            Self::High => Quality::High.into(),
        }
    }
}

impl From<Quality> for Graphics {
    fn from(quality: Quality) -> Self {
        Self {
            quality,
            msaa: quality.pick([Samples::One, Samples::Four, Samples::Four]),
            render_scale: quality.pick([0.7, 1.0, 1.0]),
            is_auto: false,
        }
    }
}
