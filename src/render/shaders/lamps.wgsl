// The light of lamps and the flashlight.
#define_import_path sunset::lamps

#import bevy_pbr::{
    clustered_forward as clusters,
    mesh_view_bindings::clustered_lights,
    mesh_view_types::POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows,
}
#import sunset::{
    bindings::{comparing, lamp_maps},
    frame::{frame, Lamp},
    lights::{shadow_step, view_depth},
    looks::{Terms, add, respond, scaled},
    types::Surface,
}

// Below `high`, the sea and distant surfaces have the coarse shadows of every lamp.
#ifdef QUALITY_HIGH
const SHOWS_SHARP_SHADOWS: bool = true;
#else ifdef DISTANT
const SHOWS_SHARP_SHADOWS: bool = false;
#else ifdef SEA
const SHOWS_SHARP_SHADOWS: bool = false;
#else
const SHOWS_SHARP_SHADOWS: bool = true;
#endif

// Returns 0 where a block shadows the lamp, and 1 elsewhere. `light/lamp_map.rs` makes the maps.
fn reaches(lamp: Lamp, position: vec3f, normal: vec3f) -> f32 {
    // The offset from the surface grows with distance, as the map's texels do, so that it does not shadow itself.
    let offset = position - lamp.position;
    let lifted = offset + (normal + frame.jitter * 0.5) * (0.03 + length(offset) * 0.04 / max(lamp.zoom, 1.0));
    let seen = vec3(dot(lifted, lamp.across), dot(lifted, cross(lamp.direction, lamp.across)), dot(lifted, lamp.direction));
    let at = seen.xy / max(dot(abs(seen), vec3(1.0)), 1e-6);
    let folded = select(at, (1.0 - abs(at.yx)) * select(vec2(1.0), vec2(-1.0), at < vec2(0.0)), seen.z < 0.0);
    let share = min(sqrt(dot(lifted, lifted) * lamp.inverse_range_squared), 1.0);
    return textureSampleCompareLevel(lamp_maps, comparing, folded * lamp.zoom * 0.5 + 0.5, lamp.map, share);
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
    // A minimum roughness stands in for the lamp's size, so even chrome shows a highlight larger than a point.
    var lit = surface;
    lit.roughness = max(surface.roughness, 0.16);
    // A strong lamp is taken to be a large one, or it would burn a white patch on whatever is near it.
    let size = clamp((max(lamp.color.r, max(lamp.color.g, lamp.color.b)) - 16.0) * 0.6, 0.3, 18.0);
    return scaled(respond(lit, to_light), lamp.color * cone(lamp, to_light) * fade * fade / (squared + size));
}

// Returns the flashlight's light as if it were white and pointed at the surface. It fades more slowly than a lamp's, to
// be of use both near and far.
fn flashlight_ahead(surface: Surface) -> Terms {
    let lamp = frame.flashlight;
    let offset = lamp.position - surface.position;
    let to_light = normalize(offset);
    let fade = 1.0 / (1.0 + dot(offset, offset) * lamp.inverse_range_squared);
    // Light from the eye only grazes the ground, so normals are tilted a little toward it.
    var leaning = surface;
    leaning.normal = normalize(surface.normal + to_light * 0.8);
    // Metals are made rougher, since a mirror would reflect all of the light away from the eye.
    leaning.roughness = mix(surface.roughness, max(surface.roughness, 0.6), surface.metallic);
    return scaled(respond(leaning, to_light), vec3(fade * 0.6));
}

fn beam(position: vec3f) -> vec3f {
    return frame.flashlight.color * cone(frame.flashlight, normalize(frame.flashlight.position - position));
}

fn flashlight(surface: Surface) -> Terms {
    return scaled(flashlight_ahead(surface), beam(surface.position));
}

// The list ends at an empty lamp. With a count instead, Mesa's software renderer compiles the shader again whenever it
// is bound, and never frees the old one.
fn is_listed(index: u32) -> bool {
    return frame.lamps[index].inverse_range_squared > 0.0;
}

// Sums the light of every lamp in view, for vertices and reflected points, which cannot use Bevy's clusters.
fn listed(surface: Surface) -> Terms {
    var sum: Terms;
    var index = 0u;
    // The test is at the end, since a software renderer runs the body once more after a test at the top has failed.
    loop {
        var lamp = frame.lamps[index];
#ifdef LAMP_MAPS
        lamp.color *= reaches(lamp, surface.position, surface.normal);
#endif
        sum = add(sum, shine(lamp, surface));
        index++;
        if !is_listed(index) {
            break;
        }
    }
    return sum;
}

// Returns the first lamp from `start` on whose range includes `position`, or else the end of the list.
fn next_in_range(start: u32, position: vec3f) -> u32 {
    var index = start;
    loop {
        let offset = frame.lamps[index].position - position;
        if !(dot(offset, offset) * frame.lamps[index].inverse_range_squared >= 1.0) {
            break;
        }
        index++;
    }
    return index;
}

// Returns the diffuse part of `listed`. Most lamps are out of range of most vertices, and are skipped quickly.
fn in_range(surface: Surface) -> vec3f {
    var sum = vec3(0.0);
    var index = next_in_range(0u, surface.position);
    while is_listed(index) {
        var lamp = frame.lamps[index];
#ifdef LAMP_MAPS
        lamp.color *= reaches(lamp, surface.position, surface.normal);
#endif
        sum += shine(lamp, surface).diffuse;
        index = next_in_range(index + 1u, surface.position);
    }
    return sum;
}

// Sums the light of all lamps on a pixel. `normal` is the mesh's normal, without bevels or relief.
fn all_on(surface: Surface, normal: vec3f, pixel: vec2f) -> Terms {
#ifdef LAMP_SHADOWS
    let cluster = clusters::view_fragment_cluster_index(pixel, view_depth(surface.position), false);
    let ranges = clusters::unpack_clusterable_object_index_ranges(cluster);
    let position = vec4(surface.position + frame.jitter * 0.015, 1.0);
    var sum: Terms;
    for (var slot = ranges.first_point_light_index_offset; slot < ranges.first_reflection_probe_index_offset; slot++) {
        let id = clusters::get_clusterable_object_id(slot);
        let light = clustered_lights.data[id];
        // `lamps.rs` gives each light its place in the list as its radius.
        var lamp = frame.lamps[u32(light.position_radius.w)];
        let step = shadow_step(normal, normalize(lamp.position - surface.position));
        if !SHOWS_SHARP_SHADOWS || (light.flags & POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) == 0u {
            lamp.color *= reaches(lamp, surface.position, normal);
        } else if slot >= ranges.first_spot_light_index_offset {
            lamp.color *= shadows::fetch_spot_shadow(id, position, step, light.shadow_map_near_z, pixel);
        } else {
            lamp.color *= shadows::fetch_point_shadow(id, position, step, pixel);
        }
        sum = add(sum, shine(lamp, surface));
    }
    return sum;
#else
    return listed(surface);
#endif
}
