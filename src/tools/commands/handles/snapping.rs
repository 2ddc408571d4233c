//! Where a dragged handle comes to rest: on a neighbour's face or edge, and else on the grid.

use bevy::prelude::*;

use crate::build::structure::StructureKind;
use crate::build::{Bounds, Build, Grid, Thing};
use crate::tools::Angle;
use crate::tools::shared::rearrange::Originals;

/// The distance within which a dragged face snaps to a neighbour, in metres.
const ATTRACTION: f32 = 0.2;
/// The radius in which neighbours are collected, in metres. They count within `BESIDE` of the drag's path.
const SEARCH: f32 = 20.0;
const BESIDE: f32 = 1.5;
const MOST_NEIGHBOURS: usize = 2000;

pub struct Snapping {
    own: Bounds,
    neighbours: Vec<(Bounds, Thing)>,
    metres: f32,
    degrees: f32,
}

impl Snapping {
    pub fn around(originals: &Originals, build: &Build) -> Self {
        let (own, region) = (originals.bounds, originals.bounds.grown(SEARCH));
        let ids: bevy::platform::collections::HashSet<_> = originals.ids.iter().collect();
        let chunks = build.chunks_touching(region);
        let loose = chunks.iter().flat_map(|(_, chunk)| chunk.resting()).filter(|(id, _)| !id.is_laid());
        let structures = build
            .structures_near(region)
            .filter(|(_, structure)| !matches!(structure.kind(), StructureKind::Plant | StructureKind::Prop));
        let near = loose
            .map(|(id, block)| (id, block.position))
            .chain(structures.map(|(id, structure)| (id, structure.anchor())));
        let mut near: Vec<_> =
            near.filter(|(id, _)| !ids.contains(id)).map(|(id, at)| (id, own.distance_to(at))).collect();
        if near.len() > MOST_NEIGHBOURS {
            near.select_nth_unstable_by(MOST_NEIGHBOURS, |a, b| a.1.total_cmp(&b.1));
        }
        let things = near.into_iter().take(MOST_NEIGHBOURS).filter_map(|(id, _)| build.thing(id));
        Self {
            own,
            neighbours: things.map(|thing| (thing.bounds(), thing)).collect(),
            metres: 1.0,
            degrees: 15.0,
        }
    }

    pub fn set_steps(&mut self, grid: Grid, angle: Angle, is_fine: bool) {
        self.metres = grid.step().map_or(0.01, |step| if is_fine { 0.05 } else { step });
        self.degrees = if is_fine || angle == Angle::Free { 1.0 } else { 15.0 };
    }

    /// Rounds a length to the grid, or to `coarsest` if that is finer.
    pub fn length(&self, metres: f32, coarsest: f32) -> f32 {
        rounded(metres, self.metres.min(coarsest))
    }

    pub fn angle(&self, degrees: f32) -> f32 {
        rounded(degrees, self.degrees)
    }

    /// Returns the snapped distance for faces that are dragged `metres` along `direction`. `faces` are
    /// their positions along it.
    pub fn travel(&self, faces: &[f32], direction: Vec3, metres: f32, coarsest: f32) -> f32 {
        let shift = direction * metres;
        let way =
            self.own.union(Bounds { min: self.own.min + shift, max: self.own.max + shift }).grown(BESIDE);
        let theirs = self
            .neighbours
            .iter()
            .filter(|(bounds, _)| bounds.touches(way))
            .flat_map(|(_, thing)| thing.span(direction));
        let meetings = theirs.flat_map(|their| faces.iter().map(move |own| their - own)).chain([0.0]);
        let nearest = meetings.min_by(|a, b| (a - metres).abs().total_cmp(&(b - metres).abs()));
        let origin = if direction.abs().max_element() > 0.9999 { faces[0] } else { 0.0 };
        let on_grid = self.length(origin + metres, coarsest) - origin;
        nearest
            .filter(|travel| (travel - metres).abs() < ATTRACTION.min(self.metres * 2.0).max(0.06))
            .unwrap_or(on_grid)
    }
}

/// Rounds to a multiple of `step`, and then to three decimals to remove float noise.
fn rounded(value: f32, step: f32) -> f32 {
    ((value / step).round() * step * 1000.0).round() / 1000.0
}

/// Formats a length for the player, such as "2.5 m".
pub fn metres(length: f32) -> String {
    format!("{} m", rounded(length, 0.01) + 0.0)
}
