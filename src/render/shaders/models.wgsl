// What an imported model's surface is: its colours times its texture.
#define_import_path sunset::models

#import sunset::{bindings::{picture, picture_sampler}, frame::frame, sky::sky_reflection, types::{Point, Surface, matte}}

fn describe(point: Point, to_eye: vec3f) -> Surface {
    var surface = matte(point, to_eye);
    let texel = textureSample(picture, picture_sampler, point.uv);
    let finish = frame.finishes[2u * point.layer];
    surface.color *= texel.rgb;
    // Both sides are drawn, since many files have open or carelessly wound meshes.
    let seen_side = cross(dpdy(point.position), dpdx(point.position));
    surface.normal *= select(1.0, -1.0, dot(point.normal, seen_side) < 0.0);
    surface.roughness = mix(0.6, finish.x, finish.y);
    surface.metallic = finish.y;
    surface.specular = 0.2 + 0.5 * finish.y;
    surface.glow = surface.color * finish.z;
#ifdef CUT_OUT_MODEL
    surface.opacity = step(0.45, texel.a);
    surface.translucency = 0.3;
#endif
#ifdef CLEAR
    let grazing = 1.0 - abs(dot(surface.normal, to_eye));
    let stain = 1.0 - min(surface.color.r, min(surface.color.g, surface.color.b));
    surface.opacity = saturate(0.12 + 0.28 * stain + 0.6 * grazing * grazing * grazing);
    surface.roughness = finish.x;
    surface.specular = finish.w;
    surface.reflectance = 0.4;
#endif
    surface.reflection = sky_reflection(reflect(-to_eye, surface.normal), surface.roughness);
    return surface;
}
