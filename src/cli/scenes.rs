//! `curveyard scenes`: the names and captions of the gallery.

use std::io::Write;

use curveyard::formats::gallery;

use super::{Failure, output};

pub fn run(out: &mut impl Write) -> Result<(), Failure> {
    let rows =
        gallery::names().filter_map(|name| Some([name.to_owned(), gallery::scene(name)?.caption]));
    Ok(output::table(out, rows)?)
}
