//! Tests of solids, snapping and edits, and the random blocks that other tests use.

use std::collections::HashMap;
use std::f32::consts::PI;

use bevy::math::{Quat, Vec3};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use strum::VariantArray;

use super::*;

/// Returns a proptest configuration with a fixed seed, so that every run has the same cases.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(21),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Serialises and deserialises a transaction, as sending it to another machine would.
pub fn sent(transaction: &Transaction) -> Transaction {
    serde_json::from_str(&serde_json::to_string(transaction).unwrap()).unwrap()
}

pub fn cube(x: f32, y: f32, z: f32) -> Block {
    Block::new(Shape::Cube, Material::Ruby, Vec3::new(x, y, z))
}

impl Block {
    pub fn shaped(self, shape: Shape) -> Self {
        Self { kind: Kind::Solid(shape, self.paint().unwrap()), ..self }
    }
}

pub fn any_block() -> impl Strategy<Value = Block> {
    let vector = |range: std::ops::Range<f32>| prop::array::uniform3(range).prop_map(Vec3::from);
    let on_grid =
        vector(-20.0..20.0).prop_map(|at| Block { position: at.floor() + 0.5, ..cube(0.0, 0.0, 0.0) });
    let parts = (select(Shape::VARIANTS), select(Material::VARIANTS), vector(-50.0..50.0), vector(-3.0..3.0));
    let extras = (vector(0.1..4.0), any::<bool>(), any::<Option<[u8; 3]>>(), prop::option::of(1..5_u32));
    let free =
        (parts, extras).prop_map(|((shape, material, position, turn), (scale, mirrored, color, group))| {
            Block {
                rotation: Quat::from_scaled_axis(turn),
                scale: if mirrored { -scale } else { scale },
                group: group.map(GroupId),
                ..Block::new(shape, Paint::of(material, color.map(Rgb)), position)
            }
        });
    prop_oneof![on_grid, free]
}

/// Panics unless every edge is used as often one way as the other. Returns the volume inside.
pub fn closed_volume(triangles: impl IntoIterator<Item = [Vec3; 3]>) -> f32 {
    let (mut edges, mut volume) = (HashMap::new(), 0.0);
    for [a, b, c] in triangles {
        volume += a.as_dvec3().dot(b.as_dvec3().cross(c.as_dvec3())) / 6.0;
        let [a, b, c] = [a, b, c].map(|corner| (corner * 1e4).round().as_ivec3().to_array());
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *edges.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
        }
    }
    assert!(edges.values().all(|&balance| balance == 0), "the surface has a hole or a flipped face");
    volume as f32
}

#[test]
fn shapes_are_closed_face_outward_and_have_their_volumes() {
    let volumes = [1.0, 0.117_85, 1.0 / 6.0, PI / 12.0, PI / 6.0, PI / 4.0, 0.5];
    assert_eq!(volumes.len(), Shape::VARIANTS.len());
    for (&shape, expected) in Shape::VARIANTS.iter().zip(volumes) {
        for &detail in Detail::VARIANTS {
            let solid = Solid::of(shape, detail);
            let corners =
                solid.triangles.iter().map(|triangle| triangle.map(|index| solid.vertices[index as usize]));
            for [a, b, c] in corners.clone() {
                let facing = (b.position - a.position).cross(c.position - a.position);
                assert!([a, b, c].iter().all(|corner| corner.normal.dot(facing) > 0.0), "{shape} {detail:?}");
            }
            let volume = closed_volume(corners.map(|triangle| triangle.map(|vertex| vertex.position)));
            let tolerance = if shape.is_curved() { 0.02 } else { 1e-4 };
            assert!(
                detail != Detail::Full || (volume / expected - 1.0).abs() < tolerance,
                "{shape}: {volume}"
            );
        }
    }
}

#[test]
fn the_tetrahedron_is_regular_and_stands_on_the_floor_of_its_box() {
    let corners = Shape::TETRAHEDRON;
    for (index, corner) in corners.iter().enumerate() {
        assert!(corner.abs().max_element() <= 0.5);
        assert!(corners[..index].iter().all(|other| (other.distance(*corner) - 1.0).abs() < 1e-6));
    }
    assert!(corners[..3].iter().all(|corner| corner.y == -0.5));
}

#[test]
fn snapping_is_the_same_on_both_sides_of_zero() {
    let snap = |grid: Grid, x: f32| grid.snap_box(Vec3::splat(x), Vec3::ONE).x;
    assert_eq!([-1.2, -0.2, 0.2, 1.9].map(|x| snap(Grid::One, x)), [-1.5, -0.5, 0.5, 1.5]);
    assert_eq!([-0.3, 0.3].map(|x| snap(Grid::Quarter, x)), [-0.25, 0.25]);
    assert_eq!([-0.3, 1.9, 2.1].map(|x| snap(Grid::Two, x)), [-1.5, 0.5, 2.5]);
    assert_eq!(snap(Grid::Off, -0.3), -0.3);
}

#[test]
fn an_edit_with_one_bad_block_changes_nothing() {
    let mut build = Build::default();
    let refusal = build.apply(Edit::adding([cube(0.5, 0.5, 0.5), cube(1e9, 0.0, 0.0)]));
    assert!(matches!(refusal, Err(Refusal::OutOfLimits(_))));
    let lamps = std::iter::repeat_n(Lamp::island_pair()[0].clone(), MAX_LAMPS + 1);
    assert_eq!(build.apply(Edit::adding(lamps)).unwrap_err(), Refusal::TooManyLamps);
    assert_eq!(build.len(), 0);
}

#[test]
fn an_edit_from_elsewhere_carries_lamps_names_models_and_cannot_name_what_never_was() {
    let (model, mut here, mut there) =
        (crate::files::tests::crate_model(), Build::default(), Build::default());
    let transaction = here.prepare(Edit::adding(Lamp::island_pair().into_iter().chain([model]))).unwrap();
    assert!(serde_json::to_string(&transaction).unwrap().len() < 1200, "the model is not in it");
    here.commit(transaction.clone()).unwrap();
    let Err(Refusal::MissingModel(hash)) = there.commit(sent(&transaction)) else {
        panic!("it lacks the model")
    };
    there.offer_model(&here.model(hash).unwrap());
    there.commit(sent(&transaction)).unwrap();
    assert_eq!(there.snapshot(), here.snapshot());
    assert_eq!(
        Build::default().apply(Edit::setting([(Id(7), cube(0.0, 0.0, 0.0))])),
        Err(Refusal::UnknownId)
    );
}

#[test]
fn a_turned_cube_in_the_same_cell_is_a_duplicate() {
    let mut build = Build::default();
    build.apply(Edit::adding([cube(0.5, 0.5, 0.5)])).unwrap();
    let turned = |angle| Block { rotation: Quat::from_rotation_y(angle), ..cube(0.5, 0.5, 0.5) };
    assert!(build.any_taken(&[turned(PI / 2.0)]));
    assert!(!build.any_taken(&[turned(PI / 4.0)]));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn undoing_any_edits_restores_the_build_and_redoing_repeats_them(
        steps in prop::collection::vec((0..6, any::<Index>(), prop::collection::vec(any_block(), 1..5)), 1..30),
    ) {
        let (mut build, mut history) = (Build::default(), History::default());
        let mut elsewhere = Build::default();
        let mut states = vec![build.snapshot()];
        for (kind, index, blocks) in steps {
            let mut ids: Vec<_> = build.blocks().map(|(id, _)| id).collect();
            ids.sort();
            let edit = match kind {
                1 if !ids.is_empty() => Edit::removing(build.linked_with(*index.get(&ids))),
                2 if !ids.is_empty() => Edit::setting([(*index.get(&ids), blocks[0].clone())]),
                3 => Edit::nesting([(GroupId(index.index(4) as u32 + 1), Some(GroupId(9)))]),
                4 if !ids.is_empty() => Edit::numbering([(*index.get(&ids), SavedId(states.len() as u32))]),
                _ => Edit::adding(blocks),
            };
            let transaction = build.prepare(edit).unwrap();
            let sent = sent(&transaction);
            prop_assert_eq!(&sent, &transaction);
            let inverse = build.commit(transaction).unwrap();
            prop_assert_eq!(&elsewhere.commit(sent).unwrap(), &inverse);
            prop_assert_eq!(elsewhere.snapshot(), build.snapshot());
            // Nesting an empty group is a step of its own, though nothing that is saved shows it.
            if inverse.is_empty() {
                continue;
            }
            history.record(inverse);
            states.push(build.snapshot());
        }
        for earlier in states.iter().rev().skip(1) {
            prop_assert!(history.undo(&mut build).unwrap());
            prop_assert_eq!(&build.snapshot(), earlier);
        }
        prop_assert!(!history.undo(&mut build).unwrap());
        for later in &states[1..] {
            prop_assert!(history.redo(&mut build).unwrap());
            prop_assert_eq!(&build.snapshot(), later);
        }
    }

    #[test]
    fn bounds_fit_the_triangles(block in any_block()) {
        let corners = Solid::of(block.shape(), Detail::Full).vertices.iter().map(|vertex| block.transform() * vertex.position);
        let drawn = Bounds::enclosing(corners.map(|corner| Bounds::spanning(corner, corner))).unwrap();
        prop_assert!(drawn.min.abs_diff_eq(block.bounds().min, 0.04) && drawn.max.abs_diff_eq(block.bounds().max, 0.04));
    }
}
