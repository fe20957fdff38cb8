//! Timing, and the rows of the table.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

const LEAST_ROUNDS: u32 = 10;
const LEAST_TIME: Duration = Duration::from_secs(1);

/// One run of a contender, which returns the nanoseconds that it took for each item.
pub type Contender<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// The contender that does `work` on each item.
pub fn each<'a, T, R>(items: &'a [T], mut work: impl FnMut(&T) -> R + 'a) -> Contender<'a> {
    Box::new(move || {
        let start = Instant::now();
        for item in black_box(items) {
            black_box(work(item));
        }
        start.elapsed().as_secs_f64() * 1e9 / items.len() as f64
    })
}

/// The best time of each. They take turns, so that other load on the machine falls on
/// all alike.
pub fn race<const N: usize>(mut contenders: [Contender; N]) -> [f64; N] {
    let (start, mut rounds, mut best) = (Instant::now(), 0, [f64::INFINITY; N]);
    while rounds < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            *best = best.min(contender());
        }
        rounds += 1;
    }
    best
}

/// Our cost against a peer's.
pub struct Row {
    work: &'static str,
    peer: &'static str,
    costs: [f64; 2],
    unit: &'static str,
    /// The least ratio of the peer's cost to ours that will do.
    target: Option<f64>,
    /// Our cost at ten times the size, as a multiple of this one.
    growth: Option<f64>,
}

impl Row {
    pub const HEADING: &str = "| work | ours | peer | theirs | theirs ÷ ours | target | ours at 10× the size |\n|---|--:|---|--:|--:|---|--:|";

    pub fn new(work: &'static str, ours: f64, peer: &'static str, theirs: f64) -> Self {
        Self {
            work,
            peer,
            costs: [ours, theirs],
            unit: "ns",
            target: None,
            growth: None,
        }
    }

    pub fn counting(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub fn growing_to(self, larger: Option<Self>) -> Self {
        Self {
            growth: larger.map(|larger| larger.costs[0] / self.costs[0]),
            ..self
        }
    }

    pub fn target(self, ratio: f64) -> Self {
        Self {
            target: Some(ratio),
            ..self
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            work,
            peer,
            costs,
            unit,
            target,
            growth,
        } = *self;
        let [ours, theirs] = costs.map(|cost| match cost {
            1e6.. if unit == "ns" => format!("{:.1} ms", cost / 1e6),
            1e4.. if unit == "ns" => format!("{:.0} µs", cost / 1e3),
            100.0.. => format!("{cost:.0} {unit}"),
            _ => format!("{cost:.1} {unit}"),
        });
        let ratio = costs[1] / costs[0];
        let verdict = target.map_or(String::new(), |least| {
            format!(
                "{}: {}",
                (least * 100.0).round() / 100.0,
                if ratio >= least { "met" } else { "**missed**" }
            )
        });
        let growth = growth.map_or(String::new(), |growth| format!("×{growth:.1}"));
        write!(
            f,
            "| {work} | {ours} | {peer} | {theirs} | {ratio:.2} | {verdict} | {growth} |"
        )
    }
}
