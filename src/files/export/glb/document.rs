//! A glTF file while it is being put together.

use crate::build::{Coat, Material, Pattern, Rgb, Sampling, Texture};
use gltf::json;
use gltf::json::Index;
use gltf::json::Root;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Document {
    pub(super) root: Root,
    pub(super) binary: Vec<u8>,
    pub(super) materials: Known,
}

/// The materials and textures that have been written so far, so that nodes can share them.
#[derive(Default)]
pub struct Known {
    pub(super) materials:
        HashMap<(Option<Material>, Coat, Option<Rgb>, Option<usize>), Index<json::Material>>,
    pub(super) images: Vec<Arc<Texture>>,
    pub(super) textures: HashMap<(usize, Sampling), Index<json::Texture>>,
    pub(super) patterns: HashMap<Pattern, Option<Arc<Texture>>>,
}
