//! The lines of text that friends have sent, and the field for typing one.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Context, Key, RichText, TextEdit, Ui, vec2};

use super::friends::color_of;
use super::{Game, theme};
use crate::game::frame::Step;
use crate::game::modes::{Focus, Mode};
use crate::player::controls::{Action, Actions};
use crate::together::{ChatText, Friends, Intent};

const WIDTH: f32 = 280.0;
const LINES_SHOWN: usize = 7;
/// A line is shown for this many seconds, and again while the player types.
const LINE_SECONDS: u64 = 14;
/// The room that is left below for the hotbar and the prompts.
const ABOVE_BARS: f32 = 128.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Chat>().add_systems(Update, follow_input.in_set(Step::Choose));
}

#[derive(Resource, Default)]
pub struct Chat {
    pub draft: Option<String>,
    /// Whether the pointer was freed for typing, and is to be captured again.
    has_interrupted_play: bool,
}

fn follow_input(
    actions: Res<Actions>,
    friends: Res<Friends>,
    mut chat: ResMut<Chat>,
    mut focus: Mode<Focus>,
) {
    if actions.just(Action::Chat) && !friends.roster().is_empty() {
        *chat = Chat { draft: Some(String::new()), has_interrupted_play: focus.get() == Focus::Playing };
        if chat.has_interrupted_play {
            focus.set(Focus::Waiting);
        }
    } else if focus.get() == Focus::Playing || friends.roster().is_empty() {
        chat.draft = None;
    }
    if chat.draft.is_none() && std::mem::take(&mut chat.has_interrupted_play) && focus.get() == Focus::Waiting
    {
        focus.set(Focus::Playing);
    }
}

pub fn show(context: &Context, free: egui::Rect, game: &mut Game) {
    let together = &mut game.together;
    let (lines, now, is_typing) =
        (&together.friends.chat, together.time.elapsed(), together.chat.draft.is_some());
    let newest = lines.range(lines.len().saturating_sub(LINES_SHOWN)..);
    let shown = Vec::from_iter(newest.filter(|line| is_typing || (now - line.time).as_secs() < LINE_SECONDS));
    if !is_typing && (shown.is_empty() || game.modes.is_photo()) {
        return;
    }
    let area = egui::Area::new(egui::Id::new("chat"))
        .interactable(is_typing)
        .fade_in(false)
        .pivot(Align2::LEFT_BOTTOM);
    let mut is_sent = None;
    area.fixed_pos(free.left_bottom() + vec2(12.0, -ABOVE_BARS)).show(context, |ui| {
        theme::pill().show(ui, |ui| {
            ui.set_max_width(WIDTH);
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (16.0, 3.0);
            for line in shown {
                ui.horizontal_wrapped(|ui| {
                    ui.label(RichText::new(line.speaker.name()).color(color_of(&line.speaker)));
                    ui.label(&*line.text);
                });
            }
            is_sent = together.chat.draft.as_mut().and_then(|draft| field(ui, draft));
        })
    });
    if let Some(draft) = together.chat.draft.take_if(|_| is_sent.is_some()).filter(|_| is_sent == Some(true))
    {
        together.intents.write(Intent::Say(ChatText::new(&draft)));
    }
}

/// Draws the field. Once the player has finished, it returns whether the line is to be sent.
fn field(ui: &mut Ui, draft: &mut String) -> Option<bool> {
    let field = TextEdit::singleline(draft).hint_text("Say something").char_limit(ChatText::LONGEST);
    let response = ui.add(field.desired_width(WIDTH));
    let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
    if !response.has_focus() && !response.lost_focus() {
        response.request_focus();
        return None;
    }
    (enter || escape).then_some(enter)
}
