//! The editor's colours and spacing, dark and light.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Rgba, Stroke, TextStyle, ecolor};

use crate::draw::Palette;

/// How far the background of what is selected is from the panel's colour towards the
/// accent. More would make the text on it hard to read.
const SELECTION_TINT: f32 = 0.33;
// How far a widget's fill moves towards the text's colour under the pointer.
const HOVERED_TINT: f32 = 0.1;
const PRESSED_TINT: f32 = 0.2;

pub struct Theme {
    pub canvas: Color32,
    /// A flock's corridor.
    pub road: Color32,
    pub panel: Color32,
    pub field: Color32,
    pub outline: Color32,
    pub text: Color32,
    pub strong: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub warning: Color32,
    /// For the parts of a construction, in turn.
    pub series: [Color32; 4],
    points: [Color32; 7],
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const fn rgbs([a, b, c, d, e, f, g]: [u32; 7]) -> [Color32; 7] {
    [rgb(a), rgb(b), rgb(c), rgb(d), rgb(e), rgb(f), rgb(g)]
}

const DARK: Theme = Theme {
    canvas: rgb(0x11141a),
    road: rgb(0x1a202a),
    panel: rgb(0x1a1e26),
    field: rgb(0x2c3340),
    outline: rgb(0x323a48),
    text: rgb(0xd3d9e3),
    strong: rgb(0xffffff),
    faint: rgb(0x929cad),
    accent: rgb(0x56b4e9),
    warning: rgb(0xffb84d),
    series: [rgb(0xffa62b), rgb(0xf08fc0), rgb(0xf0e442), rgb(0x4fd6b0)],
    points: rgbs([
        0xff8070, 0xeedd55, 0x55d6a0, 0xb9a0ff, 0x88e0f5, 0xff9ed8, 0xc4b08c,
    ]),
};

const LIGHT: Theme = Theme {
    canvas: rgb(0xfcfcfa),
    road: rgb(0xebeff2),
    panel: rgb(0xf2f3f5),
    field: rgb(0xe0e3e8),
    outline: rgb(0xd2d6dd),
    text: rgb(0x20252d),
    strong: rgb(0x05070a),
    faint: rgb(0x565f6d),
    accent: rgb(0x0072b2),
    warning: rgb(0xa84a00),
    series: [rgb(0xd55e00), rgb(0xb0558a), rgb(0x8a7a00), rgb(0x008a64)],
    points: rgbs([
        0xcc3322, 0x8a7400, 0x00805a, 0x6a44cc, 0x00809c, 0xbb3388, 0x77593a,
    ]),
};

impl Theme {
    pub fn of(palette: Palette) -> &'static Self {
        if palette == Palette::Light {
            &LIGHT
        } else {
            &DARK
        }
    }

    /// The colour that a curve's control point has in every view.
    pub fn point(&self, index: usize) -> Color32 {
        self.points[index % self.points.len()]
    }

    /// The colour of step `index` of `count` in a construction, which ends in the
    /// strongest.
    pub fn stage(&self, index: usize, count: usize) -> Color32 {
        let last = count.saturating_sub(1).max(1);
        self.series[0].lerp_to_gamma(self.strong, index as f32 / last as f32)
    }

    /// A translucent colour that shows on the canvas as `strength` of the way to
    /// `color`. The window blends in linear light, where what egui itself fades turns
    /// grey on white.
    pub fn faded(&self, color: Color32, strength: f32) -> Color32 {
        let wanted = self.canvas.lerp_to_gamma(color, strength);
        translucent(wanted, self.canvas, strength)
    }

    /// A colour that shows on a panel as `color`, and stays between the two when egui
    /// fades it for a disabled widget. A light, opaque one would turn dark.
    fn wash(&self, color: Color32) -> Color32 {
        translucent(color, self.panel, 0.0)
    }

    /// The theme that a panel is being drawn in.
    pub fn of_ui(ui: &egui::Ui) -> &'static Self {
        if ui.visuals().dark_mode {
            &DARK
        } else {
            &LIGHT
        }
    }
}

/// The colour of least alpha, from `min_alpha` up, that shows as `wanted` when it is
/// blended over `background` in linear light.
fn translucent(wanted: Color32, background: Color32, min_alpha: f32) -> Color32 {
    let background = Rgba::from(background);
    let wanted = Rgba::from(wanted);
    // It must cover enough of the background for the channel that darkens most.
    let alpha = (0..3)
        .map(|channel| 1.0 - wanted[channel] / background[channel])
        .fold(min_alpha, f32::max);
    // Solves wanted = premultiplied + background × (1 − alpha).
    let premultiplied = (wanted + background * (alpha - 1.0)).to_array();
    let [red, green, blue, _] = premultiplied.map(ecolor::gamma_u8_from_linear_f32);
    let alpha = ecolor::linear_u8_from_linear_f32(alpha);
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}

pub fn style(palette: Palette) -> egui::Style {
    let mut style = egui::Style {
        visuals: visuals(palette),
        ..default()
    };
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(13.5)),
        (TextStyle::Button, FontId::proportional(13.5)),
        (TextStyle::Heading, FontId::proportional(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    style.spacing.item_spacing = egui::vec2(6.0, 5.0);
    style.spacing.button_padding = egui::vec2(7.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.icon_width = 17.0;
    style.spacing.slider_rail_height = 4.0;
    // On the light theme a list's fading edge is a grey smear.
    style.spacing.scroll.fade.strength = 0.0;
    // A bar that shows only under the pointer doesn't say that there is more.
    style.spacing.scroll.floating_width = 3.0;
    style.spacing.scroll.dormant_handle_opacity = 0.6;
    style.interaction.selectable_labels = false;
    style
}

fn visuals(palette: Palette) -> egui::Visuals {
    let theme = Theme::of(palette);
    let mut visuals = if palette == Palette::Light {
        egui::Visuals::light()
    } else {
        egui::Visuals::dark()
    };
    visuals.panel_fill = theme.panel;
    visuals.window_fill = theme.panel;
    visuals.extreme_bg_color = theme.canvas;
    visuals.window_stroke = Stroke::new(1.0, theme.outline);
    visuals.weak_text_color = Some(theme.faint);
    visuals.warn_fg_color = theme.warning;
    visuals.selection.bg_fill = theme.panel.lerp_to_gamma(theme.accent, SELECTION_TINT);
    visuals.selection.stroke = Stroke::new(1.0, theme.strong);
    visuals.slider_trailing_fill = true;
    // Blinking would keep the window from sleeping.
    visuals.text_cursor.blink = false;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let widgets = &mut visuals.widgets;
    for (widget, tint, text) in [
        (&mut widgets.noninteractive, 0.0, theme.text),
        (&mut widgets.inactive, 0.0, theme.text),
        (&mut widgets.hovered, HOVERED_TINT, theme.strong),
        (&mut widgets.active, PRESSED_TINT, theme.strong),
        (&mut widgets.open, HOVERED_TINT, theme.strong),
    ] {
        widget.bg_fill = theme.field.lerp_to_gamma(theme.text, tint);
        widget.weak_bg_fill = widget.bg_fill;
        widget.fg_stroke.color = text;
        widget.bg_stroke.color = theme.outline;
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
    if palette == Palette::Light {
        // Blended in linear light, half would leave dark text too pale to read.
        visuals.disabled_alpha = 0.65;
        visuals.text_edit_bg_color = Some(theme.wash(theme.canvas));
        for fill in [
            &mut widgets.inactive.weak_bg_fill,
            &mut widgets.noninteractive.weak_bg_fill,
            &mut widgets.noninteractive.bg_fill,
            &mut widgets.noninteractive.bg_stroke.color,
            &mut visuals.selection.bg_fill,
        ] {
            *fill = theme.wash(*fill);
        }
    }
    visuals
}

/// Disables the rest of `ui`, in a way that keeps its tick boxes and sliders light.
pub fn disable(ui: &mut egui::Ui) {
    // Elsewhere this fill is opaque, so that a slider's handle covers its rail.
    let inactive = &mut ui.visuals_mut().widgets.inactive;
    inactive.bg_fill = inactive.weak_bg_fill;
    ui.disable();
}

pub fn to_bevy(color: Color32) -> Color {
    Color::srgb_u8(color.r(), color.g(), color.b())
}

pub fn to_egui(color: Color) -> Color32 {
    let [red, green, blue] = color.to_srgba().to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As the window blends.
    fn shown(color: Color32, background: Color32) -> [u8; 4] {
        let [red, green, blue, alpha] = color.to_array();
        let premultiplied = Rgba::from(Color32::from_rgb(red, green, blue));
        let uncovered = 1.0 - f32::from(alpha) / 255.0;
        let blended = premultiplied + Rgba::from(background) * uncovered;
        blended.to_array().map(ecolor::gamma_u8_from_linear_f32)
    }

    #[test]
    fn a_faded_colour_keeps_its_hue_on_either_canvas() {
        // A fifth of the way from each canvas to its green.
        for (theme, expected) in [(&LIGHT, [202, 229, 220]), (&DARK, [29, 59, 56])] {
            let shown = shown(theme.faded(theme.series[3], 0.2), theme.canvas);
            let is_close = |channel: usize| shown[channel].abs_diff(expected[channel]) <= 1;
            assert!((0..3).all(is_close), "{shown:?}");
        }
    }

    #[test]
    fn on_the_light_theme_a_disabled_widget_is_nearer_the_panel_than_an_enabled_one() {
        let context = egui::Context::default();
        context.set_global_style(style(Palette::Light));
        let mut visuals = egui::Visuals::default();
        let mut output = context.run_ui(default(), |ui| {
            disable(ui);
            visuals = ui.visuals().clone();
        });
        output.textures_delta.clear();
        for fill in [
            visuals.widgets.inactive.weak_bg_fill,
            visuals.widgets.inactive.bg_fill,
            visuals.widgets.noninteractive.weak_bg_fill,
            visuals.selection.bg_fill,
            visuals.text_edit_bg_color(),
        ] {
            let contrast = |fill| shown(fill, LIGHT.panel)[1].abs_diff(LIGHT.panel.g());
            assert!(contrast(visuals.disable(fill)) < contrast(fill), "{fill:?}");
        }
    }
}
