//! What must hold of a scene beyond its syntax.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{FlockEntry, FollowerEntry, Scene};
use crate::formats::FormatError;
use crate::geometry::{Curve, MAX_COORDINATE, check_range};

/// The most boids that a scene may have, in all its flocks together.
pub const MAX_BOIDS: usize = 1_000_000;

const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=MAX_COORDINATE;
const POSITIVE: RangeInclusive<f64> = 1e-12..=MAX_COORDINATE;

/// The field that is wrong, and why.
type Fault = (&'static str, String);

impl Scene {
    /// Checks what reading checks: names, references to curves, and the range of each number.
    ///
    /// # Errors
    /// The first thing that is wrong, with its field.
    pub fn validate(&self) -> Result<(), FormatError> {
        if let Some(view) = self.view {
            check_range(view.center, MAX_COORDINATE)
                .map_err(|error| FormatError::in_field("view.center", error.to_string()))?;
            within("zoom", view.zoom, POSITIVE)
                .map_err(|(_, cause)| FormatError::in_field("view.zoom", cause))?;
        }
        let curves = check_each(
            "curves",
            &self.curves,
            |entry| &entry.name,
            |entry| entry.curve.validate().map_err(|error| ("", error.to_string())),
        )?;
        let known = |name: &String| match curves.contains(name) {
            true => Ok(()),
            false => Err(("curve", format!("there is no curve called {name:?}"))),
        };
        check_each(
            "followers",
            &self.followers,
            |entry| &entry.name,
            |entry| known(&entry.curve).and_then(|()| check_follower(entry)),
        )?;
        let mut boids = 0_usize;
        check_each(
            "flocks",
            &self.flocks,
            |entry| &entry.name,
            |entry| {
                boids = boids.saturating_add(entry.count);
                if boids > MAX_BOIDS {
                    return Err((
                        "count",
                        format!("{boids} boids in all are more than the limit of {MAX_BOIDS}"),
                    ));
                }
                entry.curve.iter().try_for_each(known).and_then(|()| check_flock(entry))
            },
        )?;
        Ok(())
    }

    /// Notes on controls that shape nothing. They are kept, and used if the spline is closed.
    pub(super) fn unused_controls(&self) -> impl Iterator<Item = String> {
        self.curves.iter().filter_map(|entry| {
            let Curve::Spline(spline) = &entry.curve else { return None };
            (!spline.is_closed() && !spline.knots().last()?.controls.is_empty()).then(|| {
                format!("curve {:?} is open, so the controls of its last knot shape nothing", entry.name)
            })
        })
    }
}

/// Checks each entry of a list, and that its names differ. Returns the names.
fn check_each<'a, T>(
    list: &str,
    entries: &'a [T],
    name_of: impl Fn(&'a T) -> &'a String,
    mut check: impl FnMut(&T) -> Result<(), Fault>,
) -> Result<HashSet<&'a String>, FormatError> {
    let mut names = HashSet::new();
    for (index, entry) in entries.iter().enumerate() {
        let checked = match name_of(entry) {
            name if name.is_empty() => Err(("name", "a name can't be empty".into())),
            name if !names.insert(name) => Err(("name", format!("two {list} are called {name:?}"))),
            _ => check(entry),
        };
        checked.map_err(|(field, cause)| {
            FormatError::in_field(format!("{list}[{index}].{field}").trim_end_matches('.'), cause)
        })?;
    }
    Ok(names)
}

fn check_follower(follower: &FollowerEntry) -> Result<(), Fault> {
    within("speed", follower.speed, NOT_NEGATIVE)?;
    within("start", follower.start, 0.0..=1.0)
}

fn check_flock(FlockEntry { rules, .. }: &FlockEntry) -> Result<(), Fault> {
    within("speed", rules.speed, NOT_NEGATIVE)?;
    within("turn_rate", rules.turn_rate, NOT_NEGATIVE)?;
    within("width", rules.width, NOT_NEGATIVE)?;
    within("radius", rules.radius, POSITIVE)?;
    within("separation", rules.separation, NOT_NEGATIVE)?;
    within("alignment", rules.alignment, NOT_NEGATIVE)?;
    within("cohesion", rules.cohesion, NOT_NEGATIVE)
}

fn within(field: &'static str, value: f64, range: RangeInclusive<f64>) -> Result<(), Fault> {
    let short =
        |x: f64| if x == 0.0 || (1e-4..1e7).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") };
    match range.contains(&value) {
        true => Ok(()),
        false => Err((
            field,
            format!("{} is not between {} and {}", short(value), short(*range.start()), short(*range.end())),
        )),
    }
}
