//! Linking curves, and the shortest ways through them.

use curveyard::formats::{CurveEntry, LinkOptions, Scene};
use curveyard::geometry::{BSpline, CatmullRom, Curve, DVec2, PointId, Spline, dvec2};
use curveyard::motion::{Cue, FreeCue};

use crate::support::networks::{all_distances, random_network};
use crate::support::{assert_close, assert_near, for_seeds, path_of, points, polyline, steps};

fn scene_of(curves: impl IntoIterator<Item = Curve>) -> Scene {
    let mut scene = Scene::default();
    let named = |(index, curve)| CurveEntry::new(format!("c{index}"), curve);
    scene.curves = curves.into_iter().enumerate().map(named).collect();
    scene
}

fn lines(ends: &[[(f64, f64); 2]]) -> Scene {
    scene_of(ends.iter().map(|ends| Curve::Bezier(points(ends))))
}

fn within(distance: f64) -> LinkOptions {
    let mut options = LinkOptions::default();
    options.within = Some(distance);
    options
}

/// Each junction's position and number of knots. All its knots must be exactly there.
fn junctions(scene: &Scene) -> Vec<(DVec2, usize)> {
    let position = |curve: &str, knot| {
        let entry = scene.curves.iter().find(|it| it.name == curve);
        let anchor = entry.and_then(|it| it.curve.point(PointId::Anchor(knot)));
        anchor.expect("the knot is there")
    };
    let places = scene.junctions.iter().map(|junction| {
        let all: Vec<_> = (junction.knots.iter().map(|it| position(&it.curve, it.knot))).collect();
        assert!(all.iter().all(|&it| it == all[0]), "{all:?}");
        (all[0], all.len())
    });
    places.collect()
}

fn assert_junctions(scene: &Scene, expected: &[((f64, f64), usize)]) {
    let found = junctions(scene);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for &(at, knots) in expected {
        let is_it = |it: &(DVec2, usize)| it.0.distance(at.into()) < 1e-9 && it.1 == knots;
        assert!(
            found.iter().any(is_it),
            "{at:?} with {knots} knots is not in {found:?}"
        );
    }
}

#[test]
fn routes_are_as_long_as_floyd_and_warshall_say() {
    for_seeds(60, |random| {
        let scene = random_network(random);
        let network = scene.network().unwrap();
        let distances = all_distances(&scene);
        let places = junctions(&scene);
        let paths: Vec<_> = (scene.curves.iter().map(|it| path_of(it.curve.clone()))).collect();
        for (from, to) in (0..places.len()).flat_map(|a| (0..places.len()).map(move |b| (a, b))) {
            let Some(route) = network.route(from, to) else {
                assert_eq!(distances[from][to], f64::INFINITY);
                continue;
            };
            assert_close(route.length, distances[from][to], 1e-2);
            // The legs join up, add up, and obey one-way curves.
            let mut at = places[from].0;
            let mut length = 0.0;
            for leg in &route.legs {
                let [start, end] = [leg.from, leg.to].map(|t| paths[leg.curve].at(t));
                assert_near(start.position(), at, 1e-9);
                assert!(leg.from < leg.to || !scene.curves[leg.curve].one_way);
                length += (end.distance() - start.distance()).abs();
                at = end.position();
            }
            assert_near(at, places[to].0, 1e-9);
            assert_close(length, route.length, 1e-8);
        }
        assert_eq!(network.route(0, places.len()), None);
    });
}

#[test]
fn a_grid_gets_a_junction_at_each_crossing_and_only_once() {
    let across = (0..4).map(|i| [(-5.0, f64::from(10 * i)), (25.0, f64::from(10 * i))]);
    let down = (0..3).map(|i| [(f64::from(10 * i), -5.0), (f64::from(10 * i), 35.0)]);
    let mut scene = lines(&across.chain(down).collect::<Vec<_>>());
    assert_eq!(scene.link(&LinkOptions::default()).unwrap().added, 12);
    let corners = (0..12).map(|i| ((f64::from(i % 3 * 10), f64::from(i / 3 * 10)), 2));
    assert_junctions(&scene, &corners.collect::<Vec<_>>());

    // They are numbered along the curves, so these are opposite corners.
    let route = scene.network().unwrap().route(0, 11).unwrap();
    assert_close(route.length, 20.0 + 30.0, 1e-9);
    let once = scene.clone();
    assert_eq!(scene.link(&LinkOptions::default()).unwrap().added, 0);
    assert_eq!(scene, once);
}

#[test]
fn linking_changes_no_shape_and_finds_what_intersecting_each_pair_does() {
    for_seeds(25, |random| {
        let mut some = |count| -> Vec<_> {
            (0..count)
                .map(|_| 100.0 * dvec2(random.f64(), random.f64()))
                .collect()
        };
        let curves: [Curve; 5] = [
            Curve::Bezier(some(5)),
            Spline::through(some(4), true).into(),
            CatmullRom::new(some(4), false).into(),
            BSpline::new(some(5), true).into(),
            Spline::through(some(3), false).into(),
        ];
        let paths = curves.clone().map(path_of);
        let mut crossings = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            let others = paths[..index].iter().map(|other| path.intersect(other));
            for found in others.chain([path.self_intersections()]) {
                crossings.extend(found.points().iter().map(|it| (it.position.into(), 2)));
            }
        }
        let mut scene = scene_of(curves);
        scene.link(&within(0.0)).unwrap();
        assert_junctions(&scene, &crossings);
        for (entry, old) in scene.curves.iter().zip(&paths) {
            let new = path_of(entry.curve.clone());
            for distance in steps(40).map(|share| share * old.length()) {
                let [a, b] = [old, &new].map(|path| path.at_distance(distance).position());
                assert_near(a, b, 1e-7);
            }
        }
    });
}

#[test]
fn curves_through_one_point_share_one_junction() {
    let spokes = (0..5).map(|i| {
        let tip = 50.0 * DVec2::from_angle(0.6 * f64::from(i));
        [
            (dvec2(3.3, 7.7) + tip).into(),
            (dvec2(3.3, 7.7) - tip).into(),
        ]
    });
    let mut scene = lines(&spokes.collect::<Vec<_>>());
    scene.link(&LinkOptions::default()).unwrap();
    assert_junctions(&scene, &[((3.3, 7.7), 5)]);
}

#[test]
fn an_end_near_a_curve_moves_onto_it() {
    let road = [(0.0, 0.0), (100.0, 0.0)];
    let short = [(20.0, 50.0), (20.0, 1.0)];
    let long = [(40.0, 50.0), (40.0, -1.0)];
    let far = [(60.0, 50.0), (60.0, 2.5)];
    let opposite = [(20.5, -1.0), (20.5, -50.0)];
    let onward = [(101.0, 1.0), (200.0, 0.0)];
    let mut scene = lines(&[road, short, long, far, opposite, onward]);
    scene.link(&within(2.0)).unwrap();
    assert_junctions(
        &scene,
        &[((20.0, 0.0), 3), ((40.0, 0.0), 2), ((101.0, 1.0), 2)],
    );
    // No stub is left beyond the road.
    assert_close(path_of(scene.curves[2].curve.clone()).length(), 50.0, 1e-9);
    assert_eq!(scene.curves[3].curve, Curve::Bezier(points(&far)));
}

#[test]
fn an_end_links_to_its_own_curve_but_a_short_curve_is_not_folded_up() {
    let lasso = polyline(&[(0, 0), (0, 100), (50, 100), (50, 50), (1, 50)]);
    let crumb = polyline(&[(200, 0), (201, 0)]);
    let ring = polyline(&[(300, 0), (400, 0), (400, 90), (300, 1)]);
    let mut scene = scene_of([lasso, crumb, ring].map(Curve::from));
    scene.link(&within(2.0)).unwrap();
    assert_junctions(&scene, &[((0.0, 50.0), 2), ((300.0, 1.0), 2)]);
}

#[test]
fn curves_that_overlap_are_linked_where_they_meet_and_part() {
    let mut scene = lines(&[[(0.0, 0.0), (60.0, 0.0)], [(40.0, 0.0), (100.0, 0.0)]]);
    scene.link(&within(0.0)).unwrap();
    assert_junctions(&scene, &[((40.0, 0.0), 2), ((60.0, 0.0), 2)]);
}

#[test]
fn a_bridge_is_left_out_and_a_wrong_option_changes_nothing() {
    let mut scene = lines(&[
        [(0.0, 0.0), (90.0, 0.0)],
        [(30.0, -9.0), (30.0, 9.0)],
        [(60.0, -9.0), (60.0, 9.0)],
    ]);
    let before = scene.clone();
    let mut options = LinkOptions::default();
    options.except = vec!["c9".into()];
    assert!(scene.link(&options).unwrap_err().cause.contains("\"c9\""));
    assert!(scene.link(&within(f64::NAN)).is_err());
    assert_eq!(scene, before);

    options.except = vec!["c1".into()];
    scene.link(&options).unwrap();
    assert_junctions(&scene, &[((60.0, 0.0), 2)]);
    assert_eq!(scene.curves[1], before.curves[1]);
}

#[test]
fn cues_and_old_links_keep_their_places_when_knots_are_inserted() {
    let mut scene = scene_of([
        polyline(&[(0, 0), (100, 0), (200, 0)]).into(),
        Curve::Bezier(points(&[(100, 0), (100, 80)])),
    ]);
    scene.link(&within(0.0)).unwrap();
    scene.junctions[0].name = "old".into();
    scene.junctions[0].knots[1].weight = 3.0;
    scene.curves[0].cues.insert(2, Cue::marker("end"));
    scene.curves[0]
        .free_cues
        .push(FreeCue::new(0.4, Cue::marker("at 80")));
    scene.curves[1].cues.insert(1, Cue::marker("top"));
    let diagonal = Curve::Bezier(points(&[(40, -10), (110, 60)]));
    scene.curves.push(CurveEntry::new("diagonal", diagonal));

    assert_eq!(scene.link(&within(0.0)).unwrap().added, 2);
    assert_junctions(
        &scene,
        &[((100.0, 0.0), 2), ((50.0, 0.0), 2), ((100.0, 50.0), 2)],
    );
    let old = &scene.junctions[0];
    assert_eq!(
        (&*old.name, old.knots[0].knot, old.knots[1].weight),
        ("old", 2, 3.0)
    );
    assert_eq!(scene.curves[0].cues.keys().collect::<Vec<_>>(), [&3]);
    for (curve, expected) in [(0, dvec2(80.0, 0.0)), (1, dvec2(100.0, 80.0))] {
        let entry = &scene.curves[curve];
        let place = path_of(entry.curve.clone())
            .at(entry.free_cues[0].t)
            .position();
        assert_near(place, expected, 1e-9);
    }
}
