//! Shares a town's spots out among its people, and joins each one's spots into a round.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::floors::Floor;
use super::round::Round;
use super::routes::Routes;
use super::spots::{Occupation, Spot};
use super::town::{FARTHEST_ERRAND, Home, Town};
use crate::common::noise::{chance, hash};

const MOST_ERRANDS: usize = 3;
/// Each errand that someone has already counts as this many metres against giving them another.
const BUSY: f32 = 16.0;

/// It keeps what it has surveyed and found, so that planning after an edit only works near that edit.
#[derive(Default)]
pub struct Planner {
    routes: Routes,
}

/// A spot, and the floor from which it is reached.
type Reached = (Spot, Floor);

struct Resident {
    seed: u32,
    is_child: bool,
    seat: Reached,
    bed: Option<Reached>,
    doorstep: Spot,
    errands: Vec<Reached>,
}

impl Resident {
    /// Returns how unwilling the resident is to take a spot, or `None` if they will not.
    fn reluctance(&self, spot: &Spot) -> Option<f32> {
        let is_work = |occupation| matches!(occupation, Occupation::Selling | Occupation::Fishing);
        let has_work = self.errands.iter().any(|(own, _)| is_work(own.occupation));
        let load = self.errands.len() + usize::from(has_work);
        let distance = self.doorstep.position.distance(spot.position);
        let whim = 12.0 * chance(self.seed, spot.position.as_ivec3().to_array());
        let is_unfit = is_work(spot.occupation) && (has_work || self.is_child);
        (load < MOST_ERRANDS && distance < FARTHEST_ERRAND && !is_unfit)
            .then_some(distance + BUSY * load as f32 + whim)
    }
}

impl Planner {
    pub fn plan(&mut self, Town { homes, spots, around, .. }: Town) -> Vec<Round> {
        self.routes.follow(around);
        let mut residents = Vec::new();
        homes.iter().for_each(|home| self.move_in(home, &mut residents));
        // The occupations take turns, so that a hundred chairs leave somebody free to fish.
        let mut counts = BTreeMap::new();
        let turn = |spot: Spot| {
            let count = counts.entry(spot.occupation).or_insert(0);
            *count += if spot.occupation == Occupation::Looking {
                3
            } else {
                usize::from(spot.occupation > Occupation::Fishing)
            };
            (*count, spot)
        };
        let mut spots = Vec::from_iter(spots.into_iter().map(turn));
        spots.sort_by_key(|(turn, spot)| (*turn, spot.occupation));
        for (_, spot) in spots {
            let willing = residents.iter_mut().filter_map(|one| Some((one.reluctance(&spot)?, one)));
            if let Some((_, resident)) = willing.min_by(|a, b| a.0.total_cmp(&b.0)) {
                resident.errands.extend(self.reach(spot));
            }
        }
        residents.into_iter().map(|resident| self.round(resident)).collect()
    }

    fn reach(&mut self, mut spot: Spot) -> Option<Reached> {
        let floor = self.routes.approach(&spot)?;
        match spot.occupation {
            Occupation::Fishing => spot.position.y = floor.height,
            occupation if occupation.is_standing() => spot.position = floor.point(),
            _ => {}
        }
        Some((spot, floor))
    }

    fn move_in(&mut self, home: &Home, residents: &mut Vec<Resident>) {
        let (mut seats, mut beds) = (home.seats.iter(), home.beds.iter());
        let door = self.reach(home.doorstep);
        for (index, &(mut seed)) in home.residents.iter().enumerate() {
            // Copies of a house share its seed, but should not house twins.
            while residents.iter().any(|other| other.seed == seed) {
                seed = hash(seed, [1]);
            }
            let seat = seats.find_map(|&seat| {
                let seat = self.reach(seat)?;
                door.is_none_or(|(_, door)| self.routes.between(seat.1, door).is_some()).then_some(seat)
            });
            let Some(seat) = seat else { return };
            let (bed, is_child) = (beds.find_map(|&bed| self.reach(bed)), index == 2);
            residents.push(Resident {
                seed,
                is_child,
                seat,
                bed,
                doorstep: home.doorstep,
                errands: Vec::new(),
            });
        }
    }

    fn round(&mut self, Resident { seed, is_child, seat, bed, doorstep, mut errands }: Resident) -> Round {
        if errands.is_empty() {
            let aside = Vec2::from_angle(2.4 * chance(seed, [3]) - 1.2).rotate(doorstep.facing);
            let position = doorstep.position + aside.extend(0.0).xzy() * (1.0 + 3.0 * chance(seed, [4]));
            errands.extend(
                self.reach(Spot { position, facing: aside, ..doorstep }).or_else(|| self.reach(doorstep)),
            );
        }
        // Visiting spots in the order of their bearings makes a loop that does not cross itself.
        let bearing =
            |(spot, _): &Reached| doorstep.facing.angle_to((spot.position - doorstep.position).xz() + 1e-3);
        errands.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let from_bed = bed.and_then(|(bed, floor)| Some((bed, self.routes.between(floor, seat.1)?)));
        let mut round = Round::new(seed, is_child, from_bed, seat.0, seat.1.point());
        let mut last = seat.1;
        for (spot, floor) in errands {
            if let Some(route) = self.routes.between(last, floor) {
                round.go(&route, spot);
                last = floor;
            }
        }
        round.closed(self.routes.between(last, seat.1))
    }
}
