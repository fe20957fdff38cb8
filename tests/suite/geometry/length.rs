//! Lengths within a tolerance.

use super::{awkward_cubics, bezier, bezier_on, bezier_path};
use crate::support::{assert_close, assert_near, for_seeds, steps};

#[test]
fn keeps_every_tolerance_on_awkward_cubics() {
    for_seeds(300, |random| {
        for curve in awkward_cubics(random) {
            // A quartic is measured by halving, which knows nothing of the bound that
            // is under test.
            let length = curve.elevated().length();
            for tolerance in (-9..=1).map(|power| 10_f64.powi(power)) {
                assert_close(curve.length_within(tolerance), length, tolerance);
            }
        }
    });
}

#[test]
fn matches_known_lengths_at_any_size() {
    let cusp = (
        bezier(&[(0, 0), (1, 1), (0, 1), (1, 0)]),
        8_f64.sqrt() - 1.0,
    );
    let arch = (
        bezier(&[(0, 0), (1, 2), (3, 3), (6, 0)]),
        7.387_033_927_336_05,
    );
    let line = (bezier(&[(0, 0), (3, 4)]), 5.0);
    for (curve, length) in [cusp, arch, line, (bezier(&[(2, 2); 4]), 0.0)] {
        for scale in [1e-80, 1.0, 1e80] {
            let scaled = bezier_on(
                &curve
                    .points()
                    .iter()
                    .map(|&p| p * scale)
                    .collect::<Vec<_>>(),
            );
            for tolerance in [1e-12 * scale, 0.0, -1.0, f64::NAN] {
                assert_close(scaled.length_within(tolerance) / scale, length, 1e-12);
            }
        }
    }
}

#[test]
fn awkward_cubics_measure_as_the_same_curves_of_a_higher_degree() {
    for_seeds(300, |random| {
        for curve in awkward_cubics(random) {
            let (cubic, quartic) = (
                bezier_path(curve.points()),
                bezier_path(curve.elevated().points()),
            );
            for t in steps(7) {
                // Beside a near cusp it is the quartic that can be a few 1e-12 short.
                assert_close(
                    cubic.at(t).distance(),
                    quartic.at(t).distance(),
                    1e-11 * quartic.length(),
                );
            }
            assert_near(cubic.bounds().min, quartic.bounds().min, 1e-12);
            assert_near(cubic.bounds().max, quartic.bounds().max, 1e-12);
        }
    });
}
