//! The buffers of a glTF file, and the lists of numbers in them.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root};

use super::{GltfError, get};
use crate::files::Cause;
use crate::files::model::Folder;

pub struct Data<'a> {
    pub root: &'a Root,
    buffers: Vec<Cow<'a, [u8]>>,
}

/// What a URI holds, or the file that it names.
pub fn fetch(uri: &str, folder: &mut Folder) -> Result<Vec<u8>, Box<Cause>> {
    if let Some((_, text)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(',')) {
        let bytes = BASE64_STANDARD_NO_PAD.decode(text.trim_end_matches('='));
        return bytes
            .map_err(|_| Cause::from(GltfError::Container("its Base64 cannot be read".into())).into());
    }
    let name = uri.strip_prefix("file://").unwrap_or(uri);
    if name.contains("://") || name.starts_with("//") {
        return Err(Cause::from(GltfError::Network(uri.into())).into());
    }
    let decoded = percent_encoding::percent_decode_str(name).decode_utf8_lossy();
    let path = folder.find(&decoded, None).or_else(|| folder.find(name, None));
    folder.read(&path.ok_or(Cause::Missing)?)
}

fn size(number: impl Into<Option<USize64>>) -> usize {
    number.into().map_or(0, |number| number.0.try_into().unwrap_or(usize::MAX))
}

impl<'a> Data<'a> {
    pub fn load(root: &'a Root, binary: Option<&'a [u8]>, folder: &mut Folder) -> Result<Self, GltfError> {
        let load = |buffer: &gltf::json::Buffer| match &buffer.uri {
            Some(uri) => {
                fetch(uri, folder).map(Cow::Owned).map_err(|cause| GltfError::Buffer(uri.clone(), cause))
            }
            None => Ok(Cow::Borrowed(binary.unwrap_or_default())),
        };
        Ok(Self { root, buffers: root.buffers.iter().map(load).collect::<Result<_, _>>()? })
    }

    pub fn view(&self, index: Index<View>) -> Result<&[u8], GltfError> {
        let view = get(self.root, "buffer view", index)?;
        let buffer =
            self.buffers.get(view.buffer.value()).ok_or(GltfError::Missing("buffer", view.buffer.value()))?;
        let bytes = buffer.get(size(view.byte_offset)..).and_then(|rest| rest.get(..size(view.byte_length)));
        bytes.ok_or(GltfError::Damaged("buffer view", index.value()))
    }

    pub fn list(&self, index: Index<Accessor>) -> Result<List<'_>, GltfError> {
        let (accessor, damaged) =
            (get(self.root, "accessor", index)?, GltfError::Damaged("accessor", index.value()));
        let (Checked::Valid(component), Checked::Valid(kind)) = (accessor.component_type, accessor.type_)
        else {
            return Err(damaged);
        };
        let rows = |view: Index<View>,
                    offset: usize,
                    count: usize,
                    component: ComponentType,
                    width: usize| {
            let row = width * component.size();
            let stride =
                get(self.root, "buffer view", view)?.byte_stride.map_or(row, |stride| stride.0.max(row));
            let length = count.saturating_sub(1).saturating_mul(stride).saturating_add(row * count.min(1));
            let bytes =
                self.view(view)?.get(offset..).and_then(|rest| rest.get(..length)).ok_or(damaged.clone())?;
            Ok::<_, GltfError>(Rows { bytes, count, stride, component })
        };
        let (count, width) = (size(accessor.count), kind.multiplicity());
        let dense = accessor
            .buffer_view
            .map(|view| rows(view, size(accessor.byte_offset), count, component.0, width))
            .transpose()?;
        let sparse = accessor.sparse.as_ref().map(|sparse| {
            let (places, values, count) = (&sparse.indices, &sparse.values, size(sparse.count));
            let Checked::Valid(place_type) = places.component_type else { return Err(damaged.clone()) };
            Ok([
                rows(places.buffer_view, size(places.byte_offset), count, place_type.0, 1)?,
                rows(values.buffer_view, size(values.byte_offset), count, component.0, width)?,
            ])
        });
        let divisor = match component.0 {
            ComponentType::I8 if accessor.normalized => 127.0,
            ComponentType::U8 if accessor.normalized => 255.0,
            ComponentType::I16 if accessor.normalized => 32767.0,
            ComponentType::U16 if accessor.normalized => 65535.0,
            _ => 1.0,
        };
        Ok(List { count, width, divisor, dense, sparse: sparse.transpose()?, damaged })
    }
}

struct Rows<'a> {
    bytes: &'a [u8],
    count: usize,
    stride: usize,
    component: ComponentType,
}

impl Rows<'_> {
    fn number(&self, row: usize, column: usize) -> f64 {
        let at = &self.bytes[row * self.stride + column * self.component.size()..];
        match self.component {
            ComponentType::I8 => (at[0] as i8).into(),
            ComponentType::U8 => at[0].into(),
            ComponentType::I16 => i16::from_le_bytes([at[0], at[1]]).into(),
            ComponentType::U16 => u16::from_le_bytes([at[0], at[1]]).into(),
            ComponentType::U32 => u32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(),
            ComponentType::F32 => f32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(),
        }
    }

    /// In a rising list.
    fn position_of(&self, wanted: f64) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            if self.number(middle, 0) < wanted { low = middle + 1 } else { high = middle }
        }
        (low < self.count && self.number(low, 0) == wanted).then_some(low)
    }
}

/// It is read in place, since many small meshes may share one large list.
pub struct List<'a> {
    pub count: usize,
    width: usize,
    divisor: f64,
    dense: Option<Rows<'a>>,
    /// The places of the rows that are replaced, and what replaces them.
    sparse: Option<[Rows<'a>; 2]>,
    damaged: GltfError,
}

impl List<'_> {
    pub fn row<const N: usize>(&self, row: usize) -> Result<[f64; N], GltfError> {
        if row >= self.count || N > self.width {
            return Err(self.damaged.clone());
        }
        let replaced =
            self.sparse.as_ref().and_then(|[places, values]| Some((values, places.position_of(row as f64)?)));
        let source = replaced.or(self.dense.as_ref().map(|rows| (rows, row)));
        Ok(std::array::from_fn(|column| {
            source.map_or(0.0, |(rows, row)| rows.number(row, column) / self.divisor)
        }))
    }
}
