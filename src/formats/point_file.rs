//! A point list that is held in memory, so that the editor can try several readings.

use std::path::Path;
use std::sync::Arc;

use super::file::{extension, read_with};
use super::import::{detect_format, format_of_extension, number_repeated_names};
use super::points::{self, Table};
use super::{Format, FormatError, Loaded, PointListOptions, Scene, text};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PointFile {
    text: Arc<str>,
    name: String,
    pub table: Table,
}

impl PointFile {
    /// `None` if the file is no table of numbers, for whatever cause.
    pub fn open(path: &Path) -> Option<Self> {
        // A pipe can be read only once, and the caller reads what is no list again.
        if !path.is_file() {
            return None;
        }
        let extension = extension(path);
        if format_of_extension(&extension).is_some_and(|named| named != Format::PointList) {
            return None;
        }
        let decode = |bytes: &[u8]| match detect_format(bytes, &extension)? {
            Format::PointList => Ok(Some(Arc::<str>::from(text::decode_numbers(bytes)?))),
            _ => Ok(None),
        };
        let text = read_with(path, decode).ok()??;
        Some(Self {
            table: Table::of(&text)?,
            name: path.file_stem()?.to_string_lossy().into(),
            text,
        })
    }

    /// The list, and the reasons to think that other options would be better.
    pub fn read(&self, options: &PointListOptions) -> Result<(Loaded, Vec<String>), FormatError> {
        let mut reading = points::read(&self.text, &self.name, options)?;
        number_repeated_names(reading.curves.iter_mut().map(|entry| &mut entry.name));
        let mut scene = Scene::default();
        scene.curves = reading.curves;
        let loaded = Loaded {
            scene,
            notes: reading.notes,
            format: Format::PointList,
            aliases: Default::default(),
        };
        let doubts = reading.doubts.into_iter().map(|doubt| doubt.cause);
        Ok((loaded, doubts.collect()))
    }
}
