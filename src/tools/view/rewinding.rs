//! Shows a rewind: the pictures of the bodies fly back, lowest first. The build itself is whole again at once.

use bevy::prelude::*;

use super::bodies::Picture;
use crate::build::Build;
use crate::common::noise::ramp;
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::player::settings::Settings;
use crate::render::Remeshing;

/// The seconds that one piece flies for, and those between the starts of the lowest and the highest.
const FLIGHT: f32 = 0.75;
const STAGGER: f32 = 0.55;
/// A rewind is not shown unless something has gone this many metres.
const WORTH_SHOWING: f32 = 0.3;

pub fn plugin(app: &mut App) {
    // It runs before the chunks are meshed, since they must not show the blocks until those have arrived.
    app.add_systems(Update, (start, fly).chain().in_set(Step::Store));
}

#[derive(Component)]
struct Flight {
    from: Transform,
    /// The seconds since it set off, which are negative while it waits.
    age: f32,
}

fn start(
    mut commands: Commands,
    mut cues: MessageReader<Cue>,
    settings: Res<Settings>,
    build: Res<Build>,
    pictures: Query<(Entity, &Picture, &Transform)>,
    flights: Query<Entity, With<Flight>>,
) {
    if cues.read().filter(|cue| matches!(cue, Cue::Rewound)).count() == 0 {
        // An edit or a new run must show at once, so it cuts the rewind short.
        for entity in flights.iter().filter(|_| build.is_changed()) {
            commands.entity(entity).remove::<Flight>().insert(Transform::IDENTITY);
        }
        return;
    }
    let has_gone =
        |(_, own, now): (_, &Picture, &Transform)| (*now * own.centre).distance(own.centre) > WORTH_SHOWING;
    if settings.reduce_motion || !pictures.iter().filter(|(_, own, _)| own.block.is_some()).any(has_gone) {
        return;
    }
    let heights =
        || pictures.iter().filter(|(_, own, _)| own.block.is_some()).map(|(_, own, _)| own.centre.y);
    let (low, high) = (heights().fold(f32::MAX, f32::min), heights().fold(f32::MIN, f32::max));
    for (entity, picture, &from) in &pictures {
        // Sails and doors are drawn by themselves again as soon as gravity stops.
        match picture.block.filter(|id| !build.movers().any(|mover| mover.ids.contains(id))) {
            Some(_) => commands
                .entity(entity)
                .insert(Flight { from, age: -STAGGER * (picture.centre.y - low) / (high - low).max(2.0) }),
            None => commands.entity(entity).insert(Visibility::Hidden),
        };
    }
}

fn fly(
    mut commands: Commands,
    time: Res<Time>,
    mut flights: Query<(Entity, &Picture, &mut Flight, &mut Transform)>,
    mut remeshing: ResMut<Remeshing>,
) {
    remeshing.is_held = !flights.is_empty();
    for (entity, picture, mut flight, mut transform) in &mut flights {
        flight.age += time.delta_secs();
        let (share, from) = (ramp(0.0, FLIGHT, flight.age), flight.from * picture.centre);
        let arc = Vec3::Y * (0.25 * from.distance(picture.centre)).min(3.0) * 4.0 * share * (1.0 - share);
        transform.rotation = flight.from.rotation.slerp(Quat::IDENTITY, share);
        transform.translation = from.lerp(picture.centre, share) + arc - transform.rotation * picture.centre;
        if flight.age >= FLIGHT {
            commands.entity(entity).remove::<Flight>();
        }
    }
}
