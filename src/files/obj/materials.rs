//! The colours and textures in a model's MTL files. What is missing becomes a warning.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::math::Vec3;

use super::Fetch;
use super::error::{LeftOut, ObjError};
use crate::build::{Model, Rgb, Texture};
use crate::files::{decode_leniently, texture};

const MAX_LIBRARIES: usize = 16;

#[derive(Default)]
struct Entry {
    color: Option<Rgb>,
    picture: Option<String>,
}

#[derive(Default)]
pub struct Library {
    entries: BTreeMap<String, Entry>,
    textures: BTreeMap<String, Option<Arc<Texture>>>,
    pub warnings: Vec<ObjError>,
}

/// Each line's first word, and the rest of it.
fn statements(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines()
        .filter_map(|line| line.trim().split_once(char::is_whitespace))
        .map(|(word, rest)| (word, rest.trim()))
}

impl Library {
    /// Reads every MTL file that the text of an OBJ names.
    pub fn read(obj: &str, fetch: Fetch) -> Self {
        let named = |keyword| -> BTreeSet<_> {
            statements(obj).filter(|(word, _)| *word == keyword).map(|(_, rest)| rest).collect()
        };
        let mut library = Self::default();
        for line in named("mtllib").into_iter().take(MAX_LIBRARIES) {
            // Either one name with spaces in it, or several names with their spaces escaped.
            let escaped = line.replace("\\ ", "\0");
            let several = escaped.split_whitespace().take(MAX_LIBRARIES).map(|name| name.replace('\0', " "));
            let found: Vec<_> = match fetch(line) {
                Ok(bytes) => vec![bytes],
                Err(_) => several.filter_map(|name| fetch(&name).ok()).collect(),
            };
            if found.is_empty() {
                library.warnings.push(ObjError::MissingLibrary(line.into()));
            }
            found.iter().for_each(|bytes| library.add(&decode_leniently(bytes)));
        }
        let unknown = named("usemtl").into_iter().find(|name| !library.entries.contains_key(*name));
        if let Some(name) = unknown.filter(|_| library.warnings.is_empty()) {
            library.warnings.push(ObjError::UnknownMaterial(name.into()));
        }
        library
    }

    fn add(&mut self, mtl: &str) {
        let mut current = None;
        for (keyword, rest) in statements(mtl) {
            match (keyword.to_ascii_lowercase().as_str(), &mut current) {
                ("newmtl", _) => current = Some(self.entries.entry(rest.into()).or_default()),
                ("kd", Some(entry)) => entry.color = color(rest),
                ("map_kd", Some(entry)) => entry.picture = Some(without_options(rest).into()),
                _ => {}
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.entries.keys().cloned()
    }

    /// A texture takes the place of the colour, as it does in the programs that write both.
    pub fn surface(&mut self, material: &str, fetch: Fetch) -> (Option<Rgb>, Option<Arc<Texture>>) {
        let Some(Entry { color, picture }) = self.entries.get(material) else { return (None, None) };
        let Some(name) = picture else { return (*color, None) };
        let room = match self.textures.len() < Model::MAX_TEXTURES {
            true => Ok(()),
            false => Err(LeftOut::TooMany),
        };
        let load = || {
            let loaded = room.and_then(|()| Ok(texture::import(fetch(name)?)?));
            let warn = |cause| self.warnings.push(ObjError::TextureLeftOut(name.clone(), cause));
            loaded.map(Arc::new).map_err(warn).ok()
        };
        let texture = self.textures.entry(name.clone()).or_insert_with(load).clone();
        (if texture.is_some() { Some(Rgb::WHITE) } else { *color }, texture)
    }
}

fn color(text: &str) -> Option<Rgb> {
    let channels: Vec<f32> = text.split_whitespace().map_while(|word| word.parse().ok()).collect();
    match channels[..] {
        [gray] => Some(Rgb::from_unit(Vec3::splat(gray))),
        [red, green, blue, ..] => Some(Rgb::from_unit(Vec3::new(red, green, blue))),
        _ => None,
    }
}

/// The file name in `-s 1 1 1 -clamp on old wood.png`.
fn without_options(mut text: &str) -> &str {
    let has_options = text.starts_with('-');
    while let Some((word, rest)) = text.split_once(char::is_whitespace)
        && has_options
        && (word.starts_with('-') || word.parse::<f32>().is_ok() || matches!(word, "on" | "off"))
    {
        text = rest.trim_start();
    }
    text.trim_matches('"')
}
