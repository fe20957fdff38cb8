//! Reading and writing a game's own data, and its life as a component.

use std::collections::BTreeMap;

use curveyard::prelude::*;
use serde::Deserialize;

const GATE: &str = r#"{"at":[3,4.5],"guards":[{"health":9}],"owner":"troll","toll":5}"#;

#[derive(Debug, PartialEq, Deserialize)]
struct Guard {
    health: u8,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Gate {
    toll: f32,
    guards: Vec<Guard>,
    password: Option<String>,
}

fn parse(json: &str) -> Properties {
    json.parse().expect("they are valid")
}

#[test]
fn a_key_is_read_as_the_type_that_is_asked_for() {
    let gate = parse(GATE);
    assert_eq!(gate.get("toll"), Ok(5_u8));
    assert_eq!(gate.get("toll"), Ok(5.0_f32));
    assert_eq!(gate.get("owner"), Ok("troll"));
    assert_eq!(gate.get("at"), Ok(dvec2(3.0, 4.5)));
    assert_eq!(gate.get("lanes"), Ok(None::<u8>));
    assert!(gate.keys().eq(["at", "guards", "owner", "toll"]));
    assert!(gate.contains_key("at") && !gate.contains_key("lanes"));
}

#[test]
fn the_whole_is_read_into_a_struct() {
    let expected = Gate {
        toll: 5.0,
        guards: vec![Guard { health: 9 }],
        password: None,
    };
    assert_eq!(parse(GATE).read_as(), Ok(expected));
    let nothing = BTreeMap::<String, u8>::new();
    assert_eq!(Properties::new().read_as(), Ok(nothing));
}

#[test]
fn a_failed_reading_names_the_key_and_the_cause() {
    let gate = parse(&GATE.replace('9', "900"));
    let too_healthy = r#"property "guards[0].health": invalid value: integer `900`, expected u8"#;
    for (error, expected) in [
        (gate.get::<u8>("tol").err(), r#"there is no property "tol""#),
        (
            gate.get::<u8>("owner").err(),
            r#"property "owner": invalid type: string "troll", expected u8"#,
        ),
        (gate.get::<Vec<Guard>>("guards").err(), too_healthy),
        (gate.read_as::<Gate>().err(), too_healthy),
        (
            Properties::new().read_as::<Guard>().err(),
            "properties: missing field `health`",
        ),
    ] {
        assert_eq!(error.unwrap().to_string(), expected);
    }
}

#[test]
fn writing_leaves_a_clone_alone_and_removing_all_gives_the_default() {
    let mut properties = Properties::default();
    properties.insert("odds", 0.1_f32).unwrap();
    let earlier = properties.clone();
    properties.insert("tags", ["a", "b"]).unwrap();
    assert_eq!(properties.to_string(), r#"{"odds":0.1,"tags":["a","b"]}"#);
    assert!(properties.remove("odds") && properties.remove("tags"));
    assert!(!properties.remove("odds"));
    assert_eq!(properties, Properties::default());
    assert_eq!(earlier.to_string(), r#"{"odds":0.1}"#);
}

#[test]
fn a_clone_shares_its_data() {
    let gate = parse(GATE);
    let clone = gate.clone();
    let [own, cloned] = [&gate, &clone].map(|it| it.get::<&str>("owner").unwrap());
    assert!(std::ptr::eq(own, cloned));
}

#[test]
fn what_no_file_could_hold_is_refused() {
    let deep = (0..101).fold(serde_json::json!(1), |inner, _| serde_json::json!([inner]));
    let mut properties = Properties::new();
    for (refusal, cause) in [
        (properties.insert("a", deep), "limit of 100"),
        (properties.insert("a", u128::MAX), "too long"),
        (properties.insert("a", BTreeMap::from([((1, 2), 3)])), "key"),
        ("[]".parse::<Properties>().map(drop), "expected an object"),
        (
            r#"{"a": 18446744073709551617}"#.parse::<Properties>().map(drop),
            "too long",
        ),
    ] {
        let error = refusal.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(properties.is_empty());
}

#[cfg(feature = "ecs")]
mod component {
    use bevy::prelude::*;
    use bevy::reflect::serde::{ReflectDeserializer, ReflectSerializer};
    use curveyard::ecs::{SceneObjects, apply_scene, snapshot_scene};
    use curveyard::formats::Scene;
    use curveyard::prelude::*;
    use serde::de::DeserializeSeed;

    use super::{GATE, parse};
    use crate::ecs::Game;

    fn level() -> Scene {
        let file = include_bytes!("../fixtures/version-2.curves.json");
        let mut scene = Scene::from_bytes(file).expect("it is valid").scene;
        scene.caption.clear();
        scene
    }

    #[test]
    fn each_object_has_its_properties_through_reloads_and_snapshots() {
        let mut game = Game::new();
        let root = game.spawn(());
        let mut scene = level();
        apply_scene(game.world_mut(), root, &scene);
        game.frame(0.0);
        let mut objects = game.get::<SceneObjects>(root).to_vec();
        // The first of each kind.
        objects.drain(1..scene.curves.len());
        for (index, key) in ["toll", "health", "hostile", "gauge", "material"]
            .iter()
            .enumerate()
        {
            assert!(game.get::<Properties>(objects[index]).contains_key(key));
        }
        assert_eq!(snapshot_scene(game.world(), root), scene);

        scene.curves[0].properties = parse(GATE);
        scene.followers[0].properties = Properties::new();
        scene.flocks[0].count += 1;
        game.world_mut().clear_trackers();
        apply_scene(game.world_mut(), root, &scene);
        assert_eq!(game.get::<Properties>(objects[0]), &parse(GATE));
        assert_eq!(game.world().get::<Properties>(objects[1]), None);
        let flock = game.world().entity(objects[2]);
        assert!(!flock.get_ref::<Properties>().unwrap().is_changed());

        let mut own = game.get_mut::<Properties>(objects[4]);
        own.insert("material", "tin").unwrap();
        let snapshot = snapshot_scene(game.world(), root);
        assert_eq!(snapshot.surfaces[0].properties.get("material"), Ok("tin"));
    }

    #[test]
    fn an_observer_of_a_new_follower_finds_its_properties() {
        let mut game = Game::new();
        let root = game.spawn(());
        game.add_observer(
            move |added: On<Add, Follower>, all: Query<&Properties>, mut commands: Commands| {
                commands
                    .entity(root)
                    .insert(all.get(added.entity).unwrap().clone());
            },
        );
        apply_scene(game.world_mut(), root, &level());
        game.frame(0.0);
        assert_eq!(game.get::<Properties>(root).get("health"), Ok(30));
    }

    #[test]
    fn they_are_saved_and_inserted_by_reflection_and_an_older_cue_still_loads() {
        let mut game = Game::new();
        let registry = game.world().resource::<AppTypeRegistry>().clone();
        let registry = registry.read();
        let save = |value: &dyn PartialReflect| {
            serde_json::to_string(&ReflectSerializer::new(value, &registry)).unwrap()
        };
        let load = |text: &str| {
            let mut json = serde_json::Deserializer::from_str(text);
            ReflectDeserializer::new(&registry)
                .deserialize(&mut json)
                .unwrap()
        };
        let path = "curveyard::properties::Properties";
        let text = save(&parse(GATE));
        assert_eq!(text, format!(r#"{{"{path}":{GATE}}}"#));
        let registration = registry.get_with_type_path(path).unwrap();
        let component = registration.data::<ReflectComponent>().unwrap();
        let mut entity = game.world_mut().spawn_empty();
        component.insert(&mut entity, &*load(&text), &registry);
        assert_eq!(entity.get(), Some(&parse(GATE)));

        let cue = &level().curves[0].cues[&2];
        assert_eq!(Cue::from_reflect(&*load(&save(cue))).as_ref(), Some(cue));
        let older = r#"{"curveyard::motion::cues::Cue":
            {"speed_factor": 1.0, "wait": 0.0, "marker": "gate"}}"#;
        assert_eq!(Cue::from_reflect(&*load(older)), Some(Cue::marker("gate")));
    }
}
