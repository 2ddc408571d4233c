//! The manual agrees with the game.

use strum::VariantArray;

use crate::controls::{Action, Button, KeyLabels};
use crate::files::level;
use crate::names::title;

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
