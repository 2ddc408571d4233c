//! Covers the visible facets with a few flat rectangles, called cards: about one for each wall and each slope of roof.

use bevy::prelude::*;

use super::facets::Facet;
use super::view::Axes;

/// A card stands in for whatever is within this many metres of it.
pub const TOLERANCE: f32 = 0.2;
/// It also shows what faces its own way up to this many metres behind it, such as a door in its frame.
pub const RECESS: f32 = 0.55;
/// The cosine of the widest angle between a card and a facet that faces its way.
pub const SAME_WAY: f32 = 0.9;
/// A card spreads across gaps of up to this many metres.
const GAP: f32 = 0.7;
/// A card reaches this many metres beyond the outermost rays that met it.
const MARGIN: f32 = 0.2;
/// A card that fewer rays have met is too small to be missed.
const FEWEST_RAYS: f32 = 6.0;

pub struct Card {
    pub axes: Axes,
    /// The rectangle and its z, in those axes.
    pub rect: Rect,
    pub z: f32,
    facets: Vec<Facet>,
}

pub fn fit(mut facets: Vec<Facet>) -> Vec<Card> {
    facets.sort_by_key(|facet| facet.points.len());
    let mut cards = Vec::new();
    while let Some(largest) = facets.pop() {
        cards.extend(Some(Card::grow(largest, &mut facets)).filter(|card| card.weight() >= FEWEST_RAYS));
    }
    // Cards have two sides, so a roof's top can stand in for its underside. The other way round would be the wrong colour.
    let rank = |card: &Card| card.weight() * if card.axes.z().y < -0.2 { 0.1 } else { 1.0 };
    cards.sort_by_cached_key(|card| std::cmp::Reverse(rank(card).to_bits()));
    let mut kept = Vec::<Card>::new();
    for card in cards {
        let shown = |facet: &&Facet| kept.iter().any(|larger| larger.shows(facet));
        let missing = card.weight() - card.facets.iter().filter(shown).map(Facet::weight).sum::<f32>();
        if missing >= FEWEST_RAYS.max(0.15 * card.weight()) {
            kept.push(card);
        }
    }
    kept
}

impl Card {
    /// Starts from one facet, and takes from `free` those that face the same way and carry on in the same plane.
    fn grow(seed: Facet, free: &mut Vec<Facet>) -> Self {
        let way = seed.normal;
        let mut card = Self::through(vec![seed], way);
        loop {
            let (axes, z, mut reach) = (card.axes, card.z, card.rect.inflate(GAP));
            let joins = |facet: &mut Facet| {
                if facet.normal.dot(way) < SAME_WAY || (axes.to_local(facet.centre).z - z).abs() > TOLERANCE {
                    return false;
                }
                let own = extent(axes, facet);
                let touches = !own.inflate(1e-3).intersect(reach).is_empty();
                reach = if touches { reach.union(own.inflate(GAP)) } else { reach };
                touches
            };
            let known = card.facets.len();
            card.facets.extend(free.extract_if(.., joins));
            if card.facets.len() == known {
                return card;
            }
            card = Self::through(card.facets, way);
        }
    }

    /// Fits a plane to the facets' centres by least squares. Their normals would not do: every tile of a roof is tilted.
    fn through(facets: Vec<Facet>, way: Vec3) -> Self {
        let total: f32 = facets.iter().map(Facet::weight).sum();
        let mean = |of: fn(&Facet) -> Vec3| {
            facets.iter().map(|facet| of(facet) * facet.weight()).sum::<Vec3>() / total
        };
        let (centre, rough) =
            (mean(|facet| facet.centre), Axes::facing(mean(|facet| facet.normal).normalize_or(way)));
        // The starting spread keeps the plane square to the normals in a direction in which the centres are not spread.
        let (mut spread, mut rise) = (Mat2::IDENTITY * 0.05 * total, Vec2::ZERO);
        for facet in &facets {
            let offset = rough.to_local(facet.centre - centre);
            let across = offset.xy() * facet.weight();
            spread += Mat2::from_cols(across * offset.x, across * offset.y);
            rise += across * offset.z;
        }
        let axes = Axes::facing(rough.to_world((-(spread.inverse() * rise)).extend(1.0)).normalize_or(way));
        let rect =
            facets.iter().map(|facet| extent(axes, facet)).fold(Rect::EMPTY, |all, own| all.union(own));
        let mut z = axes.to_local(centre).z;
        // A path would sink into uneven ground, so a level card lies on its highest facet.
        if axes.z().y > 0.93 {
            z = facets
                .iter()
                .map(|facet| axes.to_local(facet.centre).z)
                .fold(z, f32::max)
                .min(z + TOLERANCE / 2.0);
        }
        Self { axes, rect: rect.inflate(MARGIN), z, facets }
    }

    fn weight(&self) -> f32 {
        self.facets.iter().map(Facet::weight).sum()
    }

    fn shows(&self, facet: &Facet) -> bool {
        let behind = if facet.normal.dot(self.axes.z()) > SAME_WAY { RECESS - 0.1 } else { TOLERANCE };
        facet.points.iter().all(|&point| {
            let at = self.axes.to_local(point);
            (-behind..TOLERANCE).contains(&(at.z - self.z)) && self.rect.contains(at.xy())
        })
    }

    /// Returns the position and the normal of a corner, given as 0 or 1 along each side. The normal follows the facets
    /// nearby, so that a round tower is shaded as round.
    pub fn corner(&self, corner: Vec2) -> (Vec3, Vec3) {
        let at = self.rect.min + corner * self.rect.size();
        let pull = |facet: &Facet| {
            let nearness = 1.0 - (self.axes.to_local(facet.centre).xy() - at).abs() / self.rect.size();
            facet.normal * facet.weight() * nearness.element_product().powi(4)
        };
        let normal = self.facets.iter().map(pull).sum::<Vec3>().normalize_or(self.axes.z());
        (self.axes.to_world(at.extend(self.z)), normal)
    }
}

fn extent(axes: Axes, facet: &Facet) -> Rect {
    facet.points.iter().fold(Rect::EMPTY, |rect, &point| rect.union_point(axes.to_local(point).xy()))
}
