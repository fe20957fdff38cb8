//! Obstacle avoidance and containment, by keeping one turning circle clear of
//! obstacles, walls and the edges of an arena.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};
use crate::geometry::Path;

/// The least safety margin, in perception radii, so that it has the flock's scale even
/// if the boids turn on the spot.
const MARGIN_IN_PERCEPTION_RADII: f64 = 0.1;
/// The least safety margin, in turning radii, since a wider turn is slower to correct.
const MARGIN_IN_TURNING_RADII: f64 = 0.2;
/// A boid crosses at most this many margins a second, so one lasts three steps at 60
/// Hz.
const MAX_MARGINS_PER_SECOND: f64 = 20.0;
/// Avoidance starts at a clearance of this many margins, and has taken over one margin
/// later.
const ONSET_IN_MARGINS: f64 = 2.0;
/// How much stronger the escape is than the force that it replaces, so that it wins
/// even while the two are blended.
const ESCAPE_WEIGHT: f64 = 8.0;
/// Bounds the memory of one very long wall.
const MAX_GAPS_PER_WALL: usize = 1 << 16;

/// A circle that boids fly round.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Obstacle {
    /// Its middle.
    pub center: DVec2,
    /// Its radius.
    pub radius: f64,
}

impl Obstacle {
    /// The circle of `radius` around `center`.
    pub const fn new(center: DVec2, radius: f64) -> Self {
        Self { center, radius }
    }
}

/// The bounds of a flock: the box that it stays in.
#[doc(alias = "bounds")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Arena {
    /// The lower left corner.
    pub min: DVec2,
    /// The upper right corner.
    pub max: DVec2,
    /// Whether a boid that leaves comes in at the opposite side. Otherwise it turns in
    /// time.
    pub wrap: bool,
}

/// Curves that boids don't cross, as posts too close together to pass between.
#[derive(Debug, Default)]
pub struct Walls(Option<Grid>);

impl Walls {
    /// The walls along `paths`, for a flock with these rules.
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a Path>, rules: &Rules) -> Self {
        let mut posts = Vec::new();
        for path in paths {
            let length = path.length();
            let gaps = ((length / safety_margin(rules)) as usize).clamp(1, MAX_GAPS_PER_WALL);
            // The grid holds boids, so a post is one whose heading is never read.
            posts.extend((0..=gaps).map(|i| {
                let place = path.at_distance(length * i as f64 / gaps as f64);
                Boid::new(place.position(), 0.0)
            }));
        }
        if posts.is_empty() {
            return Self(None);
        }
        // A turning circle reaches two radii from its boid, and avoidance starts
        // beyond.
        let reach = 2.0 * (rules.turning_radius() + safety_margin(rules));
        let mut grid = Grid::default();
        grid.rebuild(&posts, reach);
        Self(Some(grid))
    }
}

/// The room that a boid keeps beyond what it needs for a turn.
fn safety_margin(rules: &Rules) -> f64 {
    (MARGIN_IN_PERCEPTION_RADII * rules.radius)
        .max(MARGIN_IN_TURNING_RADII * rules.turning_radius())
        .max(rules.speed / MAX_MARGINS_PER_SECOND)
}

/// Whether there is anything to keep clear of.
pub(super) fn is_needed(rules: &Rules, walls: Option<&Walls>) -> bool {
    !rules.obstacles.is_empty()
        || matches!(walls, Some(Walls(Some(_))))
        || rules.arena.is_some_and(|arena| !arena.wrap)
}

/// `force`, blended into an escape turn as far as something in the way demands, and
/// that urgency, from 0 to 1.
///
/// A boid is safe while one of its two tightest turning circles is clear, since flying
/// that circle keeps it clear. So it turns that way when the better of them runs short
/// of room. Unlike a push from each surface, this also gets it out of corners.
pub(super) fn avoid(
    force: DVec2,
    boid: &Boid,
    speed: f64,
    rules: &Rules,
    walls: Option<&Walls>,
) -> (DVec2, f64) {
    let radius = rules.turning_radius_at(speed);
    let left = boid.direction.perp();
    // The left and the right turning circle, and the gap from each to the nearest
    // thing.
    let centers = [boid.position + left * radius, boid.position - left * radius];
    let mut clearances = [f64::INFINITY; 2];
    let mut keep_clear_of = |distance_from: &dyn Fn(DVec2) -> f64| {
        clearances = [0, 1].map(|side| clearances[side].min(distance_from(centers[side]) - radius));
    };
    for obstacle in &rules.obstacles {
        keep_clear_of(&|center| center.distance(obstacle.center) - obstacle.radius);
    }
    if let Some(Walls(Some(posts))) = walls {
        posts.for_each_near(0, boid.position, |post| {
            keep_clear_of(&|center| center.distance(post.position));
        });
    }
    if let Some(arena) = rules.arena
        && !arena.wrap
    {
        keep_clear_of(&|center| (center - arena.min).min(arena.max - center).min_element());
    }

    let [left_clearance, right_clearance] = clearances;
    let best_in_margins = left_clearance.max(right_clearance) / safety_margin(rules);
    let urgency = (ONSET_IN_MARGINS - best_in_margins).clamp(0.0, 1.0);
    let escape = if left_clearance >= right_clearance {
        left
    } else {
        -left
    };
    if urgency > 0.0 {
        let escape = escape * (ESCAPE_WEIGHT + force.length());
        (force.lerp(escape, urgency), urgency)
    } else {
        (force, 0.0)
    }
}

impl Arena {
    /// The box between these corners, whose edges boids turn away from.
    pub const fn walled(min: DVec2, max: DVec2) -> Self {
        Self {
            min,
            max,
            wrap: false,
        }
    }

    /// The box between these corners, which boids leave at one edge and enter at the
    /// opposite one.
    pub const fn wrapping(min: DVec2, max: DVec2) -> Self {
        Self {
            min,
            max,
            wrap: true,
        }
    }

    /// Brings a position that has left a wrapping arena in at the opposite side.
    #[inline]
    pub(super) fn wrap_position(&self, position: DVec2) -> DVec2 {
        let outside = position.cmplt(self.min) | position.cmpgt(self.max);
        if !(self.wrap && outside.any()) {
            return position;
        }
        let wrapped = self.min + (position - self.min).rem_euclid(self.max - self.min);
        // An arena of no width or height has no remainder to take.
        if wrapped.is_finite() {
            DVec2::select(outside, wrapped, position)
        } else {
            position
        }
    }
}
