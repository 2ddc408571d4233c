//! The names that files and the command line use for enum values.

use strum::VariantArray;

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
#[error("unknown {kind} \"{text}\"; {advice}")]
pub struct UnknownName {
    kind: &'static str,
    text: String,
    advice: String,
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
    let names = T::VARIANTS.iter().map(name);
    let advice = match nearest(&text, names.clone()) {
        Some(nearest) => format!("did you mean \"{nearest}\"?"),
        None => format!("it must be one of {}", Vec::from_iter(names).join(", ")),
    };
    Err(UnknownName { kind, text, advice })
}

/// Returns the name that `text` is most likely a typo of. A name is close enough if at most about one letter in three
/// differs, or if it contains `text`.
pub fn nearest<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let text = fold(&text.chars().take(40).collect::<String>());
    let slips = |name: &&str| strsim::damerau_levenshtein(&text, &fold(name));
    let is_close = |name: &&str| {
        slips(name) <= text.len().max(name.len()) / 3 || (text.len() >= 3 && fold(name).contains(&text))
    };
    names.filter(is_close).min_by_key(slips)
}

fn fold(text: &str) -> String {
    let letters = text.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Formats a name for display, so that `red-plastic` becomes "Red plastic".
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
            type Err = $crate::common::names::UnknownName;

            fn from_str(text: &str) -> Result<Self, $crate::common::names::UnknownName> {
                $crate::common::names::parse($kind, text)
            }
        }

        impl TryFrom<String> for $name {
            type Error = $crate::common::names::UnknownName;

            fn try_from(text: String) -> Result<Self, $crate::common::names::UnknownName> {
                text.parse()
            }
        }
    };
}
pub(crate) use named_enum;
