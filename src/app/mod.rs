//! Puts the plugins together. The window, `render` and the tests all run the same ones.

#[cfg(not(target_family = "wasm"))]
pub mod bench;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(not(target_family = "wasm"))]
pub mod exits;
#[cfg(not(target_family = "wasm"))]
mod filming;
#[cfg(not(target_family = "wasm"))]
mod hosting;
#[cfg(not(target_family = "wasm"))]
mod offscreen;
#[cfg(not(target_family = "wasm"))]
mod recording;
mod simulation;
mod windowed;

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::app::PluginGroupBuilder;
use bevy::log::{Level as LogLevel, LogPlugin};
use bevy::pbr::PbrPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::{Dx12Compiler, MemoryHints, WgpuSettings, WgpuSettingsPriority};

#[cfg(target_family = "wasm")]
pub use browser::run;
pub use simulation::{falling_app, physics_app, run_gravity};
#[cfg(not(target_family = "wasm"))]
pub use {
    desktop::{Launch, play},
    hosting::hosting_app,
    offscreen::Offscreen,
    recording::Recording,
};

use crate::build::{Build, Moment};
use crate::game::frame::{self, Step};
use crate::game::{modes, notice};
use crate::nature::{self, view};
use crate::physics::{self, Walker};
use crate::platform::{IS_BROWSER, executors, storage};
use crate::player::{self, controls, settings};
use crate::scene::{Clock, Eye, Graphics, Quality, SceneSettings};
use crate::{render, session, together, tools};

/// Bevy, set up for this game.
pub fn engine() -> PluginGroupBuilder {
    // A process has one logger, and the benchmark makes several apps.
    static IS_LOGGING: AtomicBool = AtomicBool::new(false);
    // These modules log errors that the game copes with: a missing backend or gamepad, or a refused pointer grab.
    let filter = "wgpu_hal=off,gilrs=off,bevy_gilrs=off,bevy_winit::winit_windows=off,bevy_winit::system=off";
    let log = LogPlugin {
        level: LogLevel::ERROR,
        filter: filter.into(),
        custom_layer: crate::platform::log::layer,
        ..default()
    };
    let plugins = match IS_LOGGING.swap(true, Ordering::Relaxed) {
        false => DefaultPlugins.set(log),
        true => DefaultPlugins.build().disable::<LogPlugin>(),
    };
    #[cfg(not(target_family = "wasm"))]
    let plugins = plugins.disable::<bevy::app::TerminalCtrlCHandlerPlugin>();
    plugins
        .set(executors::task_pools())
        .set(AssetPlugin { watch_for_changes_override: Some(cfg!(feature = "dev")), ..default() })
        .set(renderer(false))
        // The game has few entities, and compute passes cost more than they save.
        .set(PbrPlugin {
            use_gpu_instance_buffer_builder: false,
            add_default_deferred_lighting_plugin: false,
            ..default()
        })
        .add(executors::FewCoresPlugin)
}

fn renderer(compiles_in_background: bool) -> RenderPlugin {
    RenderPlugin {
        synchronous_pipeline_compilation: !compiles_in_background,
        render_creation: wgpu_settings().into(),
        ..default()
    }
}

/// Bevy with no renderer, window or sound.
pub fn minimal_engine() -> PluginGroupBuilder {
    MinimalPlugins.set(executors::task_pools())
}

/// Returns wgpu's settings. Bevy looks for DirectX's DXC compiler only in the working folder, so this points it to
/// the copy beside the program.
fn wgpu_settings() -> WgpuSettings {
    // This asks for smaller blocks of memory, since one small buffer can keep a whole block from being freed.
    let mut settings = WgpuSettings { memory_hints: MemoryHints::MemoryUsage, ..default() };
    if IS_BROWSER {
        // The game asks only for what every browser has, so that what works in one works in the others.
        settings.priority = WgpuSettingsPriority::WebGPU;
    }
    let shipped = std::env::current_exe().map(|program| program.with_file_name("dxcompiler.dll"));
    if let Some(dxc) = shipped
        .ok()
        .filter(|dxc| cfg!(windows) && storage::is_file(dxc) && Dx12Compiler::from_env().is_none())
    {
        settings.dx12_shader_compiler = Dx12Compiler::DynamicDxc { dxc_path: dxc.to_string_lossy().into() };
    }
    settings
}

/// Adds the resources that everything else reads.
pub fn world_plugin(app: &mut App) {
    app.add_plugins((frame::plugin, nature::plugin))
        .add_systems(Update, time_movers.after(Step::Move).before(Step::Aim))
        .init_resource::<Build>()
        .init_resource::<SceneSettings>()
        .init_resource::<Eye>()
        .init_resource::<Clock>()
        .insert_resource(Graphics::from(Quality::Low));
}

fn time_movers(mut build: ResMut<Build>, clock: Res<Clock>, eye: Res<Eye>, walkers: Query<(), With<Walker>>) {
    build.bypass_change_detection().moment =
        Moment { seconds: clock.seconds(), walker: (!walkers.is_empty()).then_some(eye.position) };
}

/// Adds the systems that turn input events into changes to the build. They need no renderer.
pub fn rules_plugin(app: &mut App) {
    app.add_plugins((
        modes::plugin,
        notice::plugin,
        settings::plugin,
        controls::plugin,
        physics::plugin,
        player::plugin,
        tools::plugin,
        session::plugin,
        together::plugin,
    ));
}

/// Adds the systems that draw the world.
pub fn picture_plugin(app: &mut App) {
    app.add_plugins((render::plugin, view::plugin));
}
