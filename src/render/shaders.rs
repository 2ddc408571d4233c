//! The shaders, which are part of the binary.

use bevy::asset::{AssetPath, embedded_asset, embedded_path, load_embedded_asset};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::shader::load_shader_library;
use strum::VariantArray;

use super::Map;
use super::blocks::{DROP_HEIGHT, DROP_SECONDS, FINISH_BITS};
use super::light_buffers::ATLAS_BRICKS;
use crate::build::{Face, MAX_LAMPS};
use crate::render::light;

macro_rules! programs {
    ($($name:ident $file:literal,)*) => {
        /// The shaders that have entry points.
        #[derive(Clone, Copy)]
        pub enum Program { $($name,)* }

        impl Program {
            pub fn path(self) -> AssetPath<'static> {
                let path = match self { $(Self::$name => embedded_path!($file),)* };
                AssetPath::from_path_buf(path).with_source("embedded")
            }
        }

        fn embed_programs(app: &mut App) -> Programs {
            $(embedded_asset!(app, $file);)*
            Programs(vec![$(load_embedded_asset!(app, $file),)*])
        }
    };
}

programs! {
    Surface "shaders/surface.wgsl",
    Quick "shaders/quick.wgsl",
    Prepass "shaders/prepass.wgsl",
    Skybox "shaders/skybox.wgsl",
    SkyBake "shaders/sky_bake.wgsl",
    Beam "shaders/beam.wgsl",
    Puffs "shaders/puffs.wgsl",
    Occlusion "shaders/occlusion.wgsl",
    Bloom "shaders/bloom.wgsl",
    Average "shaders/average.wgsl",
    Grade "shaders/grade.wgsl",
    Filters "shaders/filters.wgsl",
    Outline "shaders/outline.wgsl",
    Window "shaders/window.wgsl",
}

/// The handles of the programs. This resource is in both the main and the render world.
#[derive(Resource, Clone)]
pub struct Programs(Vec<Handle<Shader>>);

impl Programs {
    pub fn get(&self, program: Program) -> Handle<Shader> {
        self.0[program as usize].clone()
    }
}

pub fn plugin(app: &mut App) {
    load_shader_library!(app, "shaders/atmosphere.wgsl");
    load_shader_library!(app, "shaders/bindings.wgsl");
    load_shader_library!(app, "shaders/blocks.wgsl");
    load_shader_library!(app, "shaders/color.wgsl");
    load_shader_library!(app, "shaders/field.wgsl");
    load_shader_library!(app, "shaders/frame.wgsl");
    load_shader_library!(app, "shaders/glass.wgsl");
    load_shader_library!(app, "shaders/grass.wgsl");
    load_shader_library!(app, "shaders/indirect.wgsl");
    load_shader_library!(app, "shaders/inland_water.wgsl");
    load_shader_library!(app, "shaders/lamps.wgsl");
    load_shader_library!(app, "shaders/land.wgsl");
    load_shader_library!(app, "shaders/lights.wgsl");
    load_shader_library!(app, "shaders/looks.wgsl");
    load_shader_library!(app, "shaders/models.wgsl");
    load_shader_library!(app, "shaders/patterned.wgsl");
    load_shader_library!(app, "shaders/placement.wgsl");
    load_shader_library!(app, "shaders/plants.wgsl");
    load_shader_library!(app, "shaders/quick_blocks.wgsl");
    load_shader_library!(app, "shaders/quick_land.wgsl");
    load_shader_library!(app, "shaders/quick_life.wgsl");
    load_shader_library!(app, "shaders/screen.wgsl");
    load_shader_library!(app, "shaders/sea.wgsl");
    load_shader_library!(app, "shaders/season.wgsl");
    load_shader_library!(app, "shaders/shells.wgsl");
    load_shader_library!(app, "shaders/sky.wgsl");
    load_shader_library!(app, "shaders/trace.wgsl");
    load_shader_library!(app, "shaders/types.wgsl");
    let constants = app.world_mut().add_asset(Shader::from_wgsl(constants(), "sunset/constants.wgsl"));
    let programs = embed_programs(app);

    app.insert_resource(Constants { _kept: constants }).insert_resource(programs.clone());
    app.sub_app_mut(RenderApp).insert_resource(programs);
}

#[derive(Resource)]
struct Constants {
    _kept: Handle<Shader>,
}

/// Returns WGSL source for the constants that Rust and the shaders must agree on.
fn constants() -> String {
    let sizes = [
        ("LAMP_ROWS".into(), MAX_LAMPS + 1),
        ("FINISH_BITS".into(), FINISH_BITS),
        ("FINISH_ROWS".into(), 2 << FINISH_BITS),
        ("ATLAS_BRICKS".into(), ATLAS_BRICKS),
        ("BRICK_SIDE".into(), light::SIDE),
        ("SHAPE_ROWS".into(), light::SHAPE_ROWS),
        ("SHAPE_TABLE_ROWS".into(), light::SHAPE_TABLE_ROWS),
    ];
    let maps = Map::VARIANTS.iter().map(|&map| (format!("{map:?}"), map as usize));
    let faces = Face::VARIANTS.iter().map(|&face| (format!("{face:?}"), face as usize));
    let line = |(name, value): (String, usize)| format!("const {}: u32 = {value}u;\n", name.to_uppercase());
    let measures =
        [("PROBE_SPACING", light::SPACING), ("DROP_HEIGHT", DROP_HEIGHT), ("DROP_SECONDS", DROP_SECONDS)]
            .map(|(name, value)| format!("const {name}: f32 = {value:?};\n"));
    let lines: String = sizes.into_iter().chain(maps).chain(faces).map(line).chain(measures).collect();
    format!("#define_import_path sunset::constants\n{lines}")
}
