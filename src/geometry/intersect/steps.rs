//! The steps of Bézier clipping, recorded so that it can be shown.

use glam::{DVec2, dvec2};

use super::FatLine;
use super::clipping::{self, Clip};
use super::contact::Contacts;
use super::pair::{Pair, Precision};
use crate::geometry::{Bezier, Bounds};

/// One step of Bézier clipping: a piece of one curve is cut down to the part that can
/// be inside a fat line around a piece of the other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ClipStep {
    /// What is left of `a` and of `b` before the step.
    pub pieces: [Bezier; 2],
    /// The range of its curve's `t` that each piece covers.
    pub ranges: [[f64; 2]; 2],
    /// The index of the piece that is cut.
    pub clipped: usize,
    /// The band around the other piece: along its chord, or across it if that cut too
    /// little.
    pub fat_line: FatLine,
    /// The control points (i/n, dᵢ) of the cut piece's distance from the fat line.
    pub distances: Vec<DVec2>,
    /// The range of the cut piece's own parameter in which their hull is inside the
    /// band, if any.
    pub kept: Option<[f64; 2]>,
}

impl Bezier {
    /// The clips with which [`Self::intersect`] searches, in order.
    ///
    /// Where clipping stalls, a piece is split and its halves are searched in turn. A
    /// branch ends when nothing is kept, or when its pieces are straight or run side by
    /// side. Plain crossings are clipped to the end here, where `intersect` would
    /// finish by Newton's method.
    pub(crate) fn clip_steps(&self, other: &Self) -> Vec<ClipStep> {
        let pair = Pair::new([self, other], Precision::of([self, other]));
        let mut steps = Vec::new();
        let record = |clip: Clip| steps.push(ClipStep::new(&clip, &pair));
        clipping::find_contacts(&pair, &mut Contacts::new(), record);
        steps
    }
}

impl ClipStep {
    /// Takes a clip from the pair's frame to the world.
    fn new(clip: &Clip, pair: &Pair) -> Self {
        let &Clip {
            pieces,
            side,
            line,
            kept,
        } = clip;
        let in_world =
            |points: &[DVec2]| Bezier::of(points.iter().map(|&point| pair.to_world(point)));
        let (cut, _) = pieces[side];
        let degree = (cut.len() - 1) as f64;
        let distance = |(i, &point)| dvec2(i as f64 / degree, line.distance(point) * pair.unit);
        let band = Bounds {
            min: line.band.min * pair.unit,
            max: line.band.max * pair.unit,
        };
        Self {
            pieces: pieces.map(|(points, _)| in_world(points)),
            ranges: pieces.map(|(_, interval)| [interval.min, interval.max]),
            clipped: side,
            fat_line: FatLine {
                origin: pair.to_world(line.origin),
                band,
                ..line
            },
            distances: cut.iter().enumerate().map(distance).collect(),
            kept: kept.map(|kept| [kept.min, kept.max]),
        }
    }
}
