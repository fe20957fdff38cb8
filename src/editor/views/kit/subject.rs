//! The curve that views show, and the parts of it that they pick out.

use std::ops::Range;

use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Ui};

use super::{Cell, Revision, note, steps};
use crate::draw::Palette;
use crate::ecs::CurvePath;
use crate::editor::edit::as_spline;
use crate::editor::state::OpenScene;
use crate::editor::state::Playback;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{
    Bezier, Curve, Lagrange, MAX_LAGRANGE_POINTS, Nodes, Path, Place, PointId, Segment, Spline,
};
use crate::teaching::Basis;

/// Above this degree a change of basis leaves too few right digits to show.
const MATRIX_DEGREE: usize = 12;
/// About how many values of `t` a plot of a whole curve has.
const SAMPLES: usize = 240;

/// Says why matrices of a high degree are not shown.
pub fn check_degree(degree: usize) -> Result<(), String> {
    match degree {
        ..=MATRIX_DEGREE => Ok(()),
        _ => Err(format!(
            "the degree is {degree}, and above {MATRIX_DEGREE} too few digits would be right"
        )),
    }
}

#[derive(SystemParam)]
pub struct Focus<'w, 's> {
    pub(in crate::editor) scene: OpenScene<'w, 's>,
    playback: Res<'w, Playback>,
    palette: Res<'w, Palette>,
    paths: Query<'w, 's, Ref<'static, CurvePath>>,
}

impl Focus<'_, '_> {
    pub fn get(&self) -> Option<Subject<'_>> {
        let (entity, shape, path) = self.scene.curve_in_focus()?;
        let (t, theme) = (self.playback.t, Theme::of(*self.palette));
        let (place, revision) = (path.at(t), self.revision(entity)?);
        Some(Subject {
            entity,
            revision,
            shape,
            path,
            t,
            place,
            bezier: place.segment().bezier(),
            theme,
        })
    }

    pub(super) fn revision(&self, curve: Entity) -> Option<Revision> {
        Some((curve, self.paths.get(curve).ok()?.last_changed()))
    }

    /// Opens a panel with `about`, or says that there is no curve.
    pub fn introduce(&self, ui: &mut Ui, about: &str) -> Option<Subject<'_>> {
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
    pub t: f64,
    pub place: Place<'a>,
    /// The segment at `t`.
    pub bezier: &'a Bezier,
    pub(in crate::editor) theme: &'static Theme,
}

/// The one polynomial that the curve is at `t`.
pub struct Polynomial {
    /// Its own parameter.
    pub t: f64,
    /// Where its Lagrange form samples it: one node more than its degree.
    pub nodes: Vec<f64>,
    /// Its Bézier form, up to [`MATRIX_DEGREE`].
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
    pub fn as_given(&self, t: f64) -> (Vec<(f64, DVec2)>, f64) {
        let nodes = self.given_nodes();
        let samples = self
            .anchors
            .iter()
            .map(|&anchor| (nodes[anchor], self.curve.points[anchor]));
        (samples.collect(), nodes[0].lerp(nodes[nodes.len() - 1], t))
    }
}

impl Subject<'_> {
    pub fn color(&self, id: PointId) -> Color32 {
        // Points are counted along the curve, so that neighbours differ at any degree.
        let before = match self.shape {
            Curve::Spline(spline) => spline
                .knots()
                .iter()
                .take(id.anchor())
                .map(|knot| 1 + knot.controls.len())
                .sum(),
            Curve::Hermite(_) => 3 * id.anchor(),
            _ => id.anchor(),
        };
        self.theme.point(match id {
            PointId::Control { index, .. } => before + 1 + index,
            PointId::Velocity(_) => before + 1,
            _ => before,
        })
    }

    /// Changes the curve as a spline, which one of another kind first becomes.
    pub fn edit_spline(
        &self,
        change: impl FnOnce(&mut Spline) + Send + 'static,
    ) -> impl Command<Out = ()> {
        let curve = self.entity;
        move |world: &mut World| _ = as_spline(world, curve, change)
    }

    /// A control point's name, in its colour.
    pub fn name(&self, id: PointId) -> Cell {
        let name = match id {
            PointId::Control { knot, index } => format!("P{knot}.{}", index + 1),
            PointId::Velocity(knot) => format!("v{knot}"),
            _ => format!("P{}", id.anchor()),
        };
        Cell::text(name).colored(self.color(id))
    }

    /// Which of the curve's own points is point `index` of the segment at `t`, if any.
    pub fn bezier_id(&self, index: usize) -> Option<PointId> {
        let (knot, last) = (self.place.segment_index(), self.bezier.degree());
        match self.shape {
            Curve::Bezier(_) => Some(PointId::Anchor(index)),
            Curve::Spline(_) | Curve::Hermite(_) | Curve::CatmullRom(_)
                if index == 0 || index == last =>
            {
                Some(PointId::Anchor(
                    (knot + index.min(1)) % self.shape.anchor_count(),
                ))
            }
            Curve::Spline(_) => Some(PointId::Control {
                knot,
                index: index - 1,
            }),
            _ => None,
        }
    }

    /// Which point of a B-spline is coefficient `index` of the span at `t`.
    pub fn b_spline_id(&self, index: usize) -> Option<PointId> {
        let has_spans = matches!(self.shape, Curve::BSpline(_)) && self.bezier.degree() == 3;
        has_spans.then(|| {
            PointId::Anchor((self.place.segment_index() + index) % self.shape.anchor_count())
        })
    }

    pub fn bezier_name(&self, index: usize) -> Cell {
        self.bezier_id(index).map_or(
            Cell::text(format!("b{index}")).colored(self.theme.text),
            |id| self.name(id),
        )
    }

    /// Says which segment is meant, where the curve has several.
    pub fn name_segment(&self, ui: &mut Ui) {
        if let count @ 2.. = self.path.segments().len() {
            let (index, own) = (self.place.segment_index() + 1, self.place.local_t());
            let text = format!("{index} of {count}, at its own t = {}", super::brief(own));
            widgets::readout(ui, "Segment", text, own.to_string());
        }
    }

    /// A Lagrange curve's own polynomial, or else the one through the anchors at even
    /// nodes.
    pub fn interpolant(&self) -> Result<Interpolant, String> {
        let curve = match self.shape {
            Curve::Lagrange(lagrange) => lagrange.clone(),
            other if other.anchor_count() > MAX_LAGRANGE_POINTS => {
                return Err(format!(
                    "one polynomial passes at most {MAX_LAGRANGE_POINTS} points"
                ));
            }
            other => Lagrange {
                points: other.anchors().collect(),
                nodes: Nodes::Uniform,
            },
        };
        let mut samples: Vec<_> = curve
            .parameters()
            .into_iter()
            .zip(curve.points.clone())
            .enumerate()
            .collect();
        samples.dedup_by_key(|(_, (node, _))| *node);
        let (anchors, samples) = samples.into_iter().unzip();
        Ok(Interpolant {
            curve,
            samples,
            anchors,
        })
    }

    pub fn polynomial(&self) -> Polynomial {
        let degree = self.bezier.degree();
        // A Lagrange curve's path is in pieces, but the curve is one polynomial.
        if let Curve::Lagrange(_) = self.shape
            && let Ok(Interpolant { samples, .. }) = self.interpolant()
        {
            let bezier = check_degree(degree).and_then(|()| {
                let basis = Basis::bernstein(degree);
                let bezier = basis
                    .interpolate(&samples)
                    .and_then(|points| basis.bezier(&points));
                bezier.map_err(|error| error.to_string())
            });
            return Polynomial {
                t: self.t,
                nodes: samples.iter().map(|(node, _)| *node).collect(),
                bezier,
            };
        }
        let bezier = check_degree(degree).map(|()| self.bezier.clone());
        Polynomial {
            t: self.place.local_t(),
            nodes: steps([0.0, 1.0], degree).collect(),
            bezier,
        }
    }

    /// `measure` at even steps along each segment, apart so that a jump at a knot stays
    /// a jump. It is given the segment, its own parameter, and the share of `t` that it
    /// has.
    pub fn sample<T>(&self, measure: impl Fn(&Bezier, f64, f64) -> T) -> Vec<Vec<(f64, T)>> {
        let segments = self.path.segments();
        let count = (SAMPLES / segments.len()).max(2);
        let along = |segment: &Segment| {
            let Range { start, end } = segment.t_range();
            let sample = |own| {
                (
                    start.lerp(end, own),
                    measure(segment.bezier(), own, end - start),
                )
            };
            steps([0.0, 1.0], count).map(sample).collect()
        };
        segments
            .iter()
            .step_by(segments.len().div_ceil(4 * SAMPLES))
            .map(along)
            .collect()
    }

    /// As [`Self::sample`], as the lines of a [graph](super::graph).
    pub fn lines(
        &self,
        color: Color32,
        measure: impl Fn(&Bezier, f64, f64) -> f64,
    ) -> Vec<(Color32, Vec<DVec2>)> {
        let line =
            |samples: Vec<(f64, f64)>| (color, samples.into_iter().map(DVec2::from).collect());
        self.sample(measure).into_iter().map(line).collect()
    }

    /// A place in the box around the curve, where 0 to 1 spans it. For a handle's first
    /// position.
    pub fn within(&self, x: f64, y: f64) -> DVec2 {
        let bounds = self.path.bounds();
        let size = bounds
            .size()
            .max(DVec2::splat(0.2 * bounds.size().max_element().max(1e-9)));
        bounds.center() + (dvec2(x, y) - 0.5) * size
    }
}
