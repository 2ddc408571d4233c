//! The union of closed solids.
//!
//! Each is first grown and shifted by a tiny random amount. No two faces then share a plane and no two edges meet, so
//! there are no special cases: what is left of each face is bounded by parts of its own edges and of its seams with
//! other faces. The slivers that this leaves are collapsed at the end.

mod arrangement;
mod faces;

use bevy::math::DVec3;
use fastrand::Rng;

use super::mending::{collapse, mended};
use super::shell::Shell;
use super::solids::{GAP, Solid};
use crate::build::BoxTree;
use crate::files::note::{Notes, Obstacle};
use crate::files::{Cause, Note};
use crate::platform::progress::Cancelled;
use arrangement::Arrangement;
use arrangement::Failure;

const ATTEMPTS: u64 = 5;

/// Unites the solids. Those that cannot be united are included as separate closed shells, and a note says so.
pub fn of(solids: Vec<Solid>, tolerance: f64, notes: &mut Notes) -> Result<Shell, Cause> {
    let bounds: Vec<_> = solids.iter().map(|solid| solid.bounds().grown(2.0 * tolerance as f32)).collect();
    let tree = BoxTree::new(bounds.iter().copied());
    let (touching, apart): (Vec<_>, Vec<_>) =
        solids.into_iter().zip(&bounds).partition(|(_, bounds)| tree.touching(**bounds).nth(1).is_some());
    let [mut touching, mut apart] =
        [touching, apart].map(|solids| Vec::from_iter(solids.into_iter().map(|(solid, _)| solid)));
    let (mut obstacle, mut united) = (Obstacle::Tangled, None);
    for attempt in 0..ATTEMPTS {
        let mut random = Rng::with_seed(attempt);
        let shaken =
            touching.iter().map(|solid| Solid { shell: shaken(solid, tolerance, &mut random), ..*solid });
        match Arrangement::new(shaken.collect()).unite() {
            Ok((mut shell, first_new)) => {
                collapse(&mut shell, 3.0 * tolerance, |point| point >= first_new);
                united = Some(mended(&shell, GAP * tolerance));
                break;
            }
            Err(Failure::Cancelled) => return Err(Cancelled.into()),
            Err(Failure::TooMuch) => {
                obstacle = Obstacle::TooMuch;
                break;
            }
            // A plant's limb may cut into itself at a sharp bend.
            Err(Failure::Tangled(solids)) if solids.iter().any(|&solid| touching[solid].is_plant) => {
                for solid in solids {
                    if touching[solid].is_plant {
                        touching[solid].wrap();
                    }
                }
            }
            // The first failure may be bad luck. After that, the models involved are left out of the union.
            Err(Failure::Tangled(solids)) => {
                let suspects: Vec<_> = solids
                    .into_iter()
                    .rev()
                    .filter(|&solid| attempt > 0 && touching[solid].frame.is_none())
                    .collect();
                notes.add_if(!suspects.is_empty(), Note::NotUnited(Obstacle::Tangled));
                apart.extend(suspects.into_iter().map(|solid| touching.swap_remove(solid)));
            }
        }
    }
    if united.is_none() {
        notes.add(Note::NotUnited(obstacle));
        apart.append(&mut touching);
    }
    Ok(Shell::joined(united.into_iter().chain(apart.into_iter().map(|solid| solid.shell))))
}

/// Grows a solid by a random amount of up to `tolerance` on every side, so that solids which touch overlap.
fn shaken(solid: &Solid, tolerance: f64, random: &mut Rng) -> Shell {
    let mut shell = solid.shell.clone();
    let mut any = || DVec3::new(random.f64(), random.f64(), random.f64());
    let (growth, shift) = ((0.3 + 0.55 * any()) * tolerance, (any() - 0.5) * 0.2 * tolerance);
    if let Some(frame) = solid.frame {
        let size = DVec3::new(frame.x_axis.length(), frame.y_axis.length(), frame.z_axis.length());
        let stretch =
            frame.matrix3 * bevy::math::DMat3::from_diagonal(2.0 * growth / size) * frame.matrix3.inverse();
        shell.points.iter_mut().for_each(|point| *point += stretch * (*point - frame.translation) + shift);
    } else {
        for (point, normal) in shell.points.iter_mut().zip(solid.shell.normals()) {
            *point += normal * growth.x + (any() - 0.5) * 0.05 * tolerance;
        }
    }
    shell
}
