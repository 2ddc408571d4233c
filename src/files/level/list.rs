//! Reads a list of records, checking each as it is parsed so that an error has the right line number.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::error::RecordError;
use super::records::{Numbered, Record};
use crate::build::SavedId;
use crate::platform::progress;

pub struct List<R: Record, const LIMIT: usize> {
    pub items: Vec<R::Checked>,
    /// The index and id of each item that has an id. Most have none.
    pub ids: Vec<(usize, SavedId)>,
}

impl<R: Record, const LIMIT: usize> Default for List<R, LIMIT> {
    fn default() -> Self {
        Self { items: Vec::new(), ids: Vec::new() }
    }
}

impl<'de, R: Record, const LIMIT: usize> Deserialize<'de> for List<R, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_seq(Self::default())
    }
}

impl<'de, R: Record, const LIMIT: usize> Visitor<'de> for List<R, LIMIT> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some((id, item)) = list.next_element_seed(Checked::<R>(PhantomData))? {
            if self.items.len() == LIMIT {
                return Err(de::Error::custom(RecordError::TooMany(LIMIT)));
            }
            self.ids.extend(id.map(|id| (self.items.len(), id)));
            self.items.push(item);
            progress::step(self.items.len()).map_err(de::Error::custom)?;
        }
        Ok(self)
    }
}

/// Checks a record before the reader leaves its closing brace, and so its line.
struct Checked<R>(PhantomData<R>);

impl<'de, R: Record> DeserializeSeed<'de> for Checked<R> {
    type Value = Numbered<R::Checked>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
        json.deserialize_map(self)
    }
}

impl<'de, R: Record> Visitor<'de> for Checked<R> {
    type Value = Numbered<R::Checked>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object in braces")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        R::deserialize(de::value::MapAccessDeserializer::new(fields))?.check().map_err(de::Error::custom)
    }
}
