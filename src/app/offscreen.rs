//! The game's renderer with no window, driven a frame at a time.

use std::time::Duration;

use bevy::app::PluginGroupBuilder;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{CachedPipelineState, PipelineCache, PollType};
use bevy::render::renderer::RenderDevice;
use bevy::shader::ShaderCacheError;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use image::RgbaImage;

use crate::build::Build;
use crate::files::Level;
use crate::platform::time::Instant;
use crate::render::{
    Adapter, Canvas, Compiling, Lighting, PhotoTaken, Profile, Remeshing, RenderError, Shutter,
};
use crate::scene::{Clock, Eye, Graphics};

/// A picture that makes no progress for this many frames, and for this long too, will never be whole.
/// A fast GPU draws the frames in a moment, and a software renderer can spend the time on one.
const PATIENCE: (u32, Duration) = (200, Duration::from_secs(20));

pub struct Offscreen {
    pub app: App,
}

impl Offscreen {
    pub fn new() -> Result<Self, RenderError> {
        Self::with(super::engine(), |app| _ = app.add_plugins((super::world_plugin, super::picture_plugin)))
    }

    /// Creates a renderer that uses `profile`, whatever the adapter is.
    pub fn with_profile(profile: Profile) -> Result<Self, RenderError> {
        Self::with(super::engine(), |app| {
            app.insert_resource(profile).add_plugins((super::world_plugin, super::picture_plugin));
        })
    }

    /// Creates a renderer from `engine` with no window, plus whatever `extend` adds.
    pub fn with(engine: PluginGroupBuilder, extend: impl FnOnce(&mut App)) -> Result<Self, RenderError> {
        Adapter::check_present()?;
        let mut app = App::new();
        let no_window =
            WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
        let engine = engine.set(no_window).disable::<WinitPlugin>().disable::<PipelinedRenderingPlugin>();
        app.add_plugins(engine.disable::<bevy::gilrs::GilrsPlugin>());
        extend(&mut app);
        app.finish();
        app.cleanup();
        Ok(Self { app })
    }

    pub fn show(&mut self, Level { header, build, .. }: Level, graphics: Graphics) {
        let world = self.app.world_mut();
        world.insert_resource(header.camera.map_or_else(Eye::default, Eye::from));
        world.insert_resource(header.scene);
        world.insert_resource(Clock::frozen_at(header.time));
        world.insert_resource(graphics);
        world.get_resource_mut::<Lighting>().into_iter().for_each(|mut lighting| lighting.restart());
        world.resource_mut::<Build>().replace(build);
        self.app.update();
        self.wait_for_light();
    }

    /// Waits for the lighting thread. Doing so after each frame makes the light independent of that thread's speed.
    pub fn wait_for_light(&mut self) {
        self.app
            .world_mut()
            .get_resource_mut::<Lighting>()
            .into_iter()
            .for_each(|mut lighting| lighting.finish());
    }

    /// Resizes the live picture. A photo has its own size.
    pub fn resize(&mut self, size: UVec2) {
        let world = self.app.world_mut();
        world.resource_scope(|world, mut canvas: Mut<Canvas>| canvas.resize(size, &mut world.resource_mut()));
    }

    pub fn adapter(&self) -> &Adapter {
        self.app.world().resource()
    }

    #[cfg(test)]
    pub fn profile(&self) -> Profile {
        *self.app.world().resource()
    }

    /// Draws a frame and waits for the GPU to finish it.
    pub fn frame(&mut self) -> Result<(), RenderError> {
        self.app.update();
        let device = self.app.world().resource::<RenderDevice>();
        device.poll(PollType::wait_indefinitely())?;
        let mut pipelines = self.app.sub_app(RenderApp).world().resource::<PipelineCache>().pipelines();
        let broken = pipelines.any(|pipeline| {
            use ShaderCacheError::{CreateShaderModule, ProcessShaderError};
            matches!(pipeline.state, CachedPipelineState::Err(ProcessShaderError(_) | CreateShaderModule(_)))
        });
        if broken || self.app.should_exit().is_some() {
            return Err(RenderError::Failed);
        }
        Ok(())
    }

    /// Draws frames until `is_done` says so.
    pub fn draw_until(&mut self, mut is_done: impl FnMut(&mut World) -> bool) -> Result<(), RenderError> {
        let (mut frames, mut since, mut progress) = (0, Instant::now(), None);
        while frames < PATIENCE.0 || since.elapsed() < PATIENCE.1 {
            self.frame()?;
            self.wait_for_light();
            if is_done(self.app.world_mut()) {
                return Ok(());
            }
            let world = self.app.world();
            let is_stuck =
                std::mem::replace(&mut progress, world.resource::<Shutter>().progress()) == progress;
            frames += 1;
            if !is_stuck || !world.resource::<Remeshing>().is_detailed() {
                (frames, since) = (0, Instant::now());
            }
        }
        Err(RenderError::Unfinished)
    }

    /// Draws until nothing is left to mesh or compile.
    pub fn settle(&mut self) -> Result<(), RenderError> {
        self.draw_until(|world| {
            world.resource::<Remeshing>().is_detailed() && !world.resource::<Compiling>().get()
        })
    }

    /// Takes a photo, which is a fine one if `samples` is given. `report` is called with the progress, from 0 to 1.
    pub fn photograph(
        &mut self,
        size: UVec2,
        samples: Option<u32>,
        report: impl Fn(f32),
    ) -> Result<RgbaImage, RenderError> {
        self.settle()?;
        self.app.world_mut().resource_mut::<Shutter>().release(size, samples)?;
        let mut picture = None;
        self.draw_until(|world| {
            world.resource::<Shutter>().progress().into_iter().for_each(&report);
            picture = world.resource_mut::<Messages<PhotoTaken>>().drain().next();
            picture.is_some()
        })?;
        picture.map(|taken| taken.0).ok_or(RenderError::Unfinished)
    }
}
