//! Whatever is done to a file, its reader gives a valid scene or an error.

use std::cell::Cell;

use curveyard::formats::read_bytes;

use super::{HARBOUR, gzip, open};
use crate::support::for_seeds;

const PICTURE: &str = r##"<!DOCTYPE svg [<!ENTITY e "5">]><svg width="10cm" height="40" viewBox="0 0 20 20">
<style>g > .a { stroke: red; stroke-width: 2; stroke-dasharray: 1 2 }</style>
<symbol id="s" viewBox="0 0 2 2"><circle cx="1" r="&e;"/></symbol>
<g transform="rotate(30) scale(2 3)"><path class="a" d="M1 2c3 4 5 6 7 8s1 2 3 4q1 1 2 0t3 3a4 5 6 1 0 7 8zl1 1"/>
<use href="#s" width="4" height="5"/><rect class="a" width="50%" height="3em" rx="1"/></g>
<svg x="1" width="3" height="3"><polygon points="0,0 1,2 3,1"/><ellipse rx="2" ry="3"/></svg><text>é</text></svg>"##;
const LIST: &str = "Lap 1\n# é\nid;\"y (m)\";x\n\"a\nb\";1,5;2\n(c;−3;1.004,5)\r\nd;5e2;6 # end\n";

const INSERTS: [&str; 24] = [
    "0", "9", "-", "e9", "e38", "e-44", "e308", "000000", ".", ",", ";", "\t", " ", "\n", "\r",
    "\"", "#", "%", "é", "<g>", "&", "z", "]", "NaN",
];

/// Mangles `sample` in many ways, and checks that some of them still read and some
/// don't.
fn mangle(sample: &str) {
    let accepted = Cell::new(0);
    for_seeds(3000, |random| {
        let mut text: Vec<char> = sample.chars().collect();
        for _ in 0..random.usize(1..4) {
            let mut at = random.usize(..text.len());
            // After a digit, a change tends to get past the syntax.
            if random.bool() {
                at += text[at..]
                    .iter()
                    .position(char::is_ascii_digit)
                    .map_or(0, |digit| digit + 1);
            }
            let end = text.len().min(at + random.usize(..3).pow(3));
            text.splice(at..end, INSERTS[random.usize(..INSERTS.len())].chars());
        }
        if let Ok(loaded) = read_bytes(String::from_iter(text)) {
            assert_eq!(loaded.scene.validate(), Ok(()));
            accepted.set(accepted.get() + 1);
        }
    });
    assert!(
        (30..2970).contains(&accepted.get()),
        "{} were read",
        accepted.get()
    );
}

#[test]
fn scenes() {
    mangle(HARBOUR);
}

#[test]
fn pictures() {
    mangle(PICTURE);
}

#[test]
fn point_lists() {
    mangle(LIST);
}

#[test]
fn patch_files() {
    mangle(
        "2 # é\n1 1\n0 0 0\n1 0 0.5\n0 1 0\n1 1 -2\n1 2\n0 0 0 1 0 0 2 0 1\n0 1 0 1 1 3 2 1 1\n",
    );
    mangle(
        "1\n1,2,3,4,1,2,3,4,4,3,2,1,1,1,2,2\n4\n0.0,0.0,0.0\n1.5,0.0,2.0\n0.0,1.0,-3.0\n1.0,1.0,1.0\n",
    );
}

#[test]
fn bytes() {
    let utf16 = LIST.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for sample in [
        gzip(PICTURE.as_bytes()),
        PICTURE.into(),
        HARBOUR.into(),
        utf16,
    ] {
        assert!(open("sample", &sample).is_ok());
        for_seeds(100, |random| {
            let mut bytes = sample.clone();
            bytes[random.usize(..sample.len())] = random.u8(..);
            bytes.truncate(random.usize(..4 * sample.len()));
            if let Ok(loaded) = open("sample", bytes) {
                assert_eq!(loaded.scene.validate(), Ok(()));
            }
        });
    }
}
