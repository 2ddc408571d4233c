// The meadow's surface. It is lit like the turf under it, so that the colour stays the same where it thins out.
#define_import_path sunset::grass

#import sunset::{frame::frame, types::{Point, Surface, matte}}

// `point.uv` holds the height above the root and the strength of the gust.
fn describe(point: Point, to_eye: vec3f) -> Surface {
    var surface = matte(point, to_eye);
    let tip = saturate(point.uv.x * 4.0);
    surface.normal = normalize(point.normal + frame.to_light * (0.2 + 0.16 * tip));
    // A gust turns the blades over, and a paler wave runs across the meadow.
    surface.color *= 1.0 + 0.22 * point.uv.y * tip;
    surface.color *= mix(vec3(1.0), vec3(0.8, 1.25, 1.3), frame.underwater);
    surface.translucency = 0.3 * tip;
    surface.reflectance = 0.001;
    surface.specular = 0.0;
    return surface;
}
