// Plants, grass and animals for `quick.wgsl`.
#define_import_path sunset::quick_life

#import sunset::{bindings::color_map, constants::LEAVES, season, types::{Corner, Point, Vertex, matte}}
#ifdef GRASS
#import sunset::grass::describe
#endif

fn at_vertex(vertex: Vertex, point: Point, to_eye: vec3f) -> Corner {
    var corner: Corner;
#ifdef GRASS
    corner.surface = describe(point, to_eye);
#else
    corner.surface = matte(point, to_eye);
#endif
#ifdef PLANT
    corner.surface.translucency = select(0.0, 0.3, point.layer == LEAVES);
    corner.second = vec4(point.uv, f32(point.layer) + 0.5, 0.0);
#endif
#ifdef FIGURE
    // The normal is flipped on the back of a wing or a petal. The margin leaves the rim of a ball alone.
    corner.surface.normal *= select(1.0, -1.0, dot(point.normal, to_eye) < -0.4);
#endif
    corner.first = vec4(corner.surface.color, 0.0);
#ifdef PLANT
    corner.first.w = season::snow(point.position, point.normal.y, 1.0, 0.6);
#endif
    return corner;
}

// `color.w` is the amount of snow, and `place` holds a plant's uv and its map's layer.
fn at_pixel(color: vec4f, place: vec4f) -> vec4f {
#ifdef PLANT
    var plant = color.rgb * color_map(place.xy, u32(i32(place.z))).rgb;
#ifdef WINTER
    plant = mix(plant, season::SNOW * 0.7, color.w);
#endif
    return vec4(plant, 0.0);
#else
    return vec4(color.rgb, 0.0);
#endif
}
