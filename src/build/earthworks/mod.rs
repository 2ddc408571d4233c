//! What structures do to the land: the beds of ponds and streams, cuttings behind buildings, and clearings.
//!
//! None of it is saved or undone. It is derived from the structures and the base land, so the land comes back by
//! itself when a structure goes.

mod footprints;
mod waterway;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::math::{IVec2, Rect, Vec2};

pub use waterway::Waterway;

use super::land::{Carving, TileKey};
use super::structure::{Form, StructureKind};
use super::{Bounds, Build, Id};

/// One structure's carvings, by tile.
#[derive(Debug, Default)]
struct Earthwork {
    tiles: BTreeMap<TileKey, Vec<(IVec2, Carving)>>,
    waterway: Option<Waterway>,
}

impl Earthwork {
    fn new(carvings: impl IntoIterator<Item = (IVec2, Carving)>, waterway: Option<Waterway>) -> Self {
        let mut tiles = BTreeMap::<_, Vec<_>>::new();
        for (at, carving) in carvings {
            TileKey::of(at)
                .into_iter()
                .for_each(|(key, _)| tiles.entry(key).or_default().push((at, carving)));
        }
        Self { tiles, waterway }
    }

    /// Returns the water's level at a point that is in this earthwork's water.
    fn level_at(&self, at: Vec2) -> Option<f32> {
        let node = at.round().as_ivec2();
        self.tiles.get(&TileKey::of(node)?.0)?.iter().find_map(|&(own, carving)| match carving {
            Carving::Channel(channel) if own == node && channel.ashore < 0.5 => Some(channel.level),
            _ => None,
        })
    }

    fn pond(&self) -> Option<&Waterway> {
        self.waterway.as_ref().filter(|waterway| waterway.is_pond)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Earthworks {
    all: BTreeMap<Id, Arc<Earthwork>>,
    stale: BTreeSet<Id>,
    stale_tiles: BTreeSet<TileKey>,
    /// Where ponds have come or gone. A stream takes the level of a pond that it passes through.
    changed_ponds: Vec<Rect>,
}

impl Earthworks {
    pub fn plan_again(&mut self, id: Id) {
        self.stale.insert(id);
    }

    pub fn carve_again(&mut self, area: Rect) {
        self.stale_tiles.extend(TileKey::touching(&[area], 0.0));
    }

    pub fn remove(&mut self, id: Id) {
        self.replace(id, Earthwork::default());
    }

    fn replace(&mut self, id: Id, new: Earthwork) {
        let old = self.all.remove(&id);
        for earthwork in old.as_deref().into_iter().chain([&new]) {
            self.stale_tiles.extend(earthwork.tiles.keys());
            self.changed_ponds.extend(earthwork.pond().map(|pond| pond.area));
        }
        self.all.extend((!new.tiles.is_empty()).then(|| (id, Arc::new(new))));
    }
}

impl Build {
    pub fn waterways(&self) -> impl Iterator<Item = &Waterway> {
        self.earthworks.all.values().filter_map(|earthwork| earthwork.waterway.as_ref())
    }

    /// Returns the pond, or else the stream, that has water at a point.
    pub fn waterway_at(&self, at: Vec2) -> Option<Id> {
        let wet = self.earthworks.all.iter().filter(|(_, earthwork)| earthwork.level_at(at).is_some());
        wet.max_by_key(|(_, earthwork)| earthwork.pond().is_some()).map(|(id, _)| *id)
    }

    /// Plans the stale earthworks, carves the tiles that they touch, and marks what stands on changed ground as stale.
    pub(super) fn carve_stale(&mut self) {
        let mut stale = std::mem::take(&mut self.earthworks.stale);
        if !self.land.is_island() {
            self.earthworks = Earthworks::default();
        }
        if !self.land.is_island() || (stale.is_empty() && self.earthworks.stale_tiles.is_empty()) {
            return;
        }
        let (base, mut plants) = (self.land.base(), footprints::KnownPlants::default());
        let is_stream =
            |build: &Self, id: Id| build.structure(id).is_some_and(|own| own.kind() == StructureKind::Stream);
        let mut streams = BTreeSet::from_iter(stale.extract_if(.., |&id| is_stream(self, id)));
        for id in stale {
            let Some(structure) = self.structure(id) else { continue };
            let earthwork = match &structure.form {
                Form::Pond(pond) => waterway::pond(pond, &base),
                _ => Earthwork::new(footprints::carvings(structure, &base, &mut plants), None),
            };
            self.earthworks.replace(id, earthwork);
        }
        for area in std::mem::take(&mut self.earthworks.changed_ponds) {
            streams.extend(self.structures_near(Bounds::column(area)).map(|(id, _)| id));
        }
        for id in streams {
            let Some(Form::Stream(stream)) = self.structure(id).map(|structure| &structure.form) else {
                continue;
            };
            let pond_level = |at: Vec2| {
                let near = self
                    .earthworks
                    .all
                    .values()
                    .filter(|other| other.pond().is_some_and(|pond| pond.area.contains(at)));
                near.filter_map(|pond| pond.level_at(at)).reduce(f32::min)
            };
            let earthwork = waterway::stream(stream, &base, pond_level);
            self.earthworks.replace(id, earthwork);
        }

        let before = self.land.clone();
        for key in std::mem::take(&mut self.earthworks.stale_tiles) {
            self.land.carve(
                key,
                self.earthworks.all.values().filter_map(|earthwork| earthwork.tiles.get(&key)).flatten(),
            );
        }
        self.land.changes_since(&before).into_iter().for_each(|area| self.unsettle(area));
    }
}
