//! The physically based materials of a glTF file, and their textures.

use std::collections::HashMap;
use std::sync::Arc;

use gltf::json::extensions::material::{self as extensions, EmissiveStrength, EmissiveStrengthFactor};
use gltf::json::material::{
    AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor,
};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::Document;
use crate::build::{Coat, Material, Pattern, Rgb, Texture};
use crate::files::export::pieces::Piece;
use crate::files::texture;
use crate::patterns;

const PATTERN_PIXELS: u32 = 256;

/// What has been written, so that nodes share it.
#[derive(Default)]
pub struct Known {
    materials: HashMap<(Option<Material>, Coat, Option<Rgb>, Option<usize>), Index<json::Material>>,
    textures: Vec<Arc<Texture>>,
    patterns: HashMap<Pattern, Option<Arc<Texture>>>,
}

impl Document {
    pub(super) fn material(&mut self, piece: &Piece) -> Index<json::Material> {
        let pattern = piece.material.and_then(|material| material.finish().pattern).and_then(|pattern| {
            let paint =
                || texture::encode(&patterns::picture(pattern, PATTERN_PIXELS).into()).ok().map(Arc::new);
            self.materials.patterns.entry(pattern).or_insert_with(paint).clone()
        });
        let (texture, coat) =
            (piece.part.texture.clone().or(pattern).map(|picture| self.texture(picture)), piece.part.coat);
        let key = (piece.material, coat, piece.color, texture.map(|texture| texture.value()));
        if let Some(&known) = self.materials.materials.get(&key) {
            return known;
        }
        let color = piece.color.unwrap_or(Rgb::WHITE).linear();
        let mut material = json::Material {
            name: Some(piece.name.clone()),
            double_sided: piece.material.is_none(),
            alpha_mode: Valid(match coat {
                Coat::Glass => AlphaMode::Blend,
                Coat::CutOut => AlphaMode::Mask,
                _ => AlphaMode::Opaque,
            }),
            pbr_metallic_roughness: PbrMetallicRoughness {
                base_color_factor: PbrBaseColorFactor(color.extend(piece.opacity()).into()),
                base_color_texture: texture.map(|index| json::texture::Info {
                    index,
                    tex_coord: 0,
                    extensions: None,
                    extras: None,
                }),
                metallic_factor: StrengthFactor((coat == Coat::Metal).into()),
                roughness_factor: StrengthFactor(piece.roughness()),
                ..Default::default()
            },
            ..Default::default()
        };
        if coat == Coat::Glow {
            self.uses("KHR_materials_emissive_strength");
            let strength =
                EmissiveStrength { emissive_strength: EmissiveStrengthFactor(Material::Glow.finish().glow) };
            material.emissive_factor = EmissiveFactor(color.into());
            material.emissive_texture = material.pbr_metallic_roughness.base_color_texture.clone();
            material.extensions =
                Some(extensions::Material { emissive_strength: Some(strength), ..Default::default() });
        }
        let index = self.root.push(material);
        self.materials.materials.insert(key, index);
        index
    }

    fn texture(&mut self, picture: Arc<Texture>) -> Index<json::Texture> {
        if let Some(known) = self.materials.textures.iter().position(|known| *known == picture) {
            return Index::new(known as u32);
        }
        let view = self.view(None, |binary| binary.extend(&picture.0));
        let mime_type = Some(json::image::MimeType(texture::format(&picture).to_mime_type().into()));
        let source = self.root.push(json::Image {
            buffer_view: Some(view),
            mime_type,
            name: None,
            uri: None,
            extensions: None,
            extras: None,
        });
        self.materials.textures.push(picture);
        self.root.push(json::Texture { source, name: None, sampler: None, extensions: None, extras: None })
    }
}
