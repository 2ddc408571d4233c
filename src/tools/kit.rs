//! Which tool is in the hand, and how it is set.

use bevy::prelude::*;

use super::Carried;
use crate::build::{Block, Cones, Lamp, Rgb};
use crate::controls::{Action, Actions};
use crate::names::{cycle, named_enum, title};
use crate::notice::Notice;
use crate::settings::Brush;

named_enum! {
    pub enum Tool as "tool" { Build, Fill, Select, Paint, Lamp }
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
pub struct Kit {
    pub tool: Tool,
    pub span: Span,
    /// What turning goes around and stretching goes along.
    pub axis: Axis,
    pub angle: Angle,
    /// New blocks lean with the surface that they are put on.
    pub align: bool,
    pub rotation: Quat,
    pub scale: Vec3,
    pub lamp: Lamp,
}

impl Default for Kit {
    fn default() -> Self {
        Self {
            tool: Tool::Build,
            span: Span::Wall,
            axis: Axis::Y,
            angle: Angle::Quarter,
            align: false,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            lamp: Lamp { color: Rgb::hex(0xffc98a), strength: 6.0, range: 12.0, cones: None },
        }
    }
}

impl Kit {
    pub const SPOT_CONES: Cones = Cones { inner: 20.0, outer: 32.0 };

    /// The next block, at the origin.
    pub fn block(&self, brush: Brush) -> Block {
        let block = match self.tool {
            Tool::Lamp => Block::lamp(self.lamp, Vec3::ZERO),
            _ => Block {
                scale: self.scale,
                color: brush.color,
                ..Block::new(brush.shape, brush.material, Vec3::ZERO)
            },
        };
        Block { rotation: self.rotation, ..block }
    }
}

pub fn choose(
    actions: Res<Actions>,
    mut kit: ResMut<Kit>,
    mut carried: ResMut<Carried>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.fired() {
        let text = match action {
            Action::NextTool => {
                (kit.tool, carried.0) = (cycle(kit.tool, 1), None);
                format!("{} tool", title(kit.tool))
            }
            Action::NextMode if kit.tool == Tool::Lamp => {
                kit.lamp.cones = kit.lamp.cones.xor(Some(Kit::SPOT_CONES));
                if kit.lamp.cones.is_some() { "Spotlight" } else { "Point light" }.into()
            }
            Action::NextMode => {
                (kit.span, kit.tool) = (cycle(kit.span, (kit.tool == Tool::Fill).into()), Tool::Fill);
                format!("Fill: {}", title(kit.span))
            }
            Action::NextAxis => {
                kit.axis = cycle(kit.axis, 1);
                format!("Turn around and stretch along {}", title(kit.axis))
            }
            Action::NextAngle => {
                kit.angle = cycle(kit.angle, 1);
                format!("Turning: {}", kit.angle.label())
            }
            Action::Align => {
                kit.align = !kit.align;
                Notice::switched(action.help(), kit.align).text
            }
            Action::ResetPose => {
                (kit.rotation, kit.scale) = (Quat::IDENTITY, Vec3::ONE);
                "Upright, at the usual size".into()
            }
            _ => continue,
        };
        notices.write(Notice::new(text));
    }
}
