// Smoke, dust, spray and sparks: soft discs. The normal's x says how much one shines by itself.

#import bevy_pbr::mesh_view_bindings::view
#import sunset::{
    atmosphere::haze_amount,
    bindings::patterns,
    frame::frame,
    placement::{paint_color, place},
    types::Vertex,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) color: vec4f,
    @location(2) @interpolate(flat) traits: vec2f,
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    let position = place(vertex).point.position;
    let backlit = saturate(dot(normalize(position - view.world_position), frame.to_light) * 0.5 + 0.5);
    let light = frame.sky.ambient_up * 0.55 + frame.sky.ambient_side * 0.5 + frame.sky.light * (0.16 + 0.08 * vertex.uv.y + 0.12 * backlit * backlit);
    let color = paint_color(vertex.paint) * mix(light, vec3(3.5), vertex.normal.x);
    let opacity = f32(vertex.paint >> 24u) / 255.0 * (1.0 - haze_amount(position, view.world_position));
    return Varyings(view.clip_from_world * vec4(position, 1.0), vertex.uv, vec4(color, opacity), vertex.normal.xy);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    let inside = saturate(1.0 - dot(in.uv, in.uv));
    let ragged = patterns(in.uv * 0.13 + in.traits.y).r;
#ifdef LOOK_TOON
    let body = step(0.35, inside * (0.4 + ragged));
#else
    let body = saturate(inside * inside * (0.1 + 2.2 * ragged));
#endif
    let spark = pow(inside, 24.0) + 0.07 * inside * inside * inside;
    let cover = in.color.a * mix(body, spark, in.traits.x);
    // A glowing disc adds its light without hiding what is behind it.
    return vec4(in.color.rgb * cover, cover * (1.0 - in.traits.x));
}
