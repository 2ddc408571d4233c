//! Tells the light's solver what has changed, and collects what it finds.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use bevy::prelude::*;

use super::daylight::{self, Daylight};
use super::{Shot, Shutter};
use crate::build::Build;
use crate::game::frame::Step;
use crate::platform::Worker;
use crate::render::light::{Changes, Input, Light, Solver};
use crate::scene::{Eye, Graphics, Quality, SceneSettings};

/// The solver is told when the eye has moved this many metres. That only changes which part of a large build is lit.
const EYE_STRAYS: f32 = 16.0;

/// The solver is told when a moving sun has turned by this many radians.
const SUN_STRAYS: f32 = 0.03;

pub fn plugin(app: &mut App) {
    app.init_resource::<Lighting>().add_systems(Update, (report, collect).chain().in_set(Step::Remesh));
}

#[derive(Resource, Default)]
pub struct Lighting {
    worker: Worker<Solver>,
    sent: Option<Input>,
    /// Turns the probes off, so that everything has the open sky's light. The benchmark uses this for comparison.
    pub is_off: bool,
    pub(super) found: Found,
}

/// What the solver has handed over.
#[derive(Default)]
pub(super) struct Found {
    pub first_page: Vec3,
    /// The lamp that each layer of the lamp maps is for.
    pub maps: BTreeMap<usize, Light>,
    pub uploads: Vec<Changes>,
}

impl Lighting {
    /// Whether the picture has the light of the build as it is.
    pub fn is_done(&self) -> bool {
        self.sent.is_some() && self.worker.is_settled()
    }

    /// Discards all results. Light that is updated from another level's differs a little from light that is solved
    /// afresh.
    pub fn restart(&mut self) {
        *self = Self { is_off: self.is_off, ..default() };
    }

    /// Waits for the solver instead of drawing frames meanwhile.
    pub fn finish(&mut self) {
        self.worker.finish(|changes| self.found.add(changes));
    }
}

impl Found {
    fn add(&mut self, changes: Changes) {
        self.first_page = changes.pages.as_ref().map_or(self.first_page, |(corner, _)| *corner);
        for (layer, map) in &changes.lamp_maps {
            match map {
                Some(map) => self.maps.insert(*layer, map.light),
                None => self.maps.remove(layer),
            };
        }
        // While no frame is drawn, a brick is solved many times over, and only its last light is worth keeping.
        let slots: HashSet<_> = changes.bricks.iter().map(|(slot, _)| *slot).collect();
        self.uploads.iter_mut().for_each(|earlier| earlier.bricks.retain(|(slot, _)| !slots.contains(slot)));
        self.uploads.push(changes);
    }
}

fn report(
    mut lighting: ResMut<Lighting>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    shot: Res<Shot>,
    shutter: Res<Shutter>,
) {
    let sky = Daylight::of(&scene).sky(daylight::to_light(&scene));
    let land = Some(build.land()).filter(|land| land.is_island());
    let is_traced = graphics.quality == Quality::High || shot.sample.is_some();
    let is_known = |sent: &Input| {
        let is_same = |(key, chunk): &(_, _)| build.chunk(*key).is_some_and(|now| Arc::ptr_eq(now, chunk));
        // Bounced light may lag behind a moving sun, or it would never settle and no photo could be taken.
        let may_lag =
            scene.day.runs && (!shutter.is_ready() || sent.sky.to_sun.distance(sky.to_sun) < SUN_STRAYS);
        (sent.sky == sky || may_lag)
            && sent.land.as_ref() == land
            && sent.is_traced >= is_traced
            && sent.eye.distance(eye.position) < EYE_STRAYS
            && (!build.is_changed()
                || (sent.chunks.len() == build.chunks().len() && sent.chunks.iter().all(is_same)))
    };
    if !lighting.sent.as_ref().is_some_and(is_known) {
        let chunks = build.chunks().map(|(key, chunk)| (key, chunk.clone())).collect();
        let input = Input { chunks, sky, eye: eye.position, land: land.cloned(), is_traced };
        lighting.sent = Some(input.clone());
        lighting.worker.send(input);
    }
}

fn collect(mut lighting: ResMut<Lighting>) {
    let Lighting { worker, found, .. } = &mut *lighting;
    worker.poll(|changes| found.add(changes));
}
