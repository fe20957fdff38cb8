use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::*;
use crate::geometry::{Bezier, Spline, cross_more_than};
use crate::support::{
    assert_close, awkward_cubics, bezier, for_seeds, line_through, path_of, points, random_point,
    random_points, steps,
};

const VIEW: Bounds = Bounds {
    min: DVec2::splat(-1000.0),
    max: DVec2::splat(1000.0),
};
const TOLERANCE: f64 = 0.1;

fn lines(corners: &[(i32, i32)]) -> Path {
    line_through(points(corners))
}

fn styled(path: &Path, width: f64, cap: RoadCap, join: RoadJoin, dashes: &[f64]) -> Road {
    Road::new(path, Widths::new(path, &[], width), cap, join, dashes)
}

fn tapered(path: &Path, cues: &[(f64, f64)]) -> Road {
    let widths = Widths::new(path, cues, 0.0);
    Road::new(path, widths, RoadCap::Butt, RoadJoin::Round, &[])
}

/// Counter-clockwise from the x axis, in 16 cubics that are true to 1e-7 of the radius.
fn circle(radius: f64) -> Path {
    let handle = 4.0 / 3.0 * (TAU / 64.0).tan();
    let arc = |index: i32| {
        let at = |index: i32| DVec2::from_angle(f64::from(index % 16) * TAU / 16.0) * radius;
        let [from, to] = [at(index), at(index + 1)];
        Bezier::of([
            from,
            from + handle * from.perp(),
            to - handle * to.perp(),
            to,
        ])
    };
    Path::new((0..16).map(arc), true).unwrap()
}

/// Its triangles in the order of drawing, with the coordinates of an image of this aspect.
fn textured(road: &Road, path: &Path, aspect: f64) -> Vec<[TexturedPoint; 3]> {
    let lanes = lanes_for(road.widths.widest(), TOLERANCE);
    let detail = Detail {
        region: VIEW,
        tolerance: TOLERANCE,
        lanes: Some(lanes),
    };
    let mut corners = Vec::new();
    for stretch in &road.stretches {
        let (scale, offset) = stretch.image_mapping(aspect, 0.0);
        for mut corner in triangles(&road.strips(path, stretch, detail), lanes, VIEW) {
            corner.uv.x = offset + scale * corner.uv.x;
            corners.push(corner);
        }
    }
    corners.as_chunks().0.to_vec()
}

/// The texture coordinates of the last triangle that covers `point`.
fn shown_at(triangles: &[[TexturedPoint; 3]], point: DVec2) -> Option<DVec2> {
    triangles.iter().rev().find_map(|&[a, b, c]| {
        let area =
            |p: TexturedPoint, q: TexturedPoint| (p.position - point).perp_dot(q.position - point);
        let areas = [area(b, c), area(c, a), area(a, b)];
        let weights = areas.map(|area| area / areas.iter().sum::<f64>());
        let is_inside = weights
            .iter()
            .all(|weight| (-1e-9..=1.0 + 1e-9).contains(weight));
        is_inside.then(|| a.uv * weights[0] + b.uv * weights[1] + c.uv * weights[2])
    })
}

/// How far apart two places in a repeating image are.
fn repeats_apart(a: f64, b: f64) -> f64 {
    ((a - b + 0.5).rem_euclid(1.0) - 0.5).abs()
}

#[test]
fn a_width_changes_steadily_between_cues_and_round_a_seam() {
    let open = Widths::new(
        &lines(&[(0, 0), (100, 0)]),
        &[(20.0, 10.0), (60.0, 30.0)],
        99.0,
    );
    for (distance, width) in [(-5, 10), (20, 10), (30, 15), (60, 30), (100, 30)] {
        assert_close(open.at(distance.into()), width.into(), 1e-12);
    }
    let closed = Widths::new(&circle(100.0 / TAU), &[(20.0, 10.0), (60.0, 40.0)], 99.0);
    for (distance, width) in [(0, 20), (10, 15), (40, 25), (80, 30), (100, 20)] {
        assert_close(closed.at(distance.into()), width.into(), 1e-4);
    }
}

#[test]
fn two_widths_at_one_place_make_a_step() {
    let path = lines(&[(0, 0), (100, 0)]);
    let road = tapered(&path, &[(40.0, 10.0), (40.0, 30.0)]);
    let covers = |x, y| road.contains(&path, dvec2(x, y));
    assert!(covers(39.0, 4.9) && !covers(39.0, 5.1));
    assert!(covers(41.0, 14.9) && !covers(41.0, 15.1));
}

#[test]
fn a_round_road_is_what_lies_within_half_its_width_however_tight_its_bends() {
    for_seeds(6, |random| {
        let cubics = awkward_cubics(random).into_iter();
        let mut paths: Vec<_> = cubics.map(|it| Path::new([it], false).unwrap()).collect();
        paths.push(line_through(random_points(random, 12)));
        paths.push(path_of(Spline::through(random_points(random, 12), true)));
        for path in paths {
            let radius = 5.0 + 60.0 * random.f64();
            let road = styled(&path, 2.0 * radius, RoadCap::Round, RoadJoin::Round, &[]);
            let outline = road.outline(&path, VIEW, TOLERANCE);
            let triangles = textured(&road, &path, 1.0);
            for _ in 0..40 {
                let point = path.at(random.f64()).position() + random_point(random) * radius / 70.0;
                let beyond = path.nearest(point).gap - radius;
                if beyond.abs() > 4.0 * TOLERANCE {
                    let found = [
                        road.contains(&path, point),
                        outline.iter().any(|it| winding_number(it, point) > 0),
                        shown_at(&triangles, point).is_some(),
                    ];
                    assert_eq!(
                        found,
                        [beyond < 0.0; 3],
                        "{point} is {beyond} beyond the edge"
                    );
                }
            }
        }
    });
}

#[test]
fn caps_and_joins_reach_as_far_as_in_svg() {
    use {RoadCap as Cap, RoadJoin as Join};
    let path = lines(&[(0, 0), (100, 0), (100, 100)]);
    let covered = |cap, join, probes: [(f64, f64); 3]| {
        let road = styled(&path, 20.0, cap, join, &[]);
        probes.map(|probe| road.contains(&path, probe.into()))
    };
    let at_start = [(-9.0, 0.5), (-9.0, 9.0), (-10.5, 0.5)];
    assert_eq!(covered(Cap::Butt, Join::Round, at_start), [false; 3]);
    assert_eq!(
        covered(Cap::Round, Join::Round, at_start),
        [true, false, false]
    );
    assert_eq!(
        covered(Cap::Square, Join::Round, at_start),
        [true, true, false]
    );
    let at_corner = [(104.5, -4.6), (106.5, -6.6), (109.5, -9.6)];
    assert_eq!(
        covered(Cap::Butt, Join::Bevel, at_corner),
        [true, false, false]
    );
    assert_eq!(
        covered(Cap::Butt, Join::Round, at_corner),
        [true, true, false]
    );
    assert_eq!(covered(Cap::Butt, Join::Miter, at_corner), [true; 3]);

    // A miter is 1 / sin(half the corner) widths long: here 3.48 and 5.1.
    for (rise, has_miter) in [(30, true), (20, false)] {
        let path = lines(&[(-100, rise), (0, 0), (-100, -rise)]);
        let road = styled(&path, 20.0, Cap::Butt, Join::Miter, &[]);
        assert_eq!(road.contains(&path, dvec2(30.0, 0.1)), has_miter);
    }
}

#[test]
fn dashes_run_on_through_knots_and_stretches() {
    let path = line_through((0..=30).map(|knot| dvec2(f64::from(knot) * 20.0, 0.0)));
    // An odd list is taken twice: 30 on, 10 off, 20 on, 30 off, 10 on, 20 off.
    let dashes = [(0, 30), (40, 60), (90, 100)];
    for (cap, reach) in [(RoadCap::Butt, 0), (RoadCap::Square, 2)] {
        let road = styled(&path, 4.0, cap, RoadJoin::Round, &[30.0, 10.0, 20.0]);
        assert!(road.stretches.len() > 4);
        for x in 0..590 {
            let is_on =
                |&(from, to)| (0..to - from + 2 * reach).contains(&((x + reach) % 120 - from));
            let point = dvec2(f64::from(x) + 0.5, 1.0);
            assert_eq!(
                road.contains(&path, point),
                dashes.iter().any(is_on),
                "{point}"
            );
        }
    }
}

#[test]
fn a_corner_at_a_seam_is_joined_unless_a_gap_ends_there() {
    let corners = lines(&[(0, 0), (100, 0), (100, 100), (0, 100), (0, 0)]);
    let path = Path::new(corners.beziers().cloned(), true).unwrap();
    for (dashes, is_joined) in [(&[][..], true), (&[50.0, 10.0], true), (&[70.0], false)] {
        let road = styled(&path, 10.0, RoadCap::Butt, RoadJoin::Miter, dashes);
        assert_eq!(
            road.contains(&path, dvec2(-4.0, -4.5)),
            is_joined,
            "{dashes:?}"
        );
    }
}

#[test]
fn a_gap_is_not_bridged_and_a_point_is_a_dot() {
    let apart = [bezier(&[(0, 0), (40, 0)]), bezier(&[(60, 0), (100, 0)])];
    let path = Path::new(apart, false).unwrap();
    let road = styled(&path, 10.0, RoadCap::Round, RoadJoin::Round, &[]);
    let covered = [44.0, 50.0, 56.0].map(|x| road.contains(&path, dvec2(x, 0.1)));
    assert_eq!(covered, [true, false, true]);

    let path = Path::new([bezier(&[(5, 5), (5, 5)])], false).unwrap();
    for (cap, is_dot) in [(RoadCap::Butt, false), (RoadCap::Round, true)] {
        let road = styled(&path, 10.0, cap, RoadJoin::Round, &[]);
        assert_eq!(road.contains(&path, dvec2(8.0, 8.0)), is_dot);
    }
}

#[test]
fn an_image_keeps_its_proportions_and_its_lines_along_a_taper() {
    let path = lines(&[(0, 0), (400, 0)]);
    let triangles = textured(&tapered(&path, &[(0.0, 40.0), (400.0, 200.0)]), &path, 2.0);
    for_seeds(300, |random| {
        let x = 400.0 * random.f64();
        let width = 40.0 + 0.4 * x;
        let v = random.f64();
        let uv = shown_at(&triangles, dvec2(x, (0.5 - v) * width)).unwrap();
        assert_close(uv.y * width, v * width, 0.35);
        // ∫ dx / (2 · width)
        let repeats = (width / 40.0).ln() / 0.8;
        assert!(repeats_apart(uv.x, repeats) * 2.0 * width < 0.35);
    });
}

#[test]
fn an_image_bends_without_shear_and_meets_itself_at_the_seam() {
    let path = circle(100.0);
    let road = styled(&path, 120.0, RoadCap::Butt, RoadJoin::Round, &[]);
    assert_eq!(road.stretches.len(), 4);
    let triangles = textured(&road, &path, 2.0);
    for_seeds(300, |random| {
        let turns = random.f64();
        let radius = 41.0 + 118.0 * random.f64();
        let uv = shown_at(&triangles, DVec2::from_angle(turns * TAU) * radius).unwrap();
        // The left is the inside, and 628 / 240 is nearest to 3 repeats.
        assert_close(uv.y * 120.0, radius - 40.0, 0.35);
        assert!(repeats_apart(uv.x, 3.0 * turns) / 3.0 * TAU * radius < 0.35);
    });
}

#[test]
fn inside_a_corner_a_kerb_does_not_cross_the_road() {
    let path = lines(&[(-200, 0), (0, 0), (-100, 170)]);
    let road = styled(&path, 80.0, RoadCap::Butt, RoadJoin::Round, &[]);
    let triangles = textured(&road, &path, 1.0);
    for_seeds(300, |random| {
        let point = dvec2(-80.0 * random.f64(), 60.0 * random.f64());
        let gap = path.nearest(point).gap;
        if gap < 39.0 {
            // To within one of eight lanes.
            assert_close(
                (shown_at(&triangles, point).unwrap().y - 0.5).abs() * 80.0,
                gap,
                5.1,
            );
        }
    });
}

#[test]
fn the_work_is_bounded_whatever_the_numbers() {
    let mut random = fastrand::Rng::with_seed(1);
    let paths = [
        lines(&[(0, 0), (0, 0)]),
        line_through([dvec2(-1e11, 3.0), dvec2(1e11, 0.0)]),
        line_through(random_points(&mut random, 4)),
        Path::new([bezier(&[(0, 0), (99, 99), (0, 99), (99, 0)])], false).unwrap(),
    ];
    let patterns: [&[f64]; 5] = [&[], &[1e-300], &[0.0, 0.9], &[0.0], &[f64::NAN, -1.0]];
    for path in &paths {
        for width in [0.0, -1.0, f64::NAN, 1e-300, 3.0, 1e7, f64::INFINITY] {
            for dashes in patterns {
                let road = styled(path, width, RoadCap::Round, RoadJoin::Round, dashes);
                let triangles = textured(&road, path, 1.0);
                assert!(triangles.len() < 200_000, "{width} {dashes:?}");
                for corner in triangles.as_flattened() {
                    assert!(
                        corner.position.abs().max_element() < 1001.0,
                        "{width} {dashes:?}"
                    );
                }
                assert!(!road.contains(path, DVec2::NAN));
            }
        }
    }
    // A taper to nothing has no end of widths, but its image has.
    let path = lines(&[(0, 0), (400, 0)]);
    let triangles = textured(&tapered(&path, &[(0.0, 0.0), (400.0, 50.0)]), &path, 1.0);
    assert!(triangles.as_flattened().iter().all(|it| it.uv.x < 40.0));
}

#[test]
fn a_fill_outline_winds_the_same_when_most_of_it_is_out_of_view() {
    let path = circle(1e6);
    for turns in steps(7) {
        let outwards = DVec2::from_angle(turns * TAU);
        let edge = path.nearest(outwards * 1e6).position;
        let region = Bounds::at(edge).padded(DVec2::ONE);
        let polygon = path.polygons_within(region, 1e-3).next().unwrap();
        assert!(polygon.len() < 20);
        let windings = [-0.01, 0.01].map(|it| winding_number(&polygon, edge + outwards * it));
        assert_eq!(windings, [1, 0]);
    }
}

#[test]
fn a_scribble_is_told_from_a_long_outline() {
    // Two random edges cross with a chance of about 0.23, which makes 115,000 crossings.
    let scribble = [random_points(&mut fastrand::Rng::with_seed(1), 1000)];
    assert!(cross_more_than(&scribble, 20_000) && !cross_more_than(&scribble, 400_000));
    assert!(!cross_more_than(&[circle(1e6).flatten(0.1)], 2000));
}
