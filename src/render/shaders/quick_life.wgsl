// Plants, grass and animals for `quick.wgsl`.
#define_import_path sunset::quick_life

#import sunset::{bindings::color_map, constants::LEAVES, types::{Corner, Point, Vertex, matte}}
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
    return corner;
}

// `place` holds a plant's uv and its map's layer.
fn at_pixel(color: vec4f, place: vec4f) -> vec4f {
#ifdef PLANT
    return vec4(color.rgb * color_map(place.xy, u32(i32(place.z))).rgb, 0.0);
#else
    return vec4(color.rgb, 0.0);
#endif
}
