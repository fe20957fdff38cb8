//! Names that no other object has.

use std::collections::{HashMap, HashSet};

use bevy::prelude::*;

pub(super) struct Names {
    taken: HashSet<String>,
    /// The last number tried for each stem, so that a thousand copies don't each count
    /// up from one.
    numbers: HashMap<String, u32>,
}

impl Names {
    pub fn in_scene(world: &World) -> Self {
        let taken =
            super::objects(world).filter_map(|object| Some(object.get::<Name>()?.to_string()));
        Self {
            taken: taken.collect(),
            numbers: HashMap::new(),
        }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes `name` if it is free, and else a numbered one.
    pub fn claim(&mut self, name: &str) -> String {
        if self.taken.insert(name.into()) {
            name.into()
        } else {
            self.numbered(name)
        }
    }

    /// Takes the first free of `stem 1`, `stem 2`, … A number that `stem` ends in is
    /// replaced.
    pub fn numbered(&mut self, stem: &str) -> String {
        let bare = stem
            .rsplit_once(' ')
            .filter(|(_, last)| last.parse::<u32>().is_ok())
            .map_or(stem, |(bare, _)| bare);
        let number = self.numbers.entry(bare.into()).or_default();
        loop {
            *number += 1;
            let name = format!("{bare} {number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
