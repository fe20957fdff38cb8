//! Point lists in.

use curveyard::formats::{Format, read_bytes};
use curveyard::geometry::{Curve, Join, Knot, Spline};

use super::{HARBOUR, names, open, read};
use crate::support::points;

fn polyline(pairs: &[(f64, f64)]) -> Curve {
    Spline::new(
        points(pairs)
            .into_iter()
            .map(|at| Knot::new(at, Join::Corner)),
        false,
    )
    .into()
}

fn clean() -> Curve {
    polyline(&[(1.5, -2.0), (1234.25, 4.0), (0.0, 6.5)])
}

#[test]
fn usual_forms_read_as_the_clean_list_without_a_note() {
    let forms = [
        "1.5,-2\n1234.25,4\n0,6.5",
        "1.5, -2\r\n\r\n1234.25, 4\r\n,\r\n0, 6.5\r\n\x1a",
        "1.5\t-2\r1234.25\t4\r0\t6.5\r",
        "1.5\t\t-2\n1234.25\t4\n0\t\t6.5\n",
        "  1.5   −2\n 1.23425D+03 \t+4 # far\n0 6.5",
        "1,5 -2\n1234,25 4\n0 6,5",
        "sep=;\nx;y\n1,5;-2\n1.234,25;4\n0;6,5",
        "1,5|-2\n1\u{a0}234,25|4\n0|6,5",
        "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"1234,25\",\"4\"\n\"0\",\"6,5\"",
        "1.5,-2\n\"1,234.25\",4 // far\n0,6.5",
        "# x and y of a \"lap\n1.5 -2\n% turn\n1234.25 4\n// end\n0 6.5",
        "id,Y [m],note,X (m)\n1,-2,\"a,\n\"\"b\"\"\",1.5\n2,4,5\" pipe,1234.25\n3,6.5,\"1; 2; 3\",0",
        "# y_m,x_err,x_m\n-2,9,1.5\n4,9,1234.25\n6.5,9,0",
        "# columns: t y x\n0 -2 1.5\n1 4 1234.25\n2 6.5 0",
        "y (m) x (m)\n-2 1.5\n4 1234.25\n6.5 0",
        "posY,posX\n-2,1.5\n4,1234.25\n6.5,0",
        "```csv\n1.5,-2\n1234.25,4\n0,6.5\n```",
        "start,1.5,-2\nturn 1,1234.25,4\n7,0,6.5",
        "[\n  [1.5, -2],\n  [1234.25, 4],\n  [0, 6.5]\n]",
        "[[1.5, -2], [1234.25, 4], [0, 6.5]]",
        "(1.5, -2) (1234.25, 4) (0, 6.5)",
        "{1.5, -2},\n{1234.25, 4},\n{0, 6.5}",
    ];
    for text in forms {
        let loaded = read_bytes(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(
            (&loaded.scene.curves[0].curve, loaded.notes),
            (&clean(), vec![]),
            "{text:?}"
        );
    }
}

#[test]
fn what_is_skipped_or_guessed_is_said() {
    let cases = [
        (
            "a,1.5,-2\nb,1234.25,4\nc,0,6.5\nTotal:,1235.75,8.5",
            "line 4: skipped as a total",
        ),
        ("lat,lon\n-2,1.5\n4,1234.25\n6.5,0", "not projected"),
        ("NACA 2412\n1.5 -2\n1234.25 4\n0 6.5", "NACA 2412"),
        ("Lap 3 2024\n\nx,y\n1.5,-2\n1234.25,4\n0,6.5", "Lap 3 2024"),
        ("y,x\nm,m\n-2,1.5\n4,1234.25\n6.5,0", "m,m"),
        ("Plot of x and y\n1.5 -2\n1234.25 4\n0 6.5", "Plot of"),
        ("1.5,-2,7\n1234.25,4,7\n0,6.5,7", "columns 1 and 2"),
        ("1.5,-2\n#8,8\n1234.25,4\n0,6.5", "line 2"),
    ];
    for (text, part) in cases {
        let loaded = read_bytes(text).unwrap();
        assert_eq!(loaded.scene.curves[0].curve, clean(), "{text:?}");
        assert!(
            loaded.notes.concat().contains(part),
            "{text:?}: {:?}",
            loaded.notes
        );
    }
    let loaded = read_bytes("1,250;2\n3;4,500").unwrap();
    assert_eq!(
        loaded.scene.curves[0].curve,
        polyline(&[(1.25, 2.0), (3.0, 4.5)])
    );
    assert!(loaded.notes[0].contains("decimal"));
}

#[test]
fn a_row_that_is_no_point_is_an_error_that_names_it() {
    let cases = [
        ("x,y\n1,2\n3,oops\n5,6", "line 3: y is not a number: `oops`"),
        ("x,y\n1,\n3,4\n5,6", "line 2: y is missing"),
        ("x,y\nn/a,n/a\n3,4\n5,6", "line 2: x is not a number"),
        ("1O,2\n3,4\n5,6", "line 1: x is not a number"),
        ("1 NaN\n3 4\n5 6", "line 1: y is not a number"),
        ("1,2\n#N/A,4\n5,6", "line 2: x is not a number"),
        ("1,2\nNaN,4\n5,6", "line 2: x is not a number"),
        ("1,2\n3,4\nthe end", "line 3"),
        ("1,2\n3,1e13", "line 2: y is beyond the limit"),
        ("1,2\n3,5,4,5\n5,6", "line 2: expected 2 columns"),
        ("x,y\n1,5,2,5\n3,5,4,5", "decimal commas"),
        ("1,234\t2\n3\t4,500", "thousands"),
        (
            "1,5;2\n3.5;4",
            "line 2 has a decimal point and line 1 a decimal comma",
        ),
        ("x1,y1,x2,y2\n1,2,3,4\n5,6,7,8", "several columns"),
        ("point id y x\n1 2 3\n4 5 6", "one word for each column"),
        ("1\n2\n3", "two numbers"),
        ("1,2", "two points"),
        ("", "no points"),
    ];
    for (text, part) in cases {
        let error = read_bytes(text).expect_err(text).to_string();
        assert!(error.contains(part), "{text:?}: {error}");
    }
}

#[test]
fn encodings_and_extensions_make_no_difference() {
    let text = "Höhe;y;x\r\n9;-2;1,5\r\n9;4;1234,25\r\n9;6,5;0\r\n";
    let files = [
        ("lap.csv", format!("\u{feff}{text}").into_bytes()),
        (
            "lap.TSV",
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "lap.txt",
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect(),
        ),
        ("lap.dat", text.chars().map(|c| c as u8).collect()),
        (
            "lap",
            encoding_rs::SHIFT_JIS
                .encode(&text.replace("Höhe", "高さ"))
                .0
                .into_owned(),
        ),
        (
            "lap.csv",
            encoding_rs::GBK
                .encode(&text.replace("Höhe", "坐标位置"))
                .0
                .into_owned(),
        ),
    ];
    for (name, bytes) in files {
        let loaded = open(name, bytes).unwrap();
        assert_eq!(
            (loaded.format, names(&loaded.scene)),
            (Format::PointList, vec!["lap"])
        );
        assert_eq!(loaded.scene.curves[0].curve, clean(), "{name}");
    }
    let scene = open("harbour.txt", HARBOUR).unwrap();
    assert_eq!((scene.format, scene.scene), (Format::Scene, read(HARBOUR)));
    assert!(
        open("photo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
            .unwrap_err()
            .to_string()
            .contains("not text")
    );
}

#[test]
fn lists_past_a_limit_are_refused() {
    assert!(
        read_bytes("1,2\n".repeat(2_100_000))
            .unwrap_err()
            .cause
            .contains("2000000")
    );
    assert!(
        read_bytes("1,".repeat(600_000))
            .unwrap_err()
            .cause
            .contains("1 MiB")
    );
}
