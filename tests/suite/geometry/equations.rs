//! Typed and subdivided curves against closed forms, and paths with gaps.

use std::f64::consts::{PI, SQRT_2, TAU};

use curveyard::geometry::{
    Bounds, Curve, CurveError, DVec2, DistanceError, Equation, Form, Hausdorff, Kind, Path, Rule,
    Slider, Subdivision, dvec2, frechet,
};

use super::{bezier_path, path_of, polyline};
use crate::support::{assert_close, assert_near, points, steps};

fn typed(x: &str, y: &str, range: [f64; 2]) -> Result<Equation, CurveError> {
    Equation::new(
        Form::Parametric {
            x: x.into(),
            y: y.into(),
            range,
        },
        vec![Slider::new("a", 3.0)],
    )
}

fn formula(x: &str, y: &str, range: [f64; 2]) -> Path {
    path_of(typed(x, y, range).expect("it is a curve"))
}

fn zeros(f: &str, reach: f64) -> Result<Equation, CurveError> {
    let bounds = Bounds::at(DVec2::ZERO).padded(DVec2::splat(reach));
    Equation::new(
        Form::Implicit {
            f: f.into(),
            bounds,
        },
        Vec::new(),
    )
}

fn implicit(f: &str, reach: f64) -> Path {
    path_of(zeros(f, reach).expect("it is a curve"))
}

#[test]
fn formulas_read_as_in_a_textbook() {
    let cases = [
        ("-t^2", -4.0),
        ("2^3^t", 512.0),
        ("2^-t", 0.25),
        ("8/t/2", 2.0),
        ("1 - t - 3", -4.0),
        ("2t²", 8.0),
        ("t⁴ + t⁰", 17.0),
        ("t¹⁰ + t¹0", 2048.0),
        ("t⁻¹ + t⁻2", 0.75),
        ("t⁽t+1) + t⁽²⁺¹⁾", 16.0),
        ("(t²)¹.5", 8.0),
        ("t²e-1 - 4e", -1.0),
        ("t⁻¹e-1 - e/2", -1.0),
        ("a(t + 1)", 9.0),
        ("1e-1 u", 0.2),
        ("1/2", 0.5),
        ("max(1, min(t, 5)) − cos(π)", 3.0),
        ("2 ln(e)", 2.0),
        ("atan2(t, 0)", PI / 2.0),
    ];
    for (text, expected) in cases {
        assert_close(
            formula("t", text, [1.0, 2.0]).at(1.0).position().y,
            expected,
            1e-12,
        );
    }
}

#[test]
fn mistakes_are_pointed_at() {
    let deep = "(".repeat(9999);
    let cases = [
        ("sin(t", 5, "`)`"),
        ("t +* 2", 3, "missing"),
        ("2 sni(t)", 2, "function"),
        ("b*t", 0, "slider"),
        ("t)", 1, "never opened"),
        ("", 0, "missing"),
        ("1.2.3", 0, "no number"),
        ("t 2", 2, "operator"),
        (&deep, 500, "at most"),
    ];
    for (text, at, cause) in cases {
        let Err(CurveError::Formula {
            formula: "y",
            mistake,
            ..
        }) = typed("t", text, [0.0, 1.0])
        else {
            panic!("{text} was read")
        };
        assert!(
            mistake.at == at && mistake.cause.contains(cause),
            "{text}: {mistake}"
        );
    }
    for name in ["t", "sin", "pi", "2a", ""] {
        let form = Form::Parametric {
            x: "t".into(),
            y: "t".into(),
            range: [0.0, 1.0],
        };
        let error = Equation::new(form, vec![Slider::new(name, 1.0)]);
        assert!(
            matches!(error, Err(CurveError::SliderName { name: refused, .. }) if refused == name)
        );
    }
}

#[test]
fn formulas_keep_their_parameter_length_and_curvature() {
    let circle = formula("a cos(t)", "a sin(t)", [0.0, TAU]);
    assert!(circle.is_closed());
    assert_close(circle.length(), 3.0 * TAU, 1e-8);
    for t in steps(97) {
        assert_near(
            circle.at(t).position(),
            3.0 * DVec2::from_angle(TAU * t),
            2e-8,
        );
        assert_close(circle.at(t).curvature(), 1.0 / 3.0, 1e-5);
    }
    assert_close(
        formula("t - sin(t)", "1 - cos(t)", [0.0, TAU]).length(),
        8.0,
        1e-7,
    );
    assert_close(
        formula("t", "abs(t - 0.3)", [0.0, 1.0]).length(),
        SQRT_2,
        1e-8,
    );
    assert_close(
        formula("cos(t)", "sin(t)", [0.0, 64.0 * TAU]).length(),
        64.0 * TAU,
        1e-5,
    );
    assert_close(
        formula("t", "exp(t)", [0.0, 20.0]).bounds().max.y,
        20_f64.exp(),
        1e-3,
    );
    assert_eq!(formula("2", "1", [0.0, 1.0]).length(), 0.0);
}

#[test]
fn poles_jumps_and_undefined_stretches_break_a_formula() {
    for (y, runs) in [
        ("1/t", 2),
        ("1/(t - 0.3)^2", 2),
        ("tan(2t)", 3),
        ("floor(t + 0.5)", 5),
        ("sqrt(t^2 - 1)", 2),
        ("ln(t)", 1),
        ("cbrt(t - 0.3)", 1),
    ] {
        let path = formula("t", y, [-2.0, 2.0]);
        assert_eq!(path.runs().count(), runs, "{y}");
        assert!(path.bounds().size().y < 100.0, "{y}");
    }
    assert_close(
        formula("t", "floor(t + 0.5)", [-2.0, 2.0]).length(),
        4.0,
        1e-9,
    );
    let half_circle = formula("t", "sqrt(1 - t^2)", [-3.0, 2.0]);
    assert_close(half_circle.length(), PI, 1e-5);
    assert_near(half_circle.at(0.72).position(), dvec2(0.6, 0.8), 1e-8);
    assert_close(
        formula("t", "sin(1/t)", [-1.0, 1.0]).bounds().max.y,
        1.0,
        1e-6,
    );
    assert_eq!(
        typed("t", "sqrt(-1)", [0.0, 1.0]),
        Err(CurveError::Undefined)
    );
    assert_eq!(
        typed("t", "sin(1e9 t)", [0.0, 1.0]),
        Err(CurveError::TooIntricate)
    );
}

#[test]
fn implicit_curves_have_their_known_lengths() {
    // Twice the lemniscate constant.
    let lemniscate = 5.244_115_108_584_24;
    let cases = [
        ("x^2 + y^2 - 1", 2.0, TAU),
        ("x^2 + y^2 - 1", 1.0, TAU),
        ("x^2 + y^2 - 1", 1000.0, TAU),
        ("(x^2 + y^2)^2 - x^2 + y^2", 1.5, lemniscate),
        ("(x^2 + y^2)^2 - 2x*y", 2.0, lemniscate),
        ("abs(x) + abs(y) - 1", 2.0, 4.0 * SQRT_2),
        ("max(abs(x), abs(y)) - 1", 2.0, 8.0),
        ("x*y", 1.0, 4.0),
        ("x - y", 1.0, 2.0 * SQRT_2),
        (
            "(x^2 + y^2 - 1)((x - 1.5)^2 + y^2 - 1e-6)",
            2.0,
            1.001 * TAU,
        ),
    ];
    for (f, reach, length) in cases {
        let traced = implicit(f, reach).length();
        assert!(
            (traced - length).abs() < 1e-5,
            "{f} within {reach} has length {traced}, not {length}"
        );
    }
    let circle = implicit("x^2 + y^2 - 1", 2.0);
    assert!(circle.is_closed() && steps(50).all(|t| (circle.at(t).curvature() - 1.0).abs() < 1e-3));
    assert_eq!(zeros("x^2 + y^2 + 1", 2.0), Err(CurveError::NoZeros));
    assert_eq!(zeros("x", 0.0), Err(CurveError::NoArea));
    assert_eq!(zeros("sin(999x*y)", 9.0), Err(CurveError::TooIntricate));
    let tangle = Curve::Equation(zeros("sin(1/x) - sin(1/y)", 2.0).unwrap())
        .path()
        .unwrap()
        .bounds();
    assert!(tangle.size().max_element() < 4.1, "{tangle:?}");
    assert_eq!(zeros("sin(1/(x y))", 2.0), Err(CurveError::TooIntricate));
}

#[test]
fn a_pole_is_no_part_of_an_implicit_curve() {
    let hyperbola = implicit("1/x - y", 4.0);
    assert_eq!(hyperbola.runs().count(), 2);
    steps(200).for_each(|t| assert_close(hyperbola.at(t).position().element_product(), 1.0, 1e-5));
    for end in points(&[(0.25, 4.0), (4.0, 0.25), (-0.25, -4.0), (-4.0, -0.25)]) {
        assert_close(hyperbola.nearest(end).gap, 0.0, 1e-9);
    }
}

#[test]
fn a_lemniscate_is_one_loop_that_goes_straight_through_its_crossing() {
    for reach in [1.1, 1.5, 2.0, 2.3, 3.0] {
        let eight = implicit("(x^2 + y^2)^2 - x^2 + y^2", reach);
        let direction =
            |share: f64| DVec2::from_angle(eight.at_distance(share * eight.length()).heading());
        assert!(
            eight.is_closed()
                && steps(200).all(|share| direction(share).dot(direction(share + 0.005)) > 0.9),
            "{reach}"
        );
    }
}

#[test]
fn branches_beside_a_pole_or_a_border_and_thin_loops_are_whole() {
    assert_near(
        implicit("1/x - y", 100.0).bounds().size(),
        DVec2::splat(200.0),
        1e-3,
    );
    assert_close(
        implicit("sqrt(x) - y", 1.0).length(),
        5_f64.sqrt() / 2.0 + 2_f64.asinh() / 4.0,
        1e-3,
    );
    assert_close(
        implicit("x^2 + 1e4 y^2 - 1", 2.0).bounds().size().x,
        2.0,
        1e-5,
    );
}

#[test]
fn nothing_is_in_a_gap() {
    // From (0, 0) to (1, 0), and from (1, 1) to (2, 1).
    let stairs = Curve::from(typed("t", "floor(t)", [0.0, 1.999]).unwrap());
    let path = path_of(stairs.clone());
    let through_the_gap = bezier_path(&points(&[(0.0, 0.5), (2.0, 0.5)]));
    assert!(path.intersect(&through_the_gap).is_empty());
    assert_close(path.nearest(dvec2(1.0, 0.4)).gap, 0.4, 1e-9);
    assert_near(path.at_distance(1.25).position(), dvec2(1.25, 1.0), 1e-9);
    assert_eq!(path.flatten_runs(0.01).count(), 2);
    let bridged = path_of(polyline(&[(0, 0), (1, 0), (1, 1), (2, 1)]));
    let apart = Hausdorff::between(&path, &bridged, 1e-7).unwrap();
    assert_close(apart.a_to_b.distance, 0.0, 1e-6);
    assert_close(apart.b_to_a.distance, 0.5, 1e-6);
    assert_eq!(frechet(&path, &bridged, 1e-3), Err(DistanceError::Gaps));
    assert_eq!(stairs.convert(Kind::Spline), Err(CurveError::Gaps));
}

#[test]
fn each_loop_of_a_path_has_a_seam_of_its_own() {
    let rings = implicit("(x^2 + y^2 - 1)(x^2 + y^2 - 4)", 3.0);
    assert_eq!((rings.runs().count(), rings.is_closed()), (2, false));
    assert!(rings.self_intersections().is_empty());
    let through_a_seam = rings
        .intersect_line(DVec2::ZERO, rings.at(0.0).position())
        .unwrap();
    assert_eq!(through_a_seam.points().len(), 4);
}

fn subdivided(rule: Rule, level: u32, closed: bool, points: &[DVec2]) -> Path {
    path_of(Subdivision::new(points.to_vec(), closed, rule, level))
}

#[test]
fn subdivision_rules_reach_their_limits() {
    let square = points(&[(1, 0), (0, 1), (-1, 0), (0, -1)]);
    for level in 0..8 {
        let sides = f64::from(4 << level);
        assert_close(
            subdivided(Rule::Circle, level, true, &square).length(),
            2.0 * sides * (PI / sides).sin(),
            1e-12,
        );
        assert_close(
            subdivided(Rule::Midpoint, level, false, &square).length(),
            3.0 * SQRT_2,
            1e-12,
        );
    }
    let (cut, parabola) = (
        subdivided(Rule::Chaikin, 9, true, &square),
        bezier_path(&points(&[(0.5, 0.5), (0.0, 1.0), (-0.5, 0.5)])),
    );
    steps(20).for_each(|t| assert_close(cut.nearest(parabola.at(t).position()).gap, 0.0, 1e-5));
    assert_eq!(
        subdivided(Rule::Chaikin, 3, false, &square)
            .at(1.0)
            .position(),
        square[3]
    );
    // Away from its ends, the four-point scheme reproduces cubics.
    let on_cubic = |x: f64| dvec2(x, x * x * x);
    let smooth = subdivided(
        Rule::FourPoint,
        3,
        false,
        &(-4..=4).map(|x| on_cubic(x.into())).collect::<Vec<_>>(),
    );
    steps(16).for_each(|t| {
        assert_near(
            smooth.at(0.375 + t / 4.0).position(),
            on_cubic(2.0 * t - 1.0),
            1e-12,
        )
    });
    let endless = Subdivision::new(square, false, Rule::default(), 99);
    assert!(matches!(
        Curve::from(endless).validate(),
        Err(CurveError::Level {
            level: 99,
            limit: 10,
            ..
        })
    ));
}
