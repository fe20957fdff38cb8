//! The rows of the Markdown table of results.

use std::fmt;

/// Our cost against a peer's.
pub struct Row {
    work: &'static str,
    peer: &'static str,
    ours: f64,
    theirs: f64,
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
            ours,
            theirs,
            unit: "ns",
            target: None,
            growth: None,
        }
    }

    pub fn with_unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// This row, compared with the same one at ten times the size if there is that.
    pub fn with_growth(self, larger: Option<Self>) -> Self {
        Self {
            growth: larger.map(|larger| larger.ours / self.ours),
            ..self
        }
    }

    pub fn with_target(self, ratio: f64) -> Self {
        Self {
            target: Some(ratio),
            ..self
        }
    }

    fn format_cost(&self, cost: f64) -> String {
        let unit = self.unit;
        match cost {
            1e6.. if unit == "ns" => format!("{:.1} ms", cost / 1e6),
            1e4.. if unit == "ns" => format!("{:.0} µs", cost / 1e3),
            100.0.. => format!("{cost:.0} {unit}"),
            _ => format!("{cost:.1} {unit}"),
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { work, peer, .. } = self;
        let ours = self.format_cost(self.ours);
        let theirs = self.format_cost(self.theirs);
        let ratio = self.theirs / self.ours;
        let verdict = self.target.map_or(String::new(), |target| {
            // At most two decimals, with no trailing zeros.
            let rounded = (target * 100.0).round() / 100.0;
            let outcome = if ratio >= target { "met" } else { "**missed**" };
            format!("{rounded}: {outcome}")
        });
        let growth = self
            .growth
            .map_or(String::new(), |growth| format!("×{growth:.1}"));
        write!(
            f,
            "| {work} | {ours} | {peer} | {theirs} | {ratio:.2} | {verdict} | {growth} |"
        )
    }
}
