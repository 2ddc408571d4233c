//! What the brushes of the land tool do to the nodes under them.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use bevy::math::{FloatExt, IVec2, Rect, Vec2};

use super::layout::nodes_in;
use super::surface::Land;
use super::tile::{Cover, Node};
use crate::common::names::named_enum;
use crate::common::noise::{Noise, ramp};

/// The height of one terrace, in metres.
const TERRACE: f32 = 2.0;
/// The thickness of a bed of rock, in metres. A steep slope has a ledge at each.
const BED: f32 = 3.1;
/// The height of the tallest hill that is still grassy, as a share of the brush's radius.
const GRASSY_HILL: f32 = 0.35;

named_enum! {
    #[derive(Default)]
    pub enum LandBrush as "land brush" {
        #[default]
        Raise,
        Lower,
        Smooth,
        Level,
        Terrace,
        Meadow,
        Flowers,
        Earth,
        Sand,
        Rock,
        Field,
        Crops,
        Natural,
    }
}

impl LandBrush {
    /// Returns the cover that the brush paints, or `None` if it changes heights.
    pub fn cover(self) -> Option<Cover> {
        match self {
            Self::Raise | Self::Lower | Self::Smooth | Self::Level | Self::Terrace => None,
            Self::Meadow => Some(Cover::Meadow),
            Self::Flowers => Some(Cover::Flowers),
            Self::Earth => Some(Cover::Earth),
            Self::Sand => Some(Cover::Sand),
            Self::Rock => Some(Cover::Rock),
            Self::Field => Some(Cover::Field),
            Self::Crops => Some(Cover::Crops),
            Self::Natural => Some(Cover::Natural),
        }
    }

    /// Returns the brush that takes back what this one does.
    pub fn opposite(self) -> Self {
        match self {
            Self::Raise => Self::Lower,
            Self::Lower => Self::Raise,
            Self::Smooth | Self::Level | Self::Terrace => Self::Smooth,
            _ => Self::Natural,
        }
    }
}

/// One touch of a brush, which stands for [`Self::SECONDS`] of a stroke.
#[derive(Clone, Copy, Debug)]
pub struct Dab {
    pub brush: LandBrush,
    pub centre: Vec2,
    pub radius: f32,
    /// The height at which the stroke began. Levelling aims for it, and one of the terraces is at it.
    pub start_height: f32,
}

/// How the ground moves under a brush that raises or lowers it.
#[derive(Clone, Copy)]
struct Growth {
    /// The speed of its middle, in metres a second.
    speed: f32,
    /// The share of the brush's radius that moves as one, and so stays level.
    level_share: f32,
}

impl Dab {
    pub const SECONDS: f32 = 1.0 / 30.0;
    pub const RADII: RangeInclusive<f32> = 1.0..=32.0;

    /// Returns the nodes of `land` that the dab changes, with their new values.
    pub fn nodes(self, land: &Land) -> Vec<(IVec2, Node)> {
        let growth = self.growth(land);
        let changed = |at: IVec2| {
            let out = at.as_vec2().distance(self.centre) / self.radius;
            let old = (out < 1.0).then(|| land.node(at))?;
            let new = match self.brush.cover() {
                Some(cover) => Node { cover, ..old },
                None => {
                    let height =
                        self.height(at, old.height, out, growth, land).clamp(Node::LOWEST, Node::HIGHEST);
                    let is_moved = (height - old.height).abs() > Node::STEP / 2.0;
                    land.rounded(at, Node { height: if is_moved { height } else { old.height }, ..old })
                }
            };
            (new != old).then_some((at, new))
        };
        nodes_in(Rect::from_center_half_size(self.centre, Vec2::splat(self.radius)))
            .filter_map(changed)
            .collect()
    }

    /// Returns a node's new height. `out` runs from 0 in the middle of the brush to 1 at its rim.
    fn height(self, at: IVec2, height: f32, out: f32, growth: Growth, land: &Land) -> f32 {
        let toward = |target: f32, rate: f32| {
            // The least speed lets the ground arrive, where a share of the gap would be lost in rounding.
            let step = ((target - height).abs() * rate + 0.3) * ramp(1.0, 0.6, out) * Self::SECONDS;
            height + (target - height).clamp(-step, step)
        };
        match self.brush {
            LandBrush::Raise => height + self.shift(at, height, out, growth, land),
            LandBrush::Lower => height - self.shift(at, height, out, growth, land),
            LandBrush::Smooth => {
                let far = (self.radius / 5.0).clamp(1.0, 3.0) as i32;
                let around = [IVec2::X, IVec2::Y, IVec2::ONE * far, IVec2::new(far, -far)];
                let sum: f32 = around
                    .iter()
                    .map(|&step| land.node_height(at + step) + land.node_height(at - step))
                    .sum();
                toward(sum / 8.0, 12.0)
            }
            LandBrush::Terrace => {
                toward(self.start_height + ((height - self.start_height) / TERRACE).round() * TERRACE, 6.0)
            }
            _ => toward(self.start_height, 8.0),
        }
    }

    /// Raising makes a round hill first, and nearly stops before that is too steep for grass, so that there is time to
    /// let go. Held for longer, it goes on to make a crag with a level top.
    fn growth(self, land: &Land) -> Growth {
        let crag = Growth { speed: 1.0 + 0.26 * self.radius, level_share: 0.42 };
        if self.brush != LandBrush::Raise {
            return crag;
        }
        let risen = land.height(self.centre) - self.start_height.max(land.sea_level());
        let grown = risen / (GRASSY_HILL * self.radius);
        let pause = ramp(0.6, 0.9, grown) * ramp(1.25, 1.05, grown);
        Growth {
            speed: crag.speed * 1.0.lerp(0.1, pause),
            level_share: 0.1.lerp(crag.level_share, ramp(1.0, 1.2, grown)),
        }
    }

    /// Returns how far a node rises or sinks. Noise gives a hill spurs, and a steep side breaks into slabs and ledges.
    fn shift(self, at: IVec2, height: f32, out: f32, growth: Growth, land: &Land) -> f32 {
        let place = at.as_vec2();
        let spurs = Noise::new(83).rough(place / (0.7 * self.radius), 2);
        let share = ramp(1.0, growth.level_share, out * (1.0 + 0.55 * spurs)) * ramp(1.0, 0.85, out);
        let slab = Noise::new(84).cell(place / 3.3).value - 0.5;
        let ledge = ((height + 0.04 * place.x + slab) / BED * TAU).sin();
        let steepness = ramp(0.85, 0.6, land.node_normal(at).y);
        growth.speed * share * (1.0 + steepness * (0.55 * ledge + 0.5 * slab)) * Self::SECONDS
    }
}
