//! What steady frames allocate, and what boids, followers and segments weigh. This is a
//! program of its own with one test, since the allocator counts for every thread.

use std::alloc::System;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::prelude::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn track(knots: usize) -> CurveShape {
    let knot = |index| DVec2::from_angle(0.7 * index as f64) * (500.0 + index as f64);
    CurveShape::new(Spline::through((0..knots).map(knot), true))
}

/// The bytes that a settled app holds, and the allocations of its quietest frame.
fn measure(spawn: impl Fn(&mut World)) -> (f64, usize) {
    let whole = Region::new(ALLOCATOR);
    let mut app = App::new();
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    // Each thread's tasks allocate, so their number must not depend on the machine.
    let threads = TaskPoolPlugin {
        task_pool_options: TaskPoolOptions::with_num_threads(4),
    };
    app.add_plugins((MinimalPlugins.set(threads), TransformPlugin, assets))
        .init_asset::<Mesh>()
        .init_asset::<Image>()
        .init_asset::<ColorMaterial>()
        .add_plugins(DrawPlugin)
        .insert_resource(TimeUpdateStrategy::FixedTimesteps(1));
    spawn(app.world_mut());
    let frame = |_| {
        let region = Region::new(ALLOCATOR);
        app.update();
        region.change().allocations + region.change().reallocations
    };
    let fewest = (0..12).map(frame).skip(6).min().unwrap_or_default();
    (
        whole.change().bytes_allocated as f64 - whole.change().bytes_deallocated as f64,
        fewest,
    )
}

#[test]
fn a_steady_frame_allocates_nothing_for_each_boid_follower_or_segment() {
    let boids = |world: &mut World, count| _ = world.spawn((Flock::new(count), Look::default()));
    let followers = |world: &mut World, count| {
        let track = world.spawn(track(8)).id();
        world.spawn((Convoy::of(count), Follows(track), Look::default()));
    };
    let segments = |world: &mut World, count| _ = world.spawn(track(count));
    let bare = |world: &mut World, count| world.insert_non_send(track(count).0.path().unwrap());
    let sorts: [(_, fn(&mut World, usize), _); 4] = [
        ("boid", boids, 1000.0),
        ("follower", followers, 2500.0),
        ("segment", segments, 3000.0),
        ("segment of a bare path", bare, 600.0),
    ];
    for (name, spawn, most_bytes) in sorts {
        // Tables grow by doubling, so these counts leave little room unused.
        let [few, many] = [2000, 16_000].map(|count| measure(|world| spawn(world, count)));
        let bytes = (many.0 - few.0) / 14_000.0;
        println!(
            "{bytes:.0} bytes a {name}; {} allocations a frame with 2,000 and {} with 16,000",
            few.1, many.1
        );
        assert!(
            many.1 < few.1 + 140,
            "{} allocations for more {name}s",
            many.1 - few.1
        );
        assert!(bytes < most_bytes, "a {name} takes {bytes} bytes");
    }
}
