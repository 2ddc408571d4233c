// The light that comes by way of other things: bounced off walls, or mirrored.
#define_import_path sunset::indirect

#import sunset::{
    color::{scatter, LUMA},
    field::{Field, bounced, field_at, outdoors, sky_share},
    frame::frame,
    lamps,
    lights::{ambient, sun_shadow},
    sky::sky_reflection,
    trace::{Hit, trace},
    types::{Point, Surface, matte},
}

// The reach of traced bounce rays, in metres. The probes are too far apart to catch light that bounces within it.
const NEARBY: f32 = 1.2;
const ROUGHEST_MIRROR: f32 = 0.3;

fn from_sky(field: Field, normal: vec3f) -> vec3f {
    return ambient(normal) * sky_share(field, normal);
}

fn surrounding(field: Field, normal: vec3f) -> vec3f {
    return from_sky(field, normal) + bounced(field, normal);
}

// Returns a reflection from the probes alone: the sky where it is visible, and otherwise the walls' light.
fn blurred_reflection(surface: Surface, field: Field) -> vec3f {
    let ray = reflect(-surface.to_eye, surface.normal);
    let open = smoothstep(0.3, 0.75, sky_share(field, ray));
    return mix(surrounding(field, ray), surface.reflection, open);
}

#ifdef TRACED
// Returns three numbers from 0 to 1, which over the samples of a fine photo cover the unit cube evenly.
fn chances(pixel: vec2f) -> vec3f {
    let at = vec2i(pixel + frame.tile.xy);
    let start = vec3(scatter(vec3(at, 1)), scatter(vec3(at, 2)), scatter(vec3(at, 3)));
    return fract(start + frame.sample * vec3(0.8191725, 0.6710436, 0.5497005));
}

fn on_sphere(chance: vec2f) -> vec3f {
    let height = 2.0 * chance.x - 1.0;
    return vec3(vec2(cos(6.283185 * chance.y), sin(6.283185 * chance.y)) * sqrt(1.0 - height * height), height);
}

fn surface_at(hit: Hit, origin: vec3f, ray: vec3f) -> Surface {
    var point: Point;
    point.position = origin + ray * hit.distance;
    point.normal = hit.normal;
    point.color = hit.color;
    return matte(point, -ray);
}

fn sunlight_on(surface: Surface) -> vec3f {
    return frame.sky.light * max(dot(surface.normal, frame.to_light), 0.0);
}

// Traces the reflection of blocks in a polished surface. `normal` is the mesh's normal, without bevels or relief.
fn reflection(surface: Surface, field: Field, normal: vec3f, pixel: vec2f) -> vec3f {
    let blurred = blurred_reflection(surface, field);
    if surface.metallic == 0.0 && surface.roughness > ROUGHEST_MIRROR {
        return blurred;
    }
    var ray = reflect(-surface.to_eye, surface.normal);
#ifdef FINE
    ray = normalize(ray + on_sphere(chances(pixel).xy) * surface.roughness * surface.roughness * 1.5);
#endif
    ray = normalize(ray + normal * max(0.02 - dot(ray, normal), 0.0));
    let origin = surface.position + normal * 0.02;
    let hit = trace(origin, ray, 150.0);
    if !hit.found {
        // Land is not in the tree, so only a ray that rises is sure to see the sky.
        return mix(blurred, surface.reflection * outdoors(field), smoothstep(-0.05, 0.05, ray.y));
    }
    let seen = surface_at(hit, origin, ray);
    let there = field_at(seen.position, seen.normal, seen.to_eye);
    let finish = frame.finishes[2u * hit.material];
    let is_shaded = trace(seen.position + seen.normal * 0.02, frame.to_light, 150.0).found;
    let direct = sunlight_on(seen) * f32(!is_shaded) + lamps::listed(seen).diffuse + lamps::flashlight(seen).diffuse;
    var metal = seen;
    metal.reflection = sky_reflection(reflect(ray, seen.normal), finish.x + 0.1);
    let light = mix(surrounding(there, seen.normal) + direct, blurred_reflection(metal, there) + 0.2 * direct, finish.y);
#ifdef FINE
    let blur = 0.0;
#else
    // One ray cannot blur, so on a rough surface things fade with their distance instead.
    let blur = 0.75 * saturate(surface.roughness * surface.roughness * hit.distance * 2.0);
#endif
    return mix(seen.color * (light + finish.z), blurred, blur);
}

// Traces one more bounce in a random direction. The samples of a fine photo average over all directions.
fn gathered(surface: Surface, around: vec3f, normal: vec3f, pixel: vec2f) -> vec3f {
    let chance = chances(pixel);
    let ray = normalize(normal + on_sphere(chance.xy) * 0.99);
    let origin = surface.position + normal * 0.02;
    let hit = trace(origin, ray, NEARBY * (0.2 + 0.8 * chance.z));
    if !hit.found {
        return around;
    }
    let seen = surface_at(hit, origin, ray);
    let direct = sunlight_on(seen) * sun_shadow(seen.position, seen.normal, 0.0) + lamps::listed(seen).diffuse;
    let light = seen.color * (surrounding(field_at(seen.position, seen.normal, seen.to_eye), seen.normal) + direct * 0.6);
    // The light is limited, since a speck of sunlight would take hundreds of samples to average out.
    return light * min(1.0, (4.0 * dot(around, LUMA) + 0.05) / (dot(light, LUMA) + 1e-4));
}
#endif
