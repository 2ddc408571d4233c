//! Typing the place, the angles and the size of the selection, or else of what is aimed at.

use std::ops::RangeInclusive;

use bevy::prelude::{EulerRot, Quat, Vec3};
use bevy_egui::egui::{DragValue, Ui};

use super::structure;
use crate::build::{Block, Thing};
use crate::game::modes::Gesture;
use crate::tools::{OwnBox, Rearrangement};
use crate::ui::{Game, widgets};

/// The most things whose numbers are shown. A larger selection is too slow to measure in every frame.
const MOST_THINGS: usize = 20_000;

pub fn show(ui: &mut Ui, game: &mut Game) {
    let tools = &mut game.tools;
    let mut ids = tools.selection.or_aimed(&tools.aim, &game.build);
    if let Some(id) = tools.handles.structure().filter(|_| tools.selection.is_empty()) {
        ids = vec![id];
    }
    if ids.len() > 1 {
        ids = game.build.with_joints(ids);
    }
    let is_free = game.modes.is_editing() && *game.modes.gesture == Gesture::None && ids.len() <= MOST_THINGS;
    let things: Vec<_> = ids.iter().filter(|_| is_free).filter_map(|&id| game.build.thing(id)).collect();
    let (mut turn, own_box) = (0.0_f32, OwnBox::of(&things));
    let mut changed = match (&things[..], own_box) {
        ([Thing::Structure(own)], _) => {
            let mut changed = (**own).clone();
            structure::controls(ui, &mut changed);
            vec![changed.into()]
        }
        (_, Some(own)) => {
            let (changed, degrees) =
                controls(ui, &things, own, tools.selection.is_empty(), &mut game.menu.turned);
            turn = degrees;
            changed
        }
        (_, None) => {
            widgets::caption(
                ui,
                "The next block. To change something that stands, aim at it or select it first.",
            );
            angles(ui, &mut tools.options.rotation);
            vector(ui, "Size", &mut tools.options.scale, Block::SCALES);
            return;
        }
    };
    if let Some(own) = own_box.filter(|_| turn != 0.0) {
        // A plain cube does not store a quarter turn, so whatever is mounted on it must be turned explicitly.
        ids = game.build.with_joints(game.build.with_mounted(ids));
        let all: Vec<_> = ids.iter().filter_map(|&id| game.build.thing(id)).collect();
        changed = own.turned(&all, Quat::from_rotation_y(turn.to_radians()));
    }
    if changed != things {
        tools.changes.write(Rearrangement { ids, changed, step: game.menu.step });
    }
    if things.iter().any(|thing| thing.as_structure().is_some()) {
        widgets::action_buttons(ui, game, &[(crate::player::controls::Action::BreakApart, "Break apart")]);
    }
}

/// Draws the fields. Returns the changed things and the degrees to turn them by, which `turned` sums over one drag.
fn controls(
    ui: &mut Ui,
    things: &[Thing],
    own: OwnBox,
    is_aimed: bool,
    turned: &mut f32,
) -> (Vec<Thing>, f32) {
    widgets::caption(
        ui,
        if is_aimed {
            "What you are aiming at. Click a number to type it."
        } else {
            "The selection. Click a number to type it."
        },
    );
    let (mut next, mut changed) = (own, things.to_vec());
    let mut turn = 0.0;
    if vector(ui, "Position", &mut next.centre, -Block::FARTHEST..=Block::FARTHEST) {
        changed = things.iter().map(|thing| thing.moved(next.centre - own.centre)).collect();
    }
    if let [Thing::Block(block)] = &mut changed[..] {
        angles(ui, &mut block.rotation);
    } else {
        widgets::row(ui, "Turn by", |ui| {
            let mut degrees = *turned;
            let is_dragged = ui.add(number(&mut degrees, -360.0..=360.0).speed(1.0).suffix("°")).dragged();
            (turn, *turned) = (degrees - *turned, if is_dragged { degrees } else { 0.0 });
        });
    }
    if own.can_resize && vector(ui, "Size", &mut next.size, Block::SCALES) {
        let axis = (next.size - own.size).abs().max_position();
        changed = own.resized(things, axis, Vec3::ZERO, next.size[axis]);
    }
    (changed, turn)
}

/// Returns a number field that changes its value only when dragged, or when typed text is confirmed.
pub fn number(value: &mut f32, range: RangeInclusive<f32>) -> DragValue<'_> {
    DragValue::new(value)
        .range(range)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .custom_parser(read_number)
        .speed(0.05)
        .max_decimals(3)
}

/// Parses a typed number. It accepts a decimal comma, which many keypads have, and a trailing unit.
fn read_number(text: &str) -> Option<f64> {
    let text = text.replace(',', ".").replace('−', "-").replace(char::is_whitespace, "");
    text.strip_suffix(['m', '°', '×']).unwrap_or(&text).parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn vector(ui: &mut Ui, label: &str, vector: &mut Vec3, range: RangeInclusive<f32>) -> bool {
    let (before, speed) = (*vector, if *range.end() == 360.0 { 1.0 } else { 0.05 });
    widgets::row(ui, label, |ui| {
        for (part, name) in vector.as_mut().iter_mut().zip(["x ", "y ", "z "]).rev() {
            ui.add_sized([64.0, 22.0], number(part, range.clone()).speed(speed).prefix(name));
        }
    });
    *vector != before
}

fn angles(ui: &mut Ui, rotation: &mut Quat) {
    let (yaw, pitch, roll) = rotation.to_euler(EulerRot::YXZ);
    let mut degrees =
        Vec3::new(pitch, yaw, roll).map(|radians| (radians.to_degrees() * 100.0).round() / 100.0 + 0.0);
    if vector(ui, "Angles", &mut degrees, -360.0..=360.0) {
        *rotation = Quat::from_euler(
            EulerRot::YXZ,
            degrees.y.to_radians(),
            degrees.x.to_radians(),
            degrees.z.to_radians(),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_may_have_a_decimal_comma_and_a_unit() {
        let read = ["4,25", " −1.5 m", "90°", "3 mm", "1,2,3", "nan"].map(read_number);
        assert_eq!(read, [Some(4.25), Some(-1.5), Some(90.0), None, None, None]);
    }
}
