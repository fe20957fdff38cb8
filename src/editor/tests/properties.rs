//! A game's own data stays with its object or its knot through every edit.

use bevy::math::DVec2;

use super::{Bench, at};
use crate::editor::edit::{self, CurveCommand, Edit};
use crate::editor::shell::action::Action;
use crate::editor::state::Selection;
use crate::geometry::{End, Join, Knot, PointId, Spline};
use crate::properties::Properties;

const ROADS: &str = r#"{"version": 2, "curves": [
  {"name": "road", "kind": "spline", "properties": {"toll": 5},
   "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [200, 0]}, {"at": [300, 0]}, {"at": [400, 0]}],
   "cues": [{"knot": 3, "properties": {"fog": true}}]},
  {"name": "lane", "kind": "spline", "properties": {"mud": 1, "toll": 5},
   "knots": [{"at": [400, 0]}, {"at": [400, 100]}]}],
  "followers": [{"name": "cart", "curve": "road", "properties": {"health": 3}}]}"#;

impl Bench {
    /// Where the knots are whose cues have the fog.
    fn foggy_knots(&self) -> Vec<DVec2> {
        let mut found = Vec::new();
        for entry in self.scene().curves {
            for (&knot, cue) in &entry.cues {
                assert_eq!(cue.properties.to_string(), r#"{"fog":true}"#);
                found.extend(entry.curve.point(PointId::Anchor(knot)).map(DVec2::round));
            }
        }
        found
    }

    fn select_knot(&mut self, knot: usize) {
        let road = self.object("road");
        self.insert_resource(Selection::of_point(road, PointId::Anchor(knot)));
    }

    fn join_road_to_lane(&mut self) {
        let edit = Edit::Attach {
            moved: (self.object("road"), End::Last),
            to: (self.object("lane"), End::First),
            join: Join::Corner,
        };
        self.run(edit);
    }

    fn properties_of(&mut self, name: &str) -> Option<String> {
        let object = self.object(name);
        self.world().get(object).map(Properties::to_string)
    }
}

#[test]
fn a_cue_of_properties_alone_stays_on_its_knot_through_each_edit() {
    let edits: [fn(&mut Bench); 6] = [
        |bench| {
            let road = bench.object("road");
            bench.run(Action::Curve(CurveCommand::Insert(road, 0.1)));
        },
        |bench| bench.keys("Delete"),
        |bench| bench.run(Action::Curve(CurveCommand::Break)),
        |bench| bench.run(Action::Curve(CurveCommand::Reverse)),
        Bench::join_road_to_lane,
        |bench| {
            let ends = [at(0, 0), at(400, 0)].map(|end| Knot::new(end, Join::Corner));
            let road = bench.object("road");
            bench.run(Edit::Parts(road, vec![Spline::new(ends, false).into()]));
        },
    ];
    for (index, edit) in edits.into_iter().enumerate() {
        let mut bench = Bench::new(ROADS);
        let before = bench.scene();
        bench.select_knot(1);
        edit(&mut bench);
        assert_ne!(bench.scene(), before, "edit {index}");
        assert_eq!(bench.foggy_knots(), [at(300, 0)], "edit {index}");
        bench.keys("Ctrl+z");
        assert_eq!(bench.scene(), before, "edit {index}");
    }
}

#[test]
fn an_edit_that_moves_or_drops_a_knots_properties_says_so() {
    let mut bench = Bench::new(ROADS);
    let road = bench.object("road");
    edit::reshape(bench.world_mut(), road, |shape| {
        shape.move_point(PointId::Anchor(3), at(300, 20));
    });
    assert_eq!(bench.notice(), "A knot's properties moved by 20 units");
    bench.update();
    bench.select_knot(3);
    bench.keys("Delete");
    assert!(bench.notice().contains("properties went with the knots"));
}

#[test]
fn copies_and_the_parts_of_a_broken_curve_have_the_originals_properties() {
    for keys in ["Ctrl+d", "Ctrl+c Ctrl+v"] {
        let mut bench = Bench::new(ROADS);
        bench.select(&["road"]);
        bench.keys(keys);
        let scene = bench.scene();
        assert_eq!(scene.curves[2].properties.to_string(), r#"{"toll":5}"#);
        assert_eq!(scene.followers[1].properties.get("health"), Ok(3));
        assert_eq!(bench.foggy_knots().len(), 2);
    }
    let mut bench = Bench::new(ROADS);
    bench.select_knot(1);
    bench.run(Action::Curve(CurveCommand::Break));
    assert_eq!(bench.scene().curves[2].properties.get("toll"), Ok(5));
}

#[test]
fn joined_curves_pool_their_properties_and_a_clash_is_told() {
    for (own, notice) in [
        (r#"{"toll": 5, "wide": true}"#, ""),
        (
            r#"{"toll": 9, "wide": true}"#,
            r#"The curves differed in "toll", so the properties of the one that moved gave way"#,
        ),
    ] {
        let mut bench = Bench::new(&ROADS.replace(r#"{"toll": 5}"#, own));
        bench.join_road_to_lane();
        let pooled = bench.properties_of("lane").unwrap();
        assert_eq!(pooled, r#"{"mud":1,"toll":5,"wide":true}"#);
        assert_eq!(bench.notice(), notice);
    }
}

#[test]
fn the_component_goes_with_the_last_key_and_comes_back_on_undo() {
    let mut bench = Bench::new(ROADS);
    let cart = bench.object("cart");
    bench.run(Edit::Properties(cart, Properties::new()));
    assert_eq!(bench.properties_of("cart"), None);
    bench.keys("Ctrl+z");
    assert_eq!(bench.properties_of("cart").unwrap(), r#"{"health":3}"#);
    bench.keys("Ctrl+Shift+z");
    assert_eq!(bench.properties_of("cart"), None);
}
