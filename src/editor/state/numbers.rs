//! Round numbers, for people to read.

/// With more significant digits, or more characters, a number overflows its field.
const MAX_WHOLE_DIGITS: usize = 8;
const MAX_WHOLE_LENGTH: usize = 10;
/// Further digits are put down to rounding error.
const TRUSTED_DIGITS: usize = 13;

/// `value` to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    // Adding zero turns −0 into 0.
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0
}

/// A number with all its digits, if those are few.
pub fn whole_if_short(value: f64) -> Option<String> {
    let few = rounded(value, MAX_WHOLE_DIGITS);
    let is_whole = few == rounded(value, TRUSTED_DIGITS);
    (is_whole && few.abs().to_string().len() <= MAX_WHOLE_LENGTH).then(|| few.to_string())
}

/// A number whole if it is short, and else to six significant digits.
pub fn short(value: f64) -> String {
    if let Some(whole) = whole_if_short(value) {
        return whole;
    }
    let rounded = rounded(value, 6);
    if (1e-3..1e8).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{value:.2e}")
    }
}

/// Scaling or stepping by this keeps round coordinates round.
pub fn nearest_power_of_ten(value: f64) -> f64 {
    10_f64.powf(value.log10().round())
}

#[cfg(test)]
mod tests {
    use super::short;

    #[test]
    fn a_short_number_is_whole_and_a_long_one_is_rounded() {
        for (value, expected) in [
            (81.0 / 64.0, "1.265625"),
            (-1.0 / 256.0, "-0.00390625"),
            (0.1 + 0.2, "0.3"),
            (1234567.0, "1234567"),
            (1e-4, "0.0001"),
            (-0.0, "0"),
            (1.0 / 3.0, "0.333333"),
            (1.2345678901, "1.23457"),
            (1e-17, "1.00e-17"),
            (1e300, "1.00e300"),
        ] {
            assert_eq!(short(value), expected);
        }
    }
}
