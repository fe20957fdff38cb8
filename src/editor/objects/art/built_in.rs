//! The built-in images that the inspector offers for each use.

use bevy::math::{UVec2, dvec2};

use crate::formats::{Artwork, ImagePath};

/// The pace that the built-in sheets were drawn for.
const SHEET_FPS: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub struct BuiltIn {
    pub name: &'static str,
    /// What suits a road of 64, in world units.
    size: [f64; 2],
    frames: u32,
}

const fn still(name: &'static str, width: f64, height: f64) -> BuiltIn {
    BuiltIn {
        name,
        size: [width, height],
        frames: 1,
    }
}

const fn sheet(name: &'static str, width: f64, height: f64) -> BuiltIn {
    BuiltIn {
        frames: 4,
        ..still(name, width, height)
    }
}

pub const MOVERS: &[BuiltIn] = &[
    still("racer-red", 40.0, 20.0),
    still("racer-blue", 40.0, 20.0),
    still("racer-yellow", 40.0, 20.0),
    still("car", 36.0, 18.0),
    still("van", 42.0, 21.0),
    still("bus", 54.0, 21.0),
    still("engine", 72.0, 32.0),
    still("carriage", 72.0, 32.0),
    still("wagon", 56.0, 32.0),
    still("railcar", 96.0, 32.0),
    still("boat", 48.0, 24.0),
    still("sheep", 24.0, 18.0),
    sheet("bird", 28.0, 28.0),
    sheet("fish", 28.0, 14.0),
    sheet("hen", 48.0, 48.0),
];

pub const SCENERY: &[BuiltIn] = &[
    still("tree", 80.0, 80.0),
    still("pine", 72.0, 72.0),
    still("bush", 40.0, 40.0),
    still("rock", 36.0, 36.0),
    still("lily", 24.0, 24.0),
    still("tyres", 18.0, 18.0),
    still("house", 96.0, 80.0),
    still("cottage", 80.0, 64.0),
    still("shop", 72.0, 72.0),
    still("fountain", 88.0, 88.0),
    still("bridge", 160.0, 100.0),
    still("zebra", 33.0, 44.0),
    still("platform", 192.0, 48.0),
    still("buffers", 36.0, 48.0),
    still("rail", 17.0, 34.0),
    still("stand", 160.0, 64.0),
    still("finish", 13.0, 52.0),
    still("oak", 128.0, 128.0),
    still("cloud", 128.0, 64.0),
];

pub const ROADS: &[&str] = &[
    "track", "road", "kerb", "path", "rails", "trackbed", "river", "turf",
];
pub const FILLS: &[&str] = &["grass", "water", "sand", "soil"];

impl BuiltIn {
    pub fn artwork(self) -> Artwork {
        let plain = Artwork::new(ImagePath::built_in(self.name));
        Artwork {
            size: Some(dvec2(self.size[0], self.size[1])),
            frames: UVec2::new(self.frames, 1),
            fps: if self.frames > 1 {
                SHEET_FPS
            } else {
                plain.fps
            },
            // Only the hen is seen from the side.
            flip: self.name == "hen",
            ..plain
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{ImageHeader, ImageLocation};

    #[test]
    fn each_is_there_and_a_sprite_keeps_the_proportions_of_its_frames() {
        let pixels = |name: &str| match ImagePath::built_in(name).locate("".as_ref()) {
            Ok(ImageLocation::BuiltIn(png)) => UVec2::from(ImageHeader::read(png).unwrap().size),
            _ => panic!("{name} is not built in"),
        };
        for name in ROADS.iter().chain(FILLS) {
            assert!(pixels(name).min_element() >= 128, "{name}");
        }
        for image in MOVERS.iter().chain(SCENERY) {
            let frame = pixels(image.name).as_dvec2() / dvec2(image.frames.into(), 1.0);
            assert_eq!(
                frame.x * image.size[1],
                frame.y * image.size[0],
                "{}",
                image.name
            );
        }
    }
}
