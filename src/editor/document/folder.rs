//! The contents of folders: a lecture's scenes, and what the file chooser lists.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::Stamp;
use crate::formats;

/// The folder that the file chooser shows, as it was when that last read it.
#[derive(Resource, Default)]
pub struct WatchedFolder(pub Option<(PathBuf, Option<Stamp>)>);

impl WatchedFolder {
    /// Watches `folder`, and returns whether it has changed since the last call.
    pub fn poll(&mut self, folder: &Path) -> bool {
        let stamp = Stamp::of(folder);
        let before = self.0.replace((folder.into(), stamp));
        before.is_some_and(|(path, old)| path == folder && old != stamp)
    }
}

/// `file` and the other `.curves.json` files of its folder, by name.
pub fn scenes_beside(file: &Path) -> Vec<PathBuf> {
    let entries = file.parent().and_then(|folder| folder.read_dir().ok());
    let mut scenes: Vec<_> = (entries.into_iter().flatten().flatten())
        .filter(|entry| {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            name.ends_with(".curves.json") && !name.starts_with('.')
        })
        .map(|entry| entry.path())
        .filter(|path| path != file && path.is_file())
        .chain([file.into()])
        .collect();
    scenes.sort_by_cached_key(|path| (natural_order(path), path.clone()));
    scenes
}

/// Whether `file` can be opened as a scene.
pub fn is_scene(file: &Path) -> bool {
    formats::read_scene(file).is_ok()
}

/// A key that ignores case, and puts 2 before 10.
fn natural_order(path: &Path) -> Vec<u8> {
    let name = super::file_name(path).to_lowercase();
    let runs = (name.as_bytes()).chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let mut key = Vec::new();
    for run in runs {
        if run[0].is_ascii_digit() {
            key.extend(std::iter::repeat_n(
                b'0',
                20_usize.saturating_sub(run.len()),
            ));
        }
        key.extend(run);
    }
    key
}
