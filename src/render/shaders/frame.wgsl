// What every surface knows about the frame. `frame.rs` has the same structs.
#define_import_path sunset::frame

#import sunset::constants::{FINISH_ROWS, MAX_LAMPS}

struct Daylight {
    zenith: vec3f,
    upper_toward: vec3f,
    upper_away: vec3f,
    horizon_toward: vec3f,
    horizon_away: vec3f,
    glow: vec3f,
    cloud_lit: vec3f,
    cloud_shade: vec3f,
    light: vec3f,
    ambient_up: vec3f,
    ambient_side: vec3f,
    ambient_down: vec3f,
}

struct Lamp {
    position: vec3f,
    inverse_range_squared: f32,
    color: vec3f,
    cone_scale: f32,
    direction: vec3f,
    cone_offset: f32,
}

struct Frame {
    sky: Daylight,
    to_sun: vec3f,
    time: f32,
    // Toward the sun by day and the moon by night.
    to_light: vec3f,
    night: f32,
    // Weights of the ambient, diffuse and specular terms, and the shininess.
    phong: vec4f,
    // Blue, yellow, alpha, beta.
    gooch: vec4f,
    toon_bands: f32,
    toon_rim: f32,
    mirror_mix: f32,
    glass_ratio: f32,
    sea_level: f32,
    island_size: f32,
    underwater: f32,
    backdrop_alpha: f32,
    // Wave vector, angular speed, height.
    waves: array<vec4f, 4>,
    // For each material: roughness, metallic, glow, specular; then depth, veins, sheen, grain.
    // For one with a pattern the second row is its map, its repeats in a metre, and the width of its bevel.
    finishes: array<vec4f, FINISH_ROWS>,
    flashlight: Lamp,
    lamps: array<Lamp, MAX_LAMPS>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> frame: Frame;
