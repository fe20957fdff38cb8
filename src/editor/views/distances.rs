//! Hausdorff and Fréchet distance, the free-space diagram, and a monotone path through
//! it, animated as a walk on a leash.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, BackgroundTask, Focus, Partner, Plot, Revision, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::{Bounds, DistanceError, Hausdorff, Path, frechet, leash_walk};

const ABOUT: &str = "Hausdorff: the farthest that a point is from the other curve. \
    Fréchet: the shortest leash with which both can be walked, neither going back.";

const FREE_SPACE_NOTE: &str = "The free space: pairs of t, this curve's across and the \
    other's up, whose points are within the leash. A walk only goes right and up.";

/// The diagram's cells along each side: a little over a pixel each.
const CELLS: usize = 200;
const DIAGRAM_HEIGHT: f32 = 250.0;
/// Distances are good to this fraction of the curves' size.
const RELATIVE_TOLERANCE: f64 = 1e-5;
/// But to no less than this fraction of their distance from the origin, since rounding
/// error grows with that.
const POSITION_TOLERANCE: f64 = 1e-9;
/// The tolerance must be positive even if both curves are a point at the origin.
const MIN_TOLERANCE: f64 = 1e-12;
const WALK_SECONDS: f64 = 8.0;
/// The pause at the end of the walk, before it starts again.
const PAUSE_SECONDS: f64 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tasks>();
    super::add_view(app, "Distances", "Alt+D", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The other curve's name.
    with: String,
    /// Without one, the shortest that suffices.
    leash: Option<f64>,
}

struct Distances {
    frechet: f64,
    hausdorff: Hausdorff,
    /// Each curve's point for the middle of each cell.
    samples: [Vec<DVec2>; 2],
}

#[derive(Resource, Default)]
struct Tasks {
    distances: BackgroundTask<[Revision; 2], Result<Distances, DistanceError>>,
    /// Pairs of `t`, or none if the leash is too short.
    walk: BackgroundTask<([Revision; 2], f64), Option<Vec<DVec2>>>,
}

impl Tasks {
    /// Requests the distances, and then the walk. Returns the leash's length once the
    /// distances are known.
    fn update(
        &mut self,
        context: &egui::Context,
        subject: &Subject,
        partner: Partner,
        settings: &Settings,
    ) -> Option<f64> {
        let revisions = [subject.revision, partner.revision];
        let tolerance = tolerance(subject.path, partner.path);
        let copy_paths = || [subject.path.clone(), partner.path.clone()];
        self.distances.request(context, revisions, || {
            let [a, b] = copy_paths();
            move |_| Some(measure(&a, &b, tolerance))
        });
        let distances = self.distances.result()?.as_ref().ok()?;
        // The distance and the walk may each be off by the tolerance.
        let shortest = distances.frechet + 2.0 * tolerance;
        let leash = settings.leash.unwrap_or(shortest);
        self.walk.request(context, (revisions, leash), || {
            let [a, b] = copy_paths();
            move |_| {
                let walk = leash_walk(&a, &b, leash, tolerance).ok().flatten();
                Some(walk.map(|pairs| pairs.into_iter().map(DVec2::from).collect()))
            }
        });
        Some(leash)
    }

    fn walk(&self) -> Option<&[DVec2]> {
        self.walk.result()?.as_deref()
    }

    /// The pair of `t` that the animation has reached. Asks for another frame while
    /// time runs.
    fn animate_walk(&self, context: &egui::Context, time: &Time) -> Option<DVec2> {
        let walk = self.walk()?;
        if !time.delta().is_zero() {
            context.request_repaint();
        }
        // Either `t` may stand still, so it is their sum that grows evenly, from 0 to
        // 2.
        let seconds = time.elapsed_secs_f64() % (WALK_SECONDS + PAUSE_SECONDS);
        let sum = 2.0 * seconds / WALK_SECONDS;
        let passed = walk.partition_point(|pair| pair.element_sum() <= sum);
        let (behind, ahead) = walk.split_at(passed);
        let Some((from, to)) = behind.last().zip(ahead.first()) else {
            return walk.last().copied();
        };
        let fraction = f64::inverse_lerp(from.element_sum(), to.element_sum(), sum);
        Some(from.lerp(*to, fraction))
    }
}

fn tolerance(a: &Path, b: &Path) -> f64 {
    let bounds = a.bounds().union(b.bounds());
    (RELATIVE_TOLERANCE * bounds.size().length())
        .max(POSITION_TOLERANCE * bounds.center().length())
        .max(MIN_TOLERANCE)
}

fn measure(a: &Path, b: &Path, tolerance: f64) -> Result<Distances, DistanceError> {
    let middles = || (0..CELLS).map(|cell| (cell as f64 + 0.5) / CELLS as f64);
    let samples = [a, b].map(|path| middles().map(|t| path.at(t).position()).collect());
    Ok(Distances {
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
    mut tasks: ResMut<Tasks>,
) {
    let Some(subject) = focus.get() else { return };
    let Some(partner) = focus.partner(&settings.with) else {
        return;
    };
    let theme = subject.theme;
    let context = canvas.painter().ctx();
    let leash = tasks.update(context, &subject, partner, &settings);
    if let Some(Ok(Distances { hausdorff, .. })) = tasks.distances.result() {
        for (farthest, color) in [
            (hausdorff.a_to_b, theme.series[1]),
            (hausdorff.b_to_a, theme.series[2]),
        ] {
            canvas.line(farthest.from, farthest.to, Stroke::new(2.2, color));
            canvas.ring(farthest.from, 5.0, Stroke::new(2.0, color));
        }
    }
    if let Some(pair) = tasks.animate_walk(context, &time)
        && let Some(leash) = leash
    {
        let here = subject.path.at(pair.x).position();
        let there = partner.path.at(pair.y).position();
        let color = theme.series[3];
        let reach = Stroke::new(1.0, theme.faded(color, 0.6));
        canvas.circle(here, leash, Color32::TRANSPARENT, reach);
        canvas.line(here, there, Stroke::new(2.2, color));
        canvas.outlined_dot(here, color);
        canvas.outlined_dot(there, color);
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    time: Res<Time>,
    mut tasks: ResMut<Tasks>,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Some(partner) = focus.choose_partner(ui, &mut settings.with) else {
        return super::nothing_to_show(ui, "second curve");
    };
    let leash = tasks.update(ui.ctx(), &subject, partner, &settings);
    let Some(result) = tasks.distances.result() else {
        ui.spinner();
        return;
    };
    let Some((distances, leash)) = kit::or_warn(ui, result.as_ref()).zip(leash) else {
        return;
    };
    distance_readouts(ui, &subject, distances);

    // The slider's range must not be empty, even for two equal curves.
    let longest = (2.0 * distances.frechet).max(1e-9);
    let mut edited = leash;
    if kit::slider(ui, "Leash", &mut edited, 0.0..=longest) {
        settings.leash = Some(edited);
    }
    let theme = subject.theme;
    ui.horizontal(|ui| {
        let reset = egui::Button::new("Shortest");
        if ui.add_enabled(settings.leash.is_some(), reset).clicked() {
            settings.leash = None;
        }
        match tasks.walk.result() {
            Some(Some(_)) => ui.label("It suffices."),
            Some(None) => ui.colored_label(theme.warning, "Too short: no way leads through."),
            None => ui.spinner(),
        };
    });

    let unit_square = Bounds {
        min: DVec2::ZERO,
        max: DVec2::ONE,
    };
    let plot = Plot::stretched(ui, DIAGRAM_HEIGHT, unit_square);
    let free_color = theme.canvas.lerp_to_gamma(theme.series[3], 0.4);
    paint_free_space(&plot, &distances.samples, leash, free_color);
    let walk = tasks.walk().unwrap_or_default();
    plot.line(walk.iter().copied(), Stroke::new(1.6, theme.strong));
    if let Some(pair) = tasks.animate_walk(ui.ctx(), &time) {
        plot.dot(pair, theme.series[0]);
    }
    kit::note(ui, FREE_SPACE_NOTE);
}

fn distance_readouts(ui: &mut Ui, subject: &Subject, distances: &Distances) {
    let hausdorff = distances.hausdorff;
    widgets::number_readout(ui, "Fréchet", distances.frechet);
    widgets::number_readout(ui, "Hausdorff", hausdorff.two_sided().distance);
    for (label, farthest, color) in [
        ("   from here", hausdorff.a_to_b, subject.theme.series[1]),
        ("   from there", hausdorff.b_to_a, subject.theme.series[2]),
    ] {
        widgets::number_readout(ui, RichText::new(label).color(color), farthest.distance);
    }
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
