// What an imported model's surface is: its colours times its texture.
#define_import_path sunset::models

#import sunset::{bindings::{picture, repeating}, sky::sky_reflection, types::{Point, Surface, matte}}

fn describe(point: Point, to_eye: vec3f) -> Surface {
    var surface = matte(point, to_eye);
    surface.color *= textureSample(picture, repeating, point.uv).rgb;
    // Both sides are drawn, since many files have open or carelessly wound meshes.
    let seen_side = cross(dpdy(point.position), dpdx(point.position));
    surface.normal *= select(1.0, -1.0, dot(point.normal, seen_side) < 0.0);
    surface.roughness = 0.6;
    surface.specular = 0.2;
    surface.reflection = sky_reflection(reflect(-to_eye, surface.normal), surface.roughness);
    return surface;
}
