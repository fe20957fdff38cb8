//! The commands on typed curves, space curves and surfaces.

use curveyard::formats::read_scene;
use curveyard::geometry::dvec2;

use crate::support::{assert_close, curveyard, steps};

#[test]
fn sample_adds_z_and_info_lists_surfaces() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"{"version": 1, "space_curves": [{"name": "ray", "kind": "bezier", "points": [[0, 0, 0], [3, 0, 4]]}]}"#;
    std::fs::write(folder.path().join("ray.json"), scene).unwrap();
    std::fs::write(
        folder.path().join("tile.txt"),
        "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n",
    )
    .unwrap();
    let run = |line: &str| curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>());
    assert_eq!(
        run("sample ray.json --count 2").stdout,
        "t,distance,x,y,angle,curvature,z\n0,0,0,0,0,0,0\n1,5,3,0,0,0,4\n"
    );
    assert_eq!(
        run("info tile.txt --json").stdout,
        "{\"curves\":[],\"surfaces\":[{\"name\":\"tile\",\"patches\":1}],\"junctions\":[]}\n"
    );
    assert!(
        run("nearest ray.json 0 0")
            .stderr
            .contains("is a space curve")
    );
    assert!(
        run("convert tile.txt tile.svg")
            .stderr
            .contains("surfaces left out")
    );
}

#[test]
fn fit_and_svg_give_each_of_two_circles_a_closed_spline() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"{"version": 1, "curves": [{"name": "eyes", "kind": "implicit", "f": "(abs(x) - 1)² + y² - 1/4",
      "bounds": [-2, -2, 2, 2]}]}"#;
    std::fs::write(folder.path().join("in.json"), scene).unwrap();
    let line = [
        "fit",
        "in.json",
        "--segments",
        "4",
        "-o",
        "out.json",
        "--json",
    ];
    let report: serde_json::Value =
        serde_json::from_str(&curveyard(folder.path(), &line).stdout).unwrap();
    let distance = report["frechet"].as_f64().unwrap();
    assert!(report["segments"] == 8 && distance < 1e-3, "{report}");

    curveyard(folder.path(), &["convert", "in.json", "out.svg"]);
    let drawn = curveyard::formats::read_file(folder.path().join("out.svg"))
        .unwrap()
        .scene
        .curves;
    assert_eq!(
        drawn
            .iter()
            .map(|entry| entry.curve.is_closed())
            .collect::<Vec<_>>(),
        [true, true]
    );

    let curves = read_scene(folder.path().join("out.json"))
        .unwrap()
        .scene
        .curves;
    assert_eq!(
        curves.iter().map(|entry| &entry.name).collect::<Vec<_>>(),
        ["eyes", "eyes part 2"]
    );
    let paths: Vec<_> = curves
        .iter()
        .map(|entry| entry.curve.path().unwrap())
        .collect();
    assert!(paths[0].at(0.0).position().x * paths[1].at(0.0).position().x < 0.0);
    for path in paths {
        assert!(path.is_closed());
        for t in steps(50) {
            assert_close(
                path.at(t).position().abs().distance(dvec2(1.0, 0.0)),
                0.5,
                distance + 1e-6,
            );
        }
    }
}
