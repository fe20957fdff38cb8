//! The errors of invalid control data.

/// Why control data is not a valid curve or surface.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// There is no point at all.
    #[error("a curve needs at least one point")]
    Empty,
    /// A line was given by a direction of no length.
    #[error("a line needs a direction that is not zero")]
    NoDirection,
    /// One polynomial has more points than its limit.
    #[error("{count} points in one polynomial are more than the limit of {limit}; use a spline")]
    #[non_exhaustive]
    TooManyPoints {
        /// How many there are.
        count: usize,
        /// How many there may be.
        limit: usize,
    },
    /// A coordinate is too large, or is not a number.
    #[error("the coordinate {value:e} is not within ±{limit:e}")]
    #[non_exhaustive]
    OutOfRange {
        /// The coordinate.
        value: f64,
        /// The largest size allowed.
        limit: f64,
    },
    /// A Hermite knot has no velocity, and the curve is not the quadratic form.
    #[error(
        "knot {knot} needs a velocity; only the second of two knots of an open curve may omit it"
    )]
    #[non_exhaustive]
    MissingVelocity {
        /// The knot's index.
        knot: usize,
    },
    /// A Lagrange curve's list of nodes is not as long as its list of points.
    #[error("{points} points need {points} nodes, not {nodes}")]
    #[non_exhaustive]
    NodeCount {
        /// How many nodes there are.
        nodes: usize,
        /// How many points there are.
        points: usize,
    },
    /// A Lagrange curve's nodes repeat or turn back.
    #[error("nodes must all rise or all fall, but node {index} does not")]
    #[non_exhaustive]
    NodeOrder {
        /// The first node that is out of order.
        index: usize,
    },
    /// A Catmull-Rom curve's tension is out of its range.
    #[error("the tension {value} is not between 0 and {}", super::MAX_TENSION)]
    #[non_exhaustive]
    Tension {
        /// The tension.
        value: f64,
    },
    /// A Lagrange curve oscillates so widely that its coordinates overflow.
    #[error("the nodes are so uneven that the curve swings out of the range of numbers")]
    Overflow,
    /// A formula can't be parsed.
    #[error("in {formula}: {mistake}")]
    #[non_exhaustive]
    Formula {
        /// Which one: `x`, `y` or `f`.
        formula: &'static str,
        /// What is wrong, and where.
        mistake: super::Mistake,
    },
    /// A slider's name is not an identifier, or is taken already.
    #[error(
        "{name:?} can't name a slider: it must be a word that has no meaning in the formula yet"
    )]
    #[non_exhaustive]
    SliderName {
        /// The name.
        name: String,
    },
    /// Parametric formulas have no value anywhere.
    #[error("the formulas are undefined or out of range for every t")]
    Undefined,
    /// An implicit curve has no point.
    #[error("f does not pass through zero within the bounds")]
    NoZeros,
    /// An implicit curve's bounds are empty.
    #[error("the bounds must have their least x and y below their greatest")]
    NoArea,
    /// A formula has too much detail.
    #[error("the curve has too much detail to trace; narrow its range or bounds")]
    TooIntricate,
    /// A subdivision curve would have too many vertices.
    #[error("level {level} is above this polygon's limit of {limit}")]
    #[non_exhaustive]
    Level {
        /// The level.
        level: u32,
        /// The highest allowed.
        limit: u32,
    },
    /// A curve with gaps was asked to become a kind that has none.
    #[error("the curve is in separate parts, which that kind of curve can't be")]
    Gaps,
    /// Segments that were to make a closed path leave a gap.
    #[error(
        "in a closed path each segment must start where the one before ends, and the first where the last does"
    )]
    NoLoop,
    /// A curve was asked to become a formula.
    #[error("a formula can only be typed, not made from another curve")]
    NoFormula,
    /// A patch's control net is not a grid, or is too large.
    #[error("a patch needs 2 to {limit} rows, all of the same 2 to {limit} points")]
    #[non_exhaustive]
    Net {
        /// How many points there may be either way.
        limit: usize,
    },
    /// A surface has too many patches.
    #[error("{count} patches are more than the limit of {}", super::MAX_PATCHES)]
    #[non_exhaustive]
    TooManyPatches {
        /// How many it would have.
        count: usize,
    },
}
