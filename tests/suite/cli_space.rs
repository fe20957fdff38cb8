//! The commands on space curves and surfaces.

use crate::support::curveyard;

#[test]
fn sample_adds_z_and_info_lists_surfaces() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"{"version": 1, "space_curves": [{"name": "ray", "kind": "bezier", "points": [[0, 0, 0], [3, 0, 4]]}]}"#;
    std::fs::write(folder.path().join("ray.json"), scene).unwrap();
    std::fs::write(folder.path().join("tile.txt"), "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n").unwrap();
    let run = |line: &str| curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>());
    assert_eq!(
        run("sample ray.json --count 2").stdout,
        "t,distance,x,y,angle,curvature,z\n0,0,0,0,0,0,0\n1,5,3,0,0,0,4\n"
    );
    assert_eq!(
        run("info tile.txt --json").stdout,
        "{\"curves\":[],\"surfaces\":[{\"name\":\"tile\",\"patches\":1}]}\n"
    );
    assert!(run("nearest ray.json 0 0").stderr.contains("is a space curve"));
    assert!(run("convert tile.txt tile.svg").stderr.contains("surfaces left out"));
}
