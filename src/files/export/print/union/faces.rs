//! Triangulates what is left of each face, given its remaining edges.

use bevy::math::{DVec2, DVec3};

use crate::common::polygon;
use crate::files::export::print::shell::{Face, Shell};
use crate::platform::progress::{self, Cancelled};

/// Fills the faces with triangles. Each edge is a face and two points. The inner error lists faces that do not close.
pub fn fill(
    shell: &Shell,
    normals: &[DVec3],
    mut edges: Vec<[u32; 3]>,
) -> Result<Result<Vec<Face>, Vec<u32>>, Cancelled> {
    edges.sort_unstable();
    progress::begin("Filling faces", normals.len());
    let (mut faces, mut open) = (Vec::new(), Vec::new());
    for (index, edges) in edges.chunk_by(|a, b| a[0] == b[0]).enumerate() {
        progress::step(index)?;
        let face = edges[0][0] as usize;
        match outlines(edges) {
            Some(outlines) => faces.extend(
                triangles(shell, outlines, normals[face])
                    .into_iter()
                    .map(|corners| Face::new(corners, shell.faces[face].color)),
            ),
            None => open.push(face as u32),
        }
    }
    Ok(if open.is_empty() { Ok(faces) } else { Err(open) })
}

/// Chains `edges`, which must be sorted by first point, into loops. Returns `None` if a loop does not close.
fn outlines(edges: &[[u32; 3]]) -> Option<Vec<Vec<u32>>> {
    let (mut outlines, mut used) = (Vec::new(), vec![false; edges.len()]);
    for first in 0..edges.len() {
        let (mut outline, mut at) = (Vec::new(), first);
        while !std::mem::replace(&mut used[at], true) {
            outline.push(edges[at][1]);
            at = edges.binary_search_by_key(&edges[at][2], |edge| edge[1]).ok()?;
        }
        if at != first {
            return None;
        }
        outlines.extend((!outline.is_empty()).then_some(outline));
    }
    Some(outlines)
}

struct Outline {
    corners: Vec<u32>,
    flat: Vec<DVec2>,
    /// The signed area, which is negative for a hole.
    area: f64,
}

fn triangles(shell: &Shell, outlines: Vec<Vec<u32>>, normal: DVec3) -> Vec<[u32; 3]> {
    let measured = outlines.into_iter().map(|corners| {
        let points = shell.outline(&corners);
        Outline {
            flat: polygon::flattened(&points, normal),
            area: polygon::area_vector(&points).dot(normal),
            corners,
        }
    });
    let (holes, mut islands): (Vec<_>, Vec<_>) = measured.partition(|outline| outline.area < 0.0);
    islands.sort_by(|a, b| a.area.total_cmp(&b.area));
    let (mut triangles, mut starts) = (Vec::new(), vec![Vec::new(); islands.len()]);
    let rims: Vec<_> = islands.iter().map(|island| island.flat.len()).collect();
    for hole in holes {
        let around = (0..islands.len()).find(|&at| {
            islands[at].area > -hole.area && polygon::contains(&islands[at].flat[..rims[at]], hole.flat[0])
        });
        let Some(at) = around else {
            triangles.extend(fan(&hole.corners));
            continue;
        };
        starts[at].push(islands[at].corners.len() as u32);
        islands[at].corners.extend(hole.corners);
        islands[at].flat.extend(hole.flat);
    }
    for (Outline { corners, flat, .. }, holes) in islands.into_iter().zip(starts) {
        let cut = polygon::triangulate(&flat, &holes);
        if cut.len() + 2 == corners.len() + 2 * holes.len() {
            triangles.extend(cut.iter().map(|triangle| triangle.map(|corner| corners[corner as usize])));
        } else {
            // A point was skipped as lying on a line. Fans overlap, but add up to the face and leave no gap.
            let ends: Vec<_> = [0].into_iter().chain(holes).chain([corners.len() as u32]).collect();
            triangles
                .extend(ends.windows(2).flat_map(|pair| fan(&corners[pair[0] as usize..pair[1] as usize])));
        }
    }
    triangles
}

fn fan(corners: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    corners.windows(2).skip(1).map(|pair| [corners[0], pair[0], pair[1]])
}
