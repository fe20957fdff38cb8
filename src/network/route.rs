//! A route as its users see it: which part of which curve, in turn.

use super::{Choices, Cursor, Goal, HopEnd, Network, Next, Walk, Way};

/// The shortest way between two places. `C` names a curve: by its index in a scene, or in
/// a game by its entity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "shortest path")]
pub struct Route<C = usize> {
    /// Its arc length.
    pub length: f64,
    /// Its parts, in order. A leg goes on past junctions for as long as it keeps to one
    /// curve, but not across a closed curve's seam.
    pub legs: Vec<Leg<C>>,
}

/// The part of a [`Route`] that is on one curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leg<C = usize> {
    /// The curve.
    pub curve: C,
    /// The curve's `t` where the leg starts.
    pub from: f64,
    /// Its `t` where the leg ends, which is the smaller if it runs against the curve.
    pub to: f64,
}

impl Route {
    /// The same route, with its curves named in another way.
    pub(crate) fn named<C>(self, name: impl Fn(usize) -> C) -> Route<C> {
        let named = |Leg { curve, from, to }| Leg {
            curve: name(curve),
            from,
            to,
        };
        Route {
            length: self.length,
            legs: self.legs.into_iter().map(named).collect(),
        }
    }

    fn push(&mut self, leg: Leg) {
        match self.legs.last_mut() {
            _ if leg.from == leg.to => {}
            Some(last)
                if (last.curve, last.to) == (leg.curve, leg.from)
                    && (last.from < last.to) == (leg.from < leg.to) =>
            {
                last.to = leg.to;
            }
            _ => self.legs.push(leg),
        }
    }
}

impl Network {
    /// The shortest way between two junctions, given by their indices in the scene, that
    /// takes no one-way curve backwards. It is `None` if there is no way, or no such
    /// junction.
    #[doc(alias = "astar", alias = "pathfinding")]
    pub fn route(&self, from: usize, to: usize) -> Option<Route> {
        self.junctions.get(from.max(to))?;
        self.route_between((Goal::Junction(from), 0.0), (Goal::Junction(to), 0.0))
    }

    /// The shortest way between two places, each with its `t` if it is no junction.
    pub(crate) fn route_between(
        &self,
        (start, start_t): (Goal, f64),
        (goal, goal_t): (Goal, f64),
    ) -> Option<Route> {
        let mut cursor = Cursor::default();
        let (way, start_t) = match start {
            Goal::Junction(junction) => {
                let (arrival, way) = self.way_from_junction(junction, goal)?;
                cursor.hop.curve = self.curve_of(arrival);
                cursor.hop.end = HopEnd::Junction(arrival);
                (way, self.sites[arrival.site()].t)
            }
            Goal::Spot(spot, _) => {
                let way = self.way(spot, false, goal, None)?;
                cursor.hop = way.cut_short(self.hop_from(spot, way.backwards, false), 0);
                (way, start_t)
            }
        };
        Some(self.route_along(&way, cursor, start_t, goal_t))
    }

    /// The rest of a way, from the start of the cursor's hop. A way knows only distances,
    /// so it is told the `t` there, and that of a goal between junctions.
    pub(crate) fn route_along(
        &self,
        way: &Way,
        mut cursor: Cursor,
        start_t: f64,
        goal_t: f64,
    ) -> Route {
        let walk = Walk {
            network: self,
            choices: Choices::default(),
            chooser: None,
            way: Some(way),
        };
        let mut route = Route {
            length: 0.0,
            legs: Vec::new(),
        };
        let mut from = start_t;
        loop {
            let hop = cursor.hop;
            let to = match hop.end {
                HopEnd::Junction(arrival) => self.sites[arrival.site()].t,
                HopEnd::Seam | HopEnd::DeadEnd => hop.to,
                HopEnd::Goal => goal_t,
            };
            route.length += self.hop_length(hop);
            let curve = hop.curve;
            route.push(Leg { curve, from, to });
            (from, cursor) = match walk.after(cursor) {
                Next::Exit(exit, next) => (self.sites[exit.site()].t, next),
                Next::Seam(next) => (next.hop.from, next),
                Next::Goal | Next::DeadEnd { .. } | Next::Blocked => return route,
            };
        }
    }
}
