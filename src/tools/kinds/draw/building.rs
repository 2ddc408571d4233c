//! Dragging out a house's rectangle or a tower's radius.

use std::sync::Arc;

use bevy::prelude::*;

use super::live::Live;
use super::spot::Spot;
use super::styles::HouseStyle;
use super::{DrawKind, Hand, Progress};
use crate::build::structure::{Form, House, Placement, Structure, Tower};
use crate::build::{Bounds, Grid};
use crate::common::noise::hash;
use crate::tools::commands::handles::on_level;
use crate::tools::shared::ghost::Placer;

/// A drag shorter than this many metres counts as a click, which gives the default size.
const CLICK: f32 = 0.7;
const USUAL_FLOOR: Vec2 = Vec2::new(6.0, 4.0);
const USUAL_RADIUS: f32 = 2.0;
const LEAST_SIDE: f32 = 2.0;
/// A new building's colours are chosen with regard to the nearest few within this many metres.
const NEIGHBOURHOOD: f32 = 30.0;
const COMPARED: usize = 4;

pub struct Footprint {
    pub start: Vec3,
    /// The offset from the start to the aim, or `None` until the aim has left the start.
    drag: Option<Vec3>,
    yaw: f32,
    grid: Grid,
    notches: i32,
    is_on_land: bool,
    seed: u32,
    wing_of: Option<Arc<Structure>>,
    nearest: Option<Arc<Structure>>,
}

impl Footprint {
    pub fn new(spot: &Spot, placer: &Placer) -> Self {
        let (build, grid, eye) = (&placer.build, placer.settings.brush.grid, &placer.eye);
        let wing_of = spot.against.and_then(|id| build.structure(id));
        let is_tower = placer.options.draw.kind == DrawKind::Tower;
        let toward = eye.position - spot.point;
        let (toward, is_on_grid) =
            (toward.x.atan2(toward.z).to_degrees(), grid != Grid::Off && !placer.options.align);
        // The building is turned so that its front, with the door, faces the player.
        let square_to = |yaw: f32| yaw + ((toward - yaw) / 90.0).round() * 90.0;
        let yaw = match wing_of.map(|structure| &structure.form) {
            _ if is_tower => toward.round(),
            Some(Form::House(house)) => square_to(house.place.yaw),
            _ if is_on_grid => square_to(0.0),
            _ => eye.yaw.round(),
        };
        let start = if is_on_grid { grid.snap_move(spot.point).with_y(spot.point.y) } else { spot.point };
        let near = build
            .structures_near(Bounds::around(start, Vec3::splat(NEIGHBOURHOOD)))
            .map(|(_, structure)| structure);
        let mut neighbours = Vec::from_iter(near.filter(|structure| structure.building().is_some()).cloned());
        neighbours.sort_by(|a, b| a.anchor().distance(start).total_cmp(&b.anchor().distance(start)));
        neighbours.truncate(COMPARED);
        let (wing_of, style) = (wing_of.cloned(), placer.options.draw.house);
        // Of a few seeds, the one is taken whose house is least like any of its neighbours.
        let contrast = |seed: &u32| {
            let house = style.house(default(), USUAL_FLOOR, *seed);
            (neighbours.iter().map(|other| house.contrast(other)).fold(1.0, f32::min) * 10.0) as u32
        };
        let first = hash(0, (start * 4.0).round().as_ivec3().to_array()) % 10_000;
        let seed = (first..first + 16).rev().max_by_key(contrast).unwrap_or(first);
        Self {
            start,
            drag: None,
            yaw: yaw.rem_euclid(360.0),
            grid,
            notches: 0,
            is_on_land: spot.is_on_land,
            seed,
            wing_of,
            nearest: neighbours.first().cloned(),
        }
    }

    pub(super) fn follow(&mut self, hand: &Hand, live: &mut Live, placer: &mut Placer) -> Progress {
        self.notches += hand.notches;
        // An aim at a wall is far from its foot, so a drag is counted only once the aim has moved.
        let drag = on_level(hand.ray, self.start).map(|point| point - self.start);
        self.drag = drag
            .filter(|drag| {
                self.drag.is_some() || drag.length() > CLICK + self.grid.step().unwrap_or(0.0) * 0.4
            })
            .or(self.drag);
        if self.drag.is_some() || !hand.is_down {
            let structure = self.structure(live, placer);
            live.show(structure, placer);
        }
        if hand.is_down { Progress::Going } else { Progress::Done }
    }

    fn structure(&self, live: &mut Live, placer: &Placer) -> Structure {
        let (options, limits) = (placer.options.draw, &mut live.limits);
        let seed = self.seed;
        let place = Placement { yaw: self.yaw, ..Placement::at(self.start) };
        let mut structure = if options.kind == DrawKind::Tower {
            let radius = self.drag.map_or(USUAL_RADIUS, |drag| (drag.length() * 4.0).round().max(5.0) / 4.0);
            options.tower.tower(place, limits.clamp("the radius", radius, Tower::RADII), seed)
        } else {
            let drag = self.drag.map(|drag| self.grid.snap_move(place.to_local(self.start + drag)).xz());
            let floor = drag.map_or(USUAL_FLOOR, |drag| {
                ((drag.abs() * 100.0).round() / 100.0).max(Vec2::splat(LEAST_SIDE))
            });
            let floor = floor.map(|side| side.min(*House::SIDES.end()));
            limits.clamp("a side", drag.unwrap_or_default().abs().max_element(), House::SIDES);
            let middle = drag.map_or(Vec2::ZERO, |drag| drag.signum() * floor / 2.0);
            let position = (place.to_world(Vec3::new(middle.x, 0.0, middle.y)) * 4096.0).round() / 4096.0;
            options.house.house(Placement { position, ..place }, floor, seed)
        };
        let is_tower = options.kind == DrawKind::Tower;
        match (&self.wing_of, &mut structure.form) {
            (Some(other), Form::House(own))
                if options.house == HouseStyle::Varied
                    && let Form::House(theirs) = &other.form =>
            {
                (own.walling, own.roof, own.pitch) = (theirs.walling, theirs.roof, theirs.pitch);
                (own.curve, own.joinery, own.is_plain) = (theirs.curve, theirs.joinery, theirs.is_plain);
                // A wing that is nearly as tall as its house takes the same height, so that their eaves meet.
                own.size.y = if own.size.y > theirs.size.y - 1.0 { theirs.size.y } else { own.size.y };
                (structure.palette, structure.seed) = (other.palette, other.seed);
            }
            (wing_of, _) if is_tower => {
                wing_of.iter().chain(&self.nearest).take(1).for_each(|other| structure.suit(other))
            }
            _ => {}
        }
        match &mut structure.form {
            Form::House(house) => {
                house.size.y =
                    limits.clamp("the height", house.size.y + 0.5 * self.notches as f32, House::HEIGHTS)
            }
            Form::Tower(tower) => {
                tower.height = limits.clamp("the height", tower.height + self.notches as f32, Tower::HEIGHTS)
            }
            _ => {}
        }
        // A building that is begun on the sea may reach the shore, so its floor follows the land too.
        let is_at_sea = self.start.y < placer.build.land().lowest_dry(self.start.xz()) + 0.01;
        let floor = placer.build.land().under(&structure);
        if let Some(place) = structure.placement_mut().filter(|_| self.is_on_land || is_at_sea) {
            place.position.y = floor;
        }
        structure
    }
}
