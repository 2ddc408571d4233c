//! Carries light through one brick, in 24 directions and in the sun's.
//!
//! Light in a direction reaches a probe from its three neighbours upstream, in shares that follow the direction, or
//! from the surface that cuts such a link. One pass in the right order gives every probe its light, with no noise.

use bevy::math::{Vec3, Vec4};

use super::SIDE;
use super::walls::{Clearance, PROBES};

/// An amount of light: a colour, and in `w` the fraction of the sky's light, which the shader colours.
pub type Flux = Vec4;
/// The light that crosses one side of a brick, with one value for each probe on that side.
pub type Sheet<T> = [T; SIDE * SIDE];

/// Each of an octant's three directions leans toward one axis. That axis has the weight `ALONG`, the others `ACROSS`.
const ALONG: f32 = 0.554;
const ACROSS: f32 = (1.0 - ALONG) / 2.0;
const STRIDES: [isize; 3] = [1, SIDE as isize, (SIDE * SIDE) as isize];

/// The light that the walls of a brick give off, and the light that falls on them.
pub struct Scratch {
    /// For each probe and side, the light given off by the surface that cuts that link.
    pub given: Vec<[Flux; 6]>,
    pub emitters: Vec<Flux>,
    /// For each probe and side, the light that a surface on that side would receive.
    pub caught: Vec<[Flux; 6]>,
    pub sun: Vec<f32>,
}

impl Default for Scratch {
    fn default() -> Self {
        let sides = vec![[Flux::ZERO; 6]; PROBES];
        Self {
            given: sides.clone(),
            emitters: vec![Flux::ZERO; PROBES],
            caught: sides,
            sun: vec![0.0; PROBES],
        }
    }
}

/// One of the eight octants of directions, as a bit for each axis along which light runs backward.
#[derive(Clone, Copy, PartialEq)]
pub struct Octant(pub usize);

impl Octant {
    pub fn of(direction: Vec3) -> Self {
        Self(direction.is_negative_bitmask() as usize)
    }

    /// Returns the side that the light runs toward along an axis.
    pub fn ahead(self, axis: usize) -> usize {
        2 * axis + (self.0 >> axis & 1)
    }

    /// Returns the first probe of a sweep, and the step to the next along each axis.
    fn order(self) -> (isize, [isize; 3]) {
        let steps =
            [0, 1, 2].map(|axis| if self.0 >> axis & 1 == 1 { -STRIDES[axis] } else { STRIDES[axis] });
        (steps.iter().map(|step| (-step).max(0) * (SIDE as isize - 1)).sum(), steps)
    }
}

/// Turns the sheets that flow in into those that flow out, and adds to what the probes have caught.
///
/// This is the hot loop, and is written out for builds that are only lightly optimised.
pub fn diffuse(
    octant: Octant,
    clearances: &[Clearance],
    sheets: &mut [Sheet<[Flux; 3]>; 3],
    scratch: &mut Scratch,
) {
    let ((first, steps), [along_x, along_y, along_z]) = (octant.order(), sheets);
    let ahead = [0, 1, 2].map(|axis| octant.ahead(axis));
    let behind = ahead.map(|side| side ^ 1);
    for z in 0..SIDE {
        for y in 0..SIDE {
            let mut probe = first + z as isize * steps[2] + y as isize * steps[1] - steps[0];
            let mut light = along_x[z * SIDE + y];
            for x in 0..SIDE {
                probe += steps[0];
                let (probe, clearance) = (probe as usize, &clearances[probe as usize]);
                let (from_y, from_z) = (&mut along_y[z * SIDE + x], &mut along_z[y * SIDE + x]);
                if clearance.is_solid {
                    light = [Flux::ZERO; 3];
                } else {
                    if clearance.cut != 0 {
                        let given = &scratch.given[probe];
                        if clearance.cut >> behind[0] & 1 == 1 {
                            light = [given[behind[0]]; 3];
                        }
                        if clearance.cut >> behind[1] & 1 == 1 {
                            *from_y = [given[behind[1]]; 3];
                        }
                        if clearance.cut >> behind[2] & 1 == 1 {
                            *from_z = [given[behind[2]]; 3];
                        }
                    }
                    let emitter = scratch.emitters[probe];
                    light = [
                        light[0] * ALONG + (from_y[0] + from_z[0]) * ACROSS + emitter,
                        from_y[1] * ALONG + (light[1] + from_z[1]) * ACROSS + emitter,
                        from_z[2] * ALONG + (light[2] + from_y[2]) * ACROSS + emitter,
                    ];
                    // Four octants run toward each side.
                    let (caught, all) =
                        (&mut scratch.caught[probe], (light[0] + light[1] + light[2]) * (ACROSS / 4.0));
                    caught[ahead[0]] += all + light[0] * ((ALONG - ACROSS) / 4.0);
                    caught[ahead[1]] += all + light[1] * ((ALONG - ACROSS) / 4.0);
                    caught[ahead[2]] += all + light[2] * ((ALONG - ACROSS) / 4.0);
                }
                (*from_y, *from_z) = (light, light);
            }
            along_x[z * SIDE + y] = light;
        }
    }
}

/// Sweeps sunlight as [`diffuse`] does, writing the fraction of the sun that each probe sees to `seen`.
pub fn sunlight(to_sun: Vec3, clearances: &[Clearance], sheets: &mut [Sheet<f32>; 3], seen: &mut [f32]) {
    let (octant, shares) = (Octant::of(-to_sun), to_sun.abs() / to_sun.abs().element_sum());
    let ((first, steps), [along_x, along_y, along_z]) = (octant.order(), sheets);
    let behind = [0, 1, 2].map(|axis| 1 << (octant.ahead(axis) ^ 1));
    for z in 0..SIDE {
        for y in 0..SIDE {
            for x in 0..SIDE {
                let probe =
                    (first + z as isize * steps[2] + y as isize * steps[1] + x as isize * steps[0]) as usize;
                let from =
                    (&mut along_x[z * SIDE + y], &mut along_y[z * SIDE + x], &mut along_z[y * SIDE + x]);
                let cut = if clearances[probe].is_solid { u8::MAX } else { clearances[probe].cut };
                let open = |axis: usize, light: f32| if cut & behind[axis] == 0 { light } else { 0.0 };
                seen[probe] = shares.dot(Vec3::new(open(0, *from.0), open(1, *from.1), open(2, *from.2)));
                (*from.0, *from.1, *from.2) = (seen[probe], seen[probe], seen[probe]);
            }
        }
    }
}
