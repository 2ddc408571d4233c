//! Lays a structure's blocks. The result is a pure function of its parameters, its neighbours and the land.

#[cfg(test)]
mod arbitrary;
mod banks;
mod builder;
mod cells;
mod clipping;
mod columns;
mod facade;
mod features;
mod footing;
mod foundation;
mod gap;
mod holes;
mod house;
#[cfg(test)]
mod house_tests;
#[cfg(test)]
mod line_tests;
mod masonry;
mod path;
mod path_row;
mod paved_area;
mod paving;
mod placing;
mod plant;
mod props;
mod retaining;
#[cfg(test)]
pub mod room_tests;
mod site;
mod stairs;
mod stone_bridge;
mod stroke;
#[cfg(test)]
pub mod tests;
mod tower;
mod tower_roof;
mod trapezoid;
mod treads;
mod wall;
mod wall_styles;

pub use builder::{Belonging, Furniture, Landmark, Piece};
pub use facade::Facade;
pub use house::FLOOR;
pub use placing::{Misfit, Spot, Wish, feature_blocks};
pub use plant::{far_flowers, plant_block, plant_model};
pub use site::{Neighbour, Site};

pub use retaining::CUTTING;
pub use stroke::Stroke;

use bevy::math::{Vec3, Vec3Swizzles};

use super::structure::{Form, Structure};
use builder::Builder;
use paved_area::PavedArea;

pub fn lay(structure: &Structure, site: &Site) -> Vec<Piece> {
    let mut builder = Builder::new(structure, site);
    match &structure.form {
        Form::House(house) => house::lay(&mut builder, house),
        Form::Tower(tower) => tower::lay(&mut builder, tower),
        Form::Wall(wall) => wall::lay(&mut builder, wall),
        Form::Path(path) => path::lay(&mut builder, path),
        Form::Stairs(stairs) => stairs::lay(&mut builder, stairs),
        Form::Plant(plant) => plant::lay(&mut builder, plant),
        Form::Prop(prop) => props::lay(&mut builder, prop),
        Form::Pond(pond) => banks::lay(&mut builder, &Stroke::of_pond(pond), &[0.0]),
        Form::Stream(stream) => {
            banks::lay(&mut builder, &Stroke::of_stream(stream), &[-stream.width / 2.0, stream.width / 2.0])
        }
    }
    retaining::lay(&mut builder);
    builder.finish()
}

/// Returns a function that tests whether a point on the ground is under the structure's floor or paving.
pub fn footprint(structure: &Structure) -> Box<dyn Fn(Vec3) -> bool + '_> {
    let along = |stroke: Stroke, width: f32| {
        Box::new(move |point: Vec3| stroke.nearest(point.xz()).1 < width / 2.0 + 0.2)
    };
    match (&structure.form, structure.building()) {
        (Form::Path(path), _) => {
            // Grass grows up to the edges, which fray into it.
            let area = PavedArea::of(path);
            Box::new(move |point| area.covers(point.xz(), -0.05))
        }
        (Form::Stairs(stairs), _) => along(Stroke::new(&[stairs.foot(), stairs.head()], 0.0), stairs.width),
        (_, Some(building)) => Box::new(move |point| {
            let local = building.place().to_local(point);
            building.outside(local) < 0.1 && local.y > -1.0
        }),
        _ => Box::new(|_| false),
    }
}

/// Returns a function that gives a point's distance from the structure as seen from above. It is negative inside.
pub fn distance_from(structure: &Structure) -> Box<dyn Fn(Vec3) -> f32 + '_> {
    let (stroke, width) = match (&structure.form, structure.building()) {
        (_, Some(building)) => {
            return Box::new(move |point| building.outside(building.place().to_local(point)));
        }
        (Form::Path(path), _) => {
            let area = PavedArea::of(path);
            return Box::new(move |point| area.distance(point.xz()));
        }
        (Form::Stairs(stairs), _) => (Stroke::new(&[stairs.foot(), stairs.head()], 0.0), stairs.width),
        (Form::Wall(wall), _) => (Stroke::new(&wall.points, 0.0), 0.6),
        _ => return Box::new(|_| f32::MAX),
    };
    Box::new(move |point| stroke.nearest(point.xz()).1 - width / 2.0)
}
