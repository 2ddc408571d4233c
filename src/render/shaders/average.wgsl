// Adds this frame to the samples of a fine photo, and shows their mean.

#import sunset::screen::{screen, color_at}

@group(0) @binding(4) var earlier: texture_2d<f32>;

struct Means {
    @location(0) shown: vec4f,
    @location(1) kept: vec4f,
}

fn peak(color: vec3f) -> f32 {
    return max(color.r, max(color.g, color.b)) * screen.highlights;
}

@fragment
fn average(@builtin(position) at: vec4f) -> Means {
    let color = saturate(color_at(vec2i(at.xy)));
    // Undoing some of the grade lets a light that is out of focus stay a bright disc.
    let light = vec4(color.rgb / (1.0 - peak(color.rgb)), 1.0) * color.a;
    let mean = select(mix(textureLoad(earlier, vec2i(at.xy), 0), light, screen.weight), light, screen.weight == 1.0);
    let own = mean.rgb / max(mean.a, 1e-4);
    return Means(vec4(own / (1.0 + peak(own)), mean.a), mean);
}
