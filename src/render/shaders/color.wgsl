#define_import_path sunset::color

const LUMA: vec3f = vec3(0.2126, 0.7152, 0.0722);

fn to_linear(color: vec3f) -> vec3f {
    return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
}

fn to_srgb(color: vec3f) -> vec3f {
    return select(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, color * 12.92, color <= vec3(0.0031308));
}

// Hashes a cell to a number from 0 to 1.
fn scatter(cell: vec3i) -> f32 {
    let parts = bitcast<vec3u>(cell) * vec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
    var bits = parts.x + parts.y + parts.z;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
    return f32(bits >> 8u) / 16777216.0;
}
