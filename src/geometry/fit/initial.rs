//! The initial guess: knots that are within the tolerance, however many that takes.

use glam::DVec2;

use super::node::Node;
use super::simplify::douglas_peucker;
use super::source::Source;
use crate::geometry::{Bezier, Continuity, Join, Path, Point};

/// The fraction of the tolerance that simplifying the source may use.
const SIMPLIFYING_FRACTION: f64 = 0.6;
/// How far a handle may reach from its edge, in tolerances. A cubic strays from its
/// chord by at most ¾ of that, which fits in what simplifying and flattening leave.
const MAX_HANDLE_OFFSET: f64 = 0.48;
/// Two unit vectors with a shorter sum than this are opposite, and have no bisector.
const MIN_BISECTOR_LENGTH: f64 = 1e-6;

/// At least `min_cubics` + 1 knots on a simplified polyline, with handles so short that
/// the cubics stay near its edges. `corners` are parameters of the path. A closed
/// source's seam is both first and last.
pub fn from_polyline(
    source: &Source,
    corners: &[f64],
    join: Join,
    tolerance: f64,
    min_cubics: usize,
) -> Vec<Node> {
    let mut corners: Vec<_> = corners.iter().map(|&t| source.vertex_at(t)).collect();
    corners.dedup();
    let has_smooth_seam = source.closed && corners.first() != Some(&0);
    let end_join = if has_smooth_seam { join } else { Join::Corner };
    corners.retain(|&vertex| 0 < vertex && vertex < source.last_vertex());

    let node_at = |vertex: usize| {
        let is_corner = corners.binary_search(&vertex).is_ok();
        let join = if is_corner { Join::Corner } else { join };
        Node::new(
            source.points[vertex],
            DVec2::ZERO,
            join,
            source.arc_lengths[vertex],
        )
    };
    let vertices = douglas_peucker(source, &corners, SIMPLIFYING_FRACTION * tolerance);
    let mut nodes: Vec<_> = vertices.into_iter().map(node_at).collect();
    if nodes.len() <= min_cubics {
        nodes = subdivided(&nodes, source, join, min_cubics);
    }

    let edges: Vec<_> = nodes
        .windows(2)
        .map(|pair| pair[1].position - pair[0].position)
        .collect();
    let count = edges.len();
    for (index, node) in nodes.iter_mut().enumerate() {
        if index == 0 || index == count {
            node.join = end_join;
            node.pinned = true;
        }
        let before = edges[(index + count - 1) % count];
        let after = edges[index % count];
        if node.join == Join::Corner {
            node.handle_in = before / 3.0;
            node.handle_out = after / 3.0;
        } else {
            node.handle_out = smooth_handle(before, after, tolerance);
            node.handle_in = node.handle_out;
            node.enforce_join(source.rounding);
        }
    }
    nodes
}

/// A handle along the bisector of two edges, short enough to stay near both.
fn smooth_handle(before: DVec2, after: DVec2, tolerance: f64) -> DVec2 {
    let after_unit = after.normalize_or_zero();
    let bisector = before.normalize_or_zero() + after_unit;
    let direction = if bisector.length() > MIN_BISECTOR_LENGTH {
        bisector.normalize()
    } else {
        after_unit.perp()
    };
    let sine = direction.perp_dot(after_unit).abs();
    let longest = MAX_HANDLE_OFFSET * tolerance / sine;
    let shorter_edge = before.length().min(after.length());
    direction * longest.min(shorter_edge / 3.0)
}

/// Adds knots on the edges, in proportion to their lengths, until there are `count`
/// edges.
fn subdivided(nodes: &[Node], source: &Source, join: Join, count: usize) -> Vec<Node> {
    let missing = count + 1 - nodes.len();
    let added_before = |index: usize| {
        if index + 1 == nodes.len() {
            missing
        } else {
            (missing as f64 * nodes[index].arc_length / source.length()).round() as usize
        }
    };
    let mut all = vec![nodes[0]];
    for (index, [start, end]) in nodes.array_windows().enumerate() {
        let parts = added_before(index + 1) - added_before(index) + 1;
        for part in 1..parts {
            let fraction = part as f64 / parts as f64;
            let position = start.position.mix(end.position, fraction);
            let arc_length = start.arc_length.mix(end.arc_length, fraction);
            all.push(Node::new(position, DVec2::ZERO, join, arc_length));
        }
        all.push(*end);
    }
    all
}

/// The path's own knots, if it is already a chain of cubics with such joins and
/// corners.
pub fn from_own_knots(
    path: &Path,
    source: &Source,
    corners: &[f64],
    join: Join,
) -> Option<Vec<Node>> {
    let as_cubic = |bezier: &Bezier| (bezier.degree() <= 3).then(|| bezier.clone().elevated_to(3));
    let cubics: Vec<_> = path.beziers().map(as_cubic).collect::<Option<_>>()?;
    let count = cubics.len();
    let node_at = |index: usize| {
        let before = &cubics[(index + count - 1) % count];
        let after = &cubics[index % count];
        let t = path.segments()[index % count].t_range().start;
        let is_end = index.is_multiple_of(count);
        let is_kept_corner = corners
            .binary_search_by(|other| other.total_cmp(&t))
            .is_ok();
        let is_corner = is_kept_corner || (is_end && !source.closed);
        let join = match Continuity::between(before, after) {
            _ if is_corner => Join::Corner,
            Continuity::C1 | Continuity::C2 => join,
            Continuity::G1 | Continuity::G2 if join == Join::G1 => join,
            _ => return None,
        };
        let handle_out = after.points()[1] - after.start();
        let mut node = if index == count {
            Node::new(before.end(), handle_out, join, source.length())
        } else {
            let arc_length = source.arc_lengths[source.vertex_at(t)];
            Node::new(after.start(), handle_out, join, arc_length)
        };
        node.handle_in = before.end() - before.points()[2];
        node.pinned |= is_end;
        node.enforce_join(source.rounding);
        Some(node)
    };
    (0..=count).map(node_at).collect()
}
