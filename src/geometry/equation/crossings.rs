//! Reconnecting an implicit curve where it crosses itself.
//!
//! Tracing keeps the inside on its left, and so turns at a crossing, which leaves two
//! corners that touch. Reversing the loop between them, as a 2-opt move does, makes the
//! curve go straight on.

use glam::DVec2;

use crate::geometry::{Bezier, Side};

/// With more corners than this, pairing them all would take too long.
const MAX_CORNERS: usize = 128;
/// A tiny line is a corner if the tangents beside it differ by more than this cosine,
/// about 26°.
const CORNER_COSINE: f64 = 0.9;
/// Tangents are opposite below this cosine, which allows about 8° for their error next
/// to a singular point.
const OPPOSITE_COSINE: f64 = -0.99;

/// The tiny line with which tracing gets round a corner.
#[derive(Clone, Copy)]
struct Corner {
    run: usize,
    /// The line's index in its run.
    index: usize,
    position: DVec2,
    arriving: DVec2,
    leaving: DVec2,
}

/// Reconnects each two corners within `max_distance` of each other that are on one run,
/// or of which one is on a loop.
pub(super) fn reconnect(runs: &mut Vec<Vec<Bezier>>, max_distance: f64) {
    for _ in 0..MAX_CORNERS {
        let Some((a, b)) = find_crossing(runs, max_distance) else {
            return;
        };
        reverse_loop(runs, a, b);
    }
}

fn find_corners(runs: &[Vec<Bezier>], max_length: f64) -> Vec<Corner> {
    let mut corners = Vec::new();
    for (run, beziers) in runs.iter().enumerate() {
        for (index, [before, line, after]) in (1..).zip(beziers.array_windows()) {
            let is_tiny = line.degree() == 1 && line.start().distance(line.end()) < max_length;
            if is_tiny
                && let Some(arriving) = before.tangent(1.0, Side::Arriving)
                && let Some(leaving) = after.tangent(0.0, Side::Leaving)
                && arriving.dot(leaving) < CORNER_COSINE
            {
                corners.push(Corner {
                    run,
                    index,
                    position: line.start(),
                    arriving,
                    leaving,
                });
            }
        }
    }
    corners
}

/// Two corners that make an X, with a loop that starts and ends there.
fn find_crossing(runs: &[Vec<Bezier>], max_distance: f64) -> Option<(Corner, Corner)> {
    let corners = find_corners(runs, max_distance);
    let is_loop = |run: &[Bezier]| run[0].start() == run[run.len() - 1].end();
    let mut pairs = corners
        .iter()
        .take(MAX_CORNERS)
        .flat_map(|&a| corners.iter().map(move |&b| (a, b)));
    pairs.find(|(a, b)| {
        let touch = a.position.distance(b.position) < max_distance;
        let are_opposite = a.arriving.dot(b.arriving) < OPPOSITE_COSINE
            && a.leaving.dot(b.leaving) < OPPOSITE_COSINE;
        let has_loop = || {
            if a.run == b.run {
                a.index + 1 < b.index
            } else {
                is_loop(&runs[b.run])
            }
        };
        touch && are_opposite && has_loop()
    })
}

/// Makes the run of `a` walk the loop at the crossing the other way round. The loop is
/// the part between the corners, or else the whole run of `b`.
fn reverse_loop(runs: &mut Vec<Vec<Bezier>>, a: Corner, b: Corner) {
    let own = &runs[a.run];
    let other = &runs[b.run];
    let detour = if a.run == b.run {
        own[a.index + 1..b.index].to_vec()
    } else {
        [&other[b.index + 1..], &other[..b.index]].concat()
    };
    let last_corner = if a.run == b.run { b } else { a };
    let before = &own[..a.index];
    let after = &own[last_corner.index + 1..];
    let line_in = Bezier::of([own[a.index].start(), detour[detour.len() - 1].end()]);
    let line_out = Bezier::of([detour[0].start(), after[0].start()]);
    let reversed: Vec<_> = detour.iter().rev().map(Bezier::reversed).collect();
    runs[a.run] = [before, &[line_in], &reversed, &[line_out], after].concat();
    if a.run != b.run {
        runs.remove(b.run);
    }
}
