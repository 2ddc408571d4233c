//! Keeps each chunk's entities in step with the build and with the eye, meshing off the main thread.

use std::time::Duration;

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::parts::{Form, Meshed, Order, Part};
use super::shells::{self, Districts};
use super::{Arrivals, BlockPainter};
use crate::build::{Bounds, Build, ChunkKey};
use crate::game::frame::Step;
use crate::platform::time::Instant;
use crate::platform::{Job, Task, map_in_parallel};
use crate::render::lod::Indoors;
use crate::render::viewer::Viewer;
use crate::render::{Profile, Tint};

/// A job meshes chunks until it has this many blocks, or this many chunks.
const JOB_BLOCKS: usize = 200_000;
const JOB_CHUNKS: usize = 1000;
/// A job of at most this many chunks is taken to be an edit that the player is waiting to see.
const URGENT_CHUNKS: usize = 8;
/// How long a frame waits for an urgent job that it has just started.
const PATIENCE: Duration = Duration::from_millis(2);
/// During play, parts change their form about this many blocks at a time, so that no frame has much to upload.
const REFORMED_BLOCKS: usize = 6000;

/// The delay between the last edit and baking. Newly laid stones have come to rest by then.
const BAKE_AFTER: Duration = Duration::from_millis(900);

pub fn plugin(app: &mut App) {
    app.init_resource::<Remeshing>().init_resource::<Districts>().add_systems(
        Update,
        (
            (follow_build, follow_eye).chain().in_set(Step::Remesh),
            (finish_jobs, shells::merge).chain().in_set(Step::Show),
        ),
    );
}

#[derive(Resource, Default)]
pub struct Remeshing {
    /// Whether changed chunks must keep their old pictures for now.
    pub is_held: bool,
    shown: HashMap<Part, Shown>,
    waiting: HashSet<ChunkKey>,
    job: Option<MeshJob>,
    last_edit: Option<Instant>,
    reforming: Option<Reforming>,
    /// Whether some part is still too coarse for where the eye is.
    lacks_detail: bool,
    /// The most chunks that have been waiting since the queue was last empty.
    backlog: usize,
}

struct Shown {
    entity: Entity,
    form: Form,
    /// The box around the blocks that the far form changes, if there are any.
    simplified: Option<Bounds>,
}

type MeshedParts = Vec<(Part, Option<Meshed>)>;

/// A background job that meshes changed chunks. They are all swapped in one frame, so no hole opens between two of them.
struct MeshJob {
    task: Task<MeshedParts>,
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

/// A background job that gives unchanged parts another form.
struct Reforming {
    /// It has a thread of its own, so that it holds up no edit.
    job: Job<MeshedParts>,
    /// The chunks that have changed since it began. Its meshes of those are thrown away.
    outdated: HashSet<ChunkKey>,
}

impl Remeshing {
    /// Whether the picture shows the build as it is.
    pub fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.job.is_none()
    }

    /// Whether it also has all the detail that can be seen from the eye.
    pub fn is_detailed(&self) -> bool {
        self.is_done() && !self.lacks_detail
    }

    /// Returns the progress from 0 to 1, while chunks of a large backlog are still waiting.
    pub fn progress(&self) -> Option<f32> {
        (!self.waiting.is_empty() && self.backlog > 50)
            .then(|| 1.0 - self.waiting.len() as f32 / self.backlog as f32)
    }
}

/// Sorts items by their chunks' distance from the eye, and keeps the nearest until they have `most` blocks.
fn nearest<T>(
    mut items: Vec<T>,
    chunk: fn(&T) -> ChunkKey,
    most: usize,
    viewer: &Viewer,
    build: &Build,
) -> Vec<T> {
    let (here, mut blocks) = (ChunkKey::containing(viewer.eye.position).0.as_i64vec3(), 0);
    items.sort_by_cached_key(|item| {
        (chunk(item).0.as_i64vec3().distance_squared(here), chunk(item).0.to_array())
    });
    items.truncate(JOB_CHUNKS);
    items.retain(|item| {
        let has_room = blocks <= most;
        blocks += build.chunk(chunk(item)).map_or(0, |chunk| chunk.len());
        has_room
    });
    items
}

fn follow_build(
    mut remeshing: ResMut<Remeshing>,
    mut build: ResMut<Build>,
    viewer: Viewer,
    profile: Res<Profile>,
) {
    let (remeshing, stale) = (&mut *remeshing, build.bypass_change_detection().take_stale());
    remeshing.reforming.iter_mut().for_each(|job| job.outdated.extend(stale.iter().copied()));
    remeshing.waiting.extend(stale);
    if remeshing.job.is_some() || remeshing.is_held || remeshing.waiting.is_empty() {
        return;
    }
    remeshing.backlog = remeshing.backlog.max(remeshing.waiting.len());
    let keys = nearest(remeshing.waiting.iter().copied().collect(), |key| *key, JOB_BLOCKS, &viewer, &build);
    keys.iter().for_each(|key| _ = remeshing.waiting.remove(key));
    let is_edit = keys.len() <= 3 * URGENT_CHUNKS && !remeshing.shown.is_empty() && !viewer.is_exact();
    let order = |part: Part| {
        let shown = remeshing.shown.get(&part).map(|shown| shown.form);
        let suited =
            build.chunk(part.chunk).map_or(Form::Far, |chunk| part.suited_form(chunk.bounds, shown, &viewer));
        // A shell is slow to make, so an edit is first shown in the rough form from any distance.
        let is_rough = is_edit && (suited == Form::Baked || !part.is_indoors);
        Order::new(part, if is_rough { Form::Rough } else { suited }, &build)
    };
    let work =
        mesh(keys.iter().copied().flat_map(Part::both).map(order).collect(), !is_edit, &build, *profile);
    remeshing.last_edit = Some(Instant::now());
    let urgent = keys.len() <= URGENT_CHUNKS;
    let task = if urgent { Task::spawn_urgent(work) } else { Task::spawn(work) };
    remeshing.job = Some(MeshJob { task, urgent, overdue: false });
}

/// Bakes rough parts once the player pauses, and changes the form of those that have come near or gone far.
fn follow_eye(mut remeshing: ResMut<Remeshing>, build: Res<Build>, viewer: Viewer, profile: Res<Profile>) {
    let is_calm = remeshing.last_edit.is_none_or(|edit| edit.elapsed() > BAKE_AFTER);
    let (mut unsuited, mut lacks_detail) = (Vec::new(), false);
    for (&part, shown) in
        remeshing.shown.iter().filter(|(_, shown)| shown.simplified.is_some() || shown.form == Form::Rough)
    {
        let bounds = shown.simplified.and(build.chunk(part.chunk)).map(|chunk| chunk.bounds);
        let suited = bounds.map_or(Form::Baked, |bounds| part.suited_form(bounds, Some(shown.form), &viewer));
        if suited != shown.form && (is_calm || shown.form != Form::Rough) {
            unsuited.push((part, suited));
            lacks_detail |= shown.form == Form::Far || (viewer.is_exact() && suited == Form::Far);
        }
    }
    remeshing.lacks_detail = lacks_detail;
    if unsuited.is_empty() || remeshing.reforming.is_some() || remeshing.is_held || !remeshing.is_done() {
        return;
    }
    let most = if viewer.is_exact() { JOB_BLOCKS } else { REFORMED_BLOCKS };
    let parts = nearest(unsuited, |(part, _)| part.chunk, most, &viewer, &build);
    let orders = parts.into_iter().map(|(part, form)| Order::new(part, form, &build)).collect();
    remeshing.reforming =
        Some(Reforming { job: Job::spawn(mesh(orders, true, &build, *profile)), outdated: default() });
}

/// Returns the work of meshing the orders, which uses every core if it `is_long`.
fn mesh(
    orders: Vec<Order>,
    is_long: bool,
    build: &Build,
    profile: Profile,
) -> impl FnOnce() -> MeshedParts + use<> {
    let land = build.land().clone();
    let mesh = move |order: &Order| (order.part, order.mesh(&land, profile == Profile::Software));
    move || if is_long { map_in_parallel(&orders, mesh) } else { orders.iter().map(mesh).collect() }
}

fn finish_jobs(
    mut remeshing: ResMut<Remeshing>,
    mut painter: BlockPainter,
    mut districts: ResMut<Districts>,
    mut arrivals: ResMut<Arrivals>,
    time: Res<Time>,
) -> Result {
    let mut finished = remeshing.job.take_if(MeshJob::is_due).map(|job| job.task.wait()).unwrap_or_default();
    if let Some(Reforming { job, outdated }) = remeshing.reforming.take_if(|own| own.job.is_finished()) {
        let parts = job.join().map_err(|_| "a part of the build could not be meshed")?;
        finished.extend(parts.into_iter().filter(|(part, _)| !outdated.contains(&part.chunk)));
    }
    for (part, mut meshed) in finished {
        if let Some(old) = remeshing.shown.remove(&part) {
            painter.commands.entity(old.entity).despawn();
        }
        if !part.is_indoors {
            districts.set(part.chunk, meshed.as_mut().and_then(|meshed| meshed.shell.take()));
        }
        let Some(Meshed { form, mut drawing, simplified, .. }) = meshed else { continue };
        arrivals.stamp(&mut drawing.instances, time.elapsed_secs_wrapped());
        let entity = painter.spawn_drawing(drawing, Tint::None, true);
        if let Some(bounds) = simplified.filter(|_| part.is_indoors) {
            painter.commands.entity(entity).insert(Indoors(bounds));
        }
        // The eye or the picture may have changed while it was meshed, which the next frame finds out.
        remeshing.lacks_detail |= simplified.is_some() && form != Form::Rough;
        remeshing.shown.insert(part, Shown { entity, form, simplified });
    }
    if remeshing.waiting.is_empty() {
        remeshing.backlog = 0;
    }
    Ok(())
}
