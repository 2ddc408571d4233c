//! The same play on a slow machine and on fast screens must come to the same end.

use std::time::Duration;

use bevy::input::keyboard::KeyCode::{KeyD, KeyG, KeyJ, KeyS, KeyW, Space};
use bevy::input::mouse::MouseButton::Right;
use bevy::prelude::*;

use super::pictures::in_offscreen;
use super::player::Player;
use crate::audio::cues::Voice;
use crate::build::structure::Form;
use crate::build::tests::cube;
use crate::build::{Build, Edit, Material};
use crate::game::notice::Cue;
use crate::nature::view::Dust;
use crate::render::Arrivals;
use crate::scene::{Clock, Day, SceneSettings};
use crate::tools::{DrawKind, Proposal, UndoStep};

const RATES: [f32; 4] = [10.0, 60.0, 144.0, 240.0];

/// Plays at each rate, and requires the numbers that come of it to be within `tolerance` of those at 60.
fn assert_same_outcome(tolerance: f32, play: impl Fn(f32) -> Vec<f32>) -> Vec<f32> {
    let outcomes = RATES.map(play);
    for (rate, outcome) in RATES.iter().zip(&outcomes) {
        let is_same = outcome.len() == outcomes[1].len()
            && outcome.iter().zip(&outcomes[1]).all(|(a, b)| (a - b).abs() <= tolerance);
        assert!(is_same, "at {rate} frames a second it is {outcome:?}, and at 60 it is {:?}", outcomes[1]);
    }
    outcomes[1].clone()
}

/// Every message of one kind, with the time at which it was sent.
#[derive(Resource)]
struct Log<M>(Vec<(f32, M)>);

impl Player {
    fn at_rate(mut self, rate: f32) -> Self {
        self.set_frame_rate(rate);
        self
    }

    fn start_logging<M: Message + Clone>(&mut self) {
        let record = |mut sent: MessageReader<M>, time: Res<Time>, mut log: ResMut<Log<M>>| {
            log.0.extend(sent.read().map(|message| (time.elapsed_secs(), message.clone())));
        };
        self.app.insert_resource(Log::<M>(Vec::new())).add_systems(Last, record);
    }

    fn start_listening(&mut self) {
        crate::audio::cues::plugin(&mut self.app);
        self.frames(3);
        self.start_logging::<Voice>();
    }

    fn logged<M: Message>(&self) -> &[(f32, M)] {
        &self.get::<Log<M>>().0
    }
}

#[test]
fn flying_and_walking_go_as_far() {
    let flown = assert_same_outcome(0.02, |rate| {
        let mut player = Player::new().at_rate(rate);
        player.hold(&[KeyS, KeyD, Space], 1.5);
        player.eye().position.to_array().into()
    });
    assert!(flown[0] > 4.0);
    // A walker moves in steps of physics, and may be one of them further on.
    let walked = assert_same_outcome(0.15, |rate| {
        let mut player = Player::new();
        player.stand([0.0, 1.7, 10.0], [0.0, 1.7, 0.0]);
        player.tap(KeyJ);
        player.set_frame_rate(rate);
        player.wait(0.5);
        player.hold(&[KeyW], 2.0);
        player.eye().position.to_array().into()
    });
    assert!(walked[2] < 5.0);
}

#[test]
fn a_collapse_ends_in_the_same_heap_with_the_same_sounds_and_leaves_the_mixer_room() {
    let outcome = assert_same_outcome(0.01, |rate| {
        let place = |index: u8| {
            Vec3::new(f32::from(index % 4) * 1.1, 2.0 + f32::from(index) * 0.6, f32::from(index % 3) * 0.4)
        };
        let bells = (0..60).map(place).map(|at| cube(at.x, at.y, at.z).painted(Material::Gold.into()));
        let mut player = Player::with(bells).at_rate(rate);
        player.start_listening();
        player.start_logging::<Cue>();
        player.tap(KeyG);
        player.wait(14.0);
        let voices = player.logged::<Voice>();
        // A metal block rings for longer than any other.
        let sounding =
            |now: f32| voices.iter().filter(|(start, _)| (now - 1.3..=now).contains(start)).count();
        assert!(voices.len() > 30 && voices.iter().all(|(start, _)| sounding(*start) <= 40));
        let impacts = player.logged::<Cue>().iter().filter(|(_, cue)| matches!(cue, Cue::Impact(..))).count();
        [impacts as f32].into_iter().chain(player.bodies().into_iter().flat_map(<[f32; 3]>::from)).collect()
    });
    assert!(outcome[0] > 30.0);
}

#[test]
fn what_the_player_does_is_heard_however_much_is_falling() {
    let mut player = Player::new();
    player.start_listening();
    let din = (0..500).map(|_| Cue::Impact(crate::build::Family::Metal, 1.0, Vec3::X));
    player.app.world_mut().write_message_batch(din);
    player.frames(1);
    let before = player.logged::<Voice>().len();
    player.click(Right);
    assert!(before <= 64 && player.logged::<Voice>().len() == before + 1);
}

#[test]
fn a_slider_ticks_ten_times_a_second() {
    let ticks = assert_same_outcome(2.0, |rate| {
        let mut player = Player::with([cube(0.5, 0.5, 0.5)]).at_rate(rate);
        player.start_listening();
        let (id, step) =
            (player.get::<Build>().blocks().find(|(_, block)| block.is_solid()).unwrap().0, UndoStep::new());
        for frame in 1..=(3.0 * rate) as u16 {
            let edit = Edit::setting([(id, cube(0.5, 0.5 + f32::from(frame) / 64.0, 0.5))]);
            player.app.world_mut().write_message(Proposal::new(edit, Cue::Tick).in_step(Some(step)));
            player.frames(1);
        }
        vec![player.logged::<Voice>().len() as f32]
    });
    assert!((ticks[0] - 30.0).abs() <= 2.0);
}

#[test]
fn drawing_raises_as_much_dust_and_patters_as_often() {
    let per_second = assert_same_outcome(4.0, |rate| {
        let mut player = Player::drawing(DrawKind::House).at_rate(rate);
        player.app.init_resource::<Arrivals>().add_message::<Dust>();
        crate::tools::view::dropping::plugin(&mut player.app);
        player.aim_at([-2.0, 0.0, -2.0]);
        player.button(Right, true);
        player.start_listening();
        player.start_logging::<Dust>();
        // The size changes in every frame.
        (0..rate as u8).for_each(|frame| player.aim_at([1.0 + f32::from(frame % 2), 0.0, 1.0]));
        vec![player.logged::<Dust>().len() as f32, 4.0 * player.logged::<Voice>().len() as f32]
    });
    assert!(per_second.iter().all(|count| (36.0..=44.0).contains(count)), "{per_second:?}");
}

#[test]
fn holding_the_button_scatters_as_many_plants() {
    let plants = assert_same_outcome(1.0, |rate| {
        let mut player = Player::drawing(DrawKind::Plant).at_rate(rate);
        player.stand([0.0, 30.0, 14.0], [-24.0, 0.0, 0.0]);
        player.button(Right, true);
        // The aim moves fast enough that there is always room for the next plant.
        for frame in 0..(1.5 * rate) as u16 {
            let at = Vec2::from_angle(3.0 * f32::from(frame) / rate) * 24.0;
            player.aim_at([-at.x, 0.0, at.y]);
        }
        vec![player.structures().iter().filter(|plant| matches!(plant.form, Form::Plant(_))).count() as f32]
    });
    assert!(plants[0] >= 10.0);
}

#[test]
fn the_clock_and_a_slow_day_keep_time_after_hours_of_play() {
    let passed = assert_same_outcome(0.005, |rate| {
        let mut player = Player::new().at_rate(rate);
        player.app.insert_resource(Clock::running_from(17_000.0));
        let mut scene = player.app.world_mut().resource_mut::<SceneSettings>();
        (scene.day, scene.sun.azimuth) = (Day { runs: true, minutes: 120.0, is_morning: false }, 170.0);
        player.wait(10.0);
        let sun = player.scene().sun;
        vec![player.get::<Clock>().seconds() - 17_000.0, sun.azimuth - 170.0, sun.elevation]
    });
    assert!((passed[0] - 10.0).abs() < 0.005 && (passed[1] - 0.5).abs() < 0.005 && passed[2] < 9.9);
}

#[test]
fn a_day_turns_at_noon_and_midnight_however_long_its_frames_are() {
    let (day, sun) = (Day { runs: true, minutes: 1.0, is_morning: false }, SceneSettings::default().sun);
    let stepped = (0..75).fold((day, sun), |(day, sun), _| day.after(sun, Duration::from_secs(1)));
    let at_once = day.after(sun, Duration::from_secs(75));
    assert!(stepped.0 == at_once.0 && stepped.1.direction().abs_diff_eq(at_once.1.direction(), 1e-3));
}

#[test]
fn a_picture_is_waited_for_however_many_quick_frames_it_takes() {
    let outcome = in_offscreen(|offscreen| {
        offscreen.show(super::pictures::studio("cube", "ruby", ""), crate::scene::Quality::Low.into());
        offscreen.app.world_mut().resource_mut::<crate::render::Canvas>().is_paused = true;
        let mut frames = 0..250;
        let outcome = offscreen.draw_until(|_| frames.next().is_none());
        offscreen.app.world_mut().resource_mut::<crate::render::Canvas>().is_paused = false;
        outcome
    });
    assert!(outcome.is_ok());
}
