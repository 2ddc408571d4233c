// Draws the interface over the picture of the world, which is stretched to the window.

#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput

@group(0) @binding(0) var world: texture_2d<f32>;
@group(0) @binding(1) var overlay: texture_2d<f32>;
@group(0) @binding(2) var smooth_sampler: sampler;

@fragment
fn fragment(in: FullscreenVertexOutput) -> @location(0) vec4f {
    let over = textureLoad(overlay, vec2i(in.position.xy), 0);
    return vec4(textureSampleLevel(world, smooth_sampler, in.uv, 0.0).rgb * (1.0 - over.a) + over.rgb, 1.0);
}
