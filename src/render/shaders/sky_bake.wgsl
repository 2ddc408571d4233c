// Paints one face of the sky's cube map, or blurs a face into the next smaller level.

#import sunset::{atmosphere::{clear_sky, sunward}, color::scatter, frame::frame}

@group(1) @binding(0) var sharper: texture_cube<f32>;
@group(1) @binding(1) var smooth_sampler: sampler;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) direction: vec3f,
}

// The instance index selects the face of the cube.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) face: u32) -> Varyings {
    let at = vec2(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    var directions = array(
        vec3(1.0, at.y, -at.x), vec3(-1.0, at.y, at.x),
        vec3(at.x, 1.0, -at.y), vec3(at.x, -1.0, at.y),
        vec3(at.x, at.y, 1.0), vec3(-at.x, at.y, -1.0),
    );
    return Varyings(vec4(at, 0.0, 1.0), directions[face]);
}

fn noise(at: vec2f) -> f32 {
    let cell = vec3(vec2i(floor(at)), 7);
    let t = smoothstep(vec2(0.0), vec2(1.0), fract(at));
    let low = mix(scatter(cell), scatter(cell + vec3(1, 0, 0)), t.x);
    return mix(low, mix(scatter(cell + vec3(0, 1, 0)), scatter(cell + vec3(1, 1, 0)), t.x), t.y);
}

fn billows(start: vec2f, octaves: i32) -> f32 {
    var at = start;
    var sum = 0.5;
    var weight = 0.5;
    for (var octave = 0; octave < octaves; octave++) {
        sum += weight * (noise(at) - 0.5);
        at = mat2x2(1.7, 1.2, -1.2, 1.7) * at + 5.3;
        weight *= 0.53;
    }
    return sum;
}

// Alpha is how much of the sun and stars shows through.
@fragment
fn paint(in: Varyings) -> @location(0) vec4f {
    let below = normalize(in.direction);
    let direction = vec3(below.x, abs(below.y), below.z);
    var color = clear_sky(direction);
    let near_sun = pow(saturate(dot(direction, frame.to_sun)), 10.0);
    let lit = mix(frame.sky.cloud_lit * mix(0.72, 1.0, sunward(direction)), frame.sky.cloud_lit + frame.sky.glow, 0.75 * near_sun);
    let plane = direction.xz / (direction.y + 0.13);

    let warp = noise(plane * 0.7 + 3.0);
    let veil = billows(vec2(plane.x * 0.7 + plane.y * 0.25, plane.y * 1.7 + warp * 1.2) + vec2(31.0, 8.0), 5);
    let ripples = billows(plane * vec2(6.0, 9.0) + warp * 3.0, 3);
    // The sun and the moon always have a gap to shine through.
    let gap = max(pow(saturate(dot(direction, frame.to_sun)), 90.0), pow(saturate(dot(direction, frame.to_light)), 50.0) * 2.0 * frame.night);
    let cirrus = smoothstep(0.52, 0.8, veil + (ripples - 0.5) * 0.32 - 0.1 * gap) * smoothstep(0.03, 0.25, direction.y) * 0.5;
    color = mix(color, lit, cirrus);

    // A cloud is lit where there is less of it on the way to the sun.
    let at = plane * vec2(0.85, 1.15) + vec2(12.4, 41.7);
    let puffs = (ripples - 0.5) * 0.07 - 0.54 - 0.13 * gap;
    let thickness = billows(at, 6) + puffs;
    let beyond = billows(at + frame.to_sun.xz * 0.2, 4) - 0.54 - 0.13 * gap;
    let cover = smoothstep(0.0, 0.075, thickness) * smoothstep(0.015, 0.11, direction.y);
    let bright = saturate(0.55 + (thickness - beyond) * 5.0 - thickness * 3.2);
    let cloud = mix(mix(frame.sky.cloud_shade, color, 0.22), lit, bright);
    color = mix(color, cloud, cover * 0.94);

    // A calm sea is painted below the horizon, so that surfaces that face down still reflect the sunset.
    let sea = mix(frame.sky.ambient_up * vec3(0.04, 0.16, 0.2), color, 0.3 + 0.28 * exp(below.y * 4.0));
    return vec4(mix(color, sea, smoothstep(0.01, 0.05, -below.y)), 1.0 - cover);
}

@fragment
fn blur(in: Varyings) -> @location(0) vec4f {
    let direction = normalize(in.direction);
    let across = normalize(cross(direction, select(vec3(0.0, 1.0, 0.0), vec3(1.0, 0.0, 0.0), abs(direction.y) > 0.9)));
    let radius = 2.6 / f32(textureDimensions(sharper).x);
    var sum = vec4(0.0);
    for (var tap = 0; tap < 6; tap++) {
        let angle = f32(tap) * 1.0472;
        let offset = across * cos(angle) + cross(direction, across) * sin(angle);
        sum += textureSampleLevel(sharper, smooth_sampler, direction + offset * radius, 0.0);
    }
    return sum / 6.0;
}
