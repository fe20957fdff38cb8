//! Reading from and writing to disk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::export::export;
use super::import::has_patches;
use super::{FileError, Format, FormatError, Loaded, Scene};

const MAX_FILE_MEBIBYTES: u64 = 256;

/// Reads the scene file at `path`.
///
/// # Errors
/// If it can't be read, is over 256 MiB, or is no valid scene.
pub fn read_scene(path: &Path) -> Result<Loaded, FileError> {
    read_with(path, Scene::from_bytes)
}

/// Reads the scene, SVG, point list or patch file at `path`. Where the extension doesn't say which, the content
/// does.
///
/// # Errors
/// If it can't be read, is past a limit, or is not valid.
pub fn read_file(path: &Path) -> Result<Loaded, FileError> {
    let name = path.file_stem().map_or("points".into(), |stem| stem.to_string_lossy());
    read_with(path, |bytes| {
        if let ending @ ("obj" | "js") = extension(path).as_str()
            && !has_patches(bytes)
        {
            return Err(FormatError::new(format!("Curveyard writes .{ending} files, but doesn't read them")));
        }
        let named = Format::of_extension(&extension(path)).filter(|_| !has_patches(bytes));
        named.unwrap_or_else(|| Format::of_content(bytes)).read(bytes, &name)
    })
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn read_with(
    path: &Path,
    read: impl FnOnce(&[u8]) -> Result<Loaded, FormatError>,
) -> Result<Loaded, FileError> {
    let limit = MAX_FILE_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|cause| FileError::Read { path: path.into(), cause })?;
    let loaded = check_size(&bytes).and_then(|()| read(&bytes));
    loaded.map_err(|cause| FileError::Content { path: path.into(), cause })
}

fn check_size(bytes: &[u8]) -> Result<(), FormatError> {
    if bytes.len() as u64 > MAX_FILE_MEBIBYTES << 20 {
        return Err(FormatError::new(format!(
            "the file is larger than the limit of {MAX_FILE_MEBIBYTES} MiB"
        )));
    }
    Ok(())
}

/// Writes `scene` to `path`, [atomically](write_atomically).
///
/// # Errors
/// If the file can't be written, or the scene is one that could not be read back.
pub fn write_scene(path: &Path, scene: &Scene) -> Result<(), FileError> {
    let json = scene
        .to_json()
        .and_then(|json| check_size(json.as_bytes()).map(|()| json))
        .map_err(|cause| FileError::Content { path: path.into(), cause })?;
    write_atomically(path, json.as_bytes())
}

/// Writes `scene` to `path`, [atomically](write_atomically), in the format of its extension: `.json`,
/// `.svg`, `.csv` (samples), `.js` (Canvas calls) or `.obj` (surfaces). Returns notes on what that format leaves out or
/// approximates.
///
/// # Errors
/// If the extension is none of these, the scene is not valid, or the file can't be written.
pub fn write_file(path: &Path, scene: &Scene) -> Result<Vec<String>, FileError> {
    let (text, notes) = export(scene, &extension(path))
        .and_then(|file| check_size(file.0.as_bytes()).map(|()| file))
        .map_err(|cause| FileError::Content { path: path.into(), cause })?;
    write_atomically(path, text.as_bytes()).map(|()| notes)
}

/// Replaces the file at `path` in one step, so that a failure leaves the old one whole. A link is
/// followed, and the file keeps its permissions.
///
/// # Errors
/// If the file is read-only or no ordinary file, or its folder can't be written.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|cause| FileError::Write { path: path.into(), cause })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link may lead to a file that is not there yet.
    let path = std::path::absolute(path)?;
    let target = fs::canonicalize(&path)
        .or_else(|_| fs::read_link(&path).map(|linked| path.with_file_name("").join(linked)))
        .unwrap_or(path);
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    // Made as any new file is, since a temporary file's private permissions would outlive the rename.
    let mut draft = tempfile::Builder::new()
        .prefix(".curveyard-")
        .make_in(target.parent().unwrap_or(&target), |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
