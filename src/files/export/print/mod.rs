//! A build as one surface for a printer, on which every edge has exactly two triangles.
//!
//! Blocks become closed shells (`solids`), which are united (`union`), and then rid of slivers and pinches (`mending`).

mod closing;
mod formats;
mod mending;
mod shell;
mod solids;
#[cfg(test)]
mod tests;
mod union;

use bevy::math::{DVec3, Vec3};
use bevy::platform::collections::HashSet;

use super::pieces;
use crate::build::{Block, Bounds, Rgb, Snapshot};
use crate::files::note::{Notes, Obstacle};
use crate::files::{Cause, Note};
use shell::Shell;

/// Above this many triangles the solids are written without uniting them, which would take gigabytes.
const MOST_UNITED_TRIANGLES: usize = 6_000_000;

/// A mesh that is ready to print, with Z up and in millimetres.
pub struct Printable {
    points: Vec<Vec3>,
    triangles: Vec<([u32; 3], Rgb)>,
}

impl Printable {
    pub fn of(build: &Snapshot, scale: f32, notes: &mut Notes) -> Result<Self, Cause> {
        let mut blocks = build.blocks();
        let fixtures = pieces::fixtures(&blocks);
        blocks.extend(&fixtures);
        blocks.retain(|block| block.as_lamp().is_none());
        let (detail, tolerance) = (pieces::detail_for(&blocks), tolerance(&blocks));
        let count = pieces::check_size([&blocks[..]].into_iter(), detail)?;
        let solids = solids::of(&blocks, detail, tolerance, notes)?;
        let shell = if count > MOST_UNITED_TRIANGLES && solids.len() > 1 {
            notes.add(Note::NotUnited(Obstacle::TooMuch));
            Shell::joined(solids.into_iter().map(|solid| solid.shell))
        } else {
            union::of(solids, tolerance, notes)?
        };
        let points = apart(&shell.points, f64::from(scale), tolerance);
        Ok(Self { points, triangles: shell.triangles().collect() })
    }
}

/// Returns how far a surface may be moved, in metres: far less than the thinnest block, but more than `f32` rounding.
fn tolerance(blocks: &[&Block]) -> f64 {
    let thinnest = blocks.iter().map(|block| block.scale.abs().min_element()).fold(f32::MAX, f32::min);
    let bounds = Bounds::enclosing(blocks.iter().map(|block| block.outer_bounds()));
    let farthest = bounds.map_or(0.0, |bounds| bounds.min.abs().max(bounds.max.abs()).max_element());
    (thinnest / 50.0).min(2e-4).max(farthest * 4.0 * f32::EPSILON).into()
}

/// Turns the points to Z up and scales them. STL has no indices, so points that would round to one are moved apart.
fn apart(points: &[DVec3], scale: f64, tolerance: f64) -> Vec<Vec3> {
    let (mut taken, step) = (HashSet::with_capacity(points.len()), tolerance * scale / 2.0);
    let place = |point: &DVec3| {
        let mut point = DVec3::new(point.x, -point.z, point.y) * scale;
        let mut random = fastrand::Rng::with_seed(taken.len() as u64);
        while !taken.insert((point.as_vec3().as_dvec3() / step).round().as_i64vec3()) {
            point += (DVec3::new(random.f64(), random.f64(), random.f64()) - 0.5) * 3.0 * step;
        }
        // Adding zero turns −0 into 0, for readers that weld corners by their bits.
        point.as_vec3() + 0.0
    };
    points.iter().map(place).collect()
}
