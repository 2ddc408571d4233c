//! Keys that switch the flashlight, looks and filters.

use bevy::prelude::*;

use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::scene::{Filter, Look, SceneSettings};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, switch.in_set(Step::Choose));
}

/// The filter that an action toggles.
pub fn filter_of(action: Action) -> Option<Filter> {
    match action {
        Action::Fog => Some(Filter::Fog),
        Action::Grayscale => Some(Filter::Grayscale),
        Action::Edges => Some(Filter::Edges),
        Action::Outline => Some(Filter::Outline),
        Action::Contours => Some(Filter::Contours),
        _ => None,
    }
}

/// Sets the look. Toon and Gooch switch the outline filter on, and leaving them switches it off.
pub fn choose_look(scene: &mut SceneSettings, look: Look) {
    let is_drawn = |look| matches!(look, Look::Toon | Look::Gooch);
    if is_drawn(look) {
        scene.filters.insert(Filter::Outline);
    } else if is_drawn(scene.look) {
        scene.filters.remove(&Filter::Outline);
    }
    scene.look = look;
}

fn switch(
    actions: Res<Actions>,
    mut scene: ResMut<SceneSettings>,
    mut settings: ResMut<Settings>,
    mut walking: ResMut<super::Walking>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Game) {
        let toggle = |on: &mut bool| {
            *on = !*on;
            Notice::switched(action.help(), *on)
        };
        notices.write(match action {
            Action::Flashlight => toggle(&mut scene.flashlight.on),
            Action::RunDay if !scene.is_island() => Notice::new("The studio has no day"),
            Action::RunDay => {
                scene.day.runs ^= true;
                Notice::new(if scene.day.runs { "The day runs" } else { "The day stands still" })
            }
            Action::Vertigo => toggle(&mut settings.vertigo),
            Action::Walk => toggle(&mut walking.on),
            Action::Twin => toggle(&mut settings.brush.twin),
            Action::FullScreen => toggle(&mut settings.full_screen),
            Action::NextLook => {
                let look = cycle(scene.look, 1);
                choose_look(&mut scene, look);
                Notice::new(format!("Look: {}", title(look)))
            }
            Action::ClearFilters => {
                scene.filters.clear();
                Notice::new("All filters off")
            }
            _ => {
                let Some(filter) = filter_of(action) else { continue };
                let on = !scene.filters.remove(&filter) && scene.filters.insert(filter);
                Notice::switched(action.help(), on)
            }
        });
    }
}
