//! The table of tools. A tool is one file, which exports a [`ToolInfo`], and one row here.

use bevy::prelude::*;

use super::{Prompts, ToolOptions};
use crate::common::names::named_enum;
use crate::game::modes::{self, Gesture, Modes};
use crate::player::settings::Hint;

macro_rules! tools {
    ($($(#[$meta:meta])* $name:ident $module:ident,)*) => {
        named_enum! {
            #[derive(States, Default)]
            pub enum Tool as "tool" { $($(#[$meta])* $name,)* }
        }

        impl Tool {
            pub fn info(self) -> &'static ToolInfo {
                match self { $(Self::$name => &super::kinds::$module::TOOL,)* }
            }
        }
    };
}

tools! {
    #[default]
    Build place,
    Draw draw,
    Fill fill,
    Select select,
    Paint paint,
    Lamp lamp,
    Parts parts,
    Join join,
    Land land,
    Props props,
    Hand hand,
}

pub struct ToolInfo {
    pub plugin: fn(&mut App),
    /// A short description, for the menu and the manual.
    pub help: &'static str,
    /// The hint that is shown until the player has used the tool.
    pub hint: Option<Hint>,
    pub icon: &'static [(Mark, Ink)],
    pub prompts: fn(&World) -> Prompts,
    /// Switches to the tool's next mode and returns the notice. Without one, the mode key switches to the fill tool.
    pub next_mode: Option<fn(&mut ToolOptions) -> String>,
    /// Whether the selection is kept when the player switches to this tool.
    pub keeps_selection: bool,
    /// Whether the left button drags what is aimed at. `changes_shape` is whether the wheel changes the shape.
    pub drags: bool,
    pub changes_shape: bool,
    pub shows_handles: bool,
    /// How far the aim reaches, in metres.
    pub reach: f32,
}

impl ToolInfo {
    pub const USUAL: Self = Self {
        plugin: |_| {},
        help: "",
        hint: None,
        icon: &[],
        prompts: |_| Prompts::default(),
        next_mode: None,
        keeps_selection: false,
        drags: true,
        changes_shape: true,
        shows_handles: false,
        reach: super::shared::aim::REACH,
    };
}

/// Part of an icon, in a square from (0, 0) at the top left to (1, 1).
pub enum Mark {
    /// The left, top, right and bottom edges.
    Box([f32; 4]),
    /// The centre and the radius.
    Disc([f32; 3]),
    Line(&'static [[f32; 2]]),
    Dashes(&'static [[f32; 2]]),
}

#[derive(Clone, Copy)]
pub enum Ink {
    Plain,
    Accent,
}

/// Exists while a tool's own gesture is in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Using(pub Tool);

impl ComputedStates for Using {
    type SourceStates = (Tool, Gesture);

    fn compute((tool, gesture): (Tool, Gesture)) -> Option<Self> {
        (gesture == Gesture::UsingTool).then_some(Self(tool))
    }
}

/// True while this tool is in the hand and free to be used.
pub fn ready(tool: Tool) -> impl FnMut(Res<State<Tool>>, Modes) -> bool + Clone {
    move |current, modes| *current == tool && modes.is_editing() && *modes.gesture == Gesture::None
}

pub fn plugin(app: &mut App) {
    app.add_plugins(modes::add::<Tool>).add_computed_state::<Using>();
    <Tool as strum::VariantArray>::VARIANTS.iter().for_each(|tool| (tool.info().plugin)(app));
}
