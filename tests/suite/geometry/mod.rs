//! Curves and their algorithms, against worked values, kurbo and brute force.

mod bezier;
mod continuity;
mod curve;
mod degenerate;
mod distance;
mod equations;
mod fit;
mod flatten;
mod interop;
mod intersect;
mod known_values;
mod lagrange;
mod length;
mod measure;
mod nearest;
mod sampler;
mod slivers;
mod space;

use crate::support::{
    awkward_cubics, bernstein_sum, bezier, bezier_on, bezier_path, gap_to_edge, path_of, polyline,
};
