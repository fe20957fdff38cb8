//! Maps and sets whose keys are a scene's objects.

use std::collections::HashMap;

use super::entry::Entry;
use super::kinds::ObjectKind;

/// A value for each of some objects. A name is unique only within its kind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ByName<T>([HashMap<String, T>; ObjectKind::ALL.len()]);

pub(crate) type NameSet = ByName<()>;

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self(ObjectKind::ALL.map(|_| HashMap::new()))
    }
}

impl<T> ByName<T> {
    pub fn get(&self, kind: ObjectKind, name: &str) -> Option<&T> {
        self.0[kind as usize].get(name)
    }

    /// The value for `entry`.
    pub fn of(&self, entry: &dyn Entry) -> Option<&T> {
        self.get(entry.kind(), entry.name())
    }

    pub fn contains(&self, kind: ObjectKind, name: &str) -> bool {
        self.get(kind, name).is_some()
    }

    pub fn has(&self, entry: &dyn Entry) -> bool {
        self.of(entry).is_some()
    }

    /// Returns whether the name is new.
    pub fn insert(&mut self, kind: ObjectKind, name: &str, value: T) -> bool {
        self.0[kind as usize].insert(name.into(), value).is_none()
    }

    pub fn get_or_default(&mut self, kind: ObjectKind, name: &str) -> &mut T
    where
        T: Default,
    {
        self.0[kind as usize].entry(name.into()).or_default()
    }

    pub fn remove(&mut self, kind: ObjectKind, name: &str) -> Option<T> {
        self.0[kind as usize].remove(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(HashMap::is_empty)
    }

    /// Kind by kind, but in no order within a kind.
    pub fn iter(&self) -> impl Iterator<Item = (ObjectKind, &str, &T)> {
        ObjectKind::ALL.into_iter().flat_map(|kind| {
            let named = self.0[kind as usize].iter();
            named.map(move |(name, value)| (kind, name.as_str(), value))
        })
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().flat_map(HashMap::values_mut)
    }
}

impl<'a> FromIterator<&'a dyn Entry> for NameSet {
    fn from_iter<I: IntoIterator<Item = &'a dyn Entry>>(entries: I) -> Self {
        let mut names = Self::default();
        for entry in entries {
            names.insert(entry.kind(), entry.name(), ());
        }
        names
    }
}
