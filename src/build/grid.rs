//! Snapping to the building grid.

use bevy::math::Vec3;

use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum Grid as "grid" {
        Off,
        Quarter,
        Half,
        #[default]
        One,
        Two,
    }
}

impl Grid {
    /// The distance between grid lines in metres.
    pub fn step(self) -> Option<f32> {
        match self {
            Self::Off => None,
            Self::Quarter => Some(0.25),
            Self::Half => Some(0.5),
            Self::One => Some(1.0),
            Self::Two => Some(2.0),
        }
    }

    /// The centre near `centre` at which a box of this size has its low corner on the grid.
    ///
    /// A box no larger than a cell lands in the cell that `centre` is in.
    pub fn snap_box(self, centre: Vec3, size: Vec3) -> Vec3 {
        let Some(step) = self.step() else { return centre };
        let anchor = centre - (size - step).max(Vec3::ZERO) / 2.0;
        (anchor / step).floor() * step + size / 2.0
    }

    /// Rounds an offset to a whole number of steps, so that a moved block stays on the grid.
    pub fn snap_move(self, offset: Vec3) -> Vec3 {
        self.step().map_or(offset, |step| (offset / step).round() * step)
    }
}
