//! Buffer views that are compressed with `EXT_meshopt_compression`, or with its successor from Khronos.

use bytemuck::{cast_slice, cast_slice_mut};
use gltf::json::buffer::View;
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde::Deserialize;

pub const EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// Where a view's compressed bytes are, and how to unpack them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compression {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: usize,
    pub byte_length: usize,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

impl Compression {
    /// Reads a view's compression settings. Returns `None` if it is not compressed.
    pub fn of(view: &View) -> serde_json::Result<Option<Self>> {
        let extension = EXTENSIONS.iter().find_map(|name| view.extensions.as_ref()?.others.get(*name));
        extension.map(Self::deserialize).transpose()
    }

    pub fn unpacked_bytes(&self) -> usize {
        self.count.saturating_mul(self.byte_stride)
    }

    /// Decompresses the view. Returns `None` if the bytes are damaged, or do not suit the stride.
    pub fn unpack(&self, packed: &[u8]) -> Option<Vec<u8>> {
        let (count, stride) = (self.count, self.byte_stride);
        // A buffer of `u32` is aligned for every type that the decoders write.
        let mut words = vec![0_u32; self.unpacked_bytes().div_ceil(4)];
        match (self.mode, stride) {
            (Mode::Attributes, 4..=256) if stride.is_multiple_of(4) => {
                vertexcodec::decode_vertex_buffer(cast_slice_mut(&mut words), count, stride, packed).ok()?;
                self.undo_filter(&mut words)?;
            }
            (Mode::Triangles, _) if !count.is_multiple_of(3) => return None,
            (Mode::Triangles, 2) => {
                indexcodec::decode_index_buffer::<u16>(&mut cast_slice_mut(&mut words)[..count], packed)
                    .ok()?
            }
            (Mode::Triangles, 4) => indexcodec::decode_index_buffer(&mut words, packed).ok()?,
            (Mode::Indices, 2) => {
                indexcodec::decode_index_sequence::<u16>(&mut cast_slice_mut(&mut words)[..count], packed)
                    .ok()?
            }
            (Mode::Indices, 4) => indexcodec::decode_index_sequence(&mut words, packed).ok()?,
            _ => return None,
        }
        Some(cast_slice(&words)[..count * stride].to_vec())
    }

    fn undo_filter(&self, words: &mut [u32]) -> Option<()> {
        match (self.filter, self.byte_stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, 4) => vertexfilter::decode_filter_oct8(cast_slice_mut(words)),
            (Filter::Octahedral, 8) => vertexfilter::decode_filter_oct16(cast_slice_mut(words)),
            (Filter::Quaternion, 8) => vertexfilter::decode_filter_quat(cast_slice_mut(words)),
            (Filter::Exponential, _) => vertexfilter::decode_filter_exp(words),
            (Filter::Color, 4) => vertexfilter::decode_filter_color8(cast_slice_mut(words)),
            (Filter::Color, 8) => vertexfilter::decode_filter_color16(cast_slice_mut(words)),
            _ => return None,
        }
        Some(())
    }
}
