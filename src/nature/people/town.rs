//! What planning needs to know of the build: the homes, the spots, and what is in the way.

use bevy::prelude::*;

use super::floors::Surroundings;
use super::spots::{self, Occupation, Spot};
use crate::build::laying::{FLOOR, Landmark};
use crate::build::structure::{Form, Structure};
use crate::build::{Build, Id};
use crate::common::noise::hash;

const MOST_PEOPLE: usize = 60;
/// A house has one resident for each this many square metres of floor, and one more for each `SEATS_FOR_A_GUEST` seats
/// that the player has put in it.
const FLOOR_FOR_EACH: f32 = 32.0;
const SEATS_FOR_A_GUEST: usize = 2;
/// How far from home people go, in metres.
pub const FARTHEST_ERRAND: f32 = 38.0;

pub struct Town {
    pub homes: Vec<Home>,
    /// The spots that anyone may use.
    pub spots: Vec<Spot>,
    pub around: Surroundings,
    pub has_empty_houses: bool,
}

pub struct Home {
    /// A seed for each resident.
    pub residents: Vec<u32>,
    /// A place just outside the door.
    pub doorstep: Spot,
    /// Where residents spend the evening, best first. The last ones are standing room.
    pub seats: Vec<Spot>,
    pub beds: Vec<Spot>,
}

impl Town {
    /// Fills the houses that are nearest to `centre`.
    pub fn of(build: &Build, centre: Vec3) -> Self {
        let (mut houses, mut others) = (Vec::new(), Vec::new());
        for (id, _, landmarks) in build.resting_structures() {
            let door = landmarks.iter().find_map(|mark| match *mark {
                Landmark::Door(sill, out) => Some((sill, out)),
                _ => None,
            });
            match (build.structure(id), door) {
                (Some(structure), Some(door)) if structure.building().is_some() => {
                    houses.push((id, structure, door))
                }
                (structure, _) => others.extend(structure),
            }
        }
        let mut nearest = Vec::from_iter(0..houses.len());
        let distance = |index: &usize| houses[*index].1.anchor().distance(centre);
        nearest.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let reach =
            nearest.iter().take(MOST_PEOPLE).next_back().map_or(0.0, |last| distance(last) + FARTHEST_ERRAND);
        others.retain(|structure| !houses.is_empty() && structure.bounds().distance_to(centre) < reach);
        let mut spots =
            Vec::from_iter(others.iter().flat_map(|structure| spots::of(structure, build.land())));

        let (mut homes, mut room) = (Vec::new(), MOST_PEOPLE);
        for &index in &nearest {
            let (id, structure, door) = houses[index];
            let home = Home::of(id, structure, door, build, &mut spots);
            let Some(left) = room.checked_sub(home.residents.len()) else { break };
            room = left;
            homes.push((index, home));
        }
        // Homes go in the order that they were built, so that who does what does not depend on the eye.
        homes.sort_by_key(|(index, _)| *index);
        spots.retain(|spot| spot.occupation != Occupation::Sleeping);
        let around = Surroundings {
            land: build.land().clone(),
            chunks: build
                .chunks()
                .filter(|_| !homes.is_empty())
                .map(|(key, own)| (key, own.clone()))
                .collect(),
            moving: build.movers().flat_map(|mover| mover.blocks.iter().cloned()).collect(),
            props: others.iter().filter_map(|structure| structure.prop().cloned()).collect(),
        };
        let has_empty_houses = homes.len() < houses.len();
        Self { homes: homes.into_iter().map(|(_, home)| home).collect(), spots, around, has_empty_houses }
    }
}

impl Home {
    /// Makes a home, and takes the seats and beds that its residents need out of the public `spots`.
    fn of(
        id: Id,
        structure: &Structure,
        (sill, out): (Vec3, Vec3),
        build: &Build,
        spots: &mut Vec<Spot>,
    ) -> Self {
        let is_inside = |spot: &Spot| {
            structure
                .building()
                .is_some_and(|own| own.holds(own.place().to_local(spot.position + Vec3::Y * 0.2), 0.0))
        };
        let guests =
            spots.iter().filter(|spot| spot.occupation == Occupation::Sitting && is_inside(spot)).count();
        let family = match &structure.form {
            Form::House(house) => house.size.x * house.size.z * house.storeys().0 as f32 / FLOOR_FOR_EACH,
            _ => 1.0,
        };
        let count = (family.round() as usize).clamp(1, 3) + (guests / SEATS_FOR_A_GUEST).min(4);
        let furniture = build.furniture_of(id).into_iter().filter_map(|own| own.structure.prop());
        let own = Vec::from_iter(furniture.flat_map(spots::of_prop));
        let [mut seats, beds] = [Occupation::Sitting, Occupation::Sleeping].map(|wanted| {
            let mut found = Vec::from_iter(own.iter().copied().filter(|spot| spot.occupation == wanted));
            let missing = count.saturating_sub(found.len());
            found.extend(
                spots.extract_if(.., |spot| spot.occupation == wanted && is_inside(spot)).take(missing),
            );
            found
        });
        let middle = structure.anchor().with_y(structure.anchor().y + FLOOR);
        seats.extend((0..count).map(|index| {
            let away = Vec2::from_angle(2.4 * index as f32);
            Spot::new(middle + away.extend(0.0).xzy() * 0.7, -away, Occupation::Looking)
        }));
        let doorstep = Spot { leeway: 1.5, ..Spot::new(sill + out * 2.0, out.xz(), Occupation::Looking) };
        let residents = (0..count as i32).map(|index| hash(structure.seed, [index, 27])).collect();
        Self { residents, doorstep, seats, beds }
    }
}
