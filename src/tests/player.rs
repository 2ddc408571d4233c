//! The game with no renderer, played through the events that a window would send.

use std::time::Duration;

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput, NativeKey};
use bevy::input::mouse::{MouseButtonInput, MouseMotion, MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy::window::{WindowEvent, WindowFocused};
use tempfile::TempDir;

use crate::app::{minimal_engine, rules_plugin, world_plugin};
use crate::build::{Block, Build};
use crate::files::{Builtin, Source};
use crate::game::notice::Notice;
use crate::platform::Folders;
use crate::player::StepBudget;
use crate::player::settings::Settings;
use crate::scene::{Eye, SceneSettings, Viewpoint};
use crate::session::{Open, Request, Requests};

const WINDOW: Entity = Entity::PLACEHOLDER;

pub struct Player {
    pub app: App,
    pub home: TempDir,
    /// Every notice so far.
    pub notices: Vec<String>,
    frame_seconds: f32,
}

impl Player {
    /// Starts on the empty island, with the pointer captured, aiming at the ground in the cell at the origin.
    pub fn new() -> Self {
        let mut player = Self::start(TempDir::new().unwrap(), Open::Named(Source::Builtin(Builtin::Empty)));
        player.click(MouseButton::Left);
        player.stand([0.5, 4.0, 6.0], [0.5, 0.0, 0.5]);
        player
    }

    /// Like [`Self::new`], with things that are already built.
    pub fn with(things: impl IntoIterator<Item = impl Into<crate::build::Thing>>) -> Self {
        let mut player = Self::new();
        player.app.world_mut().resource_mut::<Build>().apply(crate::build::Edit::adding(things)).unwrap();
        player.frames(1);
        player
    }

    pub fn start(home: TempDir, open: Open) -> Self {
        let folders = Folders::under(home.path());
        let (settings, settings_notice) = Settings::load(&folders);
        let start = open.prepare(&settings).unwrap();
        let mut app = App::new();
        app.add_plugins(minimal_engine())
            .add_message::<WindowEvent>()
            .insert_resource(folders)
            .insert_resource(settings)
            // Time is simulated here, so a busy machine must not change what happens.
            .insert_resource(StepBudget(Duration::MAX))
            .add_plugins((world_plugin, rules_plugin));
        start.begin(app.world_mut());
        app.world_mut().write_message_batch(settings_notice);
        let mut player = Self { app, home, notices: Vec::new(), frame_seconds: 0.0 };
        player.set_frame_rate(60.0);
        player.frames(2);
        player
    }

    /// Quits, and starts again with no level named.
    pub fn restart(mut self) -> Self {
        self.quit();
        drop(self.app);
        Self::start(self.home, Open::Last)
    }

    pub fn quit(&mut self) {
        self.chord("q");
        self.settle();
    }

    /// Asks for something as the menu does, and plays on until it is done.
    pub fn request(&mut self, request: Request) {
        self.app.world_mut().resource_mut::<Requests>().push(request);
        self.settle();
    }

    pub fn settle(&mut self) {
        self.frames(1);
        self.play_until("the requests are done", |player| player.get::<Requests>().is_idle());
        self.frames(2);
    }

    /// Runs frames until `is_done`, to wait for work on another thread. It gives up only on a hang.
    pub fn play_until(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..60_000 {
            if is_done(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(1));
            self.frames(1);
        }
        panic!("gave up waiting until {what}: {:?}", self.notices);
    }

    pub fn set_frame_rate(&mut self, rate: f32) {
        self.frame_seconds = rate.recip();
        self.app
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(self.frame_seconds)));
    }

    pub fn frames(&mut self, count: u32) {
        for _ in 0..count {
            self.app.update();
            let mut notices = self.app.world_mut().resource_mut::<Messages<Notice>>();
            self.notices.extend(notices.drain().map(|notice| notice.text));
        }
    }

    pub fn wait(&mut self, seconds: f32) {
        self.frames((seconds / self.frame_seconds).round() as u32);
    }

    pub fn send(&mut self, event: impl Into<WindowEvent>) {
        self.app.world_mut().write_message(event.into());
    }

    /// A key event that waits for the next frame. `printed` is what is on the key.
    pub fn key(&mut self, key_code: KeyCode, printed: &str, down: bool) {
        let logical_key = if printed.is_empty() {
            Key::Unidentified(NativeKey::Unidentified)
        } else {
            Key::Character(printed.into())
        };
        self.send(KeyboardInput {
            key_code,
            logical_key,
            state: state(down),
            text: None,
            repeat: false,
            window: WINDOW,
        });
    }

    /// Presses the keys in order and lets them all go, within one frame.
    pub fn tap_all(&mut self, keys: &[(KeyCode, &str)]) {
        for down in [true, false] {
            keys.iter().for_each(|&(code, printed)| self.key(code, printed, down));
        }
        self.frames(3);
    }

    pub fn tap(&mut self, code: KeyCode) {
        self.tap_all(&[(code, "")]);
    }

    /// Presses Ctrl and a letter, whichever key that letter is on.
    pub fn chord(&mut self, letter: &str) {
        self.tap_all(&[(KeyCode::ControlLeft, ""), (KeyCode::IntlRo, letter)]);
    }

    pub fn hold(&mut self, codes: &[KeyCode], seconds: f32) {
        codes.iter().for_each(|&code| self.key(code, "", true));
        self.wait(seconds);
        codes.iter().for_each(|&code| self.key(code, "", false));
        self.wait(1.0);
    }

    pub fn button(&mut self, button: MouseButton, down: bool) {
        self.send(MouseButtonInput { button, state: state(down), window: WINDOW });
        self.frames(2);
    }

    pub fn click(&mut self, button: MouseButton) {
        self.send(MouseButtonInput { button, state: ButtonState::Pressed, window: WINDOW });
        self.button(button, false);
        self.frames(1);
    }

    pub fn wheel(&mut self, y: f32) {
        self.send(MouseWheel {
            unit: MouseScrollUnit::Line,
            x: 0.0,
            y,
            window: WINDOW,
            phase: TouchPhase::Moved,
        });
        self.frames(2);
    }

    pub fn move_mouse(&mut self, x: f32, y: f32) {
        self.send(MouseMotion { delta: Vec2::new(x, y) });
        self.frames(2);
    }

    pub fn lose_focus(&mut self) {
        self.send(WindowFocused { window: WINDOW, focused: false });
        self.frames(2);
    }

    pub fn stand(&mut self, eye: [f32; 3], target: [f32; 3]) {
        self.app.insert_resource(Eye::from(Viewpoint::new(eye.into(), target.into())));
        self.frames(1);
    }

    pub fn aim_at(&mut self, target: [f32; 3]) {
        self.stand(self.eye().position.into(), target);
    }

    pub fn place_at(&mut self, target: [f32; 3]) {
        self.aim_at(target);
        self.click(MouseButton::Right);
    }

    pub fn get<R: Resource>(&self) -> &R {
        self.app.world().resource()
    }

    pub fn state<S: States + Copy>(&self) -> S {
        **self.get::<State<S>>()
    }

    pub fn is_simulating(&self) -> bool {
        self.state::<crate::game::modes::Activity>() == crate::game::modes::Activity::Simulating
    }

    pub fn eye(&self) -> Eye {
        *self.get()
    }

    pub fn scene(&self) -> &SceneSettings {
        self.get()
    }

    pub fn settings(&mut self) -> Mut<'_, Settings> {
        self.app.world_mut().resource_mut()
    }

    /// The solids, oldest first.
    pub fn blocks(&self) -> Vec<Block> {
        self.get::<Build>()
            .snapshot()
            .blocks()
            .into_iter()
            .filter(|block| block.is_solid())
            .cloned()
            .collect()
    }

    pub fn positions(&self) -> Vec<[f32; 3]> {
        self.blocks().iter().map(|block| block.position.into()).collect()
    }

    /// Plays on until work on another thread has ended with this notice.
    pub fn await_notice(&mut self, text: &str) {
        self.play_until(text, |player| player.was_told(text));
        self.notices.clear();
    }

    pub fn was_told(&self, text: &str) -> bool {
        self.notices.iter().any(|notice| notice.contains(text))
    }
}

fn state(down: bool) -> ButtonState {
    if down { ButtonState::Pressed } else { ButtonState::Released }
}
