// What a far structure's surface is: a card of its shell, painted with its blocks.
//
// A texel holds the square root of the colour. Its alpha rises to 0.5 with the share that blocks cover, and from there
// to 1 with the share that is window.
#define_import_path sunset::shells

#import sunset::{
    bindings::{clamped, picture},
    frame::frame,
    glass::{HEARTH, lit_windows},
    patterned::{sunward_shade, weathered},
    sky::sky_reflection,
    types::{Point, Surface, matte},
}

fn describe(point: Point, to_eye: vec3f, finish: vec4f, pattern: vec4f) -> Surface {
    var surface = matte(point, to_eye);
    let texel = textureSample(picture, clamped, point.uv);
    surface.color *= texel.rgb * texel.rgb;
    surface.opacity = saturate(2.0 * texel.a);
    surface.reflectance = 0.012;
    surface.glow = surface.color * finish.z * 0.9;
#ifdef TEXTURED
    surface.color *= sunward_shade(point);
#ifdef WEATHERED
    surface.color = weathered(surface.color, point, 0.52, 0.55);
#endif
#endif
#ifndef STUDIO
    surface.glow += HEARTH * 0.72 * lit_windows() * saturate(2.0 * texel.a - 1.01);
#endif
#ifdef LOOK_GLASS
    surface.reflection = sky_reflection(reflect(-to_eye, surface.normal), surface.roughness);
#endif
    return surface;
}
