//! Binary STL, for printing: Z up, and one unit to a block.

use std::io::{self, Write};

use bevy::math::Vec3;

use super::pieces::{self, Piece};
use crate::progress;

pub fn write(out: &mut dyn Write, pieces: &[Piece]) -> io::Result<()> {
    let total = pieces::triangles(pieces);
    progress::begin("Writing triangles", total);
    write!(out, "{:80}", "Sunset Blocks")?;
    out.write_all(&(total as u32).to_le_bytes())?;
    let all = pieces.iter().flat_map(|Piece { part, .. }| {
        part.triangles.iter().map(|corners| corners.map(|index| part.vertices[index as usize].position))
    });
    for (index, corners) in all.enumerate() {
        // Adding zero turns −0 into 0, for readers that weld corners by their bits.
        let [a, b, c] = corners.map(|corner| Vec3::new(corner.x, -corner.z, corner.y) + 0.0);
        let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
        out.write_all(
            vectors.map(|vector| vector.to_array().map(f32::to_le_bytes)).as_flattened().as_flattened(),
        )?;
        out.write_all(&[0, 0])?;
        progress::reach(index);
    }
    Ok(())
}
