//! What can't be seen from outside: the choice of SIMD level, and the work and
//! memory that a step takes.

use fearless_simd::Level;
use glam::{DVec2, dvec2};

use super::grid::{Candidates, Grid};
use super::neighbours::groups;
use super::{Boid, Rules, Stepper, Surroundings};

fn scattered(count: usize, size: DVec2) -> Vec<Boid> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| Boid::new(dvec2(random.f64(), random.f64()) * size, 7.0 * random.f64()))
        .collect()
}

#[test]
fn every_set_of_instructions_gives_the_same_bits() {
    let best = Level::new();
    let levels = [
        Some(best),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        best.as_sse4_2().map(Level::Sse4_2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        best.as_avx2().map(Level::Avx2),
    ];
    // An open flock, a crowd, and some on one point.
    let start = [(500, 400.0), (1100, 30.0), (5, 0.0)]
        .map(|(count, side)| scattered(count, DVec2::splat(side)));
    for field_of_view in [4.0, 7.0] {
        let after_steps = |level| {
            let mut boids = start.concat();
            let rules = Rules {
                field_of_view,
                ..Rules::default()
            };
            for seconds in [0.02, 0.1] {
                Stepper::default().run(
                    level,
                    &|work| work(),
                    &mut boids,
                    &rules,
                    Surroundings::default(),
                    seconds,
                );
            }
            boids
        };
        let portable = after_steps(Level::baseline());
        for level in levels.into_iter().flatten() {
            assert!(after_steps(level) == portable, "{level:?}");
        }
    }
}

/// How many candidate neighbours a boid tests in a step, on average.
fn mean_candidates(boids: &[Boid]) -> usize {
    let mut grid = Grid::default();
    grid.rebuild(boids, 40.0);
    let mut pairs = 0;
    for (group, Candidates { runs, stride }) in groups(&grid, 0..boids.len()) {
        let candidates: usize = runs.into_iter().map(|run| run.step_by(stride).len()).sum();
        pairs += group.len() * candidates;
    }
    pairs / boids.len()
}

#[test]
fn a_clump_does_not_take_quadratic_time() {
    for (count, side) in [
        (10_000, 0.0),
        (100_000, 0.0),
        (100_000, 15.0),
        (100_000, 200.0),
    ] {
        let candidates = mean_candidates(&scattered(count, DVec2::splat(side)));
        assert!(
            (512..=1024).contains(&candidates),
            "{count} within {side} look at {candidates}"
        );
    }
}

#[test]
fn a_flock_of_any_shape_looks_only_nearby() {
    // 20 neighbours each. A group of 16 has about 100 in its cells.
    for width in [80.0, 700.0, 3500.0, 20_000.0, 150_000.0] {
        let candidates = mean_candidates(&scattered(50_000, dvec2(width, 12.5e6 / width)));
        assert!(candidates < 120, "{candidates} at a width of {width}");
    }
}

#[test]
fn a_boid_stays_small() {
    // Five `f64`s, and one word for the rest.
    assert_eq!(size_of::<Boid>(), 48);
}
