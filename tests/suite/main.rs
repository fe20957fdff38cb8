//! All integration tests, in one binary so that Bevy is linked once.

#[cfg(all(feature = "ecs", feature = "cli", unix))]
mod browser;
#[cfg(all(feature = "draw", feature = "cli", unix))]
mod browser_art;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod cli_art;
#[cfg(feature = "cli")]
mod cli_compare;
#[cfg(all(feature = "cli", feature = "editor"))]
mod cli_figure;
#[cfg(feature = "cli")]
mod cli_junctions;
#[cfg(feature = "cli")]
mod cli_point_lists;
#[cfg(feature = "cli")]
mod cli_space;
#[cfg(feature = "cli")]
mod convert;
#[cfg(feature = "ecs")]
mod ecs;
mod flocking;
mod flocking_braking;
mod flocking_forces;
mod formats;
mod geometry;
mod layers;
mod neighbours;
mod network;
#[cfg(feature = "editor")]
mod pixels;
mod properties;
mod release_1;
mod support;
#[cfg(all(feature = "editor", feature = "cli", target_os = "linux"))]
mod window;
