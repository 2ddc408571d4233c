//! What the next block will be, and how the tools are set.

use bevy::prelude::*;

use crate::build::{Block, Build, Cones, Kind, Lamp, Rgb};
use crate::common::names::{cycle, named_enum, title};
use crate::game::frame::Step;
use crate::game::modes::Mode;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::{Brush, Settings};
use crate::tools::{Aim, DrawOptions, HandleMode, JoinOptions, LandOptions, PropOptions, ReadyPart, Tool};

pub fn plugin(app: &mut App) {
    app.init_resource::<ToolOptions>()
        .add_systems(Update, (choose_options.in_set(Step::Choose), choose_brush.in_set(Step::Guide)));
}

named_enum! {
    /// What the fill tool drags out. A room is four walls.
    pub enum Span as "span" { Line, Wall, Room, Box, HollowBox }
}

named_enum! {
    pub enum Axis as "axis" { X, Y, Z }
}

named_enum! {
    pub enum Angle as "angle" { Quarter, Fine, Free }
}

impl Angle {
    pub fn label(self) -> &'static str {
        ["90°", "15°", "Free"][self as usize]
    }
}

#[derive(Resource, Clone, Debug, PartialEq)]
pub struct ToolOptions {
    pub draw: DrawOptions,
    pub land: LandOptions,
    pub props: PropOptions,
    pub handles: HandleMode,
    pub span: Span,
    /// Whether painting changes only the colour.
    pub keeps_material: bool,
    /// The axis for turning and stretching.
    pub axis: Axis,
    pub angle: Angle,
    /// New blocks lean with the surface that they are put on.
    pub align: bool,
    pub rotation: Quat,
    pub scale: Vec3,
    pub lamp: Lamp,
    pub part: ReadyPart,
    /// The size of the next part. It is separate from `scale`, or a long plank would make the next wheel huge.
    pub part_size: f32,
    pub part_turn: Quat,
    pub join: JoinOptions,
    /// The size of the cubes that a model is turned into, in metres.
    pub model_blocks: f32,
}

impl Default for ToolOptions {
    fn default() -> Self {
        Self {
            draw: default(),
            land: default(),
            props: default(),
            part: ReadyPart::Wheel,
            part_size: 1.0,
            part_turn: Quat::IDENTITY,
            join: default(),
            model_blocks: 0.25,
            handles: HandleMode::Move,
            span: Span::Wall,
            keeps_material: false,
            axis: Axis::Y,
            angle: Angle::Quarter,
            align: false,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            lamp: Lamp {
                color: Rgb::hex(0xffc98a),
                strength: 6.0,
                range: 12.0,
                cones: None,
                style: default(),
            },
        }
    }
}

impl ToolOptions {
    pub const SPOT_CONES: Cones = Cones { inner: 20.0, outer: 32.0 };

    /// The next solid, at the origin.
    pub fn block(&self, brush: Brush) -> Block {
        Block {
            rotation: self.rotation,
            scale: self.scale,
            ..Block::new(brush.shape, brush.paint(), Vec3::ZERO)
        }
    }
}

fn choose_options(
    actions: Res<Actions>,
    mut tool: Mode<Tool>,
    mut options: ResMut<ToolOptions>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Options) {
        let text = match action {
            Action::NextMode => match tool.get().info().next_mode {
                Some(next_mode) => next_mode(&mut options),
                None => {
                    tool.set(Tool::Fill);
                    format!("Fill: {}", title(options.span))
                }
            },
            Action::BackToBuild => {
                tool.set(Tool::Build);
                "Build tool".into()
            }
            Action::NextAxis => {
                options.axis = cycle(options.axis, 1);
                format!("Turn around and stretch along {}", title(options.axis))
            }
            Action::NextAngle => {
                options.angle = cycle(options.angle, 1);
                format!("Turning: {}", options.angle.label())
            }
            Action::Align => {
                options.align = !options.align;
                Notice::switched(action.help(), options.align).text
            }
            Action::ResetPose => {
                (options.rotation, options.scale) = (Quat::IDENTITY, Vec3::ONE);
                (options.part_turn, options.part_size) = (Quat::IDENTITY, 1.0);
                (options.props.turn, options.props.size) = (0.0, 1.0);
                "Upright, at the usual size".into()
            }
            _ => continue,
        };
        notices.write(Notice::new(text));
    }
}

fn choose_brush(
    actions: Res<Actions>,
    aim: Res<Aim>,
    build: Res<Build>,
    tool: Res<State<Tool>>,
    mut options: ResMut<ToolOptions>,
    mut settings: ResMut<Settings>,
    mut cues: MessageWriter<Cue>,
) {
    let mut brush = settings.brush;
    if tool.info().changes_shape {
        brush.shape = cycle(brush.shape, -actions.notches(Receiver::Tool) as isize);
    }
    for action in actions.to(Receiver::Options) {
        match (action, aim.block().and_then(|id| build.get(id))) {
            (Action::NextMaterial, _) => brush.choose(cycle(brush.material, 1)),
            (Action::PreviousMaterial, _) => brush.choose(cycle(brush.material, -1)),
            (Action::Pick | Action::PickAll, Some(block)) => {
                match &block.kind {
                    Kind::Lamp(lamp) => options.lamp = **lamp,
                    _ => {
                        (brush.shape, brush.material, brush.color) =
                            (block.shape(), block.material(), block.color())
                    }
                }
                if action == Action::PickAll {
                    options.rotation = block.rotation;
                    options.scale = if block.is_solid() { block.scale.abs() } else { options.scale };
                    cues.write(Cue::Tick);
                }
            }
            _ => {}
        }
    }
    if brush != settings.brush {
        settings.brush = brush;
        cues.write(Cue::Tick);
    }
}
