//! The stages of a step, and their sharing among threads.

use std::sync::Mutex;

use fearless_simd::Level;
use glam::{DVec2, Vec2};

use super::flight::{SQUAD, fly};
use super::grid::Grid;
use super::{Boid, Rules, Surroundings, avoidance, company, steering};

/// The boids that a thread takes at a time.
const BATCH: usize = 1024;

/// Steps flocks. It holds only buffers, which it reuses from step to step.
#[derive(Debug, Default)]
pub struct Stepper {
    flock: Grid,
    prey: Grid,
    predators: Grid,
    /// What each boid wishes because of its neighbours, in the order of `flock`.
    wishes: Vec<Vec2>,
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
    /// let mut boids: Vec<_> = (0..5000).map(|index| Boid::hatch(index, 5000, 1, &rules, None)).collect();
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
        around: Surroundings,
        seconds: f64,
    ) {
        let Surroundings {
            corridor,
            walls,
            prey,
            predators,
            pointer,
        } = around;
        self.flock.fill(boids, rules.radius);
        self.prey.fill(prey, rules.range);
        self.predators.fill(predators, rules.range);

        self.wishes.resize(boids.len(), Vec2::ZERO);
        share(threads, &mut self.wishes, |first, wishes| {
            company::wish(level, &self.flock, rules, first, wishes);
        });

        // A hunter that sees no prey makes for the middle of it all.
        let scent = (!prey.is_empty())
            .then(|| prey.iter().map(|boid| boid.position).sum::<DVec2>() / prey.len() as f64);
        let hemmed_in = avoidance::is_needed(rules, walls);
        let add_surroundings = |mut wish: DVec2, index: usize, boid: &mut Boid| {
            if let Some(corridor) = corridor {
                wish += corridor.guide(boid, rules, seconds);
            }
            if let Some(scent) = scent {
                wish += steering::chase(index, boid, &self.prey, scent) * rules.chase;
            }
            if !predators.is_empty() {
                self.predators
                    .for_each_near(index, boid.position, |predator| {
                        wish += steering::shy_from(boid, predator.position, rules) * rules.flee;
                    });
            }
            if let Some(pointer) = pointer {
                wish += steering::heed(boid, pointer, rules);
            }
            if hemmed_in {
                avoidance::overrule(wish, boid, rules, walls)
            } else {
                wish
            }
        };
        share(threads, boids, |first, boids| {
            let mut wishes = [DVec2::ZERO; SQUAD];
            for (first, squad) in (first..).step_by(SQUAD).zip(boids.chunks_mut(SQUAD)) {
                // In a loop of their own, these scattered reads wait for memory
                // together.
                for (wish, &slot) in wishes.iter_mut().zip(&self.flock.slots[first..]) {
                    *wish = self.wishes[slot as usize].as_dvec2();
                }
                for ((index, boid), wish) in (first..).zip(&mut *squad).zip(&mut wishes) {
                    *wish = add_surroundings(*wish, index, boid);
                }
                fly(level, squad, &wishes, rules, seconds);
            }
        });
    }

    /// The indices of the others that boid `index` sees. In a crowd it is a sample, as
    /// in a step.
    pub fn neighbours(&mut self, boids: &[Boid], index: usize, rules: &Rules) -> Vec<usize> {
        let (mut found, least_cosine) = (Vec::new(), rules.least_cosine());
        if let Some(boid) = boids.get(index) {
            self.flock.fill(boids, rules.radius);
            self.flock.for_each_near(index, boid.position, |other| {
                let offset = other.position - boid.position;
                if other.index as usize != index
                    && least_cosine
                        .is_none_or(|least| boid.direction.dot(offset) >= least * offset.length())
                {
                    found.push(other.index as usize);
                }
            });
        }
        found.sort_unstable();
        found
    }
}

type Threads<'a> = &'a dyn Fn(&(dyn Fn() + Sync));

/// Does `work` on each batch of `items`, with the index of its first. The batches are
/// the same whichever threads take them.
fn share<T: Send>(threads: Threads, items: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
    let is_large = items.len() > BATCH;
    let batches = Mutex::new(items.chunks_mut(BATCH).enumerate());
    let next = || batches.lock().ok()?.next();
    let drain = || std::iter::from_fn(next).for_each(|(batch, items)| work(batch * BATCH, items));
    if is_large {
        threads(&drain);
    }
    drain();
}
