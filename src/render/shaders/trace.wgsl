// Traces a ray through the blocks. `light/tree.rs` builds the tree, and `light/caster.rs` has the same arithmetic.
#define_import_path sunset::trace

#import sunset::{bindings::tree, color::to_linear, constants::SHAPE_ROWS, frame::frame}

// The limit on a ray's steps through the tree, so that no ray stalls the adapter.
const MOST_STEPS: i32 = 600;

struct Hit {
    found: bool,
    distance: f32,
    normal: vec3f,
    color: vec3f,
    material: u32,
}

// Intersects a ray with a shape. Returns the normal, and in w the distance, which is not positive for a miss.
fn meet(shape: u32, origin: vec3f, ray: vec3f) -> vec4f {
    let pace = 1.0 / select(ray, vec3(1e-12), ray == vec3(0.0));
    let ins = -origin * pace - 0.5 * abs(pace);
    let outs = ins + abs(pace);
    let entry = max(ins.x, max(ins.y, ins.z));
    var near = vec4(-sign(ray) * step(vec3(entry), ins), entry);
    var far = min(outs.x, min(outs.y, outs.z));
    for (var row = shape * SHAPE_ROWS + 1u; any(frame.shapes[row].xyz != vec3(0.0)); row++) {
        let plane = frame.shapes[row];
        let closing = dot(plane.xyz, ray);
        let along = (plane.w - dot(plane.xyz, origin)) / select(closing, -1e-12, closing == 0.0);
        near = select(near, vec4(plane.xyz, along), closing <= 0.0 && along > near.w);
        far = select(far, min(far, along), closing > 0.0);
    }
    let curve = frame.shapes[shape * SHAPE_ROWS];
    let start = origin + ray * near.w;
    let outside = dot(start.xz, start.xz) + dot(curve.xyz, vec3(start.y * start.y, start.y, 1.0));
    if curve.w > 0.0 && outside > 0.0 {
        let bend = dot(ray.xz, ray.xz) + curve.x * ray.y * ray.y;
        let slope = dot(vec3(start.x, curve.x * start.y + curve.y / 2.0, start.z), ray);
        let square = slope * slope - bend * outside;
        let further = outside / (sqrt(max(square, 0.0)) - slope);
        let at = start + ray * further;
        near = vec4(at.x, curve.x * at.y + curve.y / 2.0, at.z, select(-1.0, near.w + further, square >= 0.0 && further > 0.0));
    }
    return select(vec4(0.0), near, near.w < far);
}

fn trace(origin: vec3f, ray: vec3f, reach: f32) -> Hit {
    let pace = 1.0 / select(ray, vec3(1e-12), ray == vec3(0.0));
    var nearest = vec4(0.0, 1.0, 0.0, reach);
    var paint = vec2(0u);
    var row = 0u;
    var steps = 0;
    loop {
        // Boxes are tested in a loop of their own, since pixels that run in lockstep wait for each other's shape tests.
        var caster = 0u;
        loop {
            let low = tree[row];
            let high = tree[row + 1u];
            let a = (bitcast<vec3f>(low.xyz) - origin) * pace;
            let b = (bitcast<vec3f>(high.xyz) - origin) * pace;
            let ins = min(a, b);
            let outs = max(a, b);
            let is_met = max(max(ins.x, ins.y), max(ins.z, 0.0)) < min(min(outs.x, outs.y), min(outs.z, nearest.w));
            caster = select(0u, row + 2u, is_met && high.w == 1u);
            row = select(low.w, row + 2u, is_met && high.w == 0u);
            steps++;
            if caster != 0u || row == 0u || steps > MOST_STEPS {
                break;
            }
        }
        if caster != 0u {
            let rows = mat3x4(bitcast<vec4f>(tree[caster]), bitcast<vec4f>(tree[caster + 1u]), bitcast<vec4f>(tree[caster + 2u]));
            let codes = tree[caster + 3u];
            let met = meet(codes.z, vec4(origin, 1.0) * rows, vec4(ray, 0.0) * rows);
            if met.w > 0.0 && met.w < nearest.w {
                nearest = vec4((rows * met.xyz).xyz, met.w);
                paint = codes.xy;
            }
        }
        if row == 0u || steps > MOST_STEPS {
            break;
        }
    }
    return Hit(nearest.w < reach, nearest.w, normalize(nearest.xyz), to_linear(unpack4x8unorm(paint.x).rgb), paint.y);
}
