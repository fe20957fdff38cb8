//! Finding curves by name.

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{CurvePath, CurveShape, CurveSystems, Follows};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<FollowsNamed>()
        .register_type::<FoundCurve>()
        .add_systems(PostUpdate, find_named_curves.in_set(CurveSystems::Find));
}

/// Looks curves up by their [`Name`], which for a loaded scene is their name in the
/// file.
///
/// ```
/// use bevy::prelude::*;
/// use curveyard::prelude::*;
///
/// fn measure(curves: Curves) {
///     if let Some(road) = curves.path("road") {
///         let halfway = road.at_distance(road.length() / 2.0).position();
///         info!("the road is {} from {halfway} at most", road.nearest(halfway).gap);
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct Curves<'w, 's> {
    named: Query<'w, 's, (Entity, &'static Name, Option<&'static CurvePath>), With<CurveShape>>,
}

impl Curves<'_, '_> {
    /// The entity of a curve called `name`.
    pub fn entity(&self, name: &str) -> Option<Entity> {
        self.named
            .iter()
            .find(|(_, own, _)| own.as_str() == name)
            .map(|(entity, ..)| entity)
    }

    /// The path of a curve called `name`, once it is loaded and measured.
    pub fn path(&self, name: &str) -> Option<&CurvePath> {
        self.named.get(self.entity(name)?).ok()?.2
    }
}

/// Gives a follower or a flock its [`Follows`] as soon as there is a curve of this
/// name, and again if that curve is replaced. It can be spawned while the scene is
/// still loading, and a follower is not shown until then.
#[derive(Component, Clone, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[require(FoundCurve)]
pub struct FollowsNamed(pub String);

/// The curve that a [`FollowsNamed`] last found. A game may have moved it on since.
#[derive(Component, Default, Reflect)]
#[reflect(Component, Default)]
pub(super) struct FoundCurve(#[entities] pub Option<Entity>);

impl FollowsNamed {
    /// Follows the curve called `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self(name.into())
    }
}

/// What may let a [`FollowsNamed`] find a curve that it didn't find before.
type NewName = Or<(
    Changed<FollowsNamed>,
    (With<CurveShape>, Or<(Changed<Name>, Added<CurveShape>)>),
)>;

fn find_named_curves(
    mut seekers: Query<(Entity, Ref<FollowsNamed>, &mut FoundCurve, Option<&Follows>)>,
    new_names: Query<(), NewName>,
    mut lost_curves: RemovedComponents<Follows>,
    disabled_curves: Query<(), (With<CurveShape>, Added<Disabled>)>,
    live_curves: Query<Option<&Name>, With<CurveShape>>,
    curves: Curves,
    mut commands: Commands,
) {
    // Those that found nothing would find nothing again.
    let lost = lost_curves.read().filter(|&it| seekers.contains(it));
    let any_lost = lost.count() > 0 || !disabled_curves.is_empty();
    if seekers.is_empty() || (!any_lost && new_names.is_empty()) {
        return;
    }
    let mut by_name = HashMap::new();
    for (curve, name, _) in &curves.named {
        by_name.entry(name.as_str()).or_insert(curve);
    }
    for (seeker, name, mut found, follows) in &mut seekers {
        let current = follows.map(|follows| follows.0);
        let is_settled = current.is_some_and(|curve| match live_curves.get(curve) {
            // One that it found, and that was then renamed, gives way to its successor.
            Ok(own) => found.0 != current || own.is_some_and(|own| own.as_str() == name.0),
            // A curve that the editor has deleted is still followed, but no query sees it.
            Err(_) => false,
        });
        // One from a saved game has found its curve before.
        let found_name = found.0.and_then(|curve| live_curves.get(curve).ok()?);
        let is_loaded = found.is_added() && found_name.is_some_and(|own| own.as_str() == name.0);
        if ((name.is_changed() && !is_loaded) || !is_settled)
            && let Some(&curve) = by_name.get(name.0.as_str())
        {
            found.0 = Some(curve);
            if current != Some(curve) {
                commands.entity(seeker).try_insert(Follows(curve));
            }
        }
    }
}
