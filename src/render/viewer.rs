//! How much of the world the picture can show, which decides where detail is worth its cost.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Canvas, Shutter};
use crate::build::Bounds;
use crate::scene::{Clock, Eye, Graphics, Quality};

/// A smaller picture has the detail of one with this many rows.
const FEWEST_ROWS: u32 = 540;
const USUAL_FOV: f32 = 60.0;
/// Below `high`, relief and sharp lamplight are drawn only where a pixel covers fewer metres than this.
const RELIEF_PIXEL: f32 = 0.025;

#[derive(SystemParam)]
pub struct Viewer<'w> {
    pub eye: Res<'w, Eye>,
    clock: Res<'w, Clock>,
    graphics: Res<'w, Graphics>,
    canvas: Res<'w, Canvas>,
    shutter: Res<'w, Shutter>,
}

impl Viewer<'_> {
    pub fn quality(&self) -> Quality {
        self.graphics.quality
    }

    /// Whether the picture must not depend on timing or on where the eye has been, as in `render`.
    pub fn is_exact(&self) -> bool {
        self.clock.frozen
    }

    /// Returns the distance at which a length in `bounds` is one pixel. A long lens counts only for what it points at.
    pub fn distance_of_pixel(&self, metres: f32, bounds: Bounds) -> f32 {
        let fov = self.eye.shown_fov();
        metres * self.focal_length(if fov < USUAL_FOV && self.may_see(bounds) { fov } else { USUAL_FOV })
    }

    /// Returns the distance beyond which matte surfaces are lit at their vertices.
    pub fn relief_reach(&self) -> f32 {
        match self.quality() {
            Quality::High => f32::MAX,
            _ => RELIEF_PIXEL * self.focal_length(self.eye.shown_fov().min(USUAL_FOV)),
        }
    }

    /// Returns the pixels that one metre covers when it is one metre away.
    fn focal_length(&self, fov: f32) -> f32 {
        let rows = self.canvas.full_size().y.max(self.shutter.size().y).max(FEWEST_ROWS);
        rows as f32 / (2.0 * (fov.to_radians() / 2.0).tan())
    }

    fn may_see(&self, bounds: Bounds) -> bool {
        let offset = bounds.centre() - self.eye.position;
        // The picture may be up to three times as wide as it is high.
        let to_corner = (3.2 * (self.eye.shown_fov().to_radians() / 2.0).tan()).atan();
        let radius = (bounds.size().length() / 2.0 / offset.length()).min(1.0).asin();
        offset.angle_between(*self.eye.ray().direction) < to_corner + radius
    }
}
