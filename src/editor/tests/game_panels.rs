//! A game's own panels: those that it adds to the editor, and those that it docks itself.

use bevy::prelude::*;
use bevy_egui::egui::{self, CentralPanel, Id, Panel, RawInput, Ui, UiBuilder, pos2};

use super::game::{FIRST, SECOND, assets};
use super::{Bench, at, painted};
use crate::ecs::{CurveShape, Follower};
use crate::editor::shell::game_docks::GameDocks;
use crate::editor::shell::rescue::UnsavedMark;
use crate::editor::state::{PanelState, Selection};
use crate::editor::views::{self, Views};
use crate::editor::{EditorAppExt, EditorPanel, EditorSelection};
use crate::formats::read_scene;
use crate::geometry::PointId;
use crate::motion::Timing;

impl Bench {
    /// Runs a frame and the open panels, and returns what those wrote.
    fn panel_texts(&mut self) -> Vec<String> {
        let output = egui::Context::default().run_ui(default(), |ui| {
            views::show_panels(self.world_mut(), ui);
        });
        self.update();
        let texts = painted::texts(output).into_iter();
        texts.map(|text| text.galley.text().to_owned()).collect()
    }
}

/// What the panel sets every follower's speed to.
#[derive(Resource)]
struct Speed(f64);

fn set_speeds(_: InMut<Ui>, speed: Res<Speed>, mut followers: Query<&mut Follower>) {
    for mut follower in &mut followers {
        follower.timing = Timing::Speed(speed.0);
    }
}

fn with_speed_panel(assets: &std::path::Path) -> Bench {
    let mut game = Bench::game(assets);
    game.insert_resource(Speed(0.0))
        .add_editor_panel(EditorPanel::new("Speeds", set_speeds).with_key("Ctrl+M"));
    game.play(FIRST);
    game.keys("Ctrl+m");
    game
}

#[test]
fn what_a_panel_changes_while_the_pointer_is_held_is_one_step_to_undo() {
    let assets = assets();
    let mut game = with_speed_panel(assets.path());
    let before = game.scene();
    game.panel_texts();
    assert!(!game.world().resource::<UnsavedMark>().0);

    for (speed, is_held) in [(10.0, true), (20.0, true), (30.0, false)] {
        game.world_mut().resource_mut::<PanelState>().pointer_held = is_held;
        game.insert_resource(Speed(speed));
        game.panel_texts();
    }
    assert!(game.world().resource::<UnsavedMark>().0);
    game.keys("Ctrl+z");
    assert_eq!(game.scene(), before);
    game.keys("Ctrl+y");
    let car = game.object("car");
    assert_eq!(
        game.world().get::<Follower>(car).unwrap().timing,
        Timing::Speed(30.0)
    );
}

#[test]
fn a_change_that_no_file_could_hold_is_put_back() {
    let assets = assets();
    let mut game = with_speed_panel(assets.path());
    let before = game.scene();
    game.insert_resource(Speed(f64::NAN));
    game.panel_texts();
    assert_eq!(game.scene(), before);
    assert!(game.notice().contains("speed"), "{}", game.notice());
}

#[test]
fn a_panel_sees_the_selection_and_its_commands_can_be_undone() {
    fn prune(InMut(ui): InMut<Ui>, selection: EditorSelection, mut commands: Commands) {
        ui.label(format!(
            "{} {:?}",
            selection.objects().count(),
            selection.point()
        ));
        if let Some(object) = selection.object() {
            commands.entity(object).despawn();
        }
    }
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.add_editor_panel(EditorPanel::new("Prune", prune).with_key("K"));
    game.play(FIRST);
    let line = game.object("line");
    let shape = game.world().get::<CurveShape>(line).unwrap().0.clone();
    game.insert_resource(Selection::of_point(line, PointId::Anchor(1)));
    game.keys("k");
    assert!(game.panel_texts().contains(&"1 Some(Anchor(1))".into()));
    assert_eq!(game.scene().curves.len(), 1);
    game.keys("Ctrl+z");
    assert_eq!(game.curve(1), shape);
}

#[test]
fn a_panel_stays_open_over_levels_and_out_of_their_files() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.add_editor_panel(EditorPanel::new("Notes", |_: InMut<Ui>| {}).with_key("K"));
    let root = game.play(FIRST);
    game.keys("k");
    game.drag(at(0, 0), at(0, 70));
    game.keys("Ctrl+s");
    assert_eq!(
        read_scene(assets.path().join(FIRST)).unwrap().scene.views,
        []
    );
    game.world_mut().despawn(root);
    game.play(SECOND);
    assert!(game.panel_texts().contains(&"Notes".into()));
}

#[test]
fn a_title_or_a_key_that_cannot_be_had_is_named() {
    for (title, key, complaint) in [
        ("Convex hull", "K", "its title is taken"),
        ("Mine", "Ctrl+S", "\"Ctrl+S\" is taken"),
        ("Mine", "Alt+1", "\"Alt+1\" is taken"),
        ("Mine", "k", "\"k\" is not spelt like"),
        ("Mine", "Shift+Ctrl+K", "is not spelt like"),
    ] {
        let assets = assets();
        let mut game = Bench::game(assets.path());
        game.add_editor_panel(EditorPanel::new(title, |_: InMut<Ui>| {}).with_key(key));
        game.update();
        assert!(game.notice().contains(complaint), "{}", game.notice());
        game.keys("k");
        assert!(!game.world().resource::<Views>().any_open());
    }
}

#[test]
fn the_room_is_what_the_games_docked_panels_leave_whichever_is_drawn_first() {
    let root = |context: &egui::Context, name: &str| {
        let whole = UiBuilder::new().max_rect(context.viewport_rect());
        Ui::new(context.clone(), Id::new(name), whole)
    };
    let dock = |panel: Panel, size, ui: &mut Ui| {
        panel.exact_size(size).show(ui, |ui| ui.label("text"));
    };
    let game = |context: &egui::Context| {
        let mut ui = root(context, "game");
        dock(Panel::top("score"), 30.0, &mut ui);
        dock(Panel::left("units"), 150.0, &mut ui);
        dock(Panel::left("orders"), 50.0, &mut ui);
        CentralPanel::no_frame().show(&mut ui, |_| {});
        dock(Panel::bottom("log"), 80.0, &mut root(context, "console"));
    };
    for is_game_first in [true, false] {
        let context = egui::Context::default();
        // The window grows, and then the game takes its panels away.
        for (width, has_panels, wanted) in [
            (800.0, true, [0.0, 0.0, 800.0, 600.0]),
            (800.0, true, [200.0, 30.0, 800.0, 520.0]),
            (900.0, false, [200.0, 30.0, 900.0, 520.0]),
            (900.0, false, [0.0, 0.0, 900.0, 600.0]),
        ] {
            let input = RawInput {
                screen_rect: Some([pos2(0.0, 0.0), pos2(width, 600.0)].into()),
                ..default()
            };
            let output = context.run_ui(input, |_| {
                if has_panels && is_game_first {
                    game(&context);
                }
                let free = GameDocks::find(&context, Id::new("editor")).free;
                assert_eq!([free.min.x, free.min.y, free.max.x, free.max.y], wanted);
                dock(Panel::right("own"), 100.0, &mut root(&context, "editor"));
                if has_panels && !is_game_first {
                    game(&context);
                }
            });
            painted::texts(output);
        }
    }
}
