//! `curveyard::prelude`

use curveyard::prelude;

fn geometry() {
    same_type!(prelude::DVec2, curveyard::geometry::DVec2);
    same_type!(prelude::Spline, curveyard::geometry::Spline);
    let _: fn(f64, f64) -> prelude::DVec2 = prelude::dvec2;
}

fn motion() {
    same_type!(prelude::Cue, curveyard::motion::Cue);
    same_type!(prelude::Milestone, curveyard::motion::Milestone);
    same_type!(prelude::Repeat, curveyard::motion::Repeat);
    same_type!(prelude::Timing, curveyard::motion::Timing);
}

#[cfg(feature = "ecs")]
fn ecs() {
    same_type!(prelude::BoidOf, curveyard::ecs::BoidOf);
    same_type!(prelude::Convoy, curveyard::ecs::Convoy);
    same_type!(prelude::ConvoyOf, curveyard::ecs::ConvoyOf);
    same_type!(prelude::CurveCues, curveyard::ecs::CurveCues);
    same_type!(prelude::CurvePath, curveyard::ecs::CurvePath);
    same_type!(prelude::CurvePlugin, curveyard::ecs::CurvePlugin);
    same_type!(prelude::CurveSceneRoot, curveyard::ecs::CurveSceneRoot);
    same_type!(prelude::CurveShape, curveyard::ecs::CurveShape);
    same_type!(prelude::CurveSystems, curveyard::ecs::CurveSystems);
    same_type!(prelude::Curves, curveyard::ecs::Curves);
    same_type!(prelude::Flock, curveyard::ecs::Flock);
    same_type!(prelude::Follower, curveyard::ecs::Follower);
    same_type!(prelude::FollowerEvent, curveyard::ecs::FollowerEvent);
    same_type!(prelude::FollowerProgress, curveyard::ecs::FollowerProgress);
    same_type!(prelude::Follows, curveyard::ecs::Follows);
    same_type!(prelude::FollowsNamed, curveyard::ecs::FollowsNamed);
    same_type!(prelude::Look, curveyard::ecs::Look);
    same_type!(prelude::Seek, curveyard::ecs::Seek);
}

#[cfg(feature = "draw")]
fn draw() {
    same_type!(prelude::DrawPlugin, curveyard::draw::DrawPlugin);
}

#[cfg(feature = "editor")]
fn editor() {
    same_type!(prelude::EditorPlugin, curveyard::editor::EditorPlugin);
}
