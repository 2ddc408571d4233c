// A wide, soft copy of the picture: shrunk step by step, and blended on the way back up.

#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput
#import sunset::screen::{size, smooth_sampler, source}

fn tent(uv: vec2f, step: vec2f) -> vec3f {
    var sum = vec3(0.0);
    for (var tap = 0; tap < 9; tap++) {
        let offset = vec2f(vec2(tap % 3 - 1, tap / 3 - 1));
        sum += textureSampleLevel(source, smooth_sampler, uv + offset * step, 0.0).rgb * (2.0 - abs(offset.x)) * (2.0 - abs(offset.y));
    }
    return sum / 16.0;
}

@fragment
fn shrink(in: FullscreenVertexOutput) -> @location(0) vec4f {
    return vec4(tent(in.uv, 0.6 * vec2(dpdx(in.uv.x), dpdy(in.uv.y))), 1.0);
}

@fragment
fn spread(in: FullscreenVertexOutput) -> @location(0) vec4f {
    return vec4(tent(in.uv, 1.0 / size()), 0.62);
}
