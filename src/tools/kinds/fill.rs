//! The fill tool: dragging out a line, wall, room or box of blocks.

use bevy::prelude::*;

use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::counted;
use crate::physics::Hit;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Hint;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::shared::options::Span;
use crate::tools::tool::Ink::Accent;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Input, Prompts, Stamp, Tool, ToolOptions};

/// The most blocks along one side.
const LONGEST: i32 = 64;

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Hold and drag to fill a line, wall, room, box or hollow box, up to 64 blocks a side. Scroll to set the height.",
    hint: Some(Hint::Fill),
    icon: &[
        (Mark::Box([0.04, 0.20, 0.32, 0.48]), Accent),
        (Mark::Box([0.36, 0.20, 0.64, 0.48]), Accent),
        (Mark::Box([0.68, 0.20, 0.96, 0.48]), Accent),
        (Mark::Box([0.04, 0.52, 0.32, 0.80]), Accent),
        (Mark::Box([0.36, 0.52, 0.64, 0.80]), Accent),
        (Mark::Box([0.68, 0.52, 0.96, 0.80]), Accent),
    ],
    prompts,
    next_mode: Some(|options| {
        options.span = cycle(options.span, 1);
        format!("Fill: {}", title(options.span))
    }),
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.add_systems(Update, begin.in_set(Step::Begin).run_if(ready(Tool::Fill)))
        .add_systems(Update, stretch.in_set(Step::Use).run_if(in_state(Using(Tool::Fill))))
        .add_systems(OnExit(Using(Tool::Fill)), forget::<Fill>);
}

fn prompts(world: &World) -> Prompts {
    let Some(fill) = world.get_resource::<Fill>() else {
        let form = title(world.resource::<ToolOptions>().span).to_lowercase();
        return Prompts::of(Action::Place, format!("hold: {form}")).and(Action::NextMode, "other form");
    };
    let IVec3 { x, y, z } = fill.size();
    let status = format!("{x} × {y} × {z}, {}", counted(fill.count(), "block"));
    Prompts::of(Input::Release, "place").and(Input::Wheel, "height").with_status(status)
}

fn begin(actions: Res<Actions>, mut placer: Placer, mut gestures: Gestures) {
    let first = placer.single();
    placer.show(first.clone());
    if actions.got(Receiver::Tool, Action::Place) {
        gestures.begin(Gesture::UsingTool, Fill::start(first, placer.aim.0, placer.options.span));
    }
}

fn stretch(actions: Res<Actions>, mut fill: ResMut<Fill>, mut placer: Placer, mut gestures: Gestures) {
    placer.show(fill.follow(placer.eye.aim(), actions.notches(Receiver::Gesture)));
    if !actions.active(Action::Place) {
        placer.place(InTheWay::LeaveOut);
        gestures.end();
    }
}

#[derive(Resource)]
pub struct Fill {
    span: Span,
    unit: Stamp,
    start: Vec3,
    /// The normal of the surface that the drag started on, as an axis and a sign.
    across: (usize, i32),
    /// The number of layers out from that surface. The wheel sets it.
    layers: i32,
    /// The last block, counted in blocks from the first.
    end: IVec3,
    stamp: Stamp,
}

impl Fill {
    fn start((unit, start): (Stamp, Vec3), hit: Option<Hit>, span: Span) -> Self {
        let normal = hit.map_or(Vec3::Y, |hit| hit.normal);
        let axis = normal.abs().max_position();
        let layers = if matches!(span, Span::Line | Span::Box) { 1 } else { 3 };
        Self {
            span,
            stamp: unit.clone(),
            unit,
            start,
            across: (axis, normal[axis].signum() as i32),
            layers,
            end: IVec3::ZERO,
        }
    }

    fn size(&self) -> IVec3 {
        self.end.abs() + 1
    }

    pub fn count(&self) -> usize {
        self.stamp.blocks.len()
    }

    /// Stretches to where `ray` points, and gives the blocks with their offset.
    fn follow(&mut self, ray: Ray3d, notches: i32) -> (Stamp, Vec3) {
        self.layers = (self.layers + notches).clamp(1, LONGEST);
        let (axis, outward) = self.across;
        let pitch = self.unit.room.size();
        let reach =
            if self.span == Span::Line { self.along_nearest_axis(ray) } else { self.over_surface(ray) };
        let mut end = reach.map_or(self.end, |reach| {
            (reach / pitch).round().as_ivec3().clamp(IVec3::splat(1 - LONGEST), IVec3::splat(LONGEST - 1))
        });
        if self.span == Span::Wall {
            end[axis] = 0;
            end *= IVec3::AXES[end.abs().max_position()];
        }
        if self.span != Span::Line {
            end[axis] = outward * (self.layers - 1);
        }
        if std::mem::replace(&mut self.end, end) != end {
            self.stamp =
                Stamp::new(self.cells().map(|cell| self.unit.blocks[0].moved(cell.as_vec3() * pitch)));
        }
        (self.stamp.clone(), self.start)
    }

    /// Returns the offset from the first block to where the ray meets the plane that the block stands on.
    fn over_surface(&self, ray: Ray3d) -> Option<Vec3> {
        let out = Vec3::AXES[self.across.0] * self.across.1 as f32;
        let foot = self.start - out * self.unit.room.size() / 2.0;
        Some(ray.get_point(ray.intersect_plane(foot, InfinitePlane3d::new(out))?) - foot)
    }

    /// Returns the offset to a line's end. A line can leave the surface, so it follows the axis nearest to the ray.
    fn along_nearest_axis(&self, ray: Ray3d) -> Option<Vec3> {
        let on_surface =
            self.over_surface(ray).filter(|reach| reach.abs().cmple(self.unit.room.size() / 2.0).all());
        let from_start = ray.origin - self.start;
        let closest = |axis: Vec3| {
            let lean = axis.dot(*ray.direction);
            let reach =
                axis * (axis.dot(from_start) - lean * ray.direction.dot(from_start)) / (1.0 - lean * lean);
            let alignment = (reach - from_start).normalize().dot(*ray.direction);
            // Up and straight ahead look alike from behind a block, and the player more likely means up.
            let favour = if axis == Vec3::Y { 0.002 } else { 0.0 };
            (alignment.is_finite() && reach[self.across.0] * self.across.1 as f32 >= 0.0)
                .then_some((alignment + favour, reach))
        };
        let best = Vec3::AXES.into_iter().filter_map(closest).max_by(|a, b| a.0.total_cmp(&b.0));
        on_surface.map(|_| Vec3::ZERO).or(best.map(|(_, reach)| reach))
    }

    fn cells(&self) -> impl Iterator<Item = IVec3> {
        let size = self.size();
        let cell =
            move |index| IVec3::new(index % size.x, index / (size.x * size.z), index / size.x % size.z);
        let is_kept = move |cell: &IVec3| {
            let on_side = |axis: usize| cell[axis] == 0 || cell[axis] == size[axis] - 1;
            match self.span {
                Span::HollowBox => (0..3).any(on_side),
                Span::Room => (0..3).filter(|&axis| axis != self.across.0).any(on_side),
                _ => true,
            }
        };
        (0..size.element_product()).map(cell).filter(is_kept).map(|cell| cell * self.end.signum())
    }
}
