//! Cues between knots: adding, dragging and deleting them, and edits of their curves.

use bevy::input::ButtonState;
use bevy::prelude::*;

use super::{Bench, at};
use crate::editor::canvas::{ContextMenuRequest, Hit};
use crate::editor::edit::{CurveCommand, Edit, NewCue};
use crate::editor::shell::action::Action;
use crate::editor::state::{PanelState, Selection};
use crate::geometry::{End, Join, Kind};
use crate::support::{assert_close, polyline};

/// Two roads in a row along y = 0, and one marker at x = −250, −100 and 150.
const ROADS: &str = r#"{"version": 2, "view": {"center": [0, 0], "zoom": 1}, "curves": [
  {"name": "west", "kind": "spline", "knots": [{"at": [-300, 0]}, {"at": [-200, 0]}, {"at": [0, 0]}],
   "cues": [{"t": 0.25, "marker": "a"}, {"t": 0.75, "marker": "b"}]},
  {"name": "east", "kind": "spline", "knots": [{"at": [100, 0]}, {"at": [300, 0]}],
   "cues": [{"t": 0.25, "marker": "c", "width": 80}, {"knot": 1, "width": 40}]}]}"#;
const AS_OPENED: &str = "a -250,0 b -100,0 | c 150,0";

impl Bench {
    /// The free markers of each curve, with where they are.
    fn free_markers(&self) -> String {
        let curves = self.scene().curves.into_iter().map(|entry| {
            let path = entry.curve.path().unwrap();
            let markers = entry.free_cues.into_iter().map(|free| {
                let at = path.at(free.t).position().round().as_ivec2();
                format!("{} {},{}", free.cue.marker.unwrap_or_default(), at.x, at.y)
            });
            markers.collect::<Vec<_>>().join(" ")
        });
        curves.collect::<Vec<_>>().join(" | ")
    }
}

#[test]
fn a_right_click_adds_a_cue_there_and_delete_takes_only_that() {
    let mut bench = Bench::new(ROADS);
    bench.point_at(at(250, 2));
    bench.button(MouseButton::Right, ButtonState::Pressed);
    bench.button(MouseButton::Right, ButtonState::Released);
    bench.update();
    let request = bench.world().resource::<ContextMenuRequest>().0;
    let Some((_, Some(Hit::Curve(curve, t)))) = request else {
        panic!("no menu opens on the curve");
    };
    bench.world_mut().resource_mut::<PanelState>().menu_open = false;
    bench.run(Action::Curve(CurveCommand::AddCue(
        curve,
        t,
        NewCue::Marker,
    )));
    assert_eq!(bench.free_markers(), format!("{AS_OPENED} marker 1 250,0"));
    bench.keys("Delete Delete");
    assert_eq!(bench.free_markers(), AS_OPENED);
    bench.keys("Ctrl+z");
    assert_eq!(
        bench.world().resource::<Selection>().free_cue(),
        Some((curve, 1))
    );
    bench.run(Action::Curve(CurveCommand::AddCue(
        curve,
        0.9,
        NewCue::Width,
    )));
    // It takes the width that the taper from x = 150 to 300 has at x = 280.
    let width = bench.scene().curves[1].free_cues[2].cue.width.unwrap();
    assert_close(width, 80.0 - 40.0 * 130.0 / 150.0, 1e-9);
}

#[test]
fn a_cue_is_dragged_along_its_curve_by_its_foot_or_its_flag() {
    let mut bench = Bench::new(ROADS);
    let shape = bench.curve(0);
    bench.drag(at(-250, 0), at(-50, 70));
    assert_eq!(bench.free_markers(), "a -50,0 b -100,0 | c 150,0");
    bench.drag(at(-98, 22), at(-148, 22));
    assert_eq!(bench.free_markers(), "a -50,0 b -150,0 | c 150,0");
    assert_eq!(bench.curve(0), shape);
    bench.keys("Ctrl+z Ctrl+z");
    bench.press(at(-250, 0));
    bench.point_at(at(-20, 0));
    bench.keys("Escape");
    assert_eq!(bench.free_markers(), AS_OPENED);
}

#[test]
fn a_dragged_cue_keeps_to_its_stretch_at_a_crossing() {
    let mut bench = Bench::new(
        r#"{"version": 2, "view": {"center": [0, 0], "zoom": 1}, "curves": [{"name": "x", "kind": "spline",
          "knots": [{"at": [-200, 0]}, {"at": [200, 0]}, {"at": [0, 200]}, {"at": [0, -200]}],
          "cues": [{"t": 0.1, "marker": "a"}]}]}"#,
    );
    bench.drag(at(-80, 0), at(1, 8));
    assert_eq!(bench.free_markers(), "a 1,0");
    bench.drag(at(1, 0), at(1, -100));
    assert_eq!(bench.free_markers(), "a 0,-100");
}

#[test]
fn either_handle_of_a_width_drags_it() {
    let mut bench = Bench::new(ROADS);
    let widths = |bench: &Bench| {
        let east = &bench.scene().curves[1];
        [&east.free_cues[0].cue, &east.cues[&1]].map(|cue| cue.width.unwrap())
    };
    bench.drag(at(150, 40), at(170, 55));
    bench.drag(at(300, -20), at(300, -30));
    assert_eq!(widths(&bench), [110.0, 60.0]);
    bench.drag(at(150, -55), at(150, 90));
    assert_eq!(widths(&bench), [0.0, 60.0]);
    // The handles of no width can still be taken.
    bench.drag(at(150, 12), at(150, 22));
    assert_eq!(widths(&bench), [20.0, 60.0]);
    assert_eq!(bench.free_markers(), AS_OPENED);
}

#[test]
fn a_locked_curve_keeps_its_cues() {
    let mut bench = Bench::new(&ROADS.replace(r#""spline""#, r#""spline", "locked": true"#));
    let before = bench.scene();
    bench.drag(at(-250, 0), at(-50, 0));
    bench.drag(at(150, 40), at(150, 90));
    let west = bench.object("west");
    bench.run(Edit::DeleteCue(west, 0));
    assert_eq!(bench.scene(), before);
}

#[test]
fn cues_stay_on_the_ground_through_each_edit_and_its_undo() {
    let edits: [fn(&mut Bench, Entity); 7] = [
        |bench, west| bench.run(Action::Curve(CurveCommand::Insert(west, 0.6))),
        |bench, _| bench.keys("Delete"),
        |bench, _| bench.keys("Shift+r"),
        |bench, _| bench.keys("Shift+c"),
        |bench, _| bench.run(Action::Curve(CurveCommand::Convert(Kind::Hermite))),
        |bench, _| bench.run(Action::Curve(CurveCommand::Convert(Kind::Bezier))),
        // With as many knots as before, which is no drag.
        |bench, west| {
            let simplified = polyline(&[(-300, 0), (-50, 0), (0, 0)]).into();
            bench.run(Edit::Parts(west, vec![simplified]));
        },
    ];
    for (index, edit) in edits.into_iter().enumerate() {
        let mut bench = Bench::new(ROADS);
        let before = bench.scene();
        let west = bench.object("west");
        bench.click(at(-200, 0));
        edit(&mut bench, west);
        assert_ne!(bench.curve(0), before.curves[0].curve, "edit {index}");
        assert_eq!(bench.free_markers(), AS_OPENED, "edit {index}");
        assert!(!bench.notice().contains("moved"), "{}", bench.notice());
        bench.keys("Ctrl+z");
        assert_eq!(bench.scene(), before, "edit {index}");
    }
}

#[test]
fn cues_stay_through_a_break_and_a_join_of_any_two_ends() {
    let mut bench = Bench::new(ROADS);
    bench.click(at(-200, 0));
    bench.keys("Shift+b");
    assert_eq!(bench.free_markers(), "a -250,0 | c 150,0 | b -100,0");

    for turned in [[false, false], [false, true], [true, false], [true, true]] {
        let mut bench = Bench::new(ROADS);
        for (is_turned, x) in turned.into_iter().zip([-50, 250]) {
            if is_turned {
                bench.click(at(x, 0));
                bench.keys("Shift+r");
            }
        }
        let end = |is_first| if is_first { End::First } else { End::Last };
        let edit = Edit::Attach {
            moved: (bench.object("east"), end(!turned[1])),
            to: (bench.object("west"), end(turned[0])),
            join: Join::Corner,
        };
        bench.run(edit);
        assert_eq!(bench.free_markers(), "a -250,0 b -100,0 c 150,0");
        assert_eq!(bench.notice(), "");
    }
}

#[test]
fn cues_ride_along_with_a_drag_and_with_a_mirror_that_looks_like_a_reversal() {
    let mut bench = Bench::new(ROADS);
    bench.drag(at(-200, 0), at(-200, 100));
    bench.click(at(250, 0));
    bench.keys("Shift+h");
    assert_eq!(bench.free_markers(), "a -250,50 b -100,50 | c 250,0");
}

#[test]
fn a_cue_that_goes_with_its_stretch_is_reported() {
    let mut bench = Bench::new(ROADS);
    bench.click(at(-300, 0));
    bench.keys("Delete");
    assert_eq!(bench.free_markers(), "b -100,0 | c 150,0");
    assert!(bench.notice().contains("went with the stretch"));
}

#[test]
fn a_copy_has_the_cues_of_the_stretch_that_is_copied() {
    let mut bench = Bench::new(ROADS);
    bench.drag(at(-220, 60), at(30, -60));
    bench.keys("Ctrl+d");
    let copy = bench.scene().curves.remove(2);
    let [free] = &copy.free_cues[..] else {
        panic!("one cue is on that stretch");
    };
    assert_eq!((free.t, free.cue.marker.as_deref()), (0.5, Some("b")));
}

#[test]
fn a_simplified_curve_keeps_the_knots_beside_a_free_speed_factor() {
    let mut bench = Bench::new(&ROADS.replace(r#""b""#, r#""b", "speed_factor": 0.1"#));
    let west = bench.object("west");
    bench.run(Edit::Parts(
        west,
        vec![polyline(&[(-300, 0), (0, 0)]).into()],
    ));
    let xs = Vec::from_iter(bench.anchors(0).iter().map(|at| at.x.round()));
    assert_eq!(xs, [-300.0, -200.0, 0.0]);
    assert_eq!(bench.free_markers(), AS_OPENED);
}
