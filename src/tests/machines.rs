//! Building machines with the tools, and driving them.

use bevy::input::ButtonState;
use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::player::Player;
use crate::build::land::Land;
use crate::build::laying::tests::{house, plain};
use crate::build::structure::Form;
use crate::build::{Block, Build, Control, Edit, Id, Joint, JointKind, Material, Motor, Shape, Thing};
use crate::files::{Builtin, Source, library};
use crate::game::modes::Seat;
use crate::physics::{Body, SimulatedJoint};
use crate::platform::Folders;
use crate::session::Request;
use crate::tools::commands::driving::Ride;
use crate::tools::{ReadyPart, Tool, ToolOptions};

pub fn slab(position: [f32; 3], scale: [f32; 3]) -> Block {
    Block { scale: scale.into(), ..Block::new(Shape::Cube, Material::Wood, position.into()) }
}

impl Player {
    pub fn joints(&self) -> Vec<Joint> {
        self.get::<Build>().joints().map(|(_, joint)| *joint).collect()
    }

    pub fn put_on(&mut self, part: ReadyPart, eye: [f32; 3], target: [f32; 3]) {
        self.take_tool(Tool::Parts);
        while self.get::<ToolOptions>().part != part {
            self.wheel(-1.0);
        }
        self.stand(eye, target);
        self.click(Right);
    }

    /// Six loose cubes, two wheels that the mirror doubles, and a seat that faces −Z.
    pub fn with_cart() -> Self {
        let cubes =
            [-0.5, 0.5].into_iter().flat_map(|x| [-1.5, -0.5, 0.5].map(|z| slab([x, 0.5, z], [1.0; 3])));
        let mut player = Self::with(cubes);
        // The size of the next block is not that of the next part.
        (0..3).for_each(|_| player.tap(Equal));
        player.tap(KeyH);
        player.put_on(ReadyPart::Wheel, [6.0, 1.5, -1.5], [1.0, 0.7, -1.5]);
        player.put_on(ReadyPart::Wheel, [6.0, 1.5, 0.5], [1.0, 1.0, 0.5]);
        (0..3).for_each(|_| player.tap(KeyH));
        player.put_on(ReadyPart::Seat, [0.0, 5.0, 3.0], [0.0, 1.36, 0.0]);
        player
    }

    pub fn sit_in(&mut self, seat: usize) {
        let at = self
            .joints()
            .into_iter()
            .filter(|joint| joint.kind == JointKind::Seat)
            .nth(seat)
            .unwrap()
            .position;
        self.stand((at + Vec3::new(0.5, 3.0, -0.5)).into(), at.into());
        self.tap(KeyE);
        assert_eq!(self.state::<Seat>(), Seat::Taken, "{:?}", self.notices);
    }

    /// Returns the seat's position and rotation.
    pub fn ride(&mut self) -> (Vec3, Quat) {
        let (seat, world) = (self.get::<Ride>().seat, self.app.world_mut());
        let (body, at) = world
            .query::<&SimulatedJoint>()
            .iter(world)
            .find(|hitch| hitch.id == seat)
            .map(|hitch| (hitch.bodies[1].unwrap(), hitch.joint.position))
            .unwrap();
        let motion = world.get::<Body>(body).unwrap().motion(world.get(body).unwrap(), 1.0);
        (motion * at, motion.rotation)
    }

    /// How far the two halves of any joint have come apart.
    fn widest_gap(&mut self) -> f32 {
        let world = self.app.world_mut();
        let gap = |hitch: &SimulatedJoint| {
            let [base, part] = hitch.bodies.map(|body| {
                world.get::<Body>(body.unwrap()).unwrap().motion(world.get(body.unwrap()).unwrap(), 1.0)
                    * hitch.joint.position
            });
            base.distance(part)
        };
        world.try_query::<&SimulatedJoint>().unwrap().iter(world).map(gap).fold(0.0, f32::max)
    }
}

#[test]
fn a_cart_of_loose_cubes_rises_onto_its_wheels_drives_steers_and_is_parked_again() {
    let mut player = Player::with_cart();
    assert_eq!(
        player
            .joints()
            .iter()
            .filter(|joint| joint.motor.control == Control::Wheel && joint.base.is_some())
            .count(),
        4
    );
    let (built, lowest) =
        (player.blocks(), player.blocks().iter().map(|block| block.bounds().min.y).fold(9.0, f32::min));
    assert!((0.0..0.03).contains(&lowest) && built[0].position.y > 0.8, "{lowest}");
    player
        .app
        .world_mut()
        .resource_mut::<Build>()
        .apply(Edit::adding([slab([9.5, 5.5, 0.5], [1.0; 3])]))
        .unwrap();

    player.sit_in(0);
    assert_eq!(player.bodies().len(), 5, "gravity is on for the cart alone");
    player.hold(&[KeyW], 2.0);
    let (ahead, _) = player.ride();
    assert!(ahead.z < -8.0 && ahead.x.abs() < 0.3 && player.eye().position.distance(ahead) < 9.0, "{ahead}");
    player.hold(&[KeyW, KeyD], 1.2);
    let (turned, turn) = player.ride();
    assert!(turned.x > 1.0 && (turn * Vec3::NEG_Z).x > 0.4 && player.eye().yaw < -20.0, "{turned}");
    player.tap(KeyE);
    assert!(
        player.state::<Seat>() == Seat::Empty
            && player.is_simulating()
            && player.eye().position.distance(turned) < 4.0
    );
    player.tap(KeyG);
    assert_eq!(player.blocks()[..built.len()], built);
}

#[test]
fn a_cart_drives_over_the_island_for_a_minute_with_nothing_coming_loose_and_can_be_put_upright() {
    let mut player = Player::with_cart();
    player.sit_in(0);
    player.stand([0.0; 3], [0.0, 0.0, -1.0]);
    let (mut travelled, mut widest, mut last) = (0.0, 0.0_f32, player.ride().0);
    for keys in [&[KeyW, KeyA][..], &[KeyW], &[KeyW], &[KeyS, KeyD], &[KeyW, KeyD, ShiftLeft]].repeat(3) {
        keys.iter().for_each(|&key| player.key(key, "", true));
        for _ in 0..40 {
            player.wait(0.1);
            let now = player.ride().0;
            (travelled, widest, last) =
                (travelled + now.distance(last), widest.max(player.widest_gap()), now);
        }
        keys.iter().for_each(|&key| player.key(key, "", false));
    }
    assert!(travelled > 100.0 && widest < 0.25, "{travelled} m, and a gap of {widest}");

    let mut player = Player::with_cart();
    player.sit_in(0);
    let world = player.app.world_mut();
    for (mut place, mut global) in
        world.query_filtered::<(&mut Transform, &mut GlobalTransform), With<Body>>().iter_mut(world)
    {
        place.rotate_around(Vec3::Y * 1.5, Quat::from_rotation_z(3.0));
        *global = (*place).into();
    }
    player.wait(2.0);
    assert!((player.ride().1 * Vec3::Y).y < 0.3);
    player.tap(Space);
    player.wait(2.0);
    assert!((player.ride().1 * Vec3::Y).y > 0.95);
}

#[test]
fn a_gamepad_sits_down_and_drives_into_a_wall_that_stays() {
    let mut player = Player::with_cart();
    player
        .app
        .world_mut()
        .resource_mut::<Build>()
        .apply(Edit::adding([slab([0.0, 1.5, -9.0], [8.0, 3.0, 1.0])]))
        .unwrap();
    let pad = player.app.world_mut().spawn(Gamepad::default()).id();
    player.stand([0.5, 5.0, -0.5], [0.0, 1.6, 0.0]);
    player.app.world_mut().write_message(GamepadButtonStateChangedEvent::new(
        pad,
        GamepadButton::North,
        ButtonState::Pressed,
    ));
    player.frames(3);
    player.app.world_mut().get_mut::<Gamepad>(pad).unwrap().analog_mut().set(GamepadAxis::LeftStickY, 1.0);
    player.wait(4.0);
    assert!((-7.0..-5.5).contains(&player.ride().0.z), "{}", player.ride().0);
}

#[test]
fn the_workshops_boat_drives_on_water_and_its_keys_throw_a_stone() {
    let mut player = Player::new();
    player.request(Request::Open(Source::Builtin(Builtin::Workshop)));
    player.sit_in(1);
    player.wait(3.0);
    let (moored, _) = player.ride();
    player.hold(&[KeyW], 4.0);
    let (out, turn) = player.ride();
    assert!(out.z < moored.z - 8.0 && out.y > -3.0 && (turn * Vec3::Y).y > 0.9, "{moored} to {out}");
    player.hold(&[KeyW, KeyA], 1.5);
    assert!((player.ride().1 * Vec3::NEG_Z).x < -0.5);
    for _ in 0..16 {
        player.wait(0.5);
        let ((seat, turn), clock) = (player.ride(), player.get::<crate::scene::Clock>().seconds());
        let deck = [-2.0, 1.2].map(|z| seat + turn * Vec3::new(0.0, -0.2, z));
        assert!(
            !deck.iter().any(|&end| Land::default().is_under_water(end, clock)),
            "the deck is awash: {deck:?}"
        );
    }

    player.tap(KeyG);
    player.tap(KeyG);
    player.wait(1.0);
    player.hold(&[Digit6], 3.0);
    player.tap(Enter);
    let bricks = |blocks: Vec<Block>| {
        Vec::from_iter(
            blocks
                .into_iter()
                .filter(|block| block.material() == Material::Brick)
                .map(|block| block.position),
        )
    };
    let before = bricks(Builtin::Workshop.level().build.snapshot().blocks().into_iter().cloned().collect());
    assert!(
        before.iter().zip(bricks(player.blocks())).filter(|(old, new)| old.distance(*new) > 0.5).count() >= 3
    );
}

#[test]
fn two_clicks_join_at_an_edge_and_the_joint_can_be_changed_moved_and_deleted() {
    let mut player =
        Player::with([slab([0.5, 1.0, 0.0], [1.0, 2.0, 0.1]), slab([-0.5, 1.0, 0.0], [1.0, 2.0, 1.0])]);
    player.take_tool(Tool::Join);
    player.stand([1.0, 1.5, 5.0], [0.1, 1.2, 0.05]);
    player.click(Right);
    player.place_at([-0.5, 1.0, 0.5]);
    let [hinge] = player.joints()[..] else { panic!("{:?}", player.notices) };
    assert_eq!(
        (hinge.kind, hinge.position, hinge.axis.abs()),
        (JointKind::Hinge, Vec3::new(0.0, 1.0, 0.05), Vec3::Y)
    );

    player.aim_at(hinge.position.into());
    player.tap(KeyB);
    player.tap(KeyR);
    assert_eq!((player.joints()[0].motor.speed, player.joints()[0].axis), (Some(45.0), Vec3::Z));
    player.button(Left, true);
    player.aim_at([0.55, 1.1, 0.05]);
    player.button(Left, false);
    assert_eq!(player.joints()[0].position, Vec3::new(0.5, 1.0, 0.05));
    player.aim_at([0.5, 1.0, 0.05]);
    player.tap(KeyX);
    assert!(player.joints().is_empty() && player.blocks().len() == 2);
    (0..4).for_each(|_| player.chord("z"));
    assert_eq!(player.joints(), [hinge]);
}

#[test]
fn joints_follow_through_dragging_turning_copying_deleting_undo_prefabs_and_saving() {
    let mut player = Player::with_cart();
    let holds = |player: &Player| {
        let build = player.get::<Build>();
        build.joints().all(|(_, joint)| {
            joint.ends().all(|&end| build.get(end).unwrap().distance_to(joint.position) < 0.25)
        })
    };
    let axle = player.joints()[0];
    player.take_tool(Tool::Build);
    player.stand([0.0, 6.0, -4.0], [0.3, 1.36, -1.5]);
    player.button(Left, true);
    player.tap(KeyR);
    player.stand([3.0, 6.0, -4.0], [3.3, 1.36, -1.5]);
    player.button(Left, false);
    let moved = player.joints()[0];
    assert!(
        holds(&player) && moved.axis.dot(axle.axis).abs() < 1e-4 && moved.position != axle.position,
        "{axle:?} to {moved:?}"
    );
    player.chord("z");

    player.stand([0.0, 6.0, -4.0], [0.3, 1.36, -1.5]);
    player.chord("d");
    player.place_at([8.0, 0.0, 0.0]);
    assert!(player.joints().len() == 10 && holds(&player));
    player.aim_at([0.3, 1.36, -1.5]);
    player.tap(KeyX);
    assert_eq!(player.joints().len(), 5);
    player.chord("z");

    player.select_at([0.3, 1.36, -1.5]);
    player.request(Request::SavePrefab("Cart".into()));
    let prefab =
        library::list(&player.get::<Folders>().builds()).into_iter().find(|build| build.name == "Cart");
    player.request(Request::Import(prefab.unwrap().path));
    player.place_at([-8.0, 0.0, 0.0]);
    let mut player = player.restart();
    assert!(player.joints().len() == 15 && holds(&player));
    player.sit_in(2);
    player.hold(&[KeyW], 1.5);
    assert!(player.ride().0.z < -3.0);
}

#[test]
fn sails_turn_while_building_follow_their_house_and_can_be_aimed_at_as_they_are() {
    let mut player = Player::with([plain(house(0.0, 0.0, 0.0, [6.0, 6.0, 4.0]))]);
    player.put_on(ReadyPart::Sails, [1.0, 2.0, 12.0], [1.0, 5.4, 2.0]);
    let hub = player.joints()[0];
    let aimed_arm = |player: &mut Player| {
        player.stand(
            (hub.position + Vec3::new(0.0, 3.5, 9.0)).into(),
            (hub.position + Vec3::new(0.0, 3.5, 0.0)).into(),
        );
        player.get::<crate::tools::Aim>().block().is_some_and(|id| !id.is_laid())
    };
    let glance = |_| {
        player.wait(0.1);
        aimed_arm(&mut player)
    };
    let seen = (0..40).map(glance).filter(|&is_there| is_there).count();
    assert!((2..20).contains(&seen), "{seen}");

    let mut build = player.get::<Build>().clone();
    let (id, mut deeper) = build.structures().map(|(id, house)| (id, (**house).clone())).next().unwrap();
    let Form::House(own) = &mut deeper.form else { unreachable!() };
    own.size.z += 2.0;
    build.apply(Edit::setting([(id, deeper)])).unwrap();
    let followed = *build.joints().next().unwrap().1;
    assert!(
        followed.position.distance(hub.position + Vec3::Z) < 0.05
            && build.get(followed.part).unwrap().distance_to(followed.position) < 0.01
    );
    build.apply(build.breaking_apart([id])).unwrap();
    assert_eq!(build.joints().len(), 1);
}

#[test]
fn a_door_opens_for_a_walker_and_a_lift_carries_one_with_or_without_gravity() {
    let mut player = Player::new();
    player.put_on(ReadyPart::Door, [0.5, 3.0, 6.0], [0.5, 0.0, 0.5]);
    let swing = |player: &Player| {
        player
            .get::<Build>()
            .movers()
            .next()
            .unwrap()
            .motion(player.get::<Build>().moment)
            .rotation
            .to_axis_angle()
            .1
            .to_degrees()
    };
    player.stand([0.5, 1.7, 6.0], [0.5, 1.7, 0.0]);
    player.tap(KeyJ);
    assert_eq!(swing(&player), 0.0);
    player.hold(&[KeyW], 1.1);
    assert!(swing(&player) > 90.0);

    for has_gravity in [false, true] {
        let motor = Motor { speed: Some(1.0), limits: Some([0.0, 20.0]), always: true, ..default() };
        let rail = Joint {
            motor,
            ..Joint::new(JointKind::Slider, None, Id::nth(2), Vec3::Y, Vec3::new(0.8, 0.6, 0.0))
        };
        let mut player = Player::with([Thing::from(slab([0.0, 1.0, 0.0], [3.0, 0.2, 3.0])), rail.into()]);
        (0..usize::from(has_gravity)).for_each(|_| player.tap(KeyG));
        player.stand([0.0, 3.2, 0.0], [0.0, 3.2, -1.0]);
        player.tap(KeyJ);
        player.wait(1.0);
        let start = player.eye().position;
        player.wait(5.0);
        assert!(
            (player.eye().position - start).distance(Vec3::new(4.0, 3.0, 0.0)) < 0.25,
            "{has_gravity}: {}",
            player.eye().position - start
        );
    }
}

#[test]
fn a_pinned_block_stays_in_the_air_until_it_is_unpinned() {
    let mut player = Player::with([slab([0.5, 3.5, 0.5], [1.0; 3]), slab([4.5, 3.5, 0.5], [1.0; 3])]);
    for (falling, height) in [(1, 3.5), (2, 0.5)] {
        player.aim_at([0.5, 3.5, 0.5]);
        player.tap_all(&[(ShiftLeft, ""), (KeyG, "")]);
        player.tap(KeyG);
        assert_eq!(player.bodies().len(), falling);
        player.wait(2.0);
        player.tap(Enter);
        assert!((player.blocks()[0].position.y - height).abs() < 0.05);
    }
}
