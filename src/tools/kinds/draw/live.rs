//! Keeps the structure that is being drawn in the build, so that its neighbours adapt to it at once.

use crate::build::structure::{Form, Path, Role, Stream, Structure};
use crate::build::{Edit, Id, Thing};
use crate::game::notice::Cue;
use crate::tools::commands::handles::metres;
use crate::tools::shared::ghost::Placer;
use crate::tools::shared::limits::Limits;
use crate::tools::{Proposal, UndoStep};

pub struct Live {
    step: UndoStep,
    /// The ids of the structure and then of its mirror images.
    pub ids: Vec<Id>,
    shown: Option<Structure>,
    pub limits: Limits,
}

impl Live {
    pub fn new() -> Self {
        Self { step: UndoStep::new(), ids: Vec::new(), shown: None, limits: Limits::default() }
    }

    /// Replaces the structure that is shown. If the new one exceeds the limits, the old one stays.
    pub fn show(&mut self, structure: Structure, placer: &mut Placer) {
        let original = Thing::from(structure.clone());
        if self.shown.as_ref() == Some(&structure) || !self.limits.allows(std::slice::from_ref(&original)) {
            return;
        }
        let (build, symmetry) = (&placer.build, placer.scene.symmetry);
        let mut things = Vec::<Thing>::new();
        let image = |&flip| symmetry.new_image(&structure, flip, build.land()).into();
        for thing in [original].into_iter().chain(symmetry.flips().iter().map(image)) {
            let is_there = thing
                .as_structure()
                .is_some_and(|new| build.structures_like(new).any(|id| !self.ids.contains(&id)));
            if !is_there && !things.iter().any(|known| known.coincides_with(&thing)) {
                things.push(thing);
            }
        }
        self.ids.resize_with(self.ids.len().max(things.len()), || build.reserve_id());
        let is_there = |id: &Id| build.structure(*id).is_some();
        let removed = Edit::removing(self.ids[things.len()..].iter().copied().filter(is_there));
        let (changed, added): (Vec<_>, Vec<_>) =
            self.ids.iter().copied().zip(things).partition(|(id, _)| is_there(id));
        let edit = Edit::setting(changed).then(removed).then(Edit::adding_as(added));
        let cue = Cue::Laid(structure.paint(Role::Walls).material.family(), structure.bounds().size().y);
        placer.proposals.write(Proposal::new(edit, cue).in_step(Some(self.step)));
        self.shown = Some(structure);
    }

    /// Takes what was shown out of the build again.
    pub fn hide(&mut self, placer: &mut Placer) {
        if self.shown.take().is_some() {
            let edit =
                Edit::removing(self.ids.iter().copied().filter(|&id| placer.build.structure(id).is_some()));
            placer.proposals.write(Proposal::new(edit, Cue::Tick).in_step(Some(self.step)));
        }
    }

    /// Leaves what is shown in the build. The next one joins it in the same undo step.
    pub fn keep(&mut self) {
        (self.ids, self.shown) = (Vec::new(), None);
    }

    pub fn measure(&self) -> Option<String> {
        let shown = self.shown.as_ref()?;
        let (first, second) = match &shown.form {
            Form::House(house) => {
                (format!("{} × {}", metres(house.size.x), metres(house.size.z)), house.size.y)
            }
            Form::Tower(tower) => (format!("radius {}", metres(tower.radius)), tower.height),
            Form::Wall(wall) => (format!("{:.1} m long", shown.length()), wall.height),
            Form::Stairs(stairs) => {
                (format!("{:.1} m long", shown.length()), stairs.head().y - stairs.lower().y)
            }
            Form::Path(Path { width, .. }) | Form::Stream(Stream { width, .. }) => {
                return Some(format!("{:.1} m long, {} wide", shown.length(), metres(*width)));
            }
            Form::Pond(_) => return Some(format!("{:.0} m across", shown.bounds().size().max_element())),
            Form::Plant(_) | Form::Prop(_) => return None,
        };
        Some(format!("{first}, {} high", metres(second)))
    }
}
