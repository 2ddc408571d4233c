//! The additions that a house chooses for itself, from its seed and its size.

use super::super::features::{self, jetty};
use super::plan::Plan;
use crate::build::structure::FeatureKind::{self, *};
use crate::build::structure::{Feature, HouseRoof, Walling};

/// What a house may have, each with how likely it is to be chosen before the others.
const CHOICES: [(FeatureKind, f32); 8] = [
    (Dormer, 2.4),
    (CrossGable, 1.8),
    (Porch, 1.2),
    (LeanTo, 1.2),
    (Bay, 1.0),
    (Turret, 0.7),
    (Balcony, 0.7),
    (OutsideStairs, 0.6),
];
/// A front has a cross gable for each this many metres.
const BAY: f32 = 8.5;

/// Returns the additions that the house would like. Those that then find no room are left out, and not replaced, so
/// that placing one thing never makes another appear.
pub fn additions(plan: &Plan) -> Vec<Feature> {
    let house = plan.house;
    if !house.features.has_own_additions || house.walling == Walling::Columns {
        return Vec::new();
    }
    let mut additions = chimneys(plan);
    if house.is_plain {
        return additions;
    }
    // This draws by weight without replacement. The order does not depend on the size, so a house that is dragged
    // larger keeps what it has.
    let rank = |&(kind, weight): &(FeatureKind, f32)| match kind {
        CrossGable if house.ridge().1.x > 5.4 => 2.0,
        _ => plan.chance([1, kind as i32]).powf(1.0 / weight),
    };
    let mut choices = CHOICES;
    choices.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let count =
        (house.size.x * house.size.z * plan.body.storeys as f32).sqrt() / 3.2 + plan.chance([2]) - 0.3;
    // A porch can claim its place only once there is a door.
    let fits = |wish: &Feature| wish.kind == Porch || features::claim(plan, *wish).is_some();
    let wished =
        choices.into_iter().map(|(kind, _)| wishes(plan, kind)).filter(|wishes| wishes.iter().any(fits));
    additions.extend(wished.take((count as usize).max(1)).flatten());
    additions.extend(jetty::usual(house, plan.structure.seed));
    additions
}

fn chimneys(plan: &Plan) -> Vec<Feature> {
    let (house, half) = (plan.house, plan.house.ridge().1);
    if house.roof == HouseRoof::Flat || half.min_element() <= 1.1 {
        return Vec::new();
    }
    let long_side = usize::from(house.mass_side(0) != 0);
    let on_ridge = |along: f32| Feature::on_roof(Chimney, house.around(long_side, along), 60.0);
    let is_outside = !house.is_plain && plan.chance([3]) < 0.35 && half.y > 1.9;
    let over_hearth = match house.roof {
        _ if is_outside => Feature::on_wall(Chimney, house.around(long_side + 1, 0.0), 0.0),
        HouseRoof::Gable | HouseRoof::SingleSlope => on_ridge(half.x - 0.62),
        _ if house.is_plain => on_ridge(half.x - 0.62),
        _ => on_ridge((half.x - half.y * 0.7).max(0.3)),
    };
    let second = (!house.is_plain && half.x > 3.4 + 2.0 * plan.chance([4])).then(|| on_ridge(half.x * -0.45));
    [over_hearth].into_iter().chain(second).collect()
}

/// Returns where the house would put additions of one kind. There are none if it is too small for that kind.
fn wishes(plan: &Plan, kind: FeatureKind) -> Vec<Feature> {
    let (house, body) = (plan.house, plan.house.mass());
    let pick = |purpose: i32| plan.chance([5, kind as i32, purpose]);
    let long_side = usize::from(house.mass_side(0) != 0);
    let (eaves, far_end) = ([long_side, long_side + 2], (long_side + 3) % 4);
    // A tall feature and the cross gable take opposite ends of the front.
    let hand = if plan.chance([6]) < 0.5 { -1.0 } else { 1.0 };
    let on_wall = |side: usize, along: f32, height| Feature::on_wall(kind, house.around(side, along), height);
    let (is_tall, has_windows) = (body.storeys > 1, house.features.has_own_openings);
    let (length, front) = (2.0 * body.half.x, house.size.x);
    match kind {
        Dormer if body.rise() > 1.7 && length > 3.4 => {
            let count = ((length - 0.6) / (2.2 + 1.6 * pick(0))).floor().max(1.0);
            let places = (0..count as u32).map(|index| ((index as f32 + 0.5) / count - 0.5) * (length - 0.8));
            let dormer = |side, along| Feature::on_roof(kind, house.around(side, along), 0.2);
            let sides = eaves.into_iter().take(if long_side == 1 || pick(1) < 0.4 { 2 } else { 1 });
            sides.flat_map(|side| places.clone().map(move |along| dormer(side, along))).collect()
        }
        CrossGable if length > 5.8 && body.rise() > 1.4 && body.roof != HouseRoof::SingleSlope => {
            let count = (length / BAY).round().max(1.0);
            let place = |index: u32| match count {
                1.0 if pick(0) < 0.25 => 0.0,
                1.0 => hand * length * 0.22,
                _ => (index as f32 / (count - 1.0) - 0.5) * (length - 5.5),
            };
            let sides = eaves.into_iter().take(if length > 10.0 { 2 } else { 1 });
            sides
                .flat_map(|side| (0..count as u32).map(move |index| on_wall(side, place(index), 0.0)))
                .collect()
        }
        Porch if has_windows && front > 3.4 && body.height > 2.6 => vec![on_wall(0, 0.0, 0.0)],
        LeanTo if body.half.y > 1.6 && body.height > 2.6 => vec![on_wall(far_end, 0.0, 0.0)],
        Bay if has_windows && front > 6.4 => {
            let height = if is_tall && pick(0) < 0.45 { body.storey() } else { 0.0 };
            // The door is in the middle or left of it, so a short front has room only on the right.
            let hand = if front < 9.0 && height == 0.0 { 1.0 } else { -hand };
            vec![on_wall(0, hand * front * 0.33, height + 0.7)]
        }
        Turret if is_tall && body.half.y > 1.9 => vec![on_wall(0, -hand * front, body.height)],
        Balcony if has_windows && is_tall && front > 4.4 => {
            vec![on_wall(0, hand * front * 0.22, body.storey())]
        }
        OutsideStairs if has_windows && is_tall && body.half.y > 2.2 => {
            vec![on_wall(far_end, -body.half.y, body.storey())]
        }
        _ => Vec::new(),
    }
}
