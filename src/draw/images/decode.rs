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
        ImageFormat::Png => decode_png(bytes, header.size),
        ImageFormat::Jpeg => decode_jpeg(bytes, header.size),
    };
    decoded.map_err(|cause| format!("it is damaged ({})", cause.trim()))
}

/// Each decoder is held to the `size` that was checked, which a file could state twice.
fn decode_png(bytes: &[u8], [width, height]: [u32; 2]) -> Result<RgbaImage, String> {
    let mut limits = Limits::no_limits();
    // A colour profile is compressed too, and could inflate to anything.
    limits.max_alloc =
        Some(MAX_PNG_BYTES_PER_PIXEL * u64::from(width * height) + MAX_PNG_EXTRA_BYTES);
    limits.max_image_width = Some(width);
    limits.max_image_height = Some(height);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), image::ImageFormat::Png);
    reader.limits(limits);
    let decoded = reader.decode().map_err(|error| error.to_string())?;
    Ok(decoded.into_rgba8())
}

fn decode_jpeg(bytes: &[u8], [width, height]: [u32; 2]) -> Result<RgbaImage, String> {
    let options = DecoderOptions::default()
        .set_max_width(width as usize)
        .set_max_height(height as usize)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    let pixels = decoder.decode().map_err(|error| error.to_string())?;
    let pixels = image::RgbImage::from_raw(width, height, pixels).ok_or("it lacks pixels")?;
    let mut photo = DynamicImage::ImageRgb8(pixels);
    // A phone stores a photo as its sensor lay, and notes which way is up.
    let orientation = decoder
        .exif()
        .and_then(|exif| Orientation::from_exif_chunk(exif));
    photo.apply_orientation(orientation.unwrap_or(Orientation::NoTransforms));
    Ok(photo.into_rgba8())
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
