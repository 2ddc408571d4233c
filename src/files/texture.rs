//! The textures of models.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use bevy::math::{Vec2, Vec3};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageFormat, ImageReader, Limits, RgbaImage};

use crate::build::{Coat, ModelVertex, Part, Rgb, Texture, Wrap};

/// The longest side that a texture keeps, in pixels. A larger picture is scaled down to this.
pub const KEPT_SIDE: u32 = 2048;
const MAX_SIDE: u32 = 8192;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum TextureError {
    #[error("it is not a PNG, JPEG or WebP picture")]
    UnknownFormat,
    #[error("it is larger than {0} pixels a side")]
    TooLarge(u32),
    #[error("the picture is damaged")]
    Damaged,
}

/// A texture that is known to decode without errors.
#[derive(Clone)]
pub struct Picture {
    pub texture: Arc<Texture>,
    pub was_scaled: bool,
    /// The least and the greatest alpha.
    pub opacity: [u8; 2],
}

impl Picture {
    /// Checks a picture, and scales a large one down. WebP is converted, since few programs that read exports know it.
    pub fn import(bytes: Vec<u8>) -> Result<Self, TextureError> {
        let mut pixels = read(&bytes, MAX_SIDE)?;
        let was_scaled = pixels.width().max(pixels.height()) > KEPT_SIDE;
        if was_scaled {
            pixels = pixels.thumbnail(KEPT_SIDE, KEPT_SIDE);
        }
        let texture = match image::guess_format(&bytes) {
            Ok(ImageFormat::WebP) if is_photograph(&bytes, &pixels) => encode_as_jpeg(&pixels)?,
            Ok(ImageFormat::Png | ImageFormat::Jpeg) if !was_scaled => Texture(bytes),
            _ => encode(&pixels)?,
        };
        Ok(Self { texture: texture.into(), was_scaled, opacity: opacity(pixels) })
    }

    /// Returns a copy with holes where `mask` is below `cutoff`, by the mask's alpha if it has
    /// any, else by its brightness.
    pub fn cut_by(&self, mask: &Self, cutoff: f32) -> Result<Self, TextureError> {
        let (mut pixels, holes) = (decode(&self.texture)?, decode(&mask.texture)?);
        let (size, channel) = (
            Vec2::new(pixels.width() as f32, pixels.height() as f32),
            if mask.opacity[0] < 255 { 3 } else { 1 },
        );
        for (x, y, pixel) in pixels.enumerate_pixels_mut() {
            let cover =
                texel(&holes, (Vec2::new(x as f32, y as f32) + 0.5) / size, [Wrap::Clamp; 2])[channel];
            pixel[3] = if f32::from(cover) < cutoff * 255.0 { 0 } else { 255 };
        }
        let pixels = DynamicImage::from(pixels);
        Ok(Self { texture: encode(&pixels)?.into(), was_scaled: false, opacity: opacity(pixels) })
    }

    pub fn has_holes(&self) -> bool {
        self.opacity[0] < 128 && self.opacity[1] >= 128
    }
}

fn opacity(pixels: DynamicImage) -> [u8; 2] {
    if !pixels.has_alpha() {
        return [255; 2];
    }
    pixels
        .into_rgba8()
        .pixels()
        .fold([255, 0], |[least, most], pixel| [least.min(pixel[3]), most.max(pixel[3])])
}

pub fn encode(pixels: &DynamicImage) -> Result<Texture, TextureError> {
    let mut bytes = Cursor::new(Vec::new());
    pixels.write_to(&mut bytes, ImageFormat::Png).map_err(|_| TextureError::Damaged)?;
    Ok(Texture(bytes.into_inner()))
}

/// Whether a WebP file is lossy and opaque. As a PNG it would be many times as large, and no truer.
fn is_photograph(webp: &[u8], pixels: &DynamicImage) -> bool {
    // A lossless picture has a `VP8L` chunk, either first or after the extended header.
    let is_lossless = webp.windows(4).any(|name| name == b"VP8L");
    !is_lossless && !pixels.has_alpha() && pixels.width().min(pixels.height()) >= 256
}

fn encode_as_jpeg(pixels: &DynamicImage) -> Result<Texture, TextureError> {
    let mut bytes = Vec::new();
    pixels
        .write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 92))
        .map_err(|_| TextureError::Damaged)?;
    Ok(Texture(bytes))
}

pub fn decode(texture: &Texture) -> Result<RgbaImage, TextureError> {
    read(&texture.0, KEPT_SIDE).map(DynamicImage::into_rgba8)
}

pub fn format(texture: &Texture) -> ImageFormat {
    image::guess_format(&texture.0).unwrap_or(ImageFormat::Png)
}

fn read(bytes: &[u8], longest: u32) -> Result<DynamicImage, TextureError> {
    let format = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format.ok_or(TextureError::UnknownFormat)?);
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(longest), Some(longest));
    reader.limits(limits);
    reader.decode().map_err(|error| match error {
        image::ImageError::Limits(_) => TextureError::TooLarge(longest),
        _ => TextureError::Damaged,
    })
}

fn texel(pixels: &RgbaImage, uv: Vec2, wrap: [Wrap; 2]) -> [u8; 4] {
    let size = bevy::math::UVec2::from(pixels.dimensions());
    let at = (Vec2::new(wrap[0].apply(uv.x), wrap[1].apply(uv.y)) * size.as_vec2()).as_uvec2().min(size - 1);
    pixels.get_pixel(at.x, at.y).0
}

/// Reads colours off models, and decodes each texture once.
#[derive(Default)]
pub struct Colors(HashMap<*const Texture, Option<RgbaImage>>);

impl Colors {
    /// Returns the colour at the point of a triangle with these barycentric `weights`, or `None` in a cut-out hole.
    pub fn at(&mut self, part: &Part, corners: &[ModelVertex; 3], weights: Vec3) -> Option<Rgb> {
        let weighted = || corners.iter().zip(weights.to_array());
        let own = Rgb::from_unit(weighted().map(|(corner, weight)| corner.color.unit() * weight).sum());
        let Some(texture) = &part.texture else { return Some(own) };
        let pixels = self.0.entry(Arc::as_ptr(texture)).or_insert_with(|| decode(texture).ok());
        let uv = weighted().map(|(corner, weight)| corner.uv * weight).sum();
        let [red, green, blue, alpha] =
            pixels.as_ref().map_or([255; 4], |pixels| texel(pixels, uv, part.sampling.wrap));
        let color = Rgb([red, green, blue]);
        (part.coat != Coat::CutOut || alpha >= 128)
            .then(|| if own == Rgb::WHITE { color } else { own.times(color) })
    }
}
