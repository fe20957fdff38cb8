//! `curveyard distance`

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::{Curve, DVec2, DistanceError, Hausdorff, Path, frechet};

use super::{Failure, input, output};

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

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (entry_a, entry_b) = (input::entry(&arguments.a)?, input::entry(&arguments.b)?);
    let (a, b) = (input::measure(&entry_a)?, input::measure(&entry_b)?);
    let (frechet, hausdorff) = if arguments.points {
        if let Some(tolerance) = arguments.tolerance.filter(|&tolerance| tolerance <= 0.0) {
            return Err(DistanceError::NotPositive(tolerance).into());
        }
        let hausdorff =
            Hausdorff::between_points(&knots(&entry_a.curve, &a), &knots(&entry_b.curve, &b));
        (
            None,
            hausdorff.ok_or_else(|| Failure::Input("a curve has no knots to compare".into()))?,
        )
    } else {
        let tolerance = arguments
            .tolerance
            .unwrap_or_else(|| default_tolerance(&a, &b));
        let is_walkable = !a.has_gaps() && !b.has_gaps();
        (
            is_walkable
                .then(|| frechet(&a, &b, tolerance))
                .transpose()?,
            Hausdorff::between(&a, &b, tolerance)?,
        )
    };
    let Hausdorff { a_to_b, b_to_a, .. } = hausdorff;
    let report = Report {
        frechet,
        hausdorff: hausdorff.two_sided().distance,
        a_to_b: a_to_b.distance,
        b_to_a: b_to_a.distance,
        a_to_b_points: [a_to_b.from, a_to_b.to],
        b_to_a_points: [b_to_a.from, b_to_a.to],
    };
    if arguments.json {
        return Ok(output::json(out, &report)?);
    }
    let place = |point: DVec2| {
        format!(
            "({}, {})",
            output::rounded(point.x),
            output::rounded(point.y)
        )
    };
    let sides = [
        ("hausdorff", hausdorff.two_sided()),
        ("a_to_b", a_to_b),
        ("b_to_a", b_to_a),
    ]
    .map(|(name, side)| {
        [
            name.into(),
            output::rounded(side.distance),
            place(side.from),
            place(side.to),
        ]
    });
    let frechet = frechet.map(|leash| {
        [
            "frechet".into(),
            output::rounded(leash),
            String::new(),
            String::new(),
        ]
    });
    let header = ["measure", "distance", "from", "to"].map(String::from);
    Ok(output::table(
        out,
        [header].into_iter().chain(frechet).chain(sides),
    )?)
}

/// The points at which a curve's pieces meet or end, or through which a Lagrange curve
/// is laid.
fn knots(curve: &Curve, path: &Path) -> Vec<DVec2> {
    match curve {
        Curve::Lagrange(lagrange) => lagrange.points.clone(),
        _ => {
            let ends = path.segments().iter().map(|segment| segment.bezier().end());
            path.runs()
                .map(|run| run[0].bezier().start())
                .chain(ends)
                .collect()
        }
    }
}

/// Polylines need no flattening, so more digits cost little.
fn default_tolerance(a: &Path, b: &Path) -> f64 {
    let straight = a
        .segments()
        .iter()
        .chain(b.segments())
        .all(|segment| segment.bezier().degree() <= 1);
    let both = a.bounds().union(b.bounds());
    let rounding = 1e-12 * both.min.abs().max(both.max.abs()).max_element();
    let size = a.bounds().size().length().max(b.bounds().size().length());
    (size * if straight { 1e-9 } else { 1e-7 })
        .max(rounding)
        .max(f64::MIN_POSITIVE)
}
