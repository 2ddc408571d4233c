// What full-screen passes share. `post/settings.rs` has the same struct.
#define_import_path sunset::screen

struct Screen {
    world_from_view: mat4x4f,
    // How far the picture's edges are from its middle, one metre ahead.
    spread: vec2f,
    near: f32,
    exposure: f32,
    outline_color: vec3f,
    outline_width: f32,
    fog_color: vec3f,
    contour_spacing: f32,
    contour_floor: f32,
    vignette: f32,
    dither: f32,
    // The first pixel that is drawn. `picture` is the size of the whole picture.
    origin: vec2f,
    picture: vec2f,
    // The occlusion's largest radius, in pixels. `occlusion` is its strength, from 0 to 1.
    occlusion_reach: f32,
    occlusion: f32,
    // The weight of this sample in the running mean of a fine photo.
    weight: f32,
    // How far highlights are stretched while samples are averaged, from 0 to 1.
    highlights: f32,
}

@group(0) @binding(0) var<uniform> screen: Screen;
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var smooth_sampler: sampler;
#ifdef MULTISAMPLED
@group(0) @binding(3) var depths: texture_depth_multisampled_2d;
#else
@group(0) @binding(3) var depths: texture_depth_2d;
#endif

fn size() -> vec2f {
    return vec2f(textureDimensions(source));
}

fn inside(pixel: vec2i) -> vec2i {
    return clamp(pixel, vec2(0), vec2i(textureDimensions(source)) - 1);
}

fn color_at(pixel: vec2i) -> vec4f {
    return textureLoad(source, inside(pixel), 0);
}

// Returns a pixel's position in view space. Without MSAA, `sample_index` must be 0.
fn seen_at(pixel: vec2i, sample_index: i32) -> vec3f {
    let ahead = screen.near / max(textureLoad(depths, inside(pixel), sample_index), 1e-7);
    let across = (vec2f(inside(pixel)) + 0.5 + screen.origin) / screen.picture * 2.0 - 1.0;
    return vec3(across * screen.spread * vec2(1.0, -1.0), -1.0) * ahead;
}

// Returns the view-space step to the next pixel on the same surface, from the side where the depth changes less.
fn surface_step(pixel: vec2i, here: vec3f, step: vec2i) -> vec3f {
    let forward = seen_at(pixel + step, 0) - here;
    let backward = here - seen_at(pixel - step, 0);
    let use_forward = any(inside(pixel - step) != pixel - step)
        || (abs(forward.z) < abs(backward.z) && all(inside(pixel + step) == pixel + step));
    return select(backward, forward, use_forward);
}
