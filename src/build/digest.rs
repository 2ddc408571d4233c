//! A short hash of a thing's whole value, which is the same on every machine.

use std::num::NonZeroU64;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use super::{Block, Kind, Paint, Rgb, Thing};

/// A hash that detects whether a thing has changed. It is not cryptographic, so it can be forged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Digest(NonZeroU64);

impl Digest {
    pub fn of(thing: &Thing) -> Self {
        let hash = match thing {
            Thing::Block(block) => of_block(block),
            other => of_json(other),
        };
        Self(NonZeroU64::new(hash).unwrap_or(NonZeroU64::MIN))
    }
}

/// Hashes the fields directly. A level can have millions of blocks, so going through JSON would be too slow.
fn of_block(Block { kind, position, rotation, scale, group }: &Block) -> u64 {
    let painted = |tag: u8, Paint { material, color, is_window }: Paint| {
        let Rgb([red, green, blue]) = color.unwrap_or(Rgb::WHITE);
        u64::from_le_bytes([
            tag,
            material as u8,
            color.is_some().into(),
            red,
            green,
            blue,
            is_window.into(),
            0,
        ])
    };
    let seed = match kind {
        Kind::Solid(shape, paint) => painted(*shape as u8, *paint),
        Kind::Lamp(lamp) => of_json(lamp),
        Kind::Model(paint, model) => XxHash64::oneshot(painted(u8::MAX, *paint), &model.hash().0),
    };
    let ([x, y, z], [i, j, k, w], [width, height, depth]) =
        (position.to_array(), rotation.to_array(), scale.to_array());
    // Adding zero turns −0 into 0, as packing a grid cube does.
    let numbers = [x, y, z, i, j, k, w, width, height, depth].map(|number| (number + 0.0).to_le_bytes());
    let group = group.map_or(0, |group| u64::from(group.0) + 1);
    XxHash64::oneshot(XxHash64::oneshot(seed, &group.to_le_bytes()), numbers.as_flattened())
}

fn of_json(value: &impl Serialize) -> u64 {
    XxHash64::oneshot(0, &serde_json::to_vec(value).unwrap_or_default())
}
