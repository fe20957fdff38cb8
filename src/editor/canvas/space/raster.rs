//! Triangles and lines into an image with a depth buffer, which spares the build a 3D
//! renderer.

use bevy::math::Vec3;
use bevy_egui::egui::{Color32, ColorImage};

/// Positions are x and y in its own pixels, and a depth that grows away from the eye.
#[derive(Default)]
pub(super) struct Raster {
    pub image: ColorImage,
    depths: Vec<f32>,
    size: [usize; 2],
}

impl Raster {
    pub fn new(size: [usize; 2]) -> Self {
        Self {
            image: ColorImage::filled(size, Color32::TRANSPARENT),
            depths: vec![f32::INFINITY; size[0] * size[1]],
            size,
        }
    }

    /// The pixel at `spot`, if it is in the image.
    fn index(&self, spot: Vec3) -> Option<usize> {
        let (x, y) = (spot.x as usize, spot.y as usize);
        (spot.x >= 0.0 && spot.y >= 0.0 && x < self.size[0] && y < self.size[1])
            .then(|| y * self.size[0] + x)
    }

    /// Whether a triangle is in front of `spot` by more than `margin`.
    pub fn hides(&self, spot: Vec3, margin: f32) -> bool {
        self.index(spot)
            .is_some_and(|index| self.depths[index] < spot.z - margin)
    }

    /// Fills a triangle whose corners have these `lights`, from 0 to 1 along `ramp`.
    pub fn triangle(&mut self, [a, b, c]: [Vec3; 3], lights: [f32; 3], ramp: &[Color32; 256]) {
        let area = (b - a).truncate().perp_dot((c - a).truncate());
        if !area.is_normal() {
            return;
        }
        let slopes = |[at_a, at_b, at_c]: [f32; 3]| {
            let (to_b, to_c) = ((at_b - at_a) / area, (at_c - at_a) / area);
            (
                to_b * (c.y - a.y) - to_c * (b.y - a.y),
                to_c * (b.x - a.x) - to_b * (c.x - a.x),
            )
        };
        let (deeper, lighter) = (slopes([a.z, b.z, c.z]), slopes(lights));
        // Both triangles on an edge compute the same crossing, so no pixel falls
        // between them.
        let mut by_height = [a, b, c];
        by_height.sort_by(|p, q| p.y.total_cmp(&q.y));
        let [top, middle, bottom] = by_height;
        let first_after =
            |place: f32, axis: usize| ((place - 0.5).ceil() as usize).min(self.size[axis]);
        for row in first_after(top.y, 1)..first_after(bottom.y, 1) {
            let y = row as f32 + 0.5;
            let crossing =
                |from: Vec3, to: Vec3| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let (long, short) = (
                crossing(top, bottom),
                if y < middle.y {
                    crossing(top, middle)
                } else {
                    crossing(middle, bottom)
                },
            );
            for column in first_after(long.min(short), 0)..first_after(long.max(short), 0) {
                let (index, dx, dy) = (
                    row * self.size[0] + column,
                    column as f32 + 0.5 - a.x,
                    y - a.y,
                );
                let depth = a.z + deeper.0 * dx + deeper.1 * dy;
                if depth < self.depths[index] {
                    self.depths[index] = depth;
                    self.image.pixels[index] = ramp[usize::from(
                        ((lights[0] + lighter.0 * dx + lighter.1 * dy) * 255.0) as u8,
                    )];
                }
            }
        }
    }

    /// Darkens the triangles along a line that is on them, to within `margin`.
    pub fn engrave(&mut self, from: Vec3, to: Vec3, margin: f32, strength: f32) {
        let steps = (to - from)
            .truncate()
            .abs()
            .max_element()
            .ceil()
            .min(4096.0);
        for step in 0..steps as u32 {
            let spot = from.lerp(to, step as f32 / steps);
            if let Some(index) = self
                .index(spot)
                .filter(|&index| (self.depths[index] - spot.z).abs() <= margin)
            {
                self.image.pixels[index] =
                    self.image.pixels[index].lerp_to_gamma(Color32::BLACK, strength);
            }
        }
    }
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
        let both = [
            (sloping, Color32::RED),
            (sloping.map(|corner| corner.with_z(0.0)), Color32::BLUE),
        ];
        for order in [[0, 1], [1, 0]] {
            let mut raster = Raster::new([8, 4]);
            order
                .iter()
                .for_each(|&index| raster.triangle(both[index].0, [0.5; 3], &[both[index].1; 256]));
            assert_eq!(
                raster.image.pixels,
                [[Color32::RED; 4], [Color32::BLUE; 4]].concat().repeat(4)
            );
            assert!(
                raster.hides(vec3(1.0, 1.0, 0.0), 0.5) && !raster.hides(vec3(6.0, 1.0, 0.0), 0.5)
            );
        }
    }
}
