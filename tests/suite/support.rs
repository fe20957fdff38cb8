//! What several test modules share.

pub mod networks;
mod shared;

pub use shared::*;

/// How a run of the binary ended.
#[cfg(feature = "cli")]
#[derive(Debug)]
pub struct Outcome {
    /// The exit status, or `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the real binary in `folder`, with no display.
#[cfg(feature = "cli")]
pub fn curveyard(folder: &std::path::Path, arguments: &[&str]) -> Outcome {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_curveyard"))
        .current_dir(folder)
        .args(arguments)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .expect("the binary starts");
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    Outcome {
        code: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}
