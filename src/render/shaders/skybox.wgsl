// One triangle behind everything: the sky, or the studio's backdrop.

#import bevy_pbr::mesh_view_bindings::view
#import sunset::{atmosphere::deep_water, frame::frame, sky::sky_picture, types::Vertex}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) direction: vec3f,
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    let ray = (vertex.position.xy + view.clip_from_view[2].xy) / vec2(view.clip_from_view[0].x, view.clip_from_view[1].y);
    return Varyings(vec4(vertex.position.xy, 0.0, 1.0), (view.world_from_view * vec4(ray, -1.0, 0.0)).xyz);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
#ifdef STUDIO
    return vec4(0.3, 0.3, 0.32, 1.0) * frame.backdrop_alpha;
#else
    let direction = normalize(in.direction);
    return vec4(mix(sky_picture(direction), deep_water(direction), frame.underwater), 1.0);
#endif
}
