//! Gives every surface the scene's style. A new look is applied one shader a frame, so that compiling does not freeze
//! the game.

use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use super::{Style, Surface, Variant};
use crate::game::frame::Step;
use crate::render::{Lighting, Profile, Shot, Shutter, Textures};
use crate::scene::{Clock, Filter, Graphics, Life, SceneSettings};

pub fn plugin(app: &mut App) {
    app.init_resource::<Style>()
        .init_resource::<Restyling>()
        .add_systems(Update, (choose, apply).chain().in_set(Step::Show));
}

#[derive(Resource, Default)]
pub struct Restyling {
    /// The variants that have been on the screen, and so are compiled.
    drawn: HashSet<Variant>,
    is_behind: bool,
}

impl Restyling {
    pub fn is_done(&self) -> bool {
        !self.is_behind
    }

    pub(super) fn forget(&mut self, variant: Variant) {
        self.drawn.remove(&variant);
    }
}

fn choose(
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    profile: Res<Profile>,
    shot: Res<Shot>,
    lighting: Res<Lighting>,
    life: Res<Life>,
    mut style: ResMut<Style>,
) {
    let mut wanted = Style::of(&scene, &graphics);
    // The edges filter would turn the noise of each sample into lines.
    wanted.is_fine = shot.sample.is_some() && !scene.filters.contains(&Filter::Edges);
    wanted.profile = *profile;
    wanted.has_probes = !lighting.is_off;
    wanted.is_weathered &= !life.is_off;
    style.set_if_neq(wanted);
}

fn apply(
    style: Res<Style>,
    textures: Res<Textures>,
    clock: Res<Clock>,
    shot: Res<Shot>,
    shutter: Res<Shutter>,
    shown: Query<(&MeshMaterial3d<Surface>, &ViewVisibility)>,
    mut restyling: ResMut<Restyling>,
    mut surfaces: ResMut<Assets<Surface>>,
) {
    if !style.is_changed() && !textures.is_changed() && restyling.is_done() {
        return;
    }
    let shown: HashSet<_> =
        shown.iter().filter(|(_, seen)| seen.get()).map(|(surface, _)| surface.id()).collect();
    restyling.drawn.extend(shown.iter().filter_map(|&id| surfaces.get(id)).map(Surface::variant));
    let may_wait = !clock.frozen && !shot.is_photo && shutter.is_ready();
    let (mut next, mut is_behind) = (None, false);
    for id in Vec::from_iter(surfaces.ids()) {
        let Some(mut surface) = surfaces.get_mut(id) else { continue };
        let wanted = Surface { style: *style, ..surface.clone() }.variant();
        let is_new = may_wait
            && shown.contains(&id)
            && surface.style.differs_only_in_look(*style)
            && !restyling.drawn.contains(&wanted);
        let waits = is_new && *next.get_or_insert(wanted) != wanted;
        is_behind |= waits;
        // Assigning the style marks the surface as changed, which makes it bind its textures again.
        if (!waits && surface.style != *style) || textures.is_changed() {
            surface.style = if waits { surface.style } else { *style };
        }
    }
    restyling.is_behind = is_behind;
}
