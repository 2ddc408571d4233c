// The textures and buffers of a surface. `surface/bindings.rs` binds them.
#define_import_path sunset::bindings

#import sunset::{constants::PATTERNS, frame::frame}

struct Instance {
    rotation: vec4f,
    position: vec3f,
    paint: u32,
    scale: vec3f,
    arrival: f32,
}

// The tint's glow colour, with its opacity in alpha.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> tint: vec4f;
#ifdef SLAB_BLOCKS
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var<storage> table: array<u32>;
#else
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var<storage> table: array<Instance>;
#endif
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var sky_cube: texture_cube<f32>;
// RGB is the square root of the colour, which software decodes far faster than sRGB. Alpha is the height.
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var color_maps: texture_2d_array<f32>;
// Red and green are the surface's two slopes, and blue is its roughness.
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var relief_maps: texture_2d_array<f32>;
// The island from above. `ground_at` reads its upper half, and `cover_at` its lower half.
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var island_map: texture_2d<f32>;
// A model's texture, or what the water mirrors.
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var picture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(15) var picture_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var repeating: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(9) var clamped: sampler;
// The light solver's results, which `light_buffers.rs` uploads.
@group(#{MATERIAL_BIND_GROUP}) @binding(10) var pages: texture_3d<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(11) var probes: texture_3d<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(12) var lamp_maps: texture_depth_2d_array;
@group(#{MATERIAL_BIND_GROUP}) @binding(13) var comparing: sampler_comparison;
@group(#{MATERIAL_BIND_GROUP}) @binding(14) var<storage> tree: array<vec4u>;

fn color_map(uv: vec2f, layer: u32) -> vec4f {
    let texel = textureSample(color_maps, repeating, uv, layer);
    return vec4(texel.rgb * texel.rgb, texel.a);
}

fn relief_map(uv: vec2f, layer: u32) -> vec3f {
    let texel = textureSample(relief_maps, repeating, uv, layer).rgb;
    return vec3((texel.rg * 255.0 - 128.0) / 64.0, texel.b);
}

// Returns four noise patterns, each from 0 to 1: clouds, veins, cells and grain.
fn patterns(uv: vec2f) -> vec4f {
    return textureSample(relief_maps, repeating, uv, PATTERNS);
}

fn island_uv(at: vec2f) -> vec2f {
    return clamp(at / frame.island_size + 0.5, vec2(0.001), vec2(0.999)) * vec2(1.0, 0.5);
}

// Red is the height over the sea, green is turf (foam on the sea), blue is sand or earth, and alpha is the openness to
// the sky.
fn ground_at(at: vec2f) -> vec4f {
    return textureSampleLevel(island_map, clamped, island_uv(at), 0.0);
}

// Red is how much of the loose ground is sand, green is furrows, blue is crops, and alpha is a pond's or a stream's bed.
fn cover_at(at: vec2f) -> vec4f {
    return textureSampleLevel(island_map, clamped, island_uv(at) + vec2(0.0, 0.5), 0.0);
}
