//! The handles of a structure, and what pulling each makes of it.

use bevy::prelude::*;

use super::motion::Pull;
use super::snapping::{Snapping, metres};
use super::{Grip, Handle, Motion};
use crate::build::land::Land;
use crate::build::structure::*;
use crate::tools::shared::limits::Limits;

/// Of a long line, only the points nearest to the aim have handles.
const MOST_POINTS: usize = 7;
/// A dragged point pulls along others within this many metres, so that a freehand line bends and does not kink.
const FALLOFF: f32 = 4.5;
/// Handles on the ground float this high.
const LOW: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Side(usize),
    /// The corner between this side and the next.
    Corner(usize),
    Height,
    Pitch,
    Curve,
    Radius,
    Taper,
    Turn,
    Lift,
    Point(usize),
    Width,
    Size,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Self::Side(_) => "side",
            Self::Corner(_) => "corner",
            Self::Height => "height",
            Self::Pitch => "roof",
            Self::Curve => "curve",
            Self::Radius => "radius",
            Self::Taper => "taper",
            Self::Turn => "turn",
            Self::Lift => "lift",
            Self::Point(_) => "point",
            Self::Width => "width",
            Self::Size => "size",
        }
    }
}

fn handle(part: Part, at: Vec3, motion: Motion) -> Handle {
    Handle { grip: Grip::Structure(part), at, motion }
}

/// The way that a side of a house faces in the world.
fn outward(house: &House, side: usize) -> Vec3 {
    house.place.isometry().rotation * (house.side(side % 4).0.rotation * Vec3::Z * house.place.flip())
}

/// Returns a structure's handles. `aimed` is the point on it that was last aimed at.
pub fn handles(structure: &Structure, eye: Vec3, aimed: Vec3) -> Vec<Handle> {
    let up = Motion::Along(Vec3::Y);
    match (&structure.form, structure.building()) {
        (Form::House(house), _) => of_house(house, eye),
        (Form::Tower(tower), _) => of_tower(tower, eye),
        (Form::Plant(plant), _) => {
            vec![handle(Part::Size, plant.place.position + Vec3::Y * (plant.size + 0.4), up)]
        }
        (Form::Prop(_), _) => Vec::new(),
        (form, _) => {
            let points = structure.points();
            let mut nearest: Vec<_> = (0..points.len() - usize::from(is_closed(points))).collect();
            nearest.sort_by(|&a, &b| points[a].distance(aimed).total_cmp(&points[b].distance(aimed)));
            let point =
                |index: usize| handle(Part::Point(index), points[index] + Vec3::Y * LOW, Motion::Level);
            let mut handles: Vec<_> = nearest.into_iter().take(MOST_POINTS).map(point).collect();
            let legs = points
                .windows(2)
                .map(|leg| (leg[0].midpoint(leg[1]), (leg[1] - leg[0]).cross(Vec3::Y).normalize_or(Vec3::X)));
            let (middle, across) = legs
                .min_by(|a, b| a.0.distance(aimed).total_cmp(&b.0.distance(aimed)))
                .unwrap_or((points[0], Vec3::Z));
            let width = |width: f32| {
                handle(
                    Part::Width,
                    middle + across * (width / 2.0 + 0.3) + Vec3::Y * LOW,
                    Motion::Along(across),
                )
            };
            match form {
                Form::Wall(wall) => {
                    handles.push(handle(Part::Height, middle + Vec3::Y * (wall.height + 0.3), up))
                }
                Form::Path(Path { width: own, .. }) | Form::Stream(Stream { width: own, .. }) => {
                    handles.push(width(*own))
                }
                Form::Stairs(stairs) => handles
                    .extend([width(stairs.width), handle(Part::Height, stairs.head() + Vec3::Y * 1.5, up)]),
                _ => {}
            }
            handles
        }
    }
}

fn of_house(house: &House, eye: Vec3) -> Vec<Handle> {
    let (centre, up) = (house.place.position, Motion::Along(Vec3::Y));
    let side =
        |side: usize, margin: f32| outward(house, side) * (house.side((side + 1) % 4).1 / 2.0 + margin);
    let corner = |index: usize, margin: f32| centre + side(index, margin) + side(index + 1, margin);
    let mut corners = [0, 1, 2, 3];
    corners.sort_by(|&a, &b| corner(a, 0.0).distance(eye).total_cmp(&corner(b, 0.0).distance(eye)));
    let mut handles = vec![
        handle(Part::Height, corner(corners[0], 0.4) + Vec3::Y * house.size.y, up),
        handle(Part::Lift, corner(corners[1], 0.4) + Vec3::Y * house.size.y * 0.55, up),
        handle(Part::Turn, corner(corners[0], 1.5) + Vec3::Y * LOW, Motion::Around { centre, axis: Vec3::Y }),
    ];
    let faces_eye = |index: usize| outward(house, index).dot((eye - centre).normalize_or_zero());
    for index in (0..4).filter(|&index| faces_eye(index) > -0.55) {
        handles.push(handle(
            Part::Side(index),
            centre + side(index, 0.6) + Vec3::Y * LOW,
            Motion::Along(outward(house, index)),
        ));
    }
    handles.extend(
        corners[..3]
            .iter()
            .map(|&index| handle(Part::Corner(index), corner(index, 0.35) + Vec3::Y * LOW, Motion::Level)),
    );
    let ridge = centre + Vec3::Y * (Building::House(house).peak() + 0.6);
    handles.extend((house.roof != HouseRoof::Flat).then_some(handle(Part::Pitch, ridge, up)));
    // The curve's handle is halfway up the slope that faces the eye.
    let across = house.ridge().0 * Vec3::Z * house.ridge().1.y;
    let halfway = if house.roof == HouseRoof::SingleSlope {
        0.0
    } else {
        0.5_f32.copysign(house.place.to_local(eye).dot(across))
    };
    let slope =
        house.place.to_world((across * halfway).with_y(Building::House(house).top(across * halfway) + 0.45));
    handles.extend((!matches!(house.roof, HouseRoof::Flat | HouseRoof::Mansard)).then_some(handle(
        Part::Curve,
        slope,
        up,
    )));
    handles
}

fn of_tower(tower: &Tower, eye: Vec3) -> Vec<Handle> {
    let (centre, up) = (tower.place.position, Motion::Along(Vec3::Y));
    let toward = (eye - centre).with_y(0.0).normalize_or(Vec3::Z);
    let right = Vec3::Y.cross(toward);
    let on_wall = |out: Vec3, height: f32, margin: f32| {
        centre + out * (tower.radius_at(height) + margin) + Vec3::Y * height
    };
    let mut handles = vec![
        handle(Part::Radius, on_wall(right, LOW, 0.5), Motion::Along(right)),
        handle(Part::Taper, on_wall(right, tower.height * 0.85, 0.5), Motion::Along(right)),
        handle(Part::Height, on_wall(toward, tower.height, 0.5), up),
        handle(Part::Lift, on_wall(-right, tower.height * 0.3, 0.5), up),
        handle(Part::Turn, on_wall(toward, LOW, 1.4), Motion::Around { centre, axis: Vec3::Y }),
    ];
    let tip = centre + Vec3::Y * (Building::Tower(tower).top(Vec3::ZERO) + 0.9);
    handles.extend((tower.roof == TowerRoof::Cone).then_some(handle(Part::Pitch, tip, up)));
    handles
}

/// Returns the structure as changed by dragging a handle, and the measurement to show.
pub fn pulled(
    structure: &Structure,
    part: Part,
    pull: &Pull,
    (snapping, limits): (&Snapping, &mut Limits),
    land: &Land,
) -> (Structure, String) {
    let (mut changed, foot) = (structure.clone(), structure.anchor().y);
    let mut raise = |height: &mut f32, range| {
        *height = limits.clamp(
            "the height",
            *height + snapping.travel(&[foot + *height], Vec3::Y, pull.metres, 0.25),
            range,
        );
        metres(*height)
    };
    let steepen = |pitch: &mut f32, run: f32| {
        let degrees = (run * pitch.to_radians().tan() + pull.metres).atan2(run).to_degrees().round();
        *pitch = degrees.clamp(*House::PITCHES.start(), *House::PITCHES.end());
        format!("{}, {pitch}°", metres(run * pitch.to_radians().tan()))
    };
    let measure = match (part, &mut changed.form) {
        (Part::Side(side) | Part::Corner(side), Form::House(house)) => {
            for side in side..=side + usize::from(part != Part::Side(side)) {
                push_side(house, side % 4, pull.offset, snapping, limits);
            }
            format!("{} × {}", metres(house.size.x), metres(house.size.z))
        }
        (Part::Height, Form::House(house)) => raise(&mut house.size.y, House::HEIGHTS),
        (Part::Height, Form::Tower(tower)) => raise(&mut tower.height, Tower::HEIGHTS),
        (Part::Height, Form::Wall(wall)) => raise(&mut wall.height, Wall::HEIGHTS),
        (Part::Height, Form::Stairs(stairs)) => {
            let (lower, head) = (stairs.lower(), stairs.head());
            let top = (head.y + snapping.travel(&[head.y], Vec3::Y, pull.metres, 0.25)).max(lower.y + 0.25);
            stairs.points[usize::from(stairs.points[1] == head)].y = top;
            metres(top - lower.y)
        }
        (Part::Pitch, Form::House(house)) => {
            let run = house.ridge().1.y;
            steepen(&mut house.pitch, run)
        }
        (Part::Curve, Form::House(house)) => {
            // At full curve the middle of a slope has sunk by a fifth of the roof's height.
            let curve = house.curve - pull.metres / (0.2 * house.mass().rise()).max(0.6);
            house.curve = ((curve * 20.0).round() / 20.0).clamp(*House::CURVES.start(), *House::CURVES.end());
            match house.curve {
                0.0 => "straight".into(),
                curve => {
                    format!("{:.0}% {}", curve.abs() * 100.0, if curve > 0.0 { "swept" } else { "rounded" })
                }
            }
        }
        (Part::Pitch, Form::Tower(tower)) => {
            let run = tower.radius_at(tower.height);
            steepen(&mut tower.pitch, run)
        }
        (Part::Radius, Form::Tower(tower)) => {
            tower.radius =
                limits.clamp("the radius", snapping.length(tower.radius + pull.metres, 0.25), Tower::RADII);
            metres(tower.radius)
        }
        (Part::Taper, Form::Tower(tower)) => {
            let taper = snapping.length(tower.taper - pull.metres / tower.radius, 0.02);
            tower.taper = taper.clamp(*Tower::TAPERS.start(), *Tower::TAPERS.end());
            format!("{} at the top", metres(tower.radius_at(tower.height)))
        }
        (Part::Width, Form::Path(Path { width, .. }) | Form::Stairs(Stairs { width, .. })) => {
            *width =
                limits.clamp("the width", snapping.length(*width + 2.0 * pull.metres, 0.25), Path::WIDTHS);
            metres(*width)
        }
        (Part::Width, Form::Stream(Stream { width, .. })) => {
            *width =
                limits.clamp("the width", snapping.length(*width + 2.0 * pull.metres, 0.25), Stream::WIDTHS);
            metres(*width)
        }
        (Part::Size, Form::Plant(plant)) => {
            plant.size =
                limits.clamp("the size", snapping.length(plant.size + pull.metres, 0.05), Plant::SIZES);
            format!("{} times", plant.size)
        }
        (Part::Turn, Form::House(House { place, .. }) | Form::Tower(Tower { place, .. })) => {
            place.yaw = snapping.angle(place.yaw + pull.degrees).rem_euclid(360.0);
            format!("{}°", place.yaw)
        }
        (Part::Lift, Form::House(House { place, .. }) | Form::Tower(Tower { place, .. })) => {
            let ground = land.height(place.position.xz());
            place.position.y =
                (foot + snapping.travel(&[foot], Vec3::Y, pull.metres, 0.5)).max(ground.min(foot));
            format!("{} up", metres(place.position.y - ground))
        }
        (Part::Point(index), _) => {
            let from = structure.points()[index];
            let to = (from + pull.offset).to_array().map(|part| snapping.length(part, 0.25));
            bend(
                changed.points_mut(),
                from,
                (Vec3::from(to) - from).with_y(0.0),
                &land.base(),
                structure.kind() != StructureKind::Stairs,
            );
            format!("{} long", metres(changed.length()))
        }
        _ => String::new(),
    };
    (
        if changed.building().is_some() { land.keep_height_if_grounded(structure, changed) } else { changed },
        measure,
    )
}

/// Moves one side of a house in or out. The opposite side stays where it is.
fn push_side(house: &mut House, side: usize, offset: Vec3, snapping: &Snapping, limits: &mut Limits) {
    let (out, axis) = (outward(house, side), if side.is_multiple_of(2) { 2 } else { 0 });
    let face = house.place.position.dot(out) + house.size[axis] / 2.0;
    let size = house.size[axis] + snapping.travel(&[face], out, offset.dot(out), 0.5);
    let size = limits.clamp("a side", (size * 1000.0).round() / 1000.0, House::SIDES);
    house.place.position =
        ((house.place.position + out * (size - house.size[axis]) / 2.0) * 4096.0).round() / 4096.0;
    house.size[axis] = size;
}

fn is_closed(points: &[Vec3]) -> bool {
    points.len() > 3 && points[0].xz() == points[points.len() - 1].xz()
}

/// Moves the point at `from`. One that was on the ground stays on it.
fn bend(points: &mut [Vec3], from: Vec3, offset: Vec3, land: &Land, is_soft: bool) {
    // Corners that were clicked are far apart, and each moves alone.
    let is_soft =
        is_soft && points.windows(2).all(|leg| leg[0].distance(leg[1]) < FALLOFF || !leg.contains(&from));
    for point in points {
        let share = if is_soft {
            crate::common::noise::ramp(FALLOFF, 0.0, point.distance(from))
        } else {
            f32::from(*point == from)
        };
        let (moved, was_on_ground) =
            (*point + offset * share, (point.y - land.dry_height(*point)).abs() < 0.3);
        if share > 0.0 {
            *point = moved.with_y(if was_on_ground { land.dry_height(moved) } else { moved.y });
        }
    }
}
