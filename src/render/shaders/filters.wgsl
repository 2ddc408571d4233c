// The filters that need only colour and depth. Their rules are stated for sRGB values.

#import sunset::{
    color::{to_linear, to_srgb, LUMA},
    screen::{screen, source, smooth_sampler, color_at, seen_at, size, surface_step},
}

@fragment
fn grayscale(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let color = color_at(vec2i(at.xy));
    return vec4(to_linear(vec3(dot(to_srgb(color.rgb), LUMA))), color.a);
}

@fragment
fn edges(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(at.xy);
    let apart = max(vec2i(round(screen.picture / 300.0)), vec2(1));
    var sum = -9.0 * to_srgb(color_at(pixel).rgb);
    for (var tap = 0; tap < 9; tap++) {
        sum += to_srgb(color_at(pixel + vec2(tap % 3 - 1, tap / 3 - 1) * apart).rgb);
    }
    return vec4(to_linear(saturate(sum)), color_at(pixel).a);
}

@fragment
fn fog(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let thickness = 1.0 - exp(-length(seen_at(vec2i(at.xy), 0)) / 60.0);
    let radius = (0.4 + 2.0 * thickness) * screen.picture.y / 720.0;
    var sum = vec4(0.0);
    for (var tap = 0; tap < 9; tap++) {
        let offset = vec2f(vec2(tap % 3 - 1, tap / 3 - 1)) * radius;
        let color = textureSampleLevel(source, smooth_sampler, (at.xy + offset) / size(), 0.0);
        sum += vec4(color.rgb, 1.0) * color.a;
    }
    let blurred = to_srgb(sum.rgb / max(sum.a, 1e-4));
    return vec4(to_linear(mix(blurred, screen.fog_color, 0.08 + 0.7 * thickness)), sum.a / 9.0);
}

@fragment
fn contours(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(at.xy);
    let color = color_at(pixel);
    let here = seen_at(pixel, 0);
    let up = vec3(screen.world_from_view[0].y, screen.world_from_view[1].y, screen.world_from_view[2].y);
    let height = dot(up, here) + screen.world_from_view[3].y;
    let steps = mat2x3(surface_step(pixel, here, vec2(1, 0)), surface_step(pixel, here, vec2(0, 1)));
    let climb = length(up * steps);
    let tilt = 1.0 - abs(dot(up, normalize(cross(steps[0], steps[1]))));

    let lines = height / screen.contour_spacing;
    let pixels_away = abs(lines - round(lines)) * screen.contour_spacing / max(climb, 1e-7);
    let half_width = max(screen.picture.y / 720.0, 0.7) * select(0.7, 1.2, i32(round(lines)) % 5 == 0);
    var ink = saturate(half_width + 0.5 - pixels_away);
    // Lines fade on level ground, where one would cover the whole floor, and where they crowd into a smear.
    ink *= smoothstep(0.0004, 0.002, tilt) * (1.0 - smoothstep(0.2, 0.45, climb / screen.contour_spacing));
    ink *= f32(height > screen.contour_floor && -here.z < 5000.0);
    let line = select(vec3(0.03, 0.012, 0.008), vec3(0.9, 0.72, 0.5), dot(color.rgb, LUMA) < 0.16);
    return vec4(mix(color.rgb, line, ink * 0.85), color.a);
}
