//! Particular edits of splines: which handle follows, and which degree is raised.

use crate::geometry::Join::{Auto, C1, Corner, G1};
use crate::geometry::{Continuity, Curve, DVec2, End, Join, Knot, Spline, dvec2};
use crate::support::{assert_near, path_of, points, polyline, steps};

fn knot(at: (i32, i32), join: Join, controls: &[(i32, i32)]) -> Knot {
    Knot::new(points(&[at])[0], join).with_controls(points(controls))
}

fn degrees(spline: &Spline) -> Vec<usize> {
    (0..)
        .map_while(|knot| spline.segment(knot))
        .map(|segment| segment.degree())
        .collect()
}

fn has_corner(spline: &Spline) -> bool {
    Curve::from(spline.clone())
        .joins()
        .contains(&Continuity::C0)
}

fn quadratic_then_cubic(join: Join) -> Spline {
    let knots = [
        knot((-60, 30), Corner, &[(-30, 0)]),
        knot((0, 0), join, &[(20, 0), (50, 40)]),
        knot((90, 0), Corner, &[]),
    ];
    Spline::new(knots, false)
}

#[test]
fn c1_scales_the_opposite_handle_by_the_degrees_and_g1_keeps_its_length() {
    for (join, opposite) in [
        (C1, dvec2(-9.0, -12.0)),
        (G1, dvec2(-18.0, -24.0)),
        (Corner, dvec2(-30.0, 0.0)),
    ] {
        let mut spline = quadratic_then_cubic(join);
        spline.move_control(1, 0, dvec2(6.0, 8.0));
        assert_near(spline.knots()[0].controls[0], opposite, 1e-12);
        assert_eq!(degrees(&spline), [2, 3]);
    }
}

#[test]
fn a_knot_takes_its_handles_along() {
    let mut spline = quadratic_then_cubic(C1);
    spline.move_knot(1, dvec2(1.0, 2.0));
    assert_eq!(spline.knots()[0].controls, points(&[(-29, 2)]));
    assert_eq!(spline.knots()[1].controls, points(&[(21, 2), (50, 40)]));
}

#[test]
fn two_lines_become_cubics_to_join_smoothly() {
    let mut spline = polyline(&[(0, 0), (30, 0), (30, 30), (60, 30)]);
    spline.set_join(1, C1);
    assert_eq!(degrees(&spline), [3, 3, 1]);
}

#[test]
fn a_line_beside_a_curve_stays_a_line_and_leads() {
    let knots = [
        knot((0, 0), Corner, &[]),
        knot((30, 0), Corner, &[(40, 20), (60, 20)]),
        knot((90, 0), Corner, &[]),
    ];
    let mut spline = Spline::new(knots, false);
    spline.set_join(1, C1);
    assert_near(spline.knots()[1].controls[0], dvec2(40.0, 0.0), 1e-12);
    spline.move_knot(0, dvec2(30.0, -60.0));
    assert_near(spline.knots()[1].controls[0], dvec2(30.0, 20.0), 1e-12);
    assert_eq!(degrees(&spline), [1, 3]);
}

#[test]
fn only_a_quadratic_that_serves_two_smooth_joins_is_raised() {
    for (far_join, raised) in [(C1, [2, 3, 2]), (Corner, [2, 2, 2])] {
        let knots = [
            knot((0, 0), Corner, &[(10, 10)]),
            knot((20, 0), C1, &[(30, -10)]),
            knot((40, 0), far_join, &[(50, 10)]),
            knot((60, 0), Corner, &[]),
        ];
        let mut spline = Spline::new(knots.clone(), false);
        spline.move_control(0, 0, dvec2(5.0, 25.0));
        assert_eq!(degrees(&spline), raised);
        assert_eq!(spline.knots()[2], knots[2]);
    }
}

#[test]
fn a_broken_join_is_loaded_as_it_is_and_repaired_by_the_next_edit() {
    let knots = [
        knot((0, 0), Corner, &[(0, 9), (9, 9)]),
        knot((20, 0), C1, &[(30, 9), (40, 9)]),
        knot((40, 0), Corner, &[]),
    ];
    let mut spline = Spline::new(knots.clone(), false);
    assert_eq!(spline.knots(), knots);
    spline.move_knot(1, dvec2(20.0, 1.0));
    assert_eq!(Curve::from(spline).joins(), [Continuity::C1]);
}

fn retracted_g1() -> Spline {
    let knots = [
        knot((-30, 9), Corner, &[(-20, 9), (-9, 0)]),
        knot((0, 0), G1, &[(0, 0), (20, 0)]),
        knot((30, 9), Corner, &[]),
    ];
    Spline::new(knots, false)
}

#[test]
fn g1_holds_when_a_retracted_handle_leaves_the_direction_to_the_next_control() {
    let mut spline = retracted_g1();
    spline.move_control(1, 1, dvec2(20.0, -15.0));
    assert!(!has_corner(&spline));
    spline.move_knot(2, dvec2(10.0, 60.0));
    assert!(!has_corner(&spline));
}

#[test]
fn raising_a_degree_keeps_the_shape_and_lowering_undoes_it() {
    for original in [quadratic_then_cubic(C1), retracted_g1()] {
        let mut spline = original.clone();
        spline.set_degree(1, 12);
        assert_eq!(degrees(&spline)[1], 12);
        let before = path_of(original);
        let after = path_of(spline);
        steps(20).for_each(|t| assert_near(after.at(t).position(), before.at(t).position(), 1e-11));
    }
    let mut spline = quadratic_then_cubic(C1);
    spline.set_degree(1, 12);
    spline.set_degree(1, 3);
    assert_near(spline.knots()[1].controls[1], dvec2(50.0, 40.0), 1e-9);
}

#[test]
fn splitting_weakens_only_the_joins_that_it_disturbs() {
    let mut spline = Spline::through(points(&[(0, 0), (30, 20), (60, 0), (90, 20)]), false);
    spline.set_join(0, C1);
    assert_eq!(spline.split_segment(0, 0.3), Some(1));
    assert!(
        spline
            .knots()
            .iter()
            .map(|knot| knot.join)
            .eq([C1, G1, G1, Auto, Auto])
    );
}

#[test]
fn splitting_off_the_segment_does_nothing() {
    for t in [-0.5, 1.5, f64::NAN] {
        let mut spline = quadratic_then_cubic(C1);
        assert_eq!(spline.split_segment(1, t), None);
        assert_eq!(spline, quadratic_then_cubic(C1));
    }
}

#[test]
fn a_pen_stroke_keeps_each_pulled_handle_from_the_first_on() {
    let mut spline = Spline::default();
    for x in [0.0, 50.0, 100.0] {
        spline.push(dvec2(x, 0.0), Corner);
        spline.pull_handles(spline.knots().len() - 1, dvec2(x + 10.0, 20.0));
    }
    assert_eq!(spline.knots()[0].controls, points(&[(10, 20), (40, -20)]));
    assert_eq!(spline.knots()[1].controls, points(&[(60, 20), (90, -20)]));
}

#[test]
fn attaching_moves_the_other_end_here() {
    let mut spline = polyline(&[(0, 0), (30, 0)]);
    assert_eq!(
        spline.attach(End::First, polyline(&[(-5, 5), (-40, 40)]), End::First, C1),
        Some(1)
    );
    assert!(
        spline
            .knots()
            .iter()
            .map(|knot| knot.at)
            .eq(points(&[(-40, 40), (0, 0), (30, 0)]))
    );
    assert_near(spline.knots()[0].controls[1], dvec2(-10.0, 0.0), 1e-12);
}

#[test]
fn closing_merges_ends_that_coincide() {
    let mut spline = polyline(&[(0, 0), (30, 0), (30, 30), (0, 0)]);
    spline.close_with(C1);
    assert_eq!(degrees(&spline), [3, 1, 3]);
    assert_eq!(Curve::from(spline).joins()[0], Continuity::C1);
}

#[test]
fn edits_of_an_empty_spline_do_nothing() {
    let mut spline = Spline::default();
    spline.move_knot(0, DVec2::ONE);
    spline.move_control(0, 0, DVec2::ONE);
    spline.pull_handles(0, DVec2::ONE);
    spline.set_join(0, C1);
    spline.set_degree(0, 3);
    spline.split_segment(0, 0.5);
    spline.remove_knot(0);
    spline.remove_control(0, 0);
    spline.reverse();
    spline.close_with(C1);
    assert_eq!(
        spline.attach(End::Last, polyline(&[(0, 0)]), End::First, C1),
        None
    );
    assert_eq!(spline, Spline::default());
}
