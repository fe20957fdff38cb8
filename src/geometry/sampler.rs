//! Places at many distances along one path, from a table.

use glam::DVec2;

use super::arc_length::{Mark, integrate};
use super::{Bezier, Path, Place, Point};

/// No tolerance is finer than this share of a segment's length, which is known little better.
const FINEST: f64 = 1e-11;
/// With this many buckets for each span, few hold the starts of two.
const BUCKETS_PER_SPAN: usize = 2;

/// A [`Path`] with a table that finds the place at a distance quickly, to within a tolerance.
///
/// A place is always exactly on the path, with the path's own tangent. Only its distance along the
/// path is approximate.
///
/// ```
/// use curveyard::geometry::{Curve, Sampler, dvec2};
///
/// let arch = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(50.0, 100.0), dvec2(100.0, 0.0)]).path()?;
/// let sampler = Sampler::new(arch, 1e-3);
/// assert!((sampler.at_distance(40.0).distance() - 40.0).abs() <= 1e-3);
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler<P = DVec2> {
    path: Path<P>,
    spans: Vec<Span>,
    /// The path is cut into buckets of equal length. For each, how many spans start in earlier ones.
    buckets: Vec<u32>,
    buckets_per_unit: f64,
}

impl<P: Point> Sampler<P> {
    /// Tabulates `path`. A tolerance below 1e-11 of a segment's length counts as that.
    pub fn new(path: Path<P>, tolerance: f64) -> Self {
        let mut spans = Vec::new();
        for (index, segment) in path.segments().iter().enumerate().filter(|(_, s)| s.length() > 0.0) {
            let (bezier, start) = (segment.bezier(), segment.distance_range().start);
            let mut add = |from: f64, t_at| spans.push(Span { start: start + from, segment: index, t_at });
            let Some(marks) = segment.table.marks() else {
                add(0.0, Quintic::line(0.0, 1.0, segment.length()));
                continue;
            };
            let tolerance = tolerance.max(FINEST * segment.length());
            let mut from = Station::at(bezier, marks[0]);
            for &mark in &marks[1..] {
                let to = Station::at(bezier, mark);
                tabulate(bezier, &from, &to, tolerance, &mut add);
                from = to;
            }
        }
        let count = BUCKETS_PER_SPAN * spans.len();
        let buckets_per_unit = count as f64 / path.length();
        let mut buckets = vec![0; count + 2];
        for span in &spans {
            buckets[(span.start * buckets_per_unit) as usize + 1] += 1;
        }
        let mut earlier = 0;
        for bucket in &mut buckets {
            earlier += *bucket;
            *bucket = earlier;
        }
        Self { path, spans, buckets, buckets_per_unit }
    }

    /// The path that it samples.
    pub fn path(&self) -> &Path<P> {
        &self.path
    }

    /// As [`Path::at_distance`], but the place may be off along the path by the tolerance. It is
    /// never on the wrong side of a knot or a gap, and the ends are exact.
    #[inline(always)]
    pub fn at_distance(&self, distance: f64) -> Place<'_, P> {
        if let Some(end) = self.path.beyond_ends(distance, self.path.length()) {
            return end;
        }
        let bucket = (distance * self.buckets_per_unit) as u32 as usize;
        let has_started = |span: &Span| span.start <= distance;
        // One step, taken without a branch, is nearly always enough.
        let mut started = self.buckets[bucket] as usize;
        started += usize::from(self.spans.get(started).is_some_and(has_started));
        if self.spans.get(started).is_some_and(has_started) {
            started += self.spans[started..self.buckets[bucket + 1] as usize].partition_point(has_started);
        }
        let span = &self.spans[started - 1];
        Place::new(&self.path, span.segment, span.t_at.value(distance - span.start).clamp(0.0, 1.0))
    }
}

/// A stretch of one segment.
#[derive(Clone, Debug)]
struct Span {
    /// The distance along the path at which it starts.
    start: f64,
    segment: usize,
    /// The segment's `t`, by the distance from there.
    t_at: Quintic,
}

/// Covers the way between two stations with spans, halving until each is within `tolerance`.
fn tabulate<P: Point>(
    bezier: &Bezier<P>,
    from: &Station,
    to: &Station,
    tolerance: f64,
    add: &mut impl FnMut(f64, Quintic),
) {
    let length = to.distance - from.distance;
    if length <= tolerance {
        // This ends the halving at a cusp, where `t` is like a root of the distance.
        if length > 0.0 {
            add(from.distance, Quintic::line(from.t, to.t, length));
        }
        return;
    }
    let t = from.t.midpoint(to.t);
    let half = integrate(bezier, from.t, t);
    let (middle, t_at) =
        (Station::at(bezier, Mark { t, distance: from.distance + half }), Quintic::between(from, to));
    // The error is a hump or a wave. In the middle the one shows in the value, and the other in the slope.
    let hump = (t_at.value(half) - t) * middle.speed;
    let wave = (t_at.slope(half) * middle.speed - 1.0) * length;
    // That holds only where the speed is even enough for `t` to be smooth.
    let even = from.speed.max(to.speed) <= 2.0 * from.speed.min(to.speed);
    if even && 2.0 * hump.abs() + 0.5 * wave.abs() <= tolerance {
        return add(from.distance, t_at);
    }
    tabulate(bezier, from, &middle, tolerance, add);
    tabulate(bezier, &middle, to, tolerance, add);
}

/// The distance along a segment at one `t`, and its first two derivatives.
struct Station {
    t: f64,
    distance: f64,
    speed: f64,
    speeding_up: f64,
}

impl Station {
    #[inline(always)]
    fn at<P: Point>(bezier: &Bezier<P>, Mark { t, distance }: Mark) -> Self {
        let velocity = bezier.velocity(t);
        let speed = velocity.length();
        Self { t, distance, speed, speeding_up: velocity.dot(bezier.acceleration(t)) / speed }
    }
}

/// A polynomial in `scale` times its argument, which keeps the powers near 1.
#[derive(Clone, Debug)]
struct Quintic {
    scale: f64,
    coefficients: [f64; 6],
}

impl Quintic {
    fn line(from: f64, to: f64, length: f64) -> Self {
        Self { scale: length.recip(), coefficients: [from, to - from, 0.0, 0.0, 0.0, 0.0] }
    }

    /// Hermite's interpolant of `t`, with the first two derivatives at both stations.
    #[inline]
    fn between(from: &Station, to: &Station) -> Self {
        let length = to.distance - from.distance;
        let derivatives = |station: &Station| {
            let slope = length / station.speed;
            (slope, -0.5 * slope * slope * station.speeding_up / station.speed)
        };
        let ((v0, a0), (v1, a1)) = (derivatives(from), derivatives(to));
        // What the first three terms leave to be made up at the far end.
        let (p, v, a) = (to.t - from.t - v0 - a0, v1 - v0 - 2.0 * a0, a1 - a0);
        let coefficients =
            [from.t, v0, a0, 10.0 * p - 4.0 * v + a, 7.0 * v - 15.0 * p - 2.0 * a, 6.0 * p - 3.0 * v + a];
        Self { scale: length.recip(), coefficients }
    }

    #[inline]
    fn value(&self, at: f64) -> f64 {
        let (u, [a, b, c, d, e, f]) = (at * self.scale, self.coefficients);
        (a + b * u) + u * u * ((c + d * u) + u * u * (e + f * u))
    }

    #[inline]
    fn slope(&self, at: f64) -> f64 {
        let (u, [_, b, c, d, e, f]) = (at * self.scale, self.coefficients);
        self.scale * (b + u * (2.0 * c + u * (3.0 * d + u * (4.0 * e + u * 5.0 * f))))
    }
}
