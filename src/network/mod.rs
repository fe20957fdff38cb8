//! Curves that are linked at junctions, as a graph: the shortest way through it, and
//! which way to take at a fork.
//!
//! ```
//! use curveyard::formats::{CurveEntry, LinkOptions, Scene};
//! use curveyard::geometry::{Curve, dvec2};
//!
//! let street = |name, from, to| CurveEntry::new(name, Curve::Bezier(vec![from, to]));
//! let mut scene = Scene::default();
//! scene.curves.push(street("main", dvec2(0.0, 0.0), dvec2(100.0, 0.0)));
//! scene.curves.push(street("west", dvec2(20.0, -9.0), dvec2(20.0, 9.0)));
//! scene.curves.push(street("east", dvec2(70.0, -9.0), dvec2(70.0, 9.0)));
//! scene.link(&LinkOptions::default())?;
//!
//! let route = scene.network()?.route(0, 1).ok_or("there is no way")?;
//! assert!((route.length - 50.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each linked knot is a *site*, and a direction from one is an *exit* (`graph`). Any place is
// a *spot*, and the part of a curve from there to the next site is a *hop* (`hop`). A search
// finds a *way*, which lists exits (`search`). A *walk* goes from hop to hop by a way or by
// choices, and a *trail* remembers it.
mod choice;
mod graph;
mod hop;
mod linking;
mod meetings;
mod route;
mod search;
mod trail;
mod walk;

pub use choice::{Choices, Choose};
pub use graph::Network;
pub use route::{Leg, Route};

pub(crate) use choice::{OwnChoice, member_seed};
pub(crate) use graph::{Exit, NetworkCurve};
pub(crate) use hop::{Hop, HopEnd, Spot};
pub(crate) use meetings::{Meeting, MeetingPlace, Meetings};
pub(crate) use search::{Goal, Way};
pub(crate) use trail::{Heading, Trail};
pub(crate) use walk::{Cursor, Next, Walk};

use crate::geometry::Join;

/// One of the knots that a junction makes one place. `C` names its curve: a `String` in
/// a scene, and an entity in a game.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct LinkedKnot<C> {
    /// The curve.
    pub curve: C,
    /// The index of the [anchor](crate::geometry::PointId::Anchor), which the curve must
    /// pass through.
    pub knot: usize,
    /// How likely a random choice is to take this curve, beside the others. Default 1.
    pub weight: f64,
    /// G1 or C1 holds a spline tangent to the junction's first curve. The default, a
    /// corner, leaves it free.
    pub join: Join,
}

impl<C> LinkedKnot<C> {
    /// A curve's knot, free and with the usual weight.
    pub fn new(curve: C, knot: usize) -> Self {
        Self {
            curve,
            knot,
            weight: 1.0,
            join: Join::Corner,
        }
    }

    /// This knot with another weight.
    pub fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// This knot, held tangent with `join`.
    pub fn held(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Whether it is held tangent.
    pub(crate) fn is_held(&self) -> bool {
        matches!(self.join, Join::G1 | Join::C1)
    }

    /// Keeps some of a junction's knots. If the first goes, none is held any longer, since a
    /// branch would turn round to be tangent to another branch.
    pub(crate) fn retain(knots: &mut Vec<Self>, mut keep: impl FnMut(&mut Self) -> bool) {
        let mut keeps_first = None;
        knots.retain_mut(|linked| {
            let is_kept = keep(linked);
            keeps_first.get_or_insert(is_kept);
            is_kept
        });
        let freed = if keeps_first == Some(false) {
            knots.len()
        } else {
            1
        };
        for linked in knots.iter_mut().take(freed) {
            linked.join = Join::Corner;
        }
    }

    /// The same knot, with its curve named in another way.
    pub(crate) fn on<D>(&self, curve: D) -> LinkedKnot<D> {
        LinkedKnot {
            curve,
            knot: self.knot,
            weight: self.weight,
            join: self.join,
        }
    }
}
