//! Finds the surfaces that stand between the probes of one brick.

use bevy::math::{IVec3, Vec3, Vec3Swizzles};

use super::blocks::Blocks;
use super::caster::{Caster, Crossing};
use super::layout::BrickKey;
use super::{SIDE, SPACING};
use crate::build::land::Land;
use crate::build::{Block, NEIGHBOURS};

pub const PROBES: usize = SIDE * SIDE * SIDE;
/// How far a probe looks along each axis, in probe spacings. A near slanted wall may cross an axis this far away.
const FARTHEST: f32 = 4.0;
/// Surfaces give back a little less than their colour, so that light dies down in a white room.
const BOUNCE: f32 = 0.8;
/// `glow` gives more light than it shows, as a real lamp is far brighter than a picture of it.
const GLOW_GAIN: f32 = 1.6;

pub fn index(cell: IVec3) -> usize {
    cell.x as usize + SIDE * (cell.y as usize + SIDE * cell.z as usize)
}

pub fn cell(index: usize) -> IVec3 {
    IVec3::new((index % SIDE) as i32, (index / SIDE % SIDE) as i32, (index / SIDE / SIDE) as i32)
}

/// What a probe knows of the surfaces around it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Clearance {
    /// For each side, 12 / √(distance to the next surface in probe spacings), at most 31, or 0 if there is no surface.
    pub nearness: [u8; 6],
    /// For each axis, a bit that says whether a surface along it is slanted.
    pub slanted: u8,
    /// For each side, a bit that says whether the link to the next probe is cut.
    pub cut: u8,
    pub is_solid: bool,
}

/// The surface that cuts one link, as one of its two probes sees it.
#[derive(Clone, Copy, PartialEq)]
pub struct Patch {
    pub probe: u16,
    pub side: u8,
    /// The surface's reflectance, or `None` for the land, whose light counts as part of the sky's.
    pub color: Option<Vec3>,
    pub glow: Vec3,
}

#[derive(Default, PartialEq)]
pub struct Walls {
    pub clearances: Vec<Clearance>,
    /// The patches, sorted by probe and then by side.
    pub patches: Vec<Patch>,
    /// The light that small `glow` blocks add, each with the index of its probe.
    pub emitters: Vec<(usize, Vec3)>,
}

#[derive(Clone, Copy)]
struct Nearest {
    /// The distance to the surface, in probe spacings.
    distance: f32,
    caster: Option<u32>,
    is_slanted: bool,
}

/// The nearest surface on each side of each probe.
struct Survey {
    key: BrickKey,
    sides: Vec<[Nearest; 6]>,
    solid: Vec<bool>,
}

/// Returns the block's three sizes, smallest first.
fn sizes(block: &Block) -> [f32; 3] {
    let mut sizes = block.scale.abs().to_array();
    sizes.sort_by(f32::total_cmp);
    sizes
}

impl Walls {
    pub fn find(key: BrickKey, blocks: &Blocks, land: Option<&Land>) -> Self {
        let region = key.bounds().grown(FARTHEST * SPACING);
        let (mut casters, mut glowing) = (Vec::new(), Vec::new());
        for block in blocks.within(region) {
            match sizes(&block) {
                [_, width, _] if block.material().finish().glow > 0.0 && width < SPACING => {
                    glowing.push(block)
                }
                // Thin bars are skipped: a rail or a glazing bar that lay on a link would cast the shadow of a whole
                // wall.
                [_, width, length] if width < 0.13 && length > 3.0 * width => {}
                _ => Caster::gather(&block, region, &mut casters),
            }
        }
        let open = Nearest { distance: FARTHEST, caster: None, is_slanted: false };
        let mut survey = Survey { key, sides: vec![[open; 6]; PROBES], solid: vec![false; PROBES] };
        for (number, caster) in (0..).zip(&casters) {
            (0..3).for_each(|axis| survey.add(caster, number, axis));
        }
        let mut walls = survey.walls(&casters, land);
        walls.emitters = glowing
            .iter()
            .flat_map(|block| emitters(block))
            .filter_map(|emitter| survey.lit_by(emitter, &walls))
            .collect();
        walls
    }
}

/// Returns points along a thin glowing block, each with its strength as a lamp.
fn emitters(block: &Block) -> impl Iterator<Item = (Vec3, Vec3)> {
    let [_, width, length] = sizes(block);
    let along = block.rotation * Vec3::AXES[block.scale.abs().max_position()] * length;
    let (count, light) =
        ((length / SPACING).ceil(), block.shown_color().linear() * block.material().finish().glow);
    let strength = light * GLOW_GAIN * 0.6 * (width * length / count).sqrt();
    (0..count as u32)
        .map(move |step| (block.position + along * ((step as f32 + 0.5) / count - 0.5), strength))
}

impl Survey {
    /// Converts a point in the world to the brick's probe coordinates.
    fn place(&self, point: Vec3) -> Vec3 {
        (point - self.key.probe(IVec3::ZERO)) / SPACING
    }

    /// Follows every line of probes along `axis` that may cross the caster.
    fn add(&mut self, caster: &Caster, number: u32, axis: usize) {
        let last = SIDE as i32 - 1;
        let low = self.place(caster.bounds.min).ceil().as_ivec3().max(IVec3::ZERO);
        let high = self.place(caster.bounds.max).floor().as_ivec3().min(IVec3::splat(last));
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        for (across, up) in
            (low[u]..=high[u]).flat_map(|across| (low[v]..=high[v]).map(move |up| (across, up)))
        {
            let mut at = IVec3::AXES[u] * across + IVec3::AXES[v] * up;
            let Some([entry, exit]) = caster.span(self.key.probe(at), Vec3::AXES[axis] * SPACING) else {
                continue;
            };
            let is_slanted = |end: Crossing| caster.normal(end)[axis].abs() < 0.985;
            let slanted = [is_slanted(entry), is_slanted(exit)];
            for step in ((entry.along - FARTHEST) as i32).max(0)..=((exit.along + FARTHEST) as i32).min(last)
            {
                at[axis] = step;
                let (end, distance) = match step as f32 {
                    here if here < entry.along => (0, entry.along - here),
                    here if here > exit.along => (1, here - exit.along),
                    _ => {
                        self.solid[index(at)] = true;
                        continue;
                    }
                };
                let nearest = &mut self.sides[index(at)][2 * axis + end];
                if distance < nearest.distance {
                    *nearest = Nearest { distance, caster: Some(number), is_slanted: slanted[end] };
                }
            }
        }
    }

    fn walls(&self, casters: &[Caster], land: Option<&Land>) -> Walls {
        let columns = (-1..=SIDE as i32).flat_map(|z| (-1..=SIDE as i32).map(move |x| IVec3::new(x, 0, z)));
        let land = |at| land.map_or(f32::MIN, |land| land.height(self.key.probe(at).xz()));
        let land: Vec<_> = columns.map(|at| (land(at) - self.key.probe(at).y) / SPACING).collect();
        let is_buried =
            |at: IVec3| (at.y as f32) < land[(at.z + 1) as usize * (SIDE + 2) + (at.x + 1) as usize];
        let looks: Vec<_> =
            casters.iter().map(|caster| (caster.color.linear(), caster.material.finish().glow)).collect();

        let mut walls = Walls { clearances: vec![Clearance::default(); PROBES], ..Walls::default() };
        for (probe, clearance) in walls.clearances.iter_mut().enumerate() {
            let at = cell(probe);
            clearance.is_solid = self.solid[probe] || is_buried(at);
            for (side, nearest) in self.sides[probe].iter().enumerate().filter(|_| !clearance.is_solid) {
                let (color, glow) = match nearest.caster {
                    Some(caster) => {
                        clearance.nearness[side] = (12.0 / nearest.distance.sqrt()).round().min(31.0) as u8;
                        clearance.slanted |= u8::from(nearest.is_slanted) << (side / 2);
                        looks[caster as usize]
                    }
                    None => Default::default(),
                };
                let patch = Patch { probe: probe as u16, side: side as u8, color: None, glow: Vec3::ZERO };
                if nearest.distance <= 1.0 {
                    walls.patches.push(Patch {
                        color: Some(color * BOUNCE),
                        glow: color * glow * GLOW_GAIN,
                        ..patch
                    });
                } else if is_buried(at + NEIGHBOURS[side]) {
                    walls.patches.push(patch);
                } else {
                    continue;
                }
                clearance.cut |= 1 << side;
            }
        }
        walls
    }

    /// Returns the nearest probe that has no wall between it and the emitter, and the light that it gains.
    fn lit_by(&self, (point, strength): (Vec3, Vec3), walls: &Walls) -> Option<(usize, Vec3)> {
        let place = (BrickKey::containing(point) == self.key).then(|| self.place(point))?;
        let corners = (0..8)
            .map(|corner| place.floor().as_ivec3() + IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2));
        let cells = corners.map(|at| at.clamp(IVec3::ZERO, IVec3::splat(SIDE as i32 - 1)));
        let remoteness = |&at: &IVec3| {
            let offset = place - at.as_vec3();
            let free =
                |axis: usize| self.sides[index(at)][2 * axis + usize::from(offset[axis] < 0.0)].distance;
            offset.length() + (0..3).filter(|&axis| offset[axis].abs() > free(axis)).count() as f32
        };
        let free = cells.filter(|&at| !walls.clearances[index(at)].is_solid);
        // The emitter's light is spread over the six sides of one cell.
        Some((
            index(free.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?),
            strength * 2.0 / SPACING.powi(2),
        ))
    }
}
