//! A strip of ribs: its caps, its folds and its outline.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::RoadCap;
use super::widths::PartWidths;

/// A line across a road.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rib {
    pub center: DVec2,
    /// The unit vector to the left.
    pub normal: DVec2,
    /// From the centre to either end.
    pub radius: f64,
    /// From the start of its stretch.
    pub distance: f64,
    /// See [`PartWidths::advance_at`].
    pub advance: f64,
    /// The share of the image's height that it shows. A round cap crops the image.
    pub crop: f64,
}

impl Rib {
    /// Its point from −1 on the right to 1 on the left.
    pub fn at(&self, across: f64) -> DVec2 {
        self.center + self.normal * (self.radius * across)
    }

    /// The rib at a `distance` between its own and that of `next`.
    pub fn towards(&self, next: &Self, distance: f64) -> Self {
        let fraction = (distance - self.distance) / (next.distance - self.distance);
        let mix = |from: f64, to: f64| from + fraction * (to - from);
        Self {
            center: self.center.lerp(next.center, fraction),
            normal: (self.normal.lerp(next.normal, fraction)).normalize_or(self.normal),
            radius: mix(self.radius, next.radius),
            distance,
            advance: mix(self.advance, next.advance),
            crop: 1.0,
        }
    }

    /// Where it crosses the `next`, as ribs do inside a corner or a bend that is tighter
    /// than their radius.
    pub fn fold(&self, next: &Self) -> Option<Fold> {
        let turn = self.normal.perp_dot(next.normal);
        let step = next.center - self.center;
        let on_self = step.perp_dot(next.normal) / turn.abs();
        let on_next = step.perp_dot(self.normal) / turn.abs();
        (turn != 0.0 && on_self < self.radius && on_next < next.radius && self.radius > 0.0).then(
            || Fold {
                side: turn.signum(),
                reach: on_self.max(0.0) / self.radius,
            },
        )
    }
}

/// Where two ribs cross. Further out they sweep backwards, over what other ribs cover.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    /// 1 on the left, and −1 on the right.
    pub side: f64,
    /// From 0 at the first rib's centre to 1 at its end.
    pub reach: f64,
}

/// An unbroken piece of a road, as ribs in order.
#[derive(Clone, Debug)]
pub(crate) struct Strip {
    pub(super) ribs: Vec<Rib>,
    /// Whether it needs a cap at its start, and at its end.
    pub(super) is_capped: [bool; 2],
    /// Whether it is solid only because its dashes are too fine.
    pub lost_dashes: bool,
}

impl Strip {
    /// Whether it overlaps itself inside a corner or a tight bend.
    pub fn has_folds(&self) -> bool {
        (self.ribs.windows(2)).any(|pair| pair[0].fold(&pair[1]).is_some())
    }

    /// Adds its caps. A round one has a rib for each `step` radians of that radius.
    pub(super) fn add_caps(
        &mut self,
        cap: RoadCap,
        widths: &PartWidths,
        step: impl Fn(f64) -> f64,
    ) {
        let (Some(&first), Some(&last)) = (self.ribs.first(), self.ribs.last()) else {
            return;
        };
        let ribs_beyond = |end: Rib, onwards: f64| {
            // How far on a rib is, and how long, as shares of the end's radius.
            let rib = |further: f64, crop: f64| {
                let length = onwards * further * end.radius;
                Rib {
                    center: end.center - end.normal.perp() * length,
                    radius: end.radius * crop,
                    advance: end.advance + widths.advance_over(length, 2.0 * end.radius),
                    crop,
                    ..end
                }
            };
            match cap {
                RoadCap::Butt => Vec::new(),
                RoadCap::Square => vec![rib(1.0, 1.0)],
                RoadCap::Round => {
                    let count = (FRAC_PI_2 / step(end.radius)).ceil();
                    let angles = (1..=count as u32).map(|it| f64::from(it) / count * FRAC_PI_2);
                    angles.map(|angle| rib(angle.sin(), angle.cos())).collect()
                }
            }
        };
        if self.is_capped[0] {
            let ribs = ribs_beyond(first, -1.0);
            self.ribs.splice(..0, ribs.into_iter().rev());
        }
        if self.is_capped[1] {
            self.ribs.extend(ribs_beyond(last, 1.0));
        }
    }

    /// A counter-clockwise polygon that covers it by the non-zero rule. Beside a fold it
    /// goes through the ribs' crossings, so that no part winds the other way and cancels.
    pub fn outline(&self) -> Vec<DVec2> {
        let mut polygon = self.edge(-1.0);
        polygon.extend(self.edge(1.0).into_iter().rev());
        polygon.dedup();
        polygon
    }

    fn edge(&self, side: f64) -> Vec<DVec2> {
        let mut points = Vec::new();
        for pair in self.ribs.windows(2) {
            match pair[0].fold(&pair[1]) {
                Some(fold) if fold.side == side => points.push(pair[0].at(side * fold.reach)),
                _ => points.extend([pair[0].at(side), pair[1].at(side)]),
            }
        }
        points
    }
}
