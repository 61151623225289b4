//! What PDB, PQR and mmCIF share: atoms in residues, some of them in several alternate locations.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::atoms::element::{self, Style};
use crate::atoms::water;
use crate::error::{Place, Result};
use crate::points::Points;
use crate::request::Request;
use crate::text::is_one_of;
use crate::{Column, Format, Note, Shape, memory};

/// CHARMM's names for ions.
const IONS: [(&str, &str); 8] = [
    ("SOD", "Na"),
    ("POT", "K"),
    ("CAL", "Ca"),
    ("CLA", "Cl"),
    ("LIT", "Li"),
    ("RUB", "Rb"),
    ("CES", "Cs"),
    ("BAR", "Ba"),
];

/// More atoms than an amino acid or a nucleotide has.
const RECENT_ATOMS: usize = 64;

/// An atom as a file describes it. What the file does not say is empty.
#[derive(Default)]
pub(super) struct Site<'a> {
    pub(super) name: &'a [u8],
    /// The label of the alternate location.
    pub(super) location: &'a [u8],
    pub(super) residue: &'a [u8],
    /// Whatever tells the residue from the others: its chain, number and insertion code.
    pub(super) residue_id: [&'a [u8]; 5],
    pub(super) element: &'a [u8],
    /// Whether the name is placed as the PDB's standard places a symbol of two letters.
    pub(super) name_is_symbol: bool,
}

impl Site<'_> {
    /// The element's symbol, or the atom's name where that must decide.
    fn label(&self) -> &[u8] {
        let letters = element::letters(self.name);
        // A lone ion is a residue of its own name, as calcium is CA in CA.
        let is_ion =
            letters.eq_ignore_ascii_case(element::letters(self.residue)) || self.residue == b"ION";
        let charmm = || IONS.iter().find(|ion| is_one_of(letters, ion.0)).map(|ion| ion.1);
        let symbol = if !self.element.is_empty() {
            let Some(symbol) = element::symbol(element::letters(self.element)) else {
                return self.element;
            };
            Some(symbol)
        } else if let Some(ion) = is_ion.then(|| charmm().or(element::symbol(letters))).flatten() {
            Some(ion)
        } else if self.name_is_symbol && element::symbol(letters).is_some() {
            None
        } else {
            element::read(letters, Style::Names).map(|reading| reading.element)
        };
        symbol.map_or(letters, str::as_bytes)
    }
}

/// Collects the atoms of one frame: each in the first of its locations, and water if it is wanted.
pub(super) struct Sites {
    points: Points,
    without_water: bool,
    hasher: DefaultHashBuilder,
    /// By hash: the first name of each residue, and the first location of each atom, that has
    /// alternates. Alternates need not follow each other.
    first: HashMap<u64, u64>,
    /// The last atoms without a location, as some programs label only the second one.
    recent: [u64; RECENT_ATOMS],
    left_out: usize,
}

impl Sites {
    pub(super) fn new(points: Points, request: &Request) -> Self {
        Self {
            points,
            without_water: request.without_water,
            hasher: DefaultHashBuilder::default(),
            first: HashMap::new(),
            recent: [0; RECENT_ATOMS],
            left_out: 0,
        }
    }

    /// Adds an atom unless it is to be left out, asking `value` for each column that is used.
    pub(super) fn push(
        &mut self,
        site: &Site<'_>,
        place: Place,
        value: impl FnMut(&Column) -> Result<f64>,
    ) -> Result<()> {
        if self.without_water && water::is_residue(site.residue) {
            return Ok(());
        }
        let atom = self.hasher.hash_one((site.residue_id, site.name));
        if site.location.is_empty() {
            self.recent[self.points.count() % RECENT_ATOMS] = atom;
        } else if self.recent.contains(&atom)
            // Alternates may even be different residues.
            || !self.is_first(self.hasher.hash_one(site.residue_id), site.residue, place)?
            || !self.is_first(atom, site.location, place)?
        {
            self.left_out += 1;
            return Ok(());
        }
        self.points.push_with(place, value)?;
        self.points.labels().map_or(Ok(()), |labels| labels.push(site.label(), place))
    }

    /// Whether `value` is the first that was seen for `key`.
    fn is_first(&mut self, key: u64, value: impl Hash, place: Place) -> Result<bool> {
        if self.first.try_reserve(1).is_err() {
            return Err(memory::exhausted(2 * size_of::<(u64, u64)>() * self.first.len(), place));
        }
        let value = self.hasher.hash_one(value);
        Ok(*self.first.entry(key).or_insert(value) == value)
    }

    pub(super) fn finish(self, format: Format, end: Place) -> Result<Shape> {
        let mut shape = self.points.finish(format, end)?;
        if self.left_out > 0 {
            shape.notes.push(Note::AlternateLocations { count: self.left_out });
        }
        Ok(shape)
    }
}
