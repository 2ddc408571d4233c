//! The select tool: a click adds a block, and a drag adds a box of them.

use bevy::prelude::*;

use crate::build::{Bounds, Build};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::physics::Hit;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Hint;
use crate::scene::Eye;
use crate::tools::commands::drag::Grabber;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Aim, Input, Prompts, Selection, Tool};

/// A box dragged over the land takes in what stands on it, up to this height.
const BOX_HEIGHT: f32 = 200.0;

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Hold and drag a box around things, or click one to deselect it. The left button adds one, or clears the selection.",
    hint: Some(Hint::Select),
    icon: &[
        (Mark::Dashes(&[[0.12, 0.12], [0.88, 0.12], [0.88, 0.88], [0.12, 0.88], [0.12, 0.12]]), Plain),
        (Mark::Box([0.36, 0.36, 0.64, 0.64]), Accent),
    ],
    prompts,
    keeps_selection: true,
    next_mode: Some(|options| {
        options.handles = cycle(options.handles, 1);
        format!("Handles: {}", title(options.handles))
    }),
    drags: false,
    shows_handles: true,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.add_systems(Update, (click, begin_box).in_set(Step::Begin).run_if(ready(Tool::Select)))
        .add_systems(Update, drag_box.in_set(Step::Use).run_if(in_state(Using(Tool::Select))))
        .add_systems(OnExit(Using(Tool::Select)), forget::<SelectingBox>);
}

fn prompts(world: &World) -> Prompts {
    use Action::*;
    if world.contains_resource::<SelectingBox>() {
        Prompts::of(Input::Release, "select")
    } else if world.resource::<Selection>().is_empty() {
        Prompts::of(Grab, "select").and(Place, "hold: box").and(SelectTouching, "all touching")
    } else {
        Prompts::of(Grab, "add or drag").and(NextMode, "move, resize or turn").and(Repeat, "repeat")
    }
}

#[derive(Resource)]
pub struct SelectingBox {
    start: Hit,
    pub region: Bounds,
}

fn click(actions: Res<Actions>, aim: Res<Aim>, mut selection: ResMut<Selection>, mut grabber: Grabber) {
    match aim.0.zip(aim.block_or_water(&grabber.build)) {
        _ if !actions.got(Receiver::Tool, Action::Grab) => {}
        None => selection.clear(),
        Some((hit, id)) if selection.contains(&grabber.build.owner(id)) => {
            grabber.grab(selection.iter().copied().collect(), hit)
        }
        Some((_, id)) => selection.add([id], &grabber.build),
    }
}

fn begin_box(actions: Res<Actions>, aim: Res<Aim>, mut gestures: Gestures) {
    if let Some(start) = aim.0.filter(|_| actions.got(Receiver::Tool, Action::Place)) {
        gestures.begin(
            Gesture::UsingTool,
            SelectingBox { start, region: Bounds::spanning(start.point, start.point) },
        );
    }
}

fn drag_box(
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    build: Res<Build>,
    mut selecting: ResMut<SelectingBox>,
    mut selection: ResMut<Selection>,
    mut gestures: Gestures,
) {
    let start = selecting.start;
    let end = aim.0.map_or(eye.aim().get_point(start.distance), |hit| hit.point);
    selecting.region = Bounds::spanning(start.point, end);
    if start.block.is_none() && aim.0.is_some_and(|hit| hit.block.is_none()) {
        selecting.region.max.y += BOX_HEIGHT;
    }
    if actions.active(Action::Place) {
        return;
    }
    gestures.end();
    // A click with no drag takes a selected block out again.
    if let Some(id) =
        start.block.filter(|id| start.point.distance(end) < 0.2 && selection.contains(&build.owner(*id)))
    {
        return selection.take_out(id, &build);
    }
    let region = selecting.region.grown(0.01);
    let chunks = build.chunks_touching(region);
    let inside = chunks
        .iter()
        .flat_map(|(_, chunk)| chunk.resting())
        .filter(|(_, block)| block.bounds().touches(region));
    selection.add(inside.map(|(id, _)| id), &build);
}
