//! Shows notices at the top of the screen for a few seconds.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText};

use super::theme;
use crate::game::frame::Step;
use crate::game::notice::Notice;

const MOST: usize = 5;
const FADE_SECONDS: f32 = 0.4;

pub fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_systems(Update, collect.in_set(Step::Show));
}

/// The current notices, each with the seconds that it has left.
#[derive(Resource, Default)]
pub struct Notices(Vec<(Notice, f32)>);

impl Notices {
    /// Only the oldest few notices and the newest are shown. The others wait, and their time does not run.
    fn is_shown(index: usize, count: usize) -> bool {
        index < MOST - 1 || index == count - 1
    }

    fn shown(&self) -> impl Iterator<Item = &(Notice, f32)> {
        self.0.iter().enumerate().filter(|(index, _)| Self::is_shown(*index, self.0.len())).map(|(_, it)| it)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(notice, _)| &*notice.text)
    }
}

fn collect(time: Res<Time>, mut incoming: MessageReader<Notice>, mut shown: ResMut<Notices>) {
    let count = shown.0.len();
    for (index, (_, left)) in shown.0.iter_mut().enumerate() {
        *left -= time.delta_secs() * f32::from(Notices::is_shown(index, count));
    }
    shown.0.retain(|(_, left)| *left > 0.0);
    for notice in incoming.read() {
        if notice.is_problem {
            crate::platform::log::line(&notice.text);
        }
        shown.0.retain(|(old, _)| old.is_problem && old.text != notice.text);
        let to_read = 1.6 + notice.text.len() as f32 / 22.0;
        shown.0.push((notice.clone(), if notice.is_problem { 4.0 + to_read } else { to_read }));
    }
}

/// Draws the notices clear of the `card` in the corner. If there is room, an equal margin keeps them centred.
pub fn show(context: &egui::Context, mut free: egui::Rect, card: Option<egui::Rect>, notices: &Notices) {
    match card {
        Some(card) if free.width() > 4.0 * card.width() => free = free.shrink2(egui::vec2(card.width(), 0.0)),
        Some(card) => free.max.x = card.left(),
        None => {}
    }
    let mut top = free.center_top() + egui::vec2(0.0, 16.0);
    for (notice, left) in notices.shown() {
        let area = egui::Area::new(egui::Id::new(&notice.text))
            .interactable(false)
            .fade_in(false)
            .order(egui::Order::Tooltip);
        let shown = area.pivot(Align2::CENTER_TOP).fixed_pos(top).show(context, |ui| {
            ui.set_opacity((left / FADE_SECONDS).min(1.0));
            ui.set_max_width((free.width() - 40.0).clamp(100.0, 720.0));
            let (sign, color) = if notice.is_problem { ("⚠ ", theme::ALARM) } else { ("", theme::CREAM) };
            theme::pill()
                .show(ui, |ui| ui.label(RichText::new(format!("{sign}{}", notice.text)).color(color)));
        });
        top.y += shown.response.rect.height() + 6.0;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::time::Duration;

    use super::*;

    #[test]
    fn each_of_many_problems_has_its_time_on_the_screen() {
        let mut app = App::new();
        app.init_resource::<Time>().init_resource::<Notices>().add_message::<Notice>();
        app.add_systems(Update, collect).world_mut().write_message_batch((0..12).map(Notice::problem));
        let mut seen = BTreeSet::new();
        for _ in 0..20 {
            app.world_mut().resource_mut::<Time>().advance_by(Duration::from_secs(1));
            app.update();
            seen.extend(app.world().resource::<Notices>().shown().map(|(notice, _)| notice.text.clone()));
        }
        assert_eq!((seen.len(), app.world().resource::<Notices>().0.len()), (12, 0));
    }
}
