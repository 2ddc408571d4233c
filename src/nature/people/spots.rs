//! The places at which a person may stop, and what they do there.

use bevy::prelude::*;

use crate::build::land::Land;
use crate::build::laying::Stroke;
use crate::build::structure::{Form, Path, Prop, PropKind, Structure};
use crate::common::noise::chance;

/// The spacing in metres of the places along a path at which someone may stop to look around.
const STROLL: f32 = 16.0;

/// What a figure is doing, other than walking. The ones that a town needs most come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Occupation {
    Selling,
    Fishing,
    Sitting,
    Browsing,
    Tending,
    Looking,
    Sleeping,
    Driving,
    Rowing,
}

impl Occupation {
    /// Returns the usual length of a stay, in seconds.
    pub(super) fn seconds(self) -> f32 {
        match self {
            Self::Selling => 420.0,
            Self::Fishing => 150.0,
            Self::Sitting => 55.0,
            Self::Browsing | Self::Tending => 35.0,
            _ => 9.0,
        }
    }

    pub fn is_standing(self) -> bool {
        matches!(self, Self::Selling | Self::Browsing | Self::Tending | Self::Looking)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// Where the feet are, or the top of a seat, or the head end of a mattress.
    pub position: Vec3,
    pub facing: Vec2,
    pub occupation: Occupation,
    /// The expected height of the floor there, and by how many metres the real one may differ.
    pub floor: f32,
    pub leeway: f32,
}

impl Spot {
    pub fn new(position: Vec3, facing: Vec2, occupation: Occupation) -> Self {
        Self { position, facing: facing.normalize_or(Vec2::Y), occupation, floor: position.y, leeway: 0.5 }
    }
}

/// Returns the spots that a structure offers.
pub fn of(structure: &Structure, land: &Land) -> Vec<Spot> {
    match &structure.form {
        Form::Prop(prop) => of_prop(prop),
        Form::Path(path) => of_path(path, structure.seed, land),
        Form::Stairs(stairs) => {
            vec![Spot::new(stairs.head(), (stairs.foot() - stairs.head()).xz(), Occupation::Looking)]
        }
        _ => Vec::new(),
    }
}

pub fn of_prop(prop: &Prop) -> Vec<Spot> {
    use {Occupation::*, PropKind::*};
    let (front, seat) = (prop.kind.size().z / 2.0 + 0.4, prop.kind.seat_height().unwrap_or(0.0));
    // Each is an occupation, a place in the prop's own space, and whether the person faces as the prop does.
    let places: &[(Occupation, [f32; 3], bool)] = match prop.kind {
        Chair | Stool | Armchair => &[(Sitting, [0.0, seat, 0.05], true)],
        Bench => &[(Sitting, [-0.36, seat, 0.06], true), (Sitting, [0.36, seat, 0.06], true)],
        Bed => &[(Sleeping, [0.0, 0.47, -0.66], true)],
        DoubleBed => &[(Sleeping, [-0.35, 0.47, -0.68], true), (Sleeping, [0.35, 0.47, -0.68], true)],
        MarketStall => &[
            (Selling, [0.0, 0.0, -0.4], true),
            (Browsing, [-0.55, 0.0, front], false),
            (Browsing, [0.55, 0.0, front], false),
        ],
        Counter => &[(Selling, [0.0, 0.0, -front], true), (Browsing, [0.3, 0.0, front], false)],
        Well | VegetableBed | Beehive | Net | Stove => &[(Tending, [0.0, 0.0, front], false)],
        Fountain | Signpost | Bookcase => &[(Looking, [0.0, 0.0, front + 0.2], false)],
        _ => &[],
    };
    // A seat that has been made for a doll or a giant is of no use.
    let fitting = places.iter().filter(|_| (0.75..1.4).contains(&prop.size));
    let ahead = (prop.place.isometry().rotation * Vec3::Z).xz();
    let spot = |&(occupation, local, faces_ahead): &(Occupation, [f32; 3], bool)| {
        let position = prop.place.to_world(Vec3::from(local) * prop.size);
        Spot {
            floor: prop.place.position.y,
            ..Spot::new(position, if faces_ahead { ahead } else { -ahead }, occupation)
        }
    };
    fitting.map(spot).collect()
}

fn of_path(path: &Path, seed: u32, land: &Land) -> Vec<Spot> {
    let (stroke, mut spots) = (Stroke::of_path(path), Vec::new());
    // A path follows the land between its points, and a bridge rises over the water.
    let spot = |point: Vec3, facing: Vec2, occupation| {
        let point = point.with_y(point.y.max(land.lowest_dry(point.xz())).max(land.height(point.xz())));
        Spot { leeway: 2.0, ..Spot::new(point, facing, occupation) }
    };
    for (end, inward) in [(0.0, 1.0), (stroke.length(), -1.0)].into_iter().filter(|_| !path.is_loop()) {
        let [tip, behind] = [0.14, 1.0].map(|metres| stroke.point(end + inward * metres));
        if land.water(tip.xz()).is_some_and(|level| level > land.height(tip.xz()) + 0.2) {
            spots.push(spot(tip, (tip - behind).xz(), Occupation::Fishing));
        }
    }
    let count = (stroke.length() / STROLL).ceil();
    for index in 0..count as i32 {
        let frame = stroke.frame(stroke.length() * (index as f32 + 0.5) / count);
        let side = frame.rotation * Vec3::Z * (chance(seed, [index]) - 0.5).signum();
        let edge = Vec3::from(frame.translation) + side * (path.width / 2.0 - 0.35);
        spots.push(spot(edge, side.xz(), Occupation::Looking));
    }
    spots
}
