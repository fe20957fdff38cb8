//! Colours as files spell them.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The power that approximates sRGB's transfer function.
const GAMMA: f64 = 2.2;
/// The relative luminances whose WCAG contrast ratio is 2 or more with both near-black
/// (0.01) and white.
const LEGIBLE_LUMINANCE: RangeInclusive<f64> = 0.07..=0.475;

/// What curves without a colour take in turn on a light background, as `0xrrggbb`.
pub(crate) const CURVE_COLORS_ON_LIGHT: [u32; 4] = [0x0072b2, 0xc27400, 0x008a64, 0xb0558a];

/// An sRGB colour, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// Its channels in linear light from 0 to 1, by sRGB's exact transfer function.
    pub(super) fn linear(self) -> [f64; 3] {
        self.0.map(|channel| match f64::from(channel) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        })
    }

    /// Whether a line of this colour has a contrast of 2 or more with both white and
    /// near-black.
    pub(super) fn shows_on_dark_and_light(self) -> bool {
        let linear = |channel| (f64::from(channel) / 255.0).powf(GAMMA);
        let [red, green, blue] = self.0.map(linear);
        // The weights are those of Rec. 709, whose primaries sRGB has.
        let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
        LEGIBLE_LUMINANCE.contains(&luminance)
    }
}

impl<'de> Deserialize<'de> for Rgb {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let is_hex = |digits: &&str| {
            digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        };
        let digits = text.strip_prefix('#').filter(is_hex);
        let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match number.map(u32::to_be_bytes) {
            Some([_, rgb @ ..]) => Ok(Self(rgb)),
            None => Err(de::Error::custom(format!(
                "{text:?} is not a colour like \"#56b4e9\""
            ))),
        }
    }
}

impl Serialize for Rgb {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
