// The version of `land.wgsl` that `quick.wgsl` uses.
#define_import_path sunset::quick_land

#import sunset::{
    bindings::{color_map, cover_at, ground_at, relief_maps, repeating},
    constants::{PATTERNS, ROCK, TURF},
    frame::frame,
    land::{BEDDING, FURROW, ROCK_TILE, STRATA, bed_of, dryness_of, grain_of, grass_grain_of, hides_rock, ledge_shade, loose_color, on_ground, sunward_shade, turf_color, turf_cover},
    season,
    types::{Corner, Point, Vertex, matte},
}

// Returns 0 at `low` and 1 at `high`, and is linear in between.
fn ramp(low: f32, high: f32, value: f32) -> f32 {
    return saturate((value - low) * (1.0 / (high - low)));
}

// Approximates a sine with parabolas.
fn wave(angle: f32) -> f32 {
    let saw = fract(angle * 0.159155) * 2.0 - 1.0;
    return 4.0 * saw * (abs(saw) - 1.0);
}

fn at_vertex(vertex: Vertex, point: Point, to_eye: vec3f) -> Corner {
    let ground = ground_at(point.position.xz);
    let broad = textureSampleLevel(relief_maps, repeating, point.position.xz / 47.0 + point.position.y / 90.0, PATTERNS, 3.0);
    let level = smoothstep(0.62, 0.86, point.normal.y);
    var corner: Corner;
    corner.surface = matte(point, to_eye);
    corner.surface.openness = ground.a;
    corner.surface.normal = normalize(point.normal + frame.to_light * level * mix(0.1, 0.24, smoothstep(0.4, 0.6, ground.g * level)));
    let cover = turf_cover(point.position) * (0.375 + 0.12 * broad.b);
    corner.first = vec4(point.normal, dryness_of(broad.r));
    corner.second = vec4(bed_of(point.position, broad.r), on_ground(point.position, ground.r), cover, sunward_shade(point.normal));
    let painted = cover_at(point.position.xz);
    corner.third = vec4(loose_color(painted, point.position), painted.g - painted.a);
    return corner;
}

// `facing` holds the normal and the turf's dryness. `broad` holds what changes slowly: the phase of the strata, whether
// sand can lie here, the turf's brightness, and the rock's shade. `loose` holds the colour of loose ground, and in w
// how far it is ploughed, which is negative on the bed of a pond.
fn at_pixel(at: vec3f, facing: vec4f, broad: vec4f, loose: vec4f) -> vec4f {
    let ground = ground_at(at.xz);
    let is_lawn = hides_rock(ground, at, facing.y);
    let slopes = abs(facing.xyz);
    let side = select(select(at.xy, at.zy, slopes.x > slopes.z) * BEDDING, at.xz, slopes.y > 0.95 * max(slopes.x, slopes.z));
    let texel = color_map(side * select(1.0 / ROCK_TILE, 1.0 / 4.5, is_lawn), select(ROCK, TURF, is_lawn));
    let hollow = 0.55 - select(texel.a, 0.4, is_lawn);
    let grain = grain_of(texel, is_lawn);
    let over_sea = at.y - frame.sea_level;
    let level = ramp(0.64, 0.84, facing.y);

    let strata = 0.5 + 0.3 * wave(broad.x) + 0.2 * wave(broad.x * 2.7 + 1.0);
    let shade = mix(vec3(1.0), vec3(0.58, 0.56, 0.6), broad.w) * (0.98 - 0.3 * hollow) * ledge_shade(broad.x, texel.a, level);
    var color = texel.rgb * mix(STRATA[0], STRATA[1], strata) * shade;
    let ridges = wave((at.x / FURROW - 0.05) * 6.2832) * saturate(loose.w) * saturate(1.4 - abs(at.x - frame.eye.x) / 40.0);
    let sand = ramp(0.42, 0.58, ground.b * level * broad.y + hollow * 0.5);
    color = mix(color, loose.rgb * (1.04 - 0.25 * hollow + 0.7 * grain + 0.4 * ridges), sand);
    let turf = step(0.4, over_sea) * ramp(0.44, 0.58, ground.g * (level + hollow * 0.42) + 0.6 * grain);
    color = mix(color, turf_color(facing.w) * (broad.z * (1.0 + grass_grain_of(texel, is_lawn))), turf);
#ifdef WINTER
    let snow = season::snow(at, facing.y - 0.2, 1.0, 0.55 - hollow) * saturate(1.0 + 1.6 * loose.w);
    color = mix(color, season::snow_color(facing.xyz) * (1.0 + 0.25 * grain + 0.07 * ridges), snow);
#endif
    return vec4(color * (0.5 + 0.5 * ramp(0.38, 1.02, over_sea - hollow * 0.6)), 0.0);
}
