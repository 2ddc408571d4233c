// Contact shading: how open each pixel is to the sky, judged from the depths around it.

#import sunset::screen::{screen, seen_at, surface_step}

const RADIUS: f32 = 0.9;
#ifdef HALVED
const TAPS: i32 = 12;
#else
const TAPS: i32 = 8;
#endif

@fragment
fn occlusion(@builtin(position) at: vec4f) -> @location(0) f32 {
    // The taps rotate over a small tile of texels, which the grade pass averages.
#ifdef HALVED
    let place = vec2i(at.xy);
    let pixel = 2 * place;
    let turn = f32((place.x & 1) * 2 + ((place.x + place.y) & 1)) / 4.0;
    let start = fract(turn * 3.0);
#else
    let pixel = vec2i(at.xy);
    let place = pixel + vec2i(screen.origin);
    let turn = f32((place.x % 3) * 3 + (place.y + place.x) % 3) / 9.0;
    let start = fract(turn * 4.0);
#endif
    let here = seen_at(pixel, 0);
    let normal = normalize(cross(surface_step(pixel, here, vec2(0, 1)), surface_step(pixel, here, vec2(1, 0))));
    let reach = min(RADIUS / (-here.z * screen.spread.y) / 2.0 * screen.picture.y, screen.occlusion_reach);
    var closed = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        let angle = f32(tap) * 2.39996 + turn * 6.28319;
        let offset = vec2(cos(angle), sin(angle)) * (1.5 + reach * (f32(tap) + start) / f32(TAPS));
        let toward = seen_at(pixel + vec2i(round(offset)), 0) - here;
        let apart = max(length(toward), 1e-4);
        closed += saturate(dot(normal, toward) / apart - 0.12) * (1.0 - smoothstep(RADIUS, 2.0 * RADIUS, apart));
    }
    return 1.0 - saturate(closed / f32(TAPS) * 2.2) * screen.occlusion * (1.0 - smoothstep(50.0, 110.0, -here.z));
}
