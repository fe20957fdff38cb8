//! Keeping cues where they are on the ground, and saying so when an edit can't.

use bevy::prelude::*;

use crate::ecs::{CurveCues, CurveShape, FreeCues};
use crate::editor::state::{notify, rounded, short};
use crate::geometry::{Curve, Landmark, Parts, Place};
use crate::motion::{Cue, Cues, FreeCue};

/// A cue that moves by less than this share of its curve's size has not moved.
const NEGLIGIBLE_MOVE: f64 = 1e-6;
/// A knot within this share of the curve's size takes a cue, and none is added for it.
const KNOT_REACH: f64 = 1e-3;

pub(super) const LOST_WITH_KNOTS: &str =
    "Markers, waits, speed factors, widths or properties went with the knots that are gone";

/// The cues of some curves, each with its place in its curve's own space.
pub(super) struct GroundedCues(Vec<GroundedCue>);

struct GroundedCue {
    cue: Cue,
    is_free: bool,
    landmark: Landmark,
}

fn cues_of(world: &World, curve: Entity) -> Option<(&CurveShape, &CurveCues, &FreeCues)> {
    Some((world.get(curve)?, world.get(curve)?, world.get(curve)?))
}

impl GroundedCues {
    pub fn of(world: &World, curves: &[Entity]) -> Self {
        let all = curves.iter().filter_map(|&curve| cues_of(world, curve));
        let grounded = all.flat_map(|(shape, cues, free_cues)| ground(shape, cues, free_cues));
        Self(grounded.collect())
    }

    /// The cues on a curve's knots, and a blank one on each knot beside a speed factor,
    /// since the change of speed reaches as far as those.
    pub fn with_ramp_ends(world: &World, curve: Entity) -> Self {
        let Some((shape, CurveCues(cues), free_cues)) = cues_of(world, curve) else {
            return Self(Vec::new());
        };
        let count = shape.anchor_count();
        let beside_knots = (cues.range(..count))
            .filter(|(_, cue)| cue.speed_factor != 1.0)
            .map(|(&anchor, _)| shape.anchor_neighbours(anchor));
        let t_of = shape.anchor_parameter();
        let anchor_before = shape.anchor_before();
        let beside_free = (free_cues.iter())
            .filter(|free| free.cue.speed_factor != 1.0 && !shape.kind().is_typed() && count > 0)
            .map(|free| {
                let before = anchor_before(free.t);
                match shape.anchor_neighbours(before) {
                    both if t_of(before) == free.t => both,
                    [_, next] => [Some(before), next],
                }
            });
        let mut extended = cues.clone();
        for neighbour in beside_knots.chain(beside_free).flatten().flatten() {
            extended.entry(neighbour).or_default();
        }
        Self(ground(shape, &extended, &[]))
    }

    fn count(&self, is_free: bool) -> usize {
        self.0.iter().filter(|it| it.is_free == is_free).count()
    }

    /// Tells the user if any of these is no longer on `curves`, or has moved.
    pub fn report_changes(&self, world: &mut World, curves: &[Entity]) {
        if self.0.is_empty() {
            return;
        }
        let now = Self::of(world, curves);
        if now.count(false) < self.count(false) {
            notify(world, LOST_WITH_KNOTS);
        }
        if now.count(true) < self.count(true) {
            notify(
                world,
                "Markers, waits, speed factors, widths or properties went with the stretch that is gone",
            );
        }
        self.report_moves_to(world, &now);
    }

    /// Tells the user if any of these is somewhere else `now`.
    pub fn report_moves_to(&self, world: &mut World, now: &Self) {
        let moves = now.0.iter().filter_map(|new| {
            let same = self.0.iter().filter(|old| old.cue == new.cue);
            let gaps = same.map(|old| old.landmark.position.distance(new.landmark.position));
            let gap = gaps.reduce(f64::min)?;
            (gap > NEGLIGIBLE_MOVE * new.landmark.path_size).then_some((gap, new))
        });
        let count = moves.clone().count();
        if let Some((gap, furthest)) = moves.max_by(|a, b| a.0.total_cmp(&b.0)) {
            let cue = &furthest.cue;
            let what = match &cue.marker {
                _ if count > 1 => format!("{count} markers, waits and the like moved by up to"),
                Some(name) => format!("The marker {name:?} moved by"),
                None if cue.wait > 0.0 => "A wait moved by".into(),
                None if cue.speed_factor != 1.0 => "A speed factor moved by".into(),
                None if cue.width.is_some() => "A width moved by".into(),
                None if furthest.is_free => "A cue's properties moved by".into(),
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
            // Made afresh, since each cue may add a knot.
            if let Ok(parts) = Parts::new(shapes) {
                let (index, place) = parts.find(&grounded.landmark);
                grounded.pin(place, &mut shapes[index], &mut all[index]);
            }
        }
        for cues in &mut all {
            cues.retain(|_, cue| *cue != Cue::default());
        }
        all
    }
}

fn ground(shape: &Curve, cues: &Cues, free_cues: &[FreeCue]) -> Vec<GroundedCue> {
    // Most curves have none, and are spared being measured.
    let has_any = !cues.is_empty() || !free_cues.is_empty();
    let Some(Ok(path)) = has_any.then(|| shape.path()) else {
        return Vec::new();
    };
    let t_of = shape.anchor_parameter();
    let landmark_at = Landmark::along(&path);
    let grounded = |t, cue: &Cue, is_free| GroundedCue {
        cue: cue.clone(),
        is_free,
        landmark: landmark_at(t),
    };
    let on_knots = cues.range(..shape.anchor_count());
    let on_knots = on_knots.map(|(&anchor, cue)| grounded(t_of(anchor), cue, false));
    let free = free_cues.iter().map(|it| grounded(it.t, &it.cue, true));
    on_knots.chain(free).collect()
}

impl GroundedCue {
    fn pin(&self, place: Place, shape: &mut Curve, cues: &mut Cues) {
        let Curve::Spline(spline) = shape else {
            return;
        };
        let segment = place.segment_index();
        let ends = [Some(segment), spline.next(segment)];
        let free_knot = ends.into_iter().flatten().find(|knot| {
            let gap = spline.knots()[*knot].at.distance(place.position());
            gap <= KNOT_REACH * self.landmark.path_size && !cues.contains_key(knot)
        });
        let knot = free_knot.unwrap_or_else(|| {
            // Not at an end, where the new segment would have no length.
            spline.split_segment(segment, place.local_t().clamp(KNOT_REACH, 1.0 - KNOT_REACH));
            let later = cues.split_off(&(segment + 1));
            cues.extend(later.into_iter().map(|(knot, cue)| (knot + 1, cue)));
            segment + 1
        });
        cues.insert(knot, self.cue.clone());
    }
}
