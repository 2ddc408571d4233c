// What glass is: mostly what is behind it, and the sky at a glancing angle. A window glows after sunset.
#define_import_path sunset::glass

#import sunset::{
    bindings::patterns,
    blocks::bevel,
    frame::frame,
    sky::sky_reflection,
    types::{Point, Surface, matte},
}

const HEARTH: vec3f = vec3(1.9, 0.72, 0.14);

// Returns how brightly windows glow, from 0 by day to 1 after sunset.
fn lit_windows() -> f32 {
    return 1.0 - smoothstep(0.0, 0.11, frame.to_sun.y);
}

fn describe(point: Point, to_eye: vec3f, finish: vec4f, pattern: vec4f) -> Surface {
    var surface = matte(point, to_eye);
    surface.roughness = finish.x;
    surface.specular = finish.w;
    let edge = bevel(point, 0.03);
    let ripple = patterns(vec2(point.position.x + point.position.z, point.position.y) * 0.11).r - 0.5;
#ifdef TEXTURED
    surface.normal = normalize(point.normal + edge.xyz * 0.9 + ripple * 0.12);
#endif
    let grazing = 1.0 - saturate(dot(surface.normal, to_eye));
    // Deeply stained glass is more opaque.
    let stain = 1.0 - min(point.color.r, min(point.color.g, point.color.b));
    surface.opacity = saturate(0.1 + 0.32 * stain + 0.6 * grazing * grazing * grazing + 0.4 * edge.w);
#ifdef PHYSICAL
    // Blending shows only part of the reflection, so the reflectance is higher than real glass's.
    surface.reflectance = 0.4;
    surface.reflection = sky_reflection(reflect(-to_eye, surface.normal), surface.roughness);
#endif
#ifndef STUDIO
    let lit = finish.z * point.map_uv.x * lit_windows();
    surface.glow = HEARTH * lit * (1.0 + 0.5 * ripple - 0.45 * clamp(point.local.y, -0.6, 0.6));
    surface.opacity = mix(surface.opacity, 0.72, lit);
#endif
    return surface;
}
