//! Well-known formats that are not read.

use super::{HARBOUR, open};

#[test]
fn each_is_named_by_its_content_whatever_it_is_called() {
    for (name, content) in [
        (
            "GeoJSON",
            r#"{"type":"LineString","coordinates":[[0,0],[3,4],[9,12]]}"#,
        ),
        (
            "GeoJSON",
            r#"{"version":1,"type":"FeatureCollection","features":[]}"#,
        ),
        ("LDtk", r#"{"jsonVersion":"1.5.3","levels":[]}"#),
        ("Tiled", r#"{"version":"1.10","tiledversion":"1.10.2"}"#),
        ("Lottie", r#"{"v":"5.7","fr":30,"layers":[]}"#),
        (
            "Godot",
            "[gd_scene load_steps=2 format=3]\n\npoints = PackedVector2Array(0, 1, 2, 3)\n",
        ),
        ("Godot", "\u{feff}[gd_resource type=\"Curve2D\"]\n"),
        (
            "DXF",
            "999\r\nby hand\r\n  0\r\nSECTION\r\n  2\r\nENTITIES\r\n",
        ),
        ("WKT", "LINESTRING (0 0, 3 4, 9 12)"),
        ("WKT", "POLYGON((0 0,3 4,9 0,0 0))"),
        ("WKT", "POLYGON Z (\n  (-1.5 0 1,\n  3 4 1,\n  9 0 1)\n)"),
        ("WKT", "MULTIPOINT ((0 0), (3 4))"),
        (
            "WKT",
            "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 3 4))",
        ),
        ("STL", "solid a\n facet normal 0 0 1\n  outer loop\n"),
        ("PDF", "%PDF-1.4\n1 0 obj\n2 0 obj\n"),
    ] {
        for file in ["a.json", "a.txt"] {
            let error = open(file, content).expect_err(content).to_string();
            assert!(
                error.contains(name) && error.contains("not read"),
                "{error}"
            );
            assert!(error.contains("SVG"), "{error}");
        }
    }
}

#[test]
fn xml_is_named_by_its_root_and_the_rest_by_extension() {
    for (file, content, name) in [
        (
            "run.xml",
            "<?xml version=\"1.0\"?><gpx version=\"1.1\"><trk/></gpx>",
            "GPX",
        ),
        ("lap.xlsx", "PK\x03\x04\0\0", "spreadsheet"),
        ("cut.geojson", "{\"type\":", "GeoJSON"),
    ] {
        let error = open(file, content).expect_err(content).to_string();
        assert!(error.contains(name), "{error}");
    }
}

#[test]
fn a_readable_file_is_read_whatever_it_is_called() {
    assert!(open("harbour.geojson", HARBOUR).is_ok());
    assert!(open("curve.fit", "POLYGON (outer wall)\n0 0\n3 4").is_ok());
}

#[test]
fn a_title_that_starts_like_wkt_is_a_title() {
    for title in [
        "POLYGON (UTM 32)",
        "POLYGON (32N)",
        "POLYGON 7 (2024)",
        "POLYGON (2024 05)",
        "LINESTRING (12 points, closed)",
        "MULTIPOINT ()",
        "GEOMETRYCOLLECTION (WGS 84)",
    ] {
        let text = format!("{title}\nx,y\n1,2\n3,5");
        assert!(open("a.csv", &text).is_ok(), "{title}");
    }
}
