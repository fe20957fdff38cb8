//! Places on a network, and the way from one to the next junction.

use glam::DVec2;

use super::graph::fraction_of;
use super::{Exit, Network};
use crate::geometry::{Path, Place};

/// A spot within this share of its curve of a site is on it. Carrying a place over an
/// edit rounds it.
pub(super) const SITE_TOLERANCE: f64 = 1e-11;

/// A place on a network.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spot {
    pub curve: usize,
    /// The share of the curve's length that lies before it.
    pub fraction: f64,
}

impl Spot {
    /// A `place` on the `path` of a curve.
    pub fn at(curve: usize, path: &Path, place: Place) -> Self {
        let fraction = fraction_of(path, place);
        Self { curve, fraction }
    }
}

/// A part of one curve that has no junction inside it, and a direction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hop {
    pub curve: usize,
    /// The fractions of the curve at which it starts and ends.
    pub from: f64,
    pub to: f64,
    pub backwards: bool,
    pub end: HopEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum HopEnd {
    /// It arrives at a site.
    Junction(Exit),
    /// A closed curve goes on from its other end.
    Seam,
    #[default]
    DeadEnd,
    /// A route ends there, between junctions.
    Goal,
}

impl Network {
    /// The hop from a spot. A site right there ends it at once, unless that `is_passed`.
    pub(crate) fn hop_from(&self, spot: Spot, backwards: bool, is_passed: bool) -> Hop {
        let sites = &self.curves[spot.curve].sites;
        let margin = if is_passed == backwards {
            -SITE_TOLERANCE
        } else {
            SITE_TOLERANCE
        };
        let earlier = sites.partition_point(|&it| self.sites[it].fraction < spot.fraction + margin);
        let rank = earlier.checked_sub(usize::from(backwards));
        self.hop_to(spot, backwards, rank)
    }

    /// The hop that an exit starts.
    pub(crate) fn hop_by(&self, exit: Exit) -> Hop {
        let site = &self.sites[exit.site()];
        let backwards = exit.is_backwards();
        let rank = site.rank.checked_add_signed(if backwards { -1 } else { 1 });
        self.hop_to(self.spot_of(exit), backwards, rank)
    }

    /// The hop from the start of a curve, or `backwards` from its end.
    pub(crate) fn hop_from_end(&self, curve: usize, backwards: bool) -> Hop {
        let fraction = f64::from(backwards);
        self.hop_from(Spot { curve, fraction }, backwards, false)
    }

    pub(crate) fn spot_of(&self, exit: Exit) -> Spot {
        let site = &self.sites[exit.site()];
        Spot {
            curve: site.curve,
            fraction: site.fraction,
        }
    }

    /// The hop to the curve's site of this rank, or to its end if it has none such.
    fn hop_to(&self, from: Spot, backwards: bool, rank: Option<usize>) -> Hop {
        let curve = &self.curves[from.curve];
        let (to, end) = match rank.and_then(|rank| curve.sites.get(rank)) {
            Some(&site) => (
                self.sites[site].fraction,
                HopEnd::Junction(Exit::new(site, backwards)),
            ),
            None if curve.closed => (f64::from(!backwards), HopEnd::Seam),
            None => (f64::from(!backwards), HopEnd::DeadEnd),
        };
        Hop {
            curve: from.curve,
            from: from.fraction,
            to,
            backwards,
            end,
        }
    }

    pub(crate) fn hop_length(&self, hop: Hop) -> f64 {
        (hop.to - hop.from).abs() * self.curves[hop.curve].length
    }

    /// The distance from the start of a hop to the next site, across a seam, and the
    /// arrival there if there is one.
    pub(crate) fn to_next_site(&self, mut hop: Hop) -> (f64, Option<Exit>) {
        let mut length = self.hop_length(hop);
        if hop.end == HopEnd::Seam {
            hop = self.hop_from_end(hop.curve, hop.backwards);
            length += self.hop_length(hop);
        }
        match hop.end {
            HopEnd::Junction(arrival) => (length, Some(arrival)),
            HopEnd::Seam | HopEnd::DeadEnd | HopEnd::Goal => (length, None),
        }
    }

    /// The place nearest to `point`, and its curve, on the curves that are connected to
    /// `home`. Without a `home`, all count.
    pub(crate) fn nearest<'a>(
        &self,
        point: DVec2,
        home: Option<usize>,
        path_of: impl Fn(usize) -> Option<&'a Path>,
    ) -> Option<(Spot, Place<'a>)> {
        let component = home.map(|home| self.curves[home].component);
        let mut candidates: Vec<(f64, usize)> = (self.curves.iter().zip(0..))
            .filter(|(curve, _)| component.is_none_or(|it| it == curve.component))
            .map(|(curve, index)| (curve.bounds.distance_to(point), index))
            .collect();
        // The nearest box first, so that most others are ruled out by theirs.
        if !candidates.is_empty() {
            candidates.select_nth_unstable_by(0, |a, b| a.0.total_cmp(&b.0));
        }
        let mut best = None;
        let mut least_gap = f64::INFINITY;
        for (box_gap, curve) in candidates {
            let Some(path) = (box_gap < least_gap).then(|| path_of(curve)).flatten() else {
                continue;
            };
            let place = path.nearest_among(0..path.segments().len(), point);
            let gap = place.position().distance(point);
            if gap < least_gap {
                least_gap = gap;
                best = Some((Spot::at(curve, path, place), place));
            }
        }
        best
    }
}
