//! MagicaVoxel `.vox` files, as 1 m grid cubes.

mod chunks;
#[cfg(test)]
pub mod tests;

use bevy::math::{DAffine3, DVec3, I64Vec3};

use super::error::formats::VoxError;
use super::limits::{MAX_DEPTH, MAX_INSTANCES, MAX_SIDE};
use super::note::{Extra, Notes};
use super::{Cause, Note};
use crate::build::{Block, MAX_BLOCKS, Material, Paint, Shape};
use crate::platform::progress;
use chunks::{Contents, Grid, Node};

/// Reads the voxels as cubes, centred on the building ground and standing on it.
pub fn parse(bytes: &[u8], notes: &mut Notes) -> Result<Vec<Block>, Cause> {
    let contents = chunks::read(bytes)?;
    let instances = instances(&contents)?;
    let total = instances.iter().map(|(grid, _)| grid.voxels.len()).fold(0, usize::saturating_add);
    if total > MAX_BLOCKS {
        return Err(VoxError::TooManyVoxels(total).into());
    }
    progress::begin("Reading voxels", total);
    let mut cells = Vec::with_capacity(total);
    for (grid, motion) in instances {
        let pivot = (grid.size / 2.0).floor();
        for &[x, y, z, index] in grid.voxels.iter().filter(|voxel| voxel[3] > 0) {
            let at = motion.transform_point3(DVec3::new(x.into(), y.into(), z.into()) + 0.5 - pivot);
            // The file has Z up. Swapping two axes alone would mirror the model.
            cells.push((DVec3::new(at.x, at.z, -at.y).floor().as_i64vec3(), index));
            progress::step(cells.len())?;
        }
    }
    notes.add_if(contents.has_media, Note::Dropped(Extra::Media));
    let is_animated = contents.has_frames || (contents.nodes.is_empty() && contents.grids.len() > 1);
    notes.add_if(is_animated, Note::Dropped(Extra::Frames));
    // Where objects overlap, MagicaVoxel shows the first since version 200, and the last before that.
    if contents.version < 200 {
        cells.reverse();
    }
    cells.sort_by_key(|(cell, _)| (cell.y, cell.z, cell.x));
    cells.dedup_by_key(|(cell, _)| *cell);

    let corner = |pick: fn(I64Vec3, I64Vec3) -> I64Vec3| cells.iter().map(|(cell, _)| *cell).reduce(pick);
    let (low, high) = corner(I64Vec3::min).zip(corner(I64Vec3::max)).ok_or(VoxError::Empty)?;
    let size = high - low + 1;
    if size.max_element() > MAX_SIDE {
        return Err(VoxError::TooWide(size.max_element()).into());
    }
    // A model that is too tall for the world is lowered into the ground.
    let origin = low + (size / 2).with_y((size.y - MAX_SIDE / 2).max(0));
    let block = |(cell, index): (I64Vec3, u8)| {
        let material = contents.materials.get(&index.into()).copied().unwrap_or(Material::WhitePlastic);
        let paint = Paint::new(material, contents.palette[usize::from(index) - 1]);
        Block::new(Shape::Cube, paint, (cell - origin).as_vec3() + 0.5)
    };
    Ok(cells.into_iter().map(block).collect())
}

/// Every visible grid with its place, in the order of the scene.
fn instances<'a>(contents: &'a Contents) -> Result<Vec<(&'a Grid<'a>, DAffine3)>, VoxError> {
    if contents.nodes.is_empty() {
        // In a file with no scene, any further grids are frames of an animation.
        return Ok(Vec::from_iter(contents.grids.first().map(|grid| (grid, DAffine3::IDENTITY))));
    }
    let (mut found, mut waiting, mut reached) = (Vec::new(), vec![(0, DAffine3::IDENTITY, 0)], 0);
    while let Some((id, outer, depth)) = waiting.pop() {
        if depth > MAX_DEPTH {
            return Err(VoxError::TooDeep(id));
        }
        match contents.nodes.get(&id).ok_or(VoxError::MissingNode(id))? {
            Node::Transform { hidden, layer, .. } if *hidden || contents.hidden_layers.contains(layer) => {}
            Node::Transform { child, motion, .. } => waiting.push((*child, outer * *motion, depth + 1)),
            Node::Group(children) => {
                reached += children.len();
                if reached > MAX_INSTANCES {
                    return Err(VoxError::TooManyObjects);
                }
                waiting.extend(children.iter().rev().map(|child| (*child, outer, depth + 1)));
            }
            Node::Shape(index) => {
                found.push((contents.grids.get(*index).ok_or(VoxError::MissingModel(*index))?, outer));
            }
        }
    }
    Ok(found)
}
