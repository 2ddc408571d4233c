//! The land tool: a round brush that shapes the ground or paints it, for as long as a button is held.

use bevy::prelude::*;

use crate::build::land::{Dab, Land, LandBrush};
use crate::build::{Build, Edit, Family};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::{Eye, SceneSettings};
use crate::tools::commands::handles::on_level;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Input, Prompts, Proposal, Tool, ToolOptions, UndoStep};

const REACH: f32 = 220.0;
/// One notch of the wheel changes the radius by this factor.
const NOTCH: f32 = 1.19;

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Hold to raise, lower, smooth, level, terrace or paint the ground. The left button reverses or smooths it. Scroll to set the size.",
    icon: &[
        (Mark::Disc([0.76, 0.24, 0.11]), Accent),
        (
            Mark::Line(&[[0.04, 0.84], [0.36, 0.3], [0.58, 0.66], [0.72, 0.52], [0.96, 0.84], [0.04, 0.84]]),
            Plain,
        ),
    ],
    prompts,
    next_mode: Some(|options| options.land.next_brush()),
    drags: false,
    changes_shape: false,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.init_resource::<BrushRings>()
        .add_systems(Update, (put_away, resize.run_if(in_state(Tool::Land))).in_set(Step::Choose))
        .add_systems(Update, begin.in_set(Step::Begin).run_if(ready(Tool::Land)))
        .add_systems(Update, stroke.in_set(Step::Use).run_if(in_state(Using(Tool::Land))))
        .add_systems(OnExit(Using(Tool::Land)), forget::<Stroke>);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LandOptions {
    pub brush: LandBrush,
    /// The brush's radius, in metres.
    pub radius: f32,
}

impl Default for LandOptions {
    fn default() -> Self {
        Self { brush: default(), radius: 8.0 }
    }
}

impl LandOptions {
    fn next_brush(&mut self) -> String {
        self.brush = cycle(self.brush, 1);
        format!("Land: {}", title(self.brush))
    }
}

/// The centres of the brush and its mirror images in this frame.
#[derive(Resource, Default)]
pub struct BrushRings(pub Vec<Vec2>);

#[derive(Resource)]
struct Stroke {
    step: UndoStep,
    button: Action,
    /// The land as it was at the start. The aim stays on that, or a rising hill would creep toward the player.
    aimed_at: Land,
    start_height: f32,
    centre: Vec2,
    /// The time in seconds that has passed and has not yet been dabbed.
    owed: f32,
}

fn prompts(world: &World) -> Prompts {
    let LandOptions { brush, radius } = world.resource::<ToolOptions>().land;
    let size = format!("{:.0} m wide", 2.0 * radius);
    if world.contains_resource::<Stroke>() {
        return Prompts::of(Input::Release, "done")
            .and(Input::Wheel, "size")
            .and(Action::Undo, "cancel")
            .with_status(size);
    }
    let opposite = (brush.opposite() != brush).then(|| brush.opposite());
    let prompts = Prompts::of(Action::Place, format!("hold: {brush}"));
    let prompts =
        opposite.into_iter().fold(prompts, |prompts, other| prompts.and(Action::Grab, other.to_string()));
    prompts.and(Input::Wheel, size).and(Action::NextMode, "brush")
}

/// Returns where a ray meets the land or the sea, whichever comes first.
fn aimed_point(ray: Ray3d, land: &Land) -> Option<Vec3> {
    let ground = land.cast(ray, REACH).map(|(distance, _)| ray.get_point(distance));
    let sea = on_level(ray, Vec3::Y * land.sea_level())
        .filter(|point| ray.origin.y > land.sea_level() && point.distance(ray.origin) < REACH);
    ground.into_iter().chain(sea).min_by(|a, b| a.distance(ray.origin).total_cmp(&b.distance(ray.origin)))
}

fn with_images(centre: Vec2, scene: &SceneSettings) -> Vec<Vec2> {
    let image = |&flip| scene.symmetry.point_image(centre.extend(0.0).xzy(), flip).xz();
    std::iter::once(centre).chain(scene.symmetry.flips().iter().map(image)).collect()
}

fn put_away(mut rings: ResMut<BrushRings>) {
    rings.0.clear();
}

fn resize(actions: Res<Actions>, mut options: ResMut<ToolOptions>, mut cues: MessageWriter<Cue>) {
    let notches = actions.notches(Receiver::Tool) + actions.notches(Receiver::Gesture);
    if notches != 0 {
        options.land.radius =
            (options.land.radius * NOTCH.powi(notches)).clamp(*Dab::RADII.start(), *Dab::RADII.end());
        cues.write(Cue::Tick);
    }
}

fn begin(
    actions: Res<Actions>,
    eye: Res<Eye>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut rings: ResMut<BrushRings>,
    mut gestures: Gestures,
    mut notices: MessageWriter<Notice>,
) {
    let button =
        [Action::Place, Action::Grab].into_iter().find(|&button| actions.got(Receiver::Tool, button));
    let Some(point) = aimed_point(eye.aim(), build.land()) else {
        let text = if scene.is_island() {
            "Aim at the ground or the sea"
        } else {
            "The studio has no land to shape"
        };
        notices.write_batch(button.map(|_| Notice::new(text)));
        return;
    };
    rings.0 = with_images(point.xz(), &scene);
    if let Some(button) = button {
        let (aimed_at, start_height) = (build.land().clone(), build.land().base_height(point.xz()));
        // The first dab is owed at once, so that a click leaves a mark.
        let stroke = Stroke {
            step: UndoStep::new(),
            button,
            aimed_at,
            start_height,
            centre: point.xz(),
            owed: Dab::SECONDS,
        };
        gestures.begin(Gesture::UsingTool, stroke);
    }
}

fn stroke(
    actions: Res<Actions>,
    time: Res<Time>,
    eye: Res<Eye>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    options: Res<ToolOptions>,
    mut stroke: ResMut<Stroke>,
    mut rings: ResMut<BrushRings>,
    mut proposals: MessageWriter<Proposal>,
    mut gestures: Gestures,
) {
    let (from, LandOptions { brush, radius }) = (stroke.centre, options.land);
    let aimed = aimed_point(eye.aim(), &stroke.aimed_at);
    let to = aimed.map_or(from, |point| point.xz());
    rings.0 = with_images(to, &scene);
    if !actions.active(stroke.button) {
        gestures.end();
    } else if aimed.is_some() {
        stroke.owed += time.delta_secs();
    }
    let due = (stroke.owed / Dab::SECONDS).floor();
    if due < 1.0 {
        return;
    }
    (stroke.owed, stroke.centre) = (stroke.owed - due * Dab::SECONDS, to);

    let brush = if stroke.button == Action::Grab { brush.opposite() } else { brush };
    // Paint does not build up with time, so a quick sweep gets enough dabs to leave no gaps.
    let count = if brush.cover().is_some() {
        (2.0 * from.distance(to) / radius).ceil().clamp(1.0, 64.0)
    } else {
        due
    };
    let (mut land, mut nodes) = (build.land().base(), Vec::new());
    for index in 1..=count as u32 {
        for centre in with_images(from.lerp(to, index as f32 / count), &scene) {
            let changed = Dab { brush, centre, radius, start_height: stroke.start_height }.nodes(&land);
            land.set(changed.iter().copied());
            nodes.extend(changed);
        }
    }
    let cue = Cue::Laid(Family::Masonry, (land.height(to) - stroke.start_height).abs());
    proposals.write(Proposal::new(Edit::shaping(nodes), cue).in_step(Some(stroke.step)).gradually());
}
