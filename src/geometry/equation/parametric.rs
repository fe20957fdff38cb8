//! Adaptive piecewise Chebyshev interpolation of a function of `t` by quintics, broken
//! where it jumps, is undefined or leaves for infinity.

use glam::DVec2;

use crate::geometry::path::Piece;
use crate::geometry::{Bezier, Bounds, CurveError, Lagrange, MAX_COORDINATE, Nodes, Point};

/// How far a piece may be from the function, as a fraction of the curve's size.
const TOLERANCE: f64 = 1e-9;
/// Chebyshev's extrema, at which a piece meets the function.
const NODES: [f64; 6] = [0.0, 0.095_491_5, 0.345_491_5, 0.654_508_5, 0.904_508_5, 1.0];
/// Where it is checked. They are uneven, so that no round frequency is in step with
/// them.
const CHECKS: [f64; 3] = [0.211_3, 0.487_1, 0.793_7];
/// The rounding allowed for in `t`, in epsilons. A formula rounds it several times.
const T_EPSILONS: f64 = 16.0;
/// The most error that is put down to that rounding, as a fraction of the curve's size.
/// Without a limit, a jump would pass for a steep piece.
const MAX_ROUNDING: f64 = 1e-5;

/// Halving starts from this many spans, so that a narrow feature is less easily missed.
const INITIAL_SPANS: u32 = 64;
/// After this many halvings, the nodes of a span are only a few roundings of `t` apart.
const MAX_HALVINGS: u32 = 42;
/// The most spans that may fail at one width, which bounds the work.
const MAX_FAILED_SPANS: usize = 2048;
/// Beyond that number, they become a gap if they cover at most this much of `t`.
const MAX_DROPPED_WIDTH: f64 = 0.02;
/// A narrowest span whose ends are this fraction of the curve's size apart is a jump.
const MIN_JUMP: f64 = 1e-3;
/// A gap or a run that covers less of `t` than this is what halving left at a break.
const NEGLIGIBLE_WIDTH: f64 = 1e-9;

/// How many samples estimate the curve's size.
const SIZE_SAMPLES: u32 = 512;
/// Where each is in its step: off the round numbers, where poles tend to be.
const SAMPLE_OFFSET: f64 = 0.382;
/// With a pole, one in this many samples on each side is left out of the size.
const OUTLIER_DIVISOR: usize = 10;
/// The least size, as a fraction of the distance from the origin, which keeps the
/// tolerance above the rounding of the coordinates.
const MIN_RELATIVE_SIZE: f64 = 1e-6;
/// A curve that gets this many times its sampled size away has a pole.
const POLE_MARGIN: f64 = 1e4;
/// A branch without end is cut this many sizes away, where it has left the rest of the
/// curve well behind.
const CUT_MARGIN: f64 = 1.0;

/// A range of `t`, with the Bézier that stands for the function on it.
#[derive(Clone)]
struct Span {
    from: f64,
    to: f64,
    bezier: Bezier,
}

/// The pieces of `function` on `[0, 1]`. A single point holds the `t` of each gap.
pub(super) fn trace(function: impl Fn(f64) -> DVec2) -> Result<Vec<Piece>, CurveError> {
    let samples: Vec<_> = (0..SIZE_SAMPLES)
        .map(|i| function((f64::from(i) + SAMPLE_OFFSET) / f64::from(SIZE_SAMPLES)))
        .filter(|point| point.abs().cmple(DVec2::splat(MAX_COORDINATE)).all())
        .collect();
    let bounds_without = |outliers| trimmed_bounds(&samples, outliers).ok_or(CurveError::Undefined);
    let (mut spans, has_pole) = Tracer::new(&function, bounds_without(0)?, POLE_MARGIN).spans()?;
    if has_pole {
        let bulk = bounds_without(samples.len() / OUTLIER_DIVISOR)?;
        (spans, _) = Tracer::new(&function, bulk, CUT_MARGIN).spans()?;
    }
    into_pieces(spans)
}

/// Gives each range of `t` that no span covers to a piece that is a single point.
fn into_pieces(spans: Vec<Span>) -> Result<Vec<Piece>, CurveError> {
    let mut pieces: Vec<Piece> = Vec::new();
    for Span { from, to, bezier } in spans {
        let (point, t) = match pieces.last() {
            Some((last, t)) => (last.end(), *t),
            None => (bezier.start(), 0.0),
        };
        if from - t > NEGLIGIBLE_WIDTH {
            pieces.push((Bezier::of([point]), from));
        }
        pieces.push((bezier, to));
    }
    let (last, t) = pieces.last_mut().ok_or(CurveError::Undefined)?;
    if 1.0 - *t > NEGLIGIBLE_WIDTH {
        let point = Bezier::of([last.end()]);
        pieces.push((point, 1.0));
    } else {
        *t = 1.0;
    }
    Ok(pieces)
}

/// The box around all but this many `outliers` on each side.
fn trimmed_bounds(points: &[DVec2], outliers: usize) -> Option<Bounds> {
    let [x, y] = [0, 1].map(|axis| {
        let mut values: Vec<_> = points.iter().map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        values
    });
    let corner = |index: usize| Some(DVec2::new(*x.get(index)?, y[index]));
    Some(Bounds {
        min: corner(outliers)?,
        max: corner(x.len() - 1 - outliers)?,
    })
}

struct Tracer<'a, F> {
    function: &'a F,
    /// Outside this box the function counts as undefined.
    window: Bounds,
    center: DVec2,
    size: f64,
}

impl<'a, F: Fn(f64) -> DVec2> Tracer<'a, F> {
    /// The window is `margin` times the size of `bounds` larger on each side.
    fn new(function: &'a F, bounds: Bounds, margin: f64) -> Self {
        let center = bounds.center();
        let size = bounds
            .size()
            .max_element()
            .max(MIN_RELATIVE_SIZE * center.length());
        let padded = bounds.padded(DVec2::splat(margin * size));
        let limit = DVec2::splat(MAX_COORDINATE);
        let window = Bounds {
            min: padded.min.max(-limit),
            max: padded.max.min(limit),
        };
        Self {
            function,
            window,
            center,
            size,
        }
    }

    fn point_at(&self, t: f64) -> Option<DVec2> {
        let point = (self.function)(t);
        let in_window = point.cmpge(self.window.min) & point.cmple(self.window.max);
        in_window.all().then_some(point)
    }

    /// The quintic for a span, if it is within the tolerance at the usual checks and at
    /// the values of `t` in `extra_checks`.
    fn interpolate(&self, from: f64, to: f64, extra_checks: &[f64]) -> Option<Span> {
        let points = NODES
            .iter()
            .map(|&node| self.point_at(from.mix(to, node)))
            .collect::<Option<_>>()?;
        let nodes = Nodes::List(NODES.into());
        let bezier = Lagrange { points, nodes }.as_one_bezier().ok()?;
        let is_close = |fraction: f64| {
            let Some(point) = self.point_at(from.mix(to, fraction)) else {
                return false;
            };
            // Where the curve is steep, the rounding of `t` alone moves it.
            let speed = bezier.velocity(fraction).length();
            let rounding = T_EPSILONS * f64::EPSILON * speed / (to - from);
            let scale = self.size.max(point.distance(self.center));
            let allowed = TOLERANCE * scale + rounding.min(MAX_ROUNDING * self.size);
            point.distance(bezier.position(fraction)) <= allowed
        };
        let extra = extra_checks.iter().map(|t| (t - from) / (to - from));
        let fits = CHECKS.into_iter().chain(extra).all(is_close);
        fits.then_some(Span { from, to, bezier })
    }

    /// The spans that fit, in order, and whether the curve leaves the window.
    fn spans(&self) -> Result<(Vec<Span>, bool), CurveError> {
        let mut width = 1.0 / f64::from(INITIAL_SPANS);
        // The start of each span of this width that is still to be fitted.
        let mut pending: Vec<f64> = (0..INITIAL_SPANS).map(|i| f64::from(i) * width).collect();
        let mut done = Vec::new();
        let mut leaves_window = false;
        for halvings in 0..=MAX_HALVINGS {
            pending.retain(|&from| {
                let to = from + width;
                if let Some(span) = self.interpolate(from, to, &[]) {
                    done.push(span);
                    return false;
                }
                let parameters = NODES.map(|node| from.mix(to, node));
                let points = parameters.map(|t| self.point_at(t));
                leaves_window |= parameters
                    .iter()
                    .zip(points)
                    .any(|(&t, point)| point.is_none() && (self.function)(t).is_finite());
                // What is still short here is as steep as a square root is at zero, and
                // becomes a line. What is long is a jump.
                if halvings == MAX_HALVINGS
                    && let [Some(start), .., Some(end)] = points
                    && start.distance(end) < MIN_JUMP * self.size
                {
                    let bezier = Bezier::of([start, end]);
                    done.push(Span { from, to, bezier });
                }
                // A span that is undefined throughout is given up.
                points.iter().any(Option::is_some)
            });
            if pending.len() > MAX_FAILED_SPANS {
                // Endless detail in a small part, as in sin(1/t), leaves a gap there.
                if pending.len() as f64 * width > MAX_DROPPED_WIDTH {
                    return Err(CurveError::TooIntricate);
                }
                break;
            }
            width /= 2.0;
            pending = pending
                .iter()
                .flat_map(|&from| [from, from + width])
                .collect();
        }
        done.sort_by(|a, b| a.from.total_cmp(&b.from));
        // At the very edge of a break, spans fit or fail by chance.
        let runs = done.chunk_by(|before, after| before.to == after.from);
        let wide_runs = runs.filter(|run| run[run.len() - 1].to - run[0].from > NEGLIGIBLE_WIDTH);
        Ok((self.merged(wide_runs.flatten().cloned()), leaves_window))
    }

    /// Halving leaves a trail of ever smaller spans beside each break, which one span
    /// can replace.
    fn merged(&self, spans: impl Iterator<Item = Span>) -> Vec<Span> {
        let mut merged: Vec<Span> = Vec::new();
        for mut span in spans {
            while let Some(both) = merged.last().and_then(|last| self.join(last, &span)) {
                merged.pop();
                span = both;
            }
            merged.push(span);
        }
        merged
    }

    /// One span in place of two, if they touch and it fits.
    fn join(&self, first: &Span, second: &Span) -> Option<Span> {
        if first.to != second.from {
            return None;
        }
        // The usual checks could all miss the narrower of the two.
        let checks = [
            first.from.midpoint(first.to),
            first.to,
            second.from.midpoint(second.to),
        ];
        self.interpolate(first.from, second.to, &checks)
    }
}
