//! Tells the light's solver what has changed, and collects what it finds.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;

use super::daylight::{self, Daylight};
use super::{Shot, Shutter};
use crate::build::Build;
use crate::frame::Step;
use crate::light::{Changes, Input, Light, Worker};
use crate::scene::{Eye, Graphics, Quality, SceneSettings};

/// Metres. The eye's place only decides which part of a very large build is lit.
const EYE_STRAYS: f32 = 16.0;

/// Radians.
const SUN_STRAYS: f32 = 0.03;

pub fn plugin(app: &mut App) {
    app.init_resource::<Lighting>().add_systems(Update, (report, collect).chain().in_set(Step::Remesh));
}

#[derive(Resource, Default)]
pub struct Lighting {
    worker: Worker,
    sent: Option<Input>,
    /// Everything has the open sky's light and no shader reads a probe. The benchmark compares with this.
    pub is_off: bool,
    pub(super) first_page: Vec3,
    /// The lamp that each layer of the lamp maps is for.
    pub(super) maps: BTreeMap<usize, Light>,
    pub(super) uploads: Vec<Changes>,
}

impl Lighting {
    /// Whether the picture has the light of the build as it is.
    pub fn is_done(&self) -> bool {
        self.sent.is_some() && self.worker.is_settled()
    }

    /// Light that is corrected from another level's differs a little from light that is found afresh.
    pub fn restart(&mut self) {
        *self = Self { is_off: self.is_off, ..default() };
    }

    /// Waits for the solver instead of drawing frames meanwhile.
    pub fn finish(&mut self) {
        while !self.worker.is_settled() {
            self.receive(Duration::from_secs(1));
        }
    }

    fn receive(&mut self, patience: Duration) {
        while let Some(changes) = self.worker.receive(patience) {
            self.first_page = changes.pages.as_ref().map_or(self.first_page, |(corner, _)| *corner);
            for (layer, map) in &changes.lamp_maps {
                match map {
                    Some(map) => self.maps.insert(*layer, map.light),
                    None => self.maps.remove(layer),
                };
            }
            // While no frame is drawn, a brick is solved many times over, and only its last light is worth keeping.
            let slots: HashSet<_> = changes.bricks.iter().map(|(slot, _)| *slot).collect();
            self.uploads
                .iter_mut()
                .for_each(|earlier| earlier.bricks.retain(|(slot, _)| !slots.contains(slot)));
            self.uploads.push(changes);
        }
    }
}

fn report(
    mut lighting: ResMut<Lighting>,
    (build, scene, eye): (Res<Build>, Res<SceneSettings>, Res<Eye>),
    (graphics, shot, shutter): (Res<Graphics>, Res<Shot>, Res<Shutter>),
) {
    let (sky, has_land) = (Daylight::of(&scene).sky(daylight::to_light(&scene)), scene.is_island());
    let is_traced = graphics.quality == Quality::High || shot.sample.is_some();
    let is_known = |sent: &Input| {
        let is_same = |(key, chunk): &(_, _)| build.chunk(*key).is_some_and(|now| Arc::ptr_eq(now, chunk));
        // Bounced light may lag a running sun, or it would never settle and no photo could be taken.
        let may_lag =
            scene.day.runs && (!shutter.is_ready() || sent.sky.to_sun.distance(sky.to_sun) < SUN_STRAYS);
        (sent.sky == sky || may_lag)
            && sent.has_land == has_land
            && sent.is_traced >= is_traced
            && sent.eye.distance(eye.position) < EYE_STRAYS
            && (!build.is_changed()
                || (sent.chunks.len() == build.chunks().len() && sent.chunks.iter().all(is_same)))
    };
    if !lighting.sent.as_ref().is_some_and(is_known) {
        let chunks = build.chunks().map(|(key, chunk)| (key, chunk.clone())).collect();
        let input = Input { chunks, sky, eye: eye.position, has_land, is_traced };
        lighting.sent = Some(input.clone());
        lighting.worker.send(input);
    }
}

fn collect(mut lighting: ResMut<Lighting>) {
    lighting.receive(Duration::ZERO);
}
