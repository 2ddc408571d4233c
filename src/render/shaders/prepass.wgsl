// Depth for shadow maps, and the normal and identity of each pixel for the outline.

#import bevy_pbr::mesh_view_bindings::view
#import bevy_pbr::utils::octahedral_encode
#import sunset::{placement::{block_id, place}, types::Vertex}
#ifdef CUT_OUT
#import sunset::bindings::{clamped, picture, picture_sampler}
#endif

struct Varyings {
    @builtin(position) clip: vec4f,
#ifdef NORMAL_PREPASS
    @location(0) normal: vec3f,
    @location(1) @interpolate(flat) id: f32,
    @location(2) @interpolate(perspective, centroid) position: vec3f,
#endif
#ifdef CUT_OUT
    @location(3) uv: vec2f,
#endif
}

fn cut_out(in: Varyings) {
#ifdef CUT_OUT_MODEL
    if textureSample(picture, picture_sampler, in.uv).a < 0.45 {
        discard;
    }
#else ifdef SHELLS
    if textureSample(picture, clamped, in.uv).a < 0.3 {
        discard;
    }
#endif
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    var out: Varyings;
#ifdef SKY
    out.clip = vec4(vertex.position.xy, 0.0, 1.0);
#else
    let placed = place(vertex);
    out.clip = view.clip_from_world * vec4(placed.point.position, 1.0);
#ifdef CUT_OUT
    out.uv = placed.point.uv;
#endif
#ifdef NORMAL_PREPASS
    // The depth is pushed back a little. The main pass rounds differently, and would leave holes where it came out
    // farther.
    out.clip.z *= 0.99995;
    out.normal = placed.point.normal;
    out.id = placed.id;
    out.position = placed.point.position;
#endif
#endif
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.clip.z = min(out.clip.z, 1.0);
#endif
    return out;
}

#ifdef NORMAL_PREPASS
// Writes the normal, the id and the kind. Alpha's two bits hold the kinds that `outline.wgsl` names.
@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    cut_out(in);
    var kind = 0.0;
#ifdef LAND
    kind = 1.0;
#else ifdef GRASS
    kind = 1.0;
#else ifdef PLANT
    kind = 2.0;
#else ifdef BLOCK
    kind = 3.0;
#else ifdef MODEL
    kind = 3.0;
#endif
    var id = in.id;
#ifdef LAND
    id = 0.0;
#else ifdef GRASS
    id = 1.0;
#else ifdef SLAB_BLOCKS
    id = block_id(floor(in.position - in.normal / 2.0) + 0.5);
#endif
    // The lowest of the id's ten bits marks things of many small parts.
    id = floor(id * 511.0) * 2.0 / 1023.0;
#ifdef BAKED_BLOCKS
    id += 1.0 / 1023.0;
#else ifdef FIGURE
    id += 1.0 / 1023.0;
#else ifdef SHELLS
    id += 1.0 / 1023.0;
#endif
    return vec4(octahedral_encode(in.normal + vec3(0.0, 1e-6, 0.0)), id, 1.0 - kind / 3.0);
}
#else
@fragment
fn fragment(in: Varyings) {
    cut_out(in);
}
#endif
