//! The ghost, and placing what it shows.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::additions::Additions;
use super::obstruction::{Obstruction, WalkerSpace};
use super::resting_place::{Target, landing};
use crate::build::land::Land;
use crate::build::{Block, Build, Edit, Family, Grid};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::player::settings::Settings;
use crate::scene::{Eye, SceneSettings, Symmetry};
use crate::tools::{Aim, Proposal, Stamp, ToolOptions};

pub fn plugin(app: &mut App) {
    app.init_resource::<Ghost>().init_resource::<Preview>().add_systems(Update, publish.in_set(Step::Edit));
}

/// The stamps that placing would add, each with its offset. Walls and paths bend to the land only once placed.
#[derive(Resource, Default, PartialEq)]
pub struct Ghost(pub Vec<(Stamp, Vec3)>);

#[derive(Resource, Default)]
struct Preview {
    /// The stamps that tools have shown in this frame. If there are none, the ghost disappears.
    stamps: Vec<(Stamp, Vec3)>,
    /// A cache of original, flip and mirror image. Mirroring a large stamp is too slow to do in every frame.
    images: Vec<(Stamp, Vec3, Stamp)>,
}

fn publish(mut preview: ResMut<Preview>, mut ghost: ResMut<Ghost>) {
    ghost.set_if_neq(Ghost(std::mem::take(&mut preview.stamps)));
}

/// What to do about blocks that would be inside a walking player.
#[derive(PartialEq)]
pub enum InTheWay {
    Refuse,
    LeaveOut,
}

/// Everything that a tool needs to show something as a ghost, and place it.
#[derive(SystemParam)]
pub struct Placer<'w, 's> {
    pub aim: Res<'w, Aim>,
    pub eye: Res<'w, Eye>,
    pub build: Res<'w, Build>,
    pub options: Res<'w, ToolOptions>,
    pub settings: Res<'w, Settings>,
    pub scene: Res<'w, SceneSettings>,
    footprint: WalkerSpace<'w, 's>,
    preview: ResMut<'w, Preview>,
    pub proposals: MessageWriter<'w, Proposal>,
    pub notices: MessageWriter<'w, Notice>,
}

impl Placer<'_, '_> {
    /// The offset that puts a stamp where the player aims.
    pub fn landing(&self, stamp: &Stamp) -> Vec3 {
        self.landing_on(stamp, self.settings.brush.grid)
    }

    fn landing_on(&self, stamp: &Stamp, grid: Grid) -> Vec3 {
        landing(stamp, &Target { hit: self.aim.0, ray: self.eye.aim(), grid }, &self.build)
    }

    /// Returns the next block as a stamp, and the offset at which it lands.
    pub fn single(&self) -> (Stamp, Vec3) {
        let (mut block, mut grid): (Block, _) =
            (self.options.block(self.settings.brush), self.settings.brush.grid);
        if let Some(hit) = self.aim.0.filter(|hit| self.options.align && hit.normal.y < 0.9999) {
            block.rotation = Quat::from_rotation_arc(Vec3::Y, hit.normal) * block.rotation;
            grid = if hit.normal.abs().max_element() > 0.9999 { grid } else { Grid::Off };
        }
        let stamp = Stamp::new([block.tidied()]);
        let offset = self.landing_on(&stamp, grid);
        (stamp, offset)
    }

    /// Makes this, with its mirror images, the ghost of this frame.
    pub fn show(&mut self, placed: (Stamp, Vec3)) {
        self.show_all(vec![placed]);
    }

    pub fn show_all(&mut self, originals: Vec<(Stamp, Vec3)>) {
        let (Preview { stamps, images }, symmetry) = (&mut *self.preview, self.scene.symmetry);
        images.retain(|(original, ..)| originals.iter().any(|(stamp, _)| stamp == original));
        stamps.clone_from(&originals);
        for (&flip, (stamp, offset)) in
            symmetry.flips().iter().flat_map(|flip| originals.iter().map(move |placed| (flip, placed)))
        {
            let known = images.iter().position(|(original, known, _)| *known == flip && original == stamp);
            let index = known.unwrap_or_else(|| {
                images.push((stamp.clone(), flip, stamp.changed(|thing| thing.mirrored(flip))));
                images.len() - 1
            });
            let rise = rise_of_image(stamp, *offset, (symmetry, flip), self.build.land());
            stamps.push((images[index].2.clone(), symmetry.point_image(*offset, flip) + Vec3::Y * rise));
        }
    }

    /// Adds what was shown to the build. Returns whether anything was placed.
    pub fn place(&mut self, in_the_way: InTheWay) -> bool {
        self.place_with(in_the_way, |new, build| new.into_edit(build))
    }

    /// Like [`Self::place`], but `edit` turns the additions into the edit.
    pub fn place_with(&mut self, in_the_way: InTheWay, edit: impl FnOnce(Additions, &Build) -> Edit) -> bool {
        let mut new = Additions::of(&self.preview.stamps, &self.build);
        if let Err(obstruction) = self.footprint.check(&new.blocks) {
            self.notices.write(Notice::new(obstruction));
            if in_the_way == InTheWay::Refuse {
                return false;
            }
            new.blocks.retain(|block| !self.footprint.meets(block));
        } else if new.is_empty() {
            self.notices.write(Notice::new(Obstruction::Taken));
        }
        if new.is_empty() {
            return false;
        }
        let cue = if new.blocks.is_empty() {
            Cue::Dropped(Family::Masonry)
        } else {
            Cue::Placed(Cue::few(&new.blocks))
        };
        self.proposals.write(Proposal::new(edit(new, &self.build), cue));
        true
    }
}

/// How much higher a stamp's image stands, on its own side of the island.
fn rise_of_image(stamp: &Stamp, offset: Vec3, (symmetry, flip): (Symmetry, Vec3), land: &Land) -> f32 {
    let foot = stamp.foot() + offset;
    match (&*stamp.blocks, &*stamp.structures) {
        _ if stamp.bends => land.rise(foot, symmetry.point_image(foot, flip)),
        ([], [alone]) if alone.placement().is_some() => {
            let placed = alone.moved(offset);
            symmetry.new_image(&placed, flip, land).anchor().y - placed.anchor().y
        }
        _ => 0.0,
    }
}
