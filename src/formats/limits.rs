//! The size limits that readers and writers share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::FormatError;

/// A file is held in memory whole, both to read it and to write it.
pub(super) const MAX_FILE_BYTES: usize = 256 << 20;
/// The most points that an SVG or a point list may give, control points included.
pub(super) const MAX_POINTS: usize = 2_000_000;

/// Reads a file, but stops one byte past `limit`. That shows that it is passed, also for a
/// pipe, which has no size.
pub(crate) fn read_bounded(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn check_file_size(bytes: usize) -> Result<(), FormatError> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let mebibytes = MAX_FILE_BYTES >> 20;
    Err(FormatError::new(format!(
        "the file is larger than the limit of {mebibytes} MiB"
    )))
}

pub(super) fn too_many_points() -> FormatError {
    FormatError::new(format!(
        "there are more points than the limit of {MAX_POINTS}"
    ))
}
