//! A stroke as a row of cross-sections, for what SVG's own strokes can't draw: a width
//! that varies, and an image that runs along the curve.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use glam::{DVec2, FloatExt};

use crate::formats::{CurveRoad, RoadCap};
use crate::geometry::{Path, Segment, Side};

/// The radians between two ribs. An edge is then within 0.04% of its radius.
const MAX_TURN: f64 = PI / 60.0;
/// The share by which the widths of two ribs may differ, so that an image doesn't jump.
const MAX_TAPER: f64 = 0.03;
/// How often a stretch is halved at most. A cusp would go on for ever.
const MAX_DEPTH: u32 = 9;
/// For one curve. Many more are too short to see.
const MAX_DASHES: f64 = 10_000.0;

/// A line across the stroke.
#[derive(Clone, Copy)]
pub(super) struct Rib {
    pub center: DVec2,
    /// The unit direction of travel.
    pub direction: DVec2,
    pub width: f64,
    /// From the curve's start. A cap's are beyond its dash.
    pub distance: f64,
}

impl Rib {
    fn left(self) -> DVec2 {
        self.center + self.direction.perp() * self.width / 2.0
    }

    fn right(self) -> DVec2 {
        self.center - self.direction.perp() * self.width / 2.0
    }

    fn moved(self, ahead: f64) -> Self {
        Self {
            center: self.center + self.direction * ahead,
            distance: self.distance + ahead,
            ..self
        }
    }
}

/// The corners of the slice between two ribs, clockwise. Where the ribs cross, inside a
/// tight bend, two corners change places, so that no slice cancels another in a fill.
pub(super) fn corners(from: Rib, to: Rib) -> [DVec2; 4] {
    let ahead = from.direction + to.direction;
    let in_order = |a: DVec2, b: DVec2| {
        if (b - a).dot(ahead) < 0.0 {
            [b, a]
        } else {
            [a, b]
        }
    };
    let [back_left, front_left] = in_order(from.left(), to.left());
    let [back_right, front_right] = in_order(from.right(), to.right());
    [back_left, front_left, front_right, back_right]
}

/// A stroke on its path.
pub(super) struct Band<'a> {
    pub path: &'a Path,
    pub stroke: &'a CurveRoad,
    /// Distances in order, each with a width. There is at least one.
    widths: Vec<(f64, f64)>,
}

impl<'a> Band<'a> {
    /// `widths` are those of the curve's cues.
    pub fn new(path: &'a Path, stroke: &'a CurveRoad, mut widths: Vec<(f64, f64)>) -> Self {
        match widths[..] {
            [] => widths.push((0.0, stroke.width)),
            [first, .., last] if path.is_closed() => {
                widths.insert(0, (last.0 - path.length(), last.1));
                widths.push((first.0 + path.length(), first.1));
            }
            _ => {}
        }
        Self {
            path,
            stroke,
            widths,
        }
    }

    pub fn max_width(&self) -> f64 {
        self.widths.iter().map(|it| it.1).fold(0.0, f64::max)
    }

    pub fn is_even(&self) -> bool {
        self.widths.iter().all(|it| it.1 == self.widths[0].1)
    }

    pub fn width_at(&self, distance: f64) -> f64 {
        let next = self.widths.partition_point(|it| it.0 <= distance);
        let before = self.widths[next.saturating_sub(1)];
        let after = self.widths[next.min(self.widths.len() - 1)];
        let share = (distance - before.0) / (after.0 - before.0).max(f64::MIN_POSITIVE);
        before.1.lerp(after.1, share.clamp(0.0, 1.0))
    }

    /// Each knot at which the path turns, and the radians that it turns by.
    pub fn sharp_corners(&self) -> impl Iterator<Item = (Rib, f64)> {
        let segments = self.path.segments();
        let seam = self.path.is_closed().then(|| &segments[0]);
        let pairs = segments.iter().zip(segments[1..].iter().chain(seam));
        pairs
            .filter(|(before, after)| before.leads_to(after))
            .filter_map(|(before, after)| {
                let arriving = self.rib(before.distance_range().end, Side::Arriving);
                let leaving = self.rib(after.distance_range().start, Side::Leaving);
                let turn = arriving.direction.angle_to(leaving.direction).abs();
                (turn > MAX_TURN).then_some((arriving, turn))
            })
    }

    /// Whether its dashes are too many to slice, so that it is drawn solid.
    pub fn has_too_many_dashes(&self) -> bool {
        let dashes = &self.stroke.dashes;
        dashes.len() as f64 * self.path.length() > 2.0 * MAX_DASHES * dashes.iter().sum::<f64>()
    }

    /// The ribs of each dash, or of each run if it is solid. Corners are round.
    pub fn strips(&self) -> impl Iterator<Item = Vec<Rib>> {
        let is_dashed = !self.stroke.dashes.is_empty() && !self.has_too_many_dashes();
        self.path.runs().flat_map(move |run| {
            let last = &run[run.len() - 1];
            let whole = run[0].distance_range().start..last.distance_range().end;
            let is_loop = !is_dashed && last.leads_to(&run[0]) && self.path.is_closed();
            let spans = if is_dashed {
                self.dashes(whole)
            } else {
                vec![whole]
            };
            (spans.into_iter()).map(move |span| self.strip(run, span, is_loop))
        })
    }

    fn dashes(&self, run: Range<f64>) -> Vec<Range<f64>> {
        let mut dashes = Vec::new();
        let mut start = run.start;
        for (index, length) in self.stroke.dashes.iter().cycle().enumerate() {
            if start >= run.end {
                break;
            }
            if index % 2 == 0 {
                dashes.push(start..run.end.min(start + length));
            }
            start += length;
        }
        dashes
    }

    fn strip(&self, run: &[Segment], span: Range<f64>, is_loop: bool) -> Vec<Rib> {
        let is_inside = |distance: &f64| *distance < span.end;
        let first_knot = run.partition_point(|it| it.distance_range().end <= span.start);
        let knots = run[first_knot..].iter().map(|it| it.distance_range().end);
        let first_cue = self.widths.partition_point(|it| it.0 <= span.start);
        let cues = self.widths[first_cue..].iter().map(|it| it.0);
        let mut stops = vec![span.start];
        stops.extend(knots.take_while(is_inside));
        stops.extend(cues.take_while(is_inside));
        stops.push(span.end);
        stops.sort_by(f64::total_cmp);
        stops.dedup();

        let first = self.rib(span.start, Side::Leaving);
        let mut ribs = vec![first];
        for pair in stops.windows(2) {
            let from = self.rib(pair[0], Side::Leaving);
            turn_to(&mut ribs, from);
            self.subdivide(from, self.rib(pair[1], Side::Arriving), 0, &mut ribs);
        }
        let last = ribs[ribs.len() - 1];
        if is_loop {
            let distance = last.distance;
            turn_to(&mut ribs, Rib { distance, ..first });
            return ribs;
        }
        let mut capped = cap(first, self.stroke.cap, -1.0);
        capped.reverse();
        capped.extend(ribs);
        capped.extend(cap(last, self.stroke.cap, 1.0));
        capped
    }

    fn rib(&self, distance: f64, side: Side) -> Rib {
        let mut place = self.path.at_distance(distance);
        let index = place.segment_index();
        // Where a run ends, the same distance also starts the next.
        if side == Side::Arriving && index > 0 && distance <= place.segment().distance_range().start
        {
            place = self.path.on_segment(index - 1, 1.0);
        }
        Rib {
            center: place.position(),
            direction: place.tangent(side).unwrap_or(DVec2::X),
            width: self.width_at(distance),
            distance,
        }
    }

    /// Adds the ribs after `from`, up to `to`.
    fn subdivide(&self, from: Rib, to: Rib, depth: u32, ribs: &mut Vec<Rib>) {
        let middle = self.rib(from.distance.midpoint(to.distance), Side::Leaving);
        // With the chord, an S-bend doesn't pass for a line.
        let chord = (middle.center - from.center).normalize_or(from.direction);
        let directions = [from.direction, chord, middle.direction, to.direction];
        let turns = directions.windows(2).map(|it| it[0].angle_to(it[1]).abs());
        let tapers = self.stroke.image.is_some()
            && (to.width - from.width).abs() > MAX_TAPER * to.width.max(from.width);
        if depth < MAX_DEPTH && (tapers || turns.sum::<f64>() > MAX_TURN) {
            self.subdivide(from, middle, depth + 1, ribs);
            self.subdivide(middle, to, depth + 1, ribs);
        } else {
            let direction = ribs[ribs.len() - 1].direction;
            if direction.angle_to(to.direction).abs() > MAX_TURN {
                turn_to(
                    ribs,
                    Rib {
                        direction: to.direction,
                        ..from
                    },
                );
            }
            ribs.push(to);
        }
    }
}

/// Adds a fan of ribs that turns on the spot from the last one to `to`.
fn turn_to(ribs: &mut Vec<Rib>, to: Rib) {
    let from = ribs[ribs.len() - 1].direction;
    let turn = from.angle_to(to.direction);
    // Rounding alone makes no corner.
    let steps = (turn.abs() / MAX_TURN - 0.01).ceil();
    ribs.extend((1..=steps as usize).map(|step| Rib {
        direction: DVec2::from_angle(turn * step as f64 / steps).rotate(from),
        ..to
    }));
}

/// The ribs of a cap, going outwards from `end`: ahead if `sign` is 1, and back if it is -1.
fn cap(end: Rib, kind: RoadCap, sign: f64) -> Vec<Rib> {
    let reach = sign * end.width / 2.0;
    match kind {
        RoadCap::Butt => Vec::new(),
        RoadCap::Square => vec![end.moved(reach)],
        RoadCap::Round => {
            let steps = (FRAC_PI_2 / MAX_TURN / 2.0).round();
            let rib = |step: usize| {
                let (sin, cos) = (FRAC_PI_2 * step as f64 / steps).sin_cos();
                Rib {
                    width: end.width * cos,
                    ..end.moved(reach * sin)
                }
            };
            (1..=steps as usize).map(rib).collect()
        }
    }
}
