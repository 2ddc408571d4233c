// The colour of the air: the clear sky, and the haze in front of distant things.
#define_import_path sunset::atmosphere

#import sunset::frame::frame

// Returns 1 in the sun's compass direction and 0 opposite it.
fn sunward(direction: vec3f) -> f32 {
    let level = direction.xz * inverseSqrt(dot(direction.xz, direction.xz) + 0.02);
    return 0.5 + 0.5 * dot(level, frame.to_sun.xz);
}

fn clear_sky(direction: vec3f) -> vec3f {
    let height = max(direction.y, 0.0);
    let toward = sunward(direction);
    let horizon = mix(frame.sky.horizon_away, frame.sky.horizon_toward, pow(toward, 5.0));
    let upper = mix(frame.sky.upper_away, frame.sky.upper_toward, pow(toward, 6.0));
    var color = mix(upper, horizon, exp(-height * 9.0));
    color = mix(frame.sky.zenith, color, exp(-height * height * 9.0));
    let apart = max(1.0 - dot(direction, frame.to_sun), 0.0);
    return color + frame.sky.glow * (0.16 * exp(-apart * 14.0) + 0.4 * exp(-apart * 110.0) + 0.9 * exp(-apart * 900.0));
}

fn deep_water(direction: vec3f) -> vec3f {
    let light = frame.sky.ambient_up + frame.sky.light * 0.14;
    return light * mix(vec3(0.004, 0.07, 0.11), vec3(0.05, 0.48, 0.46), smoothstep(-0.7, 0.9, direction.y));
}

fn haze_color(direction: vec3f) -> vec3f {
    let level = normalize(vec3(direction.x, 1e-4, direction.z));
    // Looking down, there is cool air in the way and none of the horizon's glow.
    let air = mix(clear_sky(level), frame.sky.upper_away, saturate(abs(direction.y) * 2.5));
    return mix(air, deep_water(direction), frame.underwater);
}

// Approximates `haze_color` without calls to `pow`.
fn quick_haze_color(direction: vec3f) -> vec3f {
    let toward = sunward(direction);
    let fourth = toward * toward * toward * toward;
    let level = mix(frame.sky.horizon_away, frame.sky.horizon_toward, fourth * toward) + frame.sky.glow * 0.16 * fourth * fourth * fourth * fourth;
    return mix(mix(level, frame.sky.upper_away, saturate(abs(direction.y) * 2.5)), deep_water(direction), frame.underwater);
}

fn haze_amount(position: vec3f, eye: vec3f) -> f32 {
#ifdef STUDIO
    return 0.0;
#else
    // Above 300 m the air is clear, so no more haze gathers between the eye and the sea.
    let clearing = max(eye.y / 300.0, 1.0);
    let path = distance(position, eye) / clearing;
#ifdef SEA
    let thickness = path / 2600.0;
#else
    let thickness = log(1.0 + max(path - 25.0, 0.0) / 520.0) * 0.62;
#endif
    // Haze lies low, so the island is clearer from high above.
    let thinning = 1.0 + max(eye.y + position.y, 0.0) / clearing / 110.0 * saturate(1.0 - path / 4000.0);
    return 1.0 - exp(-mix(thickness / thinning, path / 16.0, frame.underwater));
#endif
}
