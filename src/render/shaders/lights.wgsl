// The light that reaches a surface: sky, sun, lamps and flashlight.
#define_import_path sunset::lights

#import bevy_pbr::{
    clustered_forward as clusters,
    mesh_view_bindings::{view, lights, clustered_lights},
    mesh_view_types::{POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT, POINT_LIGHT_FLAGS_SPOT_LIGHT_Y_NEGATIVE},
    shadow_sampling::sample_shadow_map_hardware,
    shadows,
}
#import sunset::{
    constants::MAX_LAMPS,
    frame::{frame, Lamp},
    looks::{Terms, add, respond, scaled},
    types::Surface,
}

fn ambient(normal: vec3f) -> vec3f {
    let vertical = select(frame.sky.ambient_down * 0.8, frame.sky.ambient_up * 1.1, normal.y > 0.0);
    // Turning with the normal keeps two shaded sides of a cube apart.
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

// A surface that light grazes needs a larger step off it to clear its own shadow.
fn shadow_step(normal: vec3f, to_light: vec3f) -> vec3f {
    let cosine = dot(normal, to_light);
    return normal * (0.35 + 0.65 * sqrt(saturate(1.0 - cosine * cosine)));
}

fn unfiltered_shadow(position: vec3f, step: vec3f, index: u32) -> f32 {
    let cascade = lights.directional_lights[0].cascades[index];
    let clip = (cascade.clip_from_world * vec4(position + step * cascade.texel_size * 1.9, 1.0)).xyz;
    return sample_shadow_map_hardware(clip.xy * vec2(0.5, -0.5) + 0.5, clip.z, i32(index));
}

fn sun_shadow(position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
#ifdef ONE_SHADOW_CASCADE
    // Bevy's search for the right cascade costs more than the rest of a pixel in software.
    let lit = unfiltered_shadow(position, shadow_step(normal, frame.to_light), 0u);
    return mix(lit, 1.0, saturate((-view_depth(position) / lights.directional_lights[0].cascades[0].far_bound - 0.8) * 5.0));
#endif
#ifdef SHADOW_CASCADES
    // The view that the sea mirrors has no shadow maps.
    if lights.n_directional_lights > 0u {
        let depth = view_depth(position);
        let step = shadow_step(normal, frame.to_light);
#ifdef DISTANT_BLOCKS
        let last = lights.directional_lights[0].num_cascades - 1u;
        let lit = unfiltered_shadow(position, step, min(shadows::get_cascade_index(0u, depth), last));
#else
        let lit = shadows::fetch_directional_shadow(0u, vec4(position, 1.0), step, depth, pixel);
#endif
        let end = lights.directional_lights[0].cascades[lights.directional_lights[0].num_cascades - 1u].far_bound;
        return mix(lit, 1.0, smoothstep(0.8 * end, end, -depth));
    }
#endif
#ifndef ONE_SHADOW_CASCADE
    return 1.0;
#endif
}

fn cone(lamp: Lamp, to_light: vec3f) -> f32 {
    return saturate(dot(-lamp.direction, to_light) * lamp.cone_scale + lamp.cone_offset);
}

fn shine(lamp: Lamp, surface: Surface) -> Terms {
    let offset = lamp.position - surface.position;
    let squared = max(dot(offset, offset), 1e-6);
    let to_light = offset * inverseSqrt(squared);
    let share = squared * lamp.inverse_range_squared;
    let fade = saturate(1.0 - share * share);
    return scaled(respond(surface, to_light), lamp.color * cone(lamp, to_light) * fade * fade / (squared + 0.3));
}

// It fades more slowly than a lamp, to be of use both near and far.
fn flashlight(surface: Surface) -> Terms {
    let lamp = frame.flashlight;
    let offset = lamp.position - surface.position;
    let to_light = normalize(offset);
    let fade = 1.0 / (1.0 + dot(offset, offset) * lamp.inverse_range_squared);
    // Held at the eye it only grazes the ground, so surfaces lean a little toward it.
    var leaning = surface;
    leaning.normal = normalize(surface.normal + to_light * 0.8);
    return scaled(respond(leaning, to_light), lamp.color * cone(lamp, to_light) * fade * 0.6);
}

// Every lamp in view, without shadows. Bevy's clusters are out of a vertex shader's reach.
fn listed_lamps(surface: Surface) -> Terms {
    var sum: Terms;
    // The list ends at an empty lamp. With a count instead, Mesa's software renderer compiles the
    // shader again whenever it is taken up, and never frees the old one.
    for (var index = 0u; index < MAX_LAMPS && frame.lamps[index].inverse_range_squared > 0.0; index++) {
        sum = add(sum, shine(frame.lamps[index], surface));
    }
    return sum;
}

fn lamps(surface: Surface, normal: vec3f, pixel: vec2f) -> Terms {
#ifdef LAMP_SHADOWS
    let cluster = clusters::view_fragment_cluster_index(pixel, view_depth(surface.position), false);
    let ranges = clusters::unpack_clusterable_object_index_ranges(cluster);
    let position = vec4(surface.position, 1.0);
    var sum: Terms;
    for (var slot = ranges.first_point_light_index_offset; slot < ranges.first_reflection_probe_index_offset; slot++) {
        let id = clusters::get_clusterable_object_id(slot);
        let light = clustered_lights.data[id];
        let color = light.color_inverse_square_range;
        var lamp = Lamp(light.position_radius.xyz, color.w, color.rgb, 0.0, vec3(0.0), 1.0);
        let step = shadow_step(normal, normalize(lamp.position - surface.position));
        let casts = (light.flags & POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
        if slot >= ranges.first_spot_light_index_offset {
            let spot = light.light_custom_data;
            let down = (light.flags & POINT_LIGHT_FLAGS_SPOT_LIGHT_Y_NEGATIVE) != 0u;
            lamp.direction = vec3(spot.x, sqrt(saturate(1.0 - dot(spot.xy, spot.xy))) * select(1.0, -1.0, down), spot.y);
            lamp.cone_scale = spot.z;
            lamp.cone_offset = spot.w;
            if casts {
                lamp.color *= shadows::fetch_spot_shadow(id, position, step, light.shadow_map_near_z, pixel);
            }
        } else if casts {
            lamp.color *= shadows::fetch_point_shadow(id, position, step, pixel);
        }
        sum = add(sum, shine(lamp, surface));
    }
    return sum;
#else
    return listed_lamps(surface);
#endif
}
