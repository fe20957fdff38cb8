//! SVG in, with its fills and strokes.

use curveyard::formats::{
    CurveEntry, FillRule, Loaded, ReadOptions, Rgb, RoadCap, RoadJoin, Scene, read_bytes,
    read_file_with,
};

use super::export::export;
use super::{HARBOUR, names, read};
use crate::support::for_seeds;

const PAINTED: &str = include_str!("../../fixtures/painted.svg");

fn try_styled(svg: &str) -> Option<Loaded> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("in.svg");
    std::fs::write(&path, svg).expect("the folder can be written");
    let mut options = ReadOptions::default();
    options.keep_style = true;
    let loaded = read_file_with(path, &options).ok()?;
    assert_eq!(loaded.scene.validate(), Ok(()));
    Some(loaded)
}

fn styled(svg: &str) -> Loaded {
    try_styled(svg).expect("the picture reads")
}

fn curve<'a>(scene: &'a Scene, name: &str) -> &'a CurveEntry {
    let found = scene.curves.iter().find(|it| it.name == name);
    found.expect("there is such a curve")
}

fn fill_color(entry: &CurveEntry) -> Option<[u8; 3]> {
    Some(entry.fill.as_ref()?.color?.0)
}

#[test]
fn outlines_stay_the_default_and_have_the_same_shapes() {
    let bare = read_bytes(PAINTED).unwrap().scene;
    assert!(bare.to_json().unwrap().contains(r#""version": 1"#));
    let scene = styled(PAINTED).scene;
    assert_eq!(names(&bare), names(&scene));
    for (bare, styled) in bare.curves.iter().zip(&scene.curves) {
        assert!(bare.curve == styled.curve && !bare.hidden);
    }
}

#[test]
fn the_subpaths_of_an_element_are_filled_as_one() {
    let scene = styled(PAINTED).scene;
    let ring = curve(&scene, "ring");
    assert_eq!(fill_color(ring), Some([0xcc, 0x22, 0]));
    assert_eq!(ring.fill.as_ref().unwrap().rule, FillRule::EvenOdd);
    assert_eq!(ring.holes, ["ring-2"]);
    let hole = curve(&scene, "ring-2");
    assert!(hole.fill.is_none() && hole.stroke == ring.stroke);

    let letter = curve(&scene, "letter");
    assert!(fill_color(letter) == Some([0; 3]) && letter.stroke.is_none());
    assert_eq!(letter.holes, ["letter-2", "letter-3"]);
    for name in ["letter-2", "letter-3", "unpainted"] {
        assert_eq!(curve(&scene, name).stroke.as_ref().unwrap().width, 0.0);
    }
}

#[test]
fn strokes_are_scaled_with_their_shapes() {
    let loaded = styled(PAINTED);
    assert_eq!(loaded.notes, [""; 0]);
    let stroke = |name| curve(&loaded.scene, name).stroke.clone().unwrap();
    // The view box doubles everything, and the group doubles that.
    assert_eq!(stroke("ring").width, 8.0);
    assert_eq!(stroke("ring").color, Some(Rgb([0, 0x80, 0x80])));
    assert_eq!(stroke("dashes").width, 6.0);
    assert_eq!(stroke("dashes").dashes, [24.0, 12.0]);
    assert_eq!(stroke("hair").width, 3.0);
    let ends = |name| (stroke(name).cap, stroke(name).join);
    assert_eq!(ends("dashes"), (RoadCap::Square, RoadJoin::Miter));
    assert_eq!(ends("bevel"), (RoadCap::Butt, RoadJoin::Bevel));
    assert_eq!(ends("round"), (RoadCap::Round, RoadJoin::Round));
}

#[test]
fn later_shapes_cover_earlier_ones_and_unseen_ones_are_hidden() {
    let many = format!("<svg>{}</svg>", r#"<circle r="1"/>"#.repeat(9999));
    for svg in [PAINTED, &many] {
        let curves = styled(svg).scene.curves;
        let mut depths = vec![-1.0];
        depths.extend(curves.iter().map(|it| it.z.unwrap() as f32));
        depths.push(0.0);
        assert!(depths.is_sorted_by(|a, b| a < b));
    }
    let mut scene = styled(PAINTED).scene;
    scene.curves.retain(|it| it.hidden);
    assert_eq!(names(&scene), ["gone", "unseen"]);
}

#[test]
fn a_gradient_becomes_its_mean_colour() {
    let loaded = styled(
        r##"<svg><style>svg .end { stop-color: #0000c8 }</style>
        <linearGradient id="a"><stop offset="50%" stop-color="#c80000"/><stop offset="1" class="end"/></linearGradient>
        <radialGradient id="b" href="#a"/><linearGradient id="loop" href="#loop"/>
        <circle r="1" fill="url(#b) lime"/><circle r="1" fill="url(#loop) lime"/><circle r="1" fill="url(#loop)"/></svg>"##,
    );
    let colors: Vec<_> = loaded.scene.curves.iter().map(fill_color).collect();
    // Red for one half, and half red for the other.
    assert_eq!(colors, [Some([150, 0, 50]), Some([0, 255, 0]), None]);
    assert!(loaded.notes[0].contains("mean colour"));
}

#[test]
fn whatever_is_approximated_gets_a_note() {
    let cases = [
        (r#"opacity=".5""#, "made solid"),
        (r#"fill="rgba(0,0,0,0.1)""#, "less than a quarter"),
        (r#"transform="scale(1 3)""#, "unevenly"),
        (r#"clip-path="circle(2px)""#, "`clip-path`"),
        (r#"style="filter: blur(2px)""#, "`filter`"),
        (r#"stroke-miterlimit="10""#, "miter limits"),
        (r#"paint-order="stroke""#, "`paint-order`"),
        (
            r#"stroke-dasharray="1" stroke-dashoffset="2""#,
            "dashoffset",
        ),
        (r#"stroke-dasharray="1 -1""#, "`stroke-dasharray`"),
        (r#"fill="var(--ink)""#, "`fill`"),
        (r#"fill="url(#nothing)""#, "not in this file"),
    ];
    for (attributes, cause) in cases {
        let svg = format!(r#"<svg><rect width="5" height="5" stroke="red" {attributes}/></svg>"#);
        let notes = styled(&svg).notes;
        assert!(notes.len() == 1 && notes[0].contains(cause), "{notes:?}");
        assert_eq!(read_bytes(&svg).unwrap().notes, [""; 0]);
    }
    let sheet = r#"<svg><style>rect:nth-child(2) { fill: red }</style><circle r="1"/></svg>"#;
    assert!(styled(sheet).notes[0].contains("paint skipped"));
}

#[test]
fn our_own_thin_lines_stay_thin() {
    let scene = styled(&export("out.svg", &read(HARBOUR)).0).scene;
    assert_eq!(scene.curves.len(), 4);
    assert!(scene.to_json().unwrap().contains(r#""version": 1"#));
}

#[test]
fn any_number_gives_a_valid_scene_or_an_error() {
    let numbers = ["0", "-1", "1e-320", "1e11", "1e308", "1e999", "50%"];
    for_seeds(300, |random| {
        let [a, b, c, d] = [(); 4].map(|()| numbers[random.usize(..numbers.len())]);
        let svg = format!(
            r#"<svg><path d="M0 0h1e-9v1e-9zM0 0z" stroke="red" stroke-width="{a}"
            stroke-dasharray="{b} 0" opacity="{c}" transform="scale({d})"/></svg>"#
        );
        assert_eq!(try_styled(&svg).is_some(), read_bytes(&svg).is_ok());
    });
}
