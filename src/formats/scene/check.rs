//! What must hold of a scene beyond its syntax.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{CurveEntry, FlockEntry, FollowerEntry, Scene};
use crate::formats::FormatError;
use crate::geometry::{Curve, MAX_COORDINATE, check_range};
use crate::motion::{Cue, Easing, Timing};

/// The most boids that a scene may have, in all its flocks together.
pub const MAX_BOIDS: usize = 1_000_000;

/// The most followers that a scene may have, convoys counted in full.
pub const MAX_FOLLOWERS: usize = 1_000_000;

const ANY: RangeInclusive<f64> = -MAX_COORDINATE..=MAX_COORDINATE;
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
        let curves = check_each("curves", &self.curves, |entry| &entry.name, check_curve)?;
        known("focus", &self.focus, "curve", &curves)
            .and_then(|()| within("t", self.t.unwrap_or(0.0), 0.0..=1.0))
            .map_err(|(field, cause)| FormatError::in_field(field, cause))?;
        check_each(
            "views",
            &self.views,
            |view| &view.name,
            |view| view.check().map_err(|cause| ("", cause)),
        )?;
        let space_curves = check_each(
            "space_curves",
            &self.space_curves,
            |entry| &entry.name,
            |entry| {
                if curves.contains(&entry.name) {
                    return Err(("name", format!("a plane curve is called {:?} too", entry.name)));
                }
                entry.curve.path().map_err(|error| ("points", error.to_string()))?;
                within("speed", entry.speed.unwrap_or(0.0), NOT_NEGATIVE)
            },
        )?;
        check_each(
            "surfaces",
            &self.surfaces,
            |entry| &entry.name,
            |entry| {
                known("profile", entry.surface.profile(), "curve", &curves)?;
                known("along", entry.surface.along(), "space curve", &space_curves)?;
                // Only nets are checked: a profile that outgrows the limit must not keep a scene from being saved.
                entry
                    .surface
                    .profile()
                    .map_or_else(|| self.patches(entry).map(drop), |_| Ok(()))
                    .map_err(|error| ("patches", error.cause))
            },
        )?;
        let flocks: HashSet<_> = self.flocks.iter().map(|entry| &entry.name).collect();
        let (mut followers, mut boids) = (0, 0);
        check_each(
            "followers",
            &self.followers,
            |entry| &entry.name,
            |entry| {
                add_up(&mut followers, entry.count, "followers", MAX_FOLLOWERS)?;
                known("curve", [&entry.curve], "curve", &curves)?;
                check_follower(entry)
            },
        )?;
        check_each(
            "flocks",
            &self.flocks,
            |entry| &entry.name,
            |entry| {
                add_up(&mut boids, entry.count, "boids", MAX_BOIDS)?;
                known("curve", &entry.curve, "curve", &curves)?;
                known("walls", &entry.walls, "curve", &curves)?;
                known("chases", &entry.chases, "flock", &flocks)?;
                known("flees", &entry.flees, "flock", &flocks)?;
                check_flock(entry)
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

fn known<'a>(
    field: &'static str,
    used: impl IntoIterator<Item = &'a String>,
    sort: &str,
    names: &HashSet<&String>,
) -> Result<(), Fault> {
    let unknown = used.into_iter().find(|name| !names.contains(name));
    unknown.map_or(Ok(()), |name| Err((field, format!("there is no {sort} called {name:?}"))))
}

fn add_up(total: &mut usize, count: usize, what: &str, limit: usize) -> Result<(), Fault> {
    *total = total.saturating_add(count);
    if *total > limit {
        Err(("count", format!("{total} {what} in all are more than the limit of {limit}")))
    } else {
        Ok(())
    }
}

fn check_curve(entry: &CurveEntry) -> Result<(), Fault> {
    entry.curve.validate().map_err(|error| ("", error.to_string()))?;
    entry.cues.iter().try_for_each(|(&knot, cue)| {
        within("cues.knot", knot as f64, 0.0..=(entry.curve.anchor_count() - 1) as f64)?;
        within("cues.speed_factor", cue.speed_factor, Cue::SLOWEST..=1e6)?;
        within("cues.wait", cue.wait, NOT_NEGATIVE)
    })
}

fn check_follower(FollowerEntry { motion, easing, spacing, .. }: &FollowerEntry) -> Result<(), Fault> {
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
    motion.grip.map_or(Ok(()), |grip| within("grip", grip, POSITIVE))?;
    spacing.map_or(Ok(()), |spacing| within("spacing", spacing, NOT_NEGATIVE))
}

fn check_flock(FlockEntry { rules, .. }: &FlockEntry) -> Result<(), Fault> {
    within("speed", rules.speed, NOT_NEGATIVE)?;
    within("turn_rate", rules.turn_rate, NOT_NEGATIVE)?;
    within("width", rules.width, NOT_NEGATIVE)?;
    within("radius", rules.radius, POSITIVE)?;
    within("separation", rules.separation, NOT_NEGATIVE)?;
    within("alignment", rules.alignment, NOT_NEGATIVE)?;
    within("cohesion", rules.cohesion, NOT_NEGATIVE)?;
    // A little over a whole turn, for 6.3 and the like.
    within("field_of_view", rules.field_of_view, 0.0..=7.0)
        .map_err(|(field, cause)| (field, cause + " (radians)"))?;
    within("range", rules.range, POSITIVE)?;
    within("chase", rules.chase, NOT_NEGATIVE)?;
    within("flee", rules.flee, NOT_NEGATIVE)?;
    within("pointer", rules.pointer, ANY)?;
    let in_range =
        |field, point| check_range(point, MAX_COORDINATE).map_err(|error| (field, error.to_string()));
    for obstacle in &rules.obstacles {
        in_range("obstacles.center", obstacle.center)?;
        within("obstacles.radius", obstacle.radius, NOT_NEGATIVE)?;
    }
    match rules.arena {
        Some(arena) if !arena.min.cmplt(arena.max).all() => {
            Err(("bounds", "`min` must be below `max` in x and y".into()))
        }
        Some(arena) => in_range("bounds.min", arena.min).and(in_range("bounds.max", arena.max)),
        None => Ok(()),
    }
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
