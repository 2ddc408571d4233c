//! Puts links and invites on the clipboard, and joins when an invite is pasted.

use bevy::prelude::*;
use bevy_egui::egui::Event;
use bevy_egui::{EguiClipboard, EguiInput};
use sunset_blocks_net::Invite;

use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::game::notice::Notice;
use crate::platform::IS_BROWSER;
use crate::player::settings::Settings;
use crate::together::{Guest, Intent, InviteMade};

pub fn plugin(app: &mut App) {
    app.init_resource::<KnownInvite>().add_message::<CopyInvite>().add_systems(
        Update,
        (copy_invite, forget_invite.run_if(resource_removed::<Guest>)).in_set(Step::Show),
    );
}

pub fn copy(text: &str, clipboard: &mut EguiClipboard) {
    cfg_select! {
        target_family = "wasm" => {
            _ = clipboard;
            crate::platform::page::copy_text(text);
        }
        _ => { clipboard.set_text(text); }
    }
}

#[derive(Message)]
pub struct CopyInvite {
    pub invite: Invite,
    pub as_link: bool,
}

/// The invite that is left on the clipboard from earlier. While it is there, pasting in the world is for blocks.
#[derive(Resource, Default)]
pub struct KnownInvite(Option<Invite>);

/// After a visit, or an attempt that has failed, pasting the invite joins again.
fn forget_invite(mut known: ResMut<KnownInvite>) {
    known.0 = None;
}

fn copy_invite(
    mut made: MessageReader<InviteMade>,
    mut asked: MessageReader<CopyInvite>,
    settings: Res<Settings>,
    mut known: ResMut<KnownInvite>,
    mut clipboard: ResMut<EguiClipboard>,
    mut notices: MessageWriter<Notice>,
) {
    let made = made.read().map(|InviteMade(made)| made.as_ref().map(|invite| (invite, IS_BROWSER)));
    for wanted in made.chain(asked.read().map(|asked| Ok((&asked.invite, asked.as_link)))) {
        notices.write(match wanted {
            Ok((invite, as_link)) => {
                let page = settings.page();
                let start =
                    as_link.then(|| format!("{}#", page.trim().split('#').next().unwrap_or_default()));
                copy(&(start.unwrap_or_default() + &invite.reveal()), &mut clipboard);
                known.0 = Some(invite.clone());
                Notice::new("Invite copied. Whoever has it can come in, so paste it only to friends")
            }
            Err(cause) => Notice::problem(format!("Could not invite: {cause}")),
        });
    }
}

/// Takes a pasted invite out of the interface's input, so that it joins wherever it is pasted and shows in no field.
pub fn join_pasted(
    focus: Res<State<Focus>>,
    mut input: Single<&mut EguiInput>,
    mut clipboard: ResMut<EguiClipboard>,
    mut known: ResMut<KnownInvite>,
    mut intents: MessageWriter<Intent>,
    mut notices: MessageWriter<Notice>,
) {
    let is_in_world = *focus != Focus::Paused;
    if is_in_world && input.events.contains(&Event::Copy) {
        known.0 = clipboard.get_text().and_then(|text| Invite::find(&text)?.ok()).or(known.0.take());
    }
    input.events.retain(|event| {
        let Event::Paste(text) = event else { return true };
        match Invite::find(text) {
            None => return true,
            Some(Ok(invite)) if is_in_world && known.0.as_ref() == Some(&invite) => {}
            Some(Ok(invite)) => _ = intents.write(Intent::Join(known.0.insert(invite).clone())),
            Some(Err(broken)) => _ = notices.write(Notice::problem(format!("Could not join: {broken}"))),
        }
        false
    });
}
