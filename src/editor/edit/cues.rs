//! Keeping cues where they are on the ground, and saying so when an edit can't.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::ecs::{CurveCues, CurveShape};
use crate::editor::state::{notify, rounded, short};
use crate::geometry::{Curve, Path, Side};
use crate::motion::{Cue, Cues};

/// A cue that moves by less than this share of its curve's size has not moved.
const NEGLIGIBLE_MOVE: f64 = 1e-6;
/// A knot within this share of the curve's size takes a cue, and none is added for it.
const KNOT_REACH: f64 = 1e-3;
/// Where a curve crosses or retraces itself, its direction tells the branches apart. A
/// right angle counts as this share of the curve's size: a few times a fit's usual error.
const TURN_PENALTY: f64 = 0.01;

/// The cues of some curves, each with its place in its curve's own space.
pub(super) struct GroundedCues(Vec<GroundedCue>);

struct GroundedCue {
    cue: Cue,
    at: DVec2,
    tangent: DVec2,
    curve_size: f64,
}

impl GroundedCues {
    pub fn of(world: &World, curves: &[Entity]) -> Self {
        let mut all = Vec::new();
        for &curve in curves {
            if let (Some(CurveShape(shape)), Some(CurveCues(cues))) =
                (world.get(curve), world.get(curve))
            {
                all.extend(ground(shape, cues));
            }
        }
        Self(all)
    }

    /// A curve's cues, and a blank one on each knot beside a speed factor, since the
    /// change of speed reaches as far as those.
    pub fn with_ramp_ends(world: &World, curve: Entity) -> Self {
        let (Some(CurveShape(shape)), Some(CurveCues(cues))) = (world.get(curve), world.get(curve))
        else {
            return Self(Vec::new());
        };
        let count = shape.anchor_count();
        let mut extended = cues.clone();
        for (&anchor, _) in cues
            .range(..count)
            .filter(|(_, cue)| cue.speed_factor != 1.0)
        {
            for neighbour in shape.anchor_neighbours(anchor).into_iter().flatten() {
                extended.entry(neighbour).or_default();
            }
        }
        Self(ground(shape, &extended))
    }

    /// Tells the user if any of these is no longer on `curves`, or has moved.
    pub fn report_changes(&self, world: &mut World, curves: &[Entity]) {
        if self.0.is_empty() {
            return;
        }
        let now = Self::of(world, curves).0;
        if now.len() < self.0.len() {
            let text =
                "Markers, waits, speed factors or properties went with the knots that are gone";
            notify(world, text);
        }
        let moves = now.iter().filter_map(|new| {
            let same = self.0.iter().filter(|old| old.cue == new.cue);
            let gap = same.map(|old| old.at.distance(new.at)).reduce(f64::min)?;
            (gap > NEGLIGIBLE_MOVE * new.curve_size).then_some((gap, &new.cue))
        });
        let count = moves.clone().count();
        if let Some((gap, cue)) = moves.max_by(|a, b| a.0.total_cmp(&b.0)) {
            let what = match &cue.marker {
                _ if count > 1 => format!("{count} markers, waits and the like moved by up to"),
                Some(name) => format!("The marker {name:?} moved by"),
                None if cue.wait > 0.0 => "A wait moved by".into(),
                None if cue.speed_factor != 1.0 => "A speed factor moved by".into(),
                None => "A knot's properties moved by".into(),
            };
            notify(world, format!("{what} {} units", short(rounded(gap, 3))));
        }
    }

    /// Puts each cue at the nearest place of the splines that replace its curve, and
    /// adds a knot there if there is none. Returns the cues of each.
    pub fn pin_to(&self, shapes: &mut [Curve]) -> Vec<Cues> {
        let mut all = vec![Cues::new(); shapes.len()];
        for grounded in &self.0 {
            let places = shapes.iter().enumerate().filter_map(|(index, shape)| {
                Some((index, grounded.nearest_on(&shape.path().ok()?)?))
            });
            if let Some((index, place)) = places.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)) {
                grounded.pin(&place, &mut shapes[index], &mut all[index]);
            }
        }
        for cues in &mut all {
            cues.retain(|_, cue| *cue != Cue::default());
        }
        all
    }
}

fn ground(shape: &Curve, cues: &Cues) -> Vec<GroundedCue> {
    // Most curves have none, and are spared being measured.
    let Some(Ok(path)) = (!cues.is_empty()).then(|| shape.path()) else {
        return Vec::new();
    };
    let t_of = shape.anchor_parameter();
    let curve_size = path.bounds().size().length();
    let grounded = cues.range(..shape.anchor_count()).map(|(&anchor, cue)| {
        let place = path.at(t_of(anchor));
        GroundedCue {
            cue: cue.clone(),
            at: place.position(),
            tangent: place.tangent(Side::Leaving).unwrap_or_default(),
            curve_size,
        }
    });
    grounded.collect()
}

struct NearestPlace {
    segment: usize,
    local_t: f64,
    position: DVec2,
    cost: f64,
}

impl GroundedCue {
    fn nearest_on(&self, path: &Path) -> Option<NearestPlace> {
        let places = (0..path.segments().len()).map(|segment| {
            let place = path.nearest_among(segment..segment + 1, self.at);
            let tangent = place.tangent(Side::Leaving).unwrap_or_default();
            let turn = 1.0 - tangent.dot(self.tangent);
            NearestPlace {
                segment: place.segment_index(),
                local_t: place.local_t(),
                position: place.position(),
                cost: place.position().distance(self.at) + TURN_PENALTY * self.curve_size * turn,
            }
        });
        places.min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn pin(&self, place: &NearestPlace, shape: &mut Curve, cues: &mut Cues) {
        let Curve::Spline(spline) = shape else {
            return;
        };
        let ends = [Some(place.segment), spline.next(place.segment)];
        let free_knot = ends.into_iter().flatten().find(|knot| {
            let gap = spline.knots()[*knot].at.distance(place.position);
            gap <= KNOT_REACH * self.curve_size && !cues.contains_key(knot)
        });
        let knot = free_knot.unwrap_or_else(|| {
            // Not at an end, where the new segment would have no length.
            spline.split_segment(
                place.segment,
                place.local_t.clamp(KNOT_REACH, 1.0 - KNOT_REACH),
            );
            let later = cues.split_off(&(place.segment + 1));
            cues.extend(later.into_iter().map(|(knot, cue)| (knot + 1, cue)));
            place.segment + 1
        });
        cues.insert(knot, self.cue.clone());
    }
}
