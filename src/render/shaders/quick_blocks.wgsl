// The version of `patterned.wgsl` that `quick.wgsl` uses.
#define_import_path sunset::quick_blocks

#import bevy_pbr::mesh_view_bindings::view
#import sunset::{
    bindings::{color_map, relief_maps, repeating},
    constants::{BRICKS, EDGELESS, PATTERNS, TRIANGLE},
    frame::frame,
    patterned::{MORTAR, moss_uv, sunward_shade, weathered},
    season,
    types::{Corner, Point, Vertex, matte},
}

const NO_EDGE: f32 = 1e3;

// Returns the distances in metres to the edges u = 0, u = 1, v = 0 and v = 1. A triangle's third edge replaces u = 1.
fn edge_distances(point: Point, lengths: vec2f) -> vec4f {
    let square = vec4(point.uv.x, 1.0 - point.uv.x, point.uv.y, 1.0 - point.uv.y) * lengths.xxyy;
    let slant = (1.0 - point.uv.x - point.uv.y) * lengths.x * lengths.y / length(lengths);
    let flat = select(square, vec4(square.x, slant, square.z, NO_EDGE), point.face == TRIANGLE);
    return select(flat, vec4(NO_EDGE), vec4(vec2(point.face == EDGELESS), vec2(point.face > TRIANGLE)));
}

fn at_vertex(vertex: Vertex, point: Point, to_eye: vec3f) -> Corner {
    var corner: Corner;
    corner.surface = matte(point, to_eye);
    let pattern = frame.finishes[2u * point.layer + 1u];
    var color = point.color * 1.3;
#ifdef WEATHERED
#ifdef QUALITY_LOW
    let patches = 0.4 + 0.25 * point.variation;
#else
    let patches = textureSampleLevel(relief_maps, repeating, moss_uv(point.position), PATTERNS, 4.0).r;
#endif
    color = weathered(color, point, patches, 0.55);
#endif
    let shade = sunward_shade(point);
    let snow = season::snow(point.position, point.normal.y, point.outdoors, 0.5);
    corner.first = vec4(mix(color * shade, season::snow_color(point.normal) * 1.3, 0.94 * snow), shade * f32(u32(pattern.x) == BRICKS) * (1.0 - snow));
    corner.second = vec4(point.map_uv, 0.0, 0.0);
    corner.fourth.w = pattern.x;
    let lengths = max(vec2(length(vertex.edges.xyz), vertex.edges.w), vec2(1e-4));
    let true_width = min(pattern.z, 0.14 * max(lengths.x, lengths.y));
    // An edge thinner than a pixel would flicker, so it grows wider and fainter instead.
    let pixel = distance(point.position, view.world_position) * 2.0 / (view.clip_from_view[1].y * view.viewport.w);
    let width = max(true_width + 1e-5, pixel * (0.6 + 0.6 / max(dot(point.normal, to_eye), 0.12)));
    corner.third = 1.0 - edge_distances(point, lengths) / width;
    corner.second.z = true_width / width;
    let along = vertex.edges.xyz / lengths.x;
    corner.fourth.x = dot(along, frame.to_light);
    corner.fourth.y = dot(cross(point.normal, along), frame.to_light);
    corner.fourth.z = min(dot(point.normal, frame.to_light), 0.0);
    return corner;
}

// `paint.w` is the mortar's brightness. `place` holds the uv and then the bevel's strength. `sun` holds the sunlight's
// components along u, along v and from behind, and then the map's layer.
fn at_pixel(paint: vec4f, place: vec4f, edges: vec4f, sun: vec4f) -> vec4f {
    let texel = color_map(place.xy, u32(i32(sun.w)));
    let mortar = saturate(1.06 - 1.5 * texel.a) * step(0.01, paint.w);
    let color = mix(min(paint.rgb * texel.rgb, vec3(1.0)), MORTAR * paint.w, mortar);
    let near = saturate(edges);
    let strength = place.z * (0.5 + texel.a);
    let edge = min(dot(near, near) * strength, 1.0);
    let lean = ((near.y - near.x) * sun.x + (near.w - near.z) * sun.y) * strength * 0.62;
    return vec4(color * (1.0 - edge * (0.1 + 0.38 * edge)), lean + sun.z);
}
