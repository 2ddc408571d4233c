//! Moving, turning, scaling and mirroring a structure as one thing.

use bevy::math::{EulerRot, Isometry3d, Quat, Vec3};

use super::{Features, Form, Mount, Path, Stairs, Stream, Structure, Tower};

impl Structure {
    fn with_points(&self, change: impl Fn(Vec3) -> Vec3) -> Self {
        // Round away the errors that quarter turns leave.
        let tidy = |point: Vec3| (change(point) * 4096.0).round() / 4096.0;
        let mut changed = self.clone();
        changed.points_mut().iter_mut().for_each(|point| *point = tidy(*point));
        if let Some(place) = changed.placement_mut() {
            place.position = tidy(place.position);
        }
        changed
    }

    fn with_yaw(mut self, change: impl Fn(f32) -> f32) -> Self {
        if let Some(place) = self.placement_mut() {
            place.yaw = ((change(place.yaw) * 1000.0).round() / 1000.0).rem_euclid(360.0);
        }
        self
    }

    pub fn moved(&self, offset: Vec3) -> Self {
        if offset == Vec3::ZERO { self.clone() } else { self.with_points(|point| point + offset) }
    }

    /// Returns a copy moved by a rigid motion. A structure stays upright, so only a turn about the vertical makes
    /// sense.
    pub fn carried(&self, motion: Isometry3d) -> Self {
        let turn = motion.rotation.to_euler(EulerRot::YXZ).0.to_degrees();
        self.with_points(|point| motion.transform_point(point).into()).with_yaw(|yaw| yaw + turn)
    }

    /// Returns the mirror image about the origin, along each axis on which `flip` is −1.
    pub fn mirrored(&self, flip: Vec3) -> Self {
        let half_turn = if flip.z < 0.0 { 180.0 } else { 0.0 };
        let mut image =
            self.with_points(|point| point * flip).with_yaw(|yaw| half_turn + yaw * flip.x * flip.z);
        if let Some(place) = image.placement_mut() {
            place.mirrored ^= flip.x * flip.z < 0.0;
        }
        image
    }

    /// Returns a copy that is stretched along the world's axes from `centre`. Its stones keep their size, so their
    /// number changes.
    pub fn stretched(&self, factors: Vec3, centre: Vec3) -> Self {
        let mut changed = self.with_points(|point| centre + (point - centre) * factors);
        let most = |a: f32, b: f32| if (a - 1.0).abs() > (b - 1.0).abs() { a } else { b };
        let across = most(factors.x, factors.z);
        match &mut changed.form {
            Form::House(house) => {
                let turn = Quat::from_rotation_y(house.place.yaw.to_radians());
                house.size *= Vec3::from(Vec3::AXES.map(|axis| factors[(turn * axis).abs().max_position()]));
            }
            Form::Tower(tower) => {
                (tower.radius, tower.height) = (tower.radius * across, tower.height * factors.y)
            }
            Form::Wall(wall) => wall.height *= factors.y,
            Form::Prop(prop) if prop.kind.mount() == Mount::Strung => {
                prop.span *= Vec3::new(across, factors.y, across)
            }
            Form::Prop(prop) => prop.size *= most(across, factors.y),
            Form::Plant(plant) => plant.size *= most(across, factors.y),
            Form::Path(Path { width, .. }) | Form::Stairs(Stairs { width, .. }) if factors.x == factors.z => {
                *width = (*width * across).clamp(*Path::WIDTHS.start(), *Path::WIDTHS.end())
            }
            Form::Stream(Stream { width, .. }) if factors.x == factors.z => {
                *width = (*width * across).clamp(*Stream::WIDTHS.start(), *Stream::WIDTHS.end())
            }
            Form::Path(_) | Form::Stairs(_) | Form::Pond(_) | Form::Stream(_) => {}
        }
        for feature in
            changed.features_mut().into_iter().flat_map(Features::all_mut).filter(|own| !own.is_on_roof)
        {
            feature.height = (feature.height * factors.y).min(*Tower::HEIGHTS.end());
        }
        changed
    }
}
