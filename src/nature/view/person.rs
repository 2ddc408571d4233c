//! What a person looks like. A figure is about 1.45 m tall, and a third of that is head.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;

use crate::build::{Detail, Shape};
use crate::common::noise::hash;
use crate::nature::people::{Occupation, Pose};
use crate::render::figure::Figure;

const HIP: f32 = 0.46;
const ARM: f32 = 0.33;
const DARK: u32 = 0x2a2024;
const LINEN: u32 = 0xfaf2e2;
const WOOD: u32 = 0x9c7448;

#[derive(Clone, Copy)]
enum Headwear {
    Bare,
    Bun,
    Plaits,
    StrawHat,
    BobbleHat,
    Kerchief,
}

#[derive(Clone, Copy)]
pub struct Outfit {
    skin: u32,
    hair: u32,
    coat: u32,
    legs: u32,
    accent: u32,
    headwear: Headwear,
    has_skirt: bool,
    has_beard: bool,
}

impl Outfit {
    pub const PLAYER: Self = Self {
        skin: 0xe0a87c,
        hair: 0x6c4428,
        coat: 0xf08838,
        legs: 0x48587c,
        accent: 0x3c5c94,
        headwear: Headwear::StrawHat,
        has_skirt: false,
        has_beard: false,
    };

    /// Returns the outfit of a player among friends, who is known by the colour of the coat and the hat.
    pub fn of_friend(seed: u32, color: u32) -> Self {
        let headwear = if seed.is_multiple_of(2) { Headwear::StrawHat } else { Headwear::BobbleHat };
        let hair = [0x6c4428, 0x3c2c28, 0xc06c34][seed as usize % 3];
        Self {
            hair,
            coat: color,
            accent: color,
            headwear,
            has_skirt: false,
            has_beard: false,
            ..Self::of(seed)
        }
    }

    pub fn of(seed: u32) -> Self {
        use Headwear::*;
        fn pick<T: Copy>(seed: u32, key: i32, options: &[T]) -> T {
            options[(hash(seed, [key]) >> 8) as usize % options.len()]
        }
        let headwear = pick(seed, 0, &[Bare, Bun, Plaits, StrawHat, StrawHat, BobbleHat, Kerchief]);
        let has_skirt =
            matches!(headwear, Bun | Plaits | Kerchief) || pick(seed, 1, &[true, false, false, false]);
        Self {
            skin: pick(seed, 2, &[0xffdcc0, 0xf8c8a4, 0xe0a87c, 0xb87c54, 0x8c5c40]),
            hair: pick(seed, 3, &[0x3c2c28, 0x6c4428, 0xc06c34, 0xe8c470, 0xe4e0dc]),
            coat: pick(seed, 4, &[0xd85c48, 0x5c8cc4, 0x68a470, 0xf0b848, 0x9c74b4, 0x48a4a4, 0xe88c98]),
            legs: pick(seed, 5, &[0x54484c, 0x48587c, 0x846444]),
            accent: pick(seed, 6, &[0xf4e4bc, 0xc83c3c, 0x3c5c94, 0xf8d050]),
            headwear,
            has_skirt,
            has_beard: !has_skirt && pick(seed, 7, &[true, false, false]),
        }
    }
}

/// Draws a person. `beat` drives what they do: it is the time in seconds, or for a rower the stroke in radians.
pub fn draw(figure: &mut Figure, outfit: &Outfit, pose: &Pose, beat: f32) {
    use Occupation::*;
    let share = |is_so: bool| if is_so { pose.settled } else { 0.0 };
    let lying = share(pose.occupation == Sleeping);
    let sitting = share(!pose.occupation.is_standing()) - lying;
    // Each is the lean of the body and the lift of the left and the right arm, in radians.
    let [lean, left, right] = match pose.occupation {
        Selling => [0.04, 0.9, 1.0 + 0.35 * (0.9 * beat).sin().max(0.0)],
        Fishing => [0.05, 0.7, 1.1 + 0.05 * (1.3 * beat).sin()],
        Sitting => [-0.04, 0.65, 0.65],
        Browsing => [0.1, 0.1, 0.5 + 0.8 * (0.6 * beat).sin().max(0.0)],
        Tending => [
            0.3 + 0.08 * (2.2 * beat).sin(),
            1.0 + 0.25 * (2.2 * beat).sin(),
            1.0 - 0.25 * (2.2 * beat).sin(),
        ],
        Looking => [-0.02, -0.3, -0.3],
        Sleeping => [0.0; 3],
        Driving => [0.08, 1.2, 1.2],
        Rowing => [0.32 * beat.cos(), 1.1 + 0.45 * beat.cos(), 1.1 + 0.45 * beat.cos()],
    }
    .map(|angle| angle * pose.settled);
    let bounce = 0.035 * (1.0 - pose.stride.abs()) * (1.0 - pose.settled) + 0.005 * (1.9 * beat).sin();
    let sway = Quat::from_rotation_z(0.06 * pose.stride) * Quat::from_rotation_x(1.41 * lying);
    let mut whole = figure.at([0.0, bounce - (HIP - 0.08) * sitting, -1.2 * lying], sway);
    if lying > 0.9 {
        whole.ball(LINEN, [0.0, 0.62, -0.02], [0.62, 1.0, 0.36]);
        return head(&mut whole.at([0.0, 1.2, 0.0], Quat::from_rotation_y(0.4)), outfit, true);
    }
    for side in [-1.0, 1.0] {
        let dangle = 0.12 * (2.1 * beat + side * FRAC_PI_2).sin() * sitting;
        let swing = Quat::from_rotation_x(0.6 * pose.stride * side + 1.45 * sitting);
        let mut thigh = whole.at([0.09 * side, HIP, 0.0], swing);
        thigh.solid(Shape::Cylinder, outfit.legs, [0.0, -0.12, 0.0], [0.135, 0.28, 0.135]);
        let mut shin = thigh.at([0.0, -0.24, 0.0], Quat::from_rotation_x(dangle - 1.2 * sitting));
        shin.solid(Shape::Cylinder, outfit.legs, [0.0, -0.07, 0.0], [0.12, 0.2, 0.12]);
        plain(&mut shin).ball(0x5c4030, [0.0, -0.17, -0.035], [0.14, 0.11, 0.21]);
    }
    let mut body = whole.at([0.0, HIP, 0.0], Quat::from_rotation_x(-lean));
    trunk(&mut body, outfit, sitting, pose.occupation == Selling);
    for (side, lift) in [(-1.0, left), (1.0, right)] {
        let waving = if (side < 0.0) == (pose.occupation == Fishing) { pose.waving } else { 0.0 };
        let lowered =
            Quat::from_rotation_x(lift - 0.55 * pose.stride * side) * Quat::from_rotation_z(0.24 * side);
        let raised = Quat::from_rotation_z(side * (2.3 + 0.3 * (11.0 * beat).sin()));
        let mut arm = body.at([0.18 * side, 0.45, 0.0], lowered.slerp(raised, waving));
        plain(&mut arm).ball(outfit.coat, [0.0, -0.13, 0.0], [0.13, 0.36, 0.13]);
        plain(&mut arm).ball(outfit.skin, [0.0, -ARM, 0.0], [0.11; 3]);
    }
    let nod = Quat::from_rotation_y(pose.glance) * Quat::from_rotation_z(0.14 * pose.waving);
    head(&mut body.at([0.0, 0.74, 0.0], nod), outfit, beat.rem_euclid(4.3) > 4.18);
    match pose.occupation {
        Fishing if pose.settled > 0.9 => rod(figure, beat),
        Rowing => oars(figure, beat),
        _ => {}
    }
}

/// Returns the figure with less detail, for a small part.
fn plain<'a>(figure: &'a mut Figure) -> Figure<'a> {
    let detail = if figure.detail > Detail::Coarse { Detail::Coarse } else { Detail::Speck };
    Figure { detail, ..figure.at([0.0; 3], Quat::IDENTITY) }
}

fn trunk(body: &mut Figure, outfit: &Outfit, sitting: f32, has_apron: bool) {
    body.ball(outfit.coat, [0.0, 0.24, 0.0], [0.43, 0.64, 0.37]);
    if outfit.has_skirt {
        let hem = -0.24 + 0.18 * sitting;
        body.solid(Shape::Cone, outfit.coat, [0.0, hem + 0.45, -0.04 * sitting], [0.56, 0.9, 0.52]);
    }
    if has_apron {
        plain(body).ball(LINEN, [0.0, 0.16, -0.1], [0.33, 0.5, 0.23]);
    }
    if body.detail > Detail::Speck {
        plain(body).ball(outfit.accent, [0.0, 0.52, 0.0], [0.32, 0.12, 0.3]);
        [0.37, 0.26].into_iter().for_each(|y| body.ball(outfit.accent, [0.0, y, -0.178], [0.04; 3]));
    }
}

fn head(head: &mut Figure, outfit: &Outfit, has_eyes_shut: bool) {
    let Outfit { skin, hair, accent, .. } = *outfit;
    head.ball(skin, [0.0; 3], [0.45, 0.42, 0.42]);
    let cap = if matches!(outfit.headwear, Headwear::Kerchief) { accent } else { hair };
    head.at([0.0, 0.06, 0.045], Quat::from_rotation_x(0.5)).ball(cap, [0.0; 3], [0.48, 0.37, 0.47]);
    let mut small = plain(head);
    match outfit.headwear {
        Headwear::Bare => small.ball(hair, [0.05, 0.17, -0.1], [0.24, 0.13, 0.2]),
        Headwear::Bun => small.ball(hair, [0.0, 0.25, 0.12], [0.2; 3]),
        Headwear::Plaits => {
            [-0.22, 0.22].into_iter().for_each(|x| small.ball(hair, [x, -0.1, 0.07], [0.13, 0.28, 0.13]))
        }
        Headwear::Kerchief => small.ball(accent, [0.0, -0.1, 0.25], [0.18, 0.11, 0.11]),
        Headwear::StrawHat => {
            let mut hat = head.at([0.0, 0.16, 0.03], Quat::from_rotation_x(0.2));
            hat.solid(Shape::Cone, 0xecd088, [0.0, 0.04, 0.0], [0.7, 0.14, 0.7]);
            hat.ball(0xecd088, [0.0, 0.07, 0.0], [0.38, 0.24, 0.38]);
            hat.solid(Shape::Cylinder, accent, [0.0, 0.06, 0.0], [0.4, 0.055, 0.4]);
        }
        Headwear::BobbleHat => {
            small.ball(LINEN, [0.0, 0.33, 0.1], [0.13; 3]);
            head.at([0.0, 0.13, 0.04], Quat::from_rotation_x(0.3)).ball(accent, [0.0; 3], [0.46, 0.33, 0.46]);
        }
    }
    if outfit.has_beard {
        plain(head).ball(hair, [0.0, -0.15, -0.09], [0.33, 0.2, 0.24]);
    }
    if head.detail > Detail::Speck {
        let blush = Srgba::from_u8_array(skin.to_be_bytes()).mix(&Srgba::rgba_u8(0, 0xf0, 0x70, 0x70), 0.45);
        let blush = u32::from_be_bytes(blush.to_u8_array());
        head.ball(blush, [0.0, -0.035, -0.208], [0.06, 0.05, 0.05]);
        for side in [-1.0, 1.0] {
            let eye = if has_eyes_shut { [0.055, 0.012, 0.03] } else { [0.04, 0.056, 0.03] };
            head.ball(DARK, [0.08 * side, 0.005, -0.196], eye);
            head.ball(blush, [0.125 * side, -0.06, -0.157], [0.075, 0.055, 0.04]);
        }
    }
}

fn rod(figure: &mut Figure, seconds: f32) {
    let (grip, tip) =
        (Vec3::new(0.25, 0.36, -0.2), Vec3::new(0.2, 1.25 + 0.03 * (1.3 * seconds).sin(), -1.9));
    figure.tube(WOOD, 0.014, &[grip, grip.midpoint(tip) + Vec3::Y * 0.12, tip]);
    figure.tube(LINEN, 0.004, &[tip, tip.with_y(-2.5)]);
}

/// Draws both oars in their rowlocks. A blade is in the water while the rower leans back.
fn oars(figure: &mut Figure, stroke: f32) {
    for side in [-1.0, 1.0] {
        let sweep = Quat::from_rotation_y(-0.5 * side * stroke.cos());
        let dip = Quat::from_rotation_z(-side * (PI / 8.0 + 0.14 * stroke.sin()));
        let mut oar = figure.at([0.64 * side, 0.17, -0.28], sweep * dip);
        oar.tube(WOOD, 0.022, &[Vec3::X * -0.48 * side, Vec3::X * 0.95 * side]);
        oar.solid(Shape::Cube, WOOD, [1.1 * side, 0.0, 0.0], [0.44, 0.14, 0.02]);
    }
}
