//! What covers the ground: what grows there by itself, unless the player has painted it.

use bevy::math::{FloatExt, IVec2, Vec2};

use super::generator::IslandKind;
use super::layout::distance_from_lawn;
use super::surface::Land;
use super::tile::Cover;
use crate::build::Rgb;
use crate::common::noise::{Noise, ramp};

impl Land {
    /// Returns the amount of grass, from 0 on bare ground to 1 in a meadow.
    pub fn turf(&self, at: Vec2) -> f32 {
        let over_sea = self.height(at) - self.sea_level();
        let grown = self.painted(at, &[Cover::Meadow, Cover::Flowers], self.natural_turf(at, over_sea));
        grown * ramp(0.0, 0.5, over_sea) * (1.0 - self.dampness(at))
    }

    fn natural_turf(&self, at: Vec2, over_sea: f32) -> f32 {
        let is_sunset = self.recipe().is_none_or(|recipe| recipe.kind == IslandKind::Sunset);
        let from_lawn = distance_from_lawn(at);
        if is_sunset && from_lawn == 0.0 && over_sea >= 3.0 {
            return 1.0;
        }
        // Tongues of grass reach down toward the beach, so that its edge is never a line.
        let tongues = Noise::new(82).rough(at / 5.5, 3);
        let above_beach = ramp(1.0, 2.1, over_sea + 1.3 * tongues);
        let patches = Noise::new(80).rough(at / 15.0, 3);
        if !is_sunset {
            return ramp(-0.72, -0.4, patches - 0.3 * ramp(25.0, 50.0, over_sea))
                .max(ramp(6.0, 3.5, over_sea))
                * above_beach;
        }
        let wild = ramp(-0.42, 0.2, patches + 0.04) * ramp(44.0, 18.0, over_sea + 12.0 * patches);
        wild.max(ramp(9.0, 0.0, from_lawn * (1.0 + 1.5 * tongues))) * above_beach
    }

    /// Returns the amount of loose ground, which is sand or earth, from 0 where there is none to 1 on a beach.
    pub fn loose_ground(&self, at: Vec2) -> f32 {
        let over_sea = self.height(at) - self.sea_level();
        let beach = ramp(2.9, 2.1, over_sea + 1.2 * Noise::new(81).rough(at / 21.0, 2));
        let covers = [Cover::Sand, Cover::Earth, Cover::Field, Cover::Crops];
        self.painted(at, &covers, beach).max(self.dampness(at))
    }

    /// Returns how much of the loose ground is sand and not earth, from 0 to 1.
    pub fn sandiness(&self, at: Vec2) -> f32 {
        let beach = ramp(2.9, 2.3, self.height(at) - self.sea_level());
        let (sand, earth) = (
            self.share_of(at, Cover::Sand),
            self.painted(at, &[Cover::Earth, Cover::Field, Cover::Crops], 0.0),
        );
        beach.lerp(1.0, ramp(0.0, 0.3, sand)) * ramp(0.6, 0.2, earth)
    }

    /// Returns 1 on the bed of a pond or a stream, falling to 0 a little way up the bank.
    pub fn dampness(&self, at: Vec2) -> f32 {
        self.inland_water(at).map_or(0.0, |level| ramp(0.16, -0.04, self.height(at) - level))
    }

    /// Returns the colour of the ground or the water as seen from above, for exports.
    pub fn plain_color(&self, at: Vec2) -> Rgb {
        let color = |hex| Rgb::hex(hex).unit();
        if let Some(level) = self.water(at) {
            return Rgb::from_unit(
                color(0x62b8b4).lerp(color(0x2c6890), ramp(0.0, 4.0, level - self.height(at))),
            );
        }
        let gentle = ramp(0.62, 0.86, self.normal(at).y);
        let loose = color(0x87694a)
            .lerp(color(0xdcc496), self.sandiness(at))
            .lerp(color(0xd4b452), self.share_of(at, Cover::Crops));
        let bare = color(0xa09488).lerp(loose, self.loose_ground(at) * gentle);
        Rgb::from_unit(bare.lerp(color(0x6f9644), ramp(0.4, 0.6, self.turf(at) * gentle)))
    }

    /// Returns whether the ground is dry, gentle and grassy.
    pub fn can_be_grazed(&self, at: Vec2) -> bool {
        self.inland_water(at).is_none() && self.normal(at).y > 0.88 && self.turf(at) > 0.4
    }

    /// Returns how much of the ground at a point has been painted with `cover`, from 0 to 1.
    pub fn share_of(&self, at: Vec2, cover: Cover) -> f32 {
        self.painted(at, &[cover], 0.0)
    }

    /// Returns the amount of `covers`, interpolated between four nodes. An unpainted node contributes `natural`.
    fn painted(&self, at: Vec2, covers: &[Cover], natural: f32) -> f32 {
        let Some(terrain) = self.terrain() else { return natural };
        let (first, part) = (at.floor().as_ivec2(), at - at.floor());
        let amount =
            |step: IVec2| match terrain.changed_node(first.saturating_add(step)).map(|node| node.cover) {
                None | Some(Cover::Natural) => natural,
                Some(own) => f32::from(covers.contains(&own)),
            };
        amount(IVec2::ZERO)
            .lerp(amount(IVec2::X), part.x)
            .lerp(amount(IVec2::Y).lerp(amount(IVec2::ONE), part.x), part.y)
    }
}
