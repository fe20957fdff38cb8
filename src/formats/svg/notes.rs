//! What the reader skipped or guessed, counted by element.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};

use roxmltree::{Node, NodeId};

#[derive(Default)]
pub(super) struct Notes(RefCell<BTreeMap<String, HashSet<NodeId>>>);

impl Notes {
    /// An element counts once, however many `use` elements copy it.
    pub fn add(&self, note: impl Into<String>, node: Node) {
        let mut notes = self.0.borrow_mut();
        notes.entry(note.into()).or_default().insert(node.id());
    }

    pub fn ignored_value(&self, property: &str, node: Node) {
        let note = format!("`{property}` values ignored, since they are invalid or not understood");
        self.add(note, node);
    }

    pub fn lines(&self) -> Vec<String> {
        let notes = self.0.borrow();
        notes
            .iter()
            .map(|(note, nodes)| format!("{note}: {}", nodes.len()))
            .collect()
    }
}
