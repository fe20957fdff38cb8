//! The names of images, and where they lead.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::BUILT_IN_IMAGES;

const BUILT_IN_PREFIX: &str = "built-in:";

/// A PNG or a JPEG: a path from the scene file's folder, with `/` on every system, or the
/// name of one of our own, like `built-in:tree`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(transparent)]
pub struct ImagePath(String);

/// Where an image's bytes are.
pub(crate) enum ImageLocation {
    BuiltIn(&'static [u8]),
    /// With `/`, and with `..` only at its start.
    File(String),
}

impl ImagePath {
    /// The image at `path`.
    pub fn new(path: impl Into<String>) -> Self {
        Self(path.into())
    }

    /// The path as a scene file has it.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    #[cfg(feature = "editor")]
    pub(crate) fn built_in(name: &str) -> Self {
        Self(format!("{BUILT_IN_PREFIX}{name}"))
    }

    /// The last part of the path, or a built-in image's name.
    #[cfg(feature = "editor")]
    pub(crate) fn file_name(&self) -> &str {
        let name = self.0.strip_prefix(BUILT_IN_PREFIX).unwrap_or(&self.0);
        name.rsplit(['/', '\\']).next().unwrap_or(name)
    }

    /// Where it is for a scene in `folder`, or why it can't be read.
    pub(crate) fn locate(&self, folder: &Path) -> Result<ImageLocation, &'static str> {
        if let Some(name) = self.0.strip_prefix(BUILT_IN_PREFIX) {
            let found = BUILT_IN_IMAGES.iter().find(|(own, _)| *own == name);
            let (_, png) = found.ok_or("no built-in image has that name")?;
            return Ok(ImageLocation::BuiltIn(png));
        }
        if self.is_address() {
            return Err("it is an address, and only files are read");
        }
        let path = self.0.replace('\\', "/");
        let folder = slashed(folder);
        let is_whole = folder.is_empty() || root_of(&path).is_some();
        let joined = if is_whole {
            path
        } else {
            format!("{folder}/{path}")
        };
        Ok(ImageLocation::File(normalized(&joined)))
    }

    /// Whether reading it could reach another machine: a URL, or a share of Windows.
    fn is_address(&self) -> bool {
        let path = self.0.replace('\\', "/");
        path.starts_with("//") || path.contains("://") || path.starts_with("data:")
    }

    /// The same image for a scene that moves from one folder to another. Without a folder
    /// to go `to`, the path is absolute.
    pub(crate) fn moved(&self, from: &Path, to: Option<&Path>) -> Self {
        let Ok(ImageLocation::File(file)) = self.locate(&absolute(from)) else {
            return self.clone();
        };
        let relative = to.and_then(|to| relative(&file, &normalized(&slashed(&absolute(to)))));
        Self(relative.unwrap_or(file))
    }
}

impl fmt::Display for ImagePath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<&str> for ImagePath {
    fn from(path: &str) -> Self {
        Self::new(path)
    }
}

/// Past any symbolic links, so that `..` from it leads where the system says. On Windows
/// that would be a path of another form.
fn absolute(folder: &Path) -> PathBuf {
    // The parent of a bare file name is empty, and means the current folder.
    let folder = Path::new(".").join(folder);
    let real = cfg!(unix).then(|| folder.canonicalize().ok()).flatten();
    real.or_else(|| std::path::absolute(&folder).ok())
        .unwrap_or(folder)
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// The `/`, `//` or `C:/` that an absolute path starts with.
fn root_of(path: &str) -> Option<&str> {
    match path.as_bytes() {
        [b'/', b'/', ..] => Some(&path[..2]),
        [b'/', ..] => Some(&path[..1]),
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => Some(&path[..3]),
        _ => None,
    }
}

/// Resolves `.` and `..` by the text alone, as Bevy's asset paths do.
fn normalized(path: &str) -> String {
    let root = root_of(path).unwrap_or("");
    let mut steps = Vec::new();
    for step in path[root.len()..].split('/') {
        match (step, steps.last()) {
            ("" | ".", _) => {}
            ("..", Some(&last)) if last != ".." => _ = steps.pop(),
            ("..", None) if !root.is_empty() => {}
            _ => steps.push(step),
        }
    }
    format!("{root}{}", steps.join("/"))
}

/// The way from `folder` to `file`, unless they are on different drives.
fn relative(file: &str, folder: &str) -> Option<String> {
    let root = root_of(file).filter(|&root| Some(root) == root_of(folder))?;
    let steps_of = |path: &str| -> Vec<String> {
        let steps = path[root.len()..]
            .split('/')
            .filter(|step| !step.is_empty());
        steps.map(String::from).collect()
    };
    let (file, folder) = (steps_of(file), steps_of(folder));
    let shared = file.iter().zip(&folder).take_while(|(a, b)| a == b).count();
    let ups = std::iter::repeat_n("..".to_owned(), folder.len() - shared);
    let way: Vec<_> = ups.chain(file[shared..].iter().cloned()).collect();
    Some(if way.is_empty() {
        ".".into()
    } else {
        way.join("/")
    })
}
