//! What happens to followers at a curve's knots, and between them.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::geometry::{Curve, CurveError, Landmark, Parts};
use crate::properties::Properties;

/// A waypoint's settings: what happens to a follower at one place of a curve.
#[doc(alias = "waypoint")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Cue {
    /// Its speed there is multiplied by this, and changes steadily towards the knot or
    /// cue on either side. Default 1.
    pub speed_factor: f64,
    /// The seconds that it stands there. Default 0.
    pub wait: f64,
    /// A name that is announced when it arrives.
    pub marker: Option<String>,
    /// The whole width of the curve's stroke there, in world units. It changes steadily
    /// from one cue with a width to the next.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub width: Option<f64>,
    /// A game's own data.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub properties: Properties,
}

impl Cue {
    /// The least speed factor. To stop a follower, give it a wait.
    pub const SLOWEST: f64 = 1e-3;

    /// A cue that only announces `name`.
    pub fn marker(name: impl Into<String>) -> Self {
        Self {
            marker: Some(name.into()),
            ..Self::default()
        }
    }

    /// Whether it has a width, and nothing that a follower would notice.
    pub(super) fn is_only_a_width(&self) -> bool {
        let acts = self.speed_factor != 1.0 || self.wait > 0.0 || self.marker.is_some();
        self.width.is_some() && !acts
    }
}

impl Default for Cue {
    fn default() -> Self {
        Self {
            speed_factor: 1.0,
            wait: 0.0,
            marker: None,
            width: None,
            properties: Properties::new(),
        }
    }
}

/// A curve's cues, by the index of their [anchor](crate::geometry::PointId::Anchor).
pub type Cues = BTreeMap<usize, Cue>;

/// A cue anywhere on a curve, tied to no knot. It acts as it would on a knot there.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct FreeCue {
    /// The curve's parameter there, from 0 to 1.
    pub t: f64,
    /// What happens there.
    pub cue: Cue,
}

impl FreeCue {
    /// `cue` at the curve's parameter `t`.
    pub fn new(t: f64, cue: Cue) -> Self {
        Self { t, cue }
    }

    /// Puts each of a curve's `cues` at the nearest place of the `parts` that replace
    /// it, such as its fits. Returns the cues of each part.
    ///
    /// # Errors
    /// If there are cues, and a curve is not valid or there is no part.
    #[doc(hidden)]
    pub fn share_out(
        cues: &[Self],
        curve: &Curve,
        parts: &[Curve],
    ) -> Result<Vec<Vec<Self>>, CurveError> {
        let mut shares = vec![Vec::new(); parts.len()];
        // Most curves have none, and are spared being measured.
        if cues.is_empty() {
            return Ok(shares);
        }
        let path = curve.path()?;
        let landmark_at = Landmark::along(&path);
        let parts = Parts::new(parts)?;
        for free in cues {
            let (part, place) = parts.find(&landmark_at(free.t));
            shares[part].push(Self::new(place.t(), free.cue.clone()));
        }
        Ok(shares)
    }
}

impl Curve {
    /// The free `cues` that the curve had `before` an edit, each at its new `t`, but for
    /// those whose stretch was cut off.
    pub(crate) fn carry_free_cues(&self, cues: &[FreeCue], before: &Self) -> Vec<FreeCue> {
        if cues.is_empty() {
            return Vec::new();
        }
        let old: Vec<f64> = cues.iter().map(|free| free.t).collect();
        let carried = self.carry_parameters(before, &old).into_iter().zip(cues);
        carried
            .filter_map(|(t, free)| Some(FreeCue::new(t?, free.cue.clone())))
            .collect()
    }

    /// The `cues` that the curve had on the anchors `before` an edit, each on its
    /// anchor's new index.
    pub(crate) fn carry_cues(&self, cues: &Cues, before: &[DVec2]) -> Cues {
        // Most curves have no cues, and so need no matching of anchors.
        if cues.is_empty() {
            return Cues::new();
        }
        let successors = self.anchor_successors(before);
        let carry = |(&old_index, cue): (&usize, &Cue)| {
            let new_index = successors.get(old_index).copied().flatten()?;
            Some((new_index, cue.clone()))
        };
        cues.iter().filter_map(carry).collect()
    }
}
