// What passes between the stages of the surface shader.
#define_import_path sunset::types

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) paint: u32,
#ifdef BAKED_BLOCKS
    @location(4) mapping: vec4f,
    @location(5) lit_at: vec3f,
    @location(6) edges: vec4f,
#endif
}

// A point on a mesh, in the world.
struct Point {
    position: vec3f,
    normal: vec3f,
    uv: vec2f,
    // On a slab, the uv at which this cube's face starts.
    cell: vec2f,
    // The offset in metres from the middle of its block or plant, in that object's own axes.
    local: vec3f,
    color: vec3f,
    // A block's material, or a plant's map.
    layer: u32,
    // A block's `Face`.
    face: u32,
    // A number from 0 to 1 that differs between neighbouring blocks.
    variation: f32,
    // The uv at which the pattern is sampled. On glass, x is 1 on the side that faces +Z.
    map_uv: vec2f,
    // This is 1 out of doors, and nearly 0 in a sealed room.
    outdoors: f32,
}

// What the surface is at one pixel. The looks decide how light shades it.
struct Surface {
    position: vec3f,
    normal: vec3f,
    to_eye: vec3f,
    color: vec3f,
    roughness: f32,
    metallic: f32,
    // The strength of a highlight in the looks that are not physically based.
    specular: f32,
    // The share of light that a non-metal reflects head on.
    reflectance: f32,
    // The brightest that a highlight can be, in relation to its light.
    glare: f32,
    // The surroundings along the mirrored view ray.
    reflection: vec3f,
    glow: vec3f,
    openness: f32,
    // The share of light from behind that comes through.
    translucency: f32,
    // Whether it curves away at its silhouette, and so can have a toon rim.
    rounded: bool,
    opacity: f32,
    outdoors: f32,
}

// What `quick.wgsl` knows at a vertex: the surface to light, and numbers to pass on to its pixels.
struct Corner {
    surface: Surface,
    first: vec4f,
    second: vec4f,
    third: vec4f,
    // These are not interpolated.
    fourth: vec4f,
}

fn matte(point: Point, to_eye: vec3f) -> Surface {
    var surface: Surface;
    surface.position = point.position;
    surface.normal = point.normal;
    surface.to_eye = to_eye;
    surface.color = point.color;
    surface.roughness = 0.9;
    surface.specular = 0.04;
    surface.reflectance = 0.04;
    surface.glare = 60.0;
    surface.openness = 1.0;
    surface.opacity = 1.0;
    surface.outdoors = point.outdoors;
    return surface;
}

// The world-space gradients of u and v, from their change across the screen.
fn uv_gradients(point: Point) -> mat2x3f {
    let along_x = dpdx(point.position);
    let along_y = dpdy(point.position);
    let across_y = cross(along_y, point.normal);
    let across_x = cross(point.normal, along_x);
    let area = dot(along_x, across_y);
    let scale = sign(area) / max(abs(area), 1e-20);
    let uv_x = dpdx(point.uv) * scale;
    let uv_y = dpdy(point.uv) * scale;
    return mat2x3(across_y * uv_x.x + across_x * uv_y.x, across_y * uv_x.y + across_x * uv_y.y);
}

fn unit_or_zero(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-20));
}

fn tilted(normal: vec3f, slope: vec3f) -> vec3f {
    return normalize(normal - (slope - normal * dot(slope, normal)));
}
