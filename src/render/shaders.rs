//! The shaders, which are part of the binary.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::asset::uuid_handle;
use bevy::prelude::*;
use bevy::render::render_resource::PipelineCache;
use bevy::render::{Render, RenderApp, RenderSystems};

pub const SURFACE: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a01");
pub const PREPASS: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a02");
pub const SKYBOX: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a03");
pub const SKY_BAKE: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a04");
pub const OCCLUSION: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a05");
pub const GRADE: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a06");
pub const FILTERS: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a07");
pub const OUTLINE: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a08");

pub const BEAM: Handle<Shader> = uuid_handle!("5b0f6a52-93c1-4f0e-8a57-0c1d7e3b4a09");

macro_rules! shader {
    ($name:literal) => {
        Shader::from_wgsl(
            include_str!(concat!("shaders/", $name, ".wgsl")),
            concat!("sunset/", $name, ".wgsl"),
        )
    };
}

pub fn plugin(app: &mut App) {
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    let libraries = [
        shader!("atmosphere"),
        shader!("bindings"),
        shader!("blocks"),
        shader!("color"),
        shader!("frame"),
        shader!("land"),
        shader!("lights"),
        shader!("looks"),
        shader!("models"),
        shader!("placement"),
        shader!("plants"),
        shader!("screen"),
        shader!("sea"),
        shader!("sky"),
        shader!("types"),
    ];
    let libraries = Libraries { _kept: libraries.map(|library| shaders.add(library)).into() };
    for (handle, shader) in [
        (SURFACE, shader!("surface")),
        (PREPASS, shader!("prepass")),
        (SKYBOX, shader!("skybox")),
        (BEAM, shader!("beam")),
        (SKY_BAKE, shader!("sky_bake")),
        (OCCLUSION, shader!("occlusion")),
        (GRADE, shader!("grade")),
        (FILTERS, shader!("filters")),
        (OUTLINE, shader!("outline")),
    ] {
        shaders.insert(&handle, shader).expect("a UUID handle is always valid");
    }

    let compiling = Compiling(Arc::new(AtomicBool::new(true)));
    app.insert_resource(libraries).insert_resource(compiling.clone());
    app.sub_app_mut(RenderApp)
        .insert_resource(compiling)
        .add_systems(Render, report.in_set(RenderSystems::Cleanup));
}

#[derive(Resource)]
struct Libraries {
    _kept: Vec<Handle<Shader>>,
}

/// Whether the last frame left something out because its pipeline was not ready.
#[derive(Resource, Clone)]
pub struct Compiling(Arc<AtomicBool>);

impl Compiling {
    pub fn get(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

fn report(compiling: Res<Compiling>, pipelines: Res<PipelineCache>) {
    compiling.0.store(pipelines.waiting_pipelines().next().is_some(), Ordering::Relaxed);
}
