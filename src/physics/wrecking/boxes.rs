//! Fits a few boxes to a piece of rubble. A collider for each of its blocks would be far too slow.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;

use super::strength::volume;
use crate::build::{Block, Bounds};

/// A box is good enough if its blocks fill this fraction of it, or if it is shorter than `SMALL` metres.
const FULL: f32 = 0.5;
const SMALL: f32 = 0.45;
/// The smallest boxes are left out, as long as the rest have this fraction of the volume.
const ENOUGH: f32 = 0.97;
/// Each side is moved in by this many metres, so that stones do not jam in the hole that they came from.
const CLEARANCE: f32 = 0.015;
const THINNEST: f32 = 0.05;

struct Fitted {
    pose: Isometry3d,
    size: Vec3,
    /// The volume of its blocks.
    volume: f32,
}

/// Returns the collider of blocks, for a body whose pose is `start` while they are as built.
pub fn collider(blocks: &[Block], start: Isometry3d) -> Collider {
    let mut boxes = Vec::new();
    fit(&mut Vec::from_iter(blocks), &mut boxes);
    boxes.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    let mut missing = ENOUGH * boxes.iter().map(|own| own.volume).sum::<f32>();
    let wanted = boxes.into_iter().take_while(|own| {
        missing -= own.volume;
        missing + own.volume >= 0.0
    });
    let part = |Fitted { pose, size, .. }| {
        let (local, half) =
            (start.inverse_mul(pose), (size / 2.0 - CLEARANCE).max(Vec3::splat(THINNEST / 2.0)));
        (local.translation.into(), local.rotation.normalize(), Collider::cuboid(half.x, half.y, half.z))
    };
    let parts: Vec<(Vec3, Quat, Collider)> = wanted.map(part).collect();
    match &parts[..] {
        [(_, _, only)] if blocks.len() == 1 => only.clone(),
        _ => Collider::compound(parts),
    }
}

/// Adds a box that is turned like the largest block, or else fits each half of the blocks.
fn fit(blocks: &mut [&Block], boxes: &mut Vec<Fitted>) {
    let Some(turn) = blocks.iter().max_by(|a, b| volume(a).total_cmp(&volume(b))).map(|block| block.rotation)
    else {
        return;
    };
    let back = turn.inverse();
    let turned = |block: &&Block| {
        let size = Mat3::from_quat(back * block.rotation).abs() * block.scale.abs();
        Bounds::around(back * block.position, size / 2.0)
    };
    let Some(bounds) = Bounds::enclosing(blocks.iter().map(turned)) else { return };
    let (size, volume) = (bounds.size(), blocks.iter().copied().map(volume).sum::<f32>());
    // A thin sheet, such as a patch of roof, may be mostly air.
    let slack = 0.12 * size.element_product() / size.min_element().max(1e-3) * f32::from(blocks.len() > 12);
    if blocks.len() == 1 || size.max_element() < SMALL || volume > FULL * (size.element_product() - slack) {
        return boxes.push(Fitted { pose: Isometry3d::new(turn * bounds.centre(), turn), size, volume });
    }
    let centres = Bounds::of_points(blocks.iter().map(|block| back * block.position)).unwrap_or(bounds);
    let along = |block: &&Block| (back * block.position)[centres.size().max_position()];
    blocks.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let (low, high) = blocks.split_at_mut(blocks.len() / 2);
    fit(low, boxes);
    fit(high, boxes);
}
