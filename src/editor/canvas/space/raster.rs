//! A scanline rasteriser with a depth buffer (z-buffer), which spares the build a 3D
//! renderer.

use std::ops::Range;

use bevy::math::{Vec2, Vec3};
use bevy_egui::egui::{Color32, ColorImage};

/// Bounds the work for a line that runs far out of the image.
const MOST_LINE_STEPS: f32 = 4096.0;

/// The colour for each brightness, from the darkest up.
pub(super) type Ramp = [Color32; 256];

/// Positions are x and y in its own pixels, and a depth that grows away from the eye.
#[derive(Default)]
pub(super) struct Raster {
    pub image: ColorImage,
    depths: Vec<f32>,
    width: usize,
    height: usize,
}

impl Raster {
    pub fn new([width, height]: [usize; 2]) -> Self {
        Self {
            image: ColorImage::filled([width, height], Color32::TRANSPARENT),
            depths: vec![f32::INFINITY; width * height],
            width,
            height,
        }
    }

    /// The pixel at `spot`, if it is in the image.
    fn index(&self, spot: Vec3) -> Option<usize> {
        let column = spot.x as usize;
        let row = spot.y as usize;
        let is_inside = spot.x >= 0.0 && spot.y >= 0.0 && column < self.width && row < self.height;
        is_inside.then(|| row * self.width + column)
    }

    /// Whether a triangle is in front of `spot` by more than `bias`.
    pub fn hides(&self, spot: Vec3, bias: f32) -> bool {
        self.index(spot)
            .is_some_and(|index| self.depths[index] < spot.z - bias)
    }

    /// Fills a triangle, interpolating its corners' brightnesses, which run from 0 to 1
    /// along `ramp`.
    pub fn triangle(&mut self, corners: [Vec3; 3], brightnesses: [f32; 3], ramp: &Ramp) {
        let [a, b, c] = corners;
        let ab = (b - a).truncate();
        let ac = (c - a).truncate();
        let double_area = ab.perp_dot(ac);
        if !double_area.is_normal() {
            return;
        }
        // Of the linear function that has these values at the corners, by Cramer's
        // rule.
        let gradient = |[at_a, at_b, at_c]: [f32; 3]| {
            let to_b = (at_b - at_a) / double_area;
            let to_c = (at_c - at_a) / double_area;
            Vec2::new(to_b * ac.y - to_c * ab.y, to_c * ab.x - to_b * ac.x)
        };
        let deeper = gradient([a.z, b.z, c.z]);
        let brighter = gradient(brightnesses);

        // Each edge is followed from its top, so both triangles on it compute the same
        // crossing, and no pixel falls between them.
        let mut by_height = corners;
        by_height.sort_by(|p, q| p.y.total_cmp(&q.y));
        let [top, middle, bottom] = by_height;
        for row in pixels_between(top.y, bottom.y, self.height) {
            let y = row as f32 + 0.5;
            let long_side = x_at_height(top, bottom, y);
            let short_side = if y < middle.y {
                x_at_height(top, middle, y)
            } else {
                x_at_height(middle, bottom, y)
            };
            let left = long_side.min(short_side);
            let right = long_side.max(short_side);
            let dy = y - a.y;
            for column in pixels_between(left, right, self.width) {
                let index = row * self.width + column;
                let dx = column as f32 + 0.5 - a.x;
                let depth = a.z + deeper.x * dx + deeper.y * dy;
                if depth < self.depths[index] {
                    let brightness = brightnesses[0] + brighter.x * dx + brighter.y * dy;
                    // The cast saturates, which keeps it within the ramp.
                    let level = (brightness * 255.0) as u8;
                    self.depths[index] = depth;
                    self.image.pixels[index] = ramp[usize::from(level)];
                }
            }
        }
    }

    /// Darkens the pixels along a line (a DDA), where its depth is within `bias` of the
    /// triangles'.
    pub fn darken_line(&mut self, from: Vec3, to: Vec3, bias: f32, strength: f32) {
        let longer_extent = (to - from).truncate().abs().max_element();
        let steps = longer_extent.ceil().min(MOST_LINE_STEPS);
        for step in 0..steps as u32 {
            let spot = from.lerp(to, step as f32 / steps);
            if let Some(index) = self.index(spot)
                && (self.depths[index] - spot.z).abs() <= bias
            {
                let pixel = &mut self.image.pixels[index];
                *pixel = pixel.lerp_to_gamma(Color32::BLACK, strength);
            }
        }
    }
}

/// Of `count` rows or columns, those whose centres are from `start` up to `end`.
fn pixels_between(start: f32, end: f32, count: usize) -> Range<usize> {
    let first_from = |place: f32| ((place - 0.5).ceil() as usize).min(count);
    first_from(start)..first_from(end)
}

/// Where an edge crosses the scanline at `y`.
fn x_at_height(from: Vec3, to: Vec3, y: f32) -> f32 {
    from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y)
}

#[cfg(test)]
mod tests {
    use bevy::math::vec3;

    use super::*;

    #[test]
    fn triangles_that_cut_each_other_each_show_where_they_are_nearer() {
        let sloping = [
            vec3(0.0, 0.0, -4.0),
            vec3(16.0, 0.0, 12.0),
            vec3(0.0, 16.0, -4.0),
        ];
        let red = (sloping, Color32::RED);
        let blue = (sloping.map(|corner| corner.with_z(0.0)), Color32::BLUE);
        for order in [[red, blue], [blue, red]] {
            let mut raster = Raster::new([8, 4]);
            for (corners, color) in order {
                raster.triangle(corners, [0.5; 3], &[color; 256]);
            }
            let row = [[Color32::RED; 4], [Color32::BLUE; 4]].concat();
            assert_eq!(raster.image.pixels, row.repeat(4));
            assert!(raster.hides(vec3(1.0, 1.0, 0.0), 0.5));
            assert!(!raster.hides(vec3(6.0, 1.0, 0.0), 0.5));
        }
    }
}
