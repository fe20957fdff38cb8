//! The directed graph of a network, in compressed sparse rows.
//!
//! Each linked knot is a *site*, and has two *exits*: forwards and backwards along its
//! curve. An exit's edge leads to the next site of that curve.

use std::ops::Range;

use glam::DVec2;

use super::{Goal, LinkedKnot};
use crate::geometry::{Bounds, Curve, Path, Place, Side};

/// Curves that are linked at junctions. [`Scene::network`](crate::formats::Scene::network)
/// makes one.
#[derive(Clone, Debug, Default)]
#[doc(alias = "graph")]
pub struct Network {
    pub(super) curves: Vec<MeasuredCurve>,
    /// Those of each junction in a row.
    pub(super) sites: Vec<Site>,
    /// By [`Exit::index`].
    pub(super) edges: Vec<Edge>,
    pub(super) junctions: Vec<Node>,
}

/// What a network is told about each curve.
#[derive(Clone, Copy)]
pub(crate) struct NetworkCurve<'a> {
    pub curve: &'a Curve,
    pub path: &'a Path,
    pub one_way: bool,
    pub blocked: bool,
}

#[derive(Clone, Debug)]
pub(super) struct MeasuredCurve {
    pub length: f64,
    pub bounds: Bounds,
    pub closed: bool,
    pub one_way: bool,
    pub blocked: bool,
    /// Its sites, in order along it.
    pub sites: Vec<usize>,
    /// A number that it shares with the curves that it is connected to.
    pub component: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Site {
    pub curve: usize,
    pub junction: usize,
    /// Its index among the sites of its curve.
    pub rank: usize,
    knot: usize,
    pub weight: f64,
    pub t: f64,
    /// The share of the curve's length that lies before it.
    pub fraction: f64,
    /// Forwards, and backwards.
    arms: [Arm; 2],
}

/// How a curve leads away from a site.
#[derive(Clone, Copy, Debug, Default)]
struct Arm {
    /// A unit vector, or zero if the curve has no length.
    direction: DVec2,
    segment_length: f64,
}

/// Only what a search reads, so that many fit the cache.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub length: f64,
    /// The exit that would lead straight on from where it ends, and the junction there.
    /// A dead end has neither.
    pub end: Option<(Exit, u32)>,
    /// Whether the curve goes on this way, and may be taken.
    pub is_open: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub position: DVec2,
    sites: Range<u32>,
}

/// A site and a direction along its curve. It also names the arrival at that site in that
/// direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Exit(u32);

impl Exit {
    pub(super) fn new(site: usize, backwards: bool) -> Self {
        Self(2 * site as u32 + u32::from(backwards))
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn site(self) -> usize {
        self.index() / 2
    }

    pub fn is_backwards(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Network {
    /// Each knot of the `junctions` must be one that its curve passes.
    pub(crate) fn new(curves: &[NetworkCurve], junctions: &[Vec<LinkedKnot<usize>>]) -> Self {
        let unmeasured = |component| MeasuredCurve {
            length: 0.0,
            bounds: Bounds::at(DVec2::ZERO),
            closed: false,
            one_way: false,
            blocked: false,
            sites: Vec::new(),
            component,
        };
        let mut network = Self {
            curves: (0..curves.len()).map(unmeasured).collect(),
            ..Self::default()
        };
        for (junction, knots) in junctions.iter().enumerate() {
            let first = network.sites.len() as u32;
            for linked in knots {
                network.curves[linked.curve].sites.push(network.sites.len());
                network.sites.push(Site {
                    curve: linked.curve,
                    junction,
                    knot: linked.knot,
                    weight: linked.weight,
                    ..Site::default()
                });
            }
            network.junctions.push(Node {
                position: DVec2::ZERO,
                sites: first..network.sites.len() as u32,
            });
        }
        network.edges = vec![Edge::default(); 2 * network.sites.len()];
        for (index, &curve) in curves.iter().enumerate() {
            network.measure(index, curve);
        }
        network.label_components();
        network
    }

    /// Takes up the new shape of one curve, whose linked knots are the same.
    pub(crate) fn measure(&mut self, index: usize, given: NetworkCurve) {
        let path = given.path;
        let curve = &mut self.curves[index];
        curve.length = path.length();
        curve.bounds = path.bounds();
        curve.closed = path.is_closed();
        curve.one_way = given.one_way;
        curve.blocked = given.blocked;

        let t_of = given.curve.anchor_parameter();
        for &site in &curve.sites {
            let site = &mut self.sites[site];
            site.t = t_of(site.knot);
            let place = path.at(site.t);
            site.fraction = fraction_of(path, place);
            site.arms = arms(path, place);
            self.junctions[site.junction].position = place.position();
        }
        (curve.sites).sort_by(|&a, &b| self.sites[a].t.total_cmp(&self.sites[b].t));
        for (rank, &site) in curve.sites.iter().enumerate() {
            self.sites[site].rank = rank;
        }
        for rank in 0..curve.sites.len() {
            for backwards in [false, true] {
                let exit = Exit::new(self.curves[index].sites[rank], backwards);
                self.edges[exit.index()] = self.edge_of(exit);
            }
        }
    }

    fn edge_of(&self, exit: Exit) -> Edge {
        let site = &self.sites[exit.site()];
        let curve = &self.curves[site.curve];
        let backwards = exit.is_backwards();
        let is_at_end = !curve.closed && site.t == if backwards { 0.0 } else { 1.0 };
        let (length, arrival) = self.to_next_site(self.hop_by(exit));
        Edge {
            length,
            end: arrival.map(|it| (it, self.junction_of(it) as u32)),
            is_open: !is_at_end && !curve.blocked && !(backwards && curve.one_way),
        }
    }

    /// A flood fill from each curve that no earlier one has reached.
    fn label_components(&mut self) {
        let mut is_reached = vec![false; self.junctions.len()];
        for component in 0..self.curves.len() {
            let mut waiting = self.curves[component].sites.clone();
            while let Some(site) = waiting.pop() {
                let junction = self.sites[site].junction;
                if std::mem::replace(&mut is_reached[junction], true) {
                    continue;
                }
                for other in self.junctions[junction].sites.clone() {
                    let curve = &mut self.curves[self.sites[other as usize].curve];
                    if curve.component != component {
                        curve.component = component;
                        waiting.extend(&curve.sites);
                    }
                }
            }
        }
    }

    /// All exits of a junction, open or not.
    pub(super) fn exits_of(&self, junction: usize) -> impl ExactSizeIterator<Item = Exit> + use<> {
        let Range { start, end } = self.junctions[junction].sites;
        (2 * start..2 * end).map(Exit)
    }

    pub(crate) fn junction_of(&self, exit: Exit) -> usize {
        self.sites[exit.site()].junction
    }

    pub(crate) fn curve_of(&self, exit: Exit) -> usize {
        self.sites[exit.site()].curve
    }

    /// One of the curves that a goal is on.
    pub(crate) fn curve_at(&self, goal: Goal) -> usize {
        match goal {
            Goal::Junction(index) => self.sites[self.junctions[index].sites.start as usize].curve,
            Goal::Spot(spot, _) => spot.curve,
        }
    }

    pub(crate) fn position_of(&self, junction: usize) -> DVec2 {
        self.junctions[junction].position
    }

    pub(super) fn weight_of(&self, exit: Exit) -> f64 {
        self.sites[exit.site()].weight
    }

    pub(crate) fn length_of(&self, curve: usize) -> f64 {
        self.curves[curve].length
    }

    pub(crate) fn is_one_way(&self, curve: usize) -> bool {
        self.curves[curve].one_way
    }

    pub(crate) fn is_linked(&self, curve: usize) -> bool {
        !self.curves[curve].sites.is_empty()
    }

    fn arm(&self, exit: Exit) -> Arm {
        self.sites[exit.site()].arms[usize::from(exit.is_backwards())]
    }

    /// The unit direction in which an exit leaves, or zero if its curve has no length.
    pub(crate) fn direction_of(&self, exit: Exit) -> DVec2 {
        self.arm(exit).direction
    }

    /// The radians that a follower turns by, counter-clockwise, between an arrival and an
    /// exit.
    pub(crate) fn turn(&self, arrival: Exit, exit: Exit) -> f64 {
        let from = -self.direction_of(arrival.reversed());
        let to = self.direction_of(exit);
        if from == DVec2::ZERO || to == DVec2::ZERO {
            return 0.0;
        }
        from.perp_dot(to).atan2(from.dot(to))
    }

    /// The length of the shorter of the two segments that make such a turn.
    pub(crate) fn shorter_side(&self, arrival: Exit, exit: Exit) -> f64 {
        let sides = [arrival.reversed(), exit].map(|it| self.arm(it).segment_length);
        sides[0].min(sides[1])
    }
}

/// The share of a path's length that lies before a place. Without a length, `t` keeps
/// places in order.
pub(super) fn fraction_of(path: &Path, place: Place) -> f64 {
    if path.length() > 0.0 {
        place.distance() / path.length()
    } else {
        place.t()
    }
}

fn arms(path: &Path, place: Place) -> [Arm; 2] {
    let before = match place.segment_index() {
        _ if place.local_t() > 0.0 => place,
        0 if path.is_closed() => path.at(1.0),
        0 => place,
        index => path.on_segment(index - 1, 1.0),
    };
    let arm = |place: Place, side, sign: f64| Arm {
        direction: place.tangent(side).unwrap_or_default() * sign,
        segment_length: place.segment().length(),
    };
    [
        arm(place, Side::Leaving, 1.0),
        arm(before, Side::Arriving, -1.0),
    ]
}
