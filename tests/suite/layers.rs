//! Each module imports only from the layers under it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest up, each with the crates that no lower one may use.
const LAYERS: &[(&str, &[&str])] = &[
    ("geometry", &[]),
    ("teaching", &[]),
    ("motion", &[]),
    ("flocking", &[]),
    ("formats", &["usvg", "serde_json"]),
    ("ecs", &["bevy"]),
    ("draw", &["bevy_prototype_lyon"]),
    ("editor", &["bevy_egui", "egui"]),
    ("cli", &["clap"]),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .expect("the folder is there")
        .map(|entry| entry.expect("it can be listed").path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// The higher layers and their crates that `code` of the given layer names in a path.
fn trespasses(layer: usize, code: &str) -> Vec<&'static str> {
    // Settings of the lower layers derive `Reflect` when there is a Bevy to derive it
    // from.
    let is_code = |line: &&str| {
        !line.trim_start().starts_with("//") && !line.contains("cfg_attr(feature = \"ecs\"")
    };
    let code: String = code.lines().filter(is_code).collect();
    let words = || code.split(|sign: char| !(sign.is_alphanumeric() || "_:".contains(sign)));
    let higher = &LAYERS[layer + 1..];
    let is_imported = |name: &&str| {
        let mut imports = code
            .split(';')
            .filter_map(|statement| statement.split_once("crate::{"));
        words().any(|word| {
            word.starts_with(&format!("crate::{name}"))
                || word.contains(&format!("super::{name}::"))
        }) || imports.any(|(_, list)| {
            list.split([',', '}'])
                .any(|item| item.trim().split("::").next() == Some(name))
        })
    };
    let is_used = |name: &&str| words().any(|word| word.starts_with(&format!("{name}::")));
    let crates = higher
        .iter()
        .flat_map(|(_, crates)| crates.iter().copied())
        .filter(is_used);
    higher
        .iter()
        .map(|(name, _)| *name)
        .filter(is_imported)
        .chain(crates)
        .collect()
}

#[test]
fn imports_follow_the_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in sources(&root)
        .into_iter()
        .filter(|file| file.parent() != Some(&root))
    {
        let layer = LAYERS
            .iter()
            .position(|(name, _)| file.starts_with(root.join(name)));
        let found = trespasses(
            layer.expect("each folder is a layer"),
            &fs::read_to_string(&file).unwrap(),
        );
        assert!(found.is_empty(), "{} uses {found:?}", file.display());
    }
}

#[test]
fn an_import_from_above_is_found_however_it_is_written() {
    for (code, found) in [
        ("use crate::ecs::Flock;", "ecs"),
        ("use crate::{geometry::Path,\n    draw::Tint};", "draw"),
        ("fn f() { super::super::editor::run() }", "editor"),
        ("fn f(_: bevy::math::Vec2) {}", "bevy"),
    ] {
        assert_eq!(trespasses(0, code), [found]);
    }
}
