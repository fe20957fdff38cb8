//! The scenes that are built in.

use super::Scene;

macro_rules! scenes {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../assets/scenes/", $name, ".curves.json")))),*]
    };
}

const SCENES: &[(&str, &str)] =
    scenes!["welcome", "kinds", "joins", "race", "easing", "figure-eight", "chase"];

/// The names of the built-in scenes. The first is the one that the sandbox opens on.
pub fn names() -> impl Iterator<Item = &'static str> {
    SCENES.iter().map(|(name, _)| *name)
}

/// The built-in scene called `name`.
pub fn scene(name: &str) -> Option<Scene> {
    let (_, json) = SCENES.iter().find(|(known, _)| *known == name)?;
    Scene::from_bytes(json.as_bytes()).ok().map(|loaded| loaded.scene)
}
