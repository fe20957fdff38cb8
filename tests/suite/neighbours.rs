//! A step against the rules worked out for every pair in `f64`, and crowds.

use curveyard::flocking::{Boid, Rules, Stepper};
use curveyard::geometry::{DVec2, dvec2};
use fastrand::Rng;

use crate::support::{assert_near, for_seeds, random_point};

fn scattered(random: &mut Rng, count: usize, center: DVec2, size: DVec2) -> Vec<Boid> {
    (0..count)
        .map(|_| {
            Boid::new(
                center + random_point(random) / 200.0 * size,
                7.0 * random.f64(),
            )
        })
        .collect()
}

/// Where a boid heads after a step, unless rounding could decide that.
fn heading_after(index: usize, boids: &[Boid], rules: &Rules, seconds: f64) -> Option<DVec2> {
    let Boid {
        position,
        direction,
        ..
    } = boids[index];
    let (mut apart, mut together, mut company) = (DVec2::ZERO, DVec2::ZERO, 0.0_f64);
    for other in boids[..index].iter().chain(&boids[index + 1..]) {
        let offset = (other.position - position) / rules.radius;
        if offset.length() > 1.1 {
            continue;
        }
        let bearing = direction
            .perp_dot(offset)
            .atan2(direction.dot(offset))
            .abs();
        let margins = [
            1.0 - offset.length(),
            0.5 * rules.field_of_view - bearing,
            direction.dot(other.direction),
        ];
        if margins.iter().any(|margin| margin.abs() < 1e-5) {
            return None;
        }
        if margins[0] > 0.0 && margins[1] > 0.0 {
            apart -= offset.normalize() * (1.0 - 2.0 * offset.length()).max(0.0);
            if margins[2] > 0.0 {
                together += rules.alignment * other.direction + rules.cohesion * offset;
                company += 1.0;
            }
        }
    }
    let wish = rules.separation * apart.clamp_length_max(1.0)
        + together / company.max(1.0)
        + 0.5 * direction;
    let (angle, limit) = (
        direction.perp_dot(wish).atan2(direction.dot(wish)),
        rules.turn_rate * seconds,
    );
    Some(direction.rotate(DVec2::from_angle(
        (angle * (12.0 * seconds).min(1.0)).clamp(-limit, limit),
    )))
}

#[test]
fn a_step_counts_every_neighbour_wherever_the_flock_is() {
    // In radii: 20 neighbours each, 300, hardly any, a row and a column.
    let sizes = [
        dvec2(10.0, 10.0),
        dvec2(2.0, 2.0),
        dvec2(70.0, 70.0),
        dvec2(300.0, 0.5),
        dvec2(0.5, 300.0),
    ];
    for_seeds(6, |random| {
        let mut stepper = Stepper::default();
        for (size, far) in sizes
            .into_iter()
            .flat_map(|size| [(size, 0.0), (size, 1e7)])
        {
            let mut rules = Rules::default();
            (rules.radius, rules.field_of_view) =
                (1.0 + 50.0 * random.f64(), 2.0 + 8.0 * random.f64());
            let seconds;
            (rules.turn_rate, seconds) = if random.bool() {
                (3.0, 1.0 / 60.0)
            } else {
                (100.0, 0.1)
            };
            let center = random_point(random) * far;
            let mut before = scattered(random, 600, center, size * rules.radius);
            before.extend(scattered(random, 50, -center, size * rules.radius * 0.3));
            let mut after = before.clone();
            stepper.step(&mut after, &rules, None, seconds);
            let mut checked = 0;
            for (index, boid) in after.iter().enumerate() {
                if let Some(heading) = heading_after(index, &before, &rules, seconds) {
                    assert_near(boid.direction, heading, 1e-4);
                    checked += 1;
                }
            }
            assert!(checked > 600);
        }
    });
}

#[test]
fn a_turn_is_accurate_in_every_direction() {
    let mut rules = Rules::default();
    (rules.turn_rate, rules.pointer) = (100.0, 2.0);
    for degrees in -180..=180 {
        let (mut boids, toward) = (
            [Boid::new(DVec2::ZERO, 0.0)],
            DVec2::from_angle(f64::from(degrees).to_radians()),
        );
        let mut surroundings = curveyard::flocking::Surroundings::default();
        surroundings.pointer = Some(toward);
        Stepper::default().step(&mut boids, &rules, surroundings, 0.1);
        assert_near(
            boids[0].direction,
            (2.0 * toward + 0.5 * DVec2::X).normalize(),
            1e-11,
        );
    }
}

#[test]
fn a_crowd_is_sampled_evenly() {
    let (rules, mut stepper) = (Rules::default(), Stepper::default());
    let boids = scattered(
        &mut Rng::with_seed(1),
        20_000,
        DVec2::ZERO,
        DVec2::splat(25.0),
    );
    let [first, second] = [0, 1].map(|index| stepper.neighbours(&boids, index, &rules));
    assert!((900..=1024).contains(&first.len()) && first != second);
    let middle = first
        .iter()
        .map(|&index| boids[index].position)
        .sum::<DVec2>()
        / first.len() as f64;
    assert_near(middle, DVec2::ZERO, 0.7);

    // So those at its rim turn outwards, as they would if they saw it all.
    let mut after = boids.clone();
    stepper.step(&mut after, &rules, None, 1.0 / 60.0);
    for index in (0..2000).filter(|&index| boids[index].position.length() > 15.0) {
        let heading =
            heading_after(index, &boids, &rules, 1.0 / 60.0).unwrap_or(after[index].direction);
        assert_near(after[index].direction, heading, 0.03);
    }
}

#[test]
fn a_boid_that_is_nowhere_does_not_disturb_the_others() {
    let rules = Rules::default();
    let mut alone = scattered(
        &mut Rng::with_seed(2),
        100,
        DVec2::ZERO,
        DVec2::splat(150.0),
    );
    let lost = [f64::NAN, f64::INFINITY, f64::MIN, 1e30].map(|x| Boid::new(DVec2::splat(x), 0.0));
    let mut together = [&lost[..], &alone].concat();
    Stepper::default().step(&mut alone, &rules, None, 0.02);
    Stepper::default().step(&mut together, &rules, None, 0.02);
    alone
        .iter()
        .zip(&together[4..])
        .for_each(|(a, b)| assert_near(a.position, b.position, 1e-4));
}
