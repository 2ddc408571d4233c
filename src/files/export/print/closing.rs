//! Closes the open surfaces of models.

use std::collections::BTreeMap;

use bevy::math::DVec3;
use bevy::platform::collections::HashSet;

use super::shell::{Face, Shell};
use crate::common::polygon;

/// Returns the outline of each hole in a mended surface, as the face that would fill it.
pub fn holes(shell: &Shell) -> Vec<Face> {
    let sides: HashSet<_> = shell.faces.iter().flat_map(Face::sides).collect();
    let colored = shell.faces.iter().flat_map(|face| face.sides().map(|side| (side, face.color)));
    let mut rims: BTreeMap<_, _> = colored
        .filter(|((from, to), _)| !sides.contains(&(*to, *from)))
        .map(|((from, to), color)| (to, (from, color)))
        .collect();
    let mut holes = Vec::new();
    while let Some((first, (second, color))) = rims.pop_first() {
        let mut hole = Face::new([first], color);
        let mut corner = second;
        while let Some((next, _)) = rims.remove(&corner) {
            hole.corners.push(std::mem::replace(&mut corner, next));
        }
        holes.push(hole);
    }
    holes
}

/// Whether the shell is an open sheet, such as a leaf: its holes have nearly as much area as its faces.
pub fn is_sheet(shell: &Shell, holes: &[Face]) -> bool {
    let area = |faces: &[Face]| faces.iter().map(|face| shell.area(face).length()).sum::<f64>();
    area(holes) > 0.6 * area(&shell.faces)
}

/// Removes the back faces of a flat, two-sided sheet with no thickness. Returns whether the shell was one.
pub fn keep_one_side(shell: &mut Shell) -> bool {
    let front = shell.area(&shell.faces[0]).normalize_or_zero();
    let facings: Vec<_> =
        shell.faces.iter().map(|face| shell.area(face).normalize_or_zero().dot(front)).collect();
    let has_back =
        facings.iter().all(|facing| facing.abs() > 0.999_999) && facings.iter().any(|facing| *facing < 0.0);
    let mut facings = facings.into_iter();
    shell.faces.retain(|_| !has_back || facings.next() > Some(0.0));
    has_back
}

pub fn cap(shell: &mut Shell, holes: Vec<Face>) {
    for hole in holes {
        let rim = shell.outline(&hole.corners);
        let normal = polygon::area_vector(&rim).normalize_or(DVec3::Y);
        let triangles = if rim.len() < 5000 {
            polygon::triangulate(&polygon::flattened(&rim, normal), &[])
        } else {
            Vec::new()
        };
        if triangles.len() + 2 == rim.len() {
            shell.faces.extend(
                triangles.iter().map(|triangle| {
                    Face::new(triangle.map(|corner| hole.corners[corner as usize]), hole.color)
                }),
            );
        } else {
            let centre = shell.add_point(rim.iter().sum::<DVec3>() / rim.len() as f64);
            shell.faces.extend(hole.sides().map(|(from, to)| Face::new([from, to, centre], hole.color)));
        }
    }
}

/// Makes a sheet solid by adding a back and a rim.
pub fn thicken(shell: &mut Shell, holes: Vec<Face>, thickness: f64) {
    let mut back = shell.clone();
    back.points.iter_mut().zip(shell.normals()).for_each(|(point, normal)| *point -= normal * thickness);
    back.turn_inside_out();
    let behind = shell.points.len() as u32;
    *shell = Shell::joined([std::mem::take(shell), back]);
    for (color, (from, to)) in holes.iter().flat_map(|hole| hole.sides().map(|side| (hole.color, side))) {
        shell.faces.extend(
            [[from, to, to + behind], [from, to + behind, from + behind]]
                .map(|corners| Face::new(corners, color)),
        );
    }
}
