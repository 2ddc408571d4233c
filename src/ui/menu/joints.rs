//! The menu section for the aimed or chosen joint and its motor.

use bevy_egui::egui::Ui;
use strum::VariantArray;

use super::numbers::{number, vector};
use crate::build::{Block, Control, Edit, Joint, JointKind, Motor};
use crate::common::names::title;
use crate::game::notice::Cue;
use crate::player::controls::Action;
use crate::tools::{Proposal, Tool};
use crate::ui::{Game, widgets};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let handles = &game.tools.joints;
    let id = handles.aimed.map(|(id, _)| id).or(handles.chosen).filter(|_| game.modes.is_editing());
    let Some((id, &before)) = id.and_then(|id| Some((id, game.build.joint(id)?))) else {
        widgets::caption(ui, "To change a joint, aim at it or click it with the Join tool.");
        ui.horizontal(|ui| {
            for (tool, label) in [(Tool::Parts, "Ready parts"), (Tool::Join, "Join things")] {
                if ui.button(label).clicked() {
                    game.tools.tool.set(tool);
                }
            }
            widgets::action_button(ui, game, Action::Pin, "Pin or unpin");
        });
        return;
    };
    let mut joint = before;
    ui.label(title(joint.kind));
    place(ui, &mut joint);
    if joint.kind.has_motor() {
        motor(ui, &mut joint.motor, joint.kind, game);
    }
    let edit = if ui.button("Delete").clicked() {
        Edit::removing([id])
    } else {
        Edit::setting((joint != before).then_some((id, joint)))
    };
    if !edit.is_empty() {
        game.tools.proposals.write(Proposal::new(edit, Cue::Tick).in_step(game.menu.step));
    }
}

fn place(ui: &mut Ui, joint: &mut Joint) {
    let anywhere = -Block::FARTHEST..=Block::FARTHEST;
    let Joint { mut position, mut end, .. } = *joint;
    vector(ui, "Position", &mut position, anywhere.clone());
    match joint.kind.is_line() {
        true => _ = vector(ui, "End", &mut end, anywhere),
        false => end = position,
    }
    *joint = joint.spanning(position, end);
    if joint.kind.has_axis() {
        vector(ui, "Axis", &mut joint.axis, -1.0..=1.0);
    }
}

fn motor(ui: &mut Ui, motor: &mut Motor, kind: JointKind, game: &Game) {
    let (unit, usual, pace) = if kind == JointKind::Slider { (" m", 1.0, 0.05) } else { ("°", 45.0, 1.0) };
    let label = |control| match control {
        Control::Itself => "By itself".into(),
        Control::FirstKeys => format!("Keys {}", game.keys(&[Action::FirstForward, Action::FirstBack])),
        Control::SecondKeys => format!("Keys {}", game.keys(&[Action::SecondForward, Action::SecondBack])),
        _ => title(control),
    };
    let controls = Control::VARIANTS.iter().filter(|control| {
        kind == JointKind::Hinge || !matches!(control, Control::Wheel | Control::Propeller)
    });
    widgets::choice(ui, &mut motor.control, controls.map(|&control| (control, label(control))));
    let is_on_keys = matches!(motor.control, Control::FirstKeys | Control::SecondKeys);
    if is_on_keys || motor.control == Control::Itself {
        let mut has_motor = motor.speed.is_some() || is_on_keys;
        ui.horizontal(|ui| {
            ui.checkbox(&mut has_motor, "Motor");
            motor.speed = has_motor.then(|| motor.speed.unwrap_or(usual));
            motor.speed.iter_mut().for_each(|speed| {
                _ = ui.add(number(speed, -Motor::MOST..=Motor::MOST).speed(pace).suffix(format!("{unit}/s")))
            });
        });
    }
    let mut has_stops = motor.limits.is_some();
    ui.horizontal(|ui| {
        ui.checkbox(&mut has_stops, "Stops");
        motor.limits = has_stops.then(|| motor.limits.unwrap_or([0.0, 2.0 * usual]));
        if let Some([least, most]) = &mut motor.limits {
            ui.add(number(least, -Motor::MOST..=*most).speed(pace).suffix(unit));
            ui.add(number(most, *least..=Motor::MOST).speed(pace).suffix(unit));
        }
    });
    if motor.speed.is_some() && motor.control == Control::Itself {
        ui.add_enabled_ui(has_stops, |ui| ui.checkbox(&mut motor.reverses, "Turn back at the stops"));
        ui.checkbox(&mut motor.always, "Keep moving while I build");
    }
}
