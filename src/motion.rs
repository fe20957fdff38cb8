//! Where along its curve a follower is at a given time.

/// What a follower does at the end of its curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
pub enum Repeat {
    /// It stops there.
    Once,
    /// It starts again from the start.
    #[default]
    Loop,
    /// It turns round and comes back.
    PingPong,
}

/// The speed of a follower that is given none, in units a second.
pub const DEFAULT_SPEED: f64 = 100.0;
