//! Seeded networks, and their shortest ways as worked out with none of our routing code.

use curveyard::formats::{CurveEntry, JunctionEntry, Scene};
use curveyard::geometry::{DVec2, Join, Knot, Spline, dvec2};
use curveyard::network::LinkedKnot;
use fastrand::Rng;

use super::bernstein_sum;

/// A few junctions, and curves that wander through some of them. Curves may be closed or
/// one-way, may visit a junction twice, and may have knots and ends that are not linked.
pub fn random_network(random: &mut Rng) -> Scene {
    let point = |random: &mut Rng| 1000.0 * dvec2(random.f64(), random.f64());
    let places: Vec<DVec2> = (0..random.usize(3..9)).map(|_| point(random)).collect();
    let mut scene = Scene::default();
    let mut linked = vec![Vec::new(); places.len()];
    for index in 0..random.usize(2..10) {
        let name = format!("c{index}");
        let mut knots = Vec::new();
        for knot in 0..random.usize(2..6) {
            let junction = random.usize(..places.len() + 2);
            let at = places.get(junction).copied().unwrap_or(point(random));
            if let Some(knots) = linked.get_mut(junction) {
                knots.push(LinkedKnot::new(name.clone(), knot));
            }
            let controls = [point(random), point(random)].map(|far| at.lerp(far, 0.3));
            knots.push(Knot::new(at, Join::Corner).with_controls(controls));
        }
        let mut entry = CurveEntry::new(name, Spline::new(knots, random.u8(..4) == 0));
        entry.one_way = random.u8(..3) == 0;
        scene.curves.push(entry);
    }
    let used = linked.into_iter().filter(|knots| !knots.is_empty());
    let named = |(index, knots)| JunctionEntry::new(format!("j{index}"), knots);
    scene.junctions = used.enumerate().map(named).collect();
    scene
}

/// The length of a fine polyline along a segment, after Richardson extrapolation.
fn length(points: &[DVec2]) -> f64 {
    let chords = |count: u32| -> f64 {
        let at = |i: u32| bernstein_sum(points, f64::from(i) / f64::from(count));
        (0..count).map(|i| at(i).distance(at(i + 1))).sum()
    };
    (4.0 * chords(200) - chords(100)) / 3.0
}

/// The distances between all junctions of a scene of splines, by Floyd and Warshall's
/// algorithm on a graph that has a node for every knot.
pub fn all_distances(scene: &Scene) -> Vec<Vec<f64>> {
    let mut count = scene.junctions.len();
    let mut edges = Vec::new();
    for entry in &scene.curves {
        let spline = entry.curve.to_spline().expect("it is a spline");
        let node_of = |knot| {
            let is_here = |it: &LinkedKnot<String>| it.curve == entry.name && it.knot == knot;
            let mut junctions = scene.junctions.iter();
            let linked = junctions.position(|it| it.knots.iter().any(is_here));
            linked.unwrap_or(count + knot)
        };
        for knot in 0..spline.knots().len() {
            if let Some((next, segment)) = spline.next(knot).zip(spline.segment(knot)) {
                let length = length(segment.points());
                edges.push((node_of(knot), node_of(next), length));
                if !entry.one_way {
                    edges.push((node_of(next), node_of(knot), length));
                }
            }
        }
        count += spline.knots().len();
    }
    let mut distances = vec![vec![f64::INFINITY; count]; count];
    for (from, to, length) in edges.into_iter().chain((0..count).map(|it| (it, it, 0.0))) {
        distances[from][to] = length.min(distances[from][to]);
    }
    for via in 0..count {
        for from in 0..count {
            for to in 0..count {
                let around = distances[from][via] + distances[via][to];
                distances[from][to] = around.min(distances[from][to]);
            }
        }
    }
    distances
}
