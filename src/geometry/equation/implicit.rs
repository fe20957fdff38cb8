//! Cubics along the zeros of a function, from points that are known to be on them.

use glam::DVec2;

use crate::geometry::path::Piece;
use crate::geometry::{Bezier, Bounds, CurveError, Point};

/// How far a cubic may be from the zeros, as a share of the size of its component.
const TOLERANCE: f64 = 1e-7;
/// How many cubics may be tried between two neighbouring points.
const TRIES: u32 = 300;
/// How many may be tried in that way on the whole curve.
const ALL_TRIES: u32 = 50_000;

/// The pieces along `chains`, with shares of `t` in proportion to their chords.
pub(super) fn follow(
    f: &dyn Fn(DVec2) -> f64,
    chains: &[Vec<DVec2>],
    area: Bounds,
) -> Result<Vec<Piece>, CurveError> {
    let (mut runs, mut coarsest, mut budget) = (Vec::new(), 0.0_f64, ALL_TRIES);
    // A curve that grazes the border may bulge over it between two of its points.
    let area = area.padded(area.size() / 100.0);
    for chain in chains {
        let bounds = chain.iter().fold(Bounds::at(chain[0]), |bounds, &point| {
            bounds.including(point)
        });
        let tolerance =
            (TOLERANCE * bounds.size().max_element()).max(1e-12 * bounds.center().length());
        Tracer {
            f,
            area,
            tolerance,
            beziers: runs.push_mut(Vec::new()),
            budget: &mut budget,
        }
        .along(chain)?;
        coarsest = coarsest.max(tolerance);
    }
    super::crossings::straighten(&mut runs, 100.0 * coarsest);
    let mut beziers = runs.concat();
    let chord = |bezier: &Bezier| bezier.start().distance(bezier.end());
    beziers.retain(|bezier| chord(bezier) > 0.0);
    let (total, mut sum) = (beziers.iter().map(chord).sum::<f64>(), 0.0);
    let pieces = beziers.into_iter().map(|bezier| {
        sum += chord(&bezier);
        (bezier, sum / total)
    });
    if total > 0.0 {
        Ok(pieces.collect())
    } else {
        Err(CurveError::NoZeros)
    }
}

struct Tracer<'a> {
    f: &'a dyn Fn(DVec2) -> f64,
    area: Bounds,
    tolerance: f64,
    beziers: &'a mut Vec<Bezier>,
    budget: &'a mut u32,
}

impl Tracer<'_> {
    fn gradient(&self, at: DVec2) -> DVec2 {
        let slope = |step: DVec2| {
            ((self.f)(at + step) - (self.f)(at - step)) / (at + step).distance(at - step)
        };
        DVec2::new(
            slope(DVec2::X * self.tolerance),
            slope(DVec2::Y * self.tolerance),
        )
    }

    fn tangent(&self, at: DVec2) -> DVec2 {
        self.gradient(at).perp().normalize_or_zero()
    }

    /// Newton's step towards the curve.
    fn step(&self, at: DVec2) -> DVec2 {
        let gradient = self.gradient(at);
        -gradient * ((self.f)(at) / gradient.length_squared())
    }

    /// The point of the curve that Newton's method finds, if it is within `reach` and
    /// the area.
    fn project(&self, from: DVec2, reach: f64) -> Option<DVec2> {
        let steps = std::iter::successors(Some((from, self.step(from))), |&(at, step)| {
            Some((at + step, self.step(at + step)))
        });
        let (at, step) = steps
            .take(24)
            .find(|(_, step)| step.length() < 0.01 * self.tolerance)?;
        (at.distance(from) <= reach && at.clamp(self.area.min, self.area.max) == at)
            .then_some(at + step)
    }

    /// The cubic that a circular arc with the curve's tangents would get, if it is on
    /// the curve.
    fn cubic(&self, from: DVec2, to: DVec2) -> Option<Bezier> {
        let (chord, leaving, arriving) = (to - from, self.tangent(from), self.tangent(to));
        if leaving.dot(chord).min(arriving.dot(chord)) <= 0.9 * chord.length() {
            return None;
        }
        let handle = chord.length() / (3.0 * (leaving.angle_to(arriving) / 4.0).cos().powi(2));
        let cubic = Bezier::of([from, from + leaving * handle, to - arriving * handle, to]);
        let is_on = |t: &f64| self.step(cubic.position(*t)).length() <= self.tolerance;
        [0.5, 0.21, 0.79, 0.36, 0.64]
            .iter()
            .all(is_on)
            .then_some(cubic)
    }

    fn along(&mut self, chain: &[DVec2]) -> Result<(), CurveError> {
        let (from, to) = (chain[0], chain[chain.len() - 1]);
        if chain.len() == 2 {
            let mut tries = TRIES;
            self.between(from, to, &mut tries);
            *self.budget = self
                .budget
                .checked_sub(TRIES - tries)
                .ok_or(CurveError::TooIntricate)?;
            return Ok(());
        }
        let passes_all = |cubic: &Bezier| {
            chain
                .iter()
                .step_by(3)
                .all(|&point| cubic.nearest(point).1 <= 4.0 * self.tolerance)
        };
        match self.cubic(from, to).filter(passes_all) {
            Some(cubic) => self.beziers.push(cubic),
            None => {
                self.along(&chain[..=chain.len() / 2])?;
                self.along(&chain[chain.len() / 2..])?;
            }
        }
        Ok(())
    }

    fn between(&mut self, from: DVec2, to: DVec2, tries: &mut u32) {
        *tries = tries.saturating_sub(1);
        if let Some(cubic) = self.cubic(from, to) {
            return self.beziers.push(cubic);
        }
        let (chord, leaving, arriving) = (from.distance(to), self.tangent(from), self.tangent(to));
        // Where the tangents meet is where a corner, a cusp or a crossing must be.
        // Going part of the way from both sides closes in on it, and never steps on to
        // another branch.
        let legs = [(to - from).perp_dot(arriving), leaving.perp_dot(to - from)]
            .map(|leg| leg / leaving.perp_dot(arriving));
        let inner = if leaving.dot(arriving) < 0.95
            && legs.iter().all(|leg| (0.0..1e4 * chord).contains(leg))
        {
            let ways = [
                (from, leaving * legs[0] / 3.0),
                (to, -arriving * legs[1] / 3.0),
            ];
            let far_enough = ways
                .into_iter()
                .filter(|(_, way)| way.length() > 0.06 * chord);
            far_enough
                .filter_map(|(end, way)| self.project(end + way, way.length()))
                .collect()
        } else {
            Vec::from_iter(self.project(from.mix(to, 0.5), chord))
        };
        if inner.is_empty() || *tries == 0 || chord < 8.0 * self.tolerance {
            return self.beziers.push(Bezier::of([from, to]));
        }
        for pair in [&[from], &inner[..], &[to]].concat().windows(2) {
            self.between(pair[0], pair[1], tries);
        }
    }
}
