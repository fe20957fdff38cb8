//! The correspondence between the source and the cubics, and its residuals.
//!
//! Each sample of the source has a parameter on the cubics. Newton's method corrects
//! those parameters, and they are kept in order, as the Fréchet distance requires.

use glam::DVec2;

use super::node::{Cubics, Node};
use super::source::{Source, SourcePoint};
use crate::geometry::Point;
use crate::geometry::distance::project_onto_edge;

/// How many intervals each cubic's section of the source is sampled in.
const INTERVALS: u32 = 10;
/// A vertex this many times nearer to its interval's chord than the tolerance is not
/// worth a sample.
const PEAK_DIVISOR: f64 = 50.0;
/// Few Newton steps are needed, because the parameters are corrected after every move.
const NEWTON_STEPS: usize = 2;
/// The longest Newton step in `u`, so that a sample can't jump to another stretch.
const MAX_NEWTON_STEP: f64 = 0.15;
/// Between samples further apart than this in `u`, the cubics have room to stray.
const MAX_UNCHECKED_GAP: f64 = 0.25;
/// A residual between two samples counts only above this size, in tolerances.
const MIN_STRAY: f64 = 0.5;
/// A residual below this size, in tolerances, has no reliable direction of its own.
const NEGLIGIBLE_RESIDUAL: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Sample {
    on_source: SourcePoint,
    /// Its parameter on the cubics.
    u: f64,
    /// The pinned knots on either side, which `u` doesn't pass.
    limits: [f64; 2],
}

/// How far the cubics are from the source at one parameter.
pub struct Residual {
    pub u: f64,
    /// The unit vector along which moving the cubic there adds to the residual.
    pub direction: DVec2,
    /// In tolerances.
    pub size: f64,
}

impl Residual {
    fn new(u: f64, offset: DVec2, velocity: DVec2, tolerance: f64) -> Self {
        let distance = offset.length();
        let direction = if distance > NEGLIGIBLE_RESIDUAL * tolerance {
            offset * distance.recip()
        } else {
            velocity.perp().normalize_or_zero()
        };
        Self {
            u,
            direction,
            size: distance / tolerance,
        }
    }
}

/// The largest size. It is never zero, so that it can divide the others.
pub fn largest_residual(residuals: &[Residual]) -> f64 {
    let sizes = residuals.iter().map(|residual| residual.size);
    sizes.fold(f64::MIN_POSITIVE, f64::max)
}

#[derive(Clone)]
pub struct Correspondence {
    samples: Vec<Sample>,
}

impl Correspondence {
    /// Takes from each interval its start and the vertices that stand out most to each
    /// side, so that the number of samples doesn't depend on how densely the source is
    /// drawn.
    pub fn new(nodes: &[Node], source: &Source, tolerance: f64) -> Self {
        let cubics = Cubics::new(nodes);
        let mut samples = Vec::with_capacity(nodes.len() * 2 * INTERVALS as usize);
        for (index, pair) in nodes.windows(2).enumerate() {
            let limits = pinned_limits(nodes, index);
            let from = pair[0].arc_length;
            let to = pair[1].arc_length;
            let u_at = parameter_by_length(&cubics, index as f64);
            let mut start = source.at(from);
            for interval in 1..=INTERVALS {
                let end = source.at(from.mix(to, f64::from(interval) / f64::from(INTERVALS)));
                let peaks = peaks(source, start, end, tolerance).into_iter().flatten();
                let peaks = peaks.map(|vertex| source.vertex(vertex));
                for on_source in [start].into_iter().chain(peaks) {
                    let fraction = if to > from {
                        (on_source.arc_length - from) / (to - from)
                    } else {
                        0.0
                    };
                    let u = u_at(fraction);
                    samples.push(Sample {
                        on_source,
                        u,
                        limits,
                    });
                }
                start = end;
            }
        }
        let last = nodes.len() - 1;
        samples.push(Sample {
            on_source: source.at(nodes[last].arc_length),
            u: last as f64,
            limits: [last as f64; 2],
        });
        let mut correspondence = Self { samples };
        correspondence.reparameterize(&cubics);
        correspondence
    }

    pub fn sample_count(&self) -> usize {
        self.samples.len()
    }

    /// Moves each `u` towards its sample's nearest point, and then puts them back in
    /// order.
    pub fn reparameterize(&mut self, cubics: &Cubics) {
        for _ in 0..NEWTON_STEPS {
            for sample in &mut self.samples[1..] {
                let [position, velocity, acceleration] = cubics.at(sample.u);
                let offset = position - sample.on_source.position;
                let speed_squared = velocity.length_squared();
                // The floor keeps the step downhill where the cubic bends sharply.
                let slope = (speed_squared + offset.dot(acceleration))
                    .max(speed_squared / 2.0)
                    .max(f64::MIN_POSITIVE);
                let step = (offset.dot(velocity) / slope).clamp(-MAX_NEWTON_STEP, MAX_NEWTON_STEP);
                sample.u = (sample.u - step).clamp(sample.limits[0], sample.limits[1]);
            }
        }
        if !self.samples.is_sorted_by(|a, b| a.u <= b.u) {
            self.make_monotone();
        }
    }

    /// Puts each `u` midway between the largest up to it and the least from it on, so
    /// that samples which go back share one parameter.
    fn make_monotone(&mut self) {
        let mut suffix_minima: Vec<_> = self.samples.iter().map(|sample| sample.u).collect();
        for i in (1..suffix_minima.len()).rev() {
            suffix_minima[i - 1] = suffix_minima[i - 1].min(suffix_minima[i]);
        }
        let mut prefix_maximum = 0.0_f64;
        for (sample, suffix_minimum) in self.samples.iter_mut().zip(suffix_minima) {
            prefix_maximum = prefix_maximum.max(sample.u);
            sample.u = prefix_maximum.midpoint(suffix_minimum);
        }
    }

    /// The residual at each sample, and between two samples where the cubics have room
    /// to stray.
    pub fn residuals(&self, cubics: &Cubics, source: &Source, tolerance: f64) -> Vec<Residual> {
        // Room for a few residuals between samples, which saves growing the vector.
        const SPARE: usize = 8;
        let mut residuals = Vec::with_capacity(self.samples.len() + SPARE);
        let mut previous_velocity = DVec2::ZERO;
        for [previous, sample] in self.samples.array_windows() {
            let [position, velocity, _] = cubics.at(sample.u);
            let turns_back = previous_velocity.dot(velocity) < 0.0;
            if sample.u - previous.u > MAX_UNCHECKED_GAP || turns_back {
                let u = previous.u.midpoint(sample.u);
                let [middle, velocity, _] = cubics.at(u);
                let from = previous.on_source.arc_length;
                let nearest = source.nearest(from, sample.on_source.arc_length, middle);
                let stray = Residual::new(u, middle - nearest.position, velocity, tolerance);
                if stray.size > MIN_STRAY {
                    residuals.push(stray);
                }
            }
            let offset = position - sample.on_source.position;
            residuals.push(Residual::new(sample.u, offset, velocity, tolerance));
            previous_velocity = velocity;
        }
        residuals
    }

    /// Pairs each knot that may move with the point on the source that it has slid to.
    pub fn update_arc_lengths(&self, nodes: &mut [Node], source: &Source) {
        for index in 1..nodes.len() - 1 {
            if nodes[index].pinned {
                continue;
            }
            let after = self
                .samples
                .partition_point(|sample| sample.u < index as f64)
                .clamp(1, self.samples.len() - 1);
            // Search between the samples around it, but not behind the knot before.
            let from = self.samples[after - 1].on_source.arc_length;
            let from = from.max(nodes[index - 1].arc_length);
            let to = self.samples[after].on_source.arc_length.max(from);
            nodes[index].arc_length = source.nearest(from, to, nodes[index].position).arc_length;
        }
    }
}

/// The `u` of the nearest pinned knots before and after a cubic, or else of the ends.
fn pinned_limits(nodes: &[Node], cubic: usize) -> [f64; 2] {
    let before = (0..=cubic).rfind(|&index| nodes[index].pinned);
    let after = (cubic + 1..nodes.len()).find(|&index| nodes[index].pinned);
    [before.unwrap_or(0), after.unwrap_or(nodes.len() - 1)].map(|index| index as f64)
}

/// Roughly the `u` at a fraction of the length of the cubic that starts at `start`.
fn parameter_by_length(cubics: &Cubics, start: f64) -> impl Fn(f64) -> f64 {
    // Few chords will do, since Newton's method corrects the result.
    const CHORDS: usize = 8;
    let point = |index: usize| cubics.position(start + index as f64 / CHORDS as f64);
    let mut lengths = [0.0; CHORDS + 1];
    for i in 0..CHORDS {
        lengths[i + 1] = lengths[i] + point(i).distance(point(i + 1));
    }
    move |fraction| {
        let length = fraction * lengths[CHORDS];
        let chord = lengths[1..CHORDS]
            .iter()
            .take_while(|&&other| other < length)
            .count();
        let chord_length = (lengths[chord + 1] - lengths[chord]).max(f64::MIN_POSITIVE);
        let within = (length - lengths[chord]) / chord_length;
        start + (chord as f64 + within.clamp(0.0, 1.0)) / CHORDS as f64
    }
}

/// The vertices between two points that are furthest from their chord on its left and
/// right, in order.
fn peaks(
    source: &Source,
    start: SourcePoint,
    end: SourcePoint,
    tolerance: f64,
) -> [Option<usize>; 2] {
    let chord @ [from, to] = [start.position, end.position];
    let mut peaks = [None; 2];
    let mut heights_squared = [(tolerance / PEAK_DIVISOR).powi(2); 2];
    for vertex in source.vertices_between(start.arc_length, end.arc_length) {
        let point = source.points[vertex];
        let offset = point - from.mix(to, project_onto_edge(point, chord));
        let side = usize::from((to - from).perp_dot(offset) > 0.0);
        if offset.length_squared() > heights_squared[side] {
            heights_squared[side] = offset.length_squared();
            peaks[side] = Some(vertex);
        }
    }
    let [right, left] = peaks;
    [left.min(right), left.max(right)]
}
