//! Adding junctions to a scene, with knots inserted where curves have none.

use std::collections::HashSet;

use super::{CurveEntry, JunctionEntry, ObjectKind, Scene};
use crate::formats::error::FormatError;
use crate::geometry::{CurveError, Path, PointId};
use crate::motion::FreeCue;
use crate::network::{LinkedKnot, Meeting, MeetingPlace, Meetings};

/// How near an end must be if no distance is given, as a share of the median length of the
/// curves. It closes the gaps of a drawing made by hand, in any units.
const USUAL_REACH: f64 = 0.01;

/// What [`Scene::link`] links.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LinkOptions {
    /// An end this near to a curve is moved onto it. By default that is a hundredth of the
    /// median length of the curves.
    pub within: Option<f64>,
    /// The names of the curves to leave out, such as bridges.
    pub except: Vec<String>,
}

/// What [`Scene::link`] did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Linked {
    /// How many junctions it added.
    pub added: usize,
    /// The distance within which it linked ends.
    pub within: f64,
    /// What a user should be told.
    pub notes: Vec<String>,
}

impl Scene {
    /// Adds a junction at each crossing of its curves, self-crossings included, and at each
    /// end that lies near a curve. Junctions that it has already stay, and may gain knots.
    ///
    /// Only such ends move. A curve that needs a new knot becomes a spline of the same shape.
    ///
    /// # Errors
    /// If the scene is not valid, an option is wrong, or there would be more junctions than
    /// a scene may have. The scene is then as it was.
    #[doc(alias = "link all")]
    pub fn link(&mut self, options: &LinkOptions) -> Result<Linked, FormatError> {
        self.validate()?;
        let paths = self.paths()?;
        let mut notes = Vec::new();
        let curves = self.curves_to_link(&paths, &options.except, &mut notes)?;
        let within = match options.within {
            Some(within @ 0.0..=f64::MAX) => within,
            Some(_) => return Err(FormatError::new("`within` must be a distance")),
            None => USUAL_REACH * median(curves.iter().map(|&it| paths[it].length()).collect()),
        };

        let mut meetings = self.meetings(&paths);
        let limit = JunctionEntry::MAX_KNOTS / 2;
        if !meetings.add_all(&curves, within, limit) {
            let cause = format!("the curves cross more than {limit} times, which is the limit");
            return Err(FormatError::new(cause));
        }
        let added = self.make_junctions(meetings.finish(), &mut notes)?;
        Ok(Linked {
            added,
            within,
            notes,
        })
    }

    /// Links two places, each given by the index of its curve and its `t`. The second moves
    /// to the first, with whatever it is linked to. Returns notes, as [`Self::link`] does.
    #[cfg(feature = "editor")]
    pub(crate) fn link_places(
        &mut self,
        places: [(usize, f64); 2],
    ) -> Result<Vec<String>, FormatError> {
        self.validate()?;
        let paths = self.paths()?;
        let mut meetings = self.meetings(&paths);
        meetings.unite(places);
        let mut notes = Vec::new();
        self.make_junctions(meetings.finish(), &mut notes)?;
        Ok(notes)
    }

    fn curves_to_link(
        &self,
        paths: &[Path],
        except: &[String],
        notes: &mut Vec<String>,
    ) -> Result<Vec<usize>, FormatError> {
        let indices = self.curve_indices();
        let mut is_left_out: Vec<bool> = paths.iter().map(|it| it.length() == 0.0).collect();
        for name in except {
            let missing = || FormatError::new(format!("there is no curve called {name:?}"));
            is_left_out[*indices.get(name.as_str()).ok_or_else(missing)?] = true;
        }
        for (index, path) in paths.iter().enumerate() {
            if !is_left_out[index] && path.has_gaps() {
                is_left_out[index] = true;
                let name = &self.curves[index].name;
                notes.push(format!("curve {name:?} is left out, since it has gaps"));
            }
        }
        Ok((0..paths.len()).filter(|&it| !is_left_out[it]).collect())
    }

    /// The meetings that its junctions are.
    fn meetings<'a>(&self, paths: &'a [Path]) -> Meetings<'a> {
        let mut meetings = Meetings::new(paths);
        let t_of = |it: &LinkedKnot<usize>| self.curves[it.curve].curve.anchor_parameter()(it.knot);
        for (junction, knots) in self.knots_by_index().iter().enumerate() {
            meetings.add_junction(junction, knots.iter().map(|it| (it.curve, t_of(it))));
        }
        meetings
    }

    /// Makes each meeting a junction, in place of those that it has. Returns how many are new.
    fn make_junctions(
        &mut self,
        mut meetings: Vec<Meeting>,
        notes: &mut Vec<String>,
    ) -> Result<usize, FormatError> {
        // The knots that were linked keep their order, and so which one leads.
        for meeting in &mut meetings {
            (meeting.places).sort_by_key(|place| place.linked.unwrap_or((usize::MAX, 0)));
        }
        meetings.sort_by_key(|it| it.places[0].linked.map_or(usize::MAX, |(old, _)| old));

        let mut linked = self.clone();
        let knots = linked.insert_knots(&meetings).map_err(FormatError::new)?;
        let taken: HashSet<&str> = self.entries().map(|entry| entry.name()).collect();
        let numbered = (1..).map(|number| format!("junction {number}"));
        let mut free_names = numbered.filter(|name| !taken.contains(name.as_str()));
        let mut added = 0;
        linked.junctions.clear();
        for (meeting, knots) in meetings.iter().zip(knots) {
            let mut junction = match meeting.places[0].linked {
                Some((old, _)) => self.junctions[old].clone(),
                None => {
                    added += 1;
                    JunctionEntry::new(free_names.next().unwrap_or_default(), [])
                }
            };
            let places = meeting.places.iter().zip(knots);
            junction.knots = places
                .map(|(it, knot)| self.linked_knot(it, knot))
                .collect();
            for other in self.merged_junctions(meeting) {
                linked.redirect_references(ObjectKind::Junction, &other.name, &junction.name);
                let what = match other.properties.is_empty() {
                    true => "",
                    false => ", without its properties",
                };
                let [old, new] = [&other.name, &junction.name];
                notes.push(format!("the junction {old:?} is now part of {new:?}{what}"));
            }
            linked.junctions.push(junction);
        }
        linked.validate()?;
        linked.settle_junctions();
        *self = linked;
        Ok(added)
    }

    /// The old junctions of a meeting, but for the first.
    fn merged_junctions(&self, meeting: &Meeting) -> impl Iterator<Item = &JunctionEntry> {
        let later = meeting.places[1..].iter().filter_map(|place| place.linked);
        let first_knots = later.filter(|&(_, index)| index == 0);
        first_knots.map(|(old, _)| &self.junctions[old])
    }

    fn linked_knot(&self, place: &MeetingPlace, knot: usize) -> LinkedKnot<String> {
        match place.linked {
            Some((old, index)) => LinkedKnot {
                knot,
                ..self.junctions[old].knots[index].clone()
            },
            None => LinkedKnot::new(self.curves[place.curve].name.clone(), knot),
        }
    }

    /// Gives each place of the meetings a knot at its meeting's position, and returns those.
    fn insert_knots(&mut self, meetings: &[Meeting]) -> Result<Vec<Vec<usize>>, CurveError> {
        let mut of_curves = vec![Vec::new(); self.curves.len()];
        for (number, meeting) in meetings.iter().enumerate() {
            for (index, place) in meeting.places.iter().enumerate() {
                of_curves[place.curve].push((number, index));
            }
        }
        let mut knots: Vec<_> = meetings.iter().map(|it| vec![0; it.places.len()]).collect();
        for (entry, places) in self.curves.iter_mut().zip(of_curves) {
            let t_of = |&(number, index): &(usize, usize)| meetings[number].places[index].t;
            let inserted = entry.insert_knots(&places.iter().map(t_of).collect::<Vec<_>>())?;
            for (&(number, index), knot) in places.iter().zip(inserted) {
                knots[number][index] = knot;
                let position = meetings[number].position;
                if entry.curve.point(PointId::Anchor(knot)) != Some(position) {
                    entry.curve.move_point(PointId::Anchor(knot), position);
                }
            }
        }
        Ok(knots)
    }
}

impl CurveEntry {
    /// The knot at each of the `parameters`, inserted if need be. The shape stays, and so do
    /// the cues' places.
    pub(crate) fn insert_knots(&mut self, parameters: &[f64]) -> Result<Vec<usize>, CurveError> {
        let knotted = self.curve.with_knots_at(parameters)?;
        let Some(spline) = &knotted.spline else {
            return Ok(knotted.knots);
        };
        let cues = std::mem::take(&mut self.cues).into_iter();
        if self.curve.kind().has_anchors_at_joints() {
            let renumbered = cues.map(|(knot, cue)| (knotted.start_of(knot), cue));
            self.cues = renumbered.collect();
        } else {
            // Its anchors are no knots of the spline.
            let t_of = self.curve.anchor_parameter();
            let freed = cues.map(|(anchor, cue)| FreeCue::new(t_of(anchor), cue));
            self.free_cues.extend(freed);
        }
        self.free_cues = spline.carry_free_cues(&self.free_cues, &self.curve);
        self.curve = spline.clone();
        Ok(knotted.knots)
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
