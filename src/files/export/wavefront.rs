//! Wavefront OBJ, with its MTL and any textures beside it.

use std::io::{self, Write};
use std::path::Path;

use super::pieces::{self, Piece};
use crate::build::{Coat, ModelVertex, Rgb, Texture, Wrap};
use crate::files::{FileError, read_limited, stem_of, texture, write_atomically, write_unless_cancelled};
use crate::platform::{progress, storage};

pub fn save(path: &Path, pieces: &[Piece], companions: Companions) -> Result<(), FileError> {
    // Many readers take a space to be the end of a file's name.
    let mut stem = stem_of(path).replace(|letter: char| letter.is_whitespace() || letter == '#', "_");
    if stem != stem_of(path) {
        // `old_house.mtl` may belong to another model than `old house.obj`.
        stem += ".obj";
    }
    let mut beside = Vec::new();
    let mut add = |name: String, extension: &str, bytes: Vec<u8>| {
        let numbered = (2..).map(|number| format!("{name}-{number}.{extension}"));
        let is_free = |name: &String| {
            let path = path.with_file_name(name);
            companions == Companions::Replace
                || storage::is_free(&path)
                || (storage::is_file(&path)
                    && read_limited(&path, bytes.len() as u64).is_ok_and(|there| there == bytes))
        };
        let name =
            [format!("{name}.{extension}")].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        beside.push((path.with_file_name(&name), bytes));
        name
    };
    let materials = materials(pieces, |number, picture| {
        add(
            format!("{stem}-texture-{number}"),
            texture::format(picture).extensions_str()[0],
            picture.0.clone(),
        )
    });
    let library = add(stem, "mtl", materials.into_bytes());
    // The companion files are written just before the OBJ is committed, so an earlier failure leaves nothing behind.
    write_unless_cancelled(path, |out| {
        writeln!(out, "mtllib {library}")?;
        write_meshes(out, pieces)?;
        out.flush()?;
        let mut written =
            beside.iter().map(|(path, bytes)| write_atomically(path, |out| out.write_all(bytes)));
        written.try_for_each(|result| result.map_err(io::Error::other))
    })
}

fn write_meshes(out: &mut dyn Write, pieces: &[Piece]) -> io::Result<()> {
    progress::begin("Writing triangles", pieces::triangles(pieces));
    // Readers want colours on all vertices or on none. Many let a texture replace `Kd`, so
    // tints go on the vertices too.
    let is_tinted = |piece: &Piece| piece.part.texture.is_some() && piece.color != Some(Rgb::WHITE);
    let colored = pieces.iter().any(|piece| piece.color.is_none() || is_tinted(piece));
    let (mut first, mut first_uv, mut done) = (1, 1, 0);
    for Piece { name, color, part, .. } in pieces {
        writeln!(out, "o {name}")?;
        for ModelVertex { position, normal, uv, color: own } in &part.vertices {
            write!(out, "v {} {} {}", position.x, position.y, position.z)?;
            if colored {
                let color = color.unwrap_or(*own).unit();
                write!(out, " {:.4} {:.4} {:.4}", color.x, color.y, color.z)?;
            }
            writeln!(out, "\nvn {} {} {}", normal.x, normal.y, normal.z)?;
            if part.texture.is_some() {
                writeln!(out, "vt {} {}", uv.x, 1.0 - uv.y)?;
            }
        }
        writeln!(out, "usemtl {name}")?;
        for corners in &part.triangles {
            let ([a, b, c], [u, v, w]) =
                (corners.map(|index| first + index), corners.map(|index| first_uv + index));
            match part.texture {
                Some(_) => writeln!(out, "f {a}/{u}/{a} {b}/{v}/{b} {c}/{w}/{c}")?,
                None => writeln!(out, "f {a}//{a} {b}//{b} {c}//{c}")?,
            }
            done += 1;
            progress::step(done).map_err(io::Error::other)?;
        }
        first += part.vertices.len() as u32;
        first_uv += part.texture.as_ref().map_or(0, |_| part.vertices.len() as u32);
    }
    Ok(())
}

/// Returns the text of the MTL file. `name_texture` is called once for each texture, with its number.
fn materials(pieces: &[Piece], mut name_texture: impl FnMut(usize, &Texture) -> String) -> String {
    let (mut text, mut named) = (String::new(), Vec::new());
    for piece in pieces {
        let color = piece.color.unwrap_or(Rgb::WHITE).unit();
        text += &format!("newmtl {}\nKd {:.4} {:.4} {:.4}\n", piece.name, color.x, color.y, color.z);
        text += &format!("Ks 0.5 0.5 0.5\nNs {:.0}\n", 1000.0 * (1.0 - piece.roughness()).powi(2));
        text +=
            &format!("Pr {}\nPm {}\nillum 2\n", piece.roughness(), u8::from(piece.part.coat == Coat::Metal));
        if piece.opacity() < 1.0 {
            text += &format!("d {}\n", piece.opacity());
        }
        if piece.part.coat == Coat::Glow {
            text += &format!("Ke {:.4} {:.4} {:.4}\n", color.x, color.y, color.z);
        }
        if let Some(picture) = &piece.part.texture {
            let index = named.iter().position(|(other, _)| *other == picture).unwrap_or_else(|| {
                named.push((picture, name_texture(named.len() + 1, picture)));
                named.len() - 1
            });
            let clamp = if piece.part.sampling.wrap == [Wrap::Clamp; 2] { "-clamp on " } else { "" };
            text += &format!("map_Kd {clamp}{}\n", named[index].1);
            if piece.part.coat == Coat::CutOut {
                text += &format!("map_d {}\n", named[index].1);
            }
        }
        text += "\n";
    }
    text
}

/// What to do if a file that goes beside an export, such as an OBJ's MTL, is there already.
#[derive(Clone, Copy, PartialEq)]
pub enum Companions {
    /// Overwrites the file, since scripts rely on predictable names.
    Replace,
    /// Leaves the file alone, and adds a number to the new one's name.
    Number,
}
