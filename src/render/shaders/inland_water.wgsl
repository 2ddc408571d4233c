// What the surface of a pond or a stream is: clear at the edge, rippled by its current, and white where it falls.
#define_import_path sunset::inland_water

#import sunset::{
    bindings::{clamped, color_map, patterns, picture, relief_map},
    constants::WATER,
    frame::frame,
    season::SNOW,
    sky::sky_reflection,
    types::{Point, Surface, matte, tilted},
}

// The seconds for which the current carries the ripples, before they fade and start again.
const CYCLE: f32 = 1.3;
// A sixteenth of a turn, in radians.
const HEADING_STEP: f32 = 0.3927;

// Returns the ripples' slope in xy, and the foam's pattern in z. On a fall, the pattern is drawn out into streaks.
fn ripples(at: vec2f, streaks: vec2f, steepness: f32) -> vec3f {
    let uv = mix(at / 4.3, streaks, steepness);
    return vec3(relief_map(uv, WATER).xy, color_map(uv * 1.3, WATER).a);
}

// `point.uv` is the current. Red in `point.color` is the depth, from -1 to 3 m, and green is the amount of foam.
fn describe(point: Point, to_eye: vec3f, screen: vec2f) -> Surface {
    var surface = matte(point, to_eye);
    let at = point.position.xz;
    let depth = max(point.color.r * 4.0 - 1.0, 0.0);
    let speed = length(point.uv);
    let steepness = step(point.normal.y, 0.8);

    // Two copies of the ripples drift with the current, half a cycle apart, and each hides the other's restart.
    let phase = fract(frame.time / CYCLE + vec2(0.0, 0.5));
    let breeze = frame.time * vec2(0.05, 0.035);
    // Streaks run with the current. Its heading is rounded, since far from the origin the least bend would smear them.
    let heading = round(atan2(point.uv.y, point.uv.x + 1e-4) / HEADING_STEP) * HEADING_STEP;
    let streaks = vec2(dot(at, vec2(-sin(heading), cos(heading))) * 0.55, point.position.y * 0.045 + frame.time * 0.3);
    let first = ripples(at - point.uv * (phase.x - 0.5) * CYCLE + breeze, streaks, steepness);
    let second = ripples(at - point.uv * (phase.y - 0.5) * CYCLE - breeze + 1.7, streaks * vec2(1.7, 1.3), steepness);
    let ripple = mix(first, second, mix(abs(2.0 * phase.x - 1.0), 0.5, max(steepness, step(speed, 0.05))));
    var slope = ripple.xy * (0.03 + 0.12 * saturate(speed));

    let churn = point.color.g;
    let edge = exp(-depth * 14.0) * 0.28 * saturate(speed);
    var foam = smoothstep(0.62, 0.95, 0.45 + (ripple.z - 0.5) * (0.9 + 1.3 * steepness) + 0.5 * sqrt(churn) + edge + 0.05 * saturate(speed) - 0.06);
    var body = mix(vec3(0.006, 0.14, 0.22), vec3(0.04, 0.4, 0.4), exp(-depth * 1.1));
    body = mix(body, vec3(0.08, 0.3, 0.4), churn);
    var thickness = max(1.0 - exp(-depth * 3.4), 0.7 * churn);
    surface.roughness = 0.1;
#ifdef WINTER
    let frost = patterns(at / 11.0);
    let ice = 1.0 - smoothstep(0.12, 0.3, speed + churn - 0.9 * exp(-depth * 5.0) * frost.r);
    let dusting = smoothstep(0.55, 0.95, frost.r + 0.5 * exp(-depth * 2.5));
    body = mix(body, mix(vec3(0.17, 0.33, 0.44), SNOW, max(dusting, 0.55 * patterns(at / 16.0).g)), ice);
    slope = mix(slope, (frost.rb - 0.5) * 0.03, ice);
    foam *= 1.0 - ice;
    thickness = mix(thickness, 0.95, ice);
    surface.roughness = mix(0.1, 0.2 + 0.6 * dusting, ice);
#endif
    surface.normal = tilted(point.normal, vec3(slope.x, 0.0, slope.y));
    surface.color = mix(body, vec3(0.6, 0.7, 0.76), foam);
    surface.roughness = mix(surface.roughness, 0.9, foam);
    // Real water mirrors far less from above, but a pond that shows no sky reads as a hole.
    surface.reflectance = 0.15 * (1.0 - foam);
    surface.glare = 3.0;
    surface.specular = 0.5 * (1.0 - foam);
    surface.translucency = 0.25 * foam;

    var mirrored = reflect(-to_eye, surface.normal);
    mirrored.y = abs(mirrored.y) + 0.01;
    let sky = sky_reflection(mirrored, 0.06);
    // With no picture of the banks, a dark band stands in for them.
    surface.reflection = mix(frame.sky.ambient_side * vec3(0.16, 0.2, 0.13), sky, smoothstep(-0.08, 0.22, mirrored.y));
#ifdef QUALITY_HIGH
    let banks = textureSampleLevel(picture, clamped, vec2(screen.x, 1.0 - screen.y) + slope * vec2(0.1, 0.25), 0.0);
    let is_mirrored = saturate(1.5 - 3.0 * abs(point.position.y - frame.mirrored_level));
    surface.reflection = mix(surface.reflection, sky * (1.0 - banks.a) + banks.rgb, is_mirrored);
#endif
    let sheen = pow(1.0 - saturate(abs(dot(surface.normal, to_eye))), 3.0);
#ifndef PHYSICAL
    // These looks have no reflections, so the water takes some of the sky's colour.
    surface.color += vec3(0.02, 0.12, 0.22) * (1.0 - foam);
    surface.glow = surface.reflection * sheen * 0.3;
#endif
    surface.opacity = saturate(0.22 + 0.72 * thickness + sheen + foam) * smoothstep(0.0, 0.07, depth + 0.2 * churn);
    return surface;
}
