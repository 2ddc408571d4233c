//! What culling leaves to be drawn.

use super::faces;
use super::lens::Footprint;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::sync_world::MainEntity;
use bevy::render::view::RetainedViewEntity;
use std::ops::Range;

/// A bit for each tile, in rows from the top.
#[derive(Clone, Copy, PartialEq)]
pub struct Tiles(pub [u64; TILES as usize]);

impl Tiles {
    pub(super) const NONE: Self = Self([0; TILES as usize]);
    pub(super) const ALL: Self = Self([u64::MAX; TILES as usize]);

    pub(super) fn columns(footprint: Footprint) -> u64 {
        u64::MAX >> (TILES - (footprint.max.x - footprint.min.x)) << footprint.min.x
    }

    pub(super) fn with(mut self, footprint: Footprint) -> Self {
        let rows = &mut self.0[footprint.min.y as usize..footprint.max.y as usize];
        rows.iter_mut().for_each(|row| *row |= Self::columns(footprint));
        self
    }

    pub(super) fn touches(&self, footprint: Footprint) -> bool {
        let rows = &self.0[footprint.min.y as usize..footprint.max.y as usize];
        rows.iter().any(|row| row & Self::columns(footprint) != 0)
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(row, other)| *row |= other);
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(row, other)| row & other != 0)
    }
}

/// What is left to draw in this frame. It moves to the render world.
#[derive(Resource, Default)]
pub struct Trimmed {
    pub(super) indices: Vec<u16>,
    /// The range of `indices` for each mesh in each view. A mesh that is not listed is drawn whole.
    pub(super) ranges: HashMap<(RetainedViewEntity, MainEntity), Range<u32>>,
    /// The tiles to clear in each shadow map. A map that is not listed is cleared whole.
    pub(super) stale_tiles: HashMap<RetainedViewEntity, Tiles>,
}

impl Trimmed {
    /// Adds the faces to draw for an entity in a view, and returns whether there were any.
    pub(super) fn add<'a>(
        &mut self,
        view: RetainedViewEntity,
        entity: Entity,
        faces: impl Iterator<Item = &'a faces::Face>,
    ) -> bool {
        let start = self.indices.len() as u32;
        faces.for_each(|face| self.indices.extend_from_slice(face.indices()));
        let range = start..self.indices.len() as u32;
        !range.is_empty() && self.ranges.insert((view, entity.into()), range).is_none()
    }
}

/// The number of tiles along each side of a shadow map.
pub const TILES: u32 = u64::BITS;
