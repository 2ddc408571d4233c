//! Giving things in the build a new place or form. Their mirror images follow.

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use super::obstruction::{Obstruction, WalkerSpace};
use crate::build::{Bounds, Build, Edit, Id, Thing};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::scene::{SceneSettings, Symmetry};
use crate::tools::commands::mirror::images_of;
use crate::tools::{Proposal, UndoStep};

/// Some things as they were when a change to them began.
#[derive(Clone)]
pub struct Originals {
    pub ids: Vec<Id>,
    pub things: Vec<Thing>,
    pub bounds: Bounds,
    /// The mirror images, each as the original's index, the flip, and the image's id and thing.
    images: Vec<(usize, Vec3, Id, Thing)>,
    symmetry: Symmetry,
}

impl Originals {
    pub fn of(ids: Vec<Id>, symmetry: Symmetry, build: &Build) -> Option<Self> {
        let things: Vec<_> = ids.iter().map(|&id| build.thing(id)).collect::<Option<_>>()?;
        let images = images_of(&ids, symmetry, build).into_iter();
        let images =
            images.filter_map(|(index, flip, id)| Some((index, flip, id, build.thing(id)?))).collect();
        Some(Self {
            bounds: Bounds::enclosing(things.iter().map(Thing::bounds))?,
            ids,
            things,
            images,
            symmetry,
        })
    }

    /// Returns the edit that applies `changed`. An image that would land on a changed thing or
    /// another image is removed.
    fn edit(&self, changed: Vec<Thing>, build: &Build, footprint: &WalkerSpace) -> Result<Edit, Obstruction> {
        let land = build.land();
        // If there are blocks among the things, all move as one and ignore the land.
        let is_rigid = self.things.iter().any(|thing| thing.as_block().is_some());
        let image = |&(index, flip, id, ref image): &(usize, Vec3, Id, Thing)| {
            let mut mirrored = self.symmetry.image(&changed[index], flip);
            if let (Thing::Structure(old), Thing::Structure(new), Thing::Structure(own)) =
                (&self.things[index], &changed[index], image)
            {
                // An image keeps either its original's height, or its original's height above the land.
                let fitted = |structure| self.symmetry.fitted_image(structure, flip, land);
                let is_level = own.coincides_with(&self.symmetry.structure_image(old, flip));
                if !is_level || (!is_rigid && land.carries(old) && own.coincides_with(&fitted(old))) {
                    mirrored = fitted(new).into();
                }
            }
            (id, image.placed_like(&mirrored))
        };
        let images: Vec<_> = self.images.iter().map(image).collect();
        let mut changes: Vec<_> = self.ids.iter().copied().zip(changed).chain(images).collect();
        let doubled = build.doubled_by(&changes);
        let own: HashSet<_> = self.ids.iter().collect();
        if doubled.iter().any(|(id, on_moved)| !on_moved || own.contains(id)) {
            return Err(Obstruction::Taken);
        }
        let merged: HashSet<_> = doubled.into_iter().map(|(id, _)| id).collect();
        changes.retain(|(id, thing)| !merged.contains(id) && build.thing(*id).as_ref() != Some(thing));
        footprint.check(changes.iter().filter_map(|(_, thing)| thing.as_block()))?;
        // An image that merged with its original earlier in this gesture comes back when they part.
        let parted =
            Vec::from_iter(changes.extract_if(.., |(id, _)| !own.contains(id) && build.thing(*id).is_none()));
        Ok(Edit::setting(changes).then(Edit::adding_as(parted)).then(Edit::removing(merged)))
    }
}

/// A request to replace things by changed versions, as the menu's number fields send.
#[derive(Message)]
pub struct Rearrangement {
    pub ids: Vec<Id>,
    pub changed: Vec<Thing>,
    pub step: Option<UndoStep>,
}

pub fn plugin(app: &mut App) {
    app.add_message::<Rearrangement>().add_systems(Update, carry_out.in_set(Step::Use));
}

fn carry_out(mut asked: ResMut<Messages<Rearrangement>>, mut rearranger: Rearranger) {
    for Rearrangement { ids, changed, step } in asked.drain() {
        if let Some(originals) = rearranger.originals(ids) {
            rearranger.propose(&originals, changed, Cue::Tick, step);
        }
    }
}

#[derive(SystemParam)]
pub struct Rearranger<'w, 's> {
    pub build: Res<'w, Build>,
    pub scene: Res<'w, SceneSettings>,
    pub proposals: MessageWriter<'w, Proposal>,
    pub notices: MessageWriter<'w, Notice>,
    footprint: WalkerSpace<'w, 's>,
}

impl Rearranger<'_, '_> {
    pub fn originals(&self, ids: Vec<Id>) -> Option<Originals> {
        Originals::of(ids, self.scene.symmetry, &self.build)
    }

    /// Proposes the edit that replaces the originals by `changed`, which has one thing for each.
    pub fn propose(&mut self, originals: &Originals, changed: Vec<Thing>, cue: Cue, step: Option<UndoStep>) {
        match originals.edit(changed, &self.build, &self.footprint) {
            Ok(edit) => _ = self.proposals.write(Proposal::new(edit, cue).in_step(step)),
            Err(obstruction) => _ = self.notices.write(Notice::new(obstruction)),
        }
    }
}
