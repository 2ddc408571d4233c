//! What rises and sinks with the land: structures, and parked carts. Loose blocks stay where they are.

use std::collections::BTreeMap;

use bevy::math::{Vec3, Vec3Swizzles};

use super::land::Land;
use super::{Bounds, Build, Control, Id, Thing};

/// A cart counts as parked if its lowest wheel is within this many metres of the ground.
const PARKED: f32 = 0.6;

impl Build {
    /// Returns the things on ground that has changed since `earlier`, raised or lowered with that ground.
    pub(super) fn riders(&self, earlier: &Land) -> BTreeMap<Id, Thing> {
        let (earlier, land) = (earlier.base(), self.land.base());
        let regions = Vec::from_iter(land.changes_since(&earlier).into_iter().map(Bounds::column));
        let near = BTreeMap::from_iter(regions.iter().flat_map(|&region| self.structures_near(region)));
        let mut riders: BTreeMap<_, Thing> = near
            .into_iter()
            .filter(|(_, structure)| !self.is_carried(structure))
            .map(|(id, structure)| (id, land.moved_with_ground(&earlier, structure).into()))
            .collect();

        let wheels =
            || self.joints().map(|(_, joint)| joint).filter(|joint| joint.motor.control == Control::Wheel);
        for wheel in wheels().filter(|wheel| regions.iter().any(|region| region.contains(wheel.position))) {
            if riders.contains_key(&wheel.part) {
                continue;
            }
            let cart = self.with_joints(self.machine_of(wheel.part));
            let clearance = |land: &Land| {
                let tyres =
                    self.blocks_of(wheels().map(|wheel| wheel.part).filter(|part| cart.contains(part)));
                tyres
                    .map(|tyre| tyre.bounds().min.y - land.height(tyre.position.xz()))
                    .fold(f32::MAX, f32::min)
            };
            if clearance(&earlier).abs() < PARKED {
                let lift = Vec3::Y * (clearance(&earlier) - clearance(&land));
                riders.extend(cart.iter().filter_map(|&id| Some((id, self.thing(id)?.moved(lift)))));
            }
        }
        riders.retain(|_, thing| thing.check().is_ok());
        riders
    }
}
