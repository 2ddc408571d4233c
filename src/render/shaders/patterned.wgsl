// What a building material's surface is: its colour times a pattern, with worn edges.
#define_import_path sunset::patterned

#import sunset::{
    bindings::{color_map, patterns, relief_map},
    blocks::bevel,
    constants::{BRICKS, TRIANGLE},
    frame::frame,
    sky::sky_reflection,
    types::{Point, Surface, matte, tilted, unit_or_zero, uv_gradients},
}

const MORTAR: vec3f = vec3(0.62, 0.56, 0.47);

const MOSS: vec3f = vec3(0.13, 0.19, 0.045);

fn moss_uv(position: vec3f) -> vec2f {
    return (position.xz + vec2(0.6, -0.7) * position.y) / 9.0;
}

// Moss lies on what faces the rain, damp climbs from the building ground, and the tide leaves a dark band.
fn weathered(color: vec3f, point: Point, patches: f32, height: f32) -> vec3f {
    let at = point.position;
    let damp = saturate(1.0 - abs(at.y) / (0.15 + 1.3 * patches)) * (1.0 - abs(point.normal.y));
    let moss = smoothstep(0.62, 0.95, patches + 0.13 * point.normal.y + 0.3 * damp + 0.25 * (0.5 - height));
    let tide = 1.0 - smoothstep(0.3, 0.75, at.y - frame.sea_level + 0.5 * (patches - 0.5));
    let aged = mix(color * (1.0 - 0.2 * damp) * (1.05 - 0.12 * patches), MOSS * (0.7 + height), 0.62 * moss);
    return mix(mix(color, aged, smoothstep(0.972, 1.0, point.outdoors)), color * vec3(0.3, 0.4, 0.26), tide);
}

// Darkens faces that point at the sun. A low sun meets a wall head-on, and a pale wall would wash out.
fn sunward_shade(point: Point) -> f32 {
#ifdef STUDIO
    return 1.0;
#else
    return 1.0 - 0.42 * point.outdoors * saturate(dot(point.normal, frame.to_light)) * (1.0 - frame.night);
#endif
}

fn describe(point: Point, to_eye: vec3f, finish: vec4f, pattern: vec4f) -> Surface {
    var surface = matte(point, to_eye);
    surface.roughness = finish.x;
    surface.specular = finish.w;
    surface.reflectance = 0.012;
    surface.rounded = point.face > TRIANGLE;
#ifdef TEXTURED
    let map = u32(pattern.x);
    let texel = color_map(point.map_uv, map);
    // The maps are painted dark enough to have room for highlights.
    surface.color = saturate(point.color * texel.rgb * 1.3);
    surface.color = mix(surface.color, MORTAR, f32(map == BRICKS) * (1.0 - smoothstep(0.1, 0.75, texel.a)));

    let edge = bevel(point, pattern.z) * (0.5 + texel.a);
    surface.normal = normalize(point.normal + edge.xyz * 0.9);
    surface.color *= 1.0 - 0.42 * saturate(edge.w * edge.w);
    surface.color *= sunward_shade(point);
#ifdef WEATHERED
#ifdef QUALITY_LOW
    let patches = 0.4 + 0.25 * point.variation;
#else
    let patches = patterns(moss_uv(point.position)).r;
#endif
    surface.color = weathered(surface.color, point, patches, texel.a);
#endif
#ifdef RELIEF_NORMAL
    var mapped = point;
    mapped.uv = point.map_uv;
    let gradients = uv_gradients(mapped);
    let relief = relief_map(point.map_uv, map);
    surface.normal = tilted(surface.normal, unit_or_zero(gradients[0]) * relief.x + unit_or_zero(gradients[1]) * relief.y);
#endif
#endif
#ifdef LOOK_GLASS
    surface.reflection = sky_reflection(reflect(-to_eye, surface.normal), surface.roughness);
#endif
    return surface;
}
