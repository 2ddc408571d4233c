//! Handles: points that are dragged to reshape the aimed structure, or to move, resize and turn the selection.

mod motion;
mod selection;
mod snapping;
mod structure;

use bevy::prelude::*;

pub use motion::{Motion, on_level};
pub use selection::{HandleMode, OwnBox};
pub use snapping::metres;

use crate::build::{Bounds, Build, Family, Id, Thing};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes};
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::scene::Eye;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::limits::Limits;
use crate::tools::shared::rearrange::{Originals, Rearranger};
use crate::tools::{Aim, Input, Prompts, Selection, Tool, ToolOptions, UndoStep};
use snapping::Snapping;

/// How near the aim must come to a handle, as a share of half the view's height.
const PICKING: f32 = 0.06;
/// Metres. A structure keeps its handles while the aim passes this near to it.
const LINGERING: f32 = 4.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Handles>()
        .add_systems(Update, (offer.in_set(Step::Guide), begin.in_set(Step::Begin)))
        .add_systems(
            Update,
            drag.in_set(Step::Use).run_if(in_state(Gesture::Shaping).and_then(resource_exists::<Shaping>)),
        )
        .add_systems(OnExit(Gesture::Shaping), forget::<Shaping>);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub grip: Grip,
    pub at: Vec3,
    pub motion: Motion,
}

/// What dragging a handle changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Structure(structure::Part),
    /// The number is the index of the axis.
    Selection(HandleMode, usize),
}

impl Grip {
    pub fn name(self) -> &'static str {
        match self {
            Self::Structure(part) => part.name(),
            Self::Selection(mode, _) => mode.into(),
        }
    }
}

/// The handles that are shown.
#[derive(Resource, Default)]
pub struct Handles {
    pub list: Vec<Handle>,
    /// The index of the one that is aimed at or dragged.
    pub active: Option<usize>,
    /// The size or angle that the drag has reached, as text for the player.
    pub measure: Option<String>,
    /// The structure that was last aimed at, and where.
    aimed: Option<(Id, Vec3)>,
    /// The cached box around the selection. Measuring a large one is too slow for every frame.
    selected: Option<OwnBox>,
}

impl Handles {
    /// The structure whose handles these are.
    pub fn structure(&self) -> Option<Id> {
        self.aimed.map(|(id, _)| id)
    }

    fn follow_aim(&mut self, aim: &Aim, eye: &Eye, build: &Build) {
        let structure = aim.block_or_water(build).filter(|&id| build.structure(id).is_some());
        let aimed = structure.zip(aim.0).map(|(id, hit)| (build.owner(id), hit.point));
        let is_near = |&(id, _): &(Id, Vec3)| {
            build
                .structure(id)
                .is_some_and(|structure| structure.bounds().grown(LINGERING).entry(eye.aim()).is_some())
        };
        let is_on_handle = self.list.iter().any(|handle| miss(handle, eye) < 2.0 * PICKING);
        self.aimed = match self.aimed.filter(|&(id, _)| build.structure(id).is_some()) {
            Some(shown) if is_on_handle => Some(shown),
            // The handles stay while the aim passes near the structure on its way to one,
            // unless it is on a loose block.
            shown => aimed.or(shown.filter(is_near).filter(|_| aim.block().is_none())),
        };
    }
}

fn is_indoors(eye: Vec3, build: &Build) -> bool {
    let mut buildings =
        build.structures_near(Bounds::around(eye, Vec3::ZERO)).filter_map(|(_, near)| near.building());
    buildings.any(|building| building.holds(building.place().to_local(eye), 0.2))
}

/// How far the aim is from a handle, in the units of [`PICKING`].
fn miss(handle: &Handle, eye: &Eye) -> f32 {
    (handle.at - eye.position).angle_between(*eye.aim().direction) / (eye.fov.to_radians() / 2.0).tan()
}

pub fn offer(
    aim: Res<Aim>,
    eye: Res<Eye>,
    build: Res<Build>,
    selection: Res<Selection>,
    tool: Res<State<Tool>>,
    options: Res<ToolOptions>,
    modes: Modes,
    mut handles: ResMut<Handles>,
    mut actions: ResMut<Actions>,
) {
    if selection.is_changed() || build.is_changed() {
        handles.selected = None;
    }
    if *modes.gesture == Gesture::Shaping {
        return;
    }
    if !modes.is_editing() || *modes.gesture != Gesture::None || !tool.info().shows_handles {
        return *handles = Handles::default();
    }
    handles.follow_aim(&aim, &eye, &build);
    let only = selection.first().filter(|&&id| selection.len() == 1 && build.structure(id).is_some());
    if !selection.is_empty() {
        let aimed = handles.aimed;
        handles.aimed = only
            .filter(|_| options.handles == HandleMode::Resize)
            .map(|&id| (id, aimed.map_or(eye.position, |(_, point)| point)));
    }
    handles.list = match handles.aimed.and_then(|(id, point)| Some((build.structure(id)?, point))) {
        // From inside a building, all its handles would be behind the walls, and so would those of its wings.
        Some((own, _)) if own.building().is_some() && is_indoors(eye.position, &build) => Vec::new(),
        Some((own, point)) => structure::handles(own, eye.position, point),
        None => {
            let measure = || OwnBox::of(&Vec::from_iter(selection.iter().filter_map(|&id| build.thing(id))));
            handles.selected = handles.selected.or_else(measure);
            handles.selected.map_or_else(Vec::new, |own| own.handles(options.handles, &eye))
        }
    };
    let misses = handles.list.iter().map(|handle| miss(handle, &eye)).enumerate();
    handles.active =
        misses.filter(|(_, miss)| *miss < PICKING).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index);
    handles.measure = None;
    if handles.active.is_some() {
        actions.offer_to_handle();
    }
}

#[derive(Resource)]
struct Shaping {
    handle: Handle,
    originals: Originals,
    snapping: Snapping,
    /// The point on the handle's line or plane at which the drag began.
    start: Vec3,
    step: UndoStep,
    proposed: Vec<Thing>,
    limits: Limits,
}

pub fn prompts(world: &World) -> Prompts {
    let prompts = Prompts::of(Input::Release, "done")
        .and(Action::Faster, "hold: finer steps")
        .and(Action::Undo, "cancel");
    Prompts { status: world.resource::<Handles>().measure.clone(), ..prompts }
}

fn begin(
    actions: Res<Actions>,
    handles: Res<Handles>,
    selection: Res<Selection>,
    eye: Res<Eye>,
    rearranger: Rearranger,
    mut gestures: Gestures,
) {
    let Some(handle) = handles
        .active
        .filter(|_| actions.got(Receiver::Handle, Action::Grab))
        .map(|index| handles.list[index])
    else {
        return;
    };
    let ids = handles.structure().map_or_else(|| selection.iter().copied().collect(), |id| vec![id]);
    // A plain cube does not store a quarter turn, so whatever is mounted on it must be turned explicitly.
    let ids = if matches!(handle.grip, Grip::Selection(HandleMode::Turn, _)) {
        rearranger.build.with_joints(rearranger.build.with_mounted(ids))
    } else {
        ids
    };
    if let Some(originals) = rearranger.originals(ids) {
        let (snapping, proposed) =
            (Snapping::around(&originals, &rearranger.build), originals.things.clone());
        let start = handle.motion.track(handle.at, eye.aim()).unwrap_or(handle.at);
        gestures.begin(
            Gesture::Shaping,
            Shaping {
                handle,
                originals,
                snapping,
                start,
                step: UndoStep::new(),
                proposed,
                limits: default(),
            },
        );
    }
}

fn drag(
    actions: Res<Actions>,
    eye: Res<Eye>,
    settings: Res<Settings>,
    options: Res<ToolOptions>,
    mut shaping: ResMut<Shaping>,
    mut handles: ResMut<Handles>,
    (mut rearranger, mut gestures): (Rearranger, Gestures),
) {
    if !actions.active(Action::Grab) {
        gestures.end();
    }
    let Shaping { handle, originals, snapping, start, step, proposed, limits } = &mut *shaping;
    let Some(point) = handle.motion.track(handle.at, eye.aim()) else { return };
    snapping.set_steps(settings.brush.grid, options.angle, actions.active(Action::Faster));
    let pull = handle.motion.pull(*start, point);
    let (changed, measure) = match (handle.grip, &originals.things[..]) {
        (Grip::Structure(part), [Thing::Structure(own)]) => {
            let (changed, measure) =
                structure::pulled(own, part, &pull, (snapping, limits), rearranger.build.land());
            (vec![changed.into()], measure)
        }
        (Grip::Selection(mode, axis), things) => {
            selection::pulled(things, (mode, axis), &pull, (snapping, limits))
        }
        _ => return,
    };
    let at = handle.motion.carry(handle.at, &pull);
    (handles.list, handles.active, handles.measure) =
        (vec![Handle { at, ..*handle }], Some(0), Some(measure));
    // A click on a handle changes nothing, even of something that is off the grid.
    let changed = if point.distance(*start) < 0.02 { originals.things.clone() } else { changed };
    if changed != *proposed && limits.allows(&changed) {
        proposed.clone_from(&changed);
        let height = changed.first().map_or(0.0, |thing| thing.bounds().size().y);
        rearranger.propose(originals, changed, Cue::Laid(Family::Masonry, height), Some(*step));
    }
    rearranger.notices.write_batch(limits.take_news().map(Notice::new));
}
