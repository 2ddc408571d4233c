//! Photos as PNG files, which can carry their level in a chunk of their own.

use std::io::{self, BufWriter, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use image::RgbaImage;

use super::error::formats::PhotoError;
use super::level::{self, Header, Level};
use super::limits::MAX_PHOTO_LEVEL_BYTES;
use crate::build::Snapshot;
use crate::platform::progress;

/// The name of the PNG chunk with the level. Its letter cases mark it as optional, private and safe to copy.
const CHUNK: [u8; 4] = *b"sbLv";
const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const MAX_BLOCKS: usize = 250_000;
pub const MAX_BYTES: u64 = 512 << 20;
pub const TOO_LARGE: &str = "The build is too large to go in the photo";

/// The stem of a photo or film that is taken now.
pub fn dated_name() -> String {
    crate::platform::time::local_date("sunset-blocks-%Y-%m-%d-%H%M%S")
}

/// A level, compressed for a photo.
pub struct Packed(Vec<u8>);

/// Compresses a level for a photo. Returns `None` if the build is too large.
pub fn pack(header: &Header, build: &Snapshot) -> Option<Packed> {
    if build.len() > MAX_BLOCKS {
        return None;
    }
    let mut out = BufWriter::new(ZlibEncoder::new(Vec::new(), Compression::default()));
    level::write(&mut out, header, build).ok()?;
    let packer = out.into_inner().ok().filter(|packer| packer.total_in() <= MAX_PHOTO_LEVEL_BYTES)?;
    packer.finish().ok().map(Packed)
}

pub fn write(out: &mut dyn Write, picture: &RgbaImage, level: Option<&Packed>) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    if let Some(Packed(bytes)) = level {
        writer.write_chunk(png::chunk::ChunkType(CHUNK), bytes)?;
    }
    let mut rows = writer.stream_writer_with_size(1 << 16)?;
    for row in picture.chunks(4 * picture.width() as usize) {
        progress::give_way();
        rows.write_all(row)?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}

/// The level in a photo.
pub fn parse(bytes: &[u8]) -> Result<Level, PhotoError> {
    let mut rest = bytes.strip_prefix(SIGNATURE).ok_or(PhotoError::NotPng)?;
    let packed = loop {
        match next_chunk(&mut rest).ok_or(PhotoError::CutShort)? {
            (CHUNK, packed) => break packed,
            (name, _) if &name == b"IEND" => return Err(PhotoError::NoBuild),
            _ => {}
        }
    };
    let mut text = Vec::new();
    let unpacked = ZlibDecoder::new(packed).take(MAX_PHOTO_LEVEL_BYTES + 1).read_to_end(&mut text);
    if unpacked.map_err(|_| PhotoError::Damaged)? as u64 > MAX_PHOTO_LEVEL_BYTES {
        return Err(PhotoError::TooLarge);
    }
    Ok(level::parse(&text)?)
}

fn next_chunk<'a>(rest: &mut &'a [u8]) -> Option<([u8; 4], &'a [u8])> {
    let (length, name) = (rest.split_off(..4)?.try_into().ok()?, rest.split_off(..4)?.try_into().ok()?);
    let (content, _checksum) = (rest.split_off(..u32::from_be_bytes(length) as usize)?, rest.split_off(..4)?);
    Some((name, content))
}
