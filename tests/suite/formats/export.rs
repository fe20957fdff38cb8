//! SVG, Canvas calls and samples out.

use curveyard::formats::{CurveEntry, FollowerEntry, Scene, write_file};
use curveyard::geometry::{Curve, Path, dvec2};
use curveyard::motion::Repeat;

use super::{HARBOUR, names, open, read};
use crate::support::{assert_close, for_seeds, points, random_points, steps};

pub(super) fn export(name: &str, scene: &Scene) -> (String, Vec<String>) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let notes = write_file(folder.path().join(name), scene).expect("the scene can be written");
    (
        std::fs::read_to_string(folder.path().join(name)).expect("the file is there"),
        notes,
    )
}

fn round_trip(name: &str, scene: &Scene) -> Scene {
    open(name, export(name, scene).0)
        .expect("our own file reads")
        .scene
}

fn scene_of(curves: impl IntoIterator<Item = CurveEntry>) -> Scene {
    let mut scene = Scene::default();
    scene.curves.extend(curves);
    scene
}

fn line(name: &str) -> CurveEntry {
    CurveEntry::new(name, Curve::Bezier(points(&[(0, 0), (300, 400)])))
}

#[test]
fn svg_reads_back_to_the_bit() {
    let mut scene = read(HARBOUR);
    scene.curves.truncate(3);
    scene.curves.push(CurveEntry::new(
        "far",
        Curve::Bezier(vec![dvec2(5e6 + 0.1, 1.0 / 3.0), dvec2(-1e12, 1e-9)]),
    ));
    let back = round_trip("a.svg", &scene);
    assert_eq!(names(&back), names(&scene));
    for (before, after) in scene.curves.iter().zip(&back.curves) {
        let shape = |entry: &CurveEntry| {
            let path = entry.curve.path().unwrap();
            (
                path.segments()
                    .iter()
                    .map(|s| s.bezier().clone())
                    .collect::<Vec<_>>(),
                path.is_closed(),
                entry.color,
            )
        };
        assert_eq!(shape(after), shape(before));
    }
    assert_eq!(round_trip("a.svg", &Scene::default()), Scene::default());
}

#[test]
fn approximations_keep_the_tolerance_that_they_state() {
    for_seeds(8, |random| {
        let count = random.usize(5..16);
        let scene = scene_of([CurveEntry::new(
            "high",
            Curve::Bezier(random_points(random, count)),
        )]);
        let exact = scene.curves[0].curve.path().unwrap();
        for (name, share) in [("a.svg", 1e-5), ("a.csv", 1e-4)] {
            let (text, notes) = export(name, &scene);
            let stated: f64 = notes[0]
                .split(' ')
                .find_map(|word| word.parse().ok())
                .unwrap();
            let near = open(name, text).unwrap().scene.curves[0]
                .curve
                .path()
                .unwrap();
            let gap = |a: &Path, b: &Path| {
                steps(151)
                    .map(|t| b.nearest(a.at(t).position()).gap)
                    .fold(0.0, f64::max)
            };
            let (gap, promised) = (
                gap(&exact, &near).max(gap(&near, &exact)),
                share * exact.bounds().size().length(),
            );
            assert!(
                gap <= promised && promised <= stated && stated < 1.2 * promised,
                "{name}: {gap}, {stated}"
            );
        }
    });
}

#[test]
fn samples_keep_corners_and_tell_curves_apart() {
    let mut scene = open("bend.csv", "0,0\n-30,0\n-30,-10").unwrap().scene;
    scene.curves.push(line("rise"));
    let back = round_trip("a.csv", &scene);
    assert_eq!(back.curves[0], scene.curves[0]);
    assert!(
        back.curves[1]
            .curve
            .anchors()
            .eq(points(&[(0, 0), (300, 400)]))
    );
}

#[test]
fn svg_is_shown_at_a_size_for_a_screen_and_still_reads_back() {
    // With its margins, the picture is 44 by 34 times the scale.
    for (scale, width) in [(1e-6, 600.0), (0.1, 600.0), (20.0, 880.0), (1e6, 1600.0)] {
        let ends = vec![dvec2(10.0, -5.0) * scale, dvec2(50.0, 25.0) * scale];
        let scene = scene_of([CurveEntry::new("rise", Curve::Bezier(ends.clone()))]);
        let (svg, notes) = export("a.svg", &scene);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let size = |name| {
            document
                .root_element()
                .attribute(name)
                .unwrap()
                .parse()
                .unwrap()
        };
        assert_close(size("width"), width, 1e-3);
        assert_close(size("height"), width * 34.0 / 44.0, 1e-3);
        assert!(notes.is_empty(), "{notes:?}");
        assert!(
            round_trip("a.svg", &scene).curves[0]
                .curve
                .anchors()
                .eq(ends)
        );
    }
}

#[test]
fn svg_notes_coordinates_that_a_browser_cannot_tell_apart() {
    let ends = points(&[(500_000, 5_000_000), (500_020, 5_000_010)]);
    let scene = scene_of([CurveEntry::new("survey", Curve::Bezier(ends))]);
    assert!(export("a.svg", &scene).1[0].contains("single precision"));
}

#[test]
fn canvas_calls_match_the_degrees() {
    let (script, notes) = export("a.js", &read(HARBOUR));
    let calls: Vec<_> = script
        .lines()
        .filter_map(|line| line.trim().strip_prefix("ctx."))
        .collect();
    let buoys = "moveTo(0, 0); bezierCurveTo(20, 0, 40, -10, 40, -40); quadraticCurveTo(40, -80, -60, 0); \
        lineTo(0, 0); closePath();";
    assert_eq!(calls[2..7].join(" "), buoys);
    assert!(
        notes[0].starts_with("followers left out") && notes[1].starts_with("flocks left out"),
        "{notes:?}"
    );
}

#[test]
fn what_is_hidden_stays_hidden() {
    let mut scene = scene_of([line("rise")]);
    scene.followers.push(FollowerEntry::new("car", "rise"));
    for hidden in [false, true] {
        (scene.curves[0].hidden, scene.followers[0].hidden) = (hidden, hidden);
        assert_eq!(
            export("a.svg", &scene).0.contains(r#"to="visible""#),
            !hidden
        );
        assert_eq!(export("a.js", &scene).0.contains("hidden: true"), hidden);
    }
}

#[test]
fn a_small_scene_cannot_fill_memory_with_its_export() {
    let mut scene = scene_of([line("rise")]);
    scene.followers.push(FollowerEntry::new("car", "rise"));
    let convoy = &mut scene.followers[0];
    // In full this would be about 9 GB.
    (convoy.count, convoy.motion.repeat, convoy.motion.grip) =
        (1_000_000, Repeat::PingPong, Some(1.0));
    let folder = tempfile::tempdir().unwrap();
    assert!(
        write_file(folder.path().join("a.svg"), &scene)
            .unwrap_err()
            .to_string()
            .contains("256 MiB")
    );
}

#[test]
fn names_stay_text() {
    let given = [
        "\"/><script>go()</script>",
        "=cmd|'a'!A1",
        "a\n\"b\", 1; 2; 3 */\u{2028}\\",
        "#1 & é",
        "curve-1",
    ];
    let mut scene = scene_of(given.map(line));
    scene.followers.push(FollowerEntry::new(given[0], given[0]));
    scene.caption = format!("{}\u{1}", given[0]);
    assert_eq!(names(&round_trip("a.svg", &scene)), given);
    assert_eq!(names(&round_trip("a.csv", &scene)), given);
    assert!(!export("a.svg", &scene).0.contains("<script"));
    assert!(export("a.csv", &scene).0.contains(",'=cmd"));

    let (script, _) = export("a.js", &scene);
    let literals = script
        .lines()
        .filter_map(|line| line.trim().strip_prefix("name: ")?.strip_suffix(','));
    assert_eq!(
        literals
            .map(|literal| serde_json::from_str::<String>(literal).unwrap())
            .collect::<Vec<_>>(),
        given
    );
    assert!(script.is_ascii() && !script.contains('<'));
}
