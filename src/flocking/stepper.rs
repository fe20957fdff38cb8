//! The stages of a step, each a parallel loop over fixed batches: the neighbours'
//! forces, and then the other forces and the integration.

use std::sync::Mutex;

use fearless_simd::Level;
use glam::{DVec2, Vec2};

use super::grid::Grid;
use super::integration::{CHUNK_SIZE, integrate};
use super::{Boid, Rules, Surroundings, avoidance, braking, neighbours, steering};

/// The boids that a thread takes at a time, so that it seldom needs the queue's lock.
const BATCH_SIZE: usize = 1024;

/// Steps flocks. It holds only buffers, which it reuses from step to step.
#[derive(Debug, Default)]
pub struct Stepper {
    flock: Grid,
    prey: Grid,
    predators: Grid,
    /// Each boid's steering force from its neighbours, by its slot in `flock`.
    neighbour_forces: Vec<Vec2>,
}

impl Stepper {
    /// Moves every boid on by `seconds`.
    pub fn step<'a>(
        &mut self,
        boids: &mut [Boid],
        rules: &Rules,
        surroundings: impl Into<Surroundings<'a>>,
        seconds: f64,
    ) {
        self.step_on(|work| work(), boids, rules, surroundings, seconds);
    }

    /// Does the same as [`step`](Self::step), to the last bit, on the caller's threads.
    ///
    /// `threads` calls the work that it is given once on each of them, and waits for
    /// all.
    ///
    /// ```
    /// # use curveyard::flocking::{Boid, Rules, Stepper};
    /// fn two_threads(work: &(dyn Fn() + Sync)) {
    ///     std::thread::scope(|scope| {
    ///         scope.spawn(work);
    ///         work();
    ///     });
    /// }
    ///
    /// let rules = Rules::default();
    /// let spawn = |index| Boid::hatch(index, 5000, 1, &rules, None);
    /// let mut boids: Vec<_> = (0..5000).map(spawn).collect();
    /// Stepper::default().step_on(two_threads, &mut boids, &rules, None, 1.0 / 60.0);
    /// ```
    pub fn step_on<'a>(
        &mut self,
        threads: impl Fn(&(dyn Fn() + Sync)),
        boids: &mut [Boid],
        rules: &Rules,
        surroundings: impl Into<Surroundings<'a>>,
        seconds: f64,
    ) {
        self.run(
            Level::new(),
            &threads,
            boids,
            rules,
            surroundings.into(),
            seconds,
        );
    }

    /// Not generic, so that it is compiled here, where what it calls can be inlined.
    pub(super) fn run(
        &mut self,
        level: Level,
        threads: Threads,
        boids: &mut [Boid],
        rules: &Rules,
        surroundings: Surroundings,
        seconds: f64,
    ) {
        // The grids are copies, so every boid reacts to the state before the step.
        self.flock.rebuild(boids, rules.radius);
        self.prey.rebuild(surroundings.prey, rules.range);
        self.predators.rebuild(surroundings.predators, rules.range);

        self.neighbour_forces.resize(boids.len(), Vec2::ZERO);
        for_each_batch(threads, &mut self.neighbour_forces, |first, forces| {
            neighbours::steering_force(level, &self.flock, rules, first, forces);
        });

        let external = ExternalForces {
            rules,
            surroundings,
            prey: &self.prey,
            predators: &self.predators,
            prey_centroid: centroid(surroundings.prey),
            needs_avoidance: avoidance::is_needed(rules, surroundings.walls),
            seconds,
        };
        let least_speed = braking::least_speed(rules);
        for_each_batch(threads, boids, |first, batch| {
            let mut forces = [DVec2::ZERO; CHUNK_SIZE];
            let chunk_starts = (first..).step_by(CHUNK_SIZE);
            for (first, chunk) in chunk_starts.zip(batch.chunks_mut(CHUNK_SIZE)) {
                // In a loop of their own, these scattered reads overlap their cache
                // misses.
                for (force, &slot) in forces.iter_mut().zip(&self.flock.slots[first..]) {
                    *force = self.neighbour_forces[slot as usize].as_dvec2();
                }
                let custom_forces = surroundings.forces.get(first..).unwrap_or_default();
                for (force, &custom) in forces.iter_mut().zip(custom_forces) {
                    *force += steering::custom_force(custom);
                }
                // Each arm is compiled apart, so a flock that doesn't brake pays nothing.
                match least_speed {
                    None => external.advance(level, first, chunk, &mut forces, None),
                    Some(least) => external.advance(level, first, chunk, &mut forces, Some(least)),
                }
            }
        });
    }

    /// The indices of the others that boid `index` sees. In a crowd it is a sample, as
    /// in a step.
    pub fn neighbours(&mut self, boids: &[Boid], index: usize, rules: &Rules) -> Vec<usize> {
        let Some(boid) = boids.get(index) else {
            return Vec::new();
        };
        let min_cosine = rules.min_view_cosine();
        let mut found = Vec::new();
        self.flock.rebuild(boids, rules.radius);
        self.flock.for_each_near(index, boid.position, |other| {
            let offset = other.position - boid.position;
            let is_in_view = min_cosine
                .is_none_or(|cosine| boid.direction.dot(offset) >= cosine * offset.length());
            if other.index as usize != index && is_in_view {
                found.push(other.index as usize);
            }
        });
        found.sort_unstable();
        found
    }
}

/// What steers boids in one step, besides their neighbours.
struct ExternalForces<'a> {
    rules: &'a Rules,
    surroundings: Surroundings<'a>,
    prey: &'a Grid,
    predators: &'a Grid,
    /// Where a hunter heads when no prey is in range. `None` if there is no prey at
    /// all.
    prey_centroid: Option<DVec2>,
    needs_avoidance: bool,
    seconds: f64,
}

impl ExternalForces<'_> {
    /// Steers and moves the `boids` from index `first` on, given their `forces` so far.
    #[inline(always)]
    fn advance(
        &self,
        level: Level,
        first: usize,
        boids: &mut [Boid],
        forces: &mut [DVec2; CHUNK_SIZE],
        least_speed: Option<f64>,
    ) {
        for ((index, boid), force) in (first..).zip(&mut *boids).zip(&mut *forces) {
            *force = self.add_to(*force, index, boid, least_speed);
        }
        let speed = |boid: &Boid| braking::speed(boid, least_speed, self.rules);
        integrate(level, boids, forces, speed, self.rules, self.seconds);
    }

    /// The whole steering force on boid `index`, given the `force` so far.
    /// It also moves the boid's progress along the corridor, and sets its speed.
    #[inline(always)]
    fn add_to(
        &self,
        mut force: DVec2,
        index: usize,
        boid: &mut Boid,
        least_speed: Option<f64>,
    ) -> DVec2 {
        let rules = self.rules;
        let speed = braking::speed(boid, least_speed, rules);
        let mut safe_radius = None;
        let branch = self.surroundings.branches.get(index).copied();
        if let Some(corridor) = branch.or(self.surroundings.corridor) {
            safe_radius = least_speed.map(|_| corridor.safe_radius(boid));
            force += corridor.follow(boid, speed, rules, safe_radius, self.seconds);
        }
        if let Some(centroid) = self.prey_centroid {
            force += steering::pursue(index, boid, self.prey, centroid) * rules.chase;
        }
        if !self.surroundings.predators.is_empty() {
            self.predators
                .for_each_near(index, boid.position, |predator| {
                    force += steering::flee(boid, predator.position, rules) * rules.flee;
                });
        }
        if let Some(pointer) = self.surroundings.pointer {
            force += steering::pointer_force(boid, pointer, rules);
        }
        // Avoidance comes last, since it overrides the rest.
        let mut urgency = 0.0;
        if self.needs_avoidance {
            (force, urgency) = avoidance::avoid(force, boid, speed, rules, self.surroundings.walls);
        }
        if let Some(least) = least_speed {
            let wanted =
                safe_radius.map_or(0.0, |radius| braking::slowdown_for(radius, least, rules));
            braking::adjust_speed(boid, wanted, urgency, rules, self.seconds);
        } else {
            boid.slowdown = 0.0;
        }
        force
    }
}

fn centroid(boids: &[Boid]) -> Option<DVec2> {
    let sum: DVec2 = boids.iter().map(|boid| boid.position).sum();
    (!boids.is_empty()).then(|| sum / boids.len() as f64)
}

/// Calls the work that it is given once on each thread, and waits for all.
type Threads<'a> = &'a dyn Fn(&(dyn Fn() + Sync));

/// Does `work` on each batch of `items`, with the index of its first. The batches are
/// the same whichever threads take them.
fn for_each_batch<T: Send>(
    threads: Threads,
    items: &mut [T],
    work: impl Fn(usize, &mut [T]) + Sync,
) {
    let has_several_batches = items.len() > BATCH_SIZE;
    let queue = Mutex::new(items.chunks_mut(BATCH_SIZE).enumerate());
    // In a closure of its own, the lock is released before the work starts.
    let next_batch = || queue.lock().ok()?.next();
    let drain_queue = || {
        while let Some((number, batch)) = next_batch() {
            work(number * BATCH_SIZE, batch);
        }
    };
    if has_several_batches {
        threads(&drain_queue);
    }
    // This thread does what is left, which for a small flock is everything.
    drain_queue();
}
