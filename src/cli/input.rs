//! Files, curves and numbers named on the command line.

use std::path::Path;

use curveyard::formats::{self, CurveEntry, Loaded, Scene, SpaceCurveEntry};
use curveyard::geometry::{self, MAX_COORDINATE};

use super::{Failure, tell};

/// Reads a file of any format, and passes on the reader's notes.
pub fn load(path: &Path) -> Result<Loaded, Failure> {
    if let (file, Some(name)) = split_name(path)
        && file.is_file()
    {
        let cause = format!(
            "this command takes the whole of {}; leave out #{name}",
            file.display()
        );
        return Err(Failure::Input(cause));
    }
    let loaded = formats::read_file(path)?;
    pass_on(path, &loaded.notes);
    Ok(loaded)
}

pub fn scene(path: &Path) -> Result<Scene, Failure> {
    Ok(load(path)?.scene)
}

pub fn pass_on(path: &Path, notes: &[String]) {
    for note in notes {
        tell("note", &format!("{}: {note}", path.display()));
    }
}

/// The measured curve that `FILE#NAME` names, or the only curve of `FILE`.
pub fn curve(argument: &Path) -> Result<geometry::Path, Failure> {
    measure(&entry(argument)?)
}

/// As [`curve`], but not measured.
pub fn entry(argument: &Path) -> Result<CurveEntry, Failure> {
    match any_entry(argument)? {
        AnyCurve::Plane(entry) => Ok(entry),
        AnyCurve::Space(entry) => Err(Failure::Input(format!(
            "{:?} is a space curve, and this command needs a plane one",
            entry.name
        ))),
    }
}

pub enum AnyCurve {
    Plane(CurveEntry),
    Space(SpaceCurveEntry),
}

impl AnyCurve {
    fn name(&self) -> &str {
        match self {
            Self::Plane(entry) => &entry.name,
            Self::Space(entry) => &entry.name,
        }
    }
}

/// As [`entry`], but it may be a space curve.
pub fn any_entry(argument: &Path) -> Result<AnyCurve, Failure> {
    let (file, name) = split_name(argument);
    let Scene {
        curves,
        space_curves,
        ..
    } = scene(file)?;
    let mut all: Vec<_> = curves.into_iter().map(AnyCurve::Plane).collect();
    all.extend(space_curves.into_iter().map(AnyCurve::Space));
    if let Some(index) = all
        .iter()
        .position(|curve| name.map_or(all.len() == 1, |name| curve.name() == name))
    {
        return Ok(all.swap_remove(index));
    }
    let (file, listed) = (file.display(), list_names(&all));
    Err(Failure::Input(match name {
        _ if all.is_empty() => format!("{file} has no curves"),
        Some(name) => format!("{file} has no curve called {name:?}; it has {listed}"),
        None => format!(
            "{file} has {} curves, so name one as FILE#NAME: {listed}",
            all.len()
        ),
    }))
}

pub fn measure_in_space(
    entry: &SpaceCurveEntry,
) -> Result<geometry::Path<geometry::DVec3>, Failure> {
    entry
        .curve
        .path()
        .map_err(|error| Failure::Input(format!("space curve {:?}: {error}", entry.name)))
}

/// Whether two arguments that [`curve`] accepts name the same curve of the same file.
pub fn same_curve(a: &Path, b: &Path) -> bool {
    let [(file_a, name_a), (file_b, name_b)] = [a, b].map(split_name);
    let real = |file: &Path| file.canonicalize().unwrap_or_else(|_| file.into());
    real(file_a) == real(file_b) && name_a.zip(name_b).is_none_or(|(a, b)| a == b)
}

pub fn measure(entry: &CurveEntry) -> Result<geometry::Path, Failure> {
    entry
        .curve
        .path()
        .map_err(|error| Failure::Input(format!("curve {:?}: {error}", entry.name)))
}

/// Refuses to write to the file that `source` is read from.
pub fn keep_source(source: &Path, target: &Path) -> Result<(), Failure> {
    let (file, _) = split_name(source);
    if target
        .canonicalize()
        .is_ok_and(|target| file.canonicalize().is_ok_and(|file| file == target))
    {
        let file = file.display();
        return Err(Failure::Input(format!(
            "writing over {file} would lose what was not read from it; give another name"
        )));
    }
    Ok(())
}

/// Both a file's name and a curve's may hold `#`, so the cut goes where it leaves a
/// real file.
fn split_name(argument: &Path) -> (&Path, Option<&str>) {
    let text = argument
        .to_str()
        .filter(|_| !argument.exists())
        .unwrap_or_default();
    let mut cuts = text
        .rmatch_indices('#')
        .map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    cuts.clone()
        .find(|(file, _)| file.is_file())
        .or_else(|| cuts.next())
        .unwrap_or((argument, None))
}

fn list_names(curves: &[AnyCurve]) -> String {
    const SHOWN: usize = 12;
    let names: Vec<_> = curves
        .iter()
        .take(SHOWN)
        .map(|curve| format!("{:?}", curve.name()))
        .collect();
    names.join(", ") + if curves.len() > SHOWN { ", …" } else { "" }
}

/// For clap: a finite number of a size that geometry works with.
pub fn number(text: &str) -> Result<f64, String> {
    let value = text
        .parse::<f64>()
        .ok()
        .filter(|value| value.abs() <= MAX_COORDINATE);
    value.ok_or_else(|| format!("expected a number within ±{MAX_COORDINATE:e}"))
}
