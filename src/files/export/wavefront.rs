//! Wavefront OBJ, with its MTL and any textures beside it.

use std::io::{self, Write};
use std::path::Path;

use super::pieces::{self, Piece};
use crate::build::{ModelVertex, Rgb};
use crate::files::{FileError, stem_of, texture, write_atomically};
use crate::progress;

pub fn save(path: &Path, pieces: &[Piece]) -> Result<(), FileError> {
    // Many readers take a space to be the end of a file's name.
    let mut stem = stem_of(path).replace(|letter: char| letter.is_whitespace() || letter == '#', "_");
    if stem != stem_of(path) {
        // `old_house.mtl` may belong to another model than `old house.obj`.
        stem += ".obj";
    }
    // The others are written last but one, so that a failure before then leaves nothing behind.
    write_atomically(path, |out| {
        writeln!(out, "mtllib {stem}.mtl")?;
        write_meshes(out, pieces)?;
        let library = path.with_file_name(format!("{stem}.mtl"));
        write_atomically(&library, |out| write_materials(out, pieces, &library)).map_err(io::Error::other)
    })
}

fn write_meshes(out: &mut dyn Write, pieces: &[Piece]) -> io::Result<()> {
    progress::begin("Writing triangles", pieces::triangles(pieces));
    // Readers want colours on all vertices or on none.
    let colored = pieces.iter().any(|piece| piece.color.is_none());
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
            progress::reach(done);
        }
        first += part.vertices.len() as u32;
        first_uv += part.texture.as_ref().map_or(0, |_| part.vertices.len() as u32);
    }
    Ok(())
}

fn write_materials(out: &mut dyn Write, pieces: &[Piece], library: &Path) -> io::Result<()> {
    let mut saved = Vec::new();
    for piece in pieces {
        let color = piece.color.unwrap_or(Rgb::WHITE).unit();
        writeln!(out, "newmtl {}\nKd {:.4} {:.4} {:.4}", piece.name, color.x, color.y, color.z)?;
        writeln!(out, "Ks 0.5 0.5 0.5\nNs {:.0}", 1000.0 * (1.0 - piece.roughness).powi(2))?;
        writeln!(out, "Pr {}\nPm {}\nillum 2", piece.roughness, u8::from(piece.is_metal))?;
        if let Some(picture) = &piece.part.texture {
            let known = saved.iter().position(|other| *other == picture);
            let (number, extension) =
                (known.unwrap_or(saved.len()) + 1, texture::format(picture).extensions_str()[0]);
            let name = format!("{}-texture-{number}.{extension}", stem_of(library));
            if known.is_none() {
                write_atomically(&library.with_file_name(&name), |out| out.write_all(&picture.0))
                    .map_err(io::Error::other)?;
                saved.push(picture);
            }
            writeln!(out, "map_Kd {name}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
