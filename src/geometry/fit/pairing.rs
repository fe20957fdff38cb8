//! Samples of the source, each paired with a place on the cubics, in the same order on
//! both.

use glam::DVec2;

use super::node::{Cubics, Node};
use super::source::Source;
use crate::geometry::Point;
use crate::geometry::distance::along_edge;

/// How many parts each cubic's stretch of the source is sampled in.
const PARTS: u32 = 10;

#[derive(Clone, Copy)]
struct Sample {
    point: DVec2,
    station: f64,
    u: f64,
    /// The pinned knots on either side, which `u` doesn't pass.
    limits: [f64; 2],
}

/// How far the cubics are from the source at one place.
pub struct Miss {
    pub u: f64,
    /// The way in which moving the cubic there adds to the miss.
    pub direction: DVec2,
    /// In tolerances.
    pub size: f64,
}

#[derive(Clone)]
pub struct Pairing(Vec<Sample>);

impl Pairing {
    /// Takes from each part its start and the vertices that stand out most to each
    /// side, so that the number of samples doesn't depend on how densely the source is
    /// drawn.
    pub fn new(nodes: &[Node], source: &Source, tolerance: f64) -> Self {
        let cubics = Cubics::new(nodes);
        let mut samples = Vec::with_capacity(nodes.len() * 2 * PARTS as usize);
        for (index, pair) in nodes.windows(2).enumerate() {
            let first = nodes[..=index]
                .iter()
                .rposition(|node| node.pinned)
                .unwrap_or(0);
            let last = (index + 1..nodes.len())
                .find(|&i| nodes[i].pinned)
                .unwrap_or(nodes.len() - 1);
            let limits = [first as f64, last as f64];
            let share = |part: u32| f64::from(part) / f64::from(PARTS);
            let (from, to) = (pair[0].station, pair[1].station);
            let u_at = by_length(&cubics, index as f64);
            let mut start = (from, source.at(from));
            for part in 1..=PARTS {
                let station = from.mix(to, share(part));
                let end = (station, source.at(station));
                let peaks = peaks(source, start, end, tolerance).into_iter().flatten();
                let peaks = peaks.map(|vertex| (source.stations[vertex], source.points[vertex]));
                for (station, point) in [start].into_iter().chain(peaks) {
                    let u = u_at(if to > from {
                        (station - from) / (to - from)
                    } else {
                        0.0
                    });
                    samples.push(Sample {
                        point,
                        station,
                        u,
                        limits,
                    });
                }
                start = end;
            }
        }
        let (station, u) = (nodes[nodes.len() - 1].station, (nodes.len() - 1) as f64);
        samples.push(Sample {
            point: source.at(station),
            station,
            u,
            limits: [u; 2],
        });
        let mut pairing = Self(samples);
        pairing.project(&cubics);
        pairing
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Moves each `u` towards its sample's nearest point, and then puts them back in
    /// order.
    pub fn project(&mut self, cubics: &Cubics) {
        for _ in 0..2 {
            for Sample {
                point, u, limits, ..
            } in &mut self.0[1..]
            {
                let [at, velocity, acceleration] = cubics.at(*u);
                let (offset, speed) = (at - *point, velocity.length_squared());
                let slope = (speed + offset.dot(acceleration))
                    .max(speed / 2.0)
                    .max(f64::MIN_POSITIVE);
                *u = (*u - (offset.dot(velocity) / slope).clamp(-0.15, 0.15))
                    .clamp(limits[0], limits[1]);
            }
        }
        if self.0.is_sorted_by(|a, b| a.u <= b.u) {
            return;
        }
        // Samples that go back share the place midway between the furthest ahead and
        // behind.
        let mut behind: Vec<_> = self.0.iter().map(|sample| sample.u).collect();
        (1..behind.len())
            .rev()
            .for_each(|i| behind[i - 1] = behind[i - 1].min(behind[i]));
        let mut ahead = 0.0_f64;
        for (sample, behind) in self.0.iter_mut().zip(behind) {
            ahead = ahead.max(sample.u);
            sample.u = ahead.midpoint(behind);
        }
    }

    /// The miss at each sample, and between two samples where the cubics have room to
    /// stray.
    pub fn misses(&self, cubics: &Cubics, source: &Source, tolerance: f64) -> Vec<Miss> {
        let miss = |u: f64, offset: DVec2, velocity: DVec2| {
            let size = offset.length();
            let direction = if size > 1e-6 * tolerance {
                offset * size.recip()
            } else {
                velocity.perp().normalize_or_zero()
            };
            Miss {
                u,
                direction,
                size: size / tolerance,
            }
        };
        let mut misses = Vec::with_capacity(self.0.len() + 8);
        let (mut previous, mut heading) = (&self.0[0], DVec2::ZERO);
        for sample in &self.0[1..] {
            let [at, velocity, _] = cubics.at(sample.u);
            if sample.u - previous.u > 0.25 || heading.dot(velocity) < 0.0 {
                let u = previous.u.midpoint(sample.u);
                let [between, velocity, _] = cubics.at(u);
                let nearest = source.nearest(previous.station, sample.station, between).1;
                misses.extend(
                    Some(miss(u, between - nearest, velocity)).filter(|miss| miss.size > 0.5),
                );
            }
            misses.push(miss(sample.u, at - sample.point, velocity));
            (previous, heading) = (sample, velocity);
        }
        misses
    }

    /// Pairs each knot that may move with the place on the source that it has slid to.
    pub fn restation(&self, nodes: &mut [Node], source: &Source) {
        for index in 1..nodes.len() - 1 {
            if !nodes[index].pinned {
                let after = self
                    .0
                    .partition_point(|sample| sample.u < index as f64)
                    .clamp(1, self.0.len() - 1);
                let from = self.0[after - 1].station.max(nodes[index - 1].station);
                nodes[index].station = source
                    .nearest(from, self.0[after].station.max(from), nodes[index].at)
                    .0;
            }
        }
    }
}

/// Roughly the `u` at a share of the length of the cubic that starts at `start`.
fn by_length(cubics: &Cubics, start: f64) -> impl Fn(f64) -> f64 {
    const STEPS: usize = 8;
    let point = |step: usize| cubics.at(start + step as f64 / STEPS as f64)[0];
    let mut lengths = [0.0; STEPS + 1];
    (0..STEPS).for_each(|i| lengths[i + 1] = lengths[i] + point(i).distance(point(i + 1)));
    move |share| {
        let length = share * lengths[STEPS];
        let step = lengths[1..STEPS]
            .iter()
            .take_while(|&&other| other < length)
            .count();
        let within =
            (length - lengths[step]) / (lengths[step + 1] - lengths[step]).max(f64::MIN_POSITIVE);
        start + (step as f64 + within.clamp(0.0, 1.0)) / STEPS as f64
    }
}

/// The vertices between two places that are furthest from their chord on its left and
/// right, in order.
fn peaks(
    source: &Source,
    start: (f64, DVec2),
    end: (f64, DVec2),
    tolerance: f64,
) -> [Option<usize>; 2] {
    let chord = [start.1, end.1];
    let mut peaks = [((tolerance / 50.0).powi(2), None); 2];
    for vertex in source.between(start.0, end.0) {
        let point = source.points[vertex];
        let offset = point - start.1.mix(end.1, along_edge(point, chord));
        let peak = &mut peaks[usize::from((end.1 - start.1).perp_dot(offset) > 0.0)];
        if offset.length_squared() > peak.0 {
            *peak = (offset.length_squared(), Some(vertex));
        }
    }
    let [(_, left), (_, right)] = peaks;
    [left.min(right), left.max(right)]
}
