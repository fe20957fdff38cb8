//! Knots that are within the tolerance from the start, however many that takes.

use glam::DVec2;

use super::node::Node;
use super::source::Source;
use crate::geometry::{Bezier, Continuity, Join, Path, Point};

/// At least `count` + 1 knots on a simplified polyline, with handles so short that the
/// cubics stay near its edges. `corners` are parameters of the path. A closed source's
/// seam is both first and last.
pub fn on_outline(
    source: &Source,
    corners: &[f64],
    join: Join,
    tolerance: f64,
    count: usize,
) -> Vec<Node> {
    let mut corners: Vec<_> = corners.iter().map(|&t| source.vertex_at(t)).collect();
    corners.dedup();
    let seam = if source.closed && corners.first() != Some(&0) {
        join
    } else {
        Join::Corner
    };
    corners.retain(|&vertex| 0 < vertex && vertex < source.last());
    let node = |vertex: usize| {
        let join = if corners.binary_search(&vertex).is_ok() {
            Join::Corner
        } else {
            join
        };
        Node::new(
            source.points[vertex],
            DVec2::ZERO,
            join,
            source.stations[vertex],
        )
    };
    let mut nodes: Vec<_> = source
        .outline(&corners, 0.6 * tolerance)
        .into_iter()
        .map(node)
        .collect();
    if nodes.len() <= count {
        nodes = subdivided(&nodes, source, join, count);
    }
    let last = nodes.len() - 1;
    let edges: Vec<_> = nodes
        .windows(2)
        .map(|pair| pair[1].at - pair[0].at)
        .collect();
    for (index, node) in nodes.iter_mut().enumerate() {
        if index % last == 0 {
            (node.join, node.pinned) = (seam, true);
        }
        let (before, after) = (edges[(index + last - 1) % last], edges[index % last]);
        (node.arriving, node.leaving) = (before / 3.0, after / 3.0);
        if node.join != Join::Corner {
            let (before_unit, after_unit) = (before.normalize_or_zero(), after.normalize_or_zero());
            let sum = before_unit + after_unit;
            let direction = if sum.length() > 1e-6 {
                sum.normalize()
            } else {
                after_unit.perp()
            };
            // A cubic strays from its chord by at most ¾ of what its handles do.
            let room = 0.48 * tolerance / direction.perp_dot(after_unit).abs();
            node.leaving = direction * room.min(before.length().min(after.length()) / 3.0);
            node.arriving = node.leaving;
            node.mend(source.rounding);
        }
    }
    nodes
}

/// Adds knots on the edges, by their lengths, until there are `count` edges.
fn subdivided(nodes: &[Node], source: &Source, join: Join, count: usize) -> Vec<Node> {
    let spare = count + 1 - nodes.len();
    let mut all = vec![nodes[0]];
    let added_by = |index: usize| match index + 1 == nodes.len() {
        true => spare,
        false => (spare as f64 * nodes[index].station / source.length()).round() as usize,
    };
    for (index, pair) in nodes.windows(2).enumerate() {
        let parts = added_by(index + 1) - added_by(index) + 1;
        for part in 1..parts {
            let share = part as f64 / parts as f64;
            let station = pair[0].station.mix(pair[1].station, share);
            all.push(Node::new(
                pair[0].at.mix(pair[1].at, share),
                DVec2::ZERO,
                join,
                station,
            ));
        }
        all.push(pair[1]);
    }
    all
}

/// The path's own knots, if it is already a chain of cubics with such joins and
/// corners.
pub fn on_own_knots(
    path: &Path,
    source: &Source,
    corners: &[f64],
    join: Join,
) -> Option<Vec<Node>> {
    let cubic = |bezier: &Bezier| (bezier.degree() <= 3).then(|| bezier.clone().elevated_to(3));
    let cubics: Vec<_> = path.beziers().map(cubic).collect::<Option<_>>()?;
    let count = cubics.len();
    let node = |index: usize| {
        let (before, after) = (&cubics[(index + count - 1) % count], &cubics[index % count]);
        let t = path.segments()[index % count].t_range().start;
        let is_end = index.is_multiple_of(count);
        let is_corner = (is_end && !source.closed)
            || corners
                .binary_search_by(|other| other.total_cmp(&t))
                .is_ok();
        let join = match Continuity::between(before, after) {
            _ if is_corner => Join::Corner,
            Continuity::C1 | Continuity::C2 => join,
            Continuity::G1 | Continuity::G2 if join == Join::G1 => join,
            _ => return None,
        };
        let (at, station) = match index == count {
            true => (before.end(), source.length()),
            false => (after.start(), source.stations[source.vertex_at(t)]),
        };
        let mut node = Node::new(at, after.points()[1] - after.start(), join, station);
        node.arriving = before.end() - before.points()[2];
        node.pinned |= is_end;
        node.mend(source.rounding);
        Some(node)
    };
    (0..=count).map(node).collect()
}
