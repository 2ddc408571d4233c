//! How houses that meet become one building. Each works out the same join from the two houses' numbers alone.

use bevy::math::{Isometry3d, Vec3};

use super::super::features::jetty;
use super::super::site::{Neighbour, Site};
use crate::build::Paint;
use crate::build::structure::{Building, House, HouseRoof, Mass, Role, Structure};

/// Returns a house's main mass: with its jetty, and with each end that stands in another house run on to that one's
/// ridge.
pub fn body<'a>(house: &House, seed: u32, others: impl IntoIterator<Item = Building<'a>>) -> Mass {
    let mut mass = Mass { setback: jetty::setback(house, seed), ..house.mass() };
    let mut ends = [-mass.half.x, mass.half.x];
    for other in others {
        if let Building::House(host) = other
            && let Some((end, reach)) = joint(house, host)
        {
            (mass.open_ends[end], ends[end]) = (true, reach);
        }
    }
    mass.half.x = (ends[1] - ends[0]) / 2.0;
    mass.frame = mass.frame * Isometry3d::from_xyz(ends[0].midpoint(ends[1]), 0.0, 0.0);
    mass
}

/// Converts a point from the space of one house's mass to that of another's.
fn between(from: &House, to: &House, point: Vec3) -> Vec3 {
    to.ridge().0.inverse() * to.place.to_local(from.place.to_world(from.ridge().0 * point))
}

/// Returns which end of a wing stands in the side of `host`, and where along the wing's ridge it meets the host's.
fn joint(wing: &House, host: &House) -> Option<(usize, f32)> {
    let (own, theirs) = (wing.ridge().1, host.ridge().1);
    let is_ridged = |house: &House| !matches!(house.roof, HouseRoof::Flat | HouseRoof::SingleSlope);
    let [left, right] = [-own.x, own.x].map(|x| between(wing, host, Vec3::X * x));
    let is_square = (right.x - left.x).abs() < 0.1 * own.x && left.y.abs() < 0.6;
    let have_walls = Building::House(wing).has_walls() && Building::House(host).has_walls();
    if !(is_ridged(wing) && is_ridged(host) && is_square && have_walls) {
        return None;
    }
    let end = usize::from(right.z.abs() < left.z.abs());
    let (near, far) = if end == 1 { (right, left) } else { (left, right) };
    // A plain house that only touches another keeps its wall, as it always has.
    let least_overlap = if wing.is_plain { 0.2 } else { -0.3 };
    let overlap = theirs.y - near.z * far.z.signum();
    let stands_in_it = (least_overlap..2.0 * theirs.y - 0.5).contains(&overlap)
        && far.z.abs() > theirs.y + 0.3
        && near.x.abs() + own.y < theirs.x + 0.1;
    let meeting = host.ridge().0 * Vec3::X * near.x;
    let is_lower = left.y + Building::House(wing).peak() < Building::House(host).top(meeting) + 0.05;
    (stands_in_it && is_lower).then(|| (end, -own.x + 2.0 * own.x * left.z / (left.z - right.z)))
}

fn house_of(structure: &Structure) -> Option<&House> {
    if let Building::House(house) = structure.building()? { Some(house) } else { None }
}

/// Returns whether the neighbour lays a wall or a floor that both would lay. A house comes before its wing, and otherwise
/// the older does.
pub fn comes_first(own: &Structure, neighbour: Neighbour) -> bool {
    let houses = house_of(own).zip(house_of(neighbour.structure));
    match houses.map(|(own, other)| (joint(own, other).is_some(), joint(other, own).is_some())) {
        Some((is_wing, is_host)) if is_wing != is_host => is_wing,
        _ => neighbour.is_older,
    }
}

/// Returns whether two roofs overlap and lie in the same planes.
fn are_in_line(own: &House, other: &House) -> bool {
    let (half, theirs) = (own.ridge().1, other.ridge().1);
    let ends = [-half.x, half.x].map(|x| between(own, other, Vec3::new(x, own.size.y, 0.0)));
    ends.iter().all(|end| end.z.abs() < 0.02 && (end.y - other.size.y).abs() < 0.02)
        && (ends[0].x + ends[1].x).abs() / 2.0 < half.x + theirs.x - 0.1
        && (half.y - theirs.y).abs() < 0.02
        && (own.pitch, own.curve) == (other.pitch, other.curve)
        && (own.roof == HouseRoof::Flat) == (other.roof == HouseRoof::Flat)
}

/// Returns a neighbour's roof if this house's must stop at its eaves, and not only at its walls. `body` is the
/// neighbour's.
pub fn roof_met(own: &Structure, neighbour: Neighbour, mut body: Mass) -> Option<Mass> {
    let (own, other) = (house_of(own)?, house_of(neighbour.structure)?);
    let is_level = (own.place.position.y + own.size.y - other.place.position.y - other.size.y).abs() < 0.05;
    if is_level && joint(own, other).is_some() {
        // The wing's eaves are a little wider than the host's verge, and must not show beside its gable.
        body.half.x += if other.roof == HouseRoof::Gable { 0.4 } else { 0.0 };
        return Some(body);
    }
    (neighbour.is_older && are_in_line(own, other)).then_some(body)
}

/// Returns the paint of the oldest roof that this one continues, unless this one has been painted.
pub fn shared_roof(structure: &Structure, site: &Site) -> Option<Paint> {
    let own = house_of(structure).filter(|_| structure.palette.get(Role::Roof).is_none())?;
    let continues = |other: &&Neighbour| {
        other.is_older && house_of(other.structure).is_some_and(|other| are_in_line(own, other))
    };
    site.neighbours.iter().find(continues).map(|other| other.structure.paint(Role::Roof))
}
