//! The objects of an orbit file at one moment, and the snapshot of them.

use msc_graphs::shared::{Key, Names, Positions, Standing, load_edges, simple};
use msc_model::{Instance, Point};
use msc_orbit::format_moment;
use msc_scenario::Place;
use msc_text::{Fault, ImportError, Report, Timestamp, counted, listed};

use super::elements::Elements;
use super::identity;
use super::tabled::{self, Tabled};
use crate::options::import::ImportOptions;
use crate::sky;

/// After this many days, an element set no longer says where along its orbit a satellite is.
pub(crate) const STALE_DAYS: i64 = 14;

/// What an orbit file holds.
pub(crate) enum Orbits {
    Elements(Vec<Elements>),
    Ephemerides(Vec<Tabled>),
}

/// The objects of a file at one moment, each once and in the file's order.
pub(crate) struct Objects {
    pub(crate) at: Timestamp,
    /// Why it is that moment, as the end of a sentence. It is empty if the moment was given.
    source: &'static str,
    all: Vec<Object>,
}

struct Object {
    name: Option<String>,
    catalogue_number: Option<String>,
    designator: Option<String>,
    description: String,
    /// How it flies from the moment on, if it does.
    place: Option<Place>,
    /// In km in the TEME frame, or why there is none at the moment.
    position: Result<Point, String>,
}

/// The instance of the objects at one moment. Messages call their file `file`.
pub(crate) fn snapshot(
    file: &str,
    orbits: Orbits,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Instance, ImportError> {
    let objects = Objects::new(orbits, options.at, report);
    let objects = objects.and_then(|objects| objects.keeping(|object| object.position.is_ok(), report));
    let objects = objects.map_err(|fault| fault.in_file(file))?;
    let Objects { at, source, .. } = objects;
    report.note(format!(
        "a snapshot at {at}{source}; the satellites do not move during the schedule, unless you give --slew-rate"
    ));
    let is_stale = |object: &&Object| match &object.place {
        Some(Place::Orbit(orbit)) => (at.utc() - orbit.elements().epoch).num_days().abs() >= STALE_DAYS,
        _ => false,
    };
    let stale = objects.all.iter().filter(is_stale).count();
    if stale > 0 {
        let count = counted(stale, "object");
        report.warn(format!(
            "the elements of {count} are {STALE_DAYS} days or more from {at}, so positions may be far off"
        ));
    }
    let links = objects.listed_links(options, report)?;
    sky::instance(objects.placed(), links, options, report).map_err(|fault| fault.in_file(file))
}

impl Objects {
    /// The objects at the start of a scenario.
    pub(crate) fn flying(orbits: Orbits, at: Option<Timestamp>, report: &mut Report) -> Result<Self, Fault> {
        let objects = Self::new(orbits, at, report)?.keeping(|object| object.place.is_some(), report)?;
        report.note(format!("the scenario starts at {}{}", objects.at, objects.source));
        Ok(objects)
    }

    /// The name and position of each object that has a position.
    pub(crate) fn placed(&self) -> Vec<(String, Point)> {
        (0..self.all.len()).filter_map(|v| Some((self.label(v), *self.all[v].position.as_ref().ok()?))).collect()
    }

    /// The name and place of the [`placed`](Self::placed) objects, and then of those whose ephemeris begins later.
    pub(crate) fn satellites(&self) -> Vec<(String, Place)> {
        self.flying_order().filter_map(|v| Some((self.label(v), self.all[v].place.clone()?))).collect()
    }

    /// The catalogue numbers of the [`satellites`](Self::satellites).
    pub(crate) fn numbers(&self) -> Vec<Option<String>> {
        self.flying_order().map(|v| self.all[v].catalogue_number.clone()).collect()
    }

    fn flying_order(&self) -> impl Iterator<Item = usize> {
        let mut order: Vec<_> = (0..self.all.len()).filter(|&v| self.all[v].place.is_some()).collect();
        order.sort_by_key(|&v| self.all[v].position.is_err());
        order.into_iter()
    }

    /// The links that `--edges` lists, between the objects that have a position and counted among those.
    pub(crate) fn listed_links(
        &self,
        options: &ImportOptions,
        report: &mut Report,
    ) -> Result<Option<Vec<[usize; 2]>>, ImportError> {
        let Some(list) = &options.graph.edge_list else { return Ok(None) };
        let key = |name: &str, standing, value: fn(&Object) -> &Option<String>| Key {
            name: name.to_owned(),
            standing,
            values: self.all.iter().map(|object| value(object).clone()).collect(),
        };
        let keys = [
            key("catalogue number", Standing::Id, |object| &object.catalogue_number),
            key("name", Standing::Label, |object| &object.name),
            key("designator", Standing::Other, |object| &object.designator),
        ];
        let names = Names { count: self.all.len(), keys: &keys };
        let edges = load_edges(list, &names, Positions::BesideNumbers, &options.graph, report)?.edges;
        let positions: Vec<_> = self.all.iter().map(|object| object.position.as_ref().ok().copied()).collect();
        Ok(Some(simple(&edges, &positions, |v| self.all[v].description.clone(), report)))
    }

    fn new(orbits: Orbits, given: Option<Timestamp>, report: &mut Report) -> Result<Self, Fault> {
        let (at, source, all) = match orbits {
            Orbits::Elements(sets) => {
                let newest = sets.iter().map(|set| set.epoch).max();
                let newest = newest.ok_or_else(|| Fault::new("there are no element sets"))?;
                let at = given.unwrap_or(newest);
                let sets = identity::one_per_object(sets, at, report);
                let all: Vec<_> = sets.into_iter().map(|set| Object::of_elements(set, at)).collect();
                if all.iter().all(|object| object.position.is_err()) {
                    let names = listed(all.iter().map(Object::lost));
                    let cause = format!("no object has a position at {at}, and the newest epoch is {newest}: {names}");
                    return Err(Fault::new(cause));
                }
                (at, ", the newest epoch in the file", all)
            }
            Orbits::Ephemerides(tables) => {
                let first = tabled::default_start(&tables).ok_or_else(|| Fault::new("the OEM has no segment"))?;
                let at = given.unwrap_or(first.into());
                let all = tables.into_iter().map(|table| Object::of_table(table, at)).collect();
                (at, ", the first moment at which the most objects have a state", all)
            }
        };
        Ok(Self { at, source: if given.is_some() { "" } else { source }, all })
    }

    /// Warns of the objects that are not kept. One must be.
    fn keeping(self, is_kept: fn(&Object) -> bool, report: &mut Report) -> Result<Self, Fault> {
        let lost: Vec<_> = self.all.iter().filter(|object| !is_kept(object)).map(Object::lost).collect();
        if lost.len() == self.all.len() {
            return Err(Fault::new(format_args!(
                "no object has a position at {}: {}",
                self.at,
                listed(lost.into_iter())
            )));
        }
        if !lost.is_empty() {
            let count = counted(lost.len(), "object");
            report.warn(format!("left out {count} with no position at {}: {}", self.at, lost.join(", ")));
        }
        Ok(self)
    }

    /// An object's name, or else its catalogue number, or else its index.
    fn label(&self, index: usize) -> String {
        let object = &self.all[index];
        object.name.clone().or_else(|| object.catalogue_number.clone()).unwrap_or_else(|| index.to_string())
    }
}

impl Object {
    fn of_elements(set: Elements, at: Timestamp) -> Self {
        let (flight, description) = (set.flight(at), set.describe());
        let Elements { name, catalogue_number, designator, .. } = set;
        let place = flight.as_ref().ok().map(|flight| Place::Orbit(flight.0.clone()));
        Self { name, catalogue_number, designator, description, place, position: flight.map(|flight| flight.1) }
    }

    fn of_table(Tabled { name, designator, ephemeris }: Tabled, at: Timestamp) -> Self {
        let (description, coverage) = (tabled::describe(&name, &designator), ephemeris.coverage());
        let position = ephemeris.state(at.utc()).map(|state| state.position).map(|[x, y, z]| Point::new(x, y, z));
        let position = position.ok_or_else(|| {
            let stretches = coverage.iter().map(|stretch| stretch.map(format_moment).join(" to "));
            format!("its states are from {}", listed(stretches))
        });
        let place = coverage.iter().any(|stretch| at.utc() < stretch[1]).then_some(Place::Ephemeris(ephemeris));
        Self { name: name.or(designator.clone()), catalogue_number: None, designator, description, place, position }
    }

    fn lost(&self) -> String {
        format!("{} ({})", self.description, self.position.as_ref().err().map_or("its states end then", String::as_str))
    }
}
