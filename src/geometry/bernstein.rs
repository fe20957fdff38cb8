//! Arithmetic on polynomials in Bernstein form, which stays accurate at high degree:
//! evaluation by de Casteljau's algorithm or a running weighted mean, and products.

use smallvec::SmallVec;

use super::Point;

/// The coefficients of a polynomial. Those of a cubic need no allocation.
pub(crate) type Coefficients<P> = SmallVec<[P; 4]>;

/// Above this degree the linear-time sum beats de Casteljau's quadratic one.
const MAX_DE_CASTELJAU_DEGREE: usize = 7;

/// The value at `t` of the polynomial of `degree` whose coefficients `at` gives.
#[inline(always)]
pub(super) fn evaluate<P: Point>(degree: usize, t: f64, at: impl Fn(usize) -> P) -> P {
    // De Casteljau's algorithm, unrolled for the common degrees.
    match degree {
        0 => at(0),
        1 => at(0).mix(at(1), t),
        2 => at(0).mix(at(1), t).mix(at(1).mix(at(2), t), t),
        3 => {
            let middle = at(1).mix(at(2), t);
            let left = at(0).mix(at(1), t).mix(middle, t);
            let right = middle.mix(at(2).mix(at(3), t), t);
            left.mix(right, t)
        }
        _ => evaluate_any_degree(degree, t, at),
    }
}

#[inline(never)]
fn evaluate_any_degree<P: Point>(degree: usize, t: f64, at: impl Fn(usize) -> P) -> P {
    if degree > MAX_DE_CASTELJAU_DEGREE && 0.0 < t && t < 1.0 {
        // Basis function i + 1 is basis function i times odds · (n − i) / (i + 1).
        let odds = t / (1.0 - t);
        return weighted_mean(0, degree, at, |i| {
            (odds * (degree - i) as f64, (i + 1) as f64)
        });
    }
    if t == 0.0 || t == 1.0 {
        return at(if t == 0.0 { 0 } else { degree });
    }
    let mut row: SmallVec<[P; 8]> = (0..=degree).map(at).collect();
    for length in (2..=row.len()).rev() {
        interpolate_neighbours(&mut row[..length], t);
    }
    row[0]
}

/// One stage of de Casteljau's algorithm, in place. The last item is left as it was.
#[inline]
pub(super) fn interpolate_neighbours<P: Point>(row: &mut [P], t: f64) {
    for i in 1..row.len() {
        row[i - 1] = row[i - 1].mix(row[i], t);
    }
}

/// The mean of the values `first..=last`, where `weight_ratio(i)` is the weight of
/// `i + 1` over that of `i`, as a numerator and a denominator. Only each value's share
/// of the weight so far is kept, so no binomial coefficient is formed and none can
/// overflow.
fn weighted_mean<P: Point>(
    first: usize,
    last: usize,
    value: impl Fn(usize) -> P,
    weight_ratio: impl Fn(usize) -> (f64, f64),
) -> P {
    let mut mean = value(first);
    let mut share = 1.0;
    for i in first..last {
        let (numerator, denominator) = weight_ratio(i);
        share = share * numerator / (denominator + share * numerator);
        mean = mean.mix(value(i + 1), share);
    }
    mean
}

/// The coefficients of the dot product of two polynomials.
pub(crate) fn dot_product<P: Point>(a: &[P], b: &[P]) -> Coefficients<f64> {
    let m = a.len() - 1;
    let n = b.len() - 1;
    // Coefficient k is the mean of aᵢ·bₖ₋ᵢ with the weights C(m, i)·C(n, k − i).
    let coefficient = |k: usize| {
        let term = |i: usize| a[i].dot(b[k - i]);
        let weight_ratio = |i: usize| {
            let numerator = (m - i) * (k - i);
            let denominator = (i + 1) * (n + i + 1 - k);
            (numerator as f64, denominator as f64)
        };
        weighted_mean(k.saturating_sub(n), k.min(m), term, weight_ratio)
    };
    (0..=m + n).map(coefficient).collect()
}

/// As [`dot_product`], where the product has `K = M + N − 1` coefficients, and six at
/// most. The loops unroll, and the weights become constants.
#[inline(always)]
pub(super) fn short_dot_product<P: Point, const M: usize, const N: usize, const K: usize>(
    a: [P; M],
    b: [P; N],
) -> [f64; K] {
    const PASCAL: [&[u8]; 6] = [
        &[1],
        &[1, 1],
        &[1, 2, 1],
        &[1, 3, 3, 1],
        &[1, 4, 6, 4, 1],
        &[1, 5, 10, 10, 5, 1],
    ];
    const { assert!(K == M + N - 1) };
    let mut product = [0.0; K];
    for i in 0..M {
        for j in 0..N {
            let weight =
                f64::from(PASCAL[M - 1][i] * PASCAL[N - 1][j]) / f64::from(PASCAL[K - 1][i + j]);
            product[i + j] += weight * a[i].dot(b[j]);
        }
    }
    product
}

/// The coefficients of a polynomial times the line that is `from` at 0 and `to` at 1.
pub(super) fn times_line<P: Point>(a: &[P], from: f64, to: f64) -> Coefficients<P> {
    let degree = a.len();
    (0..=degree)
        .map(|i| {
            let kept = a.get(i).map_or(P::ZERO, |&p| p * from);
            let shifted = i.checked_sub(1).map_or(P::ZERO, |j| a[j] * to);
            kept.mix(shifted, i as f64 / degree as f64)
        })
        .collect()
}
