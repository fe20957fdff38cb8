//! SVG in.

use std::f64::consts::PI;

use curveyard::formats::{Format, Loaded, Rgb, read_bytes};
use curveyard::geometry::{DVec2, Join};

use super::{gzip, names, open};
use crate::support::{assert_close, points};

fn picture(body: &str) -> Loaded {
    let svg = format!(
        r#"<svg xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 100 100">{body}</svg>"#
    );
    read_bytes(&svg).expect("the picture is valid")
}

fn all_points(loaded: &Loaded) -> Vec<DVec2> {
    loaded
        .scene
        .curves
        .iter()
        .flat_map(|entry| entry.curve.points())
        .map(|(_, point)| point)
        .collect()
}

#[test]
fn commands_keep_their_degrees_and_digits() {
    let loaded = picture(r#"<path d="M1 2h3v4Q5 6 7 6t4 0C1 1 2 2 3 3s1 0 5000000.125 1"/>"#);
    let whole = [
        (1, -2),
        (4, -2),
        (4, -6),
        (5, -6),
        (7, -6),
        (9, -6),
        (11, -6),
        (1, -1),
        (2, -2),
        (3, -3),
        (4, -4),
        (4, -3),
    ];
    assert_eq!(
        all_points(&loaded),
        [points(&whole), points(&[(5_000_003.125, -4.0)])].concat()
    );
    assert_eq!((loaded.format, loaded.notes), (Format::Svg, vec![]));
}

#[test]
fn shapes_and_arcs_have_their_lengths() {
    let cases = [
        (r#"<circle r="10"/>"#, 20.0 * PI, true),
        (r#"<ellipse rx="5" ry="3"/>"#, 25.527, true),
        (
            r#"<rect width="50%" height="10" rx="5"/>"#,
            80.0 + 10.0 * PI,
            true,
        ),
        (r#"<polygon points="0,0 3,0 3,4"/>"#, 12.0, true),
        (r#"<polyline points="0,0 3,0 3,4"/>"#, 7.0, false),
        (r#"<line x2="1in"/>"#, 96.0, false),
        (r#"<path d="M0 0a1 1 0 0 0 20 0"/>"#, 10.0 * PI, false),
    ];
    for (body, length, closed) in cases {
        let path = picture(body).scene.curves[0].curve.path().unwrap();
        assert_close(path.length(), length, 3e-4 * length);
        assert_eq!(path.is_closed(), closed, "{body}");
    }
}

#[test]
fn units_transforms_and_use_give_the_displayed_size() {
    let svg = r##"<svg width="2in" height="2in" viewBox="10 0 96 96"><symbol id="s"><path d="M0 0h1"/></symbol>
        <g transform="translate(10.1 5)"><use href="#s" x="3" transform="scale(2)"/></g></svg>"##;
    let found = all_points(&read_bytes(svg).unwrap());
    assert_eq!(found.len(), 2);
    assert!(
        found
            .iter()
            .zip(points(&[(12.2, -10.0), (16.2, -10.0)]))
            .all(|(a, b)| a.distance(b) < 1e-12)
    );
}

#[test]
fn viewports_inside_a_picture_place_their_content_once() {
    let cases = [
        (
            r#"<svg x="10" y="20" width="4" height="4" viewBox="0 0 2 2"><path d="M0 0h1"/></svg>"#,
            [(10, -20), (12, -20)],
        ),
        (
            r#"<svg x="10" transform="scale(2)"><path d="M0 0h1"/></svg>"#,
            [(20, 0), (22, 0)],
        ),
        (
            r#"<svg x="10" width="9" height="9" transform="scale(2)"><path d="M0 0h1"/></svg>"#,
            [(20, 0), (22, 0)],
        ),
        (
            r##"<symbol id="s" viewBox="0 0 1 1"><path d="M0 0h1"/></symbol><use href="#s" x="1" width="3" height="3" transform="scale(2)"/>"##,
            [(2, 0), (8, 0)],
        ),
        (
            r##"<symbol id="s" overflow="visible"><path d="M0 0h1"/></symbol><use href="#s" x="1" transform="scale(2)"/>"##,
            [(2, 0), (4, 0)],
        ),
        (
            r##"<defs><path id="p" transform="translate(1)" d="M0 0h1"/></defs><use href="#p" y="1" transform="scale(2)"/>"##,
            [(2, -2), (4, -2)],
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(all_points(&picture(body)), points(&expected), "{body}");
    }
}

#[test]
fn a_background_is_no_curve() {
    for root in [
        r#"style="background-color: red""#,
        r#"background-color="red""#,
    ] {
        let loaded = read_bytes(format!(r#"<svg {root}><line id="only" x2="1"/></svg>"#)).unwrap();
        assert_eq!(names(&loaded.scene), ["only"]);
    }
}

#[test]
fn each_subpath_is_a_named_curve() {
    let loaded = picture(
        r#"<path id="a" d="M0 0h1v1zl5 5M9 9"/><path id="a-2" d="M0 0h1"/><g id="layer"><line x2="1"/></g>
        <line id="b" data-name="b side" x2="1"/><line x2="1"/>"#,
    );
    assert_eq!(
        names(&loaded.scene),
        ["a", "a-3", "a-2", "layer", "b side", "path"]
    );
    assert!(
        loaded.scene.curves[1]
            .curve
            .anchors()
            .eq(points(&[(0, 0), (5, -5)]))
    );
}

#[test]
fn inkscape_labels_are_names_and_ids_still_find_their_curves() {
    let loaded = picture(
        r##"<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" id="layer1" i:label="Layer 1">
        <path id="path234" i:label="track" d="M0 0h1M0 1h1"/><line id="copy" i:label="track" x2="1"/>
        <line x2="1"/><line id="own" x2="1"/><line id="auto" i:label="#auto" x2="1"/>
        <line id="thief" i:label="own" x2="1"/><line i:label="pit lane" x2="1"/></g>"##,
    );
    assert_eq!(
        names(&loaded.scene),
        [
            "track", "track-2", "track-3", "Layer 1", "own", "auto", "thief", "pit lane"
        ]
    );
    for (id, name) in [
        ("path234", "track"),
        ("path234-2", "track-2"),
        ("copy", "track-3"),
        ("layer1", "Layer 1"),
        ("own", "own"),
        ("missing", "missing"),
    ] {
        assert_eq!(loaded.resolve_name(id), name);
    }
}

#[test]
fn smooth_joins_are_marked_and_no_point_moves() {
    let joins = |body| {
        let spline = picture(body).scene.curves[0].curve.to_spline().unwrap();
        spline
            .knots()
            .iter()
            .map(|knot| knot.join)
            .collect::<Vec<_>>()
    };
    let wave =
        r#"<path d="M0 0C0 5 5 9 10 9S20 5 20 0C20.01 -9 25 -9 30 -9L40 -9L50 -9Q60 -8 60 0"/>"#;
    assert_eq!(
        joins(wave),
        [
            Join::Corner,
            Join::C1,
            Join::G1,
            Join::G1,
            Join::Corner,
            Join::Corner,
            Join::Corner
        ]
    );
    assert_eq!(all_points(&picture(wave))[7].x, 20.01);
    assert_eq!(joins(r#"<circle cx="3.3" r="7.7"/>"#), [Join::C1; 4]);
    assert_eq!(joins(r#"<circle r="5"/>"#), [Join::C1; 4]);
    assert_eq!(
        joins(r#"<rect width="30" height="10" rx="5"/>"#)
            .iter()
            .filter(|&&j| j == Join::Corner)
            .count(),
        0
    );
}

#[test]
fn invisible_guides_are_kept() {
    let loaded = picture(
        r##"<defs><path id="route" d="M0 0h1"/><path id="unused" d="M0 0h1"/></defs>
        <path id="bare" fill="none" d="M0 0h1"/><path id="hidden" visibility="hidden" d="M0 0h1"/>
        <g style="display:none"><path id="layered" opacity="0" d="M0 0h1"/></g>
        <g><animateMotion><mpath xlink:href="#route"/></animateMotion></g>"##,
    );
    assert_eq!(names(&loaded.scene), ["bare", "hidden", "layered", "route"]);
}

#[test]
fn what_is_skipped_is_said_and_nothing_outside_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.svg");
    std::fs::write(
        &other,
        r#"<svg xmlns="http://www.w3.org/2000/svg"><path id="p" d="M0 0h9"/></svg>"#,
    )
    .unwrap();
    let other = other.display();
    let loaded = picture(&format!(
        r#"<text>a</text><text>b</text><image href="{other}"/><use href="{other}#p"/>
        <marker id="m"><path d="M0 0h2"/></marker><clipPath id="c"/><filter id="f"/>
        <path id="kept" d="M0 0h1L?" marker-end="url(#m)" clip-path="url(#c)" style="filter:url(#f)"/>"#
    ));
    assert_eq!(names(&loaded.scene), ["kept"]);
    for part in [
        "keep them): 2",
        "images skipped: 1",
        "not in this file",
        "markers",
        "clips",
        "up to an error",
    ] {
        assert!(
            loaded.notes.iter().any(|note| note.contains(part)),
            "{part} in {:?}",
            loaded.notes
        );
    }
    let external = format!(r#"<!DOCTYPE svg [<!ENTITY e SYSTEM "{other}">]><svg>&e;</svg>"#);
    assert!(
        read_bytes(&external)
            .unwrap_err()
            .cause
            .contains("unknown entity")
    );
}

#[test]
fn only_colours_that_show_on_any_background_are_kept() {
    let loaded = picture(
        r##"<style>.warm { stroke: #d55e00 }</style><line class="warm" fill="green" x2="1"/><circle fill="red" r="1"/>
        <circle r="1"/><line stroke="white" x2="1"/><line stroke="yellow" x2="1"/><line stroke="navy" x2="1"/>"##,
    );
    let colors: Vec<_> = loaded
        .scene
        .curves
        .iter()
        .map(|entry| entry.color)
        .collect();
    assert_eq!(
        colors,
        [
            Some(Rgb([0xd5, 0x5e, 0])),
            Some(Rgb([255, 0, 0])),
            None,
            None,
            None,
            None
        ]
    );
}

#[test]
fn a_picture_reads_the_same_however_it_was_saved() {
    let svg = r#"<svg><path id="мост" d="M0 0h1"/></svg>"#;
    let declared = format!(r#"<?xml version="1.0" encoding="windows-1251"?>{svg}"#);
    let files = [
        ("a.svgz", gzip(svg.as_bytes())),
        ("a.txt", gzip(svg.as_bytes())),
        ("a.SVG", encoding_rs::WINDOWS_1251.encode(&declared).0.into_owned()),
        ("a", format!("\u{feff}\r\n{declared}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("a.svg", br#"<!DOCTYPE svg [<!ENTITY d "M0 0h1">]><svg><path id="&#1084;&#1086;&#1089;&#1090;" d="&d;"/></svg>"#.into()),
    ];
    for (name, bytes) in files {
        assert_eq!(
            open(name, bytes).unwrap(),
            read_bytes(svg).unwrap(),
            "{name}"
        );
    }
    assert!(
        open("a.svg", "<html/>")
            .unwrap_err()
            .to_string()
            .contains("<html>")
    );
}
