//! The colours and textures in a model's MTL files. What is missing becomes a note.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::math::{DVec3, Vec2, Vec3};

use super::statements::{Numbers, statements, uncommented, words};
use crate::build::{Coat, Rgb, Texture, Wrap};
use crate::files::model::conventions::outshines;
use crate::files::model::folder::Folder;
use crate::files::note::{Extra, Notes};
use crate::files::texture::Picture;
use crate::files::{Note, decode_leniently};

const MAX_LIBRARIES: usize = 16;
const MAX_ENTRIES: usize = 100_000;

#[derive(Default)]
struct Entry {
    color: Option<Vec3>,
    glow: Option<Vec3>,
    has_glow_map: bool,
    opacity: Option<f32>,
    is_metal: bool,
    picture: Option<Map>,
    holes: Option<Map>,
    /// The ambient colour and map, which are used where there is no `color` or no `picture`.
    ambient_color: Option<Vec3>,
    ambient_picture: Option<Map>,
    /// Whether its `illum` is one of glass, and whether its `Tf` lets light through.
    is_glassy: bool,
    is_filter: bool,
}

struct Map {
    name: String,
    /// The folder of the MTL file.
    from: PathBuf,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
}

pub struct Surface {
    pub color: Option<Rgb>,
    pub coat: Coat,
    pub texture: Option<Arc<Texture>>,
    /// The scale of the texture's uvs, which is applied before `offset`.
    pub scale: Vec2,
    pub offset: Vec2,
    pub wrap: Wrap,
}

#[derive(Default)]
pub struct Library {
    /// The materials, keyed by their name in lower case and then by their name as written.
    entries: BTreeMap<(String, String), Entry>,
    is_incomplete: bool,
}

impl Library {
    pub fn read(lines: &[String], folder: &mut Folder) -> Self {
        let mut library = Self::default();
        for line in lines {
            // The line is either one file name with spaces in it, or several names.
            let several = || names(line).iter().filter_map(|name| folder.find(name, None)).collect();
            let paths: Vec<_> = folder.find(line, None).map_or_else(several, |path| vec![path]);
            let mut is_read = false;
            for path in paths {
                let Ok(bytes) = folder.read(&path) else { continue };
                library.add(&decode_leniently(&bytes), path.parent().unwrap_or(&path), &mut folder.notes);
                is_read = true;
            }
            library.is_incomplete |= !is_read;
            folder.notes.add_if(!is_read, Note::MissingLibrary(line.clone()));
        }
        library
    }

    fn add(&mut self, mtl: &str, from: &Path, notes: &mut Notes) {
        let (mut current, mut numbers) = (None, Numbers::default());
        for statement in statements(mtl) {
            let (keyword, rest) = statement.split();
            let keyword = keyword.to_ascii_lowercase();
            if keyword == "newmtl" {
                let name = rest.trim_matches('"');
                let has_room = self.entries.len() < MAX_ENTRIES;
                current = if has_room {
                    Some(self.entries.entry((name.to_lowercase(), name.into())).or_default())
                } else {
                    None
                };
            } else if let Some(entry) = &mut current {
                let is_read = entry.take(&keyword, rest, from, &mut numbers, notes).is_some();
                notes.add_if(!is_read, Note::UnreadValue(format!("{} {rest:.80}", statement.split().0)));
            }
        }
        notes.add_if(numbers.had_comma, Note::DecimalCommas);
    }

    fn entry(&self, material: &str) -> Option<&Entry> {
        let folded = material.to_lowercase();
        let in_another_case = || {
            self.entries
                .range((folded.clone(), String::new())..)
                .next()
                .filter(|((name, _), _)| *name == folded)
        };
        let before_a_comment = || {
            let next = self.entries.range((format!("{folded} #"), String::new())..).next();
            next.filter(|((name, _), _)| uncommented(name) == folded)
        };
        let exact = self.entries.get(&(folded.clone(), material.into()));
        exact.or_else(|| Some(in_another_case().or_else(before_a_comment)?.1))
    }

    /// Returns the surface of a material. A texture replaces the colour, as it does in the programs that write both.
    /// `is_alone` says that the model uses no other material.
    pub fn surface(&self, material: &str, (has_uvs, is_alone): (bool, bool), folder: &mut Folder) -> Surface {
        let only = self
            .entries
            .values()
            .next()
            .filter(|_| material.is_empty() && self.entries.len() == 1 && is_alone);
        folder.notes.add_if(only.is_some(), Note::OnlyMaterial);
        let (found, plain) =
            (self.entry(material).or_else(|| self.entry(uncommented(material))).or(only), Entry::default());
        folder.notes.add_if(
            found.is_none() && !material.is_empty() && !self.is_incomplete,
            Note::UnknownMaterial(material.into()),
        );
        let entry = found.unwrap_or(&plain);
        folder.notes.add_if(entry.picture.is_some() && !has_uvs, Note::NoUvs);
        folder
            .notes
            .add_if(entry.opacity.is_some_and(|opacity| opacity <= 0.0), Note::Invisible(material.into()));
        let ambient_picture = entry.ambient_picture.as_ref().filter(|_| {
            entry.picture.is_none() && entry.color.is_none_or(|color| color == Vec3::splat(color.x))
        });
        let ambient_color = entry
            .ambient_color
            .filter(|color| entry.color.is_none() && entry.picture.is_none() && color.max_element() > 0.0);
        let map = entry.picture.as_ref().or(ambient_picture).filter(|_| has_uvs);
        let is_ambient = if map.is_some() { ambient_picture.is_some() } else { ambient_color.is_some() };
        folder.notes.add_if(is_ambient, Note::Ambient(material.into()));
        folder.notes.add_if(entry.holes.is_some() && map.is_none(), Note::Dropped(Extra::Masks));
        let picture = map.and_then(|map| map.load(entry.holes.as_ref(), folder));
        let own = entry.color.or(ambient_color);
        let written = entry.glow.filter(|glow| glow.max_element() > 0.0 && !entry.has_glow_map);
        let linear = |color: Vec3| color.max(Vec3::ZERO).powf(2.2);
        let glow = written.filter(|&glow| {
            outshines(
                linear(glow),
                if picture.is_some() { Vec3::ONE } else { linear(own.unwrap_or_default()) },
            )
        });
        folder.notes.add_if(written != glow, Note::Dropped(Extra::FaintGlows));
        let coat = match () {
            () if picture.as_ref().is_some_and(Picture::has_holes) => Coat::CutOut,
            () if entry.opacity.is_some_and(|opacity| opacity > 0.0 && opacity < 0.95) => Coat::Glass,
            () if entry.opacity.is_none() && entry.is_glassy && entry.is_filter => Coat::Glass,
            () if glow.is_some() => Coat::Glow,
            () if entry.is_metal => Coat::Metal,
            () => Coat::Matte,
        };
        let color = glow.map(|glow| glow / glow.max_element().max(1.0)).or(own).map(Rgb::from_unit);
        Surface {
            color: if picture.is_some() { Some(Rgb::WHITE) } else { color },
            coat,
            wrap: map.filter(|_| picture.is_some()).map_or(Wrap::Repeat, |map| map.wrap),
            texture: picture.map(|picture| picture.texture),
            scale: map.map_or(Vec2::ONE, |map| map.scale),
            offset: map.map_or(Vec2::ZERO, |map| map.offset),
        }
    }
}

impl Entry {
    /// Applies one MTL statement to this material. Returns `None` if its value cannot be read.
    fn take(
        &mut self,
        keyword: &str,
        rest: &str,
        from: &Path,
        numbers: &mut Numbers,
        notes: &mut Notes,
    ) -> Option<()> {
        let mut amount = || Some(numbers.read(words(rest).find(|word| *word != "-halo")?)? as f32);
        match keyword {
            "d" => self.opacity = Some(amount()?),
            "tr" => self.opacity = self.opacity.or(Some(1.0 - amount()?)),
            "pm" => self.is_metal = amount()? > 0.5,
            "kd" => self.color = Some(color(rest, numbers)?),
            "ke" => self.glow = Some(color(rest, numbers)?),
            "map_kd" => self.picture = Some(Map::parse(rest, from, numbers)?),
            "map_d" => self.holes = Some(Map::parse(rest, from, numbers)?),
            "ka" => self.ambient_color = color(rest, numbers),
            "map_ka" => self.ambient_picture = Map::parse(rest, from, numbers),
            "illum" => self.is_glassy = amount().is_some_and(|model| [4.0, 6.0, 7.0, 9.0].contains(&model)),
            // Maya writes `illum 4` for everything, and a white `Tf` for what is opaque.
            "tf" => {
                self.is_filter =
                    color(rest, numbers).is_some_and(|filter| (0.01..0.95).contains(&filter.min_element()))
            }
            _ if keyword.starts_with("map_") || matches!(keyword, "bump" | "norm" | "disp") => {
                self.has_glow_map |= keyword == "map_ke";
                notes.add(Note::Dropped(Extra::Maps));
            }
            _ => {}
        }
        Some(())
    }
}

fn color(text: &str, numbers: &mut Numbers) -> Option<Vec3> {
    let channels: Vec<_> = words(text).take(3).map(|word| numbers.read(word)).collect::<Option<_>>()?;
    let color = match channels[..] {
        [gray] => DVec3::splat(gray),
        [red, green, blue] => DVec3::new(red, green, blue),
        _ => return None,
    };
    let is_bytes = color.max_element() > 20.0 && color.max_element() <= 255.0 && color.fract() == DVec3::ZERO;
    Some((color / if is_bytes { 255.0 } else { 1.0 }).min(DVec3::splat(1e6)).as_vec3())
}

impl Map {
    /// Parses a texture statement's options and file name, such as `-s 4 1 1 -clamp on old wood.png`.
    fn parse(mut text: &str, from: &Path, numbers: &mut Numbers) -> Option<Self> {
        let (mut scale, mut offset, mut wrap) = (Vec2::ONE, Vec2::ZERO, Wrap::Repeat);
        while let Some((option, rest)) =
            text.split_once(char::is_whitespace).filter(|(word, _)| word.starts_with('-'))
        {
            text = rest.trim_start();
            let most = match option {
                "-s" | "-o" | "-t" => 3,
                "-mm" => 2,
                _ => 1,
            };
            for index in 0..most {
                let Some((word, rest)) = text.split_once(char::is_whitespace) else { break };
                match (option, numbers.read(word)) {
                    ("-s", Some(value)) if index < 2 => scale[index] = value as f32,
                    ("-o", Some(value)) if index < 2 => offset[index] = value as f32,
                    ("-clamp", _) if word.eq_ignore_ascii_case("on") => wrap = Wrap::Clamp,
                    (_, None) if most > 1 => break,
                    _ => {}
                }
                text = rest.trim_start();
            }
        }
        (!text.is_empty()).then(|| Self {
            name: text.trim_matches('"').into(),
            from: from.into(),
            scale,
            offset,
            wrap,
        })
    }

    fn load(&self, holes: Option<&Self>, folder: &mut Folder) -> Option<Picture> {
        let key = |map: &Self| map.from.join(&map.name).display().to_string();
        let import = |map: &Self, folder: &mut Folder| {
            let is_there = folder.find(&map.name, Some(&map.from)).is_some();
            let name = if is_there { &map.name } else { uncommented(&map.name) };
            Ok(Picture::import(folder.fetch(name, Some(&map.from))?)?)
        };
        let whole = folder.picture(key(self), &self.name, |folder| import(self, folder))?;
        let Some(holes) = holes.filter(|holes| holes.name != self.name) else { return Some(whole) };
        let cut = |folder: &mut Folder| Ok(whole.cut_by(&import(holes, folder)?, 0.5)?);
        folder.picture(key(self) + &key(holes), &holes.name, cut).or(Some(whole))
    }
}

/// Splits a line into file names, at spaces that are neither escaped nor in quotes.
fn names(line: &str) -> Vec<String> {
    let escaped = line.replace("\\ ", "\0");
    let pieces = escaped.split('"').enumerate().flat_map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    });
    pieces.take(MAX_LIBRARIES).map(|name| name.replace('\0', " ")).collect()
}
