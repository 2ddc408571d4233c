//! The vertices and faces of an OBJ.

use bevy::math::{DVec2, DVec3, Vec2, Vec3};
use bevy::platform::collections::HashMap;

use super::statements::{Numbers, statements, words};
use crate::build::{Model, ModelVertex, Part, Rgb};
use crate::common::polygon;
use crate::files::error::formats::{ModelError, ObjError};
use crate::files::model::conventions::Origin;
use crate::files::note::{Extra, Notes};
use crate::files::{Cause, Note};
use crate::platform::progress;

const MAX_VERTICES: usize = 4_000_000;
const MAX_CORNERS: usize = 20_000;
const MAX_MATERIALS: usize = 65_536;

pub struct Obj {
    /// The text after each `mtllib` keyword.
    pub libraries: Vec<String>,
    pub faces: Vec<Faces>,
}

/// The faces of one material. Those with and those without texture coordinates are kept apart.
#[derive(Default)]
pub struct Faces {
    pub material: String,
    pub has_uvs: bool,
    /// The triangles, with uvs as in the file: not yet scaled or flipped.
    pub part: Part,
    /// For each vertex, whether the file gave it a colour.
    pub has_color: Vec<bool>,
}

/// The file's vertex data. An unreadable entry is kept as `None`, so that the later ones keep their indices.
#[derive(Default)]
struct Lists {
    positions: Vec<DVec3>,
    colors: Vec<Option<Vec3>>,
    uvs: Vec<Option<Vec2>>,
    normals: Vec<Option<Vec3>>,
}

/// Indices of a position, a uv and a normal.
type Corner = [Option<usize>; 3];

pub fn parse(text: &str, notes: &mut Notes) -> Result<Obj, Cause> {
    let (lines, mut libraries) = (check_limits(text)?, Vec::<String>::new());
    progress::begin("Reading the model", 2 * lines);
    let mut builder = Builder { lists: Lists::read(text, notes)?, ..Builder::default() };
    let (mut counts, mut material) = ([0; 3], String::new());
    for (index, statement) in statements(text).enumerate() {
        progress::step(lines + index)?;
        match statement.split() {
            ("v", _) => counts[0] += 1,
            ("vt", _) => counts[1] += 1,
            ("vn", _) => counts[2] += 1,
            ("f" | "fo", rest) => {
                let corners = words(rest).map(|word| builder.lists.corner(word, counts, statement.line));
                builder.add_face(&corners.collect::<Result<Vec<_>, _>>()?, &material, notes)?;
            }
            ("usemtl", name) => material = name.trim_matches('"').into(),
            ("mtllib", names) if libraries.len() < 64 && !libraries.iter().any(|known| known == names) => {
                libraries.push(names.into())
            }
            ("p" | "l" | "curv" | "surf", _) => notes.add(Note::Dropped(Extra::Lines)),
            _ => {}
        }
    }
    if builder.faces.iter().all(|faces| faces.part.triangles.is_empty()) {
        return Err(ObjError::NoFaces.into());
    }
    Ok(Obj { libraries, faces: builder.faces })
}

/// Checks the file's size against the limits before anything is allocated. Returns the number of statements.
fn check_limits(text: &str) -> Result<usize, Cause> {
    let (mut lines, mut triangles, mut listed) = (0, 0, [0; 3]);
    for statement in statements(text) {
        lines += 1;
        match statement.split() {
            ("f" | "fo", rest) => match words(rest).count() {
                corners @ ..=MAX_CORNERS => triangles += corners.saturating_sub(2),
                _ => return Err(ObjError::TooManyCorners { line: statement.line, most: MAX_CORNERS }.into()),
            },
            ("v", _) => listed[0] += 1,
            ("vt", _) => listed[1] += 1,
            ("vn", _) => listed[2] += 1,
            _ => {}
        }
        if triangles > Model::MAX_TRIANGLES {
            return Err(ModelError::TooManyTriangles.into());
        } else if listed.iter().any(|&count| count > MAX_VERTICES) {
            return Err(ObjError::TooManyVertices(MAX_VERTICES).into());
        }
    }
    Ok(lines)
}

impl Lists {
    fn read(text: &str, notes: &mut Notes) -> Result<Self, Cause> {
        let (mut lists, mut numbers) = (Self::default(), Numbers::default());
        for (index, statement) in statements(text).enumerate() {
            progress::step(index)?;
            let (keyword, rest) = statement.split();
            let mut words = words(rest);
            match keyword {
                "v" => {
                    let position =
                        numbers.next(&mut words).ok_or(ObjError::NotNumbers { line: statement.line })?;
                    lists.positions.push(position.into());
                    lists.colors.push(numbers.next(&mut words).map(|color| DVec3::from(color).as_vec3()));
                }
                "vt" => {
                    lists.uvs.push(numbers.next(&mut words.chain(["0"])).map(|uv| DVec2::from(uv).as_vec2()))
                }
                "vn" => lists.normals.push(
                    numbers.next(&mut words).and_then(|normal| DVec3::from(normal).as_vec3().try_normalize()),
                ),
                _ => {}
            }
        }
        if lists.colors.iter().flatten().any(|color| color.max_element() > 2.0) {
            lists.colors.iter_mut().flatten().for_each(|color| *color /= 255.0);
        }
        notes.add_if(numbers.had_comma, Note::DecimalCommas);
        notes.add_if(lists.normals.contains(&None), Note::BadNormals);
        Ok(lists)
    }

    /// Parses a corner such as `3/1/2`. A negative index counts back from `counts`, the lists' lengths at this line.
    fn corner(&self, word: &str, counts: [usize; 3], line: usize) -> Result<Corner, ObjError> {
        let (mut corner, lengths) = ([None; 3], [self.positions.len(), self.uvs.len(), self.normals.len()]);
        let word = word.split('#').next().unwrap_or(word);
        for (list, number) in word.split('/').take(3).enumerate().filter(|(_, number)| !number.is_empty()) {
            let number: isize = number.parse().map_err(|_| ObjError::NotNumbers { line })?;
            let index = if number < 0 {
                counts[list].checked_add_signed(number)
            } else {
                (number as usize).checked_sub(1)
            };
            corner[list] = index.filter(|&index| index < lengths[list]);
        }
        let [position, uv, normal] = corner;
        position.ok_or(ObjError::MissingVertex { line })?;
        Ok([
            position,
            uv.filter(|&uv| self.uvs[uv].is_some()),
            normal.filter(|&normal| self.normals[normal].is_some()),
        ])
    }
}

#[derive(Default)]
struct Builder {
    lists: Lists,
    origin: Origin,
    faces: Vec<Faces>,
    /// The index in `faces` of each material, without and with uvs.
    places: [HashMap<String, usize>; 2],
    shared: HashMap<(usize, Corner), u32>,
}

impl Builder {
    fn add_face(&mut self, corners: &[Corner], material: &str, notes: &mut Notes) -> Result<(), Cause> {
        if corners.len() < 3 {
            notes.add(Note::Dropped(Extra::Lines));
            return Ok(());
        }
        let [has_uvs, has_normals] = [1, 2].map(|list| corners.iter().all(|corner| corner[list].is_some()));
        let place = *self.places[usize::from(has_uvs)].entry_ref(material).or_insert_with(|| {
            self.faces.push(Faces { material: material.into(), has_uvs, ..Faces::default() });
            self.faces.len() - 1
        });
        if place >= MAX_MATERIALS {
            return Err(ObjError::TooManyMaterials(MAX_MATERIALS).into());
        }
        let (lists, faces) = (&self.lists, &mut self.faces[place]);
        let points: Vec<_> = corners.iter().filter_map(|corner| Some(lists.positions[corner[0]?])).collect();
        let facing = polygon::area_vector(&points).normalize_or(DVec3::Y);
        let mut indices = Vec::with_capacity(corners.len());
        for (&corner @ [position, uv, normal], &point) in corners.iter().zip(&points) {
            let next = faces.part.vertices.len() as u32;
            // With no normals each face has vertices of its own, so that it is flat.
            let index = if has_normals { *self.shared.entry((place, corner)).or_insert(next) } else { next };
            if index == next {
                let color = position.and_then(|index| lists.colors[index]);
                faces.has_color.push(color.is_some());
                faces.part.vertices.push(ModelVertex {
                    position: self.origin.place(point)?,
                    normal: normal
                        .filter(|_| has_normals)
                        .and_then(|index| lists.normals[index])
                        .unwrap_or(facing.as_vec3()),
                    uv: uv.and_then(|index| lists.uvs[index]).unwrap_or_default(),
                    color: color.map_or(Rgb::WHITE, Rgb::from_unit),
                });
            }
            indices.push(index);
        }
        let triangles = polygon::triangulate(&polygon::flattened(&points, facing), &[]);
        faces
            .part
            .triangles
            .extend(triangles.iter().map(|triangle| triangle.map(|corner| indices[corner as usize])));
        Ok(())
    }
}
