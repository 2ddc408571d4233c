//! Houses and towers, and the space inside them.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::math::{Isometry3d, Quat, Vec2, Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::{Features, Joinery, Mass, Placement};
use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum HouseRoof as "house roof" { #[default] Gable, Hip, Flat, HalfHip, Mansard, SingleSlope }
}

named_enum! {
    #[derive(Default)]
    pub enum TowerRoof as "tower roof" { #[default] Cone, Dome, Lantern, Flat }
}

named_enum! {
    /// What holds up the roof. A tower has only stone or columns.
    pub enum Walling as "kind of wall" { Timber, Plaster, Stone, Columns }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct House {
    pub place: Placement,
    /// The outer width, the height of the walls, and the outer depth.
    pub size: Vec3,
    pub roof: HouseRoof,
    /// The slope of the roof, in degrees.
    pub pitch: f32,
    /// How the roof bends, from −1, which bulges, to 1, which sweeps out at the eaves.
    pub curve: f32,
    pub walling: Walling,
    /// The family of its windows and doors, unless the seed chooses that.
    pub joinery: Option<Joinery>,
    /// Whether it keeps the colours, the even rows of windows and the one chimney of a house from an older level.
    pub is_plain: bool,
    /// Whether it has inner walls and furniture of its own.
    pub is_furnished: bool,
    /// The keys of the pieces of its own furniture that the player has deleted or taken over.
    pub removed_furniture: Vec<u32>,
    pub features: Features,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tower {
    pub place: Placement,
    pub radius: f32,
    pub height: f32,
    /// The fraction by which the radius is smaller at the top than at the foot.
    pub taper: f32,
    pub roof: TowerRoof,
    pub pitch: f32,
    pub walling: Walling,
    /// Whether the wall is striped with bands in the colour of the roof.
    pub banded: bool,
    pub features: Features,
}

impl House {
    pub const WALL: f32 = 0.3;
    /// How far its additions may stand out from its walls, in metres.
    pub const REACH: f32 = 2.2;
    pub const STOREY: f32 = 2.7;

    pub fn new(place: Placement, size: Vec3) -> Self {
        Self {
            place,
            size,
            roof: HouseRoof::Gable,
            pitch: 44.0,
            curve: 0.0,
            walling: Walling::Timber,
            joinery: None,
            is_plain: false,
            is_furnished: true,
            removed_furniture: Vec::new(),
            features: Features::AUTOMATIC,
        }
    }

    /// Returns its walls and roof as drawn, with no jetty and no joins.
    pub fn mass(&self) -> Mass {
        let (turn, half) = self.ridge();
        Mass {
            frame: Isometry3d::from_rotation(turn),
            half,
            height: self.size.y,
            wall: Self::WALL,
            storeys: self.storeys().0,
            setback: Vec2::ZERO,
            roof: self.roof,
            pitch: self.pitch,
            curve: self.curve,
            open_ends: [false; 2],
        }
    }

    /// Returns the side of [`Self::mass`] that a side of the house is.
    pub fn mass_side(&self, side: usize) -> usize {
        (side + if self.ridge().0 == Quat::IDENTITY { 0 } else { 3 }) % 4
    }

    /// Returns the number of storeys and the height of each.
    pub fn storeys(&self) -> (u32, f32) {
        let count = if self.walling == Walling::Columns { 1.0 } else { (self.size.y / 2.6).floor().max(1.0) };
        (count as u32, self.size.y / count)
    }

    /// Returns the rotation that puts x along the ridge, and half the house's size along and across the ridge. The
    /// ridge runs the long way.
    pub fn ridge(&self) -> (Quat, Vec2) {
        match self.size.z > self.size.x + 0.01 {
            true => (Quat::from_rotation_y(FRAC_PI_2), self.size.zx() / 2.0),
            false => (Quat::IDENTITY, self.size.xz() / 2.0),
        }
    }

    /// Returns a frame at the middle of a side's foot, with +Z outward, and the side's length. Side 0 is the front.
    pub fn side(&self, side: usize) -> (Isometry3d, f32) {
        let turn = Quat::from_rotation_y(side as f32 * FRAC_PI_2);
        let (length, depth) = if side.is_multiple_of(2) { self.size.xz() } else { self.size.zx() }.into();
        (Isometry3d::new(turn * Vec3::Z * depth / 2.0, turn), length)
    }

    /// The side that a feature is on, and how far it is from that side's middle.
    pub fn locate(&self, around: f32) -> (usize, f32) {
        let sides = (around * 4.0 + 0.5).rem_euclid(4.0);
        let side = (sides as usize).min(3);
        (side, (sides - side as f32 - 0.5) * self.side(side).1)
    }

    pub fn around(&self, side: usize, along: f32) -> f32 {
        ((side as f32 + (along / self.side(side).1).clamp(-0.49, 0.49)) / 4.0).rem_euclid(1.0)
    }
}

impl Tower {
    pub const WALL: f32 = 0.36;
    pub const LANTERN_HEIGHT: f32 = 2.9;

    pub fn new(place: Placement, radius: f32, height: f32) -> Self {
        let (roof, walling, features) = (TowerRoof::Cone, Walling::Stone, Features::AUTOMATIC);
        Self { place, radius, height, taper: 0.0, roof, pitch: 58.0, walling, banded: false, features }
    }

    pub fn radius_at(&self, height: f32) -> f32 {
        (self.radius * (1.0 - self.taper * (height / self.height).clamp(0.0, 1.0))).max(0.5)
    }
}

#[derive(Clone, Copy)]
pub enum Building<'a> {
    House(&'a House),
    Tower(&'a Tower),
}

impl<'a> Building<'a> {
    pub fn place(self) -> Placement {
        match self {
            Self::House(house) => house.place,
            Self::Tower(tower) => tower.place,
        }
    }

    /// Returns the height of the walls, in metres.
    pub fn height(self) -> f32 {
        match self {
            Self::House(house) => house.size.y,
            Self::Tower(tower) => tower.height,
        }
    }

    pub fn has_walls(self) -> bool {
        let (Self::House(House { walling, .. }) | Self::Tower(Tower { walling, .. })) = self;
        *walling != Walling::Columns
    }

    pub fn features(self) -> &'a Features {
        let (Self::House(House { features, .. }) | Self::Tower(Tower { features, .. })) = self;
        features
    }

    /// Returns how far a point in local space is outside the face of the walls. It is negative inside.
    pub fn outside(self, point: Vec3) -> f32 {
        match self {
            Self::House(house) => (point.xz().abs() - house.size.xz() / 2.0).max_element(),
            Self::Tower(tower) => point.xz().length() - tower.radius_at(point.y),
        }
    }

    /// Returns the height of the roof over a point in local space.
    pub fn top(self, point: Vec3) -> f32 {
        match self {
            Self::House(house) if house.roof == HouseRoof::Flat => house.size.y - 0.05,
            Self::House(house) => house.size.y + house.mass().roof_over(point) + 0.12,
            Self::Tower(tower) => {
                let (radius, out) = (tower.radius_at(tower.height), point.xz().length());
                tower.height
                    + match tower.roof {
                        TowerRoof::Cone => (radius - out) * tower.pitch.to_radians().tan(),
                        TowerRoof::Dome => (radius * radius - out * out).max(0.0).sqrt(),
                        TowerRoof::Lantern => Tower::LANTERN_HEIGHT,
                        TowerRoof::Flat => -0.05,
                    }
            }
        }
    }

    /// Returns the height of the roof's highest point.
    pub fn peak(self) -> f32 {
        match self {
            Self::House(house) => house.size.y + house.mass().rise() + 0.12,
            Self::Tower(tower) => self.top(Vec3::ZERO).max(tower.height),
        }
    }

    /// Returns whether a point in local space is under the roof and inside the centre line of the walls, with both
    /// grown by `margin`.
    pub fn holds(self, point: Vec3, margin: f32) -> bool {
        self.outside(point) < margin - 0.18 && point.y > -0.02 - margin && point.y < self.top(point) + margin
    }

    /// Returns the value of [`super::Feature::around`] that is nearest to a point in local space.
    pub fn around(self, point: Vec3) -> f32 {
        match self {
            Self::House(house) => {
                let on_side = |side| (side, house.side(side).0.inverse_transform_point(point));
                let nearest = (0..4).map(on_side).max_by(|a, b| a.1.z.total_cmp(&b.1.z));
                nearest.map_or(0.0, |(side, on_side)| house.around(side, on_side.x))
            }
            Self::Tower(_) => (point.x.atan2(point.z) / TAU).rem_euclid(1.0),
        }
    }

    /// Returns a frame on the outer face of the wall, in local space, with +Z outward.
    pub fn face(self, around: f32, height: f32) -> Isometry3d {
        match self {
            Self::House(house) => {
                let (side, along) = house.locate(around);
                house.side(side).0 * Isometry3d::from_xyz(along, height, 0.0)
            }
            Self::Tower(tower) => {
                let turn = Quat::from_rotation_y(around * TAU);
                Isometry3d::new(turn * Vec3::new(0.0, height, tower.radius_at(height)), turn)
            }
        }
    }

    /// The floor that a door at about this height opens onto. A tower's stair passes every height.
    pub fn floor_near(self, height: f32) -> f32 {
        match self {
            Self::House(house) => {
                let (count, storey) = house.storeys();
                (height / storey).round().clamp(0.0, count as f32 - 1.0) * storey
            }
            Self::Tower(_) if height < 1.5 => 0.0,
            Self::Tower(_) => height,
        }
    }
}
