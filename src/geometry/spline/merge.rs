//! Knot removal: one cubic in place of two segments, by a damped Gauss-Newton fit of
//! its handle lengths.

use glam::{DMat2, DVec2, dvec2};

use crate::geometry::{Bezier, Side};

/// Far more samples than the two unknowns, so that the whole shape counts.
const SAMPLES_PER_SEGMENT: usize = 12;
/// The steps from each initial guess. The best cubic of all is kept, so a step too many
/// does no harm.
const ITERATIONS: usize = 24;
/// Keeps the normal equations solvable where a handle's length has no effect, as on a
/// straight line.
const DAMPING: f64 = 1e-3;
/// Arc length beyond this many times the original's counts as error: a cubic can pass
/// every sample and still loop far out between them.
const MAX_STRETCH: f64 = 1.05;
/// The shortest handle, as a share of the arc length, so that it keeps its direction.
const MIN_HANDLE: f64 = 1e-3;
/// The longest handle, in arc lengths, so that a bad step can't run away.
const MAX_HANDLE: f64 = 2.0;

/// The cubic nearest to `first` followed by `second` that has their outer ends and
/// directions.
///
/// Only the two handle lengths are free. They are fitted by least squares to samples,
/// measuring along the normal, and the samples are projected on the result again in
/// each iteration.
///
/// `None` if they are not finite, and so have no shape to keep.
pub(super) fn merged(first: &Bezier, second: &Bezier) -> Option<Bezier> {
    let length = Some(first.length() + second.length()).filter(|length| length.is_finite())?;
    let fit = HandleFit::new(first, second);
    let thirds = DVec2::splat(length / 3.0);
    let guesses = [handles_before_split(first, second), thirds];
    let mut best_score = f64::INFINITY;
    let mut best_handles = thirds;
    for mut handles in guesses.into_iter().filter(|handles| handles.is_finite()) {
        for _ in 0..ITERATIONS {
            let candidate = fit.cubic(handles);
            let (step, max_error) = fit.gauss_newton_step(&candidate);
            let excess_length = (candidate.length() - MAX_STRETCH * length).max(0.0);
            let score = max_error + excess_length;
            if score < best_score {
                best_score = score;
                best_handles = handles;
            }
            handles = (handles + step)
                .max(DVec2::splat(MIN_HANDLE * length))
                .min(DVec2::splat(MAX_HANDLE * length));
        }
    }
    Some(fit.cubic(best_handles))
}

/// The handle lengths of the cubic that was split into these two, if one was. Their
/// speeds at the knot say at which `t`.
fn handles_before_split(first: &Bezier, second: &Bezier) -> DVec2 {
    let speed_in = first.velocity(1.0).length();
    let speed_out = second.velocity(0.0).length();
    let split_t = speed_in / (speed_in + speed_out);
    let start_speed = first.velocity(0.0).length() / split_t;
    let end_speed = second.velocity(1.0).length() / (1.0 - split_t);
    dvec2(start_speed, end_speed) / 3.0
}

/// What stays fixed while the handle lengths are fitted.
struct HandleFit {
    start: DVec2,
    end: DVec2,
    /// The unit vector from the start to its handle.
    start_direction: DVec2,
    /// The unit vector from the end to its handle.
    end_direction: DVec2,
    samples: Vec<DVec2>,
}

impl HandleFit {
    fn new(first: &Bezier, second: &Bezier) -> Self {
        // A segment that is a single point leaves the direction to the other.
        let start_tangent = first
            .tangent(0.0, Side::Leaving)
            .or(second.tangent(0.0, Side::Leaving));
        let end_tangent = second
            .tangent(1.0, Side::Arriving)
            .or(first.tangent(1.0, Side::Arriving));
        let parameters = (1..=SAMPLES_PER_SEGMENT).map(|i| i as f64 / SAMPLES_PER_SEGMENT as f64);
        let samples = [first, second]
            .into_iter()
            .flat_map(|part| parameters.clone().map(|t| part.position(t)));
        Self {
            start: first.start(),
            end: second.end(),
            start_direction: start_tangent.unwrap_or_default(),
            end_direction: -end_tangent.unwrap_or_default(),
            samples: samples.collect(),
        }
    }

    /// The cubic whose handles have the lengths `x` and `y`.
    fn cubic(&self, handles: DVec2) -> Bezier {
        Bezier::of([
            self.start,
            self.start + self.start_direction * handles.x,
            self.end + self.end_direction * handles.y,
            self.end,
        ])
    }

    /// The change to the handle lengths of `cubic`, and its largest distance from a
    /// sample before that change.
    fn gauss_newton_step(&self, cubic: &Bezier) -> (DVec2, f64) {
        let mut normal_matrix = DMat2::IDENTITY * DAMPING;
        let mut right_side = DVec2::ZERO;
        let mut max_error = 0.0_f64;
        for &sample in &self.samples {
            let (t, distance) = cubic.nearest(sample);
            let residual = sample - cubic.position(t);
            let normal = residual
                .try_normalize()
                .unwrap_or(cubic.velocity(t).perp().normalize_or_zero());
            // How far each handle's length moves the point at `t` along the normal.
            let start_effect = (1.0 - t) * self.start_direction.dot(normal);
            let end_effect = t * self.end_direction.dot(normal);
            let jacobian = 3.0 * t * (1.0 - t) * dvec2(start_effect, end_effect);
            normal_matrix += DMat2::from_cols(jacobian * jacobian.x, jacobian * jacobian.y);
            right_side += jacobian * distance;
            max_error = max_error.max(distance);
        }
        (normal_matrix.inverse() * right_side, max_error)
    }
}
