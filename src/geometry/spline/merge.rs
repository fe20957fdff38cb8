//! One cubic in place of two segments.

use glam::{DMat2, DVec2, dvec2};

use crate::geometry::{Bezier, Side};

const SAMPLES: usize = 12;
const ROUNDS: usize = 24;

/// The cubic nearest to `first` followed by `second` that has their outer ends and
/// directions.
///
/// Only the two handle lengths are free. They are fitted by least squares to samples,
/// measuring along the normal, and the samples are projected on the result again in
/// each round.
///
/// `None` if they are not finite, and so have no shape to keep.
pub(super) fn merged(first: &Bezier, second: &Bezier) -> Option<Bezier> {
    let length = Some(first.length() + second.length()).filter(|length| length.is_finite())?;
    let (start, end) = (first.start(), second.end());
    let out = first
        .tangent(0.0, Side::Leaving)
        .or(second.tangent(0.0, Side::Leaving))
        .unwrap_or_default();
    let back = -second
        .tangent(1.0, Side::Arriving)
        .or(first.tangent(1.0, Side::Arriving))
        .unwrap_or_default();
    let cubic =
        |handles: DVec2| Bezier::of([start, start + out * handles.x, end + back * handles.y, end]);
    let samples: Vec<DVec2> = [first, second]
        .into_iter()
        .flat_map(|part| (1..=SAMPLES).map(move |i| part.position(i as f64 / SAMPLES as f64)))
        .collect();

    // If the two were once one cubic, their speeds at the knot say where it was cut.
    let (speed_in, speed_out) = (first.velocity(1.0).length(), second.velocity(0.0).length());
    let cut = speed_in / (speed_in + speed_out);
    let uncut = dvec2(
        first.velocity(0.0).length() / cut,
        second.velocity(1.0).length() / (1.0 - cut),
    ) / 3.0;
    let mut best = (f64::INFINITY, DVec2::splat(length / 3.0));
    for mut handles in [uncut, best.1]
        .into_iter()
        .filter(|handles| handles.is_finite())
    {
        for _ in 0..ROUNDS {
            let candidate = cubic(handles);
            let (mut matrix, mut pull, mut worst) = (DMat2::IDENTITY * 1e-3, DVec2::ZERO, 0.0_f64);
            for &sample in &samples {
                let (t, gap) = candidate.nearest(sample);
                let miss = sample - candidate.position(t);
                let normal = miss
                    .try_normalize()
                    .unwrap_or(candidate.velocity(t).perp().normalize_or_zero());
                let slope =
                    3.0 * t * (1.0 - t) * dvec2((1.0 - t) * out.dot(normal), t * back.dot(normal));
                matrix += DMat2::from_cols(slope * slope.x, slope * slope.y);
                pull += slope * gap;
                worst = worst.max(gap);
            }
            // A cubic can pass every sample and still loop far out between them.
            let score = worst + (candidate.length() - 1.05 * length).max(0.0);
            if score < best.0 {
                best = (score, handles);
            }
            handles = (handles + matrix.inverse() * pull)
                .max(DVec2::splat(1e-3 * length))
                .min(DVec2::splat(2.0 * length));
        }
    }
    Some(cubic(best.1))
}
