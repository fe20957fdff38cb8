//! `curveyard distance`: the Fréchet and Hausdorff distances of two curves.

use std::io::{self, Write};
use std::path::PathBuf;

use curveyard::geometry::{Curve, DVec2, DistanceError, Farthest, Hausdorff, Path, frechet};

use super::point_list::ListArguments;
use super::{Failure, input, output};

/// The default tolerance, as a share of the curves' size: the seven digits of a table.
const CURVE_TOLERANCE: f64 = 1e-7;
/// Polylines need no flattening, so more digits cost little.
const POLYLINE_TOLERANCE: f64 = 1e-9;
/// The least default, as a share of the largest coordinate. Small curves far from the
/// origin have lost finer detail to rounding.
const ROUNDING_TOLERANCE: f64 = 1e-12;

#[derive(clap::Args)]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    #[arg(value_name = "CURVE")]
    a: PathBuf,
    /// The curve to compare it with
    #[arg(value_name = "CURVE")]
    b: PathBuf,
    /// The largest error allowed [default: 1e-7 of the curves' size, or 1e-9 for
    /// polylines]
    #[arg(long, value_name = "E", value_parser = input::number, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Compare the knots alone, as finite sets
    #[arg(long)]
    points: bool,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArguments,
}

#[derive(serde::Serialize)]
struct Report {
    /// Sets and curves with gaps can't be walked, and so have no Fréchet distance.
    frechet: Option<f64>,
    hausdorff: f64,
    a_to_b: f64,
    b_to_a: f64,
    /// The point of the first curve, and its nearest on the second.
    a_to_b_points: [DVec2; 2],
    b_to_a_points: [DVec2; 2],
}

impl Report {
    fn new(frechet: Option<f64>, hausdorff: Hausdorff) -> Self {
        let Hausdorff { a_to_b, b_to_a, .. } = hausdorff;
        Self {
            frechet,
            hausdorff: hausdorff.two_sided().distance,
            a_to_b: a_to_b.distance,
            b_to_a: b_to_a.distance,
            a_to_b_points: [a_to_b.from, a_to_b.to],
            b_to_a_points: [b_to_a.from, b_to_a.to],
        }
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let entry_a = input::entry(&arguments.a, &arguments.list)?;
    let entry_b = input::entry(&arguments.b, &arguments.list)?;
    let a = input::measure(&entry_a)?;
    let b = input::measure(&entry_b)?;

    let mut frechet_distance = None;
    let hausdorff = if arguments.points {
        // Sets need no tolerance, but a wrong one is refused all the same.
        if let Some(tolerance) = arguments.tolerance.filter(|&tolerance| tolerance <= 0.0) {
            return Err(DistanceError::NotPositive(tolerance).into());
        }
        let knots_a = knots(&entry_a.curve, &a);
        let knots_b = knots(&entry_b.curve, &b);
        Hausdorff::between_points(&knots_a, &knots_b)
            .ok_or_else(|| Failure::Input("a curve has no knots to compare".into()))?
    } else {
        let tolerance = arguments
            .tolerance
            .unwrap_or_else(|| default_tolerance(&a, &b));
        if !a.has_gaps() && !b.has_gaps() {
            frechet_distance = Some(frechet(&a, &b, tolerance)?);
        }
        Hausdorff::between(&a, &b, tolerance)?
    };

    if arguments.json {
        output::json(out, &Report::new(frechet_distance, hausdorff))?;
    } else {
        write_table(out, frechet_distance, hausdorff)?;
    }
    Ok(())
}

fn write_table(out: &mut impl Write, frechet: Option<f64>, hausdorff: Hausdorff) -> io::Result<()> {
    let point = |DVec2 { x, y }| format!("({}, {})", output::rounded(x), output::rounded(y));
    let row = |name: &str, farthest: Farthest| {
        let distance = output::rounded(farthest.distance);
        [
            name.into(),
            distance,
            point(farthest.from),
            point(farthest.to),
        ]
    };
    let mut rows = vec![["measure", "distance", "from", "to"].map(String::from)];
    if let Some(distance) = frechet.map(output::rounded) {
        rows.push(["frechet".into(), distance, String::new(), String::new()]);
    }
    rows.push(row("hausdorff", hausdorff.two_sided()));
    rows.push(row("a_to_b", hausdorff.a_to_b));
    rows.push(row("b_to_a", hausdorff.b_to_a));
    output::table(out, rows)
}

/// The points at which a curve's pieces meet or end, or through which a Lagrange curve
/// is laid.
fn knots(curve: &Curve, path: &Path) -> Vec<DVec2> {
    // The binary can't match `Curve` exhaustively. The rest needs only the path, so it
    // suits any kind whose knots are the ends of its segments.
    if let Curve::Lagrange(lagrange) = curve {
        return lagrange.points.clone();
    }
    let starts = path.runs().map(|run| run[0].bezier().start());
    let ends = path.segments().iter().map(|segment| segment.bezier().end());
    starts.chain(ends).collect()
}

fn default_tolerance(a: &Path, b: &Path) -> f64 {
    let mut segments = a.segments().iter().chain(b.segments());
    let are_polylines = segments.all(|segment| segment.bezier().degree() <= 1);
    let share = if are_polylines {
        POLYLINE_TOLERANCE
    } else {
        CURVE_TOLERANCE
    };
    let size = a.bounds().size().length().max(b.bounds().size().length());
    let both = a.bounds().union(b.bounds());
    let largest_coordinate = both.min.abs().max(both.max.abs()).max_element();
    (size * share)
        .max(ROUNDING_TOLERANCE * largest_coordinate)
        .max(f64::MIN_POSITIVE)
}
