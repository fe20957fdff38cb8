//! Cubics along the zeros of a function, by G1 Hermite interpolation of points that are
//! known to be on them.
//!
//! Where one cubic doesn't fit, its points are halved. Between two neighbouring points,
//! Newton's method projects new ones onto the curve.

use glam::DVec2;

use super::crossings;
use crate::geometry::path::Piece;
use crate::geometry::{Bezier, Bounds, CurveError, Point};

/// How far a cubic may be from the zeros, as a fraction of the size of its component.
const TOLERANCE: f64 = 1e-7;
/// The least tolerance, as a fraction of the distance from the origin. It is also the
/// step of the gradient, and so must stay well above rounding.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-12;
/// How many cubics may be tried between two neighbouring points.
const MAX_TRIES_PER_GAP: u32 = 300;
/// How many may be tried in that way on the whole curve.
const MAX_TRIES: u32 = 50_000;
/// The area is padded by its size over this, since a curve that grazes the border may
/// bulge over it between two of its points.
const AREA_PADDING_DIVISOR: f64 = 100.0;

/// Enough for the slow convergence near a singular point.
const MAX_NEWTON_STEPS: usize = 24;
/// A step shorter than this, in tolerances, ends Newton's method. The point's own error
/// then takes little of the tolerance.
const NEWTON_CONVERGED: f64 = 0.01;

/// A cubic is tried only if its tangents are within this cosine of its chord, about
/// 26°.
const MIN_CHORD_COSINE: f64 = 0.9;
/// Where a cubic is checked. The middle is first, being the likeliest to fail.
const CHECKS: [f64; 5] = [0.5, 0.21, 0.79, 0.36, 0.64];
/// A cubic must also pass every so many of the points that it replaces, which shows
/// that it is on their branch.
const CHECKED_POINT_STRIDE: usize = 3;
/// How near to those, in tolerances. It is loose, since the error between two checks
/// may be larger than at them.
const CHECKED_POINT_DISTANCE: f64 = 4.0;

/// Tangents that differ by more than this cosine, about 18°, may have a corner between.
const CORNER_COSINE: f64 = 0.95;
/// Tangents that meet more chords away than this are taken as parallel.
const MAX_LEG: f64 = 1e4;
/// New points go the way to a corner divided by this, so that they stay short of it.
const APPROACH_DIVISOR: f64 = 3.0;
/// A new point nearer to its end than this fraction of the chord is no progress.
const MIN_APPROACH: f64 = 0.06;
/// A chord of fewer tolerances than this becomes a line, since the gradient can't
/// resolve finer detail.
const MIN_CHORD: f64 = 8.0;
/// Two corners within this many tolerances may be one crossing. Each is known only to a
/// few of the shortest chords.
const CROSSING_DISTANCE: f64 = 100.0;

/// The pieces along `chains`, with ranges of `t` in proportion to their chords.
pub(super) fn trace(
    f: &dyn Fn(DVec2) -> f64,
    chains: &[Vec<DVec2>],
    area: Bounds,
) -> Result<Vec<Piece>, CurveError> {
    let area = area.padded(area.size() / AREA_PADDING_DIVISOR);
    let mut runs = Vec::new();
    let mut coarsest = 0.0_f64;
    let mut budget = MAX_TRIES;
    for chain in chains {
        let tolerance = tolerance_for(chain);
        let mut tracer = Tracer {
            f,
            area,
            tolerance,
            beziers: runs.push_mut(Vec::new()),
            budget: &mut budget,
        };
        tracer.fit_chain(chain)?;
        coarsest = coarsest.max(tolerance);
    }
    crossings::reconnect(&mut runs, CROSSING_DISTANCE * coarsest);
    parameterize_by_chords(runs.concat())
}

fn tolerance_for(chain: &[DVec2]) -> f64 {
    let bounds = chain
        .iter()
        .copied()
        .fold(Bounds::at(chain[0]), Bounds::including);
    let floor = MIN_RELATIVE_TOLERANCE * bounds.center().length();
    (TOLERANCE * bounds.size().max_element()).max(floor)
}

fn parameterize_by_chords(mut beziers: Vec<Bezier>) -> Result<Vec<Piece>, CurveError> {
    let chord = |bezier: &Bezier| bezier.start().distance(bezier.end());
    beziers.retain(|bezier| chord(bezier) > 0.0);
    if beziers.is_empty() {
        return Err(CurveError::NoZeros);
    }
    let total: f64 = beziers.iter().map(chord).sum();
    let mut sum = 0.0;
    let pieces = beziers.into_iter().map(|bezier| {
        sum += chord(&bezier);
        (bezier, sum / total)
    });
    Ok(pieces.collect())
}

struct Tracer<'a> {
    f: &'a dyn Fn(DVec2) -> f64,
    area: Bounds,
    tolerance: f64,
    beziers: &'a mut Vec<Bezier>,
    /// What is left of [`MAX_TRIES`].
    budget: &'a mut u32,
}

impl Tracer<'_> {
    /// By central differences.
    fn gradient(&self, at: DVec2) -> DVec2 {
        let slope = |axis: DVec2| {
            let ahead = at + axis * self.tolerance;
            let behind = at - axis * self.tolerance;
            ((self.f)(ahead) - (self.f)(behind)) / ahead.distance(behind)
        };
        DVec2::new(slope(DVec2::X), slope(DVec2::Y))
    }

    fn tangent(&self, at: DVec2) -> DVec2 {
        self.gradient(at).perp().normalize_or_zero()
    }

    /// The step towards the curve. Its length estimates the distance.
    fn newton_step(&self, at: DVec2) -> DVec2 {
        let gradient = self.gradient(at);
        -gradient * ((self.f)(at) / gradient.length_squared())
    }

    /// The point of the curve that Newton's method finds, if it is within
    /// `max_distance` and the area.
    fn project(&self, from: DVec2, max_distance: f64) -> Option<DVec2> {
        let mut at = from;
        for _ in 0..MAX_NEWTON_STEPS {
            let step = self.newton_step(at);
            if step.length() < NEWTON_CONVERGED * self.tolerance {
                let in_area = at.clamp(self.area.min, self.area.max) == at;
                return (in_area && at.distance(from) <= max_distance).then_some(at + step);
            }
            at += step;
        }
        None
    }

    /// The cubic that a circular arc with the curve's tangents would get, if it is on
    /// the curve.
    fn cubic(&self, from: DVec2, to: DVec2) -> Option<Bezier> {
        let chord = to - from;
        let leaving = self.tangent(from);
        let arriving = self.tangent(to);
        if leaving.dot(chord).min(arriving.dot(chord)) <= MIN_CHORD_COSINE * chord.length() {
            return None;
        }
        let turn = leaving.angle_to(arriving);
        let handle = chord.length() / (3.0 * (turn / 4.0).cos().powi(2));
        let cubic = Bezier::of([from, from + leaving * handle, to - arriving * handle, to]);
        let is_on_curve = |t: f64| self.newton_step(cubic.position(t)).length() <= self.tolerance;
        CHECKS.into_iter().all(is_on_curve).then_some(cubic)
    }

    /// Adds cubics along two or more points of the curve.
    fn fit_chain(&mut self, chain: &[DVec2]) -> Result<(), CurveError> {
        let from = chain[0];
        let to = chain[chain.len() - 1];
        if chain.len() == 2 {
            let mut tries_left = MAX_TRIES_PER_GAP;
            self.fit_gap(from, to, &mut tries_left);
            let used = MAX_TRIES_PER_GAP - tries_left;
            *self.budget = self
                .budget
                .checked_sub(used)
                .ok_or(CurveError::TooIntricate)?;
            return Ok(());
        }
        let passes_points = |cubic: &Bezier| {
            let mut points = chain.iter().step_by(CHECKED_POINT_STRIDE);
            points.all(|&point| cubic.nearest(point).1 <= CHECKED_POINT_DISTANCE * self.tolerance)
        };
        match self.cubic(from, to).filter(passes_points) {
            Some(cubic) => self.beziers.push(cubic),
            None => {
                self.fit_chain(&chain[..=chain.len() / 2])?;
                self.fit_chain(&chain[chain.len() / 2..])?;
            }
        }
        Ok(())
    }

    /// Adds cubics between two neighbouring points, and a line where none can be found.
    fn fit_gap(&mut self, from: DVec2, to: DVec2, tries_left: &mut u32) {
        *tries_left = tries_left.saturating_sub(1);
        if let Some(cubic) = self.cubic(from, to) {
            return self.beziers.push(cubic);
        }
        let inner = self.points_between(from, to);
        let is_tiny = from.distance(to) < MIN_CHORD * self.tolerance;
        if inner.is_empty() || *tries_left == 0 || is_tiny {
            return self.beziers.push(Bezier::of([from, to]));
        }
        for pair in [&[from], &inner[..], &[to]].concat().windows(2) {
            self.fit_gap(pair[0], pair[1], tries_left);
        }
    }

    /// Up to two more points of the curve, in order.
    fn points_between(&self, from: DVec2, to: DVec2) -> Vec<DVec2> {
        let chord = from.distance(to);
        let leaving = self.tangent(from);
        let arriving = self.tangent(to);
        // The distance from each end to where the tangents meet.
        let legs = [(to - from).perp_dot(arriving), leaving.perp_dot(to - from)]
            .map(|leg| leg / leaving.perp_dot(arriving));
        let tangents_meet = legs.iter().all(|leg| (0.0..MAX_LEG * chord).contains(leg));
        if leaving.dot(arriving) < CORNER_COSINE && tangents_meet {
            // That is where a corner, a cusp or a crossing must be. Going part of the
            // way from both sides closes in on it, and never steps onto another branch.
            let approaches = [
                (from, leaving * legs[0] / APPROACH_DIVISOR),
                (to, -arriving * legs[1] / APPROACH_DIVISOR),
            ];
            approaches
                .into_iter()
                .filter(|(_, step)| step.length() > MIN_APPROACH * chord)
                .filter_map(|(end, step)| self.project(end + step, step.length()))
                .collect()
        } else {
            Vec::from_iter(self.project(from.mix(to, 0.5), chord))
        }
    }
}
