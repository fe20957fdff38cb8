//! Keeping a step in a road's width the right way round through an edit.
//!
//! Width cues at one place count in the order of their lists. No edit reverses those, and
//! rounding can put a free cue on the other side of its knot.

use bevy::prelude::*;

use super::cue_commands::course_of;
use crate::geometry::{Curve, DVec2};
use crate::motion::{Course, CueId, Cues, FreeCue};

/// Cues whose `t`s differ by less than this are at one place.
const SAME_T: f64 = 1e-7;

/// The places of a curve that have several width cues.
pub(super) struct WidthSteps(Vec<Step>);

struct Step {
    position: DVec2,
    /// In order along the curve, like `widths`.
    ids: Vec<CueId>,
    widths: Vec<f64>,
}

impl WidthSteps {
    fn of(curve: &Curve, cues: &Cues, free_cues: &[FreeCue]) -> Self {
        // A step takes a free cue. Most curves have none, and are spared being measured.
        let may_have_any = free_cues.iter().any(|free| free.cue.width.is_some());
        let Some(Ok(path)) = may_have_any.then(|| curve.path()) else {
            return Self(Vec::new());
        };
        let course = Course {
            curve,
            path: &path,
            cues,
            free_cues,
        };
        let mut all = course.all_cues();
        all.retain(|it| it.cue.width.is_some());
        // What is at the end of a loop comes just before its start.
        let is_at_end = |t: f64| path.is_closed() && t > 1.0 - SAME_T;
        let unwound = |t: f64| t - f64::from(is_at_end(t));
        all.sort_by_key(|it| !is_at_end(it.place.t()));
        let places = all.chunk_by(|a, b| unwound(b.place.t()) - unwound(a.place.t()) < SAME_T);
        let steps = places.filter(|cues| cues.len() > 1).map(|cues| Step {
            position: cues[0].place.position(),
            ids: cues.iter().map(|it| it.id).collect(),
            widths: cues.iter().filter_map(|it| it.cue.width).collect(),
        });
        Self(steps.collect())
    }

    pub fn on(world: &World, curve: Entity) -> Self {
        course_of(world, curve).map_or(Self(Vec::new()), |course| {
            Self::of(course.curve, course.cues, course.free_cues)
        })
    }

    /// The same steps, for a curve that runs the other way if `is_reversed`.
    pub fn reversed_if(mut self, is_reversed: bool) -> Self {
        if is_reversed {
            self.0.iter_mut().for_each(|step| step.widths.reverse());
        }
        self
    }

    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// Gives each end of a `part` that was broken off at a step the width of its own side.
    pub fn hold_ends(&self, part: &Curve, cues: &mut Cues) {
        let Some(Ok(path)) = (!self.0.is_empty()).then(|| part.path()) else {
            return;
        };
        let step_at = |t| {
            let end = path.at(t).position();
            let is_there = |step: &&Step| step.position.distance(end) <= SAME_T * path.length();
            self.0.iter().find(is_there)
        };
        if let Some(step) = step_at(0.0) {
            cues.entry(0).or_default().width = step.widths.last().copied();
        }
        if let Some(step) = step_at(1.0) {
            let last = part.anchor_count() - 1;
            cues.entry(last).or_default().width = step.widths.first().copied();
        }
    }

    /// Puts the widths of each step of the edited `curve` back in order.
    pub fn restore(&self, curve: &Curve, cues: &mut Cues, free_cues: &mut [FreeCue]) {
        for new in Self::of(curve, cues, free_cues).0 {
            let has_same_widths = |old: &&Step| {
                old.widths.len() == new.widths.len()
                    && old.widths.iter().all(|width| new.widths.contains(width))
            };
            let gap = |old: &Step| old.position.distance(new.position);
            let alike = self.0.iter().filter(has_same_widths);
            let Some(old) = alike.min_by(|a, b| gap(a).total_cmp(&gap(b))) else {
                continue;
            };
            for (&id, &width) in new.ids.iter().zip(&old.widths) {
                let cue = match id {
                    CueId::Anchor(anchor) => cues.entry(anchor).or_default(),
                    CueId::Free(index) => &mut free_cues[index].cue,
                };
                cue.width = Some(width);
            }
        }
    }
}
