//! Going from hop to hop, along a route or by choices. It knows nothing of time.

use super::{Choices, Choose, Exit, Hop, HopEnd, Network, OwnChoice, Spot, Way};

/// How far a walk has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub hop: Hop,
    /// How many junctions it has passed, which its next random choice depends on.
    pub passed: u64,
    /// How many exits of its route it has taken.
    pub taken: usize,
}

/// What comes after a hop.
pub(crate) enum Next {
    /// It leaves a junction by this exit.
    Exit(Exit, Cursor),
    /// It goes on across a seam.
    Seam(Cursor),
    Goal,
    /// There is no way on. It may turn back, unless its curve is one-way.
    DeadEnd {
        back: Option<Cursor>,
    },
    /// It can neither go on nor back, until a blocked curve opens.
    Blocked,
}

/// What decides a follower's way.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub network: &'a Network,
    pub choices: Choices,
    pub chooser: Option<OwnChoice<'a>>,
    /// Its route, which overrules the choices.
    pub way: Option<&'a Way>,
}

impl Walk<'_> {
    /// The first hop from a spot. A route decides the direction, and may leave by a
    /// junction right there even if that `is_passed`.
    pub fn start(&self, spot: Spot, backwards: bool, is_passed: bool, passed: u64) -> Cursor {
        let network = self.network;
        let hop = match self.way {
            Some(way) => way.cut_short(network.hop_from(spot, way.backwards, false), 0),
            None => {
                let backwards = backwards && !network.is_one_way(spot.curve);
                match network.hop_from(spot, backwards, is_passed) {
                    // One that sets out at the very end has only a junction there to go by.
                    hop if hop.end == HopEnd::DeadEnd && hop.from == hop.to => {
                        network.hop_from(spot, backwards, false)
                    }
                    hop => hop,
                }
            }
        };
        Cursor {
            hop,
            passed,
            taken: 0,
        }
    }

    pub fn after(&self, cursor: Cursor) -> Next {
        let hop = cursor.hop;
        match hop.end {
            HopEnd::Goal => Next::Goal,
            HopEnd::Seam => {
                let hop = self.network.hop_from_end(hop.curve, hop.backwards);
                Next::Seam(self.on(hop, cursor))
            }
            HopEnd::DeadEnd => {
                let may_turn = !self.network.is_one_way(hop.curve);
                let hop = self.network.hop_from_end(hop.curve, !hop.backwards);
                let back = may_turn.then_some(Cursor { hop, ..cursor });
                Next::DeadEnd { back }
            }
            HopEnd::Junction(arrival) => self.at_junction(arrival, cursor),
        }
    }

    fn at_junction(&self, arrival: Exit, cursor: Cursor) -> Next {
        let network = self.network;
        let leave_by = |exit| {
            let onward = Cursor {
                passed: cursor.passed.wrapping_add(1),
                taken: cursor.taken + 1,
                ..cursor
            };
            self.on(network.hop_by(exit), onward)
        };
        let chosen = match self.way {
            Some(way) => match way.exits.get(cursor.taken) {
                None => return Next::Goal,
                exit => exit.copied(),
            },
            None => network.choose(arrival, &self.choices, cursor.passed, self.chooser),
        };
        if let Some(exit) = chosen {
            return Next::Exit(exit, leave_by(exit));
        }

        let back = arrival.reversed();
        let mut exits = network.exits_of(network.junction_of(arrival));
        // A junction of one knot only names the end of a curve.
        let has_other_curves = exits.len() > 2 && self.choices.choose != Choose::Stay;
        if network.is_blocked(cursor.hop.curve) {
            Next::Blocked
        } else if network.is_one_way(cursor.hop.curve) {
            if exits.any(|exit| network.is_blocked(network.curve_of(exit))) {
                return Next::Blocked;
            }
            Next::DeadEnd { back: None }
        } else if has_other_curves {
            Next::Exit(back, leave_by(back))
        } else {
            let back = Some(leave_by(back));
            Next::DeadEnd { back }
        }
    }

    fn on(&self, hop: Hop, cursor: Cursor) -> Cursor {
        let hop = self.way.map_or(hop, |way| way.cut_short(hop, cursor.taken));
        Cursor { hop, ..cursor }
    }
}
