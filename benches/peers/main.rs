//! Curveyard and its peers on the same input, side by side. See docs/performance.md.
//!
//! Each kind of work is a file that checks the answers, times the contenders and
//! returns its rows. It takes a scale, 1 or 10, for the size of its input.

mod boids;
#[cfg(feature = "editor")]
mod drag;
#[cfg(feature = "editor")]
mod draw;
mod flatten;
#[cfg(feature = "ecs")]
mod followers;
mod input;
mod intersect;
mod length;
mod nearest;
mod race;
mod sample;

use race::Row;

const WORK: &[(&str, fn(usize) -> Vec<Row>)] = &[
    ("sample", sample::rows),
    ("flatten", flatten::rows),
    ("length", length::rows),
    ("nearest", nearest::rows),
    ("intersect", intersect::rows),
    #[cfg(feature = "editor")]
    ("draw", draw::rows),
    #[cfg(feature = "editor")]
    ("drag", drag::rows),
    ("boids", boids::rows),
    #[cfg(feature = "ecs")]
    ("followers", followers::rows),
];

fn main() {
    #[cfg(feature = "editor")]
    if let Some(scale) = std::env::var(draw::SCALE_VARIABLE)
        .ok()
        .and_then(|scale| scale.parse().ok())
    {
        return draw::in_window(scale);
    }
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, but without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return;
    }
    let known: Vec<_> = WORK.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!(
            "there is no benchmark `{unknown}`; there are {}",
            known.join(", ")
        );
        std::process::exit(2);
    }
    println!("{}", Row::HEADING);
    for (_, rows) in WORK
        .iter()
        .filter(|(name, _)| names.is_empty() || names.iter().any(|n| n == name))
    {
        let mut larger = if flags.iter().any(|flag| flag == "--tenfold") {
            rows(10)
        } else {
            Vec::new()
        }
        .into_iter();
        rows(1)
            .into_iter()
            .for_each(|row| println!("{}", row.growing_to(larger.next())));
    }
}
