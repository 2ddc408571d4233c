//! Checks that numbers and lists are within their limits.

use std::fmt;
use std::ops::RangeInclusive;

use bevy::prelude::{Deref, DerefMut};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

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

/// A list that is refused as soon as it is seen to be longer than `MAX`, so that a short message cannot fill the memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deref, DerefMut)]
pub struct Bounded<T, const MAX: usize>(pub Vec<T>);

impl<T, const MAX: usize> Default for Bounded<T, MAX> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Items beyond the limit are left out.
impl<T, const MAX: usize> FromIterator<T> for Bounded<T, MAX> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().take(MAX).collect())
    }
}

impl<'de, T: Deserialize<'de>, const MAX: usize> Deserialize<'de> for Bounded<T, MAX> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Self::default())
    }
}

impl<'de, T: Deserialize<'de>, const MAX: usize> Visitor<'de> for Bounded<T, MAX> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a list of at most {MAX}")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            if self.len() == MAX {
                return Err(de::Error::invalid_length(MAX + 1, &self));
            }
            self.push(item);
        }
        Ok(self)
    }
}
