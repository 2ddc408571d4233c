//! Decodes text files, and parses JSON with errors that name the line and field.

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

impl TextError {
    /// Whether the file is no JSON at all: it is not text, or it goes wrong at its very start.
    pub fn is_other_kind(&self) -> bool {
        match self {
            Self::Json { line, field, fault } => {
                *line == 1 && field.is_empty() && matches!(fault, JsonFault::Other(_))
            }
            Self::Utf32 | Self::NotUtf8 { .. } | Self::DamagedUtf16 => true,
            Self::Empty => false,
        }
    }
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum JsonFault {
    #[error("the file ends too early; it may have been cut short")]
    CutShort,
    #[error("unknown field \"{field:.40}\"; did you mean \"{nearest}\"?")]
    UnknownField { field: String, nearest: String },
    #[error("JSON cannot have comments; take this one out")]
    Comment,
    #[error("JSON has no {0}; write an ordinary number")]
    NotFinite(String),
    #[error("{0:.400}")]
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

/// Decodes text and replaces invalid bytes, for formats whose comments and names may be in a legacy code page.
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
    serde_json::from_str(text).or_else(|error| {
        // Many programs write whole numbers as `7.0`, which serde rejects for an integer field.
        if error.to_string().starts_with("invalid type: floating point")
            && let Some(mended) = with_whole_numbers(text)
        {
            return parse_json(&mended);
        }
        // Tracking the path is slow, so only a file that has failed is read with it.
        let mut json = serde_json::Deserializer::from_str(text);
        let tracked = serde_path_to_error::deserialize::<_, T>(&mut json).err();
        let path = tracked.map(|tracked| tracked.path().to_string()).unwrap_or_default();
        let field = path.trim_end_matches(['.', '?']).chars().take(120).collect();
        Err(TextError::Json { line: error.line(), field, fault: JsonFault::of(&error, text) })
    })
}

/// The same JSON with `7.0` and `7e0` written as `7`, or nothing if it has no such number.
fn with_whole_numbers(text: &str) -> Option<String> {
    let (mut mended, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) =
        rest.find(|letter: char| letter == '"' || letter == '-' || letter.is_ascii_digit())
    {
        let (before, token) = rest.split_at(start);
        let (token, after) = token.split_at(token_length(token));
        // Larger floats cannot hold every whole number, and an integer would lose the sign of −0.
        let is_whole = |number: &f64| {
            number.fract() == 0.0 && number.abs() < 9e15 && (*number != 0.0 || number.is_sign_positive())
        };
        mended += before;
        match token.parse().ok().filter(is_whole) {
            Some(number) => mended += &(number as i64).to_string(),
            None => mended += token,
        }
        rest = after;
    }
    mended += rest;
    (mended != text).then_some(mended)
}

/// The length in bytes of the string or the number that `text` starts with.
fn token_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = if text.starts_with('"') {
        let is_closing = |byte| {
            let was_escaped = std::mem::take(&mut is_escaped);
            is_escaped = byte == b'\\' && !was_escaped;
            byte == b'"' && !was_escaped
        };
        text.bytes().position(is_closing).map(|quote| quote + 1)
    } else {
        text.bytes().position(|byte| !b"0123456789+-.eE".contains(&byte))
    };
    end.unwrap_or(text.len())
}

impl JsonFault {
    /// Recognises a comment, NaN or infinity at the place of a syntax error. People write these, and JSON lacks them.
    fn habit_at(error: &serde_json::Error, text: &str) -> Option<Self> {
        let line = text.split('\n').nth(error.line().checked_sub(1)?)?;
        let (before, rest) = line.split_at_checked(error.column().checked_sub(1)?)?;
        if rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#') {
            return Some(Self::Comment);
        }
        // The reader may have taken the word's first letter for the start of `null`.
        let start = before.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len();
        let word = line[start..].split(|letter: char| !letter.is_ascii_alphabetic()).next()?;
        let is_not_finite = ["nan", "inf", "infinity"].iter().any(|known| word.eq_ignore_ascii_case(known));
        is_not_finite.then(|| Self::NotFinite(word.into()))
    }

    /// Classifies a serde error by its message, since serde gives its reasons only as text.
    fn of(error: &serde_json::Error, text: &str) -> Self {
        if error.is_eof() {
            return Self::CutShort;
        }
        if let Some(habit) = Self::habit_at(error, text).filter(|_| error.is_syntax()) {
            return habit;
        }
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let mut quoted = message.split('`').skip(1).step_by(2);
        if message.starts_with("unknown field")
            && let Some(field) = quoted.next()
            && let Some(nearest) = crate::common::names::nearest(field, quoted)
        {
            return Self::UnknownField { field: field.into(), nearest: nearest.into() };
        }
        let plain = message.replace('`', "\"").replace("f32", "a number").replace("f64", "a number");
        Self::Other(
            plain
                .replace("invalid type: floating point", "invalid number")
                .replace("expected usize", "expected a whole number")
                .replace("expected u8", "expected a small whole number")
                .replace("expected u32", "expected a whole number"),
        )
    }
}
