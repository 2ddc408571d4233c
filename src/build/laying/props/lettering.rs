//! Capital letters of small blocks, five high.

use super::super::builder::{Builder, RolePaint};

/// The side of one dot of a letter, in metres.
const DOT: f32 = 0.036;

/// Returns a letter's five rows, from the top.
fn glyph(letter: char) -> Vec<&'static [u8]> {
    let rows = match letter.to_ascii_uppercase() {
        'A' => ".#. #.# ### #.# #.#",
        'B' => "##. #.# ##. #.# ##.",
        'C' => ".## #.. #.. #.. .##",
        'D' => "##. #.# #.# #.# ##.",
        'E' => "### #.. ##. #.. ###",
        'F' => "### #.. ##. #.. #..",
        'G' => ".## #.. #.# #.# .##",
        'H' => "#.# #.# ### #.# #.#",
        'I' => "### .#. .#. .#. ###",
        'J' => "..# ..# ..# #.# .#.",
        'K' => "#.# #.# ##. #.# #.#",
        'L' => "#.. #.. #.. #.. ###",
        'M' => "#...# ##.## #.#.# #...# #...#",
        'N' => "#..# ##.# #.## #..# #..#",
        'O' => ".#. #.# #.# #.# .#.",
        'P' => "##. #.# ##. #.. #..",
        'Q' => ".#.. #.#. #.#. #.#. .###",
        'R' => "##. #.# ##. #.# #.#",
        'S' => ".## #.. .#. ..# ##.",
        'T' => "### .#. .#. .#. .#.",
        'U' => "#.# #.# #.# #.# ###",
        'V' => "#.# #.# #.# #.# .#.",
        'W' => "#...# #...# #.#.# #.#.# .#.#.",
        'X' => "#.# #.# .#. #.# #.#",
        'Y' => "#.# #.# .#. .#. .#.",
        'Z' => "### ..# .#. #.. ###",
        '0' => "### #.# #.# #.# ###",
        '1' => ".# ## .# .# .#",
        '2' => "##. ..# .#. #.. ###",
        '3' => "##. ..# .#. ..# ##.",
        '4' => "#.# #.# ### ..# ..#",
        '5' => "### #.. ##. ..# ##.",
        '6' => ".## #.. ### #.# ###",
        '7' => "### ..# .#. .#. .#.",
        '8' => "### #.# ### #.# ###",
        '9' => "### #.# ### ..# ##.",
        '\'' => "# # . . .",
        '.' => ". . . . #",
        '!' => "# # # . #",
        '?' => "##. ..# .#. ... .#.",
        '-' => ".. .. ## .. ..",
        _ => ".. .. .. .. ..",
    };
    rows.split(' ').map(str::as_bytes).collect()
}

pub fn width(text: &str) -> f32 {
    text.chars().map(|letter| glyph(letter)[0].len() + 1).sum::<usize>().saturating_sub(1) as f32 * DOT
}

/// Lays a line of text around the origin, in the xy plane. It reads from the left on a mirrored sign too.
pub fn lay(builder: &mut Builder, paint: RolePaint, text: &str) {
    let flip = builder.structure.placement().unwrap_or_default().flip().x;
    let mut left = -width(text) / 2.0;
    for rows in text.chars().map(glyph) {
        for column in 0..rows[0].len() {
            let mut top = 2.5 * DOT;
            // Dots that are over each other make one block.
            for run in rows.chunk_by(|a, b| a[column] == b[column]) {
                let bottom = top - run.len() as f32 * DOT;
                if run[0][column] == b'#' {
                    builder.cuboid(paint, [flip * left, bottom, -0.006], [flip * (left + DOT), top, 0.006]);
                }
                top = bottom;
            }
            left += DOT;
        }
        left += DOT;
    }
}
