// What a plant's surface is: bark, leaves or mushroom, by its texture coordinates.
#define_import_path sunset::plants

#import sunset::{
    bindings::{color_map, color_maps, relief_map, repeating},
    constants::{BARK, LEAVES},
    types::{Point, Surface, matte, tilted, unit_or_zero, uv_gradients},
}

const BARK_DEPTH: f32 = 0.035;

fn parallax(start: vec2f, ray: vec2f) -> vec2f {
    var above = 1.0 - textureSampleLevel(color_maps, repeating, start, BARK, 1.0).a;
    for (var step = 1.0; step <= 5.0; step += 1.0) {
        let gap = 1.0 - step / 5.0 - textureSampleLevel(color_maps, repeating, start + ray * step / 5.0, BARK, 1.0).a;
        if gap <= 0.0 {
            return start + ray * (step + gap / max(above - gap, 1e-4)) / 5.0;
        }
        above = gap;
    }
    return start + ray;
}

fn describe(point: Point, to_eye: vec3f) -> Surface {
    var surface = matte(point, to_eye);
    var uv = point.uv;
#ifdef RELIEF_NORMAL
    let gradients = uv_gradients(point);
#ifdef RELIEF_PARALLAX
    let depth = BARK_DEPTH * f32(point.layer == BARK) / max(dot(point.normal, to_eye), 0.35);
    uv = parallax(uv, -to_eye * gradients * depth);
#endif
    let relief = relief_map(uv, point.layer);
    surface.normal = tilted(point.normal, unit_or_zero(gradients[0]) * relief.x + unit_or_zero(gradients[1]) * relief.y);
    surface.roughness = relief.z;
#endif
    surface.color *= color_map(uv, point.layer).rgb;
    let leafy = point.layer == LEAVES;
    surface.translucency = select(0.0, 0.3, leafy);
    surface.reflectance = select(0.012, 0.001, leafy);
    surface.specular = select(1.0 - surface.roughness, 0.0, leafy);
    surface.rounded = !leafy;
    return surface;
}
