//! A build as a link: the page's address, and after `#build=` the level, compressed with zlib, in URL-safe base64.
//!
//! A browser never sends what follows the `#`, so no server sees the build.

use std::io::{self, Write};

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::Builtin;
use super::error::formats::LinkError;
use super::level::{self, Header, Level};
use super::limits::{MAX_LINK_LENGTH, MAX_LINK_LEVEL_BYTES};
use crate::build::Snapshot;

const BUILD_MARK: &str = "#build=";
/// Reading is lenient about the last letter, so that a link which is cut short is reported as that.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("this build is too large for a link, which can have {MAX_LINK_LENGTH} characters")]
pub struct TooLarge;

/// Returns a link that opens the level on the page at `address`.
pub fn make(address: &str, header: &Header, build: &Snapshot) -> Result<String, TooLarge> {
    let mut text = Limited(Vec::new());
    level::write(&mut text, header, build).map_err(|_| TooLarge)?;
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
    let packed = packer.write_all(&text.0).and_then(|()| packer.finish()).map_err(|_| TooLarge)?;
    let page = address.trim().split('#').next().unwrap_or_default();
    let link = format!("{page}{BUILD_MARK}{}", BASE64.encode(packed));
    if link.len() > MAX_LINK_LENGTH { Err(TooLarge) } else { Ok(link) }
}

/// A buffer that refuses more than a link's level can be, so that a huge build is not written out in full.
struct Limited(Vec<u8>);

impl Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.len() + bytes.len() > MAX_LINK_LEVEL_BYTES {
            true => Err(io::Error::other(TooLarge)),
            false => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether the text is meant as a link, even a broken one.
pub fn is_link(text: &str) -> bool {
    text.contains(BUILD_MARK) || ["http://", "https://"].iter().any(|scheme| text.starts_with(scheme))
}

/// Whether the address asks for a build or a level, and is not only that of the page.
#[cfg(any(target_family = "wasm", test))]
pub fn names_a_level(address: &str) -> bool {
    address.contains("#b") || level_name(address).is_some()
}

/// Returns the built-in level that a link names with `?level=`, unless the link also carries a build.
pub fn builtin(link: &str) -> Option<Builtin> {
    level_name(link).filter(|_| !link.contains(BUILD_MARK))?.parse().ok()
}

fn level_name(link: &str) -> Option<&str> {
    let (_, query) = link.split('#').next()?.split_once('?')?;
    query.split('&').find_map(|pair| pair.strip_prefix("level="))
}

/// Returns the level that a link carries. Line breaks in the link and punctuation after it are ignored.
pub fn parse(link: &str) -> Result<Level, LinkError> {
    let Some((_, rest)) = link.split_once(BUILD_MARK) else {
        return Err(level_name(link).map_or(LinkError::NoBuild, |name| LinkError::UnknownLevel(name.into())));
    };
    let is_base64 = |letter: &u8| letter.is_ascii_alphanumeric() || b"-_".contains(letter);
    let mut letters =
        Vec::from_iter(rest.bytes().filter(|byte| !byte.is_ascii_whitespace()).take_while(is_base64));
    // One letter alone holds less than a byte.
    letters.truncate(letters.len() - usize::from(letters.len() % 4 == 1));
    let packed = BASE64.decode(letters).map_err(|_| LinkError::Damaged)?;
    let mut text = Vec::with_capacity(MAX_LINK_LEVEL_BYTES + 1);
    match Decompress::new(true).decompress_vec(&packed, &mut text, FlushDecompress::None) {
        _ if text.len() > MAX_LINK_LEVEL_BYTES => Err(LinkError::TooLarge),
        Ok(Status::StreamEnd) => Ok(level::parse(&text)?),
        Ok(Status::Ok | Status::BufError) => Err(LinkError::CutShort),
        Err(_) => Err(LinkError::Damaged),
    }
}

#[cfg(test)]
mod tests {
    use bevy::math::Vec3;
    use strum::VariantArray;

    use super::*;
    use crate::build::{Block, Edit, Material, Shape};

    const PAGE: &str = "https://example.org/play/";

    fn link_to(level: &Level) -> Result<String, TooLarge> {
        make(PAGE, &level.header, &level.build.snapshot())
    }

    fn text_of(level: &Level) -> String {
        let mut text = Vec::new();
        level::write(&mut text, &level.header, &level.build.snapshot()).unwrap();
        String::from_utf8(text).unwrap()
    }

    fn carrying(text: &[u8]) -> String {
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(text).unwrap();
        format!("{PAGE}{BUILD_MARK}{}", BASE64.encode(packer.finish().unwrap()))
    }

    #[test]
    fn each_built_in_level_comes_back_whole_from_a_link_of_under_8000_characters() {
        for builtin in Builtin::VARIANTS {
            let level = builtin.level();
            let link = link_to(&level).unwrap();
            assert!(link.len() < 8000, "{builtin} takes {} characters", link.len());
            assert_eq!(text_of(&parse(&link).unwrap()), text_of(&level), "{builtin}");
        }
    }

    #[test]
    fn a_released_link_still_opens() {
        let level = parse(include_str!("../../tests/frozen/link.txt")).unwrap();
        assert_eq!(
            text_of(&level),
            text_of(&level::parse(include_bytes!("../../tests/frozen/level-v2.json")).unwrap())
        );
    }

    #[test]
    fn a_link_that_is_cut_anywhere_says_so() {
        let link = link_to(&Builtin::Arch.level()).unwrap();
        for end in PAGE.len() + BUILD_MARK.len()..link.len() {
            assert_eq!(parse(&link[..end]).err(), Some(LinkError::CutShort), "cut at {end}");
        }
    }

    #[test]
    fn a_changed_letter_never_gives_another_build() {
        let level = Builtin::Arch.level();
        let link = link_to(&level).unwrap();
        for place in PAGE.len() + BUILD_MARK.len()..link.len() {
            let changed = format!("{}Q{}", &link[..place], &link[place + 1..]);
            assert!(parse(&changed).ok().is_none_or(|read| text_of(&read) == text_of(&level)), "at {place}");
        }
    }

    #[test]
    fn a_link_survives_being_wrapped_and_quoted_in_a_letter() {
        let link = link_to(&Builtin::Arch.level()).unwrap();
        let (first, second) = link.split_at(72);
        assert!(parse(&format!("Look: <{first}\r\n  {second}>.")).is_ok());
    }

    #[test]
    fn a_link_that_inflates_past_the_limit_is_refused() {
        let spaces = |count| carrying(&vec![b' '; count]);
        assert_eq!(parse(&spaces(MAX_LINK_LEVEL_BYTES + 1)).err(), Some(LinkError::TooLarge));
        assert!(matches!(parse(&spaces(MAX_LINK_LEVEL_BYTES)), Err(LinkError::Level(_))));
    }

    #[test]
    fn a_large_build_makes_no_link() {
        let (mut level, mut random) = (Level::empty("Heap"), fastrand::Rng::with_seed(1));
        let place = || Vec3::new(random.f32(), random.f32(), random.f32()) * 100.0;
        let blocks = std::iter::repeat_with(place).map(|at| Block::new(Shape::Cube, Material::Ruby, at));
        level.build.apply(Edit::adding(Vec::from_iter(blocks.take(4000)))).unwrap();
        assert_eq!(link_to(&level), Err(TooLarge));
    }

    #[test]
    fn a_level_is_named_in_the_query() {
        let named =
            ["?level=harbour", "?from=chat&level=hill-town#", "?level=harbour#build=AA", "?level=moon"];
        let found = named.map(|end| builtin(&format!("{PAGE}{end}")));
        assert_eq!(found, [Some(Builtin::Harbour), Some(Builtin::HillTown), None, None]);
        assert_eq!(parse("https://a.b/?level=moon").err(), Some(LinkError::UnknownLevel("moon".into())));
        assert_eq!(parse(PAGE).err(), Some(LinkError::NoBuild));
        assert!(!names_a_level(PAGE) && names_a_level("https://a.b/#bui"));
    }
}
