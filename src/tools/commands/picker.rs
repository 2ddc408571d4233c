//! The picker: while the key for the next tool is held, the mouse or a stick chooses among the catalogue's pictures.

use bevy::prelude::*;
use strum::VariantArray;

use super::catalogue::{COLUMNS, Choice, Page, Row};
use crate::build::structure::StructureKind;
use crate::build::{Build, Id};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::{Focus, Gesture, Mode, Modes, Picking};
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::tools::{Aim, Rearrangement, Tool, ToolOptions};

/// The number of rows that the longest page has, with the recent things.
pub const ROWS: usize = 7;
/// The width of a page's tab, in tiles.
pub const TAB: f32 = 2.6;
/// How many seconds the key is held before the picker opens. A shorter press only switches to the next tool.
const OPENS_AFTER: f32 = 0.25;
/// How far the mouse moves to cross one tile.
const PIXELS_PER_TILE: f32 = 46.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Picker>().add_systems(Update, (tap_or_hold, point).chain().in_set(Step::Choose));
}

#[derive(Resource, Default)]
pub struct Picker {
    /// The pointer's position, in tiles from the top left of the rows. The tabs are in the row above those.
    pub pointer: Vec2,
    pub page: Page,
    /// The house that was aimed at when the picker opened.
    house: Option<Id>,
    /// Whether releasing the key chooses the tile under the pointer. That is so only once the pointer has moved.
    is_armed: bool,
    /// The recent choices as they were when the picker opened, so that the row is not reordered under the pointer.
    recent: Vec<Choice>,
    pressed_at: Option<f32>,
}

impl Picker {
    pub fn pages(&self) -> &'static [Page] {
        &Page::VARIANTS[..Page::VARIANTS.len() - usize::from(self.house.is_none())]
    }

    pub fn rows(&self) -> Vec<Row> {
        [("Recent", self.recent.clone())].into_iter().chain(self.page.rows()).collect()
    }

    pub fn pointed_at(&self) -> Option<Choice> {
        let row = (self.pointer.y >= 0.0).then_some(self.pointer.y as usize)?;
        self.rows().get(row)?.1.get(self.pointer.x as usize).copied()
    }

    /// Turns to the page whose tab is pointed at, or else by the notches of the wheel.
    fn turn_page(&mut self, notches: i32) {
        let pages = self.pages();
        self.page = match self.pointer.y < 0.0 {
            true => pages.get((self.pointer.x / TAB) as usize).copied().unwrap_or(self.page),
            false => pages[(self.page as i32 - notches).rem_euclid(pages.len() as i32) as usize],
        };
    }
}

/// Switches tool on a tap, and opens the picker on a hold. A tap acts on release, so a hold keeps the selection.
fn tap_or_hold(
    actions: Res<Actions>,
    time: Res<Time<Real>>,
    modes: Modes,
    aim: Res<Aim>,
    build: Res<Build>,
    settings: Res<Settings>,
    focus: Res<State<Focus>>,
    mut picker: ResMut<Picker>,
    mut picking: Mode<Picking>,
    mut tool: Mode<Tool>,
    mut gesture: Mode<Gesture>,
    mut notices: MessageWriter<Notice>,
) {
    let now = time.elapsed_secs();
    let presses = actions.to(Receiver::Options).filter(|&action| action == Action::NextTool);
    let is_held = actions.is_held(Action::NextTool) && modes.is_editing();
    // Pausing releases the key, which must not count as a tap or a choice.
    picker.pressed_at.take_if(|_| *focus == Focus::Paused);
    picker.is_armed &= *focus != Focus::Paused;
    let mut taps = presses.filter(|_| picker.pressed_at.replace(now).is_some()).count();
    taps += usize::from(picker.pressed_at.take_if(|_| !is_held).is_some());
    let opens = picker.pressed_at.take_if(|pressed| now - *pressed > OPENS_AFTER).is_some();
    if taps > 0 {
        tool.set((0..taps).fold(tool.get(), |tool, _| cycle(tool, 1)));
        notices.write(Notice::new(format!("{} tool", title(tool.get()))));
    }
    // A new tool ends the old one's gesture, and puts away what was being pasted.
    if (taps > 0 || opens) && gesture.get() != Gesture::Moving {
        gesture.set(Gesture::None);
    }
    if opens {
        let house = aim
            .block()
            .filter(|&id| build.structure(id).is_some_and(|own| own.kind() == StructureKind::House));
        // The pointer starts on the tool in hand, and letting go there changes nothing.
        *picker = Picker {
            pointer: Vec2::new(tool.get() as usize as f32 + 0.5, 1.5),
            house: house.map(|id| build.owner(id)),
            recent: Choice::recent(&settings),
            ..default()
        };
        picking.set(Picking::Open);
    } else if !is_held {
        picking.set(Picking::Closed);
    }
}

fn point(
    mut actions: ResMut<Actions>,
    mut picker: ResMut<Picker>,
    modes: Modes,
    build: Res<Build>,
    mut tool: Mode<Tool>,
    mut options: ResMut<ToolOptions>,
    mut settings: ResMut<Settings>,
    mut changes: MessageWriter<Rearrangement>,
    mut cues: MessageWriter<Cue>,
) {
    if *modes.picking == Picking::Closed {
        return;
    }
    let step = std::mem::take(&mut actions.motion) * settings.sensitivity / PIXELS_PER_TILE;
    picker.pointer =
        (picker.pointer + step).clamp(Vec2::NEG_Y * 0.8, Vec2::new(COLUMNS as f32, ROWS as f32) - 0.01);
    picker.is_armed |= step != Vec2::ZERO;
    picker.turn_page(actions.notches(Receiver::Picker));
    let is_clicked =
        actions.to(Receiver::Picker).any(|action| matches!(action, Action::Place | Action::Grab));
    let is_let_go = picker.is_armed && !actions.is_held(Action::NextTool);
    let Some(choice) = picker.pointed_at().filter(|_| is_clicked || is_let_go) else { return };
    picker.is_armed = false;
    if let Choice::Makeover(makeover) = choice {
        let change = |id| {
            let changed = vec![makeover.applied_to(build.structure(id)?).into()];
            Some(Rearrangement { ids: vec![id], changed, step: None })
        };
        changes.write_batch(picker.house.and_then(change));
    } else {
        let taken = choice.apply(tool.get(), &mut options, &mut settings.brush);
        tool.set(taken);
        choice.remember(&mut settings);
        cues.write(Cue::Tick);
    }
}
