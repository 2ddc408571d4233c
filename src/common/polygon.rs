//! Cuts flat polygons into triangles.

use bevy::math::{DVec2, DVec3};

/// Returns a normal whose length is twice the polygon's area. Seen from its tip, the corners run anticlockwise.
pub fn area_vector(corners: &[DVec3]) -> DVec3 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0])).sum()
}

/// Projects the corners to 2D, as seen from the tip of `normal`.
pub fn flattened(corners: &[DVec3], normal: DVec3) -> Vec<DVec2> {
    let across = normal.any_orthonormal_vector();
    let up = normal.cross(across);
    corners.iter().map(|corner| DVec2::new(corner.dot(across), corner.dot(up))).collect()
}

pub fn contains(outline: &[DVec2], point: DVec2) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let crossed = sides.filter(|(a, b)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    });
    crossed.count() % 2 == 1
}

/// Triangulates a polygon. The outline must run anticlockwise, and so do the triangles. `holes` has the index in
/// `corners` at which each hole begins.
pub fn triangulate(corners: &[DVec2], holes: &[u32]) -> Vec<[u32; 3]> {
    let count = corners.len();
    let turns_left = |at: usize| {
        let [a, b, c] = [0, 1, 2].map(|ahead| corners[(at + ahead) % count]);
        (b - a).perp_dot(c - b) > 0.0
    };
    if count == 3 || (holes.is_empty() && (0..count).all(turns_left)) {
        return (2..count as u32).map(|last| [0, last - 1, last]).collect();
    }
    let mut indices = Vec::new();
    earcut::Earcut::new().earcut(corners.iter().map(DVec2::to_array), holes, &mut indices);
    let mut triangles = indices.as_chunks().0.to_vec();
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| corners[index as usize]);
        (b - a).perp_dot(c - a)
    };
    if triangles.iter().map(area).sum::<f64>() < 0.0 {
        triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    triangles
}
