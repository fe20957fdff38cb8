//! One cell of a table, and how a number is written in it.

use bevy::math::DVec2;
use bevy_egui::egui::{Color32, RichText};

use crate::editor::state::whole_if_short;
use crate::editor::widgets::theme::Theme;

/// The largest denominator of a fraction that is shown as one.
const MAX_DENOMINATOR: i32 = 96;
/// A denominator must divide this. A dragged point is a fraction of pixels too, so only
/// products of small primes count.
const DENOMINATOR_MULTIPLE: i32 = 64 * 81 * 5 * 7;
/// The rounding error that elimination is allowed, relative to the numbers in it.
const RELATIVE_ERROR: f64 = 1e-13;
/// The allowed error grows no further above this scale, or unrelated fractions would
/// fit.
const MAX_FRACTION_SCALE: f64 = 1e4;
/// Numbers of this scale or less are never snapped to fractions.
const MIN_FRACTION_SCALE: f64 = 1e-6;
/// From this size on, a fraction is harder to read than its decimal.
const MAX_FRACTION: f64 = 100.0;
/// A denominator that divides this gives a decimal of at most four places.
const SHORT_DECIMAL_MULTIPLE: f64 = 1e4;

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// The value in full, which a click copies. A label has none.
    pub(super) exact: Option<String>,
    pub(super) color: Option<Color32>,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    pub fn number(value: f64) -> Self {
        Self {
            text: format_compact(value),
            // Adding zero turns −0 into 0.
            exact: Some((value + 0.0).to_string()),
            color: None,
        }
    }

    /// x above y.
    pub fn point(DVec2 { x, y }: DVec2) -> Self {
        Self {
            text: format!("{}\n{}", format_compact(x), format_compact(y)),
            exact: Some(format!("({x}, {y})")),
            color: None,
        }
    }

    /// A number that was computed from others of up to `scale`, written as it would be
    /// on paper. If it is within rounding error of 0 or of a simple fraction, it shows
    /// as that.
    pub fn rational(value: f64, scale: f64) -> Self {
        let Some(denominator) = simple_denominator(value, scale) else {
            return Self::number(value);
        };
        let numerator = (value * denominator).round();
        let is_short_decimal = SHORT_DECIMAL_MULTIPLE % denominator == 0.0;
        let text = if !is_short_decimal && value.abs() < MAX_FRACTION {
            format!("{numerator}/{denominator}").replace('-', "−")
        } else {
            format_compact(numerator / denominator)
        };
        Self {
            text,
            ..Self::number(value)
        }
    }

    pub fn colored(self, color: Color32) -> Self {
        Self {
            color: Some(color),
            ..self
        }
    }

    pub fn colored_like(self, other: &Self) -> Self {
        Self {
            color: other.color,
            ..self
        }
    }

    /// This cell as the label of a row of controls.
    pub fn label(self) -> RichText {
        RichText::new(self.text).color(self.color.unwrap_or(Color32::PLACEHOLDER))
    }

    /// Its own colour, or else the theme's for a value or for a label.
    pub(in crate::editor) fn color(&self, theme: &Theme) -> Color32 {
        let is_value = self.exact.is_some();
        let fallback = if is_value { theme.text } else { theme.faint };
        self.color.unwrap_or(fallback)
    }
}

/// The least denominator of a simple fraction that is `value` but for rounding error.
fn simple_denominator(value: f64, scale: f64) -> Option<f64> {
    let tolerance = RELATIVE_ERROR * scale.min(MAX_FRACTION_SCALE);
    let fits = |&denominator: &f64| {
        let nearest = (value * denominator).round() / denominator;
        (nearest - value).abs() <= tolerance
    };
    (1..=MAX_DENOMINATOR)
        .filter(|denominator| DENOMINATOR_MULTIPLE % denominator == 0)
        .map(f64::from)
        .find(fits)
        .filter(|_| scale > MIN_FRACTION_SCALE)
}

/// A number whole if it is short, and else in eight characters or so, with a true minus
/// sign.
pub fn format_compact(value: f64) -> String {
    if let Some(whole) = whole_if_short(value) {
        return whole.replace('-', "−");
    }
    let text = match value.abs() {
        size @ 1e-3..1e6 => {
            // Five significant digits, but at most five decimals.
            let decimals = (4.0 - size.log10().floor()).clamp(0.0, 5.0) as usize;
            // Parsing it again drops trailing zeros.
            let rounded: f64 = format!("{value:.decimals$}").parse().unwrap_or(value);
            rounded.to_string()
        }
        _ => format!("{value:.1e}"),
    };
    text.replace('-', "−")
}
