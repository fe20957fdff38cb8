//! Files, curves and numbers named on the command line.

use std::path::Path;

use curveyard::formats::{self, CurveEntry, Loaded, Scene};
use curveyard::geometry::{self, MAX_COORDINATE};

use super::{Failure, tell};

/// Reads a file of any format, and passes on the reader's notes.
pub fn load(path: &Path) -> Result<Loaded, Failure> {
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
    let (file, name) = split_name(argument);
    let curves = scene(file)?.curves;
    let found = match (name, &curves[..]) {
        (Some(name), _) => curves.iter().find(|entry| entry.name == name),
        (None, [only]) => Some(only),
        (None, _) => None,
    };
    found.cloned().map(Ok).unwrap_or_else(|| {
        let (file, names) = (file.display(), list_names(&curves));
        Err(Failure::Input(match name {
            _ if curves.is_empty() => format!("{file} has no curves"),
            Some(name) => format!("{file} has no curve called {name:?}; it has {names}"),
            None => format!("{file} has {} curves, so name one as FILE#NAME: {names}", curves.len()),
        }))
    })
}

/// Whether two arguments that [`curve`] accepts name the same curve of the same file.
pub fn same_curve(a: &Path, b: &Path) -> bool {
    let [(file_a, name_a), (file_b, name_b)] = [a, b].map(split_name);
    let real = |file: &Path| file.canonicalize().unwrap_or_else(|_| file.into());
    real(file_a) == real(file_b) && name_a.zip(name_b).is_none_or(|(a, b)| a == b)
}

pub fn measure(entry: &CurveEntry) -> Result<geometry::Path, Failure> {
    entry.curve.path().map_err(|error| Failure::Input(format!("curve {:?}: {error}", entry.name)))
}

/// Refuses to write to the file that `source` is read from.
pub fn keep_source(source: &Path, target: &Path) -> Result<(), Failure> {
    let (file, _) = split_name(source);
    if target.canonicalize().is_ok_and(|target| file.canonicalize().is_ok_and(|file| file == target)) {
        let file = file.display();
        return Err(Failure::Input(format!(
            "writing over {file} would lose what was not read from it; give another name"
        )));
    }
    Ok(())
}

/// Both a file's name and a curve's may hold `#`, so the cut goes where it leaves a real file.
fn split_name(argument: &Path) -> (&Path, Option<&str>) {
    let text = argument.to_str().filter(|_| !argument.exists()).unwrap_or_default();
    let mut cuts = text.rmatch_indices('#').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    cuts.clone().find(|(file, _)| file.is_file()).or_else(|| cuts.next()).unwrap_or((argument, None))
}

fn list_names(curves: &[CurveEntry]) -> String {
    const SHOWN: usize = 12;
    let names: Vec<_> = curves.iter().take(SHOWN).map(|entry| format!("{:?}", entry.name)).collect();
    names.join(", ") + if curves.len() > SHOWN { ", …" } else { "" }
}

/// For clap: a finite number of a size that geometry works with.
pub fn number(text: &str) -> Result<f64, String> {
    let value = text.parse::<f64>().ok().filter(|value| value.abs() <= MAX_COORDINATE);
    value.ok_or_else(|| format!("expected a number within ±{MAX_COORDINATE:e}"))
}
