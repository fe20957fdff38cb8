//! Intersections of curves that were built to have known answers, from every point of
//! view.

#[cfg(feature = "cli")]
mod command;
mod corpus;
mod overlaps;
mod paths;
mod segments;

use curveyard::geometry::{Bezier, DAffine2, DVec2, Intersections, Path, dvec2};

use super::{bezier, bezier_on};

/// The two parameters of a meeting, and whether it is a tangency, if that is known.
type Meeting = (f64, f64, Option<bool>);

fn crossing(t_a: f64, t_b: f64) -> Meeting {
    (t_a, t_b, Some(false))
}

fn tangency(t_a: f64, t_b: f64) -> Meeting {
    (t_a, t_b, Some(true))
}

/// Two curves, or one against itself, and all that they have in common.
#[derive(Clone, Debug)]
struct Case {
    a: Path,
    b: Option<Path>,
    points: Vec<Meeting>,
    /// Each as its range on `a`, and on `b`.
    overlaps: Vec<[[f64; 2]; 2]>,
    /// How many times their size the curves can be moved before rounding changes the
    /// answer.
    far: f64,
}

impl Case {
    fn paths(a: &Path, b: &Path, points: &[Meeting]) -> Self {
        Self {
            b: Some(b.clone()),
            ..Self::alone(a, points)
        }
    }

    fn segments(a: &Bezier, b: &Bezier, points: &[Meeting]) -> Self {
        Self::paths(&open([a.clone()]), &open([b.clone()]), points)
    }

    fn alone(a: &Path, points: &[Meeting]) -> Self {
        Self {
            a: a.clone(),
            b: None,
            points: points.to_vec(),
            overlaps: Vec::new(),
            far: 1e5,
        }
    }

    fn overlap(mut self, t_a: [f64; 2], t_b: [f64; 2]) -> Self {
        self.overlaps.push([t_a, t_b]);
        self
    }

    fn far(self, far: f64) -> Self {
        Self { far, ..self }
    }

    fn b(&self) -> &Path {
        self.b.as_ref().unwrap_or(&self.a)
    }

    fn size(&self) -> f64 {
        self.a
            .bounds()
            .union(self.b().bounds())
            .size()
            .max_element()
    }

    /// Checks it as it is, and swapped, reversed, scaled, turned and moved.
    #[track_caller]
    fn check(&self) {
        let away = dvec2(0.73, -0.91) * self.size() * self.far;
        let views = [
            (1.0, 0.0, DVec2::ZERO),
            (1e-6, 0.0, DVec2::ZERO),
            (1e6, 0.3, DVec2::ZERO),
            (1.0, std::f64::consts::FRAC_PI_2, DVec2::ZERO),
            (1.0, 0.0, away),
            (3e-3, 4.1, away),
        ];
        for (scale, angle, shift) in views {
            let view =
                DAffine2::from_scale_angle_translation(DVec2::splat(scale), angle, shift * scale);
            let case =
                self.mapped(|path| rebuilt(path, false, |point| view.transform_point2(point)));
            for case in [
                case.swapped(),
                case.reversed(),
                case.swapped().reversed(),
                case,
            ] {
                case.compare(
                    &case
                        .b
                        .as_ref()
                        .map_or_else(|| case.a.self_intersections(), |b| case.a.intersect(b)),
                );
            }
        }
    }

    fn mapped(&self, change: impl Fn(&Path) -> Path) -> Self {
        Self {
            a: change(&self.a),
            b: self.b.as_ref().map(change),
            ..self.clone()
        }
    }

    fn swapped(&self) -> Self {
        let Some(b) = self.b.clone() else {
            return self.clone();
        };
        let points = self
            .points
            .iter()
            .map(|&(t_a, t_b, tangent)| (t_b, t_a, tangent))
            .collect();
        let overlaps = self.overlaps.iter().map(|&[t_a, t_b]| [t_b, t_a]).collect();
        Self {
            a: b,
            b: Some(self.a.clone()),
            points,
            overlaps,
            far: self.far,
        }
    }

    /// With `a` run backwards.
    fn reversed(&self) -> Self {
        let mut case = Self {
            a: rebuilt(&self.a, true, |point| point),
            ..self.clone()
        };
        let back = |t: f64| 1.0 - t;
        for (t_a, t_b, _) in &mut case.points {
            (*t_a, *t_b) = if self.b.is_some() {
                (back(*t_a), *t_b)
            } else {
                (back(*t_b), back(*t_a))
            };
        }
        for [t_a, t_b] in &mut case.overlaps {
            (*t_a, *t_b) = if self.b.is_some() {
                (t_a.map(back), *t_b)
            } else {
                (t_b.map(back), t_a.map(back))
            };
        }
        case
    }

    /// Places must be good to 1e-6 of the size. Parameters only tell branches apart,
    /// since they are ill-conditioned where a curve stops.
    #[track_caller]
    fn compare(&self, found: &Intersections) {
        let tolerance = 1e-6 * self.size();
        let near =
            |path: &Path, t: f64, point: DVec2| path.at(t).position().distance(point) <= tolerance;
        let same = |path: &Path, found: f64, expected: f64| {
            let apart = (found - expected).abs();
            near(path, found, path.at(expected).position())
                && (apart < 1e-3 || path.is_closed() && apart > 0.999 || path.length() <= tolerance)
        };
        let has_point = |&(t_a, t_b, tangent): &Meeting| {
            found.points().iter().any(|point| {
                let is = |t_a, t_b| same(&self.a, point.t_a, t_a) && same(self.b(), point.t_b, t_b);
                (is(t_a, t_b) || self.b.is_none() && is(t_b, t_a))
                    && near(&self.a, t_a, point.position)
                    && tangent.is_none_or(|tangent| tangent == point.tangent)
            })
        };
        let has_overlap = |[t_a, t_b]: &[[f64; 2]; 2]| {
            let order = if t_a[0] < t_a[1] {
                [(0, 0), (1, 1)]
            } else {
                [(0, 1), (1, 0)]
            };
            found.overlaps().iter().any(|overlap| {
                order.iter().all(|&(i, j)| {
                    same(&self.a, overlap.t_a[i], t_a[j]) && same(self.b(), overlap.t_b[i], t_b[j])
                })
            })
        };
        assert!(
            (found.points().len(), found.overlaps().len())
                == (self.points.len(), self.overlaps.len())
                && self.points.iter().all(has_point)
                && self.overlaps.iter().all(has_overlap),
            "a: {:?}\nb: {:?}\nexpected {:?} {:?}\nfound {found:?}",
            beziers(&self.a),
            beziers(self.b()),
            self.points,
            self.overlaps,
        );
        assert!(found.points().is_sorted_by_key(|point| point.t_a));
        assert!(self.b.is_some() || found.points().iter().all(|point| point.t_a < point.t_b));
    }
}

fn beziers(path: &Path) -> Vec<&Bezier> {
    path.segments()
        .iter()
        .map(|segment| segment.bezier())
        .collect()
}

fn rebuilt(path: &Path, backwards: bool, change: impl Fn(DVec2) -> DVec2) -> Path {
    let changed = |bezier: &Bezier| {
        bezier_on(
            &bezier
                .points()
                .iter()
                .map(|&p| change(p))
                .collect::<Vec<_>>(),
        )
    };
    let mut segments: Vec<_> = beziers(path).into_iter().map(changed).collect();
    if backwards {
        segments = segments.iter().rev().map(Bezier::reversed).collect();
    }
    Path::new(segments, path.is_closed()).expect("there is a segment")
}

fn open(segments: impl IntoIterator<Item = Bezier>) -> Path {
    Path::new(segments, false).expect("there is a segment")
}

fn part(curve: &Bezier, from: f64, to: f64) -> Bezier {
    curve.split(to).0.split(from / to).1
}

/// A polynomial in `t`, as its coefficients from the constant up.
type Powers = Vec<f64>;

fn product(a: &[f64], b: &[f64]) -> Powers {
    let term = |k: usize| {
        (0..=k)
            .filter_map(|i| Some(a.get(i)? * b.get(k - i)?))
            .sum()
    };
    (0..a.len() + b.len() - 1).map(term).collect()
}

fn sum(a: &[f64], b: &[f64]) -> Powers {
    (0..a.len().max(b.len()))
        .map(|i| a.get(i).unwrap_or(&0.0) + b.get(i).unwrap_or(&0.0))
        .collect()
}

/// `outer(inner(t))`
fn composed(outer: &[f64], inner: &[f64]) -> Powers {
    let from_highest = outer.iter().rev().map(|&c| vec![c]);
    from_highest
        .reduce(|so_far, next| sum(&product(&so_far, inner), &next))
        .expect("there is a coefficient")
}

fn with_roots(roots: &[f64]) -> Powers {
    roots
        .iter()
        .fold(vec![1.0], |so_far, root| product(&so_far, &[-root, 1.0]))
}

/// The curve (x(t), y(t)).
fn polynomial(x: &[f64], y: &[f64]) -> Bezier {
    let degree = x.len().max(y.len()) - 1;
    let control = |powers: &[f64], i: usize| -> f64 {
        let weight = |k: usize| {
            (0..k)
                .map(|j| (i - j) as f64 / (degree - j) as f64)
                .product::<f64>()
        };
        powers
            .iter()
            .take(i + 1)
            .enumerate()
            .map(|(k, c)| c * weight(k))
            .sum()
    };
    bezier_on(
        &(0..=degree)
            .map(|i| dvec2(control(x, i), control(y, i)))
            .collect::<Vec<_>>(),
    )
}

/// The graph of `y` over 0 ≤ x ≤ 1.
fn graph(y: &[f64]) -> Bezier {
    polynomial(&[0.0, 1.0], y)
}

/// y = 2x(1 − x)
const ARCH: [f64; 3] = [0.0, 2.0, -2.0];

/// It comes to a point at t = ½, (50, 75).
fn cusp() -> Bezier {
    bezier(&[(0, 0), (100, 100), (0, 100), (100, 0)])
}

/// (u² − 1, u³ − u) for u from −2 to 2, which passes the origin at t = ¼ and ¾.
fn alpha() -> Bezier {
    let u = [-2.0, 4.0];
    polynomial(
        &composed(&[-1.0, 0.0, 1.0], &u),
        &composed(&[0.0, -1.0, 0.0, 1.0], &u),
    )
}
