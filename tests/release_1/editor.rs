//! `curveyard::editor`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::path::PathBuf;

use bevy::ecs::component::Mutable;
use bevy::prelude::{Component, Plugin, Resource};
use curveyard::editor::{EditorActive, EditorPlugin, Sandbox, SandboxError};
use curveyard::formats::{FileError, Loaded};

use crate::checks::AutoTraits;

fn editor_active() {
    implements!(EditorActive:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Mutable>, Resource,
    );
    let _: fn(bool) -> EditorActive = EditorActive;
}

fn editor_plugin() {
    implements!(EditorPlugin: Clone, Copy, Debug, Default, AutoTraits, Plugin);
    let _: EditorPlugin = EditorPlugin;
}

fn sandbox() {
    implements!(Sandbox: Clone, Debug, Default, AutoTraits);
    members!(Sandbox {
        with_gallery_scene: fn(Sandbox, &str) -> Sandbox,
        with_file: fn(Sandbox, Loaded, PathBuf) -> Sandbox,
        with_screenshot: fn(Sandbox, PathBuf) -> Sandbox,
        run: fn(Sandbox) -> Result<(), SandboxError>,
    });
}

fn sandbox_error() {
    implements!(SandboxError: Debug, Display, Error, From<FileError>, Send, Sync, Unpin);
    variants!(SandboxError { Missing(String), Screenshot(FileError), Stopped, .. });
}
