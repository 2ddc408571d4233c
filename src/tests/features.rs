//! Putting features on a house, sliding and removing them, and giving the house another character.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::Left;
use bevy::prelude::*;
use strum::VariantArray;

use super::player::Player;
use crate::build::laying::Wish;
use crate::build::laying::tests::{house, shut};
use crate::build::structure::*;
use crate::build::{Build, Material, Rgb};
use crate::files::level::{parse, tests::text_of};
use crate::tools::{AimedFeature, DrawKind, Ghost, Handles, Prompts, Tool, ToolOptions};

impl Player {
    fn before(structure: Structure) -> Self {
        let mut player = Self::with([structure]);
        player.stand([0.0, 6.0, 16.0], [0.0; 3]);
        player
    }

    fn wish(&mut self, kind: FeatureKind) {
        self.choose(DrawKind::Feature);
        while self.get::<ToolOptions>().draw.feature.kind != kind {
            self.tap(KeyB);
        }
    }

    fn placed(&self) -> Vec<FeatureKind> {
        self.house(0).features.placed.iter().map(|feature| feature.kind).collect()
    }

    fn laid_features(&self) -> Vec<Feature> {
        let (build, mut found) = (self.get::<Build>(), Vec::new());
        for feature in build.blocks().filter_map(|(id, _)| build.feature_at(id)) {
            found.extend((!found.contains(&feature)).then_some(feature));
        }
        found
    }

    /// Aims at the glass of the upstairs front window that is farthest to the left.
    fn aim_at_window(&mut self) -> Feature {
        let panes = self.get::<Build>().solids().filter(|block| {
            block.is_window() && block.position.z > 2.0 && (3.0..5.0).contains(&block.position.y)
        });
        let pane = panes.map(|pane| pane.position).min_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
        self.aim_at(pane.into());
        self.get::<AimedFeature>().0.unwrap().1
    }

    fn is_prompted(&self, text: &str) -> bool {
        self.get::<Prompts>().list.iter().any(|prompt| prompt.1.contains(text))
    }
}

fn bare() -> Structure {
    shut(house(0.0, 0.0, 0.0, [10.0, 5.5, 6.0]))
}

fn with_windows() -> Structure {
    let mut structure = bare();
    structure.features_mut().unwrap().has_own_openings = true;
    structure
}

#[test]
fn the_prompts_say_one_thing_for_the_button_that_slides_a_window() {
    let mut player = Player::before(with_windows());
    player.take_tool(Tool::Build);
    player.aim_at_window();
    assert!(player.is_prompted("slide") && !player.is_prompted("drag"));
}

#[test]
fn every_feature_is_previewed_placed_saved_and_removed_alone() {
    let mut player = Player::before(bare());
    let before = player.blocks().len();
    for &kind in FeatureKind::VARIANTS {
        player.wish(kind);
        let target = [
            1.0,
            if kind == FeatureKind::Dormer { 6.6 } else { 1.5 },
            if kind == FeatureKind::Dormer { 2.0 } else { 3.0 },
        ];
        player.aim_at(target);
        assert!(player.get::<Ghost>().0.iter().any(|(stamp, _)| stamp.shown.len() > 3), "{kind}");
        player.place_at(target);
        assert_eq!(player.placed(), [kind]);
        assert_eq!(player.laid_features().len(), 1, "{kind}");

        let level = crate::files::Level {
            build: player.get::<Build>().clone(),
            ..crate::files::Builtin::Empty.level()
        };
        let reopened = parse(text_of(&level).as_bytes()).unwrap().build;
        assert_eq!(**reopened.structures().next().unwrap().1, player.structures()[0]);

        let (id, feature) = (player.get::<Build>().structures().next().unwrap().0, player.laid_features()[0]);
        let middles =
            Vec::from_iter(player.get::<Build>().blocks_of_feature(id, feature).map(|block| block.position));
        player.stand([0.0, 1.7, 16.0], [0.0; 3]);
        let is_found = middles.into_iter().any(|middle| {
            player.aim_at(middle.into());
            player.get::<AimedFeature>().0.is_some()
        });
        assert!(is_found && player.is_prompted(&format!("remove the {}", kind.noun())), "{kind}");
        player.tap(KeyX);
        assert_eq!((player.placed(), player.blocks().len()), (vec![], before), "{kind}");
        player.stand([0.0, 6.0, 16.0], [0.0; 3]);
    }
}

#[test]
fn the_place_decides_the_form_and_a_misfit_says_why() {
    let mut player = Player::before(bare());
    player.wish(FeatureKind::Window);
    player.place_at([-2.0, 6.6, 2.0]);
    player.wish(FeatureKind::Door);
    player.place_at([2.0, 4.0, 3.0]);
    assert_eq!(player.placed(), [FeatureKind::Dormer, FeatureKind::Balcony]);
    player.wish(FeatureKind::ShopFront);
    player.place_at([2.0, 7.0, 1.5]);
    assert!(player.was_told("goes on a wall"));

    let mut player = Player::before(shut(house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])));
    player.wish(FeatureKind::Balcony);
    player.place_at([0.0, 1.5, 2.0]);
    assert!(player.was_told("two storeys") && player.placed().is_empty());
}

#[test]
fn deleting_takes_one_automatic_window_and_says_when_it_would_take_the_house() {
    let mut player = Player::before(with_windows());
    let (all, window) = (player.laid_features(), player.aim_at_window());
    player.tap(KeyX);
    let left = player.laid_features();
    assert!(
        left.len() == all.len() - 1 && !left.contains(&window) && left.iter().all(|own| all.contains(own))
    );
    player.chord("z");
    assert_eq!(player.laid_features().len(), all.len());
    player.aim_at([3.0, 6.3, 2.2]);
    assert!(player.is_prompted("delete the whole house"));
}

#[test]
fn an_automatic_window_slides_up_onto_the_roof_as_a_dormer_in_one_undo_step() {
    let mut player = Player::before(with_windows());
    let (before, window) = (player.structures(), player.aim_at_window());
    player.click(Left);
    assert_eq!(player.structures(), before, "a click moves nothing");
    player.button(Left, true);
    player.aim_at([-3.0, 4.2, 3.0]);
    player.aim_at([-2.0, 6.8, 1.8]);
    player.button(Left, false);
    assert_eq!((player.placed(), player.house(0).place.position), (vec![FeatureKind::Dormer], Vec3::ZERO));
    assert!(!player.laid_features().contains(&window));
    player.chord("z");
    assert_eq!(player.structures(), before);
}

#[test]
fn a_window_takes_another_family_by_key_or_by_click() {
    let mut player = Player::before(with_windows());
    let own = player.structures()[0].joinery();
    player.aim_at_window();
    player.tap_all(&[(ShiftLeft, ""), (KeyB, "b")]);
    assert!(
        player.aim_at_window().family.is_some_and(|family| family != own)
            && player.house(0).roof == HouseRoof::Gable
    );
    player.wish(FeatureKind::Window);
    player.app.world_mut().resource_mut::<ToolOptions>().draw.feature =
        Wish { family: Some(own), ..default() };
    player.click(MouseButton::Right);
    assert_eq!((player.aim_at_window().family, player.placed().len()), (Some(own), 1));
}

#[test]
fn a_mirrored_house_gets_the_feature_too() {
    let mut player = Player::drawing(DrawKind::House);
    player.tap(KeyH);
    player.stroke(&[[3.0, 0.0, 0.0], [9.0, 0.0, -4.0]]);
    player.wish(FeatureKind::Flag);
    player.place_at([6.0, 4.0, -1.5]);
    assert!(player.placed() == [FeatureKind::Flag] && player.house(1).features == player.house(0).features);
}

#[test]
fn one_key_gives_another_character_and_keeps_the_size_and_what_was_placed() {
    let mut structure = house(0.0, 0.0, 0.0, [10.0, 5.5, 6.0]);
    structure.features_mut().unwrap().add(Feature::on_wall(FeatureKind::Lantern, 0.5, 2.0));
    let mut player = Player::before(structure);
    let mut looks = Vec::new();
    for _ in 0..4 {
        assert!(!looks.contains(&player.laid_features()));
        looks.push(player.laid_features());
        player.aim_at([0.0, 4.0, 3.0]);
        player.tap_all(&[(ShiftLeft, ""), (KeyV, "v")]);
    }
    assert_eq!(
        (player.house(0).size, player.placed()),
        (Vec3::new(10.0, 5.5, 6.0), vec![FeatureKind::Lantern])
    );
}

#[test]
fn three_houses_drawn_in_a_row_have_three_roof_colours() {
    for z in [-6.0, 0.0, 3.0] {
        let mut player = Player::drawing(DrawKind::House);
        [-12.0, -3.0, 6.0].into_iter().for_each(|x| player.stroke(&[[x, 0.0, z], [x + 5.0, 0.0, z - 4.0]]));
        let roofs =
            Vec::from_iter(player.structures().iter().map(|own| own.paint(Role::Roof).shown_color().unit()));
        assert!((0..3).all(|index| roofs[index].distance(roofs[(index + 1) % 3]) > 0.12), "{roofs:?}");
    }
}

#[test]
fn a_handle_curves_the_roof_and_no_wing_shows_handles_from_indoors() {
    let mut player = Player::with([bare(), shut(house(0.0, 0.0, -6.0, [4.0, 3.0, 7.0]))]);
    player.stand([0.0, 6.0, 16.0], [0.0, 3.0, 3.0]);
    let handle = player.get::<Handles>().list.iter().find(|handle| handle.grip.name() == "curve").unwrap().at;
    player.aim_at(handle.into());
    player.button(Left, true);
    player.aim_at((handle - Vec3::Y * 0.3).into());
    player.button(Left, false);
    assert!((0.3..0.7).contains(&player.house(0).curve), "{}", player.house(0).curve);
    player.stand([0.0, 1.7, 1.0], [1.7, 1.7, -6.0]);
    assert!(player.get::<Handles>().structure().is_some() && player.get::<Handles>().list.is_empty());
}

#[test]
fn a_colour_alone_keeps_the_material_and_a_material_chosen_with_it_does_not() {
    let (mut player, blue) =
        (Player::before(bare().painted(Role::Roof, Material::Tile.into())), Rgb::hex(0x7cb4dc));
    let roof = |player: &mut Player| {
        player.frames(1);
        player.place_at([3.0, 6.3, 2.2]);
        let paint = player.structures()[0].paint(Role::Roof);
        (paint.material, paint.color)
    };
    player.take_tool(Tool::Paint);
    player.settings().brush.color = Some(blue);
    assert_eq!(roof(&mut player), (Material::Tile, Some(blue)));
    player.settings().brush.choose(Material::Slate);
    player.frames(1);
    player.settings().brush.color = Some(blue);
    assert_eq!(roof(&mut player), (Material::Slate, Some(blue)));
}

#[test]
fn the_frozen_features_open_whole_and_are_saved_as_they_were() {
    let text = include_str!("../../tests/frozen/level-v3-features.json");
    let level = parse(text.as_bytes()).unwrap();
    let laid = Vec::from_iter(
        level.build.blocks().filter_map(|(id, _)| level.build.feature_at(id)).map(|own| own.kind),
    );
    assert!(FeatureKind::VARIANTS.iter().all(|kind| laid.contains(kind)));
    assert_eq!(text_of(&level), text);
}

#[test]
fn a_window_in_a_gable_is_removed_alone() {
    let mut player = Player::before(with_windows());
    let all = player.laid_features().len();
    player.stand([16.0, 6.6, 0.0], [5.0, 6.6, 0.0]);
    assert!(player.is_prompted("remove the window"));
    player.tap(KeyX);
    assert_eq!((player.laid_features().len(), player.structures().len()), (all - 1, 1));
}
