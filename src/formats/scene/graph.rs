//! A scene as a graph of objects and references: closures, subsets and renaming.
//!
//! These walks serve every kind of object. Deleting, copying, pasting and joining are
//! made of them.

use super::Scene;
use super::by_name::{ByName, NameSet};
use super::entry::Entry;
use super::kinds::ObjectKind;
use super::reference::Dependence;

/// One object naming another.
pub(crate) struct Edge<'a> {
    pub from: &'a dyn Entry,
    pub field: &'static str,
    pub dependence: Dependence,
    pub target: ObjectKind,
    pub name: &'a str,
}

impl Scene {
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.entries().flat_map(|from| {
            from.references().into_iter().flat_map(move |reference| {
                reference.value.names().iter().map(move |name| Edge {
                    from,
                    field: reference.field,
                    dependence: reference.dependence,
                    target: reference.target,
                    name,
                })
            })
        })
    }

    /// Adds to `set` the objects that name its members by a chosen edge, and so on.
    pub(crate) fn add_dependents(&self, set: &mut NameSet, chosen: impl Fn(&Edge) -> bool) {
        self.close_under(|edge| {
            set.contains(edge.target, edge.name)
                && chosen(edge)
                && set.insert(edge.from.kind(), edge.from.name(), ())
        });
    }

    /// Adds to `set` the objects that its members name by a chosen edge, and so on.
    pub(crate) fn add_dependencies(&self, set: &mut NameSet, chosen: impl Fn(&Edge) -> bool) {
        self.close_under(|edge| {
            set.has(edge.from) && chosen(edge) && set.insert(edge.target, edge.name, ())
        });
    }

    /// Visits every edge, again and again, until no visit adds anything.
    fn close_under(&self, mut adds: impl FnMut(&Edge) -> bool) {
        while self.edges().filter(|edge| adds(edge)).count() > 0 {}
    }

    /// Removes some objects, those that require them, and all references to either.
    /// Returns all that went.
    pub(crate) fn remove_objects(&mut self, mut removed: NameSet) -> NameSet {
        self.add_dependents(&mut removed, |edge| edge.dependence.is_required());
        self.add_loose_junctions(&mut removed);
        self.retain_entries(|entry| !removed.has(entry));
        self.map_references(|kind, name| (!removed.contains(kind, name)).then(|| name.into()));
        removed
    }

    /// The valid scene of some objects and those that they require.
    pub(crate) fn subset(&self, mut kept: NameSet) -> Self {
        self.add_dependencies(&mut kept, |edge| edge.dependence.is_required());
        let mut subset = self.clone();
        subset.remove_objects(self.entries().filter(|&entry| !kept.has(entry)).collect());
        subset
    }

    /// Gives each object its new name. An optional reference to one that has none is
    /// dropped.
    pub(crate) fn rename_objects(&mut self, new_names: &ByName<String>) {
        for entry in self.entries_mut() {
            if let Some(name) = new_names.of(entry) {
                entry.set_name(name.clone());
            }
        }
        self.map_references(|kind, name| new_names.get(kind, name).cloned());
    }

    /// Makes whatever names the object `from` name the object `to`, and only once.
    pub(crate) fn redirect_references(&mut self, kind: ObjectKind, from: &str, to: &str) {
        for reference in self.entries_mut().flat_map(|entry| entry.references_mut()) {
            let mut names = reference.value.names().to_vec();
            if reference.target == kind && names.iter().any(|name| name == from) {
                names.retain(|name| name != from && name != to);
                names.push(to.into());
                reference.value.set_names(names);
            }
        }
    }

    /// Adds names to the fields of some objects, where a field has room for them.
    pub(crate) fn add_references(&mut self, added: &ByName<Vec<(&'static str, String)>>) {
        for entry in self.entries_mut() {
            for (field, name) in added.of(entry).into_iter().flatten() {
                let mut references = entry.references_mut().into_iter();
                if let Some(reference) = references.find(|other| other.field == *field) {
                    let mut names = reference.value.names().to_vec();
                    names.push(name.clone());
                    reference.value.set_names(names);
                }
            }
        }
    }

    /// Replaces each name in each reference, or drops it if that is optional.
    fn map_references(&mut self, map: impl Fn(ObjectKind, &str) -> Option<String>) {
        for reference in self.entries_mut().flat_map(|entry| entry.references_mut()) {
            let old = reference.value.names().iter();
            let new = old.filter_map(|name| map(reference.target, name)).collect();
            reference.value.set_names(new);
        }
        self.drop_knots_without_curve();
    }
}
