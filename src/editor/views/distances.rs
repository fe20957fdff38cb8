//! Hausdorff and Fréchet distance, the free-space diagram, and the walk on a leash.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Focus, Partner, Plot, Revision, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::{Bounds, DistanceError, Hausdorff, Path, frechet, leash_walk};

/// The diagram's cells along each side.
const CELLS: usize = 200;
/// Distances are good to this share of the curves' size.
const TOLERANCE: f64 = 1e-5;
const WALK_SECONDS: f64 = 8.0;
const REST_SECONDS: f64 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Found>();
    super::add_view(app, "Distances", "Alt+D", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    with: String,
    /// Without one, the shortest that suffices.
    leash: Option<f64>,
}

struct Measures {
    frechet: f64,
    hausdorff: Hausdorff,
    /// Each curve's point for the middle of each cell.
    samples: [Vec<DVec2>; 2],
}

#[derive(Resource, Default)]
struct Found {
    measures: Background<[Revision; 2], Result<Measures, DistanceError>>,
    /// Pairs of `t`, or none if the leash is too short.
    walk: Background<([Revision; 2], f64), Option<Vec<DVec2>>>,
}

impl Found {
    /// Returns the leash, once there is one.
    fn update(
        &mut self,
        context: &egui::Context,
        subject: &Subject,
        partner: Partner,
        settings: &Settings,
    ) -> Option<f64> {
        let pair = [subject.revision, partner.revision];
        let all = subject.path.bounds().union(partner.path.bounds());
        let tolerance = (TOLERANCE * all.size().length())
            .max(1e-9 * all.center().length())
            .max(1e-12);
        let copies = || [subject.path.clone(), partner.path.clone()];
        self.measures.ask(context, pair, || {
            let [a, b] = copies();
            move |_| Some(measure(&a, &b, tolerance))
        });
        let shortest = self.measures.answer()?.as_ref().ok()?.frechet + 2.0 * tolerance;
        let leash = settings.leash.unwrap_or(shortest);
        self.walk.ask(context, (pair, leash), || {
            let [a, b] = copies();
            move |_| {
                let walk = leash_walk(&a, &b, leash, tolerance).ok().flatten();
                Some(walk.map(|pairs| pairs.into_iter().map(DVec2::from).collect()))
            }
        });
        Some(leash)
    }

    fn walk(&self) -> Option<&[DVec2]> {
        self.walk.answer()?.as_deref()
    }

    /// Where the walk is now. The sum of its two parameters grows evenly, and rests at
    /// the end.
    fn walker(&self, context: &egui::Context, time: &Time) -> Option<DVec2> {
        let walk = self.walk()?;
        if !time.delta().is_zero() {
            context.request_repaint();
        }
        let sum = 2.0 * (time.elapsed_secs_f64() % (WALK_SECONDS + REST_SECONDS)) / WALK_SECONDS;
        let (behind, ahead) = walk.split_at(walk.partition_point(|pair| pair.element_sum() <= sum));
        let (Some(from), Some(to)) = (behind.last(), ahead.first()) else {
            return walk.last().copied();
        };
        Some(from.lerp(
            *to,
            f64::inverse_lerp(from.element_sum(), to.element_sum(), sum),
        ))
    }
}

fn measure(a: &Path, b: &Path, tolerance: f64) -> Result<Measures, DistanceError> {
    let middles = || (0..CELLS).map(|cell| (cell as f64 + 0.5) / CELLS as f64);
    let samples = [a, b].map(|path| middles().map(|t| path.at(t).position()).collect());
    Ok(Measures {
        frechet: frechet(a, b, tolerance)?,
        hausdorff: Hausdorff::between(a, b, tolerance)?,
        samples,
    })
}

fn overlay(
    canvas: Canvas,
    focus: Focus,
    settings: Res<Settings>,
    time: Res<Time>,
    mut found: ResMut<Found>,
) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return;
    };
    let Some(partner) = focus.partner(&settings.with) else {
        return;
    };
    let context = canvas.painter().ctx();
    let leash = found.update(context, &subject, partner, &settings);
    if let Some(Ok(Measures { hausdorff, .. })) = found.measures.answer() {
        for (farthest, color) in [
            (hausdorff.a_to_b, theme.series[1]),
            (hausdorff.b_to_a, theme.series[2]),
        ] {
            canvas.line(farthest.from, farthest.to, Stroke::new(2.2, color));
            canvas.ring(farthest.from, 5.0, Stroke::new(2.0, color));
        }
    }
    if let Some((pair, leash)) = found.walker(context, &time).zip(leash) {
        let ends = [
            subject.path.at(pair.x).position(),
            partner.path.at(pair.y).position(),
        ];
        let reach = Stroke::new(1.0, theme.faded(theme.series[3], 0.6));
        canvas.circle(ends[0], leash, Color32::TRANSPARENT, reach);
        canvas.line(ends[0], ends[1], Stroke::new(2.2, theme.series[3]));
        ends.into_iter()
            .for_each(|end| canvas.bead(end, theme.series[3]));
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,

    mut settings: ResMut<Settings>,
    time: Res<Time>,
    mut found: ResMut<Found>,
) {
    let about = "Hausdorff: the farthest that a point is from the other curve. Fréchet: the shortest leash with which both can be walked, neither going back.";
    let Some(subject @ Subject { theme, .. }) = focus.introduce(ui, about) else {
        return;
    };
    let Some(partner) = focus.choose_partner(ui, &mut settings.with) else {
        return super::nothing_to_show(ui, "second curve");
    };
    let leash = found.update(ui.ctx(), &subject, partner, &settings);
    let Some(measures) = found.measures.answer() else {
        return drop(ui.spinner());
    };
    let Some((measures, leash)) = kit::or_warn(ui, measures.as_ref()).zip(leash) else {
        return;
    };
    widgets::number_readout(ui, "Fréchet", measures.frechet);
    widgets::number_readout(ui, "Hausdorff", measures.hausdorff.two_sided().distance);
    for (label, farthest, color) in [
        ("   from here", measures.hausdorff.a_to_b, theme.series[1]),
        ("   from there", measures.hausdorff.b_to_a, theme.series[2]),
    ] {
        widgets::number_readout(ui, RichText::new(label).color(color), farthest.distance);
    }
    let mut length = leash;
    if kit::slider(
        ui,
        "Leash",
        &mut length,
        0.0..=(2.0 * measures.frechet).max(1e-9),
    ) {
        settings.leash = Some(length);
    }
    ui.horizontal(|ui| {
        if ui
            .add_enabled(settings.leash.is_some(), egui::Button::new("Shortest"))
            .clicked()
        {
            settings.leash = None;
        }
        match found.walk.answer() {
            Some(Some(_)) => ui.label("It suffices."),
            Some(None) => ui.colored_label(theme.warning, "Too short: no way leads through."),
            None => ui.spinner(),
        };
    });

    let plot = Plot::stretched(
        ui,
        250.0,
        Bounds {
            min: DVec2::ZERO,
            max: DVec2::ONE,
        },
    );
    paint_free_space(
        &plot,
        &measures.samples,
        leash,
        theme.canvas.lerp_to_gamma(theme.series[3], 0.4),
    );
    plot.line(
        found.walk().unwrap_or_default().iter().copied(),
        Stroke::new(1.6, theme.strong),
    );
    if let Some(pair) = found.walker(ui.ctx(), &time) {
        plot.dot(pair, theme.series[0]);
    }
    kit::note(
        ui,
        "The free space: pairs of t, this curve's across and the other's up, whose points are within the leash. A walk only goes right and up.",
    );
}

/// Fills the cells whose two points are within the leash, with one rectangle for each
/// run in a row.
fn paint_free_space(plot: &Plot, [here, there]: &[Vec<DVec2>; 2], leash: f64, color: Color32) {
    let corner = |column: usize, row: usize| dvec2(column as f64, row as f64) / CELLS as f64;
    let mut free = egui::Mesh::default();
    for (row, other) in there.iter().enumerate() {
        let is_free = |point: &DVec2| point.distance(*other) <= leash;
        let mut column = 0;
        for run in here.chunk_by(|a, b| is_free(a) == is_free(b)) {
            let cells = Bounds {
                min: corner(column, row),
                max: corner(column + run.len(), row + 1),
            };
            if is_free(&run[0]) {
                free.add_colored_rect(plot.rect(cells), color);
            }
            column += run.len();
        }
    }
    plot.painter.add(free);
}
