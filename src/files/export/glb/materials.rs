//! The physically based materials of a glTF file, and their textures.

use std::sync::Arc;

use gltf::json::extensions::material::{self as extensions, EmissiveStrength, EmissiveStrengthFactor};
use gltf::json::material::{
    AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor,
};
use gltf::json::texture::{MagFilter, MinFilter, WrappingMode};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::document::Document;
use crate::build::{Coat, Material, Rgb, Sampling, Texture, Wrap, patterns};
use crate::files::export::pieces::Piece;
use crate::files::texture;

const PATTERN_PIXELS: u32 = 256;

impl Document {
    pub(super) fn material(&mut self, piece: &Piece) -> Index<json::Material> {
        let pattern = piece.material.and_then(|material| material.finish().pattern).and_then(|pattern| {
            let paint =
                || texture::encode(&patterns::picture(pattern, PATTERN_PIXELS).into()).ok().map(Arc::new);
            self.materials.patterns.entry(pattern).or_insert_with(paint).clone()
        });
        let picture = piece.part.texture.clone().or(pattern);
        let (texture, coat) =
            (picture.map(|picture| self.texture(picture, piece.part.sampling)), piece.part.coat);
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

    fn texture(&mut self, picture: Arc<Texture>, sampling: Sampling) -> Index<json::Texture> {
        let source = self.image(picture);
        *self.materials.textures.entry((source.value(), sampling)).or_insert_with(|| {
            let sampler = (sampling != Sampling::default()).then(|| self.root.push(sampler(sampling)));
            self.root.push(json::Texture { source, name: None, sampler, extensions: None, extras: None })
        })
    }

    fn image(&mut self, picture: Arc<Texture>) -> Index<json::Image> {
        if let Some(known) = self.materials.images.iter().position(|known| *known == picture) {
            return Index::new(known as u32);
        }
        let view = self.view(None, |binary| binary.extend(&picture.0));
        let mime_type = Some(json::image::MimeType(texture::format(&picture).to_mime_type().into()));
        self.materials.images.push(picture);
        self.root.push(json::Image {
            buffer_view: Some(view),
            mime_type,
            name: None,
            uri: None,
            extensions: None,
            extras: None,
        })
    }
}

fn sampler(Sampling { is_pixelated, wrap }: Sampling) -> json::texture::Sampler {
    let [wrap_s, wrap_t] = wrap.map(|wrap| match wrap {
        Wrap::Repeat => Valid(WrappingMode::Repeat),
        Wrap::Clamp => Valid(WrappingMode::ClampToEdge),
        Wrap::Mirror => Valid(WrappingMode::MirroredRepeat),
    });
    json::texture::Sampler {
        mag_filter: is_pixelated.then_some(Valid(MagFilter::Nearest)),
        min_filter: is_pixelated.then_some(Valid(MinFilter::NearestMipmapLinear)),
        wrap_s,
        wrap_t,
        ..Default::default()
    }
}
