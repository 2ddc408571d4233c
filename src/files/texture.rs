//! The pictures that models are wrapped in.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, ImageReader, Limits, RgbaImage};

use crate::build::Texture;

/// Pixels along a side. A larger picture is scaled down to this.
const KEPT_SIDE: u32 = 2048;
const MAX_SIDE: u32 = 8192;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum TextureError {
    #[error("it is not a PNG or JPEG picture")]
    UnknownFormat,
    #[error("it is larger than {0} pixels a side")]
    TooLarge(u32),
    #[error("the picture is damaged")]
    Damaged,
}

/// Checks a whole picture file, and scales it down if it is large.
pub fn import(bytes: Vec<u8>) -> Result<Texture, TextureError> {
    let picture = read(&bytes, MAX_SIDE)?;
    if picture.width().max(picture.height()) <= KEPT_SIDE {
        return Ok(Texture(bytes));
    }
    let mut smaller = Cursor::new(Vec::new());
    picture
        .thumbnail(KEPT_SIDE, KEPT_SIDE)
        .write_to(&mut smaller, ImageFormat::Png)
        .map_err(|_| TextureError::Damaged)?;
    Ok(Texture(smaller.into_inner()))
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
