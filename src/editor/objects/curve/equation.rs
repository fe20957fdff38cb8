//! A typed curve's formulas and sliders.

use bevy::math::{DMat2, DVec2};
use bevy_egui::egui::{self, Label, RichText, TextEdit, TextFormat, Ui, text::LayoutJob};

use crate::editor::widgets::{self, heading, row};
use crate::geometry::{CurveError, Equation, Form, MAX_COORDINATE, Slider};

/// What the fields hold, which may be no curve yet.
#[derive(Clone)]
struct Draft {
    /// The last good curve. If the scene's is another, as after an undo, the draft is
    /// dropped.
    good: Equation,
    form: Form,
    sliders: Vec<Slider>,
    error: Option<CurveError>,
}

/// Returns the new curve, if the fields were changed and make one.
pub(super) fn settings(ui: &mut Ui, equation: &Equation) -> Option<Equation> {
    let id = ui.id().with("draft");
    let typed = |equation: &Equation| (equation.form().clone(), equation.sliders().to_vec());
    let kept = ui
        .data(|data| data.get_temp::<Draft>(id))
        .filter(|draft| typed(&draft.good) == typed(equation));
    let mut draft = kept.unwrap_or_else(|| {
        let (form, sliders) = typed(equation);
        Draft {
            good: equation.clone(),
            form,
            sliders,
            error: None,
        }
    });
    let before = (draft.form.clone(), draft.sliders.clone());
    draft.show(ui);
    placement(ui, equation);
    let mut changed = None;
    if (&draft.form, &draft.sliders) != (&before.0, &before.1) {
        let traced = equation.retyped(draft.form.clone(), draft.sliders.clone());
        (draft.error, changed) = (traced.clone().err(), traced.ok());
        draft.good = changed.clone().unwrap_or(draft.good);
    }
    ui.data_mut(|data| data.insert_temp(id, draft));
    changed
}

impl Draft {
    fn show(&mut self, ui: &mut Ui) {
        let error = self.error.as_ref();
        match &mut self.form {
            Form::Parametric { x, y, range } => {
                formula(ui, "x(t)", x, error);
                formula(ui, "y(t)", y, error);
                ends(ui, "t from, to", range.each_mut());
            }
            Form::Implicit { f, bounds } => {
                formula(ui, "f(x, y)", f, error);
                ends(ui, "x from, to", [&mut bounds.min.x, &mut bounds.max.x]);
                ends(ui, "y from, to", [&mut bounds.min.y, &mut bounds.max.y]);
            }
        }
        // One child either way, so that the fields below keep their ids.
        ui.vertical(|ui| {
            let Some(error) = error else { return };
            let text = format!(
                "The last good curve stays.\n{}",
                error.to_string().replace('`', "\"")
            );
            ui.add(Label::new(RichText::new(text).color(ui.visuals().warn_fg_color)).wrap());
            if let CurveError::Formula { mistake, .. } = error
                && let Some(name) = &mistake.unknown
                && ui
                    .add(egui::Button::new(format!("Add the slider {name}")).truncate())
                    .clicked()
            {
                self.sliders.push(Slider::new(name, 1.0));
            }
        });
        heading(ui, "Sliders");
        if self.sliders.is_empty() {
            ui.weak("Type a new name to get a slider for it.");
        }
        let has_grid = matches!(self.form, Form::Parametric { .. });
        self.sliders.retain_mut(|slider| {
            ui.push_id(slider.name.clone(), |ui| slider_row(ui, slider, has_grid))
                .inner
        });
    }
}

/// What has been done to the curve since its formulas, besides moving its origin.
fn placement(ui: &mut Ui, equation: &Equation) {
    let map = equation.placement.matrix2;
    if map != DMat2::IDENTITY || equation.reversed {
        heading(
            ui,
            if equation.reversed {
                "Then reversed and mapped"
            } else {
                "Then mapped"
            },
        );
        widgets::point_readout(ui, "(1, 0) to", map.x_axis);
        widgets::point_readout(ui, "(0, 1) to", map.y_axis);
    }
}

/// A field in which the character that `error` points at is marked.
fn formula(ui: &mut Ui, label: &str, text: &mut String, error: Option<&CurveError>) {
    let at = match error {
        Some(CurveError::Formula { formula, mistake }) if label.starts_with(formula) => {
            Some(mistake.at)
        }
        _ => None,
    };
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let (mut job, count) = (LayoutJob::default(), text.as_str().chars().count());
        for (index, sign) in text.as_str().chars().enumerate() {
            let mut format =
                TextFormat::simple(egui::FontId::monospace(12.0), ui.visuals().text_color());
            if at.is_some_and(|at| index == at.min(count - 1)) {
                (format.color, format.background) =
                    (ui.visuals().panel_fill, ui.visuals().warn_fg_color);
            }
            job.append(sign.encode_utf8(&mut [0; 4]), 0.0, format);
        }
        if count == 0 {
            job.append(
                "",
                0.0,
                TextFormat::simple(egui::FontId::monospace(12.0), ui.visuals().text_color()),
            );
        }
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    ui.horizontal_top(|ui| {
        ui.add_sized([40.0, 20.0], Label::new(RichText::new(label).weak()));
        let field = TextEdit::multiline(text)
            .id_salt(label)
            .desired_rows(1)
            .return_key(None);
        ui.add(
            field
                .margin(egui::vec2(6.0, 3.0))
                .desired_width(f32::INFINITY)
                .layouter(&mut layouter),
        );
    });
}

fn ends(ui: &mut Ui, label: &str, [from, to]: [&mut f64; 2]) {
    let mut both = DVec2::new(*from, *to);
    row(ui, label, |ui| {
        widgets::coordinates(ui, &mut both, 0.005 * (*to - *from).abs().max(1e-3))
    });
    (*from, *to) = both.into();
}

/// Returns whether the slider is to be kept.
fn slider_row(ui: &mut Ui, slider: &mut Slider, has_grid: bool) -> bool {
    let ([from, to], mut kept) = (slider.range, true);
    let mut open = ui.data(|data| data.get_temp(ui.id())).unwrap_or(false);
    ui.horizontal(|ui| {
        let name = egui::Button::selectable(open, &slider.name).truncate();
        open ^= ui
            .add_sized([40.0, 20.0], name)
            .on_hover_text("Its range, and more")
            .clicked();
        ui.spacing_mut().slider_width = 112.0;
        ui.add(
            egui::Slider::new(&mut slider.value, from..=to)
                .clamping(egui::SliderClamping::Edits)
                .show_value(false),
        );
        ui.spacing_mut().interact_size.x = 70.0;
        widgets::number(
            ui,
            &mut slider.value,
            -MAX_COORDINATE..=MAX_COORDINATE,
            0.002 * (to - from).abs(),
        );
    });
    if open {
        ends(ui, "From, to", slider.range.each_mut());
        if has_grid {
            widgets::switch(ui, "Grid with t", &mut slider.grid);
        }
        kept = !row(ui, "", |ui| ui.button("Remove").clicked());
    }
    let id = ui.id();
    ui.data_mut(|data| data.insert_temp(id, open));
    kept
}
