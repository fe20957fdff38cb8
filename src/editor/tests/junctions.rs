//! Making junctions, and keeping them through every edit.

use bevy::input::ButtonState;
use bevy::prelude::*;

use super::identity::sorted;
use super::{Bench, TWO_CURVES, at, scene};
use crate::ecs::{Follows, Look, RouteProgress};
use crate::editor::canvas::{LinkTargets, Snap, Snapping};
use crate::editor::document::{self, Source};
use crate::editor::edit::links::{self, LinkScope};
use crate::editor::edit::{self, CurveCommand, Edit, clipboard};
use crate::editor::shell::action::Action;
use crate::editor::state::{Selection, Toolbox};
use crate::formats::Scene;
use crate::geometry::{Curve, DVec2, End, Join, Kind, PointId, Spline};

/// A road with a lane up from its middle to a farm, and a loose track below.
const FORK: &str = include_str!("../../../tests/fixtures/fork.curves.json");

const UNCHANGED: [&str; 2] = ["fork: road 1, lane 0", "farm: lane 2"];

/// [`FORK`], with the lane held tangent to the road.
pub fn held() -> String {
    let held = FORK.replace(r#""weight": 2"#, r#""join": "g1""#);
    let handles = r#"[{"at": [0, 0], "controls": [[50, 0], [100, 50]]}"#;
    held.replace(r#"[{"at": [0, 0]}"#, handles)
}

/// Checks that each junction's knots are one place.
pub fn assert_linked_knots_meet(scene: &Scene, context: &str) {
    for junction in &scene.junctions {
        let positions = junction.knots.iter().map(|linked| {
            let entry = scene.curves.iter().find(|it| it.name == linked.curve)?;
            entry.curve.point(PointId::Anchor(linked.knot))
        });
        let positions: Vec<_> = positions.collect();
        let are_one = positions.iter().all(|it| *it == positions[0]);
        assert!(are_one, "{context}: {junction:?} is at {positions:?}");
    }
}

impl Bench {
    /// Each junction like `fork: road 1, lane 0`, of a scene that can be saved.
    fn junctions(&self) -> Vec<String> {
        let scene = self.scene();
        assert_eq!(scene.validate(), Ok(()));
        assert_linked_knots_meet(&scene, self.notice());
        let each = scene.junctions.iter().map(|junction| {
            let knots = junction.knots.iter();
            let knots: Vec<_> = knots
                .map(|it| format!("{} {}", it.curve, it.knot))
                .collect();
            format!("{}: {}", junction.name, knots.join(", "))
        });
        each.collect()
    }

    fn select_point(&mut self, curve: &str, knot: usize) {
        let curve = self.object(curve);
        self.insert_resource(Selection::of_point(curve, PointId::Anchor(knot)));
    }

    fn link_hint(&mut self) -> String {
        let hint = |targets: LinkTargets| targets.hint().unwrap_or_default();
        self.world_mut().run_system_cached(hint).unwrap()
    }

    fn lock(&mut self, curve: &str) {
        let curve = self.object(curve);
        let look = Look {
            locked: true,
            ..default()
        };
        self.run(Edit::Look(curve, look));
    }

    /// Checks that one undo brings back `before`, and that a redo comes back here.
    fn assert_one_step_from(&mut self, before: &Scene) {
        let after = self.scene();
        self.keys("Ctrl+z");
        assert_eq!(self.scene(), *before);
        self.keys("Ctrl+Shift+z");
        assert_eq!(self.scene(), after);
    }

    fn assert_told(&self, text: &str) {
        assert!(self.notice().contains(text), "{}", self.notice());
    }
}

fn is_near(found: DVec2, expected: DVec2) -> bool {
    found.distance(expected) < 1e-6
}

#[test]
fn a_knot_that_is_dropped_on_a_curve_is_linked_and_the_hint_says_so_first() {
    let mut bench = Bench::new(FORK);
    let before = bench.scene();
    bench.press(at(-100, -100));
    bench.point_at(at(-100, -4));
    bench.update();
    assert!(bench.link_hint().contains("link the knot to road"));
    bench.release(at(-100, -4));
    bench.update();
    let new = "junction 1: road 1, track 1";
    assert_eq!(
        bench.junctions(),
        ["fork: road 2, lane 0", UNCHANGED[1], new]
    );
    assert!(is_near(bench.anchors(0)[1], at(-100, 0)));
    bench.assert_one_step_from(&before);
}

#[test]
fn a_knot_joins_a_junction_or_is_linked_to_its_own_curve() {
    let mut bench = Bench::new(FORK);
    bench.drag(at(-100, -100), at(3, -5));
    assert_eq!(bench.junctions()[0], "fork: road 1, lane 0, track 1");

    let mut bench = Bench::new(FORK);
    bench.drag(at(100, 200), at(50, 50));
    assert_eq!(bench.junctions()[1], "farm: lane 3, lane 1");
    let selected = bench.world().resource::<Selection>().point;
    assert_eq!(selected, Some(PointId::Anchor(3)));
}

#[test]
fn ctrl_and_filled_locked_or_hidden_curves_leave_a_knot_loose() {
    for setting in [
        r#""fill": {"color": "green"}"#,
        r#""locked": true"#,
        r#""hidden": true"#,
        r#""z": 0"#,
    ] {
        let setting = setting.replace("green", "#008000");
        let json = FORK.replace(
            r#""name": "road","#,
            &format!(r#""name": "road", {setting},"#),
        );
        let mut bench = Bench::new(&json);
        if setting.contains('z') {
            bench.key_event("Ctrl", ButtonState::Pressed);
        }
        bench.drag(at(-100, -100), at(-100, -4));
        assert_eq!(bench.junctions(), UNCHANGED, "{setting}");
        assert_eq!(bench.anchors(2)[1], at(-100, -4));
    }
}

#[test]
fn the_pen_links_where_it_starts_and_ends_on_a_curve() {
    let mut bench = Bench::new(FORK);
    bench.keys("p");
    bench.point_at(at(100, 3));
    bench.update();
    assert!(bench.link_hint().starts_with("Click to link"));
    for point in [at(100, 3), at(100, -150), at(-97, -150)] {
        bench.click(point);
    }
    let new = [
        "junction 1: road 2, spline 1 0",
        "junction 2: track 1, spline 1 2",
    ];
    assert_eq!(bench.junctions()[2..], new);
    assert!(is_near(bench.anchors(3)[0], at(100, 0)));
    assert!(is_near(bench.anchors(3)[2], at(-100, -150)));
}

#[test]
fn linked_knots_move_together_however_one_is_moved() {
    let ways: [(fn(&mut Bench), DVec2); 6] = [
        (|bench| bench.drag(at(0, 0), at(-20, 60)), at(-20, 60)),
        (|bench| bench.drag(at(50, 50), at(50, 80)), at(0, 30)),
        (
            |bench| {
                bench.select_point("lane", 0);
                bench.keys("Up")
            },
            at(0, 1),
        ),
        (
            |bench| {
                bench.select(&["fork"]);
                bench.keys("Left")
            },
            at(-1, 0),
        ),
        (
            |bench| {
                bench.select(&["lane"]);
                bench.keys("Shift+h")
            },
            at(100, 0),
        ),
        (
            |bench| {
                let lane = bench.object("lane");
                let typed = |shape: &mut Curve| shape.move_point(PointId::Anchor(0), at(7, 9));
                bench.run(move |world: &mut World| edit::reshape(world, lane, typed));
            },
            at(7, 9),
        ),
    ];
    for (way, expected) in ways {
        let mut bench = Bench::new(FORK);
        let before = bench.scene();
        way(&mut bench);
        assert_eq!(bench.junctions(), UNCHANGED);
        assert_eq!(bench.anchors(0), [at(-200, 0), expected, at(200, 0)]);
        bench.assert_one_step_from(&before);

        let mut bench = Bench::new(FORK);
        bench.lock("road");
        let before = bench.scene();
        way(&mut bench);
        assert_eq!(bench.scene(), before);
        bench.assert_told("locked");
    }
}

#[test]
fn a_mirror_that_swaps_a_curves_ends_takes_the_linked_one_along() {
    let mut bench = Bench::new(FORK);
    bench.drag(at(-100, -100), at(-200, 0));
    bench.select(&["road"]);
    bench.keys("Shift+h");
    assert_eq!(bench.junctions()[2], "junction 1: road 0, track 1");
    assert_eq!(bench.anchors(2)[1], at(200, 0));
}

#[test]
fn a_dragged_junction_does_not_snap_to_its_own_knots() {
    let mut bench = Bench::new(FORK);
    bench
        .world_mut()
        .resource_mut::<Snapping>()
        .toggle(Snap::Points);
    bench.drag(at(0, 0), at(-8, 8));
    assert_eq!(bench.anchors(1)[0], at(-8, 8));
}

#[test]
fn a_held_branch_turns_with_its_road_and_escape_puts_all_back() {
    let mut bench = Bench::new(&held());
    let before = bench.scene();
    bench.press(at(-200, 0));
    bench.point_at(at(-200, -150));
    bench.update();
    assert!(is_near(bench.spline(1).knots()[0].controls[0], at(40, 30)));
    bench.keys("Escape");
    assert_eq!(bench.scene(), before);
}

#[test]
fn links_outlast_edits_that_renumber_knots() {
    type Case = (fn(&mut Bench), [&'static str; 2]);
    let cases: [Case; 7] = [
        (
            |bench| {
                let road = bench.object("road");
                bench.run(Action::Curve(CurveCommand::Insert(road, 0.25)));
            },
            ["fork: road 2, lane 0", "farm: lane 2"],
        ),
        (
            |bench| {
                bench.select_point("road", 0);
                bench.keys("Delete")
            },
            ["fork: road 0, lane 0", "farm: lane 2"],
        ),
        (
            |bench| {
                bench.select(&["lane"]);
                bench.keys("Shift+r")
            },
            ["fork: road 1, lane 2", "farm: lane 0"],
        ),
        (
            |bench| {
                bench.select(&["lane"]);
                bench.keys("Shift+c")
            },
            UNCHANGED,
        ),
        (
            |bench| {
                bench.select_point("road", 1);
                bench.keys("Shift+b")
            },
            ["fork: road 1, road 1 0, lane 0", "farm: lane 2"],
        ),
        (
            |bench| {
                bench.select_point("lane", 1);
                bench.keys("Shift+b")
            },
            ["fork: road 1, lane 0", "farm: lane 1 1"],
        ),
        (
            |bench| {
                let lane = bench.object("lane");
                bench.run(Edit::Rename(lane, "drive".into()));
            },
            ["fork: road 1, drive 0", "farm: drive 2"],
        ),
    ];
    for (edit, expected) in cases {
        let mut bench = Bench::new(FORK);
        let before = bench.scene();
        edit(&mut bench);
        assert_eq!(bench.junctions(), expected);
        assert_eq!(bench.scene().junctions[0].knots.last().unwrap().weight, 2.0);
        bench.assert_one_step_from(&before);
    }
}

#[test]
fn both_ends_of_a_loop_that_is_broken_at_a_junction_stay_in_it() {
    let mut bench = Bench::new(&FORK.replace(
        r#""name": "lane","#,
        r#""name": "lane", "closed": true, "one_way": true,"#,
    ));
    let lane = bench.object("lane");
    bench.run(Edit::Break(lane, [0, 1].into()));
    assert_eq!(
        bench.junctions(),
        ["fork: road 1, lane 0, lane 1 2", "farm: lane 1 1"]
    );
    assert!(bench.scene().curves[3].one_way);
}

#[test]
fn a_break_turns_no_held_branch_and_leaves_a_navigator_its_start() {
    for handle in ["[50, 0]", "[-50, 0]"] {
        let mut bench = Bench::new(&held().replace("[50, 0]", handle));
        let lane = bench.curve(1);
        let [road, van] = ["road", "van"].map(|name| bench.object(name));
        bench.run(Edit::Break(road, [1].into()));
        assert_eq!(bench.curve(1), lane);
        assert_eq!(bench.scene().junctions[0].knots[2].join, Join::G1);
        assert_eq!(bench.world().get(van), Some(&Follows(road)));
    }
}

#[test]
fn a_join_keeps_the_links_of_both_curves() {
    for (moved_end, kept_end, expected) in [
        (
            End::First,
            End::Last,
            ["fork: road 1, track 1", "farm: track 3"],
        ),
        (
            End::Last,
            End::Last,
            ["fork: road 1, track 3", "farm: track 1"],
        ),
        (
            End::First,
            End::First,
            ["fork: road 1, track 2", "farm: track 0"],
        ),
        (
            End::Last,
            End::First,
            ["fork: road 1, track 0", "farm: track 2"],
        ),
    ] {
        let mut bench = Bench::new(FORK);
        let before = bench.scene();
        let moved = (bench.object("lane"), moved_end);
        let to = (bench.object("track"), kept_end);
        bench.run(Edit::Attach {
            moved,
            to,
            join: Join::Corner,
        });
        assert_eq!(bench.junctions(), expected);
        bench.assert_one_step_from(&before);
    }
}

#[test]
fn joining_two_linked_ends_makes_one_junction_of_theirs() {
    let mut bench = Bench::new(FORK);
    bench.drag(at(-100, -100), at(200, 0));
    let moved = (bench.object("lane"), End::Last);
    let to = (bench.object("track"), End::Last);
    bench.run(Edit::Attach {
        moved,
        to,
        join: Join::Corner,
    });
    let scene = bench.scene();
    assert_eq!(
        (bench.junctions().len(), scene.junctions[1].knots.len()),
        (2, 2)
    );
    assert_eq!(
        scene.followers[0].to.as_ref(),
        Some(&scene.junctions[1].name)
    );
    bench.assert_told("is now part of");
}

#[test]
fn simplifying_keeps_a_knot_exactly_at_each_junction() {
    let mut bench = Bench::new(FORK);
    let road = bench.object("road");
    let lane = bench.curve(1);
    let fit = Spline::through([at(-200, 0), at(200, 1)], false);
    bench.run(Edit::Parts(road, vec![fit.into()]));
    assert_eq!(bench.junctions(), UNCHANGED);
    assert_eq!((bench.anchors(0)[1], bench.curve(1)), (at(0, 0), lane));
}

#[test]
fn a_conversion_keeps_the_links_that_it_can_and_reports_the_others() {
    let mut bench = Bench::new(&held());
    bench.select(&["lane"]);
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Hermite)));
    let last = bench.anchors(1).len() - 1;
    let expected = [UNCHANGED[0], &format!("farm: lane {last}")];
    assert_eq!(bench.junctions(), expected);
    bench.assert_told("no longer held");
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Spline)));
    assert_eq!(bench.junctions(), expected);

    bench.select(&["road"]);
    bench.run(Action::Curve(CurveCommand::Convert(Kind::BSpline)));
    assert_eq!(bench.junctions(), [expected[1]]);
    bench.assert_told(r#""road" is no longer linked at "fork""#);
}

#[test]
fn a_junction_that_links_nothing_goes_unless_a_follower_is_sent_there() {
    let to_fork = FORK.replace(r#""to": "farm""#, r#""to": "fork""#);
    for (json, expected) in [
        (FORK, &["farm: lane 2"][..]),
        (&to_fork, &["fork: lane 0", "farm: lane 2"]),
    ] {
        for keys in ["Delete", "Shift+u"] {
            let mut bench = Bench::new(json);
            let before = bench.scene();
            bench.select_point("road", 1);
            bench.keys(keys);
            assert_eq!(bench.junctions(), expected);
            bench.assert_told("linked");
            bench.assert_one_step_from(&before);
        }
    }
}

#[test]
fn a_follower_is_told_of_losing_its_destination_and_undo_gives_that_back() {
    let mut bench = Bench::new(FORK);
    let before = bench.scene();
    bench.select_point("lane", 2);
    bench.keys("Delete");
    assert_eq!(bench.junctions(), [UNCHANGED[0]]);
    bench.assert_told(r#""van" has lost its destination"#);
    bench.assert_one_step_from(&before);
}

#[test]
fn a_curve_that_was_edited_while_nothing_was_linked_can_be_linked_again() {
    let mut bench = Bench::new(FORK);
    bench.select(&["lane"]);
    bench.keys("Shift+u Shift+r");
    bench.select_point("lane", 0);
    bench.keys("Shift+n");
    // As a game would, which leaves the renumbering to the plugin.
    let lane = bench.object("lane");
    let mut shape = bench
        .world_mut()
        .get_mut::<crate::ecs::CurveShape>(lane)
        .unwrap();
    shape.remove_point(PointId::Anchor(1));
    bench.update();
    assert_eq!(bench.junctions(), ["place 1: lane 0"]);
}

#[test]
fn copies_are_linked_to_each_other_and_not_to_their_originals() {
    let mut bench = Bench::new(FORK);
    bench.select(&["road", "lane"]);
    bench.keys("Ctrl+d");
    assert_eq!(
        bench.junctions()[2..],
        ["fork 1: road 1 1, lane 1 0", "farm 1: lane 1 2"]
    );
    assert_eq!(bench.scene().followers[1].to.as_deref(), Some("farm 1"));

    let mut bench = Bench::new(FORK);
    bench.select(&["road", "fork"]);
    bench.keys("Ctrl+c Ctrl+v");
    assert_eq!(bench.junctions(), UNCHANGED);
    assert_eq!(bench.scene().followers[1].to, None);
}

#[test]
fn a_cut_and_a_paste_keep_all_links() {
    let three = |bench: &mut Bench| bench.drag(at(-100, -100), at(0, 0));
    for prepare in [|_: &mut Bench| {}, three] {
        for names in [
            &["road"][..],
            &["lane"],
            &["fork"],
            &["farm"],
            &["van"],
            &["road", "lane"],
        ] {
            let mut bench = Bench::new(&held());
            prepare(&mut bench);
            let before = sorted(bench.scene());
            bench.select(names);
            bench.keys("Ctrl+x");
            assert_ne!(sorted(bench.scene()), before);
            bench.keys("Ctrl+v");
            assert_eq!(sorted(bench.scene()), before, "{names:?}");
        }
    }
}

#[test]
fn a_follower_can_be_pasted_where_its_junction_is_not() {
    for as_text in [false, true] {
        let mut bench = Bench::new(FORK);
        bench.select(&["van"]);
        bench.keys("Ctrl+c");
        let text = clipboard::copied_text(bench.world());
        document::open(bench.world_mut(), &scene(TWO_CURVES), Source::Nowhere);
        match as_text {
            true => bench.run(move |world: &mut World| clipboard::paste_text(world, &text)),
            false => bench.keys("Ctrl+v"),
        }
        assert!(bench.junctions().is_empty());
        assert_eq!(bench.scene().followers[1].to, None);
    }
}

#[test]
fn a_reload_brings_its_own_indices() {
    let mut bench = Bench::new(FORK);
    let longer = FORK.replace(
        r#"{"at": [-200, 0]},"#,
        r#"{"at": [-200, 0]}, {"at": [-90, 9]},"#,
    );
    let file = scene(&longer.replace(r#""knot": 1"#, r#""knot": 2"#));
    bench.run(move |world: &mut World| edit::replace_objects(world, &file));
    assert_eq!(bench.junctions()[0], "fork: road 2, lane 0");
}

#[test]
fn link_all_leaves_out_bridges_and_locked_curves() {
    let json = r#"{"version": 1, "curves": [
        {"name": "main", "kind": "bezier", "points": [[0, 0], [300, 0]]},
        {"name": "cross", "kind": "bezier", "points": [[50, -50], [50, 50]]},
        {"name": "short", "kind": "bezier", "points": [[100, 4], [100, 50]]},
        {"name": "bridge", "kind": "bezier", "points": [[150, -50], [150, 50]]},
        {"name": "river", "kind": "bezier", "points": [[200, -50], [200, 50]], "locked": true}]}"#;
    for (scope, selected, within, expected) in [
        (
            LinkScope::All,
            &["bridge"][..],
            5.0,
            &["bridge", "cross", "short"][..],
        ),
        (LinkScope::All, &[], 3.0, &["bridge", "cross"]),
        (LinkScope::Unselected, &["bridge"], 5.0, &["cross", "short"]),
        (
            LinkScope::Selected,
            &["main", "cross", "river"],
            5.0,
            &["cross"],
        ),
    ] {
        let mut bench = Bench::new(json);
        let before = bench.scene();
        bench.select(selected);
        bench.run(move |world: &mut World| links::link_all(world, scope, Some(within)));
        let knots = bench.scene().junctions.into_iter().flat_map(|it| it.knots);
        let mut linked: Vec<_> = knots.map(|it| it.curve).filter(|it| it != "main").collect();
        linked.sort();
        assert_eq!(linked, expected);
        bench.assert_one_step_from(&before);
    }
}

#[test]
fn a_click_sends_a_follower_to_a_junction_or_to_a_lone_knot() {
    for (point, name, is_stranded) in [
        (at(0, 11), "fork", false),
        (at(-100, -200), "place 1", true),
    ] {
        let mut bench = Bench::new(FORK);
        let before = bench.scene();
        let van = bench.object("van");
        bench.select(&["van"]);
        bench.world_mut().resource_mut::<Toolbox>().sending = Some(van);
        bench.click(point);
        assert_eq!(bench.scene().followers[0].to.as_deref(), Some(name));
        let progress = bench.world().get::<RouteProgress>(van).unwrap();
        assert_eq!(progress.is_stranded(), is_stranded);
        assert_eq!(*bench.world().resource::<Selection>(), Selection::of(van));
        bench.assert_one_step_from(&before);
    }
}

#[test]
fn a_junctions_ring_and_all_of_a_sprite_can_be_picked() {
    let mut bench = Bench::new(FORK);
    for (point, name) in [(at(0, -12), "fork"), (at(-221, 0), "van")] {
        bench.click(point);
        let expected = Selection::of(bench.object(name));
        assert_eq!(*bench.world().resource::<Selection>(), expected);
    }
}

/// A road with two branches that leave it eastwards, of which the second is held.
const TWO_BRANCHES: &str = r#"{"version": 2, "curves": [
    {"name": "road", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [0, 0]}]},
    {"name": "up", "kind": "spline", "knots": [{"at": [0, 0], "controls": [[50, 0], [90, 50]]}, {"at": [90, 90]}]},
    {"name": "down", "kind": "spline", "knots": [{"at": [0, 0], "controls": [[50, 0], [90, -50]]}, {"at": [90, -90]}]}],
  "junctions": [{"name": "fork", "knots": [
    {"curve": "road", "knot": 1}, {"curve": "up", "knot": 0}, {"curve": "down", "knot": 0, "join": "g1"}]}]}"#;

#[test]
fn a_held_branch_keeps_its_shape_when_its_leader_goes() {
    let mut bench = Bench::new(TWO_BRANCHES);
    let before = bench.scene();
    let road = bench.object("road");
    bench.insert_resource(Selection::of(road));
    bench.keys("Ctrl+x");
    bench.update();
    assert_eq!(bench.junctions(), ["fork: up 0, down 0"]);
    assert_eq!(bench.scene().curves, before.curves[1..]);
    bench.keys("Ctrl+v");
    assert_eq!(bench.scene().junctions, before.junctions);
}

#[test]
fn a_paste_after_a_cut_can_be_saved_whatever_happened_in_between() {
    let mut bench = Bench::new(TWO_BRANCHES);
    let [road, down] = ["road", "down"].map(|name| bench.object(name));
    bench.insert_resource(Selection::of(road));
    bench.keys("Ctrl+x");
    bench.insert_resource(Selection::of(down));
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Hermite)));
    bench.keys("Ctrl+v");
    assert_eq!(bench.junctions(), ["fork: road 1, up 0, down 0"]);

    bench.insert_resource(Selection::of(road));
    bench.keys("Ctrl+x");
    bench.run(Edit::Delete(down));
    bench.keys("Ctrl+v");
    assert_eq!(bench.junctions(), [""; 0]);
    bench.assert_told("are lost");
}

#[test]
fn reversing_keeps_each_pass_of_a_self_crossing() {
    let mut bench = Bench::new(
        r#"{"version": 2, "curves": [{"name": "loop", "kind": "spline", "knots": [
            {"at": [-90, 0]}, {"at": [0, 0]}, {"at": [90, 0]}, {"at": [0, 90]}, {"at": [0, 0]},
            {"at": [0, -50]}, {"at": [0, -90]}]}],
          "junctions": [{"name": "x", "knots": [{"curve": "loop", "knot": 1}, {"curve": "loop", "knot": 4}]}]}"#,
    );
    let curve = bench.object("loop");
    bench.insert_resource(Selection::of(curve));
    bench.run(Action::Curve(CurveCommand::Reverse));
    assert_eq!(bench.junctions(), ["x: loop 5, loop 2"]);
}
