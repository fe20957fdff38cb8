//! What the size of the text does to the scene's own meshes.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;

use super::{Bench, scene};
use crate::draw::DrawPlugin;
use crate::editor::document::{self, Source};
use crate::editor::state::EditorActive;

#[test]
fn curves_grow_thicker_with_the_text_while_the_editor_is_on() {
    let mut app = App::new();
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    app.add_plugins((MinimalPlugins, TransformPlugin, assets))
        .init_asset::<Mesh>()
        .init_asset::<Image>()
        .init_asset::<ColorMaterial>()
        .add_plugins((DrawPlugin, crate::editor::interaction));
    let line = r#"{"version": 1, "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [90, 0]]}]}"#;
    document::open(app.world_mut(), &scene(line), Source::Nowhere);
    let mut bench = Bench(app);
    let width = |bench: &mut Bench| {
        (0..3).for_each(|_| bench.update());
        let mut shapes = bench.world_mut().query::<&Shape>();
        let shape = shapes.single(bench.world()).unwrap();
        shape.stroke.as_ref().unwrap().options.line_width
    };
    let usual = width(&mut bench);
    bench.keys("Ctrl+Plus Ctrl+Plus Ctrl+Plus");
    assert_eq!(width(&mut bench), 1.5 * usual);
    bench.insert_resource(EditorActive(false));
    assert_eq!(width(&mut bench), usual);
}
