//! `curveyard::flocking`

use std::fmt::Debug;

use curveyard::flocking::{Arena, Boid, Corridor, Obstacle, Rules, Stepper, Surroundings, Walls};
use curveyard::geometry::Path;
use glam::DVec2;

use crate::checks::AutoTraits;

fn arena() {
    implements!(Arena: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Arena {
        min: DVec2,
        max: DVec2,
        wrap: bool,
        ..
    });
    signatures! {
        [const] Arena::walled: fn(min: DVec2, max: DVec2) -> Arena,
        [const] Arena::wrapping: fn(min: DVec2, max: DVec2) -> Arena,
    }
}

fn boid() {
    implements!(Boid: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Boid {
        position: DVec2,
        direction: DVec2,
        progress: f64,
        returning: bool,
        ..
    });
    members!(Boid {
        new: fn(DVec2, f64) -> Boid,
        hatch: fn(usize, usize, u64, &Rules, Option<&Corridor>) -> Boid,
    });
}

fn corridor() {
    implements!(Corridor: Clone, Debug, AutoTraits);
    members!(Corridor {
        new: fn(&Path, f64) -> Corridor,
    });
}

fn obstacle() {
    implements!(Obstacle: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Obstacle {
        center: DVec2,
        radius: f64,
        ..
    });
    signatures! {
        [const] Obstacle::new: fn(center: DVec2, radius: f64) -> Obstacle,
    }
}

fn rules() {
    implements!(Rules: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Rules {
        speed: f64,
        turn_rate: f64,
        radius: f64,
        separation: f64,
        alignment: f64,
        cohesion: f64,
        width: f64,
        field_of_view: f64,
        range: f64,
        chase: f64,
        flee: f64,
        pointer: f64,
        obstacles: Vec<Obstacle>,
        arena: Option<Arena>,
        ..
    });
}

fn stepper() {
    implements!(Stepper: Debug, Default, AutoTraits);
    members!(Stepper {
        neighbours: fn(&mut Stepper, &[Boid], usize, &Rules) -> Vec<usize>,
    });
    signatures! {
        Stepper::step: fn['a](
            this: &mut Stepper,
            boids: &mut [Boid],
            rules: &Rules,
            surroundings: impl Into<Surroundings<'a>>,
            seconds: f64,
        ),
        Stepper::step_on: fn['a](
            this: &mut Stepper,
            threads: impl Fn(&(dyn Fn() + Sync)),
            boids: &mut [Boid],
            rules: &Rules,
            surroundings: impl Into<Surroundings<'a>>,
            seconds: f64,
        ),
    }
}

fn surroundings<'a>() {
    implements!(Surroundings: Clone, Copy, Debug, Default, AutoTraits);
    fields!(Surroundings<'a> {
        corridor: Option<&'a Corridor>,
        walls: Option<&'a Walls>,
        prey: &'a [Boid],
        predators: &'a [Boid],
        pointer: Option<DVec2>,
        ..
    });
    members!(Surroundings<'a> {
        from: fn(Option<&'a Corridor>) -> Surroundings<'a>,
    });
}

fn walls() {
    implements!(Walls: Debug, Default, AutoTraits);
    signatures! {
        Walls::new: fn['a](paths: impl IntoIterator<Item = &'a Path>, rules: &Rules) -> Walls,
    }
}
