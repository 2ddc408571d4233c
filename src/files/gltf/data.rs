//! The buffers of a glTF file, unpacked where they are compressed.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::mesh::{Primitive, Semantic};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root};

use super::draco;
use super::list::{List, Rows};
use super::meshopt::Compression;
use crate::files::Cause;
use crate::files::error::GltfError;
use crate::files::limits::MAX_UNPACKED_BYTES;
use crate::files::model::folder::Folder;
use crate::platform::progress;
use gltf::json::root::Get;

pub struct Data<'a> {
    pub root: &'a Root,
    buffers: Vec<Cow<'a, [u8]>>,
    /// What the compressed buffer views hold, by their indices.
    meshopt_views: BTreeMap<usize, Vec<u8>>,
    draco_meshes: BTreeMap<usize, draco::Decoded>,
}

/// Returns the bytes of a `data:` URI, or of the local file that a URI names.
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
        let compressions = root.buffer_views.iter().enumerate().filter_map(|(index, view)| {
            let compression = Compression::of(view).map_err(|_| GltfError::Damaged("buffer view", index));
            Some(compression.transpose()?.map(|compression| (index, compression)))
        });
        let compressions: BTreeMap<_, _> = compressions.collect::<Result<_, _>>()?;
        if compressions.values().map(Compression::unpacked_bytes).fold(0, usize::saturating_add)
            > MAX_UNPACKED_BYTES
        {
            return Err(GltfError::TooLargeUnpacked);
        }
        // A compressed view also names a buffer for readers that cannot unpack it, and that file is often left out.
        let views = root.buffer_views.iter().enumerate();
        let used: BTreeSet<_> = views
            .map(|(index, view)| compressions.get(&index).map_or(view.buffer.value(), |it| it.buffer))
            .collect();
        let load = |(index, buffer): (usize, &gltf::json::Buffer)| match &buffer.uri {
            Some(uri) if used.contains(&index) => {
                fetch(uri, folder).map(Cow::Owned).map_err(|cause| GltfError::Buffer(uri.clone(), cause))
            }
            _ => Ok(Cow::Borrowed(binary.unwrap_or_default())),
        };
        let buffers = root.buffers.iter().enumerate().map(load).collect::<Result<_, _>>()?;
        let mut data = Self { root, buffers, meshopt_views: BTreeMap::new(), draco_meshes: BTreeMap::new() };
        for (index, compression) in compressions {
            let packed =
                data.bytes(index, compression.buffer, compression.byte_offset, compression.byte_length)?;
            let unpacked = compression.unpack(packed).ok_or(GltfError::Damaged("buffer view", index))?;
            data.meshopt_views.insert(index, unpacked);
        }
        Ok(data)
    }

    pub fn view(&self, index: Index<View>) -> Result<&[u8], GltfError> {
        if let Some(unpacked) = self.meshopt_views.get(&index.value()) {
            return Ok(unpacked);
        }
        let view = get(self.root, "buffer view", index)?;
        self.bytes(index.value(), view.buffer.value(), size(view.byte_offset), size(view.byte_length))
    }

    /// Returns a range of a buffer. If it is out of bounds, the error names `view`.
    fn bytes(&self, view: usize, buffer: usize, offset: usize, length: usize) -> Result<&[u8], GltfError> {
        let buffer = self.buffers.get(buffer).ok_or(GltfError::Missing("buffer", buffer))?;
        buffer
            .get(offset..)
            .and_then(|rest| rest.get(..length))
            .ok_or(GltfError::Damaged("buffer view", view))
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
        Ok(List { count, width, divisor: divisor(accessor), dense, sparse: sparse.transpose()?, damaged })
    }

    /// Decodes the Draco meshes of these primitives, each once.
    pub fn decode_draco<'p>(&mut self, primitives: impl Iterator<Item = &'p Primitive>) -> Result<(), Cause> {
        let mut budget = draco::Budget::default();
        for view in primitives.filter_map(draco::view_of) {
            if !self.draco_meshes.contains_key(&view.value()) {
                progress::check()?;
                let mesh = draco::decode(self.view(view)?, view, &mut budget)?;
                self.draco_meshes.insert(view.value(), mesh);
            }
        }
        Ok(())
    }

    pub fn draco_mesh(&self, primitive: &Primitive) -> Option<&draco::Decoded> {
        self.draco_meshes.get(&draco::view_of(primitive)?.value())
    }

    pub fn indices(&self, primitive: &Primitive) -> Result<Option<List<'_>>, GltfError> {
        let Some(mesh) = self.draco_mesh(primitive) else {
            return primitive.indices.map(|indices| self.list(indices)).transpose();
        };
        let count = 3 * mesh.triangles();
        let dense = Some(Rows::packed(&mesh.indices, count, ComponentType::U32, 1));
        let damaged = GltfError::Damaged("accessor", primitive.indices.map_or(0, |indices| indices.value()));
        Ok(Some(List { count, width: 1, divisor: 1.0, dense, sparse: None, damaged }))
    }

    pub fn attribute(
        &self,
        primitive: &Primitive,
        semantic: Semantic,
    ) -> Result<Option<List<'_>>, GltfError> {
        let id = draco::attribute_id(primitive, &semantic.to_string());
        let Some(&index) = primitive.attributes.get(&Checked::Valid(semantic)) else { return Ok(None) };
        let Some((mesh, id)) = self.draco_mesh(primitive).zip(id) else { return self.list(index).map(Some) };
        let damaged = GltfError::Damaged("accessor", index.value());
        let &(width, ref floats) = mesh.attributes.get(&id).ok_or(damaged.clone())?;
        let dense = Some(Rows::packed(floats, mesh.vertices, ComponentType::F32, width));
        let divisor = divisor(get(self.root, "accessor", index)?);
        Ok(Some(List { count: mesh.vertices, width, divisor, dense, sparse: None, damaged }))
    }
}

fn divisor(accessor: &Accessor) -> f64 {
    let Checked::Valid(component) = accessor.component_type else { return 1.0 };
    match component.0 {
        ComponentType::I8 if accessor.normalized => 127.0,
        ComponentType::U8 if accessor.normalized => 255.0,
        ComponentType::I16 if accessor.normalized => 32767.0,
        ComponentType::U16 if accessor.normalized => 65535.0,
        _ => 1.0,
    }
}

pub fn get<'a, T>(root: &'a Root, kind: &'static str, index: Index<T>) -> Result<&'a T, GltfError>
where
    Root: Get<T>,
{
    root.get(index).ok_or(GltfError::Missing(kind, index.value()))
}
