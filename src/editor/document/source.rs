//! Where a scene came from.

use std::path::{Path, PathBuf};

use crate::formats::{Format, printable};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Source {
    Nowhere,
    Gallery(String),
    /// A scene file, which saving writes back to.
    File(PathBuf),
    /// A file of another format, which saving must leave alone.
    Imported(PathBuf),
}

impl Source {
    pub fn of_file(path: PathBuf, format: Format) -> Self {
        let path = std::path::absolute(&path).unwrap_or(path);
        if format == Format::Scene {
            Self::File(path)
        } else {
            Self::Imported(path)
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Imported(path) => Some(path),
            Self::Nowhere | Self::Gallery(_) => None,
        }
    }

    /// The file that saving writes to.
    pub fn scene_file(&self) -> Option<&Path> {
        self.path().filter(|_| matches!(self, Self::File(_)))
    }

    pub fn name(&self) -> String {
        match self {
            Self::Nowhere => "Untitled".into(),
            Self::Gallery(name) => name.clone(),
            Self::File(path) | Self::Imported(path) => file_name(path),
        }
    }
}

pub fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    printable(&name.to_string_lossy())
}
