use std::fs;

use super::{ARCH, Window};

#[test]
fn presenting_keeps_the_caption_the_views_and_t_until_escape() {
    let mut window = Window::gallery("de-casteljau");
    let editing = ["File", "Add a follower", "Select and drag"];
    window.shortcut("F5");
    assert!(editing.iter().all(|name| window.find(name).is_none()));
    assert!(window.says("De Casteljau shells") && window.find("Play t").is_some());
    assert!(
        window
            .painted()
            .iter()
            .any(|(text, _)| text.starts_with("Move t below"))
    );
    window.shortcut("Escape");
    assert!(editing.iter().all(|name| window.find(name).is_some()));
}

#[test]
fn paging_drops_a_demonstration_but_asks_about_earlier_work() {
    let mut window = Window::gallery("de-casteljau");
    window.shortcut("Shift+r F5 PageDown");
    assert!(window.says("Save your work?"));
    window.click("Don't save");
    assert_eq!(window.title(), "bernstein");
    window.shortcut("Shift+r PageDown");
    assert_eq!(window.title(), "subdivision");
    window.click("Previous scene");
    assert_eq!(window.title(), "bernstein");
}

#[test]
fn a_folder_is_paged_by_number_past_a_damaged_file_and_is_not_written() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("10.curves.json", ARCH),
        ("3.curves.json", "{"),
        ("4.json", ARCH),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut window = Window::on_file(folder.path(), "2.curves.json");
    window.shortcut("PageDown");
    assert_eq!(window.title(), "2.curves.json");

    window.shortcut("F5 Shift+r PageDown");
    assert_eq!(window.title(), "10.curves.json");
    assert!(window.says("3 of 3") && window.state().notice().contains("3.curves.json"));
    window.shortcut("PageDown");
    assert_eq!(window.state().notice(), "This is the last scene");
    window.shortcut("PageUp");
    assert_eq!(window.title(), "2.curves.json");
    assert_eq!(
        fs::read_to_string(folder.path().join("2.curves.json")).unwrap(),
        ARCH
    );
}

#[test]
fn the_hint_lies_below_the_scene_and_goes_with_the_first_slide_or_on_leaving() {
    for key in ["PageDown", "Escape"] {
        let mut window = Window::gallery("de-casteljau");
        let hint = |window: &Window| {
            let mut texts = window.painted().into_iter();
            texts.find(|(text, _)| text.starts_with("Page Down"))
        };
        window.shortcut("F5");
        let (_, middle) = hint(&window).unwrap();
        assert!(window.viewport().canvas.max.y - f64::from(middle.y) < 20.0);
        window.shortcut(key);
        assert_eq!(hint(&window), None, "{key}");
    }
}
