//! Flat shapes with a level top and bottom. Any polygon can be cut into them, and each into a box and two wedges.

use bevy::math::{FloatExt, Rect, Vec2};
use smallvec::SmallVec;

/// A convex polygon.
pub type Polygon = SmallVec<[Vec2; 8]>;

/// Edges that are closer than this many metres count as one.
const TOLERANCE: f32 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trapezoid {
    pub low: f32,
    pub high: f32,
    /// Where it starts and ends along its bottom, and along its top.
    pub spans: [[f32; 2]; 2],
}

/// A shape that one block can fill.
pub enum Patch {
    Box(Rect),
    /// A triangle with its right angle at `corner`, and a leg along each axis.
    Triangle {
        corner: Vec2,
        legs: Vec2,
    },
}

impl Trapezoid {
    pub fn span_at(self, height: f32) -> [f32; 2] {
        let share = (height - self.low) / (self.high - self.low).max(1e-6);
        [0, 1].map(|end| self.spans[0][end].lerp(self.spans[1][end], share))
    }

    /// Returns the part between two heights, which may lie beyond its own.
    pub fn between(self, low: f32, high: f32) -> Self {
        let span = |height| {
            let [left, right] = self.span_at(height);
            [left.min(left.midpoint(right)), right.max(left.midpoint(right))]
        };
        Self { low, high, spans: [span(low), span(high)] }
    }

    /// Returns the span that it covers at every height.
    pub fn core(self) -> [f32; 2] {
        [self.spans[0][0].max(self.spans[1][0]), self.spans[0][1].min(self.spans[1][1])]
    }

    /// Returns the triangles to the left and right of [`Self::core`].
    pub fn ends(self) -> impl Iterator<Item = Patch> {
        let heights = [self.low, self.high];
        (0..2).filter_map(move |end| {
            let inner = self.core()[end];
            let wide = usize::from(self.spans[0][end] == inner);
            let legs = Vec2::new(self.spans[wide][end] - inner, heights[1 - wide] - heights[wide]);
            (legs.x.abs() > TOLERANCE)
                .then(|| Patch::Triangle { corner: Vec2::new(inner, heights[wide]), legs })
        })
    }

    pub fn patches(self, each: &mut impl FnMut(Patch)) {
        let ([left, right], middle) = (self.core(), self.low.midpoint(self.high));
        if left <= right + TOLERANCE {
            if right - left > TOLERANCE {
                each(Patch::Box(Rect::new(left, self.low, right, self.high)));
            }
            self.ends().for_each(each);
        } else if self.high - self.low > 0.15 {
            // A slanting strip has no core until it is cut shorter.
            self.between(self.low, middle).patches(each);
            self.between(middle, self.high).patches(each);
        } else {
            let [left, right] = self.span_at(middle);
            each(Patch::Box(Rect::new(left, self.low, right, self.high)));
        }
    }

    /// Extends it by the one above it, if their sides are in line.
    fn absorb(&mut self, above: Self) -> bool {
        let both = Self { low: self.low, high: above.high, spans: [self.spans[0], above.spans[1]] };
        let is_on_both = |span: [f32; 2]| {
            both.span_at(self.high).iter().zip(span).all(|(own, other)| (own - other).abs() < TOLERANCE)
        };
        let fits = self.high == above.low && is_on_both(self.spans[1]) && is_on_both(above.spans[0]);
        if fits {
            *self = both;
        }
        fits
    }
}

/// Returns the part of a polygon where `depth`, which must be linear, is not positive.
pub fn halved(polygon: &[Vec2], depth: impl Fn(Vec2) -> f32) -> Polygon {
    let mut kept = Polygon::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (depth(from), depth(to));
        kept.extend((start <= 0.0).then_some(from));
        kept.extend((start * end < 0.0).then(|| from.lerp(to, start / (start - end))));
    }
    kept
}

/// Returns where a convex polygon starts and ends at a height.
pub fn span_of(polygon: &[Vec2], height: f32) -> Option<[f32; 2]> {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let crossed = sides.filter(|(from, to)| (from.y > height) != (to.y > height));
    let places = crossed.map(|(from, to)| from.x.lerp(to.x, (height - from.y) / (to.y - from.y)));
    places.map(|x| [x, x]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// Returns what is left of a rectangle when convex polygons that lie within it are cut out.
pub fn remainder(rect: Rect, cuts: &[Polygon]) -> Vec<Trapezoid> {
    let inner = cuts.iter().flatten().map(|corner| corner.y);
    let inner = inner.filter(|y| (rect.min.y + TOLERANCE..rect.max.y - TOLERANCE).contains(y));
    let mut heights: Vec<_> = inner.chain([rect.min.y, rect.max.y]).collect();
    heights.sort_by(f32::total_cmp);
    heights.dedup_by(|next, last| *next - *last < TOLERANCE && *next != rect.max.y);
    let mut left: Vec<Trapezoid> = Vec::new();
    for pair in heights.windows(2) {
        let (low, high) = (pair[0], pair[1]);
        // A cut is measured inside the strip, since one of its corners may lie exactly on the strip's edge.
        let in_strip = |cut: &Polygon| {
            let [low_inside, high_inside] = [0.3, 0.7].map(|share| low.lerp(high, share));
            let spans = [span_of(cut, low_inside)?, span_of(cut, high_inside)?];
            Some(Trapezoid { low: low_inside, high: high_inside, spans }.between(low, high).spans)
        };
        let mut taken: SmallVec<[_; 4]> = cuts.iter().filter_map(in_strip).collect();
        taken.sort_by(|a, b| (a[0][0] + a[1][0]).total_cmp(&(b[0][0] + b[1][0])));
        let mut start = [rect.min.x; 2];
        for cut in taken.into_iter().chain([[[rect.max.x; 2]; 2]]) {
            let spans = [0, 1]
                .map(|edge| [start[edge].min(rect.max.x), cut[edge][0].max(start[edge]).min(rect.max.x)]);
            let free = Trapezoid { low, high, spans };
            if spans.iter().any(|[from, to]| to - from > TOLERANCE)
                && !left.iter_mut().any(|below| below.absorb(free))
            {
                left.push(free);
            }
            start = [0, 1].map(|edge| start[edge].max(cut[edge][1]));
        }
    }
    left
}
