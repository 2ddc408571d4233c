//! The outer face of a structure's walls, unrolled into a rectangle.

use bevy::math::{Vec2, Vec3};

use super::stroke::Stroke;
use crate::build::land::Land;
use crate::build::structure::{Building, Form, Structure, WallStyle};

pub struct Facade<'a> {
    /// The length and the height of the facade, in metres.
    pub size: Vec2,
    form: Faces<'a>,
}

enum Faces<'a> {
    Building(Building<'a>),
    /// A wall's line and half its thickness. The facade runs out along one side and back along the other.
    Wall(Stroke, f32),
}

impl<'a> Facade<'a> {
    /// Returns the facade of a structure, or `None` if it has no solid walls.
    pub fn of(structure: &'a Structure, land: &Land) -> Option<Self> {
        if let Form::Wall(wall) = &structure.form {
            let half = match wall.style {
                WallStyle::Masonry | WallStyle::Ruin => 0.275,
                WallStyle::Battlements => 0.475,
                WallStyle::Columns | WallStyle::Fence | WallStyle::Hedge => return None,
            };
            let stroke = Stroke::of_wall(wall, land);
            return Some(Self {
                size: Vec2::new(2.0 * stroke.length(), wall.height),
                form: Faces::Wall(stroke, half),
            });
        }
        let building = structure.building().filter(|building| building.has_walls())?;
        let length = match building {
            Building::House(house) => 2.0 * (house.size.x + house.size.z),
            Building::Tower(tower) => std::f32::consts::TAU * tower.radius,
        };
        Some(Self { size: Vec2::new(length, building.height()), form: Faces::Building(building) })
    }

    /// Whether its stones lie well behind its face in places.
    pub fn is_rough(&self) -> bool {
        !matches!(self.form, Faces::Building(Building::House(_)))
    }

    /// Returns the world position of a point on the facade, and the outward direction there.
    pub fn point(&self, at: Vec2) -> (Vec3, Vec3) {
        let along = at.x.rem_euclid(self.size.x);
        let [point, beyond] = [0.0, 1.0].map(|out| match &self.form {
            Faces::Building(building) => {
                building.place().to_world(building.face(along / self.size.x, at.y) * (Vec3::Z * out))
            }
            Faces::Wall(stroke, half) => {
                let back = along - stroke.length();
                stroke.frame(stroke.length() - back.abs())
                    * Vec3::new(0.0, at.y, (half + out) * back.signum())
            }
        });
        (point, beyond - point)
    }
}
