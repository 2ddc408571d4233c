//! Gives each variant a copy of its shader, so that what was compiled for it can be freed.
//!
//! A software renderer keeps about 4 MB for a pipeline, and Bevy never drops one. It does compile a
//! pipeline again when its shader is replaced, so an empty shader takes the place of one that has gone out of use.

use bevy::asset::AssetEventSystems;
use bevy::diagnostic::FrameCount;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::key::shader_of;
use super::{Restyling, Surface, Variant};
use crate::render::Profile;
use crate::render::shaders::Programs;

/// The number of unused variants that are kept, which is about those of the last look.
const SPARE: usize = 24;
const EMPTY: &str = "@vertex fn vertex() -> @builtin(position) vec4f { return vec4f(); }
@fragment fn fragment() -> @location(0) vec4f { return vec4f(); }";

pub fn plugin(app: &mut App) {
    app.init_resource::<Copies>()
        .add_systems(PostUpdate, (follow_reloads, copy, free).chain().before(AssetEventSystems));
}

/// The frame in which each variant was last in use.
#[derive(Resource, Default)]
struct Copies(HashMap<Variant, u32>);

fn follow_reloads(
    mut events: MessageReader<AssetEvent<Shader>>,
    programs: Res<Programs>,
    mut copies: ResMut<Copies>,
) {
    for event in events.read() {
        if let AssetEvent::Modified { id } = event {
            copies.0.retain(|variant, _| programs.get(variant.program()).id() != *id);
        }
    }
}

fn copy(
    surfaces: Res<Assets<Surface>>,
    programs: Res<Programs>,
    frame: Res<FrameCount>,
    mut copies: ResMut<Copies>,
    mut shaders: ResMut<Assets<Shader>>,
) -> Result {
    for variant in surfaces.iter().map(|(_, surface)| surface.variant()) {
        if !copies.0.contains_key(&variant) {
            let Some(original) = shaders.get(&programs.get(variant.program())).cloned() else { continue };
            shaders.insert(&shader_of(variant), original)?;
        }
        copies.0.insert(variant, frame.0);
    }
    Ok(())
}

fn free(
    profile: Res<Profile>,
    frame: Res<FrameCount>,
    mut copies: ResMut<Copies>,
    mut restyling: ResMut<Restyling>,
    mut shaders: ResMut<Assets<Shader>>,
) -> Result {
    let spare = copies.0.iter().filter(|(_, used)| **used != frame.0);
    if *profile == Profile::Software
        && spare.clone().count() > SPARE
        && let Some((&oldest, _)) = spare.min_by_key(|(_, used)| **used)
    {
        copies.0.remove(&oldest);
        restyling.forget(oldest);
        shaders.insert(&shader_of(oldest), Shader::from_wgsl(EMPTY, "sunset/empty.wgsl"))?;
    }
    Ok(())
}
