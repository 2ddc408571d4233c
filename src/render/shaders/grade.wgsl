// The grade pass, which turns the scene's light into the picture's colours.

#import sunset::{color::scatter, screen::{screen, source, color_at, inside, smooth_sampler}}

#ifdef OCCLUSION
@group(0) @binding(4) var openness: texture_2d<f32>;
#endif
#ifdef BLOOM
@group(0) @binding(5) var bloom: texture_2d<f32>;
#endif

// Values below this are left alone, so that the looks keep their formulas.
const KNEE: f32 = 0.6;

fn roll_off(light: vec3f) -> vec3f {
    // Very bright light spills into the other channels, as on film.
    let spilled = light + 0.05 * max(max(light.r, max(light.g, light.b)) - 1.5, 0.0);
    let over = max(spilled - KNEE, vec3(0.0)) / (1.0 - KNEE);
    return min(spilled, vec3(KNEE)) + (1.0 - KNEE) * over / (1.0 + over);
}

// Clamps the light, so that a bright glint does not spread to its neighbours.
fn bounded(light: vec3f) -> vec3f {
    return clamp(light, vec3(0.0), vec3(1.5));
}

// A pixel that differs from its neighbours both across and up is a step of a jagged edge, and is blended with them.
// Any other is sharpened, since the picture is about to be stretched.
fn smoothed(pixel: vec2i, own: vec3f) -> vec3f {
    let middle = bounded(own);
    let left = bounded(color_at(pixel - vec2(1, 0)).rgb);
    let right = bounded(color_at(pixel + vec2(1, 0)).rgb);
    let above = bounded(color_at(pixel - vec2(0, 1)).rgb);
    let below = bounded(color_at(pixel + vec2(0, 1)).rgb);
    let around = vec4(left.g, right.g, above.g, below.g) + 0.5 * vec4(left.r, right.r, above.r, below.r);
    let contrasts = abs(sqrt(around) - sqrt(middle.g + 0.5 * middle.r));
    let is_step = saturate(min(contrasts.x + contrasts.y, contrasts.z + contrasts.w) * 8.0 - 0.2);
    let changed = mix(middle, (left + right + above + below) / 4.0, mix(-0.7, 0.5, is_step));
    let least = min(middle, min(min(left, right), min(above, below)));
    let most = max(middle, max(max(left, right), max(above, below)));
    return own - middle + clamp(changed, 0.9 * least, 1.1 * most);
}

@fragment
fn grade(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(at.xy);
    var texel = textureLoad(source, pixel, 0);
#ifdef SMOOTHING
    texel = vec4(smoothed(pixel, texel.rgb), texel.a);
#endif
    // Edges were averaged with a transparent backdrop. Dividing by alpha gives the straight colour that a PNG needs.
    var light = texel.rgb / max(texel.a, 1e-3) * screen.exposure;
#ifdef OCCLUSION
    var open = 0.0;
#ifdef HALVED
    for (var tap = 0; tap < 4; tap++) {
        open += textureLoad(openness, inside(pixel + 2 * vec2(tap & 1, tap >> 1u)) / 2, 0).r / 4.0;
    }
#else
    for (var tap = 0; tap < 9; tap++) {
        open += textureLoad(openness, inside(pixel + vec2(tap % 3 - 1, tap / 3 - 1)), 0).r / 9.0;
    }
#endif
    // Bright light is direct light or a glow, so occlusion does not dim it.
    light *= mix(mix(vec3(0.3, 0.28, 0.36), vec3(1.0), open), vec3(1.0), smoothstep(0.5, 2.0, light.r + light.g));
#endif
    let place = (at.xy + screen.origin) / screen.picture;
#ifdef BLOOM
    light = mix(light, textureSampleLevel(bloom, smooth_sampler, place, 0.0).rgb * screen.exposure, 0.07);
#endif
    let off_centre = place * 2.0 - 1.0;
    light *= 1.0 - 0.9 * screen.vignette * smoothstep(0.15, 1.9, dot(off_centre, off_centre));
    let color = roll_off(max(light, vec3(0.0)));
    // Noise of one 8-bit step hides banding in the sky.
    let noise = (scatter(vec3(pixel + vec2i(screen.origin), 0)) - 0.5) * screen.dither * (sqrt(color) + 0.03) * 0.009;
    return vec4(saturate(color + noise), saturate(texel.a));
}
