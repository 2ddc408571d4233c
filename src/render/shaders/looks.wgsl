// The lighting models. Each look defines `respond`, its response to one light, and `shade`, which sums the lights.
#define_import_path sunset::looks

#import bevy_pbr::lighting::{D_GGX, V_SmithGGXCorrelated, F_Schlick_vec}
#import bevy_render::maths::PI
#import sunset::{
    color::{to_linear, to_srgb, LUMA},
    frame::frame,
    sky::sky_picture,
    types::Surface,
}

struct Terms {
    diffuse: vec3f,
    specular: vec3f,
}

fn add(a: Terms, b: Terms) -> Terms {
    return Terms(a.diffuse + b.diffuse, a.specular + b.specular);
}

fn scaled(terms: Terms, light: vec3f) -> Terms {
    return Terms(terms.diffuse * light, terms.specular * light);
}

fn head_on_reflectance(surface: Surface) -> vec3f {
    return mix(vec3(surface.reflectance), surface.color, surface.metallic);
}

fn respond(surface: Surface, to_light: vec3f) -> Terms {
    let facing = dot(surface.normal, to_light);
    let diffuse = max(facing, 0.0);
#ifdef MATTE
    return Terms(vec3(diffuse + surface.translucency * 0.5), vec3(0.0));
#else ifdef PHYSICAL
    let half = normalize(to_light + surface.to_eye + 1e-6);
    let width = max(surface.roughness * surface.roughness, 0.008);
    let seen = max(dot(surface.normal, surface.to_eye), 1e-3);
    let lobe = D_GGX(width, saturate(dot(surface.normal, half))) * V_SmithGGXCorrelated(width, seen, diffuse);
    let fresnel = F_Schlick_vec(head_on_reflectance(surface), saturate(surface.reflectance * 50.0), saturate(dot(to_light, half)));
    let behind = saturate(0.4 - 0.6 * dot(to_light, surface.to_eye));
    return Terms(vec3(diffuse + surface.translucency * behind * behind), fresnel * min(lobe * diffuse * PI, surface.glare));
#else
    let mirrored = max(dot(reflect(-to_light, surface.normal), surface.to_eye), 1e-6);
#ifdef LOOK_TOON
    let highlight = 0.35 * step(0.94, mirrored) + 0.65 * step(0.982, mirrored);
    return Terms(vec3(floor(min(diffuse, 0.9999) * frame.toon_bands) / frame.toon_bands), vec3(highlight * step(0.0, facing)));
#else
    return Terms(vec3(diffuse), vec3(pow(mirrored, frame.phong.w) * saturate(facing * 20.0)));
#endif
#endif
}

fn physical_sum(surface: Surface, ambient: vec3f, direct: Terms) -> vec3f {
#ifdef MATTE
    return surface.color * 0.98 * (ambient * surface.openness + direct.diffuse) + surface.glow;
#else
    let grazing = 1.0 - saturate(dot(surface.normal, surface.to_eye));
    let head_on = head_on_reflectance(surface);
    let edge_on = max(vec3(1.0 - surface.roughness), head_on);
    let mirrored = mix(head_on, edge_on, grazing * grazing * grazing * grazing * grazing);
    // Metal keeps a little diffuse colour, or it would be black wherever it mirrors shade.
    let body = surface.color * (1.0 - mix(0.96, 0.84, saturate(surface.roughness * 7.0)) * surface.metallic) * (1.0 - mirrored * (1.0 - surface.metallic));
    return body * (ambient * surface.openness + direct.diffuse) + direct.specular
        + surface.reflection * mirrored * surface.openness + surface.glow;
#endif
}

fn phong_sum(surface: Surface, ambient: vec3f, direct: Terms) -> vec3f {
    let body = frame.phong.x * ambient * surface.openness + frame.phong.y * direct.diffuse;
    return surface.color * body + frame.phong.z * surface.specular * direct.specular + surface.glow;
}

fn toon_sum(surface: Surface, direct: Terms) -> vec3f {
    // One generous ambient colour keeps each band flat and the shaded side bright.
    let ambient = (frame.sky.ambient_up + frame.sky.ambient_side) * 0.58 * mix(0.03, 1.0, floor(surface.outdoors * 2.0 + 0.5) / 2.0);
    let color = surface.color * (ambient + direct.diffuse) + step(0.2, surface.specular) * 0.5 * direct.specular;
    let on_rim = surface.rounded && abs(dot(surface.normal, surface.to_eye)) < frame.toon_rim;
    return color * select(1.0, 0.2, on_rim) + surface.glow;
}

// Gooch's formula gives display colours, so it works on sRGB values.
fn gooch_sum(surface: Surface, sunlit: f32, lamps: Terms, highlight: vec3f) -> vec3f {
#ifdef SEA
    let base = vec3(0.5, 0.72, 1.45) + surface.color * vec3(0.5, 0.35, 0.0);
#else ifdef INLAND_WATER
    let base = vec3(0.5, 0.72, 1.45) + surface.color * vec3(0.5, 0.35, 0.0);
#else ifdef BLOCK
    let base = to_srgb(surface.color);
#else ifdef MODEL
    let base = to_srgb(surface.color);
#else
    // Scenery is shaded as nearly white paper. In its own colours, the warm side would be khaki.
    let base = vec3(1.26, 0.97, 1.45) + 0.3 * (to_srgb(surface.color) - 0.4);
#endif
    let cool = vec3(0.0, 0.0, frame.gooch.x) + frame.gooch.z * base;
    let warm = vec3(frame.gooch.y, frame.gooch.y, 0.0) + frame.gooch.w * base;
    let toward = (1.0 + dot(surface.normal, frame.to_light)) / 2.0;
    let by_day = mix(min(toward, 0.25 + 0.2 * toward), toward, sunlit) * (1.0 - 0.6 * frame.night);
    let warmth = saturate(by_day + 0.6 * dot(lamps.diffuse, LUMA));
    let lit = saturate(surface.outdoors + sunlit * step(0.5, toward) + dot(lamps.diffuse, LUMA));
    return to_linear(mix(cool, warm, warmth)) * lit + surface.specular * highlight + surface.glow;
}

fn shade(surface: Surface, ambient: vec3f, sunlit: f32, lamps: Terms) -> vec3f {
    let direct = add(lamps, scaled(respond(surface, frame.to_light), frame.sky.light * sunlit));
#ifdef PHYSICAL
    var color = physical_sum(surface, ambient, direct);
#ifdef BLOCK
#ifdef LOOK_MIRROR
    let mirrored = sky_picture(reflect(-surface.to_eye, surface.normal)) + lamps.specular + 0.1 * lamps.diffuse;
    color = mix(color, mirrored + surface.glow, frame.mirror_mix);
#endif
#ifdef LOOK_GLASS
    let through = sky_picture(refract(-surface.to_eye, faceForward(surface.normal, -surface.to_eye, surface.normal), frame.glass_ratio));
    // Glass that bends nothing also reflects nothing, and keeps none of its colour.
    let density = saturate((1.0 - frame.glass_ratio) / 0.3);
    let grazing = pow(1.0 - saturate(dot(surface.normal, surface.to_eye)), 3.0);
    let stained = through * mix(vec3(1.0), 0.25 + 1.1 * sqrt(surface.color), 0.6 * density);
    let glint = direct.specular + 0.1 * lamps.diffuse;
    color = mix(stained, surface.reflection, 0.7 * grazing * density) + glint * density + surface.glow;
#endif
#endif
    return color;
#else ifdef LOOK_TOON
    return toon_sum(surface, direct);
#else ifdef LOOK_GOOCH
    return gooch_sum(surface, sunlit, lamps, direct.specular);
#else
    return phong_sum(surface, ambient, direct);
#endif
}
