//! A house's plan: its masses, the walls of each storey, and the place that each feature has claimed.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::super::holes::{self, Hole};
use super::super::{Neighbour, Site, distance_from, features};
use super::{Covering, Sag, character, joins, usual_openings};
use crate::build::structure::{
    Building, Feature, FeatureKind, House, HouseRoof, Joinery, Mass, Role, Structure,
};
use crate::common::noise::chance;

/// The wall that is left whole at a corner, in metres.
const CORNER: f32 = 0.42;

pub struct Plan<'a> {
    pub structure: &'a Structure,
    pub house: &'a House,
    pub site: &'a Site<'a>,
    pub joinery: Joinery,
    pub body: Mass,
    pub sag: Option<Sag>,
    /// The thickness of the roof over its underside.
    pub cover: f32,
    pub claims: Vec<Claim>,
}

/// The place that a feature has taken.
#[derive(Clone, Copy)]
pub struct Claim {
    pub feature: Feature,
    /// The middle of its foot in the house's space, on the face of the wall, with +Z outward.
    pub frame: Isometry3d,
    pub side: usize,
    /// What it reserves of its side, in metres from the side's middle and above the floor. The roof counts as the
    /// wall continued upward.
    pub area: Rect,
    /// The size of the hole that it needs in the wall, above its frame.
    pub hole: Option<Vec2>,
    /// How far it stands out from the wall.
    pub depth: f32,
    /// The mass that it adds to the house's interior.
    pub wing: Option<Mass>,
}

/// A stretch of one side of the house that is flat. A cross gable splits a side into several.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub from: f32,
    pub to: f32,
    /// How far it stands out from the side.
    pub out: f32,
}

/// One side of one storey of a mass.
pub struct Wall {
    /// The middle of its face at the level of the mass's floor, in the house's space, with +Z outward.
    pub frame: Isometry3d,
    pub half: f32,
    pub low: f32,
    pub high: f32,
    pub side: usize,
    pub storey: u32,
    pub mass: Mass,
    pub holes: Vec<Rect>,
}

impl<'a> Plan<'a> {
    /// Works out the plan. What the player placed comes first, then additions, and windows take the wall that is left.
    pub fn new(structure: &'a Structure, house: &'a House, site: &'a Site<'a>) -> Self {
        let (seed, body) = (structure.seed, joins::body(house, structure.seed, site.buildings()));
        let bounds = structure.bounds();
        // Roofs that meet must stay straight, or their valleys would open.
        let is_alone = !site.neighbours.iter().any(|other| {
            other.structure.building().is_some() && bounds.touches(other.structure.bounds()) && {
                let outline =
                    (0..16).map(|step| Building::House(house).face(step as f32 / 16.0, 0.5).translation);
                let near = distance_from(other.structure);
                outline.map(|point| near(house.place.to_world(point.into()))).any(|distance| distance < 0.6)
            }
        });
        let can_sag = !matches!(house.roof, HouseRoof::Flat | HouseRoof::SingleSlope)
            && Building::House(house).has_walls();
        let sag = (is_alone && can_sag && !house.is_plain).then(|| Sag::of(&body, chance(seed, [8])));
        let cover = Covering::of(structure.paint(Role::Roof), body.half.y).depth();
        let mut plan = Self {
            structure,
            house,
            site,
            joinery: structure.joinery(),
            body,
            sag,
            cover,
            claims: Vec::new(),
        };

        let building = Building::House(house);
        let is_wanted = |feature: &Feature| !holes::is_removed(building, *feature);
        let mut additions = character::additions(&plan);
        additions.retain(is_wanted);
        let (placed, reached) = (&house.features.placed, holes::doors_for_ways(building, site));
        // A cross gable changes the walls that everything else is put on.
        let is_gable = |feature: &&Feature| feature.kind == FeatureKind::CrossGable;
        placed.iter().filter(is_gable).for_each(|&gable| _ = plan.add(gable));
        additions.iter().filter(is_gable).for_each(|&gable| _ = plan.add_if_roomy(gable));
        let mut asked: Vec<_> =
            placed.iter().filter(|own| !is_gable(own)).copied().chain(reached.iter().copied()).collect();
        asked.sort_by_key(|feature| feature.kind != FeatureKind::Door);
        let waits_for_door = |own: &Feature| matches!(own.kind, FeatureKind::Porch | FeatureKind::Window);
        let (later, asked): (Vec<_>, Vec<_>) = asked.into_iter().partition(waits_for_door);
        asked.into_iter().for_each(|feature| _ = plan.add(feature));
        if house.features.has_own_openings && building.has_walls() {
            plan.add_own_door(&reached);
        }
        later.into_iter().for_each(|feature| _ = plan.add(feature));
        for &addition in additions.iter().filter(|own| !is_gable(own)) {
            plan.add_if_roomy(addition);
        }
        if house.features.has_own_openings && building.has_walls() {
            usual_openings::windows(&plan)
                .into_iter()
                .filter(is_wanted)
                .for_each(|window| _ = plan.add(window));
        }
        plan
    }

    fn add_own_door(&mut self, reached: &[Feature]) {
        let (building, site) = (Building::House(self.house), self.site);
        let others = Vec::from_iter(self.claims.iter().filter(|other| !other.feature.kind.is_doorway()));
        let is_free =
            |claim: Claim| self.is_clear(&claim, 1.0) && !others.iter().any(|other| claim.collides(other));
        let free = |door: &Feature| features::claim(self, *door).is_some_and(is_free);
        // A path's door that found no room replaces nothing.
        let reached =
            Vec::from_iter(self.doors().map(|door| door.feature).filter(|door| reached.contains(door)));
        let door =
            holes::own_door(building, site, &reached, usual_openings::doors(self).into_iter().filter(free));
        door.into_iter().for_each(|door| _ = self.add(door));
    }

    /// Adds a feature if it fits, and returns whether it does.
    fn add(&mut self, feature: Feature) -> bool {
        let Some(mut claim) = features::claim(self, feature).filter(|claim| self.is_clear(claim, 1.0)) else {
            return false;
        };
        let is_own = |feature: Feature| self.house.is_plain || self.house.features.placed.contains(&feature);
        let is_window = |claim: &Claim| claim.feature.kind == FeatureKind::Window && is_own(claim.feature);
        let mut merged = Vec::new();
        // Windows that the player has made touch become one wider window.
        while let Some(index) = (0..self.claims.len())
            .find(|index| !merged.contains(index) && claim.collides(&self.claims[*index]))
        {
            let other = &self.claims[index];
            let is_in_line = (claim.frame.inverse() * other.frame).translation.z.abs() < 0.01;
            if !(is_window(&claim) && is_window(other) && is_in_line) {
                return false;
            }
            let area = claim.area.union(other.area);
            let shift =
                Vec3::new(area.center().x - claim.area.center().x, area.min.y - claim.area.min.y, 0.0);
            claim = Claim {
                area,
                hole: Some(area.size()),
                frame: claim.frame * Isometry3d::from_translation(shift),
                ..claim
            };
            merged.push(index);
        }
        merged.sort_unstable();
        merged.into_iter().rev().for_each(|index| _ = self.claims.remove(index));
        self.claims.push(claim);
        true
    }

    /// Adds an automatic addition if it leaves half of the gap to each neighbour, and stands on no path or wall.
    fn add_if_roomy(&mut self, feature: Feature) -> bool {
        let is_roomy = |claim: Claim| {
            let stands_alone = matches!(
                feature.kind,
                FeatureKind::LeanTo | FeatureKind::OutsideStairs | FeatureKind::Chimney
            );
            let is_in_the_way = |other: &Neighbour| {
                let distance = distance_from(other.structure);
                self.outline(&claim, 1.0).any(|point| distance(point) < 0.1)
            };
            self.is_clear(&claim, 2.0)
                && !(stands_alone && !feature.is_on_roof && self.site.neighbours.iter().any(is_in_the_way))
        };
        features::claim(self, feature).is_some_and(is_roomy) && self.add(feature)
    }

    /// Returns points in the world around the space that a claim needs, with its depth multiplied by `room`.
    fn outline(&self, claim: &Claim, room: f32) -> impl Iterator<Item = Vec3> {
        let foot = self.house.side(claim.side).0.inverse() * claim.frame;
        let [left, right] = [claim.area.min.x - 0.1, claim.area.max.x + 0.1].map(|x| x - foot.translation.x);
        let (depth, frame) = ((claim.depth * room).max(0.5), claim.frame);
        let places = [left, left.midpoint(right), right]
            .into_iter()
            .flat_map(move |x| [-0.2, depth / 2.0, depth].map(|z| Vec3::new(x, 0.15, z)));
        places.map(move |point| self.house.place.to_world(frame * point))
    }

    /// Returns whether no other building is where the claim is.
    fn is_clear(&self, claim: &Claim, room: f32) -> bool {
        claim.feature.kind == FeatureKind::Jetty
            || !self.outline(claim, room).any(|point| self.site.is_indoors(point, 0.2))
    }

    /// Returns a number from 0 to 1 that the seed fixes for each key.
    pub fn chance<const N: usize>(&self, key: [i32; N]) -> f32 {
        chance(self.structure.seed ^ 0x5eed, key)
    }

    /// Converts a point from the interior's space, which has x along the ridge, to the world.
    pub fn in_world(&self, point: Vec3) -> Vec3 {
        self.house.place.to_world(self.house.ridge().0 * point)
    }

    pub fn wings(&self) -> Vec<Mass> {
        self.claims.iter().filter_map(|claim| claim.wing).collect()
    }

    pub fn doors(&self) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(|claim| claim.feature.kind.is_doorway())
    }

    /// Returns the storey that a height is in.
    pub fn storey_at(&self, height: f32) -> u32 {
        ((height / self.body.storey()) as u32).min(self.body.storeys - 1)
    }

    /// Returns the flat stretches of a side at one storey, from left to right.
    pub fn stretches(&self, side: usize, storey: u32) -> Vec<Stretch> {
        let setback = if storey == 0 { self.body.setback } else { Vec2::ZERO };
        let axis = self.house.mass_side(side) % 2;
        let (half, out) = (self.house.side(side).1 / 2.0 - setback[axis], -setback[1 - axis]);
        let gables = self
            .claims
            .iter()
            .filter(|claim| claim.side == side && claim.feature.kind == FeatureKind::CrossGable);
        let mut gables = Vec::from_iter(gables.map(|claim| Stretch {
            from: claim.area.min.x,
            to: claim.area.max.x,
            out: claim.depth,
        }));
        gables.sort_by(|a, b| a.from.total_cmp(&b.from));
        let (mut stretches, mut from) = (Vec::new(), -half);
        for gable in gables {
            stretches.extend([Stretch { from, to: gable.from, out }, gable]);
            from = gable.to;
        }
        stretches.push(Stretch { from, to: half, out });
        stretches.retain(|stretch| stretch.to - stretch.from > 0.3);
        stretches
    }

    /// Claims a rectangle of wall for a feature, moved or narrowed as little as it takes to fit in one flat stretch.
    pub fn claim_wall(&self, feature: Feature, size: Vec2) -> Option<Claim> {
        let (side, along) = self.house.locate(feature.around);
        let storey = self.storey_at(feature.height + size.y.min(2.0) / 2.0);
        let gap = |stretch: &Stretch| (stretch.from - along).max(along - stretch.to);
        let stretch = self.stretches(side, storey).into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        // A hole cannot straddle the step that a jetty makes.
        let (low, high) = match self.body.setback == Vec2::ZERO {
            true => (0.0, self.body.height),
            false if storey == 0 => (0.0, self.body.storey()),
            false => (self.body.storey(), self.body.height),
        };
        let room = Rect {
            min: Vec2::new(stretch.from + CORNER, low),
            max: Vec2::new(stretch.to - CORNER, high - 0.2),
        };
        let area = Hole::at(feature, along, size).moved_into(room)?.rect;
        let frame = self.house.side(side).0 * Isometry3d::from_xyz(area.center().x, area.min.y, stretch.out);
        Some(Claim { feature, frame, side, area, hole: None, depth: 0.0, wing: None })
    }

    /// Claims a point on the roof, which reserves no area, where the slope behind its place on the wall reaches its height.
    pub fn claim_roof(&self, feature: Feature, width: f32) -> Claim {
        let (side, along) = self.house.locate(feature.around);
        let ((frame, length), depth) = (self.house.side(side), self.house.side((side + 1) % 4).1);
        let along = along.min(length / 2.0 - width / 2.0 - 0.2).max(width / 2.0 + 0.2 - length / 2.0);
        let roof = |inward: f32| self.body.roof_over(frame * Vec3::new(along, 0.0, -inward));
        let margin = if feature.kind == FeatureKind::Dormer { 0.15 } else { 0.55 };
        let places = (0..=60).map(|step| margin + (depth - 2.0 * margin).max(0.0) * step as f32 / 60.0);
        let inward = places.into_iter().find(|&inward| roof(inward) >= feature.height).unwrap_or(depth / 2.0);
        let foot = Vec3::new(along, self.body.height + roof(inward), -inward);
        let area = Rect::new(along, foot.y, along, foot.y);
        Claim {
            feature,
            frame: frame * Isometry3d::from_translation(foot),
            side,
            area,
            hole: None,
            depth: 0.0,
            wing: None,
        }
    }

    /// Returns a mass like the body, whose ridge runs out to `front` and is open at the back. `size` holds its length and
    /// half its width.
    pub fn wing(&self, front: Isometry3d, size: Vec2, height: f32) -> Mass {
        Mass {
            frame: front * Isometry3d::new(Vec3::Z * -size.x / 2.0, Quat::from_rotation_y(-FRAC_PI_2)),
            half: Vec2::new(size.x / 2.0, size.y),
            height,
            setback: Vec2::ZERO,
            open_ends: [true, false],
            ..self.body
        }
    }

    /// Returns the walls of a mass, each with the holes that features need in it.
    pub fn walls(&self, mass: &Mass) -> impl Iterator<Item = Wall> {
        let sides = (0..4).filter(|&side| !mass.is_open(side));
        sides.flat_map(|side| (0..mass.storeys).map(move |storey| (side, storey))).map(|(side, storey)| {
            let (half, turn) = (mass.half_at(storey), Quat::from_rotation_y(side as f32 * FRAC_PI_2));
            let frame = mass.frame * Isometry3d::new(turn * Vec3::Z * half[1 - side % 2], turn);
            let hole = |claim: &Claim| {
                let (size, place) = (claim.hole?, frame.inverse() * claim.frame);
                let foot = place.translation;
                let is_in_it = foot.z.abs() < 0.05 && (place.rotation * Vec3::Z).z > 0.9;
                is_in_it
                    .then(|| Rect::new(foot.x - size.x / 2.0, foot.y, foot.x + size.x / 2.0, foot.y + size.y))
            };
            let [low, high] = [storey, storey + 1].map(|level| level as f32 * mass.storey());
            let holes = self.claims.iter().filter_map(hole).collect();
            Wall { frame, half: half[side % 2], low, high, side, storey, mass: *mass, holes }
        })
    }
}

impl Claim {
    fn collides(&self, other: &Self) -> bool {
        use FeatureKind::*;
        let shelters = |porch: &Self, inner: &Self| {
            porch.feature.kind == Porch && matches!(inner.feature.kind, Door | Arch | Lantern)
        };
        self.side == other.side
            && !self.area.is_empty()
            && !other.area.is_empty()
            && !shelters(self, other)
            && !shelters(other, self)
            && !self.area.inflate(holes::TOUCHING).intersect(other.area).is_empty()
    }
}
