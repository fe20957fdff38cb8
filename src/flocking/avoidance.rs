//! Keeping clear of obstacles, walls and the edges of an arena.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};
use crate::geometry::Path;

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

/// The box that a flock stays in.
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
            let gaps = ((path.length() / margin(rules)) as usize).clamp(1, 1 << 16);
            posts.extend((0..=gaps).map(|i| {
                Boid::new(
                    path.at_distance(path.length() * i as f64 / gaps as f64)
                        .position(),
                    0.0,
                )
            }));
        }
        Self((!posts.is_empty()).then(|| {
            let mut grid = Grid::default();
            grid.fill(&posts, 2.0 * (rules.turning_radius() + margin(rules)));
            grid
        }))
    }
}

/// The room that a boid keeps beyond what it needs for a turn: at least three steps.
fn margin(rules: &Rules) -> f64 {
    (0.1 * rules.radius)
        .max(0.2 * rules.turning_radius())
        .max(rules.speed / 20.0)
}

/// Whether there is anything to keep clear of.
pub(super) fn is_needed(rules: &Rules, walls: Option<&Walls>) -> bool {
    !rules.obstacles.is_empty()
        || matches!(walls, Some(Walls(Some(_))))
        || rules.arena.is_some_and(|arena| !arena.wrap)
}

/// `wish`, overruled as far as something in the way demands.
///
/// A boid is safe while one of its two tightest turning circles is clear, since flying
/// that circle keeps it clear. So it turns that way when the better of them runs short
/// of room. Unlike a push from each surface, this also gets it out of corners.
pub(super) fn overrule(wish: DVec2, boid: &Boid, rules: &Rules, walls: Option<&Walls>) -> DVec2 {
    let (radius, left) = (rules.turning_radius(), boid.direction.perp());
    let centers = [boid.position + left * radius, boid.position - left * radius];
    let mut room = [f64::INFINITY; 2];
    let mut mind = |gap: &dyn Fn(DVec2) -> f64| {
        room = [0, 1].map(|side| room[side].min(gap(centers[side]) - radius))
    };
    for obstacle in &rules.obstacles {
        mind(&|center| center.distance(obstacle.center) - obstacle.radius);
    }
    if let Some(Walls(Some(posts))) = walls {
        posts.for_each_near(0, boid.position, |post| {
            mind(&|center| center.distance(post.position))
        });
    }
    if let Some(Arena {
        min,
        max,
        wrap: false,
    }) = rules.arena
    {
        mind(&|center| (center - min).min(max - center).min_element());
    }
    let alarm = (2.0 - room[0].max(room[1]) / margin(rules)).clamp(0.0, 1.0);
    let escape = if room[0] >= room[1] { left } else { -left };
    if alarm > 0.0 {
        wish.lerp(escape * (8.0 + wish.length()), alarm)
    } else {
        wish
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

    #[inline]
    pub(super) fn bring_round(&self, position: DVec2) -> DVec2 {
        let outside = position.cmplt(self.min) | position.cmpgt(self.max);
        if !(self.wrap && outside.any()) {
            return position;
        }
        let wrapped = self.min + (position - self.min).rem_euclid(self.max - self.min);
        if wrapped.is_finite() {
            DVec2::select(outside, wrapped, position)
        } else {
            position
        }
    }
}
