//! Finds where a prop belongs near the aim: against a wall, at a table, under a ceiling or on the water.

use bevy::prelude::*;

use crate::build::structure::{Mount, Placement, Prop, StructureKind};
use crate::build::{Bounds, Build, Id};
use crate::common::noise::around;
use crate::physics::{self, Hit};
use crate::tools::commands::handles::on_level;

const REACH: f32 = 40.0;
/// A prop goes to a wall or a table that is within this many metres of its edge.
const ATTRACTION: f32 = 0.6;
/// How deep a boat lies in the water, and how high above the ground a cord is tied, in metres.
const DRAUGHT: f32 = 0.13;
const TIED: f32 = 2.4;

pub struct Siting<'a> {
    pub build: &'a Build,
    pub ray: Ray3d,
    /// The props that are being carried, which the aim passes through.
    pub ignored: &'a [Id],
}

fn yaw_of(front: Vec3) -> f32 {
    front.x.atan2(front.z).to_degrees()
}

impl Siting<'_> {
    /// Returns the prop's place, turned by a further `turn` degrees unless it hangs, or else advice on where to aim.
    pub fn place(&self, prop: &Prop, turn: f32) -> Result<Placement, &'static str> {
        let (mount, size) = (prop.kind.mount(), prop.kind.size() * prop.size);
        let hit = self.cast(self.ray.origin, *self.ray.direction, REACH);
        let placed =
            |position: Vec3, yaw: f32| Placement { position, yaw: yaw.rem_euclid(360.0), ..prop.place };
        if let Some(point) = self.water(hit).filter(|_| mount == Mount::Afloat) {
            return Ok(placed(point - Vec3::Y * DRAUGHT * prop.size, self.toward_player(point) + turn));
        }
        let hit = hit.ok_or("Aim at the ground, or at something to put it on")?;
        let wall = hit.normal.with_y(0.0).try_normalize().filter(|_| hit.normal.y.abs() < 0.5);
        let foot = match (mount, wall) {
            (Mount::Hung, None) => return Err("That hangs on a wall"),
            (Mount::Hung, Some(out)) => {
                return Ok(placed(hit.point + (out * size.z - Vec3::Y * size.y) / 2.0, yaw_of(out)));
            }
            (Mount::Strung, _) if hit.normal.y > 0.5 && hit.block.is_none_or(|id| self.is_paving(id)) => {
                return Ok(placed(hit.point + Vec3::Y * TIED, prop.place.yaw));
            }
            (Mount::Strung, _) => return Ok(placed(hit.point, prop.place.yaw)),
            (Mount::Ceiling, _) => {
                let ceiling = self
                    .cast(hit.point + hit.normal * 0.25, Vec3::Y, 8.0)
                    .ok_or("That hangs from a ceiling")?;
                return Ok(placed(ceiling.point - Vec3::Y * size.y, turn));
            }
            _ if hit.normal.y >= 0.5 => hit.point,
            _ => self.floor_under(hit.point + hit.normal * (size.z / 2.0 + 0.05))?,
        };
        let drawn_to = match mount {
            Mount::Backed if turn == 0.0 => self.against_wall(foot, size.z / 2.0),
            Mount::AtTable => self.facing_table(foot).map(|yaw| (foot, yaw)),
            _ => None,
        };
        let (foot, yaw) = drawn_to.unwrap_or_else(|| (foot, self.toward_player(foot)));
        Ok(placed(foot, yaw + turn))
    }

    fn cast(&self, from: Vec3, toward: Vec3, reach: f32) -> Option<Hit> {
        let counts = |id| !self.ignored.contains(&self.build.owner(id));
        physics::cast_among(self.build, Ray3d::new(from, Dir3::new(toward).ok()?), reach, counts)
    }

    fn floor_under(&self, point: Vec3) -> Result<Vec3, &'static str> {
        Ok(self.cast(point, Vec3::NEG_Y, REACH).ok_or("There is nothing under that to stand it on")?.point)
    }

    fn is_paving(&self, block: Id) -> bool {
        self.build.structure(block).is_some_and(|own| own.kind() == StructureKind::Path)
    }

    /// Returns where the aim meets water, unless it meets something else first.
    fn water(&self, hit: Option<Hit>) -> Option<Vec3> {
        let (land, end) = (self.build.land(), hit.map_or(self.ray.get_point(REACH), |hit| hit.point));
        let level = land.water(end.xz()).filter(|level| land.is_island() && end.y < *level)?;
        on_level(self.ray, Vec3::Y * level)
    }

    /// Returns a yaw that faces the player. Indoors it is square to the house.
    fn toward_player(&self, foot: Vec3) -> f32 {
        let near = self.build.structures_near(Bounds::around(foot, Vec3::ZERO));
        let mut buildings = near.filter_map(|(_, structure)| structure.building());
        let house = buildings.find(|building| building.holds(building.place().to_local(foot), 0.1));
        let (square, step) = house.map_or((0.0, 15.0), |house| (house.place().yaw, 90.0));
        square + ((yaw_of(-*self.ray.direction) - square) / step).round() * step
    }

    fn against_wall(&self, foot: Vec3, half_depth: f32) -> Option<(Vec3, f32)> {
        let is_prop = |id| {
            self.build.furniture_at(id).is_some()
                || self.build.structure(id).is_some_and(|own| own.prop().is_some())
        };
        let rays = (0..12).filter_map(|step| {
            self.cast(foot + Vec3::Y * 0.4, around(step as f32 / 12.0), half_depth + ATTRACTION)
        });
        let walls = rays.filter(|hit| hit.normal.y.abs() < 0.2 && hit.block.is_some_and(|id| !is_prop(id)));
        let wall = walls.min_by(|a, b| a.distance.total_cmp(&b.distance))?;
        let out = wall.normal.with_y(0.0).normalize();
        Some((foot + out * (half_depth + 0.02 - (foot - wall.point).dot(out)), yaw_of(out)))
    }

    fn facing_table(&self, foot: Vec3) -> Option<f32> {
        let near = self.build.structures_near(Bounds::around(foot, Vec3::ONE)).flat_map(|(id, structure)| {
            let furniture = self.build.furniture_of(id).into_iter().map(|own| &own.structure);
            furniture.chain([&**structure])
        });
        let to_edge = |table: &Prop| {
            let (local, extent) = (table.place.to_local(foot), table.extent());
            let edge = local.clamp(extent.min, extent.max);
            // One that is pushed in under the table faces its middle.
            table.place.to_world(if edge.xz() == local.xz() { Vec3::ZERO } else { edge }) - foot
        };
        let tables = near.filter_map(|own| own.prop()).filter(|own| own.kind.is_table()).map(to_edge);
        let nearest = tables.min_by(|a, b| a.length().total_cmp(&b.length()))?;
        (nearest.length() < ATTRACTION + 0.3).then(|| yaw_of(nearest))
    }
}
