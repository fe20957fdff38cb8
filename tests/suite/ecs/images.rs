//! A game's images, without a renderer.

use bevy::mesh::VertexAttributeValues;
use bevy::prelude::*;
use curveyard::ecs::BoidState;
use curveyard::formats::Artwork;
use curveyard::prelude::*;

use super::drawing::drawing_game;

#[cfg(feature = "hot-reload")]
#[test]
fn an_image_with_a_meta_file_loads_and_follows_each_save() {
    const META: &str = r#"(meta_format_version: "1.0", asset: Load(
        loader: "bevy_image::image_loader::ImageLoader", settings: ()))"#;
    let folder = tempfile::tempdir().unwrap();
    let save = |width| {
        let draft = folder.path().join("draft.png");
        image::RgbaImage::new(width, 5).save(&draft).unwrap();
        std::fs::rename(draft, folder.path().join("hen #1.png")).unwrap();
    };
    save(7);
    std::fs::write(folder.path().join("hen #1.png.meta"), META).unwrap();
    let mut game = super::drawing::drawing_game_with(AssetPlugin {
        file_path: folder.path().display().to_string(),
        ..default()
    });
    let hen = game.spawn((Artwork::new("hen #1.png"), Look::default()));
    let size = |game: &super::Game| game.world().get::<Sprite>(hen)?.custom_size;
    game.wait_until(|game| size(game).is_some());
    assert_eq!(size(&game), Some(vec2(7.0, 5.0)));
    save(9);
    game.wait_until(|game| size(game) == Some(vec2(9.0, 5.0)));
}

#[test]
fn boids_that_head_left_are_upside_down_unless_they_flip() {
    for flip in [false, true] {
        let mut game = drawing_game();
        let mut artwork = Artwork::new("built-in:boat");
        artwork.flip = flip;
        game.spawn((Flock::new(40), artwork, Look::default()));
        (0..3).for_each(|_| game.frame(0.02));

        let world = game.world_mut();
        let mut boids = world.query_filtered::<&GlobalTransform, With<BoidState>>();
        let heading_left = boids.iter(world).filter(|it| it.right().x < 0.0).count();
        assert!((1..40).contains(&heading_left));
        let mesh = world.query::<&Mesh2d>().single(world).unwrap().id();
        let mesh = world.resource::<Assets<Mesh>>().get(mesh).unwrap();
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap();
        let Some(VertexAttributeValues::Float32x2(uvs)) = mesh.attribute(Mesh::ATTRIBUTE_UV_0)
        else {
            panic!("it has a texture")
        };
        // An image's v runs down, so in an upright one it falls as y rises.
        let corners = positions.as_float3().unwrap().iter().zip(uvs);
        let lean: Vec<_> = corners.map(|(at, uv)| at[1] * (uv[1] - 0.5)).collect();
        let upside_down = lean.chunks(4).filter(|it| it.iter().sum::<f32>() > 0.0);
        assert_eq!(upside_down.count(), if flip { 0 } else { heading_left });
    }
}
