//! Property tests: random sequences of edits, after each of which every join must hold.

use fastrand::Rng;

use crate::geometry::{DVec2, End, Join, Knot, Spline};
use crate::support::{assert_near, bernstein_sum, for_seeds, random_point, random_points};

fn random_join(random: &mut Rng) -> Join {
    [Join::Corner, Join::G1, Join::C1, Join::Auto][random.usize(..4)]
}

fn random_spline(random: &mut Rng, closed: bool) -> Spline {
    let count = random.usize(2..9);
    let knots = (0..count).map(|knot| {
        let controls = if closed || knot + 1 < count {
            random.usize(..5)
        } else {
            0
        };
        Knot::new(random_point(random), Join::Corner).with_controls(random_points(random, controls))
    });
    let mut spline = Spline::new(knots, closed);
    (0..count).for_each(|knot| spline.set_join(knot, random_join(random)));
    spline
}

/// The control points of each segment.
fn polygons(spline: &Spline) -> Vec<Vec<DVec2>> {
    let knots = spline.knots();
    let ends = knots
        .iter()
        .skip(1)
        .chain(knots.first().filter(|_| spline.is_closed()));
    knots
        .iter()
        .zip(ends)
        .map(|(from, to)| [&[from.at], &from.controls[..], &[to.at]].concat())
        .collect()
}

/// The centripetal Catmull-Rom curve from `p[1]` to `p[2]`, by Barry and Goldman's
/// pyramid.
fn barry_goldman(p: [DVec2; 4], u: f64) -> DVec2 {
    let mut times = [0.0; 4];
    (1..4).for_each(|i| times[i] = times[i - 1] + p[i].distance(p[i - 1]).sqrt());
    let t = times[1] + u * (times[2] - times[1]);
    let blend = |a: DVec2, b, from: usize, to: usize| {
        a.lerp(b, (t - times[from]) / (times[to] - times[from]))
    };
    let [a, b, c] = [0, 1, 2].map(|i| blend(p[i], p[i + 1], i, i + 1));
    blend(blend(a, b, 0, 2), blend(b, c, 1, 3), 1, 2)
}

fn assert_joins_hold(spline: &Spline) {
    let polygons = polygons(spline);
    let count = spline.knots().len();
    for (index, knot) in spline.knots().iter().enumerate() {
        let (Some(p), Some(q)) = (
            polygons.get((index + count - 1) % count),
            polygons.get(index),
        ) else {
            continue;
        };
        let m = p.len() - 1;
        let n = q.len() - 1;
        let arriving = m as f64 * (p[m] - p[m - 1]);
        let leaving = n as f64 * (q[1] - q[0]);
        match knot.join {
            Join::C1 => assert_near(arriving, leaving, 1e-8),
            Join::G1 if arriving.length().min(leaving.length()) > 1e-6 => {
                assert_near(arriving.normalize(), leaving.normalize(), 1e-7);
            }
            Join::Auto if p[0].distance(p[m]).min(q[0].distance(q[n])) > 1e-3 => {
                // The fourth point has no effect on the derivative at the second.
                let slope = |a, b, c: DVec2| {
                    let at = |u| barry_goldman([a, b, c, c + 50.0], u);
                    (at(1e-5) - at(-1e-5)) / 2e-5
                };
                assert_near(leaving, slope(p[0], knot.at, q[n]), 1e-4);
                assert_near(arriving, -slope(q[n], knot.at, p[0]), 1e-4);
            }
            _ => {}
        }
    }
}

/// Fails if a segment changed that is more than `reach` segments from `knot`.
fn assert_local(before: &Spline, after: &Spline, knot: usize, reach: usize) {
    let count = before.knots().len();
    for (index, (old, new)) in polygons(before).iter().zip(polygons(after)).enumerate() {
        let steps = if before.is_closed() {
            ((index + count - knot) % count).min((knot + count - index - 1) % count)
        } else if index < knot {
            knot - index - 1
        } else {
            index - knot
        };
        assert!(
            steps < reach || *old == new,
            "segment {index} changed with knot {knot}"
        );
    }
}

fn check_move_control(spline: &mut Spline, knot: usize, index: usize, to: DVec2) {
    let before = spline.clone();
    let controls = before.knots()[knot].controls.len();
    spline.move_control(knot, index, to);
    if before.is_computed(knot, index) {
        assert_eq!(*spline, before);
    } else {
        assert_eq!(spline.knots()[knot].controls.len(), controls);
        assert_eq!(spline.knots()[knot].controls[index], to);
    }
    let mut knots = spline.knots().iter().zip(before.knots());
    assert!(knots.all(|(new, old)| new.at == old.at));
    let far_end = spline.next(knot).map(|next| spline.knots()[next].at);
    let steers_far_end =
        index + 1 == controls || spline.knots()[knot].controls.last() == far_end.as_ref();
    assert_local(&before, spline, knot, if steers_far_end { 2 } else { 1 });
}

fn check_split(spline: &mut Spline, knot: usize) {
    let before = polygons(spline);
    spline.split_segment(knot, 0.25);
    if let Some(whole) = before.get(knot) {
        let after = polygons(spline);
        assert_near(
            bernstein_sum(&after[knot], 0.4),
            bernstein_sum(whole, 0.1),
            1e-9,
        );
        assert_near(
            bernstein_sum(&after[knot + 1], 0.4),
            bernstein_sum(whole, 0.55),
            1e-9,
        );
    }
}

fn check_reverse(spline: &mut Spline) {
    let before = polygons(spline);
    spline.reverse();
    let backwards = before
        .into_iter()
        .rev()
        .map(|p| p.into_iter().rev().collect::<Vec<_>>());
    assert!(backwards.eq(polygons(spline)));
}

fn check_attach(spline: &mut Spline, join: Join, random: &mut Rng) {
    let before = spline.clone();
    let [end, other_end] = [(); 2].map(|()| if random.bool() { End::First } else { End::Last });
    let shared = spline.attach(end, random_spline(random, false), other_end, join);
    assert_eq!(
        shared.map(|shared| spline.knots()[shared].join),
        (!before.is_closed()).then_some(join)
    );
    if shared.is_some() && join != Join::Auto {
        let after = polygons(spline);
        assert!(polygons(&before).iter().all(|kept| after.contains(kept)));
    }
}

/// Makes one random edit, and checks what that edit promises.
fn random_edit(spline: &mut Spline, random: &mut Rng) {
    let before = spline.clone();
    let count = spline.knots().len();
    // Now and then onto a knot, as snapping does, for handles and segments of no
    // length.
    let to = if random.u8(..8) == 0 {
        before.knots()[random.usize(..count)].at
    } else {
        random_point(random)
    };
    let knot = random.usize(..count);
    let join = random_join(random);
    let controls = spline.knots()[knot].controls.len();
    let index = random.usize(..controls.max(1));
    match random.u8(..16) {
        0..3 => {
            spline.move_knot(knot, to);
            assert_eq!(spline.knots()[knot].at, to);
            assert_local(&before, spline, knot, 2);
        }
        3..6 if controls > 0 && count > 1 => check_move_control(spline, knot, index, to),
        6 => {
            spline.set_join(knot, join);
            assert_local(&before, spline, knot, 1);
        }
        7 => spline.push(to, join),
        8 => {
            spline.pull_handles(knot, to);
            if spline.next(knot).is_some() {
                assert_near(spline.knots()[knot].controls[0], to, 1e-12);
            }
            assert_local(&before, spline, knot, 1);
        }
        9 if count > 1 => spline.remove_knot(knot),
        10 => spline.remove_control(knot, index),
        11 => check_split(spline, knot),
        12 => {
            spline.set_degree(knot, random.usize(1..7));
            assert_local(&before, spline, knot, 2);
        }
        13 => check_reverse(spline),
        14 if random.bool() => spline.close_with(join),
        14 => spline.set_closed(!before.is_closed()),
        15 if count < 12 => check_attach(spline, join, random),
        _ => {}
    }
}

#[test]
fn joins_hold_through_any_edits() {
    for_seeds(1500, |random| {
        let closed = random.bool();
        let mut spline = random_spline(random, closed);
        for _ in 0..30 {
            random_edit(&mut spline, random);
            assert_joins_hold(&spline);
            assert_eq!(
                Spline::new(spline.knots().to_vec(), spline.is_closed()),
                spline,
                "loading would change it"
            );
        }
    });
}

#[test]
fn automatic_segments_are_centripetal_catmull_rom() {
    for_seeds(20, |random| {
        let points = random_points(random, 6);
        let u = random.f64();
        for (index, polygon) in polygons(&Spline::through(points.clone(), true))
            .iter()
            .enumerate()
        {
            let around = [5, 6, 7, 8].map(|i| points[(index + i) % 6]);
            assert_near(bernstein_sum(polygon, u), barry_goldman(around, u), 1e-10);
        }
    });
}
