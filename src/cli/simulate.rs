//! `curveyard simulate`: a scene run headless on a manual clock, as CSV.

use std::path::PathBuf;

use super::input;
use super::point_list::ListArguments;

/// About a day: at sixty fixed steps a second, more would look like a hang.
const MAX_SECONDS: f64 = 1e5;
/// A frame is then a microsecond, which a clock of whole nanoseconds still times well.
const MAX_FPS: f64 = 1e6;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A scene file
    file: PathBuf,
    /// How long to run
    #[arg(long, value_name = "S", value_parser = |text: &str| between(text, 0.0, MAX_SECONDS))]
    seconds: f64,
    /// Frames a second; frame k is at exactly k/F
    #[arg(long, value_name = "F", value_parser = |text: &str| between(text, 1.0 / MAX_SECONDS, MAX_FPS))]
    fps: f64,
    /// Print every K-th frame
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    every: u64,
    #[command(flatten)]
    list: ListArguments,
}

fn between(text: &str, low: f64, high: f64) -> Result<f64, String> {
    let value = input::number(text)
        .ok()
        .filter(|value| (low..=high).contains(value));
    value.ok_or_else(|| format!("expected a number from {low} to {high}"))
}

#[cfg(not(feature = "ecs"))]
pub fn run(_: &Arguments, _: &mut impl std::io::Write) -> Result<(), super::Failure> {
    Err(super::Failure::Input(
        "this build can't simulate: it lacks the `ecs` feature".into(),
    ))
}

#[cfg(feature = "ecs")]
pub use with_bevy::run;

#[cfg(feature = "ecs")]
mod with_bevy {
    use std::io::{self, Write};
    use std::time::Duration;

    use bevy::math::DVec2;
    use bevy::prelude::*;
    use bevy::time::TimeUpdateStrategy;
    use curveyard::ecs::{
        BoidState, Boids, Convoy, ConvoyMembers, CurvePlugin, FIXED_STEP, FollowerProgress,
        PropList, RouteProgress, SceneObjects, apply_scene,
    };
    use curveyard::motion::PropPose;

    use super::{Arguments, input};
    use crate::cli::Failure;
    use crate::cli::escape::csv_text;

    /// Seconds times frames a second can fall short of a whole number by rounding. This
    /// share makes that up.
    const FRAME_COUNT_SLACK: f64 = 1e-12;

    pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
        let scene = input::scene(&arguments.file, &arguments.list)?;
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, CurvePlugin))
            .insert_resource(Time::<Fixed>::from_duration(FIXED_STEP))
            .insert_resource(Time::<Virtual>::from_max_delta(Duration::MAX));
        let root = app.world_mut().spawn_empty().id();
        apply_scene(app.world_mut(), root, &scene);

        writeln!(out, "time,name,x,y,angle")?;
        let frames = (arguments.seconds * arguments.fps * (1.0 + FRAME_COUNT_SLACK)) as u64;
        let mut elapsed = Duration::ZERO;
        for frame in 0..=frames {
            let time = frame as f64 / arguments.fps;
            // Each step is the difference of two exact times, so that rounding doesn't
            // add up.
            let step = Duration::from_secs_f64(time) - elapsed;
            elapsed += step;
            app.insert_resource(TimeUpdateStrategy::ManualDuration(step))
                .update();
            if frame.is_multiple_of(arguments.every) {
                write_frame(app.world(), root, time, out)?;
            }
        }
        input::print_notes(&arguments.file, &notes_on_stranded(app.world(), root));
        Ok(())
    }

    fn write_frame(world: &World, root: Entity, time: f64, out: &mut impl Write) -> io::Result<()> {
        let mut row = |name: &str, DVec2 { x, y }, angle: f64| {
            writeln!(out, "{time},{},{x},{y},{angle}", csv_text(name))
        };
        let Some(objects) = world.get::<SceneObjects>(root) else {
            return Ok(());
        };
        for &object in objects.as_slice() {
            let name = world.get::<Name>(object).map_or("", Name::as_str);
            for (name, follower) in named_followers(world, object, name) {
                if let Some(progress) = world.get::<FollowerProgress>(follower) {
                    let angle = progress.rotation().unwrap_or(0.0);
                    row(&name, progress.position(), angle)?;
                }
            }
            let props = world
                .get::<PropList>(object)
                .into_iter()
                .flat_map(|props| props.as_slice());
            for prop in props.filter_map(|&prop| world.get::<PropPose>(prop)) {
                row(&format!("{name}/{}", prop.index), prop.position, prop.angle)?;
            }
            let boids = world
                .get::<Boids>(object)
                .into_iter()
                .flat_map(|boids| boids.as_slice())
                .filter_map(|&boid| world.get::<BoidState>(boid));
            for (index, boid) in boids.enumerate() {
                let angle = boid.direction.to_angle();
                row(&format!("{name}/{index}"), boid.position, angle)?;
            }
        }
        Ok(())
    }

    /// A note on each follower, or convoy, that stands for lack of a way.
    fn notes_on_stranded(world: &World, root: Entity) -> Vec<String> {
        let is_stranded = |&(_, follower): &(String, Entity)| {
            (world.get(follower)).is_some_and(RouteProgress::is_stranded)
        };
        let note = |&object: &Entity| {
            let name = world.get::<Name>(object)?.as_str();
            let is_any_stranded = named_followers(world, object, name).iter().any(is_stranded);
            is_any_stranded
                .then(|| format!("follower {name:?} has no way to its junction, and stands"))
        };
        let objects = world
            .get::<SceneObjects>(root)
            .map_or(&[][..], |it| it.as_slice());
        objects.iter().filter_map(note).collect()
    }

    /// The entities that may move for `object`: itself, or the members of its convoy.
    fn named_followers(world: &World, object: Entity, name: &str) -> Vec<(String, Entity)> {
        let mut followers = Vec::new();
        if !world.entity(object).contains::<Convoy>() {
            followers.push((name.to_owned(), object));
        }
        if let Some(members) = world.get::<ConvoyMembers>(object) {
            for (index, &member) in members.as_slice().iter().enumerate() {
                followers.push((format!("{name}/{index}"), member));
            }
        }
        followers
    }
}
