//! The one network of all junctions, kept in step with their entities.
//!
//! It is built again only if the links change. A curve that is reshaped, or blocked, is just
//! measured again.

use std::collections::BTreeSet;

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{Blocked, Junction, Navigator, OneWay, RouteProgress};
use crate::ecs::formation::spawn_convoy_members;
use crate::ecs::{CurveCues, CurvePath, CurveShape, CurveSystems, Follows, FreeCues};
use crate::motion::{Course, Cue, CurveTiming, JunctionStop};
use crate::network::{LinkedKnot, Network, NetworkCurve};
use crate::properties::Properties;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<CurvePath, CurveJunctions>()
        .init_resource::<LiveNetwork>()
        .add_systems(
            PostUpdate,
            (rebuild_network, remeasure_curves)
                .chain()
                .before(spawn_convoy_members)
                .in_set(CurveSystems::Muster),
        );
}

/// The junctions on a curve, for the followers that keep to it.
#[derive(Component, Default, PartialEq)]
pub(in crate::ecs) struct CurveJunctions(pub Vec<JunctionStop>);

/// The network of the linked curves, and of those that navigators set out on.
#[derive(Resource)]
pub(in crate::ecs) struct LiveNetwork {
    pub(super) graph: Network,
    pub(super) layout: Layout,
    pub(super) timings: Vec<CurveTiming>,
    /// How often it was built, with new indices each time.
    pub(super) rebuilds: u64,
    /// It grows with that, and when ways open or close.
    pub(super) generation: u64,
    /// It grows with any change.
    pub(super) revision: u64,
    /// For each curve, the revision in which it last changed.
    pub(super) curve_revisions: Vec<u64>,
    junction_indices: EntityHashMap<usize>,
    /// Two scenes may use one name.
    junctions_by_name: HashMap<String, Vec<usize>>,
}

impl Default for LiveNetwork {
    fn default() -> Self {
        Self {
            graph: Network::new(&[], &[]),
            layout: default(),
            timings: default(),
            rebuilds: 0,
            generation: 0,
            revision: 0,
            curve_revisions: default(),
            junction_indices: default(),
            junctions_by_name: default(),
        }
    }
}

/// Which curves and junctions a network has, in the order of its indices.
#[derive(Default, PartialEq)]
pub(super) struct Layout {
    pub curves: Vec<Entity>,
    curve_indices: EntityHashMap<usize>,
    pub junctions: Vec<LiveJunction>,
    knots: Vec<Vec<LinkedKnot<usize>>>,
    /// Whether any knot is left out, which a change of its curve might make good.
    has_ignored_knots: bool,
}

#[derive(PartialEq)]
pub(super) struct LiveJunction {
    pub entity: Entity,
    pub name: String,
    /// It holds only the junction's properties.
    pub cue: Cue,
}

impl LiveNetwork {
    pub(super) fn curve_index(&self, curve: Entity) -> Option<usize> {
        self.layout.curve_indices.get(&curve).copied()
    }

    pub(super) fn junction_index(&self, junction: Entity) -> Option<usize> {
        self.junction_indices.get(&junction).copied()
    }

    /// A junction of this name, and if it can be one that is connected to `curve`.
    pub(super) fn junction_named(&self, name: &str, curve: Option<usize>) -> Option<usize> {
        let named = self.junctions_by_name.get(name)?.iter().copied();
        named.min_by_key(|&it| curve.is_some_and(|curve| !self.graph.is_connected(curve, it)))
    }
}

impl Layout {
    fn add_curve(&mut self, curve: Entity) -> usize {
        *self.curve_indices.entry(curve).or_insert_with(|| {
            self.curves.push(curve);
            self.curves.len() - 1
        })
    }
}

type CurveData = (
    &'static CurveShape,
    &'static CurvePath,
    &'static CurveCues,
    &'static FreeCues,
    Has<OneWay>,
    Has<Blocked>,
);

#[derive(SystemParam)]
struct NetworkCurves<'w, 's>(Query<'w, 's, CurveData>);

impl NetworkCurves<'_, '_> {
    fn get(&self, curve: Entity) -> Option<(NetworkCurve<'_>, CurveTiming)> {
        let (curve, path, cues, free_cues, one_way, blocked) = self.0.get(curve).ok()?;
        let timing = CurveTiming::new(Course {
            curve,
            path,
            cues,
            free_cues,
        });
        let curve = NetworkCurve {
            curve,
            path,
            one_way,
            blocked,
        };
        Some((curve, timing))
    }
}

type JunctionChanged = Or<(Changed<Junction>, Changed<Name>, Changed<Properties>)>;
type HomeChanged = Or<(Changed<Follows>, Added<Navigator>)>;

/// What tells that the layout may have changed.
#[derive(SystemParam)]
struct LayoutChanges<'w, 's> {
    junctions: Query<'w, 's, (), (With<Junction>, JunctionChanged)>,
    homes: Query<'w, 's, &'static Follows, (With<Navigator>, HomeChanged)>,
    paths: Query<'w, 's, (), Changed<CurvePath>>,
    new_paths: Query<'w, 's, (), Added<CurvePath>>,
    /// How many junctions and curves there were. Only that shows one being disabled.
    counts: Local<'s, [usize; 2]>,
}

impl LayoutChanges<'_, '_> {
    fn any(&mut self, network: &LiveNetwork, counts: [usize; 2]) -> bool {
        let is_new = |home: &Follows| network.curve_index(home.0).is_none();
        std::mem::replace(&mut *self.counts, counts) != counts
            || !self.junctions.is_empty()
            || !self.new_paths.is_empty()
            || self.homes.iter().any(is_new)
            || (network.layout.has_ignored_knots && !self.paths.is_empty())
    }
}

fn rebuild_network(
    junctions: Query<(Entity, &Junction, Option<&Name>, Option<&Properties>)>,
    navigators: Query<(Option<&Follows>, &RouteProgress), With<Navigator>>,
    curves: NetworkCurves,
    mut changes: LayoutChanges,
    mut stops: Query<&mut CurveJunctions>,
    mut network: ResMut<LiveNetwork>,
) {
    let is_unused =
        junctions.is_empty() && navigators.is_empty() && network.layout.curves.is_empty();
    let counts = [junctions.iter().len(), curves.0.iter().len()];
    if is_unused || !changes.any(&network, counts) {
        return;
    }
    let mut layout = Layout::default();
    // A query's order changes with its entities' components, and choices must not.
    for (entity, junction, name, properties) in junctions.iter().sort::<Entity>() {
        let mut knots = Vec::new();
        for linked in &junction.knots {
            match curves.0.get(linked.curve) {
                Ok((shape, ..)) if shape.passes_anchor(linked.knot) => {
                    knots.push(linked.on(layout.add_curve(linked.curve)));
                }
                _ => layout.has_ignored_knots = true,
            }
        }
        if !knots.is_empty() {
            layout.knots.push(knots);
            layout.junctions.push(LiveJunction {
                entity,
                name: name.map_or_else(|| entity.to_string(), Name::to_string),
                cue: Cue {
                    properties: properties.cloned().unwrap_or_default(),
                    ..default()
                },
            });
        }
    }
    // Like a home, a curve that has lost its junctions stays for those that are on it.
    let used = navigators
        .iter()
        .flat_map(|(home, route)| [home.map(|it| it.0), route.curve]);
    let unlinked = used
        .flatten()
        .filter(|it| !layout.curve_indices.contains_key(it));
    let unlinked: BTreeSet<Entity> = unlinked.filter(|&it| curves.0.contains(it)).collect();
    for curve in unlinked {
        layout.add_curve(curve);
    }
    if layout != network.layout {
        tell_curves(&network.layout, &layout, &mut stops);
        network.rebuild(layout, &curves);
    }
}

/// Gives each curve the junctions that it has in the `new` layout.
fn tell_curves(old: &Layout, new: &Layout, stops: &mut Query<&mut CurveJunctions>) {
    let mut lists = vec![Vec::new(); new.curves.len()];
    for (junction, knots) in new.junctions.iter().zip(&new.knots) {
        for linked in knots {
            lists[linked.curve].push(JunctionStop {
                knot: linked.knot,
                name: junction.name.clone(),
                cue: junction.cue.clone(),
            });
        }
    }
    let gone = (old.curves.iter()).filter(|curve| !new.curve_indices.contains_key(*curve));
    let emptied = gone.map(|curve| (curve, Vec::new()));
    for (&curve, list) in new.curves.iter().zip(lists).chain(emptied) {
        if let Ok(mut stops) = stops.get_mut(curve) {
            stops.set_if_neq(CurveJunctions(list));
        }
    }
}

impl LiveNetwork {
    fn rebuild(&mut self, layout: Layout, curves: &NetworkCurves) {
        let (measured, timings): (Vec<_>, _) =
            (layout.curves.iter().filter_map(|&curve| curves.get(curve))).unzip();
        self.graph = Network::new(&measured, &layout.knots);
        self.timings = timings;
        self.rebuilds += 1;
        self.generation += 1;
        self.revision += 1;
        self.curve_revisions = vec![self.revision; layout.curves.len()];
        let numbered = layout.junctions.iter().enumerate();
        self.junction_indices = numbered.clone().map(|(i, it)| (it.entity, i)).collect();
        self.junctions_by_name.clear();
        for (index, junction) in numbered {
            let named = self.junctions_by_name.entry(junction.name.clone());
            named.or_default().push(index);
        }
        self.layout = layout;
    }
}

fn remeasure_curves(
    reshaped: Query<Entity, Or<(Changed<CurvePath>, Changed<CurveCues>, Changed<FreeCues>)>>,
    restricted: Query<Entity, Or<(Added<OneWay>, Added<Blocked>)>>,
    mut two_way: RemovedComponents<OneWay>,
    mut opened: RemovedComponents<Blocked>,
    curves: NetworkCurves,
    mut network: ResMut<LiveNetwork>,
) {
    if network.layout.curves.is_empty() {
        return;
    }
    let rerouted =
        (restricted.iter().chain(two_way.read()).chain(opened.read())).map(|it| (it, true));
    for (entity, changes_ways) in reshaped.iter().map(|it| (it, false)).chain(rerouted) {
        if let Some(index) = network.curve_index(entity)
            && let Some((curve, timing)) = curves.get(entity)
        {
            network.graph.measure(index, curve);
            network.timings[index] = timing;
            network.generation += u64::from(changes_ways);
            network.revision += 1;
            network.curve_revisions[index] = network.revision;
        }
    }
}
