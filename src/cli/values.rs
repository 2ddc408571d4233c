//! Reads the values of options.

use bevy::math::{UVec2, Vec2, Vec3};

use crate::build::{Block, Cones};
use crate::common::limits::{OutOfRange, within};
use crate::files::{Exporting, HeightMap};
use crate::scene::{Film, NoSuchSamples, Samples, Sun};

#[derive(Debug, thiserror::Error)]
pub enum BadValue {
    #[error("expected a width and a height, such as 1280x720")]
    Size,
    #[error("expected a number")]
    Number,
    #[error("expected {0} numbers with commas between them")]
    Numbers(usize),
    #[error(transparent)]
    Range(#[from] OutOfRange),
}

pub fn size(text: &str) -> Result<UVec2, BadValue> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    sides.ok_or(BadValue::Size)
}

fn numbers<const N: usize>(text: &str) -> Result<[f32; N], BadValue> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f32| number.is_finite());
    let numbers: Option<Vec<_>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or(if N == 1 {
        BadValue::Number
    } else {
        BadValue::Numbers(N)
    })
}

pub fn point(text: &str) -> Result<Vec3, BadValue> {
    numbers(text).map(Vec3::from)
}

pub fn place(text: &str) -> Result<Vec2, BadValue> {
    numbers(text).map(Vec2::from)
}

pub fn seconds(text: &str) -> Result<f32, BadValue> {
    let [seconds] = numbers(text)?;
    within("the time", seconds, -1e6..=1e6)?;
    Ok(seconds)
}

pub fn film_seconds(text: &str) -> Result<f32, BadValue> {
    let [seconds] = numbers(text)?;
    within("a film's length", seconds, Film::SECONDS)?;
    Ok(seconds)
}

pub fn run_seconds(text: &str) -> Result<f32, BadValue> {
    let [seconds] = numbers(text)?;
    within("the time", seconds, 0.0..=3600.0)?;
    Ok(seconds)
}

pub fn scale(text: &str) -> Result<f32, BadValue> {
    let [factor] = numbers(text)?;
    within("the scale", factor, Exporting::SCALES)?;
    Ok(factor)
}

pub fn block_size(text: &str) -> Result<f32, BadValue> {
    let [metres] = numbers(text)?;
    within("a block's size", metres, Block::SCALES)?;
    Ok(metres)
}

pub fn fov(text: &str) -> Result<f32, BadValue> {
    let [degrees] = numbers(text)?;
    within("the field of view", degrees, 1.0..=170.0)?;
    Ok(degrees)
}

pub fn sun(text: &str) -> Result<Sun, BadValue> {
    let [azimuth, elevation] = numbers(text)?;
    within("the elevation", elevation, Sun::ELEVATIONS)?;
    Ok(Sun { azimuth: azimuth % 360.0, elevation })
}

pub fn cones(text: &str) -> Result<Cones, BadValue> {
    let [inner, outer] = numbers(text)?;
    [inner, outer].into_iter().try_for_each(|angle| within("a cone", angle, 0.0..=90.0))?;
    Ok(Cones { inner, outer })
}

pub fn samples(text: &str) -> Result<Samples, NoSuchSamples> {
    text.parse().unwrap_or(0).try_into()
}

pub fn land_height(text: &str) -> Result<f32, BadValue> {
    let [height] = numbers(text)?;
    within("the height", height, HeightMap::TOPS)?;
    Ok(height)
}
