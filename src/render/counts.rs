//! Counts the work of a frame in ways that do not depend on the adapter.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::mesh::RenderMesh;
use bevy::render::render_asset::{ExtractedAssets, RenderAsset};
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};

use crate::platform::time::Instant;

pub fn plugin(app: &mut App) {
    app.init_resource::<Counts>()
        .insert_resource(Began(Instant::now()))
        .add_systems(Stopwatch::Start, |mut began: ResMut<Began>| began.0 = Instant::now())
        .add_systems(Stopwatch::Stop, |began: Res<Began>, mut counts: ResMut<Counts>| {
            counts.logic = began.0.elapsed()
        });
    // The stopwatch stops before `Last`, in which the game sleeps.
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Stopwatch::Start);
    order.insert_before(Last, Stopwatch::Stop);
    app.sub_app_mut(RenderApp).init_resource::<Tally>().add_systems(ExtractSchedule, publish).add_systems(
        Render,
        (count_assets::<RenderMesh>, count_assets::<GpuImage>).in_set(RenderSystems::ExtractCommands),
    );
}

/// The work of the last frame that was drawn.
#[derive(Resource, Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The triangles and the draws of the world's meshes, in the picture, the shadow maps and the reflections.
    pub triangles: u64,
    pub draws: u64,
    /// The bytes of meshes, textures and light that were sent to the adapter.
    pub uploaded: u64,
    /// The time that the game's own systems took, none of which calls the driver.
    pub logic: Duration,
}

impl Counts {
    pub fn mean(frames: impl ExactSizeIterator<Item = Self>) -> Self {
        let count = frames.len().max(1) as u64;
        let sum = frames.fold(Self::default(), |sum, frame| Self {
            triangles: sum.triangles + frame.triangles,
            draws: sum.draws + frame.draws,
            uploaded: sum.uploaded + frame.uploaded,
            logic: sum.logic + frame.logic,
        });
        Self {
            triangles: sum.triangles / count,
            draws: sum.draws / count,
            uploaded: sum.uploaded / count,
            logic: sum.logic / count as u32,
        }
    }
}

/// What the render world has counted so far in this frame.
#[derive(Resource, Default)]
pub(super) struct Tally {
    triangles: AtomicU64,
    draws: AtomicU64,
    uploaded: AtomicU64,
}

impl Tally {
    pub fn draw(&self, indices: usize) {
        self.triangles.fetch_add(indices as u64 / 3, Ordering::Relaxed);
        self.draws.fetch_add(1, Ordering::Relaxed);
    }

    pub fn upload(&self, bytes: usize) {
        self.uploaded.fetch_add(bytes as u64, Ordering::Relaxed);
    }
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
enum Stopwatch {
    Start,
    Stop,
}

#[derive(Resource)]
struct Began(Instant);

fn count_assets<A: RenderAsset>(assets: Res<ExtractedAssets<A>>, tally: Res<Tally>) {
    tally.upload(assets.extracted.iter().filter_map(|(_, asset)| A::byte_len(asset)).sum());
}

fn publish(mut main: ResMut<MainWorld>, mut tally: ResMut<Tally>) {
    let Tally { triangles, draws, uploaded } = std::mem::take(&mut *tally);
    let mut counts = main.resource_mut::<Counts>();
    (counts.triangles, counts.draws, counts.uploaded) =
        (triangles.into_inner(), draws.into_inner(), uploaded.into_inner());
}
