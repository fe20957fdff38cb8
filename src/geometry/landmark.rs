//! Finding a place of one path again on another: point projection that keeps to the
//! right branch where a path crosses or retraces itself.

use std::ops::Range;

use glam::DVec2;

use super::{Curve, CurveError, Path, Place, Side};

/// Lengths below this share of a path's size are rounding.
const ROUNDING: f64 = 1e-9;
/// A right angle counts as this share of the path's size: a few times a fit's usual error.
const TURN_PENALTY: f64 = 0.01;
/// Of two branches that run the same way, one that is a whole path's length further
/// along must be about this many times as near.
const ORDER_PENALTY: f64 = 10.0;

/// What identifies a place after its path is gone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Landmark {
    pub position: DVec2,
    arriving: DVec2,
    leaving: DVec2,
    /// The share of its path's length that lay before it.
    share: f64,
    /// The diagonal of its path's bounds.
    pub path_size: f64,
}

impl Landmark {
    /// The landmarks of a path, as a function of `t`.
    pub fn along(path: &Path) -> impl Fn(f64) -> Self {
        let path_size = path.bounds().size().length();
        move |t| {
            let place = path.at(t);
            Self {
                position: place.position(),
                arriving: tangent(place, Side::Arriving),
                leaving: tangent(place, Side::Leaving),
                share: share(place, path),
                path_size,
            }
        }
    }

    /// The same place of the path that runs the other way.
    pub fn reversed(self) -> Self {
        Self {
            arriving: -self.leaving,
            leaving: -self.arriving,
            share: 1.0 - self.share,
            ..self
        }
    }

    /// Whether it is at `point`, but for rounding.
    pub fn is_at(&self, point: DVec2) -> bool {
        self.position.distance(point) <= self.tolerance()
    }

    fn tolerance(&self) -> f64 {
        // Far from the origin, coordinates are coarser than the path's size suggests.
        ROUNDING * self.path_size.max(self.position.length())
    }

    /// The place on `path` that is most like it.
    pub fn find<'a>(&self, path: &'a Path) -> Place<'a> {
        self.find_among(path, 0..path.segments().len())
    }

    /// Likewise on a range of segments, which must not be empty. The candidates are the
    /// local minima of the gap.
    pub fn find_among<'a>(&self, path: &'a Path, segments: Range<usize>) -> Place<'a> {
        let mut best = path.nearest_among(segments.clone(), self.position);
        let mut least = self.cost(best, path);
        for index in segments {
            let segment = &path.segments()[index];
            // No cost is less than the gap.
            if segment.bounds().distance_to(self.position) > least {
                continue;
            }
            let mut consider = |local_t| {
                let place = path.on_segment(index, local_t);
                let cost = self.cost(place, path);
                if cost < least {
                    best = place;
                    least = cost;
                }
            };
            (segment.bezier()).for_each_local_nearest(self.position, &mut consider);
            for end in [0.0, 1.0] {
                if self.is_local_minimum(path.on_segment(index, end)) {
                    consider(end);
                }
            }
        }
        // What was on a knot is exactly on it again.
        let end = path.on_segment(best.segment_index(), best.local_t().round());
        if (end.distance() - best.distance()).abs() <= self.tolerance() {
            end
        } else {
            best
        }
    }

    /// Whether the gap grows on both sides of a knot.
    fn is_local_minimum(&self, knot: Place) -> bool {
        let offset = knot.position() - self.position;
        offset.dot(tangent(knot, Side::Arriving)) <= self.tolerance()
            && offset.dot(tangent(knot, Side::Leaving)) >= -self.tolerance()
    }

    /// How unlike it a place on `path` is. The order along the path only scales the
    /// rest, so it never outweighs an exact match.
    pub(super) fn cost(&self, place: Place, path: &Path) -> f64 {
        let gap = place.position().distance(self.position);
        let turn = (1.0 - tangent(place, Side::Leaving).dot(self.leaving)).max(0.0);
        let mismatch = gap + TURN_PENALTY * self.path_size * turn + self.tolerance();
        mismatch * (1.0 + ORDER_PENALTY * (share(place, path) - self.share).abs())
    }
}

fn tangent(place: Place, side: Side) -> DVec2 {
    place.tangent(side).unwrap_or_default()
}

fn share(place: Place, path: &Path) -> f64 {
    place.distance() / path.length().max(f64::MIN_POSITIVE)
}

/// The curves that replace one, in order, to be searched as one path.
pub(crate) struct Parts {
    paths: Vec<Path>,
    whole: Path,
}

impl Parts {
    /// # Errors
    /// If there is no curve, or one is not valid.
    pub fn new(curves: &[Curve]) -> Result<Self, CurveError> {
        let paths: Vec<_> = curves.iter().map(Curve::path).collect::<Result<_, _>>()?;
        let whole = Path::new(paths.iter().flat_map(Path::beziers).cloned(), false)?;
        Ok(Self { paths, whole })
    }

    /// The place that is most like a landmark, with the index of its part.
    pub fn find(&self, landmark: &Landmark) -> (usize, Place<'_>) {
        let place = landmark.find(&self.whole);
        let mut part = 0;
        let mut segment = place.segment_index();
        while segment >= self.paths[part].segments().len() {
            segment -= self.paths[part].segments().len();
            part += 1;
        }
        (part, self.paths[part].on_segment(segment, place.local_t()))
    }
}
