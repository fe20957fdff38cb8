//! Tracing keeps the inside on its left, and so turns at a crossing. This makes it go
//! straight on.

use glam::DVec2;

use crate::geometry::{Bezier, Side};

/// With more corners than this, pairing them all would take too long.
const MOST_CORNERS: usize = 128;

/// The tiny line with which tracing gets round a corner.
#[derive(Clone, Copy)]
struct Corner {
    run: usize,
    index: usize,
    at: DVec2,
    arriving: DVec2,
    leaving: DVec2,
}

fn corners(runs: &[Vec<Bezier>], reach: f64) -> Vec<Corner> {
    let threes = runs.iter().enumerate().flat_map(|(run, all)| {
        all.array_windows()
            .zip(1..)
            .map(move |(three, index)| (run, index, three))
    });
    let corners = threes.filter_map(|(run, index, [before, line, after])| {
        let (arriving, leaving) = (
            before.tangent(1.0, Side::Arriving)?,
            after.tangent(0.0, Side::Leaving)?,
        );
        let is_tiny = line.degree() == 1 && line.start().distance(line.end()) < reach;
        (is_tiny && arriving.dot(leaving) < 0.9).then_some(Corner {
            run,
            index,
            at: line.start(),
            arriving,
            leaving,
        })
    });
    corners.collect()
}

/// Rewires each two corners within `reach` of each other that are on one run, or of
/// which one is on a loop.
pub(super) fn straighten(runs: &mut Vec<Vec<Bezier>>, reach: f64) {
    for _ in 0..MOST_CORNERS {
        let corners = corners(runs, reach);
        let is_loop = |run: &[Bezier]| run[0].start() == run[run.len() - 1].end();
        let mut pairs = corners
            .iter()
            .take(MOST_CORNERS)
            .flat_map(|a| corners.iter().map(move |b| (*a, *b)));
        let crossing = pairs.find(|(a, b)| {
            let is_straight =
                a.arriving.dot(b.arriving) < -0.99 && a.leaving.dot(b.leaving) < -0.99;
            a.at.distance(b.at) < reach
                && is_straight
                && if a.run == b.run {
                    a.index + 1 < b.index
                } else {
                    is_loop(&runs[b.run])
                }
        });
        let Some((a, b)) = crossing else { return };
        // The loop that hangs on the crossing is walked the other way round.
        let (own, other) = (&runs[a.run], &runs[b.run]);
        let (detour, resume) = if a.run == b.run {
            (own[a.index + 1..b.index].to_vec(), b.index + 1)
        } else {
            (
                [&other[b.index + 1..], &other[..b.index]].concat(),
                a.index + 1,
            )
        };
        let there = Bezier::of([own[a.index].start(), detour[detour.len() - 1].end()]);
        let back = Bezier::of([detour[0].start(), own[resume].start()]);
        let detour: Vec<_> = detour.iter().rev().map(Bezier::reversed).collect();
        runs[a.run] = [&own[..a.index], &[there], &detour, &[back], &own[resume..]].concat();
        if a.run != b.run {
            runs.remove(b.run);
        }
    }
}
