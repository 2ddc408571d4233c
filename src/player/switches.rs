//! Keys that switch the flashlight, looks and filters.

use bevy::prelude::*;

use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::names::{cycle, title};
use crate::notice::Notice;
use crate::settings::Settings;
use crate::stage::{Filter, Look, Stage};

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

/// The drawn looks bring the outline with them, and take it away when they go.
pub fn choose_look(stage: &mut Stage, look: Look) {
    let is_drawn = |look| matches!(look, Look::Toon | Look::Gooch);
    if is_drawn(look) {
        stage.filters.insert(Filter::Outline);
    } else if is_drawn(stage.look) {
        stage.filters.remove(&Filter::Outline);
    }
    stage.look = look;
}

fn switch(
    actions: Res<Actions>,
    mut stage: ResMut<Stage>,
    mut settings: ResMut<Settings>,
    mut walking: ResMut<super::Walking>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.fired() {
        let toggle = |on: &mut bool| {
            *on = !*on;
            Notice::switched(action.help(), *on)
        };
        notices.write(match action {
            Action::Flashlight => toggle(&mut stage.flashlight.on),
            Action::Vertigo => toggle(&mut settings.vertigo),
            Action::Walk => toggle(&mut walking.on),
            Action::Twin => toggle(&mut settings.brush.twin),
            Action::FullScreen => toggle(&mut settings.full_screen),
            Action::NextLook => {
                let look = cycle(stage.look, 1);
                choose_look(&mut stage, look);
                Notice::new(format!("Look: {}", title(look)))
            }
            Action::ClearFilters => {
                stage.filters.clear();
                Notice::new("All filters off")
            }
            _ => {
                let Some(filter) = filter_of(action) else { continue };
                let on = !stage.filters.remove(&filter) && stage.filters.insert(filter);
                Notice::switched(action.help(), on)
            }
        });
    }
}
