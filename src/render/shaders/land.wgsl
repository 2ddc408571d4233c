// What the land's surface is: layered rock, with turf and sand where the island's map has them.
#define_import_path sunset::land

#import sunset::{
    bindings::{color_map, color_maps, cover_at, ground_at, patterns, relief_map, repeating},
    constants::{ROCK, TURF},
    frame::frame,
    season,
    types::{Point, Surface, matte, tilted},
}

const ROCK_TILE: f32 = 9.0;
// The distance between two furrows in metres, as in `meadow.rs`.
const FURROW: f32 = 0.8;
const ROCK_DEPTH: f32 = 0.16;
// On cliffs the rock texture is squashed by this scale, so that its slabs look like strata.
const BEDDING: vec2f = vec2(0.7, 1.7);
const STRATA: mat2x3f = mat2x3(vec3(0.58, 0.68, 0.78), vec3(1.16, 1.1, 0.88));

// Returns the phase of the rock strata, which rises with height. `clouds` is the large-scale noise that bends them.
fn bed_of(position: vec3f, clouds: f32) -> f32 {
    return position.y * 0.9 + clouds * 2.5 + position.x * 0.035;
}

// Returns how much to darken rock that faces the sun. With the sun behind the eye no shadows show, and it washes out.
fn sunward_shade(normal: vec3f) -> f32 {
    return smoothstep(0.1, 0.9, dot(normal, frame.to_light));
}

// Returns the shading of a cliff's beds: each is pale along its top, and overhangs the next with a dark seam.
fn ledge_shade(bed: f32, height: f32, level: f32) -> f32 {
    let within = fract(bed * 0.6 + height * 0.55);
    let seam = saturate((1.0 - within) * 6.0) * 0.42 + saturate(1.0 - within * 14.0) * 0.42;
    return mix(0.42 + min(seam, 0.42) + 0.3 * within, 1.0, level);
}

// Returns 1 on the ground and 0 above the map's height, so that a boulder on a beach is not covered with sand.
fn on_ground(position: vec3f, mapped_height: f32) -> f32 {
    let over_sea = position.y - frame.sea_level;
    return max(1.0 - smoothstep(0.1, 0.45, min(over_sea, 2.0) - (mapped_height * 12.0 - 10.0)), step(over_sea, -1.0));
}

// Returns the colour of loose ground: sand or trodden earth, which is darker where it is ploughed or damp.
fn loose_color(cover: vec4f, position: vec3f) -> vec3f {
    let earth = vec3(0.25, 0.165, 0.095) * (1.0 - 0.3 * cover.g);
    var color = mix(earth, vec3(0.62, 0.51, 0.29), cover.r) * mix(vec3(1.0), vec3(0.72, 0.82, 0.8), cover.a);
#ifndef SPRING
    // From afar, where few stalks are drawn, the ground takes the crop's colour.
    color = mix(color, vec3(0.6, 0.44, 0.12), cover.b * mix(0.3, 0.95, saturate(distance(position, frame.eye) / 25.0)));
#endif
    return color;
}

// Returns the profile of a field's furrows in x, from -1 to 1, and its slope in y. Both fade out before they flicker.
fn furrows(position: vec3f, ploughed: f32) -> vec2f {
    let phase = (position.x / FURROW - 0.3) * 6.2832;
    return vec2(cos(phase), -sin(phase)) * ploughed * saturate(1.6 - distance(position, frame.eye) / 60.0);
}

// Returns whether turf and earth hide all rock. On `low`, one texture sample then reads the turf instead of the rock.
fn hides_rock(ground: vec4f, position: vec3f, upward: f32) -> bool {
    // Under the sea the turf's channel holds foam, and on a beach rocks show through the sand.
    let cover = dot(ground.gb, step(vec2(0.4, 2.6), vec2(position.y - frame.sea_level)));
    // Thick turf hides the rock on a steeper slope than thin turf does.
    return cover > 0.72 && upward > 0.9 - 0.15 * cover;
}

// Returns how much lighter or darker the turf's texel makes the ground.
fn grain_of(texel: vec4f, is_lawn: bool) -> f32 {
    return select(0.0, 1.6 * texel.a - 0.75, is_lawn);
}

// On a slope that may show rock, the sample is the rock's, so the grass there borrows its grain from that.
fn grass_grain_of(texel: vec4f, is_lawn: bool) -> f32 {
    return 1.6 * texel.a - select(0.92, 0.75, is_lawn);
}

fn dryness_of(clouds: f32) -> f32 {
    return smoothstep(0.25, 0.8, clouds);
}

// `nature/view/herbs.rs` colours the grass in the same way.
fn turf_color(dryness: f32) -> vec3f {
    return season::grass(mix(vec3(0.06, 0.17, 0.05), vec3(0.19, 0.25, 0.055), dryness));
}

// Returns the turf's brightness. Near the eye it is the shade under the grass, and farther off the grass itself.
fn turf_cover(position: vec3f) -> f32 {
    return mix(1.55, 2.35, saturate(distance(position, frame.eye) / 22.0));
}

fn plane_weights(normal: vec3f) -> vec3f {
    let squared = normal * normal;
    let sharp = squared * squared * squared;
    return sharp / (sharp.x + sharp.y + sharp.z);
}

fn rock_color(position: vec3f, weights: vec3f) -> vec4f {
    let at = position / ROCK_TILE;
    return color_map(at.zy * BEDDING, ROCK) * weights.x + color_map(at.xz, ROCK) * weights.y + color_map(at.xy * BEDDING, ROCK) * weights.z;
}

// Returns the rock's slope in world space, and its roughness in w.
fn rock_relief(position: vec3f, weights: vec3f) -> vec4f {
    let at = position / ROCK_TILE;
    let x = relief_map(at.zy * BEDDING, ROCK);
    let y = relief_map(at.xz, ROCK);
    let z = relief_map(at.xy * BEDDING, ROCK);
    return vec4(0.0, x.y, x.x, x.z) * weights.x + vec4(y.x, 0.0, y.y, y.z) * weights.y + vec4(z.xy, 0.0, z.z) * weights.z;
}

fn rock_height(position: vec3f, weights: vec3f) -> f32 {
    let at = position / ROCK_TILE;
    let side = select(at.xy, at.zy, weights.x > weights.z) * BEDDING;
    return textureSampleLevel(color_maps, repeating, select(side, at.xz, weights.y > 0.5), ROCK, 1.0).a;
}

// Follows the view ray down to where it meets the height map, so the relief stays put as the eye moves.
fn parallax(point: Point, to_eye: vec3f, weights: vec3f) -> vec3f {
    let one_plane = smoothstep(0.5, 0.8, max(weights.x, max(weights.y, weights.z)));
    let ray = -to_eye * ROCK_DEPTH * one_plane / max(dot(point.normal, to_eye), 0.3);
    var above = 1.0 - rock_height(point.position, weights);
    for (var step = 1.0; step <= 6.0; step += 1.0) {
        let gap = 1.0 - step / 6.0 - rock_height(point.position + ray * step / 6.0, weights);
        if gap <= 0.0 {
            return point.position + ray * (step + gap / max(above - gap, 1e-4)) / 6.0;
        }
        above = gap;
    }
    return point.position + ray;
}

fn describe(point: Point, to_eye: vec3f) -> Surface {
    var surface = matte(point, to_eye);
    let weights = plane_weights(point.normal);
    let ground = ground_at(point.position.xz);
    let cover = cover_at(point.position.xz);
    let broad = patterns(point.position.xz / 47.0 + point.position.y / 90.0);
    var at = point.position;
#ifdef RELIEF_PARALLAX
    at = parallax(point, to_eye, weights);
#endif

#ifdef TEXTURED
#ifdef QUALITY_LOW
    let is_lawn = hides_rock(ground, point.position, point.normal.y);
    let side = select(select(at.xy, at.zy, weights.x > weights.z) * BEDDING, at.xz, weights.y > 0.4);
    let texel = color_map(side / select(ROCK_TILE, 4.5, is_lawn), select(ROCK, TURF, is_lawn));
    let rock = select(texel, vec4(0.4), is_lawn);
    let grain = grain_of(texel, is_lawn);
    let blades = vec4(vec3(0.25 + 0.25 * broad.a + 0.12 * broad.b) * (1.0 + grass_grain_of(texel, is_lawn)), broad.a + grain);
#else
    let rock = rock_color(at, weights);
    let blades = color_map(point.position.xz / 3.7, TURF);
#endif
#else
    let rock = vec4(0.4, 0.34, 0.3, 0.3 + 0.4 * broad.r);
    let blades = vec4(0.45, 0.45, 0.45, 0.5);
#endif

    let over_sea = point.position.y - frame.sea_level;
    let bed = bed_of(point.position, broad.r);
    let strata = 0.5 + 0.3 * sin(bed) + 0.2 * sin(bed * 2.7 + 1.0);
    var color = rock.rgb * mix(STRATA[0], STRATA[1], strata);
    color *= mix(vec3(1.0), vec3(0.58, 0.56, 0.6), sunward_shade(point.normal));

    let level = smoothstep(0.62, 0.86, point.normal.y);
    color *= ledge_shade(bed, rock.a, level);
#ifndef QUALITY_LOW
    // Rain leaves dark streaks down a cliff.
    let streaks = patterns(vec2(point.position.x + point.position.z * 0.8, point.position.y * 0.09) / 17.0).r;
    color *= mix(vec3(1.0), vec3(0.55, 0.57, 0.66), smoothstep(0.45, 0.75, streaks) * (1.0 - level));
#endif
    let sand = smoothstep(0.4, 0.6, ground.b * level * on_ground(point.position, ground.r) + (0.55 - rock.a) * 0.5);
    // The wind leaves ripples in the sand, which wander with the broad noise.
    let nearness = saturate(1.3 - distance(point.position, frame.eye) / 22.0);
    let ripple = sin(dot(point.position.xz, vec2(7.0, 17.0)) + 60.0 * broad.r + 5.0 * blades.a) * cover.r * nearness;
    let ridges = furrows(point.position, cover.g);
    color = mix(color, loose_color(cover, point.position) * (0.72 + 0.4 * blades.a + 0.2 * broad.r + 0.045 * ripple + 0.28 * ridges.x), sand);

    // Turf fills the cracks first, and leaves the tops of slabs bare.
    let turf = step(0.4, over_sea) * smoothstep(0.46, 0.56, ground.g * level + (0.55 - rock.a) * 0.42 * ground.g + (blades.a - 0.5) * 0.3);
#ifdef TEXTURED
    let green = turf_color(dryness_of(broad.r)) * turf_cover(point.position);
#else
    let green = turf_color(0.3 + 0.25 * step(0.56, broad.r)) * 2.4;
#endif
    color = mix(color, green * blades.rgb, turf);

#ifdef TEXTURED
#ifndef QUALITY_LOW
    // The palest specks of the turf are flowers, or fallen leaves.
#ifdef AUTUMN
    let petals = mix(vec3(0.75, 0.36, 0.05), vec3(0.55, 0.12, 0.03), step(0.55, broad.b));
#else
    let petals = mix(vec3(0.85, 0.8, 0.72), vec3(0.8, 0.42, 0.55), step(0.55, broad.b));
#endif
    color = mix(color, petals, smoothstep(0.58, 0.85, blades.b) * turf * (1.0 - smoothstep(0.4, 0.62, broad.r)));
#endif
#endif

    let snow = season::snow(point.position, point.normal.y - 0.2, 1.0, rock.a) * saturate(1.0 - 1.6 * cover.a);
    color = mix(color, season::snow_color(point.normal) * (0.8 + 0.2 * blades.a + 0.22 * broad.r + 0.07 * ridges.x), snow);

    let wet = 1.0 - smoothstep(0.3, 1.1, over_sea + (rock.a - 0.5) * 0.6);
    surface.color = color * (1.0 - 0.5 * wet);
#ifndef QUALITY_LOW
    // Water absorbs red light, and its waves cast moving caustics on the seabed.
#ifdef DISTANT
    let net = 0.1;
#else
    let net = patterns(point.position.xz / 6.0 + broad.rb * 0.12 + frame.time * vec2(0.02, 0.013)).g;
#endif
    let sunken = frame.underwater * saturate(-over_sea * 2.0);
    surface.color *= mix(vec3(1.0), vec3(0.55, 1.5, 1.75) * (1.0 + 1.4 * net), sunken);
#endif
    surface.openness = ground.a * mix(0.7 + 0.5 * rock.a, 1.0, max(max(turf, sand), snow));

#ifdef RELIEF_NORMAL
    let stone = rock_relief(at, weights);
#ifdef DISTANT
    let soft = vec3(0.0, 0.0, 0.95);
#else
    let soft = relief_map(point.position.xz / 3.7, TURF);
#endif
    let relief = mix(stone, vec4(soft.x, 0.0, soft.y, soft.z) * vec4(vec3(mix(0.3 + 0.7 * turf, 0.5, snow)), 1.0), max(max(turf, sand), snow));
    surface.normal = tilted(point.normal, relief.xyz + (vec3(0.5 * ridges.y, 0.0, 0.0) + vec3(0.03, 0.0, 0.08) * ripple * (1.0 - snow)) * sand * (1.0 - turf));
    surface.roughness = relief.w;
#endif
    // Blades and grains catch a low sun that a smooth floor would miss, so the normal is tilted toward it.
    surface.normal = normalize(surface.normal + frame.to_light * level * mix(0.1, 0.24, turf));
    // Wet ground shines only when it is seen from above the water.
    let film = wet * (1.0 - frame.underwater);
    surface.roughness = mix(surface.roughness, 0.35, film);
    surface.reflectance = mix(mix(0.005, 0.001, turf), 0.03, film);
    surface.specular = 0.3 * film;
    return surface;
}
