//! Frees blocks from standing structures, and breaks pieces of rubble.

use std::collections::{BTreeMap, BTreeSet};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::blows::Blow;
use super::fabric::{self, Duty, Overhang};
use super::pieces::{self, Division, bounds_of};
use super::strength::{self, Strength};
use super::{Breakage, Flung, Rubble, Wreckage, boxes, settling};
use crate::build::{Block, Bounds, Build, Id};
use crate::common::noise::chance;
use crate::physics::rigging::Fixed;
use crate::physics::{Body, overlaps, placed};

/// A blow is on a block if it is within this many metres of it.
const CONTACT: f32 = 0.15;
/// The most pieces from one blow on a structure.
const MOST_FRAGMENTS: usize = 60;
/// The most pieces that a piece of rubble breaks into around the blow, and the most that the rest of it does.
const MOST_CHIPS: [usize; 2] = [10, 5];
/// How what has lost its support falls. Even with no room in the budget, it may be this many pieces.
const LARGE_PIECES: Division = Division { grain: 7.0, most: 12 };
/// For this many steps a new piece neither breaks nor does damage, since it is still among its old neighbours. An overhang
/// gets longer, so that it turns on what is left under it and does not crush that.
const GRACE: u32 = 8;
const TIPPING_GRACE: u32 = 75;
/// The speed in metres per second above which a blow throws its fragments no faster.
const FASTEST_THROW: f32 = 13.0;
/// The least mass of a piece, in tonnes.
const LIGHTEST: f32 = 0.005;

#[derive(SystemParam)]
pub struct Wrecker<'w, 's> {
    pub(in crate::physics) commands: Commands<'w, 's>,
    pub(in crate::physics) build: ResMut<'w, Build>,
    pub(super) wreckage: ResMut<'w, Wreckage>,
    breakages: MessageWriter<'w, Breakage>,
}

/// Returns the velocity at a point of something that turns about a pivot.
pub(super) fn turning(angular: Vec3, pivot: Vec3, point: Vec3) -> Velocity {
    Velocity { linear: angular.cross(point - pivot), angular }
}

/// Returns how far a block is from a blow. A long one counts as farther than its nearest end.
fn distance(block: &Block, point: Vec3) -> f32 {
    let nearest = block.distance_to(point);
    nearest + 0.5 * (block.position.distance(point) - nearest).min(0.7)
}

impl Wrecker<'_, '_> {
    pub fn build(&self) -> &Build {
        &self.build
    }

    pub fn wreckage(&self) -> &Wreckage {
        &self.wreckage
    }

    /// Frees the standing blocks around a blow, and whatever they held up. Returns whether anything gave way.
    pub(super) fn strike(&mut self, blow: &Blow) -> bool {
        let (build, fabric, radius) =
            (&*self.build, &mut self.wreckage.fabric, strength::radius(blow.energy));
        let mut yielding = |reach: f32, is_near: &dyn Fn(&Block, Strength) -> bool| {
            let mut ids = fabric.near(Bounds::around(blow.point, Vec3::splat(reach)), build);
            ids.retain(|&id| {
                let Some(block) = build.get(id).filter(|_| !build.is_lifted(id)) else { return false };
                let strength = match fabric.duty(id, build) {
                    Duty::Bearing => Strength::of(block.material().family()),
                    Duty::Furnishing => Strength::FURNISHING,
                    Duty::Firm | Duty::None => return false,
                };
                strength.yields_to(blow.speed, blow.energy) && is_near(block, strength)
            });
            ids
        };
        let struck = yielding(CONTACT, &|block, _| block.distance_to(blow.point) < CONTACT);
        let Some(family) = Body::family_of(build.blocks_of(struck.iter().copied())) else { return false };
        let mut freed =
            yielding(2.0 * radius, &|block, strength| distance(block, blow.point) < radius * strength.reach);
        freed.extend(struck);
        let owners = BTreeSet::from_iter(freed.iter().filter(|id| id.is_laid()).map(|&id| build.owner(id)));
        let region = bounds_of(&freed, build);
        self.shatter_panes(&mut freed);

        let division = Division {
            grain: Strength::of(family).grain,
            most: self.wreckage.spare.clamp(4, MOST_FRAGMENTS),
        };
        let thrown = blow.velocity.clamp_length_max(FASTEST_THROW);
        let fragments = self.free(freed, division, |centre| {
            let (offset, key) = (centre - blow.point, Block::spot_at(centre).to_array());
            let out = (0.25 * offset.normalize_or_zero() + 0.1 * Vec3::Y) * thrown.length();
            let share =
                (1.0 - offset.length() / (1.6 * radius + 0.3)).max(0.5) * (0.7 + 0.3 * chance(0, key));
            let spin = Vec3::from([1, 2, 3].map(|axis| chance(axis, key) - 0.5)) * 0.6 * thrown.length();
            Velocity { linear: (0.9 * thrown + out) * share, angular: spin * share }
        });
        fragments.into_iter().for_each(|fragment| {
            _ = self
                .commands
                .entity(fragment)
                .insert((Flung, overlaps::WATCHED | ActiveHooks::FILTER_CONTACT_PAIRS))
        });
        self.breakages.write(Breakage { family, position: blow.point, size: radius });
        let tipped = owners.into_iter().filter_map(|owner| self.tip_overhang(owner, blow.point.y));
        if let Some(region) = Bounds::enclosing(Vec::from_iter(tipped).into_iter().chain(region)) {
            self.collapse(region);
        }
        true
    }

    fn shatter_panes(&mut self, ids: &mut Vec<Id>) {
        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        let is_pane = |id: &mut Id| {
            id.is_laid()
                && build.get(*id).is_some_and(strength::is_pane)
                && fabric.duty(*id, build) == Duty::Bearing
        };
        let panes = BTreeSet::from_iter(ids.extract_if(.., is_pane));
        for pane in build.blocks_of(panes.iter().copied()).take(4) {
            let (family, size) = (pane.material().family(), pane.scale.abs().max_element() / 2.0);
            self.breakages.write(Breakage { family, position: pane.position, size });
        }
        self.wreckage.shattered.extend(&panes);
        self.build.set_lifted(panes, true);
    }

    /// Lets the top of a structure tip over, if too little is left under it near this height. Returns where it was.
    fn tip_overhang(&mut self, owner: Id, height: f32) -> Option<Bounds> {
        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        let Overhang { ids, pivot, turn } =
            [-0.5, 0.0, 0.5].into_iter().find_map(|step| fabric.overhang(owner, height + step, build))?;
        let (region, division) = (bounds_of(&ids, build), Division { grain: f32::MAX, ..LARGE_PIECES });
        let grace_ends = self.wreckage.steps + TIPPING_GRACE;
        for piece in self.free(ids, division, |centre| turning(turn, pivot, centre)) {
            self.commands.entity(piece).insert(Rubble { is_whole: false, grace_ends });
        }
        region
    }

    /// Drops whatever in a region has lost its way to the ground.
    pub(super) fn collapse(&mut self, mut region: Bounds) {
        for duty in [Duty::Bearing, Duty::Bearing, Duty::Furnishing] {
            // The second round finds trim that touched nothing, and stood within what has just fallen.
            let seeds = self.wreckage.fabric.near(region.grown(0.3), &self.build);
            region = self
                .drop_unsupported(&seeds, duty, LARGE_PIECES)
                .map_or(region, |fallen| fallen.union(region));
        }
    }

    pub(super) fn drop_unsupported(
        &mut self,
        seeds: &[Id],
        duty: Duty,
        division: Division,
    ) -> Option<Bounds> {
        let falling = self.wreckage.fabric.unsupported(seeds, duty, &self.build);
        let region = bounds_of(&falling, &self.build)?;
        self.free(falling, division, |_| Velocity::zero());
        Some(region)
    }

    /// Pulls one stone, or a whole prop, out of its place. Returns its body and that body's position.
    pub fn pull_out(&mut self, id: Id) -> Option<(Entity, Vec3)> {
        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        if build.is_lifted(id) || !matches!(fabric.duty(id, build), Duty::Bearing | Duty::Furnishing) {
            return None;
        }
        let ids = fabric.furnishing(id, build).map_or(vec![id], |whole| whole.to_vec());
        let region = bounds_of(&ids, build)?;
        self.build.set_lifted(ids.iter().copied(), true);
        let body = self.spawn(ids, true, Isometry3d::IDENTITY, &|_| Velocity::zero())?;
        self.collapse(region);
        Some((body, region.centre()))
    }

    /// Lifts standing blocks and makes rubble of them. `velocity` is given the centre of each piece. Returns the
    /// pieces, without the props and the furniture.
    pub(super) fn free(
        &mut self,
        ids: Vec<Id>,
        division: Division,
        velocity: impl Fn(Vec3) -> Velocity,
    ) -> Vec<Entity> {
        let (build, fabric) = (&*self.build, &mut self.wreckage.fabric);
        let (mut wholes, mut rest) = (BTreeMap::new(), Vec::new());
        for id in BTreeSet::from_iter(ids) {
            match fabric.furnishing(id, build) {
                Some(whole) => _ = wholes.insert(whole[0], whole),
                None => rest.push(id),
            }
        }
        let mut wholes = Vec::from_iter(wholes.into_values().map(|whole| whole.to_vec()));
        // Furniture that there is no room for goes with the pieces around it.
        wholes.sort_by_key(|whole| std::cmp::Reverse(whole.len()));
        rest.extend(wholes.split_off(wholes.len().min(division.most.max(self.wreckage.spare / 4))).concat());
        let pieces = pieces::divide(rest, division, &mut self.wreckage.fabric, &self.build);
        self.build.set_lifted(pieces.iter().chain(&wholes).flatten().copied(), true);
        wholes.into_iter().for_each(|ids| _ = self.spawn(ids, true, Isometry3d::IDENTITY, &velocity));
        pieces.into_iter().filter_map(|ids| self.spawn(ids, false, Isometry3d::IDENTITY, &velocity)).collect()
    }

    /// Breaks a piece of rubble finely around a blow, and coarsely elsewhere. Returns whether it broke.
    pub(super) fn crack(
        &mut self,
        entity: Entity,
        body: &Body,
        now: &Transform,
        after: Velocity,
        blow: &Blow,
    ) -> bool {
        let (strength, motion) = (Strength::of(body.family), body.motion(now, 1.0));
        // Rubble lands with less than its true weight, but breaks as if it had all of it.
        let energy = blow.energy / Rubble::WEIGHT;
        let is_large = body.blocks.len() > 1 && body.radius > 1.3 * strength.grain;
        if !is_large || self.wreckage.spare < 2 || !strength.yields_to(1.8 * blow.speed, energy) {
            return false;
        }
        let (point, radius) = (motion.inverse() * blow.point, strength::radius(energy) * strength.reach);
        let (build, spare) = (&*self.build, self.wreckage.spare);
        let (near, far) =
            body.ids.iter().partition(|&&id| build.get(id).is_some_and(|own| distance(own, point) < radius));
        // A large piece gets its share of the budget first, since a whole roof that stays whole looks worst.
        let [chips, slabs] = MOST_CHIPS.map(|most| most.min(1 + spare / 12));
        let coarse = Division { grain: strength.grain.max(0.8 * body.radius), most: slabs.max(2) };
        let mut pieces = pieces::divide(
            near,
            Division { grain: strength.grain, most: chips },
            &mut self.wreckage.fabric,
            build,
        );
        pieces.extend(pieces::divide(far, coarse, &mut self.wreckage.fabric, build));
        if pieces.len() < 2 {
            return false;
        }
        // What is far from the blow has not felt it yet, and goes on as it was moving.
        let velocity = |centre: Vec3| {
            let (place, unfelt) = (motion * centre, (centre.distance(point) / (2.0 * radius)).min(0.85));
            let [before, after] =
                [body.velocity, after].map(|own| own.linear_velocity_at_point(place, now.translation));
            let apart =
                (place - blow.point).with_y(0.0).normalize_or_zero() * 0.15 * blow.speed * (1.0 - unfelt);
            Velocity { linear: after.lerp(before, unfelt) + apart, angular: body.velocity.angular }
        };
        pieces.into_iter().for_each(|ids| _ = self.spawn(ids, false, motion, &velocity));
        self.commands.entity(entity).despawn();
        self.wreckage.spare += 1;
        self.breakages.write(Breakage { family: body.family, position: blow.point, size: radius });
        true
    }

    fn spawn(
        &mut self,
        ids: Vec<Id>,
        is_whole: bool,
        motion: Isometry3d,
        velocity: &dyn Fn(Vec3) -> Velocity,
    ) -> Option<Entity> {
        let mut body = Body::new(&self.build, ids)?;
        let mass: f32 =
            body.blocks.iter().map(|own| strength::volume(own) * own.material().physical().density).sum();
        (body.before, body.velocity) = (motion * body.start, velocity(body.start.translation.into()));
        (self.wreckage.spare, self.wreckage.is_shaken) = (self.wreckage.spare.saturating_sub(1), true);
        let piece = (
            boxes::collider(&body.blocks, body.start),
            ColliderMassProperties::Mass((mass * Rubble::WEIGHT).max(LIGHTEST)),
            Friction::coefficient(0.7),
            overlaps::WATCHED,
            placed(Transform::from_isometry(body.before)),
            body.velocity,
            settling::components(&body),
            Rubble { is_whole, grace_ends: self.wreckage.steps + GRACE },
        );
        Some(self.commands.spawn((piece, body)).id())
    }
}

/// Lets go of each block that holds a joint, such as a windmill's axle, once the wall around it has gone.
pub fn drop_mounts(
    mut commands: Commands,
    mounts: Query<(Entity, &Body), With<Fixed>>,
    build: Res<Build>,
    mut wreckage: ResMut<Wreckage>,
) {
    if !std::mem::take(&mut wreckage.is_shaken) {
        return;
    }
    let fabric = &mut wreckage.fabric;
    for (entity, body) in &mounts {
        let (id, block) = (body.ids[0], &body.blocks[0]);
        if fabric.duty(id, &build) == Duty::Bearing
            && !fabric::is_grounded(block, &build)
            && fabric.neighbours(id, &build).iter().all(|&next| build.is_lifted(next))
        {
            commands.entity(entity).insert(RigidBody::Dynamic).remove::<Fixed>();
        }
    }
}
