// Puts a vertex in the world. The main pass, the prepass and shadows must agree on this.
#define_import_path sunset::placement

#import bevy_pbr::mesh_functions::{get_world_from_local, get_tag}
#import sunset::{
    bindings::table,
    constants::{DROP_HEIGHT, DROP_SECONDS, EDGELESS, FINISH_BITS, LEAVES, PLANKS, RIMMED},
    color::{scatter, to_linear},
    frame::frame,
    season,
    types::{Vertex, Point},
}

struct Placed {
    point: Point,
    // A hash that tells touching blocks apart for the outline.
    id: f32,
}

fn turn(rotation: vec4f, vector: vec3f) -> vec3f {
    return vector + 2.0 * cross(rotation.xyz, cross(rotation.xyz, vector) + rotation.w * vector);
}

// Transforms a normal with the cofactor matrix, so that the inverse matrix need not be read.
fn normal_in_world(transform: mat4x4f, normal: vec3f) -> vec3f {
    let axes = mat3x3(transform[0].xyz, transform[1].xyz, transform[2].xyz);
    let cofactors = mat3x3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
    // Dividing by the determinant first keeps the squared length from underflowing for the smallest blocks.
    let turned = cofactors * normal / dot(axes[0], cofactors[0]);
    return turned * inverseSqrt(max(dot(turned, turned), 1e-36));
}

fn paint_color(paint: u32) -> vec3f {
    let color = unpack4x8unorm(paint).rgb;
#ifdef QUICK
    // This cubic is within 0.002 of the true sRGB curve.
    return color * (color * (color * 0.3053 + 0.6822) + 0.0125);
#else
    return to_linear(color);
#endif
}

fn painted(start: Point, paint: u32) -> Point {
    var point = start;
    point.color = paint_color(paint);
    point.layer = (paint >> 24u) & ((1u << FINISH_BITS) - 1u);
    point.variation = f32(((paint >> 31u) << 2u) | ((paint >> 15u) & 2u) | (paint & 1u)) / 7.0;
    return point;
}

// Returns the offset from the middle of a grid cube to the point at `uv` on the side with this normal.
fn on_cube(normal: vec3f, uv: vec2f) -> vec3f {
    return normal / 2.0 + normal.yzx * (uv.x - 0.5) + cross(normal, normal.yzx) * (uv.y - 0.5);
}

fn block_id(centre: vec3f) -> f32 {
    return scatter(vec3i(round(centre * 16.0)));
}

#ifdef SLAB_BLOCKS
// Paints a point on a slab. `slab` packs the index of the slab's first paint, its width and its height.
fn on_slab(start: Point, slab: u32) -> Point {
    let size = vec2(slab >> 16u, slab >> 24u) & vec2(255u);
    let cell = clamp(floor(start.uv), vec2(0.0), vec2f(size) - 1.0);
    var point = painted(start, table[(slab & 65535u) + u32(cell.y) * size.x + u32(cell.x)]);
    point.cell = cell;
    point.local = on_cube(start.normal, start.uv - cell);
    return point;
}
#endif

#ifdef PATTERNED
// Returns two directions in a face: one that is level, and one that runs up the face.
fn face_axes(normal: vec3f) -> mat2x3f {
    let level = normalize(vec3(normal.z + step(0.999, abs(normal.y)), 0.0, -normal.x));
    return mat2x3(level, cross(normal, level));
}

// Returns the pattern's uv. It is measured in metres from the face's corner, so that the pattern keeps its size on any
// block. `place` and `facing` are the position and normal in the build.
fn pattern_uv(point: Point, vertex: Vertex, scale: vec3f, place: vec3f, facing: vec3f) -> vec2f {
    let pattern = frame.finishes[2u * point.layer + 1u];
    let axes = face_axes(normalize(vertex.normal * scale.yzx * scale.zxy + vec3(0.0, 1e-12, 0.0)));
    let size = abs(scale);
    var extent = vec2(dot(abs(axes[0]), size), dot(abs(axes[1]), size));
    var uv = point.local * axes + extent / 2.0;
    if point.face == EDGELESS {
        uv = vec2(point.local.x + 0.7 * point.local.z, point.local.y);
    } else if point.face == RIMMED && abs(vertex.normal.y) < 0.99 {
        extent = vec2((size.x + size.z) / 2.0, size.y);
        uv = vec2(vertex.uv.y * 3.1416 * extent.x, point.local.y + size.y / 2.0);
    } else if pattern.z == 0.0 {
        return place * face_axes(normalize(facing + vec3(0.0, 1e-12, 0.0))) * pattern.y;
    }
    // The grain of wood runs the long way.
    uv = select(uv, uv.yx, u32(pattern.x) == PLANKS && extent.y > extent.x * 1.01);
    // Each block offsets the pattern by a different whole number of rows and columns.
    return uv * pattern.y + floor(point.variation * vec2(7.1, 23.1)) * vec2(0.125, 0.5);
}
#endif

#ifdef BAKED_BLOCKS
fn place(vertex: Vertex) -> Placed {
    var point: Point;
    point.position = vertex.position;
    point.normal = vertex.normal;
    point.uv = vertex.uv;
    point.map_uv = vertex.mapping.xy;
    point.face = u32(vertex.mapping.z);
    return Placed(painted(point, vertex.paint), vertex.mapping.w);
}
#else
fn place(vertex: Vertex) -> Placed {
    // In software, reading a number from a storage buffer costs as much as computing fifty, so the matrix is skipped if
    // it can be.
#ifdef AT_ORIGIN
    let world_from_mesh = mat4x4(vec4(1.0, 0.0, 0.0, 0.0), vec4(0.0, 1.0, 0.0, 0.0), vec4(0.0, 0.0, 1.0, 0.0), vec4(0.0, 0.0, 0.0, 1.0));
#else
    let world_from_mesh = get_world_from_local(vertex.instance);
#endif
    var point: Point;
    var position = vertex.position;
    var normal = vertex.normal;
    var centre = vec3(0.0);
    var paint = vertex.paint;
    var scale = vec3(1.0);
    point.uv = vertex.uv;

#ifdef MERGED_BLOCKS
    point.local = on_cube(normal, vertex.uv);
    centre = position - point.local;
#else ifdef BATCHED_BLOCKS
    let block = table[get_tag(vertex.instance) + (vertex.paint >> 2u)];
    scale = block.scale;
    point.local = position * scale;
    point.face = vertex.paint & 3u;
    position = turn(block.rotation, point.local) + block.position;
    normal = turn(block.rotation, normal * block.scale.yzx * block.scale.zxy);
    let early = block.arrival - frame.now;
    let drop = saturate(early / DROP_SECONDS) * f32(early < 0.6) * (1.0 - frame.is_photo);
    position += (block.position - position) * 0.5 * drop * drop + vec3(0.0, DROP_HEIGHT * drop * (2.0 - drop), 0.0);
    centre = block.position;
    paint = block.paint;
#else
    scale = vec3(length(world_from_mesh[0].xyz), length(world_from_mesh[1].xyz), length(world_from_mesh[2].xyz));
    point.local = position * scale;
#endif
#ifdef SINGLE_BLOCK
    point.face = vertex.paint & 3u;
    paint = get_tag(vertex.instance);
#endif

#ifdef GRASS
    point.position = position;
#else
    point.position = (world_from_mesh * vec4(position, 1.0)).xyz;
    // The normal keeps its length, since a cone's tip has a short normal on purpose.
    point.normal = normal_in_world(world_from_mesh, normal) * length(vertex.normal);
#endif
    point = painted(point, paint);
#ifdef PATTERNED
#ifdef SINGLE_BLOCK
    point.map_uv = pattern_uv(point, vertex, scale, point.local, normal / scale);
#else
    point.map_uv = pattern_uv(point, vertex, scale, position, normal);
#endif
#endif
#ifdef CLEAR
    point.map_uv.x = step(0.5, vertex.normal.z);
#endif
#ifdef SLAB_BLOCKS
    point.face = vertex.paint;
#endif
    centre = (world_from_mesh * vec4(centre, 1.0)).xyz;

#ifdef MODEL
    point.color *= paint_color(get_tag(vertex.instance));
#endif
#ifdef PLANT
    if point.layer == LEAVES {
        point.color *= paint_color(get_tag(vertex.instance));
        // The paint's top bit marks a deciduous plant.
        let turned = season::leaves(point.color, block_id(centre * vec3(1.0, 0.0, 1.0)), sin(dot(vertex.position, vec3(1.1, 0.8, 1.4))));
        point.color = select(point.color, turned, (paint >> 31u) == 1u);
    }
#ifndef STILL
    let gust = sin(frame.time * 0.9 + centre.x * 0.11 + centre.z * 0.07) + 0.4 * sin(frame.time * 2.1 + centre.z);
    let flutter = sin(frame.time * 2.7 + dot(point.position, vec3(1.3, 1.9, 1.1))) * f32(point.layer == LEAVES);
    let height = max(point.local.y, 0.0);
    point.position += vec3(0.8, 0.0, 0.6) * (gust * height * height * 0.0016 + flutter * min(height, 1.0) * 0.03);
#endif
#endif
#ifdef GRASS
    // A grass vertex has its plant's root as its position, and its offset from the root in place of a normal.
    let growth = saturate((1.0 - distance(point.position, frame.eye) / vertex.uv.y) * 4.0);
    let wave = dot(point.position.xz, vec2(0.8, 0.6));
    let gust = sin(frame.time * 1.5 - wave * 0.55 + sin(point.position.z * 0.31)) * 0.45 + 0.25;
    let shiver = sin(frame.time * 3.7 + point.position.x * 9.0 + point.position.z * 5.0) * 0.3;
    point.position += (vertex.normal + vec3(0.8, 0.0, 0.6) * (gust + shiver) * vertex.uv.x) * growth;
    point.normal = vec3(0.0, 1.0, 0.0);
    point.uv = vec2(vertex.normal.y, gust);
    point.color = season::grass(point.color);
#endif
#ifdef SEA
    // Far away the mesh is too coarse to carry waves.
    let strength = 1.0 - smoothstep(40.0, 110.0, length(position.xz));
    for (var index = 0; index < 4; index++) {
        let wave = frame.waves[index];
        point.position.y += strength * wave.w * sin(dot(wave.xy, point.position.xz) + wave.z * frame.time);
    }
#endif
    return Placed(point, block_id(centre));
}
#endif
