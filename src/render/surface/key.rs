//! What tells one pipeline from another.

use super::variant::{Geometry, Variant};
use bevy::asset::uuid::Uuid;
use bevy::platform::hash::FixedHasher;
use bevy::prelude::*;
use std::hash::BuildHasher;

/// What a pipeline is compiled for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub geometry: Geometry,
    /// The shading variant, or `None` for the shadow and outline passes, which are the same in every look.
    pub shading: Option<Variant>,
}

pub fn shader_of(variant: Variant) -> Handle<Shader> {
    Uuid::from_u128(FixedHasher.hash_one(variant).into()).into()
}
