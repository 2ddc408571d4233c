// What every surface knows about the frame. `frame.rs` has the same structs.
#define_import_path sunset::frame

#import sunset::constants::{FINISH_ROWS, LAMP_ROWS, SHAPE_TABLE_ROWS}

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
    // Its map's x, scale and layer.
    across: vec3f,
    zoom: f32,
    map: u32,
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
    // The corner of the probes' table.
    first_page: vec3f,
    // Which sample of a fine photo this is, and a point in a ball that differs for each. Otherwise 0.
    sample: f32,
    jitter: vec3f,
    // Seconds that go on while the scenery's time is frozen.
    now: f32,
    // Also in the views of shadow maps.
    eye: vec3f,
    is_photo: f32,
    // The first pixel that is drawn, and the size of the whole picture.
    tile: vec4f,
    // The sun's first shadow map, which Bevy tells only the pixels about; and its texel and reach in metres.
    shadow_from_world: mat4x4f,
    shadow_texel: f32,
    shadow_reach: f32,
    // Wave vector, angular speed, height.
    waves: array<vec4f, 4>,
    // For each material: roughness, metallic, glow, specular; then depth, veins, sheen, grain.
    // For one with a pattern the second row is its map, its repeats in a metre, and the width of its bevel.
    finishes: array<vec4f, FINISH_ROWS>,
    shapes: array<vec4f, SHAPE_TABLE_ROWS>,
    flashlight: Lamp,
    lamps: array<Lamp, LAMP_ROWS>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> frame: Frame;
