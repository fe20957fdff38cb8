//! What must hold of a scene beyond its syntax.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use glam::DVec2;

use super::{
    CurveEntry, FlockEntry, FollowerEntry, Scene, SpaceCurveEntry, SurfaceEntry, ViewEntry,
};
use crate::formats::FormatError;
use crate::geometry::{Curve, MAX_COORDINATE, check_range};
use crate::motion::{Cue, Easing, Timing};

/// The most boids that a scene may have, in all its flocks together.
pub(crate) const MAX_BOIDS: usize = 1_000_000;

/// The most followers that a scene may have, convoys counted in full.
pub(crate) const MAX_FOLLOWERS: usize = 1_000_000;

const ANY: RangeInclusive<f64> = -MAX_COORDINATE..=MAX_COORDINATE;
const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=MAX_COORDINATE;
const POSITIVE: RangeInclusive<f64> = 1e-12..=MAX_COORDINATE;

type Checked = Result<(), FormatError>;
type Names<'a> = HashSet<&'a String>;

impl Scene {
    /// Checks what reading checks: names, references to curves, and the range of each
    /// number.
    ///
    /// # Errors
    /// The first thing that is wrong, with its field.
    pub fn validate(&self) -> Result<(), FormatError> {
        if let Some(view) = self.view {
            point("view.center", view.center)?;
            within("view.zoom", view.zoom, POSITIVE)?;
        }
        let curves = &names("curves", self.curves.iter().map(|entry| &entry.name))?;
        let space_curves = &names(
            "space_curves",
            self.space_curves.iter().map(|entry| &entry.name),
        )?;
        let flocks = &names("flocks", self.flocks.iter().map(|entry| &entry.name))?;
        names("views", self.views.iter().map(|entry| &entry.name))?;
        names("surfaces", self.surfaces.iter().map(|entry| &entry.name))?;
        names("followers", self.followers.iter().map(|entry| &entry.name))?;

        known("focus", &self.focus, "curve", curves)?;
        within("t", self.t.unwrap_or(0.0), 0.0..=1.0)?;
        each("curves", &self.curves, check_curve)?;
        each("views", &self.views, ViewEntry::check)?;
        each("space_curves", &self.space_curves, |entry| {
            check_space_curve(entry, curves)
        })?;
        each("surfaces", &self.surfaces, |entry| {
            self.check_surface(entry, curves, space_curves)
        })?;
        let (mut followers, mut boids) = (0, 0);
        each("followers", &self.followers, |entry| {
            add_up(&mut followers, entry.count, "followers", MAX_FOLLOWERS)?;
            check_follower(entry, curves)
        })?;
        each("flocks", &self.flocks, |entry| {
            add_up(&mut boids, entry.count, "boids", MAX_BOIDS)?;
            check_flock(entry, curves, flocks)
        })
    }

    fn check_surface(&self, entry: &SurfaceEntry, curves: &Names, space_curves: &Names) -> Checked {
        known("profile", entry.surface.profile(), "curve", curves)?;
        known("along", entry.surface.along(), "space curve", space_curves)?;
        // A profile that outgrows the limit must not keep a scene from being saved, so
        // that is only a note.
        if entry.surface.profile().is_none() {
            self.patches(entry)
                .map_err(|error| error.inside("patches"))?;
        }
        Ok(())
    }

    /// Notes on surfaces whose curves would give too many patches.
    pub(super) fn unbuildable_surfaces(&self) -> impl Iterator<Item = String> {
        self.surfaces
            .iter()
            .filter(|entry| entry.surface.profile().is_some())
            .filter_map(|entry| {
                Some(format!(
                    "surface {:?} can't be built: {}",
                    entry.name,
                    self.patches(entry).err()?.cause
                ))
            })
    }

    /// Notes on controls that shape nothing. They are kept, and used if the spline is
    /// closed.
    pub(super) fn unused_controls(&self) -> impl Iterator<Item = String> {
        self.curves.iter().filter_map(|entry| {
            let Curve::Spline(spline) = &entry.curve else {
                return None;
            };
            (!spline.is_closed() && !spline.knots().last()?.controls.is_empty()).then(|| {
                format!(
                    "curve {:?} is open, so the controls of its last knot shape nothing",
                    entry.name
                )
            })
        })
    }
}

fn check_curve(
    CurveEntry {
        name, curve, cues, ..
    }: &CurveEntry,
) -> Checked {
    curve
        .validate()
        .map_err(|error| FormatError::new(format!("curve {name:?}: {error}")))?;
    for (&knot, cue) in cues {
        // A file may list its cues in any order, so one is told by its knot and not by
        // an index.
        within("knot", knot as f64, 0.0..=(curve.anchor_count() - 1) as f64)
            .and(within("speed_factor", cue.speed_factor, Cue::SLOWEST..=1e6))
            .and(within("wait", cue.wait, NOT_NEGATIVE))
            .map_err(|error| {
                FormatError::in_field("cues", format!("in the cue for knot {knot}, {error}"))
            })?;
    }
    Ok(())
}

fn check_space_curve(
    SpaceCurveEntry {
        name, curve, speed, ..
    }: &SpaceCurveEntry,
    curves: &Names,
) -> Checked {
    if curves.contains(name) {
        return Err(FormatError::in_field(
            "name",
            format!("a plane curve is called {name:?} too"),
        ));
    }
    curve
        .path()
        .map_err(|error| FormatError::in_field("points", error))?;
    within("speed", speed.unwrap_or(0.0), NOT_NEGATIVE)
}

fn check_follower(
    FollowerEntry {
        curve,
        motion,
        easing,
        spacing,
        ..
    }: &FollowerEntry,
    curves: &Names,
) -> Checked {
    known("curve", [curve], "curve", curves)?;
    match motion.timing {
        Timing::Speed(speed) => within("speed", speed, NOT_NEGATIVE)?,
        Timing::Duration(seconds) => within("duration", seconds, POSITIVE)?,
    }
    match *easing {
        Easing::Steps(steps, _) => within("easing", steps as f64, 2.0..=1e6)?,
        Easing::Elastic(stiffness) => within("easing", stiffness.into(), 1.0..=1e6)?,
        _ => {}
    }
    within("start", motion.start, 0.0..=1.0)?;
    within("offset", motion.offset, ANY)?;
    within("rotation_offset", motion.rotation_offset, ANY)?;
    motion
        .grip
        .map_or(Ok(()), |grip| within("grip", grip, POSITIVE))?;
    spacing.map_or(Ok(()), |spacing| within("spacing", spacing, NOT_NEGATIVE))
}

fn check_flock(entry: &FlockEntry, curves: &Names, flocks: &Names) -> Checked {
    known("curve", &entry.curve, "curve", curves)?;
    known("walls", &entry.walls, "curve", curves)?;
    known("chases", &entry.chases, "flock", flocks)?;
    known("flees", &entry.flees, "flock", flocks)?;
    let rules = &entry.rules;
    within("speed", rules.speed, NOT_NEGATIVE)?;
    within("turn_rate", rules.turn_rate, NOT_NEGATIVE)?;
    within("width", rules.width, NOT_NEGATIVE)?;
    within("radius", rules.radius, POSITIVE)?;
    within("separation", rules.separation, NOT_NEGATIVE)?;
    within("alignment", rules.alignment, NOT_NEGATIVE)?;
    within("cohesion", rules.cohesion, NOT_NEGATIVE)?;
    // A little over a whole turn, for 6.3 and the like.
    within("field_of_view", rules.field_of_view, 0.0..=7.0).map_err(|error| FormatError {
        cause: error.cause + " (radians)",
        ..error
    })?;
    within("range", rules.range, POSITIVE)?;
    within("chase", rules.chase, NOT_NEGATIVE)?;
    within("flee", rules.flee, NOT_NEGATIVE)?;
    within("pointer", rules.pointer, ANY)?;
    each("obstacles", &rules.obstacles, |obstacle| {
        point("center", obstacle.center).and(within("radius", obstacle.radius, NOT_NEGATIVE))
    })?;
    match rules.arena {
        Some(arena) if !arena.min.cmplt(arena.max).all() => Err(FormatError::in_field(
            "bounds",
            "`min` must be below `max` in x and y",
        )),
        Some(arena) => point("bounds.min", arena.min).and(point("bounds.max", arena.max)),
        None => Ok(()),
    }
}

/// Checks the items of the field `list`.
fn each<T>(
    list: &str,
    items: impl IntoIterator<Item = T>,
    mut check: impl FnMut(T) -> Checked,
) -> Checked {
    let mut items = items.into_iter().enumerate();
    items.try_for_each(|(index, item)| {
        check(item).map_err(|error| error.inside(&format!("{list}[{index}]")))
    })
}

/// The names of the entries of `list`, if they all differ.
fn names<'a>(
    list: &str,
    given: impl Iterator<Item = &'a String>,
) -> Result<Names<'a>, FormatError> {
    let mut names = Names::new();
    each(list, given, |name| {
        if name.is_empty() {
            Err(FormatError::in_field("name", "a name can't be empty"))
        } else if !names.insert(name) {
            Err(FormatError::in_field(
                "name",
                format!("two {list} are called {name:?}"),
            ))
        } else {
            Ok(())
        }
    })?;
    Ok(names)
}

fn known<'a>(
    field: &str,
    used: impl IntoIterator<Item = &'a String>,
    sort: &str,
    names: &Names,
) -> Checked {
    match used.into_iter().find(|name| !names.contains(name)) {
        Some(name) => Err(FormatError::in_field(
            field,
            format!("there is no {sort} called {name:?}"),
        )),
        None => Ok(()),
    }
}

fn add_up(total: &mut usize, count: usize, what: &str, limit: usize) -> Checked {
    *total = total.saturating_add(count);
    if *total <= limit {
        return Ok(());
    }
    Err(FormatError::in_field(
        "count",
        format!("{total} {what} in all are more than the limit of {limit}"),
    ))
}

fn point(field: &str, point: DVec2) -> Checked {
    check_range(point, MAX_COORDINATE).map_err(|error| FormatError::in_field(field, error))
}

fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Checked {
    if range.contains(&value) {
        return Ok(());
    }
    let short = |x: f64| {
        if x == 0.0 || (1e-4..1e7).contains(&x.abs()) {
            format!("{x}")
        } else {
            format!("{x:e}")
        }
    };
    let [value, least, most] = [value, *range.start(), *range.end()].map(short);
    Err(FormatError::in_field(
        field,
        format!("{value} is not between {least} and {most}"),
    ))
}
