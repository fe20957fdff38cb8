//! Curves that share a stretch.

use super::*;
use crate::support::{for_seeds, random_points};

/// A random curve whose x always grows, so that it has no loop.
fn advancing(random: &mut fastrand::Rng) -> Bezier {
    let count = random.usize(2..7);
    let mut points = random_points(random, count);
    points.sort_by(|p, q| p.x.total_cmp(&q.x));
    bezier_on(&points)
}

#[test]
fn parts_of_one_curve_overlap() {
    for_seeds(20, |random| {
        let curve = advancing(random);
        let (from, to) = (0.05 + 0.4 * random.f64(), 0.55 + 0.4 * random.f64());
        Case::segments(&curve, &curve.elevated(), &[])
            .overlap([0.0, 1.0], [0.0, 1.0])
            .check();
        Case::segments(&curve, &part(&curve, from, to), &[])
            .overlap([from, to], [0.0, 1.0])
            .check();
        let (head, tail) = (curve.split(to).0, curve.split(from).1);
        Case::segments(&head, &tail, &[])
            .overlap([from / to, 1.0], [0.0, (to - from) / (1.0 - from)])
            .check();
        Case::segments(&head, &curve.split(to).1, &[tangency(1.0, 0.0)]).check();
    });
}

#[test]
fn a_short_overlap_is_still_one() {
    let (head, tail) = (graph(&ARCH).split(0.5).0, graph(&ARCH).split(0.499_99).1);
    Case::segments(&head, &tail, &[])
        .overlap([0.999_98, 1.0], [0.0, 1e-5 / 0.500_01])
        .check();
}

#[test]
fn the_speed_along_a_shared_stretch_does_not_matter() {
    let along = |x: &[f64]| polynomial(x, &composed(&ARCH, x));
    let speeds: [(&[f64], f64); 4] = [
        (&[0.0, 0.0, 1.0], 0.5_f64.sqrt()),
        (&[0.0, 0.5, 0.5], 1.25_f64.sqrt() - 0.5),
        (&[0.0, 0.0, 3.0, -2.0], 0.5),
        (&[0.0, 3.0, -6.0, 4.0], 0.5),
    ];
    for (x, halfway) in speeds {
        Case::segments(&graph(&ARCH), &along(x), &[])
            .overlap([0.0, 1.0], [0.0, 1.0])
            .check();
        let line = bezier(&[(0.5, 0.0), (-1.5, 0.0)]);
        Case::segments(&polynomial(x, &[0.0]), &line, &[])
            .overlap([0.0, halfway], [0.25, 0.0])
            .check();
    }
    let there_and_back = along(&[0.0, 3.0, -3.0]);
    let case = Case::segments(&there_and_back, &graph(&ARCH), &[]);
    case.overlap([0.0, 0.5], [0.0, 0.75])
        .overlap([0.5, 1.0], [0.75, 0.0])
        .check();
}

#[test]
fn an_overlap_runs_through_a_cusp() {
    Case::segments(&cusp(), &cusp(), &[])
        .overlap([0.0, 1.0], [0.0, 1.0])
        .check();
    Case::segments(&cusp(), &part(&cusp(), 0.2, 0.9), &[])
        .overlap([0.2, 0.9], [0.0, 1.0])
        .check();
    Case::segments(&cusp(), &cusp().split(0.5).0, &[])
        .overlap([0.0, 0.5], [0.0, 1.0])
        .check();
}

#[test]
fn overlapping_loops_also_cross() {
    let both_ways = [crossing(0.25, 0.75), crossing(0.75, 0.25)];
    Case::segments(&alpha(), &alpha(), &both_ways)
        .overlap([0.0, 1.0], [0.0, 1.0])
        .check();
    let (head, tail) = (alpha().split(0.625).0, alpha().split(0.5).1);
    Case::segments(&head, &tail, &[crossing(0.4, 0.5)])
        .overlap([0.8, 1.0], [0.0, 0.25])
        .check();
}

#[test]
fn a_retraced_line_overlaps_on_each_pass() {
    // x = 4t(1 − t) goes out to 1 and back.
    let shuttle = bezier(&[(0, 0), (2, 0), (0, 0)]);
    let case = Case::segments(&shuttle, &bezier(&[(0.75, 0.0), (1.75, 0.0)]), &[]);
    case.overlap([0.25, 0.5], [0.0, 0.25])
        .overlap([0.5, 0.75], [0.25, 0.0])
        .check();
    Case::segments(&shuttle, &bezier(&[(1, 0), (2, 0)]), &[tangency(0.5, 0.0)]).check();
    Case::segments(&shuttle, &shuttle, &[])
        .overlap([0.0, 1.0], [0.0, 1.0])
        .overlap([0.0, 1.0], [1.0, 0.0])
        .check();
    Case::alone(&open([shuttle]), &[])
        .overlap([0.0, 0.5], [1.0, 0.5])
        .check();

    let lingering = open([polynomial(&with_roots(&[0.5; 4]), &[0.0])]);
    Case::alone(&lingering, &[])
        .overlap([0.0, 0.5], [1.0, 0.5])
        .check();

    // x = 4u³ − 3u for u from −1 to 1 goes from −1 to 1, back, and there again.
    let thrice = open([polynomial(
        &composed(&[0.0, -3.0, 0.0, 4.0], &[-1.0, 2.0]),
        &[0.0],
    )]);
    let neighbours = Case::alone(&thrice, &[])
        .overlap([0.0, 0.25], [0.75, 0.25])
        .overlap([0.25, 0.75], [1.0, 0.75]);
    neighbours.overlap([0.0, 0.25], [0.75, 1.0]).check();
}

#[test]
fn an_overlap_is_one_range_however_the_knots_fall() {
    for_seeds(12, |random| {
        let curve = advancing(random);
        let cut = |from: f64, to: f64, count: u32| {
            let t = |i| from + (to - from) * f64::from(i) / f64::from(count);
            open((0..count).map(|i| part(&curve, t(i), t(i + 1))))
        };
        let (a, b) = (
            cut(0.0, 0.8, random.u32(1..9)),
            cut(0.2, 1.0, random.u32(1..9)),
        );
        Case::paths(&a, &b, &[])
            .overlap([0.25, 1.0], [0.0, 0.75])
            .check();
    });
}
