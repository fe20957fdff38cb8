//! Atomic writing: to a temporary file, which is then renamed.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::FileError;

/// Replaces the file at `path`, so that a failure leaves a whole copy of the old content
/// or of the new. A symbolic link is followed, and the file keeps its permissions, its
/// owner and its hard links.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|cause| FileError::Write {
        path: path.into(),
        cause,
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path)?;
    let folder = target.parent().unwrap_or(&target);
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    // Made as any new file is, since a temporary file's private permissions would
    // outlive the rename.
    let mut temporary = tempfile::Builder::new()
        .prefix(".curveyard-")
        .make_in(folder, |path| File::create_new(path))?;
    let mut can_rename = true;
    if let Some(old) = &old {
        can_rename = take_identity(temporary.as_file(), old);
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    if !can_rename {
        return overwrite(&target, bytes, temporary);
    }
    temporary
        .persist(&target)
        .map_err(|failure| failure.error)?;
    // A rename is on the disk only when its folder is. Not every system can sync a
    // folder, and the file is saved all the same.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// The file that `path` leads to, which may not be there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let dangling = |_| fs::read_link(&path).map(|linked| path.with_file_name("").join(linked));
    Ok(fs::canonicalize(&path).or_else(dangling).unwrap_or(path))
}

/// Gives `new` the owner and the group of the `old` file. Returns whether it can then
/// take that file's place without anything being lost.
#[cfg(unix)]
fn take_identity(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    let has_owner = |new: Metadata| (new.uid(), new.gid()) == (old.uid(), old.gid());
    let is_owned = new.metadata().is_ok_and(has_owner)
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    is_owned && old.nlink() <= 1
}

/// Elsewhere the standard library can't see owners or hard links.
#[cfg(not(unix))]
fn take_identity(_new: &File, _old: &Metadata) -> bool {
    true
}

/// Writes into the file itself. That can stop halfway, so `copy`, which holds the same
/// bytes, stays until it is done.
fn overwrite(target: &Path, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let written = file
        .write_all(bytes)
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    written.map_err(|error| match copy.keep() {
        Ok((_, kept)) => {
            let text = format!("{error}; the new content is in {}", kept.display());
            io::Error::new(error.kind(), text)
        }
        Err(_) => error,
    })
}
