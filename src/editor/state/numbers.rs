//! Round numbers, for people to read.

/// `value` to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    // Adding zero turns −0 into 0.
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0
}

/// A number to six significant digits.
pub fn short(value: f64) -> String {
    let rounded = rounded(value, 6);
    if rounded == 0.0 || (1e-3..1e8).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{value:.2e}")
    }
}

/// Scaling or stepping by this keeps round coordinates round.
pub fn nearest_power_of_ten(value: f64) -> f64 {
    10_f64.powf(value.log10().round())
}
