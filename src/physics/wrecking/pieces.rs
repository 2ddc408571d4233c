//! Divides freed blocks into the pieces that move as one.

use std::collections::BinaryHeap;

use bevy::math::FloatOrd;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use super::fabric::Fabric;
use super::strength::volume;
use crate::build::{Bounds, Build, Id};

/// A piece of less than this many cubic metres is not worth a body, and goes with another within `CLINGING` metres.
const CRUMB: f32 = 0.006;
const CLINGING: f32 = 0.8;

/// How finely blocks are divided.
#[derive(Clone, Copy)]
pub struct Division {
    /// The size in metres at which a piece is small enough.
    pub grain: f32,
    /// The most pieces. This comes before the grain.
    pub most: usize,
}

pub fn bounds_of(ids: &[Id], build: &Build) -> Option<Bounds> {
    Bounds::enclosing(ids.iter().filter_map(|&id| Some(build.get(id)?.outer_bounds())))
}

/// Returns pieces that each hang together, as far as `division` allows so many.
pub fn divide(ids: Vec<Id>, division: Division, fabric: &mut Fabric, build: &Build) -> Vec<Vec<Id>> {
    if division.most <= 1 {
        return Vec::from_iter((!ids.is_empty()).then_some(ids));
    }
    // Some room is left for the cuts that part a piece in more than two.
    let cut = cut(ids, Division { most: (division.most * 3).div_ceil(4), ..division }, build);
    let parts = cut.iter().flat_map(|ids| joined_parts(ids, fabric, build));
    let size = |ids: &[Id]| ids.iter().filter_map(|&id| build.get(id)).map(volume).sum::<f32>();
    let mut parts = Vec::from_iter(parts.filter_map(|ids| Some((size(&ids), bounds_of(&ids, build)?, ids))));
    parts.sort_by(|a, b| b.0.total_cmp(&a.0));
    if parts.len() > 8 * division.most {
        return cut;
    }
    let mut pieces = Vec::<(Bounds, Vec<Id>)>::new();
    for (size, bounds, ids) in parts {
        let is_full = pieces.len() >= division.most;
        let gaps = pieces.iter_mut().map(|(own, ids)| (own.distance_to(bounds.centre()), ids));
        match gaps.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gap, nearest)) if is_full || (size < CRUMB && gap < CLINGING) => nearest.extend(ids),
            _ => pieces.push((bounds, ids)),
        }
    }
    pieces.into_iter().map(|(_, ids)| ids).collect()
}

/// Keeps halving the largest piece across its longest side.
fn cut(ids: Vec<Id>, Division { grain, most }: Division, build: &Build) -> Vec<Vec<Id>> {
    let centre = |id: &Id| build.get(*id).map_or(Vec3::ZERO, |block| block.position);
    let measured = |ids: Vec<Id>| {
        let bounds = Bounds::of_points(ids.iter().map(centre))?;
        let axis = bounds.size().max_position();
        Some((FloatOrd(bounds.size()[axis]), axis, FloatOrd(bounds.centre()[axis]), ids))
    };
    let mut pieces = BinaryHeap::from_iter(measured(ids));
    while pieces.len() < most && pieces.peek().is_some_and(|(size, ..)| size.0 > grain) {
        let Some((_, axis, FloatOrd(middle), ids)) = pieces.pop() else { break };
        let (low, high) = ids.into_iter().partition(|id| centre(id)[axis] < middle);
        pieces.extend([low, high].into_iter().filter_map(measured));
    }
    pieces.into_iter().map(|(.., ids)| ids).collect()
}

fn joined_parts(ids: &[Id], fabric: &mut Fabric, build: &Build) -> Vec<Vec<Id>> {
    let (mut left, mut parts) = (HashSet::<_>::from_iter(ids.iter().copied()), Vec::new());
    for &first in ids {
        let (mut part, mut done) = (Vec::from_iter(left.take(&first)), 0);
        while let Some(&id) = part.get(done).filter(|_| !left.is_empty()) {
            part.extend(fabric.neighbours(id, build).iter().filter(|next| left.remove(*next)));
            done += 1;
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}
