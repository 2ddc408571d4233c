//! Shaders are compiled when first needed, as few as can be, and freed when long out of use.

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::render_resource::{PipelineCache, PipelineDescriptor};
use strum::VariantArray;

use super::pictures::{in_offscreen, render_with};
use crate::app::Offscreen;
use crate::files::Builtin;
use crate::render::{Profile, Restyling, Shutter};
use crate::scene::{Clock, Look, Quality, SceneSettings};

/// Runs `job` with a new renderer, which has compiled nothing yet.
fn in_new_offscreen<T: Send + 'static>(job: impl FnOnce(&mut Offscreen) -> T + Send + 'static) -> T {
    in_offscreen(|_| job(&mut Offscreen::new().unwrap()))
}

/// The shader of each pipeline that has this def.
fn shaders_with(offscreen: &Offscreen, def: &str) -> Vec<Handle<Shader>> {
    let pipelines = offscreen.app.sub_app(RenderApp).world().resource::<PipelineCache>().pipelines();
    let stages = pipelines.filter_map(|pipeline| match &pipeline.descriptor {
        PipelineDescriptor::RenderPipelineDescriptor(descriptor) => Some(&descriptor.vertex),
        PipelineDescriptor::ComputePipelineDescriptor(_) => None,
    });
    stages.filter(|stage| stage.shader_defs.contains(&def.into())).map(|stage| stage.shader.clone()).collect()
}

#[test]
fn the_outline_compiles_no_look_again_and_a_look_no_shadows() {
    let counts = in_new_offscreen(|offscreen| {
        ["", "--filter outline", "--look toon"].map(|options| {
            render_with(offscreen, Builtin::Windmill.level(), options);
            ["LOOK_REALISTIC", "DEPTH_PREPASS"].map(|def| shaders_with(offscreen, def).len())
        })
    });
    let [[shaded, shadows], outlined, [_, shadows_in_toon]] = counts;
    assert!(shaded > 0 && shadows > 0);
    assert_eq!(outlined, [shaded, shadows]);
    // The toon look needs one more, for the back faces of plants.
    assert!(shadows_in_toon <= shadows + 1);
}

#[test]
fn a_look_that_is_long_out_of_use_is_freed_and_comes_back_the_same() {
    let (is_freed, is_software, [first, again]) = in_new_offscreen(|offscreen| {
        let first = render_with(offscreen, Builtin::Windmill.level(), "--look toon");
        // Drawing is paused meanwhile, since it would only slow the test down.
        offscreen.app.world_mut().resource_mut::<crate::render::Canvas>().is_paused = true;
        for &look in Look::VARIANTS.iter().filter(|&&look| look != Look::Toon) {
            offscreen.app.world_mut().resource_mut::<SceneSettings>().look = look;
            (0..20).for_each(|_| offscreen.frame().unwrap());
        }
        offscreen.app.world_mut().resource_mut::<crate::render::Canvas>().is_paused = false;
        let shaders = offscreen.app.world().resource::<Assets<Shader>>();
        let is_empty = |shader: &Handle<Shader>| shaders.get(shader).unwrap().imports.is_empty();
        let is_freed = shaders_with(offscreen, "LOOK_TOON").iter().all(is_empty);
        let again = render_with(offscreen, Builtin::Windmill.level(), "--look toon");
        (is_freed, offscreen.profile() == Profile::Software, [first, again])
    });
    assert_eq!(is_freed, is_software);
    assert!(first == again);
}

#[test]
fn a_new_look_is_compiled_before_any_of_it_shows_and_a_photo_does_not_wait_for_that() {
    let found = in_new_offscreen(|offscreen| {
        offscreen.show(Builtin::Windmill.level(), Quality::Low.into());
        offscreen.settle().unwrap();
        offscreen.app.world_mut().resource_mut::<Clock>().frozen = false;
        let is_done_after_a_frame_in = |offscreen: &mut Offscreen, look| {
            offscreen.app.world_mut().resource_mut::<SceneSettings>().look = look;
            offscreen.frame().unwrap();
            offscreen.app.world().resource::<Restyling>().is_done()
        };
        let mut compiled = Vec::new();
        while compiled.len() < 30 && !is_done_after_a_frame_in(offscreen, Look::Toon) {
            compiled.push(shaders_with(offscreen, "LOOK_TOON").len());
        }
        (0..2).for_each(|_| offscreen.frame().unwrap());
        let counts = (compiled.len(), compiled.last().copied(), shaders_with(offscreen, "LOOK_TOON").len());
        let goes_back_at_once = is_done_after_a_frame_in(offscreen, Look::Realistic);
        let is_behind = !is_done_after_a_frame_in(offscreen, Look::Gooch);
        let mut shutter = offscreen.app.world_mut().resource_mut::<Shutter>();
        shutter.release(UVec2::splat(32), None).unwrap();
        (counts, [goes_back_at_once, is_behind, is_done_after_a_frame_in(offscreen, Look::Gooch)])
    });
    let ((frames, rehearsed, needed), switches) = found;
    assert!(frames < 30 && needed > 3, "{frames} frames and {needed} shaders");
    assert_eq!(rehearsed, Some(needed));
    assert_eq!(switches, [true; 3]);
}
