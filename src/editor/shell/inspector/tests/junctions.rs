//! The rows that junctions add to inspectors.

use super::Panel;
use crate::editor::shell::action::Action;
use crate::editor::state::Toolbox;

use crate::geometry::{Curve, Join, PointId};
use crate::network::Choose;

const FORK: &str = include_str!("../../../../../tests/fixtures/fork.curves.json");
const CROSS: &str = r#"{"version": 1, "curves": [
    {"name": "a", "kind": "bezier", "points": [[-9, 0], [9, 0]]},
    {"name": "b", "kind": "bezier", "points": [[0, -9], [0, 9]]}],
  "followers": [{"name": "cars", "curve": "a", "count": 2}],
  "flocks": [{"name": "birds", "curve": "a", "count": 2}]}"#;

fn link_all(panel: &mut Panel) {
    let action = Action::for_key("Shift+J").unwrap();
    panel.app.world_mut().commands().queue(action);
    panel.app.world_mut().flush();
    panel.click("Link");
}

#[test]
fn rows_about_junctions_show_only_once_the_scene_has_one() {
    let mut panel = Panel::new(CROSS);
    for is_linked in [false, true] {
        for (name, label) in [
            ("a", "One way"),
            ("cars", "Destination"),
            ("birds", "At junctions"),
        ] {
            panel.select(name, None);
            assert_eq!(panel.find(label).is_some(), is_linked, "{label}");
        }
        link_all(&mut panel);
        assert_eq!(panel.scene().junctions.len(), 1);
    }
}

#[test]
fn one_way_and_the_choices_of_followers_and_flocks_can_be_set() {
    let mut panel = Panel::new(CROSS);
    link_all(&mut panel);
    panel.select("a", None);
    panel.click_beside("One way", 74.0);
    assert!(panel.scene().curves[0].one_way);

    panel.select("birds", None);
    panel.click("Choose at random");
    panel.click("Go straightest");
    assert_eq!(panel.scene().flocks[0].choose, Choose::Straightest);

    panel.select("cars", None);
    panel.click("Stay on the curve");
    panel.click("Choose at random");
    panel.click_beside("Together", 74.0);
    panel.click_beside("Limit turns", 68.0);
    let choices = panel.scene().followers[0].choices;
    assert_eq!((choices.choose, choices.together), (Choose::Random, true));
    assert_eq!(choices.max_turn.map(f64::to_degrees), Some(45.0));
    panel.click("Pick…");
    assert!(panel.app.world().resource::<Toolbox>().sending.is_some());
}

#[test]
fn a_branch_is_weighted_held_made_to_lead_and_unlinked() {
    let mut panel = Panel::new(FORK);
    panel.select("fork", None);
    panel.retype("2", "5");
    panel.click("G1");
    let scene = panel.scene();
    let branch = &scene.junctions[0].knots[1];
    assert_eq!((branch.weight, branch.join), (5.0, Join::G1));
    let Curve::Spline(lane) = &scene.curves[1].curve else {
        panic!("{scene:?}");
    };
    assert_eq!(lane.knots()[0].controls[0].y, 0.0);

    panel.select("road", Some(PointId::Anchor(1)));
    panel.click("Lead");
    let leader = panel.scene().junctions.remove(0).knots.remove(0);
    assert_eq!((&*leader.curve, leader.join), ("lane", Join::Corner));
    panel.click("Unlink");
    assert_eq!(panel.scene().junctions.len(), 1);
}

#[test]
fn a_follower_says_when_there_is_no_way_and_its_destination_can_be_cleared() {
    let mut panel =
        Panel::new(&FORK.replace(r#""curve": "road", "to""#, r#""curve": "track", "to""#));
    panel.select("van", None);
    assert!(panel.find("There is no way").is_some());
    panel.click("Clear");
    assert_eq!(panel.scene().followers[0].to, None);
}
