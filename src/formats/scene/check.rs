//! Validation: what must hold of a scene beyond its syntax.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::by_name::NameSet;
use super::entry::Entry;
use super::kinds::ObjectKind;
use super::{Scene, ViewEntry};
use crate::formats::error::FormatError;
use crate::geometry::{MAX_COORDINATE, check_range};

/// The values that a number may have. A file's check and the inspector share each one.
pub(crate) type Range = RangeInclusive<f64>;

pub(super) const ANY: Range = -MAX_COORDINATE..=MAX_COORDINATE;
pub(super) const NOT_NEGATIVE: Range = 0.0..=MAX_COORDINATE;
/// Safe to divide by.
pub(super) const POSITIVE: Range = 1e-12..=MAX_COORDINATE;

impl Scene {
    /// Checks what reading checks: names, references to curves, and the range of each
    /// number.
    ///
    /// # Errors
    /// The first thing that is wrong, with its field.
    pub fn validate(&self) -> Result<(), FormatError> {
        let names = self.check_names()?;
        self.check_presentation(&names)?;
        for kind in ObjectKind::ALL {
            self.check_limit(kind)?;
            each(kind.list_name(), self.entries_of(kind), |entry| {
                entry.check_name(&names)?;
                check_references(entry, &names)?;
                entry.check()
            })?;
        }
        self.check_linked_knots()
    }

    /// The names of all objects, if those of each kind differ.
    fn check_names(&self) -> Result<NameSet, FormatError> {
        let mut names = NameSet::default();
        for kind in ObjectKind::ALL {
            let list = kind.list_name();
            each(list, self.entries_of(kind), |entry| {
                check_new_name(list, entry.name(), names.insert(kind, entry.name(), ()))
            })?;
        }
        Ok(names)
    }

    /// Checks the fields that say how the scene is looked at.
    fn check_presentation(&self, names: &NameSet) -> Result<(), FormatError> {
        if let Some(view) = self.view {
            point("view.center", view.center)?;
            within("view.zoom", view.zoom, POSITIVE)?;
        }
        if let Some(focus) = &self.focus {
            check_exists("focus", ObjectKind::Curve, focus, names)?;
        }
        within_if_given("t", self.t, 0.0..=1.0)?;
        let mut views = std::collections::HashSet::new();
        each("views", &self.views, |view: &ViewEntry| {
            check_new_name("views", &view.name, views.insert(view.name.clone()))?;
            view.check()
        })
    }

    /// Checks that the objects of a kind are within its limit, all together.
    pub(crate) fn check_limit(&self, kind: ObjectKind) -> Result<(), FormatError> {
        let Some((limit, what)) = kind.info().limit else {
            return Ok(());
        };
        let mut total: usize = 0;
        each(kind.list_name(), self.entries_of(kind), |entry| {
            total = total.saturating_add(entry.count());
            if total > limit {
                let cause = format!("{total} {what} in all are more than the limit of {limit}");
                return Err(FormatError::in_field("count", cause));
            }
            Ok(())
        })
    }
}

fn check_new_name(list: &str, name: &str, is_new: bool) -> Result<(), FormatError> {
    if name.is_empty() {
        return Err(FormatError::in_field("name", "a name can't be empty"));
    }
    if !is_new {
        let cause = format!("two {list} are called {name:?}");
        return Err(FormatError::in_field("name", cause));
    }
    Ok(())
}

fn check_references(entry: &dyn Entry, names: &NameSet) -> Result<(), FormatError> {
    for reference in entry.references() {
        for name in reference.value.names() {
            check_exists(reference.field, reference.target, name, names)?;
        }
    }
    Ok(())
}

fn check_exists(
    field: &str,
    kind: ObjectKind,
    name: &str,
    names: &NameSet,
) -> Result<(), FormatError> {
    if names.contains(kind, name) {
        return Ok(());
    }
    let cause = format!("there is no {} called {name:?}", kind.info().noun);
    Err(FormatError::in_field(field, cause))
}

/// Checks the items of the field `list`, and places an error at its item.
pub(super) fn each<T>(
    list: &str,
    items: impl IntoIterator<Item = T>,
    mut check: impl FnMut(T) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    for (index, item) in items.into_iter().enumerate() {
        check(item).map_err(|error| error.inside(&format!("{list}[{index}]")))?;
    }
    Ok(())
}

pub(super) fn point(field: &str, point: DVec2) -> Result<(), FormatError> {
    check_range(point, MAX_COORDINATE).map_err(|error| FormatError::in_field(field, error))
}

pub(super) fn within(field: &str, value: f64, range: Range) -> Result<(), FormatError> {
    if range.contains(&value) {
        return Ok(());
    }
    let [value, least, most] = [value, *range.start(), *range.end()].map(readable);
    let cause = format!("{value} is not between {least} and {most}");
    Err(FormatError::in_field(field, cause))
}

pub(super) fn within_if_given(
    field: &str,
    value: Option<f64>,
    range: Range,
) -> Result<(), FormatError> {
    value.map_or(Ok(()), |value| within(field, value, range))
}

/// A number with an exponent where it would else be a row of zeros.
fn readable(number: f64) -> String {
    if number == 0.0 || (1e-4..1e7).contains(&number.abs()) {
        format!("{number}")
    } else {
        format!("{number:e}")
    }
}
