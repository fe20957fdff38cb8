//! Curves and their algorithms, in `f64` and without Bevy.
//!
//! A [`Curve`] is control data that people edit. It converts to a [`Path`], a measured
//! chain of [`Bezier`] segments, and everything else asks the path. The y axis points
//! up, angles are in radians, and counter-clockwise is positive. A tolerance is a
//! distance, in the curve's own units.
//!
//! ```
//! use curveyard::geometry::{Curve, dvec2};
//!
//! let corner = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(0.0, 1.0), dvec2(1.0, 1.0)]);
//! let path = corner.path()?;
//! assert_eq!(path.at(0.25).position(), dvec2(0.0625, 0.4375));
//! assert_eq!(path.at_distance(path.length()).heading(), 0.0);
//! # Ok::<(), curveyard::geometry::CurveError>(())
//! ```

mod arc_length;
mod as_cubics;
mod bernstein;
mod bezier;
mod bounds;
mod box_index;
mod branching;
mod bvh;
mod carry;
mod continuity;
mod control;
mod convert;
mod cubic;
mod curve;
mod distance;
mod editing;
mod equation;
mod error;
mod fit;
mod flatten;
mod hermite;
mod hooks;
mod interop;
mod intersect;
mod kind;
mod lagrange;
mod landmark;
mod limits;
mod local;
mod nearest;
mod path;
mod place;
mod point;
mod polygon;
mod quadrature;
mod reshape;
mod roots;
mod sampler;
mod simd;
mod slivers;
mod space;
mod spline;
mod subdivision;
#[cfg(test)]
mod tests;
mod uniform;

pub use bezier::{Bezier, Side};
pub use bounds::Bounds;
pub use continuity::Continuity;
pub use control::PointId;
pub use convert::Converted;
pub use curve::Curve;
pub use distance::{DistanceError, Farthest, Hausdorff, frechet, leash_suffices};
pub use equation::{Equation, Form, Mistake, Slider};
pub use error::CurveError;
pub use fit::{Fit, FitError, FitGoal, FitJoin, FitOptions};
pub use glam::{DAffine2, DVec2, DVec3, dvec2, dvec3};
pub use hermite::{Hermite, HermiteKnot};
pub use intersect::{Intersection, Intersections, Overlap};
pub use kind::Kind;
pub use lagrange::{Lagrange, Nodes};
pub use limits::{
    MAX_BEZIER_POINTS, MAX_COORDINATE, MAX_LAGRANGE_POINTS, MAX_PATCHES, MAX_SUBDIVISION_LEVEL,
    MAX_TENSION,
};
pub use nearest::Nearest;
pub use path::{Path, Segment};
pub use place::Place;
pub use point::Point;
pub use sampler::Sampler;
pub use space::{
    Axis, BezierPatch, Frame, FramedPath, Patch, PatchBasis, SpaceCurve, SpaceKind, Surface,
    TriangleMesh, Vertex,
};
pub use spline::{End, Join, Knot, Spline};
pub use subdivision::{Rule, Subdivision};
pub use uniform::{BSpline, CatmullRom};

pub(crate) use bernstein::dot_product;
pub(crate) use bezier::angle_of;
pub(crate) use box_index::BoxIndex;
pub(crate) use branching::Continuation;
pub(crate) use distance::leash_walk;
pub(crate) use equation::{Expression, Step};
pub(crate) use intersect::ClipStep;
pub(crate) use landmark::{Landmark, Parts};
pub(crate) use limits::check_range;
#[cfg(any(test, feature = "draw"))]
pub(crate) use polygon::cross_more_than;
#[cfg(any(test, feature = "ecs"))]
pub(crate) use polygon::winding_number;
pub(crate) use polygon::{PolygonVertex, clipped};
pub(crate) use reshape::Reshape;
pub(crate) use spline::RoundedPolygon;
