//! Curves and their algorithms, in `f64` and without Bevy.
//!
//! A [`Curve`] is control data that people edit. It converts to a [`Path`], a measured chain of
//! [`Bezier`] segments, and everything else asks the path. The y axis points up, angles are in
//! radians, and counter-clockwise is positive.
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
mod basis;
mod bernstein;
mod bezier;
mod bounds;
mod circle;
mod combination;
mod construction;
mod continuity;
mod cubic;
mod cubics;
mod curve;
mod distance;
mod editing;
mod equation;
mod error;
mod expression;
mod fit;
mod flatten;
mod hermite;
mod intersect;
mod kind;
mod lagrange;
mod lanes;
mod local;
mod matrix;
mod nearest;
mod path;
mod place;
mod point;
mod properties;
mod quadrature;
mod reshape;
mod roots;
mod sampler;
mod space;
mod spline;
mod subdivision;
mod tree;
mod uniform;

pub use basis::{Basis, BasisError, binomials};
pub use bezier::{Bezier, Side};
pub(crate) use bezier::{angle_of, check_range};
pub use bounds::Bounds;
pub use circle::Circle;
pub use combination::{Combination, barycentric, convex_hull, weighted_sum};
pub use construction::{Algorithm, neville};
pub use continuity::Continuity;
pub use curve::{Curve, PointId};
pub use distance::{DistanceError, Farthest, Hausdorff, frechet, leash_suffices, leash_walk};
pub use equation::{Equation, Form, Mistake, Slider};
pub use error::CurveError;
pub use fit::{Fit, FitError, FitGoal, FitJoin, FitOptions};
pub use glam::{DAffine2, DVec2, DVec3, dvec2, dvec3};
pub use hermite::{Hermite, HermiteKnot};
pub use intersect::{ClipStep, FatLine, Intersection, Intersections, Overlap};
pub use kind::{Converted, Kind};
pub use lagrange::{Lagrange, Nodes};
pub use matrix::Matrix;
pub use nearest::Nearest;
pub use path::{Path, Segment};
pub use place::Place;
pub use point::Point;
pub use reshape::Reshape;
pub use sampler::Sampler;
pub use space::{
    Axis, BezierPatch, Frame, FramedPath, Patch, PatchBasis, SpaceCurve, SpaceKind, Surface, TriangleMesh,
    Vertex,
};
pub use spline::{End, Join, Knot, Spline};
pub use subdivision::{Rule, Subdivision};
pub use uniform::{BSpline, CatmullRom};

/// The most control points that one Bézier segment of a [`Curve`] may have.
pub const MAX_BEZIER_POINTS: usize = 256;
/// The most points that a [`Lagrange`] curve may have.
pub const MAX_LAGRANGE_POINTS: usize = 100;
/// The largest size of a control point's coordinate.
pub const MAX_COORDINATE: f64 = 1e12;
/// The greatest tension of a [`CatmullRom`] curve.
pub const MAX_TENSION: f64 = 10.0;
/// The highest level of a [`Subdivision`].
pub const MAX_SUBDIVISION_LEVEL: u32 = 10;
/// The most patches that a [`Surface`] may reduce to.
pub const MAX_PATCHES: usize = 20_000;
