//! The picker: while the key for the next tool is held, the mouse or a stick chooses among pictures.

use bevy::prelude::*;
use strum::VariantArray;

use crate::build::land::LandBrush;
use crate::build::laying::Wish;
use crate::build::structure::{FeatureKind, Joinery};
use crate::build::{Material, Rgb, Shape};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::{Focus, Gesture, Mode, Modes, Picking};
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::{Brush, Settings};
use crate::tools::{DrawKind, DrawOptions, ReadyPart, Tool, ToolOptions};

pub const COLUMNS: usize = 16;
/// How many seconds the key is held before the picker opens. A shorter press only switches to the next tool.
const OPENS_AFTER: f32 = 0.25;
/// How far the mouse moves to cross one tile.
const PIXELS_PER_TILE: f32 = 46.0;
const COLORS: [(&str, u32); 14] = [
    ("White", 0xf6f1e6),
    ("Cream", 0xf2dfb4),
    ("Ochre", 0xe0a83c),
    ("Orange", 0xe4762e),
    ("Red", 0xc43c30),
    ("Rose", 0xee9fb0),
    ("Plum", 0x7c4478),
    ("Navy", 0x2c4470),
    ("Sky blue", 0x7cb4dc),
    ("Teal", 0x3c8c8c),
    ("Green", 0x5c9448),
    ("Brown", 0x7a5234),
    ("Grey", 0x94908c),
    ("Black", 0x2c2a2e),
];

pub fn plugin(app: &mut App) {
    app.init_resource::<Picker>().add_systems(Update, (tap_or_hold, point).chain().in_set(Step::Choose));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Tool(Tool),
    Drawing(DrawKind),
    Feature(Wish),
    Part(ReadyPart),
    Shape(Shape),
    Land(LandBrush),
    Material(Material),
    /// A colour with its name. `None` means the material's own colour.
    Color(Option<(&'static str, Rgb)>),
}

impl Choice {
    pub fn name(self) -> String {
        match self {
            Self::Tool(tool) => format!("{} tool", title(tool)),
            Self::Drawing(kind) => title(kind),
            Self::Feature(feature) => DrawOptions { feature, ..default() }.feature_name(),
            Self::Part(part) => title(part),
            Self::Shape(shape) => title(shape),
            Self::Land(brush) => format!("Land: {brush}"),
            Self::Material(material) => title(material),
            Self::Color(color) => color.map_or("The material's own colour", |(name, _)| name).into(),
        }
    }

    pub fn is_chosen(self, tool: Tool, options: &ToolOptions, brush: Brush) -> bool {
        match self {
            Self::Tool(own) => own == tool,
            Self::Drawing(kind) => tool == Tool::Draw && options.draw.kind == kind,
            Self::Feature(wish) => {
                tool == Tool::Draw && (options.draw.kind, options.draw.feature) == (DrawKind::Feature, wish)
            }
            Self::Part(part) => tool == Tool::Parts && options.part == part,
            Self::Shape(shape) => brush.shape == shape,
            Self::Land(own) => tool == Tool::Land && options.land.brush == own,
            Self::Material(material) => brush.material == material,
            Self::Color(color) => brush.color == color.map(|(_, color)| color),
        }
    }

    /// Applies the choice, and switches to the tool that uses it.
    fn apply(self, tool: &mut Tool, options: &mut ToolOptions, brush: &mut Brush) {
        match self {
            Self::Tool(own) => *tool = own,
            Self::Drawing(kind) => (*tool, options.draw.kind) = (Tool::Draw, kind),
            Self::Feature(wish) => {
                (*tool, options.draw.kind, options.draw.feature) = (Tool::Draw, DrawKind::Feature, wish)
            }
            Self::Part(part) => (*tool, options.part) = (Tool::Parts, part),
            Self::Shape(shape) => {
                (*tool, brush.shape) = (if *tool == Tool::Fill { *tool } else { Tool::Build }, shape)
            }
            Self::Land(own) => (*tool, options.land.brush) = (Tool::Land, own),
            Self::Material(material) => brush.choose(material),
            Self::Color(color) => brush.color = color.map(|(_, color)| color),
        }
        if matches!(
            (self, *tool),
            (Self::Material(_) | Self::Color(_), Tool::Draw | Tool::Select | Tool::Join | Tool::Land)
        ) {
            *tool = Tool::Paint;
        }
    }
}

#[derive(Resource, Default)]
pub struct Picker {
    /// The pointer's position, in tiles from the top left.
    pub pointer: Vec2,
    /// Whether releasing the key chooses the tile under the pointer. A click clears this until the pointer moves.
    is_armed: bool,
    recent: Vec<Choice>,
    pressed_at: Option<f32>,
}

impl Picker {
    /// Returns the rows of choices, each with its heading.
    pub fn rows(&self) -> Vec<(&'static str, Vec<Choice>)> {
        let (building, others): (Vec<_>, Vec<_>) =
            Material::VARIANTS.iter().partition(|&&material| material >= Material::Stone);
        let materials: Vec<_> = building.into_iter().chain(others).map(Choice::Material).collect();
        let colors = COLORS.map(|(name, color)| Some((name, Rgb::hex(color))));
        let drawn = DrawKind::VARIANTS.iter().copied().map(Choice::Drawing);
        let mut rows = vec![
            ("Recent", self.recent.clone()),
            ("Tools", Tool::VARIANTS.iter().copied().map(Choice::Tool).collect()),
            ("Make", drawn.chain(ReadyPart::VARIANTS.iter().copied().map(Choice::Part)).collect()),
            ("Shapes", Shape::VARIANTS.iter().copied().map(Choice::Shape).collect()),
        ];
        rows.extend(
            materials
                .chunks(COLUMNS)
                .enumerate()
                .map(|(row, choices)| (if row == 0 { "Materials" } else { "" }, choices.to_vec())),
        );
        rows.push(("Colours", [None].into_iter().chain(colors).map(Choice::Color).collect()));
        rows.push(("Land", LandBrush::VARIANTS.iter().copied().map(Choice::Land).collect()));
        let wishes = FeatureKind::VARIANTS.iter().flat_map(|&kind| {
            let families = Joinery::VARIANTS.iter().filter(move |_| kind.is_opening()).copied().map(Some);
            [None].into_iter().chain(families).map(move |family| Choice::Feature(Wish { kind, family }))
        });
        rows.extend(
            ["Openings", "Additions"]
                .into_iter()
                .zip(Vec::from_iter(wishes).chunks(COLUMNS).map(<[_]>::to_vec)),
        );
        rows
    }

    pub fn pointed_at(&self) -> Option<Choice> {
        self.rows().get(self.pointer.y as usize)?.1.get(self.pointer.x as usize).copied()
    }
}

/// Switches tool on a tap, and opens the picker on a hold. A tap acts on release, so a hold keeps the selection.
fn tap_or_hold(
    actions: Res<Actions>,
    time: Res<Time<Real>>,
    modes: Modes,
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
        // The pointer starts on the next tool, so a slow tap does what a quick one does.
        (picker.pointer, picker.is_armed) =
            (Vec2::new(cycle(tool.get(), 1) as usize as f32 + 0.5, 1.5), true);
        picking.set(Picking::Open);
    } else if !is_held {
        picking.set(Picking::Closed);
    }
}

fn point(
    mut actions: ResMut<Actions>,
    mut picker: ResMut<Picker>,
    modes: Modes,
    mut tool: Mode<Tool>,
    mut options: ResMut<ToolOptions>,
    mut settings: ResMut<Settings>,
    mut cues: MessageWriter<Cue>,
) {
    if *modes.picking == Picking::Closed {
        return;
    }
    let step = std::mem::take(&mut actions.motion) * settings.sensitivity / PIXELS_PER_TILE;
    let corner = Vec2::new(COLUMNS as f32, picker.rows().len() as f32);
    picker.pointer = (picker.pointer + step).clamp(Vec2::ZERO, corner - 0.01);
    picker.is_armed |= step != Vec2::ZERO;
    let is_clicked =
        actions.to(Receiver::Picker).any(|action| matches!(action, Action::Place | Action::Grab));
    let is_let_go = picker.is_armed && !actions.is_held(Action::NextTool);
    if let Some(choice) = picker.pointed_at().filter(|_| is_clicked || is_let_go) {
        let mut taken = tool.get();
        choice.apply(&mut taken, &mut options, &mut settings.brush);
        tool.set(taken);
        cues.write(Cue::Tick);
        picker.is_armed = false;
        // The row of recent choices is not reordered while the pointer is on it.
        if picker.pointer.y >= 1.0 || is_let_go {
            picker.recent.retain(|other| *other != choice);
            picker.recent.insert(0, choice);
            picker.recent.truncate(COLUMNS);
        }
    }
}
