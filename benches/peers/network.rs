//! A town plan of 10,000 streets, and linking it.

use curveyard::formats::{CurveEntry, LinkOptions, Scene};
use curveyard::geometry::{Curve, DVec2, dvec2};
use fastrand::Rng;

use crate::table::Row;
use crate::timing::{best_times, nanoseconds};

pub const CURVES: usize = 10_000;
/// The mean distance between two junctions.
const BLOCK: f64 = 100.0;

/// About `count` bent cubics between the corners of an uneven grid, and how many corners
/// that has. Each runs on past its last corner by `overshoot`, as a share of its length.
fn streets(count: usize, overshoot: f64) -> (Scene, usize) {
    let side = ((count / 2) as f64).sqrt().round() as usize + 1;
    let mut random = Rng::with_seed(5);
    let mut jitter = |size: f64| size * BLOCK * (dvec2(random.f64(), random.f64()) - 0.5);
    let corner = |index: usize| BLOCK * dvec2((index % side) as f64, (index / side) as f64);
    let corners: Vec<DVec2> = (0..side * side)
        .map(|it| corner(it) + jitter(0.3))
        .collect();

    let mut scene = Scene::default();
    for (index, &from) in corners.iter().enumerate() {
        let east = (index % side + 1 < side).then_some(index + 1);
        for &to in [east, Some(index + side)]
            .iter()
            .filter_map(|it| corners.get((*it)?))
        {
            let points = vec![
                from,
                from.lerp(to, 1.0 / 3.0) + jitter(0.2),
                from.lerp(to, 2.0 / 3.0) + jitter(0.2),
                to + overshoot * (to - from),
            ];
            let name = format!("street {}", scene.curves.len());
            scene
                .curves
                .push(CurveEntry::new(name, Curve::Bezier(points)));
        }
    }
    (scene, corners.len())
}

/// The streets with a junction at each corner.
#[cfg(any(feature = "ecs", feature = "bench-petgraph"))]
pub fn town(count: usize) -> Scene {
    let (mut scene, corners) = streets(count, 0.0);
    scene.link(&LinkOptions::default()).expect("it is valid");
    assert_eq!(scene.junctions.len(), corners);
    scene
}

pub fn rows(scale: usize) -> Vec<Row> {
    // The row shows growth itself, and ten times the size has more knots than a scene may link.
    if scale > 1 {
        return Vec::new();
    }
    // Linking has to find crossings, and to tidy up ends.
    let plans = [CURVES, CURVES / 10].map(|count| streets(count, 0.05));
    let [large, small] = best_times(plans.each_ref().map(|(plan, corners)| {
        Box::new(move || {
            let mut scene = plan.clone();
            let time = nanoseconds(|| drop(scene.link(&LinkOptions::default())));
            // Only the last corner has no street that starts there.
            assert!(scene.junctions.len() >= corners - 1);
            time / scene.curves.len() as f64
        }) as _
    }));
    let row = Row::new("link 10,000 curves, for each", large, "1,000 curves", small);
    vec![row.with_target(0.5)]
}
