//! Names that no other object has.

use std::collections::{HashMap, HashSet};

use bevy::prelude::*;

use crate::editor::state::Refusal;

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

    /// Checks a name that the user has typed.
    pub fn check_free(&self, name: &str) -> Result<(), Refusal> {
        if name.is_empty() {
            return Err("a name can't be empty".into());
        }
        if self.is_taken(name) {
            return Err(format!("the name {name:?} is taken").into());
        }
        Ok(())
    }

    pub fn take(&mut self, name: &str) {
        self.taken.insert(name.into());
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
