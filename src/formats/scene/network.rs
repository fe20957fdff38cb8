//! A scene's junctions at work: holding their knots together, and making a graph.

use super::{JunctionEntry, Scene};
use crate::formats::error::FormatError;
use crate::geometry::{Curve, Path, PointId};
use crate::network::{LinkedKnot, Network, NetworkCurve};

/// Linked knots nearer than this share of their coordinates differ only by rounding, as
/// when another program has written them.
const ROUNDING: f64 = 1e-9;

impl Scene {
    /// The graph of its curves and junctions, which knows both by their indices here.
    ///
    /// # Errors
    /// As [`Self::validate`].
    pub fn network(&self) -> Result<Network, FormatError> {
        self.validate()?;
        let paths = self.paths()?;
        let curves = (self.curves.iter().zip(&paths)).map(|(entry, path)| NetworkCurve {
            curve: &entry.curve,
            path,
            one_way: entry.one_way,
            blocked: false,
        });
        Ok(Network::new(
            &curves.collect::<Vec<_>>(),
            &self.knots_by_index(),
        ))
    }

    /// The path of each curve.
    pub(crate) fn paths(&self) -> Result<Vec<Path>, FormatError> {
        let paths = self.curves.iter().map(|entry| entry.curve.path());
        paths.collect::<Result<_, _>>().map_err(FormatError::new)
    }

    /// The knots of each junction of a valid scene, with their curves' indices.
    pub(super) fn knots_by_index(&self) -> Vec<Vec<LinkedKnot<usize>>> {
        let indices = self.curve_indices();
        let by_index = |linked: &LinkedKnot<String>| linked.on(indices[linked.curve.as_str()]);
        let knots_of = |junction: &JunctionEntry| junction.knots.iter().map(by_index).collect();
        self.junctions.iter().map(knots_of).collect()
    }

    /// Moves the knots of each junction of a valid scene to its first, and turns its held
    /// branches. Returns a note on each sort of change that shows.
    pub(super) fn settle_junctions(&mut self) -> Vec<String> {
        let junctions = self.knots_by_index();
        let mut moved = Vec::new();
        for (junction, knots) in self.junctions.iter().zip(&junctions) {
            let first = &self.curves[knots[0].curve].curve;
            let target = first.point(PointId::Anchor(knots[0].knot));
            for linked in &knots[1..] {
                let curve = &mut self.curves[linked.curve].curve;
                let id = PointId::Anchor(linked.knot);
                if let Some((at, target)) = curve.point(id).zip(target).filter(|(a, b)| a != b) {
                    curve.move_point(id, target);
                    if at.distance(target) > ROUNDING * at.length() {
                        moved.push(junction.name.as_str());
                    }
                }
            }
        }
        let mut turned = Vec::new();
        for (junction, knots) in self.junctions.iter().zip(&junctions) {
            for linked in knots.iter().filter(|it| it.is_held()) {
                let ways = self.curves[knots[0].curve]
                    .curve
                    .continuations(knots[0].knot);
                if let Curve::Spline(branch) = &mut self.curves[linked.curve].curve
                    && branch.hold_tangent(linked.knot, linked.join, &ways)
                {
                    turned.push(junction.name.as_str());
                }
            }
        }
        let changes = [
            (moved, "knots that were apart are moved to the first knot"),
            (turned, "held branches are made tangent to the first curve"),
        ];
        let note = |(mut names, what): (Vec<&str>, &str)| {
            names.dedup();
            Some(match names[..] {
                [] => return None,
                [only] => format!("{what} of the junction {only:?}"),
                [first, ..] => format!("{what} of {} junctions, such as {first:?}", names.len()),
            })
        };
        changes.into_iter().filter_map(note).collect()
    }
}
