//! Keeps each chunk's entities in step with the build, meshing off the main thread.

use std::sync::Arc;
use std::time::Duration;

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::mesher::{self, Drawing, InChunk};
use super::{Arrivals, BlockPainter, Class};
use crate::build::{Block, Bounds, Build, CHUNK_SIZE, Chunk, ChunkKey, NEIGHBOURS};
use crate::game::frame::Step;
use crate::platform::Task;
use crate::platform::time::Instant;
use crate::render::lod::Indoors;
use crate::render::{Profile, Tint};
use crate::scene::{Clock, Eye};

/// A job meshes chunks until it has this many blocks, or this many chunks.
const JOB_BLOCKS: usize = 200_000;
const JOB_CHUNKS: usize = 1000;
/// A job of at most this many chunks is taken to be an edit that the player is waiting to see.
const URGENT_CHUNKS: usize = 8;
/// How long a frame waits for an urgent job that it has just started.
const PATIENCE: Duration = Duration::from_millis(2);

/// The delay between the last edit and baking. Newly laid stones have come to rest by then.
const BAKE_AFTER: Duration = Duration::from_millis(900);

pub fn plugin(app: &mut App) {
    app.init_resource::<Remeshing>()
        .add_systems(Update, (start_job.in_set(Step::Remesh), finish_job.in_set(Step::Show)));
}

#[derive(Resource, Default)]
pub struct Remeshing {
    /// Whether changed chunks must keep their old pictures for now.
    pub is_held: bool,
    shown: HashMap<ChunkKey, Entity>,
    waiting: HashSet<ChunkKey>,
    job: Option<MeshJob>,
    /// The chunks that were meshed without baking, for speed. They are baked once the player pauses.
    rough: HashSet<ChunkKey>,
    last_edit: Option<Instant>,
    baking: Option<Task<Drawings>>,
    /// The most chunks that have been waiting since the queue was last empty.
    backlog: usize,
}

type Drawings = Vec<(ChunkKey, Option<ChunkDrawing>)>;

struct ChunkDrawing {
    outdoors: Drawing,
    /// The furniture inside buildings, and the box around it.
    indoors: Option<(Drawing, Bounds)>,
}

/// A background job that meshes chunks. They are all swapped in one frame, so no hole opens between two of them.
struct MeshJob {
    task: Task<Drawings>,
    urgent: bool,
    overdue: bool,
}

impl MeshJob {
    fn is_due(&mut self) -> bool {
        // An urgent job gets one more frame, and then the frame waits for it.
        match self.urgent {
            true => self.task.finishes_within(PATIENCE) || std::mem::replace(&mut self.overdue, true),
            false => self.task.is_finished(),
        }
    }
}

impl Remeshing {
    /// Whether the picture shows the build as it is.
    pub fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.job.is_none()
    }

    /// Returns the progress from 0 to 1, while chunks of a large backlog are still waiting.
    pub fn progress(&self) -> Option<f32> {
        (!self.waiting.is_empty() && self.backlog > 50)
            .then(|| 1.0 - self.waiting.len() as f32 / self.backlog as f32)
    }
}

fn start_job(
    mut remeshing: ResMut<Remeshing>,
    mut build: ResMut<Build>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    profile: Res<Profile>,
) {
    let remeshing = &mut *remeshing;
    remeshing.waiting.extend(build.bypass_change_detection().take_stale());
    if remeshing.job.is_some() || remeshing.is_held {
        return;
    }
    let is_for_software = *profile == Profile::Software;
    let meshing = |bakes: bool| Meshing { bakes, is_for_software };
    let here = ChunkKey::containing(eye.position).0.as_i64vec3();
    let nearest = |keys: &HashSet<ChunkKey>| {
        let mut keys = Vec::from_iter(keys.iter().copied());
        keys.sort_unstable_by_key(|key| (key.0.as_i64vec3().distance_squared(here), key.0.to_array()));
        keys
    };
    if remeshing.waiting.is_empty() {
        let is_calm = remeshing.last_edit.is_none_or(|edit| edit.elapsed() > BAKE_AFTER);
        if is_calm && remeshing.baking.is_none() && !remeshing.rough.is_empty() {
            remeshing.baking =
                Some(mesh(nearest(&remeshing.rough).into_iter().take(URGENT_CHUNKS), &build, meshing(true)));
        }
        return;
    }
    (remeshing.backlog, remeshing.baking) = (remeshing.backlog.max(remeshing.waiting.len()), None);
    let (mut keys, mut blocks) = (nearest(&remeshing.waiting), 0);
    keys.truncate(JOB_CHUNKS);
    keys.retain(|&key| {
        let has_room = blocks <= JOB_BLOCKS;
        blocks += build.chunk(key).map_or(0, |chunk| chunk.len());
        has_room && remeshing.waiting.remove(&key)
    });
    let urgent = keys.len() <= URGENT_CHUNKS;
    // While the clock is frozen, as in `render`, chunks are baked at once, so the picture does not depend on timing.
    let is_edit = keys.len() <= 3 * URGENT_CHUNKS && !remeshing.shown.is_empty() && !clock.frozen;
    remeshing.last_edit = Some(Instant::now());
    remeshing.job =
        Some(MeshJob { task: mesh(keys.into_iter(), &build, meshing(!is_edit)), urgent, overdue: false });
}

#[derive(Clone, Copy)]
struct Meshing {
    bakes: bool,
    is_for_software: bool,
}

fn mesh(
    keys: impl Iterator<Item = ChunkKey>,
    build: &Build,
    Meshing { bakes, is_for_software }: Meshing,
) -> Task<Drawings> {
    let land = build.land().clone();
    let around = |key: ChunkKey| {
        Vec::from_iter(NEIGHBOURS.iter().filter_map(|&step| build.chunk(ChunkKey(key.0 + step)).cloned()))
    };
    let work = Vec::from_iter(keys.map(|key| (key, build.chunk(key).cloned(), around(key))));
    Task::spawn(move || {
        let meshing = InChunk { baked_on: bakes.then_some(&land), is_for_software };
        work.into_iter()
            .map(|(key, chunk, around)| (key, chunk.map(|chunk| draw(key, &chunk, &around, meshing))))
            .collect()
    })
}

fn draw(key: ChunkKey, chunk: &Chunk, around: &[Arc<Chunk>], meshing: InChunk) -> ChunkDrawing {
    // The grid covers the chunk's cells, and one more on every side.
    const SIDE: i32 = CHUNK_SIZE + 2;
    let origin = key.first_cell() - 1;
    let index = |cell: IVec3| {
        let at = cell - origin;
        (at.min_element() >= 0 && at.max_element() < SIDE)
            .then(|| ((at.x * SIDE + at.y) * SIDE + at.z) as usize)
    };
    let mut filled = vec![None; SIDE.pow(3) as usize];
    let chunk = chunk.scratch();
    for (cell, material) in chunk.still_cells().chain(around.iter().flat_map(|chunk| chunk.still_cells())) {
        index(cell).into_iter().for_each(|index| filled[index] = Some(Class::of_material(material)));
    }
    let draw = |is_indoors| {
        mesher::draw(chunk.still_indoors(is_indoors), |cell| filled[index(cell)?], Some(meshing))
    };
    let furnished = Bounds::enclosing(chunk.still_indoors(true).map(Block::outer_bounds));
    ChunkDrawing { outdoors: draw(false), indoors: furnished.map(|bounds| (draw(true), bounds)) }
}

fn finish_job(
    mut remeshing: ResMut<Remeshing>,
    mut painter: BlockPainter,
    mut arrivals: ResMut<Arrivals>,
    time: Res<Time>,
) {
    let due = remeshing.job.take_if(MeshJob::is_due).map(|job| job.task);
    let Some(task) = due.or_else(|| remeshing.baking.take_if(|task| task.is_finished())) else { return };
    for (key, drawing) in task.wait() {
        let is_rough =
            |own: &ChunkDrawing| own.outdoors.is_rough || own.indoors.iter().any(|(own, _)| own.is_rough);
        match drawing.as_ref().is_some_and(is_rough) {
            true => remeshing.rough.insert(key),
            false => remeshing.rough.remove(&key),
        };
        if let Some(old) = remeshing.shown.remove(&key) {
            painter.commands.entity(old).despawn();
        }
        let Some(ChunkDrawing { outdoors, indoors }) = drawing else { continue };
        let mut spawn = |mut drawing: Drawing| {
            arrivals.stamp(&mut drawing.instances, time.elapsed_secs_wrapped());
            painter.spawn_drawing(drawing, Tint::None, true)
        };
        let whole = spawn(outdoors);
        if let Some((furniture, bounds)) = indoors.map(|(drawing, bounds)| (spawn(drawing), bounds)) {
            painter.commands.entity(furniture).insert((Indoors(bounds), ChildOf(whole)));
        }
        remeshing.shown.insert(key, whole);
    }
    if remeshing.waiting.is_empty() {
        remeshing.backlog = 0;
    }
}
