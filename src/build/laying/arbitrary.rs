//! Random structures of every kind, for property tests.

use bevy::math::Vec3;
use proptest::prelude::*;
use proptest::sample::select;
use strum::VariantArray;

use crate::build::Material;
use crate::build::structure::*;

pub fn any_structure() -> impl Strategy<Value = Structure> {
    let point =
        || (-14.0..14.0_f32, prop_oneof![Just(0.0), -1.0..6.0_f32], -14.0..14.0_f32).prop_map(Vec3::from);
    let place = || {
        (point(), 0.0..360.0_f32, any::<bool>()).prop_map(|(position, yaw, mirrored)| Placement {
            position,
            yaw,
            mirrored,
        })
    };
    let points =
        || prop_oneof![prop::collection::vec(point(), 1..5), point().prop_map(|point| vec![point; 3])];
    let openings = || {
        let family = prop::option::of(select(Joinery::VARIANTS));
        let feature =
            (select(FeatureKind::VARIANTS), 0.0..=1.0_f32, 0.0..9.0_f32, prop::bool::weighted(0.2), family)
                .prop_map(|(kind, around, height, is_on_roof, family)| Feature {
                    kind,
                    around,
                    height,
                    is_on_roof: is_on_roof || kind == FeatureKind::Dormer,
                    family,
                });
        (prop::collection::vec(feature, 0..5), any::<[bool; 2]>()).prop_map(
            |(placed, [has_own_openings, has_own_additions])| {
                let mut features = Features { has_own_openings, has_own_additions, ..Features::default() };
                placed.into_iter().for_each(|feature| features.add(feature));
                features
            },
        )
    };
    let side = || prop_oneof![Just(1.0), 1.0..9.0_f32];
    let house = (
        place(),
        (side(), side(), side()),
        select(HouseRoof::VARIANTS),
        House::PITCHES,
        select(Walling::VARIANTS),
        openings(),
        (
            prop_oneof![Just(0.0), House::CURVES],
            prop::option::of(select(Joinery::VARIANTS)),
            prop::bool::weighted(0.2),
        ),
    )
        .prop_map(|(place, size, roof, pitch, walling, features, (curve, joinery, is_plain))| {
            Form::House(House {
                place,
                size: size.into(),
                roof,
                pitch,
                curve,
                walling,
                joinery,
                is_plain,
                features,
                ..House::new(place, Vec3::ONE)
            })
        });
    let tower = (
        place(),
        (0.5..4.0_f32, side(), Tower::TAPERS),
        select(TowerRoof::VARIANTS),
        House::PITCHES,
        any::<[bool; 2]>(),
        openings(),
    )
        .prop_map(|(place, (radius, height, taper), roof, pitch, [banded, is_open], features)| {
            let walling = if is_open { Walling::Columns } else { Walling::Stone };
            Form::Tower(Tower { place, radius, height, taper, roof, pitch, walling, banded, features })
        });
    let wall = (points(), 0.3..5.0_f32, select(WallStyle::VARIANTS), openings()).prop_map(
        |(points, height, style, openings)| {
            Form::Wall(Wall {
                points,
                height,
                style,
                features: Features { placed: openings.placed, ..Features::default() },
            })
        },
    );
    let path = (points(), 0.5..4.0_f32, select(PathStyle::VARIANTS))
        .prop_map(|(points, width, style)| Form::Path(Path::new(points, width, style)));
    let stairs =
        ([point(), point()], 0.5..4.0_f32).prop_map(|(points, width)| Form::Stairs(Stairs { points, width }));
    let plant = (place(), select(PlantKind::VARIANTS), Plant::SIZES)
        .prop_map(|(place, species, size)| Form::Plant(Plant { place, species, size }));
    let prop = (place(), select(PropKind::VARIANTS), Prop::SIZES)
        .prop_map(|(place, kind, size)| Form::Prop(Prop { size, ..Prop::new(kind, place) }));
    (
        prop_oneof![house, tower, wall, path, stairs, plant, prop],
        prop::option::of((select(Role::VARIANTS), select(Material::VARIANTS))),
    )
        .prop_map(|(form, paint)| {
            let structure = Structure::new(form);
            paint.map_or(structure.clone(), |(role, material)| structure.painted(role, material.into()))
        })
}
