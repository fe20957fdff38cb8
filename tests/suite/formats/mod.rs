//! Files: reading, refusing, writing.

mod animation;
mod art;
mod corpus;
mod cues;
mod disk;
mod errors;
mod export;
mod export_art;
mod foreign;
mod junctions;
mod mangled;
mod patches;
mod point_columns;
mod points;
mod reading;
mod svg;
mod svg_css;
mod svg_limits;
mod svg_style;
mod text;
mod version_1;
mod version_2;
mod writing;

use curveyard::formats::{FileError, Loaded, Scene, read_file};

/// Every kind of curve and most optional fields.
pub const HARBOUR: &str = r##"{
  "version": 1,
  "caption": "Boats in a harbour",
  "view": {"center": [12.5, -40], "zoom": 0.75},
  "curves": [
    {"name": "jetée", "kind": "bezier", "color": "#0072B2", "points": [[0, 0], [10, 20], [30, 30], [60, 0]]},
    {"name": "buoys", "kind": "spline", "closed": true, "knots": [
      {"at": [0, 0], "join": "c1", "controls": [[20, 0], [40, 10]]},
      {"at": [40, 40], "join": "g1", "controls": [[40, 80]]},
      {"at": [-60, 0]}]},
    {"name": "wake", "kind": "hermite", "knots": [{"at": [0, 0], "velocity": [-3, -4]}, {"at": [-3, -4]}]},
    {"name": "tide", "kind": "lagrange", "nodes": [0, 1, 3], "points": [[0, 0], [1, 1], [3, 9]]}
  ],
  "followers": [{"name": "ferry", "curve": "buoys", "speed": 35, "repeat": "ping-pong", "sprite": "dart"}],
  "flocks": [{"name": "gulls", "count": 12, "seed": 5, "speed": 60, "turn_rate": 2, "curve": "buoys", "width": 30}]
}"##;

fn read(json: &str) -> Scene {
    Scene::from_bytes(json.as_bytes())
        .expect("the scene is valid")
        .scene
}

/// Reads `content` from a file called `name`.
fn open(name: &str, content: impl AsRef<[u8]>) -> Result<Loaded, FileError> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    std::fs::write(folder.path().join(name), content).expect("the folder can be written");
    read_file(folder.path().join(name))
}

fn names(scene: &Scene) -> Vec<&str> {
    scene.curves.iter().map(|entry| &*entry.name).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes)
        .and_then(|()| encoder.finish())
        .expect("memory takes it")
}
