use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Event, Modifiers, PointerButton};
use egui_kittest::kittest::Queryable;

use super::{ARCH, Window};
use crate::ecs::Convoy;
use crate::editor::state::{Drive, Playback};

impl Window {
    fn t(&self) -> f64 {
        self.resource::<Playback>().t
    }

    fn right_click_text(&mut self, wanted: &str) {
        let found = self.painted().into_iter().find(|(text, _)| text == wanted);
        let (_, pos) = found.expect("the text is painted");
        self.hover_at(pos);
        for pressed in [true, false] {
            self.event(Event::PointerButton {
                pos,
                button: PointerButton::Secondary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.settle();
    }
}

#[test]
fn a_table_that_is_scrolled_into_sight_has_all_its_rows() {
    let mut window = Window::gallery("bernstein");
    window.shortcut("1 Alt+h");
    window.run_steps(20);
    let painted = window.painted();
    let legs = painted.iter().filter(|(text, _)| text.starts_with("leg "));
    assert_eq!(legs.count(), 4);
}

#[test]
fn a_matrix_copies_as_latex_and_for_a_spreadsheet() {
    let mut window = Window::new(ARCH);
    window.shortcut("8");
    window.right_click_text("−6");
    // The cubic Bernstein polynomials, by powers of t.
    let expected = r"\begin{bmatrix}
  1 & -3 & 3 & -1 \\
  0 & 3 & -6 & 3 \\
  0 & 0 & 3 & -3 \\
  0 & 0 & 0 & 1 \\
\end{bmatrix}";
    assert_eq!(window.copy_by("Copy as LaTeX").unwrap(), expected);
    window.settle();
    window.right_click_text("−6");
    let copied = window.copy_by("Copy for a spreadsheet").unwrap();
    assert!(copied.starts_with("1\t-3\t3\t-1\n"), "{copied}");
}

#[test]
fn a_hand_calculation_can_be_checked_to_its_last_digit() {
    let mut window = Window::new(ARCH);
    window.world().resource_mut::<Playback>().t = 0.25;
    window.shortcut("1");
    // (27·0 + 27·2 + 9·3 + 0) / 64 is 81/64, and x is 60/64.
    assert!(window.says("(0.9375, 1.265625)"));
    assert!(
        window
            .painted()
            .iter()
            .any(|(text, _)| text == "0.9375\n1.265625")
    );
}

#[test]
fn t_plays_to_and_fro_by_the_scenes_clock_until_it_is_taken() {
    let mut window = Window::new(ARCH);
    assert!(window.find("Follow").is_none());
    window.click("Play t");
    window.world().resource_mut::<Playback>().t = 0.5;
    // A way takes 4 seconds, which are 80 frames.
    for expected in [0.75, 1.0, 0.75] {
        window.run_steps(20);
        assert!((window.t() - expected).abs() < 1e-9, "{}", window.t());
    }
    window.click("Pause");
    let paused = window.t();
    window.settle();
    assert_eq!(window.t(), paused);

    let slider = window.get_all_by_role(Role::Slider).last();
    slider.unwrap().click();
    window.settle();
    assert_eq!(window.resource::<Playback>().drive, Drive::Hand);
}

#[test]
fn t_follows_a_follower_until_that_is_deleted() {
    // Its x is 100 t², so the follower's 25 units are at t = 1/2.
    let mut window = Window::new(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [0, 0], [100, 0]]}],
            "followers": [{"name": "car", "curve": "a", "start": 0.25, "speed": 0}]}"#,
    );
    window.click("Follow");
    assert!((window.t() - 0.5).abs() < 1e-6, "{}", window.t());
    window.click("car");
    window.shortcut("Delete");
    assert_eq!(window.resource::<Playback>().drive, Drive::Hand);
}

#[test]
fn t_follows_the_leader_of_a_convoy() {
    let mut window = Window::new(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [100, 0]]}],
            "followers": [{"name": "cars", "curve": "a", "speed": 10}]}"#,
    );
    let cars = window.state_mut().object("cars");
    window.world().entity_mut(cars).insert(Convoy::of(3));
    window.settle();
    window.click("Follow");
    // 20 frames are a second, and a tenth of the line.
    let before = window.t();
    window.run_steps(20);
    assert!((window.t() - before - 0.1).abs() < 0.01, "{}", window.t());
}

#[test]
fn a_tables_labels_say_that_it_can_be_copied() {
    let mut window = Window::gallery("bernstein");
    window.shortcut("1 Alt+h");
    window.run_steps(20);
    let mut painted = window.painted().into_iter();
    let (_, label) = painted.find(|(text, _)| text.starts_with("leg ")).unwrap();
    window.hover_at(label);
    window.run_steps(30);
    assert!(window.says("Right-click to copy all"));
}
