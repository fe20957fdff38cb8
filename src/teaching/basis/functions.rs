//! The Bernstein, Hermite, Lagrange and B-spline basis functions, over any [`Ring`].

use super::polynomial::Ring;

/// C(n, i)·tⁱ·(1 − t)ⁿ⁻ⁱ, given row n of Pascal's triangle.
pub(super) fn bernstein<R: Ring>(t: &R, binomials: &[f64]) -> Vec<R> {
    let n = binomials.len() - 1;
    let rising = t.powers(n);
    let falling = one_minus(t).powers(n);
    let function = |i: usize| R::from(binomials[i]) * rising[i].clone() * falling[n - i].clone();
    (0..=n).map(function).collect()
}

/// The functions for the derivatives at 0, and then for those at 1.
pub(super) fn hermite<R: Ring>(t: &R, degree: usize) -> Vec<R> {
    let at_start = degree / 2 + 1;
    let at_end = degree.div_ceil(2);
    let mut functions = hermite_end(t, at_start, at_end, 1.0);
    functions.extend(hermite_end(&one_minus(t), at_end, at_start, -1.0));
    functions
}

/// The Hermite functions for the `own` derivatives at the end where `s` is 0, when the
/// other end has `other`. `direction` is ds/dt.
///
/// Function k is sᵏ/k! · (1 − s)^other · the first terms of the series of
/// (1 − s)^−other.
fn hermite_end<R: Ring>(s: &R, own: usize, other: usize, direction: f64) -> Vec<R> {
    let powers = s.powers(own);
    let zero_at_other_end = one_minus(s).powers(other).swap_remove(other);
    let mut binomial = 1.0;
    let mut partial_sums = vec![R::from(1.0)];
    for j in 1..own {
        binomial = binomial * (other + j - 1) as f64 / j as f64;
        partial_sums.push(partial_sums[j - 1].clone() + powers[j].clone() * binomial.into());
    }
    let function = |k: usize| {
        let scale: f64 = (1..=k).map(|factor| direction / factor as f64).product();
        let series = partial_sums[own - 1 - k].clone();
        powers[k].clone() * zero_at_other_end.clone() * series * scale.into()
    };
    (0..own).map(function).collect()
}

/// Each is 1 at its own node, and 0 at the others.
pub(super) fn lagrange<R: Ring>(t: &R, nodes: &[f64]) -> Vec<R> {
    let function = |own: &f64| {
        let others = nodes.iter().filter(|&node| node != own);
        others.fold(R::from(1.0), |product, &node| {
            product * (t.clone() - node.into()) * (own - node).recip().into()
        })
    };
    nodes.iter().map(function).collect()
}

/// The Cox-de Boor recurrence, with knots at the integers.
pub(super) fn b_spline<R: Ring>(t: &R, degree: usize) -> Vec<R> {
    let mut functions = vec![R::from(1.0)];
    for n in 1..=degree {
        // Beyond either end of the list, the functions of the degree below are zero.
        let lower = |i: usize| functions.get(i).cloned().unwrap_or(0.0.into());
        let function = |i: usize| {
            let rising = (t.clone() + R::from((n - i) as f64)) * lower(i.wrapping_sub(1));
            let falling = (one_minus(t) + R::from(i as f64)) * lower(i);
            (rising + falling) * (n as f64).recip().into()
        };
        functions = (0..=n).map(function).collect();
    }
    functions
}

fn one_minus<R: Ring>(t: &R) -> R {
    R::from(1.0) - t.clone()
}
