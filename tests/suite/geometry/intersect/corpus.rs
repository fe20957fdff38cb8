//! Published cases, from the folder that `CURVEYARD_CORPUS` names.

use serde::Deserialize;
use serde_json::Value;

use super::*;

#[derive(Deserialize)]
struct Entry {
    id: Value,
    #[serde(rename = "type")]
    kind: String,
    a: Vec<DVec2>,
    b: Vec<DVec2>,
    hits: Vec<Hit>,
}

#[derive(Deserialize)]
struct Hit {
    t_a: f64,
    t_b: f64,
}

#[test]
#[ignore = "needs CURVEYARD_CORPUS"]
fn every_published_case_is_right() {
    let folder = std::env::var_os("CURVEYARD_CORPUS").expect("CURVEYARD_CORPUS names a folder");
    let text =
        std::fs::read_to_string(std::path::Path::new(&folder).join("intersections.json")).unwrap();
    let entries: Vec<Entry> = serde_json::from_str(&text).unwrap();
    assert!(!entries.is_empty());
    for Entry {
        id,
        kind,
        a,
        b,
        hits,
    } in entries
    {
        println!("case {id}");
        let (a, b) = (bezier_on(&a), bezier_on(&b));
        let tangent = (kind == "standard").then_some(false);
        let points: Vec<_> = hits.iter().map(|hit| (hit.t_a, hit.t_b, tangent)).collect();
        // The hits of this case are the ends of an overlap.
        let case = if id == 20 {
            Case::segments(&a, &b, &[])
                .overlap([hits[0].t_a, hits[1].t_a], [hits[0].t_b, hits[1].t_b])
        } else {
            Case::segments(&a, &b, &points)
        };
        let found = a.intersect(&b);
        assert!(kind != "tangent" || found.points().iter().any(|point| point.tangent));
        case.compare(&found);
        case.check();
    }
}
