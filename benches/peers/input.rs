//! Seeded input, in each library's types.

use curveyard::geometry::{Bezier, DVec2, Path, dvec2};
use fastrand::Rng;

pub type Cubic = [DVec2; 4];

/// The width of the square that random points are in.
pub const SIDE: f64 = 1000.0;

/// Random points in a square of [`SIDE`] units.
pub fn points(seed: u64, count: usize) -> Vec<DVec2> {
    let mut random = Rng::with_seed(seed);
    (0..count)
        .map(|_| dvec2(random.f64(), random.f64()) * SIDE)
        .collect()
}

/// Cubics on such points, each starting where the last one ends.
pub fn cubics(seed: u64, count: usize) -> Vec<Cubic> {
    points(seed, 3 * count + 1)
        .array_windows()
        .step_by(3)
        .copied()
        .collect()
}

/// The same in a square that is `scale` times as wide.
pub fn wide_cubics(seed: u64, count: usize, scale: usize) -> Vec<Cubic> {
    cubics(seed, count)
        .iter()
        .map(|cubic| cubic.map(|point| point * scale as f64))
        .collect()
}

pub fn ours(cubic: &Cubic) -> Bezier {
    Bezier::new(*cubic).expect("the points are finite")
}

pub fn our_path(cubics: &[Cubic]) -> Path {
    Path::new(cubics.iter().map(ours), false).expect("there is a cubic")
}

pub fn kurbo_point(point: DVec2) -> kurbo::Point {
    kurbo::Point::new(point.x, point.y)
}

pub fn kurbo(cubic: &Cubic) -> kurbo::CubicBez {
    let [a, b, c, d] = cubic.map(kurbo_point);
    kurbo::CubicBez::new(a, b, c, d)
}

pub fn kurbo_path(cubics: &[Cubic]) -> kurbo::BezPath {
    kurbo::BezPath::from_path_segments(cubics.iter().map(|cubic| kurbo(cubic).into()))
}

pub fn lyon(cubic: &Cubic) -> lyon_geom::CubicBezierSegment<f64> {
    let [from, ctrl1, ctrl2, to] = cubic.map(|point| lyon_geom::point(point.x, point.y));
    lyon_geom::CubicBezierSegment {
        from,
        ctrl1,
        ctrl2,
        to,
    }
}

pub fn convert<T>(cubics: &[Cubic], to: fn(&Cubic) -> T) -> Vec<T> {
    cubics.iter().map(to).collect()
}

/// Two threads for systems on any machine, or with `--one-thread` one. Bevy would take
/// one of two cores.
#[cfg(feature = "ecs")]
pub fn threads() -> bevy::app::TaskPoolPlugin {
    let mut plugin = bevy::app::TaskPoolPlugin::default();
    let count = if std::env::args().any(|flag| flag == "--one-thread") {
        1
    } else {
        2
    };
    let compute = &mut plugin.task_pool_options.compute;
    compute.min_threads = count;
    compute.max_threads = count;
    plugin
}
