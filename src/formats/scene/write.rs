//! A scene's own JSON fields. They are not derived, since `version` depends on the rest.

use serde::{Serialize, Serializer};

use super::{
    CurveEntry, FlockEntry, FollowerEntry, JunctionEntry, PictureEntry, PropsEntry, Scene,
    SpaceCurveEntry, SurfaceEntry, View, ViewEntry, version,
};

#[derive(Serialize)]
#[serde(rename = "Scene")]
struct SceneFields<'a> {
    version: u32,
    #[serde(skip_serializing_if = "str::is_empty")]
    caption: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    view: &'a Option<View>,
    #[serde(skip_serializing_if = "Option::is_none")]
    focus: &'a Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    t: &'a Option<f64>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    views: &'a [ViewEntry],
    curves: &'a [CurveEntry],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    junctions: &'a [JunctionEntry],
    followers: &'a [FollowerEntry],
    flocks: &'a [FlockEntry],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    props: &'a [PropsEntry],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pictures: &'a [PictureEntry],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    space_curves: &'a [SpaceCurveEntry],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    surfaces: &'a [SurfaceEntry],
}

impl Serialize for Scene {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self {
            version: _,
            caption,
            view,
            focus,
            t,
            views,
            curves,
            junctions,
            followers,
            flocks,
            props,
            pictures,
            space_curves,
            surfaces,
        } = self;
        let fields = SceneFields {
            version: version::needed_by(self),
            caption,
            view,
            focus,
            t,
            views,
            curves,
            junctions,
            followers,
            flocks,
            props,
            pictures,
            space_curves,
            surfaces,
        };
        fields.serialize(serializer)
    }
}
