//! The light in one cube of probes, and what it passes to its neighbours.

use std::borrow::Cow;

use bevy::math::{U16Vec4, UVec4, Vec3};

use super::layout::BrickKey;
use super::probe::ProbeLight;
use super::sweep::{self, Flux, Octant, Scratch, Sheet};
use super::walls::{self, Patch, Walls};
use super::{LampMap, SIDE, Sky};
use crate::build::NEIGHBOURS;

/// A change is not passed on if it is less than this fraction of the light plus [`DIM`].
const NOTICED: f32 = 0.07;
const DIM: f32 = 0.03;
/// The fraction of a lamp's or a wall's light that the land reflects.
const LAND: Vec3 = Vec3::new(0.14, 0.18, 0.07);

/// A sheet that keeps only the upper 16 bits of each float, which is precise enough.
type Packed = Sheet<[U16Vec4; 3]>;

fn pack(light: Flux) -> U16Vec4 {
    ((bytemuck::cast::<_, UVec4>(light) + 0x8000) >> 16_u32).as_u16vec4()
}

fn unpack(light: U16Vec4) -> Flux {
    bytemuck::cast(light.as_uvec4() << 16_u32)
}

static OPEN: Packed = [[U16Vec4::new(0, 0, 0, (1f32.to_bits() >> 16) as u16); 3]; SIDE * SIDE];
static DARK: Packed = [[U16Vec4::ZERO; 3]; SIDE * SIDE];

fn differs(old: Flux, new: Flux) -> bool {
    (new - old).abs().cmpgt((old.min(new) + DIM) * NOTICED).any()
}

/// The light that leaves a brick. Sheets that are all open or all dark, as most in a large build are, take no memory.
#[derive(Default)]
pub struct Outflow {
    /// The sheet for each octant and axis. `None`, the initial value, stands for the open sky.
    diffuse: [[Option<Cow<'static, [[U16Vec4; 3]]>>; 3]; 8],
    sun: [Option<Box<Sheet<f32>>>; 3],
}

impl Outflow {
    fn sheet(&self, octant: usize, axis: usize) -> &[[U16Vec4; 3]] {
        self.diffuse[octant][axis].as_deref().unwrap_or(&OPEN)
    }

    fn sun(&self, axis: usize) -> &Sheet<f32> {
        self.sun[axis].as_deref().unwrap_or(&[1.0; SIDE * SIDE])
    }
}

#[derive(Default)]
pub struct Brick {
    pub walls: Walls,
    /// The indirect light that falls on each patch. `lamplight` has the direct light from lamps.
    caught: Vec<Flux>,
    lamplight: Vec<Vec3>,
    pub outflow: Outflow,
    /// The light at each probe. It is empty until the brick has been solved.
    pub probes: Vec<ProbeLight>,
}

/// Which neighbours have to be solved again, and whether the brick itself has to be.
#[derive(Default)]
pub struct Wakes {
    pub sides: [bool; 6],
    pub itself: bool,
}

impl Brick {
    /// Replaces the walls, and returns whether they changed. Patches that were there before keep their light.
    pub fn set_walls(&mut self, walls: Walls) -> bool {
        if walls == self.walls {
            return false;
        }
        let link = |patch: &Patch| (patch.probe, patch.side);
        let kept = |patch: &Patch| match self.walls.patches.binary_search_by_key(&link(patch), link) {
            Ok(index) => self.caught[index],
            Err(_) => Flux::W * f32::from(patch.color.is_none()),
        };
        self.caught = walls.patches.iter().map(kept).collect();
        self.walls = walls;
        true
    }

    /// Computes the lamps' direct light on each patch, and returns whether it changed.
    pub fn set_lamps(&mut self, key: BrickKey, lamps: &[&LampMap]) -> bool {
        let light = |patch: &Patch| {
            let (point, normal) =
                (key.probe(walls::cell(patch.probe.into())), -NEIGHBOURS[patch.side as usize].as_vec3());
            lamps.iter().map(|lamp| lamp.shine(point, normal)).sum()
        };
        let lamplight =
            if lamps.is_empty() { Vec::new() } else { self.walls.patches.iter().map(light).collect() };
        std::mem::replace(&mut self.lamplight, lamplight) != self.lamplight
    }

    /// Sweeps the light from the neighbours and the walls through the brick once.
    pub fn solve(&mut self, around: [Option<&Outflow>; 6], sky: &Sky, scratch: &mut Scratch) -> Wakes {
        let open = Outflow::default();
        let (around, mut wakes) = (around.map(|outflow| outflow.unwrap_or(&open)), Wakes::default());
        self.let_sun_in(around, sky, scratch, &mut wakes);
        self.light_walls(sky, scratch);
        scratch.caught.fill([Flux::ZERO; 6]);
        let mut sheets = [[[Flux::ZERO; 3]; SIDE * SIDE]; 3];
        for octant in (0..8).map(Octant) {
            for (axis, sheet) in sheets.iter_mut().enumerate() {
                for (light, [a, b, c]) in
                    sheet.iter_mut().zip(around[octant.ahead(axis) ^ 1].sheet(octant.0, axis))
                {
                    *light = [unpack(*a), unpack(*b), unpack(*c)];
                }
            }
            sweep::diffuse(octant, &self.walls.clearances, &mut sheets, scratch);
            for (axis, sheet) in sheets.iter().enumerate() {
                let (old, new) = (self.outflow.sheet(octant.0, axis).as_flattened(), sheet.as_flattened());
                // A small change is not stored, so that many of them still add up to one that is noticed.
                if old.iter().zip(new).any(|(old, new)| differs(unpack(*old), *new)) {
                    let packed: Vec<_> =
                        sheet.iter().map(|[a, b, c]| [pack(*a), pack(*b), pack(*c)]).collect();
                    let stored = if packed == DARK { Cow::Borrowed(&DARK[..]) } else { packed.into() };
                    self.outflow.diffuse[octant.0][axis] = Some(stored);
                    wakes.sides[octant.ahead(axis)] = true;
                }
            }
        }
        for (patch, caught) in self.walls.patches.iter().zip(&mut self.caught) {
            let new = scratch.caught[patch.probe as usize][patch.side as usize];
            wakes.itself |= differs(*caught * 0.5, new * 0.5);
            *caught = new;
        }
        let light = |probe| ProbeLight::of(&scratch.caught[self.stand_in(probe, &scratch.caught)]);
        self.probes = (0..walls::PROBES).map(light).collect();
        self.walls.emitters.iter().for_each(|&(probe, _)| scratch.emitters[probe] = Flux::ZERO);
        wakes
    }

    /// Returns the probe whose light this one shows. A probe inside a block uses its darkest open neighbour, so that a
    /// crevice with no probe of its own still gets light.
    fn stand_in(&self, probe: usize, caught: &[[Flux; 6]]) -> usize {
        if !self.walls.clearances[probe].is_solid {
            return probe;
        }
        let cells = NEIGHBOURS
            .into_iter()
            .map(|step| walls::cell(probe) + step)
            .filter(|cell| cell.min_element() >= 0 && cell.max_element() < SIDE as i32);
        let open = cells.map(walls::index).filter(|&other| !self.walls.clearances[other].is_solid);
        open.min_by_key(|&other| (caught[other][2] + caught[other][3]).element_sum().to_bits())
            .unwrap_or(probe)
    }

    fn let_sun_in(&mut self, around: [&Outflow; 6], sky: &Sky, scratch: &mut Scratch, wakes: &mut Wakes) {
        let octant = Octant::of(-sky.to_sun);
        let mut sheets = [0, 1, 2].map(|axis| *around[octant.ahead(axis) ^ 1].sun(axis));
        sweep::sunlight(sky.to_sun, &self.walls.clearances, &mut sheets, &mut scratch.sun);
        for (axis, sheet) in sheets.into_iter().enumerate() {
            let old = self.outflow.sun(axis);
            if old.iter().zip(&sheet).any(|(old, new)| differs(Flux::splat(*old), Flux::splat(*new))) {
                self.outflow.sun[axis] = Some(sheet.into());
                wakes.sides[octant.ahead(axis)] = true;
            }
        }
    }

    fn light_walls(&self, sky: &Sky, scratch: &mut Scratch) {
        let sun = NEIGHBOURS.map(|side| sky.sun * (-side.as_vec3()).dot(sky.to_sun).max(0.0));
        let open = NEIGHBOURS.map(|side| if side.y < 0 { sky.above } else { sky.around });
        for (index, (patch, caught)) in self.walls.patches.iter().zip(&self.caught).enumerate() {
            let (probe, side) = (patch.probe as usize, patch.side as usize);
            let light = caught.truncate() + self.lamplight.get(index).copied().unwrap_or_default();
            scratch.given[probe][side] = match patch.color {
                Some(color) => (color * (light + open[side] * caught.w + sun[side] * scratch.sun[probe])
                    + patch.glow)
                    .extend(0.0),
                None => (LAND * light).extend(caught.w),
            };
        }
        self.walls.emitters.iter().for_each(|&(probe, light)| scratch.emitters[probe] += light.extend(0.0));
    }
}
