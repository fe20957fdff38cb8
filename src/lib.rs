//! Curves that you can draw, measure, and send sprites and flocks along.
//!
//! Each module uses only those above it.
//!
//! | module | job | feature |
//! |---|---|---|
//! | [`geometry`] | curves and their algorithms | always |
//! | [`properties`] | a game's own data on objects and cues | always |
//! | [`network`] | junctions, and routes through them | always |
//! | [`motion`] | where a follower is at a given time | always |
//! | [`flocking`] | one step of a flock | always |
//! | [`formats`] | scene files, SVG, point lists and exports | always |
//! | `ecs` | components and systems, with no renderer | `ecs` |
//! | `draw` | strokes and sprites | `draw` |
//! | `editor` | tools, panels and the window | `editor` |

#![cfg_attr(
    not(feature = "editor"),
    allow(
        dead_code,
        unused_imports,
        reason = "only the full build shows what no layer uses"
    )
)]

pub mod flocking;
pub mod formats;
pub mod geometry;
pub mod motion;
pub mod network;
pub mod properties;
#[cfg(any(test, feature = "editor"))]
mod teaching;

#[cfg(feature = "draw")]
pub mod draw;
#[cfg(feature = "ecs")]
pub mod ecs;
#[cfg(feature = "editor")]
pub mod editor;

/// What most games and programs need.
pub mod prelude {
    #[cfg(feature = "draw")]
    pub use crate::draw::DrawPlugin;
    #[cfg(feature = "ecs")]
    pub use crate::ecs::{
        Blocked, BoidForce, BoidOf, Chooser, Convoy, ConvoyOf, CurveCues, CurvePath, CurvePlugin,
        CurveSceneReady, CurveSceneRoot, CurveShape, CurveSystems, CurveTracker, Curves,
        ExactPlane, FixedFollower, Flock, Follower, FollowerBlend, FollowerEvent, FollowerOrigin,
        FollowerProgress, FollowerVelocity, Follows, FollowsNamed, FreeCues, Junction, Look,
        ManualTransform, Navigator, OneWay, Roads, RouteProgress, Routes, Seek,
    };
    #[cfg(feature = "editor")]
    pub use crate::editor::EditorPlugin;
    // Not `Curve`, whose name Bevy's prelude has for a trait.
    pub use crate::formats::{CurveFill, CurveRoad};
    pub use crate::geometry::{DVec2, Spline, dvec2};
    pub use crate::motion::{Cue, FreeCue, Milestone, Repeat, Timing};
    pub use crate::network::Choose;
    pub use crate::properties::Properties;
}

#[cfg(all(doctest, feature = "draw"))]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "draw"))]
#[doc = include_str!("../docs/plugin.md")]
struct PluginManual;

#[cfg(all(doctest, feature = "draw"))]
#[doc = include_str!("../docs/art.md")]
struct ArtManual;

#[cfg(all(doctest, feature = "draw"))]
#[doc = include_str!("../docs/junctions.md")]
struct JunctionsManual;

// Unit tests share the integration tests' helpers, which name the crate as its users
// do.
#[cfg(test)]
extern crate self as curveyard;
#[cfg(test)]
#[allow(dead_code, reason = "the integration tests use the rest")]
#[path = "../tests/suite/support/shared.rs"]
mod support;
