//! The scenes that are built in.

use super::Scene;

/// Pairs each name with the text of its file in `assets/scenes`.
macro_rules! scenes {
    ($($topic:literal: $($name:literal),+;)*) => {
        &[$(($topic, &[$(($name, include_str!(concat!("../../assets/scenes/", $name, ".curves.json")))),+])),*]
    };
}

/// Each topic, with the name and the text of its scenes.
const TOPICS: &[(&str, &[(&str, &str)])] = scenes! {
    "First steps": "circuit", "welcome", "kinds", "joins";
    "Your own art": "river", "walker";
    "Junctions": "town", "railway";
    "Motion": "race", "easing", "figure-eight", "chase", "swarm";
    "Constructions": "de-casteljau", "bernstein", "subdivision", "beyond-the-ends";
    "Bases": "basis-functions", "hermite", "b-spline", "coordinates", "matrix-form", "change-of-basis", "typed-basis";
    "Interpolation": "neville", "vandermonde", "runge", "four-points", "every-kind";
    "Derivatives": "hodograph", "velocity", "curvature", "continuity";
    "Properties": "convex-hull", "variation", "split", "elevation", "reversal", "blend";
    "Affine geometry": "affine-maps", "weighted-sum", "barycentric";
    "Compare and fit": "intersections", "clipping", "leash", "simplify";
    "Shapes": "half-apple", "circle", "omega", "rounded-square";
    "Formulas and rules": "formulas", "parameterisations", "disc", "implicit", "corner-cutting";
    "Three dimensions": "space-curve", "patch", "vase", "tube";
};

/// The titles that are more than a scene's name with a capital and spaces.
#[cfg(feature = "editor")]
const TITLES: &[(&str, &str)] = &[
    ("kinds", "Kinds of curve"),
    ("de-casteljau", "De Casteljau's algorithm"),
    ("bernstein", "Bernstein polynomials"),
    ("hermite", "The Hermite basis"),
    ("b-spline", "The B-spline basis"),
    ("coordinates", "Coordinate functions"),
    ("typed-basis", "A basis of your own"),
    ("neville", "Neville's algorithm"),
    ("vandermonde", "Vandermonde system"),
    ("runge", "Runge's phenomenon"),
    ("four-points", "Through four points"),
    ("every-kind", "Every kind of curve"),
    ("variation", "Variation diminishing"),
    ("split", "Splitting a curve"),
    ("elevation", "Degree elevation"),
    ("barycentric", "Barycentric coordinates"),
    ("clipping", "Bézier clipping"),
    ("leash", "Fréchet distance"),
    ("implicit", "Implicit curves"),
    ("patch", "Bézier patch"),
];

/// What the scene called `name` is listed as.
#[cfg(feature = "editor")]
pub(crate) fn title(name: &str) -> String {
    if let Some((_, title)) = TITLES.iter().find(|(known, _)| *known == name) {
        return (*title).into();
    }
    let (initial, rest) = name.split_at(name.ceil_char_boundary(1));
    initial.to_uppercase() + &rest.replace('-', " ")
}

/// The gallery's topics, each with the names of its scenes.
pub(crate) fn topics() -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)> {
    TOPICS
        .iter()
        .map(|(topic, scenes)| (*topic, scenes.iter().map(|(name, _)| *name)))
}

/// The names of the built-in scenes. The first is the one that the sandbox opens on.
pub fn names() -> impl Iterator<Item = &'static str> {
    topics().flat_map(|(_, names)| names)
}

/// The built-in scene called `name`.
pub fn scene(name: &str) -> Option<Scene> {
    let (_, json) = TOPICS
        .iter()
        .flat_map(|(_, scenes)| *scenes)
        .find(|(known, _)| *known == name)?;
    Scene::from_bytes(json.as_bytes())
        .ok()
        .map(|loaded| loaded.scene)
}
