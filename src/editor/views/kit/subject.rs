//! The curve that views show, and the parts of it that they pick out.

use std::ops::Range;

use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Ui};

use super::{Cell, Revision, even_steps, format_compact, note};
use crate::draw::Palette;
use crate::ecs::CurvePath;
use crate::editor::edit::as_spline;
use crate::editor::state::OpenScene;
use crate::editor::state::Playback;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{
    Bezier, Curve, Kind, Lagrange, MAX_LAGRANGE_POINTS, Nodes, Path, Place, PointId, Segment,
    Spline,
};
use crate::teaching::Basis;

/// Above this degree a change of basis is too ill-conditioned: few digits are right.
const MAX_MATRIX_DEGREE: usize = 12;
/// About how many values of `t` a plot of a whole curve has: one for each pixel.
const PLOT_SAMPLES: usize = 240;
/// A plot of more segments than this skips some, since several share each pixel.
const MAX_PLOTTED_SEGMENTS: usize = 4 * PLOT_SAMPLES;
/// Handles start in a box whose short side is at least this fraction of its long one,
/// so that those of a straight curve don't start on it.
const MIN_BOX_ASPECT: f64 = 0.2;
/// The size that stands in for that of a curve whose points all coincide.
const MIN_BOX_SIZE: f64 = 1e-9;

/// Says why matrices of a high degree are not shown.
pub fn check_degree(degree: usize) -> Result<(), String> {
    if degree > MAX_MATRIX_DEGREE {
        return Err(format!(
            "the degree is {degree}, and above {MAX_MATRIX_DEGREE} too few digits \
             would be right"
        ));
    }
    Ok(())
}

/// The system parameter that gives a view its [`Subject`].
#[derive(SystemParam)]
pub struct Focus<'w, 's> {
    pub(in crate::editor) scene: OpenScene<'w, 's>,
    playback: Res<'w, Playback>,
    palette: Res<'w, Palette>,
    paths: Query<'w, 's, Ref<'static, CurvePath>>,
}

impl Focus<'_, '_> {
    /// `None` if the scene has no curve.
    pub fn get(&self) -> Option<Subject<'_>> {
        let (entity, shape, path) = self.scene.curve_in_focus()?;
        let t = self.playback.t;
        let place = path.at(t);
        Some(Subject {
            entity,
            revision: self.revision(entity)?,
            shape,
            path,
            t,
            place,
            bezier: place.segment().bezier(),
            theme: Theme::of(*self.palette),
        })
    }

    pub(super) fn revision(&self, curve: Entity) -> Option<Revision> {
        Some((curve, self.paths.get(curve).ok()?.last_changed()))
    }

    /// As [`Self::get`], and starts a panel with `about`, or says that there is no
    /// curve.
    pub fn begin_panel(&self, ui: &mut Ui, about: &str) -> Option<Subject<'_>> {
        let subject = self.get();
        match subject {
            Some(_) => note(ui, about),
            None => super::super::nothing_to_show(ui, "curve"),
        }
        subject
    }
}

/// The curve in focus, at the time bar's `t`.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub entity: Entity,
    pub revision: Revision,
    pub shape: &'a Curve,
    pub path: &'a Path,
    /// From 0 to 1 along the whole curve. A segment's own is `place.local_t()`.
    pub t: f64,
    pub place: Place<'a>,
    /// The segment at `t`.
    pub bezier: &'a Bezier,
    pub(in crate::editor) theme: &'static Theme,
}

/// The polynomial piece of the curve that contains `t`.
pub struct Polynomial {
    /// Its own parameter.
    pub t: f64,
    /// The nodes of its Lagrange form: one more than its degree.
    pub nodes: Vec<f64>,
    /// Its Bézier form, up to [`MAX_MATRIX_DEGREE`].
    pub bezier: Result<Bezier, String>,
}

/// The polynomial through a curve's anchors.
pub struct Interpolant {
    pub curve: Lagrange,
    /// A node and a point each. Points that share a node are there once.
    pub samples: Vec<(f64, DVec2)>,
    /// Which anchor each sample is.
    pub anchors: Vec<usize>,
}

impl Interpolant {
    /// The nodes as the user knows them: hand-set ones need not run from 0 to 1.
    pub fn given_nodes(&self) -> Vec<f64> {
        if let Nodes::List(nodes) = &self.curve.nodes {
            nodes.clone()
        } else {
            self.curve.parameters()
        }
    }

    /// The samples at the [given nodes](Self::given_nodes), and `t` on their scale.
    pub fn on_given_nodes(&self, t: f64) -> (Vec<(f64, DVec2)>, f64) {
        let nodes = self.given_nodes();
        let samples = self
            .anchors
            .iter()
            .map(|&anchor| (nodes[anchor], self.curve.points[anchor]))
            .collect();
        let scaled_t = nodes[0].lerp(nodes[nodes.len() - 1], t);
        (samples, scaled_t)
    }
}

impl Subject<'_> {
    /// A control point's colour, which is the same in every view.
    pub fn point_color(&self, id: PointId) -> Color32 {
        // Points are counted along the curve, so that neighbours differ at any degree.
        let points_before_anchor = match self.shape {
            Curve::Spline(spline) => {
                let earlier = spline.knots().iter().take(id.anchor());
                earlier.map(|knot| 1 + knot.controls.len()).sum()
            }
            // Counted as the cubic spline that it equals.
            Curve::Hermite(_) => 3 * id.anchor(),
            Curve::Bezier(_)
            | Curve::Lagrange(_)
            | Curve::CatmullRom(_)
            | Curve::BSpline(_)
            | Curve::Subdivision(_)
            | Curve::Equation(_) => id.anchor(),
        };
        let offset = match id {
            PointId::Anchor(_) => 0,
            PointId::Control { index, .. } => 1 + index,
            PointId::Velocity(_) => 1,
        };
        self.theme.point(points_before_anchor + offset)
    }

    /// A control point's name, in its colour.
    pub fn point_name(&self, id: PointId) -> Cell {
        let name = match id {
            PointId::Anchor(anchor) => format!("P{anchor}"),
            PointId::Control { knot, index } => format!("P{knot}.{}", index + 1),
            PointId::Velocity(knot) => format!("v{knot}"),
        };
        Cell::text(name).colored(self.point_color(id))
    }

    /// A command that converts the curve to a spline, if it is none, and changes that.
    pub fn edit_spline(
        &self,
        change: impl FnOnce(&mut Spline) + Send + 'static,
    ) -> impl Command<Out = ()> {
        let curve = self.entity;
        move |world: &mut World| _ = as_spline(world, curve, change)
    }

    /// Whether the curve is its own [interpolant](Self::interpolant).
    pub fn is_interpolant(&self) -> bool {
        self.shape.kind().interpolates_at_nodes()
    }

    /// Which of the curve's own points is point `index` of the segment at `t`, if any.
    pub fn bezier_id(&self, index: usize) -> Option<PointId> {
        let knot = self.place.segment_index();
        let is_end = index == 0 || index == self.bezier.degree();
        if is_end && self.shape.kind().has_anchors_at_joints() {
            // The last segment of a closed curve ends at the first anchor.
            let anchor = (knot + index.min(1)) % self.shape.anchor_count();
            return Some(PointId::Anchor(anchor));
        }
        match self.shape.kind() {
            Kind::Bezier => Some(PointId::Anchor(index)),
            Kind::Spline => Some(PointId::Control {
                knot,
                index: index - 1,
            }),
            // These compute their Bézier points.
            Kind::Hermite
            | Kind::Lagrange
            | Kind::CatmullRom
            | Kind::BSpline
            | Kind::Subdivision
            | Kind::Formula
            | Kind::Implicit => None,
        }
    }

    /// Which point of a cubic B-spline is coefficient `index` of the span at `t`.
    pub fn b_spline_id(&self, index: usize) -> Option<PointId> {
        let has_spans = self.shape.kind() == Kind::BSpline && self.bezier.degree() == 3;
        let anchor = self.place.segment_index() + index;
        has_spans.then(|| PointId::Anchor(anchor % self.shape.anchor_count()))
    }

    /// The name of point `index` of the segment at `t`.
    pub fn bezier_name(&self, index: usize) -> Cell {
        match self.bezier_id(index) {
            Some(id) => self.point_name(id),
            None => Cell::text(format!("b{index}")).colored(self.theme.text),
        }
    }

    /// Says which segment is at `t`, if the path has several.
    pub fn segment_readout(&self, ui: &mut Ui) {
        let count = self.path.segments().len();
        if count > 1 {
            let number = self.place.segment_index() + 1;
            let local_t = self.place.local_t();
            let shown_t = format_compact(local_t);
            let text = format!("{number} of {count}, at its own t = {shown_t}");
            widgets::readout(ui, "Segment", text, local_t.to_string());
        }
    }

    /// A Lagrange curve's own polynomial, or else the one through the anchors at
    /// uniform nodes.
    pub fn interpolant(&self) -> Result<Interpolant, String> {
        let curve = if let Curve::Lagrange(lagrange) = self.shape {
            lagrange.clone()
        } else if self.shape.anchor_count() <= MAX_LAGRANGE_POINTS {
            Lagrange {
                points: self.shape.anchors().collect(),
                nodes: Nodes::Uniform,
            }
        } else {
            return Err(format!(
                "one polynomial passes at most {MAX_LAGRANGE_POINTS} points"
            ));
        };
        let samples = curve.parameters().into_iter().zip(curve.points.clone());
        let mut numbered: Vec<_> = samples.enumerate().collect();
        // Interpolation divides by the differences of nodes, so none may repeat.
        numbered.dedup_by_key(|(_, (node, _))| *node);
        let (anchors, samples) = numbered.into_iter().unzip();
        Ok(Interpolant {
            curve,
            samples,
            anchors,
        })
    }

    pub fn polynomial(&self) -> Polynomial {
        let degree = self.bezier.degree();
        // A Lagrange curve's path is in pieces, but the curve is one polynomial.
        if self.is_interpolant()
            && let Ok(Interpolant { samples, .. }) = self.interpolant()
        {
            return Polynomial {
                t: self.t,
                nodes: samples.iter().map(|(node, _)| *node).collect(),
                bezier: bezier_through(&samples, degree),
            };
        }
        Polynomial {
            t: self.place.local_t(),
            nodes: even_steps([0.0, 1.0], degree).collect(),
            bezier: check_degree(degree).map(|()| self.bezier.clone()),
        }
    }

    /// Pairs of the curve's `t` and `measure`, at even steps. Each segment has a list
    /// of its own, so that a jump at a knot stays a jump.
    ///
    /// `measure` is given the segment, its own parameter, and the length of its range
    /// of the curve's `t`.
    pub fn sample<T>(&self, measure: impl Fn(&Bezier, f64, f64) -> T) -> Vec<Vec<(f64, T)>> {
        let segments = self.path.segments();
        let steps = (PLOT_SAMPLES / segments.len()).max(2);
        let stride = segments.len().div_ceil(MAX_PLOTTED_SEGMENTS);
        let sample_segment = |segment: &Segment| {
            let Range { start, end } = segment.t_range();
            let sample_at = |local_t| {
                let value = measure(segment.bezier(), local_t, end - start);
                (start.lerp(end, local_t), value)
            };
            even_steps([0.0, 1.0], steps).map(sample_at).collect()
        };
        segments
            .iter()
            .step_by(stride)
            .map(sample_segment)
            .collect()
    }

    /// As [`Self::sample`], as the lines of a [graph](super::graph).
    pub fn graph_lines(
        &self,
        color: Color32,
        measure: impl Fn(&Bezier, f64, f64) -> f64,
    ) -> Vec<(Color32, Vec<DVec2>)> {
        let to_line = |samples: Vec<(f64, f64)>| {
            let points = samples.into_iter().map(DVec2::from).collect();
            (color, points)
        };
        self.sample(measure).into_iter().map(to_line).collect()
    }

    /// A point in the curve's bounding box, which 0 to 1 spans. For a handle's first
    /// position.
    pub fn point_in_bounds(&self, x: f64, y: f64) -> DVec2 {
        let bounds = self.path.bounds();
        let long_side = bounds.size().max_element().max(MIN_BOX_SIZE);
        let size = bounds.size().max(DVec2::splat(MIN_BOX_ASPECT * long_side));
        bounds.center() + (dvec2(x, y) - 0.5) * size
    }
}

/// The Bézier that passes each sample's point at its node.
fn bezier_through(samples: &[(f64, DVec2)], degree: usize) -> Result<Bezier, String> {
    check_degree(degree)?;
    let basis = Basis::bernstein(degree);
    basis
        .interpolate(samples)
        .and_then(|points| basis.bezier(&points))
        .map_err(|error| error.to_string())
}
