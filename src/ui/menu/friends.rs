//! The menu section for building together: inviting, joining, and who is here.

use bevy_egui::egui::{self, Button, RichText, TextEdit, Ui};
use sunset_blocks_net::Invite;

use crate::platform::IS_BROWSER;
use crate::player::controls::Action;
use crate::together::{Intent, MAX_PLAYERS, Member, Name, Role};
use crate::ui::clipboard::CopyInvite;
use crate::ui::friends::color_of;
use crate::ui::{Game, theme, widgets};

pub fn show(ui: &mut Ui, game: &mut Game) {
    widgets::row(ui, "Your name", |ui| {
        let field = TextEdit::singleline(&mut game.settings.player_name).hint_text("What friends see");
        ui.add(field.char_limit(Name::LONGEST).desired_width(180.0))
    });
    match (&game.together.host, &game.together.guest) {
        (Some(host), _) => hosting(ui, host.invite.clone(), game),
        (_, Some(_)) => visiting(ui, game),
        (None, None) => return alone(ui, game),
    }
    ui.separator();
    game.together.friends.roster().to_vec().iter().for_each(|member| row(ui, member, game));
    ui.horizontal_wrapped(|ui| {
        for (action, does) in
            [(Action::Chat, "talk"), (Action::Point, "point"), (Action::GoToFriend, "go to a friend")]
        {
            widgets::prompt(ui, &game.key(action), does);
        }
    });
}

fn alone(ui: &mut Ui, game: &mut Game) {
    let invite = Button::new(RichText::new("Invite friends").size(16.0)).fill(theme::EMBER);
    if ui.add_sized([ui.available_width(), 30.0], invite).clicked() {
        game.together.intents.write(Intent::Invite);
    }
    widgets::caption(
        ui,
        &format!("This copies an invite. Up to {MAX_PLAYERS} people can build here together."),
    );
    match &game.together.fixed_reach.0 {
        Some(_) => widgets::caption(ui, "The command line has set how friends reach you."),
        None => reach(ui, game),
    }
    ui.separator();
    ui.label("Join a friend");
    // A pasted invite never reaches the field, so nothing is kept of what is typed in it.
    ui.add(
        TextEdit::singleline(&mut String::new())
            .hint_text("Paste their invite here")
            .desired_width(f32::INFINITY),
    );
}

fn reach(ui: &mut Ui, game: &mut Game) {
    let hosting = &mut game.settings.hosting;
    let choices = [(false, "Same network".into()), (true, "Over the internet".into())];
    widgets::choice(ui, &mut hosting.is_over_the_internet, choices);
    let (explanation, field) = match hosting.is_over_the_internet {
        true => (
            "This uses a relay, which sees who connects but cannot read what they send. It is one of iroh's public \
             relays, unless you give your own.",
            Some((&mut hosting.relay, "Your own relay, such as https://relay.example.org")),
        ),
        false if IS_BROWSER => ("A browser cannot be reached this way. Choose “Over the internet”.", None),
        false => (
            "No one else is contacted. Friends elsewhere can come in through a port that your router forwards, but a \
             browser cannot.",
            Some((&mut hosting.forwarded, "Forwarded address, such as 203.0.113.5:4000")),
        ),
    };
    widgets::caption(ui, explanation);
    if let Some((text, hint)) = field {
        ui.add(
            TextEdit::singleline(text)
                .hint_text(RichText::new(hint).small())
                .char_limit(200)
                .desired_width(f32::INFINITY),
        );
    }
}

fn hosting(ui: &mut Ui, invite: Option<Invite>, game: &mut Game) {
    let together = &mut game.together;
    ui.horizontal_wrapped(|ui| {
        if let Some(invite) = &invite {
            let ways =
                [(false, "Copy invite", !IS_BROWSER), (true, "Copy as a link", invite.relay().is_some())];
            for (as_link, ..) in
                ways.into_iter().filter(|&(_, label, is_offered)| is_offered && ui.button(label).clicked())
            {
                together.copies.write(CopyInvite { invite: invite.clone(), as_link });
            }
            if ui
                .button("New invite")
                .on_hover_text("The old one stops working. Those who are here stay")
                .clicked()
            {
                together.intents.write(Intent::RenewInvite);
            }
        } else {
            ui.label("Making the invite…");
        }
        if ui.button("Stop sharing").clicked() {
            together.intents.write(Intent::Leave);
        }
    });
    match invite.as_ref().map(Invite::relay) {
        Some(Some(relay)) => {
            widgets::caption(ui, &format!("Friends can come in through the relay at {relay}"))
        }
        Some(None) => widgets::caption(ui, "Friends connect to this machine directly."),
        None => {}
    }
}

fn visiting(ui: &mut Ui, game: &mut Game) {
    let progress = game.together.guest.as_ref().and_then(|guest| guest.progress());
    ui.label(progress.map_or(format!("You are in “{:.26}”", game.files.session.name), |(phase, _)| {
        format!("{phase}…")
    }));
    let is_unkept = game.files.session.is_borrowed() && game.files.session.path.is_none();
    ui.horizontal(|ui| {
        if is_unkept {
            widgets::action_button(ui, game, Action::Save, "Keep a copy");
        }
        if ui.button("Leave").clicked() {
            game.together.intents.write(Intent::Leave);
        }
    });
    if progress.is_none() {
        widgets::caption(
            ui,
            if is_unkept { "The host saves this build." } else { "Your copy saves itself, in My builds." },
        );
    }
}

fn row(ui: &mut Ui, member: &Member, game: &mut Game) {
    let (writer, together) = (member.writer, &mut game.together);
    let (is_own, has_work) =
        (writer == game.build.writer(), together.host.as_ref().map(|host| host.has_work_of(writer)));
    if !member.is_here && has_work != Some(true) {
        return;
    }
    let note = match member.role {
        _ if is_own => "you",
        _ if !member.is_here => "has left",
        _ if member.is_host() => "host",
        Role::Viewer => "viewer",
        Role::Builder => "",
    };
    ui.horizontal(|ui| {
        let (dot, _) = ui.allocate_exact_size(egui::Vec2::splat(12.0), egui::Sense::hover());
        ui.painter().circle_filled(dot.center(), 6.0, color_of(member));
        ui.label(format!("{:.14}", member.name()));
        widgets::caption(ui, note);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if let Some(has_work) = has_work.filter(|_| !is_own) {
                ui.menu_button("…", |ui| {
                    _ = together.intents.write_batch(moderation(ui, member, has_work))
                });
            }
            if member.is_here && !is_own && ui.button("Go to").clicked() {
                together.intents.write(Intent::GoTo(writer));
            }
        });
    });
}

fn moderation(ui: &mut Ui, member: &Member, has_work: bool) -> Option<Intent> {
    let (label, role) = match member.role {
        Role::Builder => ("Make them a viewer", Role::Viewer),
        Role::Viewer => ("Let them build", Role::Builder),
    };
    let choices = [
        (label, member.is_here, Intent::SetRole(member.writer, role)),
        ("Undo all that they did", has_work, Intent::UndoWork(member.writer)),
        ("Remove them, and end the invite", member.is_here, Intent::Remove(member.writer)),
    ];
    let clicked = choices
        .into_iter()
        .filter(|(label, is_enabled, _)| ui.add_enabled(*is_enabled, Button::new(*label)).clicked());
    Vec::from_iter(clicked).pop().map(|(.., intent)| intent)
}
