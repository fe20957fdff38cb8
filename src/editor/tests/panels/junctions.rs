//! The rows that junctions add to inspectors.

use super::Window;
use crate::ecs::RouteProgress;
use crate::editor::shell::action::Action;
use crate::editor::state::{Drive, Playback, Toolbox};

use crate::geometry::{Curve, Join, PointId};
use crate::network::Choose;

const FORK: &str = include_str!("../../../../tests/fixtures/fork.curves.json");
const CROSS: &str = r#"{"version": 1, "curves": [
    {"name": "a", "kind": "bezier", "points": [[-9, 0], [9, 0]]},
    {"name": "b", "kind": "bezier", "points": [[0, -9], [0, 9]]}],
  "followers": [{"name": "cars", "curve": "a", "count": 2}],
  "flocks": [{"name": "birds", "curve": "a", "count": 2}]}"#;

fn link_all(window: &mut Window) {
    let action = Action::for_key("Shift+J").unwrap();
    window.world().commands().queue(action);
    window.world().flush();
    window.settle();
    window.click_text("Link");
}

#[test]
fn rows_about_junctions_show_only_once_the_scene_has_one() {
    let mut window = Window::tall(CROSS);
    for is_linked in [false, true] {
        for (name, label) in [
            ("a", "One way"),
            ("cars", "Destination"),
            ("birds", "At junctions"),
        ] {
            window.select(name, None);
            assert_eq!(window.text_from(label).is_some(), is_linked, "{label}");
        }
        link_all(&mut window);
        assert_eq!(window.scene().junctions.len(), 1);
    }
}

#[test]
fn one_way_and_the_choices_of_followers_and_flocks_can_be_set() {
    let mut window = Window::tall(CROSS);
    link_all(&mut window);
    window.select("a", None);
    window.click_beside("One way", 74.0);
    assert!(window.scene().curves[0].one_way);

    window.select("birds", None);
    window.click_text("Choose at random");
    window.click_text("Go straightest");
    assert_eq!(window.scene().flocks[0].choose, Choose::Straightest);

    window.select("cars", None);
    window.click_text("Stay on the curve");
    window.click_text("Choose at random");
    window.click_beside("Together", 74.0);
    window.click_beside("Limit turns", 68.0);
    let choices = window.scene().followers[0].choices;
    assert_eq!((choices.choose, choices.together), (Choose::Random, true));
    assert_eq!(choices.max_turn.map(f64::to_degrees), Some(45.0));
    window.click_text("Pick…");
    assert!(window.resource::<Toolbox>().sending.is_some());
}

#[test]
fn a_branch_is_weighted_held_made_to_lead_and_unlinked() {
    let mut window = Window::tall(FORK);
    window.select("fork", None);
    window.retype("2", "5");
    window.click_text("G1");
    let scene = window.scene();
    let branch = &scene.junctions[0].knots[1];
    assert_eq!((branch.weight, branch.join), (5.0, Join::G1));
    let Curve::Spline(lane) = &scene.curves[1].curve else {
        panic!("{scene:?}");
    };
    assert_eq!(lane.knots()[0].controls[0].y, 0.0);

    window.select("road", Some(PointId::Anchor(1)));
    window.click_text("Lead");
    let leader = window.scene().junctions.remove(0).knots.remove(0);
    assert_eq!((&*leader.curve, leader.join), ("lane", Join::Corner));
    window.click_text("Unlink");
    assert_eq!(window.scene().junctions.len(), 1);
}

#[test]
fn a_follower_says_when_there_is_no_way_and_its_destination_can_be_cleared() {
    let mut window =
        Window::tall(&FORK.replace(r#""curve": "road", "to""#, r#""curve": "track", "to""#));
    window.select("van", None);
    assert!(window.text_from("There is no way").is_some());
    window.click_text("Clear");
    assert_eq!(window.scene().followers[0].to, None);
}

#[test]
fn t_follows_a_navigator_onto_its_next_curve() {
    let mut window = Window::tall(
        r#"{"version": 2, "curves": [
            {"name": "a", "kind": "spline", "knots": [{"at": [0, 0]}, {"at": [100, 0]}]},
            {"name": "b", "kind": "spline", "knots": [{"at": [100, 0]}, {"at": [200, 0]}]}],
          "followers": [{"name": "van", "curve": "a", "speed": 20}]}"#,
    );
    link_all(&mut window);
    window.select("van", None);
    window.click_text("Stay on the curve");
    window.click_text("Choose at random");
    window.click("Follow");
    let [van, b] = ["van", "b"].map(|name| window.state_mut().object(name));
    let is_on_b = (0..200).any(|_| {
        window.step();
        let route = window.state().world().get::<RouteProgress>(van);
        route.and_then(RouteProgress::curve) == Some(b)
    });
    assert!(is_on_b);
    // 50 frames are 2.5 seconds, and half of the curve.
    window.run_steps(50);
    let Playback { t, drive, .. } = *window.resource::<Playback>();
    assert!(drive == Drive::Follower && (t - 0.5).abs() < 0.03, "{t}");
}
