// What a block's surface is: its material's finish, and edges that catch the light.
#define_import_path sunset::blocks

#import sunset::{
    bindings::{ground_at, relief_maps, repeating},
    constants::{EDGELESS, PATTERNS, TRIANGLE},
    color::LUMA,
    frame::frame,
    sky::sky_reflection,
    types::{Point, Surface, matte, unit_or_zero, uv_gradients},
}

const BEVEL_WIDTH: f32 = 0.04;

// Returns the normal's tilt toward one edge, and in w how near that edge is. `inside` is 0 on the edge.
fn lean(inside: f32, gradient: vec3f, width: f32) -> vec4f {
    let steepness = max(length(gradient), 1e-6);
    let nearness = saturate(1.0 - inside / steepness / width);
    return vec4(-gradient / steepness, nearness) * nearness;
}

// Shading a rounded edge, instead of modelling one, keeps a face at two triangles.
fn bevel(point: Point, widest: f32) -> vec4f {
#ifdef DISTANT
    return vec4(0.0);
#else
    let gradients = uv_gradients(point);
    // A tiny cube would be all edge, and look like a bead.
    let true_width = min(widest, 0.14 * inverseSqrt(min(dot(gradients[0], gradients[0]), dot(gradients[1], gradients[1])) + 1e-3));
    // An edge thinner than a pixel would flicker, so it grows wider and fainter instead.
    let width = max(true_width + 1e-5, 0.9 * length(fwidth(point.position)));
    let uv = point.uv - point.cell;
    let square = point.face != TRIANGLE;
    let flip = select(vec2(1.0), sign(0.5 - uv), square);
    let inside = select(uv, 0.5 - abs(uv - 0.5), square);
    var sum = lean(inside.x, gradients[0] * flip.x, width) * f32(point.face != EDGELESS);
    sum += lean(inside.y, gradients[1] * flip.y, width) * f32(point.face <= TRIANGLE);
    sum += lean(1.0 - uv.x - uv.y, -gradients[0] - gradients[1], width) * f32(point.face == TRIANGLE);
    return sum * (true_width / width);
#endif
}

// Samples the patterns with a slanted projection, so that they are not smeared on any side of a cube.
fn pattern_at(point: Point, local: vec3f, scale: f32) -> vec4f {
#ifdef DISTANT
    return vec4(0.5, 0.06, 0.55, 0.5);
#else
    let uv = vec2(local.x + 0.7 * local.z, local.y + 0.7 * local.z - 0.2 * local.x) * scale + point.variation * vec2(3.37, 1.71);
    // The uv jumps between the cubes of a slab, so it cannot choose the mipmap level.
    return textureSampleLevel(relief_maps, repeating, uv, PATTERNS, log2(length(fwidth(point.position)) * scale * 300.0));
#endif
}

// Follows a ray into a gem through a square face, and returns the brightness of the side that it meets, from 0 to 1.
fn inner_side(point: Point, gradients: mat2x3f, ray: vec3f) -> f32 {
#ifdef DISTANT
    return 0.45;
#else
    // The ray is measured in the face's uv, and in a depth that is as great as the face is narrow.
    let per_metre = sqrt(max(dot(gradients[0], gradients[0]), dot(gradients[1], gradients[1])));
    let run = vec3(ray * gradients, dot(ray, point.normal) * per_metre);
    let start = vec3(point.uv - point.cell - 0.5, 0.5);
    let lengths = max(0.5 - start * sign(run), vec3(0.0)) / max(abs(run), vec3(1e-4));
    let through = min(lengths.x, min(lengths.y, lengths.z));
    // The sides are blended over a pixel, so that the edges between them are smooth.
    let sides = saturate(1.0 - (lengths - through) / (0.01 + 2.0 * length(fwidth(point.position))));
    let brightness = dot(sides, vec3(1.0, 0.5, 0.62)) / (sides.x + sides.y + sides.z) * exp(-0.6 * through * per_metre);
    return select(0.45, 1.2 * brightness, point.face < TRIANGLE);
#endif
}

// Returns the colour of the land that a reflected ray meets, taken as level, and in alpha how much it covers the sea.
fn land_reflection(start: vec3f, ray: vec3f, roughness: f32) -> vec4f {
    let spot = start.xz + ray.xz * max(start.y, 0.1) / max(-ray.y, 0.02);
    let ground = ground_at(spot);
    let color = mix(vec3(0.36, 0.3, 0.26), vec3(0.13, 0.18, 0.045), smoothstep(0.3, 0.6, ground.g));
    let light = frame.sky.ambient_up + frame.sky.light * (frame.to_light.y + 0.15);
    return vec4(color * light, smoothstep(0.8, 0.95, ground.r) * smoothstep(0.0, 0.02 + roughness * 1.5, -ray.y));
}

fn describe(point: Point, to_eye: vec3f, finish: vec4f, pattern: vec4f) -> Surface {
    var surface = matte(point, to_eye);
    surface.roughness = finish.x;
    surface.metallic = finish.y;
    surface.specular = finish.w;
    surface.rounded = point.face > TRIANGLE;
    surface.glow = point.color * finish.z * (0.75 + 0.25 * dot(point.normal, to_eye));

#ifdef TEXTURED
    let depth = pattern.x;
    let veins = pattern.y;
    let sheen = pattern.z;
    let grain = pattern.w;
    let edge = bevel(point, BEVEL_WIDTH);
    // A flat mirror shows one colour of sky. A slight dome shows a stretch of it, and reads as metal.
    let gradients = uv_gradients(point);
    let off_middle = (point.uv - point.cell - select(0.5, 0.33, point.face == TRIANGLE)) * f32(point.face <= TRIANGLE);
    let dome = unit_or_zero(gradients[0]) * off_middle.x + unit_or_zero(gradients[1]) * off_middle.y;
    surface.normal = normalize(point.normal + edge.xyz * 0.9 + dome * mix(0.1, 0.42, finish.y));
#ifdef LOOK_MIRROR
    surface.normal = normalize(point.normal + edge.xyz * 0.9);
#endif
    let facing = saturate(dot(surface.normal, to_eye));

    let inward = refract(-to_eye, surface.normal, 0.62);
    let marks = pattern_at(point, point.local + inward * depth * 0.2, 0.36);
    var color = point.color * (0.95 + 0.1 * point.variation);
    color *= 1.0 + (marks.r - 0.5) * 1.1 * abs(veins) + (marks.a - 0.5) * 0.75 * grain;
    color = mix(color, mix(color, vec3(0.8, 0.92, 0.8), 0.6), marks.g * max(veins, 0.0));
    color = mix(color, vec3(0.06, 0.04, 0.025), marks.g * marks.g * max(-veins, 0.0));
    let rainbow = 0.5 + 0.5 * cos(facing * 11.0 + marks.r * 2.0 + dot(point.local, vec3(2.0)) + vec3(0.0, 2.1, 4.2));
    color = mix(color, color * (0.88 + 0.26 * rainbow), sheen);

    // A gem is dark at the surface, and bright on the facets inside.
    let facets = inner_side(point, gradients, inward) * (0.78 + 0.44 * marks.b);
    let backlit = saturate(dot(inward, frame.to_light) * 0.5 + 0.5);
    let inner_light = frame.sky.ambient_side * 0.9 + frame.sky.light * 0.3 * backlit * backlit;
    let fire = color * (0.03 + 0.7 * facets) + sqrt(color) * 0.2 * edge.w;
#ifdef LOOK_REALISTIC
    surface.glow += fire * inner_light * depth * point.outdoors;
    color *= 1.0 - (0.9 - 0.55 * facets) * depth;
#endif
    surface.color = saturate(color) * (1.0 - 0.4 * saturate(edge.w * edge.w));
    surface.glow *= 1.0 + (marks.r - 0.5 - edge.w) * grain;
    surface.reflectance += 0.035 * depth + 0.12 * sheen;
    surface.translucency = 0.12 * sheen + 0.08 * max(veins, 0.0);
    surface.roughness = saturate(surface.roughness + (marks.r - 0.5) * 0.5 * grain);
#endif

#ifdef PHYSICAL
    let ray = reflect(-to_eye, surface.normal);
    surface.reflection = sky_reflection(ray, surface.roughness) * (1.0 + 0.25 * finish.y);
#ifndef STUDIO
#ifndef QUALITY_LOW
    let land = land_reflection(point.position, ray, surface.roughness);
    surface.reflection = mix(surface.reflection, land.rgb, land.a);
#endif
#endif
    // A blue sky would turn gold green and silver violet, so metals mirror it a little paler.
    surface.reflection = mix(surface.reflection, vec3(dot(surface.reflection, LUMA) * 1.25), min(0.4, 3.0 * finish.x) * finish.y);
#endif
    return surface;
}
