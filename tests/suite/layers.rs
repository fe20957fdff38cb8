//! Each module imports only from the layers under it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest up, each with the crates that no lower one may use.
const LAYERS: &[(&str, &[&str])] = &[
    ("geometry", &["bevy_math"]),
    ("teaching", &[]),
    ("properties", &["serde_json"]),
    ("network", &[]),
    ("motion", &[]),
    ("flocking", &[]),
    ("formats", &["roxmltree", "cssparser"]),
    ("ecs", &["bevy"]),
    ("draw", &["bevy_prototype_lyon"]),
    ("editor", &["bevy_egui", "egui"]),
    ("cli", &["clap"]),
];

/// The layers that have layers of their own, likewise from the lowest up.
const INNER_LAYERS: &[(&str, &str)] = &[
    (
        "formats",
        "escape error atomic color text limits art scene gallery patches svg points foreign import export file point_file",
    ),
    (
        "editor",
        "state edit document widgets canvas objects views shell tests",
    ),
];

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).expect("the folder is there") {
        let path = entry.expect("it can be listed").path();
        if path.is_dir() {
            files.extend(sources(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            files.push(path);
        }
    }
    files
}

/// The module that a source file is, like `["editor", "state"]`.
fn module_of(file: &Path) -> Vec<String> {
    let inside = file.strip_prefix(src()).expect("it is a source");
    let steps = inside.with_extension("");
    let names = steps.iter().map(|step| step.to_string_lossy().into_owned());
    names.filter(|name| name != "mod").collect()
}

/// Every path like `a::b::C` in `code`. One with braces gives a path for each leaf.
fn paths(code: &str) -> Vec<Vec<String>> {
    // Settings of the lower layers derive `Reflect` when there is a Bevy to derive it
    // from.
    let is_code = |line: &&str| {
        !line.trim_start().starts_with("//") && !line.contains("cfg_attr(feature = \"ecs\"")
    };
    let code = code.lines().filter(is_code).collect::<Vec<_>>().join(" ");
    let is_in_path = |sign: char| sign.is_alphanumeric() || "_:".contains(sign);
    let mut found = Vec::new();
    // For each open brace, the path that stood before it, if any did.
    let mut prefixes = vec![String::new()];
    for piece in code.split_inclusive(|sign| !is_in_path(sign)) {
        let word = piece.trim_end_matches(|sign| !is_in_path(sign));
        let path = format!("{}{word}", prefixes.last().map_or("", String::as_str));
        if !word.is_empty() && path.contains("::") {
            let steps = path.split("::").filter(|step| !step.is_empty());
            found.push(steps.map(String::from).collect());
        }
        if piece.ends_with("::{") {
            prefixes.push(path);
        } else if piece.ends_with('{') {
            prefixes.push(String::new());
        } else if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

/// The paths into this crate that the code of `module` has, from the crate's root.
fn own_paths(module: &[String], code: &str) -> Vec<Vec<String>> {
    let from_root = |path: Vec<String>| {
        let ups = path.iter().take_while(|step| *step == "super").count();
        match path[0].as_str() {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&module[..module.len().saturating_sub(ups)], &path[ups..]].concat()),
            _ => None,
        }
    };
    paths(code).into_iter().filter_map(from_root).collect()
}

/// The higher layers and their crates that the code of `module` names.
fn trespasses(module: &[String], code: &str) -> Vec<&'static str> {
    let layer = LAYERS.iter().position(|(name, _)| *name == module[0]);
    let higher = &LAYERS[layer.expect("each folder is a layer") + 1..];
    let starts_any = |paths: &[Vec<String>], name: &str| {
        let mut firsts = paths.iter().filter_map(|path| path.first());
        firsts.any(|first| first == name)
    };
    let own = own_paths(module, code);
    let all = paths(code);
    let layers = higher.iter().map(|&(name, _)| name);
    let crates = higher.iter().flat_map(|(_, crates)| crates.iter().copied());
    layers
        .filter(|name| starts_any(&own, name))
        .chain(crates.filter(|name| starts_any(&all, name)))
        .collect()
}

/// The higher inner layers of its own layer that the code of `module` names, directly
/// or through what the layer's `mod.rs` re-exports.
fn inner_trespasses(module: &[String], code: &str) -> Vec<&'static str> {
    let Some((outer, order)) = INNER_LAYERS.iter().find(|(name, _)| *name == module[0]) else {
        return Vec::new();
    };
    let mut higher = order.split(' ').skip_while(|name| *name != module[1]);
    assert!(higher.next().is_some(), "{module:?} is in no layer");

    let root = fs::read_to_string(src().join(outer).join("mod.rs")).expect("it has a root");
    let exports = paths(&root);
    let is_from = |layer: &str, item: &String| {
        let mut exported = exports.iter().filter(|path| path[0] == layer);
        item == layer || exported.any(|path| path.last() == Some(item))
    };
    let used = own_paths(module, code);
    let items = || {
        used.iter()
            .filter(|path| path.len() > 1 && path[0] == *outer)
    };
    higher
        .filter(|layer| items().any(|path| is_from(layer, &path[1])))
        .collect()
}

#[test]
fn imports_follow_the_layers() {
    for file in sources(&src()) {
        if file.parent() == Some(&src()) {
            continue;
        }
        let module = module_of(&file);
        let code = fs::read_to_string(&file).unwrap();
        let mut found = trespasses(&module, &code);
        // A layer's root joins its parts, and a test may drive one from above.
        if module.len() > 1 && !file.ends_with("tests.rs") {
            found.extend(inner_trespasses(&module, &code));
        }
        assert!(found.is_empty(), "{} uses {found:?}", file.display());
    }
}

fn module(path: &str) -> Vec<String> {
    path.split("::").map(String::from).collect()
}

#[test]
fn an_import_from_above_is_found_however_it_is_written() {
    for (code, found) in [
        ("use crate::ecs::Flock;", "ecs"),
        ("use crate::{geometry::Path,\n    draw::Tint};", "draw"),
        ("fn f() { super::super::editor::run() }", "editor"),
        ("fn f(_: bevy::math::Vec2) {}", "bevy"),
    ] {
        assert_eq!(trespasses(&module("geometry::path"), code), [found]);
    }
}

#[test]
fn an_import_from_a_higher_inner_layer_is_found_even_through_a_re_export() {
    for (within, code, found) in [
        (
            "editor::edit::history",
            "use crate::editor::canvas::Hit;",
            "canvas",
        ),
        (
            "editor::edit",
            "use super::{state::Drag, shell::{self}};",
            "shell",
        ),
        (
            "editor::state::drag",
            "use crate::editor::Sandbox;",
            "shell",
        ),
        (
            "formats::svg::limits",
            "use super::super::{Scene, read_file};",
            "file",
        ),
    ] {
        assert_eq!(inner_trespasses(&module(within), code), [found]);
    }
}
