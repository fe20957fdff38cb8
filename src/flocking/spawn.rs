//! Where boids start: seeded rejection sampling, clear of the obstacles.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::DVec2;

use super::{Arena, Boid, Corridor, Rules, braking};

/// The share of a corridor's width that boids start in, so that none is at its edge.
const CORRIDOR_FILL: f64 = 0.7;
/// The most that is left empty at each side of an arena, as a share of its size. Under
/// a half, there is always some room in the middle.
const MAX_ARENA_INSET: f64 = 0.4;
/// The radius of the starting disc, in perception radii, for a flock of one. It grows
/// with the root of the count, so a large flock starts with 1 / 0.3² ≈ 11 neighbours a
/// boid.
const DISC_RADIUS: f64 = 0.3;
/// The gap between a new boid and any obstacle, in turning radii: room to turn away.
const OBSTACLE_CLEARANCE: f64 = 1.2;
/// Obstacles may cover everything, so after this many tries any place will do.
const MAX_ATTEMPTS: usize = 32;

impl Boid {
    /// Spawns boid `index` of a flock of `count`: somewhere in the corridor, heading
    /// along it, or else in the arena, or else in a disc around the origin. One seed
    /// gives one result.
    #[doc(alias = "spawn")]
    pub fn hatch(
        index: usize,
        count: usize,
        seed: u64,
        rules: &Rules,
        corridor: Option<&Corridor>,
    ) -> Self {
        // Hashing the seed and then the index gives each boid a stream of its own.
        let hash = |value: u64| Rng::with_seed(value).u64(..);
        let mut random = Rng::with_seed(hash(hash(seed) ^ index as u64));
        let mut attempt = || match (corridor, rules.arena) {
            (Some(corridor), _) => in_corridor(corridor, rules, &mut random),
            (None, Some(arena)) => in_arena(arena, rules, &mut random),
            (None, None) => in_disc(count, rules, &mut random),
        };
        (0..MAX_ATTEMPTS)
            .map(|_| attempt())
            .find(|boid| is_clear_of_obstacles(boid, rules))
            .unwrap_or_else(attempt)
    }
}

fn in_corridor(corridor: &Corridor, rules: &Rules, random: &mut Rng) -> Boid {
    let progress = corridor.length() * random.f64();
    let (center, direction) = corridor.at(progress);
    let across = direction.perp() * rules.width * CORRIDOR_FILL;
    let mut boid = Boid {
        position: center + across * (random.f64() - 0.5),
        direction,
        progress,
        returning: false,
        slowdown: 0.0,
    };
    // One that starts in a bend has had no time to brake.
    if let Some(least) = braking::least_speed(rules) {
        boid.slowdown = braking::slowdown_for(corridor.safe_radius(&boid), least, rules) as f32;
    }
    boid
}

fn in_arena(Arena { min, max, wrap }: Arena, rules: &Rules, random: &mut Rng) -> Boid {
    // Far enough in to turn before the edge, whichever way it heads.
    let turning_room = if wrap {
        0.0
    } else {
        2.0 * rules.turning_radius()
    };
    let size = max - min;
    let inset = (MAX_ARENA_INSET * size).min(DVec2::splat(turning_room));
    let share = DVec2::new(random.f64(), random.f64());
    let position = min + inset + (size - 2.0 * inset) * share;
    Boid::new(position, TAU * random.f64())
}

fn in_disc(count: usize, rules: &Rules, random: &mut Rng) -> Boid {
    // The square root makes the density even over the disc.
    let distance = DISC_RADIUS * rules.radius * (count as f64 * random.f64()).sqrt();
    let position = DVec2::from_angle(TAU * random.f64()) * distance;
    Boid::new(position, TAU * random.f64())
}

fn is_clear_of_obstacles(boid: &Boid, rules: &Rules) -> bool {
    let clearance = OBSTACLE_CLEARANCE * rules.turning_radius();
    rules
        .obstacles
        .iter()
        .all(|obstacle| obstacle.center.distance(boid.position) > obstacle.radius + clearance)
}
