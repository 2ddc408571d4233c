//! The build's land, and what must be worked out again when it changes.

use bevy::math::{IVec2, Rect, Vec2};

use super::land::{BANK, Land, Node};
use super::{Block, Bounds, Build};

impl Build {
    pub fn land(&self) -> &Land {
        &self.land
    }

    /// Replaces the land when a level is being made. This is not an edit, and it moves nothing to fit the new ground.
    pub fn set_land(&mut self, land: Land) {
        if self.land.base() != land.base() {
            self.land = land.base();
            self.follow_base(Rect::from_center_half_size(Vec2::ZERO, Vec2::splat(2.0 * Block::FARTHEST)));
            self.lay_stale();
            self.find_movers();
        }
    }

    pub(super) fn shape(&mut self, nodes: Vec<(IVec2, Node)>) {
        let before = self.land.base();
        self.land.set(nodes.into_iter());
        self.land.base().changes_since(&before).into_iter().for_each(|area| self.follow_base(area));
    }

    fn follow_base(&mut self, area: Rect) {
        let near = Vec::from_iter(self.structures_near(Bounds::column(area.inflate(BANK))).map(|(id, _)| id));
        near.into_iter().for_each(|id| self.earthworks.plan_again(id));
        self.earthworks.carve_again(area);
        self.unsettle(area);
    }

    /// Marks the structures and meshes over an area as stale. Both depend on the land: foundations reach down to it,
    /// and meshes leave out the faces that it hides.
    pub(super) fn unsettle(&mut self, area: Rect) {
        // A retaining wall reads the ground a little beyond its building's reach.
        self.unsettle_structures(Bounds::column(area.inflate(1.5)));
        self.redraw(Bounds::column(area));
    }
}
