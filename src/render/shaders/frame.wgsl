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
    // The x axis of the lamp's map. `zoom` is the map's magnification, and `map` is its layer.
    across: vec3f,
    zoom: f32,
    map: u32,
}

struct Frame {
    sky: Daylight,
    to_sun: vec3f,
    time: f32,
    // The direction toward the sun by day and the moon by night.
    to_light: vec3f,
    night: f32,
    // The weights of the ambient, diffuse and specular terms, and the shininess.
    phong: vec4f,
    // The parameters of Gooch shading: blue, yellow, alpha and beta.
    gooch: vec4f,
    toon_bands: f32,
    toon_rim: f32,
    mirror_mix: f32,
    glass_ratio: f32,
    sea_level: f32,
    island_size: f32,
    underwater: f32,
    backdrop_alpha: f32,
    // The world position of the corner of the probes' page table.
    first_page: vec3f,
    // The number of this sample of a fine photo, and a point on the unit sphere that differs for each. Otherwise both
    // are 0.
    sample: f32,
    jitter: vec3f,
    // The time in seconds. Unlike `time`, it keeps running while the scenery is frozen.
    now: f32,
    // The position of the player's eye, which is the same when a shadow map is drawn.
    eye: vec3f,
    is_photo: f32,
    // The first pixel that is drawn (xy), and the size of the whole picture (zw).
    tile: vec4f,
    // The matrix of the sun's first shadow map, which Bevy gives only to fragment shaders. The map's texel size and
    // reach follow, in metres.
    shadow_from_world: mat4x4f,
    shadow_texel: f32,
    shadow_reach: f32,
    // The level of the pond whose reflection is in `picture`.
    mirrored_level: f32,
    // Each wave has its wave vector (xy), angular speed (z) and height (w).
    waves: array<vec4f, 4>,
    // For each material: roughness, metallic, glow, specular; then depth, veins, sheen, grain.
    // For one with a pattern the second row is its map, its repeats in a metre, and the width of its bevel.
    finishes: array<vec4f, FINISH_ROWS>,
    shapes: array<vec4f, SHAPE_TABLE_ROWS>,
    flashlight: Lamp,
    lamps: array<Lamp, LAMP_ROWS>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> frame: Frame;
