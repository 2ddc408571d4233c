//! How a build is shown, as plain data: the place, the sun, the look and the camera.

mod clock;
mod day;
mod film;
mod filter;
mod graphics;
mod look;
mod symmetry;
mod view;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use clock::Clock;
pub use day::Day;
pub use film::{Film, FilmKind};
pub use filter::{Filter, Outline, OutlineStyle};
pub use graphics::{Graphics, NoSuchSamples, Quality, QualityChoice, Relief, Samples};
pub use look::{Look, Shading};
pub use symmetry::{Mirrors, Symmetry};
pub use view::{Eye, Flashlight, Lens, Viewpoint, ViewpointError};

use crate::build::land::Land;
use crate::common::limits::{OutOfRange, within};
use crate::common::names::named_enum;
use crate::common::noise::ramp;

named_enum! {
    #[derive(Default)]
    pub enum Scenery as "scenery" {
        #[default]
        Island,
        Studio,
    }
}

named_enum! {
    #[derive(Default)]
    pub enum Season as "season" {
        Spring,
        #[default]
        Summer,
        Autumn,
        Winter,
    }
}

impl Scenery {
    /// Returns the land that a build stands on before anyone has shaped it.
    pub fn land(self) -> Land {
        match self {
            Self::Island => Land::default(),
            Self::Studio => Land::level(0.0),
        }
    }
}

/// The sun's direction in degrees. Azimuth 0 is toward −Z and 90 toward +X; elevation 0 is the horizon.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sun {
    pub azimuth: f32,
    pub elevation: f32,
}

impl Sun {
    pub const ELEVATIONS: RangeInclusive<f32> = -90.0..=90.0;

    /// The elevations that the mouse and the slider reach: from deep night to noon.
    pub const REACHABLE: RangeInclusive<f32> = -25.0..=90.0;

    /// Returns the default sun: a sunset on the island, or a light over the viewer's shoulder in the studio.
    pub fn usual(scenery: Scenery) -> Self {
        match scenery {
            Scenery::Island => Self { azimuth: 0.0, elevation: 10.0 },
            Scenery::Studio => Self { azimuth: -160.0, elevation: 45.0 },
        }
    }

    /// The unit vector toward the sun.
    pub fn direction(self) -> Vec3 {
        let (azimuth, elevation) = (self.azimuth.to_radians(), self.elevation.to_radians());
        (Vec3::new(azimuth.sin(), 0.0, -azimuth.cos()) * elevation.cos()).with_y(elevation.sin())
    }
}

/// Everything that a level sets, except for the blocks and the camera.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct SceneSettings {
    pub scenery: Scenery,
    pub season: Season,
    pub sun: Sun,
    pub day: Day,
    /// Whether long grass, ivy, moss and worn earth appear on and around the build.
    pub weathering: bool,
    /// Whether people live in the houses.
    pub people: bool,
    pub look: Look,
    pub shading: Shading,
    pub filters: BTreeSet<Filter>,
    pub outline: Outline,
    /// The difference in height between contour lines, in metres.
    pub contour_spacing: f32,
    /// The relief mapping to use. If `None`, the graphics quality decides.
    pub relief: Option<Relief>,
    pub flashlight: Flashlight,
    pub lens: Lens,
    pub symmetry: Symmetry,
}

impl Default for SceneSettings {
    fn default() -> Self {
        Self::of(Scenery::Island)
    }
}

impl SceneSettings {
    pub const CONTOUR_SPACINGS: RangeInclusive<f32> = 0.05..=20.0;

    pub fn of(scenery: Scenery) -> Self {
        Self {
            scenery,
            season: default(),
            sun: Sun::usual(scenery),
            day: default(),
            weathering: true,
            people: true,
            look: default(),
            shading: default(),
            filters: default(),
            outline: default(),
            contour_spacing: 1.0,
            relief: None,
            flashlight: default(),
            lens: default(),
            symmetry: default(),
        }
    }

    pub fn is_island(&self) -> bool {
        self.scenery == Scenery::Island
    }

    /// Returns the season that is shown. The studio has no seasons, so it is always summer there.
    pub fn shown_season(&self) -> Season {
        if self.is_island() { self.season } else { Season::Summer }
    }

    pub fn is_weathered(&self) -> bool {
        self.weathering && self.is_island()
    }

    /// Returns 0 by day, rising to 1 once it is dark enough for lamps, roosting and crickets.
    pub fn dusk(&self) -> f32 {
        ramp(2.0, -7.0, self.sun.elevation)
    }

    /// Returns whether photos have a transparent background. Only the studio has a backdrop to leave out.
    pub fn is_transparent(&self) -> bool {
        self.lens.transparent && !self.is_island()
    }

    /// Checks every setting. The error names the first value that is out of range.
    pub fn check(&self) -> Result<(), OutOfRange> {
        within("sun.azimuth", self.sun.azimuth, -3600.0..=3600.0)?;
        within("sun.elevation", self.sun.elevation, Sun::ELEVATIONS)?;
        within("day.minutes", self.day.minutes, Day::MINUTES)?;
        within("outline.width", self.outline.width, Outline::WIDTHS)?;
        within("contour_spacing", self.contour_spacing, Self::CONTOUR_SPACINGS)?;
        self.shading.check()?;
        self.flashlight.check()?;
        self.symmetry.check()?;
        self.lens.check()
    }
}

/// Whether the island has its meadow, weathering and animals.
#[derive(Resource, Default)]
pub struct Life {
    /// Leaves the island bare, as the benchmark does for comparison.
    pub is_off: bool,
}
