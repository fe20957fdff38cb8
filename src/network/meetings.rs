//! The places of curves that are to be one, gathered into groups.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::geometry::{Bounds, Path, Place};

/// Places nearer than this share of the drawing's size differ only by rounding.
const ROUNDING: f64 = 1e-9;

/// Places that are to be one junction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meeting {
    pub position: DVec2,
    /// There are none if it was merged into another.
    pub places: Vec<MeetingPlace>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MeetingPlace {
    pub curve: usize,
    pub t: f64,
    pub(super) distance: f64,
    /// If it is linked already, its junction and its index among that one's knots.
    pub linked: Option<(usize, usize)>,
}

/// Disjoint groups of places on some paths.
pub(crate) struct Meetings<'a> {
    pub(super) paths: &'a [Path],
    pub(super) groups: Vec<Meeting>,
    /// For each curve, the group at each distance. Distances are not negative, so their
    /// bits sort as they do.
    along: Vec<BTreeMap<u64, usize>>,
    /// Places within this distance along a curve are one.
    pub(super) rounding: f64,
}

impl<'a> Meetings<'a> {
    pub fn new(paths: &'a [Path]) -> Self {
        let all = paths.iter().map(Path::bounds).reduce(Bounds::union);
        let size = all.map_or(0.0, |it| {
            it.size().length().max(it.center().length() * 1e-3)
        });
        Self {
            paths,
            groups: Vec::new(),
            along: vec![BTreeMap::new(); paths.len()],
            rounding: ROUNDING * size,
        }
    }

    /// The groups, in the order in which they were first found.
    pub fn finish(mut self) -> Vec<Meeting> {
        self.groups.retain(|group| !group.places.is_empty());
        self.groups
    }

    /// Adds a junction that is there already, given the curve and the `t` of each knot.
    pub fn add_junction(&mut self, junction: usize, knots: impl Iterator<Item = (usize, f64)>) {
        let group = self.groups.len();
        self.groups.push(Meeting::default());
        for (index, (curve, t)) in knots.enumerate() {
            let place = self.paths[curve].at(t);
            if index == 0 {
                self.groups[group].position = place.position();
            }
            let linked = Some((junction, index));
            let place = self.place(curve, place);
            self.add(group, MeetingPlace { linked, t, ..place });
        }
    }

    /// Makes two places one, each given by its curve and its `t`. They meet where the
    /// first is.
    pub fn unite(&mut self, places: [(usize, f64); 2]) {
        let paths = self.paths;
        let [a, b] = places.map(|(curve, t)| (curve, paths[curve].at(t)));
        self.unite_places(a, b);
    }

    pub(super) fn unite_places(&mut self, a: (usize, Place), b: (usize, Place)) {
        let [first, second] = [a, b].map(|(curve, place)| self.place(curve, place));
        if a.0 == b.0 && self.apart(first, second) <= self.rounding {
            return;
        }
        let group = match self.group_near(first, self.rounding) {
            Some(group) => group,
            None => self.start_group(first, a.1.position()),
        };
        match self.group_near(second, self.rounding) {
            Some(other) => self.merge(group, other),
            None => self.add(group, second),
        }
    }

    /// A place, moved onto a knot that it misses by rounding. A seam is at the start.
    pub(super) fn place(&self, curve: usize, place: Place) -> MeetingPlace {
        let path = &self.paths[curve];
        let knot = path.on_segment(place.segment_index(), place.local_t().round());
        let is_on_knot = (knot.distance() - place.distance()).abs() <= self.rounding;
        let mut place = if is_on_knot { knot } else { place };
        if path.is_closed() && place.t() >= 1.0 {
            place = path.at(0.0);
        }
        MeetingPlace {
            curve,
            t: place.t(),
            // Adding zero turns −0 into 0.
            distance: place.distance() + 0.0,
            linked: None,
        }
    }

    /// The distance along their curve between two places, the shorter way round.
    pub(super) fn apart(&self, a: MeetingPlace, b: MeetingPlace) -> f64 {
        let path = &self.paths[a.curve];
        let direct = (a.distance - b.distance).abs();
        match path.is_closed() {
            true => direct.min(path.length() - direct),
            false => direct,
        }
    }

    /// The group that is nearest to a place along its curve, within `reach`.
    pub(super) fn group_near(&self, place: MeetingPlace, reach: f64) -> Option<usize> {
        let along = &self.along[place.curve];
        let key = place.distance.to_bits();
        let neighbours = [
            along.range(..key).next_back(),
            along.range(key..).next(),
            // These are the neighbours across a seam.
            along.first_key_value(),
            along.last_key_value(),
        ];
        let gaps = neighbours.into_iter().flatten().map(|(&bits, &group)| {
            let distance = f64::from_bits(bits);
            (self.apart(place, MeetingPlace { distance, ..place }), group)
        });
        let (gap, group) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (gap <= reach).then_some(group)
    }

    pub(super) fn start_group(&mut self, place: MeetingPlace, position: DVec2) -> usize {
        let places = Vec::new();
        self.groups.push(Meeting { position, places });
        self.add(self.groups.len() - 1, place);
        self.groups.len() - 1
    }

    pub(super) fn add(&mut self, group: usize, place: MeetingPlace) {
        self.along[place.curve].insert(place.distance.to_bits(), group);
        self.groups[group].places.push(place);
    }

    /// Puts another place of the same curve where a group has the one at `index`.
    pub(super) fn replace(&mut self, group: usize, index: usize, place: MeetingPlace) {
        let old = std::mem::replace(&mut self.groups[group].places[index], place);
        self.along[old.curve].remove(&old.distance.to_bits());
        self.along[place.curve].insert(place.distance.to_bits(), group);
    }

    /// Moves the places of `other` to `group`.
    pub(super) fn merge(&mut self, group: usize, other: usize) {
        if group != other {
            for place in std::mem::take(&mut self.groups[other].places) {
                self.add(group, place);
            }
        }
    }
}
