//! The build's land, and what a change to it does to the rest of the build.

use bevy::math::{IVec2, Rect, Vec3};

use super::{Block, Bounds, Build, Id, Thing};
use crate::build::land::{Land, Node};

impl Build {
    pub fn land(&self) -> &Land {
        &self.land
    }

    /// Replaces the land when a level is being made. This is not an edit, and it moves nothing to fit the new ground.
    pub fn set_land(&mut self, land: Land) {
        if std::mem::replace(&mut self.land, land) != self.land {
            self.unsettle(Bounds::around(Vec3::ZERO, Vec3::splat(2.0 * Block::FARTHEST)));
            self.lay_stale();
            self.find_movers();
        }
    }

    pub(super) fn shape(&mut self, nodes: Vec<(IVec2, Node)>) {
        let before = self.land.clone();
        self.land.set(nodes.into_iter());
        self.land.changes_since(&before).into_iter().for_each(|area| self.unsettle(column(area)));
    }

    /// Marks the structures and meshes in a region as stale. Both depend on the land: foundations reach down to it, and
    /// meshes leave out the faces that it hides.
    fn unsettle(&mut self, region: Bounds) {
        self.unsettle_structures(region);
        self.redraw(region);
    }

    /// Returns the structures near ground that has changed since `earlier`, raised or lowered with that ground.
    pub(super) fn riders(&self, earlier: &Land) -> Vec<(Id, Thing)> {
        let areas = self.land.changes_since(earlier);
        let mut near = Vec::from_iter(areas.into_iter().flat_map(|area| self.structures_near(column(area))));
        near.sort_by_key(|(id, _)| *id);
        near.dedup_by_key(|(id, _)| *id);
        let moved = near
            .into_iter()
            .map(|(id, structure)| (id, Thing::from(self.land.moved_with_ground(earlier, structure))));
        moved.filter(|(_, thing)| thing.check().is_ok()).collect()
    }
}

/// Returns a box that holds all the space over and under an area.
fn column(area: Rect) -> Bounds {
    let [min, max] =
        [(area.min, -Block::FARTHEST), (area.max, Block::FARTHEST)].map(|(at, y)| Vec3::new(at.x, y, at.y));
    Bounds { min, max }
}
