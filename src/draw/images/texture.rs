//! Keeping a texture beside each component that names an image.

use std::marker::PhantomData;
use std::path::Path;

use bevy::asset::io::AssetReaderError;
use bevy::asset::io::embedded::EmbeddedAssetRegistry;
use bevy::asset::{AssetLoadError, AssetLoadFailedEvent, AssetPath, LoadState};
use bevy::ecs::system::SystemParam;
use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::loader::{self, ImageFile};
use crate::draw::DrawSystems;
use crate::ecs::{ConvoyOf, CurveSceneRoot, PropOf, SceneOf};
use crate::formats::{ImageLocation, ImagePath};

const PLACEHOLDER_PIXELS: u32 = 64;
/// The Okabe and Ito purple, and a dark grey.
const PLACEHOLDER_COLORS: [[u8; 4]; 2] = [[0xcc, 0x79, 0xa7, 0xff], [0x40, 0x40, 0x48, 0xff]];

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<OwnImages>();
}

/// A component that may name an image.
pub(crate) trait NamesImage: Component {
    fn image(&self) -> Option<(&ImagePath, Sampling)>;
}

/// How a texture is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sampling {
    pub crisp: bool,
    /// Along which axes it repeats.
    pub repeats: BVec2,
}

impl Sampling {
    pub(super) fn sampler(self) -> ImageSampler {
        let mode = |repeats| {
            if repeats {
                ImageAddressMode::Repeat
            } else {
                ImageAddressMode::ClampToEdge
            }
        };
        let mut sampler = ImageSamplerDescriptor::linear();
        sampler.address_mode_u = mode(self.repeats.x);
        sampler.address_mode_v = mode(self.repeats.y);
        if self.crisp {
            sampler.mag_filter = ImageFilterMode::Nearest;
        }
        ImageSampler::Descriptor(sampler)
    }
}

/// The texture for an entity's `C`, while that names an image. It is up to date after
/// [`DrawSystems::Prepare`], and counts as changed only if it differs.
#[derive(Component, Deref)]
pub(crate) struct Texture<C: NamesImage>(#[deref] ImageUse, PhantomData<C>);

#[derive(Clone, PartialEq)]
pub(crate) struct ImageUse {
    pub path: ImagePath,
    /// Or why there is no file to load.
    file: Result<Handle<ImageFile>, &'static str>,
    /// `None` until it has loaded or failed.
    pub image: Option<Handle<Image>>,
    /// In pixels.
    pub size: UVec2,
    /// Why `image` is the placeholder.
    pub error: Option<String>,
}

#[cfg(feature = "editor")]
impl ImageUse {
    /// The path that the asset server reads it from.
    pub fn file(&self) -> Option<&Path> {
        Some(self.file.as_ref().ok()?.path()?.path())
    }
}

/// A plugin that keeps a [`Texture`] beside each `C` that names an image.
pub(crate) fn load_textures<C: NamesImage>(app: &mut App) {
    app.add_systems(
        PostUpdate,
        update_textures::<C>.in_set(DrawSystems::Prepare),
    );
}

fn update_textures<C: NamesImage>(
    users: Query<(Entity, Ref<C>, Option<&Texture<C>>)>,
    unneeded: Query<Entity, (With<Texture<C>>, Without<C>)>,
    mut loaded: MessageReader<AssetEvent<ImageFile>>,
    mut failed: MessageReader<AssetLoadFailedEvent<ImageFile>>,
    folders: Folders,
    mut library: Library,
    mut commands: Commands,
) {
    for entity in &unneeded {
        commands.entity(entity).try_remove::<Texture<C>>();
    }
    let has_news = loaded.read().count() + failed.read().count() > 0;
    let any_has_moved = folders.any_has_changed();
    // A convoy's members and a row's props all ask for the same.
    let mut opened = HashMap::new();
    for (entity, user, old) in &users {
        let may_name_another = user.is_changed() || any_has_moved;
        if !may_name_another && !has_news {
            continue;
        }
        let Some((path, sampling)) = user.image() else {
            if old.is_some() {
                commands.entity(entity).try_remove::<Texture<C>>();
            }
            continue;
        };
        let file = match old {
            // Asking again for a file that has failed would try it again, without end.
            Some(old) if old.path == *path && !any_has_moved => old.file.clone(),
            _ => {
                let folder = folders.of(entity);
                let file = opened.entry((path.clone(), folder.clone()));
                file.or_insert_with(|| library.open(path, &folder)).clone()
            }
        };
        let new = library.image_use(path, file, sampling);
        if old.is_none_or(|old| old.0 != new) {
            commands
                .entity(entity)
                .try_insert(Texture::<C>(new, PhantomData));
        }
    }
}

/// Finds the folder that an entity's images are named from.
#[derive(SystemParam)]
struct Folders<'w, 's> {
    owners: Query<'w, 's, AnyOf<(&'static ConvoyOf, &'static PropOf)>>,
    scenes: Query<'w, 's, &'static SceneOf>,
    roots: Query<'w, 's, Ref<'static, CurveSceneRoot>>,
}

impl Folders<'_, '_> {
    fn any_has_changed(&self) -> bool {
        self.roots.iter().any(|root| root.is_changed())
    }

    /// That of its scene's file, or else the top of the game's assets.
    fn of(&self, entity: Entity) -> AssetPath<'static> {
        let object = match self.owners.get(entity) {
            Ok((Some(convoy), _)) => convoy.convoy(),
            Ok((_, Some(props))) => props.row(),
            _ => entity,
        };
        let root = self
            .scenes
            .get(object)
            .and_then(|scene| self.roots.get(scene.0));
        root.ok()
            .and_then(|root| root.0.path()?.parent())
            .unwrap_or_default()
    }
}

/// The images that no file is read for, once they are needed.
#[derive(Resource, Default)]
struct OwnImages {
    built_in: HashMap<ImagePath, Handle<ImageFile>>,
    placeholder: Option<ImageFile>,
}

#[derive(SystemParam)]
struct Library<'w> {
    server: Res<'w, AssetServer>,
    embedded: Res<'w, EmbeddedAssetRegistry>,
    own: ResMut<'w, OwnImages>,
    files: ResMut<'w, Assets<ImageFile>>,
    images: ResMut<'w, Assets<Image>>,
}

impl Library<'_> {
    fn open(
        &mut self,
        path: &ImagePath,
        folder: &AssetPath,
    ) -> Result<Handle<ImageFile>, &'static str> {
        let opened = path
            .locate(folder.path())
            .and_then(|location| match location {
                ImageLocation::BuiltIn(png) => self.open_built_in(path, png),
                ImageLocation::File(file) => self.open_file(&file, folder),
            });
        opened.inspect_err(|cause| warn!("the image {:?} is not shown: {cause}", path.as_str()))
    }

    fn open_built_in(
        &mut self,
        path: &ImagePath,
        png: &[u8],
    ) -> Result<Handle<ImageFile>, &'static str> {
        if let Some(file) = self.own.built_in.get(path) {
            return Ok(file.clone());
        }
        let file = self
            .files
            .add(ImageFile::from_bytes(png).or(Err("it is damaged"))?);
        self.own.built_in.insert(path.clone(), file.clone());
        Ok(file)
    }

    fn open_file(&self, file: &str, folder: &AssetPath) -> Result<Handle<ImageFile>, &'static str> {
        // Opening a pipe could wait for ever.
        let path = Path::new(file);
        if path.is_absolute() && path.metadata().is_ok_and(|it| !it.is_file()) {
            return Err("it is no ordinary file");
        }
        // Not parsed, since a `#` in it is no label.
        let path = AssetPath::from_path(path).with_source(folder.source().clone_owned());
        let handle = loader::load(&self.server, &self.embedded, path.into_owned());
        // This is how Bevy refuses a path.
        if handle == Handle::default() {
            return Err("it is outside the game's assets");
        }
        Ok(handle)
    }

    fn image_use(
        &mut self,
        path: &ImagePath,
        file: Result<Handle<ImageFile>, &'static str>,
        sampling: Sampling,
    ) -> ImageUse {
        let error = match &file {
            Err(cause) => Some((*cause).to_owned()),
            Ok(file) => match self.server.load_state(file) {
                LoadState::Failed(error) => Some(cause_of(&error)),
                _ => None,
            },
        };
        let shown = match &file {
            Ok(file) if error.is_none() => self.files.get_mut_untracked(file),
            _ => Some(self.own.placeholder.get_or_insert_with(placeholder)),
        };
        ImageUse {
            path: path.clone(),
            size: shown.as_ref().map_or(UVec2::ONE, |shown| shown.size()),
            image: shown.map(|shown| shown.texture(sampling, &mut self.images)),
            file,
            error,
        }
    }
}

fn cause_of(error: &AssetLoadError) -> String {
    match error {
        AssetLoadError::AssetReaderError(AssetReaderError::NotFound(_)) => {
            "there is no such file".into()
        }
        AssetLoadError::AssetReaderError(AssetReaderError::Io(cause)) => cause.to_string(),
        // A backtrace may follow the first line.
        AssetLoadError::AssetLoaderError(loader) => {
            loader.error().to_string().lines().take(1).collect()
        }
        other => other.to_string(),
    }
}

/// A chequered square.
fn placeholder() -> ImageFile {
    let square = PLACEHOLDER_PIXELS / 4;
    let color = |x, y| image::Rgba(PLACEHOLDER_COLORS[((x / square + y / square) % 2) as usize]);
    ImageFile::of(&image::RgbaImage::from_fn(
        PLACEHOLDER_PIXELS,
        PLACEHOLDER_PIXELS,
        color,
    ))
}
