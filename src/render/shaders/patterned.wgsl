// What a building material's surface is: its colour times a pattern, with worn edges.
#define_import_path sunset::patterned

#import sunset::{
    bindings::{color_map, relief_map},
    blocks::bevel,
    constants::{BRICKS, TRIANGLE},
    sky::sky_reflection,
    types::{Point, Surface, matte, tilted, unit_or_zero, uv_gradients},
}

const MORTAR: vec3f = vec3(0.62, 0.56, 0.47);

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
