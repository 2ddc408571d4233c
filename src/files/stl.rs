//! Reads STL, binary and text.
//!
//! The `stl_io` crate's reader takes every file that begins with "solid" for text, and has no colours.

use bevy::math::{DVec3, Vec2, Vec3};

use super::error::formats::{ModelError, StlError};
use super::model::conventions::{Origin, PLAIN};
use super::note::{Extra, Notes};
use super::{Cause, Note, decode_leniently};
use crate::build::{Model, ModelVertex, Part, Rgb};
use crate::platform::progress;

const HEADER_BYTES: usize = 84;
const TRIANGLE_BYTES: usize = 50;

#[derive(Default)]
struct Facets {
    part: Part,
    origin: Origin,
}

impl Facets {
    /// Adds a triangle. Its normal comes from the order of the corners, and the file's own is ignored.
    fn add(&mut self, corners: [DVec3; 3], color: Rgb) -> Result<(), Cause> {
        let [a, b, c] = corners.map(|corner| self.origin.place(corner));
        self.part.add_facet([a?, b?, c?].map(|position| ModelVertex {
            position,
            normal: Vec3::Y,
            uv: Vec2::ZERO,
            color,
        }));
        Ok(progress::step(self.part.triangles.len())?)
    }
}

pub fn read(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Part>, Cause> {
    let start = decode_leniently(&bytes[..bytes.len().min(2000)]).to_lowercase();
    let promised =
        bytes.get(80..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count) as usize);
    let fits =
        promised.is_some_and(|count| HEADER_BYTES + count.saturating_mul(TRIANGLE_BYTES) == bytes.len());
    let is_text = !fits
        && !start.contains('\0')
        && (start.contains("facet") || start.trim_start().starts_with("solid"));
    let facets = match promised {
        Some(promised) if !is_text => binary(bytes, promised, notes)?,
        _ => text(&decode_leniently(bytes), notes)?,
    };
    if facets.part.triangles.is_empty() { Err(StlError::Empty.into()) } else { Ok(vec![facets.part]) }
}

fn binary(bytes: &[u8], promised: usize, notes: &mut Notes) -> Result<Facets, Cause> {
    let (header, (records, _)) = (&bytes[..80], bytes[HEADER_BYTES..].as_chunks::<TRIANGLE_BYTES>());
    // A writer that streams leaves the count at zero.
    let count = if promised == 0 { records.len() } else { promised };
    if count > records.len() {
        return Err(StlError::CutShort { promised, found: records.len() }.into());
    } else if count > Model::MAX_TRIANGLES {
        return Err(ModelError::TooManyTriangles.into());
    }
    notes.add_if(count < records.len(), Note::Dropped(Extra::Tail));
    progress::begin("Reading the model", count);
    let overall =
        header.windows(9).find_map(|window| window.strip_prefix(b"COLOR=")?.try_into().ok().map(Rgb));
    let mut facets = Facets::default();
    for record in &records[..count] {
        let (numbers, rest) = record.as_chunks::<4>();
        let corner =
            |at: usize| DVec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * at + axis]).into()));
        facets.add([1, 2, 3].map(corner), facet_color(u16::from_le_bytes([rest[0], rest[1]]), overall))?;
    }
    Ok(facets)
}

/// Decodes a colour with five bits per channel. Files with an `overall` colour have red in the low bits and mark a
/// valid colour by clearing the top bit. Others have blue there and set the top bit.
fn facet_color(bits: u16, overall: Option<Rgb>) -> Rgb {
    let [low, middle, high] = [0, 5, 10].map(|shift| ((bits >> shift & 31) * 255 / 31) as u8);
    match (overall, bits >> 15) {
        (Some(_), 0) => Rgb([low, middle, high]),
        (None, 1) => Rgb([high, middle, low]),
        _ => overall.unwrap_or(PLAIN),
    }
}

fn text(text: &str, notes: &mut Notes) -> Result<Facets, Cause> {
    // The `solid` line is skipped, since the name on it may contain keywords.
    let is_name = |line: &str| {
        !line.contains("endfacet")
            && line.trim_start().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("solid"))
    };
    let words = || {
        (1..)
            .zip(text.lines())
            .filter(|(_, line)| !is_name(line))
            .flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
    };
    let count = words()
        .filter(|(_, word)| word.eq_ignore_ascii_case("vertex"))
        .take(3 * Model::MAX_TRIANGLES + 3)
        .count()
        / 3;
    if count > Model::MAX_TRIANGLES {
        return Err(ModelError::TooManyTriangles.into());
    }
    progress::begin("Reading the model", count);
    let (mut facets, mut corners, mut words, mut last) = (Facets::default(), Vec::new(), words(), 0);
    while let Some((line, word)) = words.next() {
        last = line;
        if word.eq_ignore_ascii_case("vertex") {
            let [x, y, z] = [(); 3].map(|()| {
                let word = words.next().ok_or(StlError::NotNumbers(line))?.1;
                notes.add_if(word.contains(','), Note::DecimalCommas);
                word.parse()
                    .or_else(|_| word.replacen(',', ".", 1).parse())
                    .map_err(|_| StlError::NotNumbers(line))
            });
            corners.push(DVec3::new(x?, y?, z?));
        } else if word.eq_ignore_ascii_case("endloop") {
            facets.add(corners[..].try_into().map_err(|_| StlError::NotATriangle(line))?, PLAIN)?;
            corners.clear();
        }
    }
    if corners.is_empty() { Ok(facets) } else { Err(StlError::NotATriangle(last).into()) }
}
