//! How the shaped tiles of land are stored in a level file.

use std::io::{self, Read, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bevy::math::IVec2;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::error::RecordError;
use crate::build::land::{Cover, Land, Node, TILE_NODES, TileKey};

/// As a height, this means the generated height. As a water level, it means no water.
const UNSET: i16 = i16::MIN;
/// This bit of a cover's byte is set if the node has been cleared of wild plants.
const CLEARED: u8 = 128;
/// The size of a tile's data: two bytes for each node's height, then two for each water level, then one for each cover.
const BYTES: usize = 5 * TILE_NODES;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a tile with a corner and nodes")]
pub struct TileRecord {
    /// The tile's lowest X and Z.
    corner: IVec2,
    /// The nodes' data, compressed with zlib and encoded in Base64.
    nodes: String,
}

impl TileRecord {
    pub fn of(key: TileKey, land: &Land) -> io::Result<Self> {
        let (land, unshaped) = (land.base(), land.unshaped());
        let steps =
            |height: Option<f32>| height.map_or(UNSET, |height| (height / Node::STEP) as i16).to_le_bytes();
        let heights = key
            .nodes()
            .map(|at| Some(land.node_height(at)).filter(|height| *height != unshaped.node_height(at)));
        let waters = key.nodes().map(|at| land.node(at).water);
        let covers = key
            .nodes()
            .map(|at| land.node(at))
            .map(|node| node.cover as u8 | (u8::from(node.is_cleared) * CLEARED));
        let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(&Vec::from_iter(heights.chain(waters).flat_map(steps).chain(covers)))?;
        Ok(Self { corner: key.corner(), nodes: BASE64_STANDARD.encode(packed.finish()?) })
    }

    /// The nodes that differ from those of the `unshaped` land.
    pub fn nodes(self, unshaped: &Land) -> Result<Vec<(IVec2, Node)>, RecordError> {
        let key = TileKey::of(self.corner).filter(|(_, index)| *index == 0).ok_or(RecordError::NoSuchTile)?.0;
        let (packed, mut bytes) = (BASE64_STANDARD.decode(self.nodes).unwrap_or_default(), Vec::new());
        if ZlibDecoder::new(&packed[..]).take(BYTES as u64 + 1).read_to_end(&mut bytes).ok() != Some(BYTES) {
            return Err(RecordError::Damaged("nodes"));
        }
        let height = |index: usize| {
            let steps = i16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]);
            (steps != UNSET).then(|| f32::from(steps) * Node::STEP)
        };
        let mut nodes = Vec::new();
        for (index, at) in key.nodes().enumerate() {
            let byte = bytes[4 * TILE_NODES + index];
            let cover =
                *Cover::VARIANTS.get(usize::from(byte & !CLEARED)).ok_or(RecordError::Damaged("nodes"))?;
            let node = Node {
                height: height(index).unwrap_or(unshaped.node_height(at)),
                water: height(TILE_NODES + index),
                cover,
                is_cleared: byte & CLEARED != 0,
            };
            if node != unshaped.node(at) {
                unshaped.check(at, node)?;
                nodes.push((at, node));
            }
        }
        Ok(nodes)
    }
}
