//! The manual agrees with the game.

use std::fs;
use std::path::Path;

use strum::VariantArray;

use crate::common::names::title;
use crate::files::level;
use crate::player::controls::{Action, Button, KeyLabels};

#[test]
fn the_table_of_controls_is_the_table_of_actions() {
    let row = |&action: &Action| {
        let labels = |on_pad: bool| {
            let bindings = action.default_bindings().into_iter();
            let chosen = bindings.filter(|binding| matches!(binding.button, Button::Pad(_)) == on_pad);
            let label = |binding| {
                format!("`{}`", KeyLabels::default().of(binding).replace("Cmd", "Ctrl").replace("Pad ", ""))
            };
            chosen.map(label).collect::<Vec<_>>().join(" ")
        };
        format!("| {} | {} | {} | {} |\n", title(action.topic()), action.help(), labels(false), labels(true))
    };
    let table: String = Action::VARIANTS.iter().map(row).collect();
    assert!(
        include_str!("../../docs/playing.md").contains(&format!("- |\n{table}\n")),
        "the table should be:\n{table}"
    );
}

#[test]
fn the_example_level_opens() {
    let example =
        include_str!("../../docs/level-format.md").split("```").nth(1).unwrap().trim_start_matches("json");
    assert_eq!(level::parse(example.as_bytes()).unwrap().build.solids().count(), 2);
}

#[test]
fn the_table_of_tools_has_each_tool_with_its_help() {
    let row = |&tool: &crate::tools::Tool| format!("| {} | {} |\n", title(tool), tool.info().help);
    let table: String = crate::tools::Tool::VARIANTS.iter().map(row).collect();
    assert!(include_str!("../../docs/playing.md").contains(&table), "the table should be:\n{table}");
}

#[test]
fn each_module_is_on_the_map_and_uses_only_those_above_it() {
    let table =
        include_str!("../../docs/architecture.md").split("\n\n").find(|part| part.starts_with("| Module"));
    let order = Vec::from_iter(table.unwrap().lines().skip(1).filter_map(|row| row.split('`').nth(1)));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let entries = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut folders =
        Vec::from_iter(entries(&source).filter(|path| path.is_dir() && !path.ends_with("tests")));
    assert_eq!(folders.len(), order.len());
    while let Some(path) = folders.pop() {
        if path.is_dir() {
            folders.extend(entries(&path));
        } else if !path.to_string_lossy().ends_with("tests.rs") {
            let module = path.strip_prefix(&source).unwrap().iter().next().unwrap();
            let place = order.iter().position(|name| module == *name).expect("the module is in the table");
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for later in &order[place + 1..] {
                assert!(!code.contains(&format!("crate::{later}::")), "{} uses {later}", path.display());
            }
        }
    }
}
