//! The level without a window, a fixed step to each frame.

use bevy::time::TimeUpdateStrategy;
use curveyard::ecs::ControlPoints;

use super::*;

fn loaded_level() -> App {
    let mut app = App::new();
    let bevy = (MinimalPlugins, TransformPlugin, AssetPlugin::default());
    app.add_plugins((bevy, CurvePlugin, level))
        .insert_resource(TimeUpdateStrategy::FixedTimesteps(1));
    app.finish();
    app.cleanup();
    // Only a hang takes this many frames.
    let is_loaded = (0..100_000).any(|_| {
        app.update();
        !positions::<Crate>(&mut app).is_empty()
    });
    assert!(is_loaded);
    app
}

fn positions<C: Component>(app: &mut App) -> Vec<Vec2> {
    let mut bodies = app.world_mut().query_filtered::<&Position, With<C>>();
    bodies.iter(app.world()).map(|it| it.0).collect()
}

#[test]
fn the_platform_carries_the_crate_there_and_back() {
    let mut app = loaded_level();
    // Its first step puts it on its curve.
    app.update();
    // A pass takes 4 seconds, of 64 steps each.
    for end in [vec2(350.0, 60.0), vec2(-350.0, 40.0)] {
        for _ in 0..4 * 64 {
            app.update();
            let seat = positions::<Follower>(&mut app)[0] + vec2(0.0, 30.0);
            let cargo = positions::<Crate>(&mut app)[0];
            assert!(cargo.distance(seat) < 5.0, "{cargo} is off {seat}");
        }
        let platform = positions::<Follower>(&mut app)[0];
        assert!(platform.distance(end) < 0.01, "{platform} is not at {end}");
    }
}

#[test]
fn bodies_rest_on_the_ground_as_it_was_last_edited() {
    let mut app = loaded_level();
    app.update();
    let world = app.world_mut();
    let mut ground = world.query_filtered::<&ControlPoints, With<Terrain>>();
    for point in ground.single(world).unwrap().to_vec() {
        world.get_mut::<ControlPoint>(point).unwrap().position.y = -400.0;
    }
    (0..3 * 64).for_each(|_| app.update());
    let rocks = positions::<SleepingDisabled>(&mut app);
    assert_eq!(rocks.len(), 4);
    for rock in rocks {
        assert!(
            (rock.y - -385.0).abs() < 1.0,
            "a rock of 30 rests at {rock}"
        );
    }
}
