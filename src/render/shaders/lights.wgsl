// The light of the open sky, and the sun's shadows.
#define_import_path sunset::lights

#import bevy_pbr::{mesh_view_bindings::{view, lights}, shadow_sampling::sample_shadow_map_hardware, shadows}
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

fn unfiltered_shadow(position: vec3f, step: vec3f, index: u32) -> f32 {
    let cascade = lights.directional_lights[0].cascades[index];
    let clip = (cascade.clip_from_world * vec4(position + step * cascade.texel_size * 1.9, 1.0)).xyz;
    return sample_shadow_map_hardware(clip.xy * vec2(0.5, -0.5) + 0.5, clip.z, i32(index));
}

// Returns how much sunlight reaches a point, or `beyond` where the shadow maps do not reach.
fn sun_shadow(position: vec3f, normal: vec3f, pixel: vec2f, beyond: f32) -> f32 {
#ifdef ONE_SHADOW_CASCADE
    // Bevy's search for the right cascade costs more than the rest of a pixel in software.
    let lit = unfiltered_shadow(position, shadow_step(normal, frame.to_light), 0u);
    return mix(lit, beyond, saturate((-view_depth(position) / lights.directional_lights[0].cascades[0].far_bound - 0.8) * 5.0));
#endif
#ifdef SHADOW_CASCADES
    // The view that the sea mirrors has no shadow maps.
    if lights.n_directional_lights > 0u {
        let depth = view_depth(position);
        let step = shadow_step(normal, frame.to_light);
#ifdef DISTANT
        let last = lights.directional_lights[0].num_cascades - 1u;
        let lit = unfiltered_shadow(position, step, min(shadows::get_cascade_index(0u, depth), last));
#else
        let lit = shadows::fetch_directional_shadow(0u, vec4(position, 1.0), step, depth, pixel);
#endif
        let end = lights.directional_lights[0].cascades[lights.directional_lights[0].num_cascades - 1u].far_bound;
        return mix(lit, beyond, smoothstep(0.8 * end, end, -depth));
    }
#endif
#ifndef ONE_SHADOW_CASCADE
    return beyond;
#endif
}
