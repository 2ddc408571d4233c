// The sky as surfaces see it: the cube map, with what is too sharp for it drawn on top.
#define_import_path sunset::sky

#import sunset::{bindings::{sky_cube, clamped}, color::scatter, frame::frame}

// Each smaller level of the cube map is blurrier, down to 4 texels a side.
fn sky_reflection(direction: vec3f, roughness: f32) -> vec3f {
    let last = f32(textureNumLevels(sky_cube) - 1u);
    let level = last + 1.7 * log2(max(roughness, 1e-3));
    return textureSampleLevel(sky_cube, clamped, direction, max(level, 0.0)).rgb;
}

fn disc(direction: vec3f, centre: vec3f, radius: f32) -> f32 {
    return 1.0 - smoothstep(0.88 * radius, 1.08 * radius, distance(direction, centre));
}

fn stars(direction: vec3f) -> vec3f {
    let place = direction * 110.0;
    let cell = vec3i(floor(place));
    let chance = scatter(cell);
    let star = vec3f(cell) + 0.3 + 0.4 * fract(chance * vec3(97.0, 331.0, 733.0));
    let spark = 1.0 - smoothstep(0.03, 0.2, distance(place, normalize(star) * 110.0));
    let warmth = fract(chance * 1500.0);
    return mix(vec3(0.7, 0.8, 1.0), vec3(1.0, 0.85, 0.7), warmth) * spark * (pow(chance, 120.0) * 1.6 + pow(chance, 14.0) * 0.16);
}

fn sky_picture(direction: vec3f) -> vec3f {
    let texel = textureSampleLevel(sky_cube, clamped, direction, 0.0);
    let sun = (frame.sky.glow * 7.0 + vec3(2.0, 1.6, 0.9)) * disc(direction, frame.to_sun, 0.021);
#ifdef STARS
    let moon = vec3(1.7, 1.75, 1.8) * disc(direction, frame.to_light, 0.017)
        + vec3(0.05, 0.07, 0.11) * exp(-12.0 * distance(direction, frame.to_light));
    let night = (moon + stars(direction) * smoothstep(0.0, 0.2, direction.y)) * frame.night;
#else
    let night = vec3(0.0);
#endif
    return texel.rgb + (sun + night) * texel.a * step(0.0, direction.y);
}
