//! Files, curves and numbers named on the command line.

use std::path::Path;

use curveyard::formats::{self, CurveEntry, Loaded, Scene, SpaceCurveEntry};
use curveyard::geometry::{self, MAX_COORDINATE};

use super::point_list::ListArguments;
use super::{Failure, print_diagnostic};

/// An SVG can have thousands of curves, and an error should still fit a few lines.
const MAX_LISTED_NAMES: usize = 12;

/// Reads a file of any format, and prints the reader's notes.
pub fn load(path: &Path, list: &ListArguments) -> Result<Loaded, Failure> {
    if let (file, Some(name)) = split_name(path)
        && file.is_file()
    {
        let cause = format!(
            "this command takes the whole of {}; leave out #{name}",
            file.display()
        );
        return Err(Failure::Input(cause));
    }
    let loaded = formats::read_file_with(path, &list.options())?;
    print_notes(path, &list.notes_on_unused_flags(loaded.format));
    print_notes(path, &loaded.notes);
    Ok(loaded)
}

pub fn scene(path: &Path, list: &ListArguments) -> Result<Scene, Failure> {
    Ok(load(path, list)?.scene)
}

pub fn print_notes(path: &Path, notes: &[String]) {
    for note in notes {
        print_diagnostic("note", &format!("{}: {note}", path.display()));
    }
}

/// The measured curve that `FILE#NAME` names, or the only curve of `FILE`.
pub fn curve(argument: &Path, list: &ListArguments) -> Result<geometry::Path, Failure> {
    measure(&entry(argument, list)?)
}

/// As [`curve`], but not measured.
pub fn entry(argument: &Path, list: &ListArguments) -> Result<CurveEntry, Failure> {
    Ok(entry_in_scene(argument, list)?.0)
}

/// As [`entry`], and also what its scene holds besides curves.
pub fn entry_in_scene(
    argument: &Path,
    list: &ListArguments,
) -> Result<(CurveEntry, Scene), Failure> {
    match any_entry_in_scene(argument, list)? {
        (AnyCurve::Plane(entry), rest) => Ok((entry, rest)),
        (AnyCurve::Space(entry), _) => Err(Failure::Input(format!(
            "{:?} is a space curve, and this command needs a plane one",
            entry.name
        ))),
    }
}

#[expect(clippy::large_enum_variant, reason = "a command holds one or two")]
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
pub fn any_entry(argument: &Path, list: &ListArguments) -> Result<AnyCurve, Failure> {
    Ok(any_entry_in_scene(argument, list)?.0)
}

fn any_entry_in_scene(argument: &Path, list: &ListArguments) -> Result<(AnyCurve, Scene), Failure> {
    let (file, name) = split_name(argument);
    let loaded = load(file, list)?;
    let name = name.map(|name| loaded.resolve_name(name).to_owned());
    let mut scene = loaded.scene;
    let mut all: Vec<_> = scene.curves.drain(..).map(AnyCurve::Plane).collect();
    all.extend(scene.space_curves.drain(..).map(AnyCurve::Space));
    let is_wanted = |curve: &AnyCurve| match &name {
        Some(name) => curve.name() == name,
        None => all.len() == 1,
    };
    if let Some(index) = all.iter().position(is_wanted) {
        return Ok((all.swap_remove(index), scene));
    }
    let file = file.display();
    let listed = list_names(all.iter().map(AnyCurve::name));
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
    let (file_a, name_a) = split_name(a);
    let (file_b, name_b) = split_name(b);
    let canonical = |file: &Path| file.canonicalize().unwrap_or_else(|_| file.into());
    // A curve of an SVG also goes by its id.
    let are_aliases = |a, b| {
        formats::read_file(file_a).is_ok_and(|file| file.resolve_name(a) == file.resolve_name(b))
    };
    // An argument with no name means the file's only curve.
    canonical(file_a) == canonical(file_b)
        && name_a
            .zip(name_b)
            .is_none_or(|(a, b)| a == b || are_aliases(a, b))
}

pub fn measure(entry: &CurveEntry) -> Result<geometry::Path, Failure> {
    entry
        .curve
        .path()
        .map_err(|error| Failure::Input(format!("curve {:?}: {error}", entry.name)))
}

/// Refuses to write to the file that `source` is read from.
pub fn refuse_overwrite(source: &Path, target: &Path) -> Result<(), Failure> {
    let (file, _) = split_name(source);
    if let Ok(target) = target.canonicalize()
        && file.canonicalize().is_ok_and(|file| file == target)
    {
        let file = file.display();
        return Err(Failure::Input(format!(
            "writing over {file} would lose what was not read from it; give another name"
        )));
    }
    Ok(())
}

/// Keeps the images of a scene from `source` found when it is written to `target`.
pub fn move_images(scene: &mut Scene, source: &Path, target: &Path) {
    let (file, _) = split_name(source);
    if let (Some(from), Some(to)) = (file.parent(), target.parent())
        && from != to
        // What is piped in has no folder.
        && !from.starts_with("/dev")
    {
        scene.move_images(from, to);
    }
}

/// Splits `FILE#NAME`. Both a file's name and a curve's may hold `#`, so the cut goes
/// where it leaves a real file.
fn split_name(argument: &Path) -> (&Path, Option<&str>) {
    let text = argument
        .to_str()
        .filter(|_| !argument.exists())
        .unwrap_or_default();
    let mut cuts = text
        .rmatch_indices('#')
        .map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
    // If no cut leaves one, the last `#` is the likeliest to have been meant.
    cuts.clone()
        .find(|(file, _)| file.is_file())
        .or_else(|| cuts.next())
        .unwrap_or((argument, None))
}

/// The first few names, quoted.
pub fn list_names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = if names.len() > MAX_LISTED_NAMES {
        ", …"
    } else {
        ""
    };
    let quoted = names.take(MAX_LISTED_NAMES).map(|name| format!("{name:?}"));
    quoted.collect::<Vec<_>>().join(", ") + more
}

/// For clap: a finite number of a size that geometry works with.
pub fn number(text: &str) -> Result<f64, String> {
    let value = text
        .parse::<f64>()
        .ok()
        .filter(|value| value.abs() <= MAX_COORDINATE);
    value.ok_or_else(|| format!("expected a number within ±{MAX_COORDINATE:e}"))
}
