//! A typed curve's formulas and sliders.

use bevy::math::{DMat2, DVec2};
use bevy_egui::egui::{self, Label, RichText, TextEdit, TextFormat, Ui, text::LayoutJob};

use crate::editor::widgets::{self, heading, row};
use crate::geometry::{CurveError, Equation, Form, MAX_COORDINATE, Slider};

// How much of a range's length a drag by one pixel moves one of its ends, and a
// slider's value. The value's field is finer than the slider beside it.
const END_SHARE_PER_PIXEL: f64 = 0.005;
const VALUE_SHARE_PER_PIXEL: f64 = 0.002;
/// A shorter range counts as this long. Else the ends of an empty one could not be
/// dragged apart.
const LEAST_RANGE_LENGTH: f64 = 1e-3;
/// Of the name before a formula or a slider, so that their fields line up.
const NAME_SIZE: [f32; 2] = [40.0, 20.0];

/// What the fields hold, which may not be a valid curve yet.
#[derive(Clone)]
struct Draft {
    /// The last good curve. If the scene's is another, as after an undo, the draft is
    /// dropped.
    last_good: Equation,
    form: Form,
    sliders: Vec<Slider>,
    error: Option<CurveError>,
}

/// Returns the new curve, if the fields were changed and make one.
pub(super) fn settings(ui: &mut Ui, equation: &Equation) -> Option<Equation> {
    let id = ui.id().with("draft");
    let stored = ui.data(|data| data.get_temp::<Draft>(id));
    let mut draft = stored
        .filter(|draft| draft.is_of(equation))
        .unwrap_or_else(|| Draft::new(equation));
    let form_before = draft.form.clone();
    let sliders_before = draft.sliders.clone();
    draft.show(ui);
    placement_readout(ui, equation);
    let is_edited = draft.form != form_before || draft.sliders != sliders_before;
    let changed = if is_edited {
        draft.build(equation)
    } else {
        None
    };
    ui.data_mut(|data| data.insert_temp(id, draft));
    changed
}

impl Draft {
    fn new(equation: &Equation) -> Self {
        Self {
            last_good: equation.clone(),
            form: equation.form().clone(),
            sliders: equation.sliders().to_vec(),
            error: None,
        }
    }

    fn is_of(&self, equation: &Equation) -> bool {
        self.last_good.form() == equation.form() && self.last_good.sliders() == equation.sliders()
    }

    /// The curve that the fields make, placed as `current` is. If they make none, the
    /// error is kept to be shown.
    fn build(&mut self, current: &Equation) -> Option<Equation> {
        match current.retyped(self.form.clone(), self.sliders.clone()) {
            Ok(equation) => {
                self.error = None;
                self.last_good = equation.clone();
                Some(equation)
            }
            Err(error) => {
                self.error = Some(error);
                None
            }
        }
    }

    fn show(&mut self, ui: &mut Ui) {
        let error = self.error.as_ref();
        match &mut self.form {
            Form::Parametric { x, y, range } => {
                formula_row(ui, "x(t)", x, error);
                formula_row(ui, "y(t)", y, error);
                range_row(ui, "t from, to", range.each_mut());
            }
            Form::Implicit { f, bounds } => {
                formula_row(ui, "f(x, y)", f, error);
                range_row(ui, "x from, to", [&mut bounds.min.x, &mut bounds.max.x]);
                range_row(ui, "y from, to", [&mut bounds.min.y, &mut bounds.max.y]);
            }
        }
        // One child with an error or without, so that the fields below keep their ids.
        ui.vertical(|ui| self.show_error(ui));
        self.show_sliders(ui);
    }

    /// For an unknown name it also offers to add a slider.
    fn show_error(&mut self, ui: &mut Ui) {
        let Some(error) = &self.error else { return };
        let reason = error.to_string().replace('`', "\"");
        let text = RichText::new(format!("The last good curve stays.\n{reason}"));
        ui.add(Label::new(text.color(ui.visuals().warn_fg_color)).wrap());
        if let CurveError::Formula { mistake, .. } = error
            && let Some(name) = &mistake.unknown
        {
            let offer = egui::Button::new(format!("Add the slider {name}")).truncate();
            if ui.add(offer).clicked() {
                self.sliders.push(Slider::new(name, 1.0));
            }
        }
    }

    fn show_sliders(&mut self, ui: &mut Ui) {
        heading(ui, "Sliders");
        if self.sliders.is_empty() {
            ui.weak("Type a new name to get a slider for it.");
        }
        let has_grid = matches!(self.form, Form::Parametric { .. });
        self.sliders.retain_mut(|slider| {
            let shown = ui.push_id(slider.name.clone(), |ui| slider_rows(ui, slider, has_grid));
            shown.inner
        });
    }
}

/// How the curve has been transformed from what its formulas give, besides the moving
/// of its origin.
fn placement_readout(ui: &mut Ui, equation: &Equation) {
    let map = equation.placement.matrix2;
    if equation.reversed {
        heading(ui, "Then reversed and mapped");
    } else if map != DMat2::IDENTITY {
        heading(ui, "Then mapped");
    } else {
        return;
    }
    widgets::point_readout(ui, "(1, 0) to", map.x_axis);
    widgets::point_readout(ui, "(0, 1) to", map.y_axis);
}

/// A field in which the character that `error` points at is marked.
fn formula_row(ui: &mut Ui, label: &str, text: &mut String, error: Option<&CurveError>) {
    let mistake_at = match error {
        Some(CurveError::Formula { formula, mistake }) if label.starts_with(formula) => {
            Some(mistake.at)
        }
        _ => None,
    };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = mark_mistake(text.as_str(), mistake_at, ui.visuals());
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    ui.horizontal_top(|ui| {
        ui.add_sized(NAME_SIZE, Label::new(RichText::new(label).weak()));
        // It is multiline only so that a long formula wraps.
        let field = TextEdit::multiline(text)
            .id_salt(label)
            .desired_rows(1)
            .return_key(None)
            .margin(egui::vec2(6.0, 3.0))
            .desired_width(f32::INFINITY)
            .layouter(&mut layouter);
        ui.add(field);
    });
}

/// Lays out a formula with one character highlighted. A mistake past the end, like a
/// missing bracket, marks the last.
fn mark_mistake(text: &str, mistake_at: Option<usize>, visuals: &egui::Visuals) -> LayoutJob {
    let plain = TextFormat::simple(egui::FontId::monospace(12.0), visuals.text_color());
    let mut job = LayoutJob::default();
    if text.is_empty() {
        // An empty section gives the row its height.
        job.append("", 0.0, plain);
        return job;
    }
    let last = text.chars().count() - 1;
    let marked = mistake_at.map(|at| at.min(last));
    for (index, character) in text.chars().enumerate() {
        let mut format = plain.clone();
        if marked == Some(index) {
            format.color = visuals.panel_fill;
            format.background = visuals.warn_fg_color;
        }
        job.append(character.encode_utf8(&mut [0; 4]), 0.0, format);
    }
    job
}

fn range_row(ui: &mut Ui, label: &str, [from, to]: [&mut f64; 2]) {
    let per_pixel = END_SHARE_PER_PIXEL * (*to - *from).abs().max(LEAST_RANGE_LENGTH);
    let mut ends = DVec2::new(*from, *to);
    row(ui, label, |ui| {
        widgets::coordinates(ui, &mut ends, per_pixel)
    });
    *from = ends.x;
    *to = ends.y;
}

/// A slider, and its settings if its name has been clicked. Returns whether it is to be
/// kept.
fn slider_rows(ui: &mut Ui, slider: &mut Slider, has_grid: bool) -> bool {
    let id = ui.id();
    let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.horizontal(|ui| {
        let name = egui::Button::selectable(is_open, &slider.name).truncate();
        let name = ui.add_sized(NAME_SIZE, name);
        if name.on_hover_text("Its range, and more").clicked() {
            is_open = !is_open;
        }
        value_fields(ui, slider);
    });
    ui.data_mut(|data| data.insert_temp(id, is_open));
    if !is_open {
        return true;
    }
    range_row(ui, "From, to", slider.range.each_mut());
    if has_grid {
        widgets::switch(ui, "Grid with t", &mut slider.grid);
    }
    let is_removed = row(ui, "", |ui| ui.button("Remove").clicked());
    !is_removed
}

/// The slider keeps to its range, but the number beside it may leave that.
fn value_fields(ui: &mut Ui, slider: &mut Slider) {
    let [from, to] = slider.range;
    ui.spacing_mut().slider_width = 112.0;
    let rail =
        egui::Slider::new(&mut slider.value, from..=to).clamping(egui::SliderClamping::Edits);
    widgets::rail(ui, rail);

    ui.spacing_mut().interact_size.x = 70.0;
    let limits = -MAX_COORDINATE..=MAX_COORDINATE;
    let per_pixel = VALUE_SHARE_PER_PIXEL * (to - from).abs();
    widgets::number(ui, &mut slider.value, limits, per_pixel);
}
