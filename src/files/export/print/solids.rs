//! Blocks as closed shells that do not pass through themselves.

use std::collections::BTreeMap;

use bevy::math::{DAffine3, DVec3, Vec3};
use bevy::platform::collections::{HashMap, HashSet};
use bevy_rapier3d::parry::transformation::try_convex_hull;

use super::closing;
use super::mending::{mended, orient};
use super::shell::{Face, Shell};
use crate::build::{self, Block, Bounds, Detail, Model, Rgb, Shape};
use crate::files::export::boxes::{self, SquareBox};
use crate::files::note::Notes;
use crate::files::texture::Colors;
use crate::files::{Cause, Note};
use crate::platform::progress;

/// How far apart, in tolerances, a surface is moved where it touches itself.
pub const GAP: f64 = 5.0;

pub struct Solid {
    pub shell: Shell,
    /// The transform from the unit box to the world, if the solid is convex. Other solids have only their triangles.
    pub frame: Option<DAffine3>,
    pub is_plant: bool,
}

impl Solid {
    /// Replaces the shell by its convex hull, which cannot intersect itself.
    pub fn wrap(&mut self) {
        let (origin, color) = (self.shell.points[0], self.shell.faces[0].color);
        let points: Vec<_> =
            self.shell.points.iter().map(|point| (*point - origin).as_vec3().to_array().into()).collect();
        if let Ok((points, triangles)) = try_convex_hull(&points) {
            let points =
                points.iter().map(|point| origin + Vec3::from(point.to_array()).as_dvec3()).collect();
            self.shell = Shell {
                points,
                faces: triangles.into_iter().map(|corners| Face::new(corners, color)).collect(),
            };
        }
        self.is_plant = false;
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of_points(self.shell.points.iter().map(|point| point.as_vec3()))
            .unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO))
    }
}

pub fn of(blocks: &[&Block], detail: Detail, tolerance: f64, notes: &mut Notes) -> Result<Vec<Solid>, Cause> {
    progress::begin("Making solids", blocks.len());
    let filled: HashSet<_> = blocks.iter().filter_map(|block| SquareBox::of(block)).collect();
    let (mut solids, mut lattices) = (Vec::new(), BTreeMap::<_, Welder>::new());
    let (mut shapes, mut colors, mut written) = (HashMap::new(), Colors::default(), HashSet::new());
    for (index, block) in blocks.iter().enumerate() {
        progress::step(index)?;
        let square = SquareBox::of(block);
        let sides: Vec<_> =
            square.into_iter().flat_map(|square| square.open_sides(|other| filled.contains(other))).collect();
        match (block.as_model(), square) {
            (Some(model), _) => {
                progress::check()?;
                let shells =
                    closed(model_shell(block, model, &mut colors), model.plant.is_some(), tolerance, notes);
                solids.extend(shells.into_iter().map(|shell| Solid {
                    shell,
                    frame: None,
                    is_plant: model.plant.is_some(),
                }));
            }
            (_, Some(square)) if sides.is_empty() || !written.insert(square) => {}
            (_, Some(square)) if sides.len() < 6 => {
                let welder = lattices.entry(square.lattice()).or_default();
                sides
                    .into_iter()
                    .for_each(|(_, corners)| welder.add(corners.map(boxes::metres), block.shown_color()));
            }
            _ => solids.push(convex(
                shapes.entry(block.shape()).or_insert_with(|| polygons(block.shape(), detail)),
                block,
            )),
        }
    }
    solids.extend(lattices.into_values().map(|welder| Solid {
        shell: mended(&welder.shell, GAP * tolerance),
        frame: None,
        is_plant: false,
    }));
    Ok(solids)
}

/// Builds a shell, merging points that are equal to within a millionth.
#[derive(Default)]
struct Welder {
    shell: Shell,
    known: HashMap<[i64; 3], u32>,
}

impl Welder {
    fn add<const N: usize>(&mut self, corners: [DVec3; N], color: Rgb) {
        let corners = corners.map(|point| {
            *self
                .known
                .entry((point * 1e6 + 0.37).floor().as_i64vec3().into())
                .or_insert_with(|| self.shell.add_point(point))
        });
        self.shell.faces.push(Face::new(corners, color));
    }
}

/// Returns a shape's shell, with coplanar triangles merged into one face.
fn polygons(shape: Shape, detail: Detail) -> Shell {
    let (solid, mut welder) = (build::Solid::of(shape, detail), Welder::default());
    solid.triangles.iter().for_each(|triangle| {
        welder.add(triangle.map(|index| solid.vertices[index as usize].position.as_dvec3()), Rgb::WHITE)
    });
    let mut planes = Vec::<(DVec3, Vec<Face>)>::new();
    for face in &welder.shell.faces {
        let normal = welder.shell.area(face).normalize();
        match planes.iter_mut().find(|(other, _)| other.abs_diff_eq(normal, 1e-9)) {
            Some((_, faces)) => faces.push(face.clone()),
            None => planes.push((normal, vec![face.clone()])),
        }
    }
    let rims = planes.into_iter().flat_map(|(_, faces)| closing::holes(&Shell { points: Vec::new(), faces }));
    let mut shell = Shell { faces: rims.collect(), ..welder.shell };
    shell.turn_inside_out();
    Shell::joined(shell.components())
}

/// Moves a shell to the block's place, keeping it facing outward if mirrored. Returns the transform.
fn place(shell: &mut Shell, block: &Block) -> DAffine3 {
    let frame = DAffine3::from_scale_rotation_translation(
        block.scale.as_dvec3(),
        block.rotation.as_dquat().normalize(),
        block.position.as_dvec3(),
    );
    shell.points.iter_mut().for_each(|point| *point = frame.transform_point3(*point));
    if block.is_mirrored() {
        shell.turn_inside_out();
    }
    frame
}

fn convex(shape: &Shell, block: &Block) -> Solid {
    let mut shell = shape.clone();
    shell.faces.iter_mut().for_each(|face| face.color = block.shown_color());
    Solid { frame: Some(place(&mut shell, block)), shell, is_plant: false }
}

fn model_shell(block: &Block, model: &Model, colors: &mut Colors) -> Shell {
    let (mut welder, mut seen) = (Welder::default(), HashSet::new());
    for part in &model.parts {
        for corners in part.triangles.iter().map(|&triangle| part.corners(triangle)) {
            let color = colors.at(part, &corners, Vec3::splat(1.0 / 3.0)).unwrap_or(corners[0].color);
            welder.add(corners.map(|corner| corner.position.as_dvec3()), model.tinted(color, block.color()));
        }
    }
    // A sheet is often given twice, once for each side.
    welder.shell.faces.retain(|face| {
        let mut corners = face.corners.clone();
        corners.sort_unstable();
        corners.windows(2).all(|pair| pair[0] != pair[1]) && seen.insert(corners)
    });
    place(&mut welder.shell, block);
    welder.shell
}

/// Turns a model's surface into closed shells, each of which includes the cavities inside it.
fn closed(mut whole: Shell, is_plant: bool, tolerance: f64, notes: &mut Notes) -> Vec<Shell> {
    orient(&mut whole);
    let bounds = |shell: &Shell| Bounds::of_points(shell.points.iter().map(|point| point.as_vec3()));
    let thickness = bounds(&whole).map_or(0.0, |bounds| f64::from(bounds.size().max_element()) / 100.0);
    let mut shells = Vec::new();
    for mut shell in mended(&whole, GAP * tolerance).components() {
        if closing::keep_one_side(&mut shell) {
            shell = mended(&shell, GAP * tolerance);
        }
        let holes = closing::holes(&shell);
        let (is_open, is_sheet) = (!holes.is_empty(), closing::is_sheet(&shell, &holes));
        notes.add_if(is_open && !is_plant, Note::Closed);
        notes.add_if(is_sheet && is_plant, Note::ThinPlants);
        match is_sheet {
            true if is_plant => continue,
            true => closing::thicken(&mut shell, holes, thickness),
            false => closing::cap(&mut shell, holes),
        }
        let shell = if is_open { mended(&shell, GAP * tolerance) } else { shell };
        shells.push((shell.volume(), bounds(&shell), shell));
    }
    shells.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let is_inside_out = shells.first().is_some_and(|largest| largest.0 < 0.0);
    let mut solids = Vec::<(Option<Bounds>, Vec<Shell>)>::new();
    for (volume, bounds, mut shell) in shells {
        let holds = |outer: &Option<Bounds>| {
            outer
                .zip(bounds)
                .is_some_and(|(outer, inner)| outer.contains(inner.min) && outer.contains(inner.max))
        };
        let host = solids
            .iter()
            .take(64)
            .rposition(|(outer, _)| holds(outer))
            .filter(|_| (volume < 0.0) != is_inside_out);
        if (volume < 0.0) != host.is_some() {
            shell.turn_inside_out();
        }
        match host {
            Some(host) => solids[host].1.push(shell),
            None => solids.push((bounds, vec![shell])),
        }
    }
    solids.into_iter().map(|(_, shells)| Shell::joined(shells)).collect()
}
