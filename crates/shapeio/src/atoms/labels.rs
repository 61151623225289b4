//! The label of each atom, and the radius that it leads to.

use hashbrown::HashMap;

use super::element::{self, Reading, Style};
use super::van_der_waals;
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_LABELS};
use crate::note::Note;
use crate::radii::Radii;
use crate::shape::RadiiUsed;
use crate::{memory, number, text};

/// A longer label is no element, and is cut to this many bytes.
const LABEL_BYTES: usize = 32;

#[derive(Default)]
pub(crate) struct Labels {
    /// The [letters](element::letters) of each distinct label, and where they first stand.
    kinds: Vec<(Vec<u8>, Place)>,
    known: HashMap<Vec<u8>, u32>,
    /// Each atom's index in `kinds`.
    pub(crate) of_atoms: Vec<u32>,
    /// Whether a number is a simulation's type of particle, and not an atomic number.
    pub(crate) numbers_are_types: bool,
}

impl Labels {
    pub(crate) fn push(&mut self, label: &[u8], place: Place) -> Result<()> {
        let letters = element::letters(label);
        let letters = &letters[..letters.len().min(LABEL_BYTES)];
        let kind = match self.known.get(letters) {
            Some(&kind) => kind,
            None => {
                let kind = self.kinds.len() as u32;
                limits::check(u64::from(kind) + 1, MAX_LABELS, "kinds of atom", place)?;
                self.kinds.push((letters.to_vec(), place));
                self.known.insert(letters.to_vec(), kind);
                kind
            }
        };
        memory::push(&mut self.of_atoms, kind, place)
    }

    /// The element of each kind. One label that is no symbol shows that all are atoms' names.
    pub(crate) fn elements(&self) -> Vec<Option<Reading>> {
        let is_name = |letters: &[u8]| {
            element::symbol(letters).is_none()
                && element::read(letters, Style::Names).is_some_and(|read| !read.is_certain)
        };
        let has_names = self.kinds.iter().any(|(letters, _)| is_name(letters));
        let style = if has_names { Style::Names } else { Style::Symbols };
        let is_type = |letters: &[u8]| self.numbers_are_types && number::whole(letters).is_some();
        let read = |letters: &[u8]| element::read(letters, style).filter(|_| !is_type(letters));
        self.kinds.iter().map(|(letters, _)| read(letters)).collect()
    }

    /// Each atom's radius: the one given for its element, or else the one in `own`, the file's
    /// column, or else the published one, and then the probe in `used`. A massless site that has
    /// none of these gets no size at all. Records the choice in `used`.
    pub(crate) fn radii(
        &self,
        asked: &Radii,
        own: Option<Vec<f64>>,
        used: &mut RadiiUsed,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<f64>> {
        let mut is_present = vec![false; self.kinds.len()];
        self.of_atoms.iter().for_each(|&kind| is_present[kind as usize] = true);
        let (mut of_kinds, mut doubt) = (vec![None; self.kinds.len()], None);
        for (kind, reading) in self.elements().iter().enumerate().filter(|(i, _)| is_present[*i]) {
            let (letters, place) = &self.kinds[kind];
            let label = text::name(letters);
            let name = reading.as_ref().map_or(&*label, |reading| reading.element);
            let is_for_us = |key: &str| {
                key.eq_ignore_ascii_case(name) || (key == label && number::whole(letters).is_some())
            };
            let (list, key, radius) = match asked.given.iter().find(|(key, _)| is_for_us(key)) {
                Some((key, radius)) => (&mut used.given, &**key, *radius),
                None if own.is_some() || element::is_massless(letters) => continue,
                None => match van_der_waals::radius(name) {
                    Some(radius) => (&mut used.van_der_waals, name, radius),
                    None => return no_radius(name, reading.is_some(), *place),
                },
            };
            if !list.iter().any(|(known, _)| known == key) {
                list.push((key.to_owned(), radius));
            }
            of_kinds[kind] = Some(radius);
            if let Some(&Reading { element, is_certain: false }) = reading.as_ref() {
                doubt.get_or_insert(Note::GuessedElement { label, element });
            }
        }
        notes.extend(doubt);
        // One list of radii may serve many molecules, so only what is no element is suspect.
        let is_stray = |key: &&String| {
            element::symbol(key.as_bytes()).is_none() && used.given.iter().all(|(k, _)| k != *key)
        };
        let stray = asked.given.iter().map(|(key, _)| key).find(is_stray);
        notes.extend(stray.map(|label| Note::UnusedRadius { label: label.clone() }));

        let radius = |(atom, &kind): (usize, &u32)| {
            of_kinds[kind as usize].or_else(|| Some(own.as_ref()?[atom]))
        };
        let radii = self.of_atoms.iter().enumerate().map(radius);
        let count = radii.clone().filter(Option::is_none).count();
        notes.extend((count > 0).then_some(Note::MasslessSites { count }));
        memory::collect(radii.map(|radius| radius.map_or(0.0, |r| r + used.probe)), Place::File)
    }
}

fn no_radius<T>(name: &str, is_element: bool, place: Place) -> Result<T> {
    let cause = if is_element { "has no published van der Waals radius" } else { "is no element" };
    if name.is_empty() {
        invalid!(place, "the atom has no element, and so no radius");
    }
    let (quoted, name) = (text::quote(name), text::escape(name));
    invalid!(place, "{quoted} {cause}; give it a radius, as in {name}=1.5")
}
