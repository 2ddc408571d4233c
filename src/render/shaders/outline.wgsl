// Ink on silhouettes, creases and the borders between blocks, or a halo around blocks.

#import bevy_pbr::utils::octahedral_decode
#import sunset::screen::{screen, color_at, inside, seen_at}

#ifdef MULTISAMPLED
@group(0) @binding(4) var normals: texture_multisampled_2d<f32>;
#else
@group(0) @binding(4) var normals: texture_2d<f32>;
#endif

const SKY_OR_SEA: i32 = 0;
const LAND: i32 = 1;
const PLANT: i32 = 2;
const BLOCK: i32 = 3;

struct Spot {
    seen: vec3f,
    normal: vec3f,
    id: f32,
    kind: i32,
}

fn spot_at(pixel: vec2i, sample_index: i32) -> Spot {
    let texel = textureLoad(normals, inside(pixel), sample_index);
    return Spot(seen_at(pixel, sample_index), octahedral_decode(texel.xy), texel.z, i32(round(3.0 - 3.0 * texel.w)));
}

// Returns whether one spot is in front of the other, which is so if the step between them leaves a surface. On flat
// ground it never does, however long the step is at a grazing angle.
fn is_gap(a: Spot, b: Spot, least: f32) -> bool {
    let step = (screen.world_from_view * vec4(b.seen - a.seen, 0.0)).xyz;
    let off_surface = max(abs(dot(a.normal, step)), abs(dot(b.normal, step)));
    return off_surface > max(least, 0.2 * length(step));
}

fn is_grass(spot: Spot) -> bool {
    return spot.kind == LAND && spot.id > 0.5;
}

// `prepass.wgsl` gives odd ids to things of many small parts, such as stones and tiles.
fn is_small(spot: Spot) -> bool {
    return spot.kind == BLOCK && (u32(round(spot.id * 1023.0)) & 1u) == 1u;
}

// Returns the strength of a line between two spots. Far stones are hardly wider than the lines, which would blot them
// out, so only a structure's outer edges keep their ink.
fn strength(a: Spot, b: Spot, width: i32) -> f32 {
    let depth = -max(a.seen.z, b.seen.z);
    let metres = f32(width) * depth * 2.0 * screen.spread.y / screen.picture.y;
    let is_joint = is_small(a) && is_small(b) && !is_gap(a, b, 0.1 + 0.04 * depth);
    return select(1.0, 1.0 - 0.85 * smoothstep(0.04, 0.14, metres), is_joint);
}

fn is_edge(a: Spot, b: Spot) -> bool {
    let depth = -max(a.seen.z, b.seen.z);
    if depth > 400.0 && max(a.kind, b.kind) != BLOCK {
        // Haze nearly hides distant scenery, and an outline would bring it back.
        return false;
    } else if is_grass(a) || is_grass(b) {
        // Ink around each blade would be a black scribble.
        return false;
    } else if a.kind != b.kind {
        return true;
    } else if a.kind == BLOCK {
        return a.id != b.id || dot(a.normal, b.normal) < 0.6 || is_gap(a, b, 0.1 + 0.04 * depth);
    } else if a.kind == PLANT {
        return is_gap(a, b, 1.3 + 0.02 * depth);
    }
    return a.kind == LAND && (dot(a.normal, b.normal) < 0.45 || is_gap(a, b, 0.15 + 0.025 * depth));
}

fn ink(pixel: vec2i, sample_index: i32, width: i32) -> f32 {
    let here = spot_at(pixel, sample_index);
    // Looking one pixel farther ahead than behind allows odd line widths.
    let ahead = (width + 1) / 2;
    let behind = width / 2;
    var offsets = array(vec2(ahead, 0), vec2(0, ahead), vec2(-behind, 0), vec2(0, -behind));
    var found = 0.0;
    for (var tap = 0; tap < 4; tap++) {
        let other = spot_at(pixel + offsets[tap], sample_index);
        found = max(found, f32(is_edge(here, other)) * strength(here, other, width));
    }
    return found;
}

fn halo(pixel: vec2i, sample_index: i32, width: i32) -> f32 {
    let here = spot_at(pixel, sample_index);
    var found = false;
    for (var tap = 0; tap < 16; tap++) {
        let angle = f32(tap) * 0.3927;
        let offset = vec2(cos(angle), sin(angle)) * f32(width) * select(3.0, 1.5, tap % 4 == 3);
        let other = spot_at(pixel + vec2i(round(offset)), sample_index);
        let in_front = here.kind != BLOCK || (other.seen.z > here.seen.z * 0.85 && is_gap(here, other, 1.0));
        found = found || (other.kind == BLOCK && in_front);
    }
    return f32(found);
}

@fragment
fn outline(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(at.xy);
    let width = max(i32(round(screen.outline_width * screen.picture.y / 720.0)), 1);
    var samples = 1;
#ifdef MULTISAMPLED
    samples = min(i32(textureNumSamples(normals)), 4);
#endif
    var cover = 0.0;
    for (var index = 0; index < samples; index++) {
#ifdef HALO
        cover += halo(pixel, index, width) / f32(samples);
#else
        cover += ink(pixel, index, width) / f32(samples);
#endif
    }
    let color = color_at(pixel);
    let alpha = mix(color.a, 1.0, cover);
    return vec4(mix(color.rgb * color.a, screen.outline_color, cover) / max(alpha, 1e-4), alpha);
}
