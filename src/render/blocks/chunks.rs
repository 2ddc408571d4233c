//! Keeps each chunk's entities in step with the build, meshing off the main thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, Task, block_on};

use super::mesher::{self, Drawing};
use super::{Arrivals, BlockPainter, Class};
use crate::build::{Build, CHUNK_SIZE, Chunk, ChunkKey, NEIGHBOURS};
use crate::frame::Step;
use crate::render::Tint;
use crate::scene::Eye;

/// A job meshes chunks until it has this many blocks, or this many chunks.
const JOB_BLOCKS: usize = 200_000;
const JOB_CHUNKS: usize = 1000;
/// A job of so few chunks is an edit that the player is waiting to see.
const URGENT_CHUNKS: usize = 8;
/// How long a frame waits for an urgent job that it has just started.
const PATIENCE: Duration = Duration::from_millis(2);

pub fn plugin(app: &mut App) {
    app.init_resource::<Remeshing>()
        .add_systems(Update, (start_job.in_set(Step::Remesh), finish_job.in_set(Step::Show)));
}

#[derive(Resource, Default)]
pub struct Remeshing {
    shown: HashMap<ChunkKey, Entity>,
    waiting: HashSet<ChunkKey>,
    job: Option<Job>,
    /// The most chunks that have waited since the picture was last whole.
    backlog: usize,
}

/// All its chunks are swapped in one frame, so no hole opens between two of them.
struct Job {
    task: Task<Vec<(ChunkKey, Option<Drawing>)>>,
    urgent: bool,
    overdue: bool,
}

impl Remeshing {
    /// Whether the picture shows the build as it is.
    pub fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.job.is_none()
    }

    /// From 0 to 1, while more is left than one job can do.
    pub fn progress(&self) -> Option<f32> {
        (!self.waiting.is_empty() && self.backlog > 50)
            .then(|| 1.0 - self.waiting.len() as f32 / self.backlog as f32)
    }
}

fn start_job(mut remeshing: ResMut<Remeshing>, mut build: ResMut<Build>, eye: Res<Eye>) {
    let remeshing = &mut *remeshing;
    remeshing.waiting.extend(build.bypass_change_detection().take_stale());
    if remeshing.job.is_some() || remeshing.waiting.is_empty() {
        return;
    }
    remeshing.backlog = remeshing.backlog.max(remeshing.waiting.len());
    let here = ChunkKey::containing(eye.position).0.as_i64vec3();
    let mut nearest: Vec<_> = remeshing.waiting.iter().copied().collect();
    nearest.sort_unstable_by_key(|key| (key.0.as_i64vec3().distance_squared(here), key.0.to_array()));

    let (mut work, mut blocks) = (Vec::new(), 0);
    for key in nearest.into_iter().take(JOB_CHUNKS) {
        if blocks > JOB_BLOCKS {
            break;
        }
        remeshing.waiting.remove(&key);
        let chunk = build.chunk(key).cloned();
        blocks += chunk.as_ref().map_or(0, |chunk| chunk.blocks().size_hint().0);
        let around = NEIGHBOURS.iter().filter_map(|&step| build.chunk(ChunkKey(key.0 + step)).cloned());
        work.push((key, chunk, around.collect::<Vec<_>>()));
    }
    let urgent = work.len() <= URGENT_CHUNKS;
    let task = AsyncComputeTaskPool::get().spawn(async move {
        work.into_iter()
            .map(|(key, chunk, around)| (key, chunk.map(|chunk| draw(key, &chunk, &around))))
            .collect()
    });
    remeshing.job = Some(Job { task, urgent, overdue: false });
}

fn draw(key: ChunkKey, chunk: &Chunk, around: &[Arc<Chunk>]) -> Drawing {
    // The chunk's cells, and one more on every side.
    const SIDE: i32 = CHUNK_SIZE + 2;
    let origin = key.first_cell() - 1;
    let index = |cell: IVec3| {
        let at = cell - origin;
        (at.min_element() >= 0 && at.max_element() < SIDE)
            .then(|| ((at.x * SIDE + at.y) * SIDE + at.z) as usize)
    };
    let mut filled = vec![None; SIDE.pow(3) as usize];
    for (_, block) in chunk.still().chain(around.iter().flat_map(|chunk| chunk.still())) {
        if let Some(index) = block.cell().and_then(index) {
            filled[index] = Some(Class::of(block));
        }
    }
    mesher::draw(chunk.still().map(|(_, block)| block), |cell| filled[index(cell)?], true)
}

fn finish_job(
    mut remeshing: ResMut<Remeshing>,
    mut painter: BlockPainter,
    (mut arrivals, time): (ResMut<Arrivals>, Res<Time>),
) {
    let Some(job) = &mut remeshing.job else { return };
    let started = Instant::now();
    while job.urgent && !job.task.is_finished() && started.elapsed() < PATIENCE {
        std::thread::yield_now();
    }
    // An urgent job gets one more frame, and then the frame waits for it.
    let due = job.task.is_finished() || (job.urgent && std::mem::replace(&mut job.overdue, true));
    let Some(job) = remeshing.job.take_if(|_| due) else { return };
    for (key, drawing) in block_on(job.task) {
        if let Some(old) = remeshing.shown.remove(&key) {
            painter.commands.entity(old).despawn();
        }
        if let Some(mut drawing) = drawing {
            arrivals.stamp(&mut drawing.instances, time.elapsed_secs_wrapped());
            remeshing.shown.insert(key, painter.spawn_drawing(drawing, Tint::None, true));
        }
    }
    if remeshing.waiting.is_empty() {
        remeshing.backlog = 0;
    }
}
