//! Placing a stretch's ribs, by recursive subdivision of its segments.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use glam::DVec2;

use super::strip::Rib;
use super::{MITER_LIMIT, Road, RoadCap, RoadJoin, Stretch, Strip};
use crate::geometry::{Bezier, Bounds, Path, Side};

/// No tolerance is finer than this share of the width.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-5;
/// An image may be this many tolerances out of place, since that shows less than a
/// facet of the edge does.
const IMAGE_TOLERANCES: f64 = 3.0;
/// Nor need it be nearer than this share of the width, far less than one of its pixels.
const MIN_RELATIVE_IMAGE_TOLERANCE: f64 = 2e-4;
/// Dashes that come closer than this many tolerances can't be told apart, and are solid.
const MIN_DASH_TOLERANCES: f64 = 8.0;
/// A stretch that needs more ribs than this, and [`RIBS_PER_PIECE`], is made coarser.
const MAX_RIBS: usize = 8192;
/// Enough for the coarsest rendering of a segment and its join, or of a width cue.
const RIBS_PER_PIECE: usize = 8;
/// By this factor at a time.
const COARSENING: f64 = 4.0;
/// Halving `t` gets no further in `f64`.
const MAX_DEPTH: u32 = 50;

/// How much of a road is wanted, and how finely.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detail {
    /// What is outside this may be left out.
    pub region: Bounds,
    /// How far an edge may be from its true place.
    pub tolerance: f64,
    /// For an image: how many lanes of triangles each side will have.
    pub lanes: Option<u32>,
}

impl Road {
    /// The parts of a stretch that may show in the region. If there would be very many
    /// ribs, they miss the tolerance instead.
    pub fn strips(&self, path: &Path, stretch: &Stretch, detail: Detail) -> Vec<Strip> {
        let widest = stretch.widths.widths.widest();
        let reach = widest / 2.0
            * match (self.join, self.cap) {
                (RoadJoin::Miter, _) => MITER_LIMIT,
                (_, RoadCap::Square) => std::f64::consts::SQRT_2,
                _ => 1.0,
            };
        let near = detail.region.padded(DVec2::splat(reach));
        if widest == 0.0 || !stretch.bounds.intersects(near) {
            return Vec::new();
        }
        let stops = stretch.widths.widths.stops_within(0.0..f64::INFINITY);
        let budget = MAX_RIBS + RIBS_PER_PIECE * (stretch.pieces().count() + stops.count());
        let mut tolerance = detail.tolerance.max(MIN_RELATIVE_TOLERANCE * widest);
        while tolerance.is_normal() {
            let sweep = Sweep {
                road: self,
                path,
                stretch,
                near,
                tolerance,
                image_tolerance: (IMAGE_TOLERANCES * tolerance)
                    .max(MIN_RELATIVE_IMAGE_TOLERANCE * widest),
                lanes: detail.lanes,
                budget,
                strips: Vec::new(),
                ribs: Vec::new(),
                starts_capped: stretch.is_capped[0],
            };
            if let Ok(strips) = sweep.run() {
                return strips;
            }
            tolerance *= COARSENING;
        }
        Vec::new()
    }
}

struct TooManyRibs;

/// A part of one segment.
struct Piece<'a> {
    index: usize,
    bezier: &'a Bezier,
    /// Takes the path's distances to the stretch's.
    shift: f64,
}

/// One try at a stretch.
struct Sweep<'a> {
    road: &'a Road,
    path: &'a Path,
    stretch: &'a Stretch,
    /// Only the path within this can show in the region.
    near: Bounds,
    tolerance: f64,
    image_tolerance: f64,
    lanes: Option<u32>,
    /// How many more ribs there may be.
    budget: usize,
    strips: Vec<Strip>,
    /// Those of the strip under way.
    ribs: Vec<Rib>,
    starts_capped: bool,
}

impl Sweep<'_> {
    fn run(mut self) -> Result<Vec<Strip>, TooManyRibs> {
        let mut distance = 0.0;
        for (index, range) in self.stretch.pieces() {
            let segment = &self.path.segments()[index];
            let distance_at = |t| self.path.on_segment(index, t).distance();
            let Range { start, end } = if range == (0.0..1.0) {
                segment.distance_range()
            } else {
                distance_at(range.start)..distance_at(range.end)
            };
            if segment.bounds().intersects(self.near) {
                let piece = Piece {
                    index,
                    bezier: segment.bezier(),
                    shift: distance - start,
                };
                self.add_piece(&piece, range)?;
            } else {
                self.end_strip(false);
            }
            distance += end - start;
        }
        let last = self.ribs.last().copied();
        self.end_strip(self.stretch.is_capped[1]);
        let mut strips = self.dashed_and_capped()?;
        if let (Some(last), Some(normal)) = (last, self.stretch.seam_normal) {
            self.ribs.push(last);
            self.turn_to(Rib { normal, ..last }, self.road.join)?;
            self.end_strip(false);
            strips.append(&mut self.strips);
        }
        Ok(strips)
    }

    fn add_piece(&mut self, piece: &Piece, range: Range<f64>) -> Result<(), TooManyRibs> {
        let mut from = (range.start, self.rib(piece, range.start));
        let end = (range.end, self.rib(piece, range.end));
        self.turn_to(from.1, self.road.join)?;
        let widths = &self.stretch.widths.widths;
        for stop in widths.stops_within(from.1.distance..end.1.distance) {
            let place = self.path.at_distance(stop - piece.shift);
            let t = place.local_t();
            if place.segment_index() == piece.index && from.0 < t && t < end.0 {
                let to = (t, self.rib(piece, t));
                self.add_span(piece, from, to, 0)?;
                from = to;
            }
        }
        self.add_span(piece, from, end, 0)
    }

    fn rib(&self, piece: &Piece, t: f64) -> Rib {
        let place = self.path.on_segment(piece.index, t);
        let side = if t == 1.0 {
            Side::Arriving
        } else {
            Side::Leaving
        };
        let distance = place.distance() + piece.shift;
        Rib {
            center: place.position(),
            normal: place.tangent(side).unwrap_or(DVec2::X).perp(),
            radius: self.stretch.widths.widths.at(distance) / 2.0,
            distance,
            advance: self.stretch.widths.advance_at(distance),
            crop: 1.0,
        }
    }

    /// Adds the ribs from one to another, each of which comes with its `t`.
    fn add_span(
        &mut self,
        piece: &Piece,
        from: (f64, Rib),
        to: (f64, Rib),
        depth: u32,
    ) -> Result<(), TooManyRibs> {
        let part = piece.bezier.part(from.0, to.0);
        if !part.control_bounds().intersects(self.near) {
            self.end_strip(false);
            return Ok(());
        }
        let length = to.1.distance - from.1.distance;
        if length > self.tolerance && depth < MAX_DEPTH {
            let t = from.0.midpoint(to.0);
            let middle = (t, self.rib(piece, t));
            // A long line is halved too, so that its far part is left out.
            let is_long = length > 2.0 * self.near.size().length();
            if is_long || !self.is_flat(&part, [from.1, middle.1, to.1]) {
                self.add_span(piece, from, middle, depth + 1)?;
                return self.add_span(piece, middle, to, depth + 1);
            }
        }
        if self.ribs.is_empty() {
            self.push(from.1)?;
        }
        // At a cusp, no span is short enough to turn only a little.
        if from.1.normal.angle_to(to.1.normal).abs() > self.turn_step(to.1.radius) {
            let normal = from.1.normal;
            self.push(Rib { normal, ..to.1 })?;
            return self.turn_to(to.1, RoadJoin::Round);
        }
        self.push(to.1)
    }

    /// Whether one quadrilateral will do for a `part` with these ribs.
    fn is_flat(&self, part: &Bezier, [from, middle, to]: [Rib; 3]) -> bool {
        let turn =
            from.normal.angle_to(middle.normal).abs() + middle.normal.angle_to(to.normal).abs();
        let radius = from.radius.max(to.radius);
        let taper = (to.radius - from.radius).abs();
        let sag = part.deviation() + taper * turn / 4.0;
        if sag > self.tolerance || turn > self.turn_step(radius) {
            return false;
        }
        // Two triangles put a cell's middle a quarter of its twist out of place.
        self.lanes.is_none_or(|lanes| {
            let twist = (radius * turn + taper) / f64::from(lanes);
            let slip = middle.advance - from.towards(&to, middle.distance).advance;
            twist / 4.0 + slip.abs() * 2.0 * radius <= self.image_tolerance
        })
    }

    /// The angle of the longest chord that will do for an arc of this radius.
    fn turn_step(&self, radius: f64) -> f64 {
        (8.0 * self.tolerance / radius).sqrt().min(FRAC_PI_2)
    }

    /// Joins the strip under way, if there is one, to a rib at the same place.
    fn turn_to(&mut self, next: Rib, join: RoadJoin) -> Result<(), TooManyRibs> {
        let Some(&last) = self.ribs.last() else {
            return Ok(());
        };
        let angle = last.normal.angle_to(next.normal);
        let turned = |share: f64| Rib {
            normal: DVec2::from_angle(share * angle).rotate(last.normal),
            ..last
        };
        let miter = (angle / 2.0).cos().recip();
        match join {
            RoadJoin::Round => {
                let count = (angle.abs() / self.turn_step(next.radius)).ceil();
                for step in 1..count as u32 {
                    self.push(turned(f64::from(step) / count))?;
                }
            }
            RoadJoin::Miter if miter.abs() <= MITER_LIMIT => self.push(Rib {
                radius: last.radius * miter,
                ..turned(0.5)
            })?,
            RoadJoin::Miter | RoadJoin::Bevel => {}
        }
        // The very same centre and distance, so that a corner is one place.
        self.push(Rib {
            normal: next.normal,
            radius: next.radius,
            ..last
        })
    }

    fn push(&mut self, mut rib: Rib) -> Result<(), TooManyRibs> {
        self.spend(1)?;
        if let Some(last) = self.ribs.last() {
            // Rounding must not undo their order.
            rib.distance = rib.distance.max(last.distance);
        }
        // A smooth knot, or a dense point list, gives ribs that add nothing.
        if let [.., before, last] = self.ribs[..] {
            let moves = [-1.0, 1.0].map(|side| before.at(side).distance(last.at(side)));
            if moves[0].max(moves[1]) < self.tolerance {
                self.ribs.pop();
            }
        }
        self.ribs.push(rib);
        Ok(())
    }

    fn spend(&mut self, ribs: usize) -> Result<(), TooManyRibs> {
        self.budget = self.budget.checked_sub(ribs).ok_or(TooManyRibs)?;
        Ok(())
    }

    fn end_strip(&mut self, is_capped: bool) {
        let is_capped = [std::mem::take(&mut self.starts_capped), is_capped];
        if !self.ribs.is_empty() {
            let ribs = std::mem::take(&mut self.ribs);
            self.strips.push(Strip {
                ribs,
                is_capped,
                lost_dashes: false,
            });
        }
    }

    fn dashed_and_capped(&mut self) -> Result<Vec<Strip>, TooManyRibs> {
        let dashes = self.road.dashes.as_ref();
        let has_gaps = dashes.is_some_and(|it| it.spacing() < self.stretch.widths.length());
        let dashes = dashes.filter(|it| it.spacing() >= MIN_DASH_TOLERANCES * self.tolerance);
        let mut finished = Vec::new();
        for mut strip in std::mem::take(&mut self.strips) {
            let Some(dashes) = dashes else {
                strip.lost_dashes = has_gaps;
                finished.push(self.capped(strip)?);
                continue;
            };
            for dash in dashes.cut(&strip, self.stretch.dash_phase) {
                self.spend(2)?;
                finished.push(self.capped(dash)?);
            }
        }
        Ok(finished)
    }

    fn capped(&mut self, mut strip: Strip) -> Result<Strip, TooManyRibs> {
        let uncapped = strip.ribs.len();
        let step = |radius| self.turn_step(radius);
        strip.add_caps(self.road.cap, &self.stretch.widths, step);
        self.spend(strip.ribs.len() - uncapped)?;
        Ok(strip)
    }
}
