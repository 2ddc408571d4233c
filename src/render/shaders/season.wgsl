// What the season does to colours. In summer every function returns what it is given.
#define_import_path sunset::season

#import sunset::{color::LUMA, frame::frame}

const SNOW: vec3f = vec3(0.6, 0.67, 0.78);

// Returns the colour of grass. What is not green, such as a flower or a pebble, keeps its colour.
fn grass(color: vec3f) -> vec3f {
    let greenness = saturate((color.g - max(color.r, color.b)) / (color.g + 1e-4) * 7.0);
#ifdef SPRING
    return mix(color, color * vec3(0.95, 1.2, 0.95), greenness);
#else ifdef AUTUMN
    return mix(color, dot(color, LUMA) * vec3(1.3, 0.95, 0.27), 0.72 * greenness);
#else ifdef WINTER
    return mix(color, dot(color, LUMA) * vec3(2.1, 1.6, 0.95), greenness);
#else
    return color;
#endif
}

// Returns the colour of a deciduous tree's leaves. `own` is from 0 to 1 for the tree, and `clump` varies over its crown.
fn leaves(color: vec3f, own: f32, clump: f32) -> vec3f {
#ifdef SPRING
    let blossom = mix(vec3(1.15, 0.5, 0.85), vec3(1.2, 0.9, 1.3), saturate(fract(own * 7.0) * 1.2 - 0.2 + 0.25 * clump));
    let is_in_bloom = max(step(color.g, color.r), step(0.75, own));
    return mix(color * vec3(1.35, 1.3, 1.0), blossom, is_in_bloom);
#else ifdef AUTUMN
    let turned = saturate(own + 0.22 * clump);
    return mix(mix(vec3(0.85, 0.55, 0.05), vec3(0.88, 0.26, 0.03), saturate(turned * 2.0)), vec3(0.62, 0.07, 0.03), saturate(turned * 2.0 - 1.1));
#else
    return color;
#endif
}

// Returns the snow's colour. It is darkened where it faces the sun, or it would burn out and lose its shape.
fn snow_color(normal: vec3f) -> vec3f {
    let sunlight = frame.sky.light * (saturate(dot(normal, frame.to_light)) + 0.2);
    return SNOW / (0.85 + 0.42 * dot(sunlight, LUMA));
}

// Returns how much snow lies on a surface. `upward` is its normal's y, and `drift` from 0 to 1 roughens the snow's edge.
fn snow(position: vec3f, upward: f32, outdoors: f32, drift: f32) -> f32 {
#ifdef WINTER
    let above_tide = saturate((position.y - frame.sea_level - 0.5 - 0.6 * drift) * 4.0);
    return saturate((upward - 0.28 - 0.3 * drift) * 9.0) * saturate((outdoors - 0.972) * 40.0) * above_tide;
#else
    return 0.0;
#endif
}
