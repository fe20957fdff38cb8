//! Bézier clipping: each curve is cut down to the part that can be in the other's fat line.

use glam::{DVec2, dvec2};

use super::contact::{Contact, Contacts, Rank};
use super::pair::{Pair, Piece, Span, WHOLE};
use super::{FatLine, alongside, landmarks};

/// A clip that keeps more than this share has stalled, perhaps between two crossings.
const STALLED: f64 = 0.7;
/// Where a piece is split: off the middle, which is where people put tangencies.
const SPLIT: f64 = 0.490_873_852_1;

/// One clip, as it is shown to a watcher.
pub(super) struct Clip<'a> {
    pub pieces: &'a [Piece; 2],
    /// Which piece is cut.
    pub side: usize,
    pub line: FatLine,
    /// The share of it that survives.
    pub kept: Option<Span>,
}

/// Contacts that cover every meeting of the two curves.
pub(super) fn across(pair: &Pair, watch: impl FnMut(Clip)) -> Contacts {
    let mut search = Search { pair, contacts: Contacts::new(), watch };
    search.run([WHOLE, WHOLE]);
    search.contacts
}

/// The same for a curve that is paired with itself, and the earlier parameter first.
pub(super) fn within(pair: &Pair) -> Contacts {
    let mut search = Search { pair, contacts: Contacts::new(), watch: |_: Clip| () };
    for arc in landmarks::of(pair, 0).windows(2) {
        let (arc, rest) = (Span::between(arc[0], arc[1]), Span::between(arc[1], 1.0));
        search.run_within(arc);
        if rest.size() > 0.0 {
            search.run([arc, rest]);
        }
    }
    search.contacts
}

struct Search<'a, W> {
    pair: &'a Pair,
    contacts: Contacts,
    watch: W,
}

impl<W: FnMut(Clip)> Search<'_, W> {
    /// Every round shortens a piece by a fixed share, and a short piece is straight, so this ends.
    fn run(&mut self, spans: [Span; 2]) -> Option<()> {
        let pair = self.pair;
        let mut pieces = [pair.piece(0, spans[0]), pair.piece(1, spans[1])];
        loop {
            let straight = [pieces[0].is_straight(pair.slack), pieces[1].is_straight(pair.slack)];
            if straight == [true, true] {
                self.contacts.push(chords_meet(pair, &pieces)?);
                return Some(());
            }
            let axis = alongside::common_axis(pair, &pieces);
            if let Some(contacts) = axis.and_then(|axis| alongside::contacts(pair, &pieces, axis)) {
                self.contacts.extend(contacts);
                return Some(());
            }
            let shrank = self.clip(&mut pieces, 0)? | self.clip(&mut pieces, 1)?;
            if !shrank {
                let side = usize::from(straight[0] || !straight[1] && pieces[1].size() > pieces[0].size());
                for half in halves(pieces[side].span) {
                    let mut spans = [pieces[0].span, pieces[1].span];
                    spans[side] = half;
                    self.run(spans);
                }
                return Some(());
            }
        }
    }

    /// Cuts one piece down, and tells whether that was progress, or `None` if nothing is left.
    fn clip(&mut self, pieces: &mut [Piece; 2], side: usize) -> Option<bool> {
        let (before, reach) = (pieces[side].span.size(), self.pair.reach);
        let line = FatLine::along(&pieces[1 - side].curve, reach);
        self.clip_to(line, pieces, side)?;
        if pieces[side].span.size() >= STALLED * before {
            self.clip_to(line.crosswise(&pieces[1 - side].curve, reach), pieces, side)?;
        }
        Some(pieces[side].span.size() < STALLED * before)
    }

    fn clip_to(&mut self, line: FatLine, pieces: &mut [Piece; 2], side: usize) -> Option<()> {
        let kept = line.clip(pieces[side].curve.points());
        (self.watch)(Clip { pieces, side, line, kept });
        if kept? != WHOLE {
            pieces[side] = self.pair.piece(side, pieces[side].span.part(kept?));
        }
        Some(())
    }

    /// A piece that always advances along its chord can't meet itself. Any other is two that may.
    fn run_within(&mut self, span: Span) {
        let piece = self.pair.piece(0, span);
        let advances = |axis| piece.legs().all(|leg| leg.dot(axis) >= -self.pair.noise);
        if !piece.is_straight(self.pair.slack) && !piece.chord().try_normalize().is_some_and(advances) {
            self.run(halves(span));
            halves(span).into_iter().for_each(|half| self.run_within(half));
        }
    }
}

fn halves(span: Span) -> [Span; 2] {
    let middle = span.at_share(SPLIT);
    [Span { max: middle, ..span }, Span { min: middle, ..span }]
}

/// The contact of two straight pieces, either of which may be a point.
fn chords_meet(pair: &Pair, pieces: &[Piece; 2]) -> Option<Contact> {
    let ends = pieces.each_ref().map(|piece| [piece.curve.start(), piece.curve.end()]);
    let near_other = |side: usize| {
        let other = &pieces[1 - side].curve;
        let line = FatLine::along(other, pair.reach);
        let (beside, abreast) =
            (line.clip(&ends[side])?, line.crosswise(other, pair.reach).clip(&ends[side])?);
        let both = Span { min: beside.min.max(abreast.min), max: beside.max.min(abreast.max) };
        (both.min <= both.max).then(|| pieces[side].span.part(both))
    };
    let spans = [near_other(0)?, near_other(1)?];
    let contact = |shares: DVec2, rank| {
        let at = dvec2(pieces[0].span.at_share(shares.x), pieces[1].span.at_share(shares.y));
        Contact::new(spans, at, pair.gap(at), rank)
    };

    let (a, b, offset) = (pieces[0].chord(), pieces[1].chord(), ends[1][0] - ends[0][0]);
    let foot = |point: DVec2, chord: DVec2| {
        (point.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    };
    let from_a = |share: f64| dvec2(share, foot(a * share - offset, b));
    let from_b = |share: f64| dvec2(foot(b * share + offset, a), share);
    // At a shallow angle the two shares, if each were solved for, would be at different places.
    let crossing = offset.perp_dot(b) / a.perp_dot(b);
    let crossed = WHOLE.holds(crossing).then(|| contact(from_a(crossing), Rank::Root(0)));
    crossed.filter(|contact| contact.gap <= pair.slack).or_else(|| {
        let from_ends = [from_a(0.0), from_a(1.0), from_b(0.0), from_b(1.0)];
        from_ends.into_iter().map(|shares| contact(shares, Rank::Near)).min_by(|a, b| a.gap.total_cmp(&b.gap))
    })
}
