//! The chunks of a MagicaVoxel file.
//!
//! The `dot_vox` crate's reader passes over damaged chunks and ignores the ids of nodes, which
//! would give half a model with no word of it.

use std::collections::{BTreeMap, BTreeSet};

use bevy::math::{DAffine3, DMat3, DVec3};

use crate::build::{Material, Rgb};
use crate::files::error::formats::VoxError;

pub struct Grid<'a> {
    pub size: DVec3,
    /// Each voxel is x, y, z and a colour index.
    pub voxels: &'a [[u8; 4]],
}

pub enum Node {
    Transform {
        child: i32,
        layer: i32,
        hidden: bool,
        motion: DAffine3,
    },
    Group(Vec<i32>),
    /// The index of a grid.
    Shape(usize),
}

pub struct Contents<'a> {
    pub grids: Vec<Grid<'a>>,
    pub nodes: BTreeMap<i32, Node>,
    pub hidden_layers: BTreeSet<i32>,
    /// Colour index i is entry i − 1.
    pub palette: Vec<Rgb>,
    /// The material of each colour index that is not plain plastic.
    pub materials: BTreeMap<i32, Material>,
    pub has_media: bool,
    pub has_frames: bool,
    pub version: i32,
}

pub fn read(bytes: &[u8]) -> Result<Contents<'_>, VoxError> {
    let mut file = Reader(bytes);
    if file.take(4) != Some(b"VOX ") {
        return Err(VoxError::NotVox);
    }
    let (version, main) = (file.int().unwrap_or_default(), file.chunk().ok_or(VoxError::CutShort)?);
    if main.name != b"MAIN" {
        return Err(VoxError::NoMain);
    }
    let palette = dot_vox::DEFAULT_PALETTE.iter().map(|color| Rgb([color.r, color.g, color.b])).collect();
    let mut contents = Contents {
        grids: Vec::new(),
        nodes: BTreeMap::new(),
        hidden_layers: BTreeSet::new(),
        palette,
        materials: BTreeMap::new(),
        has_media: false,
        has_frames: false,
        version,
    };
    // Some writers leave the length of MAIN's children at zero.
    let mut rest = if main.children.is_empty() { file } else { Reader(main.children) };
    let mut size = None;
    while !rest.0.is_empty() {
        let Chunk { name, content, .. } = rest.chunk().ok_or(VoxError::CutShort)?;
        let at = content.as_ptr().addr() - bytes.as_ptr().addr() - 12;
        let damaged = || VoxError::DamagedChunk { name: name.into(), at };
        contents.add(name, Reader(content), &mut size).ok_or_else(damaged)?;
    }
    Ok(contents)
}

impl<'a> Contents<'a> {
    /// Reads one chunk. `size` holds the last `SIZE` chunk until the `XYZI` chunk that it belongs to arrives.
    fn add(&mut self, name: &[u8], mut chunk: Reader<'a>, size: &mut Option<DVec3>) -> Option<()> {
        match name {
            b"SIZE" => {
                *size = Some(DVec3::new(chunk.int()?.into(), chunk.int()?.into(), chunk.int()?.into()))
            }
            b"XYZI" => {
                let length = chunk.count()?.checked_mul(4)?;
                self.grids.push(Grid { size: size.take()?, voxels: chunk.take(length)?.as_chunks().0 });
            }
            b"RGBA" => {
                let colors = chunk.take(4 * 255)?.as_chunks().0.iter();
                self.palette = colors.map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect();
            }
            b"MATL" => {
                let (id, traits) = (chunk.int()?, chunk.dictionary()?);
                self.has_media |= traits.get(&b"_type"[..]) == Some(&&b"_media"[..]);
                self.materials.extend(material(&traits).map(|material| (id, material)));
            }
            // The materials of files from before 2018.
            b"MATT" => {
                let (id, kind) = (chunk.int()?, chunk.count()?);
                let material =
                    [Material::Silver, Material::Glass, Material::Glow].get(kind.wrapping_sub(1)).copied();
                self.materials.extend(material.map(|material| (id, material)));
            }
            b"LAYR" => {
                let (id, attributes) = (chunk.int()?, chunk.dictionary()?);
                self.hidden_layers.extend(is_hidden(&attributes).then_some(id));
            }
            b"nTRN" => {
                let (id, hidden) = (chunk.int()?, is_hidden(&chunk.dictionary()?));
                let (child, _reserved, layer) = (chunk.int()?, chunk.int()?, chunk.int()?);
                let frames = chunk.count()?;
                self.has_frames |= frames > 1;
                let first_frame = if frames > 0 { chunk.dictionary()? } else { Dictionary::new() };
                self.nodes
                    .insert(id, Node::Transform { child, layer, hidden, motion: motion(&first_frame)? });
            }
            b"nGRP" => {
                let (id, _, count) = (chunk.int()?, chunk.dictionary()?, chunk.count()?);
                self.nodes.insert(id, Node::Group((0..count).map(|_| chunk.int()).collect::<Option<_>>()?));
            }
            b"nSHP" => {
                let (id, _, frames) = (chunk.int()?, chunk.dictionary()?, chunk.count()?);
                self.has_frames |= frames > 1;
                self.nodes.insert(
                    id,
                    if frames > 0 { Node::Shape(chunk.count()?) } else { Node::Group(Vec::new()) },
                );
            }
            _ => {}
        }
        Some(())
    }
}

type Dictionary<'a> = BTreeMap<&'a [u8], &'a [u8]>;

fn is_hidden(attributes: &Dictionary) -> bool {
    attributes.get(&b"_hidden"[..]) == Some(&&b"1"[..])
}

fn material(traits: &Dictionary) -> Option<Material> {
    let amount = |key: &[u8]| str::from_utf8(traits.get(key)?).ok()?.trim().parse::<f32>().ok();
    let (kind, weight) = (*traits.get(&b"_type"[..])?, amount(b"_weight"));
    // A blend has only the traits that it lists. Any other kind has its own trait, unless the amount is very low.
    let has = |own_kind: &[u8], amount: Option<f32>, least: f32| match kind {
        b"_blend" => amount.is_some_and(|amount| amount > least),
        _ => kind == own_kind && amount.or(weight).is_none_or(|amount| amount > least / 4.0),
    };
    if has(b"_glass", amount(b"_trans").or(amount(b"_alpha")), 0.2) {
        Some(Material::Glass)
    } else if has(b"_emit", amount(b"_emit"), 0.0) {
        Some(Material::Glow)
    } else {
        let is_polished = amount(b"_rough").is_some_and(|rough| rough < 0.1);
        has(b"_metal", amount(b"_metal"), 0.4).then_some(if is_polished {
            Material::Chrome
        } else {
            Material::Silver
        })
    }
}

fn motion(frame: &Dictionary) -> Option<DAffine3> {
    let text = |key: &[u8], usual| frame.get(key).map_or(Some(usual), |value| str::from_utf8(value).ok());
    let steps = text(b"_t", "0 0 0")?.split_whitespace().map(|word| word.parse::<i32>().ok().map(f64::from));
    let translation: [f64; 3] = steps.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    // Bits 0–1 and 2–3 give the non-zero column of the matrix's first two rows. Bits 4–6 give the three rows' signs.
    let bits: usize = text(b"_r", "4")?.trim().parse().ok()?;
    let (first, second) = (bits & 3, bits >> 2 & 3);
    if first == second || first.max(second) > 2 {
        return None;
    }
    let row = |column: usize, bit: usize| DVec3::AXES[column] * if bits >> bit & 1 == 1 { -1.0 } else { 1.0 };
    let turn = DMat3::from_cols(row(first, 4), row(second, 5), row(3 - first - second, 6)).transpose();
    Some(DAffine3::from_mat3_translation(turn, translation.into()))
}

struct Chunk<'a> {
    name: &'a [u8],
    content: &'a [u8],
    children: &'a [u8],
}

/// A cursor over bytes. Each method returns `None` if they run out.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn int(&mut self) -> Option<i32> {
        Some(i32::from_le_bytes(self.take(4)?.try_into().ok()?))
    }

    fn count(&mut self) -> Option<usize> {
        self.int()?.try_into().ok()
    }

    fn string(&mut self) -> Option<&'a [u8]> {
        self.count().and_then(|length| self.take(length))
    }

    fn dictionary(&mut self) -> Option<Dictionary<'a>> {
        (0..self.count()?).map(|_| Some((self.string()?, self.string()?))).collect()
    }

    fn chunk(&mut self) -> Option<Chunk<'a>> {
        let (name, content, children) = (self.take(4)?, self.count()?, self.count()?);
        Some(Chunk { name, content: self.take(content)?, children: self.take(children)? })
    }
}
