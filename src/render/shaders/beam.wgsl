// The light that the air scatters out of a spotlight's cone.

#import bevy_pbr::{mesh_functions::{get_tag, get_world_from_local}, mesh_view_bindings::view}
#import sunset::{frame::frame, lamps::{is_listed, reaches}, placement::{paint_color, place}, types::Vertex}

// The share of a lamp's strength that a metre of sea air turns toward the eye.
const SCATTERING: f32 = 0.0006;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) from_lamp: vec3f,
    @location(1) from_eye: vec3f,
    @location(2) @interpolate(flat) axis: vec3f,
    @location(3) @interpolate(flat) light: vec3f,
    @location(4) @interpolate(flat) lamp: u32,
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    let position = place(vertex).point.position;
    let world_from_cone = get_world_from_local(vertex.instance);
    let tag = get_tag(vertex.instance);
    let spread = length(world_from_cone[0].xyz) / length(world_from_cone[1].xyz);
    let tip = (world_from_cone * vec4(0.0, 0.5, 0.0, 1.0)).xyz;
    var lamp = 0u;
    for (var index = 1u; is_listed(index); index++) {
        lamp = select(lamp, index, distance(frame.lamps[index].position, tip) < distance(frame.lamps[lamp].position, tip));
    }
    return Varyings(
        view.clip_from_world * vec4(position, 1.0),
        position - tip,
        position - view.world_position,
        -world_from_cone[1].xyz,
        paint_color(tag) * exp2(f32(tag >> 24u) / 8.0) * min(spread, 1.0) * SCATTERING,
        lamp,
    );
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
#ifdef STUDIO
    return vec4(0.0);
#else
    let left = saturate(1.0 - dot(in.from_lamp, in.axis) / dot(in.axis, in.axis));
    let outward = normalize(cross(cross(in.axis, in.from_lamp), in.from_lamp) + 1e-6);
    // A ray through the middle of the cone crosses the most air.
    let thickness = dot(outward, normalize(in.from_eye));
    let light = in.light * thickness * thickness * left * left / (length(in.from_lamp) + 2.0);
    // The shadow is sampled halfway to the axis, as a stand-in for all the air that the ray crosses.
    let lamp = frame.lamps[in.lamp];
    let inside = lamp.position + mix(in.from_lamp, in.axis * (1.0 - left), 0.5);
    return vec4(min(light, vec3(0.8)) * reaches(lamp, inside, vec3(0.0)), 0.0);
#endif
}
