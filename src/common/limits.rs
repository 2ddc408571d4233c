//! Checks that numbers are within their allowed ranges.

use std::ops::RangeInclusive;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
#[error("{name} is {value}, but must be between {} and {}", range.start(), range.end())]
pub struct OutOfRange {
    pub name: &'static str,
    value: f32,
    range: RangeInclusive<f32>,
}

pub fn within(name: &'static str, value: f32, range: RangeInclusive<f32>) -> Result<(), OutOfRange> {
    if range.contains(&value) { Ok(()) } else { Err(OutOfRange { name, value, range }) }
}
