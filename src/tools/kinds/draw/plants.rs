//! Planting one with a click, and scattering more while the button is held.

use bevy::prelude::*;

use super::live::Live;
use super::{DrawKind, Hand, Progress, spot};
use crate::build::Bounds;
use crate::build::laying::{distance_from, footprint};
use crate::build::structure::{Form, Placement, Plant, Structure};
use crate::common::noise::{around, hash};
use crate::tools::shared::ghost::Placer;

/// Seconds that the button is held before scattering begins, and between two plants after that.
const DELAY: f32 = 0.35;
const PACE: f32 = 0.1;

#[derive(Default)]
pub struct Scatter {
    tries: u32,
    seconds: f32,
}

/// The plant that comes next. Each is a little different.
pub fn next(position: Vec3, placer: &Placer) -> Structure {
    let seed = hash(1, [placer.build.structures().len() as i32]) % 10_000;
    let plant = Plant {
        place: Placement::at(position),
        species: placer.options.draw.plant,
        size: (80 + seed % 41) as f32 / 100.0,
    };
    Structure { seed, ..Structure::new(Form::Plant(plant)) }
}

impl Scatter {
    pub(super) fn follow(&mut self, hand: &Hand, live: &mut Live, placer: &mut Placer) -> Progress {
        self.seconds += hand.seconds;
        let is_due = self.tries == 0 || (hand.is_down && self.seconds > DELAY);
        if let Some(spot) = spot::find(placer, DrawKind::Plant, &[]).filter(|_| is_due) {
            let (land, spacing) = (placer.build.land(), placer.options.draw.plant.spacing());
            let scattered = |step: u32| {
                let point = spot.point
                    + around(step as f32 * 0.382) * spacing * 1.7 * (step as f32 * 0.618).fract().sqrt();
                let point = (point * 64.0).round() / 64.0;
                point.with_y(if spot.is_on_land { land.height(point.xz()) } else { spot.point.y })
            };
            let place = match self.tries {
                0 => Some(spot.point),
                tries => (6 * tries..6 * tries + 6)
                    .map(scattered)
                    .find(|&point| point.y > land.lowest_dry(point.xz()) && is_free(point, spacing, placer)),
            };
            if let Some(place) = place {
                live.show(next(place, placer), placer);
                live.keep();
            }
            // What is left over counts toward the next, so that the frame rate does not set the pace.
            self.seconds = if self.tries == 0 { 0.0 } else { (self.seconds - PACE).min(DELAY) };
            self.tries += 1;
        }
        if hand.is_down { Progress::Going } else { Progress::Done }
    }
}

/// Whether a plant fits at `point`: off paths and floors, and clear of other plants.
fn is_free(point: Vec3, spacing: f32, placer: &Placer) -> bool {
    !placer.build.structures_near(Bounds::around(point, Vec3::splat(spacing))).any(|(_, other)| match &other
        .form
    {
        Form::Plant(plant) => {
            plant.place.position.distance(point) < spacing.min(plant.species.spacing()) * 0.8
        }
        Form::Path(_) => distance_from(other)(point) < 0.2,
        _ => footprint(other)(point),
    })
}
