// The light that the probes hold. `light/texel.rs` says how it is packed.
#define_import_path sunset::field

#import sunset::{
    bindings::{pages, probes},
    color::LUMA,
    constants::{ATLAS_BRICKS, BRICK_SIDE, PROBE_SPACING},
    frame::frame,
}

// The least light anywhere, so that the player can still see in a sealed room.
const DARKEST: f32 = 0.014;
// A room with more bounced light than this is dimmed.
const BRIGHT_ROOM: f32 = 0.55;

struct Field {
    // The share of the sky's light that gets here.
    sky: f32,
    // The light that comes from walls and `glow` blocks.
    bounce: vec3f,
    // The direction of each light: a surface gets the light times 1 + lean · normal.
    sky_lean: vec3f,
    bounce_lean: vec3f,
    // The share of the sky's light before the eye adapts to it.
    openness: f32,
}

fn bits(word: u32, shifts: vec3u, masks: vec3u) -> vec3f {
    return vec3f(vec3i((vec3(word) >> shifts) & masks));
}

// Returns 1 if no wall is between a probe and the point at `offset` from it, which is in probe spacings.
fn sees(texel: vec4u, offset: vec3f) -> f32 {
    let nearness = bits(texel.w, vec3(0u, 10u, 20u) + select(vec3(0u), vec3(5u), offset < vec3(0.0)), vec3(31u)) / 12.0;
    // These are the fractions of the way to the wall along each axis. For a slanted wall they add up.
    let shares = abs(offset) * nearness * nearness;
    let share = max(max(shares.x, shares.y), max(shares.z, dot(shares, bits(texel.z, vec3(24u, 25u, 26u), vec3(1u)))));
    return saturate((1.15 - share) * 5.0);
}

fn field_at(position: vec3f, normal: vec3f, to_eye: vec3f) -> Field {
    let at = (position + normal * 0.2 + to_eye * 0.05 - frame.first_page) / PROBE_SPACING - 0.5;
    let cell = vec3i(floor(at));
    let part = at - floor(at);
    let page = cell >> vec3(4u);
    let known = clamp(page, vec3(0), vec3i(textureDimensions(pages)) - 1);
    let slot = select(0u, textureLoad(pages, known, 0).r, all(page == known)) - 1u;
    let has_brick = slot != 0xffffffffu;
    let brick = vec3(slot, slot / ATLAS_BRICKS, slot / (ATLAS_BRICKS * ATLAS_BRICKS)) % ATLAS_BRICKS;
    let first = vec3i(brick * (BRICK_SIDE + 1u)) + (cell & vec3(i32(BRICK_SIDE) - 1));

    var light = vec4(0.0);
    var sky_lean = vec3(0.0);
    var bounce_lean = vec3(0.0);
    var total = 0.0;
#ifdef FEW_PROBES
    // The four corners of the tetrahedron around the point stand in for the cube's eight.
    let most = max(part.x, max(part.y, part.z));
    let least = min(part.x, min(part.y, part.z));
    var levels = vec4(1.0, most, max(min(part.x, part.y), min(max(part.x, part.y), part.z)), least);
    for (var tap = 0; tap < 4 && has_brick; tap++) {
        let corner = step(vec3(levels.x), part);
        var weight = levels.x - levels.y;
        levels = vec4(levels.yzw, 0.0);
#else
    for (var tap = 0u; tap < 8u && has_brick; tap++) {
        let corner = bits(tap, vec3(0u, 1u, 2u), vec3(1u));
        let shares = 1.0 - abs(part - corner);
        var weight = shares.x * shares.y * shares.z;
#endif
        let texel = textureLoad(probes, first + vec3i(corner), 0);
        var roots = vec4(bits(texel.x, vec3(0u, 11u, 22u), vec3(2047u)), f32(i32(texel.y & 2047u))) / vec4(2047.0, 2047.0, 1023.0, 2047.0);
        roots *= roots;
        // Where no probe sees the point, the darkest is taken: a shadow in a corner is better than a leak.
        let gloom = 1.0 - 0.9 * roots.w;
        weight = (weight + 1e-3) * (sees(texel, part - corner) * f32((texel.z & 0x8000000u) == 0u) + 2e-3 * gloom * gloom * gloom);
        light += roots * weight;
        sky_lean += bits(texel.y, vec3(11u, 18u, 25u), vec3(127u)) * weight;
        bounce_lean += bits(texel.z, vec3(0u, 8u, 16u), vec3(255u)) * weight;
        total += weight;
    }
    let scale = 1.0 / max(total, 1e-12);
    light = select(vec4(0.0, 0.0, 0.0, 1.0), light * scale, has_brick);
    light *= light;
    let leans = f32(total > 0.0);
    return adapted(Field(light.w, light.rgb * 16.0, (sky_lean * scale / 32.0 - 2.0) * leans, (bounce_lean * scale / 64.0 - 2.0) * leans, light.w));
}

fn light_around(position: vec3f, normal: vec3f, to_eye: vec3f) -> Field {
#ifdef PROBES
    return field_at(position, normal, to_eye);
#else
    return Field(1.0, vec3(0.0), vec3(0.0), vec3(0.0), 1.0);
#endif
}

// Returns the amount of light relative to the open air.
fn brightness(field: Field) -> f32 {
    return field.sky + dot(field.bounce, LUMA) / (dot(frame.sky.ambient_up, LUMA) + 0.05);
}

// Adapts to the light as the eye would. A dim room would otherwise be nearly black.
fn adapted(field: Field) -> Field {
    let gain = pow(min(brightness(field) + 0.005, 1.0), -0.52);
    let dim = 1.0 - 1.0 / gain;
    let enclosed = saturate(1.5 - 10.0 * field.sky);
    // Bounced light is desaturated indoors, as the eye adapts, and saturated outdoors, where the sky would drown it.
    let bounce = max(mix(field.bounce, vec3(dot(field.bounce, LUMA)), min(max(2.2 * dim, 0.45 * enclosed) - 0.8, 0.22)), vec3(0.0));
    // Daylight has its own gain, so that a fire in the room does not drown it.
    let daylight = mix(1.0, inverseSqrt(field.sky + 0.002) * (1.0 + dim * dim), saturate(2.0 * dim));
    // A small room with pale walls keeps so much of its fire's light that it would glare. The limit lets a hearth glow.
    let glare = clamp(dot(field.bounce, LUMA) / BRIGHT_ROOM * enclosed, 1.0, 2.2);
    return Field(field.sky * daylight, bounce * gain * inverseSqrt(glare) * mix(0.85, 1.2, saturate(2.0 * dim)), field.sky_lean, field.bounce_lean, field.openness);
}

fn sky_share(field: Field, normal: vec3f) -> f32 {
    return clamp(field.sky * max(1.0 + dot(field.sky_lean, normal), 0.2), 0.0, 1.0 - DARKEST) + DARKEST;
}

fn bounced(field: Field, normal: vec3f) -> vec3f {
    return field.bounce * max(1.0 + dot(field.bounce_lean, normal), 0.25);
}

// Returns 1 anywhere out of doors and nearly 0 in a sealed room, for the looks whose shades must stay even. A bright
// room gives 0.97, so that the last part tells where rain and snow fall.
fn outdoors(field: Field) -> f32 {
    return mix(2.0 * DARKEST, 1.0, smoothstep(0.0, 0.3, brightness(field))) * mix(0.97, 1.0, smoothstep(0.1, 0.25, field.openness));
}
