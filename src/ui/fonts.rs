//! Borrows the system's fonts for Chinese, Japanese and Korean, once a name has such letters.

use std::ops::RangeInclusive;

use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{Context, FontData, FontFamily};

use crate::platform::Job;

const LETTERS: RangeInclusive<char> = '\u{1100}'..='\u{ffef}';
const SYMBOLS: RangeInclusive<char> = '\u{1200}'..='\u{2e7f}';
/// The usual font families on Linux, Windows and macOS, for Chinese, Japanese and Korean.
const FAMILIES: [&[&str]; 3] = [
    &[
        "Noto Sans CJK SC",
        "Source Han Sans SC",
        "WenQuanYi Micro Hei",
        "WenQuanYi Zen Hei",
        "Droid Sans Fallback",
        "Microsoft YaHei",
        "PingFang SC",
        "Heiti SC",
    ],
    &["Noto Sans CJK JP", "IPAGothic", "VL Gothic", "Yu Gothic", "Meiryo", "Hiragino Sans"],
    &["Noto Sans CJK KR", "NanumGothic", "UnDotum", "Malgun Gothic", "Apple SD Gothic Neo"],
];

/// The loading state of the fonts. They take tens of megabytes, so they are loaded only when needed.
#[derive(Default)]
pub enum SystemFonts {
    #[default]
    Unneeded,
    Loading(Job<Vec<(String, FontData)>>),
    Added,
}

impl SystemFonts {
    pub fn cover<'a>(&mut self, context: &Context, names: impl Iterator<Item = &'a str>) {
        let is_wanted = |letter: char| LETTERS.contains(&letter) && !SYMBOLS.contains(&letter);
        *self = match std::mem::take(self) {
            Self::Unneeded if names.flat_map(str::chars).any(is_wanted) => Self::Loading(Job::spawn(find)),
            Self::Loading(job) if job.is_finished() => {
                for (name, data) in job.wait() {
                    let family =
                        InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
                    context.add_font(FontInsert::new(&name, data, vec![family]));
                }
                Self::Added
            }
            same => same,
        };
    }
}

fn find() -> Vec<(String, FontData)> {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let named = |name: &&str| {
        fonts.query(&fontdb::Query { families: &[fontdb::Family::Name(name)], ..Default::default() })
    };
    let mut found: Vec<(String, FontData)> = Vec::new();
    for id in FAMILIES.iter().filter_map(|families| families.iter().find_map(named)) {
        fonts.with_face_data(id, |bytes, index| {
            // One file often covers all three languages, and is loaded only once.
            if found.iter().all(|(_, known)| known.font.len() != bytes.len()) {
                found.push((
                    format!("system {}", found.len()),
                    FontData { index, ..FontData::from_owned(bytes.into()) },
                ));
            }
        });
    }
    found
}
