//! Patch files in, and OBJ out.

use curveyard::formats::{Scene, gallery, read_file, write_file};
use curveyard::geometry::{DVec3, Surface, TriangleMesh, dvec3};

fn read(name: &str, text: &str) -> Result<Scene, String> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    std::fs::write(folder.path().join(name), text).expect("it can be written");
    read_file(folder.path().join(name))
        .map(|loaded| loaded.scene)
        .map_err(|error| error.to_string())
}

/// A flat net of four by four, with `within` between the points of a row.
fn net(within: &str) -> String {
    (0..4)
        .map(|y| {
            (0..4)
                .map(|x| format!("{x} {y} 0.5"))
                .collect::<Vec<_>>()
                .join(within)
                + "\n"
        })
        .collect()
}

#[test]
fn every_form_reads_as_the_same_patch_whatever_its_extension() {
    let indices = (1..=16)
        .map(|index| index.to_string())
        .collect::<Vec<_>>()
        .join(",");
    let forms = [
        format!("1\n3 3\n{}", net("\n")),
        format!("\u{feff}# a sheet\n\n1\n3 3 # degrees\n{}", net("\n")).replace('\n', "\r\n"),
        format!("1\n4 4\n{}", net("  ")),
        format!("1\n{indices}\n16\n{}", net("\n").replace(' ', ",")),
    ];
    let rows: Vec<Vec<_>> = (0..4)
        .map(|y| (0..4).map(|x| dvec3(x.into(), y.into(), 0.5)).collect())
        .collect();
    for text in forms {
        for name in ["sheet.bpt", "sheet.txt", "sheet.csv", "sheet"] {
            let scene = read(name, &text).unwrap();
            assert!(
                matches!(&scene.surfaces[0].surface, Surface::Patches(read) if read.len() == 1 && read[0].rows == rows),
                "{text}"
            );
        }
    }
    assert_eq!(
        read("counted.txt", "3\n0 0\n1 1\n2 0\n").map_or(0, |scene| scene.surfaces.len()),
        0
    );
}

#[test]
fn faults_name_their_line() {
    let cases = [
        (format!("2\n3 3\n{}", net("\n")), "line 18: the file ends"),
        (
            format!("1\n3 3\n{}", net("\n").replace("2 1", "2 nan")),
            "line 9: expected a coordinate",
        ),
        (format!("1\n3 3\n{}7", net("\n")), "line 19: there is more"),
        (
            format!("1\n{}\n16\n{}", "17 ".repeat(16), net("\n")),
            "reaches the index 17",
        ),
        (
            format!("1\n3 3\n{}7", net("\n")).replace('\n', "\r"),
            "line 19: there is more",
        ),
        (
            format!("1\n3 3\n{}", net("\n").replace("0.5", "1/2")),
            "line 3: expected a coordinate",
        ),
        (
            "99999999999\n3 3\n0 0 0".into(),
            "line 1: expected a number of patches",
        ),
    ];
    for (text, expected) in cases {
        let error = read("bad.bpt", &text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    let error = read(
        "bad.json",
        r#"{"version": 1, "surfaces": [{"name": "a", "profile": "b", "axis": "y"}]}"#,
    )
    .unwrap_err();
    assert!(
        error.contains("surfaces[0].profile: there is no curve"),
        "{error}"
    );
}

#[test]
fn an_obj_has_faces_that_turn_about_their_normals() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut scene) = (
        folder.path().join("out.obj"),
        gallery::scene("vase").unwrap(),
    );
    scene
        .surfaces
        .extend(gallery::scene("patch").unwrap().surfaces);
    assert_eq!(write_file(&path, &scene).unwrap(), [""; 0]);
    let text = std::fs::read_to_string(&path).unwrap();
    let tagged = |tag| {
        text.lines()
            .filter_map(move |line| line.strip_prefix(tag))
            .map(|rest: &str| rest.split(' ').collect::<Vec<_>>())
    };
    let vectors = |tag| -> Vec<_> {
        tagged(tag)
            .map(|words| DVec3::from_array([0, 1, 2].map(|i| words[i].parse().unwrap())))
            .collect()
    };
    let (points, normals) = (vectors("v "), vectors("vn "));
    assert_eq!((tagged("o ").count(), points.len()), (2, normals.len()));
    assert!(tagged("f ").count() > 1000);
    for face in tagged("f ") {
        let [a, b, c] = [0, 1, 2].map(|i| {
            face[i]
                .split_once("//")
                .unwrap()
                .0
                .parse::<usize>()
                .unwrap()
                - 1
        });
        assert!(
            (points[b] - points[a])
                .cross(points[c] - points[a])
                .normalize()
                .dot(normals[a])
                > 0.9,
            "{face:?}"
        );
    }
    assert!(write_file(&path, &Scene::default()).is_err());
}

mod corpus {
    use super::*;

    #[test]
    #[ignore = "needs CURVEYARD_CORPUS"]
    fn teapots_have_32_patches_and_upright_normals_at_both_poles() {
        let folder =
            std::path::PathBuf::from(std::env::var_os("CURVEYARD_CORPUS").unwrap()).join("patches");
        for name in [
            "teapot.bpt",
            "teapot-comments.bpt",
            "teapot-tall-crlf.bpt",
            "newell-teapot.txt",
        ] {
            let scene = read_file(folder.join(name)).unwrap().scene;
            let patches = scene.patches(&scene.surfaces[0]).unwrap();
            assert_eq!(patches.len(), 32, "{name}");
            let mut poles = TriangleMesh::new(&patches).vertices;
            poles.retain(|vertex| vertex.position.truncate().length() < 1e-12);
            assert_eq!(poles.len(), 8 * 17, "{name}");
            assert!(
                poles.iter().all(|pole| pole
                    .normal
                    .distance(DVec3::Z * (pole.position.z - 1.0).signum())
                    < 1e-5),
                "{name}"
            );
        }
    }
}
