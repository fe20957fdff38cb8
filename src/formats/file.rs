//! Reading files from disk, and writing them, in the format that each is.

use std::path::Path;

use super::atomic::write_atomically;
use super::export::export;
use super::import::import;
use super::limits::{MAX_FILE_BYTES, check_file_size, read_bounded};
use super::{FileError, FormatError, Loaded, ReadOptions, Scene};

/// Reads the scene file at `path`.
///
/// # Errors
/// If it can't be read, is over 256 MiB, or is no valid scene.
pub fn read_scene(path: impl AsRef<Path>) -> Result<Loaded, FileError> {
    read_with(path.as_ref(), Scene::from_bytes)
}

/// Reads the scene, SVG, point list or patch file at `path`. Where the extension
/// doesn't say which, the content does.
///
/// # Errors
/// If it can't be read, is past a limit, or is not valid.
pub fn read_file(path: impl AsRef<Path>) -> Result<Loaded, FileError> {
    read_file_with(path, &ReadOptions::default())
}

/// As [`read_file`], with a choice of how a point list or an SVG is read.
///
/// ```no_run
/// use curveyard::formats::{Column, ReadOptions, read_file_with};
///
/// let mut options = ReadOptions::default();
/// options.point_list.columns = Some([Column::Number(1), Column::Name("z".into())]);
/// options.point_list.closed = true;
/// let lap = read_file_with("lap.csv", &options)?;
///
/// options.keep_style = true;
/// let logo = read_file_with("logo.svg", &options)?;
/// # Ok::<(), curveyard::formats::FileError>(())
/// ```
///
/// # Errors
/// Also if a point list lacks a chosen column.
pub fn read_file_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, FileError> {
    let path = path.as_ref();
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    read_with(path, |bytes| {
        import(bytes, &name, &extension(path), options)
    })
}

/// The file at `path` with its style, if it is a valid SVG.
#[cfg(feature = "editor")]
pub(crate) fn styled_svg(path: &Path) -> Option<Loaded> {
    let options = ReadOptions {
        keep_style: true,
        ..ReadOptions::default()
    };
    let extension = extension(path);
    let read = |bytes: &[u8]| match super::import::detect_format(bytes, &extension)? {
        super::Format::Svg => import(bytes, "", &extension, &options).map(Some),
        _ => Ok(None),
    };
    // A pipe can be read only once, and the caller may read it again.
    path.is_file().then(|| read_with(path, read).ok())??
}

/// Writes `scene` to `path` as a scene file. A failure leaves an older file there
/// whole.
///
/// # Errors
/// If the file can't be written, or the scene is one that could not be read back.
pub fn write_scene(path: impl AsRef<Path>, scene: &Scene) -> Result<(), FileError> {
    write_as(path.as_ref(), scene, "json").map(drop)
}

/// As [`write_scene`], in the format of the extension: `.json`, `.svg`, `.csv`
/// (samples), `.js` (Canvas calls) or `.obj` (surfaces). Returns notes on what that
/// format leaves out or approximates.
///
/// An SVG embeds the scene's images, which are found from the folder of `path`. For a scene
/// from another folder, call [`Scene::move_images`] first.
///
/// # Errors
/// If the extension is none of these, the scene is not valid, or the file can't be
/// written.
pub fn write_file(path: impl AsRef<Path>, scene: &Scene) -> Result<Vec<String>, FileError> {
    write_as(path.as_ref(), scene, &extension(path.as_ref()))
}

pub(super) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

pub(super) fn read_with<T>(
    path: &Path,
    read: impl FnOnce(&[u8]) -> Result<T, FormatError>,
) -> Result<T, FileError> {
    let bytes = read_bounded(path, MAX_FILE_BYTES).map_err(|cause| FileError::Read {
        path: path.into(),
        cause,
    })?;
    let loaded = check_file_size(bytes.len()).and_then(|()| read(&bytes));
    loaded.map_err(|cause| FileError::Content {
        path: path.into(),
        cause,
    })
}

fn write_as(path: &Path, scene: &Scene, extension: &str) -> Result<Vec<String>, FileError> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let (text, notes) = export(scene, extension, folder).map_err(|cause| FileError::Content {
        path: path.into(),
        cause,
    })?;
    write_atomically(path, text.as_bytes()).map(|()| notes)
}
