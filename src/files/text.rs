//! Text as editors save it, and JSON errors that name their place.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum TextError {
    #[error("it is UTF-32; save it as UTF-8")]
    Utf32,
    #[error("line {line}: this is not UTF-8 or UTF-16 text; save it as UTF-8")]
    NotUtf8 { line: usize },
    #[error("its UTF-16 text is damaged")]
    DamagedUtf16,
    #[error("the file is empty")]
    Empty,
    #[error("line {line}{}{field}: {fault}", if field.is_empty() { "" } else { ", " })]
    Json { line: usize, field: String, fault: JsonFault },
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum JsonFault {
    #[error("the file ends too early; it may have been cut short")]
    CutShort,
    #[error("unknown field \"{field:.40}\"; did you mean \"{nearest}\"?")]
    UnknownField { field: String, nearest: String },
    #[error("{0:.300}")]
    Other(String),
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_utf8(rest),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(TextError::Utf32),
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [1..=127, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    }
}

/// For formats whose comments and names may be in any old code page.
pub fn decode_leniently(bytes: &[u8]) -> Cow<'_, str> {
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
    if text.contains('\n') { text } else { text.replace('\r', "\n").into() }
}

fn decode_utf8(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        TextError::NotUtf8 { line }
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, TextError> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let text: Result<String, _> = char::decode_utf16(units).collect();
    text.map(Cow::Owned).map_err(|_| TextError::DamagedUtf16)
}

/// An error reads like `line 7, blocks[2].shape: unknown shape …`.
pub fn parse_json<T: DeserializeOwned>(text: &str) -> Result<T, TextError> {
    if text.trim().is_empty() {
        return Err(TextError::Empty);
    }
    serde_json::from_str(text).map_err(|error| {
        // Tracking the path is slow, so only a file that has failed is read with it.
        let mut json = serde_json::Deserializer::from_str(text);
        let tracked = serde_path_to_error::deserialize::<_, T>(&mut json).err();
        let path = tracked.map(|tracked| tracked.path().to_string()).unwrap_or_default();
        let field = path.trim_end_matches(['.', '?']).chars().take(120).collect();
        TextError::Json { line: error.line(), field, fault: JsonFault::of(&error) }
    })
}

impl JsonFault {
    /// Serde gives its reasons only as text.
    fn of(error: &serde_json::Error) -> Self {
        if error.is_eof() {
            return Self::CutShort;
        }
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let mut quoted = message.split('`').skip(1).step_by(2);
        if message.starts_with("unknown field")
            && let Some(field) = quoted.next()
            && let Some(nearest) = crate::names::nearest(field, quoted)
        {
            return Self::UnknownField { field: field.into(), nearest: nearest.into() };
        }
        let plain = message.replace('`', "\"").replace("f32", "a number").replace("f64", "a number");
        Self::Other(
            plain
                .replace("expected u8", "expected a small whole number")
                .replace("expected u32", "expected a whole number"),
        )
    }
}
