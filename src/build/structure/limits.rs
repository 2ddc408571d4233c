//! How large a structure may be, and how many there may be. All are checked before any block is made.

use std::ops::RangeInclusive;

use bevy::math::Vec3Swizzles;
use thiserror::Error;

use super::{
    Features, Form, House, Path, PathStyle, Plant, Pond, Prop, Stairs, Stream, Structure, Tower, Wall,
    Walling,
};
use crate::common::limits::{OutOfRange, within};

pub const MAX_STRUCTURES: usize = 10_000;
/// The most ponds and streams together.
pub const MAX_WATERWAYS: usize = 100;
const MAX_POINTS: usize = 256;
/// The most blocks that all structures together may lay, as counted by [`Structure::estimate`].
pub const MAX_LAID: usize = 2_000_000;
const MAX_FEATURES: usize = 200;
const MAX_REMOVED_FURNITURE: usize = 2000;
pub const COORDINATES: RangeInclusive<f32> = -9000.0..=9000.0;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum StructureError {
    #[error(transparent)]
    Range(#[from] OutOfRange),
    #[error("a line must have from 1 to {MAX_POINTS} points")]
    Points,
    #[error("a structure can have at most {MAX_FEATURES} placed openings and features, and as many removed")]
    Features,
    #[error("a tower's walls are stone or columns")]
    TowerWalling,
    #[error("a pond's outline must have at least 3 points")]
    PondPoints,
    #[error("a stream must have at least 2 points")]
    StreamPoints,
    #[error(
        "a sign has at most {} letters from A to Z, digits, spaces and the marks {}",
        Prop::LONGEST_TEXT,
        Prop::MARKS
    )]
    Text,
    #[error("at most {MAX_REMOVED_FURNITURE} pieces of furniture can be removed from a house")]
    Furniture,
}

impl House {
    pub const SIDES: RangeInclusive<f32> = 1.0..=60.0;
    pub const HEIGHTS: RangeInclusive<f32> = 1.0..=40.0;
    pub const PITCHES: RangeInclusive<f32> = 10.0..=75.0;
    pub const CURVES: RangeInclusive<f32> = -1.0..=1.0;
}

impl Tower {
    pub const RADII: RangeInclusive<f32> = 0.5..=20.0;
    pub const HEIGHTS: RangeInclusive<f32> = 1.0..=80.0;
    pub const TAPERS: RangeInclusive<f32> = 0.0..=0.6;
}

impl Wall {
    pub const HEIGHTS: RangeInclusive<f32> = 0.3..=20.0;
}

impl Path {
    /// The allowed widths of paths and stairs, in metres.
    pub const WIDTHS: RangeInclusive<f32> = 0.5..=12.0;
}

impl Pond {
    /// The greatest extent along X and along Z, in metres.
    pub const WIDEST: f32 = 120.0;
}

impl Stream {
    pub const WIDTHS: RangeInclusive<f32> = 1.5..=12.0;
}

impl Plant {
    pub const SIZES: RangeInclusive<f32> = 0.1..=5.0;
}

impl Prop {
    pub const SIZES: RangeInclusive<f32> = 0.25..=4.0;
    /// The allowed lengths of one that is strung, in metres.
    pub const SPANS: RangeInclusive<f32> = 0.0..=30.0;
    pub const LONGEST_TEXT: usize = 16;
    const MARKS: &str = "'.!?-";

    pub fn can_show(letter: char) -> bool {
        letter.is_ascii_alphanumeric() || letter == ' ' || Self::MARKS.contains(letter)
    }

    fn check(&self) -> Result<(), StructureError> {
        within("a prop's scale", self.size, Self::SIZES)?;
        within("a prop's span", self.span.length(), Self::SPANS)?;
        let is_legible = self.text.len() <= Self::LONGEST_TEXT && self.text.chars().all(Self::can_show);
        if is_legible { Ok(()) } else { Err(StructureError::Text) }
    }
}

impl Features {
    fn check(&self) -> Result<(), StructureError> {
        if self.placed.len().max(self.removed.len()) > MAX_FEATURES {
            return Err(StructureError::Features);
        }
        for opening in self.placed.iter().chain(&self.removed) {
            within("an opening's around", opening.around, 0.0..=1.0)?;
            within("an opening's height", opening.height, 0.0..=*Tower::HEIGHTS.end())?;
        }
        Ok(())
    }
}

impl Structure {
    pub fn length(&self) -> f32 {
        self.points().windows(2).map(|leg| leg[0].distance(leg[1])).sum()
    }

    pub fn check(&self) -> Result<(), StructureError> {
        let place = self.placement();
        if place.is_none() && !(1..=MAX_POINTS).contains(&self.points().len()) {
            return Err(StructureError::Points);
        }
        for point in self.points().iter().chain(place.as_ref().map(|place| &place.position)) {
            point.to_array().into_iter().try_for_each(|part| within("a coordinate", part, COORDINATES))?;
        }
        within("yaw", place.map_or(0.0, |place| place.yaw), -3600.0..=3600.0)?;
        within(
            "the length",
            self.length(),
            0.0..=if matches!(self.form, Form::Stairs(_)) { 120.0 } else { 1000.0 },
        )?;
        match &self.form {
            Form::House(house) if house.removed_furniture.len() > MAX_REMOVED_FURNITURE => {
                Err(StructureError::Furniture)
            }
            Form::House(house) => {
                within("the width", house.size.x, House::SIDES)?;
                within("the height", house.size.y, House::HEIGHTS)?;
                within("the depth", house.size.z, House::SIDES)?;
                within("pitch", house.pitch, House::PITCHES)?;
                within("curve", house.curve, House::CURVES)?;
                house.features.check()
            }
            Form::Tower(tower) if !matches!(tower.walling, Walling::Stone | Walling::Columns) => {
                Err(StructureError::TowerWalling)
            }
            Form::Tower(tower) => {
                within("radius", tower.radius, Tower::RADII)?;
                within("height", tower.height, Tower::HEIGHTS)?;
                within("taper", tower.taper, Tower::TAPERS)?;
                within("pitch", tower.pitch, House::PITCHES)?;
                tower.features.check()
            }
            Form::Wall(wall) => {
                within("height", wall.height, Wall::HEIGHTS)?;
                wall.features.check()
            }
            Form::Path(Path { width, .. }) | Form::Stairs(Stairs { width, .. }) => {
                Ok(within("width", *width, Path::WIDTHS)?)
            }
            Form::Plant(plant) => Ok(within("a plant's scale", plant.size, Plant::SIZES)?),
            Form::Prop(prop) => prop.check(),
            Form::Pond(pond) if pond.points.len() < 3 => Err(StructureError::PondPoints),
            Form::Pond(_) => {
                Ok(within("a pond's extent", self.bounds().size().xz().max_element(), 0.0..=Pond::WIDEST)?)
            }
            Form::Stream(stream) if stream.points.len() < 2 => Err(StructureError::StreamPoints),
            Form::Stream(stream) => Ok(within("width", stream.width, Stream::WIDTHS)?),
        }
    }

    /// Returns a generous estimate of the number of blocks that the structure lays when it stands alone.
    pub fn estimate(&self) -> usize {
        let count = match &self.form {
            Form::House(House { size, pitch, is_plain, .. }) => {
                let roof = (size.x + 1.5) * (size.z + 1.5) / pitch.to_radians().cos();
                let plain = 250.0 + 12.0 * (size.x + size.z) * (size.y + 1.0) + roof * (3.0 + size.y / 12.0);
                let rooms = (size.xz().max_element() / 4.0).clamp(1.0, 6.0) * (size.y / 2.6).clamp(1.0, 4.0);
                // A plain house counts for what it always has, so that an older level stays within the limit.
                if *is_plain { plain } else { 1.7 * plain + 400.0 * rooms }
            }
            Form::Tower(Tower { radius, height, pitch, .. }) => {
                300.0
                    + (20.0 * radius + 15.0) * (height + 2.0)
                    + 14.0 * (radius + 1.0).powi(2) / pitch.to_radians().cos()
            }
            Form::Wall(wall) => {
                // A wall that is drawn in the air gets a footing down to the ground.
                let footing = wall.points.iter().map(|point| point.y * 0.7).fold(0.0, f32::max).min(8.0);
                (self.length() + 3.0 * wall.points.len() as f32) * (6.0 + 4.0 * wall.height + footing)
            }
            Form::Path(path) => {
                let stones = if path.style == PathStyle::Cobbles { 9.0 } else { 4.0 };
                let filled = if path.is_square() { self.bounds().size().xz().element_product() } else { 0.0 };
                (self.length() + path.points.len() as f32) * (6.0 + stones * path.width) + stones * filled
            }
            Form::Stairs(_) => 20.0 + 20.0 * self.length(),
            // A plant is a model, which costs as much as many blocks.
            Form::Plant(_) => 50.0,
            Form::Prop(_) => 180.0,
            Form::Pond(_) | Form::Stream(_) => 50.0 + 20.0 * self.length(),
        };
        let added = self.features().into_iter().flat_map(|features| &features.placed);
        count as usize + 60 * added.filter(|feature| !feature.kind.is_opening()).count()
    }
}
