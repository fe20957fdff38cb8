//! What the first release promises and a compiler can't check. The lists here are never
//! shortened. Types and signatures are in `tests/release_1`.

#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "ecs")]
mod components;

use std::process::Command;

use curveyard::formats::gallery;
use serde_json::{Value, json};

#[test]
fn features_keep_their_names_and_what_they_switch_on() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let features = &metadata["packages"][0]["features"];
    let promised: [(&str, &[&str]); 6] = [
        ("default", &["editor", "cli", "hot-reload"]),
        ("cli", &[]),
        ("ecs", &[]),
        ("hot-reload", &["ecs"]),
        ("draw", &["ecs"]),
        ("editor", &["draw"]),
    ];
    for (feature, implied) in promised {
        let Some(listed) = features[feature].as_array() else {
            panic!("the feature {feature} is gone");
        };
        for other in implied {
            assert!(listed.contains(&json!(other)), "{feature} lacks {other}");
        }
    }
}

/// These are the values of `--scene`, too.
#[test]
fn built_in_scenes_keep_their_names() {
    let names = "welcome kinds joins race easing figure-eight chase swarm de-casteljau
        bernstein subdivision beyond-the-ends basis-functions hermite b-spline
        coordinates matrix-form change-of-basis typed-basis neville vandermonde runge
        four-points every-kind hodograph velocity curvature continuity convex-hull
        variation split elevation reversal blend affine-maps weighted-sum barycentric
        intersections clipping leash simplify half-apple circle omega rounded-square
        formulas parameterisations disc implicit corner-cutting space-curve patch vase
        tube";
    for name in names.split_whitespace() {
        assert!(gallery::names().any(|known| known == name), "{name}");
    }
}
