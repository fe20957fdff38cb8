//! Bézier clipping: each curve is cut down to the part that can be in the other's fat
//! line.

use fearless_simd::dispatch;
use glam::{DVec2, dvec2};

use super::contact::{Contact, Contacts, Rank};
use super::pair::{Pair, Span, WHOLE};
use super::piece::{Controls, Piece};
use super::{FatLine, alongside, landmarks, transversal};
use crate::geometry::Bezier;
use crate::geometry::simd::level;

/// A clip that keeps more than this share has stalled, perhaps between two crossings.
const STALLED: f64 = 0.5;
/// Where a piece is split: off the middle, which is where people put tangencies.
const SPLIT: f64 = 0.490_873_852_1;

/// One clip, as it is shown to a watcher.
pub(super) struct Clip<'a> {
    /// Each piece's control points and span.
    pub pieces: [(&'a [DVec2], Span); 2],
    /// Which piece is cut.
    pub side: usize,
    pub line: FatLine,
    /// The share of it that survives.
    pub kept: Option<Span>,
}

/// Whoever is shown the clips: a function, or nobody.
pub(super) trait Watcher {
    /// Whether a plain crossing is finished by Newton's method, which leaves little to
    /// see.
    const SHORTCUT: bool;
    fn see(&mut self, clip: Clip);
}

impl Watcher for () {
    const SHORTCUT: bool = true;
    fn see(&mut self, _: Clip) {}
}

impl<F: FnMut(Clip)> Watcher for F {
    const SHORTCUT: bool = false;
    fn see(&mut self, clip: Clip) {
        self(clip);
    }
}

/// Adds contacts that cover every meeting of the two curves.
pub(super) fn across(pair: &Pair, contacts: &mut Contacts, watcher: impl Watcher) {
    Search {
        pair,
        contacts,
        watcher,
    }
    .run([WHOLE, WHOLE]);
}

/// The same for a curve that is paired with itself, and the earlier parameter first.
pub(super) fn within(pair: &Pair, contacts: &mut Contacts) {
    let mut search = Search {
        pair,
        contacts,
        watcher: (),
    };
    for arc in landmarks::of(pair, 0).windows(2) {
        let (arc, rest) = (Span::between(arc[0], arc[1]), Span::between(arc[1], 1.0));
        search.run_within(arc);
        if rest.size() > 0.0 {
            search.run([arc, rest]);
        }
    }
}

struct Search<'a, W> {
    pair: &'a Pair,
    contacts: &'a mut Contacts,
    watcher: W,
}

impl<W: Watcher> Search<'_, W> {
    fn run(&mut self, [a, b]: [Span; 2]) {
        let [first, second] = &self.pair.curves;
        if first.degree() == 3 && second.degree() == 3 {
            self.narrow::<[DVec2; 4]>([Piece::of(first, a), Piece::of(second, b)]);
        } else {
            self.narrow::<Bezier>([Piece::of(first, a), Piece::of(second, b)]);
        }
    }

    /// Wider instructions choose between values without branches or long sequences.
    fn narrow<C: Controls>(&mut self, pieces: [Piece<C>; 2]) {
        dispatch!(level(), _ => self.clip_in_turns(pieces));
    }

    /// Every round shortens a piece by a fixed share, and a short piece is straight, so
    /// this ends.
    #[inline(always)]
    fn clip_in_turns<C: Controls>(&mut self, mut pieces: [Piece<C>; 2]) {
        let pair = self.pair;
        loop {
            let straight = [
                pieces[0].is_straight(pair.slack),
                pieces[1].is_straight(pair.slack),
            ];
            if straight == [true, true] {
                return self.contacts.extend(chords_meet(pair, &pieces));
            }
            let Some(first_shrank) = self.clip(&mut pieces, 0) else {
                return;
            };
            let Some(second_shrank) = self.clip(&mut pieces, 1) else {
                return;
            };
            if W::SHORTCUT
                && let Some(contact) = transversal::crossing(pair, &pieces)
            {
                return self.contacts.push(contact);
            }
            let axis = alongside::common_axis(pair, &pieces);
            if let Some(contacts) = axis.and_then(|axis| alongside::contacts(pair, &pieces, axis)) {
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
    fn clip<C: Controls>(&mut self, pieces: &mut [Piece<C>; 2], side: usize) -> Option<bool> {
        let (before, reach) = (pieces[side].span.size(), self.pair.reach);
        let line = FatLine::along(pieces[1 - side].points(), reach);
        self.clip_to(line, pieces, side)?;
        if alongside::chords_are_parallel(pieces) && pieces[side].span.size() >= STALLED * before {
            self.clip_to(
                line.crosswise(pieces[1 - side].points(), reach),
                pieces,
                side,
            )?;
        }
        Some(pieces[side].span.size() < STALLED * before)
    }

    #[inline(always)]
    fn clip_to<C: Controls>(
        &mut self,
        line: FatLine,
        pieces: &mut [Piece<C>; 2],
        side: usize,
    ) -> Option<()> {
        let kept = line.clip(pieces[side].points());
        let shown = |side: usize| (pieces[side].points(), pieces[side].span);
        self.watcher.see(Clip {
            pieces: [shown(0), shown(1)],
            side,
            line,
            kept,
        });
        pieces[side] = Piece::of(&self.pair.curves[side], pieces[side].span.part(kept?));
        Some(())
    }

    /// Halves each piece, unless it is straight or by far the smaller, and searches the
    /// pairs whose boxes touch.
    fn split<C: Controls>(&mut self, pieces: &[Piece<C>; 2], straight: [bool; 2]) {
        let (pair, sizes) = (self.pair, [pieces[0].size(), pieces[1].size()]);
        let parts = |side: usize| {
            let (curve, [before, after]) = (&pair.curves[side], halves(pieces[side].span));
            if straight[side] || !straight[1 - side] && 8.0 * sizes[side] < sizes[1 - side] {
                [Some(pieces[side].clone()), None]
            } else {
                [
                    Some(Piece::of(curve, before)),
                    Some(Piece::of(curve, after)),
                ]
            }
        };
        let (firsts, seconds) = (parts(0), parts(1));
        for a in firsts.iter().flatten() {
            let near = a.bounds().padded(DVec2::splat(pair.reach));
            for b in seconds
                .iter()
                .flatten()
                .filter(|b| near.intersects(b.bounds()))
            {
                self.narrow([a.clone(), b.clone()]);
            }
        }
    }

    /// A piece that always advances along its chord can't meet itself. Any other is two
    /// that may.
    fn run_within(&mut self, span: Span) {
        let piece = self.pair.piece(0, span);
        let advances = |axis| piece.legs().all(|leg| leg.dot(axis) >= -self.pair.noise);
        if !piece.is_straight(self.pair.slack)
            && !piece.chord().try_normalize().is_some_and(advances)
        {
            self.run(halves(span));
            halves(span)
                .into_iter()
                .for_each(|half| self.run_within(half));
        }
    }
}

fn halves(span: Span) -> [Span; 2] {
    let middle = span.at_share(SPLIT);
    [
        Span {
            max: middle,
            ..span
        },
        Span {
            min: middle,
            ..span
        },
    ]
}

/// The contact of two straight pieces, either of which may be a point.
fn chords_meet(pair: &Pair, pieces: &[Piece<impl Controls>; 2]) -> Option<Contact> {
    let ends = pieces.each_ref().map(|piece| [piece.start(), piece.end()]);
    let near_other = |side: usize| {
        let other = pieces[1 - side].points();
        let line = FatLine::along(other, pair.reach);
        let (beside, abreast) = (
            line.clip(&ends[side])?,
            line.crosswise(other, pair.reach).clip(&ends[side])?,
        );
        let both = Span {
            min: beside.min.max(abreast.min),
            max: beside.max.min(abreast.max),
        };
        (both.min <= both.max).then(|| pieces[side].span.part(both))
    };
    let spans = [near_other(0)?, near_other(1)?];
    let contact = |shares: DVec2, rank| {
        let at = dvec2(
            pieces[0].span.at_share(shares.x),
            pieces[1].span.at_share(shares.y),
        );
        Contact::new(spans, at, pair.gap(at), rank)
    };

    let (a, b, offset) = (
        pieces[0].chord(),
        pieces[1].chord(),
        ends[1][0] - ends[0][0],
    );
    let foot = |point: DVec2, chord: DVec2| {
        (point.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    };
    let from_a = |share: f64| dvec2(share, foot(a * share - offset, b));
    let from_b = |share: f64| dvec2(foot(b * share + offset, a), share);
    // At a shallow angle the two shares, if each were solved for, would be at different
    // places.
    let crossing = offset.perp_dot(b) / a.perp_dot(b);
    let crossed = WHOLE
        .holds(crossing)
        .then(|| contact(from_a(crossing), Rank::Root(0)));
    crossed
        .filter(|contact| contact.gap <= pair.slack)
        .or_else(|| {
            let from_ends = [from_a(0.0), from_a(1.0), from_b(0.0), from_b(1.0)];
            from_ends
                .into_iter()
                .map(|shares| contact(shares, Rank::Near))
                .min_by(|a, b| a.gap.total_cmp(&b.gap))
        })
}
