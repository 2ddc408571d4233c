// The full shader of every surface: first what the surface is, then how the look shades it.

#import bevy_pbr::mesh_view_bindings::view
#import sunset::{
    atmosphere::{haze_amount, haze_color, quick_haze_color},
    bindings::{patterns, tint},
    field,
    frame::frame,
    indirect,
    lamps,
    lights,
    looks,
    placement,
    season,
    types::{Vertex, Point, Surface, matte},
}

#ifdef MODEL
#import sunset::models::describe
#else ifdef SHELLS
#import sunset::shells::describe
#else ifdef PATTERNED
#import sunset::patterned::describe
#else ifdef CLEAR
#import sunset::glass::describe
#else ifdef BLOCK
#import sunset::blocks::describe
#else ifdef LAND
#import sunset::land::describe
#else ifdef PLANT
#import sunset::plants::describe
#else ifdef GRASS
#import sunset::grass::describe
#else ifdef INLAND_WATER
#import sunset::inland_water::describe
#else
#import sunset::sea::describe
#endif

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
#ifdef VERTEX_LIGHT
    // The haze's colour, and its amount in w.
    @location(2) haze: vec4f,
    // All light but the sun's and the flashlight's, and in w how far the vertex is out of doors.
    @location(9) light: vec4f,
#else
    @location(2) haze: vec3f,
#endif
#ifndef LAND
#ifndef SEA
    @location(3) uv: vec2f,
    @location(4) color: vec3f,
    @location(5) @interpolate(flat) codes: vec2u,
#endif
#endif
#ifdef BLOCK
#ifndef BAKED_BLOCKS
    @location(6) local: vec4f,
#else
    @location(6) @interpolate(flat) local: f32,
#endif
    @location(7) @interpolate(flat) finish: vec4f,
    @location(8) @interpolate(flat) pattern: vec4f,
#endif
#ifndef POLISHED
    @location(13) map_uv: vec2f,
#endif
#ifdef LOOK_GOURAUD
    @location(9) sun: vec2f,
    @location(10) lamp_diffuse: vec3f,
    @location(11) lamp_specular: vec3f,
    @location(12) ambient: vec3f,
#endif
#ifdef LOOK_FLAT
    @location(9) @interpolate(flat) to_eye: vec3f,
#endif
}

struct Pixel {
    @location(0) color: vec4f,
#ifdef SHELLS
#ifdef MULTISAMPLED
    @builtin(sample_mask) samples: u32,
#endif
#endif
}

// The land lays its own snow, since it knows where its water is.
fn snowed(bare: Surface, point: Point) -> Surface {
    let drift = patterns(point.position.xz / 3.0).r;
    let cover = season::snow(point.position, point.normal.y, point.outdoors, drift) * step(0.99, bare.opacity);
    var surface = bare;
    // Some of the pattern shows through, so that a roof still has its rows of tiles.
    surface.color = mix(bare.color, season::snow_color(point.normal) * (0.9 + 0.15 * drift), 0.94 * cover);
    surface.normal = normalize(mix(bare.normal, point.normal, 0.6 * cover));
    surface.roughness = mix(bare.roughness, 0.9, cover);
    surface.metallic *= 1.0 - cover;
    return surface;
}

@vertex
fn vertex(vertex: Vertex) -> Varyings {
    let point = placement::place(vertex).point;
    let to_eye = normalize(view.world_position - point.position);
    var out: Varyings;
    out.clip = view.clip_from_world * vec4(point.position, 1.0);
    // See-through surfaces are moved slightly nearer, so that they win over a solid face in the same plane.
    out.clip.z *= select(1.0, 1.0004, tint.a < 1.0);
    out.position = point.position;
    out.normal = point.normal;
#ifdef VERTEX_LIGHT
    var lit = matte(point, to_eye);
    lit.normal = normalize(lit.normal);
    let around = field::light_around(lit.position, lit.normal, to_eye);
    let near = lamps::in_range(lit) + field::bounced(around, lit.normal);
    out.light = vec4(indirect::from_sky(around, lit.normal) + near, field::outdoors(around));
#ifdef SEA
    out.haze = vec4(haze_color(-to_eye), 0.0);
#else
    out.haze = vec4(quick_haze_color(-to_eye), haze_amount(point.position, view.world_position));
#endif
#else
    out.haze = haze_color(-to_eye);
#endif
#ifndef LAND
#ifndef SEA
    out.uv = point.uv;
    out.color = point.color;
    out.codes = vec2(point.layer, point.face);
#endif
#endif
#ifdef BLOCK
#ifdef BAKED_BLOCKS
    out.local = point.variation;
#else
    out.local = vec4(point.local, point.variation);
#endif
    out.finish = frame.finishes[2u * point.layer];
    out.pattern = frame.finishes[2u * point.layer + 1u];
#endif
#ifndef POLISHED
    out.map_uv = point.map_uv;
#endif
#ifdef LOOK_GOURAUD
    var corner = matte(point, to_eye);
    corner.normal = normalize(corner.normal);
    let sun = looks::respond(corner, frame.to_light);
    let near = looks::add(lamps::listed(corner), lamps::flashlight(corner));
    out.sun = vec2(sun.diffuse.r, sun.specular.r);
    out.lamp_diffuse = near.diffuse;
    out.lamp_specular = near.specular;
    out.ambient = lights::ambient(corner.normal);
#endif
#ifdef LOOK_FLAT
    out.to_eye = to_eye;
#endif
    return out;
}

@fragment
fn fragment(in: Varyings) -> Pixel {
    let to_eye = normalize(view.world_position - in.position);
    var point: Point;
    point.position = in.position;
    point.normal = normalize(in.normal);
#ifdef SHELLS
    // A card has two sides. Its back keeps its upward tilt, or the far side of a spire would be a dark fringe.
    let is_back = dot(point.normal, cross(dpdy(in.position), dpdx(in.position))) < 0.0;
    point.normal *= select(vec3(1.0), vec3(-1.0, 1.0, -1.0), is_back);
#endif
#ifdef LOOK_FLAT
    let offset = in.position - view.world_position;
#ifndef GRASS
    point.normal = normalize(cross(dpdy(offset), dpdx(offset)));
#endif
    let facet = point.normal;
#endif
#ifndef LAND
#ifndef SEA
    point.uv = in.uv;
    point.color = saturate(in.color);
    point.layer = in.codes.x;
    point.face = in.codes.y;
#endif
#endif

#ifndef POLISHED
    point.map_uv = in.map_uv;
#endif

#ifdef VERTEX_LIGHT
    point.outdoors = in.light.w;
#else
    let around = field::light_around(in.position, point.normal, to_eye);
    point.outdoors = field::outdoors(around);
#endif

#ifdef SLAB_BLOCKS
    point.face = 0u;
    point = placement::on_slab(point, in.codes.y);
    var surface = describe(point, to_eye, frame.finishes[2u * point.layer], frame.finishes[2u * point.layer + 1u]);
#else ifdef BAKED_BLOCKS
    point.variation = in.local;
    var surface = describe(point, to_eye, in.finish, in.pattern);
#else ifdef BLOCK
    point.local = in.local.xyz;
    point.variation = in.local.w;
    var surface = describe(point, to_eye, in.finish, in.pattern);
#else ifdef SEA
    var surface = describe(point, to_eye, (in.clip.xy + frame.tile.xy) / frame.tile.zw);
#else ifdef INLAND_WATER
    var surface = describe(point, to_eye, (in.clip.xy + frame.tile.xy) / frame.tile.zw);
#else
    var surface = describe(point, to_eye);
#endif
#ifdef SHELLS
    // The card's edge is sharpened to the width of a pixel.
    let cover = (surface.opacity - 0.55) / max(fwidth(surface.opacity), 0.01) + 0.5;
    surface.opacity = 1.0;
#endif
#ifdef WINTER
#ifdef BLOCK
    surface = snowed(surface, point);
#else ifdef MODEL
    surface = snowed(surface, point);
#else ifdef PLANT
    surface = snowed(surface, point);
#endif
#endif
#ifdef LOOK_FLAT
    surface.normal = facet;
#ifdef BLOCK
    surface.to_eye = in.to_eye;
#endif
#endif

    let sunlit = lights::sun_shadow(in.position, point.normal, point.outdoors * point.outdoors);
#ifdef LOOK_GOURAUD
    let sun = frame.sky.light * sunlit;
    let direct = looks::Terms(sun * in.sun.x + in.lamp_diffuse, sun * in.sun.y + in.lamp_specular);
    var color = looks::phong_sum(surface, in.ambient * point.outdoors, direct);
#else ifdef VERTEX_LIGHT
    surface.reflection = mix(in.light.rgb, surface.reflection, smoothstep(0.9, 1.0, point.outdoors));
    var color = looks::shade(surface, in.light.rgb, sunlit, lamps::flashlight(surface));
#else
#ifdef TEXTURED
    var ambient = indirect::surrounding(around, surface.normal);
#else
    var ambient = lights::ambient(surface.normal) * point.outdoors;
#endif
#ifdef GATHERS
    ambient = indirect::gathered(surface, ambient, point.normal, in.clip.xy);
#endif
#ifdef MIRRORS_BLOCKS
    surface.reflection = indirect::reflection(surface, around, point.normal, in.clip.xy);
#else ifdef MIRRORS_WALLS
    surface.reflection = indirect::blurred_reflection(surface, around);
#endif
#ifdef SHELLS
    let near = looks::add(looks::Terms(lamps::in_range(surface), vec3(0.0)), lamps::flashlight(surface));
#else
    let near = looks::add(lamps::all_on(surface, point.normal, in.clip.xy), lamps::flashlight(surface));
#endif
    var color = looks::shade(surface, ambient, sunlit, near);
#endif

#ifndef TEXTURED
    // These looks have no bounced light, but a glow beside a surface must still show on it.
    color += surface.color * max(around.bounce - 1.5 * (frame.sky.ambient_up + 0.3 * frame.sky.light), vec3(0.0));
#endif

    // A glow that is strongest at the silhouette keeps the shape readable.
    let grazing = 1.0 - abs(dot(surface.normal, to_eye));
    color = color * (1.0 - 0.6 * saturate(tint.g)) + tint.rgb * (0.45 + 0.9 * grazing * grazing);
    var haze = haze_amount(in.position, view.world_position);
#ifdef VERTEX_LIGHT
#ifndef SEA
    haze = in.haze.w;
#endif
#endif
    color = mix(color, in.haze.rgb, haze);
#ifdef CUT_OUT_MODEL
    if surface.opacity < 0.5 {
        discard;
    }
#endif
    var out: Pixel;
#ifdef SHELLS
#ifdef MULTISAMPLED
    // Each quarter of cover sets more samples, in an order that suits 2, 4 and 8 of them.
    out.samples = u32(saturate(cover) * 4.0 + 0.5);
    out.samples = ((0xf7540u >> (4u * out.samples)) & 15u) * 17u;
#else
    if cover < 0.5 {
        discard;
    }
#endif
#endif
    // Samples at a triangle's edge are extrapolated, and one wild value would bloom.
    out.color = vec4(clamp(color, vec3(0.0), vec3(24.0)), tint.a * surface.opacity);
    return out;
}
