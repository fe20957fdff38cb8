//! Curveyard and its peers on the same input, side by side. See docs/performance.md.
//!
//! Each kind of work is a file that checks the answers, times each library and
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
mod network;
#[cfg(feature = "ecs")]
mod roaming;
#[cfg(feature = "bench-petgraph")]
mod route;
mod sample;
mod table;
mod timing;

use table::Row;

const WORKLOADS: &[(&str, fn(usize) -> Vec<Row>)] = &[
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
    ("link", network::rows),
    #[cfg(feature = "bench-petgraph")]
    ("route", route::rows),
    #[cfg(feature = "ecs")]
    ("roaming", roaming::rows),
];

fn main() {
    #[cfg(feature = "editor")]
    if let Ok(scale) = std::env::var(draw::SCALE_VARIABLE)
        && let Ok(scale) = scale.parse()
    {
        return draw::in_window(scale);
    }
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with('-'));
    let has_flag = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    // `cargo test --all-targets` runs this too, but without the flag.
    if !has_flag("--bench") {
        return;
    }
    let known: Vec<_> = WORKLOADS.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!(
            "there is no benchmark `{unknown}`; there are {}",
            known.join(", ")
        );
        std::process::exit(2);
    }
    println!("{}", Row::HEADING);
    for (name, rows) in WORKLOADS {
        let is_chosen = names.is_empty() || names.iter().any(|chosen| chosen == name);
        if !is_chosen {
            continue;
        }
        let larger_rows = if has_flag("--tenfold") {
            rows(10)
        } else {
            Vec::new()
        };
        let mut larger_rows = larger_rows.into_iter();
        for row in rows(1) {
            println!("{}", row.with_growth(larger_rows.next()));
        }
    }
}
