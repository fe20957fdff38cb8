//! The images of a scene, each embedded once as a data URI.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::rc::Rc;

use glam::{DVec2, UVec2};

use super::super::Draft;
use crate::formats::art::{ImageFormat, ImageHeader, ImageLocation, MAX_IMAGE_BYTES};
use crate::formats::limits::{MAX_FILE_BYTES, read_bounded};
use crate::formats::{FormatError, ImagePath, Rgb};

/// Base64 adds a third, so this leaves a third of a file to all else.
const MAX_EMBEDDED_BYTES: usize = MAX_FILE_BYTES / 2;
/// The prefix of the ids in `defs`. No curve's id starts with an underscore.
pub(super) const ID_PREFIX: &str = "_";

/// An embedded image, as one object shows it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Texture {
    index: usize,
    pub pixels: UVec2,
    tint: Option<Rgb>,
    crisp: bool,
}

impl Texture {
    pub fn size(self) -> DVec2 {
        self.pixels.as_dvec2()
    }

    /// An element that draws it from the origin, at a unit a pixel.
    pub fn element(self) -> String {
        let mut element = format!(r##"<use href="#{ID_PREFIX}image-{}""##, self.index);
        if self.crisp {
            element += r#" style="image-rendering:pixelated""#;
        }
        if let Some(tint) = self.tint {
            element += &format!(r##" filter="url(#{})""##, tint_id(tint));
        }
        element + "/>"
    }
}

struct Image {
    bytes: Vec<u8>,
    format: ImageFormat,
    pixels: UVec2,
}

pub(super) struct Images<'a> {
    folder: &'a Path,
    images: Vec<Image>,
    /// The PNG files of names that lead to none.
    supplied: HashMap<String, &'static [u8]>,
    /// By where they are, so that two spellings of a path share one.
    outcomes: HashMap<String, Result<usize, Rc<str>>>,
    embedded_bytes: usize,
    tints: BTreeMap<[u8; 3], Rgb>,
    /// Why each image that can't be used can't, by its name.
    failures: BTreeMap<String, Rc<str>>,
}

impl<'a> Images<'a> {
    /// Paths lead from `folder`.
    pub fn new(folder: &'a Path) -> Self {
        Self {
            folder,
            images: Vec::new(),
            supplied: HashMap::new(),
            outcomes: HashMap::new(),
            embedded_bytes: 0,
            tints: BTreeMap::new(),
            failures: BTreeMap::new(),
        }
    }

    pub fn supply(&mut self, name: &ImagePath, png: &'static [u8]) {
        self.supplied.insert(name.as_str().into(), png);
    }

    /// `None` if the image can't be used, which then gets a note.
    pub fn texture(&mut self, path: &ImagePath, tint: Option<Rgb>, crisp: bool) -> Option<Texture> {
        let index = match self.find(path) {
            Ok(index) => index,
            Err(cause) => {
                self.failures.insert(path.to_string(), cause);
                return None;
            }
        };
        self.tints.extend(tint.map(|tint| (tint.0, tint)));
        Some(Texture {
            index,
            pixels: self.images[index].pixels,
            tint,
            crisp,
        })
    }

    fn find(&mut self, path: &ImagePath) -> Result<usize, Rc<str>> {
        let location = match self.supplied.get(path.as_str()) {
            Some(png) => ImageLocation::BuiltIn(png),
            None => path.locate(self.folder)?,
        };
        let key = match &location {
            ImageLocation::BuiltIn(_) => path.as_str(),
            ImageLocation::File(file) => file,
        };
        if let Some(outcome) = self.outcomes.get(key) {
            return outcome.clone();
        }
        let outcome = self.embed(&location).map_err(Rc::from);
        self.outcomes.insert(key.into(), outcome.clone());
        outcome
    }

    fn embed(&mut self, location: &ImageLocation) -> Result<usize, String> {
        let bytes = match location {
            ImageLocation::BuiltIn(png) => png.to_vec(),
            ImageLocation::File(file) => read(Path::new(file)).map_err(|it| it.to_string())?,
        };
        let header = ImageHeader::read(&bytes).map_err(|error| error.cause)?;
        if self.embedded_bytes + bytes.len() > MAX_EMBEDDED_BYTES {
            let limit = MAX_EMBEDDED_BYTES >> 20;
            return Err(format!("with it the images pass the limit of {limit} MiB"));
        }
        self.embedded_bytes += bytes.len();
        self.images.push(Image {
            pixels: header.shown_size().into(),
            format: header.format,
            bytes,
        });
        Ok(self.images.len() - 1)
    }

    pub fn is_empty(&self) -> bool {
        self.images.is_empty()
    }

    /// Writes what each [`Texture::element`] refers to.
    pub fn write_definitions(&self, text: &mut Draft) -> Result<(), FormatError> {
        for (index, image) in self.images.iter().enumerate() {
            let UVec2 { x, y } = image.pixels;
            let media_type = match image.format {
                ImageFormat::Png => "image/png",
                ImageFormat::Jpeg => "image/jpeg",
            };
            writeln!(
                text,
                r#"    <image id="{ID_PREFIX}image-{index}" width="{x}" height="{y}" preserveAspectRatio="none" href="data:{media_type};base64,{}"/>"#,
                data_encoding::BASE64.encode_display(&image.bytes)
            )?;
        }
        for &tint in self.tints.values() {
            // A filter multiplies in linear light, as Bevy does.
            let [red, green, blue] = tint.linear().map(|channel| channel as f32);
            writeln!(
                text,
                r#"    <filter id="{}" x="0" y="0" width="1" height="1"><feColorMatrix values="{red} 0 0 0 0 0 {green} 0 0 0 0 0 {blue} 0 0 0 0 0 1 0"/></filter>"#,
                tint_id(tint)
            )?;
        }
        Ok(())
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let failures = self.failures.iter();
        failures.map(|(name, cause)| format!("the image {name:?} is left out: {cause}"))
    }
}

fn tint_id(tint: Rgb) -> String {
    let [red, green, blue] = tint.0;
    format!("{ID_PREFIX}tint-{red:02x}{green:02x}{blue:02x}")
}

fn read(file: &Path) -> std::io::Result<Vec<u8>> {
    // Opening a pipe or a device could wait for ever.
    if !file.metadata()?.is_file() {
        return Err(std::io::Error::other("it is no regular file"));
    }
    read_bounded(file, MAX_IMAGE_BYTES)
}
