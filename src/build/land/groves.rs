//! Decides where the sunset island's trees, bushes, mushrooms and boulders grow.
//!
//! Saved levels depend on the exact sequence of random numbers, so this must only be run on the unshaped island.

use std::f32::consts::TAU;

use bevy::prelude::*;
use fastrand::Rng;
use strum::VariantArray;

use super::layout::{LAWN, distance_from_lawn};
use super::sea;
use super::species::{Seedling, Species};
use super::surface::Land;
use crate::common::noise::{Noise, ramp};

struct Site {
    species: Species,
    at: Vec2,
    size: f32,
}

pub(super) fn seedlings(unshaped: &Land) -> Vec<Seedling> {
    let (sites, mut random) = (plan(unshaped), Rng::with_seed(2));
    let by_species = Species::VARIANTS
        .iter()
        .flat_map(|&species| sites.iter().filter(move |site| site.species == species));
    by_species.map(|site| Seedling::new(site.species, site.at, site.size, &mut random)).collect()
}

/// Returns how well plants grow at a point, from 0 to 1. It is not [`Land::turf`], which is free to change.
fn fertility(land: &Land, at: Vec2) -> f32 {
    let (from_lawn, over_sea) = (distance_from_lawn(at), land.height(at) - sea::LEVEL);
    let patches = Noise::new(80).rough(at / 15.0, 3);
    let wild = ramp(-0.42, 0.2, patches + 0.04 - 0.3 * ramp(0.6, 0.0, (from_lawn / 6.0 - 0.6).abs()))
        * ramp(1.6, 3.1, over_sea + patches)
        * ramp(44.0, 18.0, over_sea + 12.0 * patches);
    ramp(2.5, 0.0, from_lawn).max(wild) * ramp(0.0, 0.5, over_sea)
}

fn plan(land: &Land) -> Vec<Site> {
    let mut random = Rng::with_seed(7);
    let mut plants = Vec::new();
    // These two frame the first view.
    let mut trees = vec![(Species::Pine, Vec2::new(19.0, -35.5)), (Species::Maple, Vec2::new(-20.0, -35.5))];
    for _ in 0..5200 {
        let at = (Vec2::new(random.f32(), random.f32()) - 0.5) * 270.0;
        // Use the steepest ground nearby, so that nothing perches on an edge.
        let around = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .map(|side| land.normal(at + side * 1.5).y);
        let (height, level) = (land.height(at), around.into_iter().fold(1.0, f32::min));
        let blocks_the_sunset = at.y < 0.0 && at.x.abs() < 30.0;
        let wooded = Noise::new(100).smooth(at / 30.0) > 0.02 && !blocks_the_sunset;
        let has_room = trees.iter().all(|(_, other)| other.distance(at) > 4.6);
        if distance_from_lawn(at) < 2.5 || height < sea::LEVEL - 0.7 {
            continue;
        } else if wooded
            && has_room
            && level > 0.74
            && fertility(land, at) > 0.45
            && distance_from_lawn(at) > 5.0
        {
            let kinds = match Noise::new(101).smooth(at / 40.0) + height / 40.0 {
                0.3.. => [Species::Pine, Species::Pine, Species::Poplar],
                ..-0.1 => [Species::Maple, Species::Maple, Species::Oak],
                _ => [Species::Oak, Species::Oak, Species::Poplar],
            };
            trees.push((kinds[random.usize(..3)], at));
        } else if level > 0.8 && fertility(land, at) > 0.5 && random.f32() < 0.13 && !blocks_the_sunset {
            plants.push(Site { species: Species::Bush, at, size: 0.7 + 0.8 * random.f32() });
        } else if level > 0.7 && random.f32() < if height < sea::LEVEL + 2.0 { 0.3 } else { 0.04 } {
            plants.push(Site { species: Species::Boulder, at, size: 0.6 + 1.7 * random.f32().powi(2) });
        }
    }
    plants.extend(crags(land));
    // Rocks and low bushes break the straight edge of the lawn.
    for step in 0..150 {
        let outward = Vec2::from_angle(step as f32 / 150.0 * TAU + 0.04 * random.f32());
        let at = outward / outward.abs().max_element() * (LAWN + 1.8 + 3.0 * random.f32());
        let fullness = Noise::new(102).smooth(at / 9.0) + 0.25 * random.f32();
        if fullness > 0.1 {
            let is_bush = random.f32() < 0.3 && at.x.abs() > 9.0;
            let (species, size) = if is_bush { (Species::Bush, 0.6) } else { (Species::Boulder, 0.4) };
            plants.push(Site { species, at, size: size + fullness * random.f32() * 1.5 });
        }
    }
    for (index, (species, at)) in trees.into_iter().enumerate() {
        plants.push(Site { species, at, size: 0.8 + 0.45 * random.f32() });
        if index < 2 || random.f32() < 0.3 {
            let patch = at + Vec2::from_angle(random.f32() * TAU) * 2.0;
            for size in [0.85, 0.55, 0.4, 0.3] {
                let at = patch + Vec2::from_angle(size * 17.0) * (0.9 - size) * 1.6;
                plants.push(Site { species: Species::Mushroom, at, size });
            }
        }
    }
    plants.retain(|plant| distance_from_lawn(plant.at) > 0.3);
    plants
}

/// Large rocks half sunk in the cliffs, which give the smooth land ledges and a broken outline.
fn crags(land: &Land) -> impl Iterator<Item = Site> {
    let mut random = Rng::with_seed(11);
    (0..7000).filter_map(move |_| {
        let at = (Vec2::new(random.f32(), random.f32()) - 0.5) * 290.0;
        let over_sea = land.height(at) - sea::LEVEL;
        let is_cliff = (0.35..0.8).contains(&land.normal(at).y) && over_sea > -1.0;
        let size = (1.5 + 2.6 * random.f32().powi(2)) * (1.0 + over_sea / 60.0);
        let is_wanted = over_sea < 3.0 || Noise::new(103).smooth(at / 14.0) > 0.0;
        // From far away a thin peak is drawn lower than it is, and would leave its crag in the air.
        let around = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .map(|side| land.height(at + side * 5.0) - sea::LEVEL);
        let is_backed = over_sea < 2.5 || around.iter().sum::<f32>() / 4.0 > over_sea - 1.0;
        (is_cliff && is_backed && is_wanted && distance_from_lawn(at) > 8.0).then_some(Site {
            species: Species::Boulder,
            at,
            size,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_species_grows_and_none_on_the_lawn() {
        let plants = plan(&Land::default());
        assert!(Species::VARIANTS.iter().all(|&species| plants.iter().any(|plant| plant.species == species)));
        assert!(plants.iter().all(|plant| distance_from_lawn(plant.at) > 0.0));
    }
}
