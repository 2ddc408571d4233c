//! Text as editors save it, and JSON errors that name their place.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_utf8(rest),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err("it is UTF-32; save it as UTF-8".into()),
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

fn decode_utf8(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line}: this is not UTF-8 or UTF-16 text; save it as UTF-8")
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, String> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let text: Result<String, _> = char::decode_utf16(units).collect();
    text.map(Cow::Owned).map_err(|_| "its UTF-16 text is damaged".into())
}

/// An error reads like `line 7, blocks[2].shape: unknown shape …`.
pub fn parse_json<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    if text.trim().is_empty() {
        return Err("the file is empty".into());
    }
    serde_json::from_str(text).map_err(|error| {
        // Tracking the path is slow, so only a file that has failed is read with it.
        let mut json = serde_json::Deserializer::from_str(text);
        let tracked = serde_path_to_error::deserialize::<_, T>(&mut json).err();
        let path = tracked.map(|tracked| tracked.path().to_string()).unwrap_or_default();
        let path = path.trim_end_matches(['.', '?']);
        let separator = if path.is_empty() { "" } else { ", " };
        format!("line {}{separator}{path:.120}: {}", error.line(), explain(&error))
    })
}

fn explain(error: &serde_json::Error) -> String {
    if error.is_eof() {
        return "the file ends too early; it may have been cut short".into();
    }
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let mut quoted = message.split('`').skip(1).step_by(2);
    if message.starts_with("unknown field")
        && let Some(field) = quoted.next()
        && let Some(nearest) = crate::names::nearest(field, quoted)
    {
        return format!("unknown field \"{field:.40}\"; did you mean \"{nearest}\"?");
    }
    format!(
        "{:.300}",
        message
            .replace('`', "\"")
            .replace("f32", "a number")
            .replace("f64", "a number")
            .replace("expected u8", "expected a small whole number")
    )
}
