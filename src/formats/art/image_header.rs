//! What an image file says of itself, which is checked before it is decoded.

use crate::formats::error::FormatError;

/// The largest texture that Bevy asks a graphics card for by default.
const MAX_SIDE: usize = 8192;
/// Decoding takes four bytes a pixel whatever this is, but a file is read whole.
pub(crate) const MAX_IMAGE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImageFormat {
    Png,
    Jpeg,
}

impl ImageFormat {
    /// The format of a file that starts with these bytes, whatever it is called.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            _ => None,
        }
    }

    /// Whether a file has the mark that ends its pixels, as one that was cut short hasn't.
    fn has_its_end(self, bytes: &[u8]) -> bool {
        let mark: &[u8] = match self {
            Self::Png => b"IEND",
            Self::Jpeg => &[0xff, 0xd9],
        };
        bytes.windows(mark.len()).rev().any(|it| it == mark)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ImageHeader {
    pub format: ImageFormat,
    /// In pixels as they are stored.
    pub size: [u32; 2],
    /// Exif's number for it. A phone stores a photo as its sensor lay, and notes which way
    /// is up.
    pub orientation: Option<u8>,
}

impl ImageHeader {
    /// Refuses what is no PNG or JPEG, is cut short, or is past a limit.
    pub fn read(bytes: &[u8]) -> Result<Self, FormatError> {
        let refuse = |cause: String| Err(FormatError::new(cause));
        let Some(format) = ImageFormat::of(bytes) else {
            return refuse("it is neither a PNG nor a JPEG".into());
        };
        if bytes.len() > MAX_IMAGE_BYTES {
            let mebibytes = MAX_IMAGE_BYTES >> 20;
            return refuse(format!("it is larger than the limit of {mebibytes} MiB"));
        }
        let Ok(imagesize::ImageSize { width, height }) = imagesize::blob_size(bytes) else {
            return refuse("it is cut short or damaged".into());
        };
        if width.max(height) > MAX_SIDE {
            return refuse(format!(
                "it is {width} by {height} pixels, and the limit is {MAX_SIDE} a side"
            ));
        }
        if width.min(height) == 0 {
            return refuse("it has no pixels".into());
        }
        // A decoder would make the rest of a JPEG grey.
        if !format.has_its_end(bytes) {
            return refuse("it is cut short".into());
        }
        Ok(Self {
            format,
            size: [width as u32, height as u32],
            orientation: match format {
                ImageFormat::Png => None,
                ImageFormat::Jpeg => super::exif::orientation(bytes),
            },
        })
    }

    /// Its size once it is turned as it asks.
    pub fn shown_size(self) -> [u32; 2] {
        let [width, height] = self.size;
        if matches!(self.orientation, Some(5..=8)) {
            [height, width]
        } else {
            self.size
        }
    }
}
