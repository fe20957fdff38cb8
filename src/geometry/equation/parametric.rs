//! A function of `t` as quintics, broken where it jumps, is undefined or leaves for
//! infinity.

use glam::DVec2;

use crate::geometry::path::Piece;
use crate::geometry::{Bezier, Bounds, CurveError, Lagrange, MAX_COORDINATE, Nodes, Point};

/// How far a piece may be from the function, as a share of the curve's size.
const TOLERANCE: f64 = 1e-9;
/// Chebyshev's extrema, at which a piece meets the function.
const NODES: [f64; 6] = [0.0, 0.095_491_5, 0.345_491_5, 0.654_508_5, 0.904_508_5, 1.0];
/// Where it is checked. They are uneven, so that no round frequency is in step with
/// them.
const CHECKS: [f64; 3] = [0.211_3, 0.487_1, 0.793_7];
const FIRST_SPANS: u32 = 64;
const MOST_HALVINGS: u32 = 42;
/// The most spans that may fail at one width.
const MOST_OPEN: usize = 2048;
/// A curve that gets this many times its sampled size away has a pole.
const POLE: f64 = 1e4;

#[derive(Clone)]
struct Span {
    from: f64,
    to: f64,
    bezier: Bezier,
}

/// The pieces of `function` on `[0, 1]`. A single point holds the `t` of each gap.
pub(super) fn trace(function: impl Fn(f64) -> DVec2) -> Result<Vec<Piece>, CurveError> {
    let world = Bounds::at(DVec2::ZERO).padded(DVec2::splat(MAX_COORDINATE));
    let samples = (0..512).map(|i| function((f64::from(i) + 0.382) / 512.0));
    let samples: Vec<_> = samples
        .filter(|point| point.abs().cmple(world.max).all())
        .collect();
    let (all, most) = box_of(&samples, 0)
        .zip(box_of(&samples, samples.len() / 10))
        .ok_or(CurveError::Undefined)?;
    let tracer = |around: Bounds, margin: f64| {
        let size = around
            .size()
            .max_element()
            .max(1e-6 * around.center().length());
        let Bounds { min, max } = around.padded(DVec2::splat(margin * size));
        let window = Bounds {
            min: min.max(world.min),
            max: max.min(world.max),
        };
        Tracer {
            function: &function,
            window,
            center: around.center(),
            size,
        }
    };
    let (mut spans, escapes) = tracer(all, POLE).spans()?;
    if escapes {
        // A branch without end is cut where it has left the rest of the curve well
        // behind.
        spans = tracer(most, 1.0).spans()?.0;
    }
    let mut pieces: Vec<Piece> = Vec::new();
    for Span { from, to, bezier } in spans {
        let (at, t) = pieces
            .last()
            .map_or((bezier.start(), 0.0), |(last, t)| (last.end(), *t));
        pieces.extend((from - t > 1e-9).then(|| (Bezier::of([at]), from)));
        pieces.push((bezier, to));
    }
    let (last, t) = pieces.last_mut().ok_or(CurveError::Undefined)?;
    let rest = (Bezier::of([last.end()]), 1.0);
    if 1.0 - *t > 1e-9 {
        pieces.push(rest)
    } else {
        *t = 1.0
    }
    Ok(pieces)
}

/// The box around all but the `trimmed` outermost points on each side.
fn box_of(points: &[DVec2], trimmed: usize) -> Option<Bounds> {
    let [x, y] = [0, 1].map(|axis| {
        let mut values: Vec<_> = points.iter().map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        values
    });
    let corner = |index: usize| Some(DVec2::new(*x.get(index)?, y[index]));
    Some(Bounds {
        min: corner(trimmed)?,
        max: corner(x.len() - 1 - trimmed)?,
    })
}

struct Tracer<'a, F> {
    function: &'a F,
    window: Bounds,
    center: DVec2,
    size: f64,
}

impl<F: Fn(f64) -> DVec2> Tracer<'_, F> {
    fn at(&self, t: f64) -> Option<DVec2> {
        Some((self.function)(t))
            .filter(|point| (point.cmpge(self.window.min) & point.cmple(self.window.max)).all())
    }

    /// The quintic for a span, if it holds at the usual checks and at `more` values of
    /// `t`.
    fn fit(&self, from: f64, to: f64, more: &[f64]) -> Option<Span> {
        let points = NODES
            .iter()
            .map(|&node| self.at(from.mix(to, node)))
            .collect::<Option<_>>()?;
        let bezier = Lagrange {
            points,
            nodes: Nodes::List(NODES.into()),
        }
        .as_one_bezier()
        .ok()?;
        let holds = |share: f64| {
            self.at(from.mix(to, share)).is_some_and(|point| {
                // Where the curve is steep, the rounding of `t` alone moves it.
                let noise = 16.0 * f64::EPSILON * bezier.velocity(share).length() / (to - from);
                let allowed = TOLERANCE * self.size.max(point.distance(self.center))
                    + noise.min(1e-5 * self.size);
                point.distance(bezier.position(share)) <= allowed
            })
        };
        let mut shares = CHECKS
            .into_iter()
            .chain(more.iter().map(|t| (t - from) / (to - from)));
        shares.all(holds).then_some(Span { from, to, bezier })
    }

    /// The spans that fit, in order, and whether the curve leaves the window.
    fn spans(&self) -> Result<(Vec<Span>, bool), CurveError> {
        let mut width = 1.0 / f64::from(FIRST_SPANS);
        let mut open: Vec<f64> = (0..FIRST_SPANS).map(|i| f64::from(i) * width).collect();
        let (mut done, mut escapes) = (Vec::new(), false);
        for halvings in 0..=MOST_HALVINGS {
            open.retain(|&from| {
                let to = from + width;
                if let Some(span) = self.fit(from, to, &[]) {
                    done.push(span);
                    return false;
                }
                let places = NODES.map(|node| from.mix(to, node));
                let points = places.map(|t| self.at(t));
                escapes |= places
                    .iter()
                    .zip(points)
                    .any(|(&t, at)| at.is_none() && (self.function)(t).is_finite());
                // What is still short here is as steep as a root is at zero. What is
                // long is a jump.
                if let (MOST_HALVINGS, [Some(start), .., Some(end)]) = (halvings, points)
                    && start.distance(end) < 1e-3 * self.size
                {
                    done.push(Span {
                        from,
                        to,
                        bezier: Bezier::of([start, end]),
                    });
                }
                points.iter().any(Option::is_some)
            });
            if open.len() > MOST_OPEN {
                // Endless detail in a small part, as in sin(1/t), leaves a gap there.
                if open.len() as f64 * width > 0.02 {
                    return Err(CurveError::TooIntricate);
                }
                break;
            }
            width /= 2.0;
            open = open.iter().flat_map(|&from| [from, from + width]).collect();
        }
        done.sort_by(|a, b| a.from.total_cmp(&b.from));
        // At the very edge of a break, spans fit or fail by chance.
        let runs = done.chunk_by(|before, after| before.to == after.from);
        let lasting = runs.filter(|run| run[run.len() - 1].to - run[0].from > 1e-9);
        Ok((self.merged(lasting.flatten().cloned()), escapes))
    }

    /// Halving leaves a trail of ever smaller spans beside each break, which one span
    /// can replace.
    fn merged(&self, spans: impl Iterator<Item = Span>) -> Vec<Span> {
        let mut merged: Vec<Span> = Vec::new();
        for mut span in spans {
            while let Some(last) = merged.last().filter(|last| last.to == span.from)
                && let inner = [
                    last.from.midpoint(last.to),
                    last.to,
                    span.from.midpoint(span.to),
                ]
                && let Some(both) = self.fit(last.from, span.to, &inner)
            {
                merged.pop();
                span = both;
            }
            merged.push(span);
        }
        merged
    }
}
