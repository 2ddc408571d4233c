//! Fills solids and models with cubes of one size.

use bevy::math::{DVec3, IVec2, IVec3, Vec3, Vec3Swizzles};
use bevy::platform::collections::HashMap;

use super::Cause;
use super::texture::Colors;
use crate::build::{Block, Bounds, Build, Edit, Id, Model, Paint, Shape};
use crate::platform::progress;

/// How many cells may be tested, as a multiple of the most that may be filled.
const EFFORT: f64 = 24.0;

pub struct Voxels {
    /// The side of a cell, in metres.
    size: f32,
    most: usize,
    /// The paint of each filled cell, with the strength of its claim. A stronger claim replaces a weaker one.
    cells: HashMap<IVec3, (f32, Paint)>,
    colors: Colors,
    steps: usize,
}

/// Returns the cells that `blocks` fill, from the ground up. Fails if there would be more than `most`.
pub fn of(blocks: &[&Block], size: f32, most: usize) -> Result<Vec<(IVec3, Paint)>, Cause> {
    let blocks = || blocks.iter().filter(|block| block.as_lamp().is_none());
    let effort: f64 = blocks().map(|block| effort(block, size)).sum();
    if effort > EFFORT * most as f64 {
        return Err(Cause::TooManyVoxels(most));
    }
    progress::begin("Filling voxels", effort as usize);
    let mut voxels = Voxels { size, most, cells: HashMap::new(), colors: Colors::default(), steps: 0 };
    for block in blocks() {
        block.as_model().map_or(Ok(()), |model| voxels.add_model(block, model))?;
        if let Some(paint) = block.paint().filter(|_| block.is_solid()) {
            voxels.add_solid(block, paint)?;
        }
    }
    let mut cells: Vec<_> = voxels.cells.into_iter().map(|(cell, (_, paint))| (cell, paint)).collect();
    cells.sort_unstable_by_key(|(cell, _)| (cell.y, cell.z, cell.x));
    Ok(cells)
}

/// Converts a model to cubes, which stay in the model's group.
pub fn blocks_of(model: &Block, size: f32, most: usize) -> Result<Vec<Block>, Cause> {
    let cube = |(cell, paint): (IVec3, Paint)| Block {
        scale: Vec3::splat(size),
        group: model.group,
        ..Block::new(Shape::Cube, paint, (cell.as_vec3() + 0.5) * size)
    };
    Ok(of(&[model], size, most)?.into_iter().map(cube).collect())
}

/// Turns the models among `blocks` into at most `most` cubes in all. One that is on a joint becomes a group.
pub fn replacing_models<'a>(
    build: &Build,
    blocks: impl Iterator<Item = (Id, &'a Block)>,
    size: f32,
    most: usize,
) -> Result<Edit, Cause> {
    let mut models: Vec<_> = blocks.filter(|(_, block)| block.as_model().is_some()).collect();
    models.sort_by_key(|(id, _)| *id);
    let (mut cubes, mut unused) = (Vec::new(), build.unused_groups());
    for &(id, model) in &models {
        let is_joined = build.joints().any(|(_, joint)| joint.ends().any(|&end| end == id));
        let group = model.group.or_else(|| is_joined.then(|| unused.next()).flatten());
        cubes.extend(blocks_of(&Block { group, ..model.clone() }, size, most)?);
        if cubes.len() > most {
            return Err(Cause::TooManyVoxels(most));
        }
    }
    Ok(Edit::adding(build.untaken(&cubes)).then(Edit::removing(models.iter().map(|(id, _)| *id))))
}

/// Whether a block is an axis-aligned cube whose sides lie exactly on the grid of cells.
pub fn fits(block: &Block, size: f32) -> bool {
    let Bounds { min, max } = block.outer_bounds();
    block.is(Shape::Cube)
        && block.is_square()
        && [min / size, max / size].iter().all(|corner| corner.abs_diff_eq(corner.round(), 0.01))
}

/// Estimates how many cells are tested to fill a block.
fn effort(block: &Block, size: f32) -> f64 {
    let Some(model) = block.as_model() else {
        return (block.outer_bounds().size().as_dvec3() / f64::from(size)).max(DVec3::ONE).element_product();
    };
    let triangles =
        model.parts.iter().flat_map(|part| part.triangles.iter().map(|&triangle| part.corners(triangle)));
    let samples =
        triangles.map(|corners| samples(corners.map(|corner| corner.position * block.scale / size)).1);
    samples.map(|[along, across]| f64::from(along) * f64::from(across)).sum()
}

/// Returns the corner opposite a triangle's shortest side, and the sample counts along and across it, two per cell.
fn samples(corners: [Vec3; 3]) -> (usize, [u32; 2]) {
    let sides = Vec3::from([0, 1, 2].map(|at| corners[(at + 1) % 3].distance(corners[(at + 2) % 3])));
    (
        sides.min_position(),
        [sides.max_element(), sides.min_element()].map(|length| (2.0 * length).ceil().max(1.0) as u32),
    )
}

fn between(low: IVec3, high: IVec3) -> impl Iterator<Item = IVec3> {
    (low.y..=high.y).flat_map(move |y| {
        (low.z..=high.z).flat_map(move |z| (low.x..=high.x).map(move |x| IVec3::new(x, y, z)))
    })
}

impl Voxels {
    fn step(&mut self) -> Result<(), Cause> {
        self.steps += 1;
        progress::step(self.steps)?;
        if self.cells.len() > self.most { Err(Cause::TooManyVoxels(self.most)) } else { Ok(()) }
    }

    fn claim(&mut self, cell: IVec3, claim: f32, paint: Paint) -> Result<(), Cause> {
        let best = self.cells.entry(cell).or_insert((claim, paint));
        if claim > best.0 {
            *best = (claim, paint);
        }
        self.step()
    }

    /// Fills a solid's cells. A solid thinner than a cell is taken as one cell thick, so that walls have no holes.
    fn add_solid(&mut self, block: &Block, paint: Paint) -> Result<(), Cause> {
        let extent = block.scale.abs() / self.size;
        let thick = Block {
            position: block.position / self.size,
            scale: extent.max(Vec3::ONE) * block.scale.signum(),
            ..block.clone()
        };
        let (Bounds { min, max }, claim) = (thick.outer_bounds(), extent.min(Vec3::ONE).element_product());
        let (mut is_shown, back) = (false, block.rotation.inverse());
        // The centre is offset slightly, so that sides through the centres of cells fill only one row of them.
        let middle = Vec3::splat(0.501);
        for cell in between((min - middle).ceil().as_ivec3(), (max - middle).floor().as_ivec3()) {
            if block.shape().contains(back * (cell.as_vec3() + middle - thick.position) / thick.scale) {
                self.claim(cell, claim, paint)?;
                is_shown = true;
            }
        }
        if is_shown { self.step() } else { self.claim(thick.position.floor().as_ivec3(), claim, paint) }
    }

    /// Fills a model's surface, and then its inside in each column that enters it as often as it leaves.
    fn add_model(&mut self, block: &Block, model: &Model) -> Result<(), Cause> {
        let (bounds, transform) = (block.bounds(), block.transform());
        // The model is moved onto the grid, so that flat sides are one cell thick.
        let low = (bounds.min / self.size).round();
        let high = low + (bounds.size() / self.size - 0.01).floor().max(Vec3::ZERO);
        let (size, mut crossings) = (self.size, Vec::new());
        for (part, &triangle) in
            model.parts.iter().flat_map(|part| part.triangles.iter().map(move |triangle| (part, triangle)))
        {
            let corners = part.corners(triangle);
            let points = corners.map(|corner| (transform * corner.position - bounds.min) / size + low);
            let outward = (points[1] - points[0]).cross(points[2] - points[0]).normalize_or_zero()
                * block.scale.element_product().signum();
            let (first, [along, across]) = samples(points);
            for (row, column) in (0..along).flat_map(|row| (0..across).map(move |column| (row, column))) {
                let (far, side) = ((row as f32 + 0.6) / along as f32, (column as f32 + 0.5) / across as f32);
                let mut weights = Vec3::splat(1.0 - far);
                (weights[(first + 1) % 3], weights[(first + 2) % 3]) = (far * side, far * (1.0 - side));
                let point =
                    points[0] * weights.x + points[1] * weights.y + points[2] * weights.z - outward * 0.002;
                let Some(color) = self.colors.at(part, &corners, weights) else { continue };
                let (cell, paint) = (
                    point.floor().clamp(low, high),
                    Paint::new(part.coat.material(), model.tinted(color, block.color())),
                );
                self.claim(cell.as_ivec3(), 3.0 - point.distance(cell + 0.5), paint)?;
            }
            crossings
                .extend(columns_through(points).map(|(column, y)| (column.to_array(), y, outward.y < 0.0)));
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for column in crossings.chunk_by(|a, b| a.0 == b.0) {
            let change = |is_entering: bool| if is_entering { 1 } else { -1 };
            let is_closed = column.iter().map(|crossing| change(crossing.2)).sum::<i32>() == 0;
            let (mut depth, [x, z], mut paint) = (0, column[0].0, None);
            for pair in column.windows(2).filter(|_| is_closed && model.plant.is_none()) {
                depth += change(pair[0].2);
                for cell in (pair[0].1.floor() as i32..pair[1].1.round() as i32)
                    .filter(|_| depth != 0)
                    .map(|y| IVec3::new(x, y, z))
                {
                    paint = self.cells.get(&cell).map(|(_, paint)| *paint).or(paint);
                    paint.map_or(Ok(()), |paint| self.claim(cell, 0.0, paint))?;
                }
            }
        }
        Ok(())
    }
}

/// The upright columns of cells whose middles pass through a triangle, each with the height there.
fn columns_through(points: [Vec3; 3]) -> impl Iterator<Item = (IVec2, f32)> {
    // The columns are slightly off centre, so that they miss the edges of a model that is aligned with the grid.
    let [a, b, c] = points.map(|point| point.as_dvec3() - DVec3::new(0.500_137, 0.0, 0.500_291));
    let rows = a.z.min(b.z).min(c.z).ceil() as i32..=a.z.max(b.z).max(c.z).floor() as i32;
    rows.flat_map(move |z| {
        let meets = |(from, to): (DVec3, DVec3)| {
            ((from.z > z.into()) != (to.z > z.into()))
                .then(|| from.lerp(to, (f64::from(z) - from.z) / (to.z - from.z)).xy())
        };
        let mut ends = [(a, b), (b, c), (c, a)].into_iter().filter_map(meets);
        let ends = ends
            .next()
            .zip(ends.next())
            .map(|(one, other)| if one.x < other.x { (one, other) } else { (other, one) });
        ends.into_iter().flat_map(move |(left, right)| {
            let height =
                move |x: i32| left.y + (right.y - left.y) * (f64::from(x) - left.x) / (right.x - left.x);
            (left.x.ceil() as i32..right.x.ceil() as i32).map(move |x| (IVec2::new(x, z), height(x) as f32))
        })
    })
}
