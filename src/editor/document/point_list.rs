//! Asking how to read a point list, when its columns were a guess or it may be a loop.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::{Dialog, Document, FileOperation, Source, files};
use crate::formats::{Column, FormatError, Loaded, PointFile, PointListOptions, Scene};

/// A triangle and its first point again. Fewer only go there and back.
const MIN_REPEATING_LOOP: usize = 4;

/// A point list that waits to be opened or imported, as it reads with the present choice.
#[derive(Debug, PartialEq)]
pub struct PendingList {
    pub path: PathBuf,
    pub operation: FileOperation,
    pub file: PointFile,
    pub choice: ListChoice,
    pub outcome: Result<Loaded, FormatError>,
    /// Why another choice may be better.
    pub doubts: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListChoice {
    /// The columns of x and y, from 0.
    pub columns: [usize; 2],
    pub closed: bool,
}

impl ListChoice {
    /// Takes `column` for an axis. If the other axis had it, the two change places.
    pub fn set_column(&mut self, axis: usize, column: usize) {
        if self.columns.contains(&column) && self.columns[axis] != column {
            self.columns.reverse();
        }
        self.columns[axis] = column;
    }
}

impl PendingList {
    fn read(path: PathBuf, operation: FileOperation, file: PointFile, choice: ListChoice) -> Self {
        let mut options = PointListOptions {
            columns: None,
            closed: choice.closed,
        };
        // The reader has doubts only about the columns that it picks itself.
        let is_default = choice.columns == file.table.columns;
        let unprompted = is_default.then(|| file.read(&options).ok()).flatten();
        let is_forced = is_default && unprompted.is_none();
        options.columns = Some(choice.columns.map(|column| Column::Number(column + 1)));
        let (outcome, mut doubts) = match unprompted.map_or_else(|| file.read(&options), Ok) {
            Ok((loaded, doubts)) => (Ok(loaded), doubts),
            Err(error) => (Err(error), Vec::new()),
        };
        if let Ok(loaded) = &outcome {
            if is_forced {
                doubts.insert(0, "several columns could be x or y".into());
            }
            if repeats_first_point(loaded) {
                doubts.push("the last point repeats the first, so this may be a loop".into());
            }
        }
        Self {
            path,
            operation,
            file,
            choice,
            outcome,
            doubts,
        }
    }

    fn needs_an_answer(&self) -> bool {
        match self.outcome {
            Ok(_) => !self.doubts.is_empty(),
            // Other columns may have no fault.
            Err(_) => self.file.table.names.len() > 2,
        }
    }

    fn finish(&self, world: &mut World) {
        match (self.outcome.clone(), &self.operation) {
            (Ok(loaded), FileOperation::Open) => {
                files::open_loaded(world, loaded, self.path.clone())
            }
            (Ok(loaded), _) => files::import(world, loaded),
            (Err(cause), _) => {
                let message = format!("{}: {cause}", self.path.display());
                world.insert_resource(Dialog::Error(message));
            }
        }
    }
}

fn repeats_first_point(loaded: &Loaded) -> bool {
    let [entry] = &loaded.scene.curves[..] else {
        return false;
    };
    let curve = &entry.curve;
    !curve.is_closed()
        && curve.anchor_count() >= MIN_REPEATING_LOOP
        && curve.anchors().next() == curve.anchors().last()
}

/// `path` as it reads without any choice, if it is a point list.
fn first_reading(operation: FileOperation, path: &Path) -> Option<PendingList> {
    let file = PointFile::open(path)?;
    let choice = ListChoice {
        columns: file.table.columns,
        closed: false,
    };
    Some(PendingList::read(path.into(), operation, file, choice))
}

/// Asks about the point list that the sandbox was started on, if there is doubt. If it
/// has been `opened` in another way than the guess, the command line has answered.
pub fn review(world: &mut World, opened: &Scene) {
    if let Source::Imported(path) = &world.resource::<Document>().source
        && let Some(list) = first_reading(FileOperation::Open, path)
        && list.needs_an_answer()
        && list.outcome.as_ref().is_ok_and(|it| it.scene == *opened)
    {
        world.insert_resource(Dialog::PointList(Arc::new(list)));
    }
}

/// Opens or imports `path` if it is a point list, after a question if there is doubt.
/// Returns whether it is one.
pub(super) fn take_up(world: &mut World, operation: &FileOperation, path: &Path) -> bool {
    let reads = matches!(operation, FileOperation::Open | FileOperation::Import);
    let Some(list) = reads
        .then(|| first_reading(operation.clone(), path))
        .flatten()
    else {
        return false;
    };
    if list.needs_an_answer() {
        world.insert_resource(Dialog::PointList(Arc::new(list)));
    } else {
        list.finish(world);
    }
    true
}

/// Reads the list that is being asked about again, with another choice.
pub fn choose(world: &mut World, choice: ListChoice) {
    if let Dialog::PointList(list) = &mut *world.resource_mut::<Dialog>() {
        let operation = list.operation.clone();
        *list = Arc::new(PendingList::read(
            list.path.clone(),
            operation,
            list.file.clone(),
            choice,
        ));
    }
}

/// Takes or discards the list that is being asked about.
pub fn answer(world: &mut World, is_accepted: bool) {
    if let Dialog::PointList(list) = world.resource::<Dialog>().clone() {
        world.insert_resource(Dialog::None);
        if is_accepted {
            list.finish(world);
        }
    }
}
