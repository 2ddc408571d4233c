//! The draw tool: one gesture gives a structure, which is in the build while it is being drawn.

mod building;
mod climbing;
mod feature;
mod line;
mod live;
mod plants;
mod spot;
mod styles;

use bevy::prelude::*;

pub use styles::{DrawKind, DrawOptions, HouseStyle, TowerStyle, with_another_character};

use crate::build::{Block, Material, Shape};
use crate::common::names::cycle;
use crate::game::frame::Step;
use crate::game::modes::{Focus, Gesture};
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::Placer;
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Input, Prompts, Stamp, Tool, ToolOptions};
use live::Live;

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Hold and drag to draw a house, tower, wall, path, stairs, pond, stream or plants. Click a building to add a window or another feature. Scroll to choose.",
    icon: &[
        (Mark::Box([0.24, 0.5, 0.76, 0.88]), Accent),
        (Mark::Line(&[[0.08, 0.54], [0.5, 0.12], [0.92, 0.54]]), Plain),
        (Mark::Box([0.43, 0.64, 0.57, 0.88]), Plain),
    ],
    prompts,
    next_mode: Some(|options| options.draw.next_style()),
    changes_shape: false,
    shows_handles: true,
    reach: spot::REACH,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    let is_feature = |options: Res<ToolOptions>| options.draw.kind == DrawKind::Feature;
    app.add_systems(Update, choose.in_set(Step::Choose).run_if(in_state(Tool::Draw)))
        .add_systems(
            Update,
            (begin.run_if(not(is_feature)), feature::put.run_if(is_feature))
                .in_set(Step::Begin)
                .run_if(ready(Tool::Draw)),
        )
        .add_systems(Update, follow.in_set(Step::Use).run_if(in_state(Using(Tool::Draw))))
        .add_systems(OnExit(Using(Tool::Draw)), forget::<Drawing>);
}

#[derive(Resource)]
struct Drawing {
    sketch: Sketch,
    live: Live,
}

enum Sketch {
    Building(building::Footprint),
    Line(line::Line),
    Plants(plants::Scatter),
}

/// What the player does in one frame of a gesture.
struct Hand {
    ray: Ray3d,
    is_down: bool,
    is_pressed: bool,
    /// Whether the other button or a pause has ended a clicked line at its last corner.
    is_finishing: bool,
    notches: i32,
    seconds: f32,
}

#[derive(PartialEq)]
enum Progress {
    Going,
    Done,
}

fn prompts(world: &World) -> Prompts {
    use Action::*;
    let options = world.resource::<ToolOptions>().draw;
    let Some(Drawing { sketch, live }) = world.get_resource::<Drawing>() else {
        let prompts = Prompts::of(Place, options.kind.gesture()).and(Input::Wheel, "what to draw");
        let prompts = match options.kind {
            DrawKind::Feature => prompts.and(NextMode, "next").with_status(options.feature_name()),
            _ if options.style().is_some() => prompts.and(NextMode, "style"),
            _ => prompts,
        };
        return prompts.and(FreePointer, "hold: pointer");
    };
    let mut prompts = match sketch {
        Sketch::Line(line) if line.is_clicked() => Prompts::of(Place, "corner").and(Grab, "done"),
        _ => Prompts::of(Input::Release, "done"),
    };
    match options.kind {
        DrawKind::Plant | DrawKind::Pond => {}
        DrawKind::Stream => prompts = prompts.and(Input::Wheel, "width"),
        DrawKind::Path => prompts = prompts.and(Input::Wheel, "width").and(NextMode, "style"),
        DrawKind::Stairs => prompts = prompts.and(Input::Wheel, "height"),
        _ => prompts = prompts.and(Input::Wheel, "height").and(NextMode, "style"),
    }
    Prompts { status: live.measure(), ..prompts.and(Undo, "cancel") }
}

fn choose(
    actions: Res<Actions>,
    mut options: ResMut<ToolOptions>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
) {
    let notches = actions.notches(Receiver::Tool);
    if notches != 0 {
        options.draw.kind = cycle(options.draw.kind, -notches as isize);
        cues.write(Cue::Tick);
    }
    if actions.got(Receiver::Gesture, Action::NextMode) {
        notices.write(Notice::new(options.draw.next_style()));
    }
}

fn begin(actions: Res<Actions>, mut placer: Placer, mut gestures: Gestures) {
    let kind = placer.options.draw.kind;
    let is_pressed = actions.got(Receiver::Tool, Action::Place);
    if kind.is_water() && !placer.scene.is_island() {
        placer.notices.write_batch(is_pressed.then(|| Notice::new("The studio has no land to hold water")));
        return;
    }
    let Some(spot) = spot::find(&placer, kind, &[]) else {
        placer
            .notices
            .write_batch(is_pressed.then(|| Notice::new("Aim at the ground, or at something to build on")));
        return;
    };
    let sketch = match kind {
        DrawKind::House | DrawKind::Tower => Sketch::Building(building::Footprint::new(&spot, &placer)),
        DrawKind::Plant => Sketch::Plants(plants::Scatter::default()),
        _ => Sketch::Line(line::Line::new(spot.point, &placer)),
    };
    let marker = || {
        Stamp::new([Block {
            scale: Vec3::new(0.6, 0.16, 0.6),
            ..Block::new(Shape::Cylinder, Material::Pearl, Vec3::ZERO)
        }])
    };
    placer.show(match &sketch {
        Sketch::Building(footprint) => (marker(), footprint.start),
        Sketch::Line(_) => (marker(), spot.point),
        Sketch::Plants(_) => (Stamp::new([plants::next(Vec3::ZERO, &placer)]), spot.point),
    });
    if is_pressed {
        gestures.begin(Gesture::UsingTool, Drawing { sketch, live: Live::new() });
    }
}

fn follow(
    actions: Res<Actions>,
    time: Res<Time>,
    focus: Res<State<Focus>>,
    mut drawing: ResMut<Drawing>,
    mut placer: Placer,
    mut gestures: Gestures,
) {
    let got = |action| actions.got(Receiver::Gesture, action);
    let hand = Hand {
        ray: placer.eye.aim(),
        is_down: actions.active(Action::Place),
        is_pressed: got(Action::Place),
        is_finishing: got(Action::Grab) || got(Action::Keep) || *focus == Focus::Paused,
        notches: actions.notches(Receiver::Gesture),
        seconds: time.delta_secs(),
    };
    let Drawing { sketch, live } = &mut *drawing;
    let progress = match sketch {
        Sketch::Building(footprint) => footprint.follow(&hand, live, &mut placer),
        Sketch::Line(line) => line.follow(&hand, live, &mut placer),
        Sketch::Plants(scatter) => scatter.follow(&hand, live, &mut placer),
    };
    placer.notices.write_batch(live.limits.take_news().map(Notice::new));
    if progress == Progress::Done || *focus == Focus::Paused {
        gestures.end();
    }
}
