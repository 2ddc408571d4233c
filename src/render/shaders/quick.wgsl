// A fast shader for matte surfaces in the realistic look, which does all that it can at the vertices.
//
// A software renderer shades every 4 × 4 pixels that a triangle touches, so small ones cost many times their area. A
// pixel here only reads its pattern and its shadow. `surface.wgsl` is the full form of the same picture.

#import bevy_pbr::{mesh_view_bindings::view, shadow_sampling::sample_shadow_map_hardware}
#import sunset::{
    atmosphere::{haze_amount, quick_haze_color},
    bindings::tint,
    field,
    frame::frame,
    indirect,
    lamps,
    lights,
    looks,
    placement,
    types::Vertex,
}

#ifdef BAKED_BLOCKS
#import sunset::quick_blocks::{at_vertex, at_pixel}
#else ifdef LAND
#import sunset::quick_land::{at_vertex, at_pixel}
#else
#import sunset::quick_life::{at_vertex, at_pixel}
#endif

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    // The world position, and in w the flashlight's strength in the middle of its beam.
    @location(0) position: vec4f,
    // All light but the sun's and the flashlight's, and in w the sun's diffuse factor.
    @location(1) light: vec4f,
    // The colour that haze and tint add, and in w how much of the surface's own colour is left.
    @location(2) veil: vec4f,
#ifdef ONE_SHADOW_CASCADE
    // The position in the shadow map, and in w the map's weight, which fades out with distance.
    @location(3) shadow: vec4f,
#else
    @location(3) normal: vec4f,
#endif
    // These values are passed from `at_vertex` to `at_pixel`.
    @location(4) first: vec4f,
    @location(5) second: vec4f,
#ifdef BAKED_BLOCKS
    @location(6) third: vec4f,
    @location(7) @interpolate(flat) fourth: vec4f,
#endif
#ifdef LAND
    // The light from lamps and walls at a vertex under a roof, and in w whether it is under one.
    @location(6) indoors: vec4f,
    @location(7) third: vec4f,
#endif
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    var point = placement::place(vertex).point;
    point.normal = normalize(point.normal);
    let to_eye = normalize(view.world_position - point.position);
#ifdef BAKED_BLOCKS
    let lit_at = vertex.lit_at;
#else
    let lit_at = point.position;
#endif
    let around = field::light_around(lit_at, point.normal, to_eye);
    point.outdoors = field::outdoors(around);
    let corner = at_vertex(vertex, point, to_eye);
    var lit = corner.surface;
    lit.position = lit_at;

    var out: Varyings;
    out.clip = view.clip_from_world * vec4(point.position, 1.0);
    out.clip.z *= select(1.0, 1.0004, tint.a < 1.0);
    out.position = vec4(point.position, lamps::flashlight_ahead(lit).diffuse.r);
    var near = lamps::in_range(lit) + field::bounced(around, lit.normal);
#ifdef LAND
    out.indoors = vec4(near, 1.0) * step(around.sky, 0.3);
    near -= out.indoors.rgb;
#endif
    let sun = looks::respond(lit, frame.to_light).diffuse.r;
    out.light = vec4((indirect::from_sky(around, lit.normal) + near) * lit.openness, sun);
    let beyond = point.outdoors * point.outdoors;
#ifdef ONE_SHADOW_CASCADE
    let step = lights::shadow_step(point.normal, frame.to_light) * frame.shadow_texel * 1.9;
    let mapped = (frame.shadow_from_world * vec4(point.position + step, 1.0)).xyz;
    let counts = saturate((1.0 - out.clip.w / frame.shadow_reach) * 5.0);
    out.shadow = vec4(mapped.xy * vec2(0.5, -0.5) + 0.5, mapped.z, counts);
    out.light += vec4(frame.sky.light * sun * beyond * (1.0 - counts), 0.0);
#else
    out.normal = vec4(point.normal, beyond);
#endif

    let grazing = 1.0 - abs(dot(point.normal, to_eye));
    let haze = haze_amount(point.position, view.world_position);
    let glow = tint.rgb * (0.45 + 0.9 * grazing * grazing);
    out.veil = vec4(mix(glow, quick_haze_color(-to_eye), haze), 0.98 * (1.0 - haze) * (1.0 - 0.6 * saturate(tint.g)));
    out.first = corner.first;
    out.second = corner.second;
#ifdef BAKED_BLOCKS
    out.third = corner.third;
    out.fourth = corner.fourth;
#else ifdef LAND
    out.third = corner.third;
#endif
    return out;
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    var light = in.light.rgb;
    // `pixel` holds the colour, and in w a term that is added to the sun's diffuse factor.
#ifdef BAKED_BLOCKS
    let pixel = at_pixel(in.first, in.second, in.third, in.fourth);
#else ifdef LAND
    let pixel = at_pixel(in.position.xyz, in.first, in.second, in.third);
    // A triangle of land may reach out under a wall, and must not carry the room's light with it.
    light += in.indoors.rgb * saturate(in.indoors.w * 10.0 - 9.0);
#else
    let pixel = at_pixel(in.first, in.second);
#endif
#ifdef ONE_SHADOW_CASCADE
    let sunlit = sample_shadow_map_hardware(in.shadow.xy, in.shadow.z, 0) * in.shadow.w;
#else
    let sunlit = lights::sun_shadow(in.position.xyz, in.normal.xyz, in.normal.w);
#endif
    light += frame.sky.light * (max(in.light.w + pixel.w, 0.0) * sunlit);
    light += lamps::beam(in.position.xyz) * in.position.w;
    // Samples at a triangle's edge are extrapolated, and one wild value would bloom.
    return vec4(clamp(pixel.rgb * in.veil.w * light + in.veil.rgb, vec3(0.0), vec3(24.0)), tint.a);
}
