//! Editing curves that are dressed as roads.

use super::{Bench, TWO_CURVES, at};
use crate::ecs::RoadLayout;
use crate::editor::edit::{self, CurveCommand, Edit};
use crate::editor::state::Selection;
use crate::geometry::{End, Join};

const ROADS: &str = r#"{"version": 2, "curves": [
    {"name": "main", "kind": "spline", "stroke": {"width": 80}, "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [200, 0]}, {"at": [300, 0]}]},
    {"name": "lane", "kind": "spline", "stroke": {"width": 20}, "knots": [{"at": [300, 0]}, {"at": [400, 0]}]}],
  "props": [{"name": "trees", "curve": "main", "offset": 50, "image": "built-in:tree"}]}"#;

impl Bench {
    /// Each knot of the first curve that has a width, with that.
    fn knot_widths(&self) -> Vec<(usize, f64)> {
        let cues = self.scene().curves[0].cues.clone().into_iter();
        cues.filter_map(|(knot, cue)| Some((knot, cue.width?)))
            .collect()
    }
}

#[test]
fn a_roads_first_width_cue_changes_nothing_and_can_make_a_bulge() {
    let mut bench = Bench::new(ROADS);
    let main = bench.object("main");
    edit::add_cue(bench.world_mut(), main, 0.5, edit::NewCue::Width);
    assert_eq!(bench.scene().curves[0].free_cues[0].cue.width, Some(80.0));
    assert_eq!(bench.knot_widths(), [(1, 80.0), (2, 80.0)]);
}

#[test]
fn joined_roads_keep_their_widths_and_each_part_of_a_broken_one_its_props() {
    let mut bench = Bench::new(ROADS);
    let [main, lane] = ["main", "lane"].map(|name| bench.object(name));
    bench.run(Edit::Attach {
        moved: (lane, End::First),
        to: (main, End::Last),
        join: Join::Corner,
    });
    assert_eq!(bench.knot_widths(), [(0, 80.0), (3, 80.0), (4, 20.0)]);
    bench.run(Edit::Break(main, [2].into()));
    let scene = bench.scene();
    let [first, second] = &scene.props[..] else {
        panic!("there are two rows")
    };
    assert_eq!(
        (second.props, &second.artwork),
        (first.props, &first.artwork)
    );
    assert_eq!(second.curve, scene.curves[1].name);
}

#[test]
fn a_click_anywhere_on_a_road_selects_it() {
    let mut bench =
        Bench::new(&ROADS.replace(r#""version": 2,"#, r#""version": 2, "view": {"zoom": 1},"#));
    let selected = |bench: &Bench| bench.world().resource::<Selection>().object;
    bench.click(at(120, -45));
    assert_eq!(selected(&bench), None);
    bench.click(at(120, -35));
    assert_eq!(selected(&bench), Some(bench.object("main")));
}

#[test]
fn both_parts_of_a_broken_road_are_roads() {
    let dressed = r#""name": "wave", "stroke": {"width": 30}, "fill": {}, "z": 3,"#;
    let mut bench = Bench::new(&TWO_CURVES.replace(r#""name": "wave","#, dressed));
    let wave = bench.object("wave");
    bench.run(Edit::Break(wave, [1].into()));
    let curves = bench.scene().curves;
    let dress = |index: usize| (&curves[index].stroke, &curves[index].fill, curves[index].z);
    assert!(curves[0].stroke.is_some() && curves[0].fill.is_some());
    assert_eq!(dress(2), dress(0));
}

#[test]
fn a_taper_survives_a_break_and_a_road_a_join() {
    let level = r#"{"version": 2, "curves": [
        {"name": "river", "kind": "spline", "stroke": {"width": 5}, "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [400, 0]}],
         "cues": [{"knot": 0, "width": 20}, {"knot": 2, "width": 60}]},
        {"name": "plain", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [-100, 0]}]}]}"#;
    let mut bench = Bench::new(level);
    let [river, plain] = ["river", "plain"].map(|name| bench.object(name));
    bench.run(Edit::Break(river, [1].into()));
    let widths = |bench: &Bench, index: usize| -> Vec<_> {
        let cues = bench.scene().curves[index].cues.clone();
        cues.values()
            .filter_map(|cue| Some(cue.width?.round()))
            .collect()
    };
    assert_eq!(
        [widths(&bench, 0), widths(&bench, 2)],
        [[20.0, 30.0], [30.0, 60.0]]
    );
    bench.run(Edit::Attach {
        moved: (river, End::First),
        to: (plain, End::Last),
        join: Join::Corner,
    });
    assert_eq!(
        bench.scene().curves[0].stroke.as_ref().map(|it| it.width),
        Some(5.0)
    );
}

const POND: &str = r#"{"version": 2, "view": {"zoom": 1}, "curves": [
    {"name": "pond", "kind": "spline", "closed": true, "fill": {"rule": "evenodd"}, "holes": ["isle"],
     "knots": [{"at": [0, 0]}, {"at": [300, 0]}, {"at": [300, 300]}, {"at": [0, 300]}]},
    {"name": "isle", "kind": "spline", "closed": true, "knots": [{"at": [20, 200]}, {"at": [60, 200]}, {"at": [20, 240]}]}]}"#;

impl Bench {
    fn join_ends(&mut self, moved: (&str, End), to: (&str, End)) {
        let [moved, to] = [moved, to].map(|(name, end)| (self.object(name), end));
        let join = Join::Corner;
        self.run(Edit::Attach { moved, to, join });
    }

    /// How wide the road "main" is where it passes each of `xs` on the x axis.
    fn widths_at<const N: usize>(&mut self, xs: [i32; N]) -> [f64; N] {
        let main = self.object("main");
        let path = self.curve(0).path().expect("it is valid");
        let road = self.world().get::<RoadLayout>(main).expect("it is a road");
        xs.map(|x| {
            (road.widths)
                .at(path.at(path.nearest(at(x, 0)).t).distance())
                .round()
        })
    }

    fn holes(&self) -> Vec<String> {
        let curves = self.scene().curves;
        curves.iter().map(|curve| curve.holes.join(" ")).collect()
    }
}

/// The curves of `ROADS`, with cues.
fn roads_with(main: &str, lane: &str) -> Bench {
    let with_cues = |level: &str, name, cues| {
        let name = format!(r#""name": "{name}","#);
        level.replace(&name, &format!(r#"{name} "cues": [{cues}],"#))
    };
    let level = ROADS.replace(r#""version": 2,"#, r#""version": 2, "view": {"zoom": 1},"#);
    Bench::new(&with_cues(&with_cues(&level, "main", main), "lane", lane))
}

#[test]
fn a_step_in_width_stays_on_the_ground() {
    for first in [r#""t": 0.3333333333333333"#, r#""knot": 1"#] {
        let step = format!(r#"{{{first}, "width": 10}}, {{"t": 0.3333333333333333, "width": 50}}"#);
        let mut bench = roads_with(&step, "");
        let main = bench.object("main");
        for command in [
            CurveCommand::Reverse,
            CurveCommand::Insert(main, 0.1),
            CurveCommand::Reverse,
            CurveCommand::Insert(main, 0.1),
        ] {
            bench.select(&["main"]);
            bench.run(move |world: &mut bevy::prelude::World| command.apply(world));
            assert_eq!(bench.widths_at([90, 110]), [10.0, 50.0], "{first}");
        }
        let knot = bench.anchors(0).iter().position(|&it| it == at(100, 0));
        bench.run(Edit::Break(main, [knot.unwrap()].into()));
        let rest = bench.object("main 1");
        let rest = bench.world().get::<RoadLayout>(rest).unwrap();
        assert_eq!(rest.widths.at(10.0), 50.0);
        assert_eq!(bench.widths_at([90]), [10.0]);
    }
    // Joining two like ends turns the one that moves round.
    let mut bench = roads_with("", r#"{"t": 0.5, "width": 10}, {"t": 0.5, "width": 80}"#);
    bench.select(&["lane"]);
    bench.run(|world: &mut bevy::prelude::World| CurveCommand::Reverse.apply(world));
    bench.join_ends(("lane", End::Last), ("main", End::Last));
    assert_eq!(bench.widths_at([349, 351]), [11.0, 80.0]);
}

#[test]
fn joining_what_was_broken_leaves_one_row_of_props_and_claims_no_loss() {
    let mut bench = roads_with(r#"{"knot": 0, "width": 10}, {"knot": 3, "width": 40}"#, "");
    let main = bench.object("main");
    let before = bench.scene().props;
    bench.run(Edit::Break(main, [2].into()));
    bench.join_ends(("main 1", End::First), ("main", End::Last));
    assert_eq!(bench.scene().props, before);
    assert_eq!(bench.widths_at([100, 250]), [20.0, 35.0]);
    assert_eq!(bench.notice(), "");
    bench.keys("Ctrl+z");
    assert_eq!(bench.scene().props.len(), 2);
}

#[test]
fn a_join_keeps_the_marker_of_the_end_that_moves_and_tapers_over_one_segment() {
    let mut bench = roads_with(
        r#"{"knot": 3, "wait": 2}"#,
        r#"{"knot": 0, "marker": "gate"}"#,
    );
    let lane = bench.object("lane");
    bench.run(move |world: &mut bevy::prelude::World| CurveCommand::Insert(lane, 0.2).apply(world));
    bench.join_ends(("lane", End::First), ("main", End::Last));
    let cue = bench.scene().curves[0].cues[&3].clone();
    assert_eq!((cue.marker.as_deref(), cue.wait), (Some("gate"), 2.0));
    assert_eq!(bench.widths_at([290, 310, 330]), [80.0, 50.0, 20.0]);
    assert_eq!(
        bench.notice(),
        "The widths differed, so the road tapers beside the join"
    );
}

#[test]
fn an_island_stays_in_its_pond_through_a_break_and_a_join() {
    let mut bench = Bench::new(POND);
    let pond = bench.object("pond");
    bench.run(Edit::Break(pond, [0, 2].into()));
    assert_eq!(bench.holes(), ["", "", "isle"]);
    bench.join_ends(("pond 1", End::First), ("pond", End::Last));
    assert_eq!(bench.holes(), ["isle", ""]);
    bench.keys("Ctrl+z Ctrl+z");
    assert_eq!(bench.scene().curves, super::scene(POND).curves);
}

#[test]
fn a_copy_of_a_pond_has_an_island_of_its_own() {
    let mut bench = Bench::new(POND);
    bench.select(&["pond"]);
    bench.keys("Ctrl+d");
    assert_eq!(bench.holes(), ["isle", "", "isle 1", ""]);
    let moved_by = |old, new| bench.anchors(new)[0] - bench.anchors(old)[0];
    assert_eq!([moved_by(0, 2), moved_by(1, 3)], [at(16, -16); 2]);
}

#[test]
fn a_selected_road_with_no_width_cue_has_handles_that_set_all_of_it() {
    let mut bench = roads_with("", "");
    bench.select(&["lane"]);
    bench.drag(at(150, -47), at(150, -57));
    assert_eq!(bench.widths_at([0, 300]), [80.0; 2]);
    bench.select(&["main"]);
    bench.drag(at(150, -47), at(150, -57));
    assert_eq!(bench.widths_at([0, 300]), [100.0; 2]);
    assert!(bench.knot_widths().is_empty() && bench.scene().curves[0].free_cues.is_empty());
    bench.drag(at(150, -50), at(150, 90));
    assert_eq!(bench.widths_at([0]), [1.0]);
    bench.keys("Ctrl+z Ctrl+z");
    assert_eq!(bench.widths_at([0, 300]), [80.0; 2]);
}
