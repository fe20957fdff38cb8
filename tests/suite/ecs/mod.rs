//! The plugin in a headless app, on a clock that the tests turn.

mod convoys;
mod crowds;
#[cfg(feature = "draw")]
mod drawing;
mod events;
mod flocks;
mod followers;
mod free_cues;
#[cfg(feature = "draw")]
mod images;
mod junctions;
mod long_curves;
mod modifiers;
mod planes;
#[cfg(feature = "draw")]
mod pointer;
mod points;
mod props;
mod reflection;
#[cfg(feature = "draw")]
mod road_drawing;
mod roads;
mod saved_games;
mod scenes;
#[cfg(feature = "cli")]
mod simulate;
#[cfg(feature = "cli")]
mod slivers;
mod steering;
mod timing;
mod tracker;

use std::time::Duration;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::ecs::{
    ControlPoint, ControlPoints, CurvePlugin, CurveShape, FIXED_STEP, Follower, FollowerEvent,
    FollowerProgress, Follows,
};
use curveyard::geometry::{Curve, Join, Knot, PointId, Spline};

use curveyard::motion::Milestone;

use crate::support::points;

#[derive(Deref, DerefMut)]
pub struct Game(#[deref] App, Vec<Milestone>);

impl Game {
    pub fn new() -> Self {
        Self::with(CurvePlugin)
    }

    pub fn with<M>(plugins: impl bevy::app::Plugins<M>) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, TransformPlugin))
            .add_plugins(plugins)
            .insert_resource(Time::<Fixed>::from_duration(FIXED_STEP))
            .insert_resource(Time::<Virtual>::from_max_delta(Duration::MAX));
        let mut game = Self(app, Vec::new());
        game.frame(0.0);
        game
    }

    /// Runs one frame that is `seconds` long.
    pub fn frame(&mut self, seconds: f64) {
        self.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(
            seconds,
        )))
        .update();
        let Self(app, milestones) = self;
        milestones.extend(
            app.world_mut()
                .resource_mut::<Messages<FollowerEvent>>()
                .drain()
                .map(|event| event.milestone),
        );
    }

    /// What followers have announced since this was last asked.
    pub fn milestones(&mut self) -> String {
        let word = |milestone| match milestone {
            Milestone::Marker(name) => name,
            Milestone::Junction(name) => format!("<{name}>"),
            Milestone::Lap(lap) => format!("lap{lap}"),
            other => format!("{other:?}").to_lowercase(),
        };
        self.1.drain(..).map(word).collect::<Vec<_>>().join(" ")
    }

    /// Spawns an entity, and runs a frame of no length so that it is set up.
    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        let entity = self.world_mut().spawn(bundle).id();
        self.frame(0.0);
        entity
    }

    pub fn curve(&mut self, curve: impl Into<Curve>) -> Entity {
        self.spawn(CurveShape(curve.into()))
    }

    /// Spawns a follower with the default settings, as changed by `settings`.
    pub fn follower(&mut self, curve: Entity, settings: impl FnOnce(&mut Follower)) -> Entity {
        let mut follower = Follower::default();
        settings(&mut follower);
        self.spawn((follower, Follows(curve)))
    }

    pub fn get<C: Component>(&self, entity: Entity) -> &C {
        self.world()
            .get(entity)
            .expect("the entity has the component")
    }

    pub fn get_mut<C: Component<Mutability = bevy::ecs::component::Mutable>>(
        &mut self,
        entity: Entity,
    ) -> Mut<'_, C> {
        self.world_mut()
            .get_mut(entity)
            .expect("the entity has the component")
    }

    pub fn point(&self, curve: Entity, id: PointId) -> Entity {
        let mut listed = self.get::<ControlPoints>(curve).iter();
        listed
            .find(|&point| self.get::<ControlPoint>(point).id() == id)
            .expect("the curve has the point")
    }

    pub fn position(&self, follower: Entity) -> DVec2 {
        self.get::<FollowerProgress>(follower).position()
    }

    /// The direction that an entity's transform turns its x axis to.
    pub fn facing(&self, entity: Entity) -> DVec2 {
        (self.get::<Transform>(entity).rotation * Vec3::X)
            .truncate()
            .as_dvec2()
    }
}

pub fn polyline(corners: &[(i32, i32)], closed: bool) -> Spline {
    Spline::new(
        points(corners)
            .into_iter()
            .map(|at| Knot::new(at, Join::Corner)),
        closed,
    )
}

/// A wave of `knots` C1 knots, 100 apart along the x axis.
pub fn wave(knots: i32) -> Spline {
    let knot =
        |i: i32| {
            let controls = points(&[(100 * i + 30, 40), (100 * i + 70, -40)]);
            Knot::new(DVec2::new(100.0 * f64::from(i), 0.0), Join::C1)
                .with_controls(if i + 1 < knots { controls } else { vec![] })
        };
    Spline::new((0..knots).map(knot), false)
}
