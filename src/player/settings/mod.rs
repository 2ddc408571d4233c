//! The player's preferences, which outlast any one build.

mod store;

use std::collections::BTreeSet;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::build::{self, Grid, Paint, Rgb, Shape};
use crate::common::names::named_enum;
use crate::files::Source;
use crate::game::frame::Step;
use crate::player::controls::{Actions, Bindings, KeyLabels, Layout};
use crate::scene::Graphics;

pub fn plugin(app: &mut App) {
    app.init_resource::<Settings>()
        .add_plugins(store::plugin)
        .add_systems(Startup, recall_layout)
        .add_systems(
            Update,
            (rebind, remember_layout, share_bindings.run_if(resource_changed::<Settings>))
                .chain()
                .in_set(Step::Choose),
        );
}

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// The graphics settings, or `None` until the first start has picked a quality.
    pub graphics: Option<Graphics>,
    pub full_screen: bool,
    /// The most frames a second, besides the limit of vsync.
    pub frame_cap: Option<NonZeroU32>,
    /// The speed of flying, in metres a second.
    pub flight_speed: f32,
    pub sensitivity: f32,
    pub invert_y: bool,
    pub vertigo: bool,
    pub reduce_motion: bool,
    pub interface_scale: f32,
    pub axes: bool,
    pub brush: Brush,
    pub volumes: Volumes,
    pub last_build: Option<Source>,
    pub photos_carry_build: bool,
    /// The address of the page that links open, or nothing for [`Self::usual_page`].
    pub page_address: String,
    pub hosting: Hosting,
    /// The name that other players see. Without one, the player is called by their colour.
    pub player_name: String,
    pub hints_done: BTreeSet<Hint>,
    /// The names of what was last chosen in the picker, newest first.
    pub recent: Vec<String>,
    pub bindings: Bindings,
    /// The keyboard layout, as inferred from the keys that the player has pressed.
    pub keyboard: Layout,
    /// Whether these are only for this run, and are never written.
    #[serde(skip)]
    is_temporary: bool,
}

/// How friends reach this player, as it was typed in the menu.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Hosting {
    pub is_over_the_internet: bool,
    /// The address of the player's own relay, or nothing for iroh's public ones.
    pub relay: String,
    /// The public address and port that a router forwards to this machine, if any.
    pub forwarded: String,
}

named_enum! {
    /// The hints for new players. The last two are never shown, and exist because saved settings name them.
    pub enum Hint as "hint" {
        Look, Fly, Place, Draw, Roof, Hill, Pond, Photo, Link, Ideas, Enter, Flashlight, Filter, Sun, Gravity,
        Fill, Select, Paint, Lamp, Cart, Join, Drag, Material,
    }
}

impl Hint {
    /// What a new player is taught first, in order.
    pub const FIRST_MINUTE: [Self; 9] = [
        Self::Look,
        Self::Fly,
        Self::Place,
        Self::Draw,
        Self::Roof,
        Self::Hill,
        Self::Pond,
        Self::Photo,
        Self::Link,
    ];
    /// What is taught after that, in order.
    pub const LATER: [Self; 5] = [Self::Enter, Self::Flashlight, Self::Filter, Self::Sun, Self::Gravity];
}

/// What the next block will be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Brush {
    pub shape: Shape,
    pub material: build::Material,
    /// A colour that replaces the material's own.
    pub color: Option<Rgb>,
    pub grid: Grid,
    pub twin: bool,
}

impl Brush {
    pub fn paint(self) -> Paint {
        Paint::of(self.material, self.color)
    }

    pub fn shown_color(self) -> Rgb {
        self.paint().shown_color()
    }

    /// Choosing a material also goes back to its own colour.
    pub fn choose(&mut self, material: build::Material) {
        (self.material, self.color) = (material, None);
    }
}

/// The volume of each kind of sound, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Volumes {
    pub music: f32,
    pub ambience: f32,
    pub effects: f32,
}

impl Default for Volumes {
    fn default() -> Self {
        Self { music: 0.7, ambience: 0.7, effects: 0.8 }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: store::VERSION,
            graphics: None,
            full_screen: false,
            frame_cap: None,
            flight_speed: 7.0,
            sensitivity: 1.0,
            invert_y: false,
            vertigo: false,
            reduce_motion: false,
            interface_scale: 1.0,
            axes: false,
            brush: default(),
            volumes: default(),
            last_build: None,
            photos_carry_build: true,
            page_address: default(),
            hosting: default(),
            player_name: default(),
            hints_done: default(),
            recent: default(),
            bindings: default(),
            keyboard: default(),
            is_temporary: false,
        }
    }
}

impl Settings {
    /// Returns the settings of a game that has no player, and so must leave the player's file alone.
    pub fn temporary() -> Self {
        Self { is_temporary: true, ..default() }
    }

    /// Returns the address that a link to a build starts with.
    pub fn page(&self) -> String {
        if self.page_address.trim().is_empty() { Self::usual_page() } else { self.page_address.clone() }
    }

    /// Returns the page that the game runs in. On the desktop, it is where `scripts/web serve` puts one.
    pub fn usual_page() -> String {
        cfg_select! {
            target_family = "wasm" => crate::platform::page::own_address(),
            _ => "http://127.0.0.1:8080/".into(),
        }
    }

    pub const FLIGHT_SPEEDS: RangeInclusive<f32> = 1.0..=40.0;
    pub const SENSITIVITIES: RangeInclusive<f32> = 0.1..=4.0;
    pub const INTERFACE_SCALES: RangeInclusive<f32> = 0.6..=2.0;
    pub const RENDER_SCALES: RangeInclusive<f32> = 0.25..=1.0;

    /// Clamps numbers that were edited in the settings file to the ranges that the menu offers.
    fn clamp(&mut self) {
        let Volumes { music, ambience, effects } = &mut self.volumes;
        let limited = [
            (&mut self.flight_speed, Self::FLIGHT_SPEEDS),
            (&mut self.sensitivity, Self::SENSITIVITIES),
            (&mut self.interface_scale, Self::INTERFACE_SCALES),
            (music, 0.0..=1.0),
            (ambience, 0.0..=1.0),
            (effects, 0.0..=1.0),
        ];
        let scale = self.graphics.as_mut().map(|graphics| (&mut graphics.render_scale, Self::RENDER_SCALES));
        for (value, range) in limited.into_iter().chain(scale) {
            *value = value.clamp(*range.start(), *range.end());
        }
    }
}

fn share_bindings(settings: Res<Settings>, mut bindings: ResMut<Bindings>) {
    bindings.set_if_neq(settings.bindings.clone());
}

fn remember_layout(labels: Res<KeyLabels>, mut settings: ResMut<Settings>) {
    if settings.keyboard != labels.layout {
        settings.keyboard = labels.layout;
    }
}

fn recall_layout(settings: Res<Settings>, mut labels: ResMut<KeyLabels>) {
    labels.layout = settings.keyboard;
}

fn rebind(mut actions: ResMut<Actions>, mut settings: ResMut<Settings>) {
    if let Some((capture, binding)) = actions.captured.take() {
        settings.bindings.set(capture, Some(binding));
    }
}
