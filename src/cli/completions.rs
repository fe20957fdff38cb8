//! `curveyard completions`: a completion script for a shell.

use std::io::Write;

use clap::CommandFactory;

use super::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell that will run the script
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    // The generator panics if it can't write, as when the pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Arguments::command(),
        "curveyard",
        &mut script,
    );
    Ok(out.write_all(&script)?)
}
