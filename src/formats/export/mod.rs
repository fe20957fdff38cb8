//! Scenes out, in formats that hold less than a scene file.

mod animation;
mod canvas;
mod keyframes;
mod obj;
mod samples;
mod svg;

use std::fmt;

use glam::{DVec2, dvec2};

pub(crate) use svg::{Body, Corridor, Movers, Still};

use super::limits::check_file_size;
use super::{CurveEntry, FormatError, ObjectKind, Scene};
use crate::geometry::{Bounds, Path};

/// How far cubics may be from a curve of higher degree, as a share of its size.
const CUBIC_TOLERANCE: f64 = 1e-5;
/// Printing two digits can round a number down by 5%, and an error bound must not
/// shrink.
const ERROR_ROUNDING_MARGIN: f64 = 1.05;
/// The curves' size over the margin around them, which keeps strokes from being cut
/// off.
const SIZE_PER_MARGIN: f64 = 20.0;

/// The text of `scene` in the format of a lower-case `extension`, and notes on what
/// that loses. The paths of its images lead from `folder`.
pub(super) fn export(
    scene: &Scene,
    extension: &str,
    folder: &std::path::Path,
) -> Result<(String, Vec<String>), FormatError> {
    let mut text = Draft::default();
    let notes = match extension {
        "json" => write!(text, "{}", scene.to_json()?).map(|()| Vec::new()),
        "obj" => obj::write(scene, &mut text),
        "svg" => write_curves(scene, extension, folder, &mut text, svg::write),
        "csv" => write_curves(scene, extension, folder, &mut text, samples::write),
        "js" => write_curves(scene, extension, folder, &mut text, canvas::write),
        _ => Err(FormatError::new(
            "the name must end in .json, .svg, .csv, .js or .obj, to say which format to write",
        )),
    }?;
    Ok((text.0, notes))
}

/// Writes a format that holds the plane curves, and gives the notes.
fn write_curves(
    scene: &Scene,
    extension: &str,
    folder: &std::path::Path,
    text: &mut Draft,
    write: fn(&mut Export) -> Result<(), FormatError>,
) -> Result<Vec<String>, FormatError> {
    scene.validate()?;
    let paths = scene.paths()?;
    let mut export = Export {
        scene,
        paths: &paths,
        folder,
        text,
        error: 0.0,
        notes: Vec::new(),
    };
    write(&mut export)?;

    let mut notes = Vec::new();
    if export.error > 0.0 {
        let how = if extension == "csv" {
            "lines between the samples"
        } else {
            "cubics in place of higher degrees"
        };
        let bound = export.error * ERROR_ROUNDING_MARGIN;
        notes.push(format!("{how} are within {bound:.1e} units of the curves"));
    }
    notes.append(&mut export.notes);
    let mut held = vec![ObjectKind::Curve];
    if extension == "svg" {
        held.extend([ObjectKind::Follower, ObjectKind::Props, ObjectKind::Picture]);
        let navigators = scene.followers.iter().filter(|it| it.navigates()).count();
        if navigators > 0 {
            notes.push(format!(
                "followers that keep to their first curve, since .svg holds no routes: {navigators}"
            ));
        }
    } else {
        notes.extend(left_out(count_paints(scene), extension));
    }
    notes.extend(left_out(count_others(scene, &held), extension));
    Ok(notes)
}

/// How many objects the scene has of each kind that a format has not `dealt_with`, so
/// that a new kind is never left out without a word. No export holds properties either.
fn count_others(scene: &Scene, dealt_with: &[ObjectKind]) -> Vec<(String, usize)> {
    let kinds = ObjectKind::ALL.into_iter();
    kinds
        .filter(|kind| !dealt_with.contains(kind))
        .map(|kind| (kind.plural(), scene.entries_of(kind).len()))
        .chain([("properties".into(), scene.property_count())])
        .collect()
}

/// How many strokes and fills the curves have, which only an SVG holds.
fn count_paints(scene: &Scene) -> Vec<(String, usize)> {
    let strokes = scene.curves.iter().filter(|it| it.stroke.is_some());
    let fills = scene.curves.iter().filter(|it| it.fill.is_some());
    vec![
        ("strokes".into(), strokes.count()),
        ("fills".into(), fills.count()),
    ]
}

fn left_out(counts: Vec<(String, usize)>, extension: &str) -> impl Iterator<Item = String> {
    let lost = counts.into_iter().filter(|&(_, count)| count > 0);
    lost.map(move |(what, count)| {
        format!("{what} left out, which .{extension} can't hold: {count}")
    })
}

/// Text for `write!` that refuses to outgrow a file, since a small scene can ask for
/// gigabytes.
#[derive(Default)]
struct Draft(String);

impl Draft {
    fn write_fmt(&mut self, text: fmt::Arguments) -> Result<(), FormatError> {
        fmt::write(&mut self.0, text).map_err(FormatError::new)?;
        check_file_size(self.0.len())
    }
}

/// A file of plane curves being written.
struct Export<'a> {
    scene: &'a Scene,
    /// The path of each curve.
    paths: &'a [Path],
    /// Where the paths of its images lead from.
    folder: &'a std::path::Path,
    text: &'a mut Draft,
    /// The largest tolerance that an approximation has used.
    error: f64,
    /// What else the format could not hold.
    notes: Vec<String>,
}

/// A command that SVG and Canvas share, with y pointing down as it does there.
enum PathCommand<'a> {
    Move(DVec2),
    /// A line, quadratic or cubic, without its start.
    Draw(&'a [DVec2]),
    Close,
}

impl<'a> Export<'a> {
    fn curves(&self) -> impl Iterator<Item = (&'a CurveEntry, &'a Path)> + use<'a> {
        self.scene.curves.iter().zip(self.paths)
    }

    /// The box around all curves and `others` with a margin, with y pointing down.
    fn frame(&self, others: impl IntoIterator<Item = Bounds>) -> Bounds {
        let all = self
            .paths
            .iter()
            .map(Path::bounds)
            .chain(others)
            .reduce(Bounds::union)
            .unwrap_or(Bounds::at(DVec2::ZERO));
        let size = all.size().max_element();
        let margin = if size > 0.0 {
            size / SIZE_PER_MARGIN
        } else {
            1.0
        };
        Bounds::at(flip_y(all.min))
            .including(flip_y(all.max))
            .padded(DVec2::splat(margin))
    }

    /// Adds what `format_command` makes of each command that draws `path`.
    fn write_path(&mut self, path: &Path, format_command: impl Fn(PathCommand) -> String) {
        let tolerance = CUBIC_TOLERANCE * path.bounds().size().length();
        let has_gaps = path.has_gaps();
        for run in path.runs() {
            let start = run[0].bezier().start();
            let end = run[run.len() - 1].bezier().end();
            self.text.0 += &format_command(PathCommand::Move(flip_y(start)));
            for bezier in run.iter().map(|segment| segment.bezier()) {
                if bezier.degree() > 3 {
                    self.error = self.error.max(tolerance);
                }
                bezier.for_each_cubic(tolerance, &mut |piece| {
                    // A single point is drawn as a line of no length.
                    let after_start = &piece.points()[piece.degree().min(1)..];
                    let points: Vec<_> = after_start.iter().copied().map(flip_y).collect();
                    self.text.0 += &format_command(PathCommand::Draw(&points));
                });
            }
            // A path with gaps may still have runs that are loops.
            let is_loop = if has_gaps {
                start == end
            } else {
                path.is_closed()
            };
            if is_loop {
                self.text.0 += &format_command(PathCommand::Close);
            }
        }
    }
}

fn flip_y(point: DVec2) -> DVec2 {
    // Adding zero turns −0 into 0.
    dvec2(point.x, -point.y) + 0.0
}

/// The coordinates of `points` in full precision, with `separator` between them.
fn coordinates(points: &[DVec2], separator: &str) -> String {
    points
        .iter()
        .flat_map(|point| [point.x.to_string(), point.y.to_string()])
        .collect::<Vec<_>>()
        .join(separator)
}
