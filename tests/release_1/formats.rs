//! `curveyard::formats`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;

use curveyard::flocking::Rules;
use curveyard::formats::{
    Art, CurveEntry, FileError, FlockEntry, FollowerEntry, Format, FormatError, Loaded, Rgb, Scene,
    SpaceCurveEntry, SurfaceEntry, View, ViewEntry, gallery, read_bytes, read_file, read_scene,
    write_file, write_scene,
};
use curveyard::geometry::{BezierPatch, Curve, SpaceCurve, Surface};
use curveyard::motion::{Cues, Easing, Motion};
use glam::DVec2;
use serde_json::{Map, Value};

use crate::checks::{AutoTraits, Serde};

fn art() {
    implements!(Art: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Art {
        Car,
        Rocket,
        Plane,
        Dart,
        ..
    });
}

fn curve_entry() {
    implements!(CurveEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(CurveEntry {
        name: String,
        curve: Curve,
        color: Option<Rgb>,
        hidden: bool,
        locked: bool,
        cues: Cues,
        ..
    });
    signatures! {
        CurveEntry::new: fn(name: impl Into<String>, curve: impl Into<Curve>) -> CurveEntry,
    }
}

fn file_error() {
    implements!(FileError: Debug, Display, Error, Send, Sync, Unpin);
    variants!(FileError {
        Read { path: PathBuf, cause: std::io::Error, .. },
        Write { path: PathBuf, cause: std::io::Error, .. },
        Content { path: PathBuf, cause: FormatError, .. },
        ..
    });
}

fn flock_entry() {
    implements!(FlockEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(FlockEntry {
        name: String,
        count: usize,
        seed: u64,
        curve: Option<String>,
        rules: Rules,
        chases: Vec<String>,
        flees: Vec<String>,
        walls: Vec<String>,
        color: Option<Rgb>,
        hidden: bool,
        ..
    });
    signatures! {
        FlockEntry::new: fn(name: impl Into<String>, count: usize) -> FlockEntry,
    }
}

fn follower_entry() {
    implements!(FollowerEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(FollowerEntry {
        name: String,
        curve: String,
        motion: Motion,
        easing: Easing,
        count: usize,
        spacing: Option<f64>,
        sprite: Art,
        color: Option<Rgb>,
        hidden: bool,
        ..
    });
    signatures! {
        FollowerEntry::new: fn(name: impl Into<String>, curve: impl Into<String>) -> FollowerEntry,
    }
}

fn format() {
    implements!(Format: Clone, Copy, Debug, Eq, PartialEq, AutoTraits);
    variants!(Format {
        Scene,
        Svg,
        PointList,
        Patches,
        ..
    });
}

fn format_error() {
    implements!(FormatError: Clone, Debug, Eq, PartialEq, AutoTraits, Display, Error);
    fields!(FormatError {
        line: Option<usize>,
        column: Option<usize>,
        field: String,
        cause: String,
        ..
    });
}

fn loaded() {
    implements!(Loaded: Clone, Debug, PartialEq, AutoTraits);
    fields!(Loaded { scene: Scene, notes: Vec<String>, format: Format, .. });
}

fn rgb() {
    implements!(Rgb: Clone, Copy, Debug, Eq, Hash, PartialEq, AutoTraits, Display, Serde);
    let _: fn([u8; 3]) -> Rgb = Rgb;
}

fn scene() {
    implements!(Scene: Clone, Debug, Default, PartialEq, AutoTraits, Serde);
    fields!(Scene {
        caption: String,
        view: Option<View>,
        focus: Option<String>,
        t: Option<f64>,
        views: Vec<ViewEntry>,
        curves: Vec<CurveEntry>,
        followers: Vec<FollowerEntry>,
        flocks: Vec<FlockEntry>,
        space_curves: Vec<SpaceCurveEntry>,
        surfaces: Vec<SurfaceEntry>,
        ..
    });
    members!(Scene {
        validate: fn(&Scene) -> Result<(), FormatError>,
        patches: fn(&Scene, &SurfaceEntry) -> Result<Vec<BezierPatch>, FormatError>,
        from_bytes: fn(&[u8]) -> Result<Loaded, FormatError>,
        to_json: fn(&Scene) -> Result<String, FormatError>,
    });
}

fn space_curve_entry() {
    implements!(SpaceCurveEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(SpaceCurveEntry {
        name: String,
        curve: SpaceCurve,
        speed: Option<f64>,
        color: Option<Rgb>,
        hidden: bool,
        ..
    });
    signatures! {
        SpaceCurveEntry::new: fn(name: impl Into<String>, curve: SpaceCurve) -> SpaceCurveEntry,
    }
}

fn surface_entry() {
    implements!(SurfaceEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(SurfaceEntry {
        name: String,
        surface: Surface<String>,
        color: Option<Rgb>,
        hidden: bool,
        ..
    });
    signatures! {
        SurfaceEntry::new: fn(name: impl Into<String>, surface: Surface<String>) -> SurfaceEntry,
    }
}

fn view() {
    implements!(View: Clone, Copy, Debug, Default, PartialEq, AutoTraits, Serde);
    fields!(View {
        center: DVec2,
        zoom: f64,
        ..
    });
    members!(View {
        new: fn(DVec2, f64) -> View,
    });
}

fn view_entry() {
    implements!(ViewEntry: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(ViewEntry { name: String, settings: Map<String, Value>, .. });
    signatures! {
        ViewEntry::new: fn(name: impl Into<String>) -> ViewEntry,
    }
}

fn free_items() {
    let _: fn(&str) -> Option<Scene> = gallery::scene;
    signatures! {
        gallery::names: fn() -> impl Iterator<Item = &'static str>,
        read_bytes: fn(bytes: impl AsRef<[u8]>) -> Result<Loaded, FormatError>,
        read_file: fn(path: impl AsRef<std::path::Path>) -> Result<Loaded, FileError>,
        read_scene: fn(path: impl AsRef<std::path::Path>) -> Result<Loaded, FileError>,
        write_file: fn(
            path: impl AsRef<std::path::Path>, scene: &Scene
        ) -> Result<Vec<String>, FileError>,
        write_scene: fn(path: impl AsRef<std::path::Path>, scene: &Scene) -> Result<(), FileError>,
    }
}
