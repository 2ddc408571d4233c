//! Looping films as GIF or animated PNG, in 255 colours so that they are small.

use std::io;
use std::path::Path;

use color_quant::NeuQuant;
use image::RgbaImage;
use image::imageops::{self, FilterType};

use super::{Cause, FileError};
use crate::common::names::named_enum;
use crate::platform::progress;

/// The largest upload that most sites accept from any account.
pub const POSTABLE_BYTES: usize = 8_000_000;
/// The palette's last entry leaves a pixel as it was in the frame before.
const UNCHANGED: u8 = 255;
/// The palette is chosen from about this many pixels.
const SAMPLED: usize = 400_000;
/// A fixed pattern hides the bands in the sky. Unlike diffused error it stays still, and compresses well.
const DITHER: [[i16; 4]; 4] = [[-5, 0, -4, 1], [3, -3, 4, -1], [-3, 2, -4, 1], [5, -1, 3, -2]];

named_enum! {
    pub enum FilmFormat as "film format" { Gif, Png }
}

impl FilmFormat {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let format = path.extension().and_then(|extension| extension.to_str()?.parse().ok());
        format.ok_or_else(|| FileError::new(path, Cause::NotAFilm))
    }
}

/// Encodes the frames as a file. They are scaled down until the file is within `limit` bytes.
pub fn encode(
    frames: &[RgbaImage],
    rate: u16,
    format: FilmFormat,
    limit: Option<usize>,
) -> io::Result<Vec<u8>> {
    let (width, height) = frames.first().ok_or(io::ErrorKind::InvalidInput)?.dimensions();
    let (mut palette, mut scale) = (Palette::of(frames), 1.0);
    loop {
        let size = [width, height].map(|side| ((side as f32 * scale) as u32).max(1));
        let indexed = frames.iter().enumerate().map(|(number, frame)| {
            progress::reach_share("Compressing", number as f32 / frames.len() as f32);
            progress::check().map_err(io::Error::other)?;
            Ok(palette.indices(&imageops::resize(frame, size[0], size[1], FilterType::CatmullRom)))
        });
        let changes = changes(indexed.collect::<io::Result<_>>()?);
        let bytes = match format {
            FilmFormat::Gif => gif(&changes, size, &palette.colors(), rate).map_err(io::Error::other)?,
            FilmFormat::Png => png(&changes, size, &palette.colors(), rate)?,
        };
        match limit.filter(|&limit| bytes.len() > limit && size != [1, 1]) {
            Some(limit) => scale *= 0.96 * (limit as f32 / bytes.len() as f32).sqrt(),
            None => return Ok(bytes),
        }
    }
}

/// The palette that all frames share, so that colours do not flicker.
struct Palette {
    quantiser: NeuQuant,
    /// A cache of the nearest palette entry for each colour, indexed with 7 bits per channel.
    nearest: Vec<u8>,
}

impl Palette {
    fn of(frames: &[RgbaImage]) -> Self {
        let pixels = frames.iter().flat_map(RgbaImage::pixels);
        // An odd step keeps the samples from falling in the same columns of every row.
        let sample: Vec<_> =
            pixels.clone().step_by((pixels.count() / SAMPLED) | 1).flat_map(|pixel| pixel.0).collect();
        Self { quantiser: NeuQuant::new(1, UNCHANGED.into(), &sample), nearest: vec![UNCHANGED; 1 << 21] }
    }

    fn colors(&self) -> Vec<u8> {
        [self.quantiser.color_map_rgb(), vec![0; 3]].concat()
    }

    fn indices(&mut self, frame: &RgbaImage) -> Vec<u8> {
        let index = |(x, y, pixel): (u32, u32, &image::Rgba<u8>)| {
            let nudge = DITHER[y as usize % 4][x as usize % 4];
            let [red, green, blue, _] =
                pixel.0.map(|channel| (i16::from(channel) + nudge).clamp(0, 255) as u8 & !1);
            let known =
                &mut self.nearest[usize::from(red) << 13 | usize::from(green) << 6 | usize::from(blue) >> 1];
            if *known == UNCHANGED {
                *known = self.quantiser.index_of(&[red, green, blue, 255]) as u8;
            }
            *known
        };
        frame.enumerate_pixels().map(index).collect()
    }
}

/// Marks pixels that equal the previous frame's as unchanged. Frames that mostly move compress better without that.
fn changes(mut frames: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    for number in (1..frames.len()).rev() {
        let [before, frame] = &mut frames[number - 1..=number] else { continue };
        if 3 * before.iter().zip(&*frame).filter(|(old, new)| old == new).count() > 2 * frame.len() {
            frame
                .iter_mut()
                .zip(before)
                .filter(|(new, old)| new == old)
                .for_each(|(new, _)| *new = UNCHANGED);
        }
    }
    frames
}

fn gif(frames: &[Vec<u8>], size: [u32; 2], colors: &[u8], rate: u16) -> Result<Vec<u8>, gif::EncodingError> {
    let [width, height] = size.map(|side| side as u16);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, colors)?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    // GIF counts hundredths of a second. Rounding the start of each frame keeps the film's length.
    let start = |number: usize| (number * 100 + usize::from(rate) / 2) / usize::from(rate);
    for (number, indices) in frames.iter().enumerate() {
        let delay = (start(number + 1) - start(number)) as u16;
        let (buffer, transparent) = (indices.into(), Some(UNCHANGED));
        encoder.write_frame(&gif::Frame {
            width,
            height,
            buffer,
            delay,
            transparent,
            ..Default::default()
        })?;
    }
    encoder.into_inner()
}

fn png(frames: &[Vec<u8>], [width, height]: [u32; 2], colors: &[u8], rate: u16) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(colors);
    encoder.set_trns(Vec::from_iter((0..=u8::MAX).map(|index| if index == UNCHANGED { 0 } else { 255 })));
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_animated(frames.len() as u32, 0)?;
    encoder.set_frame_delay(1, rate)?;
    encoder.set_blend_op(png::BlendOp::Over)?;
    let mut writer = encoder.write_header()?;
    frames.iter().try_for_each(|indices| writer.write_image_data(indices))?;
    writer.finish()?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A gradient, and a speckled square that moves across it.
    fn frames() -> Vec<RgbaImage> {
        let frame = |number: u32| {
            RgbaImage::from_fn(96, 64, |x, y| match x.wrapping_sub(number * 6) < 16 && y < 32 {
                true => image::Rgba([
                    if fastrand::Rng::with_seed((x * y).into()).bool() { 250 } else { 120 },
                    20,
                    20,
                    255,
                ]),
                false => image::Rgba([30, 60 + y as u8, 120 + x as u8, 255]),
            })
        };
        (0..12).map(frame).collect()
    }

    /// The last picture, the count of frames, and the seconds that they last.
    fn play(bytes: &[u8], format: FilmFormat) -> (RgbaImage, usize, f32) {
        let (mut layers, mut seconds) = (Vec::new(), 0.0);
        if format == FilmFormat::Gif {
            let mut options = gif::DecodeOptions::new();
            options.set_color_output(gif::ColorOutput::RGBA);
            let decoder = options.read_info(bytes).unwrap();
            assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
            for frame in decoder.into_iter().map(Result::unwrap) {
                seconds += f32::from(frame.delay) / 100.0;
                layers.push(
                    RgbaImage::from_raw(frame.width.into(), frame.height.into(), frame.buffer.into())
                        .unwrap(),
                );
            }
        } else {
            use image::AnimationDecoder;
            let decoder = image::codecs::png::PngDecoder::new(io::Cursor::new(bytes)).unwrap();
            for frame in decoder.apng().unwrap().into_frames().map(Result::unwrap) {
                seconds += std::time::Duration::from(frame.delay()).as_secs_f32();
                layers.push(frame.into_buffer());
            }
        }
        let mut last = layers[0].clone();
        layers.iter().for_each(|layer| imageops::overlay(&mut last, layer, 0, 0));
        (last, layers.len(), seconds)
    }

    #[test]
    fn a_film_plays_back_its_frames_for_its_length() {
        for format in [FilmFormat::Gif, FilmFormat::Png] {
            let (last, count, seconds) = play(&encode(&frames(), 30, format, None).unwrap(), format);
            assert!(count == 12 && (seconds - 0.4).abs() < 0.006, "{format}: {count} frames in {seconds} s");
            let errors = Vec::from_iter(
                last.iter().zip(frames()[11].iter()).map(|(got, given)| usize::from(got.abs_diff(*given))),
            );
            let (worst, mean) = (errors.iter().max(), errors.iter().sum::<usize>() / errors.len());
            assert!(worst < Some(&60) && mean < 5, "{format}: {worst:?} and {mean}");
        }
    }

    #[test]
    fn a_film_over_the_limit_is_made_smaller_and_keeps_every_frame() {
        for format in [FilmFormat::Gif, FilmFormat::Png] {
            let limit = encode(&frames(), 20, format, None).unwrap().len() * 2 / 3;
            let bytes = encode(&frames(), 20, format, Some(limit)).unwrap();
            let (last, count, _) = play(&bytes, format);
            assert!(bytes.len() <= limit && count == 12 && (16..96).contains(&last.width()), "{format}");
        }
    }
}
