//! Bézier clipping: each curve is cut down to the part that can be in the other's fat
//! line.

use fearless_simd::dispatch;
use glam::DVec2;

use super::contact::Contacts;
use super::interval::{Interval, UNIT_INTERVAL};
use super::pair::Pair;
use super::piece::{ControlPoints, Piece};
use super::{FatLine, breakpoints, chords, near_parallel, transversal};
use crate::geometry::Bezier;
use crate::geometry::simd::level;

/// A clip that keeps more than this fraction has stalled, perhaps between two
/// crossings.
const STALLED_FRACTION: f64 = 0.5;
/// Where a piece is split: off the middle, which is where people put tangencies.
const SPLIT_FRACTION: f64 = 0.490_873_852_1;
/// A piece this many times smaller than the other is not split, since it is the large
/// one that stalls the clipping.
const MAX_SIZE_RATIO: f64 = 8.0;

/// One clip, as it is shown to an observer.
pub(super) struct Clip<'a> {
    /// Each piece's control points and interval.
    pub pieces: [(&'a [DVec2], Interval); 2],
    /// Which piece is cut.
    pub side: usize,
    pub line: FatLine,
    /// The fraction of it that survives.
    pub kept: Option<Interval>,
}

/// Is told of each clip. It is a function, or `()` to ignore them.
pub(super) trait Observer {
    /// Whether a plain crossing is finished by Newton's method, which leaves little to
    /// observe.
    const USE_NEWTON: bool;
    fn observe(&mut self, clip: Clip);
}

impl Observer for () {
    const USE_NEWTON: bool = true;
    fn observe(&mut self, _: Clip) {}
}

impl<F: FnMut(Clip)> Observer for F {
    const USE_NEWTON: bool = false;
    fn observe(&mut self, clip: Clip) {
        self(clip);
    }
}

/// Adds contacts that cover every intersection of the two curves.
pub(super) fn find_contacts(pair: &Pair, contacts: &mut Contacts, observer: impl Observer) {
    Clipper {
        pair,
        contacts,
        observer,
    }
    .search([UNIT_INTERVAL, UNIT_INTERVAL]);
}

/// The same for a curve that is paired with itself, and the earlier parameter first.
pub(super) fn find_self_contacts(pair: &Pair, contacts: &mut Contacts) {
    let mut clipper = Clipper {
        pair,
        contacts,
        observer: (),
    };
    // Cutting at cusps leaves arcs that never turn back on themselves.
    for ends in breakpoints::of(pair, 0).windows(2) {
        let arc = Interval::between(ends[0], ends[1]);
        let rest = Interval::between(ends[1], 1.0);
        clipper.search_self(arc);
        if rest.size() > 0.0 {
            clipper.search([arc, rest]);
        }
    }
}

struct Clipper<'a, O> {
    pair: &'a Pair,
    contacts: &'a mut Contacts,
    observer: O,
}

impl<O: Observer> Clipper<'_, O> {
    fn search(&mut self, [a, b]: [Interval; 2]) {
        let [first, second] = &self.pair.curves;
        if first.degree() == 3 && second.degree() == 3 {
            self.search_pieces::<[DVec2; 4]>([Piece::of(first, a), Piece::of(second, b)]);
        } else {
            self.search_pieces::<Bezier>([Piece::of(first, a), Piece::of(second, b)]);
        }
    }

    /// Runs the loop as compiled for the best SIMD level at hand, whose instructions
    /// select between values without branching.
    fn search_pieces<C: ControlPoints>(&mut self, pieces: [Piece<C>; 2]) {
        dispatch!(level(), _ => self.clip_in_turns(pieces));
    }

    /// Every round shortens a piece by a fixed fraction, and a short piece is straight,
    /// so this ends.
    #[inline(always)]
    fn clip_in_turns<C: ControlPoints>(&mut self, mut pieces: [Piece<C>; 2]) {
        let pair = self.pair;
        loop {
            let straight = [
                pieces[0].is_straight(pair.tolerance),
                pieces[1].is_straight(pair.tolerance),
            ];
            if straight == [true, true] {
                return self.contacts.extend(chords::contact(pair, &pieces));
            }
            let Some(first_shrank) = self.clip(&mut pieces, 0) else {
                return;
            };
            let Some(second_shrank) = self.clip(&mut pieces, 1) else {
                return;
            };
            // Two special cases are finished faster by other means.
            if O::USE_NEWTON
                && let Some(contact) = transversal::crossing(pair, &pieces)
            {
                return self.contacts.push(contact);
            }
            if let Some(axis) = near_parallel::common_axis(pair, &pieces)
                && let Some(contacts) = near_parallel::contacts(pair, &pieces, axis)
            {
                return self.contacts.extend(contacts);
            }
            if !first_shrank && !second_shrank {
                return self.split(&pieces, straight);
            }
        }
    }

    /// Cuts one piece down, and tells whether that was progress, or `None` if nothing
    /// is left.
    #[inline(always)]
    fn clip<C: ControlPoints>(&mut self, pieces: &mut [Piece<C>; 2], side: usize) -> Option<bool> {
        let stalled_size = STALLED_FRACTION * pieces[side].interval.size();
        let margin = self.pair.zone_tolerance;
        let line = FatLine::along(pieces[1 - side].points(), margin);
        self.clip_to(line, pieces, side)?;
        // A band along a parallel piece cuts little, but one across it may.
        if near_parallel::chords_are_parallel(pieces)
            && pieces[side].interval.size() >= stalled_size
        {
            let across = line.perpendicular(pieces[1 - side].points(), margin);
            self.clip_to(across, pieces, side)?;
        }
        Some(pieces[side].interval.size() < stalled_size)
    }

    #[inline(always)]
    fn clip_to<C: ControlPoints>(
        &mut self,
        line: FatLine,
        pieces: &mut [Piece<C>; 2],
        side: usize,
    ) -> Option<()> {
        let kept = line.clip(pieces[side].points());
        let shown = |side: usize| (pieces[side].points(), pieces[side].interval);
        self.observer.observe(Clip {
            pieces: [shown(0), shown(1)],
            side,
            line,
            kept,
        });
        let interval = pieces[side].interval.part(kept?);
        pieces[side] = Piece::of(&self.pair.curves[side], interval);
        Some(())
    }

    /// Halves each piece, unless it is straight or by far the smaller, and searches the
    /// pairs whose boxes touch.
    fn split<C: ControlPoints>(&mut self, pieces: &[Piece<C>; 2], straight: [bool; 2]) {
        let pair = self.pair;
        let sizes = [pieces[0].size(), pieces[1].size()];
        let parts = |side: usize| {
            let other = 1 - side;
            let is_much_smaller = MAX_SIZE_RATIO * sizes[side] < sizes[other];
            if straight[side] || (is_much_smaller && !straight[other]) {
                return [Some(pieces[side].clone()), None];
            }
            let curve = &pair.curves[side];
            let [before, after] = halves(pieces[side].interval);
            [
                Some(Piece::of(curve, before)),
                Some(Piece::of(curve, after)),
            ]
        };
        let parts_of_a = parts(0);
        let parts_of_b = parts(1);
        for a in parts_of_a.iter().flatten() {
            let around_a = a.bounds().padded(DVec2::splat(pair.zone_tolerance));
            for b in parts_of_b.iter().flatten() {
                if around_a.intersects(b.bounds()) {
                    self.search_pieces([a.clone(), b.clone()]);
                }
            }
        }
    }

    /// A piece that always advances along its chord can't meet itself. Any other is
    /// halved, and its halves are searched against each other and then each by itself.
    fn search_self(&mut self, interval: Interval) {
        let piece = self.pair.piece(0, interval);
        let advances = |axis| piece.legs().all(|leg| leg.dot(axis) >= -self.pair.rounding);
        if piece.is_straight(self.pair.tolerance)
            || piece.chord().try_normalize().is_some_and(advances)
        {
            return;
        }
        self.search(halves(interval));
        for half in halves(interval) {
            self.search_self(half);
        }
    }
}

fn halves(interval: Interval) -> [Interval; 2] {
    let Interval { min, max } = interval;
    let middle = interval.at_fraction(SPLIT_FRACTION);
    [Interval { min, max: middle }, Interval { min: middle, max }]
}
