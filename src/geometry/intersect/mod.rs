//! Curve intersection by Bézier clipping.
//!
//! Rounding blurs an intersection into a *zone*: the pairs of parameters whose points
//! are too close to tell apart. `clipping` covers the zones of two segments with boxes,
//! called *contacts*. `breakpoints` snaps those to ends and cusps, and `merge` makes
//! one result of each connected zone. Where clipping is slow or done, it hands its
//! pieces to `transversal`, `near_parallel` or `chords`.

mod breakpoints;
mod chain;
mod chords;
mod clipping;
mod components;
mod contact;
mod fat_line;
mod interval;
mod merge;
mod near_parallel;
mod osculation;
mod pair;
mod piece;
mod steps;
mod transversal;

use glam::DVec2;
use smallvec::SmallVec;

use super::limits::LARGEST_COORDINATE;
use super::{Bezier, CurveError, Path, Point, check_range};
use chain::Chain;
use contact::Contacts;
use fat_line::FatLine;
use merge::Merger;
use pair::{Pair, Precision};
pub(crate) use steps::ClipStep;

/// Two cubics meet in at most this many points, by Bézout's theorem. Lists with room
/// for as many seldom allocate.
const MAX_CUBIC_CROSSINGS: usize = 9;
/// The segment that stands in for a line runs this many tolerances further, so that its
/// ends are clear even of a path that is one point.
const LINE_CLEARANCE: f64 = 1e3;

type ShortList<T> = SmallVec<[T; MAX_CUBIC_CROSSINGS]>;

/// A single place where two curves, `a` and `b`, meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The parameter on `a`.
    pub t_a: f64,
    /// The parameter on `b`.
    pub t_b: f64,
    /// The place.
    pub position: DVec2,
    /// Whether the curves are parallel there; at a corner, on either side of it.
    pub tangent: bool,
}

/// A coincident stretch: one that two curves, `a` and `b`, share.
#[doc(alias = "Coincidence")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// Where it starts and ends on `a`, in rising order.
    pub t_a: [f64; 2],
    /// The same two places on `b`: falling if `b` runs the other way.
    pub t_b: [f64; 2],
}

/// All that two curves have in common.
///
/// Places count as one if only the rounding of the coordinates separates them: about
/// 1e-14 of the largest. So a tangency is one point however the curves are turned or
/// moved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Intersections {
    points: ShortList<Intersection>,
    overlaps: Vec<Overlap>,
}

impl Intersections {
    /// One point for each distinct pair of parameters that is no part of an overlap, in
    /// order of `t_a`. The seam of a closed path is at 0.
    pub fn points(&self) -> &[Intersection] {
        &self.points
    }

    /// The shared stretches, in order of `t_a`. Each runs on over knots, and stops at
    /// the seam of a closed path and where only one of the curves turns back.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }

    fn combine(parts: impl Iterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.points.extend(part.points);
            all.overlaps.extend(part.overlaps);
        }
        all.points.sort_by(|p, q| p.t_a.total_cmp(&q.t_a));
        all.overlaps.sort_by(|p, q| p.t_a[0].total_cmp(&q.t_a[0]));
        all
    }

    /// Whether the curves don't meet at all.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.overlaps.is_empty()
    }
}

impl Bezier {
    /// Where this segment, `a`, meets `other`, `b`.
    pub fn intersect(&self, other: &Self) -> Intersections {
        let precision = Precision::of([self, other]);
        intersect_chains(&Chain::single(self), &Chain::single(other), precision)
    }
}

impl Path {
    /// Where this path, `a`, meets `other`, `b`.
    ///
    /// ```
    /// use curveyard::geometry::{Curve, dvec2};
    ///
    /// let arch = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(1.0, 2.0), dvec2(2.0, 0.0)]).path()?;
    /// let roof = Curve::Bezier(vec![dvec2(0.0, 1.0), dvec2(4.0, 1.0)]).path()?;
    /// let found = arch.intersect(&roof);
    /// assert!(matches!(found.points(), [touch] if touch.tangent && (touch.t_b - 0.25).abs() < 1e-9));
    /// # Ok::<(), curveyard::geometry::CurveError>(())
    /// ```
    pub fn intersect(&self, other: &Self) -> Intersections {
        let precision = Precision::of(self.beziers().chain(other.beziers()));
        intersect_runs(
            &Chain::of_runs(self, precision),
            &Chain::of_runs(other, precision),
            precision,
        )
    }

    /// Where this path, `a`, meets the endless line `origin + t_b * direction`.
    ///
    /// # Errors
    /// If `direction` is zero, or a coordinate is not a number or is beyond ±1e90.
    pub fn intersect_line(
        &self,
        origin: DVec2,
        direction: DVec2,
    ) -> Result<Intersections, CurveError> {
        check_range(origin, LARGEST_COORDINATE)?;
        check_range(direction, LARGEST_COORDINATE)?;
        // Scaling first keeps the squared length in range.
        let longest = direction.abs().max_element();
        let unit = (direction / longest)
            .try_normalize()
            .ok_or(CurveError::NoDirection)?;
        let speed = direction.dot(unit);

        // A segment whose ends are well clear of the path stands in for the line.
        let bounds = self.bounds();
        let coarse = Precision::of(self.beziers()).rounded_at(origin);
        let half_length = bounds.size().element_sum() + LINE_CLEARANCE * coarse.tolerance();
        let middle = (bounds.center() - origin).dot(unit);
        let ends = [middle - half_length, middle + half_length];
        let line = Bezier::of(ends.map(|end| origin + unit * end));

        let precision = Precision::of(self.beziers().chain([&line])).rounded_at(origin);
        let mut found = intersect_runs(
            &Chain::of_runs(self, precision),
            &[Chain::single(&line)],
            precision,
        );
        let on_line = |t: f64| ends[0].mix(ends[1], t) / speed;
        for point in &mut found.points {
            point.t_b = on_line(point.t_b);
        }
        for overlap in &mut found.overlaps {
            overlap.t_b = overlap.t_b.map(on_line);
        }
        Ok(found)
    }

    /// Where the path meets itself: each pair of parameters once, with `t_a` the
    /// earlier. A stretch that it travels twice is an overlap. Knots, cusps and a
    /// closed path's seam are not meetings.
    pub fn self_intersections(&self) -> Intersections {
        let precision = Precision::of(self.beziers());
        let chains = Chain::of_runs(self, precision);
        Intersections::combine(chains.iter().enumerate().flat_map(|(index, chain)| {
            [
                self_intersect_chain(chain, precision),
                intersect_runs(&chains[index..=index], &chains[index + 1..], precision),
            ]
        }))
    }
}

fn self_intersect_chain(chain: &Chain, precision: Precision) -> Intersections {
    let mut merger = Merger::new([chain, chain], precision);
    chain.for_each_near_pair(chain, precision, |i, j| {
        if i <= j {
            let pair = Pair::new([chain.bezier(i), chain.bezier(j)], precision);
            let contacts = &mut Contacts::new();
            if i == j {
                clipping::find_self_contacts(&pair, contacts)
            } else {
                clipping::find_contacts(&pair, contacts, ())
            }
            merger.add([i, j], &pair, contacts);
        }
    });
    merger.merge_with_itself()
}

fn intersect_runs<'a>(a: &[Chain<'a>], b: &[Chain<'a>], precision: Precision) -> Intersections {
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    Intersections::combine(pairs.map(|(a, b)| intersect_chains(a, b, precision)))
}

fn intersect_chains<'a>(a: &Chain<'a>, b: &Chain<'a>, precision: Precision) -> Intersections {
    let mut merger = Merger::new([a, b], precision);
    a.for_each_near_pair(b, precision, |i, j| {
        let pair = Pair::new([a.bezier(i), b.bezier(j)], precision);
        let contacts = &mut Contacts::new();
        clipping::find_contacts(&pair, contacts, ());
        merger.add([i, j], &pair, contacts);
    });
    merger.merge()
}
