//! Editing curves that are dressed as roads.

use super::{Bench, TWO_CURVES, at};
use crate::editor::edit::{self, Edit};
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
    bench.click(at(150, -45));
    assert_eq!(selected(&bench), None);
    bench.click(at(150, -35));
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
