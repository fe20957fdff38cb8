//! `curveyard::geometry`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{ControlFlow, Range};

use curveyard::geometry::{
    Axis, BSpline, Bezier, BezierPatch, Bounds, CatmullRom, Continuity, Converted, Curve,
    CurveError, DistanceError, End, Equation, Farthest, Fit, FitError, FitGoal, FitJoin,
    FitOptions, Form, Frame, FramedPath, Hausdorff, Hermite, HermiteKnot, Intersection,
    Intersections, Join, Kind, Knot, Lagrange, MAX_BEZIER_POINTS, MAX_COORDINATE,
    MAX_LAGRANGE_POINTS, MAX_PATCHES, MAX_SUBDIVISION_LEVEL, MAX_TENSION, Mistake, Nearest, Nodes,
    Overlap, Patch, PatchBasis, Path, Place, Point, PointId, Rule, Sampler, Segment, Side, Slider,
    SpaceCurve, SpaceKind, Spline, Subdivision, Surface, TriangleMesh, Vertex, frechet,
    leash_suffices,
};
use glam::{DAffine2, DVec2, DVec3};

use crate::checks::{AutoTraits, Serde};

fn axis() {
    implements!(Axis: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Axis { X, Y, .. });
}

fn b_spline() {
    implements!(BSpline: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(BSpline { points: Vec<DVec2>, closed: bool, .. });
    signatures! {
        BSpline::new: fn(points: impl IntoIterator<Item = DVec2>, closed: bool) -> BSpline,
    }
}

fn bezier<P: Point>() {
    implements!(Bezier: AutoTraits);
    implements!(Bezier<P>: Clone, Debug, PartialEq);
    members!(Bezier<P> {
        length: fn(&Bezier<P>) -> f64,
        points: fn(&Bezier<P>) -> &[P],
        degree: fn(&Bezier<P>) -> usize,
        start: fn(&Bezier<P>) -> P,
        end: fn(&Bezier<P>) -> P,
        position: fn(&Bezier<P>, f64) -> P,
        velocity: fn(&Bezier<P>, f64) -> P,
        acceleration: fn(&Bezier<P>, f64) -> P,
        derivative: fn(&Bezier<P>) -> Bezier<P>,
        tangent: fn(&Bezier<P>, f64, Side) -> Option<P>,
        split: fn(&Bezier<P>, f64) -> (Bezier<P>, Bezier<P>),
        elevated: fn(&Bezier<P>) -> Bezier<P>,
        reversed: fn(&Bezier<P>) -> Bezier<P>,
        bounds: fn(&Bezier<P>) -> Bounds<P>,
    });
    members!(Bezier {
        length_within: fn(&Bezier, f64) -> f64,
        heading: fn(&Bezier, f64, Side) -> f64,
        curvature: fn(&Bezier, f64) -> f64,
        intersect: fn(&Bezier, &Bezier) -> Intersections,
    });
    signatures! {
        Bezier::<P>::new: fn[P: Point](
            points: impl IntoIterator<Item = P>
        ) -> Result<Bezier<P>, CurveError>,
        Bezier::<P>::flatten: fn[P: Point](
            this: &Bezier<P>, tolerance: f64, edge: impl FnMut(P, P)
        ),
        Bezier::<P>::flatten_within: fn[P: Point](
            this: &Bezier<P>, region: Bounds<P>, tolerance: f64, edge: impl FnMut(P, P)
        ),
    }
}

fn bezier_patch() {
    implements!(BezierPatch: Clone, Debug, PartialEq, AutoTraits);
    members!(BezierPatch {
        rows: fn(&BezierPatch) -> &[Bezier<DVec3>],
        at_u: fn(&BezierPatch, f64) -> Bezier<DVec3>,
        at_v: fn(&BezierPatch, f64) -> Bezier<DVec3>,
        position: fn(&BezierPatch, f64, f64) -> DVec3,
        normal: fn(&BezierPatch, f64, f64) -> Option<DVec3>,
    });
}

fn bounds<P: Point>() {
    implements!(Bounds: AutoTraits);
    implements!(Bounds<P>: Clone, Copy, Debug, PartialEq);
    fields!(Bounds<P> { min: P, max: P });
    members!(Bounds<P> {
        at: fn(P) -> Bounds<P>,
        including: fn(Bounds<P>, P) -> Bounds<P>,
        union: fn(Bounds<P>, Bounds<P>) -> Bounds<P>,
        padded: fn(Bounds<P>, P) -> Bounds<P>,
        center: fn(Bounds<P>) -> P,
        size: fn(Bounds<P>) -> P,
        contains: fn(Bounds<P>, Bounds<P>) -> bool,
        intersects: fn(Bounds<P>, Bounds<P>) -> bool,
        distance_to: fn(Bounds<P>, P) -> f64,
    });
}

fn catmull_rom() {
    implements!(CatmullRom: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(CatmullRom { points: Vec<DVec2>, tension: f64, closed: bool, .. });
    members!(CatmullRom {
        with_tension: fn(CatmullRom, f64) -> CatmullRom,
    });
    signatures! {
        CatmullRom::new: fn(points: impl IntoIterator<Item = DVec2>, closed: bool) -> CatmullRom,
    }
}

fn continuity() {
    implements!(Continuity: Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Display);
    variants!(Continuity {
        C0,
        G1,
        C1,
        G2,
        C2,
        ..
    });
    members!(Continuity {
        between: fn(&Bezier, &Bezier) -> Continuity,
    });
}

fn converted() {
    implements!(Converted: Clone, Debug, PartialEq, AutoTraits);
    fields!(Converted { curve: Curve, deviation: Option<f64>, .. });
}

fn curve() {
    implements!(Curve:
        Clone, Debug, PartialEq, AutoTraits, From<BSpline>, From<CatmullRom>, From<Equation>,
        From<Hermite>, From<Lagrange>, From<Spline>, From<Subdivision>,
    );
    variants!(Curve {
        Bezier(Vec<DVec2>),
        Spline(Spline),
        Hermite(Hermite),
        Lagrange(Lagrange),
        CatmullRom(CatmullRom),
        BSpline(BSpline),
        Subdivision(Subdivision),
        Equation(Equation),
        ..
    });
    members!(Curve {
        point: fn(&Curve, PointId) -> Option<DVec2>,
        move_point: fn(&mut Curve, PointId, DVec2),
        push_point: fn(&mut Curve, DVec2),
        remove_point: fn(&mut Curve, PointId),
        convert: fn(&Curve, Kind) -> Result<Converted, CurveError>,
        to_spline: fn(&Curve) -> Result<Spline, CurveError>,
        is_closed: fn(&Curve) -> bool,
        set_closed: fn(&mut Curve, bool),
        anchor_count: fn(&Curve) -> usize,
        segment_count: fn(&Curve) -> usize,
        validate: fn(&Curve) -> Result<(), CurveError>,
        path: fn(&Curve) -> Result<Path, CurveError>,
        transformed_path: fn(&Curve, DAffine2) -> Result<Path, CurveError>,
        anchor_parameters: fn(&Curve) -> Vec<f64>,
        joins: fn(&Curve) -> Vec<Continuity>,
        transform: fn(&mut Curve, DAffine2),
        reverse: fn(&mut Curve),
        kind: fn(&Curve) -> Kind,
    });
    signatures! {
        Curve::anchors: fn(this: &Curve) -> impl Iterator<Item = DVec2>,
        Curve::points: fn(this: &Curve) -> impl Iterator<Item = (PointId, DVec2)>,
    }
}

fn curve_error() {
    implements!(CurveError: Clone, Debug, PartialEq, AutoTraits, Display, Error);
    variants!(CurveError {
        Empty,
        NoDirection,
        TooManyPoints { count: usize, limit: usize, .. },
        OutOfRange { value: f64, limit: f64, .. },
        MissingVelocity { knot: usize, .. },
        NodeCount { nodes: usize, points: usize, .. },
        NodeOrder { index: usize, .. },
        Tension { value: f64, .. },
        Overflow,
        Formula { formula: &'static str, mistake: Mistake, .. },
        SliderName { name: String, .. },
        Undefined,
        NoZeros,
        NoArea,
        TooIntricate,
        Level { level: u32, limit: u32, .. },
        Gaps,
        NoLoop,
        NoFormula,
        Net { limit: usize, .. },
        TooManyPatches { count: usize, .. },
        ..
    });
}

fn distance_error() {
    implements!(DistanceError: Clone, Debug, PartialEq, AutoTraits, Display, Error);
    variants!(DistanceError {
        NotPositive(f64),
        TooFine { tolerance: f64, finest: f64, .. },
        TooDetailed,
        Gaps,
        ..
    });
}

fn end() {
    implements!(End: Clone, Copy, Debug, Eq, PartialEq, AutoTraits);
    variants!(End { First, Last });
}

fn equation() {
    implements!(Equation: Clone, Debug, PartialEq, AutoTraits);
    fields!(Equation {
        placement: DAffine2,
        reversed: bool,
        ..
    });
    members!(Equation {
        new: fn(Form, Vec<Slider>) -> Result<Equation, CurveError>,
        form: fn(&Equation) -> &Form,
        sliders: fn(&Equation) -> &[Slider],
        value_at: fn(&Equation, DVec2) -> Option<f64>,
    });
}

fn farthest() {
    implements!(Farthest: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Farthest {
        distance: f64,
        from: DVec2,
        to: DVec2,
        ..
    });
}

fn fit() {
    implements!(Fit: Clone, Debug, PartialEq, AutoTraits);
    fields!(Fit {
        spline: Spline,
        distance: f64,
        ..
    });
}

fn fit_error() {
    implements!(FitError:
        Clone, Debug, PartialEq, AutoTraits, Display, Error, From<CurveError>, From<DistanceError>,
    );
    variants!(FitError {
        Distance(DistanceError),
        SegmentCount(usize),
        TooFewSegments { count: usize, needed: usize, .. },
        Curve(CurveError),
        Cancelled,
        ..
    });
}

fn fit_goal() {
    implements!(FitGoal: Clone, Copy, Debug, PartialEq, AutoTraits);
    variants!(FitGoal { Tolerance(f64), Segments(usize), .. });
    members!(FitGoal {
        MAX_SEGMENTS: usize,
    });
}

fn fit_join() {
    implements!(FitJoin: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits);
    variants!(FitJoin { C1, G1, .. });
}

fn fit_options() {
    implements!(FitOptions: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(FitOptions {
        goal: FitGoal,
        join: FitJoin,
        closed: bool,
        keep_corners: bool,
        ..
    });
    members!(FitOptions {
        new: fn(FitGoal) -> FitOptions,
    });
}

fn form() {
    implements!(Form: Clone, Debug, PartialEq, AutoTraits);
    variants!(Form {
        Parametric { x: String, y: String, range: [f64; 2] },
        Implicit { f: String, bounds: Bounds },
        ..
    });
}

fn frame() {
    implements!(Frame: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Frame {
        position: DVec3,
        tangent: DVec3,
        normal: DVec3,
        binormal: DVec3,
        ..
    });
}

fn framed_path() {
    implements!(FramedPath: Clone, Debug, AutoTraits);
    members!(FramedPath {
        new: fn(Path<DVec3>) -> FramedPath,
        path: fn(&FramedPath) -> &Path<DVec3>,
        at: fn(&FramedPath, f64) -> Frame,
    });
}

fn hausdorff() {
    implements!(Hausdorff: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Hausdorff {
        a_to_b: Farthest,
        b_to_a: Farthest,
        ..
    });
    members!(Hausdorff {
        between: fn(&Path, &Path, f64) -> Result<Hausdorff, DistanceError>,
        between_points: fn(&[DVec2], &[DVec2]) -> Option<Hausdorff>,
        two_sided: fn(&Hausdorff) -> Farthest,
    });
}

fn hermite() {
    implements!(Hermite: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Hermite { knots: Vec<HermiteKnot>, closed: bool, .. });
    members!(Hermite {
        is_quadratic: fn(&Hermite) -> bool,
        make_cubic: fn(&mut Hermite),
    });
    signatures! {
        Hermite::new: fn(knots: impl IntoIterator<Item = HermiteKnot>, closed: bool) -> Hermite,
    }
}

fn hermite_knot() {
    implements!(HermiteKnot: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(HermiteKnot { at: DVec2, velocity: Option<DVec2>, .. });
    members!(HermiteKnot {
        new: fn(DVec2, DVec2) -> HermiteKnot,
        without_velocity: fn(DVec2) -> HermiteKnot,
    });
}

fn intersection() {
    implements!(Intersection: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Intersection {
        t_a: f64,
        t_b: f64,
        position: DVec2,
        tangent: bool,
        ..
    });
}

fn intersections() {
    implements!(Intersections: Clone, Debug, Default, PartialEq, AutoTraits);
    members!(Intersections {
        points: fn(&Intersections) -> &[Intersection],
        overlaps: fn(&Intersections) -> &[Overlap],
        is_empty: fn(&Intersections) -> bool,
    });
}

fn join() {
    implements!(Join: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Join {
        Corner,
        G1,
        C1,
        Auto,
        ..
    });
}

fn kind() {
    implements!(Kind: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Kind {
        Bezier,
        Spline,
        Hermite,
        Lagrange,
        CatmullRom,
        BSpline,
        Subdivision,
        Formula,
        Implicit,
        ..
    });
    members!(Kind {
        name: fn(Kind) -> &'static str,
    });
}

fn knot() {
    implements!(Knot: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Knot { at: DVec2, join: Join, controls: Vec<DVec2>, .. });
    members!(Knot {
        new: fn(DVec2, Join) -> Knot,
    });
    signatures! {
        Knot::with_controls: fn(this: Knot, controls: impl Into<Vec<DVec2>>) -> Knot,
    }
}

fn lagrange() {
    implements!(Lagrange: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Lagrange { points: Vec<DVec2>, nodes: Nodes, .. });
    signatures! {
        Lagrange::new: fn(points: impl IntoIterator<Item = DVec2>, nodes: Nodes) -> Lagrange,
    }
}

fn mistake() {
    implements!(Mistake: Clone, Debug, Eq, PartialEq, AutoTraits, Display, Error);
    fields!(Mistake { at: usize, cause: String, unknown: Option<String>, .. });
}

fn nearest<P: Point>() {
    implements!(Nearest: AutoTraits);
    implements!(Nearest<P>: Clone, Copy, Debug, PartialEq);
    fields!(Nearest<P> {
        t: f64,
        distance: f64,
        position: P,
        gap: f64,
        ..
    });
}

fn nodes() {
    implements!(Nodes: Clone, Debug, Default, PartialEq, AutoTraits);
    variants!(Nodes {
        Uniform,
        Chord,
        Centripetal,
        Chebyshev,
        List(Vec<f64>),
        ..
    });
}

fn overlap() {
    implements!(Overlap: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Overlap {
        t_a: [f64; 2],
        t_b: [f64; 2],
        ..
    });
}

fn patch() {
    implements!(Patch: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Patch { rows: Vec<Vec<DVec3>>, basis: PatchBasis, .. });
    members!(Patch {
        new: fn(Vec<Vec<DVec3>>, PatchBasis) -> Patch,
        bezier: fn(&Patch) -> Result<BezierPatch, CurveError>,
    });
}

fn patch_basis() {
    implements!(PatchBasis: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(PatchBasis {
        Bezier,
        Lagrange,
        ..
    });
    members!(PatchBasis {
        max_degree: fn(PatchBasis) -> usize,
    });
}

fn path<P: Point>() {
    implements!(Path: AutoTraits);
    implements!(Path<P>: Clone, Debug);
    members!(Path {
        fit: fn(&Path, &FitOptions) -> Result<Fit, FitError>,
        intersect: fn(&Path, &Path) -> Intersections,
        intersect_line: fn(&Path, DVec2, DVec2) -> Result<Intersections, CurveError>,
        self_intersections: fn(&Path) -> Intersections,
        revolved: fn(&Path, Axis) -> Result<Vec<BezierPatch>, CurveError>,
        swept: fn(&Path, &FramedPath) -> Result<Vec<BezierPatch>, CurveError>,
    });
    members!(Path<P> {
        flatten: fn(&Path<P>, f64) -> Vec<P>,
        nearest: fn(&Path<P>, P) -> Nearest<P>,
        segments: fn(&Path<P>) -> &[Segment<P>],
        has_gaps: fn(&Path<P>) -> bool,
        is_closed: fn(&Path<P>) -> bool,
        length: fn(&Path<P>) -> f64,
        bounds: fn(&Path<P>) -> Bounds<P>,
        at: fn(&Path<P>, f64) -> Place<'_, P>,
        at_distance: fn(&Path<P>, f64) -> Place<'_, P>,
    });
    signatures! {
        Path::fit_runs: fn(
            this: &Path, options: &FitOptions, progress: impl FnMut(f64) -> ControlFlow<()>
        ) -> Result<Vec<Fit>, FitError>,
        Path::fit_with_progress: fn(
            this: &Path, options: &FitOptions, progress: impl FnMut(f64) -> ControlFlow<()>
        ) -> Result<Fit, FitError>,
        Path::<P>::flatten_runs: fn[P: Point](
            this: &Path<P>, tolerance: f64
        ) -> impl Iterator<Item = Vec<P>>,
        Path::<P>::new: fn[P: Point](
            segments: impl IntoIterator<Item = Bezier<P>>, closed: bool
        ) -> Result<Path<P>, CurveError>,
        Path::<P>::runs: fn[P: Point](this: &Path<P>) -> impl Iterator<Item = &[Segment<P>]>,
    }
}

fn place<'a, P: Point + 'a>() {
    implements!(Place: AutoTraits);
    implements!(Place<'a, P>: Clone, Copy, Debug);
    members!(Place<'a, P> {
        segment: fn(Place<'a, P>) -> &'a Segment<P>,
        segment_index: fn(Place<'a, P>) -> usize,
        local_t: fn(Place<'a, P>) -> f64,
        t: fn(Place<'a, P>) -> f64,
        distance: fn(Place<'a, P>) -> f64,
        position: fn(Place<'a, P>) -> P,
        velocity: fn(Place<'a, P>) -> P,
        acceleration: fn(Place<'a, P>) -> P,
        tangent: fn(Place<'a, P>, Side) -> Option<P>,
    });
    members!(Place<'a> {
        heading: fn(Place<'a>) -> f64,
        curvature: fn(Place<'a>) -> f64,
    });
    members!(Place<'a, DVec3> {
        curvature: fn(Place<'a, DVec3>) -> f64,
    });
}

fn point<P: Point>() {
    implements!(f64: Point);
    implements!(DVec2: Point);
    implements!(DVec3: Point);
    implements!(P: Copy, Debug, PartialEq);
    members!(P {
        ZERO: P,
        AXES: usize,
        coordinate: fn(P, usize) -> f64,
        dot: fn(P, P) -> f64,
        min: fn(P, P) -> P,
        max: fn(P, P) -> P,
        length: fn(P) -> f64,
        mix: fn(P, P, f64) -> P,
    });
    let _: fn(P, P, f64) -> [P; 5] = |a, b, k| [a + b, a - b, -a, a * k, a / k];
}

fn point_id() {
    implements!(PointId: Clone, Copy, Debug, Eq, Hash, PartialEq, AutoTraits, Ord, PartialOrd);
    variants!(PointId {
        Anchor(usize),
        Control { knot: usize, index: usize },
        Velocity(usize),
        ..
    });
    members!(PointId {
        anchor: fn(PointId) -> usize,
    });
}

fn rule() {
    implements!(Rule: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Rule {
        Midpoint,
        Chaikin,
        FourPoint,
        Circle,
        ..
    });
}

fn sampler<P: Point>() {
    implements!(Sampler: AutoTraits);
    implements!(Sampler<P>: Clone, Debug);
    members!(Sampler<P> {
        new: fn(Path<P>, f64) -> Sampler<P>,
        path: fn(&Sampler<P>) -> &Path<P>,
        at_distance: fn(&Sampler<P>, f64) -> Place<'_, P>,
    });
}

fn segment<P: Point>() {
    implements!(Segment: AutoTraits);
    implements!(Segment<P>: Clone, Debug);
    members!(Segment<P> {
        bezier: fn(&Segment<P>) -> &Bezier<P>,
        t_range: fn(&Segment<P>) -> Range<f64>,
        distance_range: fn(&Segment<P>) -> Range<f64>,
        length: fn(&Segment<P>) -> f64,
        bounds: fn(&Segment<P>) -> Bounds<P>,
    });
}

fn side() {
    implements!(Side: Clone, Copy, Debug, Eq, PartialEq, AutoTraits);
    variants!(Side { Arriving, Leaving });
}

fn slider() {
    implements!(Slider: Clone, Debug, PartialEq, AutoTraits, Serde);
    fields!(Slider {
        name: String,
        value: f64,
        range: [f64; 2],
        grid: bool,
        ..
    });
    signatures! {
        Slider::new: fn(name: impl Into<String>, value: f64) -> Slider,
    }
}

fn space_curve() {
    implements!(SpaceCurve: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(SpaceCurve { kind: SpaceKind, points: Vec<DVec3>, closed: bool, .. });
    members!(SpaceCurve {
        path: fn(&SpaceCurve) -> Result<Path<DVec3>, CurveError>,
    });
    signatures! {
        SpaceCurve::new: fn(
            kind: SpaceKind, points: impl IntoIterator<Item = DVec3>, closed: bool
        ) -> SpaceCurve,
    }
}

fn space_kind() {
    implements!(SpaceKind: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(SpaceKind {
        Bezier,
        CatmullRom,
        BSpline,
        ..
    });
    members!(SpaceKind {
        name: fn(SpaceKind) -> &'static str,
    });
}

fn spline() {
    implements!(Spline: Clone, Debug, Default, PartialEq, AutoTraits);
    members!(Spline {
        move_knot: fn(&mut Spline, usize, DVec2),
        move_control: fn(&mut Spline, usize, usize, DVec2),
        set_join: fn(&mut Spline, usize, Join),
        smooth_all: fn(&mut Spline),
        break_at: fn(&mut Spline, usize) -> Option<Spline>,
        smooth: fn(&mut Spline, usize, Continuity),
        push: fn(&mut Spline, DVec2, Join),
        set_closed: fn(&mut Spline, bool),
        split_segment: fn(&mut Spline, usize, f64) -> Option<usize>,
        remove_knot: fn(&mut Spline, usize),
        remove_control: fn(&mut Spline, usize, usize),
        set_degree: fn(&mut Spline, usize, usize),
        reverse: fn(&mut Spline),
        attach: fn(&mut Spline, End, Spline, End, Join) -> Option<usize>,
        close_with: fn(&mut Spline, Join),
        knots: fn(&Spline) -> &[Knot],
        is_closed: fn(&Spline) -> bool,
        previous: fn(&Spline, usize) -> Option<usize>,
        next: fn(&Spline, usize) -> Option<usize>,
        segment: fn(&Spline, usize) -> Option<Bezier>,
    });
    signatures! {
        Spline::new: fn(knots: impl IntoIterator<Item = Knot>, closed: bool) -> Spline,
        Spline::through: fn(points: impl IntoIterator<Item = DVec2>, closed: bool) -> Spline,
    }
}

fn subdivision() {
    implements!(Subdivision: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Subdivision {
        points: Vec<DVec2>,
        closed: bool,
        rule: Rule,
        level: u32,
        ..
    });
    signatures! {
        Subdivision::new: fn(
            points: impl IntoIterator<Item = DVec2>, closed: bool, rule: Rule, level: u32
        ) -> Subdivision,
    }
}

fn surface<R: Clone + Debug + PartialEq>() {
    implements!(Surface<String>: AutoTraits);
    implements!(Surface<R>: Clone, Debug, PartialEq);
    variants!(Surface<R> {
        Patches(Vec<Patch>),
        Revolved { profile: R, axis: Axis },
        Swept { profile: R, along: R },
        ..
    });
}

fn triangle_mesh() {
    implements!(TriangleMesh: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(TriangleMesh { vertices: Vec<Vertex>, triangles: Vec<[usize; 3]>, .. });
    members!(TriangleMesh {
        new: fn(&[BezierPatch]) -> TriangleMesh,
    });
}

fn vertex() {
    implements!(Vertex: Clone, Copy, Debug, PartialEq, AutoTraits);
    fields!(Vertex {
        position: DVec3,
        normal: DVec3,
        patch: usize,
        uv: DVec2,
        ..
    });
}

fn free_items() {
    let _: usize = MAX_BEZIER_POINTS;
    let _: f64 = MAX_COORDINATE;
    let _: usize = MAX_LAGRANGE_POINTS;
    let _: usize = MAX_PATCHES;
    let _: u32 = MAX_SUBDIVISION_LEVEL;
    let _: f64 = MAX_TENSION;
    let _: fn(&Path, &Path, f64) -> Result<f64, DistanceError> = frechet;
    let _: fn(&Path, &Path, f64, f64) -> Result<bool, DistanceError> = leash_suffices;
}

fn reexports() {
    same_type!(curveyard::geometry::DAffine2, DAffine2);
    same_type!(curveyard::geometry::DVec2, DVec2);
    same_type!(curveyard::geometry::DVec3, DVec3);
    signatures! {
        [const] curveyard::geometry::dvec2: fn(x: f64, y: f64) -> DVec2,
        [const] curveyard::geometry::dvec3: fn(x: f64, y: f64, z: f64) -> DVec3,
    }
}
