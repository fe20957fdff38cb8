//! The images that come with Curveyard, which any scene can name.

macro_rules! images {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../../assets/art/", $name, ".png")))),*]
    };
}

/// Each one's name, and its PNG file.
pub(crate) static BUILT_IN_IMAGES: &[(&str, &[u8])] = &images![
    "track",
    "road",
    "path",
    "river",
    "rails",
    "turf",
    "grass",
    "water",
    "sand",
    "soil",
    "tree",
    "pine",
    "bush",
    "rock",
    "lily",
    "tyres",
    "house",
    "stand",
    "finish",
    "oak",
    "cloud",
    "racer-red",
    "racer-blue",
    "racer-yellow",
    "boat",
    "bird",
    "hen",
    "fish",
    "kerb",
    "trackbed",
    "cottage",
    "shop",
    "fountain",
    "bridge",
    "zebra",
    "rail",
    "buffers",
    "platform",
    "car",
    "van",
    "bus",
    "engine",
    "carriage",
    "wagon",
    "railcar",
    "sheep"
];
