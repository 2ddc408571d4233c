//! Turns a point that the player aims at into a feature. The place decides the form.

use bevy::math::{Ray3d, Vec3, Vec3Swizzles};
use thiserror::Error;

use super::Belonging;
use super::stroke::Stroke;
use super::{Site, lay};
use crate::build::Block;
use crate::build::land::Land;
use crate::build::structure::FeatureKind::{self, *};
use crate::build::structure::{Building, Feature, Form, House, HouseRoof, Joinery, Structure, WallStyle};

/// What the player wants to put on a structure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wish {
    pub kind: FeatureKind,
    /// The family of a window or a door, if it is not to be the building's own.
    pub family: Option<Joinery>,
}

/// A point on a structure, in the terms that a [`Feature`] uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub around: f32,
    pub height: f32,
    pub is_on_roof: bool,
}

#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum Misfit {
    #[error("Aim at a drawn house, tower or wall")]
    NoWall,
    #[error("Only a house with walls can have that")]
    NeedsHouse,
    #[error("That goes on a wall, and not on a roof")]
    NeedsWall,
    #[error("A dormer goes on a slope of a house's roof")]
    NeedsRoof,
    #[error("That needs a house of two storeys or more")]
    NeedsStorey,
    #[error("There is no room for that here")]
    NoRoom,
}

impl Spot {
    /// Returns the spot at a point in the world, unless the structure can have no features.
    pub fn at(structure: &Structure, land: &Land, point: Vec3) -> Option<Self> {
        if let Form::Wall(wall) = &structure.form {
            let line = Stroke::of_wall(wall, land);
            let along = line.nearest(point.xz()).0;
            return Some(Self {
                around: along / line.length().max(0.01),
                height: point.y - line.point(along).y,
                is_on_roof: false,
            });
        }
        let building = structure.building()?;
        let point = building.place().to_local(point);
        let on_wall = Self { around: building.around(point), height: point.y, is_on_roof: false };
        Some(match building {
            Building::House(house) if point.y > building.top(point) - 0.25 => on_roof(house, point),
            Building::Tower(tower) if point.y > tower.height => {
                Self { height: 0.0, is_on_roof: true, ..on_wall }
            }
            _ => on_wall,
        })
    }

    /// Returns the spot where a ray meets a structure's plain walls or roof, whatever stands out from them.
    pub fn hit_by(structure: &Structure, land: &Land, ray: Ray3d) -> Option<Self> {
        let line =
            if let Form::Wall(wall) = &structure.form { Some(Stroke::of_wall(wall, land)) } else { None };
        let bounds = structure.bounds();
        let is_inside = |point: Vec3| match (structure.building(), &line) {
            (Some(building), _) => building.holds(building.place().to_local(point), 0.18),
            (_, Some(line)) => point.y < bounds.max.y + 1.0 && line.comes_within(0.35, point.xz()),
            _ => false,
        };
        let reach = ray.origin.distance(bounds.centre()) + bounds.size().length();
        let (mut points, starts_inside) = (
            (0..2000).map(|step| ray.get_point(step as f32 * (reach / 2000.0).max(0.03))),
            is_inside(ray.origin),
        );
        Self::at(structure, land, points.find(|&point| is_inside(point) != starts_inside)?)
    }
}

fn on_roof(house: &House, point: Vec3) -> Spot {
    let long_side = usize::from(house.mass_side(0) != 0);
    let side = match house.roof {
        HouseRoof::Gable | HouseRoof::HalfHip if (house.ridge().0.inverse() * point).z < 0.0 => long_side + 2,
        HouseRoof::Gable | HouseRoof::HalfHip | HouseRoof::SingleSlope => long_side,
        _ => house.locate(Building::House(house).around(point)).0,
    };
    let around = house.around(side, house.side(side).0.inverse_transform_point(point).x);
    Spot { around, height: house.mass().roof_over(point).max(0.0), is_on_roof: true }
}

impl Wish {
    /// Returns the feature that this becomes at a spot: a window on a roof is a dormer, a door upstairs gets a balcony,
    /// and a door in a fence is a gate.
    pub fn at(self, structure: &Structure, spot: Spot) -> Result<Feature, Misfit> {
        let (kind, height) = match (&structure.form, structure.building()) {
            (Form::Wall(wall), _) => {
                let is_solid =
                    matches!(wall.style, WallStyle::Masonry | WallStyle::Battlements | WallStyle::Ruin);
                match self.kind {
                    _ if wall.style == WallStyle::Columns => return Err(Misfit::NoRoom),
                    Window if is_solid && spot.height >= 0.75 => (Window, (spot.height - 0.55).max(0.5)),
                    Window | Door if is_solid && wall.height > 2.3 => (Door, 0.0),
                    Window | Door | Gate => (Gate, 0.0),
                    Arch if is_solid => (Arch, 0.0),
                    Flag | Lantern => (self.kind, 0.0),
                    Arch => (Gate, 0.0),
                    _ => return Err(Misfit::NeedsHouse),
                }
            }
            (_, Some(building)) => self.on_building(building, spot)?,
            _ => return Err(Misfit::NoWall),
        };
        let tidy = |value: f32, steps: f32| (value * steps).round() / steps;
        Ok(Feature {
            kind,
            around: tidy(spot.around.clamp(0.0, 1.0), 2000.0),
            height: tidy(height.max(0.0), 100.0),
            is_on_roof: spot.is_on_roof,
            family: self.family.filter(|_| kind.has_family()),
        })
    }

    fn on_building(self, building: Building, spot: Spot) -> Result<(FeatureKind, f32), Misfit> {
        let house = if let Building::House(house) = building { Some(house) } else { None };
        let (storeys, storey) = house.map_or((2, 2.6), House::storeys);
        let floor = if spot.height > storey { building.floor_near(spot.height - 1.3) } else { 0.0 };
        let sill = |half_height: f32| match house {
            Some(_) => (spot.height - half_height).max(floor + 0.5),
            None => (spot.height - half_height).max(0.5),
        };
        Ok(match self.kind {
            Window | Dormer | Bay if spot.is_on_roof && house.is_some() => (Dormer, spot.height - 0.7),
            Chimney if spot.is_on_roof && house.is_some() => (Chimney, spot.height),
            Flag if spot.is_on_roof => (Flag, spot.height),
            _ if !building.has_walls() => return Err(Misfit::NeedsHouse),
            Window | Door | Arch | Balcony | Lantern | Flag | Dormer
                if house.is_none() && spot.is_on_roof =>
            {
                return Err(Misfit::NeedsWall);
            }
            _ if spot.is_on_roof && house.is_some() => return Err(Misfit::NeedsWall),
            Dormer => return Err(Misfit::NeedsRoof),
            Window if spot.height - floor >= 0.75 || floor > 0.0 => (Window, sill(0.55)),
            Door | Balcony if floor > 0.0 => (Balcony, floor),
            Window | Door => (Door, 0.0),
            Balcony | OutsideStairs | Jetty if storeys < 2 => return Err(Misfit::NeedsStorey),
            Balcony => (Balcony, storey),
            Arch => (Arch, floor),
            Flag | Lantern => (self.kind, spot.height),
            _ if house.is_none() => return Err(Misfit::NeedsHouse),
            Bay => (Bay, floor + 0.7),
            ShopFront => (ShopFront, 0.65),
            kind => (kind, 0.0),
        })
    }
}

impl Feature {
    /// Returns the feature as it is when the aim has dragged it from one spot to another. It changes its form where the
    /// new place calls for that.
    pub fn slid(self, structure: &Structure, from: Spot, to: Spot) -> Result<Self, Misfit> {
        let is_same_face = from.is_on_roof == to.is_on_roof && to.is_on_roof == self.is_on_roof;
        let kind = match self.kind {
            Dormer => Window,
            Balcony => Door,
            kind => kind,
        };
        // The point that was grabbed stays under the aim, unless the feature has gone from a wall to the roof.
        let around = to.around + if is_same_face { self.around - from.around } else { 0.0 };
        let around = if structure.building().is_some() { around.rem_euclid(1.0) } else { around };
        let is_on_roof = to.is_on_roof && !matches!(kind, CrossGable | Turret | Porch | LeanTo);
        let spot = Spot {
            around,
            is_on_roof,
            height: to.height.max(if kind == Window && !is_on_roof { 0.75 } else { 0.0 }),
        };
        let moved = Wish { kind, family: self.family }.at(structure, spot)?;
        let height = ((self.height + to.height - from.height).max(0.0) * 20.0).round() / 20.0;
        Ok(match self.kind {
            // A small slip of the hand leaves a window in line with its neighbours.
            Window | Dormer | Flag | Lantern if is_same_face && (height - self.height).abs() < 0.2 => {
                Self { height: self.height, ..moved }
            }
            Window | Dormer | Flag | Lantern if is_same_face => Self { height, ..moved },
            _ => moved,
        })
    }
}

/// Returns the blocks of one of a structure's features. It is an error if the feature found no room.
pub fn feature_blocks(structure: &Structure, site: &Site, feature: Feature) -> Result<Vec<Block>, Misfit> {
    let own =
        lay(structure, site).into_iter().filter(|piece| piece.belonging == Some(Belonging::Feature(feature)));
    Some(Vec::from_iter(own.map(|piece| piece.block)))
        .filter(|blocks| !blocks.is_empty())
        .ok_or(Misfit::NoRoom)
}
