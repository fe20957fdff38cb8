//! Asking whether an SVG keeps its fills and strokes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::{Dialog, Document, FileOperation, Source, files};
use crate::formats::{self, Loaded, Scene};

/// An SVG that waits to be opened or imported.
#[derive(Debug, PartialEq)]
pub struct PendingSvg {
    pub path: PathBuf,
    operation: FileOperation,
    styled: Loaded,
}

fn is_painted(scene: &Scene) -> bool {
    scene.curves.iter().any(|curve| {
        let has_stroke = curve.stroke.as_ref().is_some_and(|it| it.width > 0.0);
        !curve.hidden && (has_stroke || curve.fill.is_some())
    })
}

/// Asks about `path` if it is an SVG with fills or strokes, and returns whether it did.
pub(super) fn take_up(world: &mut World, operation: &FileOperation, path: &Path) -> bool {
    let reads = matches!(operation, FileOperation::Open | FileOperation::Import);
    let styled = reads.then(|| formats::styled_svg(path)).flatten();
    let Some(styled) = styled.filter(|it| is_painted(&it.scene)) else {
        return false;
    };
    world.insert_resource(Dialog::SvgStyle(Arc::new(PendingSvg {
        path: path.into(),
        operation: operation.clone(),
        styled,
    })));
    true
}

/// Asks about the SVG that the sandbox was started on. If it has been `opened` with its
/// style, the command line has answered.
pub fn review(world: &mut World, opened: &Scene) {
    if let Source::Imported(path) = world.resource::<Document>().source.clone()
        && !is_painted(opened)
    {
        take_up(world, &FileOperation::Open, &path);
    }
}

/// Opens or imports an SVG that has been asked about.
pub fn answer(world: &mut World, svg: &PendingSvg, keep_style: bool) {
    let loaded = if keep_style {
        Ok(svg.styled.clone())
    } else {
        formats::read_file(&svg.path)
    };
    let outcome = loaded.map(|loaded| match svg.operation {
        FileOperation::Open => files::open_loaded(world, loaded, svg.path.clone()),
        _ => files::import(world, loaded),
    });
    files::report(world, outcome);
}
