//! Decides which full-screen passes the scene needs, and their parameters.

use bevy::prelude::*;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin, UniformComponentPlugin};
use bevy::render::render_resource::ShaderType;

use crate::build::Build;
use crate::build::land;
use crate::game::frame::Step;
use crate::render::{SceneCamera, Shot, camera, daylight, tiles};
use crate::scene::{Eye, Filter, Graphics, Look, OutlineStyle, Quality, Samples, SceneSettings};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        ExtractComponentPlugin::<Passes>::default(),
        ExtractComponentPlugin::<Screen>::default(),
        UniformComponentPlugin::<Screen>::default(),
    ))
    .add_systems(Update, describe.in_set(Step::Show));
}

/// The passes in the order that they run. A pass that would do nothing is not listed.
#[derive(Component, ExtractComponent, Clone)]
pub struct Passes {
    pub list: Vec<Pass>,
    /// Whether to reuse the earlier bloom. A photo's tile does, since it cannot see everything that glows.
    pub keeps_bloom: bool,
    /// Whether contact shading is worked out once for each square of four pixels.
    pub halves_occlusion: bool,
}

/// `screen.wgsl` has the same struct.
#[derive(Component, ExtractComponent, ShaderType, Clone, Copy)]
pub struct Screen {
    world_from_view: Mat4,
    spread: Vec2,
    near: f32,
    exposure: f32,
    outline_color: Vec3,
    outline_width: f32,
    fog_color: Vec3,
    contour_spacing: f32,
    contour_floor: f32,
    vignette: f32,
    dither: f32,
    origin: Vec2,
    picture: Vec2,
    occlusion_reach: f32,
    occlusion: f32,
    weight: f32,
    highlights: f32,
}

fn describe(
    mut commands: Commands,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    eye: Res<Eye>,
    shot: Res<Shot>,
    build: Res<Build>,
    camera: Single<Entity, With<SceneCamera>>,
) {
    let occluded = graphics.quality > Quality::Low && matches!(scene.look, Look::Realistic | Look::Phong);
    let mut passes = Vec::from_iter(occluded.then_some(Pass::Occlusion));
    let blooms = graphics.quality > Quality::Low && scene.is_island();
    passes.extend([Pass::Shrink, Pass::Spread].into_iter().filter(|_| blooms));
    let smooths = graphics.render_scale < 1.0
        && graphics.msaa == Samples::One
        && !shot.is_photo
        && shot.sample.is_none();
    passes.push(Pass::Grade { occluded, blooms, smooths });
    passes.extend(scene.filters.iter().map(|&filter| match (filter, scene.outline.style) {
        (Filter::Outline, OutlineStyle::Halo) => Pass::Halo,
        _ => Pass::Filter(filter),
    }));

    passes.extend(shot.sample.map(|_| Pass::Average));

    let size = shot.picture.as_vec2();
    let screen = Screen {
        world_from_view: Mat4::from_rotation_translation(eye.rotation(), eye.position),
        spread: Vec2::new(size.x / size.y, 1.0) * (eye.shown_fov().to_radians() / 2.0).tan(),
        near: camera::NEAR,
        exposure: scene.lens.exposure.exp2(),
        outline_color: scene.outline.color.linear(),
        outline_width: scene.outline.width,
        fog_color: Vec3::new(0.9, 0.87, 0.87).lerp(Vec3::new(0.3, 0.34, 0.44), daylight::night(&scene)),
        contour_spacing: scene.contour_spacing,
        contour_floor: build.land().sea_level() + land::CREST,
        vignette: scene.lens.vignette,
        // The edges filter would turn the noise into speckles.
        dither: (scene.is_island() && !scene.filters.contains(&Filter::Edges)).into(),
        origin: shot.origin.as_vec2(),
        picture: size,
        occlusion_reach: if shot.is_tile() {
            tiles::margin(shot.picture, shot.size) as f32 - 3.0
        } else {
            0.12 * size.y
        },
        // In a fine photo, traced rays give most of the occlusion.
        occlusion: if shot.sample.is_some() { 0.45 } else { 1.0 },
        weight: 1.0 / (shot.sample.unwrap_or(0) + 1) as f32,
        highlights: if scene.lens.blur > 0.0 { 0.85 } else { 0.0 },
    };
    let halves_occlusion = graphics.quality == Quality::Medium && !shot.is_photo && shot.sample.is_none();
    let passes = Passes { list: passes, keeps_bloom: shot.is_tile(), halves_occlusion };
    commands.entity(*camera).insert((passes, screen));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pass {
    Occlusion,
    /// The bloom's downsampling. `Spread` is its upsampling.
    Shrink,
    Spread,
    Grade {
        occluded: bool,
        blooms: bool,
        smooths: bool,
    },
    Filter(Filter),
    /// The outline filter in its halo style.
    Halo,
    /// Averages the samples of a fine photo.
    Average,
}
