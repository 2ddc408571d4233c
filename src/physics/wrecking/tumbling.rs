//! The start of a run: structures that are to come down unstruck, and whatever has nothing to stand on.

use bevy::prelude::*;

use super::fabric::{Duty, Fabric};
use super::pieces::{Division, bounds_of};
use super::wrecker::turning;
use super::{Wreckage, Wrecker};
use crate::build::structure::Mount;
use crate::build::{Bounds, Id};
use crate::common::noise::{chance, ramp};
use crate::physics::falling::Fall;

/// The size in metres of the pieces that a structure tumbles in, if the budget allows so many.
const GRAIN: f32 = 2.2;
/// How fast a tower starts to lean, and a low building's walls to fall outward, in radians per second.
const LEANING: f32 = 0.65;
const SPREADING: f32 = 0.7;
/// The height in metres of the building that `GRAIN` and `SPREADING` suit.
const HOUSE_HEIGHT: f32 = 9.5;
/// The most loose blocks whose support is checked at the start. Any others stand until they are struck.
const MOST_CHECKED: usize = 50_000;

impl Wrecker<'_, '_> {
    /// Begins a run. `lifted` are the blocks that have just become bodies of their own.
    pub(in crate::physics) fn begin(&mut self, fall: &Fall, lifted: &[Id]) {
        let (fabric, budget) = (Fabric::new(&fall.brittle, &self.build), fall.budget);
        *self.wreckage = Wreckage { fabric, budget, spare: budget, ..default() };
        let blocks = |id: &Id| self.build.parts(*id).count();
        let shares = Vec::from_iter(fall.tumbling.iter().map(blocks));
        let total = shares.iter().sum::<usize>().max(1);
        // Some of the budget is left for the pieces to break as they land.
        let fallen = fall
            .tumbling
            .iter()
            .zip(shares)
            .filter_map(|(&id, share)| self.tumble(id, fall.lean, budget / 2 * share / total));
        Vec::from_iter(fallen).into_iter().for_each(|region| self.collapse(region));

        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        let mut seeds = fall.brittle.clone();
        // The highest blocks are the likeliest to hang in the air.
        seeds.sort_by_cached_key(|&id| build.get(id).map(|block| -block.position.y as i32));
        seeds.truncate(MOST_CHECKED);
        let beside_structures =
            build.blocks_of(lifted.iter().copied()).map(|block| block.outer_bounds().grown(0.1));
        for region in beside_structures.filter(|&region| build.structures_near(region).next().is_some()) {
            seeds.extend(fabric.near(region, build));
        }
        let props = build.structures().filter_map(|(id, own)| Some((id, own.prop()?))).filter(|(_, prop)| {
            let foot = prop.place.position;
            matches!(prop.kind.mount(), Mount::Standing | Mount::Backed | Mount::AtTable)
                && foot.y > build.land().height(foot.xz()) + 0.15
        });
        let props = Vec::from_iter(props.filter_map(|(id, _)| build.parts(id).next()));
        let grain = if fall.brittle.is_empty() { f32::MAX } else { 2.0 * GRAIN };
        let fallen = self.drop_unsupported(&seeds, Duty::Bearing, Division { grain, most: budget / 2 });
        fallen.into_iter().for_each(|region| self.collapse(region));
        if fall.is_everything {
            self.drop_unsupported(&props, Duty::Furnishing, Division { grain, most: budget / 2 });
        }
    }

    /// Cuts a structure into at most `most` pieces, and pushes them over. Returns where it stood.
    fn tumble(&mut self, owner: Id, lean: Option<Vec3>, most: usize) -> Option<Bounds> {
        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        let mut ids = Vec::from_iter(build.parts(owner).filter(|&id| !build.is_lifted(id)));
        ids.retain(|&id| matches!(fabric.duty(id, build), Duty::Bearing | Duty::Furnishing));
        let bounds = bounds_of(&ids, build)?;
        let (foot, width) = (bounds.centre().with_y(bounds.min.y), bounds.size().xz().max_element());
        let anywhere =
            Quat::from_rotation_y(std::f32::consts::TAU * chance(0, foot.as_ivec3().to_array())) * Vec3::X;
        let (lean, slenderness) = (lean.unwrap_or(anywhere), ramp(1.0, 1.8, bounds.size().y / width));
        let is_wall = build.structure(owner)?.building().is_none();
        // A low building is steadier, so it needs smaller pieces and a harder push.
        let steadiness = (HOUSE_HEIGHT / bounds.size().y).clamp(1.0, 1.8);
        let (grain, spreading) = (GRAIN / steadiness, SPREADING * steadiness);
        self.free(ids, Division { grain, most }, |centre| {
            let mut whole =
                turning(Vec3::Y.cross(lean) * LEANING * slenderness, foot + lean * width / 2.0, centre);
            let out = if is_wall { lean } else { (centre - foot).with_y(0.0).normalize_or_zero() };
            let spin = Vec3::Y.cross(out) * spreading * (1.0 - 0.85 * slenderness);
            // Above a house's height the push stops growing, or a tall one would explode.
            let own = turning(spin, centre.with_y(foot.y.max(centre.y - 5.0)), centre);
            (whole.linear, whole.angular) = (whole.linear + own.linear, whole.angular + own.angular);
            whole
        });
        Some(bounds)
    }
}
