//! Grabbing blocks and dragging them. The build changes only when they are dropped.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::handles::on_level;
use super::mirror::with_images;
use crate::build::land::Land;
use crate::build::{Block, Bounds, Build, Edit, Id, Thing};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::Cue;
use crate::physics::Hit;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::scene::{Eye, SceneSettings};
use crate::tools::shared::gesture::{Gestures, is_interrupted};
use crate::tools::shared::rearrange::Rearranger;
use crate::tools::{Aim, Input, Prompts, Proposal, Selection, Stamp, Tool};

const DISTANCES: (f32, f32) = (1.0, 80.0);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, grab.in_set(Step::Begin).run_if(|tool: Res<State<Tool>>| tool.info().drags))
        .add_systems(Update, (follow, finish).chain().in_set(Step::Use).run_if(in_state(Gesture::Moving)))
        .add_systems(Update, keep_lifted.in_set(Step::Simulate).run_if(resource_exists::<Held>))
        .add_systems(OnEnter(Gesture::Moving), |held: Res<Held>, mut build: ResMut<Build>| {
            build.set_lifted(held.ids.iter().copied(), true)
        })
        .add_systems(OnExit(Gesture::Moving), |world: &mut World| {
            let ids = world.remove_resource::<Held>().map(|held| held.ids).unwrap_or_default();
            world.resource_mut::<Build>().set_lifted(ids, false);
        });
}

pub fn prompts() -> Prompts {
    Prompts::of(Input::Release, "drop")
        .and(Input::Wheel, "push or pull")
        .and(Action::Turn, "turn")
        .and(Action::Erase, "delete")
}

#[derive(Resource)]
pub struct Held {
    pub ids: Vec<Id>,
    /// The things at the place where they were picked up, with any turning and scaling since.
    pub things: Vec<Thing>,
    /// The blocks that are drawn for them.
    pub blocks: Arc<[Block]>,
    /// How far they have been dragged.
    pub offset: Vec3,
    pub bounds: Bounds,
    /// The things are dropped when this action's button is released.
    trigger: Action,
    /// The point that was grabbed, and how far ahead of the eye it is carried.
    handle: Option<(Vec3, f32)>,
}

/// Returns the carrying distance after a turn of the wheel: a metre farther for each notch away from the player.
pub fn pushed(distance: f32, notches: i32) -> f32 {
    if notches == 0 { distance } else { (distance + notches as f32).clamp(DISTANCES.0, DISTANCES.1) }
}

impl Held {
    pub fn of(ids: Vec<Id>, trigger: Action, build: &Build) -> Option<Self> {
        let ids = build.with_joints(build.with_mounted(ids));
        let things: Vec<_> = ids.iter().map(|&id| build.thing(id)).collect::<Option<_>>()?;
        let (bounds, blocks) = (
            Bounds::enclosing(things.iter().map(Thing::bounds))?,
            build.blocks_of(ids.iter().copied()).cloned().collect(),
        );
        Some(Self { ids, things, blocks, offset: Vec3::ZERO, bounds, trigger, handle: None })
    }

    pub fn reshape(&mut self, things: Vec<Thing>) {
        self.bounds = Bounds::enclosing(things.iter().map(Thing::bounds)).unwrap_or(self.bounds);
        (self.blocks, self.things) = (Stamp::new(things.iter().cloned()).shown, things);
    }

    pub fn moved(&self) -> Vec<Block> {
        self.blocks.iter().map(|block| block.moved(self.offset)).collect()
    }

    /// Returns how much the land has risen since they were picked up: under the deepest building, or else their middle.
    fn rise(&self, build: &Build) -> f32 {
        let (land, middle) = (build.land(), self.bounds.centre());
        let buildings = self.ids.iter().zip(&self.things).filter_map(|(&id, now)| {
            let was = build.structure(id).filter(|structure| structure.building().is_some())?;
            Some((
                land.carries(was),
                Vec2::new(land.depth(was), land.depth(&now.as_structure()?.moved(self.offset))),
            ))
        });
        match buildings.reduce(|a, b| (a.0 || b.0, a.1.max(b.1))) {
            Some((true, deepest)) => deepest.y - deepest.x,
            _ => land.rise(middle, middle + self.offset),
        }
    }

    /// The lowest offset that keeps the blocks out of the land, or no deeper in than they began.
    fn lowest_offset(&self, offset: Vec3, land: &Land) -> f32 {
        let clearance = |offset: Vec3| self.bounds.min.y - land.height((self.bounds.centre() + offset).xz());
        clearance(Vec3::ZERO).min(0.0) - clearance(offset)
    }
}

#[derive(SystemParam)]
pub struct Grabber<'w, 's> {
    pub build: Res<'w, Build>,
    gestures: Gestures<'w, 's>,
    cues: MessageWriter<'w, Cue>,
}

impl Grabber<'_, '_> {
    /// Picks things up. They follow the aim by the point that was hit, until the button is released.
    pub fn grab(&mut self, ids: Vec<Id>, hit: Hit) {
        if let Some(held) = Held::of(ids, Action::Grab, &self.build) {
            self.gestures.begin(Gesture::Moving, Held { handle: Some((hit.point, hit.distance)), ..held });
            self.cues.write(Cue::Grabbed);
        }
    }
}

fn grab(actions: Res<Actions>, aim: Res<Aim>, selection: Res<Selection>, mut grabber: Grabber) {
    let aimed = aim.0.filter(|_| actions.got(Receiver::Tool, Action::Grab));
    if let Some((hit, id)) = aimed.and_then(|hit| Some((hit, aim.block_or_water(&grabber.build)?))) {
        let ids = if selection.contains(&grabber.build.owner(id)) {
            selection.iter().copied().collect()
        } else {
            grabber.build.linked_with(id)
        };
        grabber.grab(ids, hit);
    }
}

/// A friend's edit nearby may have a held structure laid again, and its new blocks are not lifted.
fn keep_lifted(held: Res<Held>, mut build: ResMut<Build>, mut layings: Local<u64>) {
    if std::mem::replace(&mut *layings, build.layings()) != build.layings() {
        build.set_lifted(held.ids.iter().copied(), true);
    }
}

fn follow(
    actions: Res<Actions>,
    eye: Res<Eye>,
    settings: Res<Settings>,
    scene: Res<SceneSettings>,
    build: Res<Build>,
    mut held: ResMut<Held>,
) {
    let slides = held.things.iter().any(|thing| thing.as_structure().is_some());
    let Some((point, distance)) = &mut held.handle else { return };
    let grid = settings.brush.grid;
    *distance = pushed(*distance, actions.notches(Receiver::Gesture));
    // A structure only slides over the ground here. It is raised with its lift handle.
    let slid =
        on_level(eye.aim(), *point).filter(|at| slides && at.distance(eye.position) < 2.0 * *distance + 10.0);
    let offset = slid.unwrap_or(eye.aim().get_point(*distance)) - *point;
    let offset = if slides { offset.with_y(0.0) } else { offset };
    // Rounding errors must not turn a click into a move.
    held.offset = if offset.length() < 1e-3 { Vec3::ZERO } else { grid.snap_move(offset) };
    let lowest = held.lowest_offset(held.offset, build.land());
    if scene.is_island() && slides {
        held.offset.y = held.rise(&build);
    } else if scene.is_island() {
        held.offset.y = held.offset.y.max(grid.snap_move(Vec3::Y * lowest).y);
    }
}

fn finish(actions: Res<Actions>, held: Res<Held>, mut rearranger: Rearranger, mut gestures: Gestures) {
    if actions.got(Receiver::Gesture, Action::Erase) {
        let edit =
            Edit::removing(with_images(held.ids.clone(), rearranger.scene.symmetry, &rearranger.build));
        rearranger.proposals.write(Proposal::new(edit, Cue::Deleted(Cue::few(&held.moved()))));
    } else if !is_interrupted(&actions) && actions.active(held.trigger) {
        return;
    } else if let Some(originals) = rearranger.originals(held.ids.clone()) {
        let cue = held.blocks.first().map_or(Cue::Tick, |block| Cue::Dropped(block.material().family()));
        let land = rearranger.build.land();
        // If only walls and paths are held, they are refitted to the land at their new place.
        let bent = |(old, now): (&Thing, &Thing)| {
            let old = old.as_structure().filter(|old| !old.points().is_empty() && land.carries(old))?;
            Some(land.keep_height(old, now.as_structure()?.moved(held.offset.with_y(0.0))).into())
        };
        let dropped = (originals.things.iter().zip(&held.things).map(bent).collect::<Option<_>>())
            .filter(|_| held.offset != Vec3::ZERO)
            .unwrap_or_else(|| held.things.iter().map(|thing| thing.moved(held.offset)).collect());
        rearranger.propose(&originals, dropped, cue, None);
    }
    gestures.end();
}
