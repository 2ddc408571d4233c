// The light of the open sky, and the sun's shadows.
#define_import_path sunset::lights

#import bevy_pbr::{
    mesh_view_bindings::{view, lights},
    shadow_sampling::{sample_shadow_map_castano_thirteen, sample_shadow_map_hardware},
}
#import sunset::frame::frame

fn ambient(normal: vec3f) -> vec3f {
    let vertical = select(frame.sky.ambient_down * 0.8, frame.sky.ambient_up * 1.1, normal.y > 0.0);
    // The ambient light varies with the normal, so that two shaded sides of a cube can be told apart.
    let side = frame.sky.ambient_side * (0.92 + 0.26 * dot(normal.xz, frame.to_sun.zx * vec2(1.0, -1.0)));
    let sky = mix(side, vertical, abs(normal.y) * (0.5 + 0.5 * abs(normal.y)));
#ifdef STUDIO
    return sky;
#else
    // The bright side of the sky wraps around a form even in shadow.
    let toward = saturate(0.45 + 0.55 * dot(normal, frame.to_sun));
    return sky + frame.sky.upper_toward * 0.3 * toward * toward;
#endif
}

fn view_depth(position: vec3f) -> f32 {
    return (view.view_from_world * vec4(position, 1.0)).z;
}

// Returns the normal offset for a shadow look-up. Grazing light needs a larger one to avoid self-shadowing.
fn shadow_step(normal: vec3f, to_light: vec3f) -> vec3f {
    let cosine = dot(normal, to_light);
    return normal * (0.35 + 0.65 * sqrt(saturate(1.0 - cosine * cosine)));
}

// The index of the farthest shadow map, as in `sun.rs`. Bevy's own search reads their number from a uniform. Mesa's
// software renderer then compiles the shader again whenever it is bound, and never frees the old one.
#ifdef QUALITY_HIGH
const LAST_CASCADE: u32 = 3u;
#else ifdef QUALITY_MEDIUM
const LAST_CASCADE: u32 = 1u;
#else
const LAST_CASCADE: u32 = 0u;
#endif

// Returns how far `depth` is toward the end of a shadow map, as a share. The next map overlaps the last fifth.
fn along_cascade(depth: f32, index: u32) -> f32 {
    return -depth / lights.directional_lights[0].cascades[index].far_bound;
}

fn cascade_at(depth: f32) -> u32 {
    var index = 0u;
    for (var nearer = 0u; nearer < LAST_CASCADE; nearer++) {
        index += u32(along_cascade(depth, nearer) >= 1.0);
    }
    return index;
}

// Returns a point's uv in a shadow map, and its depth in z.
fn in_shadow_map(position: vec3f, step: vec3f, index: u32) -> vec3f {
    let sun = &lights.directional_lights[0];
    var lifted = position + step * (*sun).cascades[index].texel_size * (*sun).shadow_normal_bias;
#ifndef QUALITY_LOW
    lifted += frame.to_light * (*sun).shadow_depth_bias;
#endif
    return ((*sun).cascades[index].clip_from_world * vec4(lifted, 1.0)).xyz * vec3(0.5, -0.5, 1.0) + vec3(0.5, 0.5, 0.0);
}

fn unfiltered_shadow(position: vec3f, step: vec3f, index: u32) -> f32 {
    let at = in_shadow_map(position, step, index);
    return sample_shadow_map_hardware(at.xy, at.z, i32(index));
}

#ifdef QUALITY_MEDIUM
fn shadow_tap(near: vec3f, far: vec3f, is_far: bool, texels: vec2f) -> f32 {
    let at = select(near, far, is_far);
    return sample_shadow_map_hardware(at.xy + texels / 2048.0, at.z, i32(is_far));
}

// Softens the shadow with four taps. Where the two maps overlap, the taps move from the near one to the far one in turn.
fn soft_shadow(position: vec3f, step: vec3f, depth: f32) -> f32 {
    let near = in_shadow_map(position, step, 0u);
    let far = in_shadow_map(position, step, 1u);
    let along = along_cascade(depth, 0u);
    return 0.25 * (shadow_tap(near, far, along > 0.82, vec2(0.4, 1.1)) + shadow_tap(near, far, along > 0.87, vec2(-0.4, -1.1))
        + shadow_tap(near, far, along > 0.92, vec2(1.1, -0.4)) + shadow_tap(near, far, along > 0.97, vec2(-1.1, 0.4)));
}
#else ifdef QUALITY_HIGH
fn filtered_shadow(position: vec3f, step: vec3f, index: u32) -> f32 {
    let at = in_shadow_map(position, step, index);
    return select(1.0, sample_shadow_map_castano_thirteen(at.xy, at.z, i32(index)), all(at == saturate(at)));
}

// Softens the shadow with nine taps, and blends two maps where they overlap.
fn soft_shadow(position: vec3f, step: vec3f, depth: f32) -> f32 {
    let index = cascade_at(depth);
    let lit = filtered_shadow(position, step, index);
    let overlap = (along_cascade(depth, index) - 0.8) * 5.0;
    if overlap > 0.0 && index < LAST_CASCADE {
        return mix(lit, filtered_shadow(position, step, index + 1u), overlap);
    }
    return lit;
}
#endif

// Returns how much sunlight reaches a point, or `beyond` where the shadow maps do not reach.
fn sun_shadow(position: vec3f, normal: vec3f, beyond: f32) -> f32 {
    let depth = view_depth(position);
    let step = shadow_step(normal, frame.to_light);
#ifdef ONE_SHADOW_CASCADE
    return mix(unfiltered_shadow(position, step, 0u), beyond, saturate((along_cascade(depth, 0u) - 0.8) * 5.0));
#else ifdef SHADOW_CASCADES
#ifdef LAND
    let lit = soft_shadow(position, step, depth);
#else ifdef DISTANT
    let lit = unfiltered_shadow(position, step, cascade_at(depth));
#else
    let lit = soft_shadow(position, step, depth);
#endif
    // The view that the sea mirrors has no shadow maps.
    let has_maps = lights.n_directional_lights > 0u;
    return select(beyond, mix(lit, beyond, smoothstep(0.8, 1.0, along_cascade(depth, LAST_CASCADE))), has_maps);
#else
    return beyond;
#endif
}
