//! Converts a glTF material to a colour, a coat and a texture.

use std::sync::Arc;

use bevy::math::{Affine2, Vec2, Vec3, Vec4};
use gltf::json::material::AlphaMode;
use gltf::json::texture::{Info, MagFilter, Sampler, WrappingMode};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Image, Index, Material};

use super::data::{Data, fetch, get};
use crate::build::{Coat, Sampling, Texture, Wrap};
use crate::files::error::GltfError;
use crate::files::model::conventions::{PLAIN, outshines};
use crate::files::model::folder::Folder;
use crate::files::note::Extra;
use crate::files::texture::Picture;
use crate::files::{Cause, Note};

pub struct Surface {
    /// The linear base colour, or `None` for a primitive with no material.
    color: Option<Vec3>,
    pub coat: Coat,
    pub map: Option<Map>,
}

pub struct Map {
    pub texture: Arc<Texture>,
    /// The index of the uv set that the texture uses. `motion` transforms those uvs.
    pub set: u32,
    pub motion: Affine2,
    pub sampling: Sampling,
}

impl Surface {
    pub const NONE: Self = Self { color: None, coat: Coat::Matte, map: None };

    pub fn color(&self, of_vertex: Option<Vec3>) -> Vec3 {
        match (self.color, of_vertex) {
            (Some(own), Some(of_vertex)) => own * of_vertex,
            (own, of_vertex) => own.or(of_vertex).unwrap_or(PLAIN.linear()),
        }
    }

    pub fn of(material: &Material, data: &Data, folder: &mut Folder) -> Result<Self, GltfError> {
        let (usual, extensions) = (&material.pbr_metallic_roughness, material.extensions.as_ref());
        let older =
            extensions.and_then(|extensions| extensions.others.get("KHR_materials_pbrSpecularGlossiness"));
        let factor = older.and_then(|older| serde_json::from_value(older["diffuseFactor"].clone()).ok());
        let factor = Vec4::from_array(factor.unwrap_or(usual.base_color_factor.0));
        let older_info =
            older.and_then(|older| serde_json::from_value::<Info>(older["diffuseTexture"].clone()).ok());
        let has_alpha = material.alpha_mode != Valid(AlphaMode::Opaque);
        let cutoff = material
            .alpha_cutoff
            .filter(|_| material.alpha_mode == Valid(AlphaMode::Mask))
            .map_or(0.5, |cutoff| cutoff.0);
        let info = older_info.as_ref().or(usual.base_color_texture.as_ref());
        let (map, picture) =
            info.map(|info| Map::of(info, cutoff, data, folder)).transpose()?.flatten().unzip();

        // An emissive texture is supported only if it is also the base colour texture.
        let has_glow_map = material
            .emissive_texture
            .as_ref()
            .is_some_and(|glow| info.is_none_or(|own| own.index != glow.index));
        let maps =
            [material.normal_texture.is_some(), has_glow_map, usual.metallic_roughness_texture.is_some()];
        folder.notes.add_if(maps.contains(&true), Note::Dropped(Extra::Maps));
        let transmission = extensions
            .and_then(|extensions| extensions.transmission.as_ref())
            .map_or(0.0, |clear| clear.transmission_factor.0);
        let opacity =
            factor.w * picture.as_ref().map_or(1.0, |picture| f32::from(picture.opacity[1]) / 255.0);
        let strength = extensions
            .and_then(|extensions| extensions.emissive_strength.as_ref())
            .map_or(1.0, |glow| glow.emissive_strength.0);
        let glow = Vec3::from(material.emissive_factor.0) * strength;
        let is_glowing = outshines(glow, factor.truncate()) && !has_glow_map;
        // A nearly black emissive colour gets its brightness from the strength, so the product is used instead.
        let emission =
            Some(Vec3::from(material.emissive_factor.0)).filter(|color| color.max_element() > 0.03);
        let emission = emission.unwrap_or(glow / glow.max_element().max(1.0));
        let is_faint = !is_glowing && glow.max_element() > 0.0 && !has_glow_map;
        folder.notes.add_if(is_faint, Note::Dropped(Extra::FaintGlows));
        // glTF's default material is fully metallic and fully rough, so rough surfaces do not count as metal.
        let is_metal = usual.metallic_factor.0 > 0.5
            && usual.roughness_factor.0 < 0.7
            && usual.metallic_roughness_texture.is_none();
        let coat = match () {
            () if has_alpha && picture.as_ref().is_some_and(Picture::has_holes) => Coat::CutOut,
            () if transmission > 0.3
                || (material.alpha_mode == Valid(AlphaMode::Blend) && opacity < 0.95) =>
            {
                Coat::Glass
            }
            () if is_glowing => Coat::Glow,
            () if is_metal => Coat::Metal,
            () => Coat::Matte,
        };
        Ok(Self {
            color: Some(if coat == Coat::Glow && map.is_none() { emission } else { factor.truncate() }),
            coat,
            map,
        })
    }
}

impl Map {
    fn of(
        info: &Info,
        cutoff: f32,
        data: &Data,
        folder: &mut Folder,
    ) -> Result<Option<(Self, Picture)>, GltfError> {
        let texture = get(data.root, "texture", info.index)?;
        let source = source_of(texture, data);
        let (number, image) = (source.value(), data.root.get(source));
        let file = image.and_then(|image| image.uri.clone()).filter(|uri| !uri.starts_with("data:"));
        let name = file.or_else(|| image?.name.clone()).unwrap_or(format!("number {}", info.index.value()));
        let picture = folder.picture(format!("{number} {cutoff}"), &name, |folder| {
            let bytes = match image.map(|image| (&image.uri, image.buffer_view)) {
                Some((Some(uri), _)) => fetch(uri, folder)?,
                Some((_, Some(view))) => {
                    data.view(view).map_err(|error| Box::new(Cause::from(error)))?.to_vec()
                }
                _ => return Err(Box::new(Cause::Missing).into()),
            };
            let picture = Picture::import(bytes)?;
            Ok(if (cutoff - 0.5).abs() > 0.05 && picture.opacity[0] < 255 {
                picture.cut_by(&picture, cutoff)?
            } else {
                picture
            })
        });
        let moved = info.extensions.as_ref().and_then(|extensions| extensions.texture_transform.as_ref());
        // The format turns uvs clockwise.
        let motion = moved.map_or(Affine2::IDENTITY, |moved| {
            Affine2::from_scale_angle_translation(
                Vec2::from(moved.scale.0),
                -moved.rotation.0,
                Vec2::from(moved.offset.0),
            )
        });
        let sampling =
            texture.sampler.and_then(|sampler| data.root.get(sampler)).map(sampling).unwrap_or_default();
        let set = moved.and_then(|moved| moved.tex_coord).unwrap_or(info.tex_coord);
        Ok(picture.map(|picture| (Self { texture: picture.texture.clone(), set, motion, sampling }, picture)))
    }
}

/// A texture's plain image is preferred. Without one, an extension names an image in a newer format.
fn source_of(texture: &json::Texture, data: &Data) -> Index<Image> {
    let named_by = |extension: &str| {
        let source = texture.extensions.as_ref()?.others.get(extension)?["source"].as_u64()?;
        Some(Index::new(source.try_into().ok()?))
    };
    let newer = ["EXT_texture_webp"].into_iter().chain(UNREAD_TEXTURES).find_map(named_by);
    newer.filter(|_| data.root.get(texture.source).is_none()).unwrap_or(texture.source)
}

fn sampling(sampler: &Sampler) -> Sampling {
    Sampling {
        is_pixelated: sampler.mag_filter == Some(Valid(MagFilter::Nearest)),
        wrap: [sampler.wrap_s, sampler.wrap_t].map(|mode| match mode {
            Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
            Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
            _ => Wrap::Repeat,
        }),
    }
}

/// Textures in formats that we cannot read. The model still opens, and a note names each one that is left out.
pub const UNREAD_TEXTURES: [&str; 2] = ["EXT_texture_avif", "KHR_texture_basisu"];
