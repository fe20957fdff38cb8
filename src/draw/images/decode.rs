//! Decoding a PNG or a JPEG, and making its mipmaps.

use std::io::Cursor;

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use image::metadata::Orientation;
use image::{DynamicImage, ImageReader, Limits, Rgba, RgbaImage};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::formats::{ImageFormat, ImageHeader};

/// For four channels of 16 bits, and as much again to work in.
const MAX_PNG_BYTES_PER_PIXEL: u64 = 16;
const MAX_PNG_EXTRA_BYTES: u64 = 16 << 20;

/// The pixels of an image file, unless it is damaged or past a limit.
pub(super) fn decode(bytes: &[u8]) -> Result<RgbaImage, String> {
    let header = ImageHeader::read(bytes).map_err(|error| error.cause)?;
    let decoded = match header.format {
        ImageFormat::Png => (png_reader(bytes, header.size).decode()).map_err(|it| it.to_string()),
        ImageFormat::Jpeg => decode_jpeg(bytes, header.size),
    };
    let mut image = decoded.map_err(|cause| format!("it is damaged ({})", cause.trim()))?;
    if let Some(orientation) = header.orientation.and_then(Orientation::from_exif) {
        image.apply_orientation(orientation);
    }
    Ok(image.into_rgba8())
}

/// Each decoder is held to the `size` that was checked, which a file could state twice.
fn png_reader(bytes: &[u8], [width, height]: [u32; 2]) -> ImageReader<Cursor<&[u8]>> {
    let mut limits = Limits::no_limits();
    // A colour profile is compressed too, and could inflate to anything.
    limits.max_alloc =
        Some(MAX_PNG_BYTES_PER_PIXEL * u64::from(width * height) + MAX_PNG_EXTRA_BYTES);
    limits.max_image_width = Some(width);
    limits.max_image_height = Some(height);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), image::ImageFormat::Png);
    reader.limits(limits);
    reader
}

fn decode_jpeg(bytes: &[u8], [width, height]: [u32; 2]) -> Result<DynamicImage, String> {
    let options = DecoderOptions::default()
        .set_max_width(width as usize)
        .set_max_height(height as usize)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    let pixels = decoder.decode().map_err(|error| error.to_string())?;
    let pixels = image::RgbImage::from_raw(width, height, pixels).ok_or("it lacks pixels")?;
    Ok(pixels.into())
}

/// A texture with all its mipmaps, without which it would shimmer from afar.
pub(super) fn with_mipmaps(pixels: &RgbaImage) -> Image {
    let size = Extent3d {
        width: pixels.width(),
        height: pixels.height(),
        ..default()
    };
    let format = TextureFormat::Rgba8UnormSrgb;
    let mut texture = Image::new_uninit(
        size,
        TextureDimension::D2,
        format,
        RenderAssetUsages::RENDER_WORLD,
    );
    let mut levels = vec![pixels.clone()];
    while let Some(last) = levels.last().filter(|last| last.dimensions() != (1, 1)) {
        levels.push(halved(last));
    }
    for index in (1..levels.len()).rev() {
        let (larger, smaller) = levels.split_at_mut(index);
        color_unseen_pixels(&mut larger[index - 1], &smaller[0]);
    }
    texture.texture_descriptor.mip_level_count = levels.len() as u32;
    texture.data = Some(
        levels
            .iter()
            .map(RgbaImage::as_raw)
            .map(Vec::as_slice)
            .collect::<Vec<_>>()
            .concat(),
    );
    texture
}

/// The mean of each square of four pixels, in which the opaque ones count for more.
fn halved(image: &RgbaImage) -> RgbaImage {
    let size = UVec2::from(image.dimensions());
    let half = (size / 2).max(UVec2::ONE);
    RgbaImage::from_fn(half.x, half.y, |x, y| {
        let mut sum = UVec4::ZERO;
        for corner in [uvec2(0, 0), uvec2(1, 0), uvec2(0, 1), uvec2(1, 1)] {
            let at = (2 * uvec2(x, y) + corner).min(size - 1);
            let pixel = UVec4::from(image.get_pixel(at.x, at.y).0.map(u32::from));
            sum += (pixel.truncate() * pixel.w).extend(pixel.w);
        }
        let color = (sum.truncate() + sum.w / 2) / sum.w.max(1);
        Rgba(
            color
                .extend(sum.w.div_ceil(4))
                .to_array()
                .map(|channel| channel as u8),
        )
    })
}

/// A fully transparent pixel is often black, which filtering would mix into the edge
/// beside it. So it takes the colour of its surroundings.
fn color_unseen_pixels(image: &mut RgbaImage, smaller: &RgbaImage) {
    let last = UVec2::from(smaller.dimensions()) - 1;
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        if pixel[3] == 0 {
            let Rgba([red, green, blue, _]) =
                *smaller.get_pixel((x / 2).min(last.x), (y / 2).min(last.y));
            *pixel = Rgba([red, green, blue, 0]);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::write::ZlibEncoder;
    use image::ImageDecoder;

    use super::*;

    /// A PNG of one pixel, with a colour profile that inflates to `length` bytes.
    fn png_with_profile(length: usize) -> Vec<u8> {
        /// The signature and the `IHDR` chunk.
        const HEAD_BYTES: usize = 33;
        let mut plain = Cursor::new(Vec::new());
        let written = RgbaImage::new(1, 1).write_to(&mut plain, image::ImageFormat::Png);
        written.expect("it is encoded");
        let mut chunk = ZlibEncoder::new(b"iCCPa\0\0".to_vec(), flate2::Compression::fast());
        chunk.write_all(&vec![0; length]).expect("it is deflated");
        let chunk = chunk.finish().expect("it is deflated");
        let mut crc = flate2::Crc::new();
        crc.update(&chunk);
        let (head, rest) = plain.get_ref().split_at(HEAD_BYTES);
        let size = (chunk.len() as u32 - 4).to_be_bytes();
        [head, &size, &chunk, &crc.sum().to_be_bytes(), rest].concat()
    }

    #[test]
    fn a_colour_profile_is_not_inflated_past_a_bound() {
        for (length, inflated) in [(1 << 20, Some(1 << 20)), (20 << 20, None)] {
            let png = png_with_profile(length);
            let mut decoder = png_reader(&png, [1, 1]).into_decoder().unwrap();
            assert_eq!(decoder.icc_profile().unwrap().map(|it| it.len()), inflated);
            assert_eq!(decode(&png).unwrap().dimensions(), (1, 1));
        }
    }

    #[test]
    fn a_photo_that_is_cut_short_is_refused() {
        let jpeg = include_bytes!("../../../tests/fixtures/red-green.jpg");
        assert_eq!(
            decode(&jpeg[..jpeg.len() - 4]),
            Err("it is cut short".into())
        );
    }

    #[test]
    fn a_photo_has_the_size_that_its_header_says_however_it_is_turned() {
        let jpeg = include_bytes!("../../../tests/fixtures/red-green.jpg");
        let (width, height) = decode(jpeg).unwrap().dimensions();
        assert_ne!(width, height);
        for tag in 0..=9 {
            // An Exif segment in Intel's byte order.
            let start = b"\xff\xe1\0\x22Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0";
            let segment = [&start[..], &[tag], &[0; 7]].concat();
            let photo = [&jpeg[..2], &segment[..], &jpeg[2..]].concat();
            let is_sideways = (5..=8).contains(&tag);
            let expected = if is_sideways {
                [height, width]
            } else {
                [width, height]
            };
            assert_eq!(ImageHeader::read(&photo).unwrap().shown_size(), expected);
            assert_eq!(decode(&photo).unwrap().dimensions(), expected.into());
        }
    }
}
