// What the sea's surface is: waves of several sizes over shallows and depths, with foam at the shore.
#define_import_path sunset::sea

#import sunset::{
    bindings::{clamped, color_map, ground_at, patterns, picture, relief_map},
    constants::WATER,
    frame::frame,
    sky::sky_reflection,
    types::{Point, Surface, matte},
}

fn describe(point: Point, to_eye: vec3f, screen: vec2f) -> Surface {
    var surface = matte(point, to_eye);
    let at = point.position.xz;
    let time = frame.time;
    let footprint = length(fwidth(at));

    var slope = vec2(0.0);
    for (var index = 0; index < 4; index++) {
        let wave = frame.waves[index];
        slope += wave.xy * wave.w * cos(dot(wave.xy, at) + wave.z * time);
    }
    slope /= 1.0 + footprint * 1.2;
    // The layers of ripples are rotated against each other, which hides that they are one tile.
    let turn = mat2x2(0.8, 0.6, -0.6, 0.8);
    let ripples = relief_map(at / 19.0 + time * vec2(0.011, 0.019), WATER);
    slope += relief_map(turn * at / 83.0 + time * vec2(0.004, 0.006), WATER).xy * turn * 0.13 + ripples.xy * 0.15;
#ifndef QUALITY_LOW
    slope += turn * relief_map(at * turn / 4.7 + time * vec2(-0.035, 0.03), WATER).xy * 0.11;
#endif
    surface.normal = normalize(vec3(-slope.x, 1.0, -slope.y));

    let ground = ground_at(at);
    let bed = ground.r * 12.0 - 10.0;
    let depth = max(point.position.y - frame.sea_level - bed, 0.0);
    let lace = color_map(at / 7.0 + slope * 0.12 + time * vec2(0.006, 0.012), WATER);
    var color = mix(vec3(0.004, 0.055, 0.115), vec3(0.03, 0.46, 0.42), exp(-depth * 0.42));
    color = mix(color, vec3(0.42, 0.5, 0.34) * (0.75 + 0.6 * lace.a), exp(-depth * 2.0)) * lace.rgb;

    let surge = 0.5 + 0.5 * sin(depth * 5.5 + time * 1.1 + ripples.x * 1.5);
    // Whatever stands in the water sends rings of foam back out.
    let rings = 0.5 + 0.5 * sin(ground.g * 13.0 + time * 1.6 + ripples.x * 2.0);
    let around = ground.g * ground.g * (0.14 + 0.24 * rings + 0.3 * ground.g * ground.g);
    let froth = max(exp(-depth * 9.0) * 0.5 + exp(-depth * 1.5) * (0.12 + surge * surge * 0.42), around);
#ifdef QUALITY_LOW
    let web = lace.a;
#else
    let web = mix(lace.a, patterns(at / 9.0 + slope * 0.1 + time * 0.008).g + 0.3, 0.45);
#endif
    let foam = smoothstep(0.6, 0.92, froth + web * 0.9 * saturate(froth * 6.0)) * 0.9;
    surface.color = mix(color, vec3(0.92), foam);
    // Ripples too small to see still spread the sun into a path.
    surface.roughness = mix(ripples.z + 0.13 * saturate(footprint * 0.25), 0.9, foam);
    surface.reflectance = 0.02;
    // Glints come and go with the small waves, and stay golden instead of burning out.
    surface.glare = mix(0.45, 7.0, smoothstep(0.5, 0.78, lace.a + 0.25 * ripples.y));
    surface.specular = 0.5 * (1.0 - foam);

    // Far waves show mostly the faces that lean toward the eye, so the sea is darker than the sky.
    surface.normal = normalize(surface.normal + vec3(to_eye.x, 0.0, to_eye.z) * 0.07 * saturate(footprint));
    var mirrored = reflect(-to_eye, surface.normal);
    mirrored.y = abs(mirrored.y) + 0.01;
    surface.reflection = sky_reflection(mirrored, 0.06);
#ifdef QUALITY_HIGH
    let land = textureSampleLevel(picture, clamped, vec2(screen.x, 1.0 - screen.y) + slope * vec2(0.05, 0.16), 0.0);
    surface.reflection = surface.reflection * (1.0 - land.a) + land.rgb;
    surface.reflectance *= 1.0 - 0.1 * land.a;
#endif
#ifndef PHYSICAL
    // These looks have no reflections, and the sea would be nearly black without some of the sky's colour.
    let sheen = pow(1.0 - saturate(dot(surface.normal, to_eye)), 4.0);
    surface.color = mix(surface.color + vec3(0.01, 0.09, 0.17), vec3(0.92), foam);
#ifdef LOOK_TOON
    surface.glow = frame.sky.upper_away * step(0.55, sheen) * 0.25;
#else
    surface.glow = surface.reflection * sheen * 0.35;
#endif
#endif

    // From below, the sky shows through a bright window overhead.
    let window = smoothstep(0.35, 0.85, -dot(surface.normal + vec3(slope.x, 0.0, slope.y) * 3.0, to_eye));
    let overhead = (frame.sky.ambient_up + frame.sky.light * 0.2) * mix(vec3(0.03, 0.3, 0.32), vec3(0.6, 1.2, 1.2), window + foam);
    surface.glow = mix(surface.glow, overhead, frame.underwater);
    surface.color *= 1.0 - frame.underwater;
    surface.reflection *= 1.0 - frame.underwater;
    surface.reflectance *= 1.0 - frame.underwater;
    return surface;
}
