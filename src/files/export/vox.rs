//! MagicaVoxel `.vox`, with Z up.

use std::collections::{BTreeMap, BTreeSet};

use bevy::math::{IVec3, Vec3};

use super::pieces;
use crate::build::{Coat, MAX_BLOCKS, Paint, Rgb, Snapshot};
use crate::files::limits::MAX_SIDE;
use crate::files::note::Notes;
use crate::files::{Cause, Note, voxels};

/// The format's limit for the side of one object.
const SIDE: i32 = 256;
const COLORS: usize = 255;

type Entry = (Coat, Rgb);

/// Encodes the build as a `.vox` file, with `scale` voxels to a metre.
pub fn bytes(build: &Snapshot, scale: f32, notes: &mut Notes) -> Result<Vec<u8>, Cause> {
    let mut blocks = build.blocks();
    let fixtures = pieces::fixtures(&blocks);
    blocks.extend(&fixtures);
    notes.add_if(
        blocks.iter().any(|block| block.as_lamp().is_none() && !voxels::fits(block, scale.recip())),
        Note::Voxelized,
    );
    let cells = voxels::of(&blocks, scale.recip(), MAX_BLOCKS)?;
    let entry = |paint: Paint| (Coat::of(paint.material), paint.shown_color());
    let used: BTreeSet<_> = cells.iter().map(|(_, paint)| entry(*paint)).collect();
    notes.add_if(used.len() > COLORS, Note::FewerColors(used.len()));
    let (palette, indices) = palette(used.into_iter().collect());

    let upright = |cell: IVec3| IVec3::new(cell.x, -1 - cell.z, cell.y);
    let low =
        cells.iter().map(|(cell, _)| upright(*cell)).reduce(IVec3::min).ok_or(Cause::NothingToExport)?;
    let across = cells.iter().map(|(cell, _)| (upright(*cell) - low).max_element() + 1).max().unwrap_or(0);
    if i64::from(across) > MAX_SIDE {
        return Err(Cause::TooWideForVoxels(across));
    }
    let mut objects = BTreeMap::<_, Vec<_>>::new();
    for (cell, paint) in cells {
        let at = upright(cell) - low;
        let [x, y, z] = (at % SIDE).to_array().map(|part| part as u8);
        objects.entry((at / SIDE).to_array()).or_default().push([x, y, z, indices[&entry(paint)]]);
    }

    let (mut body, mut scene) = (Vec::new(), Vec::new());
    let children: Vec<_> = (0..objects.len() as i32).map(|number| 2 + 2 * number).collect();
    scene.extend(chunk(b"nTRN", &[ints(&[0, 0, 1, -1, -1, 1, 0])]));
    scene.extend(chunk(b"nGRP", &[ints(&[1, 0, children.len() as i32]), ints(&children)]));
    for ((number, node), (key, voxels)) in (0..).zip(children).zip(objects) {
        let size = voxels
            .iter()
            .map(|&[x, y, z, _]| IVec3::new(x.into(), y.into(), z.into()) + 1)
            .fold(IVec3::ONE, IVec3::max);
        body.extend(chunk(b"SIZE", &[ints(&size.to_array())]));
        body.extend(chunk(b"XYZI", &[ints(&[voxels.len() as i32]), voxels.into_flattened()]));
        let pivot = low + IVec3::from(key) * SIDE + size / 2;
        let frame = dictionary(&[("_t", &format!("{} {} {}", pivot.x, pivot.y, pivot.z))]);
        scene.extend(chunk(b"nTRN", &[ints(&[node, 0, node + 1, -1, 0, 1]), frame]));
        scene.extend(chunk(b"nSHP", &[ints(&[node + 1, 0, 1, number, 0])]));
    }
    body.extend(scene);
    body.extend(chunk(b"LAYR", &[ints(&[0, 0, -1])]));
    let colors =
        palette.iter().map(|(_, color)| *color).chain(std::iter::repeat(Rgb::hex(0x808080))).take(256);
    body.extend(chunk(
        b"RGBA",
        &[colors.flat_map(|Rgb([red, green, blue])| [red, green, blue, 255]).collect()],
    ));
    for (index, (coat, _)) in (1..).zip(palette) {
        let traits: &[_] = match coat {
            Coat::Glass => &[
                ("_type", "_glass"),
                ("_weight", "0.8"),
                ("_alpha", "0.8"),
                ("_trans", "0.8"),
                ("_rough", "0.05"),
                ("_ior", "0.3"),
            ],
            Coat::Glow => &[("_type", "_emit"), ("_weight", "0.7"), ("_emit", "0.7"), ("_flux", "1")],
            Coat::Metal => &[("_type", "_metal"), ("_weight", "1"), ("_metal", "1"), ("_rough", "0.2")],
            Coat::Matte | Coat::CutOut => continue,
        };
        body.extend(chunk(b"MATL", &[ints(&[index]), dictionary(traits)]));
    }
    Ok([b"VOX ", &ints(&[150])[..], b"MAIN", &ints(&[0, body.len() as i32]), &body].concat())
}

/// Builds the palette by median cut, which keeps every colour exact if there are few enough. Indices start at 1.
fn palette(used: Vec<Entry>) -> (Vec<Entry>, BTreeMap<Entry, u8>) {
    let spread = |entries: &[Entry]| {
        let units = || entries.iter().map(|(_, color)| color.unit());
        units().fold(Vec3::ZERO, |most, unit| most.max(unit))
            - units().fold(Vec3::ONE, |least, unit| least.min(unit))
    };
    let mut sets: Vec<_> =
        used.chunk_by(|a, b| a.0 == b.0).map(|same| (spread(same), same.to_vec())).collect();
    while sets.len() < COLORS.min(used.len()) {
        sets.sort_by(|a, b| a.0.max_element().total_cmp(&b.0.max_element()));
        let Some((widest, mut lower)) = sets.pop() else { break };
        lower.sort_by_key(|(_, color)| color.0[widest.max_position()]);
        let upper = lower.split_off(lower.len() / 2);
        sets.extend([lower, upper].map(|half| (spread(&half), half)));
    }
    let mean = |set: &[Entry]| {
        (set[0].0, Rgb::from_unit(set.iter().map(|(_, color)| color.unit()).sum::<Vec3>() / set.len() as f32))
    };
    let indices = sets
        .iter()
        .zip(1..=u8::MAX)
        .flat_map(|((_, set), index)| set.iter().map(move |entry| (*entry, index)))
        .collect();
    (sets.iter().map(|(_, set)| mean(set)).collect(), indices)
}

pub fn ints(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn chunk(name: &[u8; 4], parts: &[Vec<u8>]) -> Vec<u8> {
    let content = parts.concat();
    [name, &ints(&[content.len() as i32, 0])[..], &content].concat()
}

pub fn dictionary(pairs: &[(&str, &str)]) -> Vec<u8> {
    let string = |text: &str| [&ints(&[text.len() as i32]), text.as_bytes()].concat();
    let strings = pairs.iter().flat_map(|(key, value)| [string(key), string(value)].concat());
    ints(&[pairs.len() as i32]).into_iter().chain(strings).collect()
}
