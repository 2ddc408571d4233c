//! The names that files and the command line use for enum values.

use strum::VariantArray;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
#[error("unknown {kind} \"{text}\"; did you mean \"{nearest}\"?")]
pub struct UnknownName {
    kind: &'static str,
    text: String,
    nearest: &'static str,
}

/// Finds the value called `text`, whatever its case, spaces, dashes and underscores.
pub fn parse<T>(kind: &'static str, text: &str) -> Result<T, UnknownName>
where
    T: VariantArray + Copy + Into<&'static str>,
{
    let name = |value: &T| -> &'static str { (*value).into() };
    let mut values = T::VARIANTS.iter();
    let exact = values.clone().find(|value| name(value) == text);
    if let Some(value) = exact.or_else(|| values.find(|value| fold(name(value)) == fold(text))) {
        return Ok(*value);
    }
    let text: String = text.chars().take(40).collect();
    Err(UnknownName { kind, nearest: nearest(&text, T::VARIANTS.iter().map(name)).unwrap_or_default(), text })
}

pub fn nearest<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |name: &str| strsim::jaro_winkler(&fold(text), &fold(name));
    names.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

fn fold(text: &str) -> String {
    let letters = text.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// `red-plastic` as a player reads it: "Red plastic".
pub fn title(name: impl Into<&'static str>) -> String {
    let mut title = name.into().replace('-', " ");
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    title
}

/// The value `steps` places after `value`, wrapping at both ends.
pub fn cycle<T: VariantArray + Copy + PartialEq>(value: T, steps: isize) -> T {
    let index = T::VARIANTS.iter().position(|other| *other == value).unwrap_or(0);
    T::VARIANTS[(index as isize + steps).rem_euclid(T::VARIANTS.len() as isize) as usize]
}

/// Declares an enum that is written in kebab case and read with [`parse`].
macro_rules! named_enum {
    ($(#[$meta:meta])* pub enum $name:ident as $kind:literal { $($variants:tt)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(strum::VariantArray, strum::IntoStaticStr, strum::Display)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[strum(serialize_all = "kebab-case")]
        #[serde(into = "&'static str", try_from = "String")]
        pub enum $name { $($variants)* }

        impl std::str::FromStr for $name {
            type Err = $crate::names::UnknownName;

            fn from_str(text: &str) -> Result<Self, $crate::names::UnknownName> {
                $crate::names::parse($kind, text)
            }
        }

        impl TryFrom<String> for $name {
            type Error = $crate::names::UnknownName;

            fn try_from(text: String) -> Result<Self, $crate::names::UnknownName> {
                text.parse()
            }
        }
    };
}
pub(crate) use named_enum;
